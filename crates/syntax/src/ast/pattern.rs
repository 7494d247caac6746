//! Patterns, and the variables they declare.

use whet_diagnostics::Span;

use super::{BinaryOp, ExprId, Ident, PatternId, TypeId};

/// A pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

/// The forms of a [`Pattern`].
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`. Directly after `case` or `is`, `_` is a name instead.
    Discard,
    /// A constant. Where the text could also name a type, `ty` is that reading; the constant is tried first.
    Constant {
        value: ExprId,
        ty: Option<TypeId>,
    },
    /// A type that cannot be read as an expression, such as `int` or `T[]`.
    Type(TypeId),
    /// `T x`.
    Declaration {
        ty: TypeId,
        designation: Designation,
    },
    /// `var x` or `var (a, b)`.
    Var(Designation),
    Recursive(Box<RecursivePattern>),
    /// `< 1`.
    Relational {
        op: BinaryOp,
        value: ExprId,
    },
    Parenthesized(PatternId),
    Not(PatternId),
    And(PatternId, PatternId),
    Or(PatternId, PatternId),
    /// `[a, .., b] x`.
    List {
        elements: Box<[PatternId]>,
        designation: Option<Designation>,
    },
    /// `..` or `.. p`.
    Slice(Option<PatternId>),
}

/// `T (a, b) { P: c } x`, with at least one of the two lists.
#[derive(Clone, Debug)]
pub struct RecursivePattern {
    pub ty: Option<TypeId>,
    pub positional: Option<Subpatterns>,
    pub properties: Option<Subpatterns>,
    pub designation: Option<Designation>,
}

/// The subpatterns between parentheses or braces.
#[derive(Clone, Debug)]
pub struct Subpatterns {
    pub list: Box<[Subpattern]>,
    pub span: Span,
}

/// `A.B: pattern`.
#[derive(Clone, Debug)]
pub struct Subpattern {
    /// Empty when no name is written.
    pub path: Box<[Ident]>,
    pub pattern: PatternId,
}

/// The variables that a pattern or a declaration expression declares.
#[derive(Clone, Debug)]
pub enum Designation {
    Variable(Ident),
    Discard(Span),
    /// `(a, b)`.
    Parenthesized(Box<[Designation]>, Span),
}

impl Designation {
    /// Where it is written.
    pub fn span(&self) -> Span {
        match *self {
            Self::Variable(Ident { span, .. }) | Self::Discard(span) | Self::Parenthesized(_, span) => span,
        }
    }

    /// Visits the declared names from left to right.
    pub fn for_each_variable(&self, visit: &mut dyn FnMut(Ident)) {
        match self {
            Self::Variable(ident) => visit(*ident),
            Self::Discard(_) => {}
            Self::Parenthesized(parts, _) => parts.iter().for_each(|part| part.for_each_variable(visit)),
        }
    }
}
