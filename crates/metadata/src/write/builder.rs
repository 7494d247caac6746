//! Adding rows, one method for each table.

use super::Blob;
use super::blob::{align, write_compressed, write_u16s, write_u32s};
use super::heap::Heap;
use super::pe::CODE_ADDRESS;
use crate::schema::{COLUMNS, Coded, TABLE_COUNT};
use crate::{
    AccessorKind, AssemblyIdentity, AssemblyRefRow, Event, EventRow, Field, FieldRow, GenericParam, GenericParamRow,
    MemberRef, MemberRefRow, Method, MethodDefRow, Param, ParamRow, Property, PropertyRow, ResolutionScope, Table,
    Token, TypeDef, TypeDefRow, TypeFlags, TypeHandle, TypeName, TypeRef, TypeRefRow, TypeSpecRow, Value,
};

/// The tables, heaps and code of a module being written.
///
/// A field, method, property, event or interface belongs to the type added last, and a parameter to the method added
/// last. Everything else may be added in any order, and may name rows that do not exist yet.
pub struct MetadataBuilder {
    /// The cells of each table, row after row.
    pub(super) tables: [Vec<u32>; TABLE_COUNT],
    pub(super) strings: Heap,
    pub(super) blobs: Heap,
    pub(super) user_strings: Vec<u8>,
    /// Method bodies and the initial data of fields.
    pub(super) code: Vec<u8>,
    pub(super) resources: Vec<u8>,
    scratch: Blob,
}

impl MetadataBuilder {
    /// Starts a module with this file name. It holds the `<Module>` type, so the next type is row 2.
    pub fn new(module_name: &str) -> Self {
        let mut builder = Self {
            tables: std::array::from_fn(|_| Vec::new()),
            strings: Heap::default(),
            blobs: Heap::default(),
            user_strings: vec![0],
            code: Vec::new(),
            resources: Vec::new(),
            scratch: Blob::default(),
        };
        let name = builder.string(module_name);
        builder.add(Table::Module, &[0, name, 1, 0, 0]);
        builder.add_type_def(&TypeDef { flags: TypeFlags::empty(), namespace: "", name: "<Module>", base: None });
        builder
    }

    /// Makes room for the names and signatures that usually come with this many methods.
    pub fn reserve(&mut self, methods: usize) {
        self.strings.reserve(methods * 2);
        self.blobs.reserve(methods * 2);
    }

    /// The number of rows added to a table.
    pub fn row_count(&self, table: Table) -> u32 {
        (self.tables[table as usize].len() / COLUMNS[table as usize].len()) as u32
    }

    fn add(&mut self, table: Table, cells: &[u32]) -> Token {
        debug_assert_eq!(cells.len(), COLUMNS[table as usize].len());
        self.tables[table as usize].extend_from_slice(cells);
        Token { table, row: self.row_count(table) }
    }

    /// The offset of a name in the string heap.
    pub fn string(&mut self, text: &str) -> u32 {
        self.strings.add_terminated(text)
    }

    fn blob(&mut self, bytes: &[u8]) -> u32 {
        self.blobs.add_counted(bytes)
    }

    /// Adds a string for `ldstr` and gives its token; `None` once the heap has outgrown the 16 MB that one can address.
    pub fn add_user_string(&mut self, units: &[u16]) -> Option<u32> {
        let offset = self.user_strings.len();
        if offset >= 1 << 24 {
            return None;
        }
        write_compressed(&mut self.user_strings, units.len() as u32 * 2 + 1);
        write_u16s(&mut self.user_strings, units);
        let needs_care = units.iter().any(|unit| matches!(unit, 1..=8 | 0xE..=0x1F | 0x27 | 0x2D | 0x7F..));
        self.user_strings.push(needs_care.into());
        Some(0x7000_0000 | offset as u32)
    }

    /// Makes the module an assembly.
    pub fn set_assembly(&mut self, identity: &AssemblyIdentity<'_>) {
        const SHA1: u32 = 0x8004;
        let [major, minor, build, revision] = identity.version.map(u32::from);
        let (has_key, key) = (u32::from(!identity.public_key.is_empty()), self.blob(identity.public_key));
        let (name, culture) = (self.string(identity.name), self.string(identity.culture));
        self.add(Table::Assembly, &[SHA1, major, minor, build, revision, has_key, key, name, culture]);
    }

    /// Adds a reference to an assembly.
    pub fn add_assembly_ref(&mut self, identity: &AssemblyIdentity<'_>) -> AssemblyRefRow {
        let [major, minor, build, revision] = identity.version.map(u32::from);
        let token = identity.public_key_token().map_or(0, |token| self.blob(&token));
        let (name, culture) = (self.string(identity.name), self.string(identity.culture));
        AssemblyRefRow(self.add(Table::AssemblyRef, &[major, minor, build, revision, 0, token, name, culture, 0]).row)
    }

