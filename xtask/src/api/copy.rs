//! Copies the selected types into one image, in the layout that `whet_metadata::EmbeddedApi` documents.

use std::collections::HashMap;

use anyhow::{Context, Result};
use whet_metadata::{
    AccessorKind, AttributeRow, Blob, EmbeddedApi, Event, Field, FieldFlags, Image, MemberRef, MetadataBuilder, Method,
    MethodDefRow, MethodFlags, MethodHandle, MethodImplFlags, MethodSig, Param, ParamFlags, Property, Token, TypeDef,
    TypeDefRow, TypeFlags, TypeHandle, TypeName, TypeSig,
};

use super::runtime::{Runtime, TypeKey};
use super::select::{Selection, as_signature, rewrite_handles, rewrite_method_handles};

const COMPILER_SERVICES: &str = "System.Runtime.CompilerServices";

/// The attributes that change how a program compiles, by namespace, without their `Attribute` suffix.
#[rustfmt::skip]
const KEPT_ATTRIBUTES: &[(&str, &[&str])] = &[
    ("System", &["AttributeUsage", "Flags", "Obsolete", "ParamArray"]),
    ("System.Diagnostics", &["Conditional"]),
    ("System.Diagnostics.CodeAnalysis", &["DoesNotReturn", "Experimental", "SetsRequiredMembers", "UnscopedRef"]),
    ("System.Reflection", &["DefaultMember"]),
    ("System.Runtime.InteropServices", &["CoClass", "UnmanagedCallersOnly"]),
    (COMPILER_SERVICES, &[
        "AsyncMethodBuilder", "CallerArgumentExpression", "CallerFilePath", "CallerLineNumber", "CallerMemberName",
        "CollectionBuilder", "CompilerFeatureRequired", "DateTimeConstant", "DecimalConstant", "Dynamic", "Extension",
        "FixedBuffer", "InlineArray", "InterpolatedStringHandler", "InterpolatedStringHandlerArgument", "IsByRefLike",
        "IsReadOnly", "IsUnmanaged", "PreserveBaseOverrides", "RefSafetyRules", "RequiredMember", "RequiresLocation",
        "ScopedRef", "TupleElementNames",
    ]),
];

pub(super) fn merge(runtime: &Runtime<'_>, selection: &Selection<'_>) -> Result<Vec<u8>> {
    let mut builder = MetadataBuilder::new("net8.0");
    for identity in runtime.images.iter().filter_map(Image::identity) {
        builder.add_assembly_ref(&identity);
    }
    let visible = selection.types.iter().filter(|&&key| selection.is_visible(key));
    let name = |key: &TypeKey| runtime.images[key.assembly].type_name(TypeHandle::Def(key.row));
    let by_name: HashMap<_, _> = visible.map(|key| (name(key), *key)).collect();
    let object = by_name.get(&TypeName { namespace: "System", name: "Object" }).context("no System.Object")?;
    let assembly = object.assembly;
    let image = &runtime.images[assembly];
    let mut copier = Copier { runtime, selection, by_name, builder, specs: HashMap::new(), assembly, image };
    copier.copy_attributes(Token::MODULE, Token::MODULE);
    for &key in &selection.types {
        (copier.assembly, copier.image) = (key.assembly, &runtime.images[key.assembly]);
        copier.copy_type(key);
    }

    let mut builder = copier.builder;
    let (namespaces, extensions) = namespace_index(runtime, selection, &mut builder);
    let contract = |&key: &TypeKey| runtime.contract(key).unwrap_or(key.assembly) as u32 + 1;
    let contracts: Vec<u32> = std::iter::once(0).chain(selection.types.iter().map(contract)).collect();
    let bytes = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    Ok(builder.into_metadata(&[
        (EmbeddedApi::NAMESPACES_STREAM, &bytes(&namespaces)),
        (EmbeddedApi::EXTENSIONS_STREAM, &bytes(&extensions)),
        (EmbeddedApi::CONTRACTS_STREAM, &bytes(&contracts)),
    ]))
}

/// The words of the namespace stream and of the extension stream.
fn namespace_index(
    runtime: &Runtime<'_>,
    selection: &Selection<'_>,
    builder: &mut MetadataBuilder,
) -> (Vec<u32>, Vec<u32>) {
    let def = |key: &TypeKey| runtime.images[key.assembly].type_def(key.row);
    let top_level = &selection.types[..selection.types.partition_point(|key| !def(key).flags.is_nested())];
    let (mut namespaces, mut extensions, mut row) = (Vec::new(), Vec::new(), 2);
    for types in top_level.chunk_by(|a, b| def(a).namespace == def(b).namespace) {
        namespaces.extend([builder.string(def(&types[0]).namespace), row, extensions.len() as u32]);
        for key in types {
            let marker = runtime.images[key.assembly].find_attribute(key.row, COMPILER_SERVICES, "ExtensionAttribute");
            if marker.is_some() && selection.is_visible(*key) {
                extensions.push(row);
            }
            row += 1;
        }
    }
    namespaces.extend([0, row, extensions.len() as u32]);
    (namespaces, extensions)
}

