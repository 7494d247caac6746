//! The members that a record gets unless it declares them.

use whet_syntax::ast::{self, AccessorKind};
use whet_syntax::{Name, name};

use super::attributes::{Location, Written};
use super::constructors::POSITIONAL_LOCATIONS;
use super::members::Members;
use super::properties::Draft;
use crate::{
    Accessibility, FieldKind, InitializerValue, Member, Method, MethodId, MethodImplementation, MethodKind, MethodRef,
    Nullability, Param, Program, Property, RecordMember, RefKind, Scope, SymbolFlags, Synthesized, Ty, TypeDefId,
    TypePart, WellKnown, names,
};

/// The methods of a record, in the order of emission.
const METHODS: [RecordMember; 11] = [
    RecordMember::ToString,
    RecordMember::PrintMembers,
    RecordMember::OperatorNotEquals,
    RecordMember::OperatorEquals,
    RecordMember::GetHashCode,
    RecordMember::EqualsObject,
    RecordMember::EqualsBase,
    RecordMember::Equals,
    RecordMember::Clone,
    RecordMember::CopyConstructor,
    RecordMember::Deconstruct,
];

impl Program {
    /// A method that every record has, declared or made by the compiler, in the record `ty` itself.
    #[doc(hidden)]
    pub fn record_method(&self, ty: Ty, which: RecordMember) -> Option<MethodRef> {
        let def = self.type_def(ty)?;
        let (name, params, _) = self.record_signature(def, which, self.primary_constructor(def))?;
        Some(MethodRef::new(self.method_with_params(self.members_named(def, name), &params)?, ty))
    }

    /// The fields and readable properties that a record's own `PrintMembers` prints.
    #[doc(hidden)]
    pub fn printable_members(&self, def: TypeDefId) -> Vec<Member> {
        let is_printed = |member: &Member| match *member {
            _ if member.is_static(self) || member.accessibility(self) != Accessibility::Public => false,
            Member::Field(id) => self[id].kind == FieldKind::Declared,
            Member::Property(id) => !self[id].is_indexer() && !self[id].is_override() && self[id].getter.is_some(),
            _ => false,
        };
        self.members(def).iter().copied().filter(is_printed).collect()
    }

    /// For each positional parameter of a record, the field or property that `Deconstruct` reads, with its owner.
    #[doc(hidden)]
    pub fn positional_members(&self, def: TypeDefId) -> Vec<(Member, Ty)> {
        let params = self.primary_constructor(def).map_or(&[][..], |id| &self[id].params);
        params.iter().filter_map(|param| self.find_named(self[def].self_ty, param.name, def)).collect()
    }

    /// The nearest member of a name in `ty` or its base classes that the type `within` can access.
    pub(crate) fn find_named(&self, ty: Ty, name: Name, within: TypeDefId) -> Option<(Member, Ty)> {
        self.self_and_bases(ty).find_map(|owner| {
            let members = self.members_named(self.type_def(owner)?, name);
            Some((*members.iter().find(|&&member| self.is_accessible(member, Some(within), None))?, owner))
        })
    }

    /// The record that a record class derives from.
    pub(crate) fn base_record(&self, def: TypeDefId) -> Option<Ty> {
        self.bases(def).class.filter(|&base| base != Ty::OBJECT && !self[def].is_value_type() && self.is_record(base))
    }

    fn method_with_params(&self, candidates: &[Member], params: &[Param]) -> Option<MethodId> {
        let is_same = |(a, b): (&Param, &Param)| {
            a.ref_kind.is_by_ref() == b.ref_kind.is_by_ref() && self.is_identical(a.ty, b.ty)
        };
        candidates.iter().filter_map(|member| member.as_method()).find(|&id| {
            let method = &self[id];
            method.type_params.is_empty()
                && method.params.len() == params.len()
                && method.params.iter().zip(params).all(is_same)
        })
    }

