//! The flag words of ECMA-335 II.23.1.

#![allow(missing_docs, reason = "each flag has the name and the meaning that the standard gives it")]

use bitflags::bitflags;

/// Who may use a member or a type. A top-level type is `Public` or `Assembly`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// `private`: only the declaring type.
    Private = 1,
    /// `famandassem`: derived types in the same assembly.
    FamilyAndAssembly = 2,
    /// `assembly`: the same assembly.
    Assembly = 3,
    /// `family`: derived types.
    Family = 4,
    /// `famorassem`: derived types, and the same assembly.
    FamilyOrAssembly = 5,
    /// `public`: any code.
    Public = 6,
}

/// The role of a method in a property or an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessorKind {
    /// `.set` of a property.
    Setter = 0x1,
    /// `.get` of a property.
    Getter = 0x2,
    /// `.addon` of an event.
    Adder = 0x8,
    /// `.removeon` of an event.
    Remover = 0x10,
}

impl Access {
    fn of_member(flags: u16) -> Self {
        match flags & 7 {
            2 => Self::FamilyAndAssembly,
            3 => Self::Assembly,
            4 => Self::Family,
            5 => Self::FamilyOrAssembly,
            6 => Self::Public,
            _ => Self::Private,
        }
    }

    /// Whether code in an unrelated assembly can reach it, at least by inheritance.
    #[doc(hidden)]
    pub fn is_visible_outside(self) -> bool {
        matches!(self, Self::Family | Self::FamilyOrAssembly | Self::Public)
    }
}

bitflags! {
    /// The flags of a type definition.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct TypeFlags: u32 {
        const PUBLIC = 0x1;
        const SEQUENTIAL_LAYOUT = 0x8;
        const EXPLICIT_LAYOUT = 0x10;
        const INTERFACE = 0x20;
        const ABSTRACT = 0x80;
        const SEALED = 0x100;
        const SPECIAL_NAME = 0x400;
        const IMPORT = 0x1000;
        const SERIALIZABLE = 0x2000;
        const UNICODE_CLASS = 0x1_0000;
        const AUTO_CLASS = 0x2_0000;
        const HAS_SECURITY = 0x4_0000;
        const BEFORE_FIELD_INIT = 0x10_0000;
        const FORWARDER = 0x20_0000;
    }

    /// The flags of a field.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct FieldFlags: u16 {
        const STATIC = 0x10;
        const INIT_ONLY = 0x20;
        const LITERAL = 0x40;
        const NOT_SERIALIZED = 0x80;
        const HAS_RVA = 0x100;
        const SPECIAL_NAME = 0x200;
        const RT_SPECIAL_NAME = 0x400;
        const HAS_MARSHAL = 0x1000;
        const HAS_DEFAULT = 0x8000;
    }

    /// The flags of a method.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct MethodFlags: u16 {
        const STATIC = 0x10;
        const FINAL = 0x20;
        const VIRTUAL = 0x40;
        const HIDE_BY_SIG = 0x80;
        const NEW_SLOT = 0x100;
        const STRICT = 0x200;
        const ABSTRACT = 0x400;
        const SPECIAL_NAME = 0x800;
        const RT_SPECIAL_NAME = 0x1000;
        const PINVOKE = 0x2000;
        const HAS_SECURITY = 0x4000;
        const REQUIRE_SECURITY_OBJECT = 0x8000;
    }

    /// How a method is implemented.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct MethodImplFlags: u16 {
        const RUNTIME = 0x3;
        const UNMANAGED = 0x4;
        const NO_INLINING = 0x8;
        const FORWARD_REF = 0x10;
        const SYNCHRONIZED = 0x20;
        const NO_OPTIMIZATION = 0x40;
        const PRESERVE_SIG = 0x80;
        const AGGRESSIVE_INLINING = 0x100;
        const AGGRESSIVE_OPTIMIZATION = 0x200;
        const INTERNAL_CALL = 0x1000;
    }

    /// The flags of a parameter.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct ParamFlags: u16 {
        const IN = 0x1;
        const OUT = 0x2;
        const OPTIONAL = 0x10;
        const HAS_DEFAULT = 0x1000;
        const HAS_MARSHAL = 0x2000;
    }

    /// The variance and special constraints of a generic parameter.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct GenericParamFlags: u16 {
        const COVARIANT = 0x1;
        const CONTRAVARIANT = 0x2;
        const REFERENCE_TYPE = 0x4;
        const VALUE_TYPE = 0x8;
        const DEFAULT_CONSTRUCTOR = 0x10;
    }
}

impl TypeFlags {
    /// The type's visibility.
    pub fn access(self) -> Access {
        match self.bits() & 7 {
            1 | 2 => Access::Public,
            3 => Access::Private,
            4 => Access::Family,
            6 => Access::FamilyAndAssembly,
            7 => Access::FamilyOrAssembly,
            _ => Access::Assembly,
        }
    }

    /// Whether the type is declared inside another.
    pub fn is_nested(self) -> bool {
        self.bits() & 7 > 1
    }

    /// The flags of a nested type with this visibility.
    #[doc(hidden)]
    pub fn nested(access: Access) -> Self {
        Self::from_bits_retain(match access {
            Access::Public => 2,
            Access::Private => 3,
            Access::Family => 4,
            Access::Assembly => 5,
            Access::FamilyAndAssembly => 6,
            Access::FamilyOrAssembly => 7,
        })
    }
}

impl FieldFlags {
    /// The field's visibility.
    pub fn access(self) -> Access {
        Access::of_member(self.bits())
    }
}

impl MethodFlags {
    /// The method's visibility.
    pub fn access(self) -> Access {
        Access::of_member(self.bits())
    }
}

impl From<Access> for FieldFlags {
    fn from(access: Access) -> Self {
        Self::from_bits_retain(access as u16)
    }
}

impl From<Access> for MethodFlags {
    fn from(access: Access) -> Self {
        Self::from_bits_retain(access as u16)
    }
}
