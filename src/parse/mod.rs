//! The one FlatZinc grammar. It pulls bytes from a [`Source`] and pushes [`Event`]s to a [`Sink`].
//!
//! It refills between any two tokens and holds at most a few of them, so no item has to fit in
//! memory. It never looks past the `;` of an item.

mod annotation;
mod explain;
mod expr;
mod fast;
mod filler;
mod integers;
mod item;
mod recover;
mod scan;
mod token;
mod types;

use std::io::Read;
use std::ops::Range;

pub(crate) use integers::Integers;

use crate::event::*;
use crate::fault::{Step, Stop};
use crate::input::Source;

/// What the items so far tell about the next.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seen {
    pub any_item: bool,
    pub solve: bool,
    pub output: bool,
}

pub(crate) struct Parser<R> {
    pub source: Source<R>,
    pub seen: Seen,
    wants: Wants,
    /// Set while reading what the sink has not asked for.
    muted: bool,
    /// The atom read last.
    token: AtomBuf,
    /// The lower bound of a range whose upper bound is `token`.
    low: AtomBuf,
    /// The name being declared.
    name: AtomBuf,
    /// The domain being declared, and after that the index sets of an `output_array`.
    held: MemberList,
    /// How many calls are open.
    depth: usize,
    marks: Marks,
}

/// Offsets that a message may point at after the buffer has moved on.
#[derive(Default)]
struct Marks {
    item: u64,
    annotation: u64,
    array_length: u64,
    comment: u64,
    /// The last run of space and comments.
    gap: Range<u64>,
}

impl<R: Read> Parser<R> {
    pub fn new(source: Source<R>, wants: Wants) -> Self {
        Self {
            source,
            seen: Seen::default(),
            wants,
            muted: false,
            token: AtomBuf::default(),
            low: AtomBuf::default(),
            name: AtomBuf::default(),
            held: MemberList::default(),
            depth: 0,
            marks: Marks::default(),
        }
    }

    /// Reads the next item. False means that the input has ended and was a whole model.
    #[inline]
    pub fn next_item<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<bool> {
        match self.item(sink) {
            Ok(true) => Ok(true),
            Ok(false) if self.seen.solve => Ok(false),
            Ok(false) => Err(self.finish_line(sink, self.no_solve_item().into())),
            Err(stop) => Err(self.finish_line(sink, stop)),
        }
    }

    #[cold]
    fn finish_line<S: Sink + ?Sized>(&mut self, sink: &mut S, stop: Box<Stop>) -> Box<Stop> {
        if let Stop::Fault(fault) = &*stop {
            // A failed write is met again by whoever ends the output.
            let _ = sink.pause();
            self.source.finish_line(fault.at);
        }
        stop
    }

    /// Every offset behind the cursor that must stay placeable.
    pub fn remembered_offsets<S: Sink + ?Sized>(&self, sink: &S) -> Vec<u64> {
        let Marks { item, annotation, array_length, comment, ref gap } = self.marks;
        let mut offsets = vec![item, annotation, array_length, comment, gap.start];
        offsets.extend([self.token.at, self.low.at, self.name.at]);
        offsets.extend(self.held.offsets());
        sink.remembered_offsets(&mut offsets);
        offsets
    }

    #[inline(always)]
    fn emit<S: Sink + ?Sized>(&self, sink: &mut S, event: Event<'_>) -> Step {
        if self.muted { Ok(()) } else { sink.event(event) }
    }

    /// Runs `read`, and lets the sink hear it only if it is `wanted`.
    fn heard_if<T>(&mut self, wanted: bool, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        let was_muted = self.muted;
        self.muted |= !wanted;
        let result = read(self);
        self.muted = was_muted;
        result
    }
}
