//! The searches of one model: a single run of clingo, or a portfolio of strategies.

mod collector;
mod demand;
mod descent;
mod encoded;
mod job;
mod launcher;
mod pace;
mod restarts;
mod rounds;
mod scheduler;
mod shares;
mod steps;
mod strategy;
mod walks;

use self::job::Job;
use self::restarts::{Manner, Restarts};
use self::rounds::Rounds;
use self::scheduler::Lane;
use self::steps::MainSearch;
use self::strategy::Strategy;
use self::walks::Walks;
use super::clingo::{ClingoRun, Settings};
use super::error::{Error, Halt};
use crate::ground::request::{Restrictions, Tactics};

pub use collector::Collector;
pub use encoded::search_with_encoding;
pub use job::Proof;
pub use launcher::Launcher;

/// The opening ends after so many answers, since it only has to find a start.
const OPENING_ANSWERS: u64 = 12;

/// With `has_opening`, a short strict search of a compact program comes first.
pub fn search_with_portfolio(
    collector: &mut Collector<'_, '_>,
    has_opening: bool,
) -> Result<Proof, Halt> {
    let conflicts = collector.tuning().opening_conflicts as u64;
    if has_opening && conflicts > 0 {
        let optimizes = collector.report.objective.is_some();
        let tactics = Tactics { is_compact: true, is_strict: true, ..Tactics::default() };
        let most_answers = optimizes.then_some(OPENING_ANSWERS);
        let settings = Settings { most_answers, ..collector.limited_settings(conflicts) };
        match run_to_end(collector, tactics, settings, false) {
            Ok(Some(proof))
                if proof.is_final() || (!optimizes && collector.report.best.is_some()) =>
            {
                return Ok(proof);
            }
            // If the error is not specific to this program, the main search will report it.
            Ok(_) | Err(Halt::Failed(Error::Model(..))) => {}
            Err(halt) => return Err(halt),
        }
    }
    // The choice of strategies and the lengths of their turns depend on it.
    if collector.report.objective.is_some()
        && let Some(size) = collector.measure(
            Restrictions::default(),
            Tactics { expands_objective: true, ..Tactics::default() },
        )?
    {
        collector.most_literals = collector.most_literals.max(size.literals);
        collector.objective = size.objective;
    }
    scheduler::search(lanes(collector), collector)
}

/// On one thread all strategies take turns. With more, the main search has half, and a lane of its own.
fn lanes(collector: &Collector<'_, '_>) -> Vec<Lane> {
    let (options, tuning) = (collector.launcher.options, collector.tuning());
    let all_threads = options.threads.max(1);
    // Without an objective, clasp's own portfolio has the better use for all threads.
    let side_threads = if collector.report.objective.is_some() { all_threads / 2 } else { 0 };
    let threads = all_threads - side_threads;
    let main: Box<dyn Strategy> = if options.rules.is_empty() {
        Box::new(MainSearch::new(threads))
    } else {
        Box::new(Restarts::new(Manner::Plain { threads }))
    };
    // Local search cannot read own rules.
    let may_walk = options.rules.is_empty() && !options.no_lns;
    let beside = |lane: usize| {
        let all: [(bool, Box<dyn Strategy>); 4] = [
            (lane == 0 && may_walk && tuning.first_walks >= 0.0, Box::<Walks>::default()),
            (tuning.first_rounds >= 0.0, Box::<Rounds>::default()),
            (lane == 0 && tuning.first_cores >= 0.0, Box::new(Restarts::new(Manner::Cores))),
            (lane == 0 && tuning.first_probes >= 0.0, Box::new(Restarts::new(Manner::Probes))),
        ];
        all.into_iter().filter(|own| own.0).map(|own| own.1)
    };
    if side_threads == 0 {
        return vec![Lane::new([main].into_iter().chain(beside(0)).collect())];
    }
    let others = (0..side_threads).map(|lane| Lane::new(beside(lane).collect()));
    [Lane::new(vec![main])].into_iter().chain(others).collect()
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
    let launcher = collector.launcher;
    let run = launcher.start(launcher.request(collector.better_only(), tactics), settings, None)?;
    follow(collector, run, must_be_faithful)
}

/// Takes the answers of a run that has just been started, up to its end.
fn follow(
    collector: &mut Collector<'_, '_>,
    run: ClingoRun,
    must_be_faithful: bool,
) -> Result<Option<Proof>, Halt> {
    let mut job = Job::new(run, collector.report.best_value());
    let proof = loop {
        job.run.wait();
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
