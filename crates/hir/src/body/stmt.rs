//! Statements.
//!
//! Every variable other than a parameter or temporary is in exactly one `variables` list, that of its scope. A
//! captured variable gets a new instance each time that scope is entered.

use la_arena::Idx;
use whet_diagnostics::Span;

use super::{ExprId, FunctionId, Matcher, PlaceholderId, VariableId};
use crate::{Name, Ty};

/// Identifies a [`Stmt`] within its body.
pub type StmtId = Idx<Stmt>;
/// Identifies a [`Label`] within its body.
pub type LabelId = Idx<Label>;

/// A statement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Stmt {
    /// Its form and its parts.
    pub kind: StmtKind,
    /// Its text; for a generated one, that of the code it stands for.
    pub span: Span,
    /// The source has no such statement: a field initializer, the `return` of an expression body, an added block.
    pub is_generated: bool,
}

/// The target of a `goto`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Label {
    /// A switch section's label has no name.
    pub name: Option<Name>,
    /// Where it is declared.
    pub span: Span,
}

/// The forms of a [`Stmt`].
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum StmtKind {
    /// What is left of a statement with an error; its end is reachable.
    Error(Box<[ExprId]>),
    /// `;`.
    Empty,
    /// `{ ... }`. Also `checked`, `unchecked` and `unsafe` blocks.
    Block(Block),
    /// An expression whose value is dropped.
    Expr(ExprId),
    /// A declaration of local variables or constants.
    Declaration(Box<[Declarator]>),
    /// Where a local function is written. Its scope lists it too.
    LocalFunction(FunctionId),
    /// `if (condition) then else otherwise`.
    If { condition: ExprId, then: StmtId, otherwise: Option<StmtId> },
    /// `while`, `do` or `for`.
    Loop(Box<Loop>),
    /// `foreach` or `await foreach`.
    Foreach(Box<Foreach>),
    /// A `switch` statement.
    Switch(Box<Switch>),
    /// `label: statement`.
    Labeled { label: LabelId, statement: StmtId },
    /// `goto label`. Also `goto case` and `goto default`.
    Goto(LabelId),
    /// Leaves the innermost loop or switch.
    Break,
    /// Starts the next iteration of the innermost loop.
    Continue,
    /// `return`. The value is a variable when the function returns by reference, and the task's result when it is
    /// async.
    Return(Option<ExprId>),
    /// `yield return value`.
    YieldReturn(ExprId),
    /// `yield break`.
    YieldBreak,
    /// `throw value`. Without a value, rethrows.
    Throw(Option<ExprId>),
    /// `try body`, then its `catches` in order and its `finally` block.
    Try { body: StmtId, catches: Box<[Catch]>, finally: Option<StmtId> },
    /// `resource; try { body } finally { dispose; }`, where `dispose` holds any null test and `await`. Several
    /// resources nest, and the body of a using declaration is the rest of its block.
    Using { resource: Declarator, dispose: ExprId, body: StmtId },
    /// `lock (value) body`. The value was converted to `object`.
    Lock { value: ExprId, body: StmtId },
    /// `fixed (pins) body`.
    Fixed { pins: Box<[Pin]>, body: StmtId },
}

/// A scope and its statements.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Block {
    /// Those whose scope is this block, wherever in it they are declared.
    pub variables: Box<[VariableId]>,
    /// The local functions that are declared directly in it.
    pub functions: Box<[FunctionId]>,
    /// In source order.
    pub statements: Box<[StmtId]>,
    /// It is in an unsafe context.
    pub is_unsafe: bool,
}

/// One variable of a declaration. The value of a `ref` local is the variable it refers to. A constant's declarator
/// needs no code.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Declarator {
    /// The variable that is declared.
    pub variable: VariableId,
    /// Its initializer, converted to its type.
    pub value: Option<ExprId>,
}

/// The keyword of a [`Loop`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum LoopKind {
    /// The condition is tested before the body.
    While,
    /// The condition is tested after the body.
    Do,
    /// A `while` with initializers and steps.
    For,
}