    /// Adds a reference to a type.
    pub fn add_type_ref(&mut self, reference: &TypeRef<'_>) -> TypeRefRow {
        let scope = Coded::ResolutionScope.encode(match reference.scope {
            ResolutionScope::ThisAssembly => Token::MODULE,
            ResolutionScope::Assembly(assembly) => assembly.into(),
            ResolutionScope::NestedIn(enclosing) => enclosing.into(),
        });
        let cells = [scope, self.string(reference.name), self.string(reference.namespace)];
        TypeRefRow(self.add(Table::TypeRef, &cells).row)
    }

    /// Adds a constructed type.
    pub fn add_type_spec(&mut self, signature: &[u8]) -> TypeSpecRow {
        let cells = [self.blob(signature)];
        TypeSpecRow(self.add(Table::TypeSpec, &cells).row)
    }

    /// Adds a reference to a field or a method.
    pub fn add_member_ref(&mut self, member: &MemberRef<'_>) -> MemberRefRow {
        let parent = member.parent.map_or(0, |parent| Coded::MemberRefParent.encode(parent.into()));
        let cells = [parent, self.string(member.name), self.blob(member.signature_blob)];
        MemberRefRow(self.add(Table::MemberRef, &cells).row)
    }

    /// Adds an instantiation of a generic method.
    pub fn add_method_spec(&mut self, method: Token, instantiation: &[u8]) -> Token {
        let cells = [Coded::MethodDefOrRef.encode(method), self.blob(instantiation)];
        self.add(Table::MethodSpec, &cells)
    }

    /// Adds the signature of a method's locals, or of an indirect call.
    pub fn add_signature(&mut self, signature: &[u8]) -> Token {
        let cells = [self.blob(signature)];
        self.add(Table::StandAloneSig, &cells)
    }

    /// Adds a type, which owns the members added until the next.
    pub fn add_type_def(&mut self, def: &TypeDef<'_>) -> TypeDefRow {
        let (name, namespace) = (self.string(def.name), self.string(def.namespace));
        let (fields, methods) = (self.row_count(Table::Field) + 1, self.row_count(Table::MethodDef) + 1);
        let cells = [def.flags.bits(), name, namespace, type_cell(def.base), fields, methods];
        TypeDefRow(self.add(Table::TypeDef, &cells).row)
    }

    /// Records that one type is declared inside another.
    pub fn add_nesting(&mut self, nested: TypeDefRow, enclosing: TypeDefRow) {
        self.add(Table::NestedClass, &[nested.0, enclosing.0]);
    }

    /// Adds an interface to the current type.
    pub fn add_interface(&mut self, interface: TypeHandle) -> Token {
        self.add(Table::InterfaceImpl, &[self.row_count(Table::TypeDef), type_cell(Some(interface))])
    }

    /// Gives the current type a packing and a size.
    pub fn add_class_layout(&mut self, packing: u16, size: u32) {
        self.add(Table::ClassLayout, &[packing.into(), size, self.row_count(Table::TypeDef)]);
    }

    /// Adds a field to the current type.
    pub fn add_field(&mut self, field: &Field<'_>) -> FieldRow {
        let cells = [field.flags.bits().into(), self.string(field.name), self.blob(field.signature_blob)];
        FieldRow(self.add(Table::Field, &cells).row)
    }

    /// Places a field of a type with explicit layout.
    pub fn add_field_offset(&mut self, field: FieldRow, offset: u32) {
        self.add(Table::FieldLayout, &[offset, field.0]);
    }

    /// Maps a static field onto bytes of the image.
    pub fn add_field_data(&mut self, field: FieldRow, data: &[u8]) {
        align(&mut self.code, 8);
        self.add(Table::FieldRva, &[CODE_ADDRESS + self.code.len() as u32, field.0]);
        self.code.extend_from_slice(data);
    }

    /// Adds a method to the current type; it owns the parameters added until the next.
    pub fn add_method(&mut self, method: &Method<'_>) -> MethodDefRow {
        let (impl_flags, flags) = (method.impl_flags.bits().into(), method.flags.bits().into());
        let (name, signature) = (self.string(method.name), self.blob(method.signature_blob));
        let cells = [0, impl_flags, flags, name, signature, self.row_count(Table::Param) + 1];
        MethodDefRow(self.add(Table::MethodDef, &cells).row)
    }

    /// Adds what [`MethodBody::write`](super::MethodBody::write) wrote, with each method and where its body starts.
    pub fn add_bodies(&mut self, bodies: &[u8], starts: &[(MethodDefRow, u32)]) {
        align(&mut self.code, 4);
        let (address, width) = (CODE_ADDRESS + self.code.len() as u32, COLUMNS[Table::MethodDef as usize].len());
        self.code.extend_from_slice(bodies);
        for &(method, start) in starts {
            self.tables[Table::MethodDef as usize][(method.0 as usize - 1) * width] = address + start;
        }
    }

    /// Adds a parameter to the current method.
    pub fn add_param(&mut self, param: &Param<'_>) -> ParamRow {
        let cells = [param.flags.bits().into(), param.sequence.into(), self.string(param.name)];
        ParamRow(self.add(Table::Param, &cells).row)
    }

