//! Expressions.

use la_arena::Idx;
use whet_diagnostics::Span;

use super::{
    Argument, BinaryOp, Call, ConversionKind, DynamicOperation, FunctionId, LogicalOp, Matcher, MethodTarget, Operator,
    Overflow, PropertyAccess, StmtId, SwitchArm, UnaryOp, UserLogical, VariableId,
};
use crate::{Const, FieldRef, MethodRef, Ty, TypeDefId};

/// Identifies an [`Expr`] within its body.
pub type ExprId = Idx<Expr>;
/// Identifies a [`Placeholder`] within its body.
pub type PlaceholderId = Idx<Placeholder>;

/// An expression with its type. An implicit conversion is an expression of its own, around its operand.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Expr {
    /// The operation and its operands.
    pub kind: ExprKind,
    /// `void` if it has no value.
    pub ty: Ty,
    /// Its text. Parentheses around the expression are left out.
    pub span: Span,
}

/// Stands for a value that the enclosing node supplies, such as the receiver after `?.`.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Placeholder {
    /// The type of the value.
    pub ty: Ty,
}

/// The forms of an [`Expr`]. Operands are evaluated in the order in which they are listed, and already have the types
/// that the node needs.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum ExprKind {
    /// What is left of an expression with an error: the operands that did bind.
    Error(Box<[Argument]>),
    /// A folded constant. [`Const::Null`] only ever has a reference type.
    Constant(Const),
    /// All bits zero, where that is no constant: `default(T)`, `new S()`, and `null` as a nullable or pointer.
    Default,
    /// `"text"u8`, without the terminating zero.
    Utf8String(Box<[u8]>),
    /// `typeof(T)`.
    TypeOf(Ty),
    /// `typeof(List<>)`.
    TypeOfUnbound(TypeDefId),
    /// `sizeof(T)`, where that is no constant.
    SizeOf(Ty),

    /// A local, a parameter or a temporary.
    Variable(VariableId),
    /// The value that an enclosing node supplies.
    Placeholder(PlaceholderId),
    /// `this`, written or implied.
    This,
    /// `this` as its base class. A call or accessor through it is not virtual.
    Base,
    /// `_` as the target of an assignment or as an `out` argument.
    Discard,
    /// `receiver.field`; a static field has no receiver. Also a tuple element (through `Rest` past the seventh), a
    /// field-like event inside its class, an auto-property that a constructor treats as its field, and a captured
    /// primary constructor parameter.
    Field { receiver: Option<ExprId>, field: FieldRef },
    /// A property or an indexer.
    Property(Box<PropertyAccess>),
    /// `array[indices]`. Each index is an `int`, `uint`, `long`, `ulong`, `nint` or `nuint`.
    ArrayElement { array: ExprId, indices: Box<[ExprId]> },
    /// `array[index]` on an inline array. The index is an `int` that has yet to be checked against the length, unless
    /// it is a constant.
    InlineArrayElement { array: ExprId, index: ExprId },
    /// A `Span<T>` or `ReadOnlySpan<T>` over the whole of an inline array variable.
    InlineArraySpan(ExprId),
    /// `*p`; also `p->x` and `p[i]`, as `(*p).x` and `*(p + i)`.
    Dereference(ExprId),
    /// `&variable`.
    AddressOf(ExprId),
    /// A pointer to the first element of the fixed-size buffer that the operand, a field, names.
    FixedBuffer(ExprId),
    /// Evaluates `receiver` once, by reference if it is a struct variable, for the uses in `access`. It can be
    /// assigned to if `access` can: `list[^1]` is `list` in `r[r.Count - 1]`.
    WithReceiver { receiver: ExprId, placeholder: PlaceholderId, access: ExprId },

    /// The call of a method. Also the call of a delegate's `Invoke`, a local function, an event accessor, or
    /// `this(...)` and `base(...)`.
    Call(Box<Call>),
    /// `pointer(arguments)`, through a function pointer.
    CallPointer { pointer: ExprId, arguments: Box<[Argument]> },
    /// An operation with a `dynamic` operand.
    Dynamic(Box<DynamicOperation>),
    /// `new T(arguments)`. Also an anonymous object.
    New { constructor: MethodRef, arguments: Box<[Argument]> },
    /// `new T()`.
    NewTypeParameter,
    /// `new T[lengths] { elements }`. With `elements`, which are in row-major order, the lengths are constants.
    NewArray { lengths: Box<[ExprId]>, elements: Option<Box<[ExprId]>> },
    /// `stackalloc element[length] { elements }`. Typed as a pointer or a `Span<T>`. The length is an `int`.
    StackAlloc { element: Ty, length: ExprId, elements: Option<Box<[ExprId]>> },
    /// Stores `value` in a fresh variable, which `target` stands for, runs the initializers and yields it.
    /// A `with` expression starts from the clone.
    Initialize { value: ExprId, target: PlaceholderId, initializers: Box<[Initializer]> },
    /// All elements of a tuple, however many.
    Tuple(Box<[ExprId]>),
    /// A delegate for a lambda or anonymous method.
    Lambda(FunctionId),
    /// An `Expression<D>` for a lambda whose body is one `return` or expression statement.
    ExpressionTree(FunctionId),
    /// A delegate for a method. The receiver of an extension method is its first argument; one of a value type or
    /// type parameter is not boxed yet. `new D(...)` must yield a fresh object, a conversion may be cached.
    Delegate { receiver: Option<ExprId>, target: Box<MethodTarget>, is_fresh: bool },
    /// `&Method`.
    MethodAddress(Box<MethodTarget>),

    /// One step of an implicit conversion or a cast of `operand`, to the type of this node.
    Convert { operand: ExprId, kind: ConversionKind, overflow: Overflow },
    /// `operand is T`. The operand keeps its own type.
    IsType { operand: ExprId, tested: Ty },
    /// `operand as T`. The operand keeps its own type.
    As(ExprId),
    /// `operand is pattern`, with one case. An outer `not` is taken off the pattern and kept in `is_negated`.
    Is { matcher: Box<Matcher>, is_negated: bool },
    /// Throws `SwitchExpressionException` where the matcher fails. Case `i` selects arm `i`.
    Switch { matcher: Box<Matcher>, arms: Box<[SwitchArm]> },

    /// `op operand`, carried out as `operator` says.
    Unary { op: UnaryOp, operand: ExprId, operator: Operator },
    /// `left op right`, carried out as `operator` says.
    Binary { op: BinaryOp, left: ExprId, right: ExprId, operator: Operator },
    /// `&&` or `||` on `bool`.
    Logical { op: LogicalOp, left: ExprId, right: ExprId },
    /// `&&` or `||` on a user type or `dynamic`.
    UserLogical(Box<UserLogical>),
    /// `condition ? when_true : when_false`. With `is_ref` both arms are variables, and so is the result.
    Conditional { condition: ExprId, when_true: ExprId, when_false: ExprId, is_ref: bool },
    /// `left ?? right`: unless `left` is null, yields `converted`, in which `value` stands for it, unwrapped if it
    /// is a nullable value.
    Coalesce { left: ExprId, value: PlaceholderId, converted: ExprId, right: ExprId },
    /// `receiver?.access`: unless `receiver` is null, yields `access`, in which `value` stands for it, unwrapped if
    /// it is a nullable value. `access` has the type of the whole, which may be `void`.
    ConditionalAccess { receiver: ExprId, value: PlaceholderId, access: ExprId },

    /// `target = value`.
    Assign { target: ExprId, value: ExprId },
    /// `target = ref value`. The result is a variable.
    RefAssign { target: ExprId, value: ExprId },
    /// `+=`, `++` and their kin: locates `target` once, reads it as `current` (used once, before any side effect of
    /// `value`), and stores `value`. A postfix operator yields what it read.
    CompoundAssign { target: ExprId, current: PlaceholderId, value: ExprId, is_postfix: bool },
    /// `target ??= value`. When `value` has the underlying type of a nullable target, so has the result.
    CoalesceAssign { target: ExprId, value: ExprId },
    /// Locates each target, runs `steps` to fill temporaries, stores `values[i]` (a temporary or a constant) in
    /// `targets[i]`, and yields `result`, which has no side effects.
    Deconstruct { targets: Box<[ExprId]>, steps: Box<[ExprId]>, values: Box<[ExprId]>, result: ExprId },

    /// Evaluates `effects`, drops their values, and yields `value`; a variable if `value` is one.
    Sequence { effects: Box<[ExprId]>, value: ExprId },
    /// Runs statements that may loop or hold a `try`, such as a spread in a collection, then yields `value`.
    Statements { statements: Box<[StmtId]>, value: ExprId },
    /// `await e`.
    Await(Box<Await>),
    /// A throw expression, typed as its context needs.
    Throw(ExprId),
}

/// One entry of an object or collection initializer.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum Initializer {
    /// An assignment to a member of the target.
    Assign(ExprId),
    /// A call of `Add` on the target.
    Add(ExprId),
    /// `Member = { ... }`: `target` stands for `member`, which is evaluated anew at each use; its index arguments
    /// are evaluated once, first.
    Nested { member: ExprId, target: PlaceholderId, initializers: Box<[Initializer]> },
}

/// `await e`, spelled out as the calls of the awaiter pattern.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Await {
    /// `e.GetAwaiter()`, with `e` inside it. It is `dynamic` when `e` is.
    pub get_awaiter: ExprId,
    /// Stands for the variable that holds the awaiter.
    pub awaiter: PlaceholderId,
    /// `awaiter.IsCompleted`.
    pub is_completed: ExprId,
    /// `awaiter.GetResult()`, the value of the whole.
    pub get_result: ExprId,
}
