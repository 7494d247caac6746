//! Applying conversions: from an operand and a target type to explicit nodes.

mod failure;
mod group;
mod numeric;

use whet_diagnostics::{Code, Span};

use super::binder::Binder;
use crate::convert::{self, Conversion, Explicitness, Form, Operand, UserConversion};
use crate::operators::checked_twin;
use crate::{Const, ConversionKind, DynamicKind, ExprId, ExprKind, Ty, WellKnown};

impl Binder<'_> {
    /// Converts implicitly, or reports why that cannot be done.
    pub(super) fn convert(&mut self, operand: Operand, to: Ty) -> ExprId {
        if let (Form::Value(value), true) = (&operand.form, operand.ty == Some(to)) {
            return *value;
        }
        match convert::implicit_from(self, &operand, to) {
            Some(conversion) => self.apply(operand, &conversion, to, Explicitness::Implicit),
            None => self.failed_conversion(operand, to, Explicitness::Implicit),
        }
    }

    pub(super) fn convert_expr(&mut self, value: ExprId, to: Ty) -> ExprId {
        self.convert(self.operand(value), to)
    }

    /// A written cast. Its result is a value, even where the operand is a variable of that very type.
    pub(super) fn cast(&mut self, operand: Operand, to: Ty, span: Span) -> ExprId {
        // A function or a collection has errors of its own, which stay where it is written.
        let keeps_span = matches!(operand.form, Form::Collection(_) | Form::Lambda(_) | Form::New(_));
        let (original, operand) =
            (operand.value(), Operand { span: if keeps_span { operand.span } else { span }, ..operand });
        let mut result = self.cast_operand(operand, to);
        if Some(result) == original {
            result = self.retyped(result, to);
        }
        self.nodes.exprs[result].span = span;
        result
    }

    /// A cast that the compiler adds.
    pub(super) fn cast_expr(&mut self, value: ExprId, to: Ty) -> ExprId {
        self.cast_operand(self.operand(value), to)
    }

    fn cast_operand(&mut self, operand: Operand, to: Ty) -> ExprId {
        match convert::explicit_from(self, &operand, to) {
            Some(conversion) => self.apply(operand, &conversion, to, Explicitness::Explicit),
            None => self.failed_conversion(operand, to, Explicitness::Explicit),
        }
    }

    pub(super) fn convert_part(&mut self, operand: Operand, to: Ty, explicitness: Explicitness) -> ExprId {
        crate::deep(|| match explicitness {
            Explicitness::Implicit => self.convert(operand, to),
            Explicitness::Explicit => self.cast_operand(operand, to),
        })
    }

    fn apply(&mut self, operand: Operand, conversion: &Conversion, to: Ty, explicitness: Explicitness) -> ExprId {
        let span = operand.span;
        if to == Ty::ERROR || operand.is_error() {
            let value = self.recover_with_target(operand, to);
            return self.typed_error(to, span, [value]);
        }
        let kind = match conversion {
            Conversion::Target => return self.finish_with_target(operand, to, explicitness),
            Conversion::User(user) => return self.apply_user(operand, user, to),
            Conversion::Handler => return self.handler_value(&operand, to, Vec::new()),
            Conversion::Function => return self.apply_function_type(operand, to),
            Conversion::Dynamic => {
                let is_cast = explicitness == Explicitness::Explicit;
                let kind = if is_cast { DynamicKind::ExplicitConversion } else { DynamicKind::ImplicitConversion };
                return self.dynamic(kind, vec![operand.into()], to, span);
            }
            Conversion::Ambiguous => {
                self.report(
                    Code::CS0457,
                    span,
                    format!(
                        "several user-defined conversions lead from {} to {}",
                        self.describe(&operand),
                        self.show(to)
                    ),
                );
                let value = self.recover(operand);
                return self.typed_error(to, span, [value]);
            }
            Conversion::Upcast => ConversionKind::Upcast,
            Conversion::Downcast => ConversionKind::Downcast,
            Conversion::Box => ConversionKind::Box,
            Conversion::Unbox => ConversionKind::Unbox,
            Conversion::Pointer => ConversionKind::Numeric,
            _ => {
                let value = self.natural(operand);
                return match conversion {
                    Conversion::Numeric => self.convert_number(value, to, span),
                    Conversion::Nullable => self.convert_nullable(value, to, explicitness, span),
                    Conversion::Tuple => self.convert_tuple(value, to, explicitness, span),
                    Conversion::InlineArray => self.convert_inline_array(value, to),
                    _ if self.ty(value) == to => value,
                    _ => self.retyped(value, to),
                };
            }
        };
        let value = self.natural(operand);
        self.convert_reference(value, kind, to)
    }

    pub(super) fn conversion_node(&mut self, operand: ExprId, kind: ConversionKind, to: Ty) -> ExprId {
        self.add(ExprKind::Convert { operand, kind, overflow: self.overflow() }, to, self.span(operand))
    }

    fn retyped(&mut self, value: ExprId, to: Ty) -> ExprId {
        match self.nodes.constant(value) {
            Some(constant) => self.constant(constant.clone(), to, self.span(value)),
            None => self.conversion_node(value, ConversionKind::Identity, to),
        }
    }

    /// A type parameter is always boxed before, and unboxed after, a reference conversion.
    fn convert_reference(&mut self, mut value: ExprId, kind: ConversionKind, to: Ty) -> ExprId {
        if self.nodes.constant(value) == Some(&Const::Null) && self.db.is_reference_type(to) {
            return self.constant(Const::Null, to, self.span(value));
        }
        let (from_parameter, to_parameter) =
            (self.db.type_param(self.ty(value)).is_some(), self.db.type_param(to).is_some());
        if from_parameter && !to_parameter && matches!(kind, ConversionKind::Upcast | ConversionKind::Box) {
            return self.conversion_node(value, ConversionKind::Box, to);
        }
        if from_parameter {
            value = self.conversion_node(value, ConversionKind::Box, Ty::OBJECT);
        }
        self.conversion_node(value, if to_parameter { ConversionKind::Unbox } else { kind }, to)
    }

    fn convert_nullable(&mut self, value: ExprId, to: Ty, explicitness: Explicitness, span: Span) -> ExprId {
        let inner = |it: &mut Self, value: ExprId, to: Ty| {
            it.convert_part(Operand { span, ..it.operand(value) }, to, explicitness)
        };
        match (self.db.nullable_underlying(self.ty(value)), self.db.nullable_underlying(to)) {
            (None, target) => {
                let converted = inner(self, value, target.unwrap_or(to));
                self.conversion_node(converted, ConversionKind::Wrap, to)
            }
            (Some(source), None) => {
                let unwrapped = self.conversion_node(value, ConversionKind::Unwrap, source);
                inner(self, unwrapped, to)
            }
            (Some(_), Some(_)) => self.lifted(value, to, |it, present| inner(it, present, to)),
        }
    }

    fn lifted(&mut self, nullable: ExprId, to: Ty, convert: impl FnOnce(&mut Self, ExprId) -> ExprId) -> ExprId {
        let (value, present) = self.placeholder(self.db.strip_nullable(self.ty(nullable)), self.span(nullable));
        let converted = convert(self, present);
        self.conversion_node(nullable, ConversionKind::Lifted { value, converted }, to)
    }

    fn convert_tuple(&mut self, value: ExprId, to: Ty, explicitness: Explicitness, span: Span) -> ExprId {
        let (db, mut effects) = (self.db, Vec::new());
        if self.in_expression_tree() {
            self.report(Code::CS8144, span, "an expression tree cannot convert a tuple");
        }
        let source = self.store(value, &mut effects);
        let convert = |(index, &ty): (usize, &Ty)| {
            let whole = self.read(source, span);
            let element = self.tuple_element(whole, index, span);
            self.convert_part(self.operand(element), ty, explicitness)
        };
        let elements = db.tuple_elements(to).unwrap_or_default().iter().enumerate().map(convert).collect();
        let tuple = self.add(ExprKind::Tuple(elements), to, span);
        self.sequence(effects, tuple, span)
    }

    fn convert_inline_array(&mut self, array: ExprId, to: Ty) -> ExprId {
        let is_writable = self.db.is_well_known(to, WellKnown::SpanT);
        if !self.is_variable(array) || (is_writable && !self.is_writable(array)) {
            let code = if is_writable { Code::CS9164 } else { Code::CS9165 };
            self.report(code, self.span(array), format!("only a suitable variable can be seen as a {}", self.show(to)));
        }
        self.add(ExprKind::InlineArraySpan(array), to, self.span(array))
    }

    fn apply_user(&mut self, operand: Operand, user: &UserConversion, to: Ty) -> ExprId {
        let (span, target) = (operand.span, checked_twin(self.db, user.operator, self.overflow()));
        self.check_use(target.method.def.into(), span);
        let result = self.db.return_type(target.method);
        let call = |it: &mut Self, value| it.conversion_node(value, ConversionKind::Method(Box::new(target)), result);
        let argument = self.standard_cast(operand, user.source);
        let converted = if user.is_lifted {
            self.lifted(argument, user.target, |it, present| {
                let called = call(it, present);
                it.standard_cast(it.operand(called), user.target)
            })
        } else {
            call(self, argument)
        };
        self.standard_cast(self.operand(converted), to)
    }

    /// The conversion before or after a user-defined one, which must not be user-defined itself.
    fn standard_cast(&mut self, operand: Operand, to: Ty) -> ExprId {
        let conversion =
            convert::standard_from(self, &operand, to).or_else(|| convert::standard_explicit(self.db, operand.ty?, to));
        match conversion {
            Some(conversion) => self.apply(operand, &conversion, to, Explicitness::Explicit),
            None => self.failed_conversion(operand, to, Explicitness::Implicit),
        }
    }

    fn apply_function_type(&mut self, operand: Operand, to: Ty) -> ExprId {
        let mut own = convert::natural_type(self, &operand).unwrap_or(Ty::ERROR);
        if self.db.is_or_derives_from(to, WellKnown::Expression) {
            own = self.db.well_known_type(WellKnown::ExpressionT, &[own]);
        }
        let function = self.finish_with_target(operand, own, Explicitness::Implicit);
        self.convert_expr(function, to)
    }

    /// Finishes an operand that takes its type from the target.
    fn finish_with_target(&mut self, operand: Operand, to: Ty, explicitness: Explicitness) -> ExprId {
        let span = operand.span;
        match operand.form {
            Form::Value(value) | Form::StackAlloc { span: value, .. } => value,
            Form::Null | Form::Default => self.default_value(to, span),
            Form::Throw(exception) => self.add(ExprKind::Throw(exception), to, span),
            Form::Lambda(lambda) => self.finish_lambda(&lambda, to, span),
            Form::Group(group) => self.group_to_delegate(&group, to, span, span),
            Form::AddressOfGroup(group) => self.group_to_pointer(&group, to, span),
            Form::New(id) => self.finish_new(id, to, span),
            Form::Collection(elements) => self.finish_collection(&elements, to, span),
            Form::Branches(branches) => self.finish_branches(&branches, to, explicitness, span),
            Form::Interpolated { id, .. } => self.formattable_string(id, to, span),
            Form::Tuple(tuple) => {
                let ty = self.db.strip_nullable(to);
                let pairs = tuple.elements.iter().zip(self.db.tuple_elements(ty).unwrap_or_default());
                let elements =
                    pairs.map(|(element, &ty)| self.convert_part(element.clone(), ty, explicitness)).collect();
                let value = self.add(ExprKind::Tuple(elements), ty, span);
                self.convert_expr(value, to)
            }
            Form::Untyped(None) => self.add(ExprKind::Discard, to, span),
            Form::Untyped(Some(variable)) => {
                self.set_variable_type(variable, to);
                self.read(variable, span)
            }
        }
    }

    /// The operand with the type that it has of itself; an error if it has none.
    pub(super) fn natural(&mut self, operand: Operand) -> ExprId {
        let ty = match (&operand.form, operand.ty) {
            (&Form::Value(value) | &Form::StackAlloc { span: value, .. }, _) => return value,
            (&Form::Interpolated { id, is_constant }, _) => {
                return self.interpolated_string(id, is_constant, operand.span);
            }
            (Form::Null, _) => Some(Ty::OBJECT),
            (Form::Lambda(_) | Form::Group(_), _) => convert::natural_type(self, &operand),
            (_, own) => own,
        };
        match ty {
            Some(ty) if ty != Ty::ERROR => self.finish_with_target(operand, ty, Explicitness::Implicit),
            _ => {
                if ty.is_none() {
                    self.report_no_type(&operand);
                }
                let (span, value) = (operand.span, self.recover(operand));
                self.error_node(span, [value])
            }
        }
    }

    /// Makes a node of an operand that an error has left without a target, and reports nothing about that.
    pub(super) fn recover(&mut self, operand: Operand) -> ExprId {
        let span = operand.span;
        match operand.form {
            Form::Value(_) | Form::Interpolated { .. } | Form::StackAlloc { .. } => self.natural(operand),
            Form::Lambda(lambda) => self.recover_lambda(&lambda, span),
            Form::Group(group) | Form::AddressOfGroup(group) => self.recover_group(&group, span),
            Form::Collection(elements) => self.recover_collection(&elements, span),
            Form::Tuple(tuple) => {
                let elements =
                    tuple.elements.iter().map(|element| crate::deep(|| self.recover(element.clone()))).collect();
                self.add(ExprKind::Tuple(elements), operand.ty.unwrap_or(Ty::ERROR), span)
            }
            Form::Branches(ref branches) => {
                self.finish_branches(branches, operand.ty.unwrap_or(Ty::ERROR), Explicitness::Implicit, span)
            }
            Form::Null | Form::Default => self.error_node(span, []),
            Form::Throw(_) | Form::New(_) | Form::Untyped(_) => {
                self.finish_with_target(operand, Ty::ERROR, Explicitness::Implicit)
            }
        }
    }

    fn recover_with_target(&mut self, operand: Operand, to: Ty) -> ExprId {
        if let Form::Untyped(_) = operand.form {
            self.finish_with_target(operand, to, Explicitness::Implicit)
        } else {
            self.recover(operand)
        }
    }

    /// The constant, and its own type, under any boxing or wrapping.
    pub(super) fn constant_under_conversions(&self, expr: ExprId) -> Option<(Const, Ty)> {
        use ConversionKind::{Box, Identity, Upcast, Wrap};
        match &self.nodes[expr].kind {
            ExprKind::Constant(value) => Some((value.clone(), self.ty(expr))),
            ExprKind::Default
                if self.db.nullable_underlying(self.ty(expr)).is_some() || self.db.is_pointer(self.ty(expr)) =>
            {
                Some((Const::Null, self.ty(expr)))
            }
            ExprKind::Convert { operand, kind: Box | Upcast | Wrap | Identity, .. } => {
                self.constant_under_conversions(*operand)
            }
            _ => None,
        }
    }
}
