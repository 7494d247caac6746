//! The errors for something that travels too far: one at what limits it, and one at each call that it passes through.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_hir::{ExprId, RefKind, Variable, VariableKind};

use super::extent::{Limit, Source};
use super::invocation::{Flow, Invocation};
use super::{Extent, Mode, RefSafety, Use};

/// What is known on the way down to the cause.
#[derive(Clone, Copy)]
struct Trail {
    to: Extent,
    /// The reference is to a field of the expression, not to all of it.
    is_member: bool,
}

impl RefSafety<'_> {
    /// Reports a use that cannot travel as far as `to`. Returns whether it may go on without an error.
    pub(super) fn require(&mut self, mut used: Use, to: Extent) -> bool {
        /// Stand-ins can lead in a circle.
        const MAX_STEPS: usize = 10_000;
        if self.extent(used) <= to {
            return true;
        }
        let mut trail = Trail { to, is_member: false };
        let mut calls = Vec::new();
        for _ in 0..MAX_STEPS {
            let next = match self.source(used) {
                Source::Fixed(extent, limit) => {
                    self.report_limit(used, extent, limit, trail);
                    if self.place.is_unsafe && !matches!(limit, Limit::Temporary | Limit::Collection) {
                        return true;
                    }
                    break;
                }
                Source::Container(container) => {
                    trail.is_member = true;
                    Some((container, Mode::Reference))
                }
                Source::Parts(parts) => parts.into_iter().find(|&part| self.extent(part) > to),
                Source::Result(call) => {
                    call.sources(self, used.1).into_iter().find(|flow| self.extent(flow.used) > to).map(|flow| {
                        calls.push((call, flow, std::mem::take(&mut trail.is_member)));
                        flow.used
                    })
                }
            };
            let Some(next) = next else { break };
            used = next;
        }
        for (call, flow, is_member) in calls.into_iter().filter(|entry| entry.1.parameter.is_some()) {
            let code = if is_member { Code::CS8348 } else { Code::CS8347 };
            self.report_call(code, &call, flow, "may be in the result, which is used where it no longer lives");
        }
        false
    }

    pub(super) fn report_call(&mut self, code: Code, call: &Invocation<'_>, flow: Flow, consequence: &str) {
        let callee = call.member.map_or_else(
            || "the function pointer".to_owned(),
            |member| format!("`{}`", self.program.display_member(member)),
        );
        let parameter = flow.parameter.map_or("this", whet_hir::Name::as_str);
        let message = format!("what {callee} gets as `{parameter}` {consequence}");
        self.diagnostics.push(Diagnostic::new(code, self.body[call.expr].span, message));
    }

    /// `codes` are the error, and the warning that it is in unsafe code.
    pub(super) fn report(&mut self, codes: [Code; 2], span: Span, message: String) {
        self.diagnostics.push(Diagnostic::new(codes[usize::from(self.place.is_unsafe)], span, message));
    }

    fn report_limit(&mut self, (expr, mode): Use, extent: Extent, limit: Limit, trail: Trail) {
        let span = self.body[expr].span;
        let is_returned = trail.to <= Extent::RETURN;
        let (codes, message) = match (limit, mode) {
            (Limit::Variable(id), _) => return self.report_variable(expr, &self.body[id], (mode, extent), trail),
            (Limit::This, Mode::Value) => {
                ([Code::CS8352, Code::CS9080], "`this` may refer to variables that do not live this long")
            }
            (Limit::This, Mode::Reference) => (
                [Code::CS8170, Code::CS9084],
                "a struct cannot hand out a reference to itself or its fields without `[UnscopedRef]`",
            ),
            (Limit::StackAlloc, _) => {
                ([Code::CS8353, Code::CS9081], "the memory of `stackalloc` is gone when the function returns")
            }
            (Limit::Collection, _) => {
                ([Code::CS9203; 2], "a collection expression of this type lives only as long as its function")
            }
            (Limit::Temporary, _) if is_returned => {
                ([Code::CS8156; 2], "this is not a variable, so a reference to it cannot be returned")
            }
            (Limit::Temporary, _) => {
                ([Code::CS8349; 2], "this is not a variable, so a reference to it lives only as long as its block")
            }
        };
        self.report(codes, span, message.to_owned());
    }

    fn report_variable(&mut self, expr: ExprId, variable: &Variable, (mode, extent): (Mode, Extent), trail: Trail) {
        let is_parameter = variable.kind == VariableKind::Parameter;
        let is_by_ref = variable.ref_kind != RefKind::Value;
        let pick = |whole, member| if trail.is_member { member } else { whole };
        let (codes, fault) = if mode == Mode::Value || !is_parameter && trail.to > Extent::RETURN {
            ([Code::CS8352, Code::CS9080], "may refer to variables that do not live this long")
        } else if is_parameter && extent == Extent::RETURN {
            (
                pick([Code::CS9077, Code::CS9094], [Code::CS9078, Code::CS9095]),
                "can leave the function by reference only through `return`",
            )
        } else if is_parameter && is_by_ref {
            (
                pick([Code::CS9075, Code::CS9088], [Code::CS9076, Code::CS9090]),
                "is scoped to the function, so it cannot leave it by reference",
            )
        } else if is_parameter {
            (
                pick([Code::CS8166, Code::CS9087], [Code::CS8167, Code::CS9089]),
                "is passed by value, so it cannot leave the function by reference",
            )
        } else if is_by_ref {
            (
                pick([Code::CS8157, Code::CS9082], [Code::CS8158, Code::CS9083]),
                "refers to a variable that cannot leave the function by reference",
            )
        } else {
            (
                pick([Code::CS8168, Code::CS9091], [Code::CS8169, Code::CS9092]),
                "is a local, so it cannot leave the function by reference",
            )
        };
        let span = self.body[*self.initializers.get(&expr).unwrap_or(&expr)].span;
        let error =
            Diagnostic::new(codes[usize::from(self.place.is_unsafe)], span, format!("`{}` {fault}", variable.name));
        self.diagnostics.push(error.with_label(variable.span, "its declaration decides how long it lives"));
    }
}
