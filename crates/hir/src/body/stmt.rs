//! Statements.
//!
//! Every variable other than a parameter or temporary is in exactly one `variables` list, that of its scope. A
//! captured variable gets a new instance each time that scope is entered.

use la_arena::Idx;
use whet_diagnostics::Span;

use super::{ExprId, FunctionId, Matcher, PlaceholderId, VariableId};
use crate::{Name, Ty};

pub type StmtId = Idx<Stmt>;
pub type LabelId = Idx<Label>;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Stmt {
    pub kind: StmtKind,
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
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum StmtKind {
    /// What is left of a statement with an error; its end is reachable.
    Error(Box<[ExprId]>),
    Empty,
    /// Also `checked`, `unchecked` and `unsafe` blocks.
    Block(Block),
    Expr(ExprId),
    Declaration(Box<[Declarator]>),
    /// Where a local function is written. Its scope lists it too.
    LocalFunction(FunctionId),
    If {
        condition: ExprId,
        then: StmtId,
        otherwise: Option<StmtId>,
    },
    Loop(Box<Loop>),
    Foreach(Box<Foreach>),
    Switch(Box<Switch>),
    Labeled {
        label: LabelId,
        statement: StmtId,
    },
    /// Also `goto case` and `goto default`.
    Goto(LabelId),
    /// Leaves the innermost loop or switch.
    Break,
    Continue,
    /// The value is a variable when the function returns by reference, and the task's result when it is async.
    Return(Option<ExprId>),
    YieldReturn(ExprId),
    YieldBreak,
    /// Without a value, rethrows.
    Throw(Option<ExprId>),
    Try {
        body: StmtId,
        catches: Box<[Catch]>,
        finally: Option<StmtId>,
    },
    /// `resource; try { body } finally { dispose; }`, where `dispose` holds any null test and `await`. Several
    /// resources nest, and the body of a using declaration is the rest of its block.
    Using {
        resource: Declarator,
        dispose: ExprId,
        body: StmtId,
    },
    /// The value was converted to `object`.
    Lock {
        value: ExprId,
        body: StmtId,
    },
    Fixed {
        pins: Box<[Pin]>,
        body: StmtId,
    },
}

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Block {
    pub variables: Box<[VariableId]>,
    pub functions: Box<[FunctionId]>,
    pub statements: Box<[StmtId]>,
    /// It is in an unsafe context.
    pub is_unsafe: bool,
}

/// The value of a `ref` local is the variable it refers to. A constant's declarator needs no code.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Declarator {
    pub variable: VariableId,
    pub value: Option<ExprId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LoopKind {
    While,
    Do,
    For,
}

/// A `while`, `do` or `for` loop. The variables of a `for` initializer are in a block around it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loop {
    pub kind: LoopKind,
    pub initializers: Box<[StmtId]>,
    /// Declared in the condition or the steps; new in each iteration.
    pub variables: Box<[VariableId]>,
    pub condition: Option<ExprId>,
    pub body: StmtId,
    pub steps: Box<[StmtId]>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Foreach {
    pub collection: ExprId,
    pub enumeration: Enumeration,
    /// The iteration variables; new in each iteration.
    pub variables: Box<[VariableId]>,
    /// Stands for the current element, once, in `assign`. It is a variable if `Current` returns by reference.
    pub element: PlaceholderId,
    /// The declaration or deconstruction that starts each iteration.
    pub assign: StmtId,
    pub body: StmtId,
}

#[derive(Debug, Clone)]
pub enum Enumeration {
    /// Of any rank.
    Array,
    String,
    Enumerator(Enumerator),
    Error,
}

/// The calls of the enumerator pattern, with any `await` inside them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Enumerator {
    /// Stands for the collection, once, in `get_enumerator`.
    pub collection: PlaceholderId,
    pub get_enumerator: ExprId,
    /// The temporary that receives the enumerator, which the other expressions read.
    pub variable: VariableId,
    pub move_next: ExprId,
    pub current: ExprId,
    /// Runs in a `finally`, and holds any null or type test.
    pub dispose: Option<ExprId>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Switch {
    pub matcher: Matcher,
    /// Of the switch block and of every case label.
    pub variables: Box<[VariableId]>,
    pub functions: Box<[FunctionId]>,
    pub sections: Box<[SwitchSection]>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SwitchSection {
    pub label: LabelId,
    /// The positions, among the matcher's cases, of this section's labels.
    pub cases: std::ops::Range<usize>,
    /// The `default:` label, which is taken where the matcher fails.
    pub default: Option<Span>,
    /// Where falling out of the section is reported.
    pub last_label: Span,
    pub statements: Box<[StmtId]>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Catch {
    /// `object` for a general clause.
    pub ty: Ty,
    pub variable: Option<VariableId>,
    /// `variable`, and those that the filter declares.
    pub variables: Box<[VariableId]>,
    pub filter: Option<ExprId>,
    pub body: StmtId,
    /// The `catch` keyword.
    pub span: Span,
}

/// One declarator of a `fixed` statement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Pin {
    pub variable: VariableId,
    pub value: ExprId,
    pub pinned: Pinned,
}

/// What the value of a [`Pin`] is.
#[derive(Debug, Clone, Copy)]
pub enum Pinned {
    /// An `AddressOf` or `FixedBuffer` expression.
    Address,
    Array,
    String,
    /// Unless null, pins `reference`: `GetPinnableReference()` on `receiver`, which stands for the value.
    Pinnable {
        receiver: PlaceholderId,
        reference: ExprId,
    },
}
