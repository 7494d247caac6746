//! The betterness rules: which of two applicable members, or of two conversions, is preferred.

use smallvec::SmallVec;

use super::{Arg, Callee, Candidate, Request, Resolution, inferred_return_type};
use crate::convert::{self, CollectionKind, Conversion, Form, Host, Operand, Signature};
use crate::{Program, RefKind, Ty, TyKind, WellKnown};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Preference {
    First,
    Second,
    Neither,
}

impl Preference {
    /// Prefers the side for which something holds, if it holds for only one.
    fn of(first: bool, second: bool) -> Self {
        match (first, second) {
            (true, false) => Self::First,
            (false, true) => Self::Second,
            _ => Self::Neither,
        }
    }

    fn or_else(self, next: impl FnOnce() -> Self) -> Self {
        if self == Self::Neither { next() } else { self }
    }

    /// The side that is preferred somewhere and nowhere worse; `None` if each is preferred somewhere.
    pub(crate) fn overall(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        parts.into_iter().try_fold(Self::Neither, |so_far, part| match (so_far, part) {
            (Self::First, Self::Second) | (Self::Second, Self::First) => None,
            _ => Some(so_far.or_else(|| part)),
        })
    }
}

pub(super) fn best(host: &mut dyn Host<'_>, mut all: SmallVec<[Candidate; 2]>, request: Request<'_>) -> Resolution {
    let mut leader = 0;
    for challenger in 1..all.len() {
        if better_member(host, &all[leader], &all[challenger], request.args) == Preference::Second {
            leader = challenger;
        }
    }
    let rival = (0..all.len()).find(|&other| {
        other != leader && better_member(host, &all[leader], &all[other], request.args) != Preference::First
    });
    match rival {
        Some(rival) => {
            Resolution::Ambiguous(Box::new([all[leader.min(rival)].clone(), all[leader.max(rival)].clone()]))
        }
        None => Resolution::Found(all.swap_remove(leader)),
    }
}

fn better_member(host: &mut dyn Host<'_>, a: &Candidate, b: &Candidate, args: &[Arg]) -> Preference {
    let db = host.db();
    let types = || a.types.iter().copied().zip(b.types.iter().copied());
    let by_argument = args.iter().zip(types()).map(|(arg, (x, y))| better_conversion(host, &arg.operand, x, y));
    match Preference::overall(by_argument) {
        Some(Preference::Neither) => {}
        decided => return decided.unwrap_or(Preference::Neither),
    }

    let used = |it: &Candidate| {
        let declared = it.callee.params(db).len();
        let in_array = it.positions.iter().filter(|&&position| usize::from(position) + 1 == declared).count();
        if it.is_expanded { declared - 1 + in_array } else { declared }
    };
    let normal_form = || Preference::of(!a.is_expanded, !b.is_expanded);
    let no_defaults = || Preference::of(used(a) == args.len(), used(b) == args.len());
    let by_value = || {
        let is_copied = |it: &Candidate, index: usize| {
            args[index].ref_kind == RefKind::Value
                && it.callee.params(db)[usize::from(it.positions[index])].ref_kind == RefKind::Value
        };
        let parts = (0..args.len()).map(|index| Preference::of(is_copied(a, index), is_copied(b, index)));
        Preference::overall(parts).unwrap_or(Preference::Neither)
    };
    if used(a) != used(b) {
        return normal_form().or_else(no_defaults).or_else(by_value);
    }
    if !types().all(|(x, y)| db.is_identical(x, y)) {
        return by_value();
    }
    let is_plain = |it: &Candidate| it.callee.method().is_none_or(|method| method.type_args.is_empty());
    let declared = |it: &Candidate| it.callee.params(db).len();
    Preference::of(is_plain(a), is_plain(b))
        .or_else(normal_form)
        .or_else(|| Preference::of(declared(a) > declared(b), declared(b) > declared(a)))
        .or_else(|| more_specific_signature(db, a, b))
        .or_else(by_value)
}

fn more_specific_signature(db: &Program, a: &Candidate, b: &Candidate) -> Preference {
    let declared = |callee: Callee, position: u16| callee.params(db)[usize::from(position)].ty;
    let pairs = a.positions.iter().zip(&b.positions);
    let parts = pairs.map(|(&x, &y)| more_specific(db, declared(a.callee, x), declared(b.callee, y)));
    Preference::overall(parts).unwrap_or(Preference::Neither)
}

fn more_specific(db: &Program, a: Ty, b: Ty) -> Preference {
    match (db.kind(a), db.kind(b)) {
        (TyKind::Array { element: x, .. }, TyKind::Array { element: y, .. })
        | (TyKind::Pointer(x), TyKind::Pointer(y)) => more_specific(db, *x, *y),
        (TyKind::Named { args: x, .. }, TyKind::Named { args: y, .. }) => {
            let parts = db[*x].iter().zip(&db[*y]).map(|(&x, &y)| more_specific(db, x, y));
            Preference::overall(parts).unwrap_or(Preference::Neither)
        }
        _ => Preference::of(db.type_param(a).is_none(), db.type_param(b).is_none()),
    }
}

