//! User-defined conversions: finding the most specific operator.

use smallvec::SmallVec;
use whet_syntax::name;

use super::{Conversion, Explicitness, standard_implicit};
use crate::operators::declared_operators;
use crate::{MethodTarget, Program, Ty};

/// A standard conversion to `source`, the operator, and a standard conversion from `target`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct UserConversion {
    pub(crate) operator: MethodTarget,
    pub(crate) source: Ty,
    pub(crate) target: Ty,
    /// Null skips the operator; `source` is the nullable form of its parameter.
    pub(crate) is_lifted: bool,
}

/// `reaches` says whether the operand, whose type is `from`, has a standard implicit conversion to a type.
pub(super) fn find(
    db: &Program,
    from: Option<Ty>,
    reaches: &mut dyn FnMut(Ty) -> bool,
    to: Ty,
    explicitness: Explicitness,
) -> Option<Conversion> {
    let is_plain = |ty: Ty| ty.keyword().is_some() && ty != Ty::STRING;
    if (from.is_none_or(is_plain) && is_plain(to))
        || from.is_some_and(|from| db.is_interface(from))
        || db.is_interface(to)
    {
        return None;
    }
    let operators = operators(db, from, to, explicitness);
    if operators.is_empty() {
        return None;
    }
    let is_cast = explicitness == Explicitness::Explicit;
    let within = |a: Ty, b: Ty| encompassed(db, a, b);
    let mut reaches = |ty: Ty| !db.is_interface(ty) && reaches(ty);
    let mut applies = |source: Ty, target: Ty| {
        let accepts = reaches(source) || (is_cast && from.is_some_and(|from| narrows(db, from, source)));
        accepts && (within(target, to) || (is_cast && narrows(db, target, to)))
    };
    let candidates: SmallVec<[UserConversion; 4]> =
        operators.into_iter().filter_map(|operator| applicable_form(db, operator, from, to, &mut applies)).collect();
    if candidates.is_empty() {
        return None;
    }

    let sources: SmallVec<[Ty; 4]> = candidates.iter().map(|it| it.source).collect();
    let source = most_specific(db, &sources, from, &mut reaches, &within);
    let targets: SmallVec<[Ty; 4]> = candidates.iter().map(|it| it.target).collect();
    let target = most_specific(db, &targets, Some(to), &mut |ty| within(ty, to), &|a, b| within(b, a));
    let (Some(source), Some(target)) = (source, target) else { return Some(Conversion::Ambiguous) };

    let exact =
        || candidates.iter().filter(|it| db.is_identical(it.source, source) && db.is_identical(it.target, target));
    let lifted_parts = |it: &UserConversion| {
        u8::from(it.is_lifted) + u8::from(!db.is_identical(it.target, db.return_type(it.operator.method)))
    };
    let fewest = exact().map(lifted_parts).min();
    let mut best = exact().filter(|it| Some(lifted_parts(it)) == fewest);
    Some(match (best.next(), best.next()) {
        (Some(only), None) => Conversion::User(Box::new(*only)),
        _ => Conversion::Ambiguous,
    })
}

fn operators(db: &Program, from: Option<Ty>, to: Ty, explicitness: Explicitness) -> Vec<MethodTarget> {
    let mut found = Vec::new();
    let (from, to) = (from.map(|from| db.strip_nullable(from)), db.strip_nullable(to));
    let is_cast = explicitness == Explicitness::Explicit;
    for (ty, with_bases) in from.map(|from| (from, true)).into_iter().chain([(to, is_cast)]) {
        // The operators of `decimal` and the native integers are the language's own conversions.
        if ty.is_simple() || ty == Ty::OBJECT || db.is_enum(ty) {
            continue;
        }
        for name in [Some(name!("op_Implicit")), is_cast.then(|| name!("op_Explicit"))].into_iter().flatten() {
            let levels = if with_bases || db.type_param(ty).is_some() { usize::MAX } else { 1 };
            for operator in declared_operators(db, ty, name).take(levels).flatten() {
                if db[operator.method.def].params.len() == 1 && !found.contains(&operator) {
                    found.push(operator);
                }
            }
        }
    }
    found
}

fn applicable_form(
    db: &Program,
    operator: MethodTarget,
    from: Option<Ty>,
    to: Ty,
    applies: &mut dyn FnMut(Ty, Ty) -> bool,
) -> Option<UserConversion> {
    let (source, result) = (db.param_type(operator.method, 0), db.return_type(operator.method));
    let can_lift = |ty| db.is_non_nullable_value_type(ty) && db.can_be_type_argument(ty);
    let is_nullable = |ty| db.nullable_underlying(ty).is_some();
    let lifted_result = || if can_lift(result) { db.nullable(result) } else { result };
    let lifts = from.is_some_and(is_nullable)
        && can_lift(source)
        && (is_nullable(to) || db.is_reference_type(to) || db.is_pointer(to));
    if lifts {
        let (source, target) = (db.nullable(source), lifted_result());
        return applies(source, target).then_some(UserConversion { operator, source, target, is_lifted: true });
    }
    let target = if is_nullable(to) { lifted_result() } else { result };
    applies(source, result).then_some(UserConversion { operator, source, target, is_lifted: false })
}

fn encompassed(db: &Program, inner: Ty, outer: Ty) -> bool {
    !db.is_interface(inner) && !db.is_interface(outer) && standard_implicit(db, inner, outer).is_some()
}

/// Whether a cast that is the reverse of an implicit conversion, perhaps with a `?` added, leads there.
fn narrows(db: &Program, from: Ty, to: Ty) -> bool {
    encompassed(db, to, from) || (db.nullable_underlying(to).is_some_and(|to| encompassed(db, to, from)))
}

/// `wanted` if it is there; else the nearest of those that need no cast; else the nearest from the other side.
fn most_specific(
    db: &Program,
    types: &[Ty],
    wanted: Option<Ty>,
    needs_no_cast: &mut dyn FnMut(Ty) -> bool,
    is_nearer: &dyn Fn(Ty, Ty) -> bool,
) -> Option<Ty> {
    if let Some(wanted) = wanted.filter(|&wanted| types.iter().any(|&ty| db.is_identical(ty, wanted))) {
        return Some(wanted);
    }
    let direct: SmallVec<[Ty; 4]> = types.iter().copied().filter(|&ty| needs_no_cast(ty)).collect();
    if direct.is_empty() {
        types.iter().copied().find(|&ty| types.iter().all(|&other| is_nearer(other, ty)))
    } else {
        direct.iter().copied().find(|&ty| direct.iter().all(|&other| is_nearer(ty, other)))
    }
}
