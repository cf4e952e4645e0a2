//! The table of names: the one thing that the checker keeps for the whole model.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::Location;
use crate::sort::Sort;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// Used, first at this offset, and not declared so far.
    Awaited(u64),
    /// `number` is an array's length, or an integer parameter's value.
    Declared { sort: Sort, number: Option<i64> },
    /// Declared in an item with a syntax error.
    Unread,
}

pub(super) struct Entry {
    /// The name ends here in `Names::text`, and starts where the previous entry's ends.
    name_end: usize,
    pub meaning: Meaning,
    /// The item that declares it, or else first uses it.
    pub item: Location,
}

/// The hash is kept, so that growing the table does not have to visit every name.
#[derive(Clone, Copy)]
struct Slot {
    id: u32,
    hash: u32,
}

/// The table wants 64 bits, and takes some from either end.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

const RECENT: usize = 1 << 14;

/// Names lie end to end in one buffer, so none costs an allocation of its own.
#[derive(Default)]
pub(super) struct Names {
    text: Vec<u8>,
    entries: Vec<Entry>,
    index: HashTable<Slot>,
    /// Slots by the low bits of their hash. Models use a name many times in a row, and this stays
    /// in the processor's cache where `index` does not.
    recent: Vec<Option<Slot>>,
    hasher: DefaultHashBuilder,
}

impl Names {
    fn name(&self, id: usize) -> &[u8] {
        &self.text[id.checked_sub(1).map_or(0, |previous| self.entries[previous].name_end)
            ..self.entries[id].name_end]
    }

    pub fn find(&mut self, name: &[u8]) -> Option<&mut Entry> {
        let hash = self.hasher.hash_one(name) as u32;
        let is_it = |slot: &Slot| slot.hash == hash && self.name(slot.id as usize) == name;
        let recent = self.recent.get(hash as usize % RECENT)?.filter(is_it);
        let slot = recent.or_else(|| self.index.find(widened(hash), is_it).copied())?;
        self.recent[hash as usize % RECENT] = Some(slot);
        Some(&mut self.entries[slot.id as usize])
    }

    /// Adds a name that is not in the table.
    pub fn insert(&mut self, name: &[u8], meaning: Meaning, item: Location) {
        let id = u32::try_from(self.entries.len()).expect("four billion names would take 300 GB");
        let slot = Slot { id, hash: self.hasher.hash_one(name) as u32 };
        self.text.extend_from_slice(name);
        self.entries.push(Entry { name_end: self.text.len(), meaning, item });
        self.index.insert_unique(widened(slot.hash), slot, |slot| widened(slot.hash));
        self.recent.resize(RECENT, None);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &Entry)> {
        self.entries.iter().enumerate().map(|(id, entry)| (self.name(id), entry))
    }
}