/// Which of two types an operand, which converts to both, is better converted to.
pub(crate) fn better_conversion(host: &mut dyn Host<'_>, operand: &Operand, a: Ty, b: Ty) -> Preference {
    let db = host.db();
    if db.is_identical(a, b) || (operand.ty.is_none() && matches!(operand.form, Form::Untyped(_))) {
        return Preference::Neither;
    }
    let by_form = match &operand.form {
        Form::Interpolated { is_constant: false, .. } => {
            Preference::of(db.is_interpolated_string_handler(a), db.is_interpolated_string_handler(b))
        }
        Form::Lambda(_) | Form::Group(_) => {
            let mut is_direct = |ty| convert::implicit_from(host, operand, ty) != Some(Conversion::Function);
            Preference::of(is_direct(a), is_direct(b))
        }
        Form::Collection(_) => return better_collection(host, a, b),
        _ => Preference::Neither,
    };
    by_form
        .or_else(|| Preference::of(matches_exactly(host, operand, a), matches_exactly(host, operand, b)))
        .or_else(|| {
            let mut is_natural = |ty| convert::implicit_from(host, operand, ty) != Some(Conversion::Target);
            match operand.form {
                Form::Branches(_) => Preference::of(is_natural(a), is_natural(b)),
                _ => Preference::Neither,
            }
        })
        .or_else(|| better_target(db, a, b))
}

fn matches_exactly(host: &mut dyn Host<'_>, operand: &Operand, ty: Ty) -> bool {
    let db = host.db();
    match &operand.form {
        _ if let Some(own) = operand.ty => db.is_identical(own, ty),
        Form::Tuple(tuple) => db.tuple_elements(ty).is_some_and(|targets| {
            targets.len() == tuple.elements.len()
                && tuple.elements.iter().zip(targets).all(|(element, &ty)| matches_exactly(host, element, ty))
        }),
        Form::Lambda(lambda) => {
            let Some(signature) = Signature::of_lambda_target(db, ty).filter(|it| it.return_ty != Ty::VOID) else {
                return false;
            };
            if inferred_return_type(host, lambda, &signature).is_some_and(|it| db.is_identical(it, signature.return_ty))
            {
                return true;
            }
            let result = if lambda.is_async { db.task_result(signature.return_ty) } else { Some(signature.return_ty) };
            let trial = host.try_lambda(lambda, &signature.params, signature.is_tree);
            result.is_some_and(|result| {
                !trial.returned.is_empty() && trial.returned.iter().all(|it| matches_exactly(host, &it.operand, result))
            })
        }
        _ => false,
    }
}

fn better_target(db: &Program, a: Ty, b: Ty) -> Preference {
    let (forth, back) = (convert::implicit(db, a, b).is_some(), convert::implicit(db, b, a).is_some());
    if forth || back {
        return Preference::of(forth, back);
    }
    if let (Some(x), Some(y)) = (db.task_result(a), db.task_result(b))
        && x != Ty::VOID
        && y != Ty::VOID
    {
        return better_target(db, x, y);
    }
    if let (Some(x), Some(y)) = (Signature::of_lambda_target(db, a), Signature::of_lambda_target(db, b)) {
        let (x, y) = (x.return_ty, y.return_ty);
        return match (x == Ty::VOID, y == Ty::VOID) {
            // A delegate that returns its own type would compare forever.
            (false, false) if x != a || y != b => better_target(db, x, y),
            (first_is_void, second_is_void) => Preference::of(!first_is_void, !second_is_void),
        };
    }
    let (a, b) = (db.strip_nullable(a), db.strip_nullable(b));
    if a.is_integer() && b.is_integer() {
        Preference::of(!a.is_unsigned(), !b.is_unsigned())
    } else {
        Preference::Neither
    }
}

fn better_collection(host: &mut dyn Host<'_>, a: Ty, b: Ty) -> Preference {
    let db = host.db();
    let (first, second) = (convert::collection_kind(host, a), convert::collection_kind(host, b));
    let is_span = |ty| matches!(db.as_well_known(ty), Some(WellKnown::SpanT | WellKnown::ReadOnlySpanT));
    let beats = |(from, this): (Ty, Option<(CollectionKind, Ty)>), (to, other): (Ty, Option<(CollectionKind, Ty)>)| {
        use CollectionKind::{Array, Interface, ReadOnlySpan, Span};
        match (this, other) {
            (Some((ReadOnlySpan, x)), Some((Span, y)))
            | (Some((ReadOnlySpan | Span, x)), Some((Array | Interface, y))) => convert::implicit(db, x, y).is_some(),
            _ => !is_span(from) && !is_span(to) && convert::implicit(db, from, to).is_some(),
        }
    };
    Preference::of(beats((a, first), (b, second)), beats((b, second), (a, first)))
}
