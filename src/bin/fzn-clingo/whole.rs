//! The search of the whole model, which alone can prove anything.

use std::time::{Duration, Instant};

use fzn2lp::Diagnostic;
use fzn2lp::ground::Subproblem;
use fzn2lp::resolved::VariableId;

use super::clock::Clock;
use super::launcher::Launcher;
use super::outcome::Stop;
use super::report::Report;
use super::run::{Progress, Run};
use super::transcript::Finding;

/// What it has found, and whether the program was exactly the model.
pub struct Proof {
    pub finding: Finding,
    pub is_faithful: bool,
}

pub enum Event {
    Written { is_faithful: bool, warnings: Vec<Diagnostic> },
    Answer,
    Ended(Proof),
}

pub struct WholeSearch {
    pub run: Run,
    pub threads: usize,
    started: Instant,
    /// How long its program took to write, once it is written.
    pub setup: Option<Duration>,
    is_faithful: bool,
    /// The best value that it knows of. It looks only for better ones.
    known: Option<i128>,
}

impl WholeSearch {
    /// It looks for what is better than the best solution so far, and first near `hints`.
    pub fn start(
        launcher: &Launcher,
        report: &Report<'_>,
        hints: Vec<(VariableId, i128)>,
        threads: usize,
    ) -> Result<Self, Stop> {
        let (mut subproblem, known) = (Subproblem::default(), report.best_value());
        subproblem.bounds.extend(known.and_then(|best| launcher.objective.bounds(best, 1)));
        subproblem.hints = hints;
        let run = launcher.start_whole(subproblem, threads)?;
        Ok(Self { run, started: Instant::now(), setup: None, is_faithful: false, known, threads })
    }

    /// Whether another search has found better than this one knows.
    pub fn is_behind(&self, report: &Report<'_>) -> bool {
        self.known != report.best_value()
    }

    pub fn advance(
        &mut self,
        launcher: &Launcher,
        clock: &Clock,
        report: &mut Report<'_>,
    ) -> Result<Option<Event>, Stop> {
        let Some(progress) = self.run.poll(clock)? else { return Ok(None) };
        Ok(Some(match progress {
            Progress::Written(written) => {
                (self.is_faithful, self.setup) =
                    (written.is_faithful(), Some(self.started.elapsed()));
                report.note_search_start();
                report.add_statistics(&written.statistics);
                Event::Written { is_faithful: self.is_faithful, warnings: written.warnings }
            }
            Progress::Answer(atoms) => {
                let solution = launcher.layout.solution(&atoms)?;
                self.known = launcher.objective.value(&solution.values);
                report.offer(solution)?;
                Event::Answer
            }
            Progress::Ended(finding) => {
                // A proof that ends short of a known solution has left that out, as assumed bounds may.
                let finding = if self.is_behind(report) { Finding::Nothing } else { finding };
                Event::Ended(Proof { finding, is_faithful: self.is_faithful })
            }
        }))
    }

    /// Ends its clingo. With `takes_answers`, those that are still on their way count.
    pub fn finish(
        self,
        launcher: &Launcher,
        report: &mut Report<'_>,
        takes_answers: bool,
    ) -> Result<(), Stop> {
        let remains = self.run.finish(report.wants_statistics());
        report.add_statistics(&remains.statistics);
        for atoms in remains.unread_answers.iter().filter(|_| takes_answers) {
            report.offer(launcher.layout.solution(atoms)?)?;
        }
        Ok(())
    }
}
