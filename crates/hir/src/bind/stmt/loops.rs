//! `while`, `do` and `for`.

use whet_diagnostics::Span;
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::{Loop, LoopKind, StmtId, StmtKind};

impl Binder<'_> {
    pub(super) fn bind_while(&mut self, condition: ast::ExprId, body: ast::StmtId, span: Span) -> StmtKind {
        self.bind_loop(LoopKind::While, Box::default(), Some(condition), &[], body, span)
    }

    pub(super) fn bind_do(&mut self, body: ast::StmtId, condition: ast::ExprId, span: Span) -> StmtKind {
        self.bind_loop(LoopKind::Do, Box::default(), Some(condition), &[], body, span)
    }

    pub(super) fn bind_for(&mut self, header: &ast::ForStmt, span: Span) -> StmtId {
        let (kind, variables) = self.scoped(span, |it| {
            let initializers = if let Some(declaration) = &header.declaration {
                it.announce_declaration(declaration);
                let kind = it.bind_local_declaration(declaration);
                [it.add_stmt(kind, declaration.span)].into()
            } else {
                header.initializers.iter().for_each(|&expr| it.announce_variables(expr));
                it.bind_effects(&header.initializers)
            };
            it.bind_loop(LoopKind::For, initializers, header.condition, &header.iterators, header.body, span)
        });
        let stmt = self.add_stmt(kind, span);
        self.declaring(variables, stmt)
    }

    fn bind_loop(
        &mut self,
        kind: LoopKind,
        initializers: Box<[StmtId]>,
        condition: Option<ast::ExprId>,
        steps: &[ast::ExprId],
        body: ast::StmtId,
        span: Span,
    ) -> StmtKind {
        let ((condition, body, (steps, step_variables)), variables) = self.scoped(span, |it| {
            if let Some(expr) = condition {
                it.announce_variables(expr);
            }
            let early_body = (kind == LoopKind::Do).then(|| it.bind_loop_body(body));
            let condition = condition.map(|expr| it.bind_condition(expr));
            let steps = it.scoped(span, |it| {
                for &expr in steps {
                    it.announce_variables(expr);
                }
                it.bind_effects(steps)
            });
            (condition, early_body.unwrap_or_else(|| it.bind_loop_body(body)), steps)
        });
        let variables = [variables, step_variables].concat().into();
        StmtKind::Loop(Box::new(Loop { kind, initializers, variables, condition, body, steps }))
    }

    fn bind_effects(&mut self, exprs: &[ast::ExprId]) -> Box<[StmtId]> {
        let bind = |&expr: &ast::ExprId| {
            let effect = self.bind_effect(expr);
            self.add_stmt(StmtKind::Expr(effect), self.syntax(expr).span)
        };
        exprs.iter().map(bind).collect()
    }

    pub(super) fn bind_loop_body(&mut self, body: ast::StmtId) -> StmtId {
        let outer = self.cx.jumps;
        self.cx.jumps.break_depth = Some(outer.finally_depth);
        self.cx.jumps.continue_depth = Some(outer.finally_depth);
        let body = self.bind_embedded(body);
        self.cx.jumps = outer;
        body
    }
}
