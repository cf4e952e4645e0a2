//! Finds what is wrong with a model, without converting it.

mod dry_run;

use std::io::{self, Read};

use crate::base::bookmark::Bookmarks;
use crate::base::fault::{Step, Stop};
use crate::event::Sink;
use crate::input;
use crate::parse::{AnyFrontEnd, FrontEnd};
use crate::{DiagnosticKind, Error, Options, Report};
use dry_run::DryRun;

/// Checks a model's syntax, names, types and calls. It continues after an error, and keeps only a table
/// of names in memory.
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
    let mut dry_run = DryRun::new(options, &bookmarks, &mut nowhere);
    let source = input::open(input, options.stall_limit, &bookmarks);
    let front_end: &mut AnyFrontEnd<'_> = &mut FrontEnd::new(source, dry_run.wants());
    let stopped_at =
        read_all(front_end, &mut dry_run).map_err(|stop| stop.into_error(&mut front_end.source))?;
    let (mut checker, source) = (dry_run.checker, &mut front_end.source);
    checker.finish(stopped_at.is_none());
    checker.counts.bytes_in = stopped_at.unwrap_or(source.offset());
    Ok(checker.into_report(&mut |fault, severity| fault.locate(source, severity)))
}

/// The offset of the fault that left the rest of the input unread, if one did. How far the front end
/// had got by then depends on the sizes of the reads.
fn read_all(front_end: &mut AnyFrontEnd<'_>, dry_run: &mut DryRun<'_>) -> Step<Option<u64>> {
    let mut is_lost = false;
    let stopped_at = loop {
        let step = if is_lost {
            front_end.recover(dry_run).map(|()| true)
        } else {
            front_end.next_items(dry_run, u64::MAX)
        };
        is_lost = step.is_err();
        let fault = match step.map_err(|stop| *stop) {
            Ok(true) => continue,
            Ok(false) => return Ok(None),
            Err(Stop::Fault(fault)) => fault,
            Err(stop) => return Err(Box::new(stop)),
        };
        let (kind, at) = (fault.kind, fault.at);
        dry_run.checker.abandon_item_for(fault);
        match kind {
            _ if front_end.is_json() => break at,
            DiagnosticKind::SolveCount if !front_end.has_solve() => return Ok(None),
            DiagnosticKind::NotFlatZinc if !front_end.has_item() => break at,
            DiagnosticKind::CutOff | DiagnosticKind::Limit => break at,
            _ => {}
        }
    };
    // Earlier faults may be on a line that has not been read completely yet.
    front_end.source.finish_line(front_end.source.offset());
    Ok(Some(stopped_at))
}
