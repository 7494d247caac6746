//! Whether one member can take the arguments.

use smallvec::SmallVec;

use super::infer::infer_type_args;
use super::mapping::{Fit, map_arguments};
use super::{Arg, Callee, Candidate, ReceiverRule, Rejection, Request};
use crate::convert::{self, Conversion, Form, Host};
use crate::{MethodRef, Program, RefKind, Ty};

pub(super) fn judge(host: &mut dyn Host<'_>, callee: Callee, request: Request<'_>) -> Result<Candidate, Rejection> {
    let db = host.db();
    if let (Callee::Method(method), Some(written)) = (callee, request.type_args)
        && db[method.def].type_params.len() != db[written].len()
    {
        return Err(Rejection::TypeArgumentCount(method));
    }
    let fit = if request.delegate_return.is_some() { Fit::Exact } else { Fit::Normal };
    let normal = judge_form(host, callee, request, fit);
    if normal.is_ok() || fit == Fit::Exact || !has_params_array(db, callee) {
        return normal;
    }
    match (normal, judge_form(host, callee, request, Fit::Expanded)) {
        (Err(rejection), Err(Rejection::Shape(..))) if !matches!(rejection, Rejection::Shape(..)) => Err(rejection),
        (_, expanded) => expanded,
    }
}

fn has_params_array(db: &Program, callee: Callee) -> bool {
    callee.params(db).last().is_some_and(|last| db.array_element(last.ty).is_some())
        && callee.introducer(db).params(db).last().is_some_and(|last| last.is_params)
}

fn judge_form(
    host: &mut dyn Host<'_>,
    mut callee: Callee,
    request: Request<'_>,
    fit: Fit,
) -> Result<Candidate, Rejection> {
    let db = host.db();
    let params = callee.params(db);
    let positions = map_arguments(params, request.args, fit).map_err(|mismatch| Rejection::Shape(callee, mismatch))?;
    let is_expanded = fit == Fit::Expanded;
    let declared = |&position: &u16| {
        let ty = params[usize::from(position)].ty;
        if is_expanded && usize::from(position) + 1 == params.len() { db.array_element(ty).unwrap_or(ty) } else { ty }
    };
    let mut types: SmallVec<[Ty; 6]> = positions.iter().map(declared).collect();

    let generic = callee.method().filter(|method| !db[method.def].type_params.is_empty());
    if let Some(method) = generic {
        let type_args = match request.type_args {
            Some(written) => written,
            None => infer_type_args(host, method, request.args, &types).ok_or(Rejection::Inference(method))?,
        };
        callee = Callee::Method(MethodRef { type_args, ..method });
    }
    let substitution = callee.substitution(db);
    for ty in &mut types {
        *ty = db.substitute(*ty, substitution);
    }

    let candidate = Candidate { callee, is_expanded, positions, types };
    if !(0..request.args.len()).all(|index| argument_fits(host, &candidate, request, index)) {
        return Err(Rejection::Arguments(candidate));
    }
    let Callee::Method(method) = callee else { return Ok(candidate) };
    match (request.receiver, db[method.def].is_static()) {
        (ReceiverRule::Instance, true) | (ReceiverRule::Static, false) if !db[method.def].is_local_function() => {
            Err(Rejection::Receiver(candidate))
        }
        _ if generic.is_some() && !db.satisfies_constraints(method) => Err(Rejection::Constraints(method)),
        _ if request.delegate_return.is_some_and(|wanted| !return_fits(db, method, wanted)) => {
            Err(Rejection::Return(method))
        }
        _ => Ok(candidate),
    }
}

fn return_fits(db: &Program, method: MethodRef, (ref_kind, ty): (RefKind, Ty)) -> bool {
    let returned = db.return_type(method);
    // While the delegate's return type is being inferred, any will do.
    ty == Ty::ERROR
        || (db[method.def].return_ref == ref_kind
            && match ref_kind {
                RefKind::Value => convert::is_identity_or_reference(db, returned, ty),
                _ => db.is_identical(returned, ty),
            })
}

pub(crate) fn argument_fits(
    host: &mut dyn Host<'_>,
    candidate: &Candidate,
    request: Request<'_>,
    index: usize,
) -> bool {
    let db = host.db();
    let (Arg { operand, ref_kind, .. }, ty) = (&request.args[index], candidate.types[index]);
    let wanted = candidate.callee.params(db)[usize::from(candidate.positions[index])].ref_kind;
    if index == 0 && request.receiver == ReceiverRule::Extension {
        return match (operand.ty, wanted) {
            (Some(from), RefKind::Ref) => db.is_identical(from, ty),
            (Some(from), _) => accepts_receiver(db, from, ty),
            (None, _) => false,
        };
    }
    let is_handler = || matches!(operand.form, Form::Interpolated { .. }) && db.is_interpolated_string_handler(ty);
    match (*ref_kind, wanted) {
        // A delegate's `dynamic` parameter is an `object` to the method behind it.
        (RefKind::Value, RefKind::Value) if request.delegate_return.is_some() => {
            operand.ty.is_some_and(|from| convert::implicit(db, from, ty).is_some())
        }
        (RefKind::Value, RefKind::Value | RefKind::In | RefKind::RefReadonly) if request.delegate_return.is_none() => {
            convert::implicit_from(host, operand, ty).is_some()
        }
        (RefKind::Value, RefKind::Ref) => is_handler(),
        (RefKind::Out, RefKind::Out)
        | (RefKind::Ref, RefKind::Ref)
        | (RefKind::Ref | RefKind::In | RefKind::RefReadonly, RefKind::In | RefKind::RefReadonly) => {
            operand.ty.is_none_or(|from| db.is_identical(from, ty) || from == Ty::ERROR || ty == Ty::ERROR)
        }
        _ => false,
    }
}

/// Whether an extension method's first parameter takes a receiver.
pub(crate) fn accepts_receiver(db: &Program, receiver: Ty, parameter: Ty) -> bool {
    match convert::standard_implicit(db, receiver, parameter) {
        Some(Conversion::Identity | Conversion::Upcast | Conversion::Box) => true,
        Some(Conversion::Tuple) => {
            let elements = |ty| db.tuple_elements(ty).unwrap_or_default();
            elements(receiver).iter().zip(elements(parameter)).all(|(&from, &to)| accepts_receiver(db, from, to))
        }
        _ => false,
    }
}
