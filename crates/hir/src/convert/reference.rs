//! Identity, reference and boxing conversions, with variance.

use crate::{Program, Ty, TyKind, Variance, WellKnown};

/// `class C : I<I<C>>` with a contravariant `I` asks the same question forever.
const MAX_VARIANCE_DEPTH: u32 = 50;

pub(crate) fn is_identity_or_reference(db: &Program, from: Ty, to: Ty) -> bool {
    db.is_identical(from, to) || is_upcast(db, from, to)
}

/// Also true for identity.
pub(crate) fn is_boxing_or_reference(db: &Program, from: Ty, to: Ty) -> bool {
    is_identity_or_reference(db, from, to) || is_boxing(db, from, to)
}

pub(super) fn is_upcast(db: &Program, from: Ty, to: Ty) -> bool {
    db.is_reference_type(from) && inherits(db, db.erased(from), db.erased(to), 0)
}

pub(super) fn is_boxing(db: &Program, from: Ty, to: Ty) -> bool {
    let boxable = match db.kind(from) {
        TyKind::Param(_) => !db.is_reference_type(from),
        TyKind::Named { .. } => db.is_value_type(from) && !db.is_ref_struct(from) && from != Ty::VOID,
        _ => false,
    };
    let (from, to) = (db.erased(db.strip_nullable(from)), db.erased(to));
    boxable && from != to && inherits(db, from, to, 0)
}

/// Whether `to` is above `from`; both are erased.
fn inherits(db: &Program, from: Ty, to: Ty, depth: u32) -> bool {
    if from == to || to == Ty::OBJECT {
        return true;
    }
    if depth > MAX_VARIANCE_DEPTH {
        return false;
    }
    match (db.kind(from), db.kind(to)) {
        (TyKind::Array { element: a, rank: m }, TyKind::Array { element: b, rank: n }) => {
            m == n && db.is_reference_type(*a) && inherits(db, *a, *b, depth + 1)
        }
        (TyKind::Array { element, rank: 1 }, _) if let Some(item) = array_interface_element(db, to) => {
            *element == item || (db.is_reference_type(*element) && inherits(db, *element, item, depth + 1))
        }
        (TyKind::Param(parameter), _) => {
            let mut bounds = db[db.constraint_types(*parameter)].iter().map(|&bound| db.erased(bound));
            bounds.any(|bound| inherits(db, bound, to, depth + 1))
                || inherits(db, db.erased(db.effective_base_class(*parameter)), to, depth + 1)
        }
        (_, TyKind::Named { .. }) if db.is_interface(to) => {
            is_variant(db, from, to, depth)
                || db.all_interfaces(from).iter().any(|&it| is_variant(db, db.erased(it), to, depth))
        }
        (_, TyKind::Named { .. }) if db.is_delegate(to) => is_variant(db, from, to, depth),
        (_, TyKind::Named { .. }) => !db.is_sealed(to) && db.derives_from(from, to),
        _ => false,
    }
}

fn is_variant(db: &Program, from: Ty, to: Ty, depth: u32) -> bool {
    if from == to {
        return true;
    }
    let Some(def) = db.type_def(from).filter(|&def| Some(def) == db.type_def(to)) else { return false };
    let flows = |a, b| db.is_reference_type(a) && inherits(db, a, b, depth + 1);
    let arguments = db.type_args(from).iter().zip(db.type_args(to));
    arguments.zip(db[def].type_params.iter()).all(|((&a, &b), &parameter)| {
        a == b
            || match db[parameter].variance {
                Variance::Out => flows(a, b),
                Variance::In => flows(b, a),
                Variance::Invariant => false,
            }
    })
}

/// The `T` of `IList<T>` or another generic interface that a one-dimensional array implements.
pub(crate) fn array_interface_element(db: &Program, ty: Ty) -> Option<Ty> {
    use WellKnown::{ICollectionT, IEnumerableT, IListT, IReadOnlyCollectionT, IReadOnlyListT};
    let &[element] = db.type_args(ty) else { return None };
    [IEnumerableT, IListT, ICollectionT, IReadOnlyListT, IReadOnlyCollectionT]
        .into_iter()
        .any(|interface| db.is_well_known(ty, interface))
        .then_some(element)
}

pub(super) fn is_downcast(db: &Program, from: Ty, to: Ty) -> bool {
    let (from, to) = (db.erased(from), db.erased(to));
    if !db.is_reference_type(from) || !db.is_reference_type(to) {
        return false;
    }
    let either_way = |a, b| is_identity_or_reference(db, a, b) || is_downcast(db, a, b);
    let may_implement = |ty| matches!(db.kind(ty), TyKind::Param(_)) || !db.is_sealed(ty);
    match (db.kind(from), db.kind(to)) {
        (TyKind::Array { element: a, rank: m }, TyKind::Array { element: b, rank: n }) => m == n && either_way(*a, *b),
        (TyKind::Array { element, rank }, _) => {
            *rank == 1 && array_interface_element(db, to).is_some_and(|item| either_way(*element, item))
        }
        (_, TyKind::Array { element, rank }) => {
            inherits(db, to, from, 0)
                || (*rank == 1 && array_interface_element(db, from).is_some_and(|item| either_way(item, *element)))
        }
        _ if db.is_delegate(from) && db.type_def(from) == db.type_def(to) => {
            let parameters = db.type_def(from).map_or(&[][..], |def| &db[def].type_params);
            db.type_args(from).iter().zip(db.type_args(to)).zip(parameters).all(|((&a, &b), &parameter)| {
                a == b
                    || match db[parameter].variance {
                        Variance::Out => either_way(a, b),
                        Variance::In => db.is_reference_type(a) && db.is_reference_type(b),
                        Variance::Invariant => false,
                    }
            })
        }
        _ if db.is_interface(to) => may_implement(from),
        _ if db.is_interface(from) => may_implement(to) || inherits(db, to, from, 0),
        _ => inherits(db, to, from, 0),
    }
}

pub(super) fn is_unboxing(db: &Program, from: Ty, to: Ty) -> bool {
    let is_parameter = matches!(db.kind(to), TyKind::Param(_));
    let source_is_parameter = matches!(db.kind(from), TyKind::Param(_));
    if is_parameter {
        return db.is_interface(from) || is_boxing(db, to, from) || is_upcast(db, to, from);
    }
    !source_is_parameter && db.is_reference_type(from) && is_boxing(db, to, from)
}
