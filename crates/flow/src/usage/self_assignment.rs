//! `x = x`.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_hir::{Body, ExprId, ExprKind, FieldKind, Program, VariableKind};

use super::Usage;

impl Usage {
    pub(crate) fn check_assignment(&mut self, db: &Program, body: &Body, span: Span, target: ExprId, value: ExprId) {
        if is_same_variable(db, body, target, value) {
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

fn is_same_variable(db: &Program, body: &Body, mut first: ExprId, mut second: ExprId) -> bool {
    loop {
        match (&body[first].kind, &body[second].kind) {
            (ExprKind::Variable(a), ExprKind::Variable(b)) => {
                return a == b && body[*a].kind != VariableKind::Temporary;
            }
            (ExprKind::This, ExprKind::This) => return true,
            (ExprKind::Field { receiver: of_a, field: a }, ExprKind::Field { receiver: of_b, field: b })
                if a == b && !matches!(db[a.def].kind, FieldKind::Property(_)) =>
            {
                let Some(receivers) = of_a.zip(*of_b) else { return true };
                (first, second) = receivers;
            }
            _ => return false,
        }
    }
}
