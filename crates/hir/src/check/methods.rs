//! Methods and local functions (§15.6, §13.6.4).

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, ModifierSet as M};

use super::Checker;
use super::params::ParamOwner;
use crate::{MethodId, RefKind, Report, Scope, Ty, TypeDefKind};

impl Checker<'_> {
    pub(super) fn method(&mut self, id: MethodId, scope: &Scope, syntax: &ast::Member, decl: &ast::MethodDecl) {
        let db = self.db;
        let (method, span, function) = (&db[id], decl.name.span, &decl.function);
        let has_body = function.body.is_some();
        let is_generic = !method.type_params.is_empty() || !db[method.owner].type_params.is_empty();
        let has_error = method.is_partial() && self.partial_method(id, syntax.modifiers.set)
            || self.modifier_combination(id.into(), syntax.modifiers.set)
            || self.static_return(id, span)
            || self.virtual_placement(id.into())
            || self.first(
                span,
                &[(!has_body && method.is_async(), Code::CS1994, "only a method with a body can be `async`")],
            )
            || self.missing_body(id, has_body)
            || self.placement(id.into());
        if !has_error && method.is_vararg() {
            self.first(
                span,
                &[
                    (
                        is_generic || method.params.iter().any(|param| param.is_params),
                        Code::CS0224,
                        "a method with `__arglist` cannot be generic or have `params`",
                    ),
                    (method.is_async(), Code::CS4006, "an `async` method cannot have `__arglist`"),
                ],
            );
        }
        self.unwanted_body(id, has_body);
        let is_finalizer = decl.name.name == "Finalize"
            && method.params.is_empty()
            && method.type_params.is_empty()
            && method.return_ty == Ty::VOID;
        self.each(
            span,
            &[(
                is_finalizer && method.explicit_interface.is_none(),
                Code::CS0465,
                "a `Finalize` method can get in the way of destructors",
            )],
        );
        self.function(id, scope, ParamOwner::Method, function);
        self.explicit_implementation(id.into(), scope, decl.explicit_interface);
        self.method_variance(id, function);
        if let Some(first) = function.params.list.first().filter(|_| method.is_extension()) {
            self.extension_method(id, scope, first);
        }
    }

    pub(super) fn local_function(&mut self, id: MethodId, outer: &Scope, syntax: &ast::LocalFunction) {
        let method = &self.db[id];
        let has_body = syntax.function.body.is_some();
        let has_this = method.params.first().is_some_and(|first| first.is_this);
        self.each(
            syntax.name.span,
            &[
                (
                    !(has_body || method.is_extern() && method.is_static()),
                    Code::CS8112,
                    "a local function needs a body unless it is `static extern`",
                ),
                (has_this, Code::CS1106, "an extension method must be in a static class that is not generic"),
            ],
        );
        self.unwanted_body(id, has_body);

        self.function(id, &outer.inside(method.flags), ParamOwner::Method, &syntax.function);
    }

    /// What methods, operators and local functions share.
    pub(super) fn function(&mut self, id: MethodId, scope: &Scope, owner: ParamOwner, syntax: &ast::Function) {
        let method = &self.db[id];
        self.return_type(method.return_ty, syntax.return_type, self.span(id));
        self.params(owner, scope, &syntax.params, &method.params);
        if !syntax.type_params.is_empty() {
            self.method_type_params(id, scope, syntax);
        }
        self.suspension(id, scope, syntax.body);
        if method.flags.contains(crate::SymbolFlags::UNMANAGED_CALLERS_ONLY) {
            let params = method
                .params
                .iter()
                .zip(&syntax.params.list)
                .map(|(param, written)| (param.ty, param.ref_kind, written.span));
            for (ty, ref_kind, span) in params.chain([(method.return_ty, method.return_ref, syntax.return_type.span)]) {
                self.each(
                    span,
                    &[
                        (
                            ref_kind.is_by_ref(),
                            Code::CS8977,
                            "an `UnmanagedCallersOnly` method cannot take or return references",
                        ),
                        (
                            ty != Ty::VOID && !self.db.is_unmanaged(ty),
                            Code::CS8894,
                            "an `UnmanagedCallersOnly` method can only take and return unmanaged types",
                        ),
                    ],
                );
            }
        }
    }

    pub(super) fn return_type(&mut self, ty: Ty, syntax: ast::RefType, name: Span) {
        let db = self.db;
        let span = db.tree(name.file)[syntax.ty].span;
        self.first(
            span,
            &[(ty == Ty::VOID && syntax.ref_kind != ast::RefKind::None, Code::CS1547, "`void` cannot be used here")],
        );
        self.first(syntax.span, &[(db.is_restricted(ty), Code::CS1599, "a method cannot return this stack-only type")]);
        db.check_all_constraints(ty, name, self.diags);
    }

    /// Returns whether it reports.
    pub(super) fn static_return(&mut self, id: MethodId, span: Span) -> bool {
        let is_static = self.db.is_static_class(self.db[id].return_ty);
        self.first(
            span,
            &[
                (
                    is_static && self.db[self.db[id].owner].is_interface(),
                    Code::CS8898,
                    "a static class should not be a return type",
                ),
                (is_static, Code::CS0722, "a static class cannot be a return type"),
            ],
        )
    }

    /// Returns whether the modifiers have an error.
    fn partial_method(&mut self, id: MethodId, written: M) -> bool {
        let (method, span) = (&self.db[id], self.span(id));
        let is_bare = !written.intersects(M::PUBLIC | M::PRIVATE | M::PROTECTED | M::INTERNAL);
        self.each(
            span,
            &[
                (
                    !self.db[method.owner].flags.contains(crate::SymbolFlags::PARTIAL),
                    Code::CS0751,
                    "a partial method needs a partial type",
                ),
                (
                    method.explicit_interface.is_some(),
                    Code::CS0754,
                    "a partial method cannot be an explicit implementation",
                ),
            ],
        );
        self.first(
            span,
            &[
                (written.contains(M::ABSTRACT), Code::CS0750, "a partial method cannot be abstract"),
                (
                    is_bare && method.return_ty != Ty::VOID,
                    Code::CS8796,
                    "a partial method that returns a value needs an access modifier",
                ),
                (
                    is_bare && written.intersects(M::VIRTUAL | M::OVERRIDE | M::NEW | M::SEALED | M::EXTERN),
                    Code::CS8798,
                    "a partial method with these modifiers needs an access modifier",
                ),
                (
                    is_bare && method.params.iter().any(|param| param.ref_kind == RefKind::Out),
                    Code::CS8797,
                    "a partial method with `out` parameters needs an access modifier",
                ),
            ],
        )
    }

    fn extension_method(&mut self, id: MethodId, scope: &Scope, syntax: &ast::Param) {
        let db = self.db;
        let (method, span) = (&db[id], self.span(id));
        let (owner, receiver) = (&db[method.owner], &method.params[0]);
        let is_struct = db.is_value_type(receiver.ty) || receiver.ty == Ty::ERROR;
        if let Some(ty) = syntax.ty.filter(|_| receiver.ty == Ty::DYNAMIC || db.is_pointer(receiver.ty)) {
            self.diags.report(
                Code::CS1103,
                db.tree(scope.file)[ty].span,
                "an extension method cannot extend `dynamic` or a pointer",
            );
        } else if !self.first(
            span,
            &[
                (
                    receiver.ref_kind == RefKind::Ref && !is_struct,
                    Code::CS8337,
                    "a `ref` extension method must extend a value type",
                ),
                (
                    receiver.ref_kind.is_readonly() && (!is_struct || db.type_param(receiver.ty).is_some()),
                    Code::CS8338,
                    "an `in` extension method must extend a concrete value type",
                ),
                (owner.outer.is_some(), Code::CS1109, "an extension method cannot be in a nested class"),
            ],
        ) {
            if owner.kind != TypeDefKind::Class || !owner.is_static() || owner.arity > 0 {
                self.diags.report(
                    Code::CS1106,
                    self.span(method.owner),
                    "an extension method must be in a static class that is not generic",
                );
            } else if !method.is_static() {
                self.diags.report(Code::CS1105, span, "an extension method must be static");
            }
        }
    }
}
