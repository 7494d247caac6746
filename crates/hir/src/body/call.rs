//! Calls, property accesses and late-bound operations.

use super::{BinaryOp, ExprId, Overflow, UnaryOp};
use crate::{MethodRef, Name, PropertyRef, RefKind, Ty, TyList};

/// An argument. A list of them is in evaluation order, and has one for every parameter: defaults and the `params`
/// array are filled in.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Argument {
    pub value: ExprId,
    /// The position of the parameter that receives it.
    pub parameter: u16,
    /// The parameter's kind. For `in` and `ref readonly` the value may be no variable, and then needs a copy.
    pub ref_kind: RefKind,
}

/// A method, and the type parameter through which a static abstract or virtual one is reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct MethodTarget {
    /// For a virtual method, the declaration that introduced it; through `base`, or on a struct that overrides it,
    /// the override itself.
    pub method: MethodRef,
    pub constrained_to: Option<Ty>,
}

impl From<MethodRef> for MethodTarget {
    fn from(method: MethodRef) -> Self {
        Self { method, constrained_to: None }
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Call {
    /// Not converted: a struct or type parameter is not boxed. An extension method is called as a static method.
    pub receiver: Option<ExprId>,
    pub target: MethodTarget,
    pub arguments: Box<[Argument]>,
    /// A `[Conditional]` or unimplemented partial method: neither the call nor its operands run.
    pub is_omitted: bool,
}

/// A property or indexer. One that returns by reference is assigned through its getter.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PropertyAccess {
    pub receiver: Option<ExprId>,
    pub property: PropertyRef,
    pub getter: Option<MethodTarget>,
    pub setter: Option<MethodTarget>,
    pub arguments: Box<[Argument]>,
}

/// An operation that is bound at run time. Members and indexers can be assigned to.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DynamicOperation {
    pub kind: DynamicKind,
    /// The receiver first, if there is one.
    pub arguments: Box<[DynamicArgument]>,
    pub overflow: Overflow,
}

#[derive(Debug, Clone, Copy)]
pub enum DynamicKind {
    Member(Name),
    Index,
    Invoke,
    /// Without a receiver among the arguments when `static_ty` is given.
    InvokeMember {
        name: Name,
        type_args: TyList,
        static_ty: Option<Ty>,
        is_simple_name: bool,
    },
    /// Constructs the type of the expression.
    New,
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// The `&` or `|` that finishes a `&&` or `||`.
    Logical(BinaryOp),
    /// Converts to the type of the expression.
    ImplicitConversion,
    ExplicitConversion,
    ArrayIndexConversion,
}

/// Keeps its own type; a `null` literal is an `object` constant.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct DynamicArgument {
    pub value: ExprId,
    pub name: Option<Name>,
    pub ref_kind: RefKind,
}
