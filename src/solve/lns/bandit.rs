//! Chooses among alternatives by what each has gained for its work.

use fastrand::Rng;

use crate::solve::tuning;

/// The gain and the work of an alternative's rounds, with the latest counting most.
#[derive(Clone, Copy, Default)]
pub struct Arm {
    pub rounds: u32,
    gain: f64,
    work: f64,
}

impl Arm {
    pub fn record(&mut self, gain: i128, work: f64) {
        self.rounds += 1;
        self.gain = tuning::MEMORY * self.gain + gain as f64;
        self.work = tuning::MEMORY * self.work + work;
    }
}

/// Each arm once, and then mostly by its gain for its work.
pub fn pick(arms: &[Arm], rng: &mut Rng) -> usize {
    if let Some(untried) = arms.iter().position(|arm| arm.rounds == 0) {
        return untried;
    }
    let rate = |arm: &Arm| arm.gain / arm.work;
    let total: f64 = arms.iter().map(rate).sum();
    if total <= 0.0 || rng.f64() < tuning::EXPLORING_CHANCE {
        return rng.usize(..arms.len());
    }
    let mut left = total * rng.f64();
    let is_reached = |arm: &Arm| {
        left -= rate(arm);
        left <= 0.0
    };
    arms.iter().position(is_reached).unwrap_or_default()
}
