//! The tables that give each type and each list of types one id.

use std::ops::Index;
use std::sync::OnceLock;

use bitflags::bitflags;

use super::limits::{MAX_TYPE_PARTS, OversizedTypes};
use super::ty::{Ty, TyKind, TyList};
use crate::census::Census;
use crate::shared::Interner;
use crate::{Program, TypeDefId};

bitflags! {
    /// What occurs anywhere inside a type.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(super) struct Contents: u8 {
        const TYPE_PARAM = 1;
        const ERROR = 1 << 1;
        const DYNAMIC = 1 << 2;
        const TUPLE_NAMES = 1 << 3;
        const POINTER = 1 << 4;
    }
}

pub(super) struct TyData {
    pub(super) kind: TyKind,
    pub(super) contents: Contents,
    /// How many types it is made of, itself included.
    parts: u32,
    /// `None` when the type is its own erasure.
    erased: Option<Ty>,
    pub(super) base: OnceLock<Ty>,
    pub(super) all_interfaces: OnceLock<TyList>,
    member_sources: OnceLock<TyList>,
}

pub(crate) struct TypeTable {
    types: Interner<TyData>,
    lists: Interner<Box<[Ty]>>,
    pub(super) oversized: OversizedTypes,
}

impl TypeTable {
    pub(crate) fn expecting(census: Census) -> Self {
        Self {
            types: Interner::expecting(census.types()),
            lists: Interner::expecting(census.types() * 3 / 4),
            oversized: OversizedTypes::default(),
        }
    }

    /// Takes the space of `room`, which is empty, with every type kept under its id.
    pub(crate) fn move_into(&mut self, room: Self) {
        self.types.move_into(room.types);
        self.lists.move_into(room.lists);
    }

    /// A small table that holds the fixed ids.
    pub(crate) fn with_fixed_ids() -> Self {
        let table = Self::expecting(Census::default());
        table.lists.intern(&[][..], |list| list, Box::default);
        for index in 0..Ty::KEYWORD_TYPES.len() {
            let kind = TyKind::Named { def: TypeDefId::from_index(index), args: TyList::EMPTY, tuple_names: None };
            table.insert(&kind, Contents::empty(), 1, None);
        }
        table.insert(&TyKind::Error, Contents::ERROR, 1, None);
        table.insert(&TyKind::Dynamic, Contents::DYNAMIC, 1, Some(Ty::OBJECT));
        table
    }

    fn insert(&self, kind: &TyKind, contents: Contents, parts: u32, erased: Option<Ty>) -> Ty {
        let make = || {
            let (base, all_interfaces, member_sources) = Default::default();
            TyData { kind: kind.clone(), contents, parts, erased, base, all_interfaces, member_sources }
        };
        Ty(self.types.intern(kind, |data| &data.kind, make))
    }
}

impl Program {
    /// The structure of a type.
    #[inline]
    pub fn kind(&self, ty: Ty) -> &TyKind {
        &self.data(ty).kind
    }

    /// The type with `dynamic` read as `object` and no tuple names, at any depth.
    #[inline]
    #[doc(hidden)]
    pub fn erased(&self, ty: Ty) -> Ty {
        if ty.keyword().is_some() { ty } else { self.data(ty).erased.unwrap_or(ty) }
    }

    /// Whether an identity conversion exists between the types.
    pub fn is_identical(&self, a: Ty, b: Ty) -> bool {
        a == b || self.erased(a) == self.erased(b)
    }

    /// Whether a type parameter occurs in the type.
    #[inline]
    #[doc(hidden)]
    pub fn contains_type_param(&self, ty: Ty) -> bool {
        ty.keyword().is_none() && self.data(ty).contents.contains(Contents::TYPE_PARAM)
    }

    /// Whether some part of the type failed to resolve.
    pub(crate) fn contains_error(&self, ty: Ty) -> bool {
        self.data(ty).contents.contains(Contents::ERROR)
    }

    /// Whether `dynamic` occurs in the type.
    #[doc(hidden)]
    pub fn contains_dynamic(&self, ty: Ty) -> bool {
        self.data(ty).contents.contains(Contents::DYNAMIC)
    }

    /// Whether a tuple with element names occurs in the type.
    #[doc(hidden)]
    pub fn contains_tuple_names(&self, ty: Ty) -> bool {
        self.data(ty).contents.contains(Contents::TUPLE_NAMES)
    }

    /// Whether a pointer or function pointer occurs in the type, so that using it needs an unsafe context.
    pub(crate) fn contains_pointer(&self, ty: Ty) -> bool {
        self.data(ty).contents.contains(Contents::POINTER)
    }

    /// Keeps what member lookup works out about a type.
    pub(crate) fn cached_member_sources(&self, ty: Ty, collect: impl FnOnce() -> TyList) -> TyList {
        let kept = &self.data(ty).member_sources;
        kept.get().copied().unwrap_or_else(|| {
            let sources = collect();
            if self.declarations.has_members { *kept.get_or_init(|| sources) } else { sources }
        })
    }

    /// Interns a list of types.
    #[doc(hidden)]
    pub fn list(&self, types: &[Ty]) -> TyList {
        if types.is_empty() {
            return TyList::EMPTY;
        }
        TyList(self.types.lists.intern(types, |list| list, || types.into()))
    }

    /// Interns a type.
    #[doc(hidden)]
    pub fn intern(&self, kind: &TyKind) -> Ty {
        let mut contents = match kind {
            TyKind::Error => return Ty::ERROR,
            TyKind::Dynamic => return Ty::DYNAMIC,
            TyKind::Named { tuple_names: Some(_), .. } => Contents::TUPLE_NAMES,
            TyKind::Named { .. } | TyKind::Array { .. } => Contents::empty(),
            TyKind::Pointer(_) | TyKind::FunctionPointer(_) => Contents::POINTER,
            TyKind::Param(_) => Contents::TYPE_PARAM,
        };
        let mut parts = 1_u32;
        self.for_each_part(kind, |part| {
            contents |= self.data(part).contents;
            parts = parts.saturating_add(self.data(part).parts);
        });
        if parts > MAX_TYPE_PARTS
            && let Some(stand_in) = self.refuse_type(kind)
        {
            return stand_in;
        }
        let erased = contents.intersects(Contents::DYNAMIC | Contents::TUPLE_NAMES).then(|| {
            let mut erased = self.map_parts(kind, |part| self.erased(part));
            if let TyKind::Named { tuple_names, .. } = &mut erased {
                *tuple_names = None;
            }
            self.intern(&erased)
        });
        self.types.insert(kind, contents, parts, erased)
    }

    #[inline]
    pub(super) fn data(&self, ty: Ty) -> &TyData {
        &self.types.types[ty.0]
    }
}

impl Index<TyList> for Program {
    type Output = [Ty];

    #[inline]
    fn index(&self, list: TyList) -> &[Ty] {
        &self.types.lists[list.0]
    }
}
