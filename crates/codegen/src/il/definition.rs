//! A module and the definitions in it.

use std::sync::Arc;

use whet_metadata::{
    AccessorKind, FieldFlags, GenericParamFlags, MethodFlags, MethodImplFlags, ParamFlags, TypeFlags, Value,
};

use super::{AssemblyData, Code, Field, Method, Signature, Symbols, Text, Type, TypeName};

/// One assembly of one module.
#[non_exhaustive]
pub struct Module {
    /// What every id in the module stands for.
    pub symbols: Symbols,
    /// The name of the module, such as `a.dll`.
    pub file_name: String,
    /// The identity of the assembly.
    pub assembly: AssemblyData,
    /// Those with the target `assembly`.
    pub assembly_attributes: Vec<Attribute>,
    /// Those with the target `module`.
    pub module_attributes: Vec<Attribute>,
    /// The methods of the `<Module>` type.
    pub global_methods: Vec<MethodDef>,
    /// Nested types included, each after the type that encloses it.
    pub types: Vec<TypeDef>,
    /// Types of other assemblies that this one forwards to, each after the type that encloses it.
    pub forwarded_types: Vec<TypeName>,
    /// The files that are embedded.
    pub resources: Vec<Resource>,
    /// `None` for a library.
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
    /// What `GetManifestResourceStream` finds it by.
    pub name: String,
    /// Other assemblies can read it.
    pub is_public: bool,
    /// The contents.
    pub data: Arc<[u8]>,
}

/// A custom attribute, with its arguments encoded as in ECMA-335 II.23.3.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// Its owner is the attribute's class.
    pub constructor: Method,
    /// The blob, with its prolog.
    pub arguments: Vec<u8>,
}

/// A class, struct, interface, enum or delegate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeDef {
    /// Also says what it is nested in.
    pub name: TypeName,
    /// Its visibility, layout and modifiers.
    pub flags: TypeFlags,
    /// `None` for an interface and for `System.Object`.
    pub base: Option<Type>,
    /// The interfaces that it declares.
    pub interfaces: Vec<Supertype>,
    /// Those of the enclosing types come first.
    pub generic_params: Vec<GenericParamDef>,
    /// Its packing and size, if either is stated.
    pub layout: Option<Layout>,
    /// In the order of their layout.
    pub fields: Vec<FieldDef>,
    /// Constructors and accessors included.
    pub methods: Vec<MethodDef>,
    /// Their accessors are among the methods.
    pub properties: Vec<PropertyDef>,
    /// Their accessors are among the methods.
    pub events: Vec<EventDef>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
}

/// The packing and size of a type; zero leaves one to the runtime.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// The most that a field is aligned to, in bytes.
    pub packing: u16,
    /// The least size of an instance, in bytes.
    pub size: u32,
}

/// An implemented interface, or a constraint.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supertype {
    /// The interface or the constraint.
    pub ty: Type,
    /// The custom attributes on this use of the type.
    pub attributes: Vec<Attribute>,
}

/// A generic parameter of a type or a method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenericParamDef {
    /// As in the source.
    pub name: Text,
    /// Its variance, and its `class`, `struct` and `new()` constraints.
    pub flags: GenericParamFlags,
    /// The types that an argument must convert to.
    pub constraints: Vec<Supertype>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
}

/// A field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldDef {
    /// Its name and type. Its owner has no type arguments.
    pub field: Field,
    /// Its visibility and modifiers.
    pub flags: FieldFlags,
    /// The value of a literal field.
    pub constant: Option<Value>,
    /// Its position in bytes, in a type with explicit layout.
    pub offset: Option<u32>,
    /// The bytes of the image that a static field is mapped onto.
    pub data: Option<Vec<u8>>,
    /// A descriptor as in ECMA-335 II.23.4.
    pub marshalling: Option<Vec<u8>>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
}

/// A method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MethodDef {
    /// Its name and signature. Neither it nor its owner has type arguments.
    pub method: Method,
    /// Its visibility and modifiers.
    pub flags: MethodFlags,
    /// What implements it, and hints for the JIT compiler.
    pub impl_flags: MethodImplFlags,
    /// Its own, without those of its owner.
    pub generic_params: Vec<GenericParamDef>,
    /// In order. The return value and a parameter with nothing to say need no entry.
    pub params: Vec<ParamDef>,
    /// The methods that this one overrides or implements explicitly.
    pub overrides: Vec<Method>,
    /// What `DllImport` names.
    pub native_import: Option<Box<NativeImport>>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
    /// `None` if it is abstract, or implemented by the runtime or natively.
    pub code: Option<Code>,
}

/// A parameter or a return value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParamDef {
    /// 0 for the return value, 1 for the first parameter.
    pub sequence: u16,
    /// Empty for the return value.
    pub name: &'static str,
    /// Its direction, and whether it is optional.
    pub flags: ParamFlags,
    /// The value for a call that leaves it out.
    pub default: Option<Value>,
    /// A descriptor as in ECMA-335 II.23.4.
    pub marshalling: Option<Vec<u8>>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
}

/// The native function behind a method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NativeImport {
    /// The name that the runtime loads it by.
    pub library: String,
    /// The name of the function in the library.
    pub entry_point: String,
    /// As in ECMA-335 II.23.1.8.
    pub flags: u16,
}

/// A property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyDef {
    /// Without the `get_` or `set_` of its accessors.
    pub name: Text,
    /// That of a getter: the indices, and the property's type as the result.
    pub signature: Signature,
    /// Its getter, its setter or both.
    pub accessors: Vec<(AccessorKind, Method)>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
}

/// An event.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EventDef {
    /// Without the `add_` or `remove_` of its accessors.
    pub name: Text,
    /// The delegate type of its handlers.
    pub ty: Type,
    /// Its adder and its remover.
    pub accessors: Vec<(AccessorKind, Method)>,
    /// Its custom attributes.
    pub attributes: Vec<Attribute>,
}

impl Resource {
    /// A resource with this name and these contents.
    #[doc(hidden)]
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
