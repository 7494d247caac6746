//! A call through `base` from a lambda or a state machine. Only the class's own methods may verifiably bypass virtual
//! dispatch, so the call goes through one.
//!
//! ```text
//! () => base.F(x)   =>   () => this.Wrapper(x)        R Wrapper(X x) => base.F(x);
//! ```

use whet_hir::{ExprId, MethodRef, SymbolFlags};
use whet_metadata::{Access, MethodFlags};

use super::Lowerer;
use crate::closure::Receiver;
use crate::declare;
use crate::host::{Host, method_parameters};
use crate::il::{Method, MethodDef, Substitution};

impl Lowerer<'_> {
    /// The method to call, without dispatch, for `target` on the `base` expression.
    pub(super) fn base_method(&self, base: ExprId, target: MethodRef) -> Method {
        let (unit, symbols, plan, function) = (self.unit, self.t.symbols, self.plan, &self.body[self.plan.id]);
        let method = unit.translate.method(target);
        let is_in_owner = matches!(plan.receiver, Receiver::This) && !function.is_async && function.yield_ty.is_none();
        if is_in_owner
            || !self.db[target.def].flags.intersects(SymbolFlags::DISPATCHED)
            || self.db[unit.owner].is_value_type()
        {
            return method;
        }
        let (host, data, arity) = (Host::owner(unit), &symbols[method], plan.type_params.len());
        let seen_here = Substitution {
            symbols,
            type_arguments: symbols.type_arguments(data.owner),
            method_arguments: &data.type_arguments,
        };
        let mut signature = symbols[seen_here.signature(data.signature)].clone();
        signature.generic_arity = arity as u32;
        let name = format!("<{}>n__{}_{}", &symbols[data.name], unit.ordinal(), u32::from(base.into_raw()));
        let mut def =
            MethodDef::new(host.method(unit, &name, &signature), MethodFlags::HIDE_BY_SIG | Access::Private.into());
        def.generic_params = host.generic_params(unit, &plan.type_params, arity);
        def.attributes = declare::compiler_generated(unit);
        let wrapper = symbols.instantiate(def.method, &method_parameters(symbols, 0..arity));
        host.synthesize(unit, def, &signature, |t, arguments| t.ret(t.call(method, arguments)));
        wrapper
    }
}
