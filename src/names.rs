//! A table of names, for all that must follow them: the checker, the JSON form, the resolved model.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

const RECENT: usize = 1 << 14;

/// Maps names to a `T`. A name costs its own bytes, its `T` and at most 20 bytes more.
pub(crate) struct NameTable<T> {
    /// The names, end to end, so that none costs an allocation of its own.
    text: Vec<u8>,
    /// Where each name ends in `text`, and what it stands for.
    entries: Vec<(usize, T)>,
    index: HashTable<u32>,
    /// Hashes and entries, by the low bits of the hash. Models use a name many times in a row, and
    /// this stays in the processor's cache where `index` does not.
    recent: Vec<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for NameTable<T> {
    fn default() -> Self {
        let (text, entries, index, recent, hasher) = Default::default();
        Self { text, entries, index, recent, hasher }
    }
}

impl<T> NameTable<T> {
    /// The name that was inserted after `id` others.
    pub fn name(&self, id: usize) -> &[u8] {
        let start = id.checked_sub(1).map_or(0, |previous| self.entries[previous].0);
        &self.text[start..self.entries[id].0]
    }

    pub fn get(&self, id: usize) -> &T {
        &self.entries[id].1
    }

    pub fn find(&mut self, name: &[u8]) -> Option<&mut T> {
        self.find_id(name).map(|id| &mut self.entries[id].1)
    }

    pub fn find_id(&mut self, name: &[u8]) -> Option<usize> {
        let hash = self.hasher.hash_one(name);
        let (slot, tag) = (hash as usize % RECENT, (hash >> 32) as u32);
        let is_it = |&id: &u32| self.name(id as usize) == name;
        let id = match *self.recent.get(slot)? {
            (recent_tag, id) if recent_tag == tag && is_it(&id) => id,
            _ => *self.index.find(hash, is_it)?,
        };
        self.recent[slot] = (tag, id);
        Some(id as usize)
    }

    /// Adds a name that is not in the table, and gives its id.
    pub fn insert(&mut self, name: &[u8], value: T) -> usize {
        if self.index.len() == self.index.capacity() {
            self.grow();
        }
        let id = u32::try_from(self.entries.len()).expect("four billion names would take 100 GB");
        self.text.extend_from_slice(name);
        self.entries.push((self.text.len(), value));
        self.add_to_index(id);
        id as usize
    }

    fn add_to_index(&mut self, id: u32) {
        let hash = self.hasher.hash_one(self.name(id as usize));
        self.index.insert_unique(hash, id, |_| unreachable!("`grow` has made room"));
    }

    /// Building the index anew reads the names in order, and never holds two indexes at once.
    #[cold]
    fn grow(&mut self) {
        self.index = HashTable::new();
        self.index = HashTable::with_capacity(2 * self.entries.len().max(8));
        (0..self.entries.len() as u32).for_each(|id| self.add_to_index(id));
        self.recent.resize(RECENT, (0, 0));
    }

    /// Frees all but the names and their entries. Nothing can be found afterwards.
    pub fn drop_index(&mut self) {
        (self.index, self.recent) = Default::default();
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &T)> {
        self.entries.iter().enumerate().map(|(id, (_, value))| (self.name(id), value))
    }
}
