//! A module and the definitions in it.

use std::sync::Arc;

use whet_metadata::{
    AccessorKind, FieldFlags, GenericParamFlags, MethodFlags, MethodImplFlags, ParamFlags, TypeFlags, Value,
};

use super::{AssemblyData, Code, Field, Method, Signature, Symbols, Text, Type, TypeName};

/// One assembly of one module.
#[non_exhaustive]
pub struct Module {
    pub symbols: Symbols,
    pub file_name: String,
    pub assembly: AssemblyData,
    pub assembly_attributes: Vec<Attribute>,
    pub module_attributes: Vec<Attribute>,
    /// The methods of the `<Module>` type.
    pub global_methods: Vec<MethodDef>,
    /// Nested types included, each after the type that encloses it.
    pub types: Vec<TypeDef>,
    /// Types of other assemblies that this one forwards to, each after the type that encloses it.
    pub forwarded_types: Vec<TypeName>,
    pub resources: Vec<Resource>,
    pub entry_point: Option<Method>,
    /// The program opens no console on Windows.
    pub is_windowed: bool,
    /// The definition behind each primitive type, for where a token must name one.
    pub primitive_names: Vec<(Type, TypeName)>,
}

/// A file embedded in the assembly.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resource {
    pub name: String,
    pub is_public: bool,
    pub data: Arc<[u8]>,
}

/// A custom attribute, with its arguments encoded as in ECMA-335 II.23.3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    pub constructor: Method,
    pub arguments: Vec<u8>,
}

/// A class, struct, interface, enum or delegate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeDef {
    pub name: TypeName,
    pub flags: TypeFlags,
    pub base: Option<Type>,
    pub interfaces: Vec<Supertype>,
    pub generic_params: Vec<GenericParamDef>,
    pub layout: Option<Layout>,
    pub fields: Vec<FieldDef>,
    pub methods: Vec<MethodDef>,
    pub properties: Vec<PropertyDef>,
    pub events: Vec<EventDef>,
    pub attributes: Vec<Attribute>,
}

/// The packing and size of a type; zero leaves one to the runtime.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub packing: u16,
    pub size: u32,
}

/// An implemented interface, or a constraint.
#[derive(Clone, Debug)]
pub struct Supertype {
    pub ty: Type,
    pub attributes: Vec<Attribute>,
}

/// A generic parameter of a type or a method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenericParamDef {
    pub name: Text,
    pub flags: GenericParamFlags,
    pub constraints: Vec<Supertype>,
    pub attributes: Vec<Attribute>,
}

/// A field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldDef {
    /// Its owner has no type arguments.
    pub field: Field,
    pub flags: FieldFlags,
    pub constant: Option<Value>,
    pub offset: Option<u32>,
    /// The bytes of the image that a static field is mapped onto.
    pub data: Option<Vec<u8>>,
    /// A descriptor as in ECMA-335 II.23.4.
    pub marshalling: Option<Vec<u8>>,
    pub attributes: Vec<Attribute>,
}

/// A method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MethodDef {
    /// Neither it nor its owner has type arguments.
    pub method: Method,
    pub flags: MethodFlags,
    pub impl_flags: MethodImplFlags,
    pub generic_params: Vec<GenericParamDef>,
    /// In order. The return value and a parameter with nothing to say need no entry.
    pub params: Vec<ParamDef>,
    /// The methods that this one overrides or implements explicitly.
    pub overrides: Vec<Method>,
    pub native_import: Option<Box<NativeImport>>,
    pub attributes: Vec<Attribute>,
    pub code: Option<Code>,
}

/// A parameter or a return value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParamDef {
    /// 0 for the return value, 1 for the first parameter.
    pub sequence: u16,
    pub name: &'static str,
    pub flags: ParamFlags,
    pub default: Option<Value>,
    /// A descriptor as in ECMA-335 II.23.4.
    pub marshalling: Option<Vec<u8>>,
    pub attributes: Vec<Attribute>,
}

/// The native function behind a method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NativeImport {
    pub library: String,
    pub entry_point: String,
    /// As in ECMA-335 II.23.1.8.
    pub flags: u16,
}

/// A property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyDef {
    pub name: Text,
    pub signature: Signature,
    pub accessors: Vec<(AccessorKind, Method)>,
    pub attributes: Vec<Attribute>,
}

/// An event.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EventDef {
    pub name: Text,
    pub ty: Type,
    pub accessors: Vec<(AccessorKind, Method)>,
    pub attributes: Vec<Attribute>,
}

impl Resource {
    /// A resource with this name and these contents.
    pub fn new(name: String, is_public: bool, data: impl Into<Arc<[u8]>>) -> Self {
        Self { name, is_public, data: data.into() }
    }
}

impl From<Type> for Supertype {
    fn from(ty: Type) -> Self {
        Self { ty, attributes: Vec::new() }
    }
}

impl TypeDef {
    pub(crate) fn new(name: TypeName, flags: TypeFlags, base: Option<Type>) -> Self {
        Self {
            name,
            flags,
            base,
            interfaces: Vec::new(),
            generic_params: Vec::new(),
            layout: None,
            fields: Vec::new(),
            methods: Vec::new(),
            properties: Vec::new(),
            events: Vec::new(),
            attributes: Vec::new(),
        }
    }
}

impl FieldDef {
    pub(crate) fn new(field: Field, flags: FieldFlags) -> Self {
        Self { field, flags, constant: None, offset: None, data: None, marshalling: None, attributes: Vec::new() }
    }
}

impl MethodDef {
    pub(crate) fn new(method: Method, flags: MethodFlags) -> Self {
        Self {
            method,
            flags,
            impl_flags: MethodImplFlags::empty(),
            generic_params: Vec::new(),
            params: Vec::new(),
            overrides: Vec::new(),
            native_import: None,
            attributes: Vec::new(),
            code: None,
        }
    }
}

impl ParamDef {
    pub(crate) fn new(sequence: usize, name: &'static str) -> Self {
        let (sequence, flags) = (sequence as u16, ParamFlags::empty());
        Self { sequence, name, flags, default: None, marshalling: None, attributes: Vec::new() }
    }
}
