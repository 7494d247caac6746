//! Turns interned names into metadata tokens, adding a reference row at each one's first use.

use std::marker::PhantomData;

use whet_metadata::{
    self as md, AssemblyRefRow, Blob, FieldRow, MetadataBuilder, MethodDefRow, ResolutionScope, Token, TypeDefRow,
    TypeHandle, element,
};

use super::WriteError;
use crate::il::{Assembly, Field, Literal, Method, Module, Scope, Signature, Symbols, Type, TypeData, TypeName};

/// A map from interned ids, which are dense.
struct IdMap<Id, V>(Vec<Option<V>>, PhantomData<Id>);

impl<Id: Into<usize>, V: Copy> IdMap<Id, V> {
    fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }

    fn get(&self, id: Id) -> Option<V> {
        self.0.get(id.into()).copied().flatten()
    }

    fn insert(&mut self, id: Id, value: V) -> V {
        let index = id.into();
        if index >= self.0.len() {
            self.0.resize(index + 1, None);
        }
        self.0[index] = Some(value);
        value
    }
}

pub(super) struct Tokens<'a> {
    pub(super) builder: MetadataBuilder,
    pub(super) error: Option<WriteError>,
    module: &'a Module,
    symbols: &'a Symbols,
    assemblies: IdMap<Assembly, AssemblyRefRow>,
    type_names: IdMap<TypeName, TypeHandle>,
    types: IdMap<Type, TypeHandle>,
    methods: IdMap<Method, Token>,
    fields: IdMap<Field, Token>,
    literals: IdMap<Literal, u32>,
    call_sites: IdMap<Signature, Token>,
    locals: IdMap<Signature, Token>,
    /// Where in `encoded` each type lies that has been written: copying its bytes is faster than visiting its parts.
    encodings: IdMap<Type, (u32, u32)>,
    encoded: Vec<u8>,
}

impl<'a> Tokens<'a> {
    /// Numbers the definitions, so that code can name one that is yet to be written.
    pub(super) fn new(module: &'a Module, builder: MetadataBuilder) -> Self {
        let mut tokens = Self {
            builder,
            error: None,
            module,
            symbols: &module.symbols,
            assemblies: IdMap::new(),
            type_names: IdMap::new(),
            types: IdMap::new(),
            methods: IdMap::new(),
            fields: IdMap::new(),
            literals: IdMap::new(),
            call_sites: IdMap::new(),
            locals: IdMap::new(),
            encodings: IdMap::new(),
            encoded: Vec::new(),
        };
        for (def, row) in module.types.iter().zip(2..) {
            tokens.type_names.insert(def.name, TypeHandle::Def(TypeDefRow(row)));
        }
        for (def, row) in module.types.iter().flat_map(|def| &def.fields).zip(1..) {
            tokens.fields.insert(def.field, FieldRow(row).into());
        }
        let methods = module.global_methods.iter().chain(module.types.iter().flat_map(|def| &def.methods));
        for (def, row) in methods.zip(1..) {
            tokens.methods.insert(def.method, MethodDefRow(row).into());
        }
        tokens
    }

    pub(super) fn assembly(&mut self, assembly: Assembly) -> AssemblyRefRow {
        self.assemblies.get(assembly).unwrap_or_else(|| {
            self.assemblies.insert(assembly, self.builder.add_assembly_ref(&self.symbols[assembly].identity()))
        })
    }

    pub(super) fn type_name(&mut self, id: TypeName) -> TypeHandle {
        if let Some(handle) = self.type_names.get(id) {
            return handle;
        }
        let data = self.symbols[id];
        let (namespace, name) = (&self.symbols[data.namespace], &self.symbols[data.name]);
        let scope = match data.scope {
            Scope::Assembly(assembly) => ResolutionScope::Assembly(self.assembly(assembly)),
            Scope::NestedIn(outer) if let TypeHandle::Ref(outer) = self.type_name(outer) => {
                ResolutionScope::NestedIn(outer)
            }
            _ => {
                self.error = Some(WriteError::Undefined(name.to_owned()));
                ResolutionScope::ThisAssembly
            }
        };
        self.type_names.insert(id, TypeHandle::Ref(self.builder.add_type_ref(&md::TypeRef { scope, namespace, name })))
    }

    pub(super) fn ty(&mut self, ty: Type) -> TypeHandle {
        if let Some(handle) = self.types.get(ty) {
            return handle;
        }
        let name = match &self.symbols[ty] {
            TypeData::Named { name, arguments, .. } if arguments.is_empty() => Some(*name),
            TypeData::Primitive(_) => self.module.primitive_names.iter().find(|it| it.0 == ty).map(|it| it.1),
            _ => None,
        };
        let handle = if let Some(name) = name {
            self.type_name(name)
        } else {
            let mut blob = Blob::default();
            self.write_type(&mut blob, ty);
            TypeHandle::Spec(self.builder.add_type_spec(&blob.0))
        };
        self.types.insert(ty, handle)
    }

    pub(super) fn method_def(&mut self, method: Method) -> MethodDefRow {
        self.methods.get(method).and_then(Token::to_id).unwrap_or_else(|| {
            self.error = Some(WriteError::Undefined(self.symbols[self.symbols[method].name].to_owned()));
            MethodDefRow(0)
        })
    }

