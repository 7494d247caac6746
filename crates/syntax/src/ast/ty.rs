//! Types as they are written.

use whet_diagnostics::Span;

use super::{ExprId, Ident, RefKind, TypeId};

/// A type or a namespace name.
#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

/// The forms of a [`Type`].
#[derive(Clone, Debug)]
pub enum TypeKind {
    Predefined(PredefinedType),
    /// `A` or `A<T>`; also `var`, `dynamic`, `nint`, `unmanaged` and `notnull`.
    Name(SimpleName),
    /// `A.B`.
    Qualified {
        left: TypeId,
        name: SimpleName,
    },
    /// `global::A`.
    AliasQualified {
        alias: Ident,
        name: SimpleName,
    },
    /// One rank, already nested as C# means it: `int[][,]` is a rank-1 array of `int[,]`.
    /// `sizes` are the lengths of the illegal `int[3] a`, which the binder reports.
    Array {
        element: TypeId,
        rank: u32,
        sizes: Box<[ExprId]>,
        brackets: Span,
    },
    Nullable(TypeId),
    Pointer(TypeId),
    Tuple(Box<[TupleTypeElement]>),
    FunctionPointer(Box<FunctionPointerType>),
    /// The absent argument of `List<>`.
    Omitted,
}

/// An identifier with its type arguments, if any.
#[derive(Clone, Debug)]
pub struct SimpleName {
    pub ident: Ident,
    pub type_args: Box<[TypeId]>,
    /// From the identifier to the `>`.
    pub span: Span,
}

impl From<Ident> for SimpleName {
    fn from(ident: Ident) -> Self {
        Self { ident, type_args: Box::default(), span: ident.span }
    }
}

/// The types that have a reserved keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PredefinedType {
    Bool,
    Byte,
    SByte,
    Short,
    UShort,
    Int,
    UInt,
    Long,
    ULong,
    Char,
    Float,
    Double,
    Decimal,
    String,
    Object,
    Void,
}

/// `int count` in `(int count, string name)`.
#[derive(Clone, Copy, Debug)]
pub struct TupleTypeElement {
    pub ty: TypeId,
    pub name: Option<Ident>,
}

/// `delegate* unmanaged[Cdecl]<int, void>`.
#[derive(Clone, Debug)]
pub struct FunctionPointerType {
    /// `managed` or `unmanaged`.
    pub convention: Option<Ident>,
    /// The names in brackets after it.
    pub convention_modifiers: Box<[Ident]>,
    pub params: Box<[RefType]>,
    pub return_type: RefType,
}

/// A type with the `ref` or `ref readonly` before it: of a return, a local, a field or a function pointer's parameter.
#[derive(Clone, Copy, Debug)]
pub struct RefType {
    pub ref_kind: RefKind,
    pub ty: TypeId,
    /// Includes `ref`.
    pub span: Span,
}
