//! Blocks, declarations, `if`, loops and jumps.
//!
//! ```text
//! while (c) S   =>   goto test; body: S; test: if (c) goto body;
//! ```

use whet_diagnostics::Span;
use whet_hir::{Block, Declarator, ExprId, LabelId, Loop, LoopKind, StmtId, StmtKind, VariableKind};

use super::variable::Use;
use super::{Jumps, Lowerer};
use crate::il::{Instruction, Label, Op, Type};
use crate::tree::{Kind, Node};

impl<'t> Lowerer<'t> {
    pub(super) fn statement(&mut self, id: StmtId) -> Node<'t> {
        match self.marked(id) {
            (Some(marker), node) => self.t.block(&[marker, node]),
            (None, node) => node,
        }
    }

    /// A statement, after the marker for its source.
    fn marked(&mut self, id: StmtId) -> (Option<Node<'t>>, Node<'t>) {
        use StmtKind as K;
        let statement = &self.body[id];
        self.unit.span.set(Some(statement.span));
        let shown = match &statement.kind {
            K::Block(_) | K::Empty | K::LocalFunction(_) | K::Try { .. } | K::Labeled { .. } => None,
            K::If { condition, .. } => Some(self.body[*condition].span),
            K::Loop(_) | K::Foreach(_) | K::Switch(_) | K::Using { .. } | K::Lock { .. } | K::Fixed { .. } => {
                Some(statement.span.shrink_to_start())
            }
            _ => Some(statement.span),
        };
        (shown.map(|span| self.source(span)), self.nested(|this| this.unmarked(&statement.kind)))
    }

    /// Marks where the code that follows comes from.
    pub(super) fn source(&self, span: Span) -> Node<'t> {
        self.t.apply(Instruction::Source(span), &[], Type::VOID)
    }

    fn unmarked(&mut self, kind: &StmtKind) -> Node<'t> {
        let t = self.t;
        match kind {
            StmtKind::Error(_) | StmtKind::Empty | StmtKind::LocalFunction(_) => t.nothing(),
            StmtKind::Block(block) => self.block(block),
            StmtKind::Expr(expr) => self.effect(*expr),
            StmtKind::Declaration(declarators) if let [only] = **declarators => self.declarator(only),
            StmtKind::Declaration(declarators) => {
                t.block(&declarators.iter().map(|&it| self.declarator(it)).collect::<Vec<_>>())
            }
            StmtKind::If { condition, then, otherwise } => {
                let (condition, then) = (self.value(*condition), self.statement(*then));
                t.if_else(condition, then, otherwise.map_or_else(|| t.nothing(), |it| self.statement(it)))
            }
            StmtKind::Loop(it) => self.repeat(it),
            StmtKind::Foreach(it) => self.foreach(it),
            StmtKind::Switch(it) => self.switch_statement(it),
            StmtKind::Labeled { label, statement } => {
                t.block(&[t.label(self.label(*label)), self.statement(*statement)])
            }
            StmtKind::Goto(label) => t.goto(self.label(*label)),
            StmtKind::Break => t.goto(self.jumps.last().expect("the binder checks each `break`").exit),
            StmtKind::Continue => {
                t.goto(self.jumps.iter().rev().find_map(|it| it.next).expect("the binder checks each `continue`"))
            }
            StmtKind::Return(None) | StmtKind::YieldBreak => t.ret(t.nothing()),
            StmtKind::Return(Some(value)) => t.ret(self.returned(*value)),
            StmtKind::YieldReturn(value) => t.node(Kind::Yield(self.value(*value)), Type::VOID),
            StmtKind::Throw(Some(exception)) => t.throw(t.boxed(self.value(*exception))),
            StmtKind::Throw(None) => t.op(Op::Rethrow, &[], Type::VOID),
            StmtKind::Try { body, catches, finally } => self.try_statement(*body, catches, *finally),
            StmtKind::Using { resource, dispose, body } => self.using(*resource, *dispose, *body),
            StmtKind::Lock { value, body } => self.lock(*value, *body),
            StmtKind::Fixed { pins, body } => self.fixed(pins, *body),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }

    fn block(&mut self, block: &Block) -> Node<'t> {
        let mut steps = Vec::with_capacity(2 * block.statements.len());
        self.enter_scope(&block.variables, &mut steps);
        self.statements(&block.statements, &mut steps);
        self.t.block(&steps)
    }

    pub(super) fn statements(&mut self, statements: &[StmtId], steps: &mut Vec<Node<'t>>) {
        for &statement in statements {
            let (marker, node) = self.marked(statement);
            steps.extend(marker);
            steps.push(node);
        }
    }

    pub(super) fn declarator(&mut self, Declarator { variable, value, .. }: Declarator) -> Node<'t> {
        let declared = &self.body[variable];
        let Some(value) = value.filter(|_| declared.kind != VariableKind::Constant) else { return self.t.nothing() };
        let value = if declared.ref_kind.is_by_ref() {
            self.reference(value, Use::of(declared.ref_kind))
        } else {
            self.value(value)
        };
        self.t.assign(self.storage(variable), value)
    }

    fn returned(&mut self, value: ExprId) -> Node<'t> {
        let kind = self.body[self.plan.id].return_ref_kind;
        if kind.is_by_ref() { self.reference(value, Use::of(kind)) } else { self.value(value) }
    }

    pub(super) fn label(&mut self, label: LabelId) -> Label {
        *self.names.labels.entry(label).or_insert_with(|| self.t.new_label())
    }

    /// Lowers the body of a loop, followed by the label for `continue`.
    pub(super) fn loop_body(&mut self, body: StmtId, exit: Label, steps: &mut Vec<Node<'t>>) {
        let next = self.t.new_label();
        self.jumps.push(Jumps { exit, next: Some(next) });
        steps.extend([self.statement(body), self.t.label(next)]);
        self.jumps.pop();
    }

    fn repeat(&mut self, it: &Loop) -> Node<'t> {
        let (t, mut steps, mut entry) = (self.t, Vec::new(), Vec::new());
        let (top, test, exit) = (t.new_label(), t.new_label(), t.new_label());
        self.statements(&it.initializers, &mut steps);
        self.enter_scope(&it.variables, &mut entry);
        if it.kind != LoopKind::Do {
            steps.push(t.goto(test));
        }
        steps.push(t.label(top));
        self.loop_body(it.body, exit, &mut steps);
        self.statements(&it.steps, &mut steps);
        steps.push(t.label(test));
        steps.append(&mut entry);
        match it.condition {
            Some(condition) => {
                steps.extend([self.source(self.body[condition].span), t.goto_if(self.value(condition), top)]);
            }
            None => steps.push(t.goto(top)),
        }
        steps.push(t.label(exit));
        t.block(&steps)
    }
}
