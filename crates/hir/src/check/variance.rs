//! Variance safety (§18.2.3.2): an `out` parameter only comes out of an interface or a delegate, an `in` one only goes in.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::Checker;
use crate::{
    EventId, Member, MethodId, Param, Program, PropertyId, RefKind, Report, SymbolFlags, Ty, TyKind, TypeDefId,
    TypeDefKind, TypeParamId, Variance,
};

/// The ways that values of a type move at some place.
#[derive(Clone, Copy)]
struct Flow {
    inward: bool,
    outward: bool,
}

const INWARD: Flow = Flow { inward: true, outward: false };
const OUTWARD: Flow = Flow { inward: false, outward: true };
const BOTH: Flow = Flow { inward: true, outward: true };

impl Flow {
    fn reversed(self) -> Self {
        Self { inward: self.outward, outward: self.inward }
    }

    /// A reference can be both read and written.
    fn through(self, ref_kind: RefKind) -> Self {
        if ref_kind.is_by_ref() { BOTH } else { self }
    }
}

impl Checker<'_> {
    pub(super) fn type_variance(&mut self, def: TypeDefId) {
        let db = self.db;
        let symbol = &db[def];
        if !has_variance(db, def) {
            return;
        }
        if !matches!(symbol.kind, TypeDefKind::Interface | TypeDefKind::Delegate)
            && symbol.outer.is_some_and(|outer| db[outer].is_interface())
        {
            self.diags.report(
                Code::CS8427,
                self.span(def),
                "an interface with `in` or `out` parameters cannot hold a class, a struct or an enum",
            );
        }
        for &base in db[db.bases(def).interfaces].iter().filter(|_| symbol.is_interface()) {
            if let Some(param) = first_unsafe(db, base, OUTWARD) {
                self.report_variance(param, db[param].span.unwrap_or_default());
            }
        }
    }

    fn is_variant_member(&self, member: Member) -> bool {
        let db = self.db;
        let is_plain_static = member.is_static(db) && !member.flags(db).intersects(SymbolFlags::DISPATCHED);
        member.owner(db).is_some_and(|owner| db[owner].is_interface() && has_variance(db, owner)) && !is_plain_static
    }

    pub(super) fn method_variance(&mut self, id: MethodId, syntax: &ast::Function) {
        let db = self.db;
        if !self.is_variant_member(id.into()) {
            return;
        }
        self.signature_variance(id, syntax.return_type, &syntax.params);
        for &param in &db[id].type_params {
            for &bound in &db[db.constraint_types(param)] {
                self.variant_use(bound, INWARD, db[param].span.unwrap_or_default());
            }
        }
    }

    pub(super) fn signature_variance(&mut self, id: MethodId, result: ast::RefType, params: &ast::Params) {
        let method = &self.db[id];
        self.variant_use(method.return_ty, OUTWARD.through(method.return_ref), result.span);
        self.param_variance(&method.params, params);
    }

    pub(super) fn property_variance(&mut self, id: PropertyId, decl: &ast::PropertyDecl) {
        let property = &self.db[id];
        if self.is_variant_member(id.into()) {
            let flow = Flow { inward: property.setter.is_some(), outward: property.getter.is_some() };
            self.variant_use(property.ty, flow.through(property.ref_kind), decl.ty.span);
            decl.params.iter().for_each(|params| self.param_variance(&property.params, params));
        }
    }

    pub(super) fn event_variance(&mut self, id: EventId) {
        if self.is_variant_member(id.into()) {
            self.variant_use(self.db[id].ty, INWARD, self.span(id));
        }
    }

    fn param_variance(&mut self, params: &[Param], syntax: &ast::Params) {
        for (param, ty) in params.iter().zip(syntax.list.iter().filter_map(|param| param.ty)) {
            self.variant_use(param.ty, INWARD.through(param.ref_kind), self.db.tree(syntax.span.file)[ty].span);
        }
    }

    fn variant_use(&mut self, ty: Ty, flow: Flow, span: Span) {
        if let Some(param) = first_unsafe(self.db, ty, flow) {
            self.report_variance(param, span);
        }
    }

    fn report_variance(&mut self, param: TypeParamId, span: Span) {
        let param = &self.db[param];
        let (name, keyword, direction) =
            if param.variance == Variance::Out { (param.name, "out", "in") } else { (param.name, "in", "out") };
        self.diags.report(
            Code::CS1961,
            span,
            format!("`{name}` is declared `{keyword}`, but here its values would go `{direction}`"),
        );
    }
}

fn has_variance(db: &Program, def: TypeDefId) -> bool {
    db[def].type_params.iter().any(|&param| db[param].variance != Variance::Invariant)
}

/// The first type parameter in `ty` whose values would move against its variance.
fn first_unsafe(db: &Program, ty: Ty, flow: Flow) -> Option<TypeParamId> {
    match *db.kind(ty) {
        _ if !db.contains_type_param(ty) => None,
        TyKind::Param(param) => match db[param].variance {
            Variance::Out if flow.inward => Some(param),
            Variance::In if flow.outward => Some(param),
            _ => None,
        },
        TyKind::Array { element, .. } => crate::deep(|| first_unsafe(db, element, flow)),
        TyKind::Named { def, args, .. } => db[def].type_params.iter().zip(&db[args]).find_map(|(&param, &arg)| {
            let flow = match db[param].variance {
                Variance::Out => flow,
                Variance::In => flow.reversed(),
                Variance::Invariant => BOTH,
            };
            crate::deep(|| first_unsafe(db, arg, flow))
        }),
        _ => None,
    }
}
