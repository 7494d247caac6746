//! What threads share: the work, and append-only tables.
//!
//! A cache line that one core writes must be fetched again by every other, which costs more than most lookups here. So
//! reading the tables writes nothing, not even a lock, and threads add their entries in separate places. That holds
//! up to the size that a table was told to expect; beyond it the table still works, and is only slower.

mod interner;
mod memo;
pub mod schedule;
mod slots;

pub(crate) use self::slots::Slots;
pub use self::{
    interner::Interner,
    memo::{DenseMemo, Memo},
};

/// Keeps a value that changes often on a cache line of its own.
#[derive(Default)]
#[repr(align(64))]
struct Padded<T>(T);
