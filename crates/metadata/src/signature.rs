//! Signature blobs (ECMA-335 II.23.2).

use crate::TypeHandle;
use crate::read::Cursor;
use crate::schema::Coded;

/// Deeper signatures are taken for corrupt, so that decoding cannot overflow the stack.
const MAX_DEPTH: u32 = 200;

/// A type with an element-type code of its own, which is the discriminant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
#[rustfmt::skip]
#[expect(missing_docs, reason = "a variant is named for its type")]
pub enum Primitive {
    Void = 1, Bool, Char, I8, U8, I16, U16, I32, U32, I64, U64, F32, F64, String,
    TypedReference = 0x16, IntPtr = 0x18, UIntPtr, Object = 0x1C,
}

impl Primitive {
    /// The name of its type in the `System` namespace.
    #[rustfmt::skip]
    pub fn name(self) -> &'static str {
        match self {
            Self::Void => "Void", Self::Bool => "Boolean", Self::Char => "Char", Self::I8 => "SByte",
            Self::U8 => "Byte", Self::I16 => "Int16", Self::U16 => "UInt16", Self::I32 => "Int32",
            Self::U32 => "UInt32", Self::I64 => "Int64", Self::U64 => "UInt64", Self::F32 => "Single",
            Self::F64 => "Double", Self::String => "String", Self::TypedReference => "TypedReference",
            Self::IntPtr => "IntPtr", Self::UIntPtr => "UIntPtr", Self::Object => "Object",
        }
    }

    #[rustfmt::skip]
    pub(crate) fn from_code(code: u8) -> Option<Self> {
        Some(match code {
            1 => Self::Void, 2 => Self::Bool, 3 => Self::Char, 4 => Self::I8, 5 => Self::U8, 6 => Self::I16,
            7 => Self::U16, 8 => Self::I32, 9 => Self::U32, 10 => Self::I64, 11 => Self::U64, 12 => Self::F32,
            13 => Self::F64, 14 => Self::String, 0x16 => Self::TypedReference, 0x18 => Self::IntPtr,
            0x19 => Self::UIntPtr, 0x1C => Self::Object,
            _ => return None,
        })
    }
}

/// The element-type codes that build a type from others.
#[doc(hidden)]
pub mod element {
    pub const POINTER: u8 = 0x0F;
    pub const BY_REF: u8 = 0x10;
    pub const VALUE_TYPE: u8 = 0x11;
    pub const CLASS: u8 = 0x12;
    pub const TYPE_PARAMETER: u8 = 0x13;
    pub const ARRAY: u8 = 0x14;
    pub const GENERIC_INSTANCE: u8 = 0x15;
    pub const FUNCTION_POINTER: u8 = 0x1B;
    pub const VECTOR: u8 = 0x1D;
    pub const METHOD_PARAMETER: u8 = 0x1E;
    pub const REQUIRED_MODIFIER: u8 = 0x1F;
    pub const OPTIONAL_MODIFIER: u8 = 0x20;
    pub const SENTINEL: u8 = 0x41;
    pub const PINNED: u8 = 0x45;
}

/// A type in a signature.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum TypeSig {
    Primitive(Primitive),
    /// A class or value type; `arguments` holds those of enclosing types first, and is empty unless it is generic.
    Named {
        handle: TypeHandle,
        is_value_type: bool,
        arguments: Vec<TypeSig>,
    },
    /// `T[]`.
    Vector(Box<TypeSig>),
    /// `T[,]`; sizes and lower bounds are dropped.
    Array {
        element: Box<TypeSig>,
        rank: u32,
    },
    Pointer(Box<TypeSig>),
    ByRef(Box<TypeSig>),
    FunctionPointer(Box<MethodSig>),
    /// `!n`, counting the parameters of enclosing types first.
    TypeParameter(u32),
    /// `!!n`.
    MethodParameter(u32),
    /// `inner modreq(modifier)` or `inner modopt(modifier)`.
    Modified {
        is_required: bool,
        modifier: TypeHandle,
        inner: Box<TypeSig>,
    },
}

/// How a method or function pointer is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum CallingConvention {
    /// `default`.
    Managed = 0,
    /// `unmanaged cdecl`.
    Cdecl = 1,
    /// `unmanaged stdcall`.
    Stdcall = 2,
    /// `unmanaged thiscall`.
    Thiscall = 3,
    /// `unmanaged fastcall`.
    Fastcall = 4,
    /// `vararg`: managed, with a variable list of arguments.
    VarArg = 5,
    /// The platform's default, refined by `modopt`s on the return type.
    Unmanaged = 9,
}

