//! What a name can see at a place in the source, apart from locals and parameters.

use whet_diagnostics::FileId;

use crate::{Member, Program, SymbolFlags, TyList, TypeDefId, TypeParamId, UsingLevel};

/// The declarations around a place in the source.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Scope {
    pub file: FileId,
    /// The innermost namespace declaration, or the file.
    pub(crate) level: UsingLevel,
    /// The innermost type.
    pub ty: Option<TypeDefId>,
    /// The member being declared: the method of a body, the field of a constant, the target of an attribute.
    pub member: Option<Member>,
    /// The type parameters of the enclosing method and local functions, innermost first.
    pub type_params: TyList,
    pub is_unsafe: bool,
    /// Whether the member is obsolete. The types around it are asked apart.
    pub is_obsolete: bool,
    /// Whether the member is experimental, likewise.
    pub is_experimental: bool,
    pub(crate) position: Position,
}

/// The places where names are resolved in a special way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Position {
    Body,
    /// Constraints are checked later, at the name of the declaration.
    Signature,
    /// A signature where the type's own type parameters are visible, but not its members.
    TypeHeader,
    /// A signature where the usings of the innermost level are not visible.
    UsingDirective,
}

impl Scope {
    pub(crate) fn of_file(file: FileId, level: UsingLevel) -> Self {
        let (type_params, position) = (TyList::EMPTY, Position::Body);
        Self {
            file,
            level,
            ty: None,
            member: None,
            type_params,
            is_unsafe: false,
            is_obsolete: false,
            is_experimental: false,
            position,
        }
    }

    /// The same place inside `unsafe`.
    pub(crate) fn in_unsafe(self) -> Self {
        Self { is_unsafe: true, ..self }
    }

    /// The same place inside a declaration with these modifiers and attributes.
    pub(crate) fn inside(self, flags: SymbolFlags) -> Self {
        let is_obsolete = self.is_obsolete || flags.contains(SymbolFlags::MAYBE_OBSOLETE);
        let is_experimental = self.is_experimental || flags.contains(SymbolFlags::MAYBE_EXPERIMENTAL);
        Self { is_unsafe: self.is_unsafe || flags.contains(SymbolFlags::UNSAFE), is_obsolete, is_experimental, ..self }
    }

    pub(crate) fn in_body(self) -> Self {
        Self { position: Position::Body, ..self }
    }

    pub(crate) fn in_signature(self) -> Self {
        Self { position: Position::Signature, ..self }
    }

    pub(crate) fn in_type_header(self) -> Self {
        Self { position: Position::TypeHeader, ..self }
    }

    pub(crate) fn with_type_params(self, db: &Program, params: &[TypeParamId]) -> Self {
        if params.is_empty() {
            return self;
        }
        let all: Vec<_> =
            params.iter().map(|&param| db[param].ty).chain(db[self.type_params].iter().copied()).collect();
        Self { type_params: db.list(&all), ..self }
    }
}