    /// The name, parameters and return type of a record's method; `None` if this record has no such method.
    pub(crate) fn record_signature(
        &self,
        def: TypeDefId,
        which: RecordMember,
        primary: Option<MethodId>,
    ) -> Option<(Name, Vec<Param>, Ty)> {
        let own = self[def].self_ty;
        let is_class = !self[def].is_value_type();
        let annotated = |name, ty, byte| Param {
            nullability: if is_class { outermost(self, ty, byte) } else { Nullability::new() },
            ..Param::new(name, ty)
        };
        let operands = || vec![annotated(name!("left"), own, 2), annotated(name!("right"), own, 2)];
        Some(match which {
            RecordMember::EqualityContract => {
                (name!("get_EqualityContract"), Vec::new(), self.well_known_type(WellKnown::Type, &[]))
            }
            RecordMember::ToString => (*names::TO_STRING, Vec::new(), Ty::STRING),
            RecordMember::PrintMembers => {
                let builder = annotated(name!("builder"), self.well_known_type(WellKnown::StringBuilder, &[]), 1);
                (name!("PrintMembers"), vec![builder], Ty::BOOL)
            }
            RecordMember::OperatorNotEquals => (*names::OP_INEQUALITY, operands(), Ty::BOOL),
            RecordMember::OperatorEquals => (*names::OP_EQUALITY, operands(), Ty::BOOL),
            RecordMember::GetHashCode => (*names::GET_HASH_CODE, Vec::new(), Ty::INT),
            RecordMember::EqualsObject => (*names::EQUALS, vec![annotated(name!("obj"), Ty::OBJECT, 2)], Ty::BOOL),
            RecordMember::EqualsBase => {
                (*names::EQUALS, vec![annotated(name!("other"), self.base_record(def)?, 2)], Ty::BOOL)
            }
            RecordMember::Equals => (*names::EQUALS, vec![annotated(name!("other"), own, 2)], Ty::BOOL),
            RecordMember::Clone if is_class => (*names::CLONE, Vec::new(), own),
            RecordMember::CopyConstructor if is_class => {
                (*names::CONSTRUCTOR, vec![annotated(name!("original"), own, 1)], Ty::VOID)
            }
            RecordMember::Clone | RecordMember::CopyConstructor => return None,
            RecordMember::Deconstruct => {
                let out = |param: &Param| Param {
                    ref_kind: RefKind::Out,
                    nullability: param.nullability.clone(),
                    ..Param::new(param.name, param.ty)
                };
                let params: Vec<Param> = self[primary?].params.iter().map(out).collect();
                (*names::DECONSTRUCT, (!params.is_empty()).then_some(params)?, Ty::VOID)
            }
        })
    }
}

/// The nullable annotations of a class whose type arguments are oblivious.
fn outermost(db: &Program, ty: Ty, byte: u8) -> Nullability {
    let mut bytes = Nullability::new();
    db.any_part(ty, &mut |part| {
        if !db.is_value_type(part)
            || !db.type_args(part).is_empty() && db.nullable_underlying(part).is_none()
            || db.type_param(part).is_some()
        {
            bytes.push(if bytes.is_empty() { byte } else { 0 });
        }
        false
    });
    bytes
}

