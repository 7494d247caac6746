//! Tables that worker threads share.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use whet_hir::Slots;

const SHARD_COUNT: usize = 16;

/// Padded so that two locks never share a cache line.
#[repr(align(64))]
struct Shard<T>(Mutex<HashTable<T>>);

struct Shards<T>([Shard<T>; SHARD_COUNT]);

impl<T> Default for Shards<T> {
    fn default() -> Self {
        Self(std::array::from_fn(|_| Shard(Mutex::default())))
    }
}

impl<T> Shards<T> {
    fn lock(&self, hash: u64) -> MutexGuard<'_, HashTable<T>> {
        self.0[(hash >> 40) as usize % SHARD_COUNT].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Gives equal values one number. The numbers depend on thread timing, so they must never order the output.
pub(super) struct Interner<T> {
    values: Slots<T>,
    shards: Shards<(u64, u32)>,
}

impl<T> Interner<T> {
    pub(super) fn expecting(count: usize) -> Self {
        let shard = |_| Shard(Mutex::new(HashTable::with_capacity(count / SHARD_COUNT / 2)));
        Self { values: Slots::expecting(count), shards: Shards(std::array::from_fn(shard)) }
    }

    pub(super) fn intern<K>(&self, key: &K, make: impl FnOnce(&K) -> T) -> u32
    where
        K: Hash + Eq + ?Sized,
        T: Borrow<K>,
    {
        let hash = FxBuildHasher.hash_one(key);
        let mut shard = self.shards.lock(hash);
        if let Some(&(_, index)) = shard.find(hash, |entry| entry.0 == hash && self.get(entry.1).borrow() == key) {
            return index;
        }
        let index = self.values.push(make(key)) as u32;
        shard.insert_unique(hash, (hash, index), |entry| entry.0);
        index
    }

    pub(super) fn get(&self, index: u32) -> &T {
        &self.values[index as usize]
    }

    pub(super) fn get_mut(&mut self, index: u32) -> &mut T {
        &mut self.values[index as usize]
    }
}

/// Remembers the results of a pure function.
pub(crate) struct Memo<K, V>(Shards<(K, V)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Shards::default())
    }
}

impl<K: Hash + Eq, V: Copy> Memo<K, V> {
    /// No lock is held while `compute` runs, so it may recurse.
    pub(crate) fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let hash = FxBuildHasher.hash_one(&key);
        if let Some(entry) = self.0.lock(hash).find(hash, |entry| entry.0 == key) {
            return entry.1;
        }
        let value = compute();
        self.0.lock(hash).insert_unique(hash, (key, value), |entry| FxBuildHasher.hash_one(&entry.0));
        value
    }
}

/// A [`Memo`] by a small number, which takes no lock if the number is below the expected count.
pub(crate) struct DenseMemo<V> {
    expected: Box<[OnceLock<V>]>,
    others: Memo<usize, V>,
}

impl<V: Copy> DenseMemo<V> {
    pub(crate) fn new(expected_count: usize) -> Self {
        Self { expected: (0..expected_count).map(|_| OnceLock::new()).collect(), others: Memo::default() }
    }

    #[inline]
    pub(crate) fn get_or(&self, key: usize, compute: impl FnOnce() -> V) -> V {
        self.expected.get(key).and_then(OnceLock::get).copied().unwrap_or_else(|| self.miss(key, compute))
    }

    #[inline(never)]
    fn miss(&self, key: usize, compute: impl FnOnce() -> V) -> V {
        let Some(slot) = self.expected.get(key) else { return self.others.get_or(key, compute) };
        let value = compute();
        *slot.get_or_init(|| value)
    }
}
