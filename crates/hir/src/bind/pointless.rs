//! Warnings about tests that are legal, but whose answer is fixed or is not the one that they seem to ask for.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::name;

use super::binder::Binder;
use crate::convert::{self, Conversion, Form, Operand};
use crate::operators::declared_operators;
use crate::{BinaryOp, Const, ExprId, ExprKind, Ty};

impl Binder<'_> {
    /// `result` is what comparing the operands gave.
    pub(super) fn check_comparison(&mut self, op: BinaryOp, operands: &[Operand; 2], result: ExprId) {
        let (db, span) = (self.db, self.span(result));
        let is_null = |it: &Operand| matches!(it.form, Form::Null);
        let is_number = |ty: Ty| ty.is_simple() || db.is_enum(ty);
        match (operands[0].value(), operands[1].value()) {
            _ if self.is_error(result) => {}
            (Some(left), Some(right)) if self.nodes.is_same_variable(db, left, right) => {
                self.report(Code::CS1718, span, "this compares a variable with itself");
            }
            (Some(_), Some(_)) if op.is_equality() => self.check_reference_comparison(operands, result),
            _ if let Some(ty) = operands[0].ty.xor(operands[1].ty).filter(|_| operands.iter().any(is_null)) => {
                if op.is_equality() && is_number(ty) {
                    self.report(Code::CS0472, span, format!("a {} is never `null`", self.show(ty)));
                } else if !op.is_equality() && is_number(db.strip_nullable(ty)) {
                    self.report(Code::CS0464, span, "nothing is less or greater than `null`, so this is always false");
                }
            }
            _ => {}
        }
    }

    /// An `object` beside a type that has its own `==`, which is then not used.
    fn check_reference_comparison(&mut self, operands: &[Operand; 2], result: ExprId) {
        let db = self.db;
        let (code, object, other) = match operands.each_ref().map(|it| it.ty) {
            [Some(Ty::OBJECT), Some(other)] => (Code::CS0252, &operands[0], other),
            [Some(other), Some(Ty::OBJECT)] => (Code::CS0253, &operands[1], other),
            _ => return,
        };
        let is_intended = object.value().is_some_and(|value| {
            matches!(self.nodes[value].kind, ExprKind::Convert { .. } | ExprKind::Constant(Const::Null))
        });
        let is_user_defined =
            matches!(&self.nodes[result].kind, ExprKind::Binary { operator, .. } if operator.method.is_some());
        let has_equality = || declared_operators(db, other, name!("op_Equality")).any(|found| !found.is_empty());
        if !is_intended
            && !is_user_defined
            && !db.is_interface(other)
            && db.type_param(other).is_none()
            && has_equality()
        {
            let warning = Diagnostic::new(code, self.span(result), "this compares references, not values");
            let help = format!("cast the `object` to {} to use that type's operator", self.show(other));
            self.diagnostics.push(warning.with_help(help));
        }
    }

    /// `if (done = true)`.
    pub(super) fn check_condition(&mut self, condition: ExprId) {
        if let ExprKind::Assign { value, .. } = self.nodes[condition].kind
            && matches!(self.nodes.constant(value), Some(Const::Bool(_)))
        {
            let warning = Diagnostic::new(Code::CS0665, self.span(condition), "this condition assigns a constant");
            self.diagnostics.push(warning.with_help("`==` compares"));
        }
    }

    pub(super) fn check_type_test(&mut self, from: Ty, tested: Ty, span: Span) {
        let db = self.db;
        let (held, wanted) = (db.strip_nullable(from), db.strip_nullable(tested));
        if db.contains_error(from) || db.contains_error(tested) || db.is_pointer(tested) {
            return;
        }
        if !convert::may_hold(db, held, wanted) && db.array_element(held).is_none() {
            self.report(Code::CS0184, span, format!("a {} is never a {}", self.show(from), self.show(tested)));
        } else if db.is_non_nullable_value_type(from)
            && matches!(convert::standard_implicit(db, from, wanted), Some(Conversion::Identity | Conversion::Box))
        {
            self.report(Code::CS0183, span, format!("a {} is always a {}", self.show(from), self.show(tested)));
        }
    }

    pub(super) fn check_as(&mut self, from: Ty, to: Ty, span: Span) {
        if !convert::may_hold(self.db, self.db.strip_nullable(from), self.db.strip_nullable(to)) {
            let message = format!("a {} is never a {}, so this is always `null`", self.show(from), self.show(to));
            self.report(Code::CS0458, span, message);
        }
    }
}
