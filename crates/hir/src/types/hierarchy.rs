//! Base classes and interfaces, of named types and of type parameters.
//!
//! Cycles among bases are cut before anything here can see them.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::MAX_INTERFACES;
use crate::{ConstraintFlags, Program, Ty, TyKind, TyList, TypeDefId, TypeParamId, WellKnown};

impl Program {
    /// The direct base class. It is `System.Array` for an array and the effective base class for a type parameter;
    /// `object`, `dynamic`, interfaces and pointers have none.
    #[inline]
    pub fn base_type(&self, ty: Ty) -> Option<Ty> {
        if ty == Ty::OBJECT { None } else { self.data(ty).base.get().copied().or_else(|| self.find_base_type(ty)) }
    }

    fn find_base_type(&self, ty: Ty) -> Option<Ty> {
        let data = self.data(ty);
        match data.kind {
            TyKind::Named { def, .. } => {
                let declared = self.bases(def).class?;
                Some(*data.base.get_or_init(|| self.member_type(declared, ty)))
            }
            TyKind::Array { .. } => Some(self.well_known_type(WellKnown::Array, &[])),
            TyKind::Param(param) => Some(self.effective_base_class(param)),
            _ => None,
        }
    }

    /// The type, then each of its base classes in turn.
    pub fn self_and_bases(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        std::iter::successors(Some(ty), |&ty| self.base_type(ty))
    }

    /// The type itself or the base class of it that has this definition.
    pub(crate) fn base_with_def(&self, ty: Ty, def: TypeDefId) -> Option<Ty> {
        self.self_and_bases(ty).find(|&base| self.type_def(base) == Some(def))
    }

    /// Whether `base` is a proper base class of `ty`, up to identity.
    pub fn derives_from(&self, ty: Ty, base: Ty) -> bool {
        self.self_and_bases(ty).skip(1).any(|candidate| self.is_identical(candidate, base))
    }

    /// Whether the type or a base class of it is this well-known class.
    #[doc(hidden)]
    pub fn is_or_derives_from(&self, ty: Ty, base: WellKnown) -> bool {
        self.self_and_bases(ty).any(|candidate| self.is_well_known(candidate, base))
    }

    /// The interfaces that the type lists itself. `T[]` lists `IList<T>` and `IReadOnlyList<T>`; a type parameter
    /// lists its effective interfaces.
    #[doc(hidden)]
    pub fn interfaces(&self, ty: Ty) -> SmallVec<[Ty; 8]> {
        match *self.kind(ty) {
            TyKind::Named { def, .. } => {
                self[self.bases(def).interfaces].iter().map(|&declared| self.member_type(declared, ty)).collect()
            }
            TyKind::Array { element, rank: 1 } if !self.is_pointer(element) => {
                let lists = [WellKnown::IListT, WellKnown::IReadOnlyListT].into_iter();
                lists.filter_map(|list| Some(self.named(self.well_known(list)?, &[element]))).collect()
            }
            TyKind::Param(param) => self.effective_interfaces(param),
            _ => SmallVec::new(),
        }
    }

    /// Every interface that the type implements or extends, each once and before the interfaces it extends.
    /// An interface is not in its own list.
    pub fn all_interfaces(&self, ty: Ty) -> &[Ty] {
        let cache = &self.data(ty).all_interfaces;
        if let Some(&list) = cache.get() {
            return &self[list];
        }
        let inherited = self.base_type(ty).map_or(&[][..], |base| crate::deep(|| self.all_interfaces(base)));
        let mut seen = inherited.iter().map(|&interface| self.erased(interface)).collect();
        let mut sorted: Vec<Ty> = inherited.iter().rev().copied().collect();
        self.visit_interfaces(ty, &mut seen, &mut sorted);
        sorted.reverse();
        let list = self.list(&sorted);
        // The constraints of a type parameter can still change while it is being declared.
        if self.type_param(ty).is_none_or(|param| self[param].constraints.get().is_some()) {
            cache.get_or_init(|| list);
        }
        &self[list]
    }

