//! Finds what is wrong with a model, without converting it.

mod builtins;
mod checker;
mod declaration;
mod findings;
mod length;
mod membership;
mod names;
mod rehearsal;
mod scope;
mod search;
mod signature;
mod sort;

use std::io::Read;

pub(crate) use builtins::builtin;
pub(crate) use checker::Checker;
pub(crate) use length::ArrayLength;
pub(crate) use membership::{Membership, Verdict};

use crate::convert::dry_run;
use crate::event::Sink;
use crate::fault::{Step, Stop};
use crate::parse::Parser;
use crate::{Counts, Diagnostic, DiagnosticKind, Error, Options, Severity, input};
use rehearsal::Rehearsal;

/// What [`check`] has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Up to 20 diagnostics, in input order. Warnings get the room that errors leave.
    pub diagnostics: Vec<Diagnostic>,
    /// All errors, listed or not.
    pub errors: u64,
    /// All warnings, listed or not.
    pub warnings: u64,
    /// The items and bytes read.
    pub counts: Counts,
}

impl Report {
    /// Whether the model has no errors. It may have warnings.
    pub fn is_sound(&self) -> bool {
        self.errors == 0
    }
}

/// Checks a model's syntax, names, types and calls. It carries on after a fault, and keeps only
/// a table of names.
///
/// ```
/// let report = fzn2lp::check("var bool: b; constraint int_le(b, 3); solve satisfy;".as_bytes())?;
///
/// assert!(!report.is_sound());
/// assert_eq!(report.diagnostics[0].kind, fzn2lp::DiagnosticKind::Signature);
/// # Ok::<(), fzn2lp::Error>(())
/// ```
///
/// # Errors
///
/// Only if the input cannot be read. The model's faults are in the report.
pub fn check(input: impl Read) -> Result<Report, Error> {
    check_with(input, &Options::default())
}

/// Like [`check`], and also reports what a conversion with these options would refuse or warn of.
///
/// ```
/// let model = "array [1..1] of var bool: a; constraint bool_not(a[1], true); solve satisfy;";
/// let mut options = fzn2lp::Options::default();
/// assert!(fzn2lp::check_with(model.as_bytes(), &options)?.is_sound());
///
/// options.format = fzn2lp::Format::Potassco;
/// assert!(!fzn2lp::check_with(model.as_bytes(), &options)?.is_sound());
/// # Ok::<(), fzn2lp::Error>(())
/// ```
///
/// # Errors
///
/// If the input cannot be read, or the options contradict each other.
pub fn check_with(mut input: impl Read, options: &Options) -> Result<Report, Error> {
    dry_run(options, &mut |conversion| check_dyn(&mut input, options, conversion))?
}

fn check_dyn(
    input: &mut dyn Read,
    options: &Options,
    conversion: Option<&mut dyn Sink>,
) -> Result<Report, Error> {
    let mut checker = Checker::with_names();
    checker.annotations_give_facts = options.writes_annotations();
    let mut rehearsal = Rehearsal::new(checker, conversion);
    let mut parser = Parser::new(input::open(input, options.stall_limit), rehearsal.wants());
    let was_read_whole = read_all(&mut parser, &mut rehearsal)
        .map_err(|stop| stop.into_error(&mut parser.source))?;
    let mut checker = rehearsal.checker;
    checker.finish(was_read_whole);
    let counts = Counts { bytes_in: parser.source.offset(), ..checker.counts };
    let (errors, warnings) = (checker.errors.count, checker.warnings.count);
    let mut diagnostics = checker.errors.locate(&mut parser.source, Severity::Error);
    diagnostics.extend(checker.warnings.locate(&mut parser.source, Severity::Warning));
    diagnostics.truncate(findings::REPORTED);
    diagnostics.sort_by_key(|diagnostic| diagnostic.location.offset);
    Ok(Report { diagnostics, errors, warnings, counts })
}

/// False means that a fault left the rest of the input unread.
fn read_all(parser: &mut Parser<impl Read>, rehearsal: &mut Rehearsal<'_>) -> Step<bool> {
    let mut is_lost = false;
    loop {
        let sink: &mut dyn Sink = rehearsal;
        let step =
            if is_lost { parser.recover(sink).map(|()| true) } else { parser.next_item(sink) };
        is_lost = step.is_err();
        let fault = match step.map_err(|stop| *stop) {
            Ok(true) => continue,
            Ok(false) => return Ok(true),
            Err(Stop::Fault(fault)) => fault,
            Err(stop) => return Err(Box::new(stop)),
        };
        let kind = fault.kind;
        rehearsal.checker.errors.add(fault);
        rehearsal.checker.abandon_item();
        match kind {
            DiagnosticKind::SolveCount if !parser.seen.solve => return Ok(true),
            DiagnosticKind::NotFlatZinc if !parser.seen.any_item => break,
            DiagnosticKind::CutOff | DiagnosticKind::Limit => break,
            _ => {}
        }
    }
    // Earlier faults may stand on a line that is not all read yet.
    parser.source.finish_line(parser.source.offset());
    Ok(false)
}
