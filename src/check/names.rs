//! The table of names: the one thing that the checker keeps for the whole model.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::sort::Sort;
use crate::Location;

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

/// Names lie end to end in one buffer, so none costs an allocation of its own.
#[derive(Default)]
pub(super) struct Names {
    text: Vec<u8>,
    entries: Vec<Entry>,
    index: HashTable<usize>,
    hasher: DefaultHashBuilder,
}

fn name_of<'a>(text: &'a [u8], entries: &[Entry], id: usize) -> &'a [u8] {
    &text[id.checked_sub(1).map_or(0, |previous| entries[previous].name_end)..entries[id].name_end]
}

impl Names {
    pub fn find(&mut self, name: &[u8]) -> Option<&mut Entry> {
        let id = self.index.find(self.hasher.hash_one(name), |&id| {
            name_of(&self.text, &self.entries, id) == name
        })?;
        Some(&mut self.entries[*id])
    }

    /// Adds a name that is not in the table.
    pub fn insert(&mut self, name: &[u8], meaning: Meaning, item: Location) {
        let Self { text, entries, index, hasher } = self;
        text.extend_from_slice(name);
        entries.push(Entry { name_end: text.len(), meaning, item });
        index.insert_unique(hasher.hash_one(name), entries.len() - 1, |&id| {
            hasher.hash_one(name_of(text, entries, id))
        });
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &Entry)> {
        self.entries
            .iter()
            .enumerate()
            .map(|(id, entry)| (name_of(&self.text, &self.entries, id), entry))
    }
}
