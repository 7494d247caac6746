//! Conversions that depend on the expression and not only on its type.

use super::function::{function_fits, natural_type};
use super::{
    CollectionElement, Conversion, Explicitness, Form, Host, Operand, array_interface_element, explicit, implicit,
    standard_implicit, user,
};
use crate::{Const, Program, Ty, TyKind, WellKnown, constant};

pub(crate) fn implicit_from(host: &mut dyn Host<'_>, operand: &Operand, to: Ty) -> Option<Conversion> {
    match (&operand.form, operand.ty) {
        (Form::Value(_), Some(from)) if from == to => return Some(Conversion::Identity),
        (&Form::Value(value), Some(from))
            if from != Ty::DYNAMIC && from != Ty::VOID && !(from.is_numeric() && host.constant_of(value).is_some()) =>
        {
            return implicit(host.db(), from, to);
        }
        _ => {}
    }
    built_in(host, operand, to, implicit_from)
        .or_else(|| user_defined(host, operand, to, Explicitness::Implicit))
        .or_else(|| branches(host, operand, to, implicit_from))
}

/// The conversion that a cast of the operand performs.
pub(crate) fn explicit_from(host: &mut dyn Host<'_>, operand: &Operand, to: Ty) -> Option<Conversion> {
    if let Some(conversion) = built_in(host, operand, to, explicit_from) {
        return Some(conversion);
    }
    // The native integers have an operator from `void*`, which `null` reaches.
    if matches!((&operand.form, to), (Form::Null, Ty::NINT | Ty::NUINT)) {
        return Some(Conversion::Target);
    }
    let built_in_cast = operand.ty.and_then(|from| explicit::built_in(host.db(), from, to));
    if built_in_cast.is_some() {
        // An implicit operator wins over a built-in cast, as from a base class to a type with such an operator.
        return user_defined(host, operand, to, Explicitness::Implicit)
            .filter(|found| *found != Conversion::Ambiguous)
            .or(built_in_cast);
    }
    user_defined(host, operand, to, Explicitness::Explicit).or_else(|| implicit_from(host, operand, to))
}

/// The implicit conversions that can stand before a user-defined one.
pub(crate) fn standard_from(host: &mut dyn Host<'_>, operand: &Operand, to: Ty) -> Option<Conversion> {
    match operand.form {
        Form::Default | Form::New(_) | Form::Collection(_) | Form::Throw(_) => None,
        Form::Interpolated { .. } => standard_implicit(host.db(), Ty::STRING, to),
        _ => built_in(host, operand, to, implicit_from).filter(|conversion| {
            let is_enum_zero = *conversion == Conversion::Numeric && host.db().is_enum(to);
            !is_enum_zero && !matches!(conversion, Conversion::Dynamic | Conversion::Function)
        }),
    }
}

