//! The writer: add rows to a [`MetadataBuilder`], then take a PE file or bare metadata from it.

mod blob;
mod body;
mod builder;
mod heap;
mod pe;
mod root;

pub use blob::Blob;
pub use body::{BodyPlace, Clause, ClauseKind, MethodBody};
pub use builder::MetadataBuilder;
pub use pe::ImageKind;
