//! Prints each answer of a solver's output as a solution, and then the verdict.

use std::io::Write;

use super::atoms;
use super::checker::{AnswerChecker, Solution};
use super::lines::Lines;
use super::transcript::{Finding, Line, Transcript, Unreadable, is_result};
use super::verdict::{SOLUTION_END, Verdict};
use crate::base::fault::Fault;
use crate::resolved::{Goal, Model};
use crate::{Diagnostic, DiagnosticKind, Error, Severity};

const RUN_AGAIN: &str = "give all that the solver has printed; if it was killed, run it again";

/// How far the current answer has got.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// More values may follow on a later line, and those so far are not enough to check it.
    Open,
    Printed,
}

pub(super) struct Printer<'a> {
    model: &'a Model,
    output: &'a mut dyn Write,
    checker: AnswerChecker<'a>,
    transcript: Transcript,
    progress: Progress,
    pub printed: u64,
    /// The objectives of the best solution and of the last, as values to be minimised.
    costs: Option<(i128, i128)>,
    has_unknown_cost: bool,
}

impl<'a> Printer<'a> {
    pub fn new(model: &'a Model, output: &'a mut dyn Write) -> Self {
        let (checker, transcript) = (AnswerChecker::new(model), Transcript::default());
        Self {
            model,
            output,
            checker,
            transcript,
            progress: Progress::Printed,
            printed: 0,
            costs: None,
            has_unknown_cost: false,
        }
    }

    pub fn print_solutions(&mut self, lines: &mut Lines<'_>) -> Result<(), Error> {
        while lines.advance()? {
            let text = lines.text();
            if !lines.is_whole() && !is_result(&text) && self.transcript.finding().is_none() {
                return Err(lines.refuse(
                    DiagnosticKind::CutOff,
                    "the solver's output ends inside this line",
                    RUN_AGAIN,
                ));
            }
            let kind = self.transcript.classify(&text);
            let kind = kind.map_err(|Unreadable(message, help)| {
                lines.refuse(DiagnosticKind::Unsupported, message, help)
            })?;
            match kind {
                Line::Atoms => {
                    self.close_answer()?;
                    self.checker.begin_answer();
                    self.add_atoms(&text, lines)?;
                    self.progress = Progress::Open;
                    if !self.transcript.may_have_assignment() {
                        self.close_answer()?;
                    } else if let Ok(solution @ Solution { is_certain: true, .. }) =
                        self.checker.solution()
                    {
                        // The next line may take long to arrive, and cannot add anything to this answer.
                        self.print(&solution)?;
                    }
                }
                Line::AssignmentHeading => {}
                Line::Assignment => {
                    self.add_atoms(&text, lines).and_then(|()| self.close_answer())?
                }
                Line::Other => self.close_answer()?,
            }
        }
        match self.transcript.finding() {
            None if lines.is_at_start() => Err(lines.refuse(
                DiagnosticKind::CutOff,
                "the solver has printed nothing",
                "look for its message on standard error",
            )),
            None => Err(lines.refuse(
                DiagnosticKind::CutOff,
                "the solver's output ends before its summary",
                RUN_AGAIN,
            )),
            Some(_) if self.transcript.has_failed() => {
                let message = "the solver has stopped with an error, before it began to solve";
                Err(lines.refuse(
                    DiagnosticKind::Unsupported,
                    message,
                    "look for its message on standard error",
                ))
            }
            Some(_) => Ok(()),
        }
    }

    fn add_atoms(&mut self, text: &str, lines: &Lines<'_>) -> Result<(), Error> {
        for atom in atoms::split(text) {
            let message = "this answer has an unbalanced parenthesis or quote";
            self.checker.add_atom(
                atom.map_err(|_| lines.refuse(DiagnosticKind::Syntax, message, RUN_AGAIN))?,
            )?;
        }
        Ok(())
    }

    fn close_answer(&mut self) -> Result<(), Error> {
        if self.progress == Progress::Open {
            self.checker.solution().and_then(|solution| self.print(&solution))
        } else {
            Ok(())
        }
    }

    fn print(&mut self, solution: &Solution) -> Result<(), Error> {
        (self.progress, self.printed) = (Progress::Printed, self.printed + 1);
        let is_maximizing = matches!(self.model.goal(), Goal::Maximize(_));
        match solution
            .objective
            .map(|value| if is_maximizing { value.saturating_neg() } else { value })
        {
            Some(cost) => {
                self.costs = Some((self.costs.map_or(cost, |(best, _)| best.min(cost)), cost))
            }
            None => self.has_unknown_cost = true,
        }
        self.write(&[&solution.text, SOLUTION_END].concat())
    }

    pub fn write(&mut self, text: &str) -> Result<(), Error> {
        self.output
            .write_all(text.as_bytes())
            .and_then(|()| self.output.flush())
            .map_err(Error::Write)
    }

    fn is_last_worse_than_best(&self) -> bool {
        self.costs.is_some_and(|(best, last)| last > best)
    }

    /// The solver's claim, if it is one about the model's goal.
    pub fn verdict(&self) -> Option<Verdict> {
        let optimizes = !matches!(self.model.goal(), Goal::Satisfy);
        match (self.transcript.finding()?, optimizes) {
            (Finding::Unsatisfiable, _) => Some(Verdict::Unsatisfiable),
            _ if self.printed == 0 => Some(Verdict::Unknown),
            _ if self.is_last_worse_than_best() => None,
            (Finding::Exhausted, false) | (Finding::Optimal, true) => Some(Verdict::Complete),
            // This is how clingcon reports an optimum.
            (Finding::Exhausted, true) if !self.has_unknown_cost => Some(Verdict::Complete),
            _ => None,
        }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.checker.warnings();
        if self.is_last_worse_than_best() {
            let fault = Fault::new(
                DiagnosticKind::WrongAnswer,
                0,
                "the last answer is not the best for this objective",
            )
            .help(
                "give the encoding a `#minimize` for it, with the weights negated for `maximize`",
            );
            warnings.push(fault.placed(self.model.goal_location(), None, Severity::Warning));
        }
        warnings
    }
}
