//! The instructions for arithmetic and for conversions between numbers.

use whet_hir::{BinaryOp, Overflow, Program, Ty, UnaryOp};

use crate::il::{Instruction, Op, Type};
use crate::tree::{Node, Order, Relation, Tree};

/// The primitive that holds values of an enum, a pointer or a primitive.
pub(super) fn representation(db: &Program, ty: Ty) -> Ty {
    if ty.is_simple() {
        ty
    } else if db.is_pointer(ty) {
        Ty::NUINT
    } else {
        db.enum_underlying(ty).unwrap_or(ty)
    }
}

/// The size in bytes, if it is the same on every platform.
pub(crate) fn fixed_size(ty: Ty) -> Option<u32> {
    Some(match ty {
        Ty::BOOL | Ty::SBYTE | Ty::BYTE => 1,
        Ty::CHAR | Ty::SHORT | Ty::USHORT => 2,
        Ty::INT | Ty::UINT | Ty::FLOAT => 4,
        Ty::LONG | Ty::ULONG | Ty::DOUBLE => 8,
        _ => return None,
    })
}

fn is_float(ty: Ty) -> bool {
    matches!(ty, Ty::FLOAT | Ty::DOUBLE)
}

/// Converts between two representations. The result has the type `result`.
pub(super) fn convert<'t>(
    t: Tree<'t>,
    value: Node<'t>,
    [from, to]: [Ty; 2],
    overflow: Overflow,
    result: Type,
) -> Node<'t> {
    if is_float(to) {
        let value = if from.is_unsigned() && fixed_size(from).is_none_or(|size| size >= 4) {
            t.op(Op::ConvRUn, &[value], Type::F64)
        } else {
            value
        };
        return t.op(if to == Ty::FLOAT { Op::ConvR4 } else { Op::ConvR8 }, &[value], result);
    }
    // A native integer is taken at its widest as a source and at its narrowest as a target.
    let (from_size, to_size) = (fixed_size(from).unwrap_or(8), fixed_size(to).unwrap_or(4));
    let same_sign = from.is_unsigned() == to.is_unsigned();
    let always_fits = from == to
        || !is_float(from) && (same_sign && from_size <= to_size || from.is_unsigned() && from_size < to_size);
    let op = if overflow == Overflow::Check && !always_fits {
        Some(checked_conversion(to, from.is_unsigned()))
    } else {
        wrapping_conversion(from, to, always_fits)
    };
    op.map_or_else(|| t.retype(value, result), |op| t.op(op, &[value], result))
}

fn checked_conversion(to: Ty, is_from_unsigned: bool) -> Op {
    let ops = match to {
        Ty::SBYTE => [Op::ConvOvfI1, Op::ConvOvfI1Un],
        Ty::BYTE => [Op::ConvOvfU1, Op::ConvOvfU1Un],
        Ty::SHORT => [Op::ConvOvfI2, Op::ConvOvfI2Un],
        Ty::USHORT | Ty::CHAR => [Op::ConvOvfU2, Op::ConvOvfU2Un],
        Ty::INT => [Op::ConvOvfI4, Op::ConvOvfI4Un],
        Ty::UINT => [Op::ConvOvfU4, Op::ConvOvfU4Un],
        Ty::LONG => [Op::ConvOvfI8, Op::ConvOvfI8Un],
        Ty::ULONG => [Op::ConvOvfU8, Op::ConvOvfU8Un],
        Ty::NINT => [Op::ConvOvfI, Op::ConvOvfIUn],
        _ => [Op::ConvOvfU, Op::ConvOvfUUn],
    };
    ops[usize::from(is_from_unsigned)]
}

/// Widening extends by the sign of the source; only from a float does the target's sign choose.
fn wrapping_conversion(from: Ty, to: Ty, always_fits: bool) -> Option<Op> {
    let is_unsigned = if is_float(from) { to.is_unsigned() } else { from.is_unsigned() };
    let is_same_size = !is_float(from) && fixed_size(from) == fixed_size(to);
    Some(match to {
        Ty::LONG | Ty::ULONG | Ty::NINT | Ty::NUINT if is_same_size => return None,
        Ty::LONG | Ty::ULONG => {
            if is_unsigned {
                Op::ConvU8
            } else {
                Op::ConvI8
            }
        }
        Ty::NINT | Ty::NUINT => {
            if is_unsigned {
                Op::ConvU
            } else {
                Op::ConvI
            }
        }
        _ if always_fits => return None,
        Ty::INT | Ty::UINT if !is_float(from) && fixed_size(from).is_some_and(|size| size <= 4) => return None,
        Ty::INT => Op::ConvI4,
        Ty::UINT => Op::ConvU4,
        Ty::SBYTE => Op::ConvI1,
        Ty::BYTE | Ty::BOOL => Op::ConvU1,
        Ty::SHORT => Op::ConvI2,
        _ => Op::ConvU2,
    })
}

