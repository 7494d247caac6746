//! The assembly being compiled and those that it refers to.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU32;

use whet_metadata::{EmbeddedApi, Image};
use whet_syntax::Name;

use crate::{NamespaceId, TypeDefId};

/// An assembly given to the compiler.
#[derive(Debug)]
#[doc(hidden)]
pub struct Reference {
    pub image: Image,
    /// The names for `extern alias`. With none, or with `global` among them, its types are in the global namespace.
    pub aliases: Vec<String>,
}

impl Reference {
    /// A reference whose types are in the global namespace.
    pub fn new(image: Image) -> Self {
        Self { image, aliases: Vec::new() }
    }
}

/// An assembly. The whole embedded API counts as one.
#[non_exhaustive]
pub struct Assembly {
    /// Its simple name, such as `System.Runtime`.
    pub name: String,
    pub(crate) image: Option<Image>,
    pub(crate) is_embedded: bool,
    /// Whether its `internal` symbols are accessible from the sources.
    pub(crate) shares_internals: bool,
    /// Whether `[Experimental]` is on the assembly or its module.
    pub(crate) is_experimental: OnceLock<bool>,
    /// The namespace that its types' namespaces hang from.
    pub(crate) root: NamespaceId,
    /// For each `TypeDef` row: 0, or one more than the index of its definition.
    pub(crate) type_defs: Box<[AtomicU32]>,
    pub(crate) type_refs: Box<[OnceLock<TypeDefId>]>,
}

impl Assembly {
    /// Its metadata; `None` for the assembly being compiled.
    #[doc(hidden)]
    pub fn image(&self) -> Option<&Image> {
        if self.is_embedded { Some(EmbeddedApi::get().image()) } else { self.image.as_ref() }
    }

    /// Whether it is the embedded API, whose types each name their own contract assembly.
    #[doc(hidden)]
    pub fn is_embedded(&self) -> bool {
        self.is_embedded
    }
}

impl crate::Program {
    /// The root namespace of the references that have this alias.
    pub(crate) fn extern_alias(&self, alias: Name) -> Option<NamespaceId> {
        self.extern_aliases.iter().find(|entry| entry.0 == alias).map(|entry| entry.1)
    }
}
