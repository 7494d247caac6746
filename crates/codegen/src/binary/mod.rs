//! Writes an IL module as an assembly. Tokens are handed out in the module's order, so the bytes are reproducible.

mod bodies;
mod instructions;
mod tokens;

use std::fmt;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use whet_metadata::{
    self as md, AccessorKind, Blob, FieldFlags, ImageKind, MetadataBuilder, MethodDefRow, MethodFlags, ParamFlags,
    Token,
};

use self::bodies::UnlinkedBodies;
use self::tokens::Tokens;
use crate::il::{
    Attribute, FieldDef, GenericParamDef, Method, MethodDef, Module, ParamDef, Scope, Symbols, TypeDef, TypeName,
};

const METHODS_PER_TASK: usize = 128;

/// Why a module cannot be written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteError {
    /// The string literals together pass the 16 MB that the format can address.
    TooManyStrings,
    /// The module uses, as its own, a type or a method that it does not define.
    Undefined(String),
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyStrings => f.write_str("the string literals of one assembly cannot exceed 16 MB in all"),
            Self::Undefined(name) => write!(f, "the module uses `{name}` but does not define it"),
        }
    }
}

impl std::error::Error for WriteError {}

impl Module {
    /// The bytes of the `.dll` or `.exe` file.
    pub fn to_assembly(&self) -> Result<Vec<u8>, WriteError> {
        self.to_unlinked().link()
    }

    /// The part of [`Self::to_assembly`] that uses every thread.
    #[doc(hidden)]
    pub fn to_unlinked(&self) -> UnlinkedAssembly<'_> {
        let methods = self.global_methods.iter().chain(self.types.iter().flat_map(|def| &def.methods));
        let methods: Vec<_> = (1..).map(MethodDefRow).zip(methods).collect();
        let define = || {
            let mut builder = MetadataBuilder::new(&self.file_name);
            builder.reserve(methods.len());
            let mut writer = Writer { symbols: &self.symbols, tokens: Tokens::new(self, builder) };
            writer.module(self);
            writer.tokens
        };
        let encode = |methods| UnlinkedBodies::new(methods, &self.symbols);
        let (tokens, bodies) = if methods.len() < crate::PARALLEL_THRESHOLD {
            (define(), vec![encode(&methods)])
        } else {
            rayon::join(define, || methods.par_chunks(METHODS_PER_TASK).with_max_len(1).map(encode).collect())
        };
        UnlinkedAssembly { module: self, tokens, bodies }
    }
}

/// An assembly whose code still lacks its tokens.
#[doc(hidden)]
pub struct UnlinkedAssembly<'a> {
    module: &'a Module,
    tokens: Tokens<'a>,
    bodies: Vec<UnlinkedBodies>,
}

impl UnlinkedAssembly<'_> {
    /// The rest of [`Module::to_assembly`], which takes one thread.
    pub fn link(self) -> Result<Vec<u8>, WriteError> {
        let Self { module, mut tokens, bodies } = self;
        for bodies in bodies {
            bodies.link(&mut tokens);
        }
        let kind = match module.entry_point.map(|main| tokens.method_def(main)) {
            None => ImageKind::Library,
            Some(main) if module.is_windowed => ImageKind::Windowed(main),
            Some(main) => ImageKind::Console(main),
        };
        let Tokens { builder, error, .. } = tokens;
        error.map_or_else(|| Ok(builder.into_image(kind)), Err)
    }
}

/// Adds the rows of definitions.
struct Writer<'a> {
    symbols: &'a Symbols,
    tokens: Tokens<'a>,
}

