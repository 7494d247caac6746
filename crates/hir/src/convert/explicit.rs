//! Explicit conversions between types.

use super::implicit::{self, tuples_convert};
use super::reference::{is_downcast, is_unboxing};
use super::{Conversion, Explicitness, standard_implicit, user};
use crate::{Program, Ty, TyKind, WellKnown};

/// The conversion that a cast performs.
pub(crate) fn explicit(db: &Program, from: Ty, to: Ty) -> Option<Conversion> {
    implicit::built_in(db, from, to).or_else(|| (from == Ty::DYNAMIC).then_some(Conversion::Dynamic)).or_else(|| {
        let reaches = &mut |ty| standard_implicit(db, from, ty).is_some();
        built_in(db, from, to).or_else(|| user::find(db, Some(from), reaches, to, Explicitness::Explicit))
    })
}

/// The cast that is not user-defined, implicit or not.
pub(crate) fn standard_explicit(db: &Program, from: Ty, to: Ty) -> Option<Conversion> {
    standard_implicit(db, from, to).or_else(|| built_in(db, from, to))
}

/// The conversions that only a cast performs.
pub(super) fn built_in(db: &Program, from: Ty, to: Ty) -> Option<Conversion> {
    let is_number = |ty| Ty::is_numeric(ty) || db.is_enum(ty);
    let is_pointer = |ty| db.is_pointer(ty);
    if is_number(from) && is_number(to) {
        return Some(Conversion::Numeric);
    }
    if (is_pointer(from) && (is_pointer(to) || to.is_integer())) || (from.is_integer() && is_pointer(to)) {
        return Some(Conversion::Pointer);
    }
    if tuples_convert(db, from, to, explicit) {
        return Some(Conversion::Tuple);
    }
    let (source, target) = (db.nullable_underlying(from), db.nullable_underlying(to));
    if source.is_some() || target.is_some() {
        let inner = standard_explicit(db, source.unwrap_or(from), target.unwrap_or(to));
        if matches!(inner, Some(Conversion::Identity | Conversion::Numeric | Conversion::Tuple | Conversion::Pointer))
            && !is_pointer(to)
        {
            return Some(Conversion::Nullable);
        }
    }
    let from_parameter_to_interface = matches!(db.kind(from), TyKind::Param(_)) && db.is_interface(to);
    match () {
        () if is_downcast(db, from, to) || from_parameter_to_interface => Some(Conversion::Downcast),
        () if is_unboxing(db, from, to) => Some(Conversion::Unbox),
        () => None,
    }
}

/// Whether a value that is known as a `from` can turn out to be a `tested` at run time.
pub(crate) fn may_hold(db: &Program, from: Ty, tested: Ty) -> bool {
    use Conversion as C;
    let excludes = |value: Ty, class: Ty| {
        db.is_value_type(value) && db.is_class(class) && db.as_well_known(class) != Some(WellKnown::Enum)
    };
    let is_open = || db.contains_type_param(from) || db.contains_type_param(tested);
    matches!(standard_explicit(db, from, tested), Some(C::Identity | C::Upcast | C::Downcast | C::Box | C::Unbox))
        || is_open()
            && !db.is_ref_struct(from)
            && !db.is_ref_struct(tested)
            && !excludes(from, tested)
            && !excludes(tested, from)
}
