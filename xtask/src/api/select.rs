//! Decides which types and members the embedded API keeps, and numbers them.

use std::collections::{BTreeSet, HashMap};

use whet_metadata::{
    FieldFlags, FieldRow, Image, MethodDefRow, MethodFlags, MethodHandle, MethodSig, Primitive, TypeDefRow, TypeFlags,
    TypeHandle, TypeSig, split_arity,
};

use super::runtime::{Runtime, TypeKey};

pub(super) struct Selection<'a> {
    runtime: &'a Runtime<'a>,
    visible: BTreeSet<TypeKey>,
    /// In the order of the merged image.
    pub(super) types: Vec<TypeKey>,
    type_rows: HashMap<TypeKey, TypeDefRow>,
    method_rows: HashMap<(usize, MethodDefRow), MethodDefRow>,
}

impl<'a> Selection<'a> {
    pub(super) fn of(runtime: &'a Runtime<'a>) -> Self {
        let visible = runtime.all_types().filter(|&key| is_visible(runtime, key)).collect();
        let mut selection =
            Self { runtime, visible, types: Vec::new(), type_rows: HashMap::new(), method_rows: HashMap::new() };
        let mut types: Vec<_> = selection.needed_types().into_iter().collect();
        types.sort_by_cached_key(|&key| {
            let def = runtime.images[key.assembly].type_def(key.row);
            let name = (!def.flags.is_nested()).then(|| (def.namespace, split_arity(def.name)));
            (name.is_none(), name, !selection.is_visible(key), key)
        });
        selection.type_rows = types.iter().copied().zip((2..).map(TypeDefRow)).collect();
        let methods = types.iter().flat_map(|&key| selection.kept_methods(key).map(move |row| (key.assembly, row)));
        selection.method_rows = methods.zip((1..).map(MethodDefRow)).collect();
        selection.types = types;
        selection
    }

    pub(super) fn is_visible(&self, key: TypeKey) -> bool {
        self.visible.contains(&key)
    }

    pub(super) fn type_row(&self, key: TypeKey) -> Option<TypeDefRow> {
        self.type_rows.get(&key).copied()
    }

    pub(super) fn method_row(&self, assembly: usize, method: MethodDefRow) -> Option<MethodDefRow> {
        self.method_rows.get(&(assembly, method)).copied()
    }

    /// The visible types, and the hidden ones that they are built from.
    fn needed_types(&self) -> BTreeSet<TypeKey> {
        let mut needed = self.visible.clone();
        let mut pending: Vec<_> = needed.iter().copied().collect();
        while let Some(key) = pending.pop() {
            let image = &self.runtime.images[key.assembly];
            let mut parts: Vec<_> = self.runtime.enclosing(key).into_iter().collect();
            let base = image.type_def(key.row).base.map(|base| as_signature(image, base));
            for sig in self.kept_fields(key).map(|(_, sig)| sig).chain(base) {
                visit_handles(&sig, &mut |handle| parts.extend(self.runtime.resolve(key.assembly, handle)));
            }
            pending.extend(parts.into_iter().filter(|&part| needed.insert(part)));
        }
        needed
    }

    /// The visible fields, and every instance field of a struct: definite assignment and `unmanaged` depend on them.
    pub(super) fn kept_fields(&self, key: TypeKey) -> impl Iterator<Item = (FieldRow, TypeSig)> {
        let image = &self.runtime.images[key.assembly];
        let is_value_type = is_value_type(image, key.row);
        image.fields(key.row).filter_map(move |row| {
            let field = image.field(row);
            let sig = field.signature()?;
            let is_nameable = self.is_nameable(key.assembly, &sig);
            if is_value_type && !field.flags.contains(FieldFlags::STATIC) {
                let is_reference = matches!(sig, TypeSig::Named { is_value_type: false, .. } | TypeSig::Vector(_));
                return Some((
                    row,
                    if is_reference && !is_nameable { TypeSig::Primitive(Primitive::Object) } else { sig },
                ));
            }
            (self.is_visible(key) && field.flags.access().is_visible_outside() && is_nameable).then_some((row, sig))
        })
    }

