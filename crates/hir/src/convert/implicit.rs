//! Implicit conversions between types.

use super::reference::{is_boxing, is_upcast};
use super::{Conversion, Explicitness, is_identity_or_reference, numeric, user};
use crate::{Program, RefKind, Ty, TyKind, WellKnown};

pub(crate) fn implicit(db: &Program, from: Ty, to: Ty) -> Option<Conversion> {
    let classify = || {
        let reaches = &mut |ty| standard_implicit(db, from, ty).is_some();
        built_in(db, from, to).or_else(|| user::find(db, Some(from), reaches, to, Explicitness::Implicit))
    };
    // An answer can change until every operator is declared.
    if db.declarations.has_members { db.conversions.get_or(from, to, classify) } else { classify() }
}

/// Every implicit conversion that is not user-defined as a whole.
pub(super) fn built_in(db: &Program, from: Ty, to: Ty) -> Option<Conversion> {
    if let Some(conversion) = standard_implicit(db, from, to) {
        return Some(conversion);
    }
    let core = |ty| db.strip_nullable(ty);
    let drops_null = core(from) != from && core(to) == to;
    if !drops_null && tuples_convert(db, core(from), core(to), implicit) {
        return Some(if core(to) == to { Conversion::Tuple } else { Conversion::Nullable });
    }
    None
}

/// The conversions that can stand before or after a user-defined one.
pub(crate) fn standard_implicit(db: &Program, from: Ty, to: Ty) -> Option<Conversion> {
    if db.is_identical(from, to) || from == Ty::ERROR || to == Ty::ERROR {
        return Some(Conversion::Identity);
    }
    if to.is_numeric() {
        return numeric::widens(from, to).then_some(Conversion::Numeric);
    }
    if from.keyword().is_some() && to.keyword().is_some() && to != Ty::OBJECT {
        return None;
    }
    if let Some(inner) = db.nullable_underlying(to) {
        let source = db.strip_nullable(from);
        return (db.is_value_type(source) && standard_implicit(db, source, inner).is_some())
            .then_some(Conversion::Nullable);
    }
    if db.is_value_type(to) && !matches!(db.kind(to), TyKind::Param(_)) {
        return match () {
            () if tuples_convert(db, from, to, standard_implicit) => Some(Conversion::Tuple),
            () if spans_inline_array(db, from, to) => Some(Conversion::InlineArray),
            () => None,
        };
    }
    match () {
        () if is_upcast(db, from, to) => Some(Conversion::Upcast),
        () if is_boxing(db, from, to) => Some(Conversion::Box),
        () if pointers_convert(db, from, to) => Some(Conversion::Pointer),
        () => None,
    }
}

pub(super) fn tuples_convert(
    db: &Program,
    from: Ty,
    to: Ty,
    classify: fn(&Program, Ty, Ty) -> Option<Conversion>,
) -> bool {
    let Some(sources) = db.tuple_elements(from) else { return false };
    let Some(targets) = db.tuple_elements(to) else { return false };
    sources.len() == targets.len() && sources.iter().zip(targets.iter()).all(|(&a, &b)| classify(db, a, b).is_some())
}

fn spans_inline_array(db: &Program, from: Ty, to: Ty) -> bool {
    (db.is_well_known(to, WellKnown::SpanT) || db.is_well_known(to, WellKnown::ReadOnlySpanT))
        && db.inline_array(from).is_some_and(|(_, field)| db.is_identical(db.field_type(field), db.type_args(to)[0]))
}

fn pointers_convert(db: &Program, from: Ty, to: Ty) -> bool {
    match (db.kind(from), db.kind(to)) {
        (TyKind::Pointer(_) | TyKind::FunctionPointer(_), TyKind::Pointer(Ty::VOID)) => true,
        (TyKind::FunctionPointer(source), TyKind::FunctionPointer(target)) => {
            let flows = |a: Ty, b: Ty, kind: RefKind| match kind {
                RefKind::Value => is_identity_or_reference(db, a, b) || pointers_convert(db, a, b),
                _ => db.is_identical(a, b),
            };
            source.convention == target.convention
                && source.return_ref == target.return_ref
                && source.params.len() == target.params.len()
                && flows(source.return_ty, target.return_ty, source.return_ref)
                && source.params.iter().zip(target.params.iter()).all(|(a, b)| a.0 == b.0 && flows(b.1, a.1, a.0))
        }
        _ => false,
    }
}
