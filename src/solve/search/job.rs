//! A run of clingo, and what the search knows about it.

use crate::answers::run::Finding;
use crate::solve::clingo::ClingoRun;
use crate::solve::input::Size;
use crate::solve::work;

/// What a search of the whole model has found. No neighbourhood ever makes one.
pub struct Proof {
    pub finding: Finding,
    /// Whether its program had exactly the model's solutions.
    pub is_faithful: bool,
}

impl Proof {
    /// Whether nothing better is left to find.
    pub fn is_final(&self) -> bool {
        self.finding.is_final()
    }
}

/// What a job has done in its run, or in its latest step.
#[derive(Default)]
pub struct Turn {
    pub conflicts: u64,
    pub choices: u64,
    pub answers: u64,
    /// By how much it has improved the best solution. A first solution counts 1.
    pub gain: i128,
}

pub struct Job {
    pub run: ClingoRun,
    /// The best objective value that it has found, or has been told to beat.
    pub known: Option<i128>,
    /// Whether it has been told the greatest cost of interest.
    pub limits_cost: bool,
    pub is_faithful: bool,
    pub size: Size,
    pub turn: Turn,
    /// The first and the latest lower bound of the cost that it has reported.
    pub lower_bounds: Option<(i128, i128)>,
}

impl Job {
    pub fn new(run: ClingoRun, known: Option<i128>) -> Self {
        Self {
            run,
            known,
            limits_cost: false,
            is_faithful: false,
            size: Size::default(),
            turn: Turn::default(),
            lower_bounds: None,
        }
    }

    /// The work of its turn, without that of setting it up.
    pub fn search_work(&self) -> f64 {
        let Turn { conflicts, choices, answers, .. } = self.turn;
        let literals = self.size.literals;
        conflicts as f64 * work::of_conflict(literals)
            + answers as f64 * work::of_answer(literals)
            + choices as f64 * work::of_choice(literals)
    }

    /// For a job on the whole model. `best` is the value of the best solution of all jobs.
    pub fn proof(&self, finding: Finding, best: Option<i128>) -> Proof {
        // If a proof ends at a worse value than a known solution, its program has excluded that
        // solution, as assumed bounds can. It then proves nothing.
        let has_seen_best = self.known == best;
        // A limit on another cost than the objective may have cut off any solution.
        let is_limit_sound = !self.limits_cost || self.size.objective.is_exact;
        let finding = if has_seen_best && is_limit_sound { finding } else { Finding::Nothing };
        Proof { finding, is_faithful: self.is_faithful }
    }
}
