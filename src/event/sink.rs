//! Those who hear events.

use std::io::Read;

use super::{Coercion, Draft, Elements, Event, NoDraft, Piece};
use crate::base::fault::Step;
use crate::input::Source;

/// The events that a sink hears only if it asks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wants {
    /// Annotations of declarations, constraints and the solve item.
    pub annotations: bool,
    /// What gives no facts: a predicate's annotations and defaults, and the output item's value.
    pub extras: bool,
    pub comments: bool,
    /// `Start` for items. It costs counting lines as the parser goes.
    pub item_starts: bool,
    /// `Start` and `PartEnd` for parameters and annotations.
    pub spans: bool,
    /// The shortcuts' events go past a sink that rewrites declarations. They leave to the grammar,
    /// from its start, each that has both a domain and a value, or may have index sets.
    pub plain_declarations: bool,
    /// After this many bytes of an array, [`Sink::array_taker`] is asked.
    pub long_arrays: Option<u64>,
}

pub(crate) trait Sink {
    fn wants(&self) -> Wants;

    fn event(&mut self, event: Event<'_>) -> Step;

    /// It means the same as an event for each, and costs one dynamic call.
    fn elements(&mut self, elements: Elements<'_>) -> Step {
        self.each_element(elements)
    }

    fn each_element(&mut self, elements: Elements<'_>) -> Step {
        elements.atoms().try_for_each(|atom| self.event(Event::Value(Piece::Atom(atom))))
    }

    /// A quicker way for plain items, if their annotations and places mean nothing here.
    fn draft(&mut self) -> Option<impl Draft>
    where
        Self: Sized,
    {
        None::<NoDraft>
    }

    /// Someone to read on in the open array from the offset `at`, if there is anyone.
    fn array_taker(&mut self, _at: u64) -> Option<&mut dyn ArrayTaker> {
        None
    }

    /// A very long item has ended, so buffers may be larger than the next needs.
    fn release(&mut self) {}

    /// The front end is about to wait for input.
    fn pause(&mut self) -> Step {
        Ok(())
    }
}

/// Takes a stretch of a long array's text off the front end's hands.
pub(crate) trait ArrayTaker {
    /// Takes whole elements, each with its comma, from a source that has been lent. It takes none that
    /// `coercion` would change, and gives their number.
    fn take(&mut self, source: &mut Source<dyn Read + '_>, coercion: Coercion) -> Step<u64>;
}
