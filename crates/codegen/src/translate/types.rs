//! Types.

use whet_hir::{
    CallingConvention, FunctionPointer, MethodId, RefKind, Ty, TyKind, TypeDefId, TypeOrigin, TypeParamOwner, WellKnown,
};
use whet_metadata::{self as md, AssemblyIdentity, EmbeddedApi};

use super::{Translator, lock};
use crate::il::{AssemblyData, Scope, SignatureData, Type, TypeData, TypeList, TypeName};

const PRIMITIVES: [(Ty, Type); 17] = [
    (Ty::VOID, Type::VOID),
    (Ty::OBJECT, Type::OBJECT),
    (Ty::STRING, Type::STRING),
    (Ty::BOOL, Type::BOOL),
    (Ty::CHAR, Type::CHAR),
    (Ty::SBYTE, Type::I8),
    (Ty::BYTE, Type::U8),
    (Ty::SHORT, Type::I16),
    (Ty::USHORT, Type::U16),
    (Ty::INT, Type::I32),
    (Ty::UINT, Type::U32),
    (Ty::LONG, Type::I64),
    (Ty::ULONG, Type::U64),
    (Ty::NINT, Type::INT_PTR),
    (Ty::NUINT, Type::UINT_PTR),
    (Ty::FLOAT, Type::F32),
    (Ty::DOUBLE, Type::F64),
];

pub(super) fn with_arity(name: &str, arity: u32) -> String {
    if arity == 0 { name.to_owned() } else { format!("{name}`{arity}") }
}

