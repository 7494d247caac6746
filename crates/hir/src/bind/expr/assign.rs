//! Assignments of every kind, `++` and `--`, and event subscription.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::{Meaning, Use};
use crate::bind::binder::Binder;
use crate::convert::{self, Form, Operand};
use crate::operators::{self, Overload};
use crate::{
    Argument, BinaryOp, Const, DynamicKind, EventRef, ExprId, ExprKind, MethodRef, RefKind, Ty, UnaryOp, VariableKind,
};

impl Binder<'_> {
    pub(super) fn bind_assignment(
        &mut self,
        op: Option<ast::BinaryOp>,
        target: ast::ExprId,
        value: ast::ExprId,
        span: Span,
    ) -> ExprId {
        match (op, &self.syntax(target).kind) {
            (Some(ast::BinaryOp::Coalesce), _) => self.bind_coalesce_assignment(target, value, span),
            (Some(op), _) => self.bind_compound_assignment(op, target, value, span),
            (None, ast::ExprKind::Tuple(_) | ast::ExprKind::Declaration { .. }) => {
                self.bind_deconstruction(target, value, span)
            }
            (None, _) if self.is_discard(target) => self.bind_discard_assignment(self.syntax(target).span, value, span),
            (None, _) => {
                let meaning = self.bind_meaning(target);
                self.assign_to(meaning, target, value, span)
            }
        }
    }

    /// `target = value`, where `target` was found to mean `meaning`.
    pub(super) fn assign_to(
        &mut self,
        meaning: Meaning,
        target: ast::ExprId,
        value: ast::ExprId,
        span: Span,
    ) -> ExprId {
        if let ast::ExprKind::Ref(source) = self.syntax(value).kind {
            let operand = self.unchecked_operand(meaning, self.syntax(target).span);
            let target = self.natural(operand);
            return self.bind_ref_assignment(target, source, span);
        }
        let target = self.place_of(meaning, target, Use::Assign);
        let (ty, operand) = (self.ty(target), self.bind_operand(value));
        let value = if ty == Ty::ERROR { self.recover(operand) } else { self.convert(operand, ty) };
        self.assignment(target, value, span)
    }

    pub(in crate::bind) fn assignment(&mut self, mut target: ExprId, value: ExprId, span: Span) -> ExprId {
        // A variable that may not be assigned here still counts as assigned, so that one error does not cause more.
        if let ExprKind::Error(parts) = &self.nodes[target].kind
            && let [part @ Argument { ref_kind: RefKind::Value, .. }] = parts[..]
            && self.span(part.value) == self.span(target)
            && matches!(self.nodes[part.value].kind, ExprKind::Variable(_) | ExprKind::Field { .. })
        {
            target = part.value;
        }
        self.add(ExprKind::Assign { target, value }, self.ty(target), span)
    }

    fn bind_discard_assignment(&mut self, discard: Span, value: ast::ExprId, span: Span) -> ExprId {
        let operand = self.bind_operand(value);
        let is_function = matches!(operand.form, Form::Lambda(_) | Form::Group(_));
        let value = match operand.ty {
            Some(Ty::VOID) => self.fail(Code::CS8209, discard, "there is no value to discard"),
            None if is_function || matches!(operand.form, Form::Null | Form::Tuple(_)) => {
                self.report(Code::CS8183, discard, "the discarded value has no type");
                self.recover(operand)
            }
            _ => self.natural(operand),
        };
        let target = self.add(ExprKind::Discard, self.ty(value), discard);
        self.assignment(target, value, span)
    }

    fn bind_ref_assignment(&mut self, target: ExprId, source: ast::ExprId, span: Span) -> ExprId {
        let ref_kind = match self.nodes[target].kind {
            ExprKind::Variable(it)
                if self.nodes[it].kind == VariableKind::Foreach && self.nodes[it].ref_kind.is_by_ref() =>
            {
                self.report(Code::CS1656, self.span(target), "a `foreach` variable cannot be given another reference");
                RefKind::RefReadonly
            }
            ExprKind::Variable(it) => self.nodes[it].ref_kind,
            ExprKind::Field { receiver, field }
                if self.field_is_frozen(receiver, field) && self.db[field.def].ref_kind.is_by_ref() =>
            {
                self.report(Code::CS0191, self.span(target), "a `readonly` reference can only be set by a constructor");
                RefKind::RefReadonly
            }
            ExprKind::Field { receiver, field } => {
                let ref_kind = self.db[field.def].ref_kind;
                if let Some(holder) = receiver.filter(|_| ref_kind.is_by_ref()) {
                    self.check_holder_is_writable(holder, self.span(target));
                }
                ref_kind
            }
            _ => RefKind::Value,
        };
        if !ref_kind.is_by_ref() && !self.is_error(target) {
            self.report(Code::CS8373, self.span(target), "only a `ref` variable can be given another reference");
        }
        let usage = if ref_kind.is_readonly() { Use::RebindReadonly } else { Use::Rebind };
        let value = self.bind_reference(source, usage, Some(self.ty(target)));
        self.add(ExprKind::RefAssign { target, value }, self.ty(target), span)
    }

    fn bind_compound_assignment(
        &mut self,
        written: ast::BinaryOp,
        target: ast::ExprId,
        value: ast::ExprId,
        span: Span,
    ) -> ExprId {
        let op = super::binary::operator_of(written);
        let meaning = self.bind_meaning(target);
        if let (&Meaning::Event { receiver, event, .. }, BinaryOp::Add | BinaryOp::Subtract) = (&meaning, op) {
            return self.bind_subscription(receiver, event, op, value, span);
        }
        let target = self.place_of(meaning, target, Use::Compound);
        let (ty, right) = (self.ty(target), self.bind_operand(value));
        let (current, left) = self.placeholder(ty, self.span(target));
        let result = self.binary(op, [self.operand(left), right.clone()], &format!("{}=", written.text()), span);
        // `b += 1` on a `byte` narrows the `int` sum back, provided that the right side itself fits.
        let is_predefined = !matches!(&self.nodes[result].kind, ExprKind::Binary { operator, .. } if operator.method.is_some() && self.db.strip_nullable(self.ty(result)) != Ty::DECIMAL);
        let computed = self.operand(result);
        let value = match convert::implicit_from(self, &computed, ty) {
            None if is_predefined && convert::explicit(self.db, self.ty(result), ty).is_some() => {
                if !op.is_shift() && convert::implicit_from(self, &right, ty).is_none() {
                    self.report_no_conversion(&Operand { span, ..right }, ty);
                }
                self.cast_expr(result, ty)
            }
            Some(convert::Conversion::Dynamic) => self.cast_expr(result, ty),
            _ => self.convert_expr(result, ty),
        };
        self.add(ExprKind::CompoundAssign { target, current, value, is_postfix: false }, ty, span)
    }

    fn bind_subscription(
        &mut self,
        receiver: Option<ExprId>,
        event: EventRef,
        op: BinaryOp,
        handler: ast::ExprId,
        span: Span,
    ) -> ExprId {
        let mut handler = self.bind_operand(handler);
        let ty = self.db.event_type(event);
        if handler.value().is_some() && convert::implicit_from(self, &handler, ty).is_none() {
            handler.span = span;
        }
        let handler = self.convert(handler, ty);
        let symbol = &self.db[event.def];
        let Some(accessor) = (if op == BinaryOp::Add { symbol.adder } else { symbol.remover }) else {
            return self.error_node(span, receiver.into_iter().chain([handler]));
        };
        self.call(receiver, MethodRef::new(accessor, event.owner), &[handler], span)
    }

    fn bind_coalesce_assignment(&mut self, target: ast::ExprId, value: ast::ExprId, span: Span) -> ExprId {
        let target = self.bind_place(target, Use::Compound);
        let (ty, right) = (self.ty(target), self.bind_operand(value));
        let candidates = [
            self.db.nullable_underlying(ty),
            Some(ty).filter(|&it| !self.db.is_non_nullable_value_type(it) && !self.db.is_pointer(it)),
        ];
        let Some(result) =
            candidates.into_iter().flatten().find(|&it| convert::implicit_from(self, &right, it).is_some())
        else {
            return self.report_no_operator("??=", [self.operand(target), right], Code::CS0019, span);
        };
        let value = self.convert(right, result);
        self.add(ExprKind::CoalesceAssign { target, value }, result, span)
    }

    pub(super) fn bind_increment(&mut self, written: ast::UnaryOp, target: ast::ExprId, span: Span) -> ExprId {
        let is_postfix = matches!(written, ast::UnaryOp::PostIncrement | ast::UnaryOp::PostDecrement);
        let is_increment = matches!(written, ast::UnaryOp::PreIncrement | ast::UnaryOp::PostIncrement);
        let op = if is_increment { UnaryOp::Increment } else { UnaryOp::Decrement };
        let target = self.bind_place(target, Use::Increment);
        let ty = self.ty(target);
        let (current, old) = self.placeholder(ty, self.span(target));
        let (operand, overflow) = (self.operand(old), self.overflow());
        let value = match ty {
            Ty::ERROR => return self.error_node(span, [target]),
            Ty::DYNAMIC => self.dynamic(DynamicKind::Unary(op), vec![operand.into()], Ty::DYNAMIC, span),
            _ => match operators::resolve_unary(self, op, &operand, overflow) {
                Ok(overload) if overload.method.is_some() => {
                    let stepped = self.apply_unary(op, operand, &overload, span);
                    self.convert_expr(stepped, ty)
                }
                Ok(overload) => {
                    let stepped = self.step(
                        operand,
                        &overload,
                        if is_increment { BinaryOp::Add } else { BinaryOp::Subtract },
                        span,
                    );
                    self.cast_expr(stepped, ty)
                }
                Err(failure) => {
                    return self.report_no_unary_operator(written.text(), self.operand(target), failure, span);
                }
            },
        };
        self.add(ExprKind::CompoundAssign { target, current, value, is_postfix }, ty, span)
    }

    /// The predefined `++` or `--`, as `(T)(x + 1)`.
    fn step(&mut self, operand: Operand, overload: &Overload, op: BinaryOp, span: Span) -> ExprId {
        let value = self.convert(operand, overload.result);
        let one = self.constant(Const::Int(1), Ty::INT, span);
        let sum = self.binary(
            op,
            [self.operand(value), self.operand(one)],
            if op == BinaryOp::Add { "++" } else { "--" },
            span,
        );
        self.cast_expr(sum, overload.result)
    }
}
