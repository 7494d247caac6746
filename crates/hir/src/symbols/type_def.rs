//! Definitions of classes, structs, interfaces, enums and delegates.

use std::sync::OnceLock;

use whet_diagnostics::Span;
use whet_metadata::TypeDefRow;
use whet_syntax::{Name, ast};

use crate::symbols::{MemberTable, TypeEntry};
use crate::{
    Accessibility, AssemblyId, Attributes, FieldId, NamespaceId, Nullability, Program, Scope, SymbolFlags, Ty, TyKind,
    TyList, TypeDefId, TypeParamId, WellKnown,
};

/// A type definition.
#[non_exhaustive]
pub struct TypeDef {
    /// Without type parameters or a `` `n `` suffix.
    pub name: Name,
    /// The keyword that declares it; a record is a class or a struct.
    pub kind: TypeDefKind,
    /// Written or implied.
    pub accessibility: Accessibility,
    #[doc(hidden)]
    pub flags: SymbolFlags,
    /// Where it is defined.
    pub assembly: AssemblyId,
    /// For a nested type, that of the outermost type around it.
    pub namespace: NamespaceId,
    /// The type that it is nested in.
    pub outer: Option<TypeDefId>,
    /// Those of the enclosing types, then its own.
    pub type_params: Box<[TypeParamId]>,
    /// The number of its own type parameters.
    pub arity: u32,
    /// The definition applied to its own type parameters.
    pub self_ty: Ty,
    #[doc(hidden)]
    pub well_known: Option<WellKnown>,
    #[doc(hidden)]
    pub origin: TypeOrigin,
    /// Its name in its first declaration.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`].
    pub attributes: Attributes,
    /// The bases as written, which may be cyclic.
    pub(crate) declared_bases: OnceLock<Bases>,
    pub(crate) bases: OnceLock<Bases>,
    pub(crate) nested: OnceLock<Vec<(Name, TypeEntry)>>,
    pub(crate) members: OnceLock<MemberTable>,
}

/// The keyword that declares a type. A record is a class or a struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum TypeDefKind {
    /// A class or a record class.
    Class,
    /// A struct or a record struct.
    Struct,
    /// An interface.
    Interface,
    /// An enum; [`Program::enum_underlying`] gives its integer type.
    Enum,
    /// A delegate; [`Program::delegate_invoke`] gives its signature.
    Delegate,
}

/// Where a type definition comes from.
#[doc(hidden)]
pub enum TypeOrigin {
    /// Its declarations in source order. The `Program` class of top-level statements may have none.
    Source(Vec<TypePart>),
    /// A row of [`TypeDef::assembly`].
    Imported(TypeDefRow),
    /// A reference names it, but this assembly, which defines it, was not given. Its name includes its namespace.
    Missing {
        assembly: String,
    },
    Anonymous,
    AnonymousDelegate,
}

/// One declaration of a type.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct TypePart {
    /// The scope of its members.
    pub scope: Scope,
    pub decl: ast::TypeDeclId,
}

/// A value that constructors store in a field before their own code runs.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct FieldInitializer {
    /// The field, or the one behind a property or an event.
    pub field: FieldId,
    pub scope: Scope,
    pub value: InitializerValue,
}