impl Translator<'_> {
    #[inline]
    pub(crate) fn ty(&self, ty: Ty) -> Type {
        // The keyword types have the first ids, in the order of the table.
        match PRIMITIVES.get(ty.index()) {
            Some(&(known, primitive)) if known == ty => primitive,
            _ => self.known.types.get_or(ty.index(), || crate::with_stack(|| self.translate_type(ty))),
        }
    }

    pub(super) fn types(&self, types: &[Ty]) -> TypeList {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// The type of a parameter, a result or a local that may be a reference.
    pub(crate) fn slot(&self, ty: Ty, kind: RefKind) -> Type {
        if kind.is_by_ref() { self.symbols.by_ref(self.ty(ty)) } else { self.ty(ty) }
    }

    /// The operand of `typeof`, in which a type with no arguments is the generic definition.
    pub(crate) fn type_token(&self, ty: Ty) -> Type {
        match *self.db.kind(ty) {
            TyKind::Named { def, args, .. } if args.is_empty() && !self.db[def].type_params.is_empty() => {
                self.definition(def)
            }
            _ => self.ty(ty),
        }
    }

    /// A type without its type arguments.
    pub(crate) fn definition(&self, def: TypeDefId) -> Type {
        self.symbols.construct(self.ty(self.db[def].self_ty), &[])
    }

    /// Numbers the type parameters of a local function after the `count` that are in scope around it.
    pub(crate) fn number_type_params_from(&self, function: MethodId, count: usize) {
        self.known.type_param_offsets.get_or(function, || count);
    }

    /// Whether a value of the type cannot be a field of a class.
    pub(crate) fn is_stack_only(&self, ty: Type) -> bool {
        match self.symbols[ty] {
            TypeData::ByRef(_) | TypeData::Pinned(_) => true,
            TypeData::Named { name, is_value_type: true, .. } => lock(&self.ref_structs).contains(&name),
            _ => ty == Type::TYPED_REFERENCE,
        }
    }

    /// The definition behind each primitive that the core library has.
    pub(crate) fn primitive_names(&self) -> Vec<(Type, TypeName)> {
        let keyword_types = PRIMITIVES.iter().map(|&(ty, primitive)| (primitive, self.db.type_def(ty)));
        let all = keyword_types.chain([(Type::TYPED_REFERENCE, self.db.well_known(WellKnown::TypedReference))]);
        all.filter_map(|(primitive, def)| Some((primitive, self.type_name(def?)))).collect()
    }

    fn translate_type(&self, ty: Ty) -> Type {
        let db = self.db;
        self.symbols.ty(&match *db.kind(ty) {
            TyKind::Error | TyKind::Dynamic => return Type::OBJECT,
            TyKind::Named { def, .. } if db[def].well_known == Some(WellKnown::TypedReference) => {
                return Type::TYPED_REFERENCE;
            }
            TyKind::Named { def, args, .. } => TypeData::Named {
                name: self.type_name(def),
                is_value_type: db[def].is_value_type(),
                arguments: self.types(&db[args]),
            },
            TyKind::Array { element, rank: 1 } => TypeData::Vector(self.ty(element)),
            TyKind::Array { element, rank } => TypeData::Array { element: self.ty(element), rank },
            TyKind::Pointer(pointee) => TypeData::Pointer(self.ty(pointee)),
            TyKind::FunctionPointer(ref target) => {
                TypeData::FunctionPointer(self.symbols.signature(&self.pointer_signature(target)))
            }
            TyKind::Param(param) => match db[param].owner {
                TypeParamOwner::Type(_) => TypeData::TypeParameter(db[param].index),
                TypeParamOwner::Method(method) => TypeData::MethodParameter(
                    db[param].index + self.known.type_param_offsets.get_or(method, || 0) as u32,
                ),
            },
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        })
    }

    /// `inner modreq(modifier)`, if the references have that class.
    pub(crate) fn required(&self, modifier: WellKnown, inner: Type) -> Type {
        let Some(def) = self.db.well_known(modifier) else { return inner };
        self.symbols.ty(&TypeData::Modified { is_required: true, modifier: self.definition(def), inner })
    }

    fn pointer_signature(&self, target: &FunctionPointer) -> SignatureData {
        let optional = |inner, modifier: &Ty| {
            self.symbols.ty(&TypeData::Modified { is_required: false, modifier: self.ty(*modifier), inner })
        };
        let parameter = |&(kind, ty): &(RefKind, Ty)| match (kind, self.slot(ty, kind)) {
            (RefKind::In, slot) => self.required(WellKnown::InAttribute, slot),
            (RefKind::Out, slot) => self.required(WellKnown::OutAttribute, slot),
            (RefKind::RefReadonly, slot) => {
                optional(slot, &self.db.well_known_type(WellKnown::RequiresLocationAttribute, &[]))
            }
            (_, slot) => slot,
        };
        let mut result = self.result(target.return_ty, target.return_ref);
        let convention = match target.convention {
            CallingConvention::Managed => md::CallingConvention::Managed,
            CallingConvention::Cdecl => md::CallingConvention::Cdecl,
            CallingConvention::Stdcall => md::CallingConvention::Stdcall,
            CallingConvention::Thiscall => md::CallingConvention::Thiscall,
            CallingConvention::Fastcall => md::CallingConvention::Fastcall,
            CallingConvention::Unmanaged(refinements) => {
                result = self.db[refinements].iter().rev().fold(result, optional);
                md::CallingConvention::Unmanaged
            }
        };
        SignatureData {
            convention,
            ..SignatureData::of_static(result, &target.params.iter().map(parameter).collect::<TypeList>())
        }
    }

    /// A return type, with the modifier of `ref readonly`.
    pub(super) fn result(&self, ty: Ty, kind: RefKind) -> Type {
        let slot = self.slot(ty, kind);
        if kind.is_readonly() { self.required(WellKnown::InAttribute, slot) } else { slot }
    }

    pub(crate) fn type_name(&self, id: TypeDefId) -> TypeName {
        self.known.type_names.get_or(id, || {
            let name = self.translate_name(id);
            if self.db[id].is_ref_struct() {
                lock(&self.ref_structs).insert(name);
            }
            name
        })
    }

    fn translate_name(&self, id: TypeDefId) -> TypeName {
        let (db, symbols, def) = (self.db, &self.symbols, &self.db[id]);
        let enclosing = def.outer.map(|outer| Scope::NestedIn(self.type_name(outer)));
        let in_assembly = |identity: AssemblyIdentity<'_>| {
            let public_key = identity.public_key_token().map(Vec::from).unwrap_or_default();
            let (name, culture) = (identity.name.to_owned(), identity.culture.to_owned());
            Scope::Assembly(symbols.assembly(&AssemblyData { name, version: identity.version, culture, public_key }))
        };
        match (&def.origin, db[def.assembly].image()) {
            (TypeOrigin::Imported(row), Some(image)) => {
                let contract = || image.assembly_ref(EmbeddedApi::get().contract(*row));
                let identity =
                    || if db[def.assembly].is_embedded() { contract() } else { image.identity().unwrap_or_default() };
                let raw = image.type_def(*row);
                symbols.type_name(enclosing.unwrap_or_else(|| in_assembly(identity())), raw.namespace, raw.name)
            }
            (TypeOrigin::Missing { assembly }, _) => {
                let (namespace, name) = def.name.as_str().rsplit_once('.').unwrap_or(("", def.name.as_str()));
                let scope = enclosing
                    .unwrap_or_else(|| in_assembly(AssemblyIdentity { name: assembly, ..AssemblyIdentity::default() }));
                symbols.type_name(scope, namespace, &with_arity(name, def.arity))
            }
            (TypeOrigin::Anonymous | TypeOrigin::AnonymousDelegate, _) => {
                symbols.type_name(Scope::ThisModule, "", &self.provisional_name(id))
            }
            _ => {
                let namespace = if enclosing.is_some() { "" } else { db.namespace_name(def.namespace) };
                let name = self.file_prefix(id) + &with_arity(def.name.as_str(), def.arity);
                symbols.type_name(enclosing.unwrap_or(Scope::ThisModule), namespace, &name)
            }
        }
    }

    /// What keeps a `file` type apart. Where Roslyn hashes the path, the file's number keeps the output portable.
    fn file_prefix(&self, id: TypeDefId) -> String {
        let Some(span) = self.db[id].span.filter(|_| self.db[id].is_file_local()) else { return String::new() };
        let stem =
            std::path::Path::new(self.db.sources[span.file].name()).file_stem().unwrap_or_default().to_string_lossy();
        format!("<{}>F{:064X}__", stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_"), span.file.0)
    }
}
