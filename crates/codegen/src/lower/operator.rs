//! Unary and binary operators, and their lifted forms.
//!
//! ```text
//! a + b   =>   a.HasValue & b.HasValue ? new int?(a.GetValueOrDefault() + b.GetValueOrDefault()) : default
//! ```

use whet_hir::{BinaryOp, ConversionKind, ExprId, ExprKind, Operator, Ty, UnaryOp};

use super::{Lowerer, numeric};
use crate::il::{Op, Type};
use crate::tree::Node;

/// An operand of a lifted operator, already evaluated.
#[derive(Clone, Copy)]
struct Lifted<'t> {
    has_value: Node<'t>,
    value: Node<'t>,
}

impl<'t> Lowerer<'t> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, operator: &Operator, ty: Ty) -> Node<'t> {
        let t = self.t;
        let apply = |this: &Self, value| match &operator.method {
            Some(method) => this.call_operator(method, &[value]),
            None => numeric::unary(t, op, value, operator.overflow),
        };
        if !operator.is_lifted {
            let value = self.value(operand);
            return apply(self, value);
        }
        let (mut steps, ty) = (Vec::new(), self.unit.ty(ty));
        let operand = self.lifted(operand, &mut steps);
        t.then(&steps, t.conditional(operand.has_value, self.wrap(apply(self, operand.value), ty), t.default(ty)))
    }

    pub(super) fn binary(
        &mut self,
        expr: ExprId,
        op: BinaryOp,
        operands: [ExprId; 2],
        operator: &Operator,
    ) -> Node<'t> {
        if op == BinaryOp::Concat {
            return self.concatenation(expr);
        }
        if operator.is_lifted {
            return self.lifted_binary(op, operands, operator, self.type_of(expr));
        }
        let values = operands.map(|operand| self.value(operand));
        self.apply_binary(op, values, operands.map(|operand| self.body[operand].ty), operator)
    }

    fn apply_binary(&self, op: BinaryOp, values: [Node<'t>; 2], types: [Ty; 2], operator: &Operator) -> Node<'t> {
        let (t, db) = (self.t, self.db);
        if let Some(method) = &operator.method {
            return self.call_operator(method, &values);
        }
        if !op.is_comparison() && types.iter().any(|&ty| db.is_pointer(ty)) {
            return self.pointer_arithmetic(op, values, types, operator.overflow);
        }
        let box_parameter =
            |side: usize| if db.type_param(types[side]).is_some() { t.boxed(values[side]) } else { values[side] };
        numeric::binary(
            t,
            op,
            [box_parameter(0), box_parameter(1)],
            numeric::representation(db, types[0]),
            operator.overflow,
        )
    }

    fn lifted(&mut self, operand: ExprId, steps: &mut Vec<Node<'t>>) -> Lifted<'t> {
        let t = self.t;
        if let ExprKind::Convert { operand, kind: ConversionKind::Wrap, .. } = self.body[operand].kind {
            return Lifted { has_value: t.bool(true), value: t.capture(self.value(operand), steps) };
        }
        let nullable = t.copy(self.value(operand), steps);
        Lifted { has_value: self.has_value(nullable), value: self.value_or_default(nullable) }
    }

    fn lifted_binary(&mut self, op: BinaryOp, operands: [ExprId; 2], operator: &Operator, ty: Type) -> Node<'t> {
        let (t, body) = (self.t, self.body);
        let null_side = operands.iter().position(|&operand| matches!(body[operand].kind, ExprKind::Default));
        if let Some(null_side) = null_side.filter(|_| op.is_equality() && operator.method.is_none()) {
            let other = self.value(operands[1 - null_side]);
            return if op == BinaryOp::Equal { t.not(self.has_value(other)) } else { self.has_value(other) };
        }
        let mut steps = Vec::new();
        let [left, right] = operands.map(|operand| self.lifted(operand, &mut steps));
        let types = operands.map(|operand| self.db.strip_nullable(body[operand].ty));
        let both = t.and(left.has_value, right.has_value);
        let applied = self.apply_binary(op, [left.value, right.value], types, operator);
        let result = match op {
            BinaryOp::Equal => t.conditional(both, applied, t.equal(left.has_value, right.has_value)),
            BinaryOp::NotEqual => {
                t.conditional(both, applied, t.op(Op::Xor, &[left.has_value, right.has_value], Type::BOOL))
            }
            _ if op.is_comparison() => t.and(both, applied),
            BinaryOp::And | BinaryOp::Or if types[0] == Ty::BOOL && operator.method.is_none() => {
                // A false operand decides `&`, and a true one decides `|`, even beside null.
                let decides =
                    |it: Lifted<'t>| t.and(it.has_value, if op == BinaryOp::And { t.not(it.value) } else { it.value });
                t.conditional(t.or(both, t.or(decides(left), decides(right))), self.wrap(applied, ty), t.default(ty))
            }
            _ => t.conditional(both, self.wrap(applied, ty), t.default(ty)),
        };
        t.then(&steps, result)
    }
}
