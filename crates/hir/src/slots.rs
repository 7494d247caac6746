//! The append-only list behind the tables that threads share.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A list that grows through `&self`. Nearly every step of compiling reads one, so the expected entries lie in one
/// plain slice, and only those beyond it take the longer way through a list of buckets.
pub struct Slots<T> {
    expected: Box<[OnceLock<T>]>,
    /// Boxed, so that one thread's additions do not take the cache line that holds `expected` from the others.
    growth: Box<Growth<T>>,
}

#[repr(align(64))]
struct Growth<T> {
    count: AtomicUsize,
    others: boxcar::Vec<OnceLock<T>>,
}

impl<T> Slots<T> {
    /// An empty list. It can outgrow `count`, and is only slower then.
    pub fn expecting(count: usize) -> Self {
        let growth = Box::new(Growth { count: AtomicUsize::new(0), others: boxcar::Vec::new() });
        Self { expected: (0..count).map(|_| OnceLock::new()).collect(), growth }
    }

    /// The position of a new, empty slot.
    pub(crate) fn reserve(&self) -> usize {
        let position = self.growth.count.fetch_add(1, Ordering::Relaxed);
        if position < self.expected.len() {
            position
        } else {
            self.expected.len() + self.growth.others.push(OnceLock::new())
        }
    }

    pub(crate) fn fill(&self, position: usize, value: T) {
        assert!(self.slot(position).set(value).is_ok(), "a slot is filled once");
    }

    /// Adds a value and returns its position.
    pub fn push(&self, value: T) -> usize {
        let position = self.reserve();
        self.fill(position, value);
        position
    }

    fn slot(&self, position: usize) -> &OnceLock<T> {
        self.expected.get(position).unwrap_or_else(|| &self.growth.others[position - self.expected.len()])
    }

    #[cold]
    #[inline(never)]
    fn beyond_expected(&self, position: usize) -> &T {
        self.slot(position).get().expect(UNFILLED)
    }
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
        let slot = match position.checked_sub(self.expected.len()) {
            None => self.expected.get_mut(position),
            Some(beyond) => self.growth.others.get_mut(beyond),
        };
        slot.and_then(OnceLock::get_mut).expect(UNFILLED)
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::Slots;

    #[test]
    fn each_value_is_found_at_its_position_within_and_beyond_the_expected_count() {
        let mut slots = Slots::expecting(100);
        let positions: Vec<usize> = (0..1000).into_par_iter().map(|value| slots.push(value)).collect();
        for &position in &positions {
            slots[position] += 1;
        }
        assert!(positions.iter().map(|&position| slots[position]).eq(1..=1000));
    }
}
