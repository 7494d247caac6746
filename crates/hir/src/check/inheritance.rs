//! What a type's bases demand of it (§15.2.2.2, §15.2.4, §18.6.3).

use rustc_hash::{FxHashMap, FxHashSet};
use whet_diagnostics::{Code, Span};

use super::Checker;
use crate::types::MAX_INTERFACES;
use crate::{MethodRef, Program, Report, Ty, TyKind, TypeDefId, TypeDefKind, TypeParamId};

impl Checker<'_> {
    pub(super) fn inheritance(&mut self, def: TypeDefId) {
        let db = self.db;
        let (symbol, span, bases) = (&db[def], self.span(def), db.bases(def));
        for &(base, written, _) in &bases.written {
            db.check_all_constraints(base, span, self.diags);
            db.self_and_bases(base).any(|class| db.report_missing_type(class, written, self.diags));
            if Some(base) == bases.class {
                self.exposed(base, def.into(), Code::CS0060, span);
                self.record_base(def, base, written);
            } else if symbol.is_interface() && db.is_interface(base) {
                self.exposed(base, def.into(), Code::CS0061, span);
            }
        }
        if !bases.interfaces.is_empty() {
            self.distinct_interfaces(def, span);
        }
        if symbol.kind == TypeDefKind::Class
            && !symbol.is_abstract()
            && bases.class.is_some_and(|base| db.is_abstract(base))
        {
            self.abstract_members(def, span);
        }
    }

    fn record_base(&mut self, def: TypeDefId, base: Ty, span: Span) {
        let (is_record, has_record_base) = (self.db[def].is_record(), self.db.base_record(def).is_some());
        self.first(
            span,
            &[
                (
                    is_record && !has_record_base && base != Ty::OBJECT,
                    Code::CS8864,
                    "a record can only derive from another record",
                ),
                (!is_record && has_record_base, Code::CS8865, "only a record can derive from a record"),
            ],
        );
    }

    /// Two constructions of one interface must stay apart whatever the type's own arguments are.
    fn distinct_interfaces(&mut self, def: TypeDefId, span: Span) {
        let db = self.db;
        let listed = &db[db.bases(def).interfaces];
        if !listed.is_empty() && db.all_interfaces(db[def].self_ty).len() > MAX_INTERFACES {
            let message = format!("this type has more than {MAX_INTERFACES} interfaces, which is whet's limit");
            return self.diags.report(Code::WH0002, span, message);
        }
        let mut all: Vec<Ty> = Vec::new();
        for &interface in listed.iter().flat_map(|listed| std::iter::once(listed).chain(db.all_interfaces(*listed))) {
            if db.type_args(interface).is_empty() || all.contains(&interface) {
                continue;
            }
            for &earlier in all.iter().filter(|&&earlier| db.type_def(earlier) == db.type_def(interface)) {
                let (code, problem) = if db.is_identical(earlier, interface) {
                    (Code::CS8140, "differ only in names, so both cannot be bases")
                } else if can_unify(db, db.erased(earlier), db.erased(interface), &mut FxHashMap::default()) {
                    (Code::CS0695, "are the same interface for some type arguments")
                } else {
                    continue;
                };
                self.diags.report(
                    code,
                    span,
                    format!("`{}` and `{}` {problem}", db.display(earlier), db.display(interface)),
                );
            }
            all.push(interface);
        }
    }

    /// A concrete class must override every abstract method of the abstract classes right above it.
    fn abstract_members(&mut self, def: TypeDefId, span: Span) {
        let db = self.db;
        let mut overridden = FxHashSet::default();
        let classes = db
            .self_and_bases(db[def].self_ty)
            .enumerate()
            .take_while(|&(depth, class)| depth == 0 || db.is_abstract(class));
        for (depth, class) in classes {
            for method in db.type_def(class).into_iter().flat_map(|def| db.virtual_methods(def)) {
                if depth > 0 && db[method].is_abstract() && !overridden.contains(&method) {
                    let (class, member) = (db.display_member(def), db.display_method(MethodRef::new(method, class)));
                    self.diags.report(
                        Code::CS0534,
                        span,
                        format!("`{class}` does not override the abstract `{member}`"),
                    );
                }
                overridden.extend(db.overridden_method(db.method_ref(method)).map(|base| base.def));
            }
        }
    }
}

/// Whether some types for their type parameters, in addition to those already `chosen`, make two types the same.
fn can_unify(db: &Program, a: Ty, b: Ty, chosen: &mut FxHashMap<TypeParamId, Ty>) -> bool {
    let apply = |mut ty: Ty| loop {
        match db.replace_type_params(ty, &mut |param| chosen.get(&param).copied()) {
            same if same == ty => return ty,
            replaced => ty = replaced,
        }
    };
    let (a, b) = (apply(a), apply(b));
    match (db.kind(a), db.kind(b)) {
        _ if a == b => true,
        (&TyKind::Param(param), _) => {
            !db.any_part(b, &mut |part| part == a) && db.can_be_type_argument(b) && chosen.insert(param, b).is_none()
        }
        (_, TyKind::Param(_)) => can_unify(db, b, a, chosen),
        (&TyKind::Array { element: left, rank }, &TyKind::Array { element: right, rank: other }) => {
            rank == other && can_unify(db, left, right, chosen)
        }
        (&TyKind::Pointer(left), &TyKind::Pointer(right)) => can_unify(db, left, right, chosen),
        (&TyKind::Named { def, args: left, .. }, &TyKind::Named { def: other, args: right, .. }) => {
            def == other && db[left].iter().zip(&db[right]).all(|(&a, &b)| crate::deep(|| can_unify(db, a, b, chosen)))
        }
        _ => false,
    }
}
