//! Expressions.

use whet_diagnostics::Span;

use super::{
    BinaryOp, Designation, ExprId, Ident, Lambda, Literal, PatternId, PredefinedType, Query, RefKind, SimpleName,
    TypeId, UnaryOp, Utf16String,
};

/// An expression.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// The forms of an [`Expr`].
#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// `$"..."`, whether regular, verbatim or raw.
    Interpolated(Box<[InterpolationPart]>),
    /// Also `_` and the `nameof` of `nameof(x)`, which is a `Call`.
    Name(SimpleName),
    /// `global::A`.
    AliasQualified {
        alias: Ident,
        name: Box<SimpleName>,
    },
    /// The `int` of `int.MaxValue`.
    PredefinedType(PredefinedType),
    This,
    Base,
    Parenthesized(ExprId),
    Tuple(Box<[Argument]>),
    /// `a.b`.
    Member {
        receiver: ExprId,
        name: SimpleName,
    },
    /// `a->b`.
    PointerMember {
        receiver: ExprId,
        name: SimpleName,
    },
    Call {
        callee: ExprId,
        args: Arguments,
    },
    Index {
        receiver: ExprId,
        args: Arguments,
    },
    /// `a?.b.c()`: `access` is `.b.c()` applied to a `ConditionalReceiver`.
    ConditionalAccess {
        receiver: ExprId,
        op_span: Span,
        access: ExprId,
    },
    /// The tested value of the nearest `ConditionalAccess`; its span is the `.` or `[` after the `?`.
    ConditionalReceiver,
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        op_span: Span,
        left: ExprId,
        right: ExprId,
    },
    /// `a = b`, or `a += b` and `a ??= b` with `op`. In `a = ref b` the value is a `Ref`.
    Assign {
        op: Option<BinaryOp>,
        op_span: Span,
        target: ExprId,
        value: ExprId,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Range {
        start: Option<ExprId>,
        end: Option<ExprId>,
    },
    Cast {
        ty: TypeId,
        operand: ExprId,
    },
    /// `a is T`. Where `T` could also name a constant, `constant` is the same text read as an expression.
    IsType {
        operand: ExprId,
        ty: TypeId,
        constant: Option<ExprId>,
    },
    IsPattern {
        operand: ExprId,
        pattern: PatternId,
    },
    As {
        operand: ExprId,
        ty: TypeId,
    },
    Switch {
        operand: ExprId,
        keyword: Span,
        arms: Box<[SwitchArm]>,
    },
    /// `a with { X = 1 }`.
    With {
        operand: ExprId,
        initializer: ExprId,
    },
    Await(ExprId),
    Throw(ExprId),
    /// `ref a` in an initializer, a return, an assignment, a conditional's arm or an expression body.
    Ref(ExprId),
    Checked(ExprId),
    Unchecked(ExprId),
    /// `default(T)` or `default`.
    Default(Option<TypeId>),
    TypeOf(TypeId),
    SizeOf(TypeId),
    /// `new T(a) { ... }`; `new(a)` has no type.
    New {
        ty: Option<TypeId>,
        args: Option<Arguments>,
        initializer: Option<ExprId>,
    },
    /// `new int[n][] { ... }`: `ty` is the whole array type, and `sizes` belong to its outermost rank.
    NewArray {
        ty: TypeId,
        sizes: Box<[ExprId]>,
        initializer: Option<ExprId>,
    },
    /// `new[,] { ... }`.
    NewImplicitArray {
        rank: u32,
        initializer: ExprId,
    },
    /// `new { A = 1, b.C }`.
    NewAnonymous(Box<[AnonymousMember]>),
    /// `stackalloc int[n] { ... }`; `stackalloc[] { ... }` has no element type.
    StackAlloc {
        element: Option<TypeId>,
        size: Option<ExprId>,
        initializer: Option<ExprId>,
    },
    /// `{ a, b }` after `new`, `with`, or the `=` of a declarator or a member initializer; they nest.
    /// A member initializer is an `Assign` to a `Name` or an `ImplicitIndex`.
    Initializer {
        kind: InitializerKind,
        elements: Box<[ExprId]>,
    },
    /// The `[i]` of `{ [i] = v }`.
    ImplicitIndex(Arguments),
    /// `[a, ..b]`.
    Collection(Box<[CollectionElement]>),
    /// A lambda or an anonymous method.
    Lambda(Box<Lambda>),
    Query(Box<Query>),
    /// `int x` or `var (a, b)`: after `out`, inside a tuple, or left of a deconstruction.
    Declaration {
        scoped: bool,
        ty: TypeId,
        designation: Designation,
    },
    /// `__arglist`; `__arglist(a)` is a `Call` of it.
    ArgList,
    /// `__makeref(a)`.
    MakeRef(ExprId),
    /// `__reftype(a)`.
    RefTypeOf(ExprId),
    /// `__refvalue(a, T)`.
    RefValue {
        operand: ExprId,
        ty: TypeId,
    },
}

/// The arguments between parentheses or brackets.
#[derive(Clone, Debug)]
pub struct Arguments {
    pub list: Box<[Argument]>,
    /// Includes the brackets.
    pub span: Span,
}

/// An argument, or an element of a tuple.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub name: Option<Ident>,
    pub ref_kind: RefKind,
    pub value: ExprId,
    /// Includes the name and the `ref`.
    pub span: Span,
}

/// A piece of an interpolated string.
#[derive(Clone, Debug)]
pub enum InterpolationPart {
    /// Fully decoded: `{{` is one brace.
    Text(Utf16String),
    Hole {
        value: ExprId,
        alignment: Option<ExprId>,
        format: Option<Utf16String>,
        span: Span,
    },
}

/// `pattern when guard => value`.
#[derive(Clone, Copy, Debug)]
pub struct SwitchArm {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub value: ExprId,
    pub span: Span,
}

/// A member of an anonymous object; without a name it takes its value's.
#[derive(Clone, Copy, Debug)]
pub struct AnonymousMember {
    pub name: Option<Ident>,
    pub value: ExprId,
}

/// What a braced list initializes, as far as syntax tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InitializerKind {
    /// After `with`; or empty, or with a member initializer, after `new T` or `Member =`.
    Object,
    /// Any other list after `new T` or `Member =`.
    Collection,
    /// The arguments of one `Add`, as an element of an object or collection initializer.
    Element,
    /// After an array creation, `stackalloc` or a declarator's `=`, and nested in one.
    Array,
}

/// An element of a collection expression.
#[derive(Clone, Copy, Debug)]
pub struct CollectionElement {
    /// `..value`.
    pub is_spread: bool,
    pub value: ExprId,
    pub span: Span,
}
