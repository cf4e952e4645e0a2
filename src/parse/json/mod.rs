//! The JSON form. It gives the events of the text model that means the same.
//!
//! Keys may come in any order. What comes before it can be used is recorded as text, and read from
//! that recording in its turn. In MiniZinc's own order, that is only the solve item and the
//! elements of each array, whose type and length have to be known first.

mod array;
mod declared;
mod document;
mod entry;
mod keys;
mod object;
mod scan;
mod state;
mod value;

pub(super) use declared::Declared;
pub(super) use state::{Section, State};

type Parser<'a> = super::cursor::Parser<'a, State>;