struct Copier<'a> {
    runtime: &'a Runtime<'a>,
    selection: &'a Selection<'a>,
    by_name: HashMap<TypeName<'a>, TypeKey>,
    builder: MetadataBuilder,
    specs: HashMap<TypeSig, TypeHandle>,
    /// The assembly being copied from, and its image.
    assembly: usize,
    image: &'a Image,
}

impl Copier<'_> {
    fn copy_type(&mut self, key: TypeKey) {
        let (image, selection) = (self.image, self.selection);
        let def = image.type_def(key.row);
        let mut flags = def.flags - TypeFlags::HAS_SECURITY;
        if !flags.is_nested() && !selection.is_visible(key) {
            flags -= TypeFlags::PUBLIC;
        }
        let base = def.base.map(|base| self.type_column(base));
        let row = self.builder.add_type_def(&TypeDef { flags, base, ..def });
        if let Some(enclosing) = self.runtime.enclosing(key).and_then(|key| selection.type_row(key)) {
            self.builder.add_nesting(row, enclosing);
        }
        self.copy_attributes(key.row.into(), row.into());
        self.copy_generic_params(key.row.into(), row.into());
        for (old, interface) in image.interfaces(key.row) {
            if selection.is_visible(key) && self.is_nameable(interface) {
                let interface = self.type_column(interface);
                let new = self.builder.add_interface(interface);
                self.copy_attributes(old.into(), new);
            }
        }
        for (old, mut sig) in selection.kept_fields(key) {
            rewrite_handles(&mut sig, &mut |handle| self.renumber(self.assembly, handle));
            let field = image.field(old);
            let flags = field.flags - FieldFlags::HAS_MARSHAL - FieldFlags::HAS_RVA;
            let mut blob = Blob::default();
            blob.byte(Blob::FIELD).type_sig(&sig);
            let new = self.builder.add_field(&Field { flags, signature_blob: &blob.0, ..field });
            self.copy_constant_and_attributes(old.into(), new.into());
        }
        for method in image.methods(key.row).filter(|&row| selection.method_row(key.assembly, row).is_some()) {
            self.copy_method(method);
        }
        self.copy_method_impls(key.row);
        self.copy_properties_and_events(key.row);
    }

    fn copy_method(&mut self, old: MethodDefRow) {
        let method = self.image.method(old);
        let flags = method.flags - MethodFlags::PINVOKE - MethodFlags::HAS_SECURITY;
        let blob = self.method_blob(self.assembly, method.signature_blob);
        let method = Method { flags, impl_flags: MethodImplFlags::empty(), signature_blob: &blob.0, ..method };
        let new = self.builder.add_method(&method);
        for old in self.image.params(old) {
            let param = self.image.param(old);
            if param.sequence > 0 || self.image.attributes(old).any(|row| self.kept_constructor(row).is_some()) {
                let new = self.builder.add_param(&Param { flags: param.flags - ParamFlags::HAS_MARSHAL, ..param });
                self.copy_constant_and_attributes(old.into(), new.into());
            }
        }
        self.copy_attributes(old.into(), new.into());
        self.copy_generic_params(old.into(), new.into());
    }

    fn copy_method_impls(&mut self, owner: TypeDefRow) {
        for (method, declaration) in self.image.method_impls(owner) {
            let Some(method) = self.selection.method_row(self.assembly, method) else { continue };
            let declaration = match declaration {
                _ if !self.selection.is_declared_visibly(self.assembly, declaration) => None,
                MethodHandle::Def(row) => self.selection.method_row(self.assembly, row).map(Token::from),
                MethodHandle::Ref(row) => {
                    let member = self.image.member_ref(row);
                    let parent = member.parent.map(|parent| self.type_column(parent));
                    let blob = self.method_blob(self.assembly, member.signature_blob);
                    Some(self.builder.add_member_ref(&MemberRef { parent, signature_blob: &blob.0, ..member }).into())
                }
            };
            if let Some(declaration) = declaration {
                self.builder.add_method_impl(method.into(), declaration);
            }
        }
    }

    fn copy_properties_and_events(&mut self, owner: TypeDefRow) {
        for old in self.image.properties(owner) {
            self.copy_with_accessors(old.into(), |this| {
                let property = this.image.property(old);
                let mut blob = this.method_blob(this.assembly, property.signature_blob);
                blob.0[0] |= Blob::PROPERTY;
                this.builder.add_property(&Property { signature_blob: &blob.0, ..property }).into()
            });
        }
        for old in self.image.events(owner) {
            self.copy_with_accessors(old.into(), |this| {
                let event = this.image.event(old);
                let handler_type = event.handler_type.map(|handler| this.type_column(handler));
                this.builder.add_event(&Event { handler_type, ..event }).into()
            });
        }
    }

    /// Copies a property or an event if any of its accessors is kept.
    fn copy_with_accessors(&mut self, old: Token, add_row: impl FnOnce(&mut Self) -> Token) {
        let all = self.image.accessors(old);
        let roles = [
            (AccessorKind::Getter, all.getter),
            (AccessorKind::Setter, all.setter),
            (AccessorKind::Adder, all.adder),
            (AccessorKind::Remover, all.remover),
        ];
        let keep = |(kind, row): (_, Option<_>)| Some((kind, self.selection.method_row(self.assembly, row?)?));
        let kept: Vec<_> = roles.into_iter().filter_map(keep).collect();
        if kept.is_empty() {
            return;
        }
        let new = add_row(self);
        for (kind, method) in kept {
            self.builder.add_accessor(new, kind, method);
        }
        self.copy_attributes(old, new);
    }

    fn copy_generic_params(&mut self, old_owner: Token, new_owner: Token) {
        for old in self.image.generic_params(old_owner) {
            let new = self.builder.add_generic_param(new_owner, &self.image.generic_param(old));
            self.copy_attributes(old.into(), new.into());
            for (_, constraint) in self.image.constraints(old) {
                if self.is_nameable(constraint) {
                    let constraint = self.type_column(constraint);
                    self.builder.add_constraint(new, constraint);
                }
            }
        }
    }

    fn copy_constant_and_attributes(&mut self, old: Token, new: Token) {
        if let Some(value) = self.image.constant(old) {
            self.builder.add_constant(new, &value);
        }
        self.copy_attributes(old, new);
    }

    fn copy_attributes(&mut self, old: Token, new: Token) {
        for attribute in self.image.attributes(old) {
            if let Some((constructor, (_, blob))) =
                self.kept_constructor(attribute).zip(self.image.attribute_parts(attribute))
            {
                self.builder.add_attribute(new, constructor.into(), blob);
            }
        }
    }

    /// The merged constructor of a kept attribute. It is found by name, since some assemblies embed private copies.
    fn kept_constructor(&self, attribute: AttributeRow) -> Option<MethodDefRow> {
        let name = self.image.attribute_name(attribute);
        let short_name = name.name.strip_suffix("Attribute")?;
        KEPT_ATTRIBUTES.iter().find(|kept| kept.0 == name.namespace && kept.1.contains(&short_name))?;
        let (constructor, _) = self.image.attribute_parts(attribute)?;
        let wanted = self.method_blob(self.assembly, self.image.method_signature_blob(constructor));
        let class = self.by_name.get(&name)?;
        let image = &self.runtime.images[class.assembly];
        let found = image.methods(class.row).find(|&row| {
            let method = image.method(row);
            method.name == ".ctor" && self.method_blob(class.assembly, method.signature_blob) == wanted
        });
        self.selection.method_row(class.assembly, found?)
    }

    fn is_nameable(&self, handle: TypeHandle) -> bool {
        self.selection.is_nameable(self.assembly, &as_signature(self.image, handle))
    }

    fn renumber(&self, assembly: usize, handle: &mut TypeHandle) {
        let row = self.runtime.resolve(assembly, *handle).and_then(|key| self.selection.type_row(key));
        *handle = TypeHandle::Def(row.expect("the selection holds every type that its members name"));
    }

    fn type_column(&mut self, handle: TypeHandle) -> TypeHandle {
        let mut sig = as_signature(self.image, handle);
        rewrite_handles(&mut sig, &mut |handle| self.renumber(self.assembly, handle));
        match sig {
            TypeSig::Named { handle, ref arguments, .. } if arguments.is_empty() => handle,
            _ => *self.specs.entry(sig).or_insert_with_key(|sig| {
                TypeHandle::Spec(self.builder.add_type_spec(&Blob::default().type_sig(sig).0))
            }),
        }
    }

    fn method_blob(&self, assembly: usize, original: &[u8]) -> Blob {
        let mut sig = MethodSig::decode(original).expect("the runtime's signatures are well formed");
        rewrite_method_handles(&mut sig, &mut |handle| self.renumber(assembly, handle));
        let mut blob = Blob::default();
        blob.method_sig(&sig);
        blob
    }
}
