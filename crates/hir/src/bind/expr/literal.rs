//! Literals.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{IntegerSuffix, Literal};

use crate::bind::binder::Binder;
use crate::{Const, ExprId, ExprKind, Ty, WellKnown, constant};

impl Binder<'_> {
    pub(super) fn bind_literal(&mut self, literal: &Literal, span: Span) -> ExprId {
        let (value, ty) = match *literal {
            Literal::Null => (Const::Null, Ty::OBJECT),
            Literal::Bool(value) => (Const::Bool(value), Ty::BOOL),
            Literal::Integer { value, suffix, .. } => (Const::Int(value.into()), integer_type(value, suffix)),
            Literal::Float(value) => (Const::Float(value.into()), Ty::FLOAT),
            Literal::Double(value) => (Const::Float(value), Ty::DOUBLE),
            Literal::Decimal(value) => (Const::Decimal(value), Ty::DECIMAL),
            Literal::Char(unit) => (Const::Int(unit.into()), Ty::CHAR),
            Literal::String(ref text) => (Const::String(text.0.clone()), Ty::STRING),
            Literal::Utf8String(ref text) => {
                let Ok(text) = String::from_utf16(text) else {
                    return self.fail(Code::CS9026, span, "a lone surrogate cannot be encoded as UTF-8");
                };
                let ty = self.required_type(WellKnown::ReadOnlySpanT, &[Ty::BYTE], span);
                return self.add(ExprKind::Utf8String(text.into_bytes().into()), ty, span);
            }
        };
        self.constant(value, ty, span)
    }

    /// `-2147483648` and `-9223372036854775808`, whose digits alone are too large for their types.
    pub(super) fn least_integer(&mut self, negated: &Literal, span: Span) -> Option<ExprId> {
        let ty = match *negated {
            Literal::Integer { value: 0x8000_0000, suffix: IntegerSuffix::None, .. } => Ty::INT,
            Literal::Integer {
                value: 0x8000_0000_0000_0000,
                suffix: IntegerSuffix::None | IntegerSuffix::Long,
                ..
            } => Ty::LONG,
            _ => return None,
        };
        Some(self.constant(Const::Int(constant::integer_range(ty)?.0), ty, span))
    }
}

fn integer_type(value: u64, suffix: IntegerSuffix) -> Ty {
    let candidates: &[Ty] = match suffix {
        IntegerSuffix::None => &[Ty::INT, Ty::UINT, Ty::LONG],
        IntegerSuffix::Unsigned => &[Ty::UINT],
        IntegerSuffix::Long => &[Ty::LONG],
        IntegerSuffix::UnsignedLong => &[],
    };
    candidates.iter().copied().find(|&ty| constant::fits(value.into(), ty)).unwrap_or(Ty::ULONG)
}
