//! Finds what is wrong with a model, without converting it.

mod checker;
mod declaration;
mod draft;
mod findings;
mod length;
mod membership;
mod rehearsal;
mod scope;
mod search;
mod signature;

use std::io::{self, Read};

pub(crate) use checker::Checker;
pub(crate) use length::ArrayLength;
pub(crate) use membership::{Membership, Verdict};
pub(crate) use scope::Entry as NameEntry;

use crate::event::Sink;
use crate::fault::{Step, Stop};
use crate::input::{self, Bookmarks};
use crate::parse::{AnyFrontEnd, FrontEnd};
use crate::{Counts, Diagnostic, DiagnosticKind, Error, Options};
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
    check_dyn(&mut input, options)
}

fn check_dyn(input: &mut dyn Read, options: &Options) -> Result<Report, Error> {
    options.validate()?;
    let (bookmarks, mut nowhere) = (Bookmarks::default(), io::sink());
    let mut rehearsal = Rehearsal::new(options, &bookmarks, &mut nowhere);
    let source = input::open(input, options.stall_limit, &bookmarks);
    let front_end: &mut AnyFrontEnd<'_> = &mut FrontEnd::new(source, rehearsal.wants());
    let was_read_whole = read_all(front_end, &mut rehearsal)
        .map_err(|stop| stop.into_error(&mut front_end.source))?;
    let (mut checker, source) = (rehearsal.checker, &mut front_end.source);
    checker.finish(was_read_whole);
    checker.counts.bytes_in = source.offset();
    Ok(checker.into_report(&mut |fault, severity| fault.locate(source, severity)))
}

/// False means that a fault left the rest of the input unread.
fn read_all(front_end: &mut AnyFrontEnd<'_>, rehearsal: &mut Rehearsal<'_>) -> Step<bool> {
    let mut is_lost = false;
    loop {
        let step = if is_lost {
            front_end.recover(rehearsal).map(|()| true)
        } else {
            front_end.next_items(rehearsal, u64::MAX)
        };
        is_lost = step.is_err();
        let fault = match step.map_err(|stop| *stop) {
            Ok(true) => continue,
            Ok(false) => return Ok(true),
            Err(Stop::Fault(fault)) => fault,
            Err(stop) => return Err(Box::new(stop)),
        };
        let kind = fault.kind;
        rehearsal.checker.abandon_item_for(fault);
        match kind {
            _ if front_end.is_json() => break,
            DiagnosticKind::SolveCount if !front_end.has_solve() => return Ok(true),
            DiagnosticKind::NotFlatZinc if !front_end.has_item() => break,
            DiagnosticKind::CutOff | DiagnosticKind::Limit => break,
            _ => {}
        }
    }
    // Earlier faults may stand on a line that is not all read yet.
    front_end.source.finish_line(front_end.source.offset());
    Ok(false)
}
