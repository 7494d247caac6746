//! Parameters of methods, indexers, delegates and local functions.

use std::sync::Arc;

use whet_diagnostics::Span;
use whet_syntax::Name;

use crate::symbols::LazyConst;
use crate::{Attributes, Const, Nullability, Ty, WellKnown};

/// How a value is passed, returned or held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum RefKind {
    /// Not by reference.
    #[default]
    Value,
    /// `ref`.
    Ref,
    /// An `out` parameter.
    Out,
    /// An `in` parameter.
    In,
    /// A `ref readonly` parameter, return, local or field.
    RefReadonly,
}

impl RefKind {
    /// Whether it is anything but by value.
    pub fn is_by_ref(self) -> bool {
        self != Self::Value
    }

    /// Whether it is a reference that cannot be written through.
    pub fn is_readonly(self) -> bool {
        matches!(self, Self::In | Self::RefReadonly)
    }

    /// Its keywords and a space, or nothing.
    #[doc(hidden)]
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Value => "",
            Self::Ref => "ref ",
            Self::Out => "out ",
            Self::In => "in ",
            Self::RefReadonly => "ref readonly ",
        }
    }
}

/// What the compiler passes for an omitted argument in place of the default value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CallerInfo {
    LineNumber,
    FilePath,
    MemberName,
    /// The text of another argument; [`Program::caller_argument`](crate::Program::caller_argument) names it.
    ArgumentExpression,
}

impl CallerInfo {
    /// What applies once an attribute of this class is added. The earlier variant wins.
    pub(crate) fn strongest(current: Option<Self>, class: WellKnown) -> Option<Self> {
        let added = match class {
            WellKnown::CallerLineNumberAttribute => Self::LineNumber,
            WellKnown::CallerFilePathAttribute => Self::FilePath,
            WellKnown::CallerMemberNameAttribute => Self::MemberName,
            WellKnown::CallerArgumentExpressionAttribute => Self::ArgumentExpression,
            _ => return current,
        };
        Some(current.map_or(added, |current| current.min(added)))
    }
}

/// A parameter.
#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent modifier")]
#[non_exhaustive]
pub struct Param {
    /// As declared, without `@`.
    pub name: Name,
    /// As declared; for a reference, the type of what it refers to.
    pub ty: Ty,
    /// How its argument is passed.
    pub ref_kind: RefKind,
    /// It has the `params` modifier.
    pub is_params: bool,
    /// The receiver of an extension method.
    pub is_this: bool,
    /// Declared `scoped`. An `out` parameter is scoped without it, unless it has `[UnscopedRef]`.
    pub is_scoped: bool,
    /// It has a default value or `[Optional]`.
    pub is_optional: bool,
    pub(crate) caller_info: Option<CallerInfo>,
    /// Its name in the source.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`](crate::Program::attributes).
    pub attributes: Attributes,
    #[doc(hidden)]
    pub nullability: Nullability,
    pub(crate) default: Option<Arc<LazyConst>>,
}

impl Param {
    /// A plain value parameter.
    #[doc(hidden)]
    pub fn new(name: Name, ty: Ty) -> Self {
        Self {
            name,
            ty,
            ref_kind: RefKind::Value,
            is_params: false,
            is_this: false,
            is_scoped: false,
            is_optional: false,
            caller_info: None,
            span: None,
            attributes: Attributes::default(),
            nullability: Nullability::new(),
            default: None,
        }
    }

    /// The parameter with this default value, or with none.
    pub(crate) fn with_default(self, value: Option<Const>) -> Self {
        Self {
            is_optional: value.is_some(),
            default: value.map(|value| Arc::new(LazyConst::known(Some(value)))),
            ..self
        }
    }

    /// Gives the default value of a local function's or lambda's parameter, which only the binder of the body can
    /// evaluate since it may name local constants. Call it before anything asks for the value.
    pub(crate) fn set_default(&self, value: Option<Const>) {
        if let Some(default) = &self.default {
            default.value.get_or_init(|| value);
        }
    }
}
