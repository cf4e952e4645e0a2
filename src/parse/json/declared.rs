//! What the JSON form must remember of each name.

use crate::base::names::{NameTable, SerialTable, serial_number};
use crate::event::BaseType;

/// What is kept of a name, in eight bytes.
#[derive(Clone, Copy)]
pub(crate) enum Declared {
    Variable {
        base: BaseType,
        is_set: bool,
    },
    /// The low bytes of its length.
    Array([u8; 7]),
}

impl Declared {
    pub fn array(length: u64) -> Self {
        let [low @ .., _] = length.to_le_bytes();
        Self::Array(low)
    }

    pub fn length(self) -> Option<u64> {
        let Self::Array(low) = self else { return None };
        Some(low.iter().rev().fold(0, |length, &byte| length << 8 | u64::from(byte)))
    }
}

/// The names so far. Most are introduced variables, which cost one byte each.
#[derive(Default)]
pub(crate) struct Declarations {
    introduced: SerialTable<BaseType>,
    others: NameTable<Declared>,
}

impl Declarations {
    #[inline]
    pub fn find(&mut self, name: &[u8]) -> Option<Declared> {
        match serial_number(name).and_then(|number| self.introduced.get(number)) {
            Some(base) => Some(Declared::Variable { base, is_set: false }),
            None => self.others.find(name).copied(),
        }
    }

    /// Returns false, and changes nothing, if the name is there already.
    #[inline]
    pub fn insert(&mut self, name: &[u8], declared: Declared) -> bool {
        let Some(number) = serial_number(name) else {
            return self.others.insert_new(name, declared).is_some();
        };
        if self.introduced.get(number).is_some() || self.others.find(name).is_some() {
            return false;
        }
        if !matches!(declared, Declared::Variable { base, is_set: false } if self.introduced.insert(number, base))
        {
            self.others.insert(name, declared);
        }
        true
    }
}
