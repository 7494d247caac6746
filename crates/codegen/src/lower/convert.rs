//! Conversions, `is T` and `as T`.
//!
//! ```text
//! (long?)n   =>   n.HasValue ? new long?((long)n.GetValueOrDefault()) : default
//! ```

use whet_hir::{ConversionKind, ExprId, Overflow, Ty};

use super::{Lowerer, numeric};
use crate::il::{Op, Type};
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    pub(super) fn convert(
        &mut self,
        expr: ExprId,
        operand: ExprId,
        kind: &ConversionKind,
        overflow: Overflow,
    ) -> Node<'t> {
        let (from, to) = (self.body[operand].ty, self.body[expr].ty);
        let (t, db, ty) = (self.t, self.db, self.unit.ty(to));
        if let ConversionKind::Method(method) = kind
            && let Some(span) =
                self.span_over_constants(method, operand, to).or_else(|| self.span_on_stack(expr, operand))
        {
            return span;
        }
        let value = self.value(operand);
        match kind {
            ConversionKind::Identity if !matches!(to, Ty::FLOAT | Ty::DOUBLE) => t.retype(value, ty),
            ConversionKind::Identity | ConversionKind::Numeric => {
                // A pointer becomes a native integer, and back, with no check of its sign.
                let is_pointer_to_pointer = db.is_pointer(from) && db.is_pointer(to);
                let overflow = if is_pointer_to_pointer { Overflow::Wrap } else { overflow };
                numeric::convert(t, value, [from, to].map(|ty| numeric::representation(db, ty)), overflow, ty)
            }
            ConversionKind::Upcast | ConversionKind::Box if value.ty == ty => value,
            ConversionKind::Box if t.is_reference(ty) && !t.is_reference(value.ty) => {
                t.type_op(Op::Box, value.ty, value, ty)
            }
            ConversionKind::Upcast | ConversionKind::Box if t.is_reference(ty) => t.retype(t.boxed(value), ty),
            ConversionKind::Upcast | ConversionKind::Box | ConversionKind::Downcast | ConversionKind::Unbox => {
                self.cast(t.boxed(value), ty)
            }
            ConversionKind::Wrap => self.wrap(value, ty),
            ConversionKind::Unwrap => self.unwrap(value),
            ConversionKind::Method(method) => self.call_operator(method, &[value]),
            ConversionKind::Lifted { value: unwrapped, converted } => {
                let mut steps = Vec::new();
                let nullable = t.copy(value, &mut steps);
                self.bind(*unwrapped, self.value_or_default(nullable));
                t.then(&steps, t.conditional(self.has_value(nullable), self.value(*converted), t.default(ty)))
            }
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }

    /// A reference as a value of any type, checked at run time.
    pub(super) fn cast(&self, object: Node<'t>, ty: Type) -> Node<'t> {
        self.t.type_op(if self.t.is_reference(ty) { Op::Castclass } else { Op::UnboxAny }, ty, object, ty)
    }

    /// The operand as a reference if it is of the type, else null.
    pub(super) fn instance_of(&mut self, operand: ExprId, tested: Ty) -> Node<'t> {
        let (t, ty) = (self.t, self.unit.ty(tested));
        let value = self.value(operand);
        if self.db.is_ref_struct(self.body[operand].ty) {
            // A ref struct cannot be boxed, and is of no type but its own.
            return t.then(&[value], if value.ty == ty { t.string("") } else { t.null(Type::OBJECT) });
        }
        t.type_op(Op::Isinst, ty, t.boxed(value), if t.is_reference(ty) { ty } else { Type::OBJECT })
    }

    pub(super) fn try_cast(&mut self, operand: ExprId, to: Ty) -> Node<'t> {
        let (tested, ty) = (self.instance_of(operand, to), self.unit.ty(to));
        if self.t.is_reference(ty) { tested } else { self.cast(tested, ty) }
    }
}
