//! The main search: one clasp on the whole model, which solves an incremental program step by step.
//!
//! Each step ends after a number of conflicts. clasp then waits for the next, and keeps what it has
//! learnt. No step has assumptions, and the only constraint that one adds is the bound of a known solution.

use crossbeam_channel::{Sender, unbounded};

use super::collector::Collector;
use super::job::{Job, Turn};
use crate::ground::request::{Increment, Signs, Tactics};
use crate::solve::clingo::{Optimization, Settings};
use crate::solve::error::{Error, Halt};
use crate::solve::lns::Lns;
use crate::solve::tuning;

pub struct SteppedSearch {
    pub job: Job,
    steps: Sender<Increment>,
    pub is_running: bool,
    pub conflicts_per_step: u64,
    /// The steps so far, the running one included.
    count: u64,
    /// The value that the program demands to beat.
    bound: Option<i128>,
    /// The conflicts since the bound last changed.
    fruitless_conflicts: u64,
    /// Whether clasp tries given values first.
    is_guided: bool,
    /// The latest bound that its program has been encoded with, or has been compared for.
    encoded_for: Option<i128>,
    optimizes: bool,
}

/// Until there is a solution, some steps follow the search annotations strictly.
fn is_strict(step: u64) -> bool {
    step.is_multiple_of(tuning::STRICT_PERIOD)
}

impl SteppedSearch {
    /// It looks for what is better than the best solution so far.
    pub fn start(collector: &Collector<'_, '_>, threads: usize) -> Result<Self, Error> {
        let (launcher, best) = (collector.launcher, collector.report.best_value());
        let (optimization, literals) = (launcher.settings.optimization, collector.largest.literals);
        let optimizes = optimization != Optimization::None;
        let (conflicts, most_answers) = match optimization {
            // Even a small model then takes many steps, as tests need.
            _ if launcher.options.forced_strategy.is_some() => (10, 1),
            Optimization::None => (tuning::SATISFACTION_STEP_CONFLICTS, 1),
            _ => (tuning::step_conflicts(literals), tuning::step_answers(literals)),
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
        let tactics = Tactics { is_strict: optimizes && best.is_none(), ..Tactics::default() };
        let run = launcher.start(collector.better_only(), tactics, settings, Some(receiver))?;
        Ok(Self {
            job: Job::new(run, best),
            steps,
            is_running: true,
            conflicts_per_step,
            count: 1,
            bound: best,
            fruitless_conflicts: 0,
            is_guided: true,
            encoded_for: best,
            optimizes,
        })
    }

    /// clasp is ended before its input is, or it would complain that the last step is missing.
    pub fn finish(
        self,
        collector: &mut Collector<'_, '_>,
        takes_answers: bool,
    ) -> Result<(), Halt> {
        let result = collector.finish(self.job, takes_answers);
        drop(self.steps);
        result
    }

    pub fn is_in_first_step(&self) -> bool {
        self.count == 1
    }

    pub fn has_newer_bound(&self, collector: &Collector<'_, '_>) -> bool {
        self.encoded_for != collector.report.best_value()
    }

    /// Whether the best solution's bound would give a very different program. A bound can narrow wide
    /// domains so far that they get the order encoding, which is worth more than the learnt clauses.
    pub fn is_outdated(&mut self, collector: &Collector<'_, '_>) -> Result<bool, Halt> {
        self.encoded_for = collector.report.best_value();
        let size = collector.measure(collector.better_only())?.map(|size| size.literals);
        let old = self.job.size.literals;
        Ok(size
            .is_some_and(|new| new.max(old) as f64 >= tuning::OUTDATED_RATIO * new.min(old) as f64))
    }

    /// `best` is the value of the best solution of all strategies.
    pub fn resume(&mut self, best: Option<i128>, lns: Option<&Lns>) {
        let step = Increment {
            beat: best.filter(|_| self.bound != best),
            signs: self.next_signs(best, lns),
            is_strict: self.optimizes && best.is_none() && is_strict(self.count),
        };
        // If clasp has exited, polling its run reports that.
        let _ = self.steps.send(step);
        (self.job.known, self.job.turn) = (best, Turn::default());
        (self.bound, self.count, self.is_running) = (best, self.count + 1, true);
    }

    /// The search stays near the best solution, or follows the annotations' values. While that gains
    /// nothing, it alternates with clasp's own choice of values.
    fn next_signs(&mut self, best: Option<i128>, lns: Option<&Lns>) -> Option<Signs> {
        let has_gained = self.bound != best;
        self.fruitless_conflicts =
            if has_gained { 0 } else { self.fruitless_conflicts + self.job.turn.conflicts };
        let period = tuning::GUIDED_CONFLICTS.max(self.conflicts_per_step);
        let is_guided = (self.fruitless_conflicts / period).is_multiple_of(2);
        let has_switched = std::mem::replace(&mut self.is_guided, is_guided) != is_guided;
        // clasp is already near a solution that it has found itself.
        let is_news = self.job.known != best || (self.is_in_first_step() && !has_gained);
        if is_guided {
            (has_switched || is_news)
                .then(|| Signs::Toward(lns.map(Lns::hints).unwrap_or_default()))
        } else {
            has_switched.then_some(Signs::Free)
        }
    }
}
