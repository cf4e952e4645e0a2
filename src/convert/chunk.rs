//! A stretch of input that is converted on a guess: that it holds whole items and nothing else,
//! and that a certain number of constraints precede it.

use std::io;
use std::mem;

use memchr::{memchr_iter, memmem, memrchr};

use super::{Extent, Options, converter};
use crate::Counts;
use crate::event::is_word_byte;
use crate::facts::{Converter, Out, Production};
use crate::input::{Bookmarks, Position, Source};
use crate::parse::{AnyFrontEnd, FrontEnd};
use crate::warnings::Warnings;

/// The most output that a chunk may give.
pub(super) const OUTPUT_LIMIT: usize = 2 << 20;

/// Its buffers are used again for later chunks.
#[derive(Default)]
pub(super) struct Chunk {
    /// The chunk is `input[..len]`.
    pub input: Vec<u8>,
    pub len: usize,
    pub constraints_before: u64,
    pub output: Vec<u8>,
    /// `None` if the chunk has anything that only the sequential parser can judge: an error, a
    /// solve or output item, an end that is no item's, or too much output.
    pub converted: Option<Converted>,
}

pub(super) struct Converted {
    pub output_len: usize,
    /// The constraints include those before the chunk.
    pub counts: Counts,
    pub warnings: Warnings,
    pub stretch: Position,
}

impl Chunk {
    pub fn text(&self) -> &[u8] {
        &self.input[..self.len]
    }

    pub fn convert(&mut self, options: &Options) {
        if self.output.is_empty() {
            self.output = vec![0; OUTPUT_LIMIT];
        }
        // Output that spills from the buffer meets a writer with no room.
        let mut no_room: &mut [u8] = &mut [];
        let (bookmarks, out) =
            (Bookmarks::default(), Out::new(&mut no_room, mem::take(&mut self.output)));
        let production = Production::new(out, self.constraints_before, &bookmarks);
        let converter = &mut *converter(options, production, Extent::Items);
        let source =
            Source::new(io::empty(), &bookmarks).preloaded(mem::take(&mut self.input), self.len);
        let mut front_end = FrontEnd::for_text(source, converter.wants());
        let is_whole = convert_whole_items(&mut front_end, converter, self.len as u64);
        let production = converter.production();
        let (output, filled) = production.out.take_buffer();
        (self.input, self.output) = (front_end.source.into_buffer(), output);
        let mut stretch = Position::default();
        stretch.advance(self.text());
        self.converted = filled.filter(|_| is_whole).map(|output_len| Converted {
            output_len,
            counts: production.counts(),
            warnings: mem::replace(&mut production.warnings, Warnings::new(&bookmarks)),
            stretch,
        });
    }
}

/// True means that the input up to `end` has held whole items that any thread may convert.
fn convert_whole_items(
    front_end: &mut AnyFrontEnd<'_>,
    converter: &mut dyn Converter<'_>,
    end: u64,
) -> bool {
    while front_end.source.offset() < end {
        if !matches!(converter.convert_items(front_end, end), Ok(true)) {
            return false;
        }
    }
    front_end.has_plain_items_only()
}

/// Just after the last `;` that seems to end an item. One that ends its line is the better bet.
pub(super) fn last_item_end(text: &[u8]) -> Option<usize> {
    const CANDIDATES: usize = 16;
    let ends_line = |&at: &usize| matches!(text.get(at + 1), Some(b'\n' | b'\r'));
    let at = memchr_iter(b';', text)
        .rev()
        .take(CANDIDATES)
        .find(ends_line)
        .or_else(|| memrchr(b';', text))?;
    Some(at + 1)
}

/// How to guess the number of constraints in a chunk without parsing it.
#[derive(Clone, Copy)]
pub(super) enum Guess {
    /// The lines that start with `c`: right for all that MiniZinc writes, and the fastest.
    LineStarts,
    /// The keyword after a line start or a `;`, with any indentation.
    Keywords,
}

impl Guess {
    pub fn other(self) -> Self {
        match self {
            Self::LineStarts => Self::Keywords,
            Self::Keywords => Self::LineStarts,
        }
    }

    pub fn constraints(self, text: &[u8]) -> u64 {
        match self {
            Self::LineStarts => lines_starting_with_c(text),
            Self::Keywords => {
                const KEYWORD: &[u8] = b"constraint";
                let starts_item = |&at: &usize| {
                    let before = text[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
                    matches!(before, None | Some(b';' | b'\n' | b'\r'))
                        && !text.get(at + KEYWORD.len()).copied().is_some_and(is_word_byte)
                };
                memmem::find_iter(text, KEYWORD).filter(starts_item).count() as u64
            }
        }
    }
}

/// Sums into a byte, block by block, which the compiler turns into vector instructions.
fn lines_starting_with_c(text: &[u8]) -> u64 {
    const BLOCK: usize = 256;
    let pairs = text.chunks(BLOCK).zip(text.get(1..).unwrap_or_default().chunks(BLOCK));
    let count = |(first, second): (&[u8], &[u8])| {
        first
            .iter()
            .zip(second)
            .map(|(&first, &second)| u8::from((first == b'\n') & (second == b'c')))
            .sum::<u8>()
    };
    pairs.map(count).map(u64::from).sum()
}
