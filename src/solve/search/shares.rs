//! Shares the work among the strategies, by weighted fair queueing.
//!
//! Each strategy has a virtual time, which advances by its work over its weight. The one that is furthest
//! behind goes next. A strategy's weight is high while it finds better solutions.

use crate::solve::options::Strategy;
use crate::solve::tuning;

#[derive(Clone, Copy, Default)]
struct Account {
    /// `None` until it could first have run.
    time: Option<f64>,
    /// The work since it last found a better solution.
    fruitless_work: f64,
    has_gained: bool,
}

#[derive(Default)]
pub struct Shares {
    accounts: [Account; 4],
    pub total_work: f64,
    /// The work since any strategy last found a better solution.
    fruitless_work: f64,
    /// The work of setting up a run on the whole model.
    pub setup_work: f64,
}

impl Shares {
    /// How long a strategy is given before it is judged. It grows with the search.
    fn turn(&self) -> f64 {
        tuning::LEAST_TURN_WORK
            .max(self.total_work / 20.0)
            .max(self.setup_work * tuning::SETUPS_PER_TURN)
    }

    pub fn is_setup_quick(&self) -> bool {
        self.setup_work <= tuning::QUICK_SETUP_WORK
    }

    /// Whether a whole turn has passed without a better solution.
    pub fn has_stalled(&self) -> bool {
        self.fruitless_work >= self.turn()
    }

    fn weight(&self, strategy: Strategy) -> f64 {
        let account = self.accounts[strategy as usize];
        let idle_turns = account.fruitless_work / self.turn();
        match strategy {
            Strategy::Steps => 1.0,
            Strategy::Neighbourhoods
                if account.has_gained && idle_turns < tuning::PATIENT_TURNS =>
            {
                tuning::GAINING_WEIGHT
            }
            Strategy::Neighbourhoods => {
                (tuning::IDLE_WEIGHT / (1.0 + idle_turns)).max(tuning::LEAST_NEIGHBOURHOOD_WEIGHT)
            }
            Strategy::Cores => tuning::CORE_WEIGHT,
            Strategy::Probes => tuning::PROBE_WEIGHT,
        }
    }

    /// Chooses among strategies, each with the work that its next turn is expected to take.
    pub fn choose(&mut self, candidates: &[(Strategy, f64)]) -> Option<Strategy> {
        let now = self.accounts[Strategy::Steps as usize].time.unwrap_or_default();
        let late =
            now + if self.is_setup_quick() { self.setup_work + tuning::HEAD_START } else { 0.0 };
        let mut end = |&(strategy, work): &(Strategy, f64)| {
            let start = if strategy == Strategy::Steps { now } else { late };
            *self.accounts[strategy as usize].time.get_or_insert(start)
                + work / 2.0 / self.weight(strategy)
        };
        let ends: Vec<_> =
            candidates.iter().map(|candidate| (end(candidate), candidate.0)).collect();
        ends.into_iter()
            .min_by(|left, right| left.0.total_cmp(&right.0))
            .map(|(_, strategy)| strategy)
    }

    pub fn charge(&mut self, strategy: Strategy, work: f64, has_gained: bool) {
        let account = &mut self.accounts[strategy as usize];
        account.fruitless_work = if has_gained { 0.0 } else { account.fruitless_work + work };
        account.has_gained |= has_gained;
        self.total_work += work;
        self.fruitless_work = if has_gained { 0.0 } else { self.fruitless_work + work };
        *self.accounts[strategy as usize].time.get_or_insert_default() +=
            work / self.weight(strategy);
    }
}
