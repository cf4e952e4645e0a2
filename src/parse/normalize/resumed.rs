//! Lets the grammar read an item again that a shortcut has given up on half way.

use crate::base::fault::Step;
use crate::event::{ArrayTaker, Elements, Event, Sink, Wants};

/// A sink, less the events that it has already heard.
pub(super) struct Resumed<'a> {
    pub sink: &'a mut dyn Sink,
    pub heard: usize,
}

impl Sink for Resumed<'_> {
    fn wants(&self) -> Wants {
        self.sink.wants()
    }

    #[inline]
    fn event(&mut self, event: Event<'_>) -> Step {
        if self.heard == 0 {
            return self.sink.event(event);
        }
        self.heard -= 1;
        Ok(())
    }

    fn elements(&mut self, elements: Elements<'_>) -> Step {
        let heard = self.heard.min(elements.tokens.len());
        self.heard -= heard;
        self.sink.elements(Elements { tokens: &elements.tokens[heard..], ..elements })
    }

    fn array_taker(&mut self, at: u64) -> Option<&mut dyn ArrayTaker> {
        self.sink.array_taker(at).filter(|_| self.heard == 0)
    }

    fn pause(&mut self) -> Step {
        self.sink.pause()
    }
}
