//! Interned names of types, members and strings.

use std::{hash::Hash, ops::Index};

use smallvec::SmallVec;
use whet_hir::shared::Interner;
use whet_metadata::{AssemblyIdentity, CallingConvention, Primitive};

/// A short list of types.
pub type TypeList = SmallVec<[Type; 4]>;

macro_rules! symbols {
    ($($(#[$doc:meta])* $id:ident in $table:ident: $stored:ty => $data:ty),* $(,)?) => {
        /// The tables behind every id of a module; index it with an id to get the id's data.
        pub struct Symbols {
            $($table: Interner<$stored>),*
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct $id(u32);

            impl From<$id> for usize {
                fn from(id: $id) -> Self {
                    id.0 as Self
                }
            }

            impl Index<$id> for Symbols {
                type Output = $data;

                fn index(&self, id: $id) -> &$data {
                    &self.$table[id.0]
                }
            }
        )*
    };
}

symbols! {
    /// An identifier.
    Text in texts: Box<str> => str,
    /// The UTF-16 operand of `ldstr`.
    Literal in literals: Box<[u16]> => [u16],
    /// An assembly, by identity.
    Assembly in assemblies: AssemblyData => AssemblyData,
    /// The name of a type definition.
    TypeName in type_names: TypeNameData => TypeNameData,
    /// A type.
    Type in types: TypeData => TypeData,
    /// The signature of a method, a property or a function pointer.
    Signature in signatures: SignatureData => SignatureData,
    /// A method, with the type arguments of its owner and its own.
    Method in methods: MethodData => MethodData,
    /// A field, with the type arguments of its owner.
    Field in fields: FieldData => FieldData,
}

/// The identity of an assembly.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct AssemblyData {
    /// Its simple name, such as `System.Runtime`.
    pub name: String,
    /// Major, minor, build and revision.
    pub version: [u16; 4],
    /// Empty when it is neutral.
    pub culture: String,
    /// A whole key for the assembly being written, a token for a reference, or nothing.
    pub public_key: Vec<u8>,
}

/// Where a type is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// Among [`Module::types`](super::Module::types).
    ThisModule,
    /// In a referenced assembly.
    Assembly(Assembly),
    /// Inside another type.
    NestedIn(TypeName),
}

/// The parts of a [`TypeName`]. The name of a generic type ends in `` `n ``.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TypeNameData {
    /// Where the type is defined.
    pub scope: Scope,
    /// With dots; empty for a nested type.
    pub namespace: Text,
    /// Without the namespace.
    pub name: Text,
}

/// The structure of a [`Type`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum TypeData {
    /// A type with a code of its own in signatures.
    Primitive(Primitive),
    /// A class or value type, applied to `arguments`. With no arguments, a generic type stands for its definition.
    Named { name: TypeName, is_value_type: bool, arguments: TypeList },
    /// `T[]`.
    Vector(Type),
    /// An array of `element` with `rank` dimensions, such as `T[,]`.
    Array { element: Type, rank: u32 },
    /// `T*`.
    Pointer(Type),
    /// `T&`, a managed pointer.
    ByRef(Type),
    /// The type of a local that keeps what it refers to from moving.
    Pinned(Type),
    /// A pointer to a function with this signature.
    FunctionPointer(Signature),
    /// `!n`: a generic parameter of the type, by position.
    TypeParameter(u32),
    /// `!!n`: a generic parameter of the method, by position.
    MethodParameter(u32),
    /// `inner modreq(modifier)` if `is_required`, else `inner modopt(modifier)`.
    Modified { is_required: bool, modifier: Type, inner: Type },
}

/// The parts of a [`Signature`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SignatureData {
    /// It takes an instance before its parameters.
    pub has_this: bool,
    /// `Managed`, except for function pointers and `__arglist`.
    pub convention: CallingConvention,
    /// The number of its own generic parameters.
    pub generic_arity: u32,
    /// [`Type::VOID`] if it has no result.
    pub return_type: Type,
    /// Without `this`.
    pub parameters: TypeList,
}