    /// The visible methods, and the hidden ones that decide what a derived type must still implement.
    fn kept_methods(&self, key: TypeKey) -> impl Iterator<Item = MethodDefRow> {
        let image = &self.runtime.images[key.assembly];
        let is_inheritable = !image.type_def(key.row).flags.contains(TypeFlags::SEALED);
        let explicit: Vec<_> = image
            .method_impls(key.row)
            .filter(|&(_, declaration)| is_inheritable && self.is_declared_visibly(key.assembly, declaration))
            .map(|(method, _)| method)
            .collect();
        image.methods(key.row).filter(move |&row| {
            let method = image.method(row);
            let overrides = method.flags & (MethodFlags::VIRTUAL | MethodFlags::NEW_SLOT) == MethodFlags::VIRTUAL;
            let is_wanted = method.flags.access().is_visible_outside()
                || explicit.contains(&row)
                || is_inheritable && (overrides || method.flags.contains(MethodFlags::ABSTRACT));
            let is_nameable = |sig| self.is_nameable(key.assembly, &TypeSig::FunctionPointer(Box::new(sig)));
            self.is_visible(key) && is_wanted && method.signature().is_some_and(is_nameable)
        })
    }

    pub(super) fn is_declared_visibly(&self, assembly: usize, method: MethodHandle) -> bool {
        let image = &self.runtime.images[assembly];
        let owner = match method {
            MethodHandle::Def(row) => Some(TypeHandle::Def(image.declaring_type(row))),
            MethodHandle::Ref(row) => image.member_ref(row).parent,
        };
        owner.is_some_and(|owner| self.is_nameable(assembly, &as_signature(image, owner)))
    }

    /// Whether a program can name every type in the signature.
    pub(super) fn is_nameable(&self, assembly: usize, sig: &TypeSig) -> bool {
        let mut all_visible = true;
        visit_handles(sig, &mut |handle| {
            all_visible &= self.runtime.resolve(assembly, handle).is_some_and(|key| self.is_visible(key));
        });
        all_visible
    }
}

fn is_visible(runtime: &Runtime<'_>, key: TypeKey) -> bool {
    runtime.images[key.assembly].type_def(key.row).flags.access().is_visible_outside()
        && runtime.enclosing(key).map_or_else(|| runtime.contract(key).is_some(), |outer| is_visible(runtime, outer))
}

fn is_value_type(image: &Image, row: TypeDefRow) -> bool {
    let base = image.type_def(row).base.map(|base| image.type_name(base));
    base.is_some_and(|base| base.namespace == "System" && matches!(base.name, "ValueType" | "Enum"))
}

/// A type column as a signature, so that plain and constructed types are handled alike.
pub(super) fn as_signature(image: &Image, handle: TypeHandle) -> TypeSig {
    let constructed = if let TypeHandle::Spec(row) = handle { image.type_spec(row) } else { None };
    constructed.unwrap_or(TypeSig::Named { handle, is_value_type: false, arguments: Vec::new() })
}

fn visit_handles(sig: &TypeSig, visit: &mut dyn FnMut(TypeHandle)) {
    rewrite_handles(&mut sig.clone(), &mut |handle| visit(*handle));
}

pub(super) fn rewrite_handles(sig: &mut TypeSig, rewrite: &mut dyn FnMut(&mut TypeHandle)) {
    match sig {
        TypeSig::Primitive(_) | TypeSig::TypeParameter(_) | TypeSig::MethodParameter(_) => {}
        TypeSig::Named { handle, arguments, .. } => {
            rewrite(handle);
            for argument in arguments {
                rewrite_handles(argument, rewrite);
            }
        }
        TypeSig::Vector(inner)
        | TypeSig::Pointer(inner)
        | TypeSig::ByRef(inner)
        | TypeSig::Array { element: inner, .. } => {
            rewrite_handles(inner, rewrite);
        }
        TypeSig::FunctionPointer(target) => rewrite_method_handles(target, rewrite),
        TypeSig::Modified { modifier, inner, .. } => {
            rewrite(modifier);
            rewrite_handles(inner, rewrite);
        }
    }
}

pub(super) fn rewrite_method_handles(sig: &mut MethodSig, rewrite: &mut dyn FnMut(&mut TypeHandle)) {
    for part in sig.parameters.iter_mut().chain([&mut sig.return_type]) {
        rewrite_handles(part, rewrite);
    }
}
