//! Tables that worker threads share.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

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
    values: boxcar::Vec<T>,
    shards: Shards<(u64, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: boxcar::Vec::new(), shards: Shards::default() }
    }
}

impl<T> Interner<T> {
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
        self.values.get_mut(index as usize).expect("only `intern` hands out numbers")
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
