//! Typed row numbers. Rows count from 1, and an id means something only in the image it came from.

use std::marker::PhantomData;

use crate::Table;

/// A row of any table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token {
    pub table: Table,
    pub row: u32,
}

impl Token {
    /// The assembly itself, as the owner of attributes.
    pub const ASSEMBLY: Self = Self { table: Table::Assembly, row: 1 };
    /// The module itself, as the owner of attributes.
    pub const MODULE: Self = Self { table: Table::Module, row: 1 };

    /// The four bytes that stand for this row in IL.
    pub fn to_u32(self) -> u32 {
        (self.table as u32) << 24 | self.row
    }

    /// The typed id, if this is a row of `Id`'s table.
    pub fn to_id<Id: RowId>(self) -> Option<Id> {
        (self.table == Id::TABLE).then(|| Id::from_row(self.row))
    }
}

/// The id of a row in one particular table.
pub trait RowId: Copy + Into<Token> {
    /// The table that holds the row.
    const TABLE: Table;
    /// The id of the row with this 1-based number.
    fn from_row(row: u32) -> Self;
}

macro_rules! row_ids {
    ($($id:ident = $table:ident),* $(,)?) => {$(
        #[doc = concat!("The 1-based number of a row in the `", stringify!($table), "` table.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl RowId for $id {
            const TABLE: Table = Table::$table;
            fn from_row(row: u32) -> Self {
                Self(row)
            }
        }

        impl From<$id> for Token {
            fn from(id: $id) -> Self {
                Self { table: Table::$table, row: id.0 }
            }
        }
    )*};
}

row_ids! {
    TypeRefRow = TypeRef, TypeDefRow = TypeDef, FieldRow = Field, MethodDefRow = MethodDef, ParamRow = Param,
    InterfaceImplRow = InterfaceImpl, MemberRefRow = MemberRef, AttributeRow = CustomAttribute, EventRow = Event,
    PropertyRow = Property, TypeSpecRow = TypeSpec, AssemblyRefRow = AssemblyRef, ExportedTypeRow = ExportedType,
    GenericParamRow = GenericParam, ConstraintRow = GenericParamConstraint,
}

/// A type as a table column or a signature names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeHandle {
    Def(TypeDefRow),
    Ref(TypeRefRow),
    Spec(TypeSpecRow),
}

impl TypeHandle {
    pub(crate) fn from_token(token: Token) -> Option<Self> {
        match token.table {
            Table::TypeDef => Some(Self::Def(TypeDefRow(token.row))),
            Table::TypeRef => Some(Self::Ref(TypeRefRow(token.row))),
            Table::TypeSpec => Some(Self::Spec(TypeSpecRow(token.row))),
            _ => None,
        }
    }
}

impl From<TypeHandle> for Token {
    fn from(handle: TypeHandle) -> Self {
        match handle {
            TypeHandle::Def(id) => id.into(),
            TypeHandle::Ref(id) => id.into(),
            TypeHandle::Spec(id) => id.into(),
        }
    }
}

/// A method defined in this image, or referred to by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MethodHandle {
    Def(MethodDefRow),
    Ref(MemberRefRow),
}

impl MethodHandle {
    pub(crate) fn from_token(token: Token) -> Option<Self> {
        token.to_id().map(Self::Def).or_else(|| token.to_id().map(Self::Ref))
    }
}

/// A run of consecutive rows.
#[derive(Clone, Debug)]
pub struct Rows<Id> {
    range: std::ops::Range<u32>,
    id: PhantomData<Id>,
}

impl<Id: RowId> Rows<Id> {
    pub(crate) fn new(range: std::ops::Range<u32>) -> Self {
        Self { range, id: PhantomData }
    }

    /// Whether the row is one of those that remain.
    pub fn contains(&self, id: Id) -> bool {
        self.range.contains(&id.into().row)
    }
}

impl<Id: RowId> Iterator for Rows<Id> {
    type Item = Id;

    fn next(&mut self) -> Option<Id> {
        self.range.next().map(Id::from_row)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.range.size_hint()
    }
}

impl<Id: RowId> ExactSizeIterator for Rows<Id> {}
