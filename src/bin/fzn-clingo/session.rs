//! Solves one model, and judges what the runs of clingo have proved about it.

use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use fzn2lp::ground::Subproblem;
use fzn2lp::resolved::Model;

use super::args::Args;
use super::clingo::{Clingo, Search};
use super::clock::Clock;
use super::feed::{Feed, describe};
use super::objective::Objective;
use super::outcome::{Stop, Verdict};
use super::own_rules::OwnRules;
use super::report::Report;
use super::run::{Progress, Run};
use super::solution::Layout;
use super::transcript::Finding;

pub fn solve(args: &Args, file: &Path) -> ExitCode {
    let (clock, mut report) = (Clock::start(args.time_limit()), Report::new(args));
    let outcome = Session::open(args, file, &clock).and_then(|session| session.solve(&mut report));
    report.conclude(outcome, clock.started).map_or_else(Stop::exit, |()| ExitCode::SUCCESS)
}

struct Session<'a> {
    args: &'a Args,
    file: &'a Path,
    clock: &'a Clock,
    clingo: Clingo,
    feed: Feed,
    model: Arc<Model>,
    objective: Objective,
    layout: Layout,
    /// Whether the user's rules rank the solutions that the objective does not tell apart.
    breaks_ties: bool,
}

/// What a search of the whole model has found, and whether the program was exactly the model.
struct Proof {
    finding: Finding,
    is_faithful: bool,
}

impl<'a> Session<'a> {
    fn open(args: &'a Args, file: &'a Path, clock: &'a Clock) -> Result<Self, Stop> {
        let rules = OwnRules::read(&args.rules())?;
        let (clingo, mut feed) = (Clingo::new(args)?, Feed::new(args, file));
        let reader = feed.clone();
        let model = Arc::new(clock.wait_for(move || reader.read())??);
        let objective = Objective::of(&model);
        let mut layout = Layout::new(&model, objective.variable().as_slice());
        if !args.rules().is_empty() {
            feed.make_room_for(&rules, &model)?;
            layout.is_private = true;
        }
        if rules.optimize && !objective.is_some() {
            eprintln!(
                "warning: the model has no objective, so what the rules minimise or maximise is ignored"
            );
        }
        let breaks_ties = rules.optimize && objective.is_some();
        Ok(Self { args, file, clock, clingo, feed, model, objective, layout, breaks_ties })
    }

    fn solve(&self, report: &mut Report<'_>) -> Result<Option<Verdict>, Stop> {
        (report.objective, report.breaks_ties) = (self.objective, self.breaks_ties);
        let mut proof = self.search(report)?;
        let is_conditional = proof.finding == Finding::Optimal && !proof.is_faithful;
        if is_conditional && self.objective.variable().is_some() && self.args.encoding().is_none() {
            // Bounds may follow for a better solution that do not follow for every one.
            proof = self.search(report)?;
            if proof.is_faithful && proof.finding != Finding::Nothing {
                eprintln!("note: no better solution lies beyond the assumed bounds");
            }
        }
        Ok(self.verdict(&proof, report.best.is_some()))
    }

    fn verdict(&self, proof: &Proof, has_solution: bool) -> Option<Verdict> {
        match (proof.finding, self.objective.is_some(), has_solution) {
            _ if !proof.is_faithful => None,
            (Finding::Unsatisfiable, _, false) => Some(Verdict::Unsatisfiable),
            // With a solution in hand, only a better one was looked for.
            (Finding::Unsatisfiable | Finding::Optimal, true, true) => Some(Verdict::Complete),
            (Finding::Exhausted, false, true) if self.args.wants_several() => {
                Some(Verdict::Complete)
            }
            _ => None,
        }
    }

    /// Searches the whole model, for what is better than the best solution so far.
    fn search(&self, report: &mut Report<'_>) -> Result<Proof, Stop> {
        let mut subproblem = Subproblem::default();
        subproblem
            .bounds
            .extend(report.best_value().and_then(|best| self.objective.bounds(best, 1)));
        let mut run = self.start(subproblem)?;
        let proof = self.follow(&mut run, report);
        let remains = run.finish(self.args.statistics);
        report.add_statistics(&remains.statistics);
        if let Err(Stop::Enough) = proof {
            // The best solution so far may still be on its way.
            for atoms in remains.unread_answers {
                report.offer(self.layout.solution(&atoms)?)?;
            }
        }
        proof
    }

    fn start(&self, mut subproblem: Subproblem) -> Result<Run, String> {
        let is_ground = self.args.encoding().is_none();
        let search = Search {
            threads: self.args.threads(),
            has_heuristics: is_ground && !self.args.free_search && !self.model.search().is_empty(),
            lists_all: self.args.wants_several() && !self.objective.is_some(),
            optimizes: self.objective.is_some(),
        };
        subproblem.watched.clone_from(&self.layout.watched);
        let (feed, model) = (self.feed.clone(), Arc::clone(&self.model));
        Run::start(self.clingo.command(search), self.args.verbose, move |input| {
            feed.write(&model, subproblem, input)
        })
    }

    fn follow(&self, run: &mut Run, report: &mut Report<'_>) -> Result<Proof, Stop> {
        let (is_second_search, mut is_faithful) = (report.best.is_some(), false);
        loop {
            match run.poll(self.clock)? {
                None => {}
                Some(Progress::Written(written)) => {
                    is_faithful = written.is_faithful();
                    if is_second_search && !is_faithful {
                        return Ok(Proof { finding: Finding::Nothing, is_faithful });
                    }
                    for warning in written.warnings.iter().filter(|_| !is_second_search) {
                        eprintln!("warning: {}", describe(warning, self.file));
                    }
                    report.note_search_start();
                    report.add_statistics(&written.statistics);
                }
                Some(Progress::Answer(atoms)) => _ = report.offer(self.layout.solution(&atoms)?)?,
                Some(Progress::Ended(finding)) => return Ok(Proof { finding, is_faithful }),
            }
        }
    }
}
