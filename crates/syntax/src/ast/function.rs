//! What methods, local functions, lambdas and accessors share.

use whet_diagnostics::Span;

use super::{Attribute, ExprId, Ident, Modifiers, RefType, StmtId, TypeId};

/// The signature and body of a method, a local function, an operator or a delegate type.
#[derive(Clone, Debug)]
pub struct Function {
    pub return_type: RefType,
    pub type_params: Box<[TypeParam]>,
    pub params: Params,
    pub constraints: Box<[ConstraintClause]>,
    /// `None` for `;`.
    pub body: Option<FunctionBody>,
}

/// The code of a function.
#[derive(Clone, Copy, Debug)]
pub enum FunctionBody {
    /// `has_yield` looks neither into lambdas nor into local functions.
    Block { block: StmtId, has_yield: bool },
    /// `=> value`.
    Expr(ExprId),
}

impl FunctionBody {
    /// Whether the function is an iterator.
    pub fn has_yield(self) -> bool {
        matches!(self, Self::Block { has_yield: true, .. })
    }
}

/// A parameter list.
#[derive(Clone, Debug, Default)]
pub struct Params {
    pub list: Box<[Param]>,
    /// A final `__arglist`, which is not in the list.
    pub arglist: Option<Span>,
    /// Includes the brackets.
    pub span: Span,
}

/// A parameter.
#[derive(Clone, Debug)]
pub struct Param {
    pub attributes: Box<[Attribute]>,
    pub modifiers: Modifiers,
    /// `None` only in a lambda.
    pub ty: Option<TypeId>,
    pub name: Ident,
    pub default: Option<ExprId>,
    pub span: Span,
}

/// A type parameter.
#[derive(Clone, Debug)]
pub struct TypeParam {
    pub attributes: Box<[Attribute]>,
    pub variance: Option<(Variance, Span)>,
    pub name: Ident,
}

/// The keyword before a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    In,
    Out,
}

/// `where T : A, B`.
#[derive(Clone, Debug)]
pub struct ConstraintClause {
    pub name: Ident,
    pub constraints: Box<[Constraint]>,
    pub span: Span,
}

/// One constraint of a clause.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub kind: ConstraintKind,
    pub span: Span,
}

/// The forms of a [`Constraint`].
#[derive(Clone, Copy, Debug)]
pub enum ConstraintKind {
    Class {
        is_nullable: bool,
    },
    Struct,
    Default,
    /// `new()`.
    Constructor,
    /// Also `unmanaged` and `notnull`, which are names.
    Type(TypeId),
}

/// A function declared as a statement.
#[derive(Clone, Debug)]
pub struct LocalFunction {
    pub attributes: Box<[Attribute]>,
    pub modifiers: Modifiers,
    pub name: Ident,
    pub function: Function,
}

/// A lambda or an anonymous method.
#[derive(Clone, Debug)]
pub struct Lambda {
    pub attributes: Box<[Attribute]>,
    /// `async` and `static`.
    pub modifiers: Modifiers,
    pub is_anonymous_method: bool,
    pub return_type: Option<RefType>,
    /// `None` for `delegate { }`.
    pub params: Option<Params>,
    /// The `=>`, or the `delegate` keyword: where most errors about the function are reported.
    pub arrow: Span,
    pub body: FunctionBody,
}
