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
mod state;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use state::{Shortcuts, Taken};
pub(crate) use text::whole_elements;
