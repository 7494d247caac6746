//! Sets of the values that a slot may still hold. Every type's values are mapped, in order, onto integers.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Slot;
use crate::{BinaryOp, Const, Program, Ty, constant};

/// Both ends are included.
pub(super) type Interval = (i128, i128);

/// Below every number, so that no ordering takes it in.
const NAN: i128 = i64::MIN as i128 - 1;

/// Disjoint intervals in ascending order.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct ValueSet(SmallVec<[Interval; 2]>);

impl ValueSet {
    /// Every value of a slot.
    pub(super) fn of_slot(db: &Program, slot: Slot) -> Self {
        let floats = |max: f64| [(NAN, NAN), (float_key(-max), float_key(max))].into();
        let one = |interval: Interval| [interval][..].into();
        Self(match db.enum_underlying(slot.ty).unwrap_or(slot.ty) {
            _ if slot.is_length => one((0, i32::MAX.into())),
            Ty::BOOL => one((0, 1)),
            Ty::FLOAT | Ty::DOUBLE => floats(f64::INFINITY),
            Ty::NINT => one((i64::MIN.into(), i64::MAX.into())),
            Ty::NUINT => one((0, u64::MAX.into())),
            ty => one(constant::integer_range(ty).unwrap_or((-1, i128::MAX - 1))),
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn within(&self, (low, high): Interval) -> Self {
        Self(self.0.iter().map(|it| (it.0.max(low), it.1.min(high))).filter(|it| it.0 <= it.1).collect())
    }

    pub(super) fn remove(&mut self, (low, high): Interval) {
        let (first, end) = (self.0.partition_point(|it| it.1 < low), self.0.partition_point(|it| it.0 <= high));
        if first < end {
            let sides = [(self.0[first].0, low - 1), (high + 1, self.0[end - 1].1)];
            self.0.drain(first..end);
            self.0.insert_many(first, sides.into_iter().filter(|it| it.0 <= it.1));
        }
    }

    /// Whether every value (`true`) or none (`false`) is in the interval.
    pub(super) fn decides(&self, (low, high): Interval) -> Option<bool> {
        let next = self.0.partition_point(|it| it.1 < low);
        if self.0.get(next).is_none_or(|it| it.0 > high) {
            return Some(false);
        }
        self.0.iter().all(|it| low <= it.0 && it.1 <= high).then_some(true)
    }
}

/// The values for which a comparison with `key` is true.
pub(super) fn satisfying(op: BinaryOp, key: i128) -> Interval {
    let (least, greatest) = (NAN + 1, i128::MAX - 1);
    match op {
        BinaryOp::Less => (least, key - 1),
        BinaryOp::LessOrEqual => (least, key),
        BinaryOp::Greater => (key + 1, greatest),
        BinaryOp::GreaterOrEqual => (key, greatest),
        _ => (key, key),
    }
}

/// The integer for each constant. Decimals and strings get even ranks, which leaves room for the values between.
pub(super) fn keys(constants: &[Const]) -> Vec<i128> {
    let mut decimals: Vec<Decimal> =
        constants.iter().filter_map(|it| if let Const::Decimal(value) = it { Some(*value) } else { None }).collect();
    decimals.sort();
    decimals.dedup();
    let mut strings = FxHashMap::default();
    let key = |constant| match constant {
        &Const::Bool(value) => value.into(),
        &Const::Int(value) => value,
        &Const::Float(value) => float_key(value),
        Const::Decimal(value) => 2 * decimals.partition_point(|it| it < value) as i128,
        Const::String(text) => {
            let next = 2 * strings.len() as i128;
            *strings.entry(text.clone()).or_insert(next)
        }
        Const::Null => -1,
    };
    constants.iter().map(key).collect()
}

fn float_key(value: f64) -> i128 {
    let magnitude = i128::from(value.abs().to_bits());
    match () {
        () if value.is_nan() => NAN,
        () if value < 0.0 => -magnitude,
        () => magnitude,
    }
}
