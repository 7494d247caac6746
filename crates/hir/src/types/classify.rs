//! What sort of type a type is.

use crate::{
    ConstraintFlags, FieldRef, Member, MethodRef, Program, SymbolFlags, Ty, TyKind, TypeDef, TypeDefId, TypeDefKind,
    WellKnown, names,
};

impl Program {
    fn def_of(&self, ty: Ty) -> Option<&TypeDef> {
        self.type_def(ty).map(|def| &self[def])
    }

    #[inline]
    fn is_kind(&self, ty: Ty, kind: TypeDefKind) -> bool {
        if ty.keyword().is_some() {
            return kind
                == if matches!(ty, Ty::OBJECT | Ty::STRING) { TypeDefKind::Class } else { TypeDefKind::Struct };
        }
        self.def_of(ty).is_some_and(|def| def.kind == kind)
    }

    #[inline]
    fn has_flag(&self, ty: Ty, flag: SymbolFlags) -> bool {
        self.def_of(ty).is_some_and(|def| def.flags.contains(flag))
    }

    /// Whether the type is known to be a reference type. A type parameter may be neither this nor a value type.
    pub fn is_reference_type(&self, ty: Ty) -> bool {
        if ty.keyword().is_some() {
            return matches!(ty, Ty::OBJECT | Ty::STRING);
        }
        match *self.kind(ty) {
            TyKind::Dynamic | TyKind::Array { .. } => true,
            TyKind::Named { def, .. } => !self[def].is_value_type(),
            TyKind::Param(param) => {
                self.constraint_flags(param).contains(ConstraintFlags::CLASS) || {
                    let base = self.effective_base_class(param);
                    base != Ty::OBJECT
                        && !matches!(self.as_well_known(base), Some(WellKnown::ValueType | WellKnown::Enum))
                        && self.is_reference_type(base)
                }
            }
            TyKind::Error | TyKind::Pointer(_) | TyKind::FunctionPointer(_) => false,
        }
    }

    /// Whether the type is known to be a struct or an enum. Pointers and `void` are not.
    pub fn is_value_type(&self, ty: Ty) -> bool {
        if ty.keyword().is_some() {
            return ty.is_simple();
        }
        match *self.kind(ty) {
            TyKind::Named { def, .. } => self[def].is_value_type(),
            TyKind::Param(param) => {
                self.is_constrained(param, ConstraintFlags::STRUCT, |bound| self.is_value_type(bound))
            }
            _ => false,
        }
    }

    /// Whether the type is a value type other than `Nullable<T>`.
    #[doc(hidden)]
    pub fn is_non_nullable_value_type(&self, ty: Ty) -> bool {
        self.is_value_type(ty) && self.nullable_underlying(ty).is_none()
    }

    /// Whether it is declared as a class or a record class. Delegates and arrays are not.
    pub fn is_class(&self, ty: Ty) -> bool {
        self.is_kind(ty, TypeDefKind::Class)
    }

    /// Whether it is declared as a struct, as the simple types are. Enums are not.
    pub fn is_struct(&self, ty: Ty) -> bool {
        self.is_kind(ty, TypeDefKind::Struct)
    }

    /// Whether it is an interface.
    pub fn is_interface(&self, ty: Ty) -> bool {
        self.is_kind(ty, TypeDefKind::Interface)
    }

    /// Whether it is an enum.
    pub fn is_enum(&self, ty: Ty) -> bool {
        self.is_kind(ty, TypeDefKind::Enum)
    }

    /// Whether it is a delegate type. `System.Delegate` is not.
    pub fn is_delegate(&self, ty: Ty) -> bool {
        self.is_kind(ty, TypeDefKind::Delegate)
    }

    /// Whether it is a pointer or a function pointer.
    pub fn is_pointer(&self, ty: Ty) -> bool {
        matches!(self.kind(ty), TyKind::Pointer(_) | TyKind::FunctionPointer(_))
    }

    /// Whether it is a `ref struct`.
    pub fn is_ref_struct(&self, ty: Ty) -> bool {
        self.has_flag(ty, SymbolFlags::REF)
    }

    /// Whether it is one of the runtime's special stack-only types, such as `TypedReference`.
    pub(crate) fn is_restricted(&self, ty: Ty) -> bool {
        use WellKnown::{ArgIterator, RuntimeArgumentHandle, TypedReference};
        matches!(self.as_well_known(ty), Some(TypedReference | ArgIterator | RuntimeArgumentHandle))
    }

    /// Whether it may be a type argument: not `void`, a pointer or a stack-only type.
    #[doc(hidden)]
    pub fn can_be_type_argument(&self, ty: Ty) -> bool {
        ty != Ty::VOID && !self.is_pointer(ty) && !self.is_ref_struct(ty) && !self.is_restricted(ty)
    }

