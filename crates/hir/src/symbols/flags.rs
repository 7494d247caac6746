//! The modifiers of a symbol, and the facts that its attributes state.

use bitflags::bitflags;
use smallvec::SmallVec;

use crate::{Event, Field, Method, Property, TypeDef, WellKnown};

bitflags! {
    /// Modifiers in their C# meaning, written or implied, and yes-or-no facts from attributes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[doc(hidden)]
    pub struct SymbolFlags: u32 {
        /// Also on constants. A static class has neither `ABSTRACT` nor `SEALED`.
        const STATIC = 1;
        /// Also on interfaces, and on their members without a body.
        const ABSTRACT = 1 << 1;
        /// A member that opens a virtual slot and has a body. Not set with `ABSTRACT` or `OVERRIDE`.
        const VIRTUAL = 1 << 2;
        const OVERRIDE = 1 << 3;
        /// Also on structs, enums and delegates.
        const SEALED = 1 << 4;
        /// A `readonly` field, struct or struct member. Auto-property getters of structs have it.
        const READONLY = 1 << 5;
        const CONST = 1 << 6;
        const VOLATILE = 1 << 7;
        const EXTERN = 1 << 8;
        const ASYNC = 1 << 9;
        const PARTIAL = 1 << 10;
        const NEW = 1 << 11;
        const UNSAFE = 1 << 12;
        const REQUIRED = 1 << 13;
        /// A `ref struct`.
        const REF = 1 << 14;
        /// A `file` type.
        const FILE = 1 << 15;
        /// A record declared in source.
        const RECORD = 1 << 16;
        /// An extension method, or an imported class that has some.
        const EXTENSION = 1 << 17;
        /// An `init` accessor.
        const INIT_ONLY = 1 << 18;
        /// Made by the compiler; it has no declaration of its own.
        const IMPLICIT = 1 << 19;
        /// It may be obsolete; its attributes say.
        const MAYBE_OBSOLETE = 1 << 20;
        const CONDITIONAL = 1 << 21;
        const DOES_NOT_RETURN = 1 << 22;
        const SETS_REQUIRED_MEMBERS = 1 << 23;
        const UNSCOPED_REF = 1 << 24;
        const UNMANAGED_CALLERS_ONLY = 1 << 25;
        /// A method that ends in `__arglist`.
        const VARARG = 1 << 26;
        /// An imported member that C# cannot use, such as one with an unknown required modifier.
        const UNSUPPORTED = 1 << 27;
        /// An imported type that declares `required` members.
        const HAS_REQUIRED_MEMBERS = 1 << 28;
        /// It may be experimental; its attributes, or those of its assembly, say.
        const MAYBE_EXPERIMENTAL = 1 << 29;
    }
}

/// The bytes of a declaration's `NullableAttribute`: for each reference type, type parameter and generic value type in
/// it, 0 for oblivious, 1 for not annotated, 2 for annotated. Empty when all are oblivious, and on imported symbols.
#[doc(hidden)]
pub type Nullability = SmallVec<[u8; 8]>;

#[rustfmt::skip]
macro_rules! flag_doc {
    (STATIC) => { "Whether it is `static`, as a constant also is." };
    (ABSTRACT) => { "Whether it is `abstract`, as an interface and its members without a body also are." };
    (VIRTUAL) => { "Whether it opens a virtual slot and has a body; an `abstract` member or an `override` does not." };
    (OVERRIDE) => { "Whether it has the `override` modifier." };
    (SEALED) => { "Whether it is `sealed`, as a struct, an enum and a delegate also are. A static class is not." };
    (READONLY) => { "Whether it is `readonly`, as the getter of a struct's auto-property also is." };
    (CONST) => { "Whether it is a constant; [`Program::field_constant`](crate::Program::field_constant) has its value." };
    (VOLATILE) => { "Whether it has the `volatile` modifier." };
    (EXTERN) => { "Whether it has the `extern` modifier." };
    (ASYNC) => { "Whether it is declared in source with the `async` modifier." };
    (PARTIAL) => { "Whether it is declared in source with the `partial` modifier." };
    (REQUIRED) => { "Whether it has the `required` modifier." };
    (REF) => { "Whether it is a `ref struct`." };
    (FILE) => { "Whether it is a `file` type." };
    (RECORD) => { "Whether it is a record declared in source." };
    (EXTENSION) => { "Whether it is an extension method." };
    (INIT_ONLY) => { "Whether it is an `init` accessor." };
    (IMPLICIT) => { "Whether the compiler made it, so that it has no declaration of its own." };
    (VARARG) => { "Whether its parameters end in `__arglist`." };
}

macro_rules! flag_tests {
    ($symbol:ident: $($test:ident $flag:ident),*) => {
        impl $symbol {$(
            #[doc = flag_doc!($flag)]
            pub fn $test(&self) -> bool {
                self.flags.contains(SymbolFlags::$flag)
            }
        )*}
    };
}

flag_tests!(TypeDef: is_static STATIC, is_abstract ABSTRACT, is_sealed SEALED, is_readonly READONLY, is_ref_struct REF,
    is_record RECORD, is_file_local FILE);
flag_tests!(Method: is_static STATIC, is_abstract ABSTRACT, is_virtual VIRTUAL, is_override OVERRIDE, is_sealed SEALED,
    is_readonly READONLY, is_extern EXTERN, is_async ASYNC, is_partial PARTIAL, is_extension EXTENSION,
    is_init_only INIT_ONLY, is_implicit IMPLICIT, is_vararg VARARG);
flag_tests!(Field: is_static STATIC, is_readonly READONLY, is_const CONST, is_volatile VOLATILE, is_required REQUIRED,
    is_implicit IMPLICIT);
flag_tests!(Property: is_static STATIC, is_abstract ABSTRACT, is_virtual VIRTUAL, is_override OVERRIDE,
    is_sealed SEALED, is_required REQUIRED, is_implicit IMPLICIT);
flag_tests!(Event: is_static STATIC, is_abstract ABSTRACT, is_virtual VIRTUAL, is_override OVERRIDE, is_sealed SEALED);

impl SymbolFlags {
    /// The flags of which one marks a member that is called through a virtual slot.
    pub const DISPATCHED: Self = Self::ABSTRACT.union(Self::VIRTUAL).union(Self::OVERRIDE);

    /// The flags of which one marks a symbol whose uses may be reported.
    pub(crate) const DISCOURAGED: Self = Self::MAYBE_OBSOLETE.union(Self::MAYBE_EXPERIMENTAL);

    /// The fact that an attribute of this class states, of those that users write.
    pub(crate) fn stated_by(class: WellKnown) -> Self {
        match class {
            WellKnown::ObsoleteAttribute => Self::MAYBE_OBSOLETE,
            WellKnown::ExperimentalAttribute => Self::MAYBE_EXPERIMENTAL,
            WellKnown::ConditionalAttribute => Self::CONDITIONAL,
            WellKnown::DoesNotReturnAttribute => Self::DOES_NOT_RETURN,
            WellKnown::SetsRequiredMembersAttribute => Self::SETS_REQUIRED_MEMBERS,
            WellKnown::UnscopedRefAttribute => Self::UNSCOPED_REF,
            WellKnown::UnmanagedCallersOnlyAttribute => Self::UNMANAGED_CALLERS_ONLY,
            _ => Self::empty(),
        }
    }
}
