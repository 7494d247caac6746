//! Operator overload resolution: the user-defined operators that apply, else the predefined ones.

mod predefined;
mod user;

use smallvec::SmallVec;

pub(crate) use self::user::{binary_name, checked_twin, declared_operators, unary_name};
use crate::convert::{self, Host, Operand};
use crate::overload::{Preference, better_conversion};
use crate::{BinaryOp, MethodTarget, Overflow, Program, RefKind, Ty, UnaryOp};

/// One signature of an operator.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Overload {
    pub(crate) params: SmallVec<[Ty; 2]>,
    pub(crate) result: Ty,
    /// Absent for a predefined operator.
    pub(crate) method: Option<MethodTarget>,
    pub(crate) is_lifted: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoOperator {
    Inapplicable,
    Ambiguous,
}

impl Overload {
    fn predefined(params: &[Ty], result: Ty) -> Self {
        Self { params: params.into(), result, method: None, is_lifted: false }
    }

    /// The same operator on nullable operands. A comparison still yields `bool`.
    fn lifted(&self, db: &Program, is_comparison: bool) -> Option<Self> {
        let can_lift = |&ty: &Ty| db.is_non_nullable_value_type(ty) && db.can_be_type_argument(ty);
        let result_lifts = if is_comparison { self.result == Ty::BOOL } else { can_lift(&self.result) };
        (result_lifts && self.params.iter().all(can_lift)).then(|| Self {
            params: self.params.iter().map(|&ty| db.nullable(ty)).collect(),
            result: if is_comparison { self.result } else { db.nullable(self.result) },
            method: self.method,
            is_lifted: true,
        })
    }
}

pub(crate) fn resolve_unary(
    host: &mut dyn Host<'_>,
    op: UnaryOp,
    operand: &Operand,
    overflow: Overflow,
) -> Result<Overload, NoOperator> {
    if let (UnaryOp::Not, Some(ty @ Ty::BOOL))
    | (UnaryOp::Negate | UnaryOp::Increment | UnaryOp::Decrement, Some(ty @ Ty::INT)) = (op, operand.ty)
    {
        return Ok(Overload::predefined(&[ty], ty));
    }
    let mut candidates = user::applicable(host, unary_name(op), &[operand], overflow, false);
    if candidates.is_empty() {
        let all = predefined::unary(host.db(), op, operand);
        candidates = applicable(host, all, &[operand], false);
    }
    best(host, candidates, &[operand])
}

pub(crate) fn resolve_binary(
    host: &mut dyn Host<'_>,
    op: BinaryOp,
    operands: [&Operand; 2],
    overflow: Overflow,
) -> Result<Overload, NoOperator> {
    if let Some(obvious) = predefined::obvious(host.db(), op, operands) {
        return Ok(obvious);
    }
    let mut candidates = user::applicable(host, binary_name(op), &operands, overflow, op.is_comparison());
    if candidates.is_empty() {
        let all = predefined::binary(host.db(), op, operands);
        candidates = applicable(host, all, &operands, op.is_comparison());
    }
    best(host, candidates, &operands)
}

/// Of each overload, the plain form if it applies, else the lifted form if that does.
fn applicable(
    host: &mut dyn Host<'_>,
    overloads: impl IntoIterator<Item = Overload>,
    operands: &[&Operand],
    is_comparison: bool,
) -> Vec<Overload> {
    let db = host.db();
    let may_be_null = operands.iter().any(|it| it.ty.is_none_or(|ty| !ty.is_simple() && !db.is_enum(ty)));
    let mut applies = |overload: &Overload| {
        operands.iter().zip(&overload.params).all(|(it, &ty)| convert::implicit_from(host, it, ty).is_some())
    };
    let usable_form = |overload: Overload| match () {
        () if applies(&overload) => Some(overload),
        () if may_be_null => overload.lifted(db, is_comparison).filter(&mut applies),
        () => None,
    };
    overloads.into_iter().filter_map(usable_form).collect()
}

fn best(host: &mut dyn Host<'_>, mut candidates: Vec<Overload>, operands: &[&Operand]) -> Result<Overload, NoOperator> {
    if candidates.is_empty() {
        return Err(NoOperator::Inapplicable);
    }
    let count = candidates.len();
    let winner = (0..count).find(|&a| (0..count).all(|b| a == b || beats(host, &candidates, [a, b], operands)));
    winner.map(|index| candidates.swap_remove(index)).ok_or(NoOperator::Ambiguous)
}

fn beats(host: &mut dyn Host<'_>, all: &[Overload], [first, second]: [usize; 2], operands: &[&Operand]) -> bool {
    let (db, a, b) = (host.db(), &all[first], &all[second]);
    let pairs = operands.iter().zip(a.params.iter().zip(&b.params));
    let preference = Preference::overall(pairs.map(|(it, (&x, &y))| better_conversion(host, it, x, y)));
    let is_enum_operator =
        |it: &Overload| it.method.is_none() && it.params.iter().any(|&ty| db.is_enum(db.strip_nullable(ty)));
    // A user operator is more specific the fewer of its declared parameters are generic, lifted or `in`.
    let vagueness = |it: &Overload| {
        let params = it.method.map_or(&[][..], |target| &db[target.method.def].params);
        let count = |test: &dyn Fn(&crate::Param) -> bool| params.iter().filter(|param| test(param)).count();
        (
            count(&|param| db.type_param(param.ty).is_some()),
            it.is_lifted,
            count(&|param| param.ref_kind != RefKind::Value),
        )
    };
    match preference {
        Some(Preference::Neither) if is_enum_operator(a) && is_enum_operator(b) => first < second,
        Some(Preference::Neither) => a.params == b.params && vagueness(a) < vagueness(b),
        _ => preference == Some(Preference::First),
    }
}
