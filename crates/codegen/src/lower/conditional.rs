//! The operators that may skip an operand: `??`, `?.`, and `&&` and `||` on user types.
//!
//! ```text
//! a?.B   =>   t = a; t != null ? t.B : default
//! ```

use whet_hir::{ExprId, PlaceholderId, UserLogical};

use super::Lowerer;
use super::variable::Use;
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    pub(super) fn coalesce(
        &mut self,
        left: ExprId,
        value: PlaceholderId,
        converted: ExprId,
        right: ExprId,
    ) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let has_value = self.bind_unless_null(left, value, &mut steps);
        let (converted, right) = (self.value(converted), self.value(right));
        t.then(&steps, t.conditional(has_value, converted, right))
    }

    pub(super) fn conditional_access(&mut self, receiver: ExprId, value: PlaceholderId, access: ExprId) -> Node<'t> {
        let (t, ty, mut steps) = (self.t, self.body[receiver].ty, Vec::new());
        let has_value = if self.db.type_param(ty).is_some() && !self.db.is_reference_type(ty) {
            let purpose = if matches!(self.body[receiver].kind, whet_hir::ExprKind::ArrayElement { .. }) {
                Use::Read
            } else {
                Use::Write
            };
            let address = t.capture(self.address(receiver, purpose), &mut steps);
            let variable = t.deref(self.hold_if_reference(address, &mut steps));
            self.bind(value, variable);
            t.is_not_null(variable)
        } else {
            self.bind_unless_null(receiver, value, &mut steps)
        };
        let ty = self.type_of(access);
        let access = if ty == crate::il::Type::VOID { t.block(&[self.effect(access)]) } else { self.value(access) };
        t.then(&steps, t.conditional(has_value, access, t.default(ty)))
    }

    /// Evaluates an operand, makes the placeholder stand for its value, and returns the test that it has one.
    fn bind_unless_null(&mut self, operand: ExprId, placeholder: PlaceholderId, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        let (t, value) = (self.t, self.value(operand));
        if self.db.nullable_underlying(self.body[operand].ty).is_none() {
            let reference = t.capture(value, steps);
            self.bind(placeholder, reference);
            return t.is_not_null(reference);
        }
        let nullable = t.copy(value, steps);
        self.bind(placeholder, self.value_or_default(nullable));
        self.has_value(nullable)
    }

    pub(super) fn user_logical(&mut self, logical: &UserLogical) -> Node<'t> {
        let (t, mut steps, mut rest) = (self.t, Vec::new(), Vec::new());
        let left = t.copy(self.value(logical.left), &mut steps);
        self.bind(logical.left_value, left);
        let (short_circuits, skipped) = (self.value(logical.short_circuits), self.value(logical.skipped));
        let right = t.copy(self.value(logical.right), &mut rest);
        self.bind(logical.right_value, right);
        t.then(&steps, t.conditional(short_circuits, skipped, t.then(&rest, self.value(logical.combined))))
    }
}