    /// Appends the interfaces of `ty` in post-order.
    fn visit_interfaces(&self, ty: Ty, seen: &mut FxHashSet<Ty>, sorted: &mut Vec<Ty>) {
        for interface in self.interfaces(ty).into_iter().rev() {
            if seen.len() <= MAX_INTERFACES && seen.insert(self.erased(interface)) {
                crate::deep(|| self.visit_interfaces(interface, seen, sorted));
                sorted.push(interface);
            }
        }
    }

    /// Whether the type implements or extends the interface, up to identity and without variance.
    pub fn implements(&self, ty: Ty, interface: Ty) -> bool {
        self.all_interfaces(ty).iter().any(|&candidate| self.is_identical(candidate, interface))
    }

    /// The `class`, `struct`, `new()` and similar constraints of a type parameter, declared or inherited.
    #[doc(hidden)]
    pub fn constraint_flags(&self, param: TypeParamId) -> ConstraintFlags {
        self.constraints(param).map_or(self[param].declared_flags, |constraints| constraints.flags)
    }

    /// The types that a type parameter is directly constrained to, declared or inherited.
    pub fn constraint_types(&self, param: TypeParamId) -> TyList {
        self.constraints(param).map_or(TyList::EMPTY, |constraints| constraints.types)
    }

    /// The type parameter, then each one that it depends on through its constraints.
    pub(crate) fn dependencies(&self, param: TypeParamId) -> SmallVec<[TypeParamId; 4]> {
        let mut found: SmallVec<[TypeParamId; 4]> = smallvec::smallvec![param];
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            for other in self[self.constraint_types(current)].iter().filter_map(|&bound| self.type_param(bound)) {
                if !found.contains(&other) {
                    found.push(other);
                }
            }
            next += 1;
        }
        found
    }

    /// Whether a type parameter, or one that it depends on, has `flag` or a bound other than a parameter that passes.
    pub(super) fn is_constrained(
        &self,
        param: TypeParamId,
        flag: ConstraintFlags,
        mut test: impl FnMut(Ty) -> bool,
    ) -> bool {
        self.dependencies(param).into_iter().any(|param| {
            self.constraint_flags(param).contains(flag)
                || self[self.constraint_types(param)]
                    .iter()
                    .any(|&bound| self.type_param(bound).is_none() && test(bound))
        })
    }

    /// The most derived class that every argument of a type parameter converts to (§15.2.5).
    pub(crate) fn effective_base_class(&self, param: TypeParamId) -> Ty {
        let mut best = Ty::OBJECT;
        let mut consider = |class: Ty| {
            if best == Ty::OBJECT || self.derives_from(class, best) {
                best = class;
            }
        };
        for param in self.dependencies(param) {
            if self.constraint_flags(param).contains(ConstraintFlags::STRUCT) {
                consider(self.well_known_type(WellKnown::ValueType, &[]));
            }
            for &bound in &self[self.constraint_types(param)] {
                match *self.kind(bound) {
                    TyKind::Named { .. } if self.is_interface(bound) => {}
                    TyKind::Named { def, .. } if !self[def].is_value_type() => consider(bound),
                    TyKind::Named { .. } | TyKind::Array { .. } => {
                        consider(self.base_type(bound).unwrap_or(Ty::OBJECT));
                    }
                    _ => {}
                }
            }
        }
        best
    }

    /// The interfaces that a type parameter is constrained to, directly or through other type parameters.
    pub(crate) fn effective_interfaces(&self, param: TypeParamId) -> SmallVec<[Ty; 8]> {
        let mut interfaces = SmallVec::new();
        for param in self.dependencies(param) {
            for &bound in &self[self.constraint_types(param)] {
                if self.is_interface(bound) && !interfaces.contains(&bound) {
                    interfaces.push(bound);
                }
            }
        }
        interfaces
    }
}
