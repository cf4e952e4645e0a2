//! What the JSON form must remember of each name.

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
