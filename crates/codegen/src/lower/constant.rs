//! Constants as instructions, as bytes and as metadata.

use whet_hir::{Const, Program, Ty};
use whet_metadata::Value;

use crate::il::{Instruction, Op, Type, TypeData};
use crate::translate::runtime;
use crate::tree::{Node, Tree};
use crate::unit::Unit;

pub(crate) fn lower<'t>(unit: &Unit<'_>, t: Tree<'t>, value: &Const, source_ty: Ty) -> Node<'t> {
    let ty = unit.ty(source_ty);
    match *value {
        Const::Null => t.default(ty),
        Const::Bool(value) => t.bool(value),
        Const::Int(value) => match super::numeric::representation(unit.db, source_ty) {
            Ty::LONG | Ty::ULONG => t.retype(t.long(value as i64), ty),
            Ty::NINT => t.op(Op::ConvI, &[t.int(value as i32)], ty),
            Ty::NUINT => t.op(Op::ConvU, &[t.int(value as i32)], ty),
            _ => t.apply(Instruction::Int(value as i32), &[], ty),
        },
        Const::Float(value) if ty == Type::F32 => t.apply(Instruction::Float(value as f32), &[], ty),
        Const::Float(value) => t.apply(Instruction::Double(value), &[], ty),
        Const::String(ref units) if matches!(t.symbols[ty], TypeData::Primitive(_)) => t.utf16(units),
        Const::String(ref units) => t.retype(t.utf16(units), ty),
        Const::Decimal(value) => {
            let parts = value.unpack();
            match i32::try_from(value.mantissa()) {
                Ok(small) if parts.scale == 0 && (small != 0 || !parts.negative) => {
                    t.new_object(unit.runtime(&runtime::DECIMAL_FROM_INT), &[t.int(small)])
                }
                _ => {
                    let words = [parts.lo, parts.mid, parts.hi, parts.negative.into(), parts.scale];
                    t.new_object(unit.runtime(&runtime::DECIMAL_FROM_PARTS), &words.map(|word| t.int(word as i32)))
                }
            }
        }
    }
}

/// The value of an integer, a `char`, an enum or a `bool`.
pub(super) fn integer(value: &Const) -> i128 {
    match *value {
        Const::Int(value) => value,
        Const::Bool(value) => value.into(),
        _ => 0,
    }
}

/// The bits of a number that takes `size` bytes.
pub(super) fn bits(value: &Const, size: usize) -> u64 {
    match *value {
        Const::Float(value) if size == 4 => (value as f32).to_bits().into(),
        Const::Float(value) => value.to_bits(),
        _ => integer(value) as u64,
    }
}

pub(super) fn is_zero(value: &Const) -> bool {
    !matches!(value, Const::String(_) | Const::Decimal(_)) && bits(value, 8) == 0
}

/// The constant as the `Constant` table holds it; `None` for a `decimal`, which needs an attribute.
pub(crate) fn to_metadata(db: &Program, value: &Const, ty: Ty) -> Option<Value> {
    Some(match (value, super::numeric::representation(db, db.strip_nullable(ty))) {
        (Const::Null, _) => Value::Null,
        (Const::Bool(value), _) => Value::Bool(*value),
        (Const::String(units), _) => Value::Utf16(units.to_vec()),
        (Const::Decimal(_), _) => return None,
        (&Const::Float(value), Ty::FLOAT) => Value::F32(value as f32),
        (&Const::Float(value), _) => Value::F64(value),
        (&Const::Int(value), Ty::CHAR) => Value::Char(value as u16),
        (&Const::Int(value), Ty::SBYTE) => Value::I8(value as i8),
        (&Const::Int(value), Ty::BYTE) => Value::U8(value as u8),
        (&Const::Int(value), Ty::SHORT) => Value::I16(value as i16),
        (&Const::Int(value), Ty::USHORT) => Value::U16(value as u16),
        (&Const::Int(value), Ty::UINT | Ty::NUINT) => Value::U32(value as u32),
        (&Const::Int(value), Ty::LONG) => Value::I64(value as i64),
        (&Const::Int(value), Ty::ULONG) => Value::U64(value as u64),
        (&Const::Int(value), _) => Value::I32(value as i32),
    })
}
