//! The runs beside the main search. Each is a new clasp, and has one turn.

use super::collector::Collector;
use super::job::Job;
use crate::ground::request::{Restrictions, Tactics};
use crate::solve::clingo::{Optimization, Settings};
use crate::solve::error::Error;
use crate::solve::lns::{Method, Pick};
use crate::solve::options::Strategy;
use crate::solve::tuning;

pub struct SideJob {
    pub job: Job,
    pub strategy: Strategy,
    /// For a neighbourhood.
    pub pick: Option<Pick>,
}

/// Whether there is an objective, and one that is small enough for core-guided search.
pub fn suits_cores(collector: &Collector<'_, '_>) -> bool {
    collector.report.objective.is_some()
        && collector.largest.objective <= tuning::MOST_CORE_OBJECTIVE
}

/// The conflict limit and the expected work of a run of cores or of a probe, after so many `turns`.
/// These start from nothing each time, so the limit grows.
pub fn budget(strategy: Strategy, turns: u32, collector: &Collector<'_, '_>) -> (u64, f64) {
    let size = collector.largest;
    let (each, first, growth) = if strategy == Strategy::Cores {
        let each = tuning::core_conflict_work(size.literals, size.objective);
        // A search that is shorter than its setup would not repay that.
        let setup = tuning::setup_work(collector.launcher.model_bytes, size.literals);
        (each, tuning::FIRST_CORE_WORK.max(setup) / each, tuning::CORE_GROWTH)
    } else {
        (tuning::conflict_work(size.literals), tuning::FIRST_PROBE_CONFLICTS, tuning::PROBE_GROWTH)
    };
    // clasp's limit has 32 bits.
    let conflicts = (first * growth.powf(turns.into())).clamp(1.0, f64::from(u32::MAX - 1));
    (conflicts as u64, conflicts * each)
}

impl SideJob {
    /// `turns` is how many turns the strategy has had.
    pub fn start(
        strategy: Strategy,
        turns: u32,
        collector: &mut Collector<'_, '_>,
    ) -> Result<Self, Error> {
        let launcher = collector.launcher;
        let (mut restrictions, mut known) =
            (collector.better_only(), collector.report.best_value());
        let (mut tactics, mut pick) = (Tactics::default(), None);
        let mut settings = Settings {
            threads: 1,
            most_conflicts: Some(budget(strategy, turns, collector).0),
            most_answers: collector.report.objective.is_some().then_some(tuning::MOST_ANSWERS),
            ..launcher.settings
        };
        match strategy {
            Strategy::Neighbourhoods => {
                let may_use_cores = suits_cores(collector)
                    && collector.largest.objective > tuning::MOST_DIGIT_OBJECTIVE;
                let round = collector.lns.as_mut().and_then(|lns| lns.next_round(may_use_cores));
                let round = round.expect("there is a solution to start from");
                settings.most_conflicts = Some(round.most_conflicts);
                settings.optimization = match round.pick.method {
                    Method::Descent => Optimization::LargeSteps,
                    Method::Cores => Optimization::Cores,
                };
                (restrictions, pick, tactics.is_compact) =
                    (round.restrictions, Some(round.pick), true);
            }
            Strategy::Cores => {
                // With a bound, the objective would become one variable, and no longer be a sum whose
                // terms form cores.
                (restrictions, known) = (Restrictions::default(), None);
                settings.optimization = Optimization::Cores;
            }
            Strategy::Probes | Strategy::Steps => {
                (tactics.is_compact, tactics.is_strict) = (true, turns.is_multiple_of(2));
                settings.prefers_good_side = false;
            }
        }
        let run = launcher.start(restrictions, tactics, settings, None)?;
        Ok(Self { job: Job::new(run, known), strategy, pick })
    }

    /// The work of the finished run.
    pub fn work(&self, model_bytes: u64) -> f64 {
        let (size, conflicts) = (self.job.size, self.job.turn.conflicts as f64);
        let search = match self.strategy {
            Strategy::Cores => {
                conflicts * tuning::core_conflict_work(size.literals, size.objective)
            }
            _ => self.job.search_work(),
        };
        tuning::setup_work(model_bytes, size.literals) + search
    }
}
