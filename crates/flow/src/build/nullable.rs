//! `?.` and `??`, and the comparisons that learn from them: `a?.F(out x) == true` assigns `x` when true.

use whet_diagnostics::Span;
use whet_hir::{BinaryOp, Const, ConversionKind, ExprId, ExprKind, Operator, Ty};

use super::{Builder, condition::Branches};
use crate::{BlockId, EdgeKind, Reason, with_stack};

/// What is known after an operand.
pub(super) enum Operand {
    Plain,
    Split(Branches),
    /// It is a `?.`; control is where both its ways meet, and `not_null` ends the one on which all of it ran.
    Access {
        not_null: BlockId,
    },
}

impl Operand {
    pub(super) fn branches(self) -> Option<Branches> {
        if let Self::Split(branches) = self { Some(branches) } else { None }
    }
}

impl Builder<'_> {
    pub(super) fn operand(&mut self, expr: ExprId) -> Operand {
        match self.body[self.without_null_keeping_conversions(expr)].kind {
            ExprKind::ConditionalAccess { receiver, access, .. } => {
                Operand::Access { not_null: with_stack(|| self.conditional_access(receiver, access)) }
            }
            _ => self.visit(expr).map_or(Operand::Plain, Operand::Split),
        }
    }

    fn without_null_keeping_conversions(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Convert { operand, kind, .. } = &self.body[expr].kind
            && (!matches!(kind, ConversionKind::Method(_))
                || self.db.is_non_nullable_value_type(self.body[*operand].ty))
        {
            expr = *operand;
        }
        expr
    }

    /// Evaluates an operand that may be null, and gives the block that ends the way on which it is not.
    fn possibly_null(&mut self, expr: ExprId) -> BlockId {
        match self.operand(expr) {
            Operand::Access { not_null } => not_null,
            other => {
                self.unsplit(other.branches());
                self.at.block()
            }
        }
    }

    /// Gives the block that ends the way on which all of `receiver?.access` ran.
    pub(super) fn conditional_access(&mut self, receiver: ExprId, access: ExprId) -> BlockId {
        let has_receiver = self.possibly_null(receiver);
        let (is_null, span) = (self.nullness(receiver), self.body[receiver].span);
        let taken_unless = |known| if is_null == Some(known) { EdgeKind::Excluded } else { EdgeKind::Normal };
        let skips = self.at.edge(self.at.block(), taken_unless(false), Reason::IsNull, span);
        let runs = self.at.edge(has_receiver, taken_unless(true), Reason::IsNotNull, span);
        self.at.start(runs);
        let not_null = self.possibly_null(access);
        self.at.join(skips);
        not_null
    }

    /// Whether a constant is null; `None` for anything else.
    fn nullness(&self, expr: ExprId) -> Option<bool> {
        let expr = &self.body[expr];
        match &expr.kind {
            ExprKind::Constant(value) => Some(*value == Const::Null),
            ExprKind::Default if self.db.nullable_underlying(expr.ty).is_some() => Some(true),
            _ => None,
        }
    }

    /// Like `nullness`, but a value that was just made nullable is known too.
    fn compared_nullness(&self, mut expr: ExprId) -> Option<bool> {
        while let ExprKind::Convert { operand, kind, .. } = &self.body[expr].kind {
            match kind {
                ConversionKind::Wrap => return Some(false),
                ConversionKind::Lifted { .. } | ConversionKind::Upcast | ConversionKind::Identity => expr = *operand,
                _ => return None,
            }
        }
        self.nullness(expr)
    }

    /// True only where the access ran; false in any case.
    pub(super) fn null_test(&mut self, not_null: BlockId, span: Span) -> Branches {
        Branches { when_true: self.at.branch_from(not_null, Reason::Always, span), when_false: self.at.leave() }
    }

    pub(super) fn coalesce(&mut self, left: ExprId, right: ExprId) -> Option<Branches> {
        let has_value = self.possibly_null(left);
        let (is_null, span) = (self.nullness(left), self.body[left].span);
        if is_null == Some(true) {
            return self.visit(right);
        }
        let kind = if is_null == Some(false) { EdgeKind::Excluded } else { EdgeKind::Normal };
        let runs = self.at.edge(self.at.block(), kind, Reason::IsNull, span);
        self.at.start(runs);
        let outcome = self.visit(right);
        let skips = self.at.branch_from(has_value, Reason::IsNotNull, span);
        let Some(branches) = outcome else {
            self.at.join(skips);
            return None;
        };
        Some(
            branches.merge(Branches {
                when_true: skips,
                when_false: self.at.branch_from(has_value, Reason::IsNotNull, span),
            }),
        )
    }

    pub(super) fn binary(&mut self, op: BinaryOp, [left, right]: [ExprId; 2], operator: &Operator) -> Option<Branches> {
        let operand_ty = self.body[left].ty;
        let is_predefined = || operator.method.is_none() || operand_ty == Ty::STRING || self.db.is_delegate(operand_ty);
        if !op.is_equality() || !(operator.is_lifted || is_predefined()) {
            self.values(&[left, right]);
            return None;
        }
        let is_equal = op == BinaryOp::Equal;
        let span = self.body[left].span.to(self.body[right].span);
        if let Some(constant) = self.bool_constant(left)
            && self.bool_constant(right).is_none()
        {
            return match self.operand(right) {
                Operand::Access { not_null } => Some(self.null_test(not_null, span).swapped_if(!is_equal)),
                other => other.branches().map(|branches| branches.swapped_if(constant != is_equal)),
            };
        }
        match (self.operand(left), self.compared_nullness(right), self.bool_constant(right)) {
            (Operand::Access { not_null }, Some(is_null), _) => {
                // The right operand runs either way, so what it assigns holds on both branches.
                let ran = self.at.branch_from(not_null, Reason::Always, span);
                self.value(right);
                let end = self.at.advance();
                let when_false = self.at.leave();
                Some(Branches { when_true: self.after(ran, end), when_false }.swapped_if(is_null == is_equal))
            }
            (Operand::Split(branches), _, Some(constant)) => Some(branches.swapped_if(constant != is_equal)),
            (first, ..) => {
                self.unsplit(first.branches());
                match (self.operand(right), self.compared_nullness(left)) {
                    (Operand::Access { not_null }, Some(is_null)) => {
                        Some(self.null_test(not_null, span).swapped_if(is_null == is_equal))
                    }
                    (second, _) => {
                        self.unsplit(second.branches());
                        None
                    }
                }
            }
        }
    }
}
