//! Calls: of methods, delegates and function pointers, written or supplied by the compiler.

mod arguments;
mod defaults;
mod failure;
mod supplied;

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

pub(super) use self::defaults::CallOrigin;
pub(super) use self::failure::{CallKind, CallSite};
use super::binder::Binder;
use super::expr::Usage;
use crate::convert::{Form, MethodGroup, Operand, Receiver, Signature};
use crate::overload::{self, Arg, Callee, Candidate, Request, Resolution};
use crate::{
    Argument, Call, DynamicKind, ExprId, ExprKind, MethodKind, MethodRef, MethodTarget, RefKind, SymbolFlags, Ty,
};

impl Binder<'_> {
    pub(super) fn bind_call(&mut self, callee: ast::ExprId, syntax: &ast::Arguments, span: Span) -> ExprId {
        if let ([argument], true) = (&syntax.list[..], self.is_nameof(callee)) {
            return self.bind_nameof(argument.value, span);
        }
        let written = self.syntax(callee);
        let meaning = crate::deep(|| match &written.kind {
            ast::ExprKind::Name(name) => self.bind_name(name, Usage::Invoked),
            ast::ExprKind::Member { receiver, name } => self.bind_member(*receiver, name, Usage::Invoked, written.span),
            ast::ExprKind::PointerMember { receiver, name } => {
                self.bind_pointer_member(*receiver, name, Usage::Invoked, written.span)
            }
            _ => self.bind_meaning(callee),
        });
        let callee = match meaning {
            super::expr::Meaning::Type(ty) if ty != Ty::ERROR => {
                let failed = self.fail(
                    Code::CS1955,
                    written.span,
                    format!("{} is a type; write `new` to create one", self.show(ty)),
                );
                self.operand(failed)
            }
            meaning => self.readable(meaning, written.span),
        };
        let args = self.bind_arguments(&syntax.list);
        let call = self.call_from(span, CallOrigin::of_arguments(syntax), |it| it.invoke(callee, args, span));
        if self.db.contains_pointer(self.ty(call)) {
            self.require_unsafe(span);
        }
        call
    }

    pub(super) fn invoke(&mut self, callee: Operand, args: Vec<Arg>, span: Span) -> ExprId {
        if let Form::Group(group) = &callee.form {
            return self.invoke_group(group, args, callee.span, span);
        }
        let ty = callee.ty.unwrap_or(Ty::VOID);
        if let Some(invoke) = self.db.delegate_invoke(ty) {
            let delegate = self.natural(callee);
            return self.invoke_delegate(delegate, invoke, args, span);
        }
        if let Some(signature) = Signature::of_pointer(self.db, ty) {
            let pointer = self.natural(callee);
            return self.invoke_pointer(pointer, &signature, args, span);
        }
        if ty == Ty::DYNAMIC {
            return self.dynamic(DynamicKind::Invoke, [callee.into()].into_iter().chain(args).collect(), ty, span);
        }
        if ty != Ty::ERROR {
            self.report(Code::CS0149, callee.span, format!("{} cannot be called", self.describe(&callee)));
        }
        let callee = self.recover(callee);
        self.failed_call(Some(callee), args, Ty::ERROR, span)
    }

    pub(super) fn invoke_group(&mut self, group: &MethodGroup, args: Vec<Arg>, callee: Span, span: Span) -> ExprId {
        let written_receiver = if let Receiver::Value(value) = group.receiver { Some(value) } else { None };
        if written_receiver.is_some_and(|value| self.ty(value) == Ty::DYNAMIC) {
            return self.dynamic_call(group, args, span);
        }
        let outcome = overload::resolve_group(self, group, Request::new(&args));
        let is_local = group.methods.first().is_some_and(|it| self.db[it.def].is_local_function());
        if has_dynamic(&args) && !is_local && outcome.resolution.may_apply_at_run_time() {
            if outcome.extension_args.is_none() {
                return self.dynamic_call(group, args, span);
            }
            self.report(Code::CS1973, span, "an extension method cannot be called with `dynamic` arguments; cast them");
        }
        let is_extension = outcome.extension_args.is_some();
        let args = outcome.extension_args.unwrap_or(args);
        let Resolution::Found(candidate) = outcome.resolution else {
            self.mentioned_functions.extend(group.methods.first().filter(|_| is_local).map(|it| it.def));
            let site = CallSite { kind: CallKind::Group { group, is_extension }, name: group.name_span, callee };
            let ty = self.report_unresolved(&outcome.resolution, &args, site);
            return self.failed_call(written_receiver.filter(|_| !is_extension), args, ty, span);
        };
        let Callee::Method(method) = candidate.callee else { unreachable!("a group holds methods") };
        let receiver = match () {
            () if is_extension || is_local => Ok(None),
            () => self.instance_for(method.def.into(), group.receiver, callee),
        };
        let call = self.finish_call(receiver.unwrap_or_else(Some), &candidate, args, span);
        if let (Some(ty), ExprKind::Call(call)) =
            (self.constraining_type(group.receiver), &mut self.nodes.exprs[call].kind)
        {
            call.target.constrained_to = Some(ty);
        }
        call
    }

    fn invoke_delegate(&mut self, delegate: ExprId, invoke: MethodRef, args: Vec<Arg>, span: Span) -> ExprId {
        match overload::resolve(self, [Callee::Method(invoke)], Request::new(&args)) {
            Resolution::Found(_) if has_dynamic(&args) => self.dynamic(
                DynamicKind::Invoke,
                [self.operand(delegate).into()].into_iter().chain(args).collect(),
                Ty::DYNAMIC,
                span,
            ),
            Resolution::Found(candidate) => self.finish_call(Some(delegate), &candidate, args, span),
            failure => {
                let site = CallSite::at(CallKind::Delegate(self.ty(delegate)), self.span(delegate));
                let ty = self.report_unresolved(&failure, &args, site);
                self.failed_call(Some(delegate), args, ty, span)
            }
        }
    }

    fn invoke_pointer(&mut self, pointer: ExprId, signature: &Signature, args: Vec<Arg>, span: Span) -> ExprId {
        self.require_unsafe(span);
        if args.len() != signature.params.len() {
            self.report(
                Code::CS8756,
                span,
                format!("this function pointer takes {} arguments", signature.params.len()),
            );
            return self.failed_call(Some(pointer), args, signature.return_ty, span);
        }
        let mut arguments = Vec::new();
        for (position, (arg, &(ref_kind, ty))) in args.into_iter().zip(&signature.params).enumerate() {
            if let Some(name) = arg.name {
                self.report(Code::CS8905, name.span, "a function pointer takes no named arguments");
            }
            self.check_argument(&arg, position + 1, (ref_kind, ty));
            let has_ref_keyword = arg.ref_kind.is_by_ref();
            let value = self.pass(arg, ty);
            arguments.push(Argument { value, parameter: position as u16, ref_kind, has_ref_keyword });
        }
        self.add(ExprKind::CallPointer { pointer, arguments: arguments.into() }, signature.return_ty, span)
    }

    /// The call of the method that overload resolution picked.
    pub(super) fn finish_call(
        &mut self,
        mut receiver: Option<ExprId>,
        candidate: &Candidate,
        args: Vec<Arg>,
        span: Span,
    ) -> ExprId {
        let Callee::Method(method) = candidate.callee else { unreachable!("only methods are called") };
        let symbol = &self.db[method.def];
        self.check_use(method.def.into(), span);
        if symbol.kind == MethodKind::Destructor || self.is_object_finalize(method) {
            let code = if receiver.is_some_and(|it| self.is_base(it)) { Code::CS0250 } else { Code::CS0245 };
            self.report(code, span, "a finalizer cannot be called; the runtime does that");
        } else if symbol.flags.contains(SymbolFlags::UNMANAGED_CALLERS_ONLY) {
            self.report(
                Code::CS8901,
                span,
                "an `[UnmanagedCallersOnly]` method can only be called through a function pointer",
            );
        } else if symbol.is_vararg() {
            self.report(Code::WH0001, span, "calling a method that takes `__arglist` is not supported");
        }
        if let Some(value) = receiver.filter(|&it| {
            method.owner != self.ty(it) && self.db.is_ref_struct(self.ty(it)) && !self.db.is_value_type(method.owner)
        }) {
            let message = format!(
                "{} is a ref struct, so it cannot be boxed for a method of {}",
                self.show(self.ty(value)),
                self.show(method.owner)
            );
            self.report(Code::CS0029, self.span(value), message);
        }
        let arguments = self.finish_arguments(candidate, args, &mut receiver, span);
        self.call_node(receiver, method, arguments, span)
    }

    fn is_object_finalize(&self, method: MethodRef) -> bool {
        let symbol = &self.db[method.def];
        symbol.name == whet_syntax::name!("Finalize") && self.db.least_overridden(method).owner == Ty::OBJECT
    }

    pub(super) fn call_node(
        &mut self,
        receiver: Option<ExprId>,
        method: MethodRef,
        arguments: Box<[Argument]>,
        span: Span,
    ) -> ExprId {
        let symbol = &self.db[method.def];
        self.check_base_call(receiver, method, span);
        let is_omitted = symbol.is_omitted_partial() || self.db.is_call_omitted(method.def, self.cx.scope.file);
        let call = Call { receiver, target: self.call_target(method, receiver), arguments, is_omitted };
        self.add(ExprKind::Call(Box::new(call)), self.db.return_type(method), span)
    }

    pub(super) fn check_base_call(&mut self, receiver: Option<ExprId>, method: MethodRef, span: Span) {
        if self.db[method.def].is_abstract() && receiver.is_some_and(|it| self.is_base(it)) {
            self.report(
                Code::CS0205,
                span,
                format!("`{}` is abstract in the base class", self.db.display_method(method)),
            );
        }
    }

    /// The declaration that the IL names: the one that introduced a virtual method, as far up as it returns the same.
    pub(super) fn call_target(&self, method: MethodRef, receiver: Option<ExprId>) -> MethodTarget {
        let db = self.db;
        if !db[method.def].is_override()
            || db.is_value_type(method.owner)
            || receiver.is_some_and(|it| self.is_base(it))
        {
            return method.into();
        }
        let is_alike = |base: &MethodRef| {
            db.is_identical(db.return_type(*base), db.return_type(method))
                && db.is_accessible(base.def, self.enclosing_def(), None)
        };
        std::iter::successors(Some(method), |&it| db.overridden_method(it).filter(is_alike))
            .last()
            .unwrap_or(method)
            .into()
    }

    /// What is left of a call with an error: its receiver and arguments.
    pub(super) fn failed_call(&mut self, receiver: Option<ExprId>, args: Vec<Arg>, ty: Ty, span: Span) -> ExprId {
        let receiver = receiver.map(|value| Argument::new(value, 0, RefKind::Value));
        let args = args.into_iter().map(|arg| Argument {
            value: self.recover(arg.operand),
            parameter: 0,
            ref_kind: arg.ref_kind,
            has_ref_keyword: arg.ref_kind.is_by_ref(),
        });
        let parts = receiver.into_iter().chain(args).collect();
        self.add(ExprKind::Error(parts), ty, span)
    }
}

pub(super) fn has_dynamic(args: &[Arg]) -> bool {
    args.iter().any(|arg| arg.operand.ty == Some(Ty::DYNAMIC) && arg.ref_kind == RefKind::Value)
}
