//! The `resolved` format: the atoms of the prelude, worked out here so that the grounder need not.
//!
//! It reads the `quoted` facts, as the prelude does. So the two cannot spell a term differently.

mod derive;
mod facts;

use std::io::{Read, Write};

pub(crate) use self::facts::Extras;
use self::facts::Facts;
use crate::convert::OUTPUT_BLOCK;
use crate::event::wide_integer_fault;
use crate::facts::{Out, aspif};
use crate::input::text::abridged;
use crate::resolved::Model;
use crate::{ERROR_LINE, Error, Format, Location, Options, Summary, input};

type FindExtras<'a> = Box<dyn FnOnce(&Model) -> Result<Extras, Error> + 'a>;

/// Converts FlatZinc to the `resolved` format. Unlike [`convert`](crate::convert), it holds the whole
/// model. The options' `format` and `rules` must be the defaults.
///
/// ```
/// let model = "var 1..3: x; var int: y = x; constraint int_ne(y, 2); solve satisfy;";
/// let mut facts = Vec::new();
/// fzn2lp::convert_resolved(model.as_bytes(), &mut facts, &fzn2lp::Options::default())?;
/// assert!(String::from_utf8_lossy(&facts).contains("argument(c1,0,\"x\").\n"));
/// # Ok::<(), fzn2lp::Error>(())
/// ```
///
/// # Errors
///
/// On failed I/O, and at the first error that [`check`](crate::check) would report. The output then ends
/// with [`ERROR_LINE`].
pub fn convert_resolved(
    mut input: impl Read,
    mut output: impl Write,
    options: &Options,
) -> Result<Summary, Error> {
    write(&mut input, &mut output, options, Box::new(|_| Ok(Extras::default())))
}

pub(crate) fn write(
    input: &mut dyn Read,
    output: &mut dyn Write,
    options: &Options,
    extras: FindExtras<'_>,
) -> Result<Summary, Error> {
    if options.format != Format::Quoted || options.rules.is_some() {
        return Err(Error::Options(
            "the resolved format has no other spelling, and no built-in rules",
        ));
    }
    let first_line = if options.aspif { aspif::FIRST_LINE } else { b"" };
    let result =
        output.write_all(first_line).and_then(|()| output.flush()).map_err(Error::Write).and_then(
            |()| {
                let text = input::read_all(input, options.stall_limit).map_err(Error::Read)?;
                let extras = extras(&Model::read(&text[..])?)?;
                write_checked(&text, output, options, &extras)
            },
        );
    if result.is_err() && options.error_line {
        let _ = writeln!(output, "{ERROR_LINE}").and_then(|()| output.flush());
    }
    result
}

/// For a `flatzinc` that has been read as a [`Model`]. With `--aspif`, the first line is out already.
pub(crate) fn write_checked(
    flatzinc: &[u8],
    output: &mut dyn Write,
    options: &Options,
    extras: &Extras,
) -> Result<Summary, Error> {
    let mut quoted = Vec::new();
    let mut summary =
        crate::convert(flatzinc, &mut quoted, &Options { aspif: false, ..options.clone() })?;
    if let Some(atom) = extras.first_with_wide_integer().filter(|_| !options.wide_integers) {
        let subject = format!("an integer in `{}`", abridged(atom.as_bytes()));
        // The atom comes from no line of the FlatZinc, so none must be blamed.
        let nowhere = Location { line: 0, ..Location::default() };
        return Err(wide_integer_fault(subject, 0).at_item(nowhere));
    }
    let quoted = String::from_utf8(quoted).expect("the facts are UTF-8");
    let mut out = Out::new(output, vec![0; OUTPUT_BLOCK], options.aspif);
    derive::write(&Facts::read(&quoted, extras), &mut out);
    out.write_through(if options.aspif { aspif::LAST_LINE } else { b"" });
    out.finish().map_err(Error::Write)?;
    (summary.counts.facts, summary.counts.bytes_out) = (out.facts, out.written);
    Ok(summary)
}
