//! Statements: the dispatch, blocks, and the forms that need little more.

mod completion;
mod empty;
mod foreach;
mod jump;
mod local;
mod loops;
mod resource;
mod switch;
mod try_catch;

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

pub(super) use self::switch::SwitchTargets;
use super::binder::Binder;
use crate::{Block, ExprId, Overflow, StmtId, StmtKind, VariableId};

impl Binder<'_> {
    pub(super) fn bind_stmt(&mut self, id: ast::StmtId) -> StmtId {
        use ast::StmtKind as K;
        let ast::Stmt { kind, span } = &self.cx.tree[id];
        let span = *span;
        self.warn_of_empty_bodies(kind);
        let kind = match kind {
            K::Empty => StmtKind::Empty,
            K::Block(statements) => return crate::deep(|| self.bind_block(statements, span)),
            K::Expr(expr) => StmtKind::Expr(self.bind_effect(*expr)),
            K::Local(declaration) if declaration.is_using => {
                return self.bind_using_declaration(declaration, &[], span);
            }
            K::Local(declaration) => self.bind_local_declaration(declaration),
            K::LocalFunction(function) => self.bind_local_function(function),
            K::Labeled { label, body } => crate::deep(|| self.bind_labeled(*label, *body)),
            K::If { condition, then, otherwise } => StmtKind::If {
                condition: self.bind_condition(*condition),
                then: self.bind_embedded(*then),
                otherwise: otherwise.as_ref().map(|clause| self.bind_embedded(clause.body)),
            },
            K::Switch { operand, sections } => self.bind_switch(*operand, sections, span),
            K::While { condition, body } => self.bind_while(*condition, *body, span),
            K::Do { body, condition } => self.bind_do(*body, *condition, span),
            K::For(header) => return self.bind_for(header, span),
            K::Foreach(header) => return self.bind_foreach(header, span),
            K::Break => self.bind_loop_exit(StmtKind::Break, self.cx.jumps.break_depth, span),
            K::Continue => self.bind_loop_exit(StmtKind::Continue, self.cx.jumps.continue_depth, span),
            K::Goto(label) => self.bind_goto(*label, span),
            K::GotoCase(value) => self.bind_goto_case(Some(*value), span),
            K::GotoDefault => self.bind_goto_case(None, span),
            K::Return(value) => return self.bind_return(*value, span),
            K::Throw(value) => self.bind_throw(*value, span),
            K::YieldReturn(value) => self.bind_yield(Some(*value), span),
            K::YieldBreak => self.bind_yield(None, span),
            K::Try { block, catches, finally } => self.bind_try(*block, catches, *finally),
            K::Checked(block) => return self.with(|cx| cx.overflow = Some(Overflow::Check), |it| it.bind_stmt(*block)),
            K::Unchecked(block) => {
                return self.with(|cx| cx.overflow = Some(Overflow::Wrap), |it| it.bind_stmt(*block));
            }
            K::Unsafe(block) => return self.bind_unsafe(*block, span),
            K::Lock { operand, body } => self.bind_lock(*operand, *body),
            K::Using { is_await, resource, body } => return self.bind_using(resource, *is_await, *body, span),
            K::Fixed { declaration, body } => return self.bind_fixed(declaration, *body, span),
        };
        self.add_stmt(kind, span)
    }

    pub(super) fn bind_block(&mut self, statements: &[ast::StmtId], span: Span) -> StmtId {
        let ((statements, functions), variables) = self.scoped(span, |it| {
            for &stmt in statements {
                it.announce_statement(stmt);
            }
            (it.bind_statements(statements), it.locals.functions(it.cx.locals))
        });
        self.add_stmt(
            StmtKind::Block(Block { variables, functions, statements, is_unsafe: self.cx.scope.is_unsafe }),
            span,
        )
    }

    /// Binds a statement list. A `using` declaration takes the rest of the list as its body.
    fn bind_statements(&mut self, statements: &[ast::StmtId]) -> Box<[StmtId]> {
        let mut bound = Vec::with_capacity(statements.len());
        for (index, &stmt) in statements.iter().enumerate() {
            if index > 0 && matches!(self.cx.tree[stmt].kind, ast::StmtKind::Block(_)) {
                self.warn_of_empty_loop_at_end(statements[index - 1]);
            }
            let (mut inner, mut labels) = (&self.cx.tree[stmt], Vec::new());
            while let ast::StmtKind::Labeled { label, body } = inner.kind {
                labels.push((label, inner.span));
                inner = &self.cx.tree[body];
            }
            if let ast::StmtKind::Local(declaration) = &inner.kind
                && declaration.is_using
            {
                let using = self.bind_using_declaration(declaration, &statements[index + 1..], inner.span);
                bound.push(labels.into_iter().rfold(using, |statement, (label, span)| {
                    let kind = self.labeled(label, statement);
                    self.add_stmt(kind, span)
                }));
                break;
            }
            bound.push(self.bind_stmt(stmt));
        }
        bound.into()
    }

    /// The body of an `if`, a loop or the like, which is a scope of its own even without braces.
    fn bind_embedded(&mut self, id: ast::StmtId) -> StmtId {
        let ast::Stmt { kind, span } = &self.cx.tree[id];
        match kind {
            ast::StmtKind::Block(_) => return self.bind_stmt(id),
            ast::StmtKind::Local(_) | ast::StmtKind::LocalFunction(_) | ast::StmtKind::Labeled { .. } => {
                self.report(Code::CS1023, *span, "a declaration or label needs braces around it here");
                return self.bind_block(&[id], *span);
            }
            _ => {}
        }
        let (stmt, variables) = self.scoped(*span, |it| {
            it.announce_statement(id);
            crate::deep(|| it.bind_stmt(id))
        });
        self.declaring(variables, stmt)
    }

    /// Puts a statement in a block that holds `variables`, if there are any.
    pub(super) fn declaring(&mut self, variables: Box<[VariableId]>, stmt: StmtId) -> StmtId {
        if variables.is_empty() { stmt } else { self.generated_block(variables, [stmt].into(), self.nodes[stmt].span) }
    }

    pub(super) fn generated_block(
        &mut self,
        variables: Box<[VariableId]>,
        statements: Box<[StmtId]>,
        span: Span,
    ) -> StmtId {
        self.generated_stmt(StmtKind::Block(Block { variables, statements, ..Block::default() }), span)
    }

    /// An expression that stands as a statement.
    pub(super) fn bind_effect(&mut self, id: ast::ExprId) -> ExprId {
        let operand = self.bind_dropped(id);
        self.effect_of(operand, id)
    }

    pub(super) fn effect_of(&mut self, operand: crate::convert::Operand, id: ast::ExprId) -> ExprId {
        if self.is_statement_expression(id) {
            let effect = self.natural(operand);
            self.warn_if_unawaited(effect, id);
            return effect;
        }
        let value = self.recover(operand);
        let message = "this expression is no statement: only a call, an assignment, `++`, `--`, `await` or `new` is";
        self.report(Code::CS0201, self.syntax(id).span, message);
        self.error_node(self.syntax(id).span, [value])
    }

    pub(super) fn is_statement_expression(&self, id: ast::ExprId) -> bool {
        use ast::UnaryOp::{PostDecrement, PostIncrement, PreDecrement, PreIncrement};
        match self.syntax(id).kind {
            ast::ExprKind::Call { callee, .. } => !self.is_nameof(callee),
            ast::ExprKind::Assign { .. } | ast::ExprKind::Await(_) | ast::ExprKind::New { .. } => true,
            ast::ExprKind::Unary { op, .. } => {
                matches!(op, PreIncrement | PreDecrement | PostIncrement | PostDecrement)
            }
            ast::ExprKind::ConditionalAccess { access, .. } => self.is_statement_expression(access),
            _ => false,
        }
    }

    fn bind_unsafe(&mut self, block: ast::StmtId, span: Span) -> StmtId {
        if !self.db.options.allow_unsafe {
            self.report(Code::CS0227, span.first(6), "unsafe code needs the `--unsafe` option");
        } else if matches!(self.frame().returns, super::context::Returns::Yields(_)) {
            self.report(Code::CS1629, span.first(6), "an iterator cannot hold unsafe code");
        }
        self.with(|cx| cx.scope.is_unsafe = true, |it| it.bind_stmt(block))
    }
}
