//! Constant values, and the constants of fields and parameters.

use std::sync::{Arc, OnceLock};

use rust_decimal::Decimal;
use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast;

use crate::symbols::compute_once;
use crate::{AttributeValue, Attributes, FieldId, FieldKind, Param, Program, Report, Scope, Ty, WellKnown};

/// The value of a constant. Its type travels beside it.
#[derive(Clone, Debug, PartialEq)]
pub enum Const {
    /// `null`; as a parameter's default, also `default(T)` for any `T`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// Of any integer type, `char` or an enum.
    Int(i128),
    /// A `double`, or a `float` widened exactly.
    Float(f64),
    /// A `decimal`, with its scale.
    Decimal(Decimal),
    /// UTF-16 units, which may hold lone surrogates.
    String(Arc<[u16]>),
}

impl Const {
    /// The constant for this text.
    #[doc(hidden)]
    pub fn string(text: &str) -> Self {
        Self::String(text.encode_utf16().collect())
    }
}

pub(crate) struct LazyConst {
    pub(crate) source: ConstSource,
    pub(crate) value: OnceLock<Option<Const>>,
}

pub(crate) enum ConstSource {
    Known,
    Expr(Scope, ast::ExprId),
    /// An enum member without a value: one more than the member before it.
    After(FieldId),
    /// A parameter's `[DefaultParameterValue]` or `[DecimalConstant]`.
    Attribute,
}

impl LazyConst {
    pub(crate) fn known(value: Option<Const>) -> Self {
        Self { source: ConstSource::Known, value: value.into() }
    }

    pub(crate) fn new(source: ConstSource) -> Self {
        Self { source, value: OnceLock::new() }
    }
}

impl Program {
    /// The value of a constant or an enum member, or the length of a fixed-size buffer. `None` for any other field,
    /// and for a constant with an error, which is reported at its declaration.
    pub fn field_constant(&self, id: FieldId) -> Option<&Const> {
        let field = &self[id];
        let constant = field.constant.as_deref()?;
        let evaluate = |diags: &mut Vec<Diagnostic>| {
            let underlying = self.enum_underlying(self[field.owner].self_ty);
            match constant.source {
                ConstSource::Known | ConstSource::Attribute => None,
                ConstSource::Expr(scope, expr) => {
                    let target =
                        if field.kind == FieldKind::FixedBuffer { Ty::INT } else { underlying.unwrap_or(field.ty) };
                    crate::bind::bind_constant(self, &scope, expr, target, diags)
                }
                ConstSource::After(previous) => match *self.field_constant(previous)? {
                    Const::Int(value) if crate::constant::fits(value + 1, underlying?) => Some(Const::Int(value + 1)),
                    _ => {
                        let member = self.display_member(id);
                        diags.report(
                            Code::CS0543,
                            field.span?,
                            format!("`{member}` does not fit the enum's underlying type"),
                        );
                        None
                    }
                },
            }
        };
        compute_once(self, &constant.value, field.span, evaluate)?.as_ref()
    }

    /// The default value of a parameter. An `[Optional]` parameter may have none.
    pub fn param_default<'a>(&'a self, param: &'a Param) -> Option<&'a Const> {
        let default = param.default.as_deref()?;
        let evaluate = |diags: &mut Vec<Diagnostic>| match default.source {
            ConstSource::Expr(scope, expr) => crate::bind::bind_param_default(self, &scope, expr, param, diags),
            ConstSource::Known | ConstSource::After(_) => None,
            ConstSource::Attribute => {
                match self.first_argument(&param.attributes, WellKnown::DefaultParameterValueAttribute) {
                    Some(AttributeValue::Const { value, .. }) => Some(value),
                    _ => self.decimal_constant(&param.attributes),
                }
            }
        };
        compute_once(self, &default.value, None, evaluate)?.as_ref()
    }

    /// The value in a `[DecimalConstant]`.
    pub(crate) fn decimal_constant(&self, attributes: &Attributes) -> Option<Const> {
        let found = self.attribute_arguments(attributes, WellKnown::DecimalConstantAttribute)?;
        let parts: Option<Vec<u32>> = found.positional.iter().map(|part| Some(part.as_int()? as u32)).collect();
        let [scale, sign, high, middle, low] = parts?[..] else { return None };
        (scale <= Decimal::MAX_SCALE).then(|| Const::Decimal(Decimal::from_parts(low, middle, high, sign != 0, scale)))
    }
}
