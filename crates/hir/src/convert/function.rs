//! Conversions of lambdas and method groups to delegates, expression trees and function pointers.

use smallvec::SmallVec;
use whet_diagnostics::Span;

use super::{Form, Host, Lambda, MethodGroup, Operand, Receiver, implicit_from};
use crate::overload::{self, Arg, GroupResolution, Request, Resolution};
use crate::{MethodRef, Program, RefKind, Ty, TyKind, WellKnown, lookup};

/// What a delegate, expression tree or function pointer type takes and returns.
#[derive(Debug, Clone)]
pub(crate) struct Signature {
    pub(crate) params: SmallVec<[(RefKind, Ty); 4]>,
    pub(crate) return_ref: RefKind,
    pub(crate) return_ty: Ty,
    pub(crate) is_tree: bool,
}

impl Signature {
    pub(crate) fn of_method(db: &Program, method: MethodRef) -> Self {
        let params = db[method.def].params.iter().enumerate();
        Self {
            params: params.map(|(position, param)| (param.ref_kind, db.param_type(method, position))).collect(),
            return_ref: db[method.def].return_ref,
            return_ty: db.return_type(method),
            is_tree: false,
        }
    }

    pub(crate) fn of_delegate(db: &Program, ty: Ty) -> Option<Self> {
        Some(Self::of_method(db, db.delegate_invoke(ty)?))
    }

    /// Of a delegate type, or of the one inside `Expression<D>`.
    pub(crate) fn of_lambda_target(db: &Program, ty: Ty) -> Option<Self> {
        match db.argument_of(ty, WellKnown::ExpressionT) {
            Some(delegate) => Some(Self { is_tree: true, ..Self::of_delegate(db, delegate)? }),
            None => Self::of_delegate(db, ty),
        }
    }

    pub(crate) fn of_pointer(db: &Program, ty: Ty) -> Option<Self> {
        let TyKind::FunctionPointer(it) = db.kind(ty) else { return None };
        Some(Self { params: it.params[..].into(), return_ref: it.return_ref, return_ty: it.return_ty, is_tree: false })
    }

    pub(crate) fn of_any_target(db: &Program, ty: Ty) -> Option<Self> {
        Self::of_lambda_target(db, ty).or_else(|| Self::of_pointer(db, ty))
    }

    /// Arguments that stand for the parameters.
    pub(crate) fn as_arguments(&self, span: Span) -> Vec<Arg> {
        let to_arg =
            |&(ref_kind, ty): &(RefKind, Ty)| Arg { operand: Operand::of_type(ty, span), name: None, ref_kind };
        self.params.iter().map(to_arg).collect()
    }

    /// The type that a `return` gives a value of; `None` if an async function cannot have this signature.
    pub(crate) fn result(&self, db: &Program, is_async: bool) -> Option<Ty> {
        if is_async && self.return_ty != Ty::VOID { db.task_result(self.return_ty) } else { Some(self.return_ty) }
    }
}

pub(super) fn function_fits(host: &mut dyn Host<'_>, operand: &Operand, to: Ty) -> bool {
    let db = host.db();
    let (group, signature) = match &operand.form {
        Form::Lambda(lambda) => {
            return Signature::of_lambda_target(db, to).is_some_and(|signature| lambda_fits(host, lambda, &signature));
        }
        Form::Group(group) => (group, Signature::of_delegate(db, to)),
        Form::AddressOfGroup(group) => (group, Signature::of_pointer(db, to)),
        _ => return false,
    };
    signature.is_some_and(|it| matches!(resolve_for_delegate(host, group, &it).resolution, Resolution::Found(_)))
}

pub(crate) fn resolve_for_delegate(
    host: &mut dyn Host<'_>,
    group: &MethodGroup,
    target: &Signature,
) -> GroupResolution {
    let args = target.as_arguments(group.name_span);
    let request = Request { delegate_return: Some((target.return_ref, target.return_ty)), ..Request::new(&args) };
    overload::resolve_group(host, group, request)
}

