//! Completing the binding of a lambda that was chosen, or saying why none fits.

use std::rc::Rc;

use whet_diagnostics::{Code, Span};

use super::lambda::{Binding, PendingLambda, named_params};
use crate::bind::binder::Binder;
use crate::bind::context::{Asynchrony, Context, Within};
use crate::convert::{self, Form, Lambda, Operand, Returned, Signature};
use crate::{ExprId, ExprKind, Param, RefKind, StmtKind, Ty};

impl<'p> Binder<'p> {
    /// Converts a lambda to a delegate or expression tree type, or reports why it does not fit.
    pub(in crate::bind) fn finish_lambda(&mut self, lambda: &Lambda, ty: Ty, span: Span) -> ExprId {
        let (db, pending) = (self.db, self.pending_lambda(lambda));
        let Some(signature) = Signature::of_lambda_target(db, ty) else { return self.recover_lambda(lambda, span) };
        if !convert::lambda_fits_shape(db, lambda, &signature) {
            self.report_lambda_shape(lambda, &pending, &signature, ty);
            return self.recover_lambda(lambda, span);
        }
        let binding = self.own_binding(lambda, &signature.params, signature.is_tree);
        let result = signature.result(db, lambda.is_async).unwrap_or_else(|| {
            self.report(
                Code::CS4010,
                pending.arrow,
                format!("an async lambda returns a task or nothing, which does not fit {}", self.show(ty)),
            );
            Ty::ERROR
        });
        if lambda.is_async && signature.params.iter().any(|it| it.0.is_by_ref()) {
            let at = pending.params.iter().find(|it| it.ref_kind.is_by_ref()).and_then(|it| it.span);
            self.report(
                Code::CS1988,
                at.unwrap_or(pending.arrow),
                "an async function cannot have `ref`, `in` or `out` parameters",
            );
        }
        self.frames[binding.frame].asynchrony = Asynchrony::of(lambda.is_async, signature.return_ty);
        self.complete(&pending, &binding, (signature.return_ref, result));

        let lacks_value =
            !matches!(result, Ty::VOID | Ty::ERROR) && binding.returns.is_empty() && !binding.outcome.trial.fits_value;
        if lacks_value {
            self.report(
                Code::CS1643,
                pending.arrow,
                format!("this lambda returns nothing, but {} needs a value", self.show(ty)),
            );
        }
        let symbol = self.lambda_symbol(&pending, &signature);
        let function = &mut self.nodes.functions[binding.function];
        function.return_ty = if lacks_value || result == Ty::ERROR { Ty::ERROR } else { signature.return_ty };
        (function.return_ref_kind, function.symbol) = (signature.return_ref, symbol);
        if binding.outcome.is_tree || pending.cx.within.contains(Within::EXPRESSION_TREE) {
            self.check_expression_tree(binding.function, pending.syntax(), span);
        }
        self.add(
            if signature.is_tree {
                ExprKind::ExpressionTree(binding.function)
            } else {
                ExprKind::Lambda(binding.function)
            },
            ty,
            span,
        )
    }