impl Writer<'_> {
    fn module(&mut self, module: &Module) {
        self.tokens.builder.set_assembly(&module.assembly.identity());
        self.attributes(Token::ASSEMBLY, &module.assembly_attributes);
        self.attributes(Token::MODULE, &module.module_attributes);
        for def in &module.global_methods {
            self.method(def);
        }
        for def in &module.types {
            self.type_def(def);
        }
        let mut forwarders: FxHashMap<TypeName, Token> = FxHashMap::default();
        for &name in &module.forwarded_types {
            let data = self.symbols[name];
            let target = match data.scope {
                Scope::Assembly(assembly) => self.tokens.assembly(assembly).into(),
                Scope::NestedIn(outer) if forwarders.contains_key(&outer) => forwarders[&outer],
                _ => continue,
            };
            let full_name = md::TypeName { namespace: &self.symbols[data.namespace], name: &self.symbols[data.name] };
            forwarders.insert(name, self.tokens.builder.add_forwarder(full_name, target));
        }
        for resource in &module.resources {
            self.tokens.builder.add_resource(&resource.name, resource.is_public, &resource.data);
        }
    }

    fn type_def(&mut self, def: &TypeDef) {
        let symbols = self.symbols;
        let data = symbols[def.name];
        let base = def.base.map(|base| self.tokens.ty(base));
        let (namespace, name) = (&symbols[data.namespace], &symbols[data.name]);
        let row = self.tokens.builder.add_type_def(&md::TypeDef { flags: def.flags, namespace, name, base });
        if let Scope::NestedIn(outer) = data.scope
            && let md::TypeHandle::Def(outer) = self.tokens.type_name(outer)
        {
            self.tokens.builder.add_nesting(row, outer);
        }
        if let Some(layout) = def.layout {
            self.tokens.builder.add_class_layout(layout.packing, layout.size);
        }
        self.attributes(row.into(), &def.attributes);
        self.generic_params(row.into(), &def.generic_params);
        for interface in &def.interfaces {
            let handle = self.tokens.ty(interface.ty);
            let row = self.tokens.builder.add_interface(handle);
            self.attributes(row, &interface.attributes);
        }
        for field in &def.fields {
            self.field(field);
        }
        for method in &def.methods {
            self.method(method);
        }
        for property in &def.properties {
            let mut blob = self.tokens.signature_blob(property.signature);
            blob.0[0] |= Blob::PROPERTY;
            let name = &symbols[property.name];
            let row = self.tokens.builder.add_property(&md::Property { name, signature_blob: &blob.0 });
            self.accessors(row.into(), &property.accessors, &property.attributes);
        }
        for event in &def.events {
            let handler_type = Some(self.tokens.ty(event.ty));
            let row = self.tokens.builder.add_event(&md::Event { name: &symbols[event.name], handler_type });
            self.accessors(row.into(), &event.accessors, &event.attributes);
        }
    }

    fn accessors(&mut self, owner: Token, accessors: &[(AccessorKind, Method)], attributes: &[Attribute]) {
        for &(kind, method) in accessors {
            let method = self.tokens.method_def(method);
            self.tokens.builder.add_accessor(owner, kind, method);
        }
        self.attributes(owner, attributes);
    }

    fn field(&mut self, def: &FieldDef) {
        let data = self.symbols[def.field];
        let mut flags = def.flags;
        flags.set(FieldFlags::HAS_DEFAULT, def.constant.is_some());
        flags.set(FieldFlags::HAS_RVA, def.data.is_some());
        flags.set(FieldFlags::HAS_MARSHAL, def.marshalling.is_some());
        let blob = self.tokens.field_blob(data.ty);
        let builder = &mut self.tokens.builder;
        let row = builder.add_field(&md::Field { flags, name: &self.symbols[data.name], signature_blob: &blob.0 });
        if let Some(value) = &def.constant {
            builder.add_constant(row.into(), value);
        }
        if let Some(offset) = def.offset {
            builder.add_field_offset(row, offset);
        }
        if let Some(data) = &def.data {
            builder.add_field_data(row, data);
        }
        if let Some(descriptor) = &def.marshalling {
            builder.add_marshalling(row.into(), descriptor);
        }
        self.attributes(row.into(), &def.attributes);
    }

    fn method(&mut self, def: &MethodDef) {
        let data = &self.symbols[def.method];
        let mut flags = def.flags;
        flags.set(MethodFlags::PINVOKE, def.native_import.is_some());
        let blob = self.tokens.signature_blob(data.signature);
        let name = &self.symbols[data.name];
        let method = md::Method { flags, impl_flags: def.impl_flags, name, signature_blob: &blob.0 };
        let row = self.tokens.builder.add_method(&method);
        for param in &def.params {
            self.param(param);
        }
        if let Some(import) = &def.native_import {
            self.tokens.builder.add_native_import(row, import.flags, &import.library, &import.entry_point);
        }
        for &overridden in &def.overrides {
            let declaration = self.tokens.method(overridden);
            self.tokens.builder.add_method_impl(row.into(), declaration);
        }
        self.generic_params(row.into(), &def.generic_params);
        self.attributes(row.into(), &def.attributes);
    }

    fn param(&mut self, def: &ParamDef) {
        let mut flags = def.flags;
        flags.set(ParamFlags::HAS_DEFAULT, def.default.is_some());
        flags.set(ParamFlags::HAS_MARSHAL, def.marshalling.is_some());
        let builder = &mut self.tokens.builder;
        let row = builder.add_param(&md::Param { flags, sequence: def.sequence, name: def.name });
        if let Some(value) = &def.default {
            builder.add_constant(row.into(), value);
        }
        if let Some(descriptor) = &def.marshalling {
            builder.add_marshalling(row.into(), descriptor);
        }
        self.attributes(row.into(), &def.attributes);
    }

    fn generic_params(&mut self, owner: Token, params: &[GenericParamDef]) {
        for (def, index) in params.iter().zip(0..) {
            let param = md::GenericParam { index, flags: def.flags, name: &self.symbols[def.name] };
            let row = self.tokens.builder.add_generic_param(owner, &param);
            self.attributes(row.into(), &def.attributes);
            for constraint in &def.constraints {
                let handle = self.tokens.ty(constraint.ty);
                let row = self.tokens.builder.add_constraint(row, handle);
                self.attributes(row, &constraint.attributes);
            }
        }
    }

    fn attributes(&mut self, owner: Token, attributes: &[Attribute]) {
        for attribute in attributes {
            let constructor = self.tokens.method(attribute.constructor);
            self.tokens.builder.add_attribute(owner, constructor, &attribute.arguments);
        }
    }
}
