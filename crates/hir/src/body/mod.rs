//! The bound form of one member: typed, with every name, conversion and default resolved.
//!
//! The arenas may also hold nodes bound for a candidate that lost overload resolution, so a pass
//! walks from [`Body::root`] rather than over an arena. Below the root the nodes form a tree.

mod call;
mod decision;
mod expr;
mod operator;
mod stmt;
mod variable;
mod walk;

use std::ops::Index;

use la_arena::{Arena, Idx};
use whet_diagnostics::Span;

pub use self::call::{Argument, Call, DynamicArgument, DynamicKind, DynamicOperation, MethodTarget, PropertyAccess};
pub use self::decision::{Case, Decision, DecisionId, Matcher, SwitchArm};
pub use self::expr::{Await, Expr, ExprId, ExprKind, Initializer, Placeholder, PlaceholderId};
pub use self::operator::{BinaryOp, ConversionKind, LogicalOp, Operator, Overflow, UnaryOp, UserLogical};
pub use self::stmt::{
    Block, Catch, Declarator, Enumeration, Enumerator, Foreach, Label, LabelId, Loop, LoopKind, Pin, Pinned, Stmt,
    StmtId, StmtKind, Switch, SwitchSection,
};
pub use self::variable::{Category, Variable, VariableId, VariableKind};
pub use self::walk::Node;
use crate::{Const, FieldId, FieldKind, MethodId, Program, RefKind, Ty};

/// One member's code, with the lambdas and local functions inside it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Body {
    /// The method, accessor or constructor that has this code. Top-level statements are a method too.
    pub owner: MethodId,
    /// The function of the member itself, where a walk starts.
    pub root: FunctionId,
    /// What the ids stand for. A body dereferences to it, so `body[id]` works.
    pub nodes: Nodes,
    /// Fields named only inside `nameof`, which counts as a use but leaves no node.
    #[doc(hidden)]
    pub mentioned_fields: Vec<FieldId>,
    /// Local functions named only inside `nameof` or in a call with errors.
    #[doc(hidden)]
    pub mentioned_functions: Vec<MethodId>,
    /// The body holds error nodes, so no code can be made from it.
    pub has_errors: bool,
}

/// What the ids of one body stand for: `nodes[id]` gives any of them.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Nodes {
    #[doc(hidden)]
    pub exprs: Arena<Expr>,
    #[doc(hidden)]
    pub stmts: Arena<Stmt>,
    #[doc(hidden)]
    pub variables: Arena<Variable>,
    #[doc(hidden)]
    pub functions: Arena<Function>,
    #[doc(hidden)]
    pub labels: Arena<Label>,
    #[doc(hidden)]
    pub placeholders: Arena<Placeholder>,
    #[doc(hidden)]
    pub decisions: Arena<Decision>,
    /// The collection expressions of a `ref struct` type, and the spans that builders get, that live only as long as
    /// their function. They are in order.
    #[doc(hidden)]
    pub span_collections: Vec<ExprId>,
    /// The `bool` constants, in order, that definite assignment only knows as a whole condition, such as `1 > 2`
    /// and `default(bool)`.
    #[doc(hidden)]
    pub folded_conditions: Vec<ExprId>,
}

/// Identifies a [`Function`] within its body.
pub type FunctionId = Idx<Function>;

/// The member itself, or a lambda, anonymous method, query clause or local function in it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Function {
    /// Whether it is the member, or inside it.
    pub kind: FunctionKind,
    /// The symbol of a member or local function, or of a lambda with attributes, defaults or `params`.
    pub symbol: Option<MethodId>,
    /// In the order declared; `this` is not among them.
    pub parameters: Box<[VariableId]>,
    /// As declared: `Task<int>` for an async function that returns an `int`.
    pub return_ty: Ty,
    /// Whether it returns by `ref` or `ref readonly`.
    pub return_ref_kind: RefKind,
    /// It has the `async` modifier.
    pub is_async: bool,
    /// It has no `this`; as a lambda or local function it captures nothing.
    pub is_static: bool,
    /// The element type, when the function is an iterator.
    pub yield_ty: Option<Ty>,
    /// A block. An expression body becomes a `return` or an expression statement inside one. A constructor's
    /// starts with the field initializers and the call of another constructor. An `extern` local function has none.
    pub body: Option<StmtId>,
    /// All of its text.
    pub span: Span,
    /// The name, or a lambda's arrow.
    pub name_span: Span,
}

/// The forms of a [`Function`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum FunctionKind {
    /// The root of a body.
    Member,
    /// A lambda, an anonymous method or a clause of a query.
    Lambda,
    /// A local function.
    Local,
}

impl Nodes {
    /// The value of a constant expression.
    pub fn constant(&self, expr: ExprId) -> Option<&Const> {
        match &self[expr].kind {
            ExprKind::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Whether two expressions name one variable, and have no effects.
    #[doc(hidden)]
    pub fn is_same_variable(&self, db: &Program, mut first: ExprId, mut second: ExprId) -> bool {
        loop {
            match (&self[first].kind, &self[second].kind) {
                (ExprKind::Variable(a), ExprKind::Variable(b)) => {
                    return a == b && self[*a].kind != VariableKind::Temporary;
                }
                (ExprKind::This, ExprKind::This) => return true,
                (ExprKind::Field { receiver: of_a, field: a }, ExprKind::Field { receiver: of_b, field: b })
                    if a == b && !matches!(db[a.def].kind, FieldKind::Property(_)) =>
                {
                    let Some(receivers) = of_a.zip(*of_b) else { return true };
                    (first, second) = receivers;
                }
                _ => return false,
            }
        }
    }
}

impl std::ops::Deref for Body {
    type Target = Nodes;

    fn deref(&self) -> &Nodes {
        &self.nodes
    }
}

macro_rules! index_arenas {
    ($($arena:ident: $node:ty),*) => {$(
        impl Index<Idx<$node>> for Nodes {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

index_arenas!(
    exprs: Expr, stmts: Stmt, variables: Variable, functions: Function, labels: Label,
    placeholders: Placeholder, decisions: Decision
);
