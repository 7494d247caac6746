//! The members of an anonymous type.

use super::Member;
use super::equality::HASH_FACTOR;
use crate::il::Op;
use crate::lower::concat::{concat, to_string};
use crate::translate::runtime;
use crate::tree::Node;

impl<'t> Member<'t> {
    pub(super) fn anonymous_constructor(&self) -> Node<'t> {
        let t = self.t;
        let fields = self.unit.db.instance_fields_of(self.unit.owner).iter().zip(&self.parameters);
        let stores: Vec<_> = fields.map(|(&field, value)| t.assign(self.own_field(field), value)).collect();
        t.block(&[t.call(self.unit.runtime(&runtime::OBJECT_NEW), &[self.this()]), t.block(&stores)])
    }

    pub(super) fn anonymous_equals(&self) -> Node<'t> {
        let (t, this, mut steps) = (self.t, self.this(), Vec::new());
        let other = t.copy(t.type_op(Op::Isinst, this.ty, self.parameters[0], this.ty), &mut steps);
        t.then(&steps, t.or(t.equal(this, other), self.fields_equal(t.is_not_null(other), other)))
    }

    /// Starts from the FNV-1a hashes of the fields' names.
    pub(super) fn anonymous_hash(&self) -> Node<'t> {
        let db = self.unit.db;
        let hash_name = |name: &str| {
            name.encode_utf16().fold(0x811C_9DC5_u32, |hash, unit| (hash ^ u32::from(unit)).wrapping_mul(0x0100_0193))
        };
        let names =
            db.instance_fields_of(self.unit.owner).iter().map(|&field| hash_name(db[field].name.as_str()) as i32);
        self.hash_fields(Some(
            self.t.int(names.fold(0, |all: i32, next| all.wrapping_mul(HASH_FACTOR).wrapping_add(next))),
        ))
    }

    /// `{ A = 1, B = x }`.
    pub(super) fn anonymous_text(&self) -> Node<'t> {
        let (t, unit, db) = (self.t, self.unit, self.unit.db);
        let mut parts = Vec::new();
        for (property, &field) in db.anonymous_properties(unit.owner).zip(db.instance_fields_of(unit.owner)) {
            parts.push(t.string(&format!("{} {} = ", if parts.is_empty() { '{' } else { ',' }, db[property].name)));
            parts.push(to_string(unit, t, self.own_field(field)));
        }
        if parts.is_empty() {
            return t.string("{ }");
        }
        parts.push(t.string(" }"));
        concat(unit, t, &parts)
    }
}
