//! The lazy reader: headers in `image`, then one file for each group of tables.

mod assembly;
mod cursor;
mod image;
mod members;
mod pe;
mod types;

pub use assembly::{AssemblyIdentity, ExportedType, ExportedTypeScope};
pub(crate) use cursor::Cursor;
pub(crate) use image::partition_point;
pub use image::{Image, ReadError};
pub use members::{Accessors, Event, Field, MemberRef, Method, Param, Property};
pub use types::{GenericParam, ResolutionScope, TypeDef, TypeName, TypeRef, split_arity};
