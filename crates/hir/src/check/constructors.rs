//! Constructors and destructors (§15.11 to §15.13, §16.4.9).

use whet_diagnostics::Code;
use whet_syntax::ast::{self, ModifierSet as M};

use super::Checker;
use super::params::ParamOwner;
use crate::{Accessibility, MethodId, Report, Scope, TypeDefId, TypeDefKind};

impl Checker<'_> {
    pub(super) fn constructor(
        &mut self,
        id: MethodId,
        scope: &Scope,
        syntax: &ast::Member,
        decl: &ast::ConstructorDecl,
    ) {
        let db = self.db;
        let (method, span, has_body) = (&db[id], decl.name.span, decl.body.is_some());
        let owner = &db[method.owner];
        self.each(
            span,
            &[(
                decl.name.name != owner.name,
                Code::CS1520,
                "a method needs a return type, and a constructor the name of its type",
            )],
        );
        self.unwanted_body(id, has_body);
        self.params(ParamOwner::Constructor, scope, &decl.params, &method.params);
        self.suspension(id, scope, decl.body);
        let initializer = decl.initializer.as_ref();
        if method.is_static() {
            let has_access = syntax.modifiers.has(M::PUBLIC | M::PRIVATE | M::PROTECTED | M::INTERNAL);
            self.each(
                span,
                &[
                    (has_access, Code::CS0515, "a static constructor cannot have an access modifier"),
                    (!method.params.is_empty(), Code::CS0132, "a static constructor cannot have parameters"),
                ],
            );
            if let Some(initializer) = initializer {
                self.diags.report(
                    Code::CS0514,
                    initializer.keyword,
                    "a static constructor cannot call another constructor",
                );
            }
            self.missing_body(id, has_body);
            return;
        }
        _ = self.missing_body(id, has_body)
            || self
                .first(span, &[(owner.is_static(), Code::CS0710, "a static class cannot have instance constructors")])
            || self.placement(id.into());
        let is_struct = owner.kind == TypeDefKind::Struct;
        self.each(
            span,
            &[
                (owner.is_interface(), Code::CS0526, "an interface cannot have instance constructors"),
                (
                    is_struct && method.params.is_empty() && method.accessibility != Accessibility::Public,
                    Code::CS8958,
                    "a struct's parameterless constructor must be public",
                ),
                (
                    is_struct && initializer.is_some_and(|initializer| initializer.is_base),
                    Code::CS0522,
                    "a struct's constructor cannot call `base`",
                ),
                (
                    method.is_extern() && initializer.is_some(),
                    Code::CS8091,
                    "an `extern` constructor cannot call another constructor",
                ),
            ],
        );
    }

    pub(super) fn destructor(&mut self, id: MethodId, name: ast::Ident, has_body: bool) {
        let owner = &self.db[self.db[id].owner];
        self.unwanted_body(id, has_body);
        self.missing_body(id, has_body);
        self.each(
            name.span,
            &[(name.name != owner.name, Code::CS0574, "a destructor must have the name of its class")],
        );
        self.first(
            name.span,
            &[
                (owner.is_static(), Code::CS0711, "a static class cannot have a destructor"),
                (owner.kind != TypeDefKind::Class, Code::CS0575, "only a class can have a destructor"),
            ],
        );
    }

    /// The parameter list and the base arguments of each part, and whether a struct's initializers can ever run.
    pub(super) fn primary_constructor(&mut self, def: TypeDefId) {
        let db = self.db;
        let owner = &db[def];
        let primary = db.primary_constructor(def);
        for part in owner.parts().iter().filter(|_| owner.kind != TypeDefKind::Delegate) {
            let decl = &db.tree(part.scope.file)[part.decl];
            if let Some(args) = decl.base_args.as_ref().filter(|_| {
                decl.params.is_none()
                    || owner.kind != TypeDefKind::Class
                    || db
                        .bases(def)
                        .written
                        .first()
                        .is_some_and(|base| db.is_interface(base.0) && owner.parts().len() == 1)
            }) {
                self.diags.report(
                    Code::CS8861,
                    args.span,
                    "only a class with a parameter list can pass arguments to its base class",
                );
            }
            let Some(params) = &decl.params else { continue };
            if owner.is_interface() {
                self.diags.report(Code::CS9122, params.span, "an interface cannot have a parameter list");
            } else if let Some(id) = primary.filter(|&id| db[id].span == Some(decl.name.span)) {
                self.params(ParamOwner::Constructor, &part.scope, params, &db[id].params);
                self.each(
                    decl.name.span,
                    &[(owner.is_static(), Code::CS0710, "a static class cannot have instance constructors")],
                );
            }
        }
        let has_initializer = db.initializers(def).iter().any(|initializer| !db[initializer.field].is_static());
        if owner.kind == TypeDefKind::Struct && has_initializer && db.constructors(def).next().is_none() {
            self.diags.report(
                Code::CS8983,
                self.span(def),
                "a struct with field initializers must declare a constructor",
            );
        }
    }
}
