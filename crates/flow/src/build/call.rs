//! Calls: arguments are read in order, and those passed by reference are written when the call returns.

use whet_diagnostics::Span;
use whet_hir::{
    Argument, Call, DynamicOperation, ExprId, FunctionId, MethodId, MethodKind, PropertyAccess, RefKind, WellKnown,
};

use super::Builder;
use crate::{Detour, EdgeKind, Reason, StepKind};

impl Builder<'_> {
    pub(super) fn call(&mut self, id: ExprId, call: &Call) {
        let method = call.target.method.def;
        let around = call.is_omitted.then(|| {
            let around = self.at.leave();
            let into = self.at.edge(self.at.block(), EdgeKind::Excluded, Reason::CallOmitted, self.body[id].span);
            self.at.start(into);
            around
        });
        let is_constructor = self.db[method].kind == MethodKind::Constructor;
        self.values(call.receiver.filter(|_| !is_constructor).as_slice());
        self.invoke(id, Some(method), &call.arguments);
        match call.receiver {
            Some(receiver) if is_constructor => self.write(receiver, None),
            receiver => self.after_receiver(receiver, method),
        }
        if let Some(around) = around {
            self.at.start(around);
        }
    }

    pub(super) fn property(&mut self, access: &PropertyAccess) {
        self.values(access.receiver.as_slice());
        access.arguments.iter().for_each(|argument| self.value(argument.value));
        if let Some(accessor) = access.getter.or(access.setter) {
            self.after_receiver(access.receiver, accessor.method.def);
        }
    }

    /// A struct's method may write to the variable that it is called on.
    fn after_receiver(&mut self, receiver: Option<ExprId>, method: MethodId) {
        let (method, Some(receiver)) = (&self.db[method], receiver) else { return };
        let owner = &self.db[method.owner];
        let is_immutable =
            owner.self_ty.is_simple() || matches!(owner.well_known, Some(WellKnown::NullableT | WellKnown::DateTime));
        if owner.is_value_type() && !is_immutable && !owner.is_readonly() && !method.is_readonly() {
            self.usage.write(self.db, self.body, receiver, None);
        }
    }

    /// Passes `arguments` to `method`, if it is known.
    pub(super) fn invoke(&mut self, id: ExprId, method: Option<MethodId>, arguments: &[Argument]) {
        for argument in arguments {
            self.before_call(argument.value, argument.ref_kind);
        }
        let span = self.body[id].span;
        self.at.step(StepKind::Call(id), span);
        if let Some(function) = method.and_then(|method| self.use_function(method, span)) {
            let returns = self.at.edge(self.at.block(), EdgeKind::After(Detour::Call(function)), Reason::Always, span);
            self.at.start(returns);
        }
        for argument in arguments.iter().filter(|argument| matches!(argument.ref_kind, RefKind::Ref | RefKind::Out)) {
            self.write(argument.value, None);
            if method.is_some_and(|method| self.db[method].is_extern()) {
                self.usage.fields.escape(self.db, self.body[argument.value].ty);
            }
        }
        // A field that is visibly passed by reference counts as assigned, even to a read-only parameter.
        let is_readonly = |argument: &Argument| matches!(argument.ref_kind, RefKind::In | RefKind::RefReadonly);
        for argument in arguments.iter().filter(|argument| argument.has_ref_keyword && is_readonly(argument)) {
            self.usage.write(self.db, self.body, argument.value, None);
        }
    }

    pub(super) fn dynamic(&mut self, operation: &DynamicOperation) {
        operation.arguments.iter().for_each(|argument| self.before_call(argument.value, argument.ref_kind));
        for argument in operation.arguments.iter().filter(|it| matches!(it.ref_kind, RefKind::Ref | RefKind::Out)) {
            self.write(argument.value, None);
        }
    }

    fn before_call(&mut self, argument: ExprId, ref_kind: RefKind) {
        if ref_kind == RefKind::Out { self.locate(argument) } else { self.value(argument) }
    }

    /// Notes a use of `method`, if it is a local function.
    pub(super) fn use_function(&mut self, method: MethodId, span: Span) -> Option<FunctionId> {
        let function = *self.local_functions.get(&method)?;
        self.usage.use_function(function);
        self.at.step(StepKind::UseFunction(function), span);
        Some(function)
    }
}