type Classify = fn(&mut dyn Host<'_>, &Operand, Ty) -> Option<Conversion>;

fn built_in(host: &mut dyn Host<'_>, operand: &Operand, to: Ty, parts: Classify) -> Option<Conversion> {
    let db = host.db();
    if to == Ty::ERROR || operand.is_error() {
        return Some(Conversion::Identity);
    }
    let fits_target = match &operand.form {
        Form::Null => db.is_reference_type(to) || db.nullable_underlying(to).is_some() || db.is_pointer(to),
        Form::Default | Form::Throw(_) | Form::New(_) => to != Ty::VOID,
        Form::Untyped(_) => operand.ty.is_none(),
        Form::Lambda(_) | Form::Group(_) | Form::AddressOfGroup(_) => return function(host, operand, to),
        Form::Tuple(tuple) if let Some(targets) = db.tuple_elements(db.strip_nullable(to)) => {
            let mut pairs = tuple.elements.iter().zip(targets);
            let fits = targets.len() == tuple.elements.len() && pairs.all(|(it, &to)| parts(host, it, to).is_some());
            return fits.then_some(Conversion::Target);
        }
        Form::Collection(elements) => collection_fits(host, elements, to),
        Form::Interpolated { .. } if db.is_interpolated_string_handler(to) => return Some(Conversion::Handler),
        Form::Interpolated { .. } => {
            matches!(db.as_well_known(to), Some(WellKnown::IFormattable | WellKnown::FormattableString))
        }
        Form::Value(_) | Form::StackAlloc { .. } | Form::Tuple(_) | Form::Branches(_) => false,
    };
    if fits_target {
        return Some(Conversion::Target);
    }
    let from = operand.ty.filter(|&from| from != Ty::VOID)?;
    implicit::built_in(db, from, to).or_else(|| match operand.value().and_then(|value| host.constant_of(value)) {
        _ if from == Ty::DYNAMIC => (!db.is_pointer(to) && !db.is_ref_struct(to)).then_some(Conversion::Dynamic),
        Some(value) if constant_fits(db, value, from, db.strip_nullable(to)) => {
            Some(if db.nullable_underlying(to).is_some() { Conversion::Nullable } else { Conversion::Numeric })
        }
        _ => None,
    })
}

fn constant_fits(db: &Program, value: &Const, from: Ty, to: Ty) -> bool {
    match (value, from) {
        // Any numeric zero converts to an enum, not only the literal `0`.
        _ if db.is_enum(to) => from != Ty::CHAR && from.is_numeric() && Some(value) == constant::zero(from).as_ref(),
        (&Const::Int(n), Ty::INT) => to.is_integer() && constant::fits(n, to),
        (&Const::Int(n), Ty::LONG) => to == Ty::ULONG && n >= 0,
        _ => false,
    }
}

fn function(host: &mut dyn Host<'_>, operand: &Operand, to: Ty) -> Option<Conversion> {
    if function_fits(host, operand, to) {
        return Some(Conversion::Target);
    }
    let db = host.db();
    let is_tree = matches!(db.as_well_known(to), Some(WellKnown::Expression | WellKnown::LambdaExpression));
    let is_above_delegates = || {
        to != Ty::DYNAMIC && standard_implicit(db, db.well_known_type(WellKnown::MulticastDelegate, &[]), to).is_some()
    };
    let accepts = if is_tree { matches!(operand.form, Form::Lambda(_)) } else { is_above_delegates() };
    (accepts && !matches!(operand.form, Form::AddressOfGroup(_)) && natural_type(host, operand).is_some())
        .then_some(Conversion::Function)
}

fn user_defined(host: &mut dyn Host<'_>, operand: &Operand, to: Ty, explicitness: Explicitness) -> Option<Conversion> {
    if operand.ty == Some(Ty::VOID) {
        return None;
    }
    user::find(host.db(), operand.ty, &mut |ty| standard_from(host, operand, ty).is_some(), to, explicitness)
}

fn branches(host: &mut dyn Host<'_>, operand: &Operand, to: Ty, parts: Classify) -> Option<Conversion> {
    let Form::Branches(branches) = &operand.form else { return None };
    branches.values.iter().all(|value| parts(host, value, to).is_some()).then_some(Conversion::Target)
}

/// How a collection expression builds a type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum CollectionKind {
    Array,
    Span,
    ReadOnlySpan,
    /// Has a `[CollectionBuilder]`.
    Builder,
    /// `IEnumerable<T>` or another interface of arrays.
    Interface,
    /// Is constructed, then filled with `Add`.
    Addable,
}

/// The kind and element type of a type that collection expressions convert to.
pub(crate) fn collection_kind(host: &mut dyn Host<'_>, ty: Ty) -> Option<(CollectionKind, Ty)> {
    let db = host.db();
    if let TyKind::Array { element, rank } = *db.kind(ty) {
        return (rank == 1).then_some((CollectionKind::Array, element));
    }
    match db.as_well_known(ty) {
        Some(WellKnown::SpanT) => return Some((CollectionKind::Span, db.type_args(ty)[0])),
        Some(WellKnown::ReadOnlySpanT) => return Some((CollectionKind::ReadOnlySpan, db.type_args(ty)[0])),
        _ => {}
    }
    if db.collection_builder(ty).is_some() {
        return Some((CollectionKind::Builder, host.element_type(ty)?));
    }
    if db.is_interface(ty) {
        return Some((CollectionKind::Interface, array_interface_element(db, ty)?));
    }
    db.implements(ty, db.well_known_type(WellKnown::IEnumerable, &[]))
        .then(|| (CollectionKind::Addable, host.element_type(ty).unwrap_or(Ty::OBJECT)))
}

fn collection_fits(host: &mut dyn Host<'_>, elements: &[CollectionElement], to: Ty) -> bool {
    let db = host.db();
    let Some((_, target)) = collection_kind(host, db.strip_nullable(to)) else { return false };
    elements.iter().all(|element| match element {
        CollectionElement::Item(item) => implicit_from(host, item, target).is_some(),
        CollectionElement::Spread { element, .. } => spread_fits(db, *element, target),
    })
}

/// Whether the items of a spread can be elements of the type `target`.
pub(crate) fn spread_fits(db: &Program, item: Ty, target: Ty) -> bool {
    item == Ty::DYNAMIC || implicit(db, item, target).is_some()
}
