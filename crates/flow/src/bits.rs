//! A set of small numbers that, for nearly every body, needs no allocation.

use std::ops::Range;

use smallvec::SmallVec;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Bits(SmallVec<[u64; 2]>);

impl Clone for Bits {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Bits {
    pub(crate) fn empty(len: u32) -> Self {
        Self(SmallVec::from_elem(0, len.div_ceil(64) as usize))
    }

    pub(crate) fn full(len: u32) -> Self {
        Self(SmallVec::from_elem(u64::MAX, len.div_ceil(64) as usize))
    }

    pub(crate) fn contains(&self, bit: u32) -> bool {
        self.0[bit as usize / 64] & (1 << (bit % 64)) != 0
    }

    /// Whether the set changed.
    pub(crate) fn insert(&mut self, bit: u32) -> bool {
        let is_new = !self.contains(bit);
        self.0[bit as usize / 64] |= 1 << (bit % 64);
        is_new
    }

    pub(crate) fn remove(&mut self, bit: u32) {
        self.0[bit as usize / 64] &= !(1 << (bit % 64));
    }

    pub(crate) fn insert_range(&mut self, range: Range<u32>) {
        range.for_each(|bit| _ = self.insert(bit));
    }

    pub(crate) fn remove_range(&mut self, range: Range<u32>) {
        range.for_each(|bit| self.remove(bit));
    }

    /// The least member that is at least `from`.
    pub(crate) fn next_from(&self, from: u32) -> Option<u32> {
        let first = from as usize / 64;
        self.0.iter().enumerate().skip(first).find_map(|(index, &word)| {
            let word = if index == first { word & (u64::MAX << (from % 64)) } else { word };
            (word != 0).then(|| index as u32 * 64 + word.trailing_zeros())
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        std::iter::successors(self.next_from(0), |&bit| self.next_from(bit + 1))
    }

    /// Whether the set changed.
    pub(crate) fn intersect_with(&mut self, other: &Self) -> bool {
        self.combine(other, |own, other| own & other)
    }

    /// Whether the set changed.
    pub(crate) fn union_with(&mut self, other: &Self) -> bool {
        self.combine(other, |own, other| own | other)
    }

    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> bool {
        let mut changes = 0;
        for (own, &other) in self.0.iter_mut().zip(&other.0) {
            let word = operation(*own, other);
            changes |= word ^ *own;
            *own = word;
        }
        changes != 0
    }
}