pub(super) fn unary<'t>(t: Tree<'t>, op: UnaryOp, operand: Node<'t>, overflow: Overflow) -> Node<'t> {
    match op {
        UnaryOp::Not => t.not(operand),
        UnaryOp::Complement => t.op(Op::Not, &[operand], operand.ty),
        UnaryOp::Negate if overflow == Overflow::Check && !matches!(operand.ty, Type::F32 | Type::F64) => {
            t.op(Op::SubOvf, &[t.default(operand.ty), operand], operand.ty)
        }
        UnaryOp::Negate => t.op(Op::Neg, &[operand], operand.ty),
        _ => operand,
    }
}

/// A predefined operator on operands that are represented as `ty`.
pub(super) fn binary<'t>(
    t: Tree<'t>,
    op: BinaryOp,
    [left, right]: [Node<'t>; 2],
    ty: Ty,
    overflow: Overflow,
) -> Node<'t> {
    let order = if is_float(ty) {
        Order::Float
    } else if ty.is_unsigned() {
        Order::Unsigned
    } else {
        Order::Signed
    };
    let compare = |relation| t.compare(relation, order, left, right);
    let by_sign = |signed, unsigned| if order == Order::Unsigned { unsigned } else { signed };
    let is_checked = overflow == Overflow::Check && order != Order::Float;
    let instruction = match op {
        BinaryOp::Equal => return compare(Relation::Equal),
        BinaryOp::NotEqual => return compare(Relation::NotEqual),
        BinaryOp::Less => return compare(Relation::Less),
        BinaryOp::LessOrEqual => return compare(Relation::LessOrEqual),
        BinaryOp::Greater => return compare(Relation::Greater),
        BinaryOp::GreaterOrEqual => return compare(Relation::GreaterOrEqual),
        BinaryOp::Add if is_checked => by_sign(Op::AddOvf, Op::AddOvfUn),
        BinaryOp::Subtract if is_checked => by_sign(Op::SubOvf, Op::SubOvfUn),
        BinaryOp::Multiply if is_checked => by_sign(Op::MulOvf, Op::MulOvfUn),
        BinaryOp::Add | BinaryOp::Concat => Op::Add,
        BinaryOp::Subtract => Op::Sub,
        BinaryOp::Multiply => Op::Mul,
        BinaryOp::Divide => by_sign(Op::Div, Op::DivUn),
        BinaryOp::Remainder => by_sign(Op::Rem, Op::RemUn),
        BinaryOp::ShiftLeft => Op::Shl,
        BinaryOp::ShiftRight => by_sign(Op::Shr, Op::ShrUn),
        BinaryOp::UnsignedShiftRight => Op::ShrUn,
        BinaryOp::And => Op::And,
        BinaryOp::Or => Op::Or,
        BinaryOp::Xor => Op::Xor,
        #[cfg(not(feature = "exhaustive"))]
        _ => whet_hir::unknown_variant(),
    };
    t.op(instruction, &[left, if op.is_shift() { mask_count(t, right, ty) } else { right }], left.ty)
}

/// C# takes a shift's count modulo the width; IL leaves a larger one undefined.
fn mask_count<'t>(t: Tree<'t>, count: Node<'t>, shifted: Ty) -> Node<'t> {
    let mask = if let Some(size) = fixed_size(shifted) {
        t.int(size.max(4) as i32 * 8 - 1)
    } else {
        let size = t.apply(Instruction::Type(Op::Sizeof, Type::INT_PTR), &[], Type::I32);
        t.op(Op::Sub, &[t.op(Op::Mul, &[size, t.int(8)], Type::I32), t.int(1)], Type::I32)
    };
    match (count.as_int(), mask.as_int()) {
        (Some(count), Some(mask)) => t.int(count & mask),
        (Some(0..32), None) => count,
        _ => t.op(Op::And, &[count, mask], Type::I32),
    }
}