/// Whether the parameters and any written return type agree with the signature.
pub(crate) fn lambda_fits_shape(db: &Program, lambda: &Lambda, signature: &Signature) -> bool {
    let same = |a, b| db.is_identical(a, b) || a == Ty::ERROR || b == Ty::ERROR;
    let same_kind = |own: RefKind, wanted: RefKind| {
        own == wanted
            || (matches!(own, RefKind::In | RefKind::RefReadonly) && !matches!(wanted, RefKind::Value | RefKind::Out))
    };
    let kinds_agree = match &lambda.ref_kinds {
        None => signature.params.iter().all(|it| it.0 != RefKind::Out),
        Some(kinds) => {
            kinds.len() == signature.params.len()
                && kinds.iter().zip(&signature.params).all(|(&a, b)| same_kind(a, b.0))
        }
    };
    kinds_agree
        && lambda.param_types.iter().flatten().zip(&signature.params).all(|(&a, b)| same(a, b.1))
        && lambda.return_ty.is_none_or(|(kind, ty)| kind == signature.return_ref && same(ty, signature.return_ty))
}

fn lambda_fits(host: &mut dyn Host<'_>, lambda: &Lambda, signature: &Signature) -> bool {
    let db = host.db();
    let Some(result) = signature.result(db, lambda.is_async).filter(|_| lambda_fits_shape(db, lambda, signature))
    else {
        return false;
    };
    let trial = host.try_lambda(lambda, &signature.params, signature.is_tree);
    if trial.has_errors || result == Ty::VOID {
        return !trial.has_errors && trial.fits_void;
    }
    let is_ref = signature.return_ref != RefKind::Value;
    trial.fits_value
        && trial.returned.iter().all(|it| match it.operand.ty {
            _ if it.is_ref != is_ref => false,
            Some(ty) if is_ref => db.is_identical(ty, result),
            _ => implicit_from(host, &it.operand, result).is_some(),
        })
}

/// The delegate type that a lambda or method group has of itself.
pub(crate) fn natural_type(host: &mut dyn Host<'_>, operand: &Operand) -> Option<Ty> {
    let db = host.db();
    match &operand.form {
        Form::Lambda(lambda) => {
            let params = lambda.ref_kinds.as_ref()?.iter().copied().zip(lambda.param_types.as_ref()?.iter().copied());
            let signature =
                Signature { params: params.collect(), return_ref: RefKind::Value, return_ty: Ty::VOID, is_tree: false };
            let returned = overload::inferred_return_type(host, lambda, &signature)?;
            let is_ref = || host.try_lambda(lambda, &signature.params, false).returned.iter().any(|it| it.is_ref);
            let ref_kind = lambda.return_ty.map(|it| it.0).or_else(|| { is_ref }().then_some(RefKind::Ref));
            Some(host.lambda_type(lambda, (ref_kind.unwrap_or(RefKind::Value), returned)))
        }
        Form::Group(group) => {
            let (method, skipped) = only_signature(host, group)?;
            Some(lookup::delegate_type_for(db, method, skipped))
        }
        _ => None,
    }
}

/// A method of the group, if all share a signature, and how many leading parameters the receiver fills.
fn only_signature(host: &mut dyn Host<'_>, group: &MethodGroup) -> Option<(MethodRef, usize)> {
    let db = host.db();
    let suits_receiver = |method: &MethodRef| match group.receiver {
        Receiver::Type(_) => db[method.def].is_static(),
        Receiver::Value(_) => !db[method.def].is_static(),
        Receiver::Implicit { .. } | Receiver::Either(_) => true,
    };
    let mut all: Vec<(MethodRef, usize)> =
        group.methods.iter().copied().filter(suits_receiver).map(|it| (it, 0)).collect();
    if let Receiver::Value(value) | Receiver::Either(value) = group.receiver {
        let receiver = host.operand_of(value).ty?;
        let extensions = lookup::extension_methods(db, &group.scope, group.name).into_iter().flatten();
        let accepts = |it: &MethodRef| {
            let first = db.param_type(MethodRef { type_args: group.type_args.unwrap_or_default(), ..*it }, 0);
            db.contains_type_param(first) || overload::accepts_receiver(db, receiver, first)
        };
        all.extend(extensions.filter(accepts).map(|it| (it, 1)));
    }
    let type_args = group.type_args.unwrap_or_default();
    if group.type_args.is_some() {
        all.retain(|it| db[it.0.def].type_params.len() == db[type_args].len());
    }
    let mut all = all.into_iter().map(|(method, skipped)| (MethodRef { type_args, ..method }, skipped));
    let first = all.next().filter(|it| db[it.0.def].type_params.len() == db[type_args].len())?;
    let shape = |(method, skipped): (MethodRef, usize)| {
        let it = Signature::of_method(db, method);
        (it.params[skipped..].to_vec(), it.return_ref, it.return_ty)
    };
    all.all(|other| shape(other) == shape(first)).then_some(first)
}
