//! Symbols: what declarations and references define. Source and imported symbols look alike.

mod access;
mod anonymous;
mod assembly;
mod attribute;
mod constant;
mod discouraged;
mod facts;
mod flags;
mod ids;
mod lazy;
mod member;
mod member_table;
mod method;
#[doc(hidden)]
pub mod names;
mod namespace;
mod param;
mod refs;
mod type_def;
mod type_param;

pub use access::Accessibility;
pub(crate) use anonymous::AnonymousTypes;
pub use assembly::{Assembly, Reference};
pub(crate) use attribute::SourceAttribute;
pub use attribute::{Attribute, AttributeArguments, AttributeValue, Attributes, NamedArgument};
pub use constant::Const;
pub(crate) use constant::{ConstSource, LazyConst};
pub use flags::{Nullability, SymbolFlags};
pub(crate) use ids::Symbols;
pub use ids::{AssemblyId, EventId, FieldId, MethodId, NamespaceId, PropertyId, TypeDefId, TypeParamId};
pub(crate) use lazy::compute_once;
pub use member::{Event, Field, FieldKind, Member, Property};
pub(crate) use member_table::{MemberTable, SourceMembers};
pub use method::{BodySyntax, Method, MethodBody, MethodImplementation, MethodKind, RecordMember, Synthesized};
pub use namespace::Namespace;
pub(crate) use namespace::TypeEntry;
pub(crate) use param::CallerInfo;
pub use param::{Param, RefKind};
pub(crate) use refs::EventRef;
pub use refs::{FieldRef, MethodRef, PropertyRef};
pub(crate) use type_def::Bases;
pub use type_def::{FieldInitializer, InitializerValue, TypeDef, TypeDefKind, TypeOrigin, TypePart};
pub(crate) use type_param::Constraints;
pub use type_param::{ConstraintFlags, TypeParam, TypeParamOwner, Variance};