    pub(super) fn method(&mut self, method: Method) -> Token {
        if let Some(token) = self.methods.get(method) {
            return token;
        }
        let data = &self.symbols[method];
        let token = if data.type_arguments.is_empty() {
            let blob = self.signature_blob(data.signature);
            self.member_ref(data.owner, &self.symbols[data.name], &blob)
        } else {
            let generic = self.method(self.symbols.instantiate(method, &[]));
            let blob = self.list_blob(Blob::INSTANTIATION, &data.type_arguments);
            self.builder.add_method_spec(generic, &blob.0)
        };
        self.methods.insert(method, token)
    }

    pub(super) fn field(&mut self, field: Field) -> Token {
        if let Some(token) = self.fields.get(field) {
            return token;
        }
        let data = self.symbols[field];
        let blob = self.field_blob(data.ty);
        let token = self.member_ref(data.owner, &self.symbols[data.name], &blob);
        self.fields.insert(field, token)
    }

    fn member_ref(&mut self, owner: Type, name: &str, blob: &Blob) -> Token {
        let parent = self.ty(owner);
        if let TypeHandle::Def(_) = parent {
            self.error = Some(WriteError::Undefined(name.to_owned()));
        }
        self.builder.add_member_ref(&md::MemberRef { parent: Some(parent), name, signature_blob: &blob.0 }).into()
    }

    pub(super) fn literal(&mut self, literal: Literal) -> u32 {
        self.literals.get(literal).unwrap_or_else(|| {
            let token = self.builder.add_user_string(&self.symbols[literal]);
            if token.is_none() {
                self.error = Some(WriteError::TooManyStrings);
            }
            self.literals.insert(literal, token.unwrap_or_default())
        })
    }

    /// The signature of locals whose types are the parameters of `types`.
    pub(super) fn locals(&mut self, types: Signature) -> Token {
        self.locals.get(types).unwrap_or_else(|| {
            let blob = self.list_blob(Blob::LOCALS, &self.symbols[types].parameters);
            self.locals.insert(types, self.builder.add_signature(&blob.0))
        })
    }

    pub(super) fn call_site(&mut self, signature: Signature) -> Token {
        self.call_sites.get(signature).unwrap_or_else(|| {
            let blob = self.signature_blob(signature);
            self.call_sites.insert(signature, self.builder.add_signature(&blob.0))
        })
    }

    fn list_blob(&mut self, header: u8, types: &[Type]) -> Blob {
        let mut blob = Blob(Vec::with_capacity(32));
        blob.byte(header).compressed(types.len() as u32);
        for &ty in types {
            self.write_type(&mut blob, ty);
        }
        blob
    }

    pub(super) fn field_blob(&mut self, ty: Type) -> Blob {
        let mut blob = Blob(Vec::with_capacity(16));
        self.write_type(blob.byte(Blob::FIELD), ty);
        blob
    }

    pub(super) fn signature_blob(&mut self, signature: Signature) -> Blob {
        let mut blob = Blob(Vec::with_capacity(32));
        self.write_signature(&mut blob, signature);
        blob
    }

    fn write_signature(&mut self, blob: &mut Blob, signature: Signature) {
        let data = &self.symbols[signature];
        blob.method_header(data.convention, data.has_this, data.generic_arity, data.parameters.len());
        self.write_type(blob, data.return_type);
        for &parameter in &data.parameters {
            self.write_type(blob, parameter);
        }
    }

    fn write_type(&mut self, blob: &mut Blob, ty: Type) {
        if let Some(primitive) = ty.primitive() {
            blob.byte(primitive as u8);
        } else if let Some((start, end)) = self.encodings.get(ty) {
            blob.bytes(&self.encoded[start as usize..end as usize]);
        } else {
            let from = blob.0.len();
            self.encode_type(blob, ty);
            let start = self.encoded.len() as u32;
            self.encoded.extend_from_slice(&blob.0[from..]);
            self.encodings.insert(ty, (start, self.encoded.len() as u32));
        }
    }

    fn encode_type(&mut self, blob: &mut Blob, ty: Type) {
        match self.symbols[ty] {
            TypeData::Primitive(primitive) => _ = blob.byte(primitive as u8),
            TypeData::Named { name, is_value_type, ref arguments } => {
                if !arguments.is_empty() {
                    blob.byte(element::GENERIC_INSTANCE);
                }
                blob.byte(if is_value_type { element::VALUE_TYPE } else { element::CLASS })
                    .handle(self.type_name(name));
                if !arguments.is_empty() {
                    blob.compressed(arguments.len() as u32);
                }
                for &argument in arguments {
                    self.write_type(blob, argument);
                }
            }
            TypeData::Vector(inner) => self.write_type(blob.byte(element::VECTOR), inner),
            TypeData::Array { element: inner, rank } => {
                self.write_type(blob.byte(element::ARRAY), inner);
                blob.array_shape(rank);
            }
            TypeData::Pointer(inner) => self.write_type(blob.byte(element::POINTER), inner),
            TypeData::ByRef(inner) => self.write_type(blob.byte(element::BY_REF), inner),
            TypeData::Pinned(inner) => self.write_type(blob.byte(element::PINNED), inner),
            TypeData::FunctionPointer(target) => self.write_signature(blob.byte(element::FUNCTION_POINTER), target),
            TypeData::TypeParameter(index) => _ = blob.byte(element::TYPE_PARAMETER).compressed(index),
            TypeData::MethodParameter(index) => _ = blob.byte(element::METHOD_PARAMETER).compressed(index),
            TypeData::Modified { is_required, modifier, inner } => {
                blob.byte(if is_required { element::REQUIRED_MODIFIER } else { element::OPTIONAL_MODIFIER });
                blob.handle(self.ty(modifier));
                self.write_type(blob, inner);
            }
        }
    }
}
