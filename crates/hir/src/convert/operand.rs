//! An expression that awaits its target type, as conversions and overload resolution see it.

use std::rc::Rc;

use whet_diagnostics::Span;

use crate::{Const, ExprId, MethodRef, Name, Program, RefKind, Scope, Ty, TyList};

/// Names what the binder has set aside to finish an operand with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PendingId(pub(crate) u32);

#[derive(Debug, Clone)]
pub(crate) struct Operand {
    /// The type it has without a target. Lambdas and method groups have none; see [`super::natural_type`].
    pub(crate) ty: Option<Ty>,
    pub(crate) span: Span,
    pub(crate) form: Form,
}

#[derive(Debug, Clone)]
pub(crate) enum Form {
    Value(ExprId),
    Null,
    Default,
    Throw(ExprId),
    Lambda(Rc<Lambda>),
    Group(Rc<MethodGroup>),
    AddressOfGroup(Rc<MethodGroup>),
    Tuple(Rc<TupleLiteral>),
    /// `new(...)`.
    New(PendingId),
    Collection(Rc<[CollectionElement]>),
    /// `?:` or a switch expression.
    Branches(Rc<Branches>),
    Interpolated {
        id: PendingId,
        is_constant: bool,
    },
    /// A span of the element, unless it is the whole initializer of a local that is a pointer.
    StackAlloc {
        element: Ty,
        span: ExprId,
    },
    /// `out var x` or `out _`, which takes any type.
    Untyped(Option<crate::VariableId>),
}

#[derive(Debug)]
pub(crate) struct Lambda {
    pub(crate) id: PendingId,
    /// `None` for `delegate { }`, which takes any parameters.
    pub(crate) ref_kinds: Option<Box<[RefKind]>>,
    /// Known when every parameter is written with its type.
    pub(crate) param_types: Option<Box<[Ty]>>,
    pub(crate) return_ty: Option<(RefKind, Ty)>,
    pub(crate) is_async: bool,
}

/// What binding a lambda's body for one list of parameter types gave.
#[derive(Debug)]
pub(crate) struct LambdaTrial {
    pub(crate) has_errors: bool,
    pub(crate) returned: Vec<Returned>,
    /// A delegate that returns nothing fits: no `return` has a value, or the body is a statement expression.
    pub(crate) fits_void: bool,
    /// A delegate that returns a value fits: every path returns one, or throws.
    pub(crate) fits_value: bool,
}

impl LambdaTrial {
    /// Whether it may refer to something that the binder holds.
    pub(crate) fn names_nodes(&self) -> bool {
        !self.returned.iter().all(|it| matches!(it.operand.form, Form::Untyped(None) | Form::Null | Form::Default))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Returned {
    pub(crate) operand: Operand,
    pub(crate) is_ref: bool,
}

/// The methods that a name stands for, before arguments pick one.
#[derive(Debug)]
pub(crate) struct MethodGroup {
    pub(crate) name: Name,
    pub(crate) name_span: Span,
    /// Those of a derived type come before those of its bases.
    pub(crate) methods: Vec<MethodRef>,
    pub(crate) type_args: Option<TyList>,
    pub(crate) receiver: Receiver,
    /// Where to look for extension methods.
    pub(crate) scope: Scope,
}

/// What stands before the dot.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Receiver {
    /// A simple name; `has_this` says whether an instance is at hand.
    Implicit {
        has_this: bool,
    },
    Value(ExprId),
    Type(Ty),
    /// `Color Color`: the member that is found decides.
    Either(ExprId),
}

#[derive(Debug)]
pub(crate) struct TupleLiteral {
    pub(crate) elements: Vec<Operand>,
}

#[derive(Debug, Clone)]
pub(crate) enum CollectionElement {
    Item(Operand),
    Spread { collection: ExprId, element: Ty },
}

#[derive(Debug)]
pub(crate) struct Branches {
    pub(crate) id: PendingId,
    pub(crate) values: Vec<Operand>,
}

/// What judging an operand needs from the body that it is in.
pub(crate) trait Host<'p> {
    fn db(&self) -> &'p Program;

    /// The operand for an expression that is already bound.
    fn operand_of(&self, expr: ExprId) -> Operand;

    fn constant_of(&self, expr: ExprId) -> Option<&Const>;

    /// Binds the body for the parameters of a delegate or expression tree type, once for each list of them.
    fn try_lambda(&mut self, lambda: &Lambda, params: &[(RefKind, Ty)], is_tree: bool) -> Rc<LambdaTrial>;

    /// The delegate type of a lambda with typed parameters, given what it returns.
    fn lambda_type(&mut self, lambda: &Lambda, returns: (RefKind, Ty)) -> Ty;

    /// What `foreach` yields for a type, without extension methods.
    fn element_type(&mut self, collection: Ty) -> Option<Ty>;
}

impl Operand {
    /// Stands for any value of a type, where only its type is asked about.
    pub(crate) fn of_type(ty: Ty, span: Span) -> Self {
        Self { ty: Some(ty), span, form: Form::Untyped(None) }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.ty == Some(Ty::ERROR)
    }

    pub(crate) fn value(&self) -> Option<ExprId> {
        if let Form::Value(expr) = self.form { Some(expr) } else { None }
    }
}
