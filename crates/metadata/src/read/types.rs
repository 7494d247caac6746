//! Type definitions and references, nesting, interfaces and generic parameters.

use super::Image;
use crate::schema::Coded;
use crate::{
    AssemblyRefRow, ConstraintRow, GenericParamFlags, GenericParamRow, InterfaceImplRow, Rows, Table, Token,
    TypeDefRow, TypeFlags, TypeHandle, TypeRefRow, TypeSig, TypeSpecRow,
};

/// A type's namespace, and its name with any `` `n `` suffix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeName<'a> {
    pub namespace: &'a str,
    pub name: &'a str,
}

/// A type defined in the image.
#[derive(Clone, Copy, Debug)]
pub struct TypeDef<'a> {
    pub flags: TypeFlags,
    pub namespace: &'a str,
    pub name: &'a str,
    pub base: Option<TypeHandle>,
}

/// A type that the image refers to by name.
#[derive(Clone, Copy, Debug)]
pub struct TypeRef<'a> {
    pub scope: ResolutionScope,
    pub namespace: &'a str,
    pub name: &'a str,
}

/// Where to look for a referenced type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResolutionScope {
    ThisAssembly,
    Assembly(AssemblyRefRow),
    /// A corrupt image can make these cyclic.
    NestedIn(TypeRefRow),
}

/// A generic parameter. A nested type repeats those of its enclosing types first.
#[derive(Clone, Copy, Debug)]
pub struct GenericParam<'a> {
    pub index: u16,
    pub flags: GenericParamFlags,
    pub name: &'a str,
}

/// Splits ``List`1`` into `("List", 1)`. A name with no such suffix has arity 0.
pub fn split_arity(name: &str) -> (&str, u32) {
    name.rsplit_once('`').and_then(|(plain, arity)| Some((plain, arity.parse().ok()?))).unwrap_or((name, 0))
}

impl Image {
    /// A type definition.
    pub fn type_def(&self, id: TypeDefRow) -> TypeDef<'_> {
        TypeDef {
            flags: TypeFlags::from_bits_retain(self.cell(Table::TypeDef, id.0, 0)),
            name: self.string_cell(Table::TypeDef, id.0, 1),
            namespace: self.string_cell(Table::TypeDef, id.0, 2),
            base: self.type_cell(Table::TypeDef, id.0, 3),
        }
    }

    /// A type reference.
    pub fn type_ref(&self, id: TypeRefRow) -> TypeRef<'_> {
        let scope = match self.coded_cell(Table::TypeRef, id.0, 0, Coded::ResolutionScope) {
            Some(Token { table: Table::AssemblyRef, row }) => ResolutionScope::Assembly(AssemblyRefRow(row)),
            Some(Token { table: Table::TypeRef, row }) => ResolutionScope::NestedIn(TypeRefRow(row)),
            _ => ResolutionScope::ThisAssembly,
        };
        let TypeName { namespace, name } = self.type_name(TypeHandle::Ref(id));
        TypeRef { scope, namespace, name }
    }

    /// A type specification. In a corrupt image it can name itself.
    pub fn type_spec(&self, id: TypeSpecRow) -> Option<TypeSig> {
        TypeSig::decode(self.blob_cell(Table::TypeSpec, id.0, 0))
    }

    /// The type that a nested type is declared in. A corrupt image can make these cyclic.
    pub fn enclosing_type(&self, id: TypeDefRow) -> Option<TypeDefRow> {
        let row = self.equal_range(Table::NestedClass, 0, id.0).next()?;
        Some(TypeDefRow(self.cell(Table::NestedClass, row, 1)))
    }

    /// The types declared directly in a type.
    pub fn nested_types(&self, id: TypeDefRow) -> impl Iterator<Item = TypeDefRow> {
        let nesting = self.nesting.get_or_init(|| {
            let pair = |row| (self.cell(Table::NestedClass, row, 1), self.cell(Table::NestedClass, row, 0));
            let mut pairs: Vec<_> = (1..=self.row_count(Table::NestedClass)).map(pair).collect();
            pairs.sort_unstable();
            pairs
        });
        let start = nesting.partition_point(|pair| pair.0 < id.0);
        nesting[start..].iter().take_while(move |pair| pair.0 == id.0).map(|pair| TypeDefRow(pair.1))
    }

    /// The interfaces that a type lists, each with the row that carries its attributes.
    pub fn interfaces(&self, id: TypeDefRow) -> impl Iterator<Item = (InterfaceImplRow, TypeHandle)> {
        let rows = self.equal_range(Table::InterfaceImpl, 0, id.0);
        rows.filter_map(|row| Some((InterfaceImplRow(row), self.type_cell(Table::InterfaceImpl, row, 1)?)))
    }

    /// The generic parameters of a type or a method, in order.
    pub fn generic_params(&self, owner: impl Into<Token>) -> Rows<GenericParamRow> {
        Rows::new(self.equal_range(Table::GenericParam, 2, Coded::TypeOrMethodDef.encode(owner.into())))
    }

    /// A generic parameter.
    pub fn generic_param(&self, id: GenericParamRow) -> GenericParam<'_> {
        GenericParam {
            index: self.cell(Table::GenericParam, id.0, 0) as u16,
            flags: GenericParamFlags::from_bits_retain(self.cell(Table::GenericParam, id.0, 1) as u16),
            name: self.string_cell(Table::GenericParam, id.0, 3),
        }
    }

    /// The type constraints of a generic parameter, each with the row that carries its attributes.
    pub fn constraints(&self, id: GenericParamRow) -> impl Iterator<Item = (ConstraintRow, TypeHandle)> {
        let rows = self.equal_range(Table::GenericParamConstraint, 0, id.0);
        rows.filter_map(|row| Some((ConstraintRow(row), self.type_cell(Table::GenericParamConstraint, row, 1)?)))
    }

    pub(super) fn type_cell(&self, table: Table, row: u32, column: usize) -> Option<TypeHandle> {
        TypeHandle::from_token(self.coded_cell(table, row, column, Coded::TypeDefOrRef)?)
    }
}
