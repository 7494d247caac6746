//! Remembers which implicit conversion leads from one type to another. Overload resolution asks the same few
//! thousand questions over and over, and a "no" means searching both types for operators.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Conversion;
use crate::Ty;

const SLOT_BITS: u32 = 13;
const TYPE_BITS: u32 = 28;
const ANSWER_BITS: u32 = 8;

/// A user-defined conversion does not fit in a slot, and is worked out each time.
const ANSWERS: [Option<Conversion>; 9] = [
    None,
    Some(Conversion::Identity),
    Some(Conversion::Numeric),
    Some(Conversion::Pointer),
    Some(Conversion::Upcast),
    Some(Conversion::Box),
    Some(Conversion::Nullable),
    Some(Conversion::Tuple),
    Some(Conversion::InlineArray),
];

/// Each slot holds one question with its answer, so threads need no lock; a newer question takes its slot over.
pub(crate) struct ConversionMemo(Box<[AtomicU64]>);

impl Default for ConversionMemo {
    fn default() -> Self {
        Self((0..1 << SLOT_BITS).map(|_| AtomicU64::new(u64::MAX)).collect())
    }
}

impl ConversionMemo {
    pub(super) fn get_or(&self, from: Ty, to: Ty, classify: impl FnOnce() -> Option<Conversion>) -> Option<Conversion> {
        let question = (from.index() as u64) << TYPE_BITS | to.index() as u64;
        let slot = &self.0[(question.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize];
        let held = slot.load(Ordering::Relaxed);
        if held >> ANSWER_BITS == question {
            return ANSWERS[usize::from(held as u8)].clone();
        }
        let answer = classify();
        if let Some(code) = ANSWERS.iter().position(|it| *it == answer) {
            slot.store(question << ANSWER_BITS | code as u64, Ordering::Relaxed);
        }
        answer
    }
}
