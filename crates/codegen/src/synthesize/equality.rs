//! Equality and hashing field by field, through `EqualityComparer<T>.Default`.

use whet_hir::WellKnown;

use super::Member;
use crate::il::{Op, Type};
use crate::translate::{RuntimeMethod, runtime};
use crate::tree::Node;

/// The multiplier that Roslyn's hashes use, so that a program prints the same ones.
pub(super) const HASH_FACTOR: i32 = -1_521_134_295;

impl<'t> Member<'t> {
    pub(super) fn with_comparer(&self, wanted: &RuntimeMethod, values: &[Node<'t>]) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        let comparer = unit.known(WellKnown::EqualityComparerT, &[values[0].ty]);
        let default = t.call(unit.runtime_on(comparer, &runtime::COMPARER_DEFAULT), &[]);
        t.call_virtual(unit.runtime_on(comparer, wanted), &[&[default], values].concat())
    }

    /// `first`, and each field of `this` equals that of `other`.
    pub(super) fn fields_equal(&self, first: Node<'t>, other: Node<'t>) -> Node<'t> {
        self.unit.db.instance_fields_of(self.unit.owner).iter().fold(first, |all, &field| {
            self.t.and(
                all,
                self.with_comparer(&runtime::COMPARER_EQUALS, &[self.own_field(field), self.field(other, field)]),
            )
        })
    }

    /// Mixes the hash of each field into `first`.
    pub(super) fn hash_fields(&self, first: Option<Node<'t>>) -> Node<'t> {
        let t = self.t;
        let fields = self.unit.db.instance_fields_of(self.unit.owner).iter();
        let hashes = first
            .into_iter()
            .chain(fields.map(|&field| self.with_comparer(&runtime::COMPARER_HASH, &[self.own_field(field)])));
        let mix = |all, next| t.op(Op::Add, &[t.op(Op::Mul, &[all, t.int(HASH_FACTOR)], Type::I32), next], Type::I32);
        hashes.reduce(mix).unwrap_or(t.int(0))
    }
}
