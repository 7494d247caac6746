//! The members of `Nullable<T>` that every lifted construct uses.

use super::Lowerer;
use crate::il::Type;
use crate::translate::{RuntimeMethod, runtime};
use crate::tree::{Kind, Node};

impl<'t> Lowerer<'t> {
    pub(super) fn has_value(&self, nullable: Node<'t>) -> Node<'t> {
        self.nullable_member(nullable, &runtime::NULLABLE_HAS_VALUE)
    }

    pub(super) fn value_or_default(&self, nullable: Node<'t>) -> Node<'t> {
        self.nullable_member(nullable, &runtime::NULLABLE_VALUE_OR_DEFAULT)
    }

    /// Throws on null.
    pub(super) fn unwrap(&self, nullable: Node<'t>) -> Node<'t> {
        self.nullable_member(nullable, &runtime::NULLABLE_VALUE)
    }

    pub(super) fn wrap(&self, value: Node<'t>, nullable: Type) -> Node<'t> {
        self.t.new_object(self.unit.runtime_on(nullable, &runtime::NULLABLE_NEW), &[value])
    }

    fn nullable_member(&self, nullable: Node<'t>, member: &RuntimeMethod) -> Node<'t> {
        let t = self.t;
        // A field may be `readonly`, or belong to a struct that is only a value.
        let address = if matches!(nullable.kind, Kind::Field { .. }) {
            t.address_of_copy(nullable)
        } else {
            t.readonly_address(nullable)
        };
        t.call(self.unit.runtime_on(nullable.ty, member), &[address])
    }
}