    /// Reports the errors of a binding, and converts what it returns.
    fn complete(&mut self, pending: &PendingLambda<'p>, binding: &Binding, wanted: (RefKind, Ty)) {
        self.diagnostics.extend(binding.diagnostics.iter().cloned());
        let enter = |cx: &mut Context<'p>| {
            *cx = Context { frame: binding.frame, ..pending.cx.clone() };
            cx.within
                .set(Within::EXPRESSION_TREE, binding.outcome.is_tree || cx.within.contains(Within::EXPRESSION_TREE));
        };
        self.with(enter, |it| {
            for (stmt, returned) in binding.returns.iter().cloned() {
                it.nodes.stmts[stmt].kind = match (returned, pending.expression_body()) {
                    (Some(Returned { operand, is_ref: false }), Some(expr)) if wanted.1 == Ty::VOID => {
                        StmtKind::Expr(it.effect_of(operand, expr))
                    }
                    (returned, _) => StmtKind::Return(it.returned_value(returned, wanted, it.nodes[stmt].span)),
                };
            }
        });
    }

    /// A lambda needs a symbol only to carry attributes and defaults into metadata.
    fn lambda_symbol(&mut self, pending: &PendingLambda<'p>, signature: &Signature) -> Option<crate::MethodId> {
        let syntax = pending.syntax()?;
        let is_decorated = |it: &Param| it.is_optional || it.is_params || !it.attributes.source().is_empty();
        if syntax.attributes.is_empty() && !pending.params.iter().any(is_decorated) {
            return None;
        }
        let params = named_params(pending, &signature.params).into();
        let symbol = self.db.declare_lambda(
            &pending.cx.scope,
            syntax,
            params,
            signature.return_ref,
            signature.return_ty,
            &mut self.diagnostics,
        );
        self.with(|cx| *cx = pending.cx.clone(), |it| it.bind_local_attributes(symbol));
        Some(symbol)
    }

    fn report_lambda_shape(&mut self, lambda: &Lambda, pending: &PendingLambda<'p>, signature: &Signature, ty: Ty) {
        let (db, shown, arrow) = (self.db, self.show(ty), pending.arrow);
        if lambda.ref_kinds.is_none() {
            return self.report(
                Code::CS1688,
                arrow,
                format!("{shown} has `out` parameters, so `delegate` needs a parameter list"),
            );
        }
        if pending.params.len() != signature.params.len() {
            return self.report(
                Code::CS1593,
                arrow,
                format!("{shown} takes {} parameters, not {}", signature.params.len(), pending.params.len()),
            );
        }
        if lambda
            .return_ty
            .is_some_and(|(kind, own)| kind != signature.return_ref || !db.is_identical(own, signature.return_ty))
        {
            return self.report(Code::CS8934, arrow, format!("the return type of this lambda is not that of {shown}"));
        }
        if lambda.param_types.is_some() {
            self.report(Code::CS1661, arrow, format!("the parameters of this lambda are not those of {shown}"));
        }
        for (param, &(ref_kind, wanted)) in pending.params.iter().zip(&signature.params) {
            let (code, problem) = match ref_kind {
                _ if lambda.param_types.is_some() && !db.is_identical(param.ty, wanted) => {
                    (Code::CS1678, format!("have the type {}", self.show(wanted)))
                }
                _ if ref_kind == param.ref_kind => continue,
                RefKind::Value => (Code::CS1677, "be passed by value".to_owned()),
                _ => (Code::CS1676, format!("be declared `{}`", ref_kind.prefix().trim_end())),
            };
            self.report(code, param.span.unwrap_or(arrow), format!("`{}` must {problem}", param.name));
        }
    }

    /// The binding with the fewest errors.
    fn best_binding(&mut self, lambda: &Lambda) -> Rc<Binding> {
        let pending = self.pending_lambda(lambda);
        let best = pending.outcomes.borrow().iter().min_by_key(|it| it.diagnostic_count).cloned();
        match best {
            Some(best) => self.own_binding(lambda, &best.params, best.is_tree),
            None => self.own_binding(
                lambda,
                &pending.params.iter().map(|it| (it.ref_kind, it.ty)).collect::<Vec<_>>(),
                false,
            ),
        }
    }

    pub(in crate::bind) fn recover_lambda(&mut self, lambda: &Lambda, span: Span) -> ExprId {
        let binding = self.best_binding(lambda);
        self.complete(&self.pending_lambda(lambda), &binding, (RefKind::Value, Ty::ERROR));
        self.add(ExprKind::Lambda(binding.function), Ty::ERROR, span)
    }

    /// Whether the operand is a lambda with an error inside, which then explains a failed inference.
    pub(in crate::bind) fn is_faulty_lambda(&self, operand: &Operand) -> bool {
        let Form::Lambda(lambda) = &operand.form else { return false };
        let pending = self.pending_lambda(lambda);
        let outcomes = pending.outcomes.borrow();
        !outcomes.is_empty() && outcomes.iter().all(|it| it.trial.has_errors)
    }
}
