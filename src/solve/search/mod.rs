//! The searches of one model: a single run of clingo, or a portfolio of strategies.

mod collector;
mod job;
mod launcher;
mod portfolio;
mod shares;
mod side;
mod steps;

use self::job::Job;
use self::portfolio::Portfolio;
use super::clingo::{Settings, wait_for_any};
use super::error::{Error, Halt};
use super::tuning;
use crate::ground::request::{Restrictions, Tactics};

pub use collector::Collector;
pub use job::Proof;
pub use launcher::Launcher;

/// With `has_opening`, a short strict search of a compact program comes first.
pub fn search_with_portfolio(
    collector: &mut Collector<'_, '_>,
    has_opening: bool,
) -> Result<Proof, Halt> {
    if has_opening {
        let optimizes = collector.report.objective.is_some();
        let tactics = Tactics { is_compact: true, is_strict: true, ..Tactics::default() };
        let settings = Settings {
            threads: 1,
            most_conflicts: Some(tuning::OPENING_CONFLICTS),
            most_answers: optimizes.then_some(tuning::OPENING_ANSWERS),
            ..collector.launcher.settings
        };
        match run_to_end(collector, tactics, settings, false) {
            Ok(Some(proof))
                if proof.is_final() || (!optimizes && collector.report.best.is_some()) =>
            {
                return Ok(proof);
            }
            // If the error is not specific to this program, the main search will report it.
            Ok(_) | Err(Halt::Failed(Error::Model(..))) => {}
            Err(stop) => return Err(stop),
        }
        if optimizes {
            // The lengths of the turns depend on it.
            collector.largest =
                collector.measure(Restrictions::default())?.unwrap_or(collector.largest);
        }
    }
    let mut portfolio = Portfolio::new(collector);
    let proof = portfolio.search(collector);
    portfolio.finish(collector, matches!(proof, Err(Halt::Enough)))?;
    proof
}

/// One run on the whole model, which looks for what is better than the best solution so far. If
/// `must_be_faithful`, it returns `None` as soon as the program turns out to rest on an assumption.
pub fn search_once(
    collector: &mut Collector<'_, '_>,
    must_be_faithful: bool,
) -> Result<Option<Proof>, Halt> {
    run_to_end(collector, Tactics::default(), collector.launcher.settings, must_be_faithful)
}

fn run_to_end(
    collector: &mut Collector<'_, '_>,
    tactics: Tactics,
    settings: Settings,
    must_be_faithful: bool,
) -> Result<Option<Proof>, Halt> {
    let (launcher, best) = (collector.launcher, collector.report.best_value());
    let mut job = Job::new(launcher.start(collector.better_only(), tactics, settings, None)?, best);
    let proof = loop {
        wait_for_any([&job.run]);
        match collector.poll(&mut job) {
            Ok(Some(finding)) => break Ok(Some(job.proof(finding, collector.report.best_value()))),
            Ok(None) if must_be_faithful && job.size.literals > 0 && !job.is_faithful => {
                break Ok(None);
            }
            Ok(None) => {}
            Err(stop) => break Err(stop),
        }
    };
    collector.finish(job, matches!(proof, Err(Halt::Enough)))?;
    proof
}
