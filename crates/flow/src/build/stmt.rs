//! Statements without control flow of their own, and jumps.

use whet_diagnostics::Span;
use whet_hir::{Declarator, ExprId, ExprKind, FunctionId, FunctionKind, Pin, Pinned, StmtId, StmtKind, VariableId};

use super::{Builder, Exits, Jump, Rules, Target};
use crate::{EdgeKind, Reason, StepKind, with_stack};

impl Builder<'_> {
    pub(super) fn statement(&mut self, id: StmtId) {
        with_stack(|| self.statement_here(id));
    }

    pub(super) fn statements(&mut self, statements: &[StmtId]) {
        for &statement in statements {
            self.statement(statement);
        }
    }

    fn statement_here(&mut self, id: StmtId) {
        let statement = &self.body[id];
        let span = statement.span;
        if !statement.is_generated && !matches!(statement.kind, StmtKind::Block(_) | StmtKind::Labeled { .. }) {
            self.at.step(StepKind::Statement(id), span);
        }
        match &statement.kind {
            StmtKind::Empty => {}
            StmtKind::Error(operands) => self.values(operands),
            StmtKind::Block(block) => {
                self.enter_scope(&block.variables, &block.functions);
                self.statements(&block.statements);
            }
            &StmtKind::Expr(value) => self.value(value),
            StmtKind::Declaration(declarators) => declarators.iter().for_each(|&it| self.declarator(it)),
            &StmtKind::LocalFunction(function) => self.nested_function(function, Exits::new()),
            &StmtKind::If { condition, then, otherwise } => self.if_statement(condition, then, otherwise),
            StmtKind::Loop(it) => self.loop_statement(it),
            StmtKind::Foreach(it) => self.foreach(it),
            StmtKind::Switch(it) => self.switch_statement(it),
            StmtKind::Try { body, catches, finally } => self.try_statement(*body, catches, *finally, span),
            &StmtKind::Labeled { label, statement } => {
                self.usage.define_label(label);
                let block = self.at.advance();
                self.labels.insert(label, block);
                self.at.step(StepKind::Label, self.body[label].span);
                self.at.step(StepKind::Statement(id), span);
                self.statement(statement);
            }
            &StmtKind::Goto(label) => {
                self.usage.use_label(label);
                self.jump(Target::Label(label), span);
            }
            StmtKind::Break => self.jump(Target::Break, span),
            StmtKind::Continue => self.jump(Target::Continue, span),
            &StmtKind::Return(value) => self.return_statement(value, span, statement.is_generated),
            StmtKind::YieldBreak => self.jump(Target::Return(span), span),
            &StmtKind::YieldReturn(value) => {
                self.value(value);
                self.suspend(Target::Yield);
            }
            &StmtKind::Throw(value) => {
                self.values(value.as_slice());
                self.at.stop(EdgeKind::Never);
            }
            &StmtKind::Using { resource, dispose, body } => {
                self.declarator(resource);
                self.usage.read_variable(resource.variable);
                self.statement(body);
                self.awaits_in(dispose);
            }
            &StmtKind::Lock { value, body } => {
                self.value(value);
                self.statement(body);
            }
            StmtKind::Fixed { pins, body } => {
                pins.iter().for_each(|pin| self.pin(pin));
                self.statement(*body);
            }
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }

    pub(super) fn enter_scope(&mut self, variables: &[VariableId], functions: &[FunctionId]) {
        for &variable in variables {
            self.usage.declare_variable(variable);
            if self.body[variable].constant.is_none() {
                self.track(variable);
            }
        }
        self.usage.declare_functions(functions);
    }

    fn declarator(&mut self, Declarator { variable, value, .. }: Declarator) {
        match value {
            Some(value) if self.body[variable].ref_kind.is_by_ref() => {
                self.reference(value);
                self.assign_variable(variable, Some(value));
            }
            Some(value) => {
                self.value(value);
                self.assign_variable(variable, Some(value));
            }
            None => {
                if let Some(&place) = self.variables.get(variable) {
                    self.at.step(StepKind::Uninitialized(place), self.body[variable].span);
                }
            }
        }
    }

    /// Pinning an array or a string counts as taking its address, not as reading it.
    fn pin(&mut self, pin: &Pin) {
        if self.rules == Rules::Strict || matches!(pin.pinned, Pinned::Address) {
            self.value(pin.value);
        } else {
            self.address_of(pin.value);
        }
        self.assign_variable(pin.variable, None);
    }

    fn return_statement(&mut self, value: Option<ExprId>, span: Span, is_generated: bool) {
        let function = &self.body[self.at.function];
        match value {
            Some(value) if function.return_ref_kind.is_by_ref() => self.reference(value),
            _ => self.values(value.as_slice()),
        }
        let reported = if is_generated && function.kind == FunctionKind::Local { function.name_span } else { span };
        self.jump(Target::Return(reported), span);
    }

    fn jump(&mut self, target: Target, span: Span) {
        let exits = self.at.branch(Reason::Jumps, span);
        self.jumps.push(Jump { target, exits });
        self.at.stop(EdgeKind::Never);
    }

    /// Of code that the compiler wrote, only an `await` matters.
    pub(super) fn awaits_in(&mut self, generated: ExprId) {
        let mut has_await = false;
        if self.body[self.at.function].is_async {
            self.body.walk(whet_hir::Node::Expr(generated), |node| {
                has_await |=
                    matches!(node, whet_hir::Node::Expr(it) if matches!(self.body[it].kind, ExprKind::Await(_)));
                !has_await
            });
        }
        if has_await {
            self.suspend(Target::Await);
        }
    }
}
