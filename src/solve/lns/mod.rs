//! Large neighbourhood search (Shaw, 1998): fix most of the best solution, and solve the rest anew.
//!
//! Each round is a separate program for a new clasp. Its narrow domains get order encodings where the
//! whole model has digits. A round can find solutions, but never proves anything.

mod bandit;
mod decisions;
mod graph;
mod neighbourhood;
mod repertoire;
mod schedule;

use fastrand::Rng;

use self::neighbourhood::Neighbourhoods;
use self::repertoire::Repertoire;
use super::tuning::Tuning;
use crate::answers::objective::Objective;
use crate::ground::request::Restrictions;
use crate::resolved::{Model, VariableId};

pub use decisions::{Decisions, bounds};
pub use repertoire::{Ending, Method, Pick};
pub use schedule::WIDE_DECISION;

/// One neighbourhood to search.
pub struct Round {
    pub restrictions: Restrictions,
    pub hints: Vec<(VariableId, i128)>,
    pub most_conflicts: u64,
    pub pick: Pick,
}

pub struct Lns {
    objective: Objective,
    neighbourhoods: Neighbourhoods,
    repertoire: Repertoire,
    /// The objective and the decisions of the latest solution that is as good as the best.
    current: Vec<i128>,
    /// How many rounds in a row have gained nothing.
    fruitless: u32,
    rng: Rng,
    tuning: Tuning,
}

impl Lns {
    pub fn new(
        model: &Model,
        objective: Objective,
        decisions: Decisions,
        seed: u64,
        tuning: Tuning,
    ) -> Option<Self> {
        let neighbourhoods = Neighbourhoods::new(model, decisions, objective.variable()?);
        let repertoire = Repertoire::new(neighbourhoods.kinds(), tuning);
        Some(Self {
            objective,
            neighbourhoods,
            repertoire,
            current: Vec::new(),
            fruitless: 0,
            rng: Rng::with_seed(seed),
            tuning,
        })
    }

    /// Makes this solution the centre of the next neighbourhoods. `values` are its objective and decisions.
    pub fn move_to(&mut self, values: &[i128]) {
        values.clone_into(&mut self.current);
    }

    /// The decisions of that solution.
    pub fn hints(&self) -> Vec<(VariableId, i128)> {
        self.neighbourhoods
            .decisions
            .variables()
            .zip(self.current.iter().skip(1).copied())
            .collect()
    }

    /// Whether [`next_round`](Self::next_round) gives one.
    pub fn has_next_round(&self) -> bool {
        !self.current.is_empty() && self.repertoire.has_kinds_left()
    }

    pub fn next_round(&mut self, may_use_cores: bool) -> Option<Round> {
        let (&value, decisions) = self.current.split_first()?;
        let pick = self.repertoire.pick(may_use_cores, &mut self.rng)?;
        let share = self.neighbourhoods.decisions.asked_share.unwrap_or(pick.share);
        let mut restrictions =
            self.neighbourhoods.around(decisions, pick.kind, share, &mut self.rng);
        // An equal solution elsewhere may have better neighbours.
        let least_gain = i128::from(self.fruitless == 0 || self.rng.bool());
        // A bound would hinder cores, as in the search of the whole model.
        if pick.method == Method::Descent {
            restrictions.bounds.extend(self.objective.bounds(value, least_gain));
        }
        // A round that may tie would only find its hints again.
        let is_hinted = pick.method == Method::Descent && least_gain > 0;
        let effort = 1.0 + f64::from(self.fruitless) / self.tuning.rounds_to_double;
        Some(Round {
            restrictions,
            hints: if is_hinted { self.hints() } else { Vec::new() },
            most_conflicts: (self.tuning.round_conflicts * effort) as u64,
            pick,
        })
    }

    /// Takes the result of a round.
    pub fn learn(&mut self, pick: &Pick, ending: Ending, gain: i128, work: f64) {
        self.repertoire.learn(pick, ending, gain, work);
        self.fruitless = if gain > 0 { 0 } else { self.fruitless + 1 };
    }
}
