//! Constant folding: pure functions from values and their primitive types to a value.

mod conversion;
mod operator;

pub(crate) use self::conversion::convert;
pub(crate) use self::operator::{binary, unary};
use crate::{Const, Overflow, Ty};

/// Why an operation on constants has no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    /// In a checked context, which is the default for constants.
    Overflow,
    /// In any context.
    DecimalOverflow,
    DivisionByZero,
    StringTooLong,
    /// The operation is legal, but is left to run time.
    NotConstant,
}

pub(crate) type Folded = Result<Const, Fault>;

/// The texts as one string. Constants can double from line to line, so it may be no longer than all of an assembly's
/// literals together.
pub(crate) fn joined(texts: &[&[u16]]) -> Folded {
    const MAX_LENGTH: usize = 8 << 20;
    if texts.iter().map(|text| text.len()).sum::<usize>() > MAX_LENGTH {
        return Err(Fault::StringTooLong);
    }
    Ok(Const::String(texts.concat().into()))
}

/// The least and greatest value of an integral type. Native integers fold as 32 bits, the least they have.
pub(crate) fn integer_range(ty: Ty) -> Option<(i128, i128)> {
    Some(match ty {
        Ty::SBYTE => (i8::MIN.into(), i8::MAX.into()),
        Ty::BYTE => (0, u8::MAX.into()),
        Ty::SHORT => (i16::MIN.into(), i16::MAX.into()),
        Ty::USHORT | Ty::CHAR => (0, u16::MAX.into()),
        Ty::INT | Ty::NINT => (i32::MIN.into(), i32::MAX.into()),
        Ty::UINT | Ty::NUINT => (0, u32::MAX.into()),
        Ty::LONG => (i64::MIN.into(), i64::MAX.into()),
        Ty::ULONG => (0, u64::MAX.into()),
        _ => return None,
    })
}

pub(crate) fn fits(value: i128, ty: Ty) -> bool {
    integer_range(ty).is_some_and(|(min, max)| (min..=max).contains(&value))
}

/// The default value of a primitive type, if that is a constant.
pub(crate) fn zero(ty: Ty) -> Option<Const> {
    match ty {
        Ty::BOOL => Some(Const::Bool(false)),
        Ty::FLOAT | Ty::DOUBLE => Some(Const::Float(0.0)),
        Ty::DECIMAL => Some(Const::Decimal(rust_decimal::Decimal::ZERO)),
        _ => integer_range(ty).map(|_| Const::Int(0)),
    }
}

/// The `sizeof` of a primitive type, where the language fixes it.
pub(crate) fn size_of(ty: Ty) -> Option<i128> {
    Some(match ty {
        Ty::SBYTE | Ty::BYTE | Ty::BOOL => 1,
        Ty::SHORT | Ty::USHORT | Ty::CHAR => 2,
        Ty::INT | Ty::UINT | Ty::FLOAT => 4,
        Ty::LONG | Ty::ULONG | Ty::DOUBLE => 8,
        Ty::DECIMAL => 16,
        _ => return None,
    })
}

fn narrow(value: i128, ty: Ty, overflow: Overflow) -> Folded {
    let (min, max) = integer_range(ty).ok_or(Fault::NotConstant)?;
    if (min..=max).contains(&value) {
        return Ok(Const::Int(value));
    }
    match overflow {
        _ if matches!(ty, Ty::NINT | Ty::NUINT) => Err(Fault::NotConstant),
        Overflow::Check => Err(Fault::Overflow),
        Overflow::Wrap => Ok(Const::Int(value.wrapping_sub(min).rem_euclid(max - min + 1) + min)),
    }
}

fn round_to(value: f64, ty: Ty) -> Const {
    Const::Float(if ty == Ty::FLOAT { f64::from(value as f32) } else { value })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BinaryOp;

    #[test]
    fn integers_wrap_only_when_unchecked() {
        let (max, one) = (Const::Int(i32::MAX.into()), Const::Int(1));
        assert_eq!(binary(BinaryOp::Add, &max, &one, Ty::INT, Overflow::Check), Err(Fault::Overflow));
        assert_eq!(binary(BinaryOp::Add, &max, &one, Ty::INT, Overflow::Wrap), Ok(Const::Int(i32::MIN.into())));
    }

    #[test]
    fn shifts_mask_their_count_and_never_overflow() {
        let shifted = binary(BinaryOp::ShiftLeft, &Const::Int(1), &Const::Int(63), Ty::INT, Overflow::Check);
        assert_eq!(shifted, Ok(Const::Int(i32::MIN.into())));
    }

    #[test]
    fn a_double_becomes_a_decimal_of_fifteen_digits() {
        let Ok(Const::Decimal(value)) = convert(&Const::Float(1.0 / 3.0), Ty::DOUBLE, Ty::DECIMAL, Overflow::Check)
        else {
            panic!("not folded")
        };
        assert_eq!(value.to_string(), "0.333333333333333");
    }
}
