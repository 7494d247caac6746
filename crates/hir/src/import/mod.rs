//! Symbols from references, each decoded on first use.
//!
//! Decoding one symbol never asks for the members or the bases of another, so nothing here can cycle.

mod assemblies;
mod attributes;
mod members;
mod methods;
mod signature;
mod types;

pub(crate) use members::ImportedMembers;

use whet_metadata::{Access, Image};

use crate::{Accessibility, AssemblyId, Program};

impl Program {
    fn image(&self, assembly: AssemblyId) -> &Image {
        self[assembly].image().expect("only an assembly with metadata has rows")
    }
}

impl From<Access> for Accessibility {
    fn from(access: Access) -> Self {
        match access {
            Access::Private => Self::Private,
            Access::FamilyAndAssembly => Self::PrivateProtected,
            Access::Assembly => Self::Internal,
            Access::Family => Self::Protected,
            Access::FamilyOrAssembly => Self::ProtectedInternal,
            Access::Public => Self::Public,
        }
    }
}
