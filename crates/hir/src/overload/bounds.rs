//! The bounds that type inference gathers, and fixing a type from them.

use smallvec::SmallVec;

use crate::convert::{self, array_interface_element};
use crate::{Program, Ty, TyKind, TypeParamId, Variance};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Bound {
    Exact,
    /// The bound converts to the type sought.
    Lower,
    Upper,
}

impl Bound {
    fn flipped(self) -> Self {
        match self {
            Self::Exact => Self::Exact,
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Unknown {
    pub(super) bounds: SmallVec<[(Bound, Ty); 2]>,
    /// The natural types of lambdas and method groups, which count only when nothing else is known.
    pub(super) function_types: SmallVec<[Ty; 1]>,
    pub(super) fixed: Option<Ty>,
}

/// The type parameters being inferred.
pub(super) struct Unknowns<'p> {
    pub(super) db: &'p Program,
    pub(super) params: &'p [TypeParamId],
    pub(super) state: SmallVec<[Unknown; 3]>,
}

impl Unknowns<'_> {
    pub(super) fn position(&self, ty: Ty) -> Option<usize> {
        let param = self.db.type_param(ty)?;
        self.params.iter().position(|&it| it == param)
    }

    /// Infers from `known`, a type of the call, to `pattern`, a type of the signature.
    pub(super) fn add(&mut self, bound: Bound, known: Ty, pattern: Ty) {
        let db = self.db;
        if !db.contains_type_param(pattern) {
            return;
        }
        if let Some(position) = self.position(pattern) {
            let bounds = &mut self.state[position].bounds;
            if !bounds.contains(&(bound, known)) {
                bounds.push((bound, known));
            }
            return;
        }
        // Only references convert inside arrays and variant types.
        let inner = |part: Ty, bound: Bound| if db.is_reference_type(part) { bound } else { Bound::Exact };
        match (db.kind(known), db.kind(pattern), bound) {
            (TyKind::Array { element: a, rank: m }, TyKind::Array { element: b, rank: n }, _) if m == n => {
                self.add(inner(*a, bound), *a, *b);
            }
            (TyKind::Array { element, rank: 1 }, _, Bound::Lower)
                if let Some(b) = array_interface_element(db, pattern) =>
            {
                self.add(inner(*element, bound), *element, b);
            }
            (_, TyKind::Array { element, rank: 1 }, Bound::Upper)
                if let Some(a) = array_interface_element(db, known) =>
            {
                self.add(inner(a, bound), a, *element);
            }
            (TyKind::Pointer(a), TyKind::Pointer(b), _) => self.add(Bound::Exact, *a, *b),
            (TyKind::FunctionPointer(a), TyKind::FunctionPointer(b), _) if a.params.len() == b.params.len() => {
                for (a, b) in a.params.iter().zip(&b.params) {
                    self.add(inner(a.1, bound.flipped()), a.1, b.1);
                }
                self.add(inner(a.return_ty, bound), a.return_ty, b.return_ty);
            }
            _ if let (Some(a), Some(b)) = (db.nullable_underlying(known), db.nullable_underlying(pattern)) => {
                self.add(bound, a, b);
            }
            _ if let (Some(a), Some(b)) = (db.tuple_elements(known), db.tuple_elements(pattern))
                && a.len() == b.len() =>
            {
                a.iter().zip(b).for_each(|(&a, &b)| self.add(bound, a, b));
            }
            _ => self.add_constructed(bound, known, pattern),
        }
    }

    fn add_constructed(&mut self, bound: Bound, known: Ty, pattern: Ty) {
        let db = self.db;
        let (known, pattern) = match bound {
            Bound::Exact => (Some(known).filter(|&it| db.type_def(it) == db.type_def(pattern)), Some(pattern)),
            Bound::Lower => (unique_supertype(db, known, pattern), Some(pattern)),
            Bound::Upper => (Some(known), unique_supertype(db, pattern, known)),
        };
        let (Some(known), Some(pattern)) = (known, pattern) else { return };
        let Some(def) = db.type_def(pattern) else { return };
        for ((&a, &b), &param) in db.type_args(known).iter().zip(db.type_args(pattern)).zip(db[def].type_params.iter())
        {
            let inner = match db[param].variance {
                Variance::Out if db.is_reference_type(a) => bound,
                Variance::In if db.is_reference_type(a) => bound.flipped(),
                _ => Bound::Exact,
            };
            self.add(inner, a, b);
        }
    }
}

/// The one construction of `generic`'s definition that `ty` is, derives from or implements.
fn unique_supertype(db: &Program, ty: Ty, generic: Ty) -> Option<Ty> {
    let def = db.type_def(generic)?;
    if db.type_def(ty) == Some(def) || !db.is_interface(generic) {
        return db.base_with_def(ty, def);
    }
    let mut matching = db.all_interfaces(ty).iter().copied().filter(|&it| db.type_def(it) == Some(def));
    let first = matching.next()?;
    matching.all(|other| db.is_identical(other, first)).then_some(first)
}

/// The one type within all bounds that the other such types convert to.
pub(super) fn fix(db: &Program, bounds: &[(Bound, Ty)]) -> Option<Ty> {
    if let &[(_, only)] = bounds {
        return Some(only);
    }
    if bounds.iter().any(|it| it.1 == Ty::ERROR) {
        return Some(Ty::ERROR);
    }
    let converts = |from, to| convert::implicit(db, from, to).is_some();
    let within = |ty: &Ty| {
        bounds.iter().all(|&(bound, limit)| match bound {
            Bound::Exact => db.is_identical(limit, *ty),
            Bound::Lower => converts(limit, *ty),
            Bound::Upper => converts(*ty, limit),
        })
    };
    let candidates: SmallVec<[Ty; 4]> = bounds.iter().map(|it| it.1).filter(within).collect();
    let mut widest = candidates.iter().copied().filter(|&ty| candidates.iter().all(|&other| converts(other, ty)));
    let first = widest.next()?;
    widest.try_fold(first, |merged, other| db.is_identical(merged, other).then(|| merge(db, merged, other)))
}

/// Of two identical types, keeps `dynamic` where either has it, and the tuple names that both have.
fn merge(db: &Program, a: Ty, b: Ty) -> Ty {
    if a == b || a == Ty::DYNAMIC || b == Ty::DYNAMIC {
        return if a == b { a } else { Ty::DYNAMIC };
    }
    let mut parts = SmallVec::<[Ty; 4]>::new();
    db.for_each_part(db.kind(b), |part| parts.push(part));
    let mut parts = parts.into_iter();
    let merged = db.intern(&db.map_parts(db.kind(a), |part| merge(db, part, parts.next().unwrap_or(part))));
    if db.tuple_names(a).is_empty() {
        return merged;
    }
    let shared = db.tuple_names(a).iter().zip(db.tuple_names(b)).map(|(x, y)| x.filter(|_| x == y));
    db.with_tuple_names(merged, &shared.collect::<Vec<_>>())
}
