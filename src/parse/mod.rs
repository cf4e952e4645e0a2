//! The front ends. Each pulls bytes from a [`Source`] and pushes events through the
//! [`Normalizer`] to a [`Sink`].
//!
//! They refill between any two tokens and hold at most a few of them, so no item has to fit in
//! memory. They are not generic over the reader or the sink, so they are compiled once.

mod cursor;
mod number;
mod shortcut;
mod text;

use std::io::Read;

use crate::event::{Sink, Wants};
use crate::fault::{Step, Stop};
use crate::input::Source;
use crate::normalize::Normalizer;
use cursor::{Parser, Scratch};

/// Reads a model item by item.
pub(crate) struct FrontEnd<R: ?Sized> {
    normalizer: Normalizer,
    scratch: Scratch,
    text: text::State,
    pub source: Source<R>,
}

/// A front end, whatever it reads from.
pub(crate) type AnyFrontEnd<'r> = FrontEnd<dyn Read + 'r>;

impl<R> FrontEnd<R> {
    pub fn new(source: Source<R>, wants: Wants) -> Self {
        let (scratch, text) = Default::default();
        Self { normalizer: Normalizer::new(wants), scratch, text, source }
    }
}

impl AnyFrontEnd<'_> {
    fn text_parser<'a>(&'a mut self, sink: &'a mut dyn Sink) -> Parser<'a, text::State> {
        let out = self.normalizer.feeding(sink);
        Parser { source: &mut self.source, out, scratch: &mut self.scratch, state: &mut self.text }
    }

    /// Reads the next item. False means that the input has ended and was a whole model.
    #[inline]
    pub fn next_item(&mut self, sink: &mut dyn Sink) -> Step<bool> {
        let result = self.text_parser(sink).item();
        if let Err(stop) = &result
            && let Stop::Fault(fault) = &**stop
        {
            // A failed write is met again by whoever ends the output.
            let _ = sink.pause();
            self.source.finish_line(fault.at);
        }
        result
    }

    /// Reads a stretch of text that ends at `end`. True means that it held whole items, of the
    /// kinds that mean the same wherever they stand.
    pub fn read_stretch(&mut self, sink: &mut dyn Sink, end: u64) -> bool {
        let mut parser = self.text_parser(sink);
        while parser.source.offset() < end {
            if !matches!(parser.item(), Ok(true)) {
                return false;
            }
        }
        !self.normalizer.has_solve() && !self.text.has_output_item
    }

    /// Gives up the unread input, for other threads to convert.
    pub fn lend(&mut self) {
        self.source.lend(self.scratch.marks().chain(self.normalizer.marks()).collect());
    }

    /// Finds the next item after a fault.
    pub fn recover(&mut self, sink: &mut dyn Sink) -> Step {
        self.text_parser(sink).recover()
    }

    pub fn has_solve(&self) -> bool {
        self.normalizer.has_solve()
    }

    pub fn has_item(&self) -> bool {
        self.normalizer.has_item()
    }
}
