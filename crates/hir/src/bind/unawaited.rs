//! The warnings about an `await` that seems to be missing.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::{ast, name};

use super::binder::Binder;
use crate::{ExprId, ExprKind, Ty, WellKnown};

impl Binder<'_> {
    /// Warns at `name` if the current function is async, and its `body` never awaits.
    pub(super) fn warn_if_never_awaits(&mut self, body: ast::FunctionBody, name: Span) {
        if self.frame().is_async() && !self.cx.tree.awaits(body) {
            self.report(Code::CS1998, name, "this async function has no `await`, so it runs to its end at once");
        }
    }

    /// Warns if the statement `syntax`, bound as `effect`, drops the result of a call that goes on after it returns.
    pub(super) fn warn_if_unawaited(&mut self, effect: ExprId, syntax: ast::ExprId) {
        let ExprKind::Call(call) = &self.nodes[effect].kind else { return };
        let (ty, span, method) = (self.ty(effect), self.span(effect), call.target.method.def);
        if !matches!(ty, Ty::VOID | Ty::DYNAMIC | Ty::ERROR)
            && matches!(self.syntax(syntax).kind, ast::ExprKind::Call { .. })
            && (self.db[method].is_async() || (self.frame().is_async() && self.is_awaitable(ty, span)))
        {
            let warning =
                Diagnostic::new(Code::CS4014, span, "this call is not awaited, so the code goes on before it ends");
            self.diagnostics.push(warning.with_help("await it, or write `_ =` before it if that is meant"));
        }
    }

    fn is_awaitable(&mut self, ty: Ty, span: Span) -> bool {
        if matches!(self.db.as_well_known(ty), Some(WellKnown::Task | WellKnown::TaskT)) {
            return true;
        }
        let (_, value) = self.placeholder(ty, span);
        let (awaited, _) = self.capturing(|it| {
            let get_awaiter = it.try_call(value, name!("GetAwaiter"), &[], span)?;
            it.attempt(|it| it.await_through(get_awaiter, ty, span))
        });
        awaited.is_some()
    }
}
