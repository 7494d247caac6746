//! The predefined operators on constants.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::{Fault, Folded, integer_range, narrow, round_to};
use crate::{BinaryOp, Const, Overflow, Ty, UnaryOp};

pub(crate) fn unary(op: UnaryOp, operand: &Const, ty: Ty, overflow: Overflow) -> Folded {
    match (op, operand) {
        (UnaryOp::Plus, _) => Ok(operand.clone()),
        (UnaryOp::Not, &Const::Bool(b)) => Ok(Const::Bool(!b)),
        (UnaryOp::Negate, &Const::Int(n)) => narrow(-n, ty, overflow),
        (UnaryOp::Negate, &Const::Float(x)) => Ok(Const::Float(-x)),
        (UnaryOp::Negate, &Const::Decimal(d)) => Ok(Const::Decimal(-d)),
        (UnaryOp::Complement, &Const::Int(n)) => narrow(!n, ty, Overflow::Wrap),
        _ => Err(Fault::NotConstant),
    }
}

/// `ty` is the type of the left operand.
pub(crate) fn binary(op: BinaryOp, left: &Const, right: &Const, ty: Ty, overflow: Overflow) -> Folded {
    match (left, right) {
        (&Const::Int(a), &Const::Int(b)) if op.is_comparison() => Ok(compare(op, Some(a.cmp(&b)))),
        (&Const::Float(a), &Const::Float(b)) if op.is_comparison() => Ok(compare(op, a.partial_cmp(&b))),
        (Const::Decimal(a), Const::Decimal(b)) if op.is_comparison() => Ok(compare(op, Some(a.cmp(b)))),
        (&Const::Int(a), &Const::Int(b)) if op.is_shift() => shift(op, a, b, ty),
        (&Const::Int(a), &Const::Int(b)) => integers(op, a, b, ty, overflow),
        (&Const::Float(a), &Const::Float(b)) => floats(op, a, b, ty),
        (&Const::Decimal(a), &Const::Decimal(b)) => decimals(op, a, b),
        (&Const::Bool(a), &Const::Bool(b)) => booleans(op, a, b),
        (Const::Null | Const::String(_), Const::Null | Const::String(_)) => match op {
            BinaryOp::Equal => Ok(Const::Bool(left == right)),
            BinaryOp::NotEqual => Ok(Const::Bool(left != right)),
            BinaryOp::Concat => super::joined(&[text(left), text(right)]),
            _ => Err(Fault::NotConstant),
        },
        _ => Err(Fault::NotConstant),
    }
}

fn text(value: &Const) -> &[u16] {
    if let Const::String(text) = value { text } else { &[] }
}

fn compare(op: BinaryOp, order: Option<Ordering>) -> Const {
    Const::Bool(match op {
        BinaryOp::Equal => order.is_some_and(Ordering::is_eq),
        BinaryOp::Less => order.is_some_and(Ordering::is_lt),
        BinaryOp::LessOrEqual => order.is_some_and(Ordering::is_le),
        BinaryOp::Greater => order.is_some_and(Ordering::is_gt),
        BinaryOp::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        _ => !order.is_some_and(Ordering::is_eq),
    })
}

fn shift(op: BinaryOp, value: i128, count: i128, ty: Ty) -> Folded {
    let bits = if matches!(ty, Ty::LONG | Ty::ULONG) { 64 } else { 32 };
    let depends_on_size = !(0..32).contains(&count) || (op == BinaryOp::UnsignedShiftRight && value < 0);
    if matches!(ty, Ty::NINT | Ty::NUINT) && depends_on_size {
        return Err(Fault::NotConstant);
    }
    let count = count & (bits - 1);
    let shifted = match op {
        BinaryOp::ShiftLeft => value << count,
        BinaryOp::ShiftRight => value >> count,
        _ => (value & ((1 << bits) - 1)) >> count,
    };
    narrow(shifted, ty, Overflow::Wrap)
}

fn integers(op: BinaryOp, a: i128, b: i128, ty: Ty, overflow: Overflow) -> Folded {
    let exact = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        // Two `ulong`s can pass 127 bits; the low bits are still right, and the result is out of range either way.
        BinaryOp::Multiply => a.wrapping_mul(b),
        BinaryOp::Divide | BinaryOp::Remainder if b == 0 => return Err(Fault::DivisionByZero),
        BinaryOp::Divide => a / b,
        BinaryOp::Remainder => a % b,
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        _ => return Err(Fault::NotConstant),
    };
    debug_assert!(integer_range(ty).is_some());
    narrow(exact, ty, overflow)
}

fn floats(op: BinaryOp, a: f64, b: f64, ty: Ty) -> Folded {
    let exact = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide => a / b,
        BinaryOp::Remainder => a % b,
        _ => return Err(Fault::NotConstant),
    };
    Ok(round_to(exact, ty))
}

fn decimals(op: BinaryOp, a: Decimal, b: Decimal) -> Folded {
    // The runtime keeps the scale that the operands imply, even for zero, and trims a quotient down to it.
    let (result, least_scale) = match op {
        BinaryOp::Add => (a.checked_add(b), a.scale().max(b.scale())),
        BinaryOp::Subtract => (a.checked_sub(b), a.scale().max(b.scale())),
        BinaryOp::Multiply => (a.checked_mul(b), a.scale() + b.scale()),
        BinaryOp::Divide | BinaryOp::Remainder if b.is_zero() => return Err(Fault::DivisionByZero),
        BinaryOp::Divide => (a.checked_div(b).map(|q| q.normalize()), a.scale().saturating_sub(b.scale())),
        BinaryOp::Remainder => (a.checked_rem(b), 0),
        _ => return Err(Fault::NotConstant),
    };
    let mut result = result.ok_or(Fault::DecimalOverflow)?;
    if result.scale() < least_scale {
        result.rescale(least_scale.min(Decimal::MAX_SCALE));
    }
    Ok(Const::Decimal(result))
}

fn booleans(op: BinaryOp, a: bool, b: bool) -> Folded {
    Ok(Const::Bool(match op {
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor | BinaryOp::NotEqual => a != b,
        BinaryOp::Equal => a == b,
        _ => return Err(Fault::NotConstant),
    }))
}
