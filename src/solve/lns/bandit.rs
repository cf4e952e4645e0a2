//! Chooses among alternatives by what each has gained for its work.

use fastrand::Rng;

use crate::solve::tuning::Tuning;

/// An arm whose rounds are refused or crash so often in a row gets no more.
const FAILURES_TO_RETIRE: u32 = 3;

/// The gain and the work of an alternative's rounds, with the latest counting most.
#[derive(Clone, Copy, Default)]
pub struct Arm {
    pub rounds: u32,
    gain: f64,
    work: f64,
    /// How many of its latest rounds have failed in a row.
    failures: u32,
}

impl Arm {
    pub fn is_retired(&self) -> bool {
        self.failures >= FAILURES_TO_RETIRE
    }

    pub fn record(&mut self, gain: i128, work: f64, has_failed: bool, tuning: &Tuning) {
        self.failures = if has_failed { self.failures + 1 } else { 0 };
        self.rounds += 1;
        self.gain = tuning.memory * self.gain + gain as f64;
        self.work = tuning.memory * self.work + work;
    }
}

/// Each arm once, and then mostly by its gain for its work. `None` if all are retired.
pub fn pick(arms: &[Arm], tuning: &Tuning, rng: &mut Rng) -> Option<usize> {
    let active: Vec<_> = (0..arms.len()).filter(|&index| !arms[index].is_retired()).collect();
    if let Some(&untried) = active.iter().find(|&&index| arms[index].rounds == 0) {
        return Some(untried);
    }
    let rate = |&index: &usize| arms[index].gain / arms[index].work;
    let total: f64 = active.iter().map(rate).sum();
    if total <= 0.0 || rng.f64() < tuning.exploring_chance {
        return rng.choice(active);
    }
    let mut left = total * rng.f64();
    let is_reached = |index: &&usize| {
        left -= rate(index);
        left <= 0.0
    };
    active.iter().find(is_reached).or(active.first()).copied()
}
