//! `try`, `catch` and `finally`.

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::context::Within;
use crate::convert::is_identity_or_reference;
use crate::{Catch, StmtKind, Ty, VariableKind, WellKnown};

impl Binder<'_> {
    pub(super) fn bind_try(
        &mut self,
        block: ast::StmtId,
        clauses: &[ast::CatchClause],
        finally: Option<ast::StmtId>,
    ) -> StmtKind {
        let guarded = if clauses.is_empty() { Within::empty() } else { Within::TRY_WITH_CATCH };
        let body = self.inside(guarded, |it| it.bind_stmt(block));
        let mut catches = Vec::new();
        for clause in clauses {
            let catch = self.bind_catch(clause);
            self.check_catch_order(clause, &catch, &catches);
            catches.push(catch);
        }
        let finally = finally.map(|block| {
            let enter = |cx: &mut crate::bind::context::Context<'_>| {
                cx.jumps.finally_depth += 1;
                cx.within |= Within::FINALLY | Within::FINALLY_IN_CATCH;
            };
            self.with(enter, |it| it.bind_stmt(block))
        });
        StmtKind::Try { body, catches: catches.into(), finally }
    }

    fn bind_catch(&mut self, clause: &ast::CatchClause) -> Catch {
        let ty = clause.ty.map_or(Ty::OBJECT, |syntax| {
            let ty = self.resolve_type(syntax);
            if ty != Ty::ERROR && !self.db.is_or_derives_from(ty, WellKnown::Exception) {
                self.report(Code::CS0155, self.cx.tree[syntax].span, format!("{} is no exception type", self.show(ty)));
            }
            ty
        });
        let ((variable, filter, body), variables) = self.scoped(clause.span, |it| {
            let variable = clause.name.map(|name| it.declare(name, VariableKind::Catch, Some(ty)));
            clause.filter.into_iter().for_each(|filter| it.announce_variables(filter));
            let filter = clause.filter.map(|filter| it.inside(Within::FILTER, |it| it.bind_condition(filter)));
            let within = (it.cx.within | Within::CATCH) - Within::FINALLY_IN_CATCH;
            (variable, filter, it.with(|cx| cx.within = within, |it| it.bind_stmt(clause.block)))
        });
        Catch { ty, variable, variables, filter, body, span: clause.span.first(5) }
    }

    fn check_catch_order(&mut self, clause: &ast::CatchClause, catch: &Catch, earlier: &[Catch]) {
        let effective = |ty| self.db.type_param(ty).map_or(ty, |param| self.db.effective_base_class(param));
        let covers = |it: &&Catch| it.filter.is_none() && is_identity_or_reference(self.db, effective(catch.ty), it.ty);
        let Some(first) = earlier.iter().filter(|it| it.ty != Ty::ERROR && catch.ty != Ty::ERROR).find(covers) else {
            return;
        };
        let (code, span) = match clause.ty {
            Some(ty) if first.ty != Ty::OBJECT => (Code::CS0160, self.cx.tree[ty].span),
            _ => (Code::CS1017, catch.span),
        };
        let error = Diagnostic::new(code, span, "an earlier `catch` already takes every exception that this one would");
        self.diagnostics.push(error.with_label(first.span, "this one"));
    }
}