/// A `while`, `do` or `for` loop. The variables of a `for` initializer are in a block around it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loop {
    /// When the condition is tested.
    pub kind: LoopKind,
    /// Run once, before the loop.
    pub initializers: Box<[StmtId]>,
    /// Declared in the condition or the steps; new in each iteration.
    pub variables: Box<[VariableId]>,
    /// `None` in `for (;;)`.
    pub condition: Option<ExprId>,
    /// What is repeated.
    pub body: StmtId,
    /// Run after the body, and on `continue`.
    pub steps: Box<[StmtId]>,
}

/// A `foreach` or `await foreach` loop.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Foreach {
    /// The expression after `in`, evaluated once.
    pub collection: ExprId,
    /// How the elements are reached.
    pub enumeration: Enumeration,
    /// The iteration variables; new in each iteration.
    pub variables: Box<[VariableId]>,
    /// Stands for the current element, once, in `assign`. It is a variable if `Current` returns by reference.
    pub element: PlaceholderId,
    /// The declaration or deconstruction that starts each iteration.
    pub assign: StmtId,
    /// Runs after `assign`.
    pub body: StmtId,
}

/// How a [`Foreach`] reaches the elements.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Enumeration {
    /// By index, in an array of any rank.
    Array,
    /// By index, in a string.
    String,
    /// Through `GetEnumerator` or `GetAsyncEnumerator`.
    Enumerator(Enumerator),
    /// The collection cannot be enumerated, which has been reported.
    Error,
}

/// The calls of the enumerator pattern, with any `await` inside them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Enumerator {
    /// Stands for the collection, once, in `get_enumerator`.
    pub collection: PlaceholderId,
    /// Evaluated once, before the loop.
    pub get_enumerator: ExprId,
    /// The temporary that receives the enumerator, which the other expressions read.
    pub variable: VariableId,
    /// The `bool` that says whether there is another element.
    pub move_next: ExprId,
    /// Reads the element.
    pub current: ExprId,
    /// Runs in a `finally`, and holds any null or type test.
    pub dispose: Option<ExprId>,
}

/// A `switch` statement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Switch {
    /// Chooses among the `case` labels of all sections.
    pub matcher: Matcher,
    /// Those of the switch block and of every case label.
    pub variables: Box<[VariableId]>,
    /// The local functions that are declared directly in any section.
    pub functions: Box<[FunctionId]>,
    /// In source order.
    pub sections: Box<[SwitchSection]>,
}

/// The labels of a [`Switch`] that share their statements.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SwitchSection {
    /// What `goto case` and `goto default` jump to.
    pub label: LabelId,
    /// The positions, among the matcher's cases, of this section's labels.
    pub cases: std::ops::Range<usize>,
    /// The `default:` label, which is taken where the matcher fails.
    pub default: Option<Span>,
    /// Where falling out of the section is reported.
    pub last_label: Span,
    /// In source order.
    pub statements: Box<[StmtId]>,
}

/// A `catch` clause.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Catch {
    /// The type that it catches: `object` for a general clause.
    pub ty: Ty,
    /// Receives the exception, if it is named.
    pub variable: Option<VariableId>,
    /// `variable`, and those that the filter declares.
    pub variables: Box<[VariableId]>,
    /// The condition after `when`.
    pub filter: Option<ExprId>,
    /// The block.
    pub body: StmtId,
    /// The `catch` keyword.
    pub span: Span,
}

/// One declarator of a `fixed` statement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Pin {
    /// The pointer that is declared.
    pub variable: VariableId,
    /// What is pinned.
    pub value: ExprId,
    /// How the pointer is got from the value.
    pub pinned: Pinned,
}

/// What the value of a [`Pin`] is.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum Pinned {
    /// An `AddressOf` or `FixedBuffer` expression.
    Address,
    /// An array; the pointer is null if that is null or empty.
    Array,
    /// A string; the pointer is null if that is null.
    String,
    /// Unless null, pins `reference`: `GetPinnableReference()` on `receiver`, which stands for the value.
    Pinnable { receiver: PlaceholderId, reference: ExprId },
}
