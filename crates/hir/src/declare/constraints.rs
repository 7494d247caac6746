//! `where` clauses (§15.2.5), and the constraints that overrides inherit.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::SyntaxTree;
use whet_syntax::ast::{self, ConstraintKind};

use super::attributes::{Location, Written};
use crate::symbols::Constraints;
use crate::{
    ConstraintFlags, MethodId, Program, Report, Scope, Ty, TyKind, TypeDefId, TypeParam, TypeParamId, Variance,
    WellKnown,
};

/// Records what one declaration says of a type parameter, as far as that needs no name resolved.
pub(super) fn describe_type_param(
    param: &mut TypeParam,
    written: &ast::TypeParam,
    clauses: &[ast::ConstraintClause],
    tree: &SyntaxTree,
    scope: &Scope,
    diags: &mut Vec<Diagnostic>,
) {
    let attributes = Written::new(&written.attributes, &[Location::TypeVar], diags).at(Location::TypeVar, scope);
    param.attributes = param.attributes.chain(&attributes);
    param.span = param.span.or(Some(written.name.span));
    match written.variance {
        Some((ast::Variance::In, _)) => param.variance = Variance::In,
        Some((ast::Variance::Out, _)) => param.variance = Variance::Out,
        None => {}
    }
    let clause = clauses.iter().find(|clause| clause.name.name == written.name.name);
    for constraint in clause.iter().flat_map(|clause| &clause.constraints) {
        match constraint.kind {
            ConstraintKind::Class { .. } => {
                param.declared_flags =
                    (param.declared_flags | ConstraintFlags::CLASS) - ConstraintFlags::ASSUMED_STRUCT;
            }
            ConstraintKind::Default => param.declared_flags.remove(ConstraintFlags::ASSUMED_STRUCT),
            ConstraintKind::Struct => param.declared_flags |= ConstraintFlags::STRUCT,
            ConstraintKind::Type(ty) if matches!(&tree[ty].kind, ast::TypeKind::Name(name) if name.ident.name == "unmanaged") =>
            {
                param.declared_flags |= ConstraintFlags::STRUCT;
            }
            ConstraintKind::Type(_) | ConstraintKind::Constructor => {}
        }
    }
}

impl Program {
    pub(super) fn resolve_type_constraints(&self, def: TypeDefId) {
        let params = self[def].own_type_params();
        let diags = &mut Vec::new();
        let mut merged: Vec<Option<Constraints>> = vec![None; params.len()];
        for part in self[def].parts() {
            let clauses = &self.tree(part.scope.file)[part.decl].constraints;
            let stated = self.resolve_clauses(&part.scope.in_type_header(), params, clauses, diags);
            let has_clauses = merged.iter().any(Option::is_some);
            for ((merged, stated), &param) in merged.iter_mut().zip(stated).zip(params).filter(|_| !clauses.is_empty())
            {
                let stated = stated.unwrap_or_default();
                if has_clauses
                    && merged.as_ref().is_some_and(|earlier| !self.same_constraints(earlier, &stated, &|ty| ty))
                {
                    let name = self[param].name;
                    let span = self[def].span.unwrap_or_default();
                    diags.report(
                        Code::CS0265,
                        span,
                        format!("the parts of this type give `{name}` different constraints"),
                    );
                }
                merged.get_or_insert(stated);
            }
        }
        for (merged, &param) in merged.iter_mut().zip(params) {
            merged.get_or_insert_with(|| self.unconstrained(param));
        }
        self.set_constraints(params, merged, diags);
        self.keep(std::mem::take(diags));
    }

    /// Whether two sets of constraints agree once `map` is applied to the types of the second.
    pub(crate) fn same_constraints(&self, a: &Constraints, b: &Constraints, map: &dyn Fn(Ty) -> Ty) -> bool {
        let compared =
            ConstraintFlags::CLASS | ConstraintFlags::STRUCT | ConstraintFlags::NEW | ConstraintFlags::UNMANAGED;
        let is_implied = |ty| {
            ty == Ty::OBJECT
                || a.flags.contains(ConstraintFlags::STRUCT) && self.is_well_known(ty, WellKnown::ValueType)
        };
        let left: Vec<Ty> = self[a.types].iter().map(|&ty| self.erased(ty)).filter(|&ty| !is_implied(ty)).collect();
        let right: Vec<Ty> =
            self[b.types].iter().map(|&ty| self.erased(map(ty))).filter(|&ty| !is_implied(ty)).collect();
        a.flags & compared == b.flags & compared
            && left.iter().all(|ty| right.contains(ty))
            && right.iter().all(|ty| left.contains(ty))
    }