    /// Whether it is a `readonly struct`.
    #[doc(hidden)]
    pub fn is_readonly_struct(&self, ty: Ty) -> bool {
        self.has_flag(ty, SymbolFlags::READONLY)
    }

    /// Whether it is a static class.
    pub(crate) fn is_static_class(&self, ty: Ty) -> bool {
        self.has_flag(ty, SymbolFlags::STATIC)
    }

    /// Whether it is an abstract class or an interface.
    #[doc(hidden)]
    pub fn is_abstract(&self, ty: Ty) -> bool {
        self.has_flag(ty, SymbolFlags::ABSTRACT)
    }

    /// Whether it is a named type that nothing can derive from: sealed or static class, struct, enum or delegate.
    pub(crate) fn is_sealed(&self, ty: Ty) -> bool {
        self.def_of(ty).is_some_and(|def| def.flags.intersects(SymbolFlags::SEALED | SymbolFlags::STATIC))
    }

    /// Whether it is the type of an anonymous object.
    #[doc(hidden)]
    pub fn is_anonymous_type(&self, ty: Ty) -> bool {
        self.def_of(ty).is_some_and(|def| matches!(def.origin, crate::TypeOrigin::Anonymous))
    }

    /// Whether it is a record class, or a record struct of this compilation.
    pub(crate) fn is_record(&self, ty: Ty) -> bool {
        self.has_flag(ty, SymbolFlags::RECORD) || self.clone_method(ty).is_some()
    }

    /// The `<Clone>$` method of a record class, which `with` calls.
    pub(crate) fn clone_method(&self, ty: Ty) -> Option<MethodRef> {
        self.methods_named(ty, *names::CLONE).next()
    }

    /// The underlying type of an enum.
    pub fn enum_underlying(&self, ty: Ty) -> Option<Ty> {
        let def = self.is_enum(ty).then(|| self.type_def(ty))??;
        Some(self.bases(def).enum_underlying.unwrap_or(Ty::INT))
    }

    /// The `Invoke` method of a delegate type.
    pub fn delegate_invoke(&self, ty: Ty) -> Option<MethodRef> {
        self.is_delegate(ty).then(|| self.methods_named(ty, *names::INVOKE).next())?
    }

    /// The methods of this name that a named type itself declares, as members of that type.
    #[doc(hidden)]
    pub fn methods_named(&self, owner: Ty, name: whet_syntax::Name) -> impl Iterator<Item = MethodRef> {
        let members = self.type_def(owner).map_or(&[][..], |def| self.members_named(def, name));
        members.iter().filter_map(move |member| match *member {
            Member::Method(def) => Some(MethodRef::new(def, owner)),
            _ => None,
        })
    }

    /// The instance fields that a named type itself declares, with private, backing and capture fields, in order.
    #[doc(hidden)]
    pub fn instance_fields(&self, owner: Ty) -> impl Iterator<Item = FieldRef> {
        let fields = self.type_def(owner).map_or(&[][..], |def| self.instance_fields_of(def));
        fields.iter().map(move |&def| FieldRef { def, owner })
    }

    /// Whether a value of the type holds no references, at any depth.
    pub(crate) fn is_unmanaged(&self, ty: Ty) -> bool {
        self.is_unmanaged_within(ty, &mut Vec::new())
    }

    fn is_unmanaged_within(&self, ty: Ty, open: &mut Vec<(Ty, TypeDefId)>) -> bool {
        /// `struct S<T> { S<S<T>> f; }` is an error that expands without end.
        const MAX_REPEATS: usize = 16;
        match *self.kind(ty) {
            _ if ty.is_simple() => true,
            TyKind::Error | TyKind::Pointer(_) | TyKind::FunctionPointer(_) => true,
            TyKind::Dynamic | TyKind::Array { .. } => false,
            TyKind::Param(param) => {
                self.is_constrained(param, ConstraintFlags::UNMANAGED, |bound| bound.is_simple() || self.is_enum(bound))
            }
            TyKind::Named { def, .. } if self[def].kind != TypeDefKind::Struct => self[def].kind == TypeDefKind::Enum,
            TyKind::Named { .. } if self.is_well_known(ty, WellKnown::TypedReference) => false,
            TyKind::Named { def, .. } => {
                if open.iter().any(|entry| entry.0 == ty) || open.iter().filter(|e| e.1 == def).count() > MAX_REPEATS {
                    return true;
                }
                open.push((ty, def));
                let is_unmanaged = self.instance_fields(ty).all(|field| {
                    !self[field.def].ref_kind.is_by_ref()
                        && crate::deep(|| self.is_unmanaged_within(self.field_type(field), open))
                });
                open.pop();
                is_unmanaged
            }
        }
    }
}
