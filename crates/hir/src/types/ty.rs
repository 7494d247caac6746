//! The representation of a type.

use std::sync::Arc;

use whet_syntax::Name;

use crate::{RefKind, TypeDefId, TypeParamId, WellKnown};

/// An interned type. Equal ids are the same type, down to `dynamic` and tuple names; see
/// [`Program::erased`](crate::Program::erased). Ids are handed out in racy order, so they have no `Ord`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(pub(super) u32);

/// An interned list of types; `&db[list]` is the slice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TyList(pub(super) u32);

/// The name, if any, of each element of a tuple, counting through `Rest`. At least one has a name.
pub type TupleNames = Arc<[Option<Name>]>;

/// The structure of a type. Nullable reference annotations are not part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum TyKind {
    /// A type that could not be resolved. The error has been reported.
    Error,
    /// `dynamic`.
    Dynamic,
    /// A class, struct, interface, enum or delegate. `args` holds those of the enclosing types first.
    Named { def: TypeDefId, args: TyList, tuple_names: Option<TupleNames> },
    /// An array of `element` with `rank` dimensions.
    Array { element: Ty, rank: u32 },
    /// `T*`.
    Pointer(Ty),
    /// `delegate*<...>`.
    FunctionPointer(Arc<FunctionPointer>),
    /// A type parameter.
    Param(TypeParamId),
}

/// The signature in a `delegate*` type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FunctionPointer {
    /// What is written after `delegate*`.
    pub convention: CallingConvention,
    /// The type of each parameter, and how it is passed.
    pub params: Box<[(RefKind, Ty)]>,
    /// Whether it returns by `ref` or `ref readonly`.
    pub return_ref: RefKind,
    /// The last of the types in its brackets.
    pub return_ty: Ty,
}

/// How a function pointer is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CallingConvention {
    /// `managed`, the default.
    Managed,
    /// `unmanaged[Cdecl]`.
    Cdecl,
    /// `unmanaged[Stdcall]`.
    Stdcall,
    /// `unmanaged[Thiscall]`.
    Thiscall,
    /// `unmanaged[Fastcall]`.
    Fastcall,
    /// The platform's default, refined by these `CallConv...` types.
    Unmanaged(TyList),
}

impl TyList {
    /// The list of no types.
    pub const EMPTY: Self = Self(0);

    /// Whether the list has no types.
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }
}

macro_rules! fixed_types {
    ($($id:ident = $index:literal, $class:ident, $keyword:literal;)*) => {
        impl Ty {
            $(#[doc = concat!("`", $keyword, "`.")] pub const $id: Self = Self($index);)*

            /// The types with a keyword, each at the index that is both its `Ty` and its `TypeDefId`.
            pub(crate) const KEYWORD_TYPES: &[(WellKnown, &str)] = &[$((WellKnown::$class, $keyword)),*];
        }
    };
}

fixed_types! {
    VOID = 0, Void, "void";
    OBJECT = 1, Object, "object";
    STRING = 2, String, "string";
    BOOL = 3, Boolean, "bool";
    CHAR = 4, Char, "char";
    SBYTE = 5, SByte, "sbyte";
    BYTE = 6, Byte, "byte";
    SHORT = 7, Int16, "short";
    USHORT = 8, UInt16, "ushort";
    INT = 9, Int32, "int";
    UINT = 10, UInt32, "uint";
    LONG = 11, Int64, "long";
    ULONG = 12, UInt64, "ulong";
    NINT = 13, IntPtr, "nint";
    NUINT = 14, UIntPtr, "nuint";
    FLOAT = 15, Single, "float";
    DOUBLE = 16, Double, "double";
    DECIMAL = 17, Decimal, "decimal";
}

impl Ty {
    /// The type of what failed to resolve.
    pub const ERROR: Self = Self(18);
    /// `dynamic`.
    pub const DYNAMIC: Self = Self(19);

    /// The C# keyword for the type, if it has one.
    #[inline]
    pub fn keyword(self) -> Option<&'static str> {
        Self::KEYWORD_TYPES.get(self.0 as usize).map(|entry| entry.1)
    }

    /// Whether it is `sbyte` to `ulong`, `nint` or `nuint`. `char` is not included.
    pub fn is_integer(self) -> bool {
        (Self::SBYTE.0..=Self::NUINT.0).contains(&self.0)
    }

    /// Whether it is an integer type, `char`, `float`, `double` or `decimal`.
    pub fn is_numeric(self) -> bool {
        (Self::CHAR.0..=Self::DECIMAL.0).contains(&self.0)
    }

    /// Whether it is `bool` or a numeric type.
    #[doc(hidden)]
    pub fn is_simple(self) -> bool {
        (Self::BOOL.0..=Self::DECIMAL.0).contains(&self.0)
    }

    /// Whether it is an unsigned integer type or `char`.
    pub fn is_unsigned(self) -> bool {
        matches!(self, Self::CHAR | Self::BYTE | Self::USHORT | Self::UINT | Self::ULONG | Self::NUINT)
    }

    /// A small number that is unique to the type, for dense side tables. It differs from run to run.
    #[doc(hidden)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
