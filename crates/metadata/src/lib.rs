//! Reads and writes ECMA-335 assemblies, and carries the .NET 8 API.
//!
//! Invariants:
//! - Nothing here knows C#.
//! - Tables are read in place: opening an [`Image`] costs the same for any size of file.
//! - No input panics. The headers are checked on open; after that a bad row, string or blob reads as zero, empty or
//!   `None`. Every walk over a structure that a corrupt file could make cyclic is bounded.

mod api;
mod attribute;
mod flags;
mod ids;
mod read;
mod schema;
mod signature;
mod write;

pub use api::{ApiNamespace, EmbeddedApi};
pub use attribute::{AttributeValue, NamedArgument, Value};
pub use flags::*;
pub use ids::*;
pub use read::*;
pub use schema::Table;
pub use signature::{CallingConvention, MethodSig, Primitive, TypeSig, element};
pub use write::*;