    /// Binds a method to a function of a native library.
    pub fn add_native_import(&mut self, method: MethodDefRow, flags: u16, library: &str, entry_point: &str) {
        let library = self.string(library);
        let known = self.tables[Table::ModuleRef as usize].iter().position(|&name| name == library);
        let library = known.map_or_else(|| self.add(Table::ModuleRef, &[library]).row, |index| index as u32 + 1);
        let cells = [flags.into(), Coded::MemberForwarded.encode(method.into()), self.string(entry_point), library];
        self.add(Table::ImplMap, &cells);
    }

    /// Says how a field or a parameter is marshalled to native code.
    pub fn add_marshalling(&mut self, owner: Token, descriptor: &[u8]) {
        let cells = [Coded::HasFieldMarshal.encode(owner), self.blob(descriptor)];
        self.add(Table::FieldMarshal, &cells);
    }

    /// Records that a method of the current type overrides or implements `declaration`.
    pub fn add_method_impl(&mut self, method: Token, declaration: Token) {
        let [method, declaration] = [method, declaration].map(|token| Coded::MethodDefOrRef.encode(token));
        self.add(Table::MethodImpl, &[self.row_count(Table::TypeDef), method, declaration]);
    }

    /// Adds a property to the current type.
    pub fn add_property(&mut self, property: &Property<'_>) -> PropertyRow {
        self.map_current_type(Table::PropertyMap, Table::Property);
        let cells = [0, self.string(property.name), self.blob(property.signature_blob)];
        PropertyRow(self.add(Table::Property, &cells).row)
    }

    /// Adds an event to the current type.
    pub fn add_event(&mut self, event: &Event<'_>) -> EventRow {
        self.map_current_type(Table::EventMap, Table::Event);
        let cells = [0, self.string(event.name), type_cell(event.handler_type)];
        EventRow(self.add(Table::Event, &cells).row)
    }

    fn map_current_type(&mut self, map: Table, members: Table) {
        let owner = self.row_count(Table::TypeDef);
        if self.tables[map as usize].last_chunk::<2>().is_none_or(|row| row[0] != owner) {
            self.add(map, &[owner, self.row_count(members) + 1]);
        }
    }

    /// Ties a method to a property or an event.
    pub fn add_accessor(&mut self, owner: Token, kind: AccessorKind, method: MethodDefRow) {
        self.add(Table::MethodSemantics, &[kind as u32, method.0, Coded::HasSemantics.encode(owner)]);
    }

    /// Adds a generic parameter. Its row is renumbered at the end, with everything added here that names it.
    pub fn add_generic_param(&mut self, owner: Token, param: &GenericParam<'_>) -> GenericParamRow {
        let owner = Coded::TypeOrMethodDef.encode(owner);
        let cells = [param.index.into(), param.flags.bits().into(), owner, self.string(param.name)];
        GenericParamRow(self.add(Table::GenericParam, &cells).row)
    }

    /// Constrains a generic parameter to a type.
    pub fn add_constraint(&mut self, param: GenericParamRow, constraint: TypeHandle) -> Token {
        self.add(Table::GenericParamConstraint, &[param.0, type_cell(Some(constraint))])
    }

    /// Gives a field its constant value, or a parameter its default.
    pub fn add_constant(&mut self, owner: Token, value: &Value) {
        self.scratch.0.clear();
        let code = self.scratch.constant(value);
        let cells = [code.into(), Coded::HasConstant.encode(owner), self.blobs.add_counted(&self.scratch.0)];
        self.add(Table::Constant, &cells);
    }

    /// Adds a custom attribute.
    pub fn add_attribute(&mut self, owner: Token, constructor: Token, arguments: &[u8]) {
        let constructor = Coded::CustomAttributeType.encode(constructor);
        let cells = [Coded::HasCustomAttribute.encode(owner), constructor, self.blob(arguments)];
        self.add(Table::CustomAttribute, &cells);
    }

    /// Forwards a type to an assembly or, for a nested type, to the forwarder of its enclosing type.
    pub fn add_forwarder(&mut self, name: TypeName<'_>, target: Token) -> Token {
        let flags = if target.table == Table::AssemblyRef { TypeFlags::FORWARDER.bits() } else { 0 };
        let (name, namespace) = (self.string(name.name), self.string(name.namespace));
        self.add(Table::ExportedType, &[flags, 0, name, namespace, Coded::Implementation.encode(target)])
    }

    /// Embeds a resource.
    pub fn add_resource(&mut self, name: &str, is_public: bool, data: &[u8]) {
        align(&mut self.resources, 8);
        let cells = [self.resources.len() as u32, if is_public { 1 } else { 2 }, self.string(name), 0];
        self.add(Table::ManifestResource, &cells);
        write_u32s(&mut self.resources, &[data.len() as u32]);
        self.resources.extend_from_slice(data);
    }
}

fn type_cell(handle: Option<TypeHandle>) -> u32 {
    handle.map_or(0, |handle| Coded::TypeDefOrRef.encode(handle.into()))
}
