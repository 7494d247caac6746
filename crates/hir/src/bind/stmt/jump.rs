//! `break`, `continue`, `goto`, `return`, `throw` and `yield`.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, Ident};

use crate::bind::binder::Binder;
use crate::bind::context::{Asynchrony, Returns, Within};
use crate::bind::expr::Use;
use crate::convert::{self, Operand, Returned};
use crate::{ExprId, FunctionKind, RefKind, StmtId, StmtKind, Ty, WellKnown};

impl Binder<'_> {
    pub(super) fn bind_loop_exit(&mut self, jump: StmtKind, target_depth: Option<u32>, span: Span) -> StmtKind {
        let Some(depth) = target_depth else {
            self.report(Code::CS0139, span, "there is no loop here to leave or continue");
            return StmtKind::Error(Box::default());
        };
        self.check_stays_in_finally(depth, span);
        jump
    }

    pub(super) fn check_stays_in_finally(&mut self, target_depth: u32, jump: Span) {
        if target_depth < self.cx.jumps.finally_depth {
            self.report(Code::CS0157, jump, "control cannot leave a `finally` block");
        }
    }

    pub(super) fn bind_labeled(&mut self, label: Ident, body: ast::StmtId) -> StmtKind {
        let statement = self.bind_stmt(body);
        self.labeled(label, statement)
    }

    pub(super) fn labeled(&mut self, name: Ident, statement: StmtId) -> StmtKind {
        let label = self
            .locals
            .chain(self.cx.locals)
            .find_map(|scope| scope.label_declared_by(name))
            .expect("a scope announces its labels");
        StmtKind::Labeled { label, statement }
    }

    pub(super) fn bind_goto(&mut self, name: Ident, span: Span) -> StmtKind {
        let found = self
            .locals
            .chain(self.cx.locals)
            .find_map(|scope| Some((scope.label(name.name)?, &scope.using_declarations)));
        let Some(((label, _, depth), usings)) = found.filter(|it| it.0.1 == self.cx.frame) else {
            let at = if found.is_some() { span } else { name.span };
            self.report(Code::CS0159, at, format!("no label `{}` is in scope here", name.name));
            return StmtKind::Error(Box::default());
        };
        let (from, to) = (span.start, self.nodes[label].span.start);
        let crosses = |low: u32, high: u32| usings.iter().any(|using| low < using.start && using.start < high);
        if crosses(from, to) {
            self.report(Code::CS8648, span, "a `goto` cannot jump forward past a `using` declaration");
        } else if crosses(to, from) {
            self.report(Code::CS8649, span, "a `goto` cannot jump back before a `using` declaration of its block");
        }
        self.check_stays_in_finally(depth, span);
        StmtKind::Goto(label)
    }

    pub(super) fn bind_return(&mut self, value: Option<ast::ExprId>, span: Span) -> StmtId {
        self.check_stays_in_finally(0, span);
        let returned = value.map(|value| self.bind_returned(value));
        let stmt = self.add_stmt(StmtKind::Return(None), span);
        self.finish_return(stmt, returned);
        stmt
    }

    pub(in crate::bind) fn bind_returned(&mut self, value: ast::ExprId) -> Returned {
        let ast::ExprKind::Ref(target) = self.syntax(value).kind else {
            return Returned { operand: self.bind_operand(value), is_ref: false };
        };
        let is_writable = matches!(self.frame().returns, Returns::Declared { ref_kind: RefKind::Ref, .. });
        let place = self.bind_place(target, if is_writable { Use::Return } else { Use::ReturnReadonly });
        Returned { operand: self.operand(place), is_ref: true }
    }

    /// Fills in a `return`, or leaves that to the conversion of the lambda that it is in.
    pub(in crate::bind) fn finish_return(&mut self, stmt: StmtId, returned: Option<Returned>) {
        let span = self.nodes[stmt].span;
        let is_stream = self.is_async_stream();
        let value = match self.frames[self.cx.frame].returns {
            Returns::Deferred(ref mut returns) => return returns.push((stmt, returned)),
            Returns::Declared { ty, ref_kind } if !is_stream => self.returned_value(returned, (ref_kind, ty), span),
            Returns::Declared { .. } | Returns::Yields(_) => {
                self.report(Code::CS1622, span, "an iterator cannot `return`; use `yield return` or `yield break`");
                returned.map(|it| self.recover(it.operand))
            }
        };
        self.nodes.stmts[stmt].kind = StmtKind::Return(value);
    }

    pub(in crate::bind) fn returned_value(
        &mut self,
        returned: Option<Returned>,
        wanted: (RefKind, Ty),
        span: Span,
    ) -> Option<ExprId> {
        let (ref_kind, ty) = wanted;
        let Some(Returned { operand, is_ref }) = returned else {
            if ty != Ty::VOID && ty != Ty::ERROR {
                self.report(Code::CS0126, span, format!("this `return` needs a value of type {}", self.show(ty)));
            }
            return None;
        };
        let (code, message) = match (is_ref, ref_kind.is_by_ref()) {
            _ if ty == Ty::ERROR || operand.is_error() => return Some(self.recover(operand)),
            (true, false) => (Code::CS8149, "this function does not return by reference"),
            (false, true) => (Code::CS8150, "this function returns by reference, so write `ref` before the value"),
            _ if ty == Ty::VOID => {
                (self.void_return_code(), "this function returns nothing, so `return` takes no value")
            }
            (true, true) if !operand.ty.is_some_and(|own| self.db.is_identical(own, ty)) => {
                self.report(
                    Code::CS8151,
                    operand.span,
                    format!("the returned reference must be to exactly {}", self.show(ty)),
                );
                return Some(self.recover(operand));
            }
            (true, true) => return Some(self.natural(operand)),
            (false, false) => return Some(self.convert_returned(operand, ty)),
        };
        self.report(code, span, message);
        Some(self.recover(operand))
    }

    fn void_return_code(&self) -> Code {
        match (self.frame().kind, self.frame().asynchrony == Asynchrony::Task) {
            (FunctionKind::Lambda, false) => Code::CS8030,
            (FunctionKind::Lambda, true) => Code::CS8031,
            (_, false) => Code::CS0127,
            (_, true) => Code::CS1997,
        }
    }

    fn convert_returned(&mut self, operand: Operand, ty: Ty) -> ExprId {
        if convert::implicit_from(self, &operand, ty).is_some() {
            return self.convert(operand, ty);
        }
        let span = operand.span;
        if self.frame().is_async() && operand.ty == Some(self.db.well_known_type(WellKnown::TaskT, &[ty])) {
            self.report(
                Code::CS4016,
                span,
                format!("an async function returns the {} itself; `await` this task", self.show(ty)),
            );
            return self.recover(operand);
        }
        if let Some(value) = operand
            .value()
            .filter(|&it| self.nodes.constant(it).is_some() && self.ty(it).is_integer() && ty.is_integer())
        {
            // Roslyn goes on to fold the cast that is missing, and reports its overflow too.
            self.cast_expr(value, ty);
        }
        if self.frame().kind == FunctionKind::Lambda && !self.frame().is_query_clause {
            self.report(Code::CS1662, span, "what this lambda returns does not fit its delegate type");
        }
        self.convert(operand, ty)
    }

    pub(super) fn bind_throw(&mut self, value: Option<ast::ExprId>, span: Span) -> StmtKind {
        if value.is_none() && !self.cx.within.contains(Within::CATCH) {
            self.report(Code::CS0156, span, "`throw;` can only rethrow inside a `catch` block");
        } else if value.is_none() && self.cx.within.contains(Within::FINALLY_IN_CATCH) {
            self.report(Code::CS0724, span, "`throw;` cannot rethrow from a `finally` inside the `catch`");
        }
        StmtKind::Throw(value.map(|value| self.bind_thrown(value)))
    }

    pub(in crate::bind) fn bind_thrown(&mut self, value: ast::ExprId) -> ExprId {
        let exception = self.required_type(WellKnown::Exception, &[], self.syntax(value).span);
        self.bind_as(value, exception)
    }

    pub(super) fn bind_yield(&mut self, value: Option<ast::ExprId>, span: Span) -> StmtKind {
        let within = self.cx.within;
        let element = if let Returns::Yields(element) = self.frame().returns { element } else { Ty::ERROR };
        let problem = match () {
            () if self.frame().kind == FunctionKind::Lambda => Some((Code::CS1621, "a lambda cannot `yield`")),
            () if within.contains(Within::FINALLY) => Some((Code::CS1625, "a `finally` block cannot `yield`")),
            () if value.is_none() => None,
            () if within.contains(Within::TRY_WITH_CATCH) => {
                Some((Code::CS1626, "a `try` that has a `catch` cannot `yield return`"))
            }
            () if within.contains(Within::CATCH) => Some((Code::CS1631, "a `catch` block cannot `yield return`")),
            () => None,
        };
        if let Some((code, message)) = problem {
            self.report(code, span.first(5), message);
        }
        value.map_or(StmtKind::YieldBreak, |value| StmtKind::YieldReturn(self.bind_as(value, element)))
    }
}
