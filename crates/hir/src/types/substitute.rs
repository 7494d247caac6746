//! Replacing type parameters, and other walks over the parts of a type.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::{FunctionPointer, MethodId, Program, Ty, TyKind, TyList, TypeParamId, TypeParamOwner};

/// Arguments for the type parameters of one type and of one method. An empty list replaces nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct Substitution {
    /// Replaces the parameters of the declaring type and of the types around it, by position.
    pub type_args: TyList,
    /// The method whose parameters `method_args` replaces. Those of enclosing methods stay.
    pub method: Option<MethodId>,
    pub method_args: TyList,
}

impl Program {
    /// The substitution that turns the members of a definition into those of the constructed type.
    pub(crate) fn substitution_of(&self, owner: Ty) -> Substitution {
        Substitution { type_args: self.type_arg_list(owner), ..Substitution::default() }
    }

    /// Applies a substitution to a type from the signature that it was made for.
    pub(crate) fn substitute(&self, ty: Ty, substitution: Substitution) -> Ty {
        if substitution.type_args.is_empty() && substitution.method_args.is_empty() {
            return ty;
        }
        self.replace_type_params(ty, &mut |id| {
            let param = &self[id];
            let args = match param.owner {
                TypeParamOwner::Type(_) => substitution.type_args,
                TypeParamOwner::Method(method) if substitution.method == Some(method) => substitution.method_args,
                TypeParamOwner::Method(_) => return None,
            };
            self[args].get(param.index as usize).copied()
        })
    }

    /// The type of a member of `owner`'s definition, as seen through `owner`.
    pub(crate) fn member_type(&self, declared: Ty, owner: Ty) -> Ty {
        if self.contains_type_param(declared) {
            self.substitute(declared, self.substitution_of(owner))
        } else {
            declared
        }
    }

    /// Replaces each type parameter for which `replacement` has an answer.
    pub(crate) fn replace_type_params(&self, ty: Ty, replacement: &mut dyn FnMut(TypeParamId) -> Option<Ty>) -> Ty {
        if !self.contains_type_param(ty) {
            return ty;
        }
        match self.kind(ty) {
            TyKind::Param(param) => replacement(*param).unwrap_or(ty),
            kind => {
                let replaced = crate::deep(|| self.map_parts(kind, |part| self.replace_type_params(part, replacement)));
                if replaced == *kind { ty } else { self.intern(&replaced) }
            }
        }
    }

    /// Whether the type, or a part of it at any depth, passes the test.
    #[doc(hidden)]
    pub fn any_part(&self, ty: Ty, test: &mut dyn FnMut(Ty) -> bool) -> bool {
        let mut pending: SmallVec<[Ty; 8]> = smallvec::smallvec![ty];
        while let Some(ty) = pending.pop() {
            if test(ty) {
                return true;
            }
            let first = pending.len();
            self.for_each_part(self.kind(ty), |part| pending.push(part));
            pending[first..].reverse();
        }
        false
    }

    /// Visits the types directly inside a type, in the order of its metadata signature.
    #[doc(hidden)]
    pub fn for_each_part(&self, kind: &TyKind, mut visit: impl FnMut(Ty)) {
        match kind {
            TyKind::Error | TyKind::Dynamic | TyKind::Param(_) => {}
            TyKind::Named { args, .. } => self[*args].iter().copied().for_each(visit),
            TyKind::Array { element: part, .. } | TyKind::Pointer(part) => visit(*part),
            TyKind::FunctionPointer(signature) => {
                visit(signature.return_ty);
                signature.params.iter().for_each(|param| visit(param.1));
            }
        }
    }

    /// Rebuilds a type with the types directly inside it mapped, in the order of its metadata signature.
    pub(crate) fn map_parts(&self, kind: &TyKind, mut map: impl FnMut(Ty) -> Ty) -> TyKind {
        match kind {
            TyKind::Error | TyKind::Dynamic | TyKind::Param(_) => kind.clone(),
            TyKind::Named { def, args, tuple_names } => {
                let mapped: SmallVec<[Ty; 8]> = self[*args].iter().map(|&arg| map(arg)).collect();
                let args = if *mapped == self[*args] { *args } else { self.list(&mapped) };
                TyKind::Named { def: *def, args, tuple_names: tuple_names.clone() }
            }
            TyKind::Array { element, rank } => TyKind::Array { element: map(*element), rank: *rank },
            TyKind::Pointer(pointee) => TyKind::Pointer(map(*pointee)),
            TyKind::FunctionPointer(signature) => TyKind::FunctionPointer(Arc::new(FunctionPointer {
                return_ty: map(signature.return_ty),
                params: signature.params.iter().map(|&(ref_kind, ty)| (ref_kind, map(ty))).collect(),
                ..**signature
            })),
        }
    }
}
