//! Reads and writes ECMA-335 assemblies, and carries the .NET 8 API.
//!
//! Only the flags and values that the IL model names are promised to extenders.
//!
//! Invariants:
//! - Nothing here knows C#.
//! - Tables are read in place: opening an [`Image`] costs the same for any size of file.
//! - No input panics. The headers are checked on open; after that a bad row, string or blob reads as zero, empty or
//!   `None`. Every walk over a structure that a corrupt file could make cyclic is bounded.

#[doc(hidden)]
mod api;
mod attribute;
mod flags;
#[doc(hidden)]
mod ids;
#[doc(hidden)]
mod read;
#[doc(hidden)]
mod schema;
mod signature;
#[doc(hidden)]
mod write;

#[doc(hidden)]
pub use api::{ApiNamespace, EmbeddedApi};
pub use attribute::{AttributeValue, NamedArgument, Value};
pub use flags::*;
#[doc(hidden)]
pub use ids::*;
#[doc(hidden)]
pub use read::*;
#[doc(hidden)]
pub use schema::Table;
pub use signature::{CallingConvention, MethodSig, Primitive, TypeSig, element};
#[doc(hidden)]
pub use write::*;
