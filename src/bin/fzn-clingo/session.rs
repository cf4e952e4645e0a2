//! Solves one model, and judges what the runs of clingo have proved about it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use fzn2lp::resolved::{Model, Value};

use super::args::Args;
use super::clingo::{Clingo, Descent, Search};
use super::clock::Clock;
use super::feed::{Feed, check_encoding};
use super::launcher::Launcher;
use super::lns::{self, Decisions, Lns, tuning};
use super::objective::Objective;
use super::outcome::{Stop, Verdict};
use super::own_rules::OwnRules;
use super::report::Report;
use super::search::Searches;
use super::solution::Layout;
use super::transcript::Finding;
use super::user_options::UserOptions;
use super::whole::Proof;

pub fn solve(args: &Args, file: &Path) -> ExitCode {
    let (clock, mut report) = (Clock::start(args.time_limit()), Report::new(args));
    let outcome = prepare(args, file, &clock, &mut report)
        .and_then(|(launcher, decisions)| search(args, &launcher, decisions, &clock, &mut report));
    report.conclude(outcome, clock.started).map_or_else(Stop::exit, |()| ExitCode::SUCCESS)
}

/// Reads the model and any rules. There are decisions if neighbourhoods are to be searched.
fn prepare(
    args: &Args,
    file: &Path,
    clock: &Clock,
    report: &mut Report<'_>,
) -> Result<(Launcher, Option<Decisions>), Stop> {
    let given = UserOptions::new(&args.clingo_options)?;
    let has_rules = !args.rules().is_empty();
    let with_given_files =
        |files: Vec<PathBuf>| files.into_iter().chain(given.rule_files()).collect::<Vec<_>>();
    let rule_files = if has_rules { with_given_files(args.rules()) } else { Vec::new() };
    let rules = OwnRules::read(&rule_files, given.constants().collect())?;
    let encoding_files = args.encoding().map(|file| with_given_files(vec![file.to_owned()]));
    let (clingo, mut feed) = (Clingo::new(args, given)?, Feed::new(args, file));
    let (mut feed, model) =
        clock.wait_for(move || feed.read().map(|model| (feed, Arc::new(model))))??;
    encoding_files.map_or(Ok(()), |files| check_encoding(&model, &files))?;
    let (objective, is_ground) = (Objective::of(&model), args.encoding().is_none());
    let decisions = objective.variable().filter(|_| is_ground && !has_rules && !args.no_lns);
    let decisions = decisions.and_then(|objective| Decisions::of(&model, objective));
    let asked =
        objective.variable().into_iter().chain(decisions.iter().flat_map(Decisions::variables));
    let mut layout = Layout::new(&model, &asked.collect::<Vec<_>>());
    if has_rules {
        feed.make_room_for(&rules, &model)?;
        layout.is_private = true;
    }
    if rules.optimize && !objective.is_some() {
        eprintln!(
            "warning: the model has no objective, so what the rules minimise or maximise is ignored"
        );
    }
    (report.objective, report.breaks_ties) = (objective, rules.optimize && objective.is_some());
    let search = Search {
        threads: args.threads(),
        has_heuristics: rules.has_heuristics
            || (is_ground && !args.free_search && !model.search().is_empty()),
        lists_all: args.wants_several() && !objective.is_some(),
        optimizes: objective.is_some(),
        descent: if is_ground && !rules.optimize {
            descent(&model, objective)
        } else {
            Descent::default()
        },
        conflict_limit: None,
    };
    Ok((
        Launcher { model, objective, layout, clingo, feed, search, is_verbose: args.verbose },
        decisions,
    ))
}

fn descent(model: &Model, objective: Objective) -> Descent {
    let bounds =
        objective.variable().and_then(|variable| lns::bounds(model, Value::Variable(variable)));
    Descent {
        prefers_good_side: bounds.is_some(),
        takes_large_steps: bounds
            .is_some_and(|(low, high)| high.abs_diff(low) >= tuning::WIDE_OBJECTIVE),
    }
}

fn search(
    args: &Args,
    launcher: &Launcher,
    decisions: Option<Decisions>,
    clock: &Clock,
    report: &mut Report<'_>,
) -> Result<Option<Verdict>, Stop> {
    let seed = args.random_seed.unwrap_or_default() as u64;
    let lns = decisions.and_then(|decisions| Lns::new(launcher, decisions, seed));
    let mut searches = Searches { args, launcher, clock, has_warned: false, has_assumed: false };
    let mut proof = searches.run(lns, report)?;
    let is_conditional =
        !proof.is_faithful && matches!(proof.finding, Finding::Optimal | Finding::Unsatisfiable);
    if is_conditional
        && report.best.is_some()
        && launcher.objective.variable().is_some()
        && args.encoding().is_none()
    {
        // Bounds may follow for a better solution that do not follow for every one.
        proof = searches.confirm(report)?.unwrap_or(proof);
    }
    let verdict = verdict(args, launcher.objective, &proof, report.best.is_some());
    if searches.has_assumed && verdict == Some(Verdict::Complete) {
        eprintln!("note: no better solution lies beyond the assumed bounds");
    }
    Ok(verdict)
}

fn verdict(
    args: &Args,
    objective: Objective,
    proof: &Proof,
    has_solution: bool,
) -> Option<Verdict> {
    match (proof.finding, objective.is_some(), has_solution) {
        _ if !proof.is_faithful => None,
        (Finding::Unsatisfiable, _, false) => Some(Verdict::Unsatisfiable),
        // With a solution in hand, only a better one was looked for.
        (Finding::Unsatisfiable | Finding::Optimal, true, true) => Some(Verdict::Complete),
        (Finding::Exhausted, false, true) if args.wants_several() => Some(Verdict::Complete),
        _ => None,
    }
}
