//! Query expressions.

use whet_diagnostics::Span;

use super::{ExprId, Ident, TypeId};

/// A query as a flat list. It opens with `From`; each `Select` or `Group` ends it or is followed by `Into`.
#[derive(Clone, Debug)]
pub struct Query {
    pub clauses: Box<[QueryClause]>,
}

/// One clause of a [`Query`].
#[derive(Clone, Debug)]
pub struct QueryClause {
    pub kind: QueryClauseKind,
    pub span: Span,
}

/// The forms of a [`QueryClause`].
#[derive(Clone, Debug)]
pub enum QueryClauseKind {
    From { ty: Option<TypeId>, name: Ident, source: ExprId },
    Let { name: Ident, value: ExprId },
    Where(ExprId),
    Join { ty: Option<TypeId>, name: Ident, source: ExprId, left: ExprId, right: ExprId, into: Option<Ident> },
    OrderBy(Box<[QueryOrdering]>),
    Select(ExprId),
    Group { element: ExprId, key: ExprId },
    Into(Ident),
}

/// One key of `orderby`.
#[derive(Clone, Copy, Debug)]
pub struct QueryOrdering {
    pub key: ExprId,
    pub is_descending: bool,
}
