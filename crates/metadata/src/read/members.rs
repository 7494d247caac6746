//! Fields, methods, parameters, properties and events.

use super::Image;
use crate::attribute::decode_constant;
use crate::schema::Coded;
use crate::{
    EventRow, FieldFlags, FieldRow, MemberRefRow, MethodDefRow, MethodFlags, MethodHandle, MethodImplFlags, MethodSig,
    ParamFlags, ParamRow, PropertyRow, RowId, Rows, Table, Token, TypeDefRow, TypeHandle, TypeSig, Value,
};

/// A field definition.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub flags: FieldFlags,
    pub name: &'a str,
    pub signature_blob: &'a [u8],
}

/// A method definition.
#[derive(Clone, Copy, Debug)]
pub struct Method<'a> {
    pub flags: MethodFlags,
    pub impl_flags: MethodImplFlags,
    pub name: &'a str,
    pub signature_blob: &'a [u8],
}

/// What a signature does not say about a parameter. A parameter need not have a row.
#[derive(Clone, Copy, Debug)]
pub struct Param<'a> {
    pub flags: ParamFlags,
    /// 0 for the return value, 1 for the first parameter.
    pub sequence: u16,
    pub name: &'a str,
}

/// A property definition.
#[derive(Clone, Copy, Debug)]
pub struct Property<'a> {
    pub name: &'a str,
    pub signature_blob: &'a [u8],
}

/// An event definition.
#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    pub name: &'a str,
    pub handler_type: Option<TypeHandle>,
}

/// The methods behind a property or an event.
#[derive(Clone, Copy, Debug, Default)]
pub struct Accessors {
    pub getter: Option<MethodDefRow>,
    pub setter: Option<MethodDefRow>,
    pub adder: Option<MethodDefRow>,
    pub remover: Option<MethodDefRow>,
}

/// A field or method referred to by name and signature.
#[derive(Clone, Copy, Debug)]
pub struct MemberRef<'a> {
    pub parent: Option<TypeHandle>,
    pub name: &'a str,
    pub signature_blob: &'a [u8],
}

impl Field<'_> {
    /// The field's type; `None` if it is malformed.
    pub fn signature(&self) -> Option<TypeSig> {
        TypeSig::decode_field(self.signature_blob)
    }
}

impl Method<'_> {
    /// The method's signature; `None` if it is malformed.
    pub fn signature(&self) -> Option<MethodSig> {
        MethodSig::decode(self.signature_blob)
    }
}

impl Property<'_> {
    /// The property's type and index parameters; `None` if they are malformed.
    pub fn signature(&self) -> Option<MethodSig> {
        MethodSig::decode(self.signature_blob)
    }
}

impl Image {
    /// The fields of a type.
    pub fn fields(&self, owner: TypeDefRow) -> Rows<FieldRow> {
        self.children(Table::TypeDef, owner.0, 4)
    }

    /// The methods of a type, accessors and constructors included.
    pub fn methods(&self, owner: TypeDefRow) -> Rows<MethodDefRow> {
        self.children(Table::TypeDef, owner.0, 5)
    }

    /// The parameter rows of a method.
    pub fn params(&self, owner: MethodDefRow) -> Rows<ParamRow> {
        self.children(Table::MethodDef, owner.0, 5)
    }

    /// The properties of a type.
    pub fn properties(&self, owner: TypeDefRow) -> Rows<PropertyRow> {
        self.mapped_children(Table::PropertyMap, owner)
    }

    /// The events of a type.
    pub fn events(&self, owner: TypeDefRow) -> Rows<EventRow> {
        self.mapped_children(Table::EventMap, owner)
    }

    fn mapped_children<Id: RowId>(&self, map: Table, owner: TypeDefRow) -> Rows<Id> {
        // Compilers sort the map tables, but the format does not promise it.
        let is_sorted = |map| (1..=self.row_count(map)).map(|row| self.cell(map, row, 0)).is_sorted();
        let row = if *self.has_sorted_maps.get_or_init(|| is_sorted(Table::PropertyMap) && is_sorted(Table::EventMap)) {
            self.equal_range(map, 0, owner.0).next()
        } else {
            (1..=self.row_count(map)).find(|&row| self.cell(map, row, 0) == owner.0)
        };
        row.map_or(Rows::new(0..0), |row| self.children(map, row, 1))
    }

