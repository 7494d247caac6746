//! The warning about a `;` that is the whole body of a statement.

use whet_diagnostics::Code;
use whet_syntax::ast::{StmtId, StmtKind as K};

use crate::bind::binder::Binder;

impl Binder<'_> {
    pub(super) fn warn_of_empty_bodies(&mut self, statement: &K) {
        match *statement {
            K::If { then, otherwise, .. } => {
                self.warn_if_empty(then);
                if let Some(clause) = otherwise {
                    self.warn_if_empty(clause.body);
                }
            }
            K::Do { body, .. } | K::Lock { body, .. } | K::Using { body, .. } | K::Fixed { body, .. } => {
                self.warn_if_empty(body);
            }
            _ => {}
        }
    }

    /// A loop with an empty body is an idiom, and is suspect only if it ends a `statement` that a block follows.
    pub(super) fn warn_of_empty_loop_at_end(&mut self, mut statement: StmtId) {
        let mut is_loop_body = false;
        loop {
            (statement, is_loop_body) = match &self.cx.tree[statement].kind {
                K::While { body, .. } => (*body, true),
                K::For(header) => (header.body, true),
                K::Foreach(header) => (header.body, true),
                K::If { then, otherwise, .. } => (otherwise.map_or(*then, |clause| clause.body), false),
                K::Labeled { body, .. } | K::Lock { body, .. } | K::Using { body, .. } | K::Fixed { body, .. } => {
                    (*body, false)
                }
                _ if is_loop_body => return self.warn_if_empty(statement),
                _ => return,
            };
        }
    }

    fn warn_if_empty(&mut self, body: StmtId) {
        let body = &self.cx.tree[body];
        if matches!(body.kind, K::Empty) {
            self.report(Code::CS0642, body.span, "this `;` is the whole body, which is probably a mistake");
        }
    }
}