    /// Gives type parameters their constraints, less those that close a cycle among them.
    pub(super) fn set_constraints(
        &self,
        params: &[TypeParamId],
        stated: Vec<Option<Constraints>>,
        diags: &mut Vec<Diagnostic>,
    ) {
        let mut stated: Vec<Constraints> = stated.into_iter().map(Option::unwrap_or_default).collect();
        let position = |ty: Ty| params.iter().position(|&param| self[param].ty == ty);
        for index in (0..params.len()).rev() {
            for bound in self[stated[index].types].iter().filter_map(|&ty| position(ty)) {
                let mut reached = vec![bound];
                let mut next = 0;
                while let Some(&at) = reached.get(next) {
                    let new =
                        self[stated[at].types].iter().filter_map(|&ty| position(ty)).filter(|at| !reached.contains(at));
                    reached.extend(new.collect::<Vec<_>>());
                    next += 1;
                }
                if reached.contains(&index) {
                    let (name, span) = (self[params[bound]].name, self[params[bound]].span.unwrap_or_default());
                    diags.report(Code::CS0454, span, format!("the constraints of `{name}` lead back to itself"));
                    let kept: Vec<Ty> =
                        self[stated[index].types].iter().copied().filter(|&ty| position(ty) != Some(bound)).collect();
                    stated[index] =
                        Constraints { types: self.list(&kept), flags: stated[index].flags, ..Constraints::default() };
                }
            }
        }
        for (&param, constraints) in params.iter().zip(stated) {
            self[param].constraints.get_or_init(|| constraints);
        }
    }

    /// The constraints that the clauses state for each parameter.
    pub(super) fn resolve_clauses(
        &self,
        scope: &Scope,
        params: &[TypeParamId],
        clauses: &[ast::ConstraintClause],
        diags: &mut Vec<Diagnostic>,
    ) -> Vec<Option<Constraints>> {
        let mut stated = vec![None; params.len()];
        if let ([], Some(first)) = (params, clauses.first()) {
            diags.report(Code::CS0080, first.span.first(5), "only a generic declaration can have constraints");
            return stated;
        }
        for clause in clauses {
            let name = clause.name.name;
            match params.iter().position(|&param| self[param].name == name) {
                None => diags.report(
                    Code::CS0699,
                    clause.name.span,
                    format!("this declaration has no type parameter `{name}`"),
                ),
                Some(index) if stated[index].is_some() => {
                    diags.report(Code::CS0409, clause.name.span, format!("`{name}` already has a `where` clause"));
                }
                Some(index) => stated[index] = Some(self.resolve_clause(scope, clause, diags)),
            }
        }
        for (stated, &param) in stated.iter_mut().zip(params) {
            stated.get_or_insert_with(|| self.unconstrained(param));
        }
        stated
    }

    /// Where annotations are on, a parameter without a clause may stand for a nullable type.
    fn unconstrained(&self, param: TypeParamId) -> Constraints {
        let is_annotated = self[param].span.is_some_and(|span| self.annotations_are_on(span));
        Constraints { own_nullability: 2 * u8::from(is_annotated), ..Constraints::default() }
    }

    fn resolve_clause(
        &self,
        scope: &Scope,
        clause: &ast::ConstraintClause,
        diags: &mut Vec<Diagnostic>,
    ) -> Constraints {
        let tree = self.tree(scope.file);
        let not_annotated = u8::from(self.annotations_are_on(clause.span));
        let (mut flags, mut own_nullability) = (ConstraintFlags::empty(), None);
        let (mut types, mut type_nullability) = (Vec::new(), Vec::new());
        for (index, constraint) in clause.constraints.iter().enumerate() {
            let is_keyword = |ty: ast::TypeId, word| matches!(&tree[ty].kind, ast::TypeKind::Name(name) if self.is_keyword(scope, name, word));
            let (primary, byte) = match constraint.kind {
                ConstraintKind::Class { is_nullable } => {
                    (ConstraintFlags::CLASS, if is_nullable { 2 } else { not_annotated })
                }
                ConstraintKind::Struct => (ConstraintFlags::STRUCT, 0),
                ConstraintKind::Type(ty) if is_keyword(ty, whet_syntax::name!("unmanaged")) => {
                    (ConstraintFlags::STRUCT | ConstraintFlags::UNMANAGED, 0)
                }
                ConstraintKind::Type(ty) if is_keyword(ty, whet_syntax::name!("notnull")) => {
                    (ConstraintFlags::NOT_NULL, 1)
                }
                ConstraintKind::Default => {
                    diags.report(
                        Code::CS8823,
                        constraint.span,
                        "`default` constrains only overrides and explicit implementations",
                    );
                    continue;
                }
                ConstraintKind::Constructor => {
                    check_constructor_constraint(flags, index + 1 == clause.constraints.len(), constraint.span, diags);
                    flags |= ConstraintFlags::NEW;
                    continue;
                }
                ConstraintKind::Type(syntax) => {
                    let ty = self.resolve_type(scope, syntax, diags);
                    if let Some(error) = self.bound_error(ty, flags, &types, constraint.span) {
                        diags.push(error);
                    } else if ty != Ty::ERROR {
                        types.push(ty);
                        type_nullability.push(self.nullability(tree, syntax, ty));
                    }
                    continue;
                }
            };
            if index == 0 {
                (flags, own_nullability) = (primary, Some(byte));
            } else {
                diags.report(
                    Code::CS0449,
                    constraint.span,
                    "`class`, `struct`, `unmanaged` or `notnull` must come first, and only one of them",
                );
            }
        }
        let own_nullability = own_nullability.unwrap_or(if types.is_empty() { 2 * not_annotated } else { 0 });
        Constraints { flags, types: self.list(&types), own_nullability, type_nullability: type_nullability.into() }
    }

