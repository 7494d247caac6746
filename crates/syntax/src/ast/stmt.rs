//! Statements.

use whet_diagnostics::Span;

use super::{Arguments, ExprId, Ident, LocalFunction, Modifiers, PatternId, RefType, StmtId, TypeId};

/// A statement.
#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// The forms of a [`Stmt`]. An embedded statement may be a declaration or a label; the binder reports that.
#[derive(Clone, Debug)]
pub enum StmtKind {
    Empty,
    Block(Box<[StmtId]>),
    Expr(ExprId),
    /// `int a = 1;`, also with `const` or `using`.
    Local(Box<LocalDeclaration>),
    LocalFunction(Box<LocalFunction>),
    Labeled {
        label: Ident,
        body: StmtId,
    },
    If {
        condition: ExprId,
        then: StmtId,
        otherwise: Option<ElseClause>,
    },
    /// The operand of `switch (a, b)` is a tuple.
    Switch {
        operand: ExprId,
        sections: Box<[SwitchSection]>,
    },
    While {
        condition: ExprId,
        body: StmtId,
    },
    Do {
        body: StmtId,
        condition: ExprId,
    },
    For(Box<ForStmt>),
    Foreach(Box<ForeachStmt>),
    Break,
    Continue,
    Goto(Ident),
    GotoCase(ExprId),
    GotoDefault,
    Return(Option<ExprId>),
    Throw(Option<ExprId>),
    YieldReturn(ExprId),
    YieldBreak,
    /// `block` and `finally` are blocks.
    Try {
        block: StmtId,
        catches: Box<[CatchClause]>,
        finally: Option<StmtId>,
    },
    Checked(StmtId),
    Unchecked(StmtId),
    Unsafe(StmtId),
    Lock {
        operand: ExprId,
        body: StmtId,
    },
    Using {
        is_await: bool,
        resource: UsingResource,
        body: StmtId,
    },
    Fixed {
        declaration: Box<LocalDeclaration>,
        body: StmtId,
    },
}

/// A type and its declarators: a statement of its own, or part of `for`, `using` or `fixed`.
#[derive(Clone, Debug)]
pub struct LocalDeclaration {
    /// `const` and `scoped`.
    pub modifiers: Modifiers,
    /// `using var a = ...;`
    pub is_using: bool,
    /// `await using var a = ...;`
    pub is_await: bool,
    pub ty: RefType,
    pub declarators: Box<[Declarator]>,
    /// From the type to the last declarator.
    pub span: Span,
}

/// `name = value` of a local, a field or an event.
#[derive(Clone, Debug)]
pub struct Declarator {
    pub name: Ident,
    /// The `[8]` of a fixed-size buffer.
    pub buffer_size: Option<Arguments>,
    pub initializer: Option<ExprId>,
    pub span: Span,
}

/// `else body`.
#[derive(Clone, Copy, Debug)]
pub struct ElseClause {
    pub keyword: Span,
    pub body: StmtId,
}

/// The labels of a `switch` that share a statement list.
#[derive(Clone, Debug)]
pub struct SwitchSection {
    pub labels: Box<[SwitchLabel]>,
    pub statements: Box<[StmtId]>,
}

/// `case pattern when guard:`, or `default:` without a pattern.
#[derive(Clone, Copy, Debug)]
pub struct SwitchLabel {
    pub pattern: Option<PatternId>,
    pub guard: Option<ExprId>,
    /// From the keyword to the colon.
    pub span: Span,
}

/// `for (declaration or initializers; condition; iterators) body`.
#[derive(Clone, Debug)]
pub struct ForStmt {
    pub declaration: Option<LocalDeclaration>,
    pub initializers: Box<[ExprId]>,
    pub condition: Option<ExprId>,
    pub iterators: Box<[ExprId]>,
    pub body: StmtId,
}

/// `foreach (variable in collection) body`.
#[derive(Clone, Debug)]
pub struct ForeachStmt {
    pub is_await: bool,
    pub variable: ForeachVariable,
    pub collection: ExprId,
    pub body: StmtId,
}

/// What a `foreach` declares.
#[derive(Clone, Copy, Debug)]
pub enum ForeachVariable {
    Single {
        scoped: bool,
        ty: RefType,
        name: Ident,
    },
    /// `var (a, b)` or `(int a, var b)`.
    Deconstruction(ExprId),
}

/// `catch (T name) when (filter) block`.
#[derive(Clone, Copy, Debug)]
pub struct CatchClause {
    pub ty: Option<TypeId>,
    pub name: Option<Ident>,
    pub filter: Option<ExprId>,
    pub block: StmtId,
    /// From `catch` to the end of the block.
    pub span: Span,
}

/// What a `using` statement disposes.
#[derive(Clone, Debug)]
pub enum UsingResource {
    Declaration(Box<LocalDeclaration>),
    Expr(ExprId),
}
