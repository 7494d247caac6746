//! A list that grows through `&self`.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Padded;

/// A thread claims this many neighbouring slots at a time.
const RUN: usize = 16;
/// More threads than this share their runs.
const CURSORS: usize = 16;
const SMALLEST_BUCKET: usize = 64;

/// Nearly every step of compiling reads one of these, so the expected entries lie in one plain slice, and only those
/// beyond it take the longer way through buckets.
///
/// Positions count up from zero for as long as one thread alone has added entries. After that there are gaps.
pub(crate) struct Slots<T> {
    expected: Box<[OnceLock<T>]>,
    growth: Box<Growth<T>>,
}

struct Growth<T> {
    /// Each is twice as long as the one before it.
    buckets: [OnceLock<Box<[OnceLock<T>]>>; u32::BITS as usize],
    claimed: Padded<AtomicUsize>,
    /// The next position in each thread's run; a multiple of [`RUN`] once that is used up.
    cursors: [Padded<AtomicUsize>; CURSORS],
}

impl<T> Slots<T> {
    /// An empty list with room for `count` entries.
    pub(crate) fn expecting(count: usize) -> Self {
        let (buckets, claimed, cursors) = Default::default();
        Self { expected: empty_slots(count), growth: Box::new(Growth { buckets, claimed, cursors }) }
    }

    /// Moves the entries into `room`, an empty list that expects more, and becomes that. They keep their positions.
    pub(crate) fn move_into(&mut self, room: Self) {
        let mut old = std::mem::replace(self, room);
        let claimed = *old.growth.claimed.0.get_mut();
        *self.growth.claimed.0.get_mut() = claimed;
        for position in 0..claimed {
            if let Some(value) = old.slot_mut(position).and_then(OnceLock::take) {
                self.fill(position, value);
            }
        }
    }

    /// The position of a new, empty slot.
    pub(crate) fn reserve(&self) -> usize {
        let cursor = &self.growth.cursors[rayon::current_thread_index().unwrap_or(0) % CURSORS].0;
        let advance = |next: usize| (!next.is_multiple_of(RUN)).then_some(next + 1);
        cursor.fetch_update(Ordering::Relaxed, Ordering::Relaxed, advance).unwrap_or_else(|_| {
            let first = self.growth.claimed.0.fetch_add(RUN, Ordering::Relaxed);
            cursor.store(first + 1, Ordering::Relaxed);
            first
        })
    }

    pub(crate) fn fill(&self, position: usize, value: T) {
        assert!(self.slot(position).set(value).is_ok(), "a slot is filled once");
    }

    /// Adds a value and returns its position.
    pub(crate) fn push(&self, value: T) -> usize {
        let position = self.reserve();
        self.fill(position, value);
        position
    }

    fn slot(&self, position: usize) -> &OnceLock<T> {
        self.expected.get(position).unwrap_or_else(|| {
            let (bucket, offset) = locate(position - self.expected.len());
            &self.growth.buckets[bucket].get_or_init(|| empty_slots(SMALLEST_BUCKET << bucket))[offset]
        })
    }

    fn slot_mut(&mut self, position: usize) -> Option<&mut OnceLock<T>> {
        match position.checked_sub(self.expected.len()).map(locate) {
            None => self.expected.get_mut(position),
            Some((bucket, offset)) => self.growth.buckets[bucket].get_mut().map(|slots| &mut slots[offset]),
        }
    }

    #[cold]
    #[inline(never)]
    fn beyond_expected(&self, position: usize) -> &T {
        self.slot(position).get().expect(UNFILLED)
    }
}

fn empty_slots<T>(count: usize) -> Box<[OnceLock<T>]> {
    (0..count).map(|_| OnceLock::new()).collect()
}

/// The bucket of the slot that is this far beyond the expected ones, and its offset there.
fn locate(beyond: usize) -> (usize, usize) {
    let bucket = (beyond / SMALLEST_BUCKET + 1).ilog2() as usize;
    (bucket, beyond + SMALLEST_BUCKET - (SMALLEST_BUCKET << bucket))
}

const UNFILLED: &str = "a position is shared only once its slot is filled";

impl<T> std::ops::Index<usize> for Slots<T> {
    type Output = T;

    #[inline]
    fn index(&self, position: usize) -> &T {
        self.expected.get(position).and_then(OnceLock::get).unwrap_or_else(|| self.beyond_expected(position))
    }
}

impl<T> std::ops::IndexMut<usize> for Slots<T> {
    fn index_mut(&mut self, position: usize) -> &mut T {
        self.slot_mut(position).and_then(OnceLock::get_mut).expect(UNFILLED)
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::Slots;

    #[test]
    fn one_thread_gets_the_positions_in_order() {
        let slots = Slots::expecting(20);
        assert!((0..500).all(|value| slots.push(value) == value));
    }

    #[test]
    fn each_value_is_found_at_its_position_within_and_beyond_the_expected_count() {
        let mut slots = Slots::expecting(100);
        let positions: Vec<usize> = (0..1000).into_par_iter().map(|value| slots.push(value)).collect();
        for &position in &positions {
            slots[position] += 1;
        }
        assert!(positions.iter().map(|&position| slots[position]).eq(1..=1000));
    }

    #[test]
    fn values_and_reserved_slots_keep_their_positions_in_a_new_room() {
        for room in [0, 50, 1000] {
            let mut slots = Slots::expecting(10);
            let reserved = slots.reserve();
            let mut positions: Vec<usize> = (0..100).map(|value| slots.push(value)).collect();
            slots.move_into(Slots::expecting(room));
            positions.extend((100..200).map(|value| slots.push(value)).chain([reserved]));
            slots.fill(reserved, 200);
            assert!(positions.iter().map(|&position| slots[position]).eq(0..=200));
        }
    }
}
