//! A way for a sink to take the plainest items whole, with no events and all its state in registers.

use super::{Atom, Type};

/// Items in the making. What has been added since the last [`Self::keep`] is dropped with it, so a
/// front end may give up anywhere, and then say the item again by events.
///
/// Each atom is a plain name, a Boolean or an integer of at most nine digits. `None` gives up.
pub(crate) trait Draft {
    /// A single variable without a value, that is no output.
    fn variable(&mut self, declared: &Type<'_>, name: Atom<'_>) -> Option<()>;

    /// Starts a constraint. Its arguments follow, in order.
    fn constraint(&mut self, name: Atom<'_>) -> Option<()>;

    fn argument(&mut self, position: usize, value: Atom<'_>) -> Option<()>;

    /// The argument at `position` is an array, whose elements follow.
    fn array(&mut self, position: usize) -> Option<()>;

    fn element(&mut self, argument: usize, position: usize, value: Atom<'_>) -> Option<()>;

    /// The item is whole.
    fn keep(&mut self) -> Option<()>;
}

/// The draft of a sink that must hear every event.
pub(crate) enum NoDraft {}

impl Draft for NoDraft {
    fn variable(&mut self, _: &Type<'_>, _: Atom<'_>) -> Option<()> {
        None
    }

    fn constraint(&mut self, _: Atom<'_>) -> Option<()> {
        None
    }

    fn argument(&mut self, _: usize, _: Atom<'_>) -> Option<()> {
        None
    }

    fn array(&mut self, _: usize) -> Option<()> {
        None
    }

    fn element(&mut self, _: usize, _: usize, _: Atom<'_>) -> Option<()> {
        None
    }

    fn keep(&mut self) -> Option<()> {
        None
    }
}
