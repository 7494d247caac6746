//! Whether a lambda's body can run off its end, which decides the delegate types that it fits.
//!
//! This looks at the shape of the statements only, and says yes when in doubt. Exact reachability is `flow`'s.

use crate::bind::binder::Binder;
use crate::{Const, ExprId, Node, StmtId, StmtKind};

impl Binder<'_> {
    pub(in crate::bind) fn can_complete(&self, stmt: StmtId) -> bool {
        let is = |condition: ExprId, value: bool| self.nodes.constant(condition) == Some(&Const::Bool(value));
        crate::deep(|| match &self.nodes[stmt].kind {
            StmtKind::Throw(_) | StmtKind::Return(_) | StmtKind::Goto(_) | StmtKind::Break | StmtKind::Continue => {
                false
            }
            StmtKind::Block(block) => self.list_can_complete(&block.statements),
            &StmtKind::If { condition, then, otherwise } => {
                (!is(condition, false) && self.can_complete(then))
                    || (!is(condition, true) && otherwise.is_none_or(|it| self.can_complete(it)))
            }
            StmtKind::Loop(it) => {
                it.condition.is_some_and(|condition| !is(condition, true)) || self.breaks_out(it.body)
            }
            StmtKind::Switch(it) => {
                (it.matcher.can_fail && it.sections.iter().all(|section| section.default.is_none()))
                    || it.sections.iter().flat_map(|section| &section.statements).any(|&inner| self.breaks_out(inner))
            }
            StmtKind::Try { body, catches, finally } => {
                (self.can_complete(*body) || catches.iter().any(|it| self.can_complete(it.body)))
                    && finally.is_none_or(|it| self.can_complete(it))
            }
            StmtKind::Labeled { statement: body, .. }
            | StmtKind::Using { body, .. }
            | StmtKind::Lock { body, .. }
            | StmtKind::Fixed { body, .. } => self.can_complete(*body),
            _ => true,
        })
    }

    fn list_can_complete(&self, statements: &[StmtId]) -> bool {
        let last_label = statements.iter().rposition(|&it| matches!(self.nodes[it].kind, StmtKind::Labeled { .. }));
        statements[last_label.unwrap_or(0)..].iter().all(|&it| self.can_complete(it))
    }

    /// Whether a statement holds a `break` that leaves the loop or switch around it.
    fn breaks_out(&self, stmt: StmtId) -> bool {
        let mut found = false;
        self.nodes.walk(Node::Stmt(stmt), |node| {
            let Node::Stmt(inner) = node else { return false };
            found |= matches!(self.nodes[inner].kind, StmtKind::Break);
            !matches!(self.nodes[inner].kind, StmtKind::Loop(_) | StmtKind::Foreach(_) | StmtKind::Switch(_))
        });
        found
    }
}
