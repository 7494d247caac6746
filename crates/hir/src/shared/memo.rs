//! Remembering the results of pure functions. No lock is held while one is computed, so it may recurse.

use std::hash::Hash;
use std::sync::OnceLock;

use super::Interner;

/// The results for keys of any type.
pub struct Memo<K, V>(Interner<(K, V)>);

impl<K: Copy + Hash + Eq, V: Copy> Memo<K, V> {
    /// An empty memo with room for `count` results.
    pub fn expecting(count: usize) -> Self {
        Self(Interner::expecting(count))
    }

    /// The first result that was computed for `key`.
    pub fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        self.0[self.0.intern(&key, |entry| &entry.0, || (key, compute()))].1
    }
}

/// The results for keys that are small numbers, which need no hashing.
pub struct DenseMemo<V> {
    expected: Box<[OnceLock<V>]>,
    others: Memo<usize, V>,
}

impl<V: Copy> DenseMemo<V> {
    /// An empty memo whose keys should be below `count`.
    pub fn expecting(count: usize) -> Self {
        Self { expected: (0..count).map(|_| OnceLock::new()).collect(), others: Memo::expecting(0) }
    }

    /// The first result that was computed for `key`.
    #[inline]
    pub fn get_or(&self, key: usize, compute: impl FnOnce() -> V) -> V {
        self.expected.get(key).and_then(OnceLock::get).copied().unwrap_or_else(|| self.miss(key, compute))
    }

    #[inline(never)]
    fn miss(&self, key: usize, compute: impl FnOnce() -> V) -> V {
        let Some(slot) = self.expected.get(key) else { return self.others.get_or(key, compute) };
        let value = compute();
        *slot.get_or_init(|| value)
    }
}
