//! The main search: one clasp on the whole model, which solves an incremental program step by step.
//!
//! Each step ends after a number of conflicts. clasp then waits for the next, and keeps what it has
//! learnt. No step has assumptions, and a later one adds only the bound of a solution that has been found.

use crossbeam_channel::{Sender, unbounded};

use super::job::{Job, Turn};
use super::launcher::Launcher;
use crate::ground::request::{Restrictions, Step, Tactics};
use crate::solve::clingo::{Optimization, Settings};
use crate::solve::error::Error;
use crate::solve::lns::Lns;
use crate::solve::tuning;

pub struct SteppedSearch {
    pub job: Job,
    steps: Sender<Step>,
    pub is_running: bool,
    pub conflicts_per_step: u64,
    /// The steps so far, the running one included.
    count: u64,
    /// The value that the program demands to beat.
    bound: Option<i128>,
    optimizes: bool,
}

/// Until there is a solution, some steps follow the search annotations strictly.
fn is_strict(step: u64) -> bool {
    step.is_multiple_of(tuning::STRICT_PERIOD)
}

impl SteppedSearch {
    /// With `has_short_steps`, even a small model takes many steps, as tests need.
    pub fn start(
        launcher: &Launcher<'_>,
        threads: usize,
        has_short_steps: bool,
    ) -> Result<Self, Error> {
        let optimization = launcher.settings.optimization;
        let optimizes = optimization != Optimization::None;
        let (conflicts, most_answers) = match optimization {
            _ if has_short_steps => (10, 1),
            Optimization::None => (tuning::SATISFACTION_STEP_CONFLICTS, 1),
            Optimization::LargeSteps => (tuning::STEP_CONFLICTS, tuning::MOST_ANSWERS),
            _ => (tuning::STEP_CONFLICTS, tuning::STEP_ANSWERS),
        };
        let conflicts_per_step = conflicts * (threads * threads) as u64;
        let settings = Settings {
            threads,
            // Hints are heuristic statements too.
            has_heuristics: launcher.settings.has_heuristics || optimizes,
            most_conflicts: Some(conflicts_per_step),
            most_answers: optimizes.then_some(most_answers),
            ..launcher.settings
        };
        let (steps, receiver) = unbounded();
        let tactics = Tactics { is_strict: optimizes, ..Tactics::default() };
        let run = launcher.start(Restrictions::default(), tactics, settings, Some(receiver))?;
        Ok(Self {
            job: Job::new(run, None),
            steps,
            is_running: true,
            conflicts_per_step,
            count: 1,
            bound: None,
            optimizes,
        })
    }

    pub fn is_in_first_step(&self) -> bool {
        self.count == 1
    }

    /// `best` is the value of the best solution of all strategies.
    pub fn resume(&mut self, best: Option<i128>, lns: Option<&Lns>) {
        let is_news = self.job.known != best;
        let hints = lns.filter(|_| is_news).map(Lns::hints).unwrap_or_default();
        let beat = best.filter(|_| self.bound != best);
        // If clasp has exited, polling its run reports that.
        let _ = self.steps.send(Step {
            beat,
            hints,
            is_strict: self.optimizes && best.is_none() && is_strict(self.count),
        });
        (self.job.known, self.job.turn) = (best, Turn::default());
        (self.bound, self.count, self.is_running) = (best, self.count + 1, true);
    }
}
