//! Building types, and taking them apart.

use std::sync::Arc;

use smallvec::SmallVec;
use whet_syntax::Name;

use crate::{FunctionPointer, Program, Ty, TyKind, TyList, TypeDefId, TypeParamId, WellKnown};

/// How many elements one `ValueTuple` holds before it nests the rest.
const TUPLE_WIDTH: usize = 7;

impl Program {
    /// A type definition applied to arguments, those of its enclosing types first.
    pub fn named(&self, def: TypeDefId, args: &[Ty]) -> Ty {
        if args.is_empty() {
            return self[def].self_ty;
        }
        self.intern(&TyKind::Named { def, args: self.list(args), tuple_names: None })
    }

    /// A well-known type applied to arguments; the error type, unreported, if no reference defines it.
    #[doc(hidden)]
    pub fn well_known_type(&self, which: WellKnown, args: &[Ty]) -> Ty {
        self.well_known(which).map_or(Ty::ERROR, |def| self.named(def, args))
    }

    /// The type that a definition has inside itself: applied to its own type parameters.
    pub fn self_type(&self, def: TypeDefId) -> Ty {
        self[def].self_ty
    }

    /// `element[]` for rank 1, `element[,]` for rank 2, and so on.
    #[doc(hidden)]
    pub fn array(&self, element: Ty, rank: u32) -> Ty {
        self.intern(&TyKind::Array { element, rank })
    }

    /// `pointee*`.
    #[doc(hidden)]
    pub fn pointer(&self, pointee: Ty) -> Ty {
        self.intern(&TyKind::Pointer(pointee))
    }

    /// `delegate*<...>`.
    #[doc(hidden)]
    pub fn function_pointer(&self, signature: FunctionPointer) -> Ty {
        self.intern(&TyKind::FunctionPointer(Arc::new(signature)))
    }

    /// `Nullable<underlying>`.
    #[doc(hidden)]
    pub fn nullable(&self, underlying: Ty) -> Ty {
        self.well_known_type(WellKnown::NullableT, &[underlying])
    }

    /// A tuple type. `names` is empty or has one entry for each element.
    #[doc(hidden)]
    pub fn tuple(&self, elements: &[Ty], names: &[Option<Name>]) -> Ty {
        let mut chunks = elements.chunks(TUPLE_WIDTH).rev();
        let Some(last) = chunks.next() else { return self.well_known_type(WellKnown::ValueTuple, &[]) };
        let innermost = self.well_known_type(WellKnown::VALUE_TUPLES[last.len() - 1], last);
        let unnamed = chunks.fold(innermost, |rest, chunk| {
            let args: SmallVec<[Ty; 8]> = chunk.iter().copied().chain([rest]).collect();
            self.well_known_type(WellKnown::ValueTuple8, &args)
        });
        self.with_tuple_names(unnamed, names)
    }

    /// A tuple type with its element names replaced.
    pub(crate) fn with_tuple_names(&self, tuple: Ty, names: &[Option<Name>]) -> Ty {
        let tuple_names = names.iter().any(Option::is_some).then(|| names.into());
        match self.kind(tuple) {
            TyKind::Named { def, args, tuple_names: old } if *old != tuple_names => {
                self.intern(&TyKind::Named { def: *def, args: *args, tuple_names })
            }
            _ => tuple,
        }
    }

    /// The definition of a named type.
    pub fn type_def(&self, ty: Ty) -> Option<TypeDefId> {
        match *self.kind(ty) {
            TyKind::Named { def, .. } => Some(def),
            _ => None,
        }
    }

    /// The arguments of a named type, those of its enclosing types first; empty for any other type.
    pub fn type_args(&self, ty: Ty) -> &[Ty] {
        &self[self.type_arg_list(ty)]
    }

    /// [`Self::type_args`] as an interned list.
    pub(crate) fn type_arg_list(&self, ty: Ty) -> TyList {
        match *self.kind(ty) {
            TyKind::Named { args, .. } => args,
            _ => TyList::EMPTY,
        }
    }

    /// The constructed type that a nested type is a member of.
    pub(crate) fn enclosing_type(&self, ty: Ty) -> Option<Ty> {
        let outer = self[self.type_def(ty)?].outer?;
        Some(self.named(outer, self.type_args(ty).get(..self[outer].type_params.len())?))
    }

    /// The type parameter that a type is.
    #[doc(hidden)]
    pub fn type_param(&self, ty: Ty) -> Option<TypeParamId> {
        match *self.kind(ty) {
            TyKind::Param(param) => Some(param),
            _ => None,
        }
    }

    /// The element type of an array of any rank.
    pub fn array_element(&self, ty: Ty) -> Option<Ty> {
        match *self.kind(ty) {
            TyKind::Array { element, .. } => Some(element),
            _ => None,
        }
    }

    /// `T`, for `T*`.
    #[doc(hidden)]
    pub fn pointee(&self, ty: Ty) -> Option<Ty> {
        match *self.kind(ty) {
            TyKind::Pointer(pointee) => Some(pointee),
            _ => None,
        }
    }

    /// `T`, for `Nullable<T>`.
    #[inline]
    pub fn nullable_underlying(&self, ty: Ty) -> Option<Ty> {
        self.argument_of(ty, WellKnown::NullableT)
    }

    /// `T`, for `Nullable<T>`; any other type as it is.
    #[doc(hidden)]
    pub fn strip_nullable(&self, ty: Ty) -> Ty {
        self.nullable_underlying(ty).unwrap_or(ty)
    }

    /// The first type argument of `ty`, if it is a construction of the well-known generic type.
    #[inline]
    #[doc(hidden)]
    pub fn argument_of(&self, ty: Ty, generic: WellKnown) -> Option<Ty> {
        (self.well_known_generic(ty)? == generic).then(|| self.type_args(ty).first().copied())?
    }

    /// Most types are no construction of a well-known generic type, and this rules them out in one step.
    #[inline]
    fn well_known_generic(&self, ty: Ty) -> Option<WellKnown> {
        if ty.keyword().is_some() {
            return None;
        }
        match *self.kind(ty) {
            TyKind::Named { def, args, .. } if !args.is_empty() => self[def].well_known,
            _ => None,
        }
    }

    /// The element types of a tuple, counting through `Rest`. `ValueTuple<T>` is a tuple of one.
    #[inline]
    pub fn tuple_elements(&self, ty: Ty) -> Option<&[Ty]> {
        WellKnown::VALUE_TUPLES.contains(&self.well_known_generic(ty)?).then(|| self.flattened_tuple(ty))?
    }

    fn flattened_tuple(&self, ty: Ty) -> Option<&[Ty]> {
        let mut flat = Vec::new();
        let mut rest = ty;
        loop {
            let TyKind::Named { def, args, .. } = *self.kind(rest) else { return None };
            let width = WellKnown::VALUE_TUPLES.iter().position(|&tuple| self[def].well_known == Some(tuple))? + 1;
            let args = &self[args];
            if width <= TUPLE_WIDTH && flat.is_empty() {
                return Some(args);
            }
            flat.extend(args.iter().take(TUPLE_WIDTH));
            match args.get(TUPLE_WIDTH) {
                Some(&next) => rest = next,
                None => return Some(&self[self.list(&flat)]),
            }
        }
    }

    /// The element names of a tuple: empty if it has none, else one entry for each element.
    #[doc(hidden)]
    pub fn tuple_names(&self, ty: Ty) -> &[Option<Name>] {
        match self.kind(ty) {
            TyKind::Named { tuple_names: Some(names), .. } => names,
            _ => &[],
        }
    }
}
