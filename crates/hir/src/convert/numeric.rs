//! The implicit conversions among the numeric types.

use crate::Ty;

pub(super) fn widens(from: Ty, to: Ty) -> bool {
    match to {
        Ty::SHORT => matches!(from, Ty::SBYTE | Ty::BYTE),
        Ty::USHORT => matches!(from, Ty::BYTE | Ty::CHAR),
        Ty::INT => matches!(from, Ty::SBYTE | Ty::BYTE | Ty::SHORT | Ty::USHORT | Ty::CHAR),
        Ty::UINT => matches!(from, Ty::BYTE | Ty::USHORT | Ty::CHAR),
        Ty::NINT => from == Ty::INT || widens(from, Ty::INT),
        Ty::NUINT => from == Ty::UINT || widens(from, Ty::UINT),
        Ty::LONG => matches!(from, Ty::UINT | Ty::NINT) || widens(from, Ty::NINT),
        Ty::ULONG => from == Ty::NUINT || widens(from, Ty::NUINT),
        Ty::FLOAT | Ty::DECIMAL => from.is_integer() || from == Ty::CHAR,
        Ty::DOUBLE => from == Ty::FLOAT || widens(from, Ty::FLOAT),
        _ => false,
    }
}
