//! The signatures of functions that suspend: iterators (§15.14) and `async` functions (§15.15).

use whet_diagnostics::Code;
use whet_syntax::ast;

use super::Checker;
use crate::{MethodId, Scope, SymbolFlags, Ty, WellKnown};

/// `MethodImplOptions.Synchronized`.
const SYNCHRONIZED: i128 = 0x20;

impl Checker<'_> {
    pub(super) fn suspension(&mut self, id: MethodId, scope: &Scope, body: Option<ast::FunctionBody>) {
        let is_iterator = body.is_some_and(ast::FunctionBody::has_yield);
        if self.db[id].is_async() {
            self.async_function(id);
        }
        if is_iterator {
            self.iterator(id, scope);
        }
    }

    fn async_function(&mut self, id: MethodId) {
        let db = self.db;
        let (method, span) = (&db[id], self.span(id));
        let ty = method.return_ty;
        let is_stream = db.iterator_element(ty).is_some_and(|(_, is_async)| is_async);
        let is_valid = matches!(ty, Ty::VOID | Ty::ERROR)
            || is_stream
            || db.task_result(ty).is_some()
            || db.async_method_builder(id).is_some();
        self.first(
            span,
            &[
                (
                    !is_valid,
                    Code::CS1983,
                    "an `async` function must return `void`, a task-like type or an asynchronous stream",
                ),
                (method.return_ref.is_by_ref(), Code::CS1073, "an `async` function cannot return by reference"),
            ],
        );
        let is_member = !method.is_local_function();
        let options = is_member
            .then(|| db.first_argument(&method.attributes, WellKnown::MethodImplAttribute))
            .flatten()
            .and_then(|value| value.as_int());
        let tokens = method
            .params
            .iter()
            .filter(|param| db.has_attribute(&param.attributes, WellKnown::EnumeratorCancellationAttribute));
        let is_critical = db.enclosing_defs(Some(method.owner)).any(|def| {
            [WellKnown::SecurityCriticalAttribute, WellKnown::SecuritySafeCriticalAttribute]
                .into_iter()
                .any(|class| db.has_attribute(&db[def].attributes, class))
        });
        self.each(
            span,
            &[
                (is_critical, Code::CS4031, "an `async` function cannot be inside a security-critical type"),
                (
                    options.is_some_and(|bits| bits & SYNCHRONIZED != 0),
                    Code::CS4015,
                    "an `async` method cannot be `Synchronized`",
                ),
                (is_stream && tokens.count() > 1, Code::CS8426, "only one parameter can have `EnumeratorCancellation`"),
            ],
        );
        for param in &method.params {
            self.first(
                param.span.unwrap_or(span),
                &[
                    (
                        param.ref_kind.is_by_ref(),
                        Code::CS1988,
                        "an `async` function cannot have `ref`, `in` or `out` parameters",
                    ),
                    (db.contains_pointer(param.ty), Code::CS4005, "an `async` function cannot have pointer parameters"),
                    (
                        db.is_ref_struct(param.ty) || db.is_restricted(param.ty),
                        Code::CS4012,
                        "an `async` function cannot have stack-only parameters",
                    ),
                ],
            );
        }
    }

    fn iterator(&mut self, id: MethodId, scope: &Scope) {
        let db = self.db;
        let (method, span) = (&db[id], self.span(id));
        let element = db.iterator_element(method.return_ty);
        self.first(
            span,
            &[
                (method.return_ref.is_by_ref(), Code::CS8154, "an iterator cannot return by reference"),
                (
                    element.is_none() && method.return_ty != Ty::ERROR,
                    Code::CS1624,
                    "a function with `yield` must return an enumerable or an enumerator interface",
                ),
                (
                    element.is_some_and(|(_, is_async)| is_async) && !method.is_async(),
                    Code::CS8403,
                    "an iterator of an asynchronous stream must be `async`",
                ),
            ],
        );
        let is_unsafe = method.flags.contains(SymbolFlags::UNSAFE)
            || method.is_local_function()
                && scope.is_unsafe
                && scope.member.is_some_and(|outer| outer.flags(db).contains(SymbolFlags::UNSAFE));
        self.each(
            span,
            &[
                (method.is_vararg(), Code::CS1636, "an iterator cannot have `__arglist`"),
                (is_unsafe && db.options.allow_unsafe, Code::CS1629, "an iterator cannot be unsafe"),
            ],
        );
        for param in &method.params {
            self.first(
                param.span.unwrap_or(span),
                &[
                    (
                        param.ref_kind.is_by_ref(),
                        Code::CS1623,
                        "an iterator cannot have `ref`, `in` or `out` parameters",
                    ),
                    (db.contains_pointer(param.ty), Code::CS1637, "an iterator cannot have pointer parameters"),
                ],
            );
        }
    }
}
