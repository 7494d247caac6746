//! The tables of ECMA-335 II.22 and the columns of each, shared by the reader and the writer.

/// A metadata table. The discriminant is the high byte of its tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Table {
    Module, TypeRef, TypeDef, FieldPtr, Field, MethodPtr, MethodDef, ParamPtr, Param, InterfaceImpl, MemberRef,
    Constant, CustomAttribute, FieldMarshal, DeclSecurity, ClassLayout, FieldLayout, StandAloneSig, EventMap, EventPtr,
    Event, PropertyMap, PropertyPtr, Property, MethodSemantics, MethodImpl, ModuleRef, TypeSpec, ImplMap, FieldRva,
    EncLog, EncMap, Assembly, AssemblyProcessor, AssemblyOs, AssemblyRef, AssemblyRefProcessor, AssemblyRefOs, File,
    ExportedType, ManifestResource, NestedClass, GenericParam, MethodSpec, GenericParamConstraint,
}

pub(crate) const TABLE_COUNT: usize = 45;
pub(crate) const MAX_COLUMNS: usize = 9;

/// A column that can point into any of several tables; the low bits say which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coded {
    TypeDefOrRef,
    HasConstant,
    HasCustomAttribute,
    HasFieldMarshal,
    HasDeclSecurity,
    MemberRefParent,
    HasSemantics,
    MethodDefOrRef,
    MemberForwarded,
    Implementation,
    CustomAttributeType,
    ResolutionScope,
    TypeOrMethodDef,
}

