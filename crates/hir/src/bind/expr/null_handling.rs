//! `??` and `?.`.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::convert::{self, Form, Operand};
use crate::{ExprId, ExprKind, Ty};

/// Whether anything reads the value of a conditional access.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ResultUse {
    Value,
    Dropped,
}

impl Binder<'_> {
    pub(super) fn coalesce(&mut self, left: Operand, right: Operand, span: Span) -> ExprId {
        let db = self.db;
        if matches!(left.form, Form::Default | Form::New(_)) {
            let failed = self.natural(left);
            return self.report_no_operator("??", [self.operand(failed), right], Code::CS0019, span);
        }
        let can_be_null = match left.ty {
            Some(ty) => ty != Ty::VOID && !db.is_non_nullable_value_type(ty) && !db.is_pointer(ty),
            None => matches!(left.form, Form::Null),
        };
        let Some(ty) =
            self.coalesced_type(&left, &right).filter(|_| can_be_null && !left.is_error() && !right.is_error())
        else {
            return self.report_no_operator("??", [left, right], Code::CS0019, span);
        };
        let left = if left.ty.is_some() { self.natural(left) } else { self.convert(left, ty) };
        let (value, present) = self.placeholder(db.strip_nullable(self.ty(left)), self.span(left));
        let (converted, right) = (self.convert_expr(present, ty), self.convert(right, ty));
        self.add(ExprKind::Coalesce { left, value, converted, right }, ty, span)
    }

    fn coalesced_type(&mut self, left: &Operand, right: &Operand) -> Option<Ty> {
        if right.ty == Some(Ty::DYNAMIC) {
            return right.ty;
        }
        let underlying = left.ty.and_then(|ty| self.db.nullable_underlying(ty));
        let mut own = underlying.into_iter().chain(left.ty);
        own.find(|&ty| convert::implicit_from(self, right, ty).is_some()).or_else(|| {
            right.ty.filter(|&ty| match underlying {
                Some(underlying) => convert::implicit(self.db, underlying, ty).is_some(),
                None => convert::implicit_from(self, left, ty).is_some(),
            })
        })
    }

    pub(super) fn bind_conditional_access(
        &mut self,
        receiver: ast::ExprId,
        access: ast::ExprId,
        operator: Span,
        usage: ResultUse,
        span: Span,
    ) -> ExprId {
        let db = self.db;
        let operand = self.bind_operand(receiver);
        let is_never_null = |ty| ty == Ty::VOID || db.is_non_nullable_value_type(ty) || db.is_pointer(ty);
        let receiver = if operand
            .ty
            .map_or(matches!(operand.form, Form::Null | Form::Lambda(_) | Form::Group(_)), is_never_null)
        {
            self.report(
                Code::CS0023,
                operator,
                format!("`?` cannot be applied to {}, which is never null", self.describe(&operand)),
            );
            let value = self.recover(operand);
            self.error_node(span, [value])
        } else {
            self.natural(operand)
        };
        let (value, present) = self.placeholder(db.strip_nullable(self.ty(receiver)), self.span(receiver));
        let outer = self.cx.conditional_receiver.replace(present);
        let operand = if usage == ResultUse::Dropped { self.bind_dropped(access) } else { self.bind_operand(access) };
        self.cx.conditional_receiver = outer;

        let inner = operand.ty.unwrap_or(Ty::VOID);
        let is_open = db.type_param(inner).is_some() && !db.is_reference_type(inner) && !db.is_value_type(inner);
        let cannot_be_null = is_open || db.is_ref_struct(inner) || db.is_pointer(inner);
        let ty = match inner {
            _ if operand.ty.is_none() || (cannot_be_null && usage == ResultUse::Value) => {
                self.report(
                    Code::CS8978,
                    operand.span,
                    format!("`?.` cannot give {}, which has no null", self.describe(&operand)),
                );
                let access = self.recover(operand);
                return self.error_node(span, [receiver, access]);
            }
            _ if cannot_be_null => Ty::VOID,
            _ if db.is_non_nullable_value_type(inner) => db.nullable(inner),
            _ => inner,
        };
        let access = if ty == Ty::VOID { self.natural(operand) } else { self.convert(operand, ty) };
        let access = if ty == Ty::VOID && inner != Ty::VOID { self.dropping(access) } else { access };
        self.add(ExprKind::ConditionalAccess { receiver, value, access }, ty, span)
    }

    /// Evaluates an expression as one of type `void`.
    pub(in crate::bind) fn dropping(&mut self, value: ExprId) -> ExprId {
        let nothing = self.add(ExprKind::Default, Ty::VOID, self.span(value));
        self.sequence(vec![value], nothing, self.span(value))
    }
}