/// What a [`FieldInitializer`] stores.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum InitializerValue {
    Expr(ast::ExprId),
    /// The parameter at this position of a record's primary constructor.
    Parameter(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bases {
    pub(crate) class: Option<Ty>,
    pub(crate) interfaces: TyList,
    pub(crate) enum_underlying: Option<Ty>,
    /// Whether a base failed to resolve, so that inherited members may be missing.
    pub(crate) has_error: bool,
    /// Each base that the source names, where it first does.
    pub(crate) written: Vec<(Ty, Span, Nullability)>,
}

static NO_BASES: Bases =
    Bases { class: None, interfaces: TyList::EMPTY, enum_underlying: None, has_error: false, written: Vec::new() };

impl TypeDef {
    /// An internal type in the global namespace of the sources.
    pub(crate) fn new(
        db: &Program,
        id: TypeDefId,
        name: Name,
        kind: TypeDefKind,
        type_params: Box<[TypeParamId]>,
        origin: TypeOrigin,
    ) -> Self {
        Self {
            name,
            kind,
            accessibility: Accessibility::Internal,
            flags: SymbolFlags::empty(),
            assembly: AssemblyId::SOURCE,
            namespace: NamespaceId::GLOBAL,
            outer: None,
            arity: type_params.len() as u32,
            self_ty: db.intern(&TyKind::Named { def: id, args: db.type_param_list(&type_params), tuple_names: None }),
            type_params,
            well_known: None,
            origin,
            span: None,
            attributes: Attributes::default(),
            declared_bases: OnceLock::new(),
            bases: OnceLock::new(),
            nested: OnceLock::new(),
            members: OnceLock::new(),
        }
    }

    /// Whether it is a struct or an enum.
    #[doc(hidden)]
    pub fn is_value_type(&self) -> bool {
        matches!(self.kind, TypeDefKind::Struct | TypeDefKind::Enum)
    }

    /// Whether it is an interface.
    #[doc(hidden)]
    pub fn is_interface(&self) -> bool {
        self.kind == TypeDefKind::Interface
    }

    /// Whether the sources declare it.
    pub fn is_source(&self) -> bool {
        matches!(self.origin, TypeOrigin::Source(_))
    }

    /// Its declarations; none unless the sources declare it.
    pub(crate) fn parts(&self) -> &[TypePart] {
        match &self.origin {
            TypeOrigin::Source(parts) => parts,
            _ => &[],
        }
    }

    /// Its type parameters without those of the enclosing types.
    pub(crate) fn own_type_params(&self) -> &[TypeParamId] {
        &self.type_params[self.type_params.len() - self.arity as usize..]
    }
}

impl TypeDefKind {
    /// Its keyword.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::Struct => "struct",
            Self::Interface => "interface",
            Self::Enum => "enum",
            Self::Delegate => "delegate",
        }
    }
}

impl Program {
    /// The bases of a definition. A source type has none until all bases are resolved and their cycles cut.
    pub(crate) fn bases(&self, def: TypeDefId) -> &Bases {
        let symbol = &self[def];
        match symbol.origin {
            TypeOrigin::Imported(row) => symbol.bases.get_or_init(|| self.import_bases(def, row)),
            _ => symbol.bases.get().unwrap_or(&NO_BASES),
        }
    }

    /// The bases that name lookup follows, even while they are being resolved. Then they may be cyclic.
    pub(crate) fn bases_for_lookup(&self, def: TypeDefId) -> &Bases {
        match self[def].bases.get() {
            Some(bases) => bases,
            None if self[def].is_source() => self.declared_bases(def).unwrap_or(&NO_BASES),
            None => self.bases(def),
        }
    }

    /// For metadata: the `NullableAttribute` bytes of a base class or interface that a source type names.
    #[doc(hidden)]
    pub fn base_nullability(&self, def: TypeDefId, base: Ty) -> &[u8] {
        self.bases(def).written.iter().find(|entry| entry.0 == base).map_or(&[], |entry| &entry.2)
    }

    /// The definitions of all base classes and, for an interface or a type that lists them, base interfaces.
    pub(crate) fn inherited_defs(&self, def: TypeDefId) -> smallvec::SmallVec<[TypeDefId; 16]> {
        let mut found = smallvec::SmallVec::new();
        let (mut current, mut next) = (Some(def), 0);
        while let Some(bases) = current.map(|def| self.bases_for_lookup(def)) {
            for base in bases.class.iter().chain(&self[bases.interfaces]).filter_map(|&ty| self.type_def(ty)) {
                if !found.contains(&base) {
                    found.push(base);
                }
            }
            (current, next) = (found.get(next).copied(), next + 1);
        }
        found
    }

    pub(crate) fn nested_types(&self, def: TypeDefId) -> &[(Name, TypeEntry)] {
        let symbol = &self[def];
        match symbol.origin {
            TypeOrigin::Imported(row) => symbol.nested.get_or_init(|| self.import_nested_types(symbol.assembly, row)),
            _ => symbol.nested.get().map_or(&[], Vec::as_slice),
        }
    }
}
