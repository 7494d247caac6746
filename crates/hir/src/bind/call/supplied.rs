//! The calls that the compiler writes: of framework methods, and of the methods that a pattern names.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, Ident};

use crate::bind::binder::Binder;
use crate::bind::expr::Usage;
use crate::convert::{MethodGroup, Receiver};
use crate::lookup::Lookup;
use crate::overload::{self, Arg, Callee, ReceiverRule, Request, Resolution};
use crate::{Argument, ExprId, MethodRef, Name, Ty};

impl Binder<'_> {
    /// Calls a known method with values of its parameters' types.
    pub(in crate::bind) fn call(
        &mut self,
        receiver: Option<ExprId>,
        method: MethodRef,
        values: &[ExprId],
        span: Span,
    ) -> ExprId {
        let arguments = self.positional(method, values);
        self.call_node(receiver, method, arguments.into(), span)
    }

    pub(in crate::bind) fn positional(&self, method: MethodRef, values: &[ExprId]) -> Vec<Argument> {
        let pairs = values.iter().zip(&self.db[method.def].params).enumerate();
        pairs.map(|(position, (&value, param))| Argument::new(value, position as u16, param.ref_kind)).collect()
    }

    pub(in crate::bind) fn call_with_defaults(&mut self, receiver: ExprId, method: MethodRef, span: Span) -> ExprId {
        let mut arguments = Vec::new();
        self.add_defaults(Callee::Method(method), &mut arguments, span);
        self.call_node(Some(receiver), method, arguments.into(), span)
    }

    /// A method that the framework must have; reports it if it is missing.
    pub(in crate::bind) fn framework_method(
        &mut self,
        owner: Ty,
        name: Name,
        params: &[Ty],
        span: Span,
    ) -> Option<MethodRef> {
        let found = self.db.methods_named(owner, name).find(|&it| self.db.param_types(it).eq(params.iter().copied()));
        if found.is_none() && owner != Ty::ERROR {
            self.report(
                Code::CS0656,
                span,
                format!("this needs `{}.{name}`, which no referenced assembly has", self.db.display(owner)),
            );
        }
        found
    }

    /// `receiver.name(args)`, with the errors that it would have if it were written at `span`.
    pub(in crate::bind) fn call_named(&mut self, receiver: ExprId, name: Name, args: Vec<Arg>, span: Span) -> ExprId {
        let meaning =
            self.member_of_value(receiver, &ast::SimpleName::from(Ident { name, span }), Usage::Invoked, span);
        let callee = self.readable(meaning, span);
        self.invoke(callee, args, span)
    }

    /// `Owner.name(args)`.
    pub(in crate::bind) fn call_static(&mut self, owner: Ty, name: Name, args: Vec<Arg>, span: Span) -> ExprId {
        let group = self.group_named(Receiver::Type(owner), owner, name, span);
        if group.methods.is_empty() {
            self.framework_method(owner, name, &[], span);
            return self.failed_call(None, args, Ty::ERROR, span);
        }
        self.invoke_group(&group, args, span, span)
    }

    pub(in crate::bind) fn group_named(&self, receiver: Receiver, ty: Ty, name: Name, name_span: Span) -> MethodGroup {
        let methods = if let Lookup::Methods(methods) = self.look_up(ty, name) { methods } else { Vec::new() };
        MethodGroup { name, name_span, methods, type_args: None, receiver, scope: self.cx.scope }
    }

    /// The call of an instance or extension method, if exactly one fits.
    pub(in crate::bind) fn try_call(
        &mut self,
        receiver: ExprId,
        name: Name,
        args: &[Arg],
        span: Span,
    ) -> Option<ExprId> {
        let group = self.group_named(Receiver::Value(receiver), self.ty(receiver), name, span);
        let outcome = overload::resolve_group(self, &group, Request::new(args));
        let Resolution::Found(candidate) = outcome.resolution else { return None };
        let receiver = outcome.extension_args.is_none().then_some(receiver);
        Some(self.finish_call(receiver, &candidate, outcome.extension_args.unwrap_or_else(|| args.to_vec()), span))
    }

    pub(in crate::bind) fn try_instance_call(
        &mut self,
        receiver: ExprId,
        name: Name,
        args: &[Arg],
        span: Span,
    ) -> Option<ExprId> {
        let Lookup::Methods(methods) = self.look_up(self.ty(receiver), name) else { return None };
        let request = Request { receiver: ReceiverRule::Instance, ..Request::new(args) };
        let Resolution::Found(candidate) = overload::resolve(self, methods.into_iter().map(Callee::Method), request)
        else {
            return None;
        };
        Some(self.finish_call(Some(receiver), &candidate, args.to_vec(), span))
    }
}
