//! The scale of the search so far.

use crate::solve::tuning::Tuning;
use crate::solve::work;

pub struct Pace<'t> {
    pub tuning: &'t Tuning,
    /// For how much work a gain is remembered.
    pub turn: f64,
    /// How far the first strategy runs before the others get their shares.
    pub head_start: f64,
}

impl<'t> Pace<'t> {
    /// A turn is a twentieth of the search so far, or three setups, if either is more than the least.
    pub fn new(tuning: &'t Tuning, total_work: f64, setup: f64) -> Self {
        let turn = tuning.turn_work.max(total_work / 20.0).max(3.0 * setup);
        let head_start = if work::is_quick(setup) { setup + tuning.head_start } else { 0.0 };
        Self { tuning, turn, head_start }
    }
}