    /// The type that declares a method.
    pub fn declaring_type(&self, method: MethodDefRow) -> TypeDefRow {
        TypeDefRow(self.lower_bound(Table::TypeDef, 5, method.0.saturating_add(1)) - 1)
    }

    /// A field definition.
    pub fn field(&self, id: FieldRow) -> Field<'_> {
        Field {
            flags: FieldFlags::from_bits_retain(self.cell(Table::Field, id.0, 0) as u16),
            name: self.string_cell(Table::Field, id.0, 1),
            signature_blob: self.blob_cell(Table::Field, id.0, 2),
        }
    }

    /// A method definition.
    pub fn method(&self, id: MethodDefRow) -> Method<'_> {
        Method {
            impl_flags: MethodImplFlags::from_bits_retain(self.cell(Table::MethodDef, id.0, 1) as u16),
            flags: self.method_flags(id),
            name: self.string_cell(Table::MethodDef, id.0, 3),
            signature_blob: self.blob_cell(Table::MethodDef, id.0, 4),
        }
    }

    /// The flags of a method definition, for less work than all of it.
    pub fn method_flags(&self, id: MethodDefRow) -> MethodFlags {
        MethodFlags::from_bits_retain(self.cell(Table::MethodDef, id.0, 2) as u16)
    }

    /// A parameter row.
    pub fn param(&self, id: ParamRow) -> Param<'_> {
        Param {
            flags: ParamFlags::from_bits_retain(self.cell(Table::Param, id.0, 0) as u16),
            sequence: self.cell(Table::Param, id.0, 1) as u16,
            name: self.string_cell(Table::Param, id.0, 2),
        }
    }

    /// A property definition.
    pub fn property(&self, id: PropertyRow) -> Property<'_> {
        let name = self.string_cell(Table::Property, id.0, 1);
        Property { name, signature_blob: self.blob_cell(Table::Property, id.0, 2) }
    }

    /// An event definition.
    pub fn event(&self, id: EventRow) -> Event<'_> {
        Event { name: self.string_cell(Table::Event, id.0, 1), handler_type: self.type_cell(Table::Event, id.0, 2) }
    }

    /// The accessors of a property or an event.
    pub fn accessors(&self, owner: impl Into<Token>) -> Accessors {
        let mut accessors = Accessors::default();
        for row in self.equal_range(Table::MethodSemantics, 2, Coded::HasSemantics.encode(owner.into())) {
            let method = Some(MethodDefRow(self.cell(Table::MethodSemantics, row, 1)));
            match self.cell(Table::MethodSemantics, row, 0) {
                0x1 => accessors.setter = method,
                0x2 => accessors.getter = method,
                0x8 => accessors.adder = method,
                0x10 => accessors.remover = method,
                _ => {}
            }
        }
        accessors
    }

    /// A reference to a field or a method.
    pub fn member_ref(&self, id: MemberRefRow) -> MemberRef<'_> {
        MemberRef {
            parent: self.coded_cell(Table::MemberRef, id.0, 0, Coded::MemberRefParent).and_then(TypeHandle::from_token),
            name: self.string_cell(Table::MemberRef, id.0, 1),
            signature_blob: self.blob_cell(Table::MemberRef, id.0, 2),
        }
    }

    /// The undecoded signature of a defined or referenced method.
    pub fn method_signature_blob(&self, method: MethodHandle) -> &[u8] {
        match method {
            MethodHandle::Def(id) => self.blob_cell(Table::MethodDef, id.0, 4),
            MethodHandle::Ref(id) => self.blob_cell(Table::MemberRef, id.0, 2),
        }
    }

    /// The explicit overrides in a type, as `(its method, the method that it implements)`.
    pub fn method_impls(&self, owner: TypeDefRow) -> impl Iterator<Item = (MethodDefRow, MethodHandle)> {
        self.equal_range(Table::MethodImpl, 0, owner.0).filter_map(|row| {
            let method = |column| self.coded_cell(Table::MethodImpl, row, column, Coded::MethodDefOrRef);
            Some((method(1)?.to_id()?, MethodHandle::from_token(method(2)?)?))
        })
    }

    /// The value of a constant field, or the default value of a parameter.
    pub fn constant(&self, owner: impl Into<Token>) -> Option<Value> {
        let row = self.equal_range(Table::Constant, 1, Coded::HasConstant.encode(owner.into())).next()?;
        decode_constant(self.cell(Table::Constant, row, 0) as u8, self.blob_cell(Table::Constant, row, 2))
    }
}
