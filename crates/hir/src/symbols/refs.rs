//! Members of constructed types: a definition with the type arguments that apply to it.

use crate::{EventId, FieldId, MethodId, Program, PropertyId, Substitution, Ty, TyList};

/// A method of a constructed type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MethodRef {
    /// The declaration.
    pub def: MethodId,
    /// A construction of the type that declares it.
    pub owner: Ty,
    /// Empty for a generic method whose type arguments are not known yet.
    pub type_args: TyList,
}

/// A field of a constructed type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldRef {
    /// The declaration.
    pub def: FieldId,
    /// The declaring type, with its type arguments.
    pub owner: Ty,
}

/// A property or an indexer of a constructed type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PropertyRef {
    /// The declaration.
    pub def: PropertyId,
    /// The declaring type, with its type arguments.
    pub owner: Ty,
}

/// An event of a constructed type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EventRef {
    pub(crate) def: EventId,
    pub(crate) owner: Ty,
}

impl MethodRef {
    /// The method with no type arguments of its own.
    #[doc(hidden)]
    pub fn new(def: MethodId, owner: Ty) -> Self {
        Self { def, owner, type_args: TyList::EMPTY }
    }

    /// The same method with these type arguments.
    pub(crate) fn with_type_args(self, type_args: TyList) -> Self {
        Self { type_args, ..self }
    }
}

impl Program {
    /// A method as its own type sees it, with no type arguments.
    pub fn method_ref(&self, def: MethodId) -> MethodRef {
        MethodRef::new(def, self[self[def].owner].self_ty)
    }

    /// A field as its own type sees it.
    pub fn field_ref(&self, def: FieldId) -> FieldRef {
        FieldRef { def, owner: self[self[def].owner].self_ty }
    }

    /// A property as its own type sees it.
    pub(crate) fn property_ref(&self, def: PropertyId) -> PropertyRef {
        PropertyRef { def, owner: self[self[def].owner].self_ty }
    }

    /// The substitution for the types in a method's signature and constraints.
    pub(crate) fn substitution(&self, method: MethodRef) -> Substitution {
        Substitution { method: Some(method.def), method_args: method.type_args, ..self.substitution_of(method.owner) }
    }

    fn signature_type(&self, declared: Ty, method: MethodRef) -> Ty {
        if self.contains_type_param(declared) { self.substitute(declared, self.substitution(method)) } else { declared }
    }

    /// The type of a method's parameter.
    pub fn param_type(&self, method: MethodRef, index: usize) -> Ty {
        self.signature_type(self[method.def].params[index].ty, method)
    }

    /// The types of a method's parameters.
    pub fn param_types(&self, method: MethodRef) -> impl ExactSizeIterator<Item = Ty> {
        self[method.def].params.iter().map(move |param| self.signature_type(param.ty, method))
    }

    /// A method's return type; `void` for a constructor.
    pub fn return_type(&self, method: MethodRef) -> Ty {
        self.signature_type(self[method.def].return_ty, method)
    }

    /// A field's type.
    pub fn field_type(&self, field: FieldRef) -> Ty {
        self.member_type(self[field.def].ty, field.owner)
    }

    /// A property's type.
    pub fn property_type(&self, property: PropertyRef) -> Ty {
        self.member_type(self[property.def].ty, property.owner)
    }

    /// An event's delegate type.
    pub(crate) fn event_type(&self, event: EventRef) -> Ty {
        self.member_type(self[event.def].ty, event.owner)
    }

    /// A property's `get` accessor, its own or that of a property that it overrides.
    #[doc(hidden)]
    pub fn getter(&self, property: PropertyRef) -> Option<MethodRef> {
        self.overridden_chain(property).find_map(|at| Some(MethodRef::new(self[at.def].getter?, at.owner)))
    }

    /// A property's `set` or `init` accessor, its own or that of a property that it overrides.
    pub(crate) fn setter(&self, property: PropertyRef) -> Option<MethodRef> {
        self.overridden_chain(property).find_map(|at| Some(MethodRef::new(self[at.def].setter?, at.owner)))
    }

    fn overridden_chain(&self, property: PropertyRef) -> impl Iterator<Item = PropertyRef> {
        std::iter::successors(Some(property), |&at| self.overridden_property(at))
    }

    /// The method that this one overrides, as seen through its owner and with its type arguments.
    pub fn overridden_method(&self, method: MethodRef) -> Option<MethodRef> {
        let def = &self[method.def];
        let base = (*def.overridden.get_or_init(|| self.find_overridden_method(method.def)))?;
        Some(MethodRef { def: base.def, owner: self.member_type(base.owner, method.owner), ..method })
    }

    /// The property that this one overrides, as seen through its owner.
    pub(crate) fn overridden_property(&self, property: PropertyRef) -> Option<PropertyRef> {
        let find = || self.find_overridden(property.def.into());
        let find = || find().and_then(|(member, owner)| Some(PropertyRef { def: member.as_property()?, owner }));
        let base = (*self[property.def].overridden.get_or_init(find))?;
        Some(PropertyRef { def: base.def, owner: self.member_type(base.owner, property.owner) })
    }

    /// The method that opened this one's virtual slot: itself, unless it is an override.
    #[doc(hidden)]
    pub fn least_overridden(&self, mut method: MethodRef) -> MethodRef {
        while let Some(base) = self.overridden_method(method) {
            method = base;
        }
        method
    }
}
