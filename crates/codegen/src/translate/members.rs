//! Methods and fields. An imported member keeps its own signature, with whatever modifiers it has.

use whet_hir::{AssemblyId, FieldId, FieldKind, FieldRef, MethodId, MethodRef, SymbolFlags, WellKnown};
use whet_metadata::{CallingConvention, MethodSig, TypeHandle, TypeSig};

use super::{RuntimeMethod, Translator};
use crate::il::{Field, Method, Scope, SignatureData, Substitution, Type, TypeData, TypeList};

impl Translator<'_> {
    pub(crate) fn method(&self, method: MethodRef) -> Method {
        let def = &self.db[method.def];
        let translate = || {
            let declared = self.symbols.method(self.ty(method.owner), def.name.as_str(), &self.signature(method.def));
            self.symbols.instantiate(declared, &self.types(&self.db[method.type_args]))
        };
        if method.type_args.is_empty() && method.owner == self.db[def.owner].self_ty {
            self.known.plain_methods.get_or(method.def.index(), translate)
        } else {
            self.known.methods.get_or(method, translate)
        }
    }

    /// A method as its definition names it.
    pub(crate) fn method_def(&self, method: MethodId) -> Method {
        self.symbols.method_on(self.definition(self.db[method].owner), self.method(self.db.method_ref(method)))
    }

    /// A framework method on its type's own type parameters; `None` if the references lack it.
    pub(crate) fn runtime(&self, wanted: &RuntimeMethod) -> Option<Method> {
        let db = self.db;
        self.known
            .runtime
            .get_or(*wanted, || Some(self.method(db.method_ref(wanted.find_in(db, db.well_known(wanted.owner)?)?))))
    }

    /// The position of a method among the members of its type.
    pub(crate) fn ordinal(&self, method: MethodId) -> usize {
        self.known.ordinals.get_or(method, || {
            // One pass numbers the whole type.
            let members = self.db.members(self.db[method].owner);
            for (position, other) in
                members.iter().enumerate().filter_map(|(position, it)| Some((position, it.as_method()?)))
            {
                self.known.ordinals.get_or(other, || position);
            }
            self.known.ordinals.get_or(method, || members.len())
        })
    }

    pub(crate) fn field(&self, field: FieldRef) -> Field {
        let def = &self.db[field.def];
        let translate = || self.symbols.field(self.ty(field.owner), def.name.as_str(), self.field_type(field.def));
        if field.owner == self.db[def.owner].self_ty {
            self.known.plain_fields.get_or(field.def.index(), translate)
        } else {
            self.known.fields.get_or(field, translate)
        }
    }

    /// A field as its definition names it.
    pub(crate) fn field_def(&self, field: FieldId) -> Field {
        self.symbols.field_on(self.definition(self.db[field].owner), self.field(self.db.field_ref(field)))
    }

    fn signature(&self, id: MethodId) -> SignatureData {
        let (db, method) = (self.db, &self.db[id]);
        let assembly = db[method.owner].assembly;
        if let Some(sig) = method.row.zip(db[assembly].image()).and_then(|(row, image)| image.method(row).signature()) {
            return self.import_signature(assembly, &sig);
        }
        if let Some(inherited) = self.inherited_signature(id) {
            return inherited;
        }
        // A compiler that does not know `in` must not override the method and write through the reference.
        let is_virtual = || {
            method.flags.intersects(SymbolFlags::DISPATCHED)
                || method.explicit_interface.is_some()
                || db[method.owner].is_source() && db.slot(id).is_virtual
        };
        let parameter = |param: &whet_hir::Param| match self.slot(param.ty, param.ref_kind) {
            slot if param.ref_kind.is_readonly() && is_virtual() => self.required(WellKnown::InAttribute, slot),
            slot => slot,
        };
        let result = self.result(method.return_ty, method.return_ref);
        let result = if method.is_init_only() { self.required(WellKnown::IsExternalInit, result) } else { result };
        let signature = SignatureData::of_static(result, &method.params.iter().map(parameter).collect::<TypeList>());
        let convention = if method.is_vararg() { CallingConvention::VarArg } else { CallingConvention::Managed };
        SignatureData {
            convention,
            has_this: !method.is_static(),
            generic_arity: method.type_params.len() as u32,
            ..signature
        }
    }

    /// An override or an implementation repeats the optional modifiers that another language put on the original.
    fn inherited_signature(&self, id: MethodId) -> Option<SignatureData> {
        let (db, symbols, method) = (self.db, &self.symbols, &self.db[id]);
        let original = if method.explicit_interface.is_some() {
            db.method_impls(method.owner).iter().find(|it| it.body == id)?.declaration
        } else {
            method.is_override().then(|| db.least_overridden(db.method_ref(id)))?
        };
        let original = &symbols[db.has_optional_modifiers(original.def).then(|| self.method(original))?];
        let type_arguments = symbols.type_arguments(original.owner);
        Some(
            symbols[Substitution { symbols, type_arguments, method_arguments: &[] }.signature(original.signature)]
                .clone(),
        )
    }

    fn field_type(&self, id: FieldId) -> Type {
        let (db, field) = (self.db, &self.db[id]);
        let assembly = db[field.owner].assembly;
        if let Some(sig) = field.row.zip(db[assembly].image()).and_then(|(row, image)| image.field(row).signature()) {
            return self.import_type(assembly, &sig);
        }
        if field.kind == FieldKind::FixedBuffer {
            let name = self.symbols.type_name(
                Scope::NestedIn(self.type_name(field.owner)),
                "",
                &format!("<{}>e__FixedBuffer", field.name),
            );
            return self.symbols.named(name, true, self.symbols.type_arguments(self.ty(db[field.owner].self_ty)));
        }
        let slot = self.slot(field.ty, field.ref_kind);
        if field.is_volatile() { self.required(WellKnown::IsVolatile, slot) } else { slot }
    }

    fn import_signature(&self, assembly: AssemblyId, sig: &MethodSig) -> SignatureData {
        let MethodSig { has_this, convention, generic_arity, .. } = *sig;
        let parameters = sig.parameters.iter().map(|parameter| self.import_type(assembly, parameter)).collect();
        SignatureData {
            has_this,
            convention,
            generic_arity,
            return_type: self.import_type(assembly, &sig.return_type),
            parameters,
        }
    }

    fn import_type(&self, assembly: AssemblyId, sig: &TypeSig) -> Type {
        let import = |inner: &TypeSig| self.import_type(assembly, inner);
        let def = |handle: TypeHandle| self.db.resolve_type_handle(assembly, handle);
        self.symbols.ty(&match *sig {
            TypeSig::Primitive(primitive) => TypeData::Primitive(primitive),
            TypeSig::Named { handle, is_value_type, ref arguments } => TypeData::Named {
                name: self.type_name(def(handle)),
                is_value_type,
                arguments: arguments.iter().map(import).collect(),
            },
            TypeSig::Vector(ref element) => TypeData::Vector(import(element)),
            TypeSig::Array { ref element, rank } => TypeData::Array { element: import(element), rank },
            TypeSig::Pointer(ref inner) => TypeData::Pointer(import(inner)),
            TypeSig::ByRef(ref inner) => TypeData::ByRef(import(inner)),
            TypeSig::FunctionPointer(ref target) => {
                TypeData::FunctionPointer(self.symbols.signature(&self.import_signature(assembly, target)))
            }
            TypeSig::TypeParameter(index) => TypeData::TypeParameter(index),
            TypeSig::MethodParameter(index) => TypeData::MethodParameter(index),
            TypeSig::Modified { is_required, modifier, ref inner } => {
                TypeData::Modified { is_required, modifier: self.definition(def(modifier)), inner: import(inner) }
            }
        })
    }
}
