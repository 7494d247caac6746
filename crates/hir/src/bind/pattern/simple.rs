//! Constant, relational, type and `var` patterns.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::slots::View;
use super::{Bound, Patterns};
use crate::bind::binder::Binder;
use crate::bind::expr::{Meaning, operator_of};
use crate::convert::{self, Form, Operand};
use crate::patterns::{Formula, Test};
use crate::{BinaryOp, Const, Ty, VariableKind, WellKnown};

impl Binder<'_> {
    pub(super) fn bind_constant_or_type(&mut self, patterns: &mut Patterns, value: ast::ExprId, input: View) -> Bound {
        let span = self.syntax(value).span;
        match self.bind_meaning(value) {
            Meaning::Type(ty) if ty != Ty::ERROR => self.type_test(patterns, ty, input, span),
            meaning => {
                let operand = self.readable(meaning, span);
                self.bind_constant_pattern(patterns, operand, input)
            }
        }
    }

    pub(super) fn bind_constant_pattern(&mut self, patterns: &mut Patterns, operand: Operand, input: View) -> Bound {
        let span = operand.span;
        let Some((value, ty)) = self.pattern_constant(operand, input) else {
            return Bound::new(Formula::Test(Test::IsNull(input.slot)), input);
        };
        let bound = match value {
            Const::Null => Bound::new(Formula::Test(Test::IsNull(input.slot)), input),
            _ => self.comparison(patterns, BinaryOp::Equal, (value.clone(), ty), input, span),
        };
        let selects_bool = if let Const::Bool(selected) = value { Some(selected) } else { None };
        Bound { constant: Some((value, ty)), selects_bool, ..bound }
    }

    fn comparison(
        &mut self,
        patterns: &mut Patterns,
        op: BinaryOp,
        (value, ty): (Const, Ty),
        input: View,
        span: Span,
    ) -> Bound {
        let (is_type, narrowed) = self.narrow(patterns, input, if self.is_char_span(input.ty) { input.ty } else { ty });
        let (fill, slot) = self.materialize(patterns, narrowed, span);
        let compare = Formula::Test(Test::compare(slot, op, value, &mut patterns.constants));
        Bound::new(Formula::all([is_type, fill, compare]), narrowed)
    }

    pub(super) fn is_char_span(&self, ty: Ty) -> bool {
        [WellKnown::SpanT, WellKnown::ReadOnlySpanT]
            .into_iter()
            .any(|span| self.db.argument_of(ty, span) == Some(Ty::CHAR))
    }

    /// The constant of a pattern, converted to the input's type where that is a value's own.
    fn pattern_constant(&mut self, operand: Operand, input: View) -> Option<(Const, Ty)> {
        let (db, span, ty) = (self.db, operand.span, self.db.strip_nullable(input.ty));
        let is_null = matches!(operand.form, Form::Null)
            || operand.value().is_some_and(|it| self.nodes.constant(it) == Some(&Const::Null));
        let value = match operand.form {
            Form::Default => self.fail(Code::CS8505, span, "`default` is no pattern; write the value, or `_` for any"),
            _ if is_null && db.type_param(input.ty).is_some() && !db.is_value_type(input.ty) => {
                self.convert(operand, Ty::OBJECT)
            }
            _ if is_null && db.type_param(input.ty).is_some() => {
                self.fail(Code::CS0037, span, format!("a {} is never `null`", self.show(ty)))
            }
            _ if is_null => self.convert(operand, input.ty),
            _ if let Some(own) = operand.ty.filter(|_| db.type_param(ty).is_some() && !operand.is_error())
                && !convert::may_hold(db, ty, own) =>
            {
                self.fail(Code::CS8121, span, format!("a {} is never a {}", self.show(ty), self.show(own)))
            }
            _ if db.contains_type_param(ty) || (self.is_char_span(ty) && operand.ty == Some(Ty::STRING)) => {
                self.natural(operand)
            }
            _ => self.convert(operand, ty),
        };
        let constant = self.constant_under_conversions(value);
        if constant.is_none() && !self.holds_error(value) {
            let is_vague = matches!(ty, Ty::OBJECT | Ty::DYNAMIC)
                || db.type_param(ty).is_some()
                || db.is_well_known(ty, WellKnown::ValueType);
            self.report(if is_vague { Code::CS0150 } else { Code::CS9135 }, span, "a pattern needs a constant here");
            self.mention_variables(value);
        }
        constant
    }

    pub(super) fn bind_relational(
        &mut self,
        patterns: &mut Patterns,
        op: ast::BinaryOp,
        value: ast::ExprId,
        input: View,
        span: Span,
    ) -> Bound {
        let operand = self.bind_operand(value);
        let (at, subject) = (operand.span, self.db.strip_nullable(input.ty));
        let is_misfit = operand.ty.is_some_and(Ty::is_numeric)
            && !self.db.is_enum(subject)
            && self.db.type_param(subject).is_none()
            && convert::explicit_from(self, &operand, subject).is_none();
        if is_misfit {
            self.report(
                Code::CS8781,
                span,
                format!("a pattern cannot compare a {} with `{}`", self.show(subject), op.text()),
            );
        }
        match self.pattern_constant(operand, input) {
            Some((Const::Float(number), _)) if number.is_nan() => {
                self.report(Code::CS8782, at, "nothing is less or greater than NaN");
            }
            Some((value, ty)) if ty.is_numeric() || self.db.is_enum(ty) => {
                return self.comparison(patterns, operator_of(op), (value, ty), input, span);
            }
            Some((_, ty)) => self.report(
                Code::CS8781,
                span,
                format!("a pattern cannot compare a {} with `{}`", self.show(ty), op.text()),
            ),
            None => {}
        }
        Bound::new(Formula::Test(Test::IsNull(input.slot)), input)
    }

    pub(super) fn bind_type_pattern(
        &mut self,
        patterns: &mut Patterns,
        syntax: ast::TypeId,
        designation: Option<&ast::Designation>,
        input: View,
    ) -> Bound {
        let mut bound = self.written_type_test(patterns, syntax, input);
        bound.formula = Formula::all([bound.formula, self.designate(patterns, designation, bound.narrowed)]);
        bound
    }

    pub(super) fn written_type_test(&mut self, patterns: &Patterns, syntax: ast::TypeId, input: View) -> Bound {
        let (ty, written) = (self.resolve_type(syntax), &self.cx.tree[syntax]);
        if matches!(written.kind, ast::TypeKind::Nullable(_)) && self.db.is_reference_type(ty) {
            self.report(Code::CS8116, written.span, "a pattern cannot test for a nullable type; leave out the `?`");
        }
        self.type_test(patterns, ty, input, written.span)
    }

    fn type_test(&mut self, patterns: &Patterns, ty: Ty, input: View, span: Span) -> Bound {
        let (db, from) = (self.db, self.db.strip_nullable(input.ty));
        match ty {
            Ty::DYNAMIC => self.report(Code::CS8208, span, "a pattern cannot test for `dynamic`"),
            _ if db.nullable_underlying(ty).is_some() => {
                self.report(Code::CS8116, span, "a pattern cannot test for a nullable type; leave out the `?`");
            }
            _ if db.is_pointer(ty) || db.is_pointer(from) => {
                self.report(Code::CS8521, span, "a pointer can only be matched with `null`");
            }
            _ if db.is_static_class(ty) => {
                self.report(Code::CS0723, span, format!("no value has the static type {}", self.show(ty)));
            }
            _ if !convert::may_hold(db, from, ty) => {
                self.report(Code::CS8121, span, format!("a {} is never a {}", self.show(input.ty), self.show(ty)));
            }
            _ => {}
        }
        let (formula, narrowed) = self.narrow(patterns, input, ty);
        Bound::new(formula, narrowed)
    }

    pub(super) fn bind_var_pattern(
        &mut self,
        patterns: &mut Patterns,
        designation: &ast::Designation,
        input: View,
    ) -> Bound {
        let ast::Designation::Parenthesized(parts, span) = designation else {
            return Bound::new(self.designate(patterns, Some(designation), input), input);
        };
        let (is_present, narrowed) = self.narrow(patterns, input, self.db.strip_nullable(input.ty));
        let elements =
            self.bind_positional(patterns, narrowed, parts.len(), *span, &mut |it, patterns, index, element| {
                it.bind_var_pattern(patterns, &parts[index], element).formula
            });
        Bound::new(Formula::all([is_present, elements]), narrowed)
    }

    /// Declares the variable that receives a view, if one is written.
    pub(super) fn designate(
        &mut self,
        patterns: &mut Patterns,
        designation: Option<&ast::Designation>,
        view: View,
    ) -> Formula {
        let Some(&ast::Designation::Variable(name)) = designation else { return Formula::Always(true) };
        if patterns.forbids_variables {
            self.report(Code::CS8780, name.span, "a pattern under `not` or `or` cannot declare a variable");
        }
        let variable = self.declare(name, VariableKind::Pattern, Some(view.ty));
        let (fill, slot) = self.capturing(|it| it.materialize(patterns, view, name.span)).0;
        patterns.bindings.push((variable, slot));
        fill
    }
}