/// The parts of a [`Method`]. The signature is as declared, whatever the type arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MethodData {
    /// The declaring type, with its type arguments.
    pub owner: Type,
    /// A constructor's is `.ctor`.
    pub name: Text,
    /// In terms of `!n` and `!!n`.
    pub signature: Signature,
    /// Empty unless it is an instantiation of a generic method.
    pub type_arguments: TypeList,
}

/// The parts of a [`Field`]. The type is as declared, whatever the owner's type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FieldData {
    /// The declaring type, with its type arguments.
    pub owner: Type,
    /// As in metadata.
    pub name: Text,
    /// In terms of `!n`.
    pub ty: Type,
}

macro_rules! primitives {
    ($($constant:ident = $primitive:ident: $index:literal),*) => {
        impl Type {
            $(
                #[doc = concat!("The primitive type `", stringify!($primitive), "`.")]
                pub const $constant: Self = Self($index);
            )*
        }

        const PRIMITIVES: &[Primitive] = &[$(Primitive::$primitive),*];
    };
}

primitives! {
    VOID = Void: 0, BOOL = Bool: 1, CHAR = Char: 2, I8 = I8: 3, U8 = U8: 4, I16 = I16: 5, U16 = U16: 6, I32 = I32: 7,
    U32 = U32: 8, I64 = I64: 9, U64 = U64: 10, F32 = F32: 11, F64 = F64: 12, STRING = String: 13,
    TYPED_REFERENCE = TypedReference: 14, INT_PTR = IntPtr: 15, UINT_PTR = UIntPtr: 16, OBJECT = Object: 17
}

impl Type {
    /// Which primitive this is, if it is one.
    pub fn primitive(self) -> Option<Primitive> {
        PRIMITIVES.get(self.0 as usize).copied()
    }
}

impl AssemblyData {
    pub(crate) fn identity(&self) -> AssemblyIdentity<'_> {
        let Self { name, version, culture, public_key } = self;
        AssemblyIdentity { name, version: *version, culture, public_key }
    }
}

impl SignatureData {
    pub(crate) fn of_static(return_type: Type, parameters: &[Type]) -> Self {
        let convention = CallingConvention::Managed;
        Self { has_this: false, convention, generic_arity: 0, return_type, parameters: parameters.into() }
    }

    pub(crate) fn of_instance(return_type: Type, parameters: &[Type]) -> Self {
        Self { has_this: true, ..Self::of_static(return_type, parameters) }
    }
}

impl Symbols {
    /// `count` grows with the program; the tables keep to it the proportions that real libraries have.
    pub(crate) fn new(count: usize) -> Self {
        let symbols = Self {
            texts: Interner::expecting(count * 3 / 2),
            literals: Interner::expecting(count / 4),
            assemblies: Interner::expecting(16),
            type_names: Interner::expecting(count / 2),
            types: Interner::expecting(count * 3 / 4),
            signatures: Interner::expecting(count * 3 / 4),
            methods: Interner::expecting(count * 2),
            fields: Interner::expecting(count * 5 / 4),
        };
        for &primitive in PRIMITIVES {
            symbols.ty(&TypeData::Primitive(primitive));
        }
        symbols
    }

    pub(crate) fn text(&self, text: &str) -> Text {
        Text(self.texts.intern(text, |text| text, || text.into()))
    }

    pub(crate) fn literal(&self, units: &[u16]) -> Literal {
        Literal(self.literals.intern(units, |units| units, || units.into()))
    }

    pub(crate) fn assembly(&self, data: &AssemblyData) -> Assembly {
        Assembly(intern(&self.assemblies, data))
    }

    pub(crate) fn type_name(&self, scope: Scope, namespace: &str, name: &str) -> TypeName {
        let data = TypeNameData { scope, namespace: self.text(namespace), name: self.text(name) };
        TypeName(intern(&self.type_names, &data))
    }

