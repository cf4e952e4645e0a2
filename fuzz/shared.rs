//! What the fuzz targets share.

#[path = "../tests/suite/support/asp.rs"]
pub mod asp;
#[path = "../tests/suite/support/split.rs"]
pub mod split;

use std::io::Read;

use fzn2lp::{Error, Format, Options, Summary, convert, convert_resolved};

pub const FORMATS: [Format; 3] = [Format::Quoted, Format::Prefixed, Format::Potassco];

/// The output and the result of a conversion.
pub type Outcome = (Vec<u8>, Result<Summary, Error>);

/// A number that any change to the input changes. Options come from it, so that every input is
/// plain FlatZinc and the seeds need no header.
pub fn dice(input: &[u8]) -> usize {
    input.iter().fold(0_usize, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
}

pub fn options(format: Format, dice: usize) -> Options {
    let mut options = Options::default();
    options.format = format;
    options.annotations = dice & 1 != 0;
    options.comments = dice & 2 != 0;
    options.domains_as_constraints = dice & 4 != 0;
    options.wide_integers = !dice.is_multiple_of(7);
    options
}

/// The output and the result, or `None` if there is more output than a fuzzer should wait for:
/// a short declaration can ask for a constraint on each of a billion elements.
pub fn run(input: impl Read, options: &Options) -> Option<Outcome> {
    limited(|room| convert(input, room, options))
}

/// The same for the `resolved` format.
pub fn run_resolved(input: impl Read, options: &Options) -> Option<Outcome> {
    limited(|room| convert_resolved(input, room, options))
}

fn limited(write: impl FnOnce(&mut &mut [u8]) -> Result<Summary, Error>) -> Option<Outcome> {
    let mut output = vec![0; 1 << 20];
    let mut room = output.as_mut_slice();
    let result = write(&mut room);
    let unused = room.len();
    output.truncate(output.len() - unused);
    (unused > 0).then_some((output, result))
}
