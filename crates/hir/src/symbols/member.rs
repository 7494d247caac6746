//! Fields, properties and events, and what all members have in common.

use std::sync::OnceLock;

use whet_diagnostics::Span;
use whet_metadata::FieldRow;
use whet_syntax::Name;

use crate::symbols::LazyConst;
use crate::{
    Accessibility, Attributes, EventId, FieldId, MethodId, Nullability, Param, Program, PropertyId, PropertyRef,
    RefKind, SymbolFlags, Ty, TypeDefId,
};

/// Anything that a type declares. A top-level type passes as one too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Member {
    /// Also a constructor, an operator or an accessor.
    Method(MethodId),
    /// Also a constant or a member of an enum.
    Field(FieldId),
    /// Also an indexer.
    Property(PropertyId),
    /// An event, with accessors or like a field.
    Event(EventId),
    /// A type, nested or not.
    Type(TypeDefId),
}

/// A field, a constant or an enum member.
#[non_exhaustive]
pub struct Field {
    /// As in metadata.
    pub name: Name,
    /// The type that declares it.
    pub owner: TypeDefId,
    /// Whether it is declared, or made for another member.
    pub kind: FieldKind,
    /// Written or implied.
    pub accessibility: Accessibility,
    #[doc(hidden)]
    pub flags: SymbolFlags,
    /// For a fixed-size buffer, the pointer to its elements.
    pub ty: Ty,
    /// `Ref` or `RefReadonly` for a ref field.
    pub ref_kind: RefKind,
    /// Its name in the source.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`].
    pub attributes: Attributes,
    #[doc(hidden)]
    pub nullability: Nullability,
    /// Its row in its owner's assembly, if it is imported.
    #[doc(hidden)]
    pub row: Option<FieldRow>,
    /// The value of a constant, or the length of a fixed-size buffer.
    pub(crate) constant: Option<Box<LazyConst>>,
}

/// Why a field exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum FieldKind {
    /// It is written in source, or imported.
    Declared,
    /// `fixed T name[n]`; [`Program::field_constant`] gives `n`.
    FixedBuffer,
    /// It backs an auto-property.
    Property(PropertyId),
    /// It backs a field-like event. Lookup by name finds the event.
    Event(EventId),
    /// It holds the primary constructor's parameter at this position.
    Capture(u32),
    /// The `value__` of an enum.
    EnumValue,
}

/// A property or an indexer.
#[non_exhaustive]
pub struct Property {
    /// For an indexer or an explicit implementation, its name in metadata.
    pub name: Name,
    /// The type that declares it.
    pub owner: TypeDefId,
    /// Written or implied; an accessor may have a narrower one.
    pub accessibility: Accessibility,
    #[doc(hidden)]
    pub flags: SymbolFlags,
    /// As declared; [`Program::property_type`] applies the type arguments of a use.
    pub ty: Ty,
    /// Whether it returns by `ref` or `ref readonly`.
    pub ref_kind: RefKind,
    /// The parameters of an indexer.
    pub params: Box<[Param]>,
    /// An override may declare one accessor only; [`Program::getter`] also finds an inherited one.
    pub getter: Option<MethodId>,
    /// Its own `set` or `init` accessor.
    pub setter: Option<MethodId>,
    /// The field behind an auto-property of this compilation.
    pub backing_field: Option<FieldId>,
    /// The interface that it names, if it is an explicit implementation.
    pub explicit_interface: Option<Ty>,
    /// Its name, if it is declared in source.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`].
    pub attributes: Attributes,
    #[doc(hidden)]
    pub nullability: Nullability,
    pub(crate) overridden: OnceLock<Option<PropertyRef>>,
}

/// An event.
#[non_exhaustive]
pub struct Event {
    /// As in metadata.
    pub name: Name,
    /// The type that declares it.
    pub owner: TypeDefId,
    /// Written or implied.
    pub accessibility: Accessibility,
    #[doc(hidden)]
    pub flags: SymbolFlags,
    /// The delegate type of its handlers.
    pub ty: Ty,
    /// The method behind `+=`.
    pub adder: Option<MethodId>,
    /// The method behind `-=`.
    pub remover: Option<MethodId>,
    /// The field behind a field-like event of this compilation.
    pub backing_field: Option<FieldId>,
    /// The interface that it names, if it is an explicit implementation.
    pub explicit_interface: Option<Ty>,
    /// Its name, if it is declared in source.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`].
    pub attributes: Attributes,
    #[doc(hidden)]
    pub nullability: Nullability,
}

impl Field {
    pub(crate) fn new(name: Name, owner: TypeDefId, ty: Ty) -> Self {
        Self {
            name,
            owner,
            kind: FieldKind::Declared,
            accessibility: Accessibility::Private,
            flags: SymbolFlags::empty(),
            ty,
            ref_kind: RefKind::Value,
            span: None,
            attributes: Attributes::default(),
            nullability: Nullability::new(),
            row: None,
            constant: None,
        }
    }
}

impl Property {
    pub(crate) fn new(name: Name, owner: TypeDefId, ty: Ty) -> Self {
        Self {
            name,
            owner,
            accessibility: Accessibility::Public,
            flags: SymbolFlags::empty(),
            ty,
            ref_kind: RefKind::Value,
            params: Box::default(),
            getter: None,
            setter: None,
            backing_field: None,
            explicit_interface: None,
            span: None,
            attributes: Attributes::default(),
            nullability: Nullability::new(),
            overridden: OnceLock::new(),
        }
    }

