//! Functions: the member itself, local functions and lambdas, and what their bodies share.

mod constructor;
mod lambda;
mod lambda_conversion;
mod local;
mod member;
mod rewind;
mod shared_trials;
mod tree;

use whet_diagnostics::Span;
use whet_syntax::ast;

pub(super) use self::lambda::{LambdaBudget, PendingLambda};
pub(super) use self::shared_trials::SharedTrials;
use super::binder::Binder;
use super::context::{Asynchrony, Frame, Jumps, Returns, Within};
use crate::{
    Function, FunctionKind, MethodId, Param, RefKind, StmtId, StmtKind, Ty, Variable, VariableId, VariableKind,
};

impl Binder<'_> {
    pub(super) fn in_expression_tree(&self) -> bool {
        self.cx.within.contains(Within::EXPRESSION_TREE)
    }

    /// Whether the function's signature makes it an iterator, with or without a `yield`.
    pub(super) fn is_async_stream(&self) -> bool {
        let method = self.frame().symbol.filter(|_| self.frame().is_async());
        method.and_then(|it| self.db.iterator_element(self.db[it].return_ty)).is_some_and(|(_, is_async)| is_async)
    }

    /// The frame for a function whose signature is declared.
    fn declared_frame(&self, kind: FunctionKind, symbol: MethodId, body: Option<ast::FunctionBody>) -> Frame {
        let (db, method) = (self.db, &self.db[symbol]);
        let asynchrony = Asynchrony::of(method.is_async(), method.return_ty);
        let returns = match () {
            () if body.is_some_and(ast::FunctionBody::has_yield) => {
                Returns::Yields(db.iterator_element(method.return_ty).map_or(Ty::ERROR, |it| it.0))
            }
            () if asynchrony == Asynchrony::Task => Returns::Declared {
                ty: db.task_result(method.return_ty).unwrap_or(Ty::ERROR),
                ref_kind: RefKind::Value,
            },
            () => Returns::Declared { ty: method.return_ty, ref_kind: method.return_ref },
        };
        let is_local = kind == FunctionKind::Local;
        let (parent, is_static) = (is_local.then_some(self.cx.frame), is_local && method.is_static());
        Frame { kind, symbol: Some(symbol), parent, asynchrony, is_static, is_query_clause: false, returns }
    }

    /// Starts on a function's body: no jump, `catch` or `lock` reaches into it.
    fn enter_function(&mut self, frame: Frame, span: Span) {
        self.cx.frame = self.frames.alloc(frame);
        self.cx.jumps = Jumps::default();
        self.cx.within &= Within::EXPRESSION_TREE;
        (self.cx.conditional_receiver, self.cx.new_object) = (None, None);
        self.open_scope(span);
    }

    fn add_parameters(&mut self, params: &[Param], fallback: Span) -> Box<[VariableId]> {
        let add = |param: &Param| {
            let variable = Variable::new(param.name, param.ty, VariableKind::Parameter, param.span.unwrap_or(fallback));
            self.add_parameter(Variable { ref_kind: param.ref_kind, is_scoped: param.is_scoped, ..variable })
        };
        params.iter().map(add).collect()
    }

    /// The record of the current function, which has a symbol.
    fn declared_function(
        &self,
        symbol: MethodId,
        parameters: Box<[VariableId]>,
        body: Option<StmtId>,
        span: Span,
    ) -> Function {
        let (method, frame) = (&self.db[symbol], self.frame());
        Function {
            kind: frame.kind,
            symbol: Some(symbol),
            parameters,
            return_ty: method.return_ty,
            return_ref_kind: method.return_ref,
            is_async: frame.is_async(),
            is_static: method.is_static(),
            yield_ty: if let Returns::Yields(element) = frame.returns { Some(element) } else { None },
            body,
            span,
            name_span: method.span.unwrap_or(span),
        }
    }

    fn bind_function_body(&mut self, body: ast::FunctionBody) -> StmtId {
        let expr = match body {
            ast::FunctionBody::Block { block, .. } => return self.bind_stmt(block),
            ast::FunctionBody::Expr(expr) => expr,
        };
        let ast::Expr { kind, span } = self.syntax(expr);
        self.expression_body(*span, |it, stmt| {
            it.announce_variables(expr);
            it.nodes.stmts[stmt].kind = match (kind, &it.frame().returns) {
                (&ast::ExprKind::Throw(exception), _) if it.is_async_stream() => {
                    let thrown = it.bind_thrown(exception);
                    let operand = it.error_node(*span, [thrown]);
                    let returned = crate::convert::Returned { operand: it.operand(operand), is_ref: false };
                    return it.finish_return(stmt, Some(returned));
                }
                (&ast::ExprKind::Throw(exception), _) => StmtKind::Throw(Some(it.bind_thrown(exception))),
                (_, Returns::Declared { ty: Ty::VOID, .. }) if !matches!(kind, ast::ExprKind::Ref(_)) => {
                    StmtKind::Expr(it.bind_effect(expr))
                }
                (ast::ExprKind::ConditionalAccess { .. }, Returns::Deferred(_)) => {
                    let operand = it.bind_dropped(expr);
                    return it.finish_return(stmt, Some(crate::convert::Returned { operand, is_ref: false }));
                }
                _ => {
                    let returned = it.bind_returned(expr);
                    return it.finish_return(stmt, Some(returned));
                }
            };
        })
    }

    /// A block around one statement, which `fill` completes.
    fn expression_body(&mut self, span: Span, fill: impl FnOnce(&mut Self, StmtId)) -> StmtId {
        let stmt = self.generated_stmt(StmtKind::Return(None), span);
        let ((), variables) = self.scoped(span, |it| fill(it, stmt));
        self.generated_block(variables, [stmt].into(), span)
    }
}