impl Members<'_> {
    pub(super) fn declare_record_members(&mut self, primary: Option<TypePart>) {
        let (declared, initializers) = (self.table.all.len(), self.table.initializers.len());
        if !self.owner.is_value_type() && self.table.named(name!("EqualityContract")).is_empty() {
            self.declare_equality_contract();
        }
        if let Some((part, constructor)) = primary.zip(self.table.primary_constructor) {
            let written = self.db.tree(part.scope.file)[part.decl].params.iter().flat_map(|params| &params.list);
            for (index, (param, syntax)) in self.db[constructor].params.iter().zip(written).enumerate() {
                self.declare_positional_property(part.scope, index, param, syntax);
            }
        }
        // The positional members come first in layout, in printing and in initialization.
        self.table.all.rotate_left(declared);
        self.table.initializers.rotate_left(initializers);
        for which in METHODS {
            let Some((name, params, return_ty)) =
                self.db.record_signature(self.id, which, self.table.primary_constructor)
            else {
                continue;
            };
            let is_replaceable = !matches!(
                which,
                RecordMember::EqualsObject
                    | RecordMember::EqualsBase
                    | RecordMember::OperatorEquals
                    | RecordMember::OperatorNotEquals
            );
            let is_replaced = is_replaceable && self.db.method_with_params(self.table.named(name), &params).is_some();
            if !is_replaced && !self.inherits_sealed(which) {
                let return_nullability = if self.db.is_reference_type(return_ty) && !self.owner.is_value_type() {
                    outermost(self.db, return_ty, 1)
                } else {
                    Nullability::new()
                };
                let method =
                    Method { params: params.into(), return_nullability, ..Method::new(name, self.id, return_ty) };
                self.add_implicit(self.record_method(which, method));
            }
        }
    }

    /// A base record's sealed `ToString` serves its descendants.
    fn inherits_sealed(&self, which: RecordMember) -> bool {
        let db = self.db;
        let mut inherited =
            db.self_and_bases(self.owner.self_ty).skip(1).flat_map(|base| db.methods_named(base, *names::TO_STRING));
        which == RecordMember::ToString
            && inherited.find(|found| db[found.def].params.is_empty()).is_some_and(|found| db[found.def].is_sealed())
    }

    /// How a member that derived records extend is declared: private in a sealed root, else protected and virtual.
    fn extensible(&self) -> (Accessibility, SymbolFlags) {
        match self.db.bases(self.id).class.filter(|&base| base != Ty::OBJECT && !self.owner.is_value_type()) {
            Some(_) => (Accessibility::Protected, SymbolFlags::OVERRIDE),
            None if self.owner.is_sealed() => (Accessibility::Private, SymbolFlags::empty()),
            None => (Accessibility::Protected, SymbolFlags::VIRTUAL),
        }
    }

    fn record_method(&self, which: RecordMember, mut method: Method) -> Method {
        let unless_sealed = if self.owner.is_sealed() { SymbolFlags::empty() } else { SymbolFlags::VIRTUAL };
        method.implementation = MethodImplementation::Synthesized(Synthesized::Record(which));
        method.accessibility = Accessibility::Public;
        match which {
            RecordMember::ToString | RecordMember::GetHashCode | RecordMember::EqualsObject => {
                method.flags = SymbolFlags::OVERRIDE;
            }
            RecordMember::EqualsBase => method.flags = SymbolFlags::OVERRIDE | SymbolFlags::SEALED,
            RecordMember::Equals => method.flags = unless_sealed,
            RecordMember::PrintMembers | RecordMember::EqualityContract => {
                (method.accessibility, method.flags) = self.extensible();
            }
            RecordMember::OperatorEquals | RecordMember::OperatorNotEquals => {
                (method.kind, method.flags) = (MethodKind::Operator, SymbolFlags::STATIC);
            }
            RecordMember::Clone => {
                method.flags =
                    if self.db.base_record(self.id).is_some() { SymbolFlags::OVERRIDE } else { unless_sealed };
                if self.owner.is_abstract() {
                    method.flags = (method.flags | SymbolFlags::ABSTRACT) - SymbolFlags::VIRTUAL;
                    method.implementation = MethodImplementation::None;
                }
            }
            RecordMember::CopyConstructor => {
                method.kind = MethodKind::Constructor;
                method.accessibility =
                    if self.owner.is_sealed() { Accessibility::Private } else { Accessibility::Protected };
                method.flags = SymbolFlags::SETS_REQUIRED_MEMBERS;
            }
            RecordMember::Deconstruct => {}
        }
        if self.owner.is_value_type()
            && !method.is_static()
            && !self.owner.is_readonly()
            && self.reads_without_writing(which)
        {
            method.flags |= SymbolFlags::READONLY;
        }
        method
    }

    /// Whether a method of a record struct calls only `readonly` members, and so can be `readonly` itself.
    fn reads_without_writing(&self, which: RecordMember) -> bool {
        let db = self.db;
        let methods = self.table.all.iter().filter_map(|member| member.as_method()).map(|id| &db[id]);
        let mut mutating = methods.filter(|method| !method.is_static() && !method.is_readonly());
        match which {
            RecordMember::PrintMembers | RecordMember::Deconstruct => {
                !mutating.any(|method| method.kind == MethodKind::Getter)
            }
            RecordMember::ToString => !mutating.any(|method| method.name == "PrintMembers"),
            RecordMember::EqualsObject => !mutating.any(|method| method.name == *names::EQUALS),
            _ => true,
        }
    }

    fn declare_equality_contract(&mut self) {
        let db = self.db;
        let Some(scope) = self.owner.parts().first().map(|part| part.scope) else { return };
        let (accessibility, flags) = self.extensible();
        let name = name!("EqualityContract");
        let property = Property::new(name, self.id, db.well_known_type(WellKnown::Type, &[]));
        let property = Property {
            accessibility,
            flags: flags | SymbolFlags::IMPLICIT,
            span: self.owner.span,
            nullability: [1].into_iter().collect(),
            ..property
        };
        let mut draft = Draft { id: db.symbols.properties.reserve(), property, name, scope };
        let implementation = MethodImplementation::Synthesized(Synthesized::Record(RecordMember::EqualityContract));
        draft.property.getter =
            Some(self.add_implicit(Method { implementation, ..self.accessor_of(&draft, AccessorKind::Get) }));
        self.add(db.symbols.properties.fill(draft.id, draft.property));
    }

    fn declare_positional_property(&mut self, scope: Scope, index: usize, param: &Param, syntax: &ast::Param) {
        let db = self.db;
        let inherited =
            db.bases(self.id).class.and_then(|base| db.find_named(base, param.name, self.id)).map(|found| found.0);
        let flags = match inherited {
            _ if self
                .table
                .named(param.name)
                .iter()
                .any(|member| matches!(member, Member::Field(_) | Member::Property(_))) =>
            {
                return;
            }
            Some(Member::Property(id)) if db[id].is_abstract() => SymbolFlags::OVERRIDE,
            Some(_) => return,
            None => SymbolFlags::empty(),
        };
        let id = db.symbols.properties.reserve();
        let scope = Scope { member: Some(id.into()), ..scope };
        let written = Written::new(&syntax.attributes, POSITIONAL_LOCATIONS, &mut Vec::new());
        let attributes = written.at(Location::Property, &scope);
        let flags = flags | SymbolFlags::IMPLICIT | db.stated_flags(&attributes);
        let property = Property {
            flags,
            attributes,
            span: param.span,
            nullability: param.nullability.clone(),
            ..Property::new(param.name, self.id, param.ty)
        };
        let mut draft = Draft { id, property, name: param.name, scope };
        let is_settable = self.owner.is_value_type() && !self.owner.is_readonly();
        let field = self.add_backing_field(&mut draft, is_settable, written.at(Location::Field, &scope));
        self.add_initializer(field, scope, InitializerValue::Parameter(index));
        let setter = if is_settable { AccessorKind::Set } else { AccessorKind::Init };
        draft.property.getter = Some(self.add_implicit(self.accessor_of(&draft, AccessorKind::Get)));
        draft.property.setter = Some(self.add_implicit(self.accessor_of(&draft, setter)));
        self.add(db.symbols.properties.fill(id, draft.property));
    }
}
