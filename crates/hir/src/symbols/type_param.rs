//! Type parameters and their constraints.

use std::sync::OnceLock;

use bitflags::bitflags;
use whet_diagnostics::Span;
use whet_metadata::GenericParamRow;
use whet_syntax::Name;

use crate::{AssemblyId, Attributes, MethodId, Nullability, Program, Ty, TyKind, TyList, TypeDefId, TypeParamId};

/// A type parameter. A nested type shares those of its enclosing types.
#[non_exhaustive]
pub struct TypeParam {
    /// As declared.
    pub name: Name,
    /// The type that names it.
    pub ty: Ty,
    /// The type or method that declares it.
    pub owner: TypeParamOwner,
    /// Its position in its owner's list, which for a type counts those of the enclosing types first.
    pub index: u32,
    /// Only that of an interface or a delegate can vary.
    pub variance: Variance,
    /// Its name, if it is declared in source.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`].
    pub attributes: Attributes,
    /// What its own `where` clause says; [`Program::constraint_flags`] also knows what an override inherits.
    pub(crate) declared_flags: ConstraintFlags,
    pub(crate) constraints: OnceLock<Constraints>,
    /// Whether it belongs to an override or an explicit implementation.
    pub(crate) inherits_constraints: bool,
    pub(crate) row: Option<(AssemblyId, GenericParamRow)>,
}

/// What declares a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeParamOwner {
    /// A generic type.
    Type(TypeDefId),
    /// A method or a local function.
    Method(MethodId),
}

/// The `in` or `out` of a type parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variance {
    /// Neither `in` nor `out`.
    #[default]
    Invariant,
    /// `out`: covariant.
    Out,
    /// `in`: contravariant.
    In,
}

bitflags! {
    /// The constraints that are not types.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[doc(hidden)]
    pub struct ConstraintFlags: u8 {
        const CLASS = 1;
        /// Also set by `unmanaged`.
        const STRUCT = 1 << 1;
        /// `new()` as written; `STRUCT` does not set it.
        const NEW = 1 << 2;
        const UNMANAGED = 1 << 3;
        const NOT_NULL = 1 << 4;
        /// An override's parameter with neither `class` nor `default`, for which `T?` is `Nullable<T>`.
        const ASSUMED_STRUCT = 1 << 5;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    pub(crate) flags: ConstraintFlags,
    pub(crate) types: TyList,
    pub(crate) own_nullability: u8,
    /// Empty, or one entry for each of `types`.
    pub(crate) type_nullability: Box<[Nullability]>,
}

impl Program {
    /// Adds a type parameter. `finish` sets whatever is not the default.
    pub(crate) fn add_type_param(
        &self,
        name: Name,
        owner: TypeParamOwner,
        index: usize,
        finish: impl FnOnce(&mut TypeParam),
    ) -> TypeParamId {
        let id = self.symbols.type_params.reserve();
        let mut param = TypeParam {
            name,
            ty: self.intern(&TyKind::Param(id)),
            owner,
            index: index as u32,
            variance: Variance::Invariant,
            span: None,
            attributes: Attributes::default(),
            declared_flags: ConstraintFlags::empty(),
            constraints: OnceLock::new(),
            inherits_constraints: false,
            row: None,
        };
        finish(&mut param);
        self.symbols.type_params.fill(id, param)
    }

    /// The types that name these type parameters.
    pub(crate) fn type_param_list(&self, params: &[TypeParamId]) -> TyList {
        self.list(&params.iter().map(|&param| self[param].ty).collect::<smallvec::SmallVec<[Ty; 8]>>())
    }

    /// `None` while a source parameter is being declared.
    pub(crate) fn constraints(&self, id: TypeParamId) -> Option<&Constraints> {
        let param = &self[id];
        match (param.row, param.owner) {
            (Some((assembly, row)), _) => {
                Some(param.constraints.get_or_init(|| self.import_constraints(id, assembly, row)))
            }
            (None, TypeParamOwner::Method(method)) if param.inherits_constraints && self.declarations.has_members => {
                Some(param.constraints.get_or_init(|| self.inherited_constraints(method, param.index as usize)))
            }
            (None, _) => param.constraints.get(),
        }
    }

    /// For metadata: the `NullableAttribute` byte of a source type parameter, and the bytes of each constraint type.
    #[doc(hidden)]
    pub fn constraint_nullability(&self, id: TypeParamId) -> (u8, &[Nullability]) {
        self.constraints(id).map_or((0, &[]), |found| (found.own_nullability, &found.type_nullability))
    }
}
