//! The main search: one clasp on the whole model, which solves an incremental program step by step.
//!
//! Each step ends after a number of conflicts. clasp then waits for the next, and keeps what it has
//! learnt. The only constraint that a step adds for good is the bound of a known solution.

use crossbeam_channel::{Sender, unbounded};

use super::collector::Collector;
use super::descent::{Descent, StepEnd};
use super::job::{Job, Turn};
use super::strategy::{Strategy, Terms, TurnEnd};
use crate::answers::run::Finding;
use crate::ground::request::{Increment, Signs, Tactics};
use crate::solve::clingo::{Optimization, Settings, Waiting};
use crate::solve::error::{Error, Halt};
use crate::solve::lns::Lns;
use crate::solve::work;

/// The least conflicts between two switches from given values to clasp's own, or back.
const LEAST_GUIDED_CONFLICTS: u64 = 4000;

pub struct MainSearch {
    threads: usize,
    /// It starts with its first turn, so that it gets the bound of what others have found by then.
    search: Option<SteppedSearch>,
    /// It is not encoded anew before this much work has been done in all.
    next_review: f64,
}

impl MainSearch {
    pub fn new(threads: usize) -> Self {
        Self { threads, search: None, next_review: 0.0 }
    }

    /// Reviews come ever more rarely, and only once the bound has stopped falling.
    fn end_if_outdated(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Halt> {
        let is_due = collector.total_work >= self.next_review && collector.has_stalled();
        if let Some(search) =
            self.search.as_mut().filter(|own| is_due && own.has_newer_bound(collector))
        {
            self.next_review = 2.0 * collector.total_work;
            if search.is_outdated(collector)? {
                self.finish(collector, false)?;
            }
        }
        Ok(())
    }
}

impl Strategy for MainSearch {
    fn terms(&self, _: &Collector<'_, '_>) -> Terms {
        Terms { least_weight: 1.0, first_turns: 0.0 }
    }

    fn next_work(&self, collector: &Collector<'_, '_>) -> Option<f64> {
        Some(self.search.as_ref().map_or(collector.setup_work(), |search| {
            search.conflicts_per_step as f64 * work::of_conflict(search.job.size.literals)
        }))
    }

    fn start_turn(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Halt> {
        self.end_if_outdated(collector)?;
        match &mut self.search {
            Some(search) => search.resume(collector),
            None => self.search = Some(SteppedSearch::start(collector, self.threads)?),
        }
        Ok(())
    }

    fn watch<'s>(&'s self, waiting: &mut Waiting<'s>) {
        self.search.iter().for_each(|search| waiting.add_run(&search.job.run));
    }

    fn poll(&mut self, collector: &mut Collector<'_, '_>) -> Result<Option<TurnEnd>, Halt> {
        let Some(search) = &mut self.search else { return Ok(None) };
        let Some(finding) = collector.poll(&mut search.job)? else { return Ok(None) };
        collector.report.add_statistics(&[("steps", 1)]);
        let finding = search.conclude_step(finding, collector);
        let (job, literals) = (&search.job, search.job.size.literals);
        let setup = if search.is_in_first_step {
            work::of_setup(collector.launcher.model_bytes, literals)
        } else {
            work::of_step(literals)
        };
        let proof = finding.is_final().then(|| job.proof(finding, collector.report.best_value()));
        Ok(Some(TurnEnd {
            work: setup + job.search_work(),
            has_gained: job.turn.gain > 0,
            improvement: job.turn.gain as f64,
            proof,
        }))
    }

    fn finish(
        &mut self,
        collector: &mut Collector<'_, '_>,
        takes_answers: bool,
    ) -> Result<(), Halt> {
        self.search.take().map_or(Ok(()), |search| search.finish(collector, takes_answers))
    }
}

struct SteppedSearch {
    job: Job,
    steps: Sender<Increment>,
    conflicts_per_step: u64,
    is_in_first_step: bool,
    /// The value that the program demands to beat.
    bound: Option<i128>,
    /// The best value when the latest step began.
    best_before: Option<i128>,
    descent: Descent,
    /// The conflicts since the bound last changed.
    fruitless_conflicts: u64,
    /// Whether clasp tries given values first.
    is_guided: bool,
    /// The latest bound that its program has been encoded with, or has been compared for.
    encoded_for: Option<i128>,
}

impl SteppedSearch {
    /// It looks for what is better than the best solution so far.
    fn start(collector: &Collector<'_, '_>, threads: usize) -> Result<Self, Error> {
        let (launcher, best) = (collector.launcher, collector.report.best_value());
        let (optimization, literals) = (launcher.settings.optimization, collector.most_literals);
        let optimizes = optimization != Optimization::None;
        // In a large program, a conflict or an answer can take milliseconds, while the other strategies wait.
        let scaled = |most: f64, full_size: f64| {
            (most * (full_size / literals.max(1) as f64).clamp(1.0 / 16.0, 1.0)) as u64
        };
        let tuning = collector.tuning();
        let most_answers =
            scaled(tuning.step_answers, 100_000.0).max(3).min(tuning.step_answers as u64);
        // Without an objective there is no bound to pass on, so steps can be longer.
        let conflicts = if optimizes {
            scaled(tuning.step_conflicts, 20_000.0)
        } else {
            (2.5 * tuning.step_conflicts) as u64
        }
        .max(1);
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
        let run = launcher.start(
            launcher.request(collector.better_only(), Tactics::default()),
            settings,
            Some(receiver),
        )?;
        Ok(Self {
            job: Job::new(run, best),
            steps,
            conflicts_per_step,
            is_in_first_step: true,
            bound: best,
            best_before: best,
            descent: Descent::new(launcher.least_cost),
            fruitless_conflicts: 0,
            is_guided: true,
            encoded_for: best,
        })
    }

