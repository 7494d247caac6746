//! Types from signatures, and the attributes that add `dynamic` and tuple names to them.

use smallvec::SmallVec;
use whet_metadata::{self as metadata, Image, MethodSig, Primitive, Token, TypeHandle, TypeSig, Value};
use whet_syntax::Name;

use crate::{
    AssemblyId, CallingConvention, FunctionPointer, Program, RefKind, Ty, TyKind, TypeDefId, TypeParamId, WellKnown,
};

/// Decodes the signatures of one type or method.
#[derive(Clone, Copy)]
pub(super) struct Decoder<'a> {
    db: &'a Program,
    assembly: AssemblyId,
    image: &'a Image,
    type_params: &'a [TypeParamId],
    method_params: &'a [TypeParamId],
}

/// A parameter, a return value or a field, as its signature gives it.
pub(super) struct Slot {
    pub(super) ty: Ty,
    pub(super) is_by_ref: bool,
    /// The classes of its outermost custom modifiers.
    pub(super) modifiers: SmallVec<[Ty; 2]>,
    /// Whether its type is malformed, or has a required modifier that C# does not know.
    pub(super) is_unsupported: bool,
}

impl Slot {
    pub(super) fn has(&self, db: &Program, modifier: WellKnown) -> bool {
        self.modifiers.iter().any(|&class| db.is_well_known(class, modifier))
    }
}

impl<'a> Decoder<'a> {
    pub(super) fn new(db: &'a Program, owner: TypeDefId) -> Self {
        let assembly = db[owner].assembly;
        Self { db, assembly, image: db.image(assembly), type_params: &db[owner].type_params, method_params: &[] }
    }

    /// The decoder for a generic method.
    pub(super) fn with(self, method_params: &'a [TypeParamId]) -> Self {
        Self { method_params, ..self }
    }

    /// The decoder for a reference to a member of another generic type.
    pub(super) fn seen_from(self, type_params: &'a [TypeParamId]) -> Self {
        Self { type_params, ..self }
    }

    pub(super) fn handle(self, handle: TypeHandle) -> Ty {
        match handle {
            TypeHandle::Spec(row) => self.image.type_spec(row).map_or(Ty::ERROR, |sig| self.ty(&sig)),
            _ => self.db.self_type(self.db.resolve_type_handle(self.assembly, handle)),
        }
    }

    pub(super) fn ty(self, sig: &TypeSig) -> Ty {
        let db = self.db;
        let param = |list: &[TypeParamId], index: u32| list.get(index as usize).map_or(Ty::ERROR, |&id| db[id].ty);
        match sig {
            TypeSig::Primitive(primitive) => self.primitive(*primitive),
            TypeSig::Named { handle, arguments, .. } => {
                let def = db.resolve_type_handle(self.assembly, *handle);
                if db[def].type_params.len() != arguments.len() {
                    return db.self_type(def);
                }
                db.named(def, &arguments.iter().map(|arg| self.ty(arg)).collect::<SmallVec<[Ty; 8]>>())
            }
            TypeSig::Vector(element) => db.array(self.ty(element), 1),
            TypeSig::Array { element, rank } => db.array(self.ty(element), *rank),
            TypeSig::Pointer(pointee) => db.pointer(self.ty(pointee)),
            TypeSig::FunctionPointer(sig) => self.function_pointer(sig),
            TypeSig::TypeParameter(index) => param(self.type_params, *index),
            TypeSig::MethodParameter(index) => param(self.method_params, *index),
            TypeSig::ByRef(inner) | TypeSig::Modified { inner, .. } => self.ty(inner),
        }
    }

    fn primitive(self, primitive: Primitive) -> Ty {
        match primitive {
            Primitive::Void => Ty::VOID,
            Primitive::Bool => Ty::BOOL,
            Primitive::Char => Ty::CHAR,
            Primitive::I8 => Ty::SBYTE,
            Primitive::U8 => Ty::BYTE,
            Primitive::I16 => Ty::SHORT,
            Primitive::U16 => Ty::USHORT,
            Primitive::I32 => Ty::INT,
            Primitive::U32 => Ty::UINT,
            Primitive::I64 => Ty::LONG,
            Primitive::U64 => Ty::ULONG,
            Primitive::F32 => Ty::FLOAT,
            Primitive::F64 => Ty::DOUBLE,
            Primitive::String => Ty::STRING,
            Primitive::IntPtr => Ty::NINT,
            Primitive::UIntPtr => Ty::NUINT,
            Primitive::Object => Ty::OBJECT,
            Primitive::TypedReference => self.db.well_known_type(WellKnown::TypedReference, &[]),
        }
    }

