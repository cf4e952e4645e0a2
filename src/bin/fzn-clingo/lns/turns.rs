//! Shares one thread between the complete search and the neighbourhoods.

use std::time::{Duration, Instant};

use super::tuning;

pub struct Turns {
    /// When the first solution came.
    first: Instant,
    /// When this turn began.
    since: Instant,
    last_gain: Option<Instant>,
    /// How many turns of the neighbourhoods in a row have gained nothing.
    fruitless: u32,
}

impl Turns {
    pub fn start() -> Self {
        Self { first: Instant::now(), since: Instant::now(), last_gain: None, fruitless: 0 }
    }

    /// Turns grow with the search, and with what it costs to set one up.
    fn unit(&self, setup: Duration) -> Duration {
        tuning::LEAST_TURN
            .max(self.first.elapsed() / tuning::TURNS_IN_TIME_SO_FAR)
            .max(setup * tuning::TURN_PER_SETUP)
    }

    pub fn note_gain(&mut self) {
        self.last_gain = Some(Instant::now());
    }

    /// Whether the complete search has had its turn.
    pub fn is_time_for_neighbourhoods(&self, setup: Duration) -> bool {
        self.since.elapsed() >= self.unit(setup) * (1 << self.fruitless.min(tuning::MOST_DOUBLINGS))
    }

    /// Whether the neighbourhoods have stopped paying, or have had a long turn.
    pub fn is_time_for_proof(&self, setup: Duration) -> bool {
        let unit = self.unit(setup);
        self.last_gain.unwrap_or(self.since).elapsed() >= unit.mul_f64(tuning::PATIENCE_IN_TURNS)
            || self.since.elapsed() >= unit * tuning::MOST_TURNS_IN_A_ROW
    }

    pub fn begin_neighbourhoods(&mut self) {
        (self.since, self.last_gain) = (Instant::now(), None);
    }

    pub fn begin_proof(&mut self) {
        self.fruitless = if self.last_gain.is_some() { 0 } else { self.fruitless + 1 };
        self.since = Instant::now();
    }
}
