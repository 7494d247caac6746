//! `&&` and `||`.

use whet_diagnostics::{Code, Span};

use crate::bind::binder::Binder;
use crate::convert::{Form, Operand};
use crate::operators::{self, NoOperator, Overload};
use crate::{BinaryOp, Const, DynamicKind, ExprId, ExprKind, LogicalOp, Ty, UnaryOp, UserLogical};

impl LogicalOp {
    fn text(self) -> &'static str {
        if self == Self::And { "&&" } else { "||" }
    }

    fn eager(self) -> BinaryOp {
        if self == Self::And { BinaryOp::And } else { BinaryOp::Or }
    }

    /// The test on the left side that skips the right.
    fn stopper(self) -> UnaryOp {
        if self == Self::And { UnaryOp::False } else { UnaryOp::True }
    }
}

impl Binder<'_> {
    pub(super) fn logical(&mut self, op: LogicalOp, operands: [Operand; 2], span: Span) -> ExprId {
        if operands.iter().any(|it| matches!(it.form, Form::Default | Form::New(_))) {
            return self.report_no_operator(op.text(), operands, Code::CS8310, span);
        }
        if operands.iter().any(Operand::is_error) {
            let [left, right] = operands.map(|operand| self.recover(operand));
            return self.add(ExprKind::Logical { op, left, right }, Ty::ERROR, span);
        }
        if operands.iter().any(|it| it.ty == Some(Ty::DYNAMIC)) {
            return self.dynamic_logical(op, operands, span);
        }
        let overflow = self.overflow();
        match operators::resolve_binary(self, op.eager(), [&operands[0], &operands[1]], overflow) {
            Ok(overload) if overload.method.is_some() => self.user_logical(op, operands, &overload, span),
            Ok(overload) if overload.result == Ty::BOOL => {
                let [left, right] = operands.map(|operand| self.convert(operand, Ty::BOOL));
                self.bool_logical(op, left, right, span)
            }
            Err(NoOperator::Ambiguous) => self.report_no_operator(op.text(), operands, Code::CS0034, span),
            _ => self.report_no_operator(op.text(), operands, Code::CS0019, span),
        }
    }

    pub(super) fn bool_logical(&mut self, op: LogicalOp, left: ExprId, right: ExprId, span: Span) -> ExprId {
        match (self.nodes.constant(left), self.nodes.constant(right)) {
            (Some(&Const::Bool(a)), Some(&Const::Bool(b))) => {
                self.boolean(if op == LogicalOp::And { a && b } else { a || b }, span)
            }
            _ => self.add(ExprKind::Logical { op, left, right }, Ty::BOOL, span),
        }
    }

    fn user_logical(&mut self, op: LogicalOp, operands: [Operand; 2], overload: &Overload, span: Span) -> ExprId {
        let ty = overload.result;
        let problem = |it: &mut Self, code, message: &str, operands: [Operand; 2]| {
            it.report(code, span, format!("`{}` on {} {message}", op.text(), it.show(ty)));
            let parts = operands.map(|operand| it.recover(operand));
            it.error_node(span, parts)
        };
        if !overload.params.iter().all(|&param| self.db.is_identical(param, ty)) {
            return problem(self, Code::CS0217, "needs an operator whose operands and result have one type", operands);
        }
        let overflow = self.overflow();
        let probe = Operand::of_type(ty, span);
        let tests = [UnaryOp::True, UnaryOp::False].map(|test| operators::resolve_unary(self, test, &probe, overflow));
        let [Ok(is_true), Ok(is_false)] = tests else {
            return problem(self, Code::CS0218, "needs `operator true` and `operator false`", operands);
        };
        let stopper = if op == LogicalOp::And { is_false } else { is_true };
        let values = operands.map(|operand| self.convert(operand, ty));
        self.short_circuit(op, values, ty, span, |it, [tested, left, right]| {
            (
                it.apply_unary(op.stopper(), tested, &stopper, span),
                it.apply_binary(op.eager(), [left, right], overload, span),
            )
        })
    }

    fn dynamic_logical(&mut self, op: LogicalOp, operands: [Operand; 2], span: Span) -> ExprId {
        let values = operands.map(|operand| match operand.form {
            Form::Null => self.convert(operand, Ty::DYNAMIC),
            _ => self.natural(operand),
        });
        self.short_circuit(op, values, Ty::DYNAMIC, span, |it, [tested, left, right]| {
            let stops = it.dynamic(DynamicKind::Unary(op.stopper()), vec![tested.into()], Ty::BOOL, span);
            (stops, it.dynamic_binary(DynamicKind::Logical(op.eager()), [left, right], op.text(), span))
        })
    }

    /// `parts` makes the test and the combination out of the left side, the left side again, and the right side.
    fn short_circuit(
        &mut self,
        op: LogicalOp,
        [left, right]: [ExprId; 2],
        ty: Ty,
        span: Span,
        parts: impl FnOnce(&mut Self, [Operand; 3]) -> (ExprId, ExprId),
    ) -> ExprId {
        let (left_value, tested) = self.placeholder(self.ty(left), span);
        let (right_value, second) = self.placeholder(self.ty(right), span);
        let (first, skipped) = (self.stand_in(left_value, span), self.stand_in(left_value, span));
        let skipped = self.convert_expr(skipped, ty);
        let stand_ins = [tested, first, second].map(|it| self.operand(it));
        let (short_circuits, combined) = parts(self, stand_ins);
        let logical = UserLogical { op, left, left_value, short_circuits, skipped, right, right_value, combined };
        self.add(ExprKind::UserLogical(Box::new(logical)), ty, span)
    }
}