    pub(super) fn slot(self, mut sig: &TypeSig) -> Slot {
        use WellKnown::{InAttribute, IsExternalInit, IsVolatile, OutAttribute};
        let mut slot = Slot { ty: Ty::ERROR, is_by_ref: false, modifiers: SmallVec::new(), is_unsupported: false };
        loop {
            match sig {
                TypeSig::ByRef(inner) => (slot.is_by_ref, sig) = (true, inner),
                TypeSig::Modified { is_required, modifier, inner } => {
                    let class = &self.db[self.db.resolve_type_handle(self.assembly, *modifier)];
                    let is_known =
                        matches!(class.well_known, Some(InAttribute | OutAttribute | IsExternalInit | IsVolatile));
                    slot.is_unsupported |= *is_required && !is_known;
                    slot.modifiers.push(class.self_ty);
                    sig = inner;
                }
                _ => {
                    let ty = self.ty(sig);
                    return Slot { ty, is_unsupported: slot.is_unsupported || self.db.contains_error(ty), ..slot };
                }
            }
        }
    }

    fn function_pointer(self, sig: &MethodSig) -> Ty {
        let db = self.db;
        let param = |sig| {
            let slot = self.slot(sig);
            let ref_kind = match slot.is_by_ref {
                false => RefKind::Value,
                true if slot.has(db, WellKnown::InAttribute) => RefKind::In,
                true if slot.has(db, WellKnown::OutAttribute) => RefKind::Out,
                true if slot.has(db, WellKnown::RequiresLocationAttribute) => RefKind::RefReadonly,
                true => RefKind::Ref,
            };
            (ref_kind, slot.ty)
        };
        let convention = match sig.convention {
            metadata::CallingConvention::Managed | metadata::CallingConvention::VarArg => CallingConvention::Managed,
            metadata::CallingConvention::Cdecl => CallingConvention::Cdecl,
            metadata::CallingConvention::Stdcall => CallingConvention::Stdcall,
            metadata::CallingConvention::Thiscall => CallingConvention::Thiscall,
            metadata::CallingConvention::Fastcall => CallingConvention::Fastcall,
            metadata::CallingConvention::Unmanaged => {
                let mut conventions = self.slot(&sig.return_type).modifiers;
                conventions.retain(|class| {
                    db.type_def(*class).is_some_and(|def| db[def].name.as_str().starts_with("CallConv"))
                });
                CallingConvention::Unmanaged(db.list(&conventions))
            }
        };
        let (return_ref, return_ty) = param(&sig.return_type);
        let return_ref = if return_ref == RefKind::In { RefKind::RefReadonly } else { return_ref };
        db.function_pointer(FunctionPointer {
            convention,
            params: sig.parameters.iter().map(param).collect(),
            return_ref,
            return_ty,
        })
    }

    /// Applies the `[Dynamic]` and `[TupleElementNames]` of a row to its type.
    pub(super) fn annotate(self, ty: Ty, owner: Token) -> Ty {
        let mut ty = ty;
        if ty.is_simple() || ty == Ty::STRING || ty == Ty::VOID {
            return ty;
        }
        for row in self.image.attributes(owner) {
            let list = || match self.image.attribute_value(row)?.positional.pop()? {
                Value::Array(values) => Some(values),
                _ => None,
            };
            match self.image.attribute_name(row).name {
                "DynamicAttribute" => {
                    let flags = list().unwrap_or_else(|| vec![Value::Bool(true)]);
                    // A by-ref marker and each custom modifier take a flag of their own, before the type's.
                    let mut count = 0;
                    self.db.any_part(ty, &mut |_| {
                        count += 1;
                        false
                    });
                    ty = self.add_dynamic(ty, &mut flags[flags.len().saturating_sub(count)..].iter());
                }
                "TupleElementNamesAttribute" => ty = self.add_tuple_names(ty, &mut list().unwrap_or_default().iter()),
                _ => {}
            }
        }
        ty
    }

    fn add_dynamic(self, ty: Ty, flags: &mut std::slice::Iter<'_, Value>) -> Ty {
        if flags.next() == Some(&Value::Bool(true)) && ty == Ty::OBJECT {
            return Ty::DYNAMIC;
        }
        self.db.intern(&self.db.map_parts(self.db.kind(ty), |part| self.add_dynamic(part, flags)))
    }

    fn add_tuple_names(self, ty: Ty, names: &mut std::slice::Iter<'_, Value>) -> Ty {
        let width = self.db.tuple_elements(ty).map_or(0, <[Ty]>::len);
        let name = |_| if let Some(Value::String(name)) = names.next() { Some(Name::new(name)) } else { None };
        let own: Vec<Option<Name>> = (0..width).map(name).collect();
        let kind: TyKind = self.db.map_parts(self.db.kind(ty), |part| self.add_tuple_names(part, names));
        self.db.with_tuple_names(self.db.intern(&kind), &own)
    }
}
