//! Shortcuts for what the MiniZinc compiler writes most, straight from the buffer.
//!
//! A shortcut passes on exactly the events that the grammar would, and gives up at the first thing
//! that is not of the plainest kind. If that is half way through an item, the grammar reads the
//! item from its start, and the sink is spared the events that it has heard. So the grammar alone
//! is the whole language, and property tests hold the two equal by switching the shortcuts off.

mod elements;
mod item;
mod json;
mod lexemes;
mod plain;
#[cfg(test)]
mod tests;
mod text;

use crate::event::MemberList;
use elements::TokenBuffer;
pub(crate) use text::whole_elements;

#[derive(Default)]
pub(super) struct Shortcuts {
    pub are_off: bool,
    tokens: TokenBuffer,
    domain: MemberList,
}

/// How far the shortcut for items has come.
pub(crate) enum Taken {
    /// Whole items, as many as were asked for.
    Items,
    /// Any number of whole items, and then this many events of one that is left to the grammar.
    Events(usize),
}
