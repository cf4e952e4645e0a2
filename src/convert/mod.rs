//! Joins input, parser and fact writer into one conversion.

mod chunk;
mod domains;
mod options;
mod parallel;

use std::io::{Read, Write};

pub use options::{Format, Options};

use crate::event::{Sink, Wants};
use crate::facts::{Converter, Facts, Out, Potassco, Prefixed, Production, Quoted, Writer};
use crate::fault::Step;
use crate::input::{self, Decoded};
use crate::parse::Parser;
use crate::rules::ClingoGuard;
use crate::{Counts, Diagnostic, Error, Rules, Severity};
use domains::DomainsAsConstraints;

/// The last line of a failed conversion's output.
///
/// No ASP system accepts it, so none can solve the half model before it.
pub const ERROR_LINE: &str = "#error fzn2lp failed, so the facts above are incomplete";

/// Large enough to make system calls rare, and small enough to stay in a core's own cache.
const OUTPUT_BLOCK: usize = 256 << 10;

/// What a successful [`convert`] has done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The items read, and the facts and bytes written.
    pub counts: Counts,
    /// One warning for each kind, in input order.
    pub warnings: Vec<Diagnostic>,
}

/// Converts FlatZinc to facts, item by item and in constant memory.
///
/// Neither side needs a buffer. Compressed and UTF-16 input is recognised by its content. A read
/// that fails with `WouldBlock` is tried again, after the finished facts have been flushed, until
/// [`Options::stall_limit`]. A write that fails with it is an error.
///
/// ```
/// let model = "var 1..3: x; constraint int_ne(x, 2); solve satisfy;";
/// let mut facts = Vec::new();
/// let summary = fzn2lp::convert(model.as_bytes(), &mut facts, &fzn2lp::Options::default())?;
///
/// assert!(facts.starts_with(b"variable(\"x\", int_in_range(1,3)).\n"));
/// assert_eq!((summary.counts.constraints, summary.counts.facts), (1, 5));
/// # Ok::<(), fzn2lp::Error>(())
/// ```
///
/// # Errors
///
/// On bad input or failed I/O. What has been written by then is not a whole model, and ends with
/// [`ERROR_LINE`].
pub fn convert(
    mut input: impl Read,
    mut output: impl Write,
    options: &Options,
) -> Result<Summary, Error> {
    convert_dyn(&mut input, &mut output, options)
}

type Input<'r> = Decoded<&'r mut dyn Read>;

/// Not generic, so that it is compiled once, here.
fn convert_dyn(
    input: &mut dyn Read,
    output: &mut dyn Write,
    options: &Options,
) -> Result<Summary, Error> {
    options.validate()?;
    let mut out = Out::new(output, vec![0; OUTPUT_BLOCK]);
    if let Some(rules) = options.rules {
        out.write_through(rules.first_line().as_bytes());
        out.write_through(rules.program().as_bytes());
    }
    with_converter(options, Production::new(out, 0), Conversion { input, options })
}

/// Gives `work` a conversion that writes nowhere, if the options can make one refuse a sound model.
pub(crate) fn dry_run<T>(
    options: &Options,
    work: &mut dyn FnMut(Option<&mut dyn Sink>) -> T,
) -> Result<T, Error> {
    struct DryRun<'a, T>(&'a mut dyn FnMut(Option<&mut dyn Sink>) -> T);
    impl<T> Task for DryRun<'_, T> {
        type Outcome = T;

        fn run<'w, C: Converter<'w> + ?Sized>(self, converter: &mut C) -> T {
            (self.0)(Some(converter.as_sink()))
        }
    }
    options.validate()?;
    if options.format != Format::Potassco
        && options.rules != Some(Rules::Clingo)
        && !options.domains_as_constraints
    {
        return Ok(work(None));
    }
    let mut nowhere = std::io::sink();
    let production = Production::new(Out::new(&mut nowhere, vec![0; OUTPUT_BLOCK]), 0);
    Ok(with_converter(options, production, DryRun(work)))
}

/// Work that is compiled once for each converter.
trait Task {
    type Outcome;
    /// Whether the converter gets the model from its first item on.
    const STARTS_MODEL: bool = false;

    fn run<'w, C: Converter<'w> + ?Sized>(self, converter: &mut C) -> Self::Outcome;
}

/// Runs `task` on the converter that the options ask for.
fn with_converter<T: Task>(options: &Options, production: Production<'_>, task: T) -> T::Outcome {
    match options.format {
        Format::Quoted => with_writer::<Quoted, T>(options, production, task),
        Format::Prefixed => with_writer::<Prefixed, T>(options, production, task),
        Format::Potassco => with_writer::<Potassco, T>(options, production, task),
    }
}

fn with_writer<'w, W: Writer, T: Task>(
    options: &Options,
    production: Production<'w>,
    task: T,
) -> T::Outcome {
    let annotations = options.writes_annotations();
    let mut facts = Facts::<W>::new(
        production,
        Wants { annotations, comments: options.comments, ..Wants::default() },
    );
    let guarded = options.rules == Some(Rules::Clingo);
    if !guarded && !options.domains_as_constraints {
        return task.run(&mut facts);
    }
    let (mut domains, mut guard);
    let mut converter: &mut dyn Converter<'w> = &mut facts;
    if options.domains_as_constraints {
        domains = DomainsAsConstraints::new(converter);
        converter = &mut domains;
    }
    if guarded {
        guard = ClingoGuard::new(converter, T::STARTS_MODEL);
        converter = &mut guard;
    }
    task.run(converter)
}

struct Conversion<'a> {
    input: &'a mut dyn Read,
    options: &'a Options,
}

impl Task for Conversion<'_> {
    type Outcome = Result<Summary, Error>;
    const STARTS_MODEL: bool = true;

    fn run<'w, C: Converter<'w> + ?Sized>(self, converter: &mut C) -> Self::Outcome {
        let mut parser =
            Parser::new(input::open(self.input, self.options.stall_limit), converter.wants());
        let outcome = parallel::convert_all(&mut parser, converter, self.options)
            .and_then(|()| converter.end_of_model())
            .and_then(|()| converter.pause());
        let result = summarise(outcome, &mut parser, converter.production(), self.options);
        let out = &mut converter.production().out;
        // The first error is the one to report, so a failure to write the end is dropped.
        match result {
            Err(_) if self.options.error_line => drop(out.write_last_line(ERROR_LINE)),
            Err(_) => drop(out.flush()),
            Ok(_) => {}
        }
        result
    }
}

fn summarise(
    outcome: Step,
    parser: &mut Parser<Input<'_>>,
    production: &mut Production<'_>,
    options: &Options,
) -> Result<Summary, Error> {
    let source = &mut parser.source;
    outcome.map_err(|stop| stop.into_error(source))?;
    let severity = if options.deny_warnings { Severity::Error } else { Severity::Warning };
    let mut warnings: Vec<_> =
        production.warnings.faults().map(|fault| fault.clone().locate(source, severity)).collect();
    warnings.sort_by_key(|warning| warning.location.offset);
    if options.deny_warnings && !warnings.is_empty() {
        return Err(Error::DeniedWarnings(warnings));
    }
    if let Some(rules) = options.rules {
        production.out.write_through(rules.last_line().as_bytes());
        production.out.flush().map_err(|stop| stop.into_error(source))?;
    }
    Ok(Summary { counts: Counts { bytes_in: source.offset(), ..production.counts() }, warnings })
}
