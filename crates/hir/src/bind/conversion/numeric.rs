//! Conversions among numbers and enums, folded when the operand is a constant.

use whet_diagnostics::{Code, Span};
use whet_syntax::name;

use crate::bind::binder::Binder;
use crate::constant::{self, Fault};
use crate::{Const, ConversionKind, ExprId, Ty};

impl Binder<'_> {
    pub(super) fn convert_number(&mut self, value: ExprId, to: Ty, span: Span) -> ExprId {
        let primitive = |ty| self.db.enum_underlying(ty).unwrap_or(ty);
        let (source, target) = (primitive(self.ty(value)), primitive(to));
        let folded =
            self.nodes.constant(value).map(|it| (constant::convert(it, source, target, self.constant_overflow()), it));
        match folded {
            Some((Ok(converted), _)) => return self.constant(converted, to, self.span(value)),
            Some((Err(Fault::NotConstant), _)) | None => {}
            Some((Err(fault), original)) => {
                let (code, hint) = if fault == Fault::Overflow {
                    (Code::CS0221, "; `unchecked(...)` would let it wrap")
                } else {
                    (Code::CS0031, "")
                };
                self.report(
                    code,
                    span,
                    format!("the constant {} does not fit in {}{hint}", number_text(original), self.show(to)),
                );
                return self.typed_error(to, span, [value]);
            }
        }
        if (source == Ty::DECIMAL) == (target == Ty::DECIMAL) {
            return self.conversion_node(value, ConversionKind::Numeric, to);
        }
        // `decimal` has operators for the fixed-size primitives only.
        let fixed_size = |ty| match ty {
            Ty::NINT => Ty::LONG,
            Ty::NUINT => Ty::ULONG,
            other => other,
        };
        let (source, target) = (fixed_size(source), fixed_size(target));
        let db = self.db;
        let mut operators = [name!("op_Implicit"), name!("op_Explicit")]
            .into_iter()
            .flat_map(|name| db.methods_named(Ty::DECIMAL, name));
        let Some(method) = operators.find(|&it| db.param_types(it).eq([source]) && db.return_type(it) == target) else {
            return self.fail(Code::CS0656, span, "the framework's `decimal` lacks this conversion");
        };
        let value = self.cast_expr(value, source);
        let converted = self.conversion_node(value, ConversionKind::Method(Box::new(method.into())), target);
        self.cast_expr(converted, to)
    }
}

pub(super) fn number_text(value: &Const) -> String {
    match value {
        Const::Int(number) => number.to_string(),
        Const::Float(number) => number.to_string(),
        Const::Decimal(number) => number.to_string(),
        Const::Null | Const::Bool(_) | Const::String(_) => String::new(),
    }
}
