//! `try`, `using` and `lock`.
//!
//! ```text
//! lock (x) S   =>   o = x; taken = false; try { Monitor.Enter(o, ref taken); S } finally { if (taken) Monitor.Exit(o); }
//! ```

use whet_hir::{Declarator, ExprId, StmtId};

use super::Lowerer;
use crate::il::Type;
use crate::translate::runtime;
use crate::tree::{Catch, Node};

impl<'t> Lowerer<'t> {
    pub(super) fn try_statement(
        &mut self,
        body: StmtId,
        catches: &[whet_hir::Catch],
        finally: Option<StmtId>,
    ) -> Node<'t> {
        let t = self.t;
        let mut node = self.statement(body);
        if !catches.is_empty() {
            node = t.try_catch(node, &catches.iter().map(|catch| self.catch(catch)).collect::<Vec<_>>());
        }
        finally.map_or(node, |finally| t.try_finally(node, self.statement(finally)))
    }

    fn catch(&mut self, catch: &whet_hir::Catch) -> Catch<'t> {
        let (t, ty, mut entry) = (self.t, self.unit.ty(catch.ty), vec![self.source(catch.span)]);
        self.enter_scope(&catch.variables, &mut entry);
        let exception = catch.variable.map(|variable| {
            let storage = self.storage(variable);
            storage.as_local().unwrap_or_else(|| {
                let caught = t.new_temp(ty);
                entry.push(t.assign(storage, t.local(caught)));
                caught
            })
        });
        let filter = catch.filter.map(|filter| t.then(&std::mem::take(&mut entry), self.value(filter)));
        Catch { ty, exception, filter, body: t.then(&entry, self.statement(catch.body)) }
    }

    pub(super) fn using(&mut self, resource: Declarator, dispose: ExprId, body: StmtId) -> Node<'t> {
        let t = self.t;
        t.block(&[self.declarator(resource), t.try_finally(self.statement(body), self.effect(dispose))])
    }

    pub(super) fn lock(&mut self, value: ExprId, body: StmtId) -> Node<'t> {
        let (t, unit, mut steps) = (self.t, self.unit, Vec::new());
        let (object, taken) = (t.copy(self.value(value), &mut steps), t.named_local("lockTaken", Type::BOOL));
        steps.push(t.assign(taken, t.bool(false)));
        let enter = t.call(unit.runtime(&runtime::MONITOR_ENTER), &[object, t.address(taken)]);
        let exit = t.when(taken, t.call(unit.runtime(&runtime::MONITOR_EXIT), &[object]));
        t.then(&steps, t.try_finally(t.block(&[enter, self.statement(body)]), exit))
    }
}
