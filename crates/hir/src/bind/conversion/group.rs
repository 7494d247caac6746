//! Method groups as delegates and as function pointers.

use whet_diagnostics::{Code, Span};

use crate::bind::binder::Binder;
use crate::bind::call::{CallKind, CallSite};
use crate::convert::{self, MethodGroup, Receiver, Signature};
use crate::overload::{Rejection, Resolution};
use crate::{ExprId, ExprKind, MethodRef, MethodTarget, RefKind, SymbolFlags, Ty};

impl Binder<'_> {
    /// `at` is the group, and `span` the expression that makes the delegate.
    pub(in crate::bind) fn group_to_delegate(&mut self, group: &MethodGroup, ty: Ty, at: Span, span: Span) -> ExprId {
        let db = self.db;
        let chosen = Signature::of_delegate(db, ty)
            .and_then(|signature| self.choose_method(group, &signature, (Code::CS0123, ty), at, span));
        let Some((method, is_extension)) = chosen else {
            let value = self.recover_group(group, at);
            return self.typed_error(ty, span, [value]);
        };
        let symbol = &db[method.def];
        let receiver = match group.receiver {
            Receiver::Value(value) | Receiver::Either(value) if is_extension => Some(value),
            _ if symbol.is_local_function() => None,
            receiver => self.instance_for(method.def.into(), receiver, at).unwrap_or_else(Some),
        };
        let problem = match () {
            () if is_extension && !db.is_reference_type(db.param_type(method, 0)) => {
                Some((Code::CS1113, "extends a value type"))
            }
            () if symbol.is_omitted_partial() => Some((Code::CS0762, "has no implementation")),
            () if !db.conditional_symbols(method.def).is_empty() => Some((Code::CS1618, "is `[Conditional]`")),
            () if symbol.flags.contains(SymbolFlags::UNMANAGED_CALLERS_ONLY) => {
                Some((Code::CS8902, "is `[UnmanagedCallersOnly]`"))
            }
            () if db.nullable_underlying(method.owner).is_some() && !symbol.is_override() => {
                Some((Code::CS1728, "belongs to `Nullable<T>`"))
            }
            () if receiver.is_some_and(|it| db.is_ref_struct(self.ty(it))) => {
                Some((Code::CS0029, "needs a boxed ref struct"))
            }
            () => None,
        };
        if let Some((code, problem)) = problem {
            self.report(
                code,
                span,
                format!("`{}` {problem}, so no delegate can stand for it", db.display_method(method)),
            );
        }
        self.check_base_call(receiver, method, at);
        let target = MethodTarget {
            constrained_to: self.constraining_type(group.receiver),
            ..self.call_target(method, receiver)
        };
        self.add(ExprKind::Delegate { receiver, target: Box::new(target), is_fresh: false }, ty, span)
    }

    pub(super) fn group_to_pointer(&mut self, group: &MethodGroup, ty: Ty, span: Span) -> ExprId {
        let chosen = Signature::of_pointer(self.db, ty).and_then(|signature| {
            self.choose_method(group, &signature, (Code::CS8757, ty), Span { start: span.start + 1, ..span }, span)
        });
        let Some((method, is_extension)) = chosen else { return self.typed_error(ty, span, []) };
        if is_extension || !self.db[method.def].is_static() {
            let (code, at) = if is_extension { (Code::CS8788, span) } else { (Code::CS8759, group.name_span) };
            self.report(code, at, "a function pointer can only point to a static method");
        }
        let target = MethodTarget { method, constrained_to: self.constraining_type(group.receiver) };
        self.add(ExprKind::MethodAddress(Box::new(target)), ty, span)
    }

    /// The method that a delegate or pointer type picks, and whether it is an extension method.
    fn choose_method(
        &mut self,
        group: &MethodGroup,
        target: &Signature,
        (mismatch, ty): (Code, Ty),
        at: Span,
        span: Span,
    ) -> Option<(MethodRef, bool)> {
        let db = self.db;
        let outcome = convert::resolve_for_delegate(self, group, target);
        let is_extension = outcome.extension_args.is_some();
        let is_telling = |it: &Rejection| {
            matches!(
                it,
                Rejection::Receiver(_) | Rejection::Return(_) | Rejection::Constraints(_) | Rejection::Inference(_)
            )
        };
        match &outcome.resolution {
            Resolution::Found(candidate) => {
                let method = candidate.callee.method()?;
                let fits = |(&(kind, from), &to): (&(RefKind, Ty), &Ty)| {
                    kind.is_by_ref() || convert::is_identity_or_reference(db, from, to) || db.is_pointer(from)
                };
                if target.params.iter().zip(&candidate.types[usize::from(is_extension)..]).all(fits) {
                    self.check_use(method.def.into(), at);
                    return Some((method, is_extension));
                }
            }
            Resolution::Failed(rejections) if !rejections.iter().any(is_telling) => {}
            failure => {
                let args = outcome.extension_args.clone().unwrap_or_else(|| target.as_arguments(at));
                self.report_unresolved(
                    failure,
                    &args,
                    CallSite { kind: CallKind::Group { group, is_extension }, name: at, callee: at },
                );
                return None;
            }
        }
        let place = if at == span && mismatch == Code::CS0123 { group.name_span } else { span };
        self.report(
            mismatch,
            place,
            format!("no overload of `{}` has the parameters of {}", group.name, self.show(ty)),
        );
        None
    }

    pub(super) fn recover_group(&mut self, group: &MethodGroup, span: Span) -> ExprId {
        let local = group.methods.first().map(|it| it.def).filter(|&it| self.db[it].is_local_function());
        self.mentioned_functions.extend(local);
        let used = if let Receiver::Value(value) = group.receiver { Some(value) } else { None };
        self.error_node(span, used)
    }
}
