//! The string and blob heaps, which store each value once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::blob::write_compressed;

struct Entry {
    /// What a table column holds: the offset of the value, or of its length.
    handle: u32,
    start: u32,
    end: u32,
}

impl Entry {
    fn hash(&self, bytes: &[u8]) -> u64 {
        FxBuildHasher.hash_one(&bytes[self.start as usize..self.end as usize])
    }
}

pub(super) struct Heap {
    pub(super) bytes: Vec<u8>,
    entries: HashTable<Entry>,
}

impl Default for Heap {
    fn default() -> Self {
        Self { bytes: vec![0], entries: HashTable::new() }
    }
}

impl Heap {
    pub(super) fn reserve(&mut self, count: usize) {
        const TYPICAL_LENGTH: usize = 16;
        let Self { bytes, entries } = self;
        entries.reserve(count, |entry| entry.hash(bytes));
        bytes.reserve(count * TYPICAL_LENGTH);
    }

    pub(super) fn add_terminated(&mut self, value: &str) -> u32 {
        self.add(value.as_bytes(), |_| {}, &[0])
    }

    pub(super) fn add_counted(&mut self, value: &[u8]) -> u32 {
        self.add(value, |bytes| write_compressed(bytes, value.len() as u32), &[])
    }

    fn add(&mut self, value: &[u8], write_prefix: impl FnOnce(&mut Vec<u8>), suffix: &[u8]) -> u32 {
        if value.is_empty() {
            return 0;
        }
        let Self { bytes, entries } = self;
        let hash = FxBuildHasher.hash_one(value);
        if let Some(entry) = entries.find(hash, |entry| bytes[entry.start as usize..entry.end as usize] == *value) {
            return entry.handle;
        }
        let handle = bytes.len() as u32;
        write_prefix(bytes);
        let start = bytes.len() as u32;
        bytes.extend_from_slice(value);
        let entry = Entry { handle, start, end: bytes.len() as u32 };
        bytes.extend_from_slice(suffix);
        entries.insert_unique(hash, entry, |entry| entry.hash(bytes));
        handle
    }
}
