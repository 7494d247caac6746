//! Members that implement those of interfaces, explicitly (§18.6.2) or by name (§18.6.4).

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::Checker;
use crate::{Member, MethodRef, Report, Scope, SymbolFlags, Ty, TypeDefId};

impl Checker<'_> {
    pub(super) fn explicit_implementation(&mut self, member: Member, scope: &Scope, syntax: Option<ast::TypeId>) {
        let db = self.db;
        let (Some(syntax), Some(interface), Some(owner)) = (syntax, member.explicit_interface(db), scope.ty) else {
            return;
        };
        if db.contains_error(interface) {
            return;
        }
        let (span, interface_span, own) = (self.span(member), db.tree(scope.file)[syntax].span, db[owner].self_ty);
        db.check_all_constraints(interface, interface_span, self.diags);
        let listed = &db[db.bases(owner).interfaces];
        if !listed.iter().any(|&listed| db.is_identical(listed, interface) || db.implements(listed, interface)) {
            let name = db.display(interface);
            self.diags.report(Code::CS0540, interface_span, format!("this type does not list the interface `{name}`"));
        }
        let Some((target, _)) = db.explicit_target(member) else {
            let name = db.display(interface);
            if !db.contains_error(member.ty(db)) && !member.params(db).iter().any(|param| db.contains_error(param.ty)) {
                self.diags.report(
                    Code::CS0539,
                    span,
                    format!("`{name}` has no member with this signature to implement"),
                );
            }
            return;
        };
        let has_params = |member: Member| member.params(db).last().is_some_and(|last| last.is_params);
        self.each(
            span,
            &[
                (
                    target.as_method().is_some_and(|id| db[id].is_accessor()),
                    Code::CS0683,
                    "a method cannot implement an accessor",
                ),
                (
                    has_params(member) && !has_params(target),
                    Code::CS0466,
                    "this has `params`, but the interface's member does not",
                ),
                (
                    self.renames_tuples((member, own), (target, interface)),
                    Code::CS8141,
                    "an implementation cannot rename the tuple elements of the interface's member",
                ),
                (
                    self.widens_scope(member, target),
                    Code::CS8987,
                    "a parameter that the interface has as `scoped` must be `scoped` here",
                ),
                (
                    !db.is_accessible(target, Some(owner), None),
                    Code::CS0122,
                    "the interface's member is not accessible here",
                ),
            ],
        );
        for (own, declared) in
            member.accessors(db).into_iter().zip(target.accessors(db)).filter(|_| member.as_property().is_some())
        {
            match (own, declared.filter(|&id| db[id].flags.intersects(SymbolFlags::DISPATCHED))) {
                (Some(own), None) => {
                    self.diags.report(Code::CS0550, self.span(own), "the interface's property has no such accessor");
                }
                (None, Some(_)) => {
                    self.diags.report(Code::CS0551, span, "an accessor of the interface's property is missing");
                }
                (Some(own), Some(declared)) if db[own].is_init_only() != db[declared].is_init_only() => {
                    self.diags.report(
                        Code::CS8855,
                        self.span(own),
                        "this accessor must be `init` exactly if the interface's is",
                    );
                }
                _ => {}
            }
        }
        let is_twin = |&other: &Member| {
            other.explicit_interface(db).is_some_and(|named| db.is_identical(named, interface))
                && other.name(db) == member.name(db)
                && db.explicit_target(other).is_some_and(|found| found.0 == target)
        };
        if db.members(owner).iter().take_while(|&&other| other != member).any(is_twin) {
            let member = db.display_member(target);
            self.diags.report(
                Code::CS8646,
                self.span(owner),
                format!("`{member}` is implemented explicitly more than once"),
            );
        }
    }

    /// `listed` is where the class lists the interface, for errors in a method that it inherits.
    pub(super) fn implicit_implementation(
        &mut self,
        class: TypeDefId,
        found: MethodRef,
        target: MethodRef,
        listed: Span,
    ) {
        let db = self.db;
        let (method, declared) = (&db[found.def], &db[target.def]);
        let span = if method.owner == class { self.span(found.def) } else { listed };
        let aligned = target.with_type_args(db.type_param_list(&method.type_params));
        let has_same_constraints = method.type_params.iter().zip(&declared.type_params).all(|(&own, &other)| {
            let Some((own, other)) = db.constraints(own).zip(db.constraints(other)) else { return true };
            let types: Vec<Ty> = db[own.types].iter().map(|&ty| db.member_type(ty, found.owner)).collect();
            let own = crate::symbols::Constraints { types: db.list(&types), ..own.clone() };
            db.same_constraints(&own, other, &|ty| db.substitute(ty, db.substitution(aligned)))
        });
        self.first(
            span,
            &[
                (
                    declared.is_accessor() && !method.is_accessor(),
                    Code::CS0470,
                    "a method cannot implement an interface's accessor",
                ),
                (
                    method.is_accessor() && !declared.is_accessor(),
                    Code::CS0686,
                    "an accessor cannot implement an interface's method",
                ),
                (
                    !db.conditional_symbols(found.def).is_empty(),
                    Code::CS0629,
                    "a conditional method cannot implement an interface's method",
                ),
                (
                    method.flags.contains(SymbolFlags::UNMANAGED_CALLERS_ONLY),
                    Code::CS8932,
                    "an `UnmanagedCallersOnly` method cannot implement an interface's method",
                ),
                (
                    !has_same_constraints,
                    Code::CS0425,
                    "an implementation must have the constraints of the interface's method",
                ),
                (
                    self.widens_scope(found.def.into(), target.def.into()),
                    Code::CS8987,
                    "a parameter that the interface has as `scoped` must be `scoped` here",
                ),
            ],
        );
        if self.renames_tuples((found.def.into(), found.owner), (target.def.into(), target.owner)) {
            let span = method.associated.filter(|_| method.owner == class).map_or(span, |member| self.span(member));
            self.diags.report(
                Code::CS8141,
                span,
                "an implementation cannot rename the tuple elements of the interface's member",
            );
        }
        self.each(
            listed,
            &[
                (
                    method.accessibility != crate::Accessibility::Public,
                    Code::CS0277,
                    "an accessor that implements an interface's must be public",
                ),
                (
                    method.is_init_only() != declared.is_init_only(),
                    Code::CS8854,
                    "a property must use `init` exactly where the interface's does",
                ),
            ],
        );
    }
}
