//! The public signatures of .NET 8, merged into one image by `cargo xtask api`.
//!
//! The image is a bare metadata root with no `TypeRef` rows. Its top-level types come first, sorted by namespace, name
//! and arity, so that nothing is indexed at start-up. Three extra streams hold little-endian `u32`s:
//!
//! | Stream | Contents |
//! | --- | --- |
//! | `#Namespaces` | For each namespace in order, then a terminator: its name, first type, and first extension class |
//! | `#Extensions` | The types that declare extension methods, grouped by namespace |
//! | `#Contracts` | For each type, the `AssemblyRef` row of the assembly that a compiled program must name for it |

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use crate::read::{Cursor, partition_point};
use crate::{AssemblyRefRow, Image, Rows, Table, TypeDefRow, split_arity};

static BYTES: &[u8] = include_bytes!("../data/net8.0.metadata");

/// The .NET 8 API that whet carries.
#[derive(Debug)]
pub struct EmbeddedApi {
    image: Image,
}

/// A namespace of the embedded API that directly holds at least one type.
#[derive(Clone, Debug)]
pub struct ApiNamespace<'a> {
    /// The dotted name.
    pub name: &'a str,
    api: &'a EmbeddedApi,
    types: Range<u32>,
    extension_classes: Range<u32>,
}

impl EmbeddedApi {
    /// The stream that lists the namespaces.
    pub const NAMESPACES_STREAM: &str = "#Namespaces";
    /// The stream that lists the classes with extension methods.
    pub const EXTENSIONS_STREAM: &str = "#Extensions";
    /// The stream that gives each type's contract assembly.
    pub const CONTRACTS_STREAM: &str = "#Contracts";

    /// The API. Only its headers are read.
    pub fn get() -> &'static Self {
        static API: OnceLock<EmbeddedApi> = OnceLock::new();
        API.get_or_init(|| {
            let image = Image::open_metadata(Cow::Borrowed(BYTES), 0..BYTES.len());
            Self { image: image.expect("`cargo xtask api` writes a valid image") }
        })
    }

    /// The merged image. It also holds the few non-public types that the fields of public structs need.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The assembly that a reference to this type must name; [`Image::assembly_ref`] gives its identity.
    pub fn contract(&self, id: TypeDefRow) -> AssemblyRefRow {
        AssemblyRefRow(word(self.image.stream(Self::CONTRACTS_STREAM), id.0.saturating_sub(1)))
    }

    /// Whether the framework has an assembly or facade of this name (`System.Runtime`, `netstandard`, `mscorlib`).
    pub fn has_assembly(&self, name: &str) -> bool {
        let name_of = |row| self.image.assembly_ref(AssemblyRefRow(row)).name;
        let row = partition_point(1..self.image.row_count(Table::AssemblyRef) + 1, |row| name_of(row) < name);
        !name.is_empty() && name_of(row) == name
    }

    /// The namespaces, sorted by name.
    pub fn namespaces(&self) -> impl Iterator<Item = ApiNamespace<'_>> {
        (0..self.namespace_count()).map(|index| self.namespace_at(index))
    }

    /// The namespace with this dotted name.
    pub fn namespace(&self, name: &str) -> Option<ApiNamespace<'_>> {
        let count = self.namespace_count();
        let index = partition_point(0..count, |index| self.namespace_at(index).name < name);
        (index < count).then(|| self.namespace_at(index)).filter(|namespace| namespace.name == name)
    }

    /// The top-level type with this metadata name, such as ``List`1``.
    pub fn find_type(&self, namespace: &str, name: &str) -> Option<TypeDefRow> {
        let mut candidates = self.namespace(namespace)?.types_named(split_arity(name).0);
        candidates.find(|id| self.image.string_cell(Table::TypeDef, id.0, 1) == name)
    }

    fn namespace_count(&self) -> u32 {
        (self.image.stream(Self::NAMESPACES_STREAM).len() as u32 / 12).saturating_sub(1)
    }

    fn namespace_at(&self, index: u32) -> ApiNamespace<'_> {
        let stream = self.image.stream(Self::NAMESPACES_STREAM);
        let field = |offset| word(stream, index * 3 + offset);
        ApiNamespace {
            name: self.image.string(field(0)),
            api: self,
            types: field(1)..field(4),
            extension_classes: field(2)..field(5),
        }
    }
}

impl<'a> ApiNamespace<'a> {
    /// The top-level types, sorted by name and arity.
    pub fn types(&self) -> Rows<TypeDefRow> {
        Rows::new(self.types.clone())
    }

    /// The top-level types with this name, given without its `` `n `` suffix, by rising arity.
    pub fn types_named(&self, name: &str) -> Rows<TypeDefRow> {
        let name_of = |row| split_arity(self.api.image.string_cell(Table::TypeDef, row, 1)).0;
        let start = partition_point(self.types.clone(), |row| name_of(row) < name);
        Rows::new(start..(start..self.types.end).find(|&row| name_of(row) != name).unwrap_or(self.types.end))
    }

    /// The public static classes that declare extension methods.
    pub fn extension_classes(&self) -> impl Iterator<Item = TypeDefRow> + use<'a> {
        let stream = self.api.image.stream(EmbeddedApi::EXTENSIONS_STREAM);
        self.extension_classes.clone().map(|index| TypeDefRow(word(stream, index)))
    }
}

fn word(stream: &[u8], index: u32) -> u32 {
    Cursor::at(stream, index as usize * 4).u32().unwrap_or_default()
}
