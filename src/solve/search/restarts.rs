//! Strategies that search the whole model with a new clasp in each turn, for longer each time.

use super::collector::Collector;
use super::job::Job;
use super::strategy::{Strategy, Terms, TurnEnd};
use crate::answers::run::Finding;
use crate::ground::request::{Restrictions, Tactics};
use crate::solve::clingo::Waiting;
use crate::solve::error::Halt;
use crate::solve::work;

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// The main search with own rules, since clingo takes no steps beside those.
    Plain { threads: usize },
    /// Core-guided optimisation, which raises a bound from the infeasible side.
    Cores,
    /// A compact program, with and without strict annotations, until there is a first solution.
    Probes,
}

pub struct Restarts {
    manner: Manner,
    job: Option<Job>,
    turns: u32,
    /// After a failure it gets no more turns.
    has_failed: bool,
    /// The greatest lower bound of the cost from its earlier turns.
    bound: Option<i128>,
}

impl Restarts {
    pub fn new(manner: Manner) -> Self {
        Self { manner, job: None, turns: 0, has_failed: false, bound: None }
    }

    fn conflict_work(&self, collector: &Collector<'_, '_>) -> f64 {
        let literals = collector.most_literals;
        match self.manner {
            Manner::Cores => work::of_core_conflict(literals, collector.objective.literals),
            Manner::Plain { .. } | Manner::Probes => work::of_conflict(literals),
        }
    }

    fn search_work(&self, collector: &Collector<'_, '_>) -> f64 {
        let (tuning, is_main) = (collector.tuning(), matches!(self.manner, Manner::Plain { .. }));
        // A search that is shorter than its setup would not repay that.
        let first = tuning.first_run_work.max(collector.setup_work());
        // The main search starts with a run in which most small models are proved.
        first * tuning.run_growth.powf(f64::from(self.turns) + if is_main { 2.5 } else { 0.0 })
    }

    /// Whether the bounds of this run have closed enough of the gap to the best solution.
    fn has_raised_bound(&mut self, job: &Job, collector: &Collector<'_, '_>) -> bool {
        let Some((first, last)) = job.lower_bounds else { return false };
        let before = self.bound.unwrap_or(first);
        self.bound = Some(before.max(last));
        collector.report.best_value().is_some_and(|best| {
            let gap = collector.report.objective.as_cost(best).saturating_sub(before);
            gap > 0
                && last.saturating_sub(before) as f64 >= collector.tuning().bound_gain * gap as f64
        })
    }
}

impl Strategy for Restarts {
    fn terms(&self, collector: &Collector<'_, '_>) -> Terms {
        let tuning = collector.tuning();
        let (least_weight, first_turns) = match self.manner {
            Manner::Plain { .. } => (1.0, 0.0),
            Manner::Cores if !work::is_quick(collector.setup_work()) => (tuning.least_weight, 0.0),
            Manner::Cores => (tuning.least_weight, tuning.first_cores),
            Manner::Probes => (tuning.least_weight, tuning.first_probes),
        };
        Terms { least_weight, first_turns }
    }

    fn next_work(&self, collector: &Collector<'_, '_>) -> Option<f64> {
        let has_solution = collector.report.best.is_some();
        let is_due = f64::from(self.turns) < self.terms(collector).first_turns;
        let is_useful = match self.manner {
            Manner::Plain { .. } => true,
            _ if self.has_failed || !collector.is_size_known() => false,
            Manner::Cores => collector.suits_cores() && has_solution,
            Manner::Probes => !has_solution || is_due,
        };
        is_useful.then(|| collector.setup_work() + self.search_work(collector))
    }

    fn start_turn(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Halt> {
        let (mut restrictions, mut known) =
            (collector.better_only(), collector.report.best_value());
        // clasp's limit has 32 bits.
        let conflicts = (self.search_work(collector) / self.conflict_work(collector))
            .clamp(1.0, f64::from(u32::MAX - 1));
        let mut tactics = Tactics::default();
        let mut settings = collector.limited_settings(conflicts as u64);
        match self.manner {
            Manner::Plain { threads } => {
                (settings.threads, settings.most_answers) = (threads, None)
            }
            Manner::Cores => {
                tactics.expands_objective = true;
                settings.optimization = collector.cores();
                // As a constraint, the bound would make it hard to satisfy even the first few terms.
                (restrictions, known) =
                    (Restrictions::default(), known.filter(|_| settings.limits_cost()));
            }
            Manner::Probes => {
                (tactics.is_compact, tactics.is_strict) = (true, self.turns.is_multiple_of(2));
                settings.prefers_good_side = false;
            }
        }
        let run = collector.launcher.start(
            collector.launcher.request(restrictions, tactics),
            settings,
            None,
        )?;
        self.job = Some(Job { limits_cost: settings.limits_cost(), ..Job::new(run, known) });
        self.turns = self.turns.saturating_add(1);
        Ok(())
    }

    fn watch<'s>(&'s self, waiting: &mut Waiting<'s>) {
        self.job.iter().for_each(|job| waiting.add_run(&job.run));
    }

    fn poll(&mut self, collector: &mut Collector<'_, '_>) -> Result<Option<TurnEnd>, Halt> {
        let Some(job) = &mut self.job else { return Ok(None) };
        let finding = match self.manner {
            Manner::Plain { .. } => collector.poll(job)?,
            _ => collector.poll_beside(job)?.map(|result| {
                self.has_failed = result.is_none();
                result.unwrap_or(Finding::Nothing)
            }),
        };
        let Some((finding, job)) = finding.and_then(|own| Some((own, self.job.take()?))) else {
            return Ok(None);
        };
        let search = match self.manner {
            Manner::Cores => job.turn.conflicts as f64 * self.conflict_work(collector),
            _ => job.search_work(),
        };
        let proof = job.proof(finding, collector.report.best_value());
        let is_main = matches!(self.manner, Manner::Plain { .. });
        Ok(Some(TurnEnd {
            work: work::of_setup(collector.launcher.model_bytes, job.size.literals) + search,
            has_gained: self.has_raised_bound(&job, collector) || job.turn.gain > 0,
            improvement: job.turn.gain as f64,
            proof: (proof.is_final() || (is_main && finding.is_final())).then_some(proof),
        }))
    }

    fn finish(
        &mut self,
        collector: &mut Collector<'_, '_>,
        takes_answers: bool,
    ) -> Result<(), Halt> {
        self.job.take().map_or(Ok(()), |job| collector.finish(job, takes_answers))
    }
}