    pub(crate) fn ty(&self, data: &TypeData) -> Type {
        Type(intern(&self.types, data))
    }

    pub(crate) fn signature(&self, data: &SignatureData) -> Signature {
        Signature(intern(&self.signatures, data))
    }

    pub(crate) fn intern_method(&self, data: &MethodData) -> Method {
        Method(intern(&self.methods, data))
    }

    pub(crate) fn intern_field(&self, data: FieldData) -> Field {
        Field(intern(&self.fields, &data))
    }

    pub(crate) fn method(&self, owner: Type, name: &str, signature: &SignatureData) -> Method {
        let (name, signature) = (self.text(name), self.signature(signature));
        self.intern_method(&MethodData { owner, name, signature, type_arguments: TypeList::new() })
    }

    pub(crate) fn field(&self, owner: Type, name: &str, ty: Type) -> Field {
        self.intern_field(FieldData { owner, name: self.text(name), ty })
    }

    /// The same method, reached through another instantiation of its owner.
    pub(crate) fn method_on(&self, owner: Type, method: Method) -> Method {
        if self[method].owner == owner {
            method
        } else {
            self.intern_method(&MethodData { owner, ..self[method].clone() })
        }
    }

    /// The same field, reached through another instantiation of its owner.
    pub(crate) fn field_on(&self, owner: Type, field: Field) -> Field {
        if self[field].owner == owner { field } else { self.intern_field(FieldData { owner, ..self[field] }) }
    }

    pub(crate) fn instantiate(&self, method: Method, type_arguments: &[Type]) -> Method {
        if self[method].type_arguments[..] == *type_arguments {
            return method;
        }
        self.intern_method(&MethodData { type_arguments: type_arguments.into(), ..self[method].clone() })
    }

    pub(crate) fn named(&self, name: TypeName, is_value_type: bool, arguments: &[Type]) -> Type {
        self.ty(&TypeData::Named { name, is_value_type, arguments: arguments.into() })
    }

    /// A named type with other arguments; with none, its definition.
    pub(crate) fn construct(&self, ty: Type, new_arguments: &[Type]) -> Type {
        match self[ty] {
            TypeData::Named { name, is_value_type, ref arguments } if arguments[..] != *new_arguments => {
                self.named(name, is_value_type, new_arguments)
            }
            _ => ty,
        }
    }

    pub(crate) fn by_ref(&self, ty: Type) -> Type {
        self.ty(&TypeData::ByRef(ty))
    }

    pub(crate) fn vector(&self, element: Type) -> Type {
        self.ty(&TypeData::Vector(element))
    }

    /// The signature of a method.
    pub fn signature_of(&self, method: Method) -> &SignatureData {
        &self[self[method].signature]
    }

    /// The type under any modifiers.
    pub fn unmodified(&self, mut ty: Type) -> Type {
        while ty.primitive().is_none()
            && let TypeData::Modified { inner, .. } | TypeData::Pinned(inner) = self[ty]
        {
            ty = inner;
        }
        ty
    }

    /// What a managed pointer points to, if the type is one.
    pub(crate) fn referent(&self, ty: Type) -> Option<Type> {
        match self[self.unmodified(ty)] {
            TypeData::ByRef(inner) => Some(inner),
            _ => None,
        }
    }

    pub(crate) fn is_parameter(&self, ty: Type) -> bool {
        matches!(self[ty], TypeData::TypeParameter(_) | TypeData::MethodParameter(_))
    }

    /// Changes what a text reads as, for a name that is final only once all bodies are known.
    pub(crate) fn rename(&mut self, text: Text, name: &str) {
        self.texts[text.0] = name.into();
    }

    pub(crate) fn type_arguments(&self, ty: Type) -> &[Type] {
        match &self[ty] {
            TypeData::Named { arguments, .. } => arguments,
            _ => &[],
        }
    }
}

fn intern<T: Clone + Hash + Eq>(table: &Interner<T>, data: &T) -> u32 {
    table.intern(data, |data| data, || data.clone())
}
