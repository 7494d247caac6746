//! Assembly identities, references, type forwarders and custom attributes.

use super::{Image, TypeName};
use crate::schema::Coded;
use crate::{AssemblyRefRow, AttributeRow, ExportedTypeRow, MethodHandle, Rows, Table, Token, TypeHandle, TypeSig};

/// The name by which an assembly is bound at run time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AssemblyIdentity<'a> {
    pub name: &'a str,
    pub version: [u16; 4],
    pub culture: &'a str,
    /// A whole public key, its eight-byte token, or nothing.
    pub public_key: &'a [u8],
}

impl AssemblyIdentity<'_> {
    /// The eight bytes that stand for the public key in a reference; `None` for an unsigned assembly.
    pub fn public_key_token(&self) -> Option<[u8; 8]> {
        if self.public_key.len() <= 8 {
            return self.public_key.try_into().ok();
        }
        let digest = sha1_smol::Sha1::from(self.public_key).digest().bytes();
        Some(std::array::from_fn(|index| digest[digest.len() - 1 - index]))
    }
}

/// A type that an assembly names as its own but that is defined elsewhere.
#[derive(Clone, Copy, Debug)]
pub struct ExportedType<'a> {
    pub namespace: &'a str,
    pub name: &'a str,
    pub scope: ExportedTypeScope,
}

/// Where an exported type is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportedTypeScope {
    ForwardedTo(AssemblyRefRow),
    NestedIn(ExportedTypeRow),
    /// In another file of a multi-module assembly.
    OtherModule,
}

impl Image {
    /// The assembly's own identity; `None` for a bare module.
    pub fn identity(&self) -> Option<AssemblyIdentity<'_>> {
        (self.row_count(Table::Assembly) > 0).then(|| self.identity_at(Table::Assembly, 1, 1))
    }

    /// The identity of a referenced assembly.
    pub fn assembly_ref(&self, id: AssemblyRefRow) -> AssemblyIdentity<'_> {
        self.identity_at(Table::AssemblyRef, id.0, 0)
    }

    fn identity_at(&self, table: Table, row: u32, first: usize) -> AssemblyIdentity<'_> {
        AssemblyIdentity {
            version: std::array::from_fn(|part| self.cell(table, row, first + part) as u16),
            public_key: self.blob_cell(table, row, first + 5),
            name: self.string_cell(table, row, first + 6),
            culture: self.string_cell(table, row, first + 7),
        }
    }

    /// A type forwarder, or another exported type.
    pub fn exported_type(&self, id: ExportedTypeRow) -> ExportedType<'_> {
        let table = Table::ExportedType;
        let scope = match self.coded_cell(table, id.0, 4, Coded::Implementation) {
            Some(Token { table: Table::AssemblyRef, row }) => ExportedTypeScope::ForwardedTo(AssemblyRefRow(row)),
            Some(Token { table: Table::ExportedType, row }) => ExportedTypeScope::NestedIn(ExportedTypeRow(row)),
            _ => ExportedTypeScope::OtherModule,
        };
        ExportedType { name: self.string_cell(table, id.0, 2), namespace: self.string_cell(table, id.0, 3), scope }
    }

    /// The custom attributes on a row.
    pub fn attributes(&self, owner: impl Into<Token>) -> Rows<AttributeRow> {
        Rows::new(self.equal_range(Table::CustomAttribute, 0, Coded::HasCustomAttribute.encode(owner.into())))
    }

    /// The first attribute on a row whose class has this name.
    pub fn find_attribute(&self, owner: impl Into<Token>, namespace: &str, name: &str) -> Option<AttributeRow> {
        self.attributes(owner).find(|&attribute| self.attribute_name(attribute) == TypeName { namespace, name })
    }

    /// An attribute's constructor and its undecoded arguments.
    pub fn attribute_parts(&self, id: AttributeRow) -> Option<(MethodHandle, &[u8])> {
        let constructor = self.coded_cell(Table::CustomAttribute, id.0, 1, Coded::CustomAttributeType)?;
        Some((MethodHandle::from_token(constructor)?, self.blob_cell(Table::CustomAttribute, id.0, 2)))
    }

    /// The class of an attribute.
    pub(crate) fn attribute_type(&self, id: AttributeRow) -> Option<TypeHandle> {
        match self.attribute_parts(id)?.0 {
            MethodHandle::Def(method) => Some(TypeHandle::Def(self.declaring_type(method))),
            MethodHandle::Ref(member) => self.member_ref(member).parent,
        }
    }

    /// The name of an attribute's class; empty if the row is corrupt.
    pub fn attribute_name(&self, id: AttributeRow) -> TypeName<'_> {
        self.attribute_type(id).map(|handle| self.type_name(handle)).unwrap_or_default()
    }

    /// The name of a type, or of the generic type that it instantiates; empty for any other specification.
    pub fn type_name(&self, handle: TypeHandle) -> TypeName<'_> {
        let (table, row) = match handle {
            TypeHandle::Def(id) => (Table::TypeDef, id.0),
            TypeHandle::Ref(id) => (Table::TypeRef, id.0),
            TypeHandle::Spec(id) => {
                return match self.type_spec(id) {
                    Some(TypeSig::Named { handle: generic @ (TypeHandle::Def(_) | TypeHandle::Ref(_)), .. }) => {
                        self.type_name(generic)
                    }
                    _ => TypeName::default(),
                };
            }
        };
        TypeName { name: self.string_cell(table, row, 1), namespace: self.string_cell(table, row, 2) }
    }
}
