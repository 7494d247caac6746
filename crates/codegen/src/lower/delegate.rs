//! Delegates for lambdas and method groups. One that captures nothing is made once, and a lambda in a loop once for
//! each frame that it is a method of.
//!
//! ```text
//! x => x + 1   =>   <>c.cache ?? (<>c.cache = new Func<int, int>(<>c.instance, &<>c.Lambda))
//! ```

use whet_hir::{ExprId, ExprKind, FunctionId, MethodKind, MethodTarget, SymbolFlags};
use whet_metadata::FieldFlags;

use super::Lowerer;
use crate::closure::Receiver;
use crate::host::{Host, HostKind};
use crate::il::{Op, SignatureData, Type};
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    pub(super) fn lambda(&mut self, expr: ExprId, function: FunctionId) -> Node<'t> {
        let plan = self.closures.of_function(function);
        let (object, method) = self.nested_function(plan, &[]);
        let delegate = self.construct_delegate(expr, object, self.t.invoke(Op::Ldftn, method, None, &[]));
        match plan.receiver {
            Receiver::Singleton(_) => self.cached(plan.host, delegate),
            _ if plan.is_cached_in_frame => self.cached_in(plan.host, object, delegate),
            _ => delegate,
        }
    }

    pub(super) fn method_group(&mut self, expr: ExprId, receiver: Option<ExprId>, target: &MethodTarget) -> Node<'t> {
        let delegate = self.new_delegate(expr, receiver, target);
        let nested = self.closures.of_local_function(target.method.def);
        let is_static = receiver.is_none() && nested.is_none_or(|plan| matches!(plan.receiver, Receiver::None));
        if !is_static || self.is_member_of_kind(MethodKind::StaticConstructor) {
            return delegate;
        }
        self.cached(self.static_holder("<>O"), delegate)
    }

    pub(super) fn new_delegate(&mut self, expr: ExprId, receiver: Option<ExprId>, target: &MethodTarget) -> Node<'t> {
        let t = self.t;
        let Some(receiver) = receiver else {
            let object = self
                .closures
                .of_local_function(target.method.def)
                .and_then(|plan| self.nested_function(plan, &self.db[target.method.type_args]).0);
            return self.construct_delegate(expr, object, self.function_pointer(target));
        };
        let object = t.boxed(self.value(receiver));
        let is_virtual = self.db[target.method.def].flags.intersects(SymbolFlags::DISPATCHED)
            && !self.db[target.method.def].is_static();
        if matches!(self.body[receiver].kind, ExprKind::Base) {
            let pointer = t.invoke(Op::Ldftn, self.base_method(receiver, target.method), None, &[]);
            return self.construct_delegate(expr, Some(object), pointer);
        }
        if !is_virtual {
            return self.construct_delegate(expr, Some(object), self.function_pointer(target));
        }
        // A verifier accepts only `dup; ldvirtftn; newobj`.
        let again = t.op(Op::Dup, &[], object.ty);
        self.construct_delegate(
            expr,
            Some(object),
            t.invoke(Op::Ldvirtftn, self.unit.translate.method(target.method), None, &[again]),
        )
    }

    pub(super) fn function_pointer(&self, target: &MethodTarget) -> Node<'t> {
        let method = match self.closures.of_local_function(target.method.def) {
            Some(plan) => self.nested_function(plan, &self.db[target.method.type_args]).1,
            None => self.unit.translate.method(target.method),
        };
        self.t.invoke(Op::Ldftn, method, target.constrained_to.map(|ty| self.unit.ty(ty)), &[])
    }

    fn construct_delegate(&self, expr: ExprId, object: Option<Node<'t>>, pointer: Node<'t>) -> Node<'t> {
        let t = self.t;
        self.unit.translate.note_use(self.body[expr].ty, self.body[expr].span);
        let signature = SignatureData::of_instance(Type::VOID, &[Type::OBJECT, Type::INT_PTR]);
        t.new_object(
            t.symbols.method(self.type_of(expr), ".ctor", &signature),
            &[object.unwrap_or(t.null(Type::OBJECT)), pointer],
        )
    }

    /// A class for static fields whose types may mention any type parameter in scope.
    pub(super) fn static_holder(&self, name: &str) -> Host {
        let plan = self.plan;
        let name = if plan.type_params.is_empty() {
            name.to_owned()
        } else {
            format!("{name}__{}_{}", self.unit.ordinal(), plan.number)
        };
        Host::nested(self.unit, &name, HostKind::Static, &plan.type_params)
    }

    /// Computes a reference at its first use and keeps it in a static field of `holder`.
    pub(super) fn cached(&mut self, holder: Host, value: Node<'t>) -> Node<'t> {
        self.cached_in(holder, None, value)
    }

    /// With an `object`, which is read several times, the field is one of that.
    fn cached_in(&mut self, holder: Host, object: Option<Node<'t>>, value: Node<'t>) -> Node<'t> {
        let t = self.t;
        let name = format!("<>9__{}", self.next_site());
        let flags = if object.is_some() { FieldFlags::empty() } else { FieldFlags::STATIC };
        let cache = t.field_of(object, holder.add_field(self.unit, &name, value.ty, flags));
        t.then(&[t.when(t.is_null(cache), t.assign(cache, value))], cache)
    }
}
