//! `x = x`.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_hir::{Body, ExprId, ExprKind, Program};

use super::Usage;

impl Usage {
    pub(crate) fn check_assignment(&mut self, db: &Program, body: &Body, span: Span, target: ExprId, value: ExprId) {
        if body.is_same_variable(db, target, value) {
            let warning = Diagnostic::new(Code::CS1717, span, "this assigns a variable to itself");
            self.warnings.push(warning.with_help("one side may be meant to name something else, such as `this.name`"));
        }
    }

    /// In `(a, b) = (a, c)`, each element on the right goes through a temporary.
    pub(crate) fn check_deconstruction(
        &mut self,
        db: &Program,
        body: &Body,
        targets: &[ExprId],
        steps: &[ExprId],
        values: &[ExprId],
    ) {
        let variable =
            |expr: ExprId| if let ExprKind::Variable(variable) = body[expr].kind { Some(variable) } else { None };
        for (&target, &temporary) in targets.iter().zip(values) {
            let source = steps.iter().find_map(|&step| match body[step].kind {
                ExprKind::Assign { target, value } if variable(target) == variable(temporary) => Some(value),
                _ => None,
            });
            if let Some(source) = source {
                self.check_assignment(db, body, body[target].span, target, source);
            }
        }
    }
}
