//! The JSON form. It gives the events of the text model that means the same.
//!
//! Keys may come in any order. What comes before it can be used is recorded as text, and read from
//! that recording in its turn. In MiniZinc's own order, that is only the solve item and the
//! elements of each array, whose type and length have to be known first.

mod array;
mod document;
mod entry;
mod object;
mod scan;
mod value;

use super::recording::Playback;
use crate::event::{BaseType, MemberList};
use crate::names::NameTable;
use document::Document;
pub(super) use document::Section;

type Parser<'a> = super::Parser<'a, State>;

#[derive(Default)]
pub(super) struct State {
    pub names: NameTable<Declared>,
    document: Document,
    /// The section whose entries are being read, and whether it has had one.
    section: Option<(Section, bool)>,
    /// What that section is read from, if it had to wait.
    playback: Option<Playback>,
    open_calls: usize,
    axes: MemberList,
}

impl State {
    /// The section in which a comma and another entry may come next in the input itself.
    pub fn running_section(&self) -> Option<Section> {
        self.section
            .filter(|&(_, has_entry)| has_entry && self.playback.is_none())
            .map(|(section, _)| section)
    }
}

/// What is kept of a name, in eight bytes.
#[derive(Clone, Copy)]
pub(super) enum Declared {
    Variable {
        base: BaseType,
        is_set: bool,
    },
    /// The low bytes of its length.
    Array([u8; 7]),
}

impl Declared {
    fn array(length: u64) -> Self {
        let [low @ .., _] = length.to_le_bytes();
        Self::Array(low)
    }

    fn length(self) -> Option<u64> {
        let Self::Array(low) = self else { return None };
        Some(low.iter().rev().fold(0, |length, &byte| length << 8 | u64::from(byte)))
    }
}