impl Coded {
    /// The tables by tag. `EncLog`, which is always empty, fills the unused tags.
    #[rustfmt::skip]
    pub(crate) const fn tables(self) -> &'static [Table] {
        use Table as T;
        match self {
            Self::TypeDefOrRef => &[T::TypeDef, T::TypeRef, T::TypeSpec],
            Self::HasConstant => &[T::Field, T::Param, T::Property],
            Self::HasCustomAttribute => &[
                T::MethodDef, T::Field, T::TypeRef, T::TypeDef, T::Param, T::InterfaceImpl, T::MemberRef, T::Module,
                T::DeclSecurity, T::Property, T::Event, T::StandAloneSig, T::ModuleRef, T::TypeSpec, T::Assembly,
                T::AssemblyRef, T::File, T::ExportedType, T::ManifestResource, T::GenericParam,
                T::GenericParamConstraint, T::MethodSpec,
            ],
            Self::HasFieldMarshal => &[T::Field, T::Param],
            Self::HasDeclSecurity => &[T::TypeDef, T::MethodDef, T::Assembly],
            Self::MemberRefParent => &[T::TypeDef, T::TypeRef, T::ModuleRef, T::MethodDef, T::TypeSpec],
            Self::HasSemantics => &[T::Event, T::Property],
            Self::MethodDefOrRef => &[T::MethodDef, T::MemberRef],
            Self::MemberForwarded => &[T::Field, T::MethodDef],
            Self::Implementation => &[T::File, T::AssemblyRef, T::ExportedType],
            Self::CustomAttributeType => &[T::EncLog, T::EncLog, T::MethodDef, T::MemberRef, T::EncLog],
            Self::ResolutionScope => &[T::Module, T::ModuleRef, T::AssemblyRef, T::TypeRef],
            Self::TypeOrMethodDef => &[T::TypeDef, T::MethodDef],
        }
    }

    pub(crate) const fn tag_bits(self) -> u32 {
        self.tables().len().next_power_of_two().trailing_zeros()
    }

    /// The column value for a row; zero, the null value, if this kind of column cannot point into its table.
    pub(crate) fn encode(self, token: crate::Token) -> u32 {
        let tag = self.tables().iter().position(|&table| table == token.table);
        tag.map_or(0, |tag| token.row << self.tag_bits() | tag as u32)
    }

    /// The row that a column value points to; `None` for null or a bad tag.
    pub(crate) fn decode(self, value: u32) -> Option<crate::Token> {
        let row = value >> self.tag_bits();
        let table = *self.tables().get((value & ((1 << self.tag_bits()) - 1)) as usize)?;
        (row != 0 && table != Table::EncLog).then_some(crate::Token { table, row })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Column {
    U16,
    U32,
    Str,
    Guid,
    Blob,
    Row(Table),
    Any(Coded),
}

/// What the width of a column depends on.
pub(crate) struct Sizes {
    pub(crate) rows: [u32; TABLE_COUNT],
    /// The `HeapSizes` byte of the table stream's header.
    pub(crate) wide_heaps: u8,
}

impl Sizes {
    pub(crate) fn width(&self, column: Column) -> u8 {
        let wide = match column {
            Column::U16 => false,
            Column::U32 => true,
            Column::Str => self.wide_heaps & 1 != 0,
            Column::Guid => self.wide_heaps & 2 != 0,
            Column::Blob => self.wide_heaps & 4 != 0,
            Column::Row(table) => self.rows[table as usize] > 0xFFFF,
            Column::Any(coded) => {
                let limit = 1 << (16 - coded.tag_bits());
                coded.tables().iter().any(|&table| self.rows[table as usize] >= limit)
            }
        };
        if wide { 4 } else { 2 }
    }
}

/// The columns of each table, indexed by `Table`.
pub(crate) const COLUMNS: [&[Column]; TABLE_COUNT] = {
    use Coded as C;
    use Column::{Any, Blob, Guid, Row, Str, U16, U32};
    use Table as T;
    [
        &[U16, Str, Guid, Guid, Guid],
        &[Any(C::ResolutionScope), Str, Str],
        &[U32, Str, Str, Any(C::TypeDefOrRef), Row(T::Field), Row(T::MethodDef)],
        &[Row(T::Field)],
        &[U16, Str, Blob],
        &[Row(T::MethodDef)],
        &[U32, U16, U16, Str, Blob, Row(T::Param)],
        &[Row(T::Param)],
        &[U16, U16, Str],
        &[Row(T::TypeDef), Any(C::TypeDefOrRef)],
        &[Any(C::MemberRefParent), Str, Blob],
        &[U16, Any(C::HasConstant), Blob],
        &[Any(C::HasCustomAttribute), Any(C::CustomAttributeType), Blob],
        &[Any(C::HasFieldMarshal), Blob],
        &[U16, Any(C::HasDeclSecurity), Blob],
        &[U16, U32, Row(T::TypeDef)],
        &[U32, Row(T::Field)],
        &[Blob],
        &[Row(T::TypeDef), Row(T::Event)],
        &[Row(T::Event)],
        &[U16, Str, Any(C::TypeDefOrRef)],
        &[Row(T::TypeDef), Row(T::Property)],
        &[Row(T::Property)],
        &[U16, Str, Blob],
        &[U16, Row(T::MethodDef), Any(C::HasSemantics)],
        &[Row(T::TypeDef), Any(C::MethodDefOrRef), Any(C::MethodDefOrRef)],
        &[Str],
        &[Blob],
        &[U16, Any(C::MemberForwarded), Str, Row(T::ModuleRef)],
        &[U32, Row(T::Field)],
        &[U32, U32],
        &[U32],
        &[U32, U16, U16, U16, U16, U32, Blob, Str, Str],
        &[U32],
        &[U32, U32, U32],
        &[U16, U16, U16, U16, U32, Blob, Str, Str, Blob],
        &[U32, Row(T::AssemblyRef)],
        &[U32, U32, U32, Row(T::AssemblyRef)],
        &[U32, Str, Blob],
        &[U32, U32, Str, Str, Any(C::Implementation)],
        &[U32, U32, Str, Any(C::Implementation)],
        &[Row(T::TypeDef), Row(T::TypeDef)],
        &[U16, U16, Any(C::TypeOrMethodDef), Str],
        &[Any(C::MethodDefOrRef), Blob],
        &[Row(T::GenericParam), Any(C::TypeDefOrRef)],
    ]
};