    /// clasp is ended before its input is, or it would complain that the last step is missing.
    fn finish(self, collector: &mut Collector<'_, '_>, takes_answers: bool) -> Result<(), Halt> {
        let result = collector.finish(self.job, takes_answers);
        drop(self.steps);
        result
    }

    fn has_newer_bound(&self, collector: &Collector<'_, '_>) -> bool {
        self.encoded_for != collector.report.best_value()
    }

    /// Whether the best solution's bound would give a very different program. A bound can narrow wide
    /// domains so far that they get the order encoding, which is worth more than the learnt clauses.
    fn is_outdated(&mut self, collector: &Collector<'_, '_>) -> Result<bool, Halt> {
        self.encoded_for = collector.report.best_value();
        let size = collector
            .measure(collector.better_only(), Tactics::default())?
            .map(|size| size.literals);
        let (old, ratio) = (self.job.size.literals, collector.tuning().outdated_ratio);
        Ok(size.is_some_and(|new| new.max(old) as f64 >= ratio * new.min(old) as f64))
    }

    /// What the step has found out about all better solutions, and not only about those within its aim.
    fn conclude_step(&mut self, finding: Finding, collector: &Collector<'_, '_>) -> Finding {
        let is_refuted = self.descent.is_aiming() && finding == Finding::Unsatisfiable;
        // A first solution says nothing of how much better the next may be.
        let end = match (self.job.turn.gain - i128::from(self.best_before.is_none())).max(0) {
            _ if is_refuted => StepEnd::Refuted,
            0 => StepEnd::AtLimit,
            gain => StepEnd::Gained(gain),
        };
        self.descent.learn(end, collector.tuning().stride_growth);
        if is_refuted { Finding::Nothing } else { finding }
    }

    fn resume(&mut self, collector: &Collector<'_, '_>) {
        let (objective, best) = (collector.report.objective, collector.report.best_value());
        let aim = self.descent.next_aim(best.map(|best| objective.as_cost(best)));
        let step = Increment {
            // An aim implies the bound, and leaves no rule behind.
            beat: best.filter(|_| self.bound != best && aim.is_none()),
            aim: aim.map(|cost| objective.as_cost(cost)),
            signs: self.next_signs(best, collector.lns.as_ref()),
            assumptions: Vec::new(),
        };
        (self.job.known, self.job.turn) = (best, Turn::default());
        (self.bound, self.best_before) = (step.beat.or(self.bound), best);
        self.is_in_first_step = false;
        // If clasp has exited, polling its run reports that.
        let _ = self.steps.send(step);
    }

    /// The search stays near the best solution, or follows the annotations' values. While that gains
    /// nothing, it alternates with clasp's own choice of values.
    fn next_signs(&mut self, best: Option<i128>, lns: Option<&Lns>) -> Option<Signs> {
        let has_gained = self.best_before != best;
        self.fruitless_conflicts =
            if has_gained { 0 } else { self.fruitless_conflicts + self.job.turn.conflicts };
        let period = LEAST_GUIDED_CONFLICTS.max(self.conflicts_per_step);
        let is_guided = (self.fruitless_conflicts / period).is_multiple_of(2);
        let has_switched = std::mem::replace(&mut self.is_guided, is_guided) != is_guided;
        // clasp is already near a solution that it has found itself.
        let is_news = self.job.known != best || (self.is_in_first_step && !has_gained);
        if is_guided {
            (has_switched || is_news)
                .then(|| Signs::Toward(lns.map(Lns::hints).unwrap_or_default()))
        } else {
            has_switched.then_some(Signs::Free)
        }
    }
}