    /// Why a type cannot be the next constraint of a clause.
    fn bound_error(&self, ty: Ty, flags: ConstraintFlags, earlier: &[Ty], span: Span) -> Option<Diagnostic> {
        let is_class = self.is_class(ty);
        let is_delegate_class =
            matches!(self.as_well_known(ty), Some(WellKnown::Delegate | WellKnown::MulticastDelegate));
        let is_enum_class = self.is_well_known(ty, WellKnown::Enum);
        let error =
            |code, message: &str| Some(Diagnostic::new(code, span, format!("`{}` {message}", self.display(ty))));
        match self.kind(ty) {
            TyKind::Error => None,
            TyKind::Dynamic => error(Code::CS1967, "cannot be a constraint, being dynamic"),
            TyKind::Array { .. } | TyKind::Pointer(_) | TyKind::FunctionPointer(_) => {
                error(Code::CS0706, "is not a class, an interface or a type parameter")
            }
            _ if self.contains_dynamic(ty) => error(Code::CS1968, "mentions `dynamic`, so it cannot be a constraint"),
            _ if matches!(
                self.as_well_known(ty),
                Some(WellKnown::Object | WellKnown::ValueType | WellKnown::Array)
            ) =>
            {
                error(Code::CS0702, "is a special class that cannot be a constraint")
            }
            _ if self.is_static_class(ty) => error(Code::CS0717, "is a static class, so it cannot be a constraint"),
            _ if self.is_sealed(ty) => error(Code::CS0701, "is sealed, so it cannot be a constraint"),
            _ if earlier.iter().any(|&other| self.is_identical(other, ty)) => {
                error(Code::CS0405, "is already a constraint")
            }
            _ if is_class && !earlier.is_empty() => {
                error(Code::CS0406, "is a class, so it must come before the other constraints")
            }
            _ if is_class && flags.contains(ConstraintFlags::UNMANAGED) && !is_enum_class => {
                error(Code::CS8380, "is a class, so it cannot go with `unmanaged`")
            }
            _ if is_class
                && !is_enum_class
                && (flags.contains(ConstraintFlags::STRUCT)
                    || flags.contains(ConstraintFlags::CLASS) && !is_delegate_class) =>
            {
                error(Code::CS0450, "is a class, so it cannot go with `class` or `struct`")
            }
            _ => None,
        }
    }

    /// The constraints of the method that an override or an explicit implementation stands for.
    pub(crate) fn inherited_constraints(&self, method: MethodId, index: usize) -> Constraints {
        let own = self.method_ref(method).with_type_args(self.type_param_list(&self[method].type_params));
        let base = self.overridden_method(own).or_else(|| self.explicitly_implemented(method));
        let Some(base) = base.map(|base| base.with_type_args(own.type_args)) else {
            let flags = self[self[method].type_params[index]].declared_flags;
            let assumed = if flags.contains(ConstraintFlags::ASSUMED_STRUCT) { ConstraintFlags::STRUCT } else { flags };
            return Constraints { flags: assumed, ..Constraints::default() };
        };
        let inherited = self.constraints(self[base.def].type_params[index]).cloned().unwrap_or_default();
        let types = self[inherited.types].iter().map(|&ty| self.substitute(ty, self.substitution(base)));
        let types: Vec<Ty> = types.filter(|&ty| self.erased(ty) != Ty::OBJECT).collect();
        Constraints { types: self.list(&types), type_nullability: Box::default(), ..inherited }
    }
}

fn check_constructor_constraint(flags: ConstraintFlags, is_last: bool, span: Span, diags: &mut Vec<Diagnostic>) {
    if flags.contains(ConstraintFlags::UNMANAGED) {
        diags.report(Code::CS8375, span, "`unmanaged` already implies `new()`");
    } else if flags.contains(ConstraintFlags::STRUCT) {
        diags.report(Code::CS0451, span, "`struct` already implies `new()`");
    }
    if !is_last {
        diags.report(Code::CS0401, span, "`new()` must be the last constraint");
    }
}