    /// Whether it has parameters.
    pub fn is_indexer(&self) -> bool {
        !self.params.is_empty()
    }
}

impl Event {
    pub(crate) fn new(name: Name, owner: TypeDefId, ty: Ty) -> Self {
        Self {
            name,
            owner,
            accessibility: Accessibility::Public,
            flags: SymbolFlags::empty(),
            ty,
            adder: None,
            remover: None,
            backing_field: None,
            explicit_interface: None,
            span: None,
            attributes: Attributes::default(),
            nullability: Nullability::new(),
        }
    }
}

macro_rules! members {
    ($($variant:ident($id:ident) $cast:ident),*) => {$(
        impl From<$id> for Member {
            fn from(id: $id) -> Self {
                Self::$variant(id)
            }
        }

        impl Member {
            #[doc = concat!("The id, if it is a [`Member::", stringify!($variant), "`].")]
            pub fn $cast(self) -> Option<$id> {
                if let Self::$variant(id) = self { Some(id) } else { None }
            }
        }
    )*};
}

members!(Method(MethodId) as_method, Field(FieldId) as_field, Property(PropertyId) as_property,
    Event(EventId) as_event, Type(TypeDefId) as_type);

/// Evaluates the expression on whichever kind of symbol the member is.
macro_rules! on_symbol {
    ($db:expr, $member:expr, |$symbol:ident| $value:expr) => {
        on_symbol!($db, $member, $symbol, $value, Method Field Property Event Type)
    };
    ($db:expr, $member:expr, $symbol:ident, $value:expr, $($variant:ident)*) => {
        match $member {$(
            Member::$variant(id) => {
                let $symbol = &$db[id];
                $value
            }
        )*}
    };
}

impl Member {
    /// Its name.
    pub fn name(self, db: &Program) -> Name {
        on_symbol!(db, self, |symbol| symbol.name)
    }

    /// Its modifiers.
    #[doc(hidden)]
    pub fn flags(self, db: &Program) -> SymbolFlags {
        on_symbol!(db, self, |symbol| symbol.flags)
    }

    /// Whether it is `static` or a constant. For a type, whether it is a static class.
    pub fn is_static(self, db: &Program) -> bool {
        self.flags(db).contains(SymbolFlags::STATIC)
    }

    /// Its declared accessibility.
    pub fn accessibility(self, db: &Program) -> Accessibility {
        on_symbol!(db, self, |symbol| symbol.accessibility)
    }

    /// Its name in the source; for what the compiler makes, that of the declaration that causes it.
    pub fn span(self, db: &Program) -> Option<Span> {
        on_symbol!(db, self, |symbol| symbol.span)
    }

    /// Its attributes.
    pub fn attributes(self, db: &Program) -> &Attributes {
        on_symbol!(db, self, |symbol| &symbol.attributes)
    }

    /// The type that declares it; `None` for a top-level type.
    pub fn owner(self, db: &Program) -> Option<TypeDefId> {
        match self {
            Self::Method(id) => Some(db[id].owner),
            Self::Field(id) => Some(db[id].owner),
            Self::Property(id) => Some(db[id].owner),
            Self::Event(id) => Some(db[id].owner),
            Self::Type(id) => db[id].outer,
        }
    }

    /// The parameters of a method or an indexer.
    pub fn params(self, db: &Program) -> &[Param] {
        match self {
            Self::Method(id) => &db[id].params,
            Self::Property(id) => &db[id].params,
            Self::Field(_) | Self::Event(_) | Self::Type(_) => &[],
        }
    }

    /// Its declared type, or a method's return type.
    pub fn ty(self, db: &Program) -> Ty {
        match self {
            Self::Method(id) => db[id].return_ty,
            Self::Field(id) => db[id].ty,
            Self::Property(id) => db[id].ty,
            Self::Event(id) => db[id].ty,
            Self::Type(id) => db[id].self_ty,
        }
    }

    /// How a method or a property returns, or how a field holds, its value.
    pub(crate) fn ref_kind(self, db: &Program) -> RefKind {
        match self {
            Self::Method(id) => db[id].return_ref,
            Self::Field(id) => db[id].ref_kind,
            Self::Property(id) => db[id].ref_kind,
            Self::Event(_) | Self::Type(_) => RefKind::Value,
        }
    }

    /// The number of its own type parameters.
    pub(crate) fn arity(self, db: &Program) -> usize {
        match self {
            Self::Method(id) => db[id].type_params.len(),
            Self::Type(id) => db[id].arity as usize,
            Self::Field(_) | Self::Property(_) | Self::Event(_) => 0,
        }
    }

    /// The interface that it names, if it is an explicit implementation.
    pub(crate) fn explicit_interface(self, db: &Program) -> Option<Ty> {
        match self {
            Self::Method(id) => db[id].explicit_interface,
            Self::Property(id) => db[id].explicit_interface,
            Self::Event(id) => db[id].explicit_interface,
            Self::Field(_) | Self::Type(_) => None,
        }
    }

    /// The two accessors that a property or an event may have.
    #[doc(hidden)]
    pub fn accessors(self, db: &Program) -> [Option<MethodId>; 2] {
        match self {
            Self::Property(id) => [db[id].getter, db[id].setter],
            Self::Event(id) => [db[id].adder, db[id].remover],
            Self::Method(_) | Self::Field(_) | Self::Type(_) => [None; 2],
        }
    }
}
