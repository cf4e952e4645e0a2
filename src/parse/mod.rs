//! The front ends. Each pulls bytes from a [`Source`] and pushes events through the
//! [`Normalizer`] to a [`Sink`].
//!
//! They refill between any two tokens and hold at most a few of them, so no item has to fit in
//! memory. The grammars are not generic over the reader or the sink, so they are compiled once.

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
use shortcut::Taken;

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
    pub fn next_item(&mut self, sink: &mut impl Sink) -> Step<bool> {
        self.next_items(sink, 0)
    }

    /// Like `next_item`, but it may read on for as long as items end before the offset `until`.
    ///
    /// Only the shortcut is compiled for each sink.
    pub fn next_items(&mut self, sink: &mut impl Sink, until: u64) -> Step<bool> {
        let start = self.source.offset();
        let wants = self.normalizer.wants();
        let result = self.scratch.shortcuts.text_items(&mut self.source, sink, wants, until);
        if self.source.offset() > start {
            self.normalizer.note_item();
        }
        match result {
            Ok(Taken::Items) => Ok(true),
            Ok(Taken::Events(heard)) => self.item_by_grammar(sink, heard),
            Err(stop) => Err(self.finish_line(sink, stop)),
        }
    }

    fn item_by_grammar(&mut self, sink: &mut dyn Sink, heard: usize) -> Step<bool> {
        let mut parser = self.text_parser(sink);
        parser.out.resume_after(heard);
        parser.item().map_err(|stop| self.finish_line(sink, stop))
    }

    /// Reads as far as the excerpt of a fault needs.
    #[cold]
    fn finish_line(&mut self, sink: &mut dyn Sink, stop: Box<Stop>) -> Box<Stop> {
        if let Stop::Fault(fault) = &*stop {
            // A failed write is met again by whoever ends the output.
            let _ = sink.pause();
            self.source.finish_line(fault.at);
        }
        stop
    }

    /// Whether each item so far means the same wherever it stands.
    pub fn has_plain_items_only(&self) -> bool {
        !self.normalizer.has_solve() && !self.text.has_output_item
    }

    /// Gives up the unread input, for other threads to convert.
    pub fn lend(&mut self) {
        self.source.lend(self.scratch.marks().chain(self.normalizer.marks()).collect());
    }

    /// Finds the next item after a fault.
    pub fn recover(&mut self, sink: &mut dyn Sink) -> Step {
        self.normalizer.note_item();
        self.text_parser(sink).recover()
    }

    pub fn has_solve(&self) -> bool {
        self.normalizer.has_solve()
    }

    pub fn has_item(&self) -> bool {
        self.normalizer.has_item()
    }
}
