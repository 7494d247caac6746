//! A set that gives each of its values a number.

use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Padded, Slots};

/// How many neighbouring places an entry may take.
const PLACES: usize = 12;
const SHARDS: usize = 16;

/// Gives the values of equal keys one number. The numbers depend on thread timing, so they must never order the output.
pub struct Interner<T> {
    values: Slots<T>,
    /// An entry takes the first of its places that is vacant and never moves, so threads that race for it agree.
    places: Box<[AtomicU64]>,
    /// The entries that found all their places taken.
    crowded_out: Box<[Padded<Mutex<HashTable<Entry>>>; SHARDS]>,
}

/// The hash of a key in the high half, and the number of its value in the low.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry(u64);

impl Entry {
    const VACANT: Self = Self(u64::MAX);

    fn new(hash: u32, number: u32) -> Self {
        Self(u64::from(hash) << 32 | u64::from(number))
    }

    fn hash(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn number(self) -> u32 {
        self.0 as u32
    }
}

impl<T> Interner<T> {
    /// An empty set with room for `count` values.
    pub fn expecting(count: usize) -> Self {
        let places = (0..count * 2 + PLACES).map(|_| AtomicU64::new(Entry::VACANT.0)).collect();
        Self { values: Slots::expecting(count), places, crowded_out: Box::default() }
    }

    /// Moves the values into `room`, an empty set that expects more, and becomes that. They keep their numbers.
    pub(crate) fn move_into(&mut self, room: Self) {
        let placed =
            self.places.iter_mut().map(|place| Entry(*place.get_mut())).filter(|&entry| entry != Entry::VACANT);
        let shards = self.crowded_out.iter_mut().map(|shard| shard.0.get_mut().unwrap_or_else(PoisonError::into_inner));
        for entry in placed.chain(shards.flat_map(HashTable::drain)) {
            room.insert(entry, &|_| false);
        }
        self.values.move_into(room.values);
        (self.places, self.crowded_out) = (room.places, room.crowded_out);
    }

    /// The number of the value whose `key_of` is `key`. If there is none, `make` makes it, with no lock held.
    ///
    /// Threads may race to make it, and then all get the number of the first.
    #[inline]
    pub fn intern<K: Hash + Eq + ?Sized>(&self, key: &K, key_of: impl Fn(&T) -> &K, make: impl FnOnce() -> T) -> u32 {
        let hash = FxBuildHasher.hash_one(key);
        let hash = (hash ^ hash >> 32) as u32;
        let is_match = |entry: Entry| entry.hash() == hash && key_of(&self[entry.number()]) == key;
        let found = self.find(hash, is_match);
        found.unwrap_or_else(|| self.insert(Entry::new(hash, self.values.push(make()) as u32), &is_match)).number()
    }

    #[inline]
    fn find(&self, hash: u32, is_match: impl Fn(Entry) -> bool) -> Option<Entry> {
        for place in self.places_of(hash) {
            match Entry(place.load(Ordering::Acquire)) {
                Entry::VACANT => return None,
                entry if is_match(entry) => return Some(entry),
                _ => {}
            }
        }
        self.find_crowded_out(hash, &is_match)
    }

    #[cold]
    fn find_crowded_out(&self, hash: u32, is_match: &dyn Fn(Entry) -> bool) -> Option<Entry> {
        self.shard(hash).find(spread(hash), |&entry| is_match(entry)).copied()
    }

    /// Returns `new`, unless a matching entry has come first.
    fn insert(&self, new: Entry, is_match: &dyn Fn(Entry) -> bool) -> Entry {
        for place in self.places_of(new.hash()) {
            let take = |held| (Entry(held) == Entry::VACANT).then_some(new.0);
            match place.fetch_update(Ordering::AcqRel, Ordering::Acquire, take).map_err(Entry) {
                Ok(_) => return new,
                Err(held) if is_match(held) => return held,
                Err(_) => {}
            }
        }
        let mut shard = self.shard(new.hash());
        *shard.entry(spread(new.hash()), |&entry| is_match(entry), |entry| spread(entry.hash())).or_insert(new).get()
    }

    #[inline]
    fn places_of(&self, hash: u32) -> &[AtomicU64] {
        let first = (u64::from(hash) * (self.places.len() - PLACES) as u64) >> 32;
        &self.places[first as usize..][..PLACES]
    }

    fn shard(&self, hash: u32) -> MutexGuard<'_, HashTable<Entry>> {
        self.crowded_out[hash as usize % SHARDS].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A `HashTable` uses both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    FxBuildHasher.hash_one(hash)
}

impl<T> std::ops::Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}

/// A value whose key is changed keeps its number, but is no longer found.
impl<T> std::ops::IndexMut<u32> for Interner<T> {
    fn index_mut(&mut self, number: u32) -> &mut T {
        &mut self.values[number as usize]
    }
}

#[cfg(test)]
mod tests {
    use std::{sync::Barrier, thread};

    use super::Interner;

    #[test]
    fn racing_threads_agree_on_each_number_however_few_were_expected() {
        for expected in [0, 100, 5000] {
            let (interner, start) = (Interner::expecting(expected), Barrier::new(4));
            let intern_all = || {
                start.wait();
                (0..5000).map(|key| interner.intern(&key, |value| value, || key)).collect::<Vec<u32>>()
            };
            let numbers = thread::scope(|scope| [(); 4].map(|()| scope.spawn(intern_all)).map(|it| it.join().unwrap()));
            assert!(numbers.iter().all(|others| *others == numbers[0]));
            assert!(numbers[0].iter().map(|&number| interner[number]).eq(0..5000));
        }
    }

    #[test]
    fn values_keep_their_numbers_in_a_new_room() {
        for room in [0, 100, 5000] {
            let mut interner = Interner::expecting(20);
            let intern_up_to = |interner: &Interner<u32>, end| {
                (0..end).map(|key| interner.intern(&key, |value| value, || key)).collect::<Vec<u32>>()
            };
            let before = intern_up_to(&interner, 500);
            interner.move_into(Interner::expecting(room));
            let after = intern_up_to(&interner, 1000);
            assert_eq!(after[..500], before);
            assert!(after.iter().map(|&number| interner[number]).eq(0..1000));
        }
    }

    #[test]
    fn a_value_that_is_added_while_its_equal_is_being_made_wins() {
        let interner: Interner<(char, u8)> = Interner::expecting(8);
        let outer = interner.intern(&'a', |it| &it.0, || ('a', interner.intern(&'a', |it| &it.0, || ('a', 7)) as u8));
        assert_eq!(interner[outer], ('a', 7));
    }
}
