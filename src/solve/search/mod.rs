//! The searches of one model: a single run of clingo, or a portfolio of strategies.

mod collector;
mod job;
mod launcher;
mod portfolio;
mod shares;
mod steps;

use self::job::Job;
use self::portfolio::Portfolio;
use super::clingo::{Settings, wait_for_any};
use super::error::{Error, Stop};
use super::tuning;
use crate::answers::transcript::Finding;
use crate::ground::request::{Restrictions, Tactics};

pub use collector::Collector;
pub use job::Proof;
pub use launcher::Launcher;

/// With `has_opening`, a short strict search of a compact program comes first.
pub fn search_with_portfolio(
    collector: &mut Collector<'_, '_>,
    has_opening: bool,
) -> Result<Proof, Stop> {
    if has_opening {
        let tactics = Tactics { is_compact: true, is_strict: true, ..Tactics::default() };
        let settings = Settings {
            threads: 1,
            most_conflicts: Some(tuning::OPENING_CONFLICTS),
            ..collector.launcher.settings
        };
        match run_to_end(collector, tactics, settings, false) {
            Ok(Some(proof))
                if proof.finding == Finding::Unsatisfiable || collector.report.best.is_some() =>
            {
                return Ok(proof);
            }
            // If the error is not specific to this program, the main search will report it.
            Ok(_) | Err(Stop::Failed(Error::Model(..))) => {}
            Err(stop) => return Err(stop),
        }
    }
    let mut portfolio = Portfolio::start(collector)?;
    let proof = portfolio.search(collector);
    portfolio.finish(collector, matches!(proof, Err(Stop::Enough)))?;
    proof
}

/// One run on the whole model, which looks for what is better than the best solution so far. If
/// `must_be_faithful`, it returns `None` as soon as the program turns out to rest on an assumption.
pub fn search_once(
    collector: &mut Collector<'_, '_>,
    must_be_faithful: bool,
) -> Result<Option<Proof>, Stop> {
    run_to_end(collector, Tactics::default(), collector.launcher.settings, must_be_faithful)
}

fn run_to_end(
    collector: &mut Collector<'_, '_>,
    tactics: Tactics,
    settings: Settings,
    must_be_faithful: bool,
) -> Result<Option<Proof>, Stop> {
    let (launcher, best) = (collector.launcher, collector.report.best_value());
    let mut restrictions = Restrictions::default();
    restrictions.bounds.extend(best.and_then(|best| collector.report.objective.bounds(best, 1)));
    let mut job = Job::new(launcher.start(restrictions, tactics, settings, None)?, best);
    let proof = loop {
        wait_for_any([&job.run]);
        match collector.poll(&mut job) {
            Ok(Some(finding)) => break Ok(Some(job.proof(finding, collector.report.best_value()))),
            Ok(None) if must_be_faithful && job.size > 0 && !job.is_faithful => break Ok(None),
            Ok(None) => {}
            Err(stop) => break Err(stop),
        }
    };
    collector.finish(job, matches!(proof, Err(Stop::Enough)))?;
    proof
}
