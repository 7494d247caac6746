//! What metadata must say so that the runtime dispatches calls as C# does.

use crate::{Member, MethodId, MethodKind, MethodRef, Program, SymbolFlags, Ty, TypeDefId, names};

/// The virtual-slot flags of a method in metadata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Slot {
    pub is_virtual: bool,
    pub is_new_slot: bool,
    pub is_final: bool,
}

/// A `MethodImpl` row: `body` overrides or implements `declaration`, whatever their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct MethodImpl {
    pub body: MethodId,
    pub declaration: MethodRef,
}

#[derive(Default)]
pub(super) struct TypeSlots {
    pub(super) method_impls: Vec<MethodImpl>,
    pub(super) generated: Vec<MethodId>,
    /// The source methods, of this type or of its bases, that implement one of its interfaces by name.
    pub(super) implementers: Vec<MethodId>,
}

impl Program {
    /// The slot of a method of the assembly being compiled.
    #[doc(hidden)]
    pub fn slot(&self, id: MethodId) -> Slot {
        let method = &self[id];
        let slot = |is_new_slot, is_final| Slot { is_virtual: true, is_new_slot, is_final };
        match method.explicit_interface {
            Some(_) if method.is_static() && !method.is_abstract() => Slot::default(),
            Some(_) => slot(!self[method.owner].is_interface(), true),
            None if method.kind == MethodKind::Destructor => slot(false, false),
            None if method.is_override() => slot(self.has_covariant_return(id), method.is_sealed()),
            None if method.flags.intersects(SymbolFlags::DISPATCHED) => slot(!method.is_static(), false),
            None if self.declarations.implementers.contains(&id) => slot(true, true),
            None => Slot::default(),
        }
    }

    /// Whether an override returns a more derived type than what it overrides. It needs `[PreserveBaseOverrides]`.
    pub(crate) fn has_covariant_return(&self, id: MethodId) -> bool {
        let own = self.method_ref(id);
        self.overridden_method(own)
            .is_some_and(|base| !self.same_result((id.into(), own.owner), (base.def.into(), base.owner)))
    }

    /// The `MethodImpl` rows of a source type.
    #[doc(hidden)]
    pub fn method_impls(&self, def: TypeDefId) -> &[MethodImpl] {
        self.declarations.slots.get(&def).map_or(&[], |slots| &slots.method_impls)
    }

    /// The methods of a source type that are not among its members: bridges, and the wrapper of an async `Main`.
    #[doc(hidden)]
    pub fn generated_methods(&self, def: TypeDefId) -> &[MethodId] {
        self.declarations.slots.get(&def).map_or(&[], |slots| &slots.generated)
    }

    /// The rows for the methods of a type that say themselves what they stand for.
    pub(super) fn own_method_impls(&self, def: TypeDefId) -> Vec<MethodImpl> {
        let row = |member: &Member| {
            let body = member.as_method()?;
            let method = &self[body];
            let declaration = match method.explicit_interface {
                Some(_) => self.explicitly_implemented(body),
                None if method.kind == MethodKind::Destructor => {
                    self.methods_named(Ty::OBJECT, *names::FINALIZE).next()
                }
                None if method.is_override() => {
                    let base = self.overridden_method(self.method_ref(body))?;
                    (self[base.def].name != method.name || self.has_covariant_return(body)).then_some(base)
                }
                None => None,
            };
            Some(MethodImpl { body, declaration: declaration? })
        };
        self.members(def).iter().filter_map(row).collect()
    }
}
