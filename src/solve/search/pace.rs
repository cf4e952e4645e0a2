//! The scale of the search so far.

use crate::solve::tuning::Tuning;
use crate::solve::work;

pub struct Pace<'t> {
    pub tuning: &'t Tuning,
    /// For how much work a gain is remembered.
    pub turn: f64,
    /// Whether the first strategy still has its head start.
    pub is_early: bool,
}

impl<'t> Pace<'t> {
    /// A turn is a twentieth of the search so far, or three setups, if either is more than the least.
    pub fn new(tuning: &'t Tuning, total_work: f64, setup: f64) -> Self {
        let turn = tuning.turn_work.max(total_work / 20.0).max(3.0 * setup);
        let is_early = work::is_quick(setup) && total_work < 2.0 * setup + tuning.head_start;
        Self { tuning, turn, is_early }
    }
}
