//! The names of type parameters, and constraints that cannot hold together (§15.2.3, §15.2.5).

use whet_diagnostics::Code;
use whet_syntax::ast::{self, ConstraintKind};

use super::Checker;
use crate::{ConstraintFlags, Member, MethodId, Report, Scope, Ty, TypeDefId, TypeDefKind, TypeParamId, WellKnown};

impl Checker<'_> {
    pub(super) fn type_type_params(&mut self, def: TypeDefId) {
        let db = self.db;
        let symbol = &db[def];
        if symbol.arity == 0 {
            return;
        }
        let inherited = &symbol.type_params[..symbol.type_params.len() - symbol.arity as usize];
        self.type_params(def.into(), symbol.own_type_params(), inherited);
        for part in symbol.parts() {
            let decl = &db.tree(part.scope.file)[part.decl];
            if !matches!(symbol.kind, TypeDefKind::Interface | TypeDefKind::Delegate) {
                self.no_variance(&decl.type_params);
            }
            self.constraint_accessibility(def.into(), &part.scope.in_type_header(), &decl.constraints);
        }
        for &param in symbol.own_type_params() {
            let (name, span) = (db[param].name, db[param].span.unwrap_or_default());
            self.each(
                span,
                &[(name == symbol.name, Code::CS0694, "a type parameter cannot have the name of its type")],
            );
            for &member in db.members_named(def, name) {
                self.diags.report(
                    Code::CS0102,
                    self.span(member),
                    format!("this type already has a type parameter named `{name}`"),
                );
            }
        }
    }

    pub(super) fn method_type_params(&mut self, id: MethodId, scope: &Scope, syntax: &ast::Function) {
        let db = self.db;
        let method = &db[id];
        self.type_params(id.into(), &method.type_params, &db[method.owner].type_params);
        self.no_variance(&syntax.type_params);
        for written in &syntax.type_params {
            let name = written.name.name;
            self.each(
                written.name.span,
                &[(
                    db.lookup_method_type_param(scope, name).is_some(),
                    Code::CS8387,
                    "this type parameter hides one of an enclosing method",
                )],
            );
            for param in syntax.params.list.iter().filter(|param| param.name.name == name) {
                self.diags.report(
                    Code::CS0412,
                    param.name.span,
                    format!("`{name}` is already the name of a type parameter"),
                );
            }
        }
        if method.is_override() || method.explicit_interface.is_some() {
            self.restated_constraints(id, &syntax.constraints);
        } else if !method.is_local_function() {
            self.constraint_accessibility(
                id.into(),
                &scope.with_type_params(db, &method.type_params),
                &syntax.constraints,
            );
        }
    }

    fn no_variance(&mut self, written: &[ast::TypeParam]) {
        for (_, span) in written.iter().filter_map(|param| param.variance) {
            self.diags.report(
                Code::CS1960,
                span,
                "only the type parameters of interfaces and delegates can be `in` or `out`",
            );
        }
    }

    fn type_params(&mut self, owner: Member, params: &[TypeParamId], outer: &[TypeParamId]) {
        let db = self.db;
        for (index, &param) in params.iter().enumerate() {
            let span = db[param].span.unwrap_or_default();
            let is_namesake = |&other: &TypeParamId| db[other].name == db[param].name;
            self.first(
                span,
                &[
                    (params[..index].iter().any(is_namesake), Code::CS0692, "two type parameters have this name"),
                    (outer.iter().any(is_namesake), Code::CS0693, "this type parameter hides one of an enclosing type"),
                ],
            );
            self.bounds(owner, param);
        }
    }

    /// The constraints of one parameter, with those that it gets from the parameters it depends on.
    fn bounds(&mut self, owner: Member, param: TypeParamId) {
        let db = self.db;
        let span = db[param].span.unwrap_or_default();
        let is_inherited =
            owner.flags(db).contains(crate::SymbolFlags::OVERRIDE) || owner.explicit_interface(db).is_some();
        for &bound in db[db.constraint_types(param)].iter().filter(|_| !is_inherited) {
            db.check_all_constraints(bound, span, self.diags);
            let flags = db.type_param(bound).map(|other| db.constraint_flags(other)).unwrap_or_default();
            self.first(
                span,
                &[
                    (
                        flags.contains(ConstraintFlags::UNMANAGED),
                        Code::CS8379,
                        "an `unmanaged` type parameter cannot be a constraint",
                    ),
                    (
                        flags.contains(ConstraintFlags::STRUCT),
                        Code::CS0456,
                        "a `struct` type parameter cannot be a constraint",
                    ),
                ],
            );
        }
        let dependencies = db.dependencies(param);
        let bounds = dependencies.iter().flat_map(|&other| &db[db.constraint_types(other)]).copied();
        let mut classes: Vec<Ty> = bounds
            .filter(|&ty| db.type_param(ty).is_none() && !db.is_interface(ty) && !db.contains_error(ty))
            .collect();
        let flags = db.constraint_flags(param);
        classes.extend(flags.contains(ConstraintFlags::STRUCT).then(|| db.well_known_type(WellKnown::ValueType, &[])));
        let is_related = |a: Ty, b: Ty| db.is_identical(a, b) || db.derives_from(a, b) || db.derives_from(b, a);
        let conflicts = classes.iter().any(|&a| classes.iter().any(|&b| !is_related(a, b)))
            || flags.contains(ConstraintFlags::CLASS) && classes.iter().any(|&class| db.is_value_type(class));
        self.each(span, &[(conflicts, Code::CS0455, "no type can satisfy all the constraints of this type parameter")]);
    }

    /// An override or an explicit implementation may only say `class`, `struct` or `default`, to give `T?` a meaning.
    fn restated_constraints(&mut self, id: MethodId, clauses: &[ast::ConstraintClause]) {
        let db = self.db;
        for clause in clauses {
            let name = clause.name.name;
            let Some(&param) = db[id].type_params.iter().find(|&&param| db[param].name == name) else {
                self.diags.report(
                    Code::CS0699,
                    clause.name.span,
                    format!("this declaration has no type parameter `{name}`"),
                );
                continue;
            };
            let (ty, span) = (db[param].ty, db[param].span.unwrap_or_default());
            let is_matched =
                db.overridden_method(db.method_ref(id)).or_else(|| db.explicitly_implemented(id)).is_some();
            for constraint in &clause.constraints {
                let rule = match constraint.kind {
                    ConstraintKind::Class { is_nullable: false } => (
                        !db.is_reference_type(ty),
                        Code::CS8665,
                        "the inherited constraints do not make this a reference type",
                    ),
                    ConstraintKind::Struct => (
                        !db.is_non_nullable_value_type(ty),
                        Code::CS8666,
                        "the inherited constraints do not make this a value type",
                    ),
                    ConstraintKind::Default => (
                        db.is_reference_type(ty) || db.is_value_type(ty),
                        Code::CS8822,
                        "`default` does not fit a parameter that inherits `class` or `struct`",
                    ),
                    _ => {
                        return self.diags.report(
                            Code::CS0460,
                            constraint.span,
                            "an override or an explicit implementation inherits its constraints",
                        );
                    }
                };
                self.each(span, &[(rule.0 && is_matched, rule.1, rule.2)]);
            }
        }
    }
}
