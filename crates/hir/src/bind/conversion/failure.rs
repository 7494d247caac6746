//! Saying why an operand does not convert, or has no type.

use whet_diagnostics::{Code, Diagnostic};

use super::numeric::number_text;
use crate::bind::binder::Binder;
use crate::convert::{self, Explicitness, Form, Operand, Receiver, Signature};
use crate::{ExprId, Ty, WellKnown};

impl Binder<'_> {
    /// An operand in a few words, for a message.
    pub(in crate::bind) fn describe(&self, operand: &Operand) -> String {
        let words = match operand.form {
            _ if let Some(ty) = operand.ty => return self.show(ty),
            Form::Null => "`null`",
            Form::Default => "`default`",
            Form::Throw(_) => "a throw expression",
            Form::Lambda(_) => "a lambda",
            Form::Group(_) => "a method",
            Form::AddressOfGroup(_) => "the address of a method",
            Form::Tuple(_) => "a tuple with an untyped element",
            Form::New(_) => "`new()`",
            Form::Collection(_) => "a collection expression",
            _ => "an expression without a type",
        };
        words.to_owned()
    }

    /// Where the fault lies in a part of the operand, converting that part reports it.
    pub(super) fn failed_conversion(&mut self, operand: Operand, to: Ty, explicitness: Explicitness) -> ExprId {
        let (db, span) = (self.db, operand.span);
        let blames_parts = match &operand.form {
            Form::Lambda(_) => Signature::of_lambda_target(db, to).is_some(),
            Form::Group(_) => db.is_delegate(to),
            Form::AddressOfGroup(_) => Signature::of_pointer(db, to).is_some(),
            Form::Tuple(tuple) => {
                db.tuple_elements(db.strip_nullable(to)).is_some_and(|it| it.len() == tuple.elements.len())
            }
            Form::Branches(branches) => {
                operand.ty.is_none() && (self.is_switch(branches) || branches.values.iter().any(|it| it.ty.is_none()))
            }
            Form::Collection(_) => true,
            _ => false,
        };
        if blames_parts {
            let before = self.diagnostics.len();
            let value = self.finish_with_target(operand.clone(), to, explicitness);
            if !self.diagnostics[before..].iter().any(Diagnostic::is_error) {
                self.report(
                    Code::CS0029,
                    span,
                    format!("{} does not convert to {}", self.describe(&operand), self.show(to)),
                );
            }
            return self.typed_error(to, span, [value]);
        }
        match (explicitness, &operand.form) {
            (Explicitness::Explicit, Form::Value(_) | Form::Group(_) | Form::Interpolated { .. } | Form::Tuple(_))
                if !db.contains_error(to) && (operand.ty.is_some() || !matches!(operand.form, Form::Tuple(_))) =>
            {
                self.report(
                    Code::CS0030,
                    span,
                    format!("{} cannot be cast to {}", self.describe(&operand), self.show(to)),
                );
            }
            (Explicitness::Explicit, Form::Null) => {
                self.report(Code::CS0037, span, format!("`null` cannot be cast to {}", self.show(to)));
            }
            _ => self.report_no_conversion(&operand, to),
        }
        let value = self.recover(operand);
        self.typed_error(to, span, [value])
    }

    pub(in crate::bind) fn report_no_conversion(&mut self, operand: &Operand, to: Ty) {
        let db = self.db;
        if db.contains_error(to) || operand.ty.is_some_and(|ty| db.contains_error(ty)) || self.is_faulty(operand) {
            return;
        }
        let is_function_base = to == Ty::OBJECT
            || db.is_or_derives_from(to, WellKnown::Delegate)
            || db.is_well_known(to, WellKnown::Expression);
        let (code, span, help) = match &operand.form {
            Form::Null if db.type_param(to).is_some() => (Code::CS0403, operand.span, Some("use `default`".to_owned())),
            Form::Null => (Code::CS0037, operand.span, None),
            Form::Lambda(lambda) if is_function_base => {
                return self.report_no_type(&Operand { span: self.pending_lambda(lambda).arrow, ..operand.clone() });
            }
            Form::Group(group) if is_function_base => {
                return self.report_no_type(&Operand { span: group.name_span, ..operand.clone() });
            }
            Form::Lambda(lambda) => {
                let code = if db.is_well_known(to, WellKnown::ExpressionT) { Code::CS0835 } else { Code::CS1660 };
                (code, self.pending_lambda(lambda).arrow, None)
            }
            Form::Group(group) if group.methods.is_empty() => return self.report_no_type(operand),
            Form::Group(group) if db.is_pointer(to) && db.pointee(to).is_none() => {
                (Code::CS8787, group.name_span, Some("write `&` before it".to_owned()))
            }
            Form::Group(group) => (Code::CS0428, group.name_span, Some("did you mean to call it?".to_owned())),
            Form::AddressOfGroup(_) => {
                (if db.is_delegate(to) { Code::CS8811 } else { Code::CS8812 }, operand.span, None)
            }
            Form::Tuple(_) if operand.ty.is_none() => (Code::CS8135, operand.span, None),
            Form::StackAlloc { .. } => (Code::CS8346, operand.span, None),
            Form::Branches(branches) if operand.ty.is_none() => {
                let misfits: Vec<&Operand> =
                    branches.values.iter().filter(|it| convert::implicit_from(self, it, to).is_none()).collect();
                return misfits.into_iter().for_each(|value| self.report_no_conversion(value, to));
            }
            _ => return self.report_type_mismatch(operand, to),
        };
        let error =
            Diagnostic::new(code, span, format!("{} does not convert to {}", self.describe(operand), self.show(to)));
        self.diagnostics.push(help.into_iter().fold(error, Diagnostic::with_help));
    }

    fn report_type_mismatch(&mut self, operand: &Operand, to: Ty) {
        let (db, span, from) = (self.db, operand.span, operand.ty.unwrap_or(Ty::VOID));
        let (shown, wanted) = (self.describe(operand), self.show(to));
        let constant = operand.value().and_then(|value| self.nodes.constant(value));
        let is_literal = || {
            db.tree(span.file)
                .exprs
                .values()
                .any(|it| it.span == span && matches!(it.kind, whet_syntax::ast::ExprKind::Literal(_)))
        };
        let error = match constant {
            Some(_) if from == Ty::DOUBLE && matches!(to, Ty::FLOAT | Ty::DECIMAL) && is_literal() => {
                let suffix = if to == Ty::FLOAT { "f" } else { "m" };
                let error = Diagnostic::new(Code::CS0664, span, format!("this literal is a `double`, not a {wanted}"));
                let old_suffix = span.last(db.sources.text(span).ends_with(['d', 'D']).into());
                error.with_fix(format!("add the suffix `{suffix}`"), old_suffix, suffix)
            }
            Some(value)
                if (from == Ty::INT || (from, to) == (Ty::LONG, Ty::ULONG))
                    && to.is_integer()
                    && crate::constant::convert(value, from, to, crate::Overflow::Check).is_err() =>
            {
                Diagnostic::new(
                    Code::CS0031,
                    span,
                    format!("the constant {} does not fit in {wanted}", number_text(value)),
                )
            }
            _ if from != Ty::VOID && convert::explicit(db, from, to).is_some() => {
                let error =
                    Diagnostic::new(Code::CS0266, span, format!("{shown} does not convert to {wanted} without a cast"));
                error.with_help(format!("write `({})` before it, if the value is sure to fit", db.display(to)))
            }
            _ => Diagnostic::new(Code::CS0029, span, format!("{shown} does not convert to {wanted}")),
        };
        self.diagnostics.push(error);
    }

    /// Reports an operand that needs a target type and has none.
    pub(super) fn report_no_type(&mut self, operand: &Operand) {
        let (code, span) = match &operand.form {
            Form::Default => (Code::CS8716, operand.span),
            Form::New(_) => (Code::CS8754, operand.span),
            Form::Collection(_) => (Code::CS9176, operand.span),
            Form::Lambda(_) => (Code::CS8917, operand.span),
            Form::Group(group) => match group.receiver {
                Receiver::Value(value) if group.methods.is_empty() && !self.has_usable_extension(group, value) => {
                    return self.report_missing_member(group.receiver, self.ty(value), group.name, group.name_span);
                }
                _ => (Code::CS8917, operand.span),
            },
            Form::Branches(branches) => return self.report_no_common_type(branches, operand.span),
            Form::Tuple(tuple)
                if let Some(element) =
                    tuple.elements.iter().find(|it| it.ty.is_none() && !matches!(it.form, Form::Null)) =>
            {
                return self.report_no_type(element);
            }
            Form::Throw(_) => (Code::CS8115, operand.span.first(5)),
            _ => (Code::CS0815, operand.span),
        };
        self.report(code, span, format!("nothing here says what type {} should have", self.describe(operand)));
    }

    fn has_usable_extension(&self, group: &convert::MethodGroup, receiver: ExprId) -> bool {
        let mut all = crate::lookup::extension_methods(self.db, &group.scope, group.name).into_iter().flatten();
        all.any(|method| self.could_extend(self.db[method.def].params[0].ty, self.ty(receiver)))
    }
}
