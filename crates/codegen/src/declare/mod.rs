//! Turns declarations into IL definitions: flags, signatures, and the attributes that encode C#'s features.

mod assembly;
mod attribute;
mod field;
mod interop;
mod marker;
mod method;
mod types;

pub(crate) use self::assembly::declare_assembly;
pub(crate) use self::marker::{compiler_generated, inline_array, naming_type};
pub(crate) use self::method::{describe_method, generic_param, skips_locals_init};
pub(crate) use self::types::declare_type;

fn access(accessibility: whet_hir::Accessibility) -> whet_metadata::Access {
    use whet_hir::Accessibility as A;
    use whet_metadata::Access;
    match accessibility {
        A::Private => Access::Private,
        A::PrivateProtected => Access::FamilyAndAssembly,
        A::Protected => Access::Family,
        A::Internal => Access::Assembly,
        A::ProtectedInternal => Access::FamilyOrAssembly,
        A::Public => Access::Public,
    }
}
