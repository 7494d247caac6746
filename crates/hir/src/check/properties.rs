//! Properties, indexers and their accessors (§15.7, §15.9).

use whet_diagnostics::Code;
use whet_syntax::ast::{self, AccessorKind, ModifierSet as M};

use super::Checker;
use super::params::ParamOwner;
use crate::{Accessibility, MethodId, Property, PropertyId, Report, Scope, SymbolFlags, Ty};

const ACCESS: M = M::PUBLIC.union(M::PRIVATE).union(M::PROTECTED).union(M::INTERNAL);

impl Checker<'_> {
    pub(super) fn property(&mut self, id: PropertyId, scope: &Scope, syntax: &ast::Member, decl: &ast::PropertyDecl) {
        let db = self.db;
        let (property, span) = (&db[id], decl.name.span);
        let type_span = db.tree(scope.file)[decl.ty.ty].span;
        _ = self.modifier_combination(id.into(), syntax.modifiers.set) || self.placement(id.into());
        let is_void = property.ty == Ty::VOID;
        self.first(
            span,
            &[
                (is_void && decl.params.is_some(), Code::CS0620, "an indexer cannot be `void`"),
                (is_void, Code::CS0547, "a property cannot be `void`"),
            ],
        );
        db.check_all_constraints(property.ty, span, self.diags);
        if property.backing_field.is_some() || db.is_restricted(property.ty) {
            self.stored_type(property.ty, property.owner, property.is_static(), type_span);
        }
        if let Some(params) = &decl.params {
            self.indexer_params(property, scope, params);
        }
        match property.getter {
            Some(getter) => _ = self.static_return(getter, type_span),
            None => self.each(
                type_span,
                &[(db.is_static_class(property.ty), Code::CS0721, "a static class cannot be the type of a parameter")],
            ),
        }
        self.storage(property, decl);
        self.accessor_list(property, decl);
        for accessor in &decl.accessors {
            let is_written = |&method: &MethodId| db[method].span == Some(accessor.keyword);
            match [property.getter, property.setter].into_iter().flatten().find(is_written) {
                Some(method) => self.accessor(method, property, scope, accessor),
                None if matches!(accessor.kind, AccessorKind::Add | AccessorKind::Remove) => {
                    self.diags.report(
                        Code::CS1014,
                        accessor.keyword,
                        "a property's accessors are `get`, `set` and `init`",
                    );
                }
                None => self.diags.report(Code::CS1007, accessor.keyword, "this accessor is already declared"),
            }
        }
        if let Some(getter) = property.getter.filter(|_| decl.expression_body.is_some()) {
            self.virtual_placement(getter.into());
            self.unwanted_body(getter, true);
        }
        self.explicit_implementation(id.into(), scope, decl.explicit_interface);
        self.property_variance(id, decl);
    }

    fn indexer_params(&mut self, property: &Property, scope: &Scope, syntax: &ast::Params) {
        self.params(ParamOwner::Indexer, scope, syntax, &property.params);
        if syntax.list.is_empty() && syntax.arglist.is_none() {
            self.diags.report(Code::CS1551, syntax.span.last(1), "an indexer needs at least one parameter");
        }
        if let Some(param) = syntax.list.iter().find(|param| param.name.name == "value" && property.setter.is_some()) {
            self.diags.report(
                Code::CS0316,
                param.name.span,
                "the `set` accessor already has a parameter named `value`",
            );
        }
    }

    /// The rules of auto-properties and initializers.
    fn storage(&mut self, property: &Property, decl: &ast::PropertyDecl) {
        let db = self.db;
        let owner = &db[property.owner];
        let is_auto = property.backing_field.is_some() && !decl.accessors.is_empty();
        let has_initializer = decl.initializer.is_some();
        self.first(
            decl.name.span,
            &[
                (
                    has_initializer && owner.is_interface() && !property.is_static(),
                    Code::CS8053,
                    "an instance property of an interface cannot have an initializer",
                ),
                (has_initializer && !is_auto, Code::CS8050, "only an auto-property can have an initializer"),
            ],
        );
        if !is_auto {
            return;
        }
        let is_settable = property.setter.is_some_and(|setter| !db[setter].is_init_only()) && !property.is_static();
        let base = property
            .getter
            .and_then(|getter| db.overridden_property(db.property_ref(db[getter].associated?.as_property()?)));
        self.first(
            decl.name.span,
            &[
                (
                    is_settable && owner.is_readonly(),
                    Code::CS8341,
                    "an instance auto-property of a `readonly struct` cannot have `set`",
                ),
                (
                    is_settable && property.flags.contains(SymbolFlags::READONLY),
                    Code::CS8659,
                    "a `readonly` auto-property cannot have `set`",
                ),
            ],
        );
        self.each(
            decl.name.span,
            &[
                (property.ref_kind.is_by_ref(), Code::CS8145, "an auto-property cannot return by reference"),
                (
                    property.setter.is_none() && base.is_some_and(|base| db.setter(base).is_some()),
                    Code::CS8080,
                    "an auto-property must override all the accessors of what it overrides",
                ),
            ],
        );
        if let (None, Some(setter)) = (property.getter, property.setter) {
            self.diags.report(Code::CS8051, self.span(setter), "an auto-property needs a `get` accessor");
        }
    }

    fn accessor_list(&mut self, property: &Property, decl: &ast::PropertyDecl) {
        let (has_getter, has_setter) = (property.getter.is_some(), property.setter.is_some());
        let count = |modifiers| decl.accessors.iter().filter(|accessor| accessor.modifiers.has(modifiers)).count();
        let restricted = if property.explicit_interface.is_some() { 0 } else { count(ACCESS) };
        let readonly = if self.db[property.owner].is_value_type() { count(M::READONLY) } else { 0 };
        let is_single = has_getter != has_setter && !property.is_override() && !property.ref_kind.is_by_ref();
        self.first(
            decl.name.span,
            &[
                (!has_getter && !has_setter, Code::CS0548, "a property or an indexer needs at least one accessor"),
                (
                    !has_getter && property.ref_kind.is_by_ref(),
                    Code::CS8146,
                    "a property that returns by reference needs a `get` accessor",
                ),
                (
                    has_getter && has_setter && restricted > 1,
                    Code::CS0274,
                    "only one of the two accessors can have an access modifier",
                ),
                (
                    has_getter && has_setter && readonly > 1,
                    Code::CS8661,
                    "instead of both accessors, make the property `readonly`",
                ),
            ],
        );
        self.each(
            decl.name.span,
            &[
                (
                    is_single && restricted > 0,
                    Code::CS0276,
                    "an accessor can have an access modifier only if there are two",
                ),
                (is_single && readonly > 0, Code::CS8664, "an accessor can be `readonly` only if there are two"),
            ],
        );
    }

    fn accessor(&mut self, id: MethodId, property: &Property, scope: &Scope, syntax: &ast::Accessor) {
        let db = self.db;
        let (method, span, has_body) = (&db[id], syntax.keyword, syntax.body.is_some());
        let is_auto = property.backing_field.is_some();
        let is_readonly = syntax.modifiers.has(M::READONLY) && db[method.owner].is_value_type();
        let is_restricted = syntax.modifiers.has(ACCESS) && property.explicit_interface.is_none();
        let is_narrower = method.accessibility < property.accessibility
            && (method.accessibility, property.accessibility) != (Accessibility::Protected, Accessibility::Internal);
        _ = self.virtual_placement(id.into())
            || self.missing_body(id, has_body || is_auto)
            || is_restricted && method.is_static() == db[method.owner].is_static() && self.placement(id.into())
            || self.first(
                span,
                &[
                    (
                        is_readonly && property.flags.contains(SymbolFlags::READONLY),
                        Code::CS8660,
                        "the property is `readonly` already",
                    ),
                    (is_readonly && method.is_static(), Code::CS8657, "a static member cannot be `readonly`"),
                    (is_readonly && method.is_init_only(), Code::CS8903, "an `init` accessor cannot be `readonly`"),
                    (
                        is_readonly && is_auto && syntax.kind == AccessorKind::Set,
                        Code::CS8658,
                        "an automatic `set` accessor cannot be `readonly`",
                    ),
                    (
                        method.is_init_only() && method.is_static(),
                        Code::CS8856,
                        "a static property cannot have an `init` accessor",
                    ),
                ],
            );
        self.unwanted_body(id, has_body);
        let is_setter = syntax.kind != AccessorKind::Get;
        self.each(
            span,
            &[
                (is_restricted && !is_narrower, Code::CS0273, "an accessor must be less accessible than its property"),
                (
                    is_restricted && method.is_abstract() && method.accessibility == Accessibility::Private,
                    Code::CS0442,
                    "an accessor of an abstract property cannot be private",
                ),
                (
                    is_setter && property.getter.is_some() && property.ref_kind.is_by_ref(),
                    Code::CS8147,
                    "a property that returns by reference cannot have a `set` accessor",
                ),
            ],
        );
        self.suspension(id, scope, syntax.body);
    }
}
