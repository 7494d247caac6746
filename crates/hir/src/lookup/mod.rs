//! Member lookup: what a name means on a type, before any arguments are looked at.

mod members;

use smallvec::SmallVec;

pub(crate) use self::members::{Lookup, Query, find_indexers, find_member, is_invocable};
use crate::{MethodRef, Name, Param, Program, PropertyRef, RefKind, Scope, Ty};

/// The types whose members a type has, derived before base.
pub(crate) fn member_sources(db: &Program, ty: Ty) -> &[Ty] {
    &db[db.cached_member_sources(ty, || db.list(&collect_sources(db, ty)))]
}

fn collect_sources(db: &Program, ty: Ty) -> SmallVec<[Ty; 8]> {
    if db.is_interface(ty) {
        return [ty].into_iter().chain(db.all_interfaces(ty).iter().copied()).chain([Ty::OBJECT]).collect();
    }
    let mut sources: SmallVec<[Ty; 8]> = db.self_and_bases(ty).filter(|&it| db.type_def(it).is_some()).collect();
    if db.type_param(ty).is_some() {
        // The members of a constraining interface hide those of `object`, and no others.
        sources.pop();
        sources.extend(db.all_interfaces(ty).iter().copied().chain([Ty::OBJECT]));
    }
    sources
}

/// The property that an override goes back to.
pub(crate) fn introducing_property(db: &Program, property: PropertyRef) -> PropertyRef {
    std::iter::successors(Some(property), |&it| db.overridden_property(it)).last().unwrap_or(property)
}

/// The accessible extension methods of a name, one list for each scope from the innermost.
pub(crate) fn extension_methods(db: &Program, scope: &Scope, name: Name) -> Vec<Vec<MethodRef>> {
    let usable = |level: SmallVec<[_; 8]>| level.into_iter().map(|method| db.method_ref(method)).collect::<Vec<_>>();
    db.extension_methods(scope, name).map(usable).collect()
}

/// The natural delegate type of a method, less its first `skipped` parameters.
pub(crate) fn delegate_type_for(db: &Program, method: MethodRef, skipped: usize) -> Ty {
    let mut params = db[method.def].params.to_vec();
    params.iter_mut().zip(db.param_types(method)).for_each(|(param, ty)| param.ty = ty);
    delegate_type(db, &params[skipped..], db[method.def].return_ref, db.return_type(method))
}

/// `Func` or `Action` where one can express the signature, else a type that the compiler makes.
pub(crate) fn delegate_type(db: &Program, params: &[Param], return_ref: RefKind, return_ty: Ty) -> Ty {
    let is_plain = |param: &Param| {
        param.ref_kind == RefKind::Value && !param.is_params && !param.is_optional && db.can_be_type_argument(param.ty)
    };
    let returns_plainly = return_ref == RefKind::Value && (return_ty == Ty::VOID || db.can_be_type_argument(return_ty));
    (returns_plainly && params.iter().all(is_plain))
        .then(|| db.func_or_action(&params.iter().map(|it| it.ty).collect::<Vec<_>>(), return_ty))
        .flatten()
        .unwrap_or_else(|| db.anonymous_delegate(params, return_ref, return_ty))
}
