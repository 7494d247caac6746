//! The members of a type, by name and in order.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whet_syntax::Name;

use crate::declare::DeclaredMember;
use crate::import::ImportedMembers;
use crate::{
    FieldId, FieldInitializer, FieldKind, Member, MethodId, Program, PropertyId, SymbolFlags, TypeDefId, TypeOrigin,
    names,
};

pub(crate) enum MemberTable {
    Source(SourceMembers),
    Imported(ImportedMembers),
}

/// The members of a type that the sources or the compiler declare.
#[derive(Default)]
pub(crate) struct SourceMembers {
    pub(crate) all: Vec<Member>,
    /// Those with syntax of their own, and both parts of a partial method. Accessors and types are not listed.
    pub(crate) declared: Vec<DeclaredMember>,
    pub(crate) explicit_methods: Vec<MethodId>,
    by_name: FxHashMap<Name, SmallVec<[Member; 2]>>,
    indexers: Vec<PropertyId>,
    required: Vec<Member>,
    /// The field that would hold each parameter of the primary constructor.
    pub(crate) capture_fields: Vec<FieldId>,
    pub(crate) primary_constructor: Option<MethodId>,
    pub(crate) initializers: Vec<FieldInitializer>,
    instance_fields: OnceLock<Box<[FieldId]>>,
}

impl SourceMembers {
    pub(crate) fn add(&mut self, db: &Program, member: Member) {
        self.all.push(member);
        self.required.extend(member.flags(db).contains(SymbolFlags::REQUIRED).then_some(member));
        match member {
            _ if member.explicit_interface(db).is_some() => self.explicit_methods.extend(member.as_method()),
            Member::Property(id) if db[id].is_indexer() => self.indexers.push(id),
            Member::Field(id) if !matches!(db[id].kind, FieldKind::Declared | FieldKind::FixedBuffer) => {}
            _ => self.by_name.entry(member.name(db)).or_default().push(member),
        }
    }

    pub(crate) fn named(&self, name: Name) -> &[Member] {
        self.by_name.get(&name).map_or(&[], |members| members)
    }
}

impl Program {
    /// `None` for a missing type, and for a source type whose members are not declared yet.
    pub(crate) fn member_table(&self, def: TypeDefId) -> Option<&MemberTable> {
        let symbol = &self[def];
        match symbol.origin {
            TypeOrigin::Imported(row) => {
                Some(symbol.members.get_or_init(|| MemberTable::Imported(ImportedMembers::new(self, def, row))))
            }
            _ => symbol.members.get(),
        }
    }

    pub(crate) fn source_members(&self, def: TypeDefId) -> Option<&SourceMembers> {
        match self[def].members.get()? {
            MemberTable::Source(members) => Some(members),
            MemberTable::Imported(_) => None,
        }
    }

    /// The members of this name that a type itself declares, in order.
    ///
    /// Constructors, operators and accessors go by their metadata names; [`Method::kind`](crate::Method::kind) tells
    /// them from ordinary methods. Indexers, explicit implementations and hidden fields are not found.
    pub fn members_named(&self, def: TypeDefId, name: Name) -> &[Member] {
        match self.member_table(def) {
            Some(MemberTable::Source(members)) => members.named(name),
            Some(MemberTable::Imported(members)) => members.named(self, name),
            None => &[],
        }
    }

    /// All that a type declares, in the order of emission, accessors and nested types included.
    ///
    /// Capture fields are listed by [`Self::instance_fields_of`] alone. A partial method appears once.
    pub fn members(&self, def: TypeDefId) -> &[Member] {
        match self.member_table(def) {
            Some(MemberTable::Source(members)) => &members.all,
            Some(MemberTable::Imported(members)) => members.all(self),
            None => &[],
        }
    }

    /// The instance constructors. A struct's implicit parameterless one is not among them.
    pub fn constructors(&self, def: TypeDefId) -> impl Iterator<Item = MethodId> {
        self.members_named(def, *names::CONSTRUCTOR).iter().filter_map(|member| member.as_method())
    }

    /// The indexers that a type itself declares.
    #[doc(hidden)]
    pub fn indexers(&self, def: TypeDefId) -> &[PropertyId] {
        match self.member_table(def) {
            Some(MemberTable::Source(members)) => &members.indexers,
            Some(MemberTable::Imported(members)) => members.indexers(self),
            None => &[],
        }
    }

    /// The instance fields of a definition, in layout order. Only the captured parameters' fields are listed.
    #[doc(hidden)]
    pub fn instance_fields_of(&self, def: TypeDefId) -> &[FieldId] {
        let members = match self.member_table(def) {
            Some(MemberTable::Source(members)) => members,
            Some(MemberTable::Imported(members)) => return members.instance_fields(self),
            None => return &[],
        };
        let list = |_: &mut _| {
            let captured = if members.capture_fields.is_empty() {
                Vec::new()
            } else {
                crate::bind::captured_primary_parameters(self, def)
            };
            let captures = captured.into_iter().filter_map(|index| members.capture_fields.get(index).copied());
            let declared = members.all.iter().filter_map(|member| member.as_field());
            captures.chain(declared.filter(|&field| !self[field].is_static())).collect()
        };
        super::compute_once(self, &members.instance_fields, None, list).map_or(&[], |fields| fields)
    }

    /// The primary constructor of a source class, struct or record.
    #[doc(hidden)]
    pub fn primary_constructor(&self, def: TypeDefId) -> Option<MethodId> {
        self.source_members(def)?.primary_constructor
    }

    /// The field that holds a parameter of a primary constructor when members use it. Records have none.
    pub(crate) fn capture_field(&self, def: TypeDefId, parameter: usize) -> Option<FieldId> {
        self.source_members(def)?.capture_fields.get(parameter).copied()
    }

    /// The initializers of a source type's fields, static and instance, in the order that they run.
    #[doc(hidden)]
    pub fn initializers(&self, def: TypeDefId) -> &[FieldInitializer] {
        self.source_members(def).map_or(&[], |members| &members.initializers)
    }

    /// The `required` fields and properties that a type itself declares.
    #[doc(hidden)]
    pub fn required_members(&self, def: TypeDefId) -> impl Iterator<Item = Member> {
        let members = match self.source_members(def) {
            Some(members) => &members.required,
            None if self[def].flags.contains(SymbolFlags::HAS_REQUIRED_MEMBERS) => self.members(def),
            None => &[],
        };
        members.iter().copied().filter(|member| member.flags(self).contains(SymbolFlags::REQUIRED))
    }

    /// The types of this name and any arity that a type itself declares. It works before members are declared.
    pub(crate) fn nested_types_named(&self, def: TypeDefId, name: Name) -> impl Iterator<Item = TypeDefId> {
        self.nested_types(def).iter().filter(move |entry| entry.0 == name).map(|entry| self.type_of_entry(entry.1))
    }
}