/// The signature of a method, a property or a function pointer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct MethodSig {
    pub has_this: bool,
    pub convention: CallingConvention,
    pub generic_arity: u32,
    pub return_type: TypeSig,
    pub parameters: Vec<TypeSig>,
}

impl TypeSig {
    /// Decodes the blob of a field or of a member reference to one; `None` if it is malformed.
    pub(crate) fn decode_field(blob: &[u8]) -> Option<Self> {
        let mut cursor = Cursor::new(blob);
        (cursor.u8()? == 6).then_some(())?;
        Self::read(&mut cursor, 0)
    }

    /// Decodes the blob of a type specification; `None` if it is malformed.
    pub fn decode(blob: &[u8]) -> Option<Self> {
        Self::read(&mut Cursor::new(blob), 0)
    }

    /// The type under any modifiers.
    pub fn unmodified(&self) -> &Self {
        let mut sig = self;
        while let Self::Modified { inner, .. } = sig {
            sig = inner;
        }
        sig
    }

    fn read(cursor: &mut Cursor<'_>, depth: u32) -> Option<Self> {
        if depth > MAX_DEPTH {
            return None;
        }
        let inner = |cursor: &mut Cursor<'_>| Self::read(cursor, depth + 1).map(Box::new);
        let code = cursor.u8()?;
        Some(match code {
            element::POINTER => Self::Pointer(inner(cursor)?),
            element::BY_REF => Self::ByRef(inner(cursor)?),
            element::VECTOR => Self::Vector(inner(cursor)?),
            element::TYPE_PARAMETER => Self::TypeParameter(cursor.compressed()?),
            element::METHOD_PARAMETER => Self::MethodParameter(cursor.compressed()?),
            element::FUNCTION_POINTER => Self::FunctionPointer(Box::new(MethodSig::read(cursor, depth + 1)?)),
            element::CLASS | element::VALUE_TYPE => {
                let is_value_type = code == element::VALUE_TYPE;
                Self::Named { handle: read_handle(cursor)?, is_value_type, arguments: Vec::new() }
            }
            element::GENERIC_INSTANCE => {
                let is_value_type = cursor.u8()? == element::VALUE_TYPE;
                let handle = read_handle(cursor)?;
                let count = cursor.compressed()?;
                let arguments = (0..count).map(|_| Self::read(cursor, depth + 1)).collect::<Option<_>>()?;
                Self::Named { handle, is_value_type, arguments }
            }
            element::ARRAY => {
                let element = inner(cursor)?;
                let rank = cursor.compressed().filter(|rank| (1..=32).contains(rank))?;
                for _sizes_then_bounds in 0..2 {
                    for _ in 0..cursor.compressed()? {
                        cursor.compressed()?;
                    }
                }
                Self::Array { element, rank }
            }
            element::REQUIRED_MODIFIER | element::OPTIONAL_MODIFIER => {
                let modifier = read_handle(cursor)?;
                Self::Modified { is_required: code == element::REQUIRED_MODIFIER, modifier, inner: inner(cursor)? }
            }
            element::SENTINEL | element::PINNED => *inner(cursor)?,
            _ => Self::Primitive(Primitive::from_code(code)?),
        })
    }
}

impl MethodSig {
    /// Decodes the blob of a method or a property; `None` if it is malformed.
    pub fn decode(blob: &[u8]) -> Option<Self> {
        Self::read(&mut Cursor::new(blob), 0)
    }

    fn read(cursor: &mut Cursor<'_>, depth: u32) -> Option<Self> {
        let header = cursor.u8()?;
        let convention = match header & 0xF {
            0 | 8 => CallingConvention::Managed,
            1 => CallingConvention::Cdecl,
            2 => CallingConvention::Stdcall,
            3 => CallingConvention::Thiscall,
            4 => CallingConvention::Fastcall,
            5 => CallingConvention::VarArg,
            9 => CallingConvention::Unmanaged,
            _ => return None,
        };
        let generic_arity = if header & 0x10 == 0 { 0 } else { cursor.compressed()? };
        let count = cursor.compressed()?;
        let return_type = TypeSig::read(cursor, depth)?;
        let parameters = (0..count).map(|_| TypeSig::read(cursor, depth)).collect::<Option<_>>()?;
        Some(Self { has_this: header & 0x20 != 0, convention, generic_arity, return_type, parameters })
    }
}

fn read_handle(cursor: &mut Cursor<'_>) -> Option<TypeHandle> {
    TypeHandle::from_token(Coded::TypeDefOrRef.decode(cursor.compressed()?)?)
}
