//! Variables and their categories.

use la_arena::Idx;
use whet_diagnostics::Span;

use super::{ExprId, ExprKind, Nodes};
use crate::{Const, Name, RefKind, Ty};

/// Identifies a [`Variable`] within its body.
pub type VariableId = Idx<Variable>;

/// A local, a parameter, or a temporary that the binder introduced.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variable {
    /// As declared, without `@`.
    pub name: Name,
    /// Declared or inferred; for a `ref`, the type of what it refers to.
    pub ty: Ty,
    /// What declared it.
    pub kind: VariableKind,
    /// Whether it refers to another variable. A `ref readonly` local has [`RefKind::RefReadonly`].
    pub ref_kind: RefKind,
    /// It has the `scoped` modifier.
    pub is_scoped: bool,
    /// The name in the declaration.
    pub span: Span,
    /// The text in which the name means this variable.
    pub scope: Span,
    /// The value of a `const` local.
    pub constant: Option<Const>,
    /// Named in a constant expression, in `nameof` or in code with errors: a use that leaves no node.
    #[doc(hidden)]
    pub is_mentioned: bool,
}

/// What declared a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum VariableKind {
    /// Of the member, or of a function in it.
    Parameter,
    /// A declaration statement, or the initializer of a `for`.
    Local,
    /// A `const` declaration.
    Constant,
    /// The read-only iteration variable of a `foreach`.
    Foreach,
    /// The read-only resource of a `using`.
    Using,
    /// The read-only pointer of a `fixed`.
    Fixed,
    /// The exception of a `catch` clause.
    Catch,
    /// A designation, such as the `x` of `is int x`.
    Pattern,
    /// `out var x`.
    Out,
    /// `var (x, y) = ...`.
    Deconstruction,
    /// Listed in no scope, never captured, and always assigned before it is read.
    Temporary,
}

/// The categories into which the language sorts every variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Category {
    /// A `static` field.
    Static,
    /// A field of an object or of a struct.
    Instance,
    /// An element of an array.
    ArrayElement,
    /// A parameter that holds a copy of its argument.
    ValueParameter,
    /// A `ref` parameter.
    ReferenceParameter,
    /// An `out` parameter, which starts unassigned.
    OutputParameter,
    /// An `in` or `ref readonly` parameter.
    InputParameter,
    /// Any other variable of a function.
    Local,
}

impl Variable {
    pub(crate) fn new(name: Name, ty: Ty, kind: VariableKind, span: Span) -> Self {
        let ref_kind = RefKind::Value;
        Self { name, ty, kind, ref_kind, is_scoped: false, span, scope: span, constant: None, is_mentioned: false }
    }

    /// Which of the language's categories it is in.
    pub fn category(&self) -> Category {
        match (self.kind, self.ref_kind) {
            (VariableKind::Parameter, RefKind::Value) => Category::ValueParameter,
            (VariableKind::Parameter, RefKind::Ref) => Category::ReferenceParameter,
            (VariableKind::Parameter, RefKind::Out) => Category::OutputParameter,
            (VariableKind::Parameter, RefKind::In | RefKind::RefReadonly) => Category::InputParameter,
            _ => Category::Local,
        }
    }
}

impl Nodes {
    /// The category of the variable that an expression names, if it names one.
    pub fn category(&self, expr: ExprId) -> Option<Category> {
        match self[expr].kind {
            ExprKind::Variable(variable) => Some(self[variable].category()),
            ExprKind::Field { receiver: None, .. } => Some(Category::Static),
            ExprKind::Field { receiver: Some(_), .. } => Some(Category::Instance),
            ExprKind::ArrayElement { .. } => Some(Category::ArrayElement),
            _ => None,
        }
    }
}
