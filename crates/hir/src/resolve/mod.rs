//! Names of types and namespaces (§7.8), and the rules that a constructed type must meet.

mod attribute_class;
mod constraints;
mod failure;
mod function_pointer;
mod lookup;
mod missing;
mod nullability;
mod scope;
mod shadowing;
mod suggest;
mod type_syntax;
mod usings;

pub(crate) use lookup::{LookupFailure, TypeLookup, TypeOrNamespace};
pub use scope::Scope;
pub(crate) use suggest::nearest;
pub(crate) use type_syntax::last_name;
pub(crate) use usings::{UsingLevel, UsingScope};
