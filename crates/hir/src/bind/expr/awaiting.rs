//! `await`, and the awaiter pattern behind it.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::bind::context::{Returns, Within};
use crate::lookup::Lookup;
use crate::{Await, ExprId, ExprKind, FunctionKind, Ty, WellKnown, convert};

impl Binder<'_> {
    pub(super) fn bind_await(&mut self, operand: ast::ExprId, span: Span) -> ExprId {
        let operand = self.bind_operand(operand);
        let code = match operand.ty {
            Some(Ty::VOID) => Code::CS4008,
            None if matches!(
                operand.form,
                convert::Form::Null | convert::Form::Lambda(_) | convert::Form::Group(_)
            ) =>
            {
                Code::CS4001
            }
            _ => {
                let value = self.natural(operand);
                return self.await_value(value, span);
            }
        };
        self.report(code, span, format!("{} cannot be awaited", self.describe(&operand)));
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    pub(in crate::bind) fn await_value(&mut self, value: ExprId, span: Span) -> ExprId {
        self.check_await_is_allowed(span);
        let get_awaiter = self.call_named(value, name!("GetAwaiter"), Vec::new(), span);
        self.await_through(get_awaiter, self.ty(value), span)
    }

    /// The rest of an `await` on a value of the type `awaited`, given the call of its `GetAwaiter`.
    pub(in crate::bind) fn await_through(&mut self, get_awaiter: ExprId, awaited: Ty, span: Span) -> ExprId {
        let ty = self.ty(get_awaiter);
        if self.is_error(get_awaiter) {
            return self.error_node(span, [get_awaiter]);
        }
        let takes_nothing = match &self.nodes[get_awaiter].kind {
            ExprKind::Call(call) => call.arguments.len() == usize::from(call.receiver.is_none()),
            _ => true,
        };
        if ty == Ty::VOID || !takes_nothing {
            self.report(Code::CS1986, span, format!("{} has no `GetAwaiter` that `await` can use", self.show(awaited)));
            return self.error_node(span, [get_awaiter]);
        }
        let (awaiter, first) = self.placeholder(ty, span);
        let Some(is_completed) = self.is_completed(first, span) else { return self.error_node(span, [get_awaiter]) };
        let notifies = self.db.well_known_type(WellKnown::INotifyCompletion, &[]);
        if ty != Ty::DYNAMIC && !convert::is_boxing_or_reference(self.db, ty, notifies) {
            self.report(
                Code::CS4027,
                span,
                format!("the awaiter {} does not implement `INotifyCompletion`", self.show(ty)),
            );
        }
        let second = self.stand_in(awaiter, span);
        let get_result = self.call_named(second, name!("GetResult"), Vec::new(), span);
        self.add(
            ExprKind::Await(Box::new(Await { get_awaiter, awaiter, is_completed, get_result })),
            self.ty(get_result),
            span,
        )
    }

    fn is_completed(&mut self, awaiter: ExprId, span: Span) -> Option<ExprId> {
        let (ty, name) = (self.ty(awaiter), name!("IsCompleted"));
        if ty == Ty::DYNAMIC {
            let member = self.dynamic_member(awaiter, &ast::Ident { name, span }.into(), span);
            return Some(self.cast_expr(member, Ty::BOOL));
        }
        let property = self.try_property(awaiter, name, span).filter(|&it| self.ty(it) == Ty::BOOL);
        if property.is_none() {
            let code = if matches!(self.look_up(ty, name), Lookup::Missing) { Code::CS0117 } else { Code::CS4011 };
            self.report(code, span, format!("the awaiter {} has no `bool IsCompleted` property", self.show(ty)));
        }
        property
    }

    fn check_await_is_allowed(&mut self, span: Span) {
        let (frame, within) = (self.frame(), self.cx.within);
        let (code, message) = match frame.kind {
            _ if frame.is_query_clause => {
                (Code::CS1995, "in a query, only the first `from` and the source of a `join` can `await`")
            }
            FunctionKind::Lambda if !frame.is_async() => (Code::CS4034, "`await` needs the lambda to be `async`"),
            _ if !frame.is_async() => match frame.returns {
                _ if frame.parent.is_none()
                    && (self.member.is_none() || self.cx.within.contains(Within::FIELD_INITIALIZER)) =>
                {
                    (Code::CS1992, "`await` can only be used in an `async` function")
                }
                Returns::Declared { ty: Ty::VOID, .. } => {
                    (Code::CS4033, "`await` needs the method to be `async` and to return `Task`")
                }
                _ => (Code::CS4032, "`await` needs the method to be `async` and to return a task"),
            },
            _ if self.cx.scope.is_unsafe => (Code::CS4004, "`await` cannot be used in an unsafe context"),
            _ if within.contains(Within::LOCK) => (Code::CS1996, "`await` cannot be used inside `lock`"),
            _ if within.contains(Within::FILTER) => (Code::CS7094, "`await` cannot be used in an exception filter"),
            _ => return,
        };
        self.report(code, span, message);
    }
}
