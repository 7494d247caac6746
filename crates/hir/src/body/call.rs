//! Calls, property accesses and late-bound operations.

use super::{BinaryOp, ExprId, Overflow, UnaryOp};
use crate::{MethodRef, Name, PropertyRef, RefKind, Ty, TyList};

/// An argument. A list of them is in evaluation order, and has one for every parameter: defaults and the `params`
/// array are filled in.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Argument {
    /// Converted to the parameter's type, or a variable of that type.
    pub value: ExprId,
    /// The position of the parameter that receives it.
    pub parameter: u16,
    /// The parameter's kind. For `in` and `ref readonly` the value may be no variable, and then needs a copy.
    pub ref_kind: RefKind,
    /// The call writes `ref`, `in` or `out` before the value.
    pub has_ref_keyword: bool,
}

impl Argument {
    pub(crate) fn new(value: ExprId, parameter: u16, ref_kind: RefKind) -> Self {
        Self { value, parameter, ref_kind, has_ref_keyword: false }
    }
}

/// A method, and the type parameter through which a static abstract or virtual one is reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct MethodTarget {
    /// For a virtual method, the declaration that introduced it; through `base`, or on a struct that overrides it,
    /// the override itself.
    pub method: MethodRef,
    /// The `T` of `T.Method()`.
    pub constrained_to: Option<Ty>,
}

impl From<MethodRef> for MethodTarget {
    fn from(method: MethodRef) -> Self {
        Self { method, constrained_to: None }
    }
}

/// A call of one method, chosen by overload resolution.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Call {
    /// The object, unless the method is static. Not converted: a struct or type parameter is not boxed. An extension
    /// method is called as a static method.
    pub receiver: Option<ExprId>,
    /// The method.
    pub target: MethodTarget,
    /// One for each parameter, in evaluation order.
    pub arguments: Box<[Argument]>,
    /// A `[Conditional]` or unimplemented partial method: neither the call nor its operands run.
    pub is_omitted: bool,
}

/// A property or indexer. One that returns by reference is assigned through its getter.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PropertyAccess {
    /// The object, unless the property is static. It is not converted.
    pub receiver: Option<ExprId>,
    /// The property that lookup found.
    pub property: PropertyRef,
    /// The accessor that a read calls, perhaps an inherited one.
    pub getter: Option<MethodTarget>,
    /// The accessor that an assignment calls, perhaps an inherited one.
    pub setter: Option<MethodTarget>,
    /// The indices of an indexer; empty for a property.
    pub arguments: Box<[Argument]>,
}

/// An operation that is bound at run time. Members and indexers can be assigned to.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DynamicOperation {
    /// What the run-time binder is asked to do.
    pub kind: DynamicKind,
    /// The receiver first, if there is one.
    pub arguments: Box<[DynamicArgument]>,
    /// Whether it is written in a checked context.
    pub overflow: Overflow,
}

/// The forms of a [`DynamicOperation`].
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum DynamicKind {
    /// `d.Name`.
    Member(Name),
    /// `d[arguments]`.
    Index,
    /// `d(arguments)`.
    Invoke,
    /// `d.name<type_args>(arguments)`. With `static_ty` no receiver is among the arguments; `is_simple_name` says that
    /// none was written.
    InvokeMember { name: Name, type_args: TyList, static_ty: Option<Ty>, is_simple_name: bool },
    /// Constructs the type of the expression.
    New,
    /// A unary operator.
    Unary(UnaryOp),
    /// A binary operator.
    Binary(BinaryOp),
    /// The `&` or `|` that finishes a `&&` or `||`.
    Logical(BinaryOp),
    /// Converts to the type of the expression.
    ImplicitConversion,
    /// Casts to the type of the expression.
    ExplicitConversion,
    /// Converts to the `int` that indexes an array.
    ArrayIndexConversion,
}

/// An operand of a [`DynamicOperation`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct DynamicArgument {
    /// Keeps its own type; a `null` literal is an `object` constant.
    pub value: ExprId,
    /// The name of a named argument.
    pub name: Option<Name>,
    /// The `ref` or `out` that is written before it.
    pub ref_kind: RefKind,
}
