//! Fields that the whole program never reads or never assigns.

use rustc_hash::FxHashSet;
use whet_diagnostics::{Code, Diagnostic};
use whet_hir::{Accessibility, FieldId, FieldKind, Member, Program, Ty, TypeDefId, WellKnown};

/// The source fields that some bodies read and write. Each body gathers its own, and the driver merges them.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct FieldUsage {
    read: Vec<FieldId>,
    written: Vec<FieldId>,
    /// Types whose fields code that we cannot see may read and write.
    escaped: Vec<TypeDefId>,
}

impl FieldUsage {
    pub(crate) fn read(&mut self, db: &Program, field: FieldId) {
        if db[field].row.is_none() && self.read.last() != Some(&field) {
            self.read.push(field);
        }
    }

    pub(crate) fn write(&mut self, db: &Program, field: FieldId) {
        if db[field].row.is_none() {
            self.written.push(field);
        }
    }

    pub(crate) fn escape(&mut self, db: &Program, ty: Ty) {
        self.escaped.extend(source_type(db, ty));
    }

    /// Adds what another body does.
    pub fn merge(&mut self, mut other: Self) {
        self.read.append(&mut other.read);
        self.written.append(&mut other.written);
        self.escaped.append(&mut other.escaped);
    }

    /// Reports the fields that no other assembly can use, and that the merged bodies do not.
    pub fn report_unused(self, program: &Program, diagnostics: &mut Vec<Diagnostic>) {
        let escaped = with_field_types(program, self.escaped);
        let (read, written): (FxHashSet<_>, FxHashSet<_>) =
            (self.read.into_iter().collect(), self.written.into_iter().collect());
        let shares_internals =
            program.has_attribute(program.assembly_attributes(), WellKnown::InternalsVisibleToAttribute);
        for &owner in program.source_types().iter().filter(|owner| !escaped.contains(owner)) {
            let is_within =
                |wanted| program.enclosing_defs(Some(owner)).any(|def| program[def].accessibility == wanted);
            for id in program.members(owner).iter().filter_map(|&member| field_of(program, member)) {
                let field = &program[id];
                let is_unread = field.accessibility == Accessibility::Private && !read.contains(&id);
                let is_unassigned = !written.contains(&id);
                let is_internal =
                    || field.accessibility == Accessibility::Internal || is_within(Accessibility::Internal);
                let is_hidden = || {
                    field.accessibility == Accessibility::Private
                        || is_within(Accessibility::Private)
                        || (is_internal() && !shares_internals)
                };
                if (is_unread || is_unassigned) && is_hidden() && !is_laid_out(program, owner) {
                    diagnostics.extend(warning(program, id, is_unread, is_unassigned));
                }
            }
        }
    }
}

fn warning(db: &Program, id: FieldId, is_unread: bool, is_unassigned: bool) -> Option<Diagnostic> {
    let field = &db[id];
    let (member, kind) = match field.kind {
        FieldKind::Event(event) => (Member::Event(event), "event"),
        _ => (Member::Field(id), "field"),
    };
    let (code, problem) = match (member, is_unread, is_unassigned) {
        (_, true, false) => (Code::CS0414, "is assigned, but its value is never used"),
        (Member::Event(_), true, true) => (Code::CS0067, "is never raised"),
        (_, true, true) => (Code::CS0169, "is never used"),
        (Member::Field(_), false, true) if !is_set_by_attribute(db, id) => {
            (Code::CS0649, "is never assigned, so it keeps its default value")
        }
        _ => return None,
    };
    Some(Diagnostic::new(code, member.span(db)?, format!("the {kind} `{}` {problem}", db.display_member(member))))
}

fn field_of(db: &Program, member: Member) -> Option<FieldId> {
    match member {
        Member::Field(field) => (db[field].kind == FieldKind::Declared && !db[field].is_const()).then_some(field),
        Member::Event(event) => db[event].backing_field,
        _ => None,
    }
}

/// The fields of such a type may exist only to take up room.
fn is_laid_out(db: &Program, owner: TypeDefId) -> bool {
    let attributes = &db[owner].attributes;
    db.has_attribute(attributes, WellKnown::StructLayoutAttribute)
        || db.has_attribute(attributes, WellKnown::InlineArrayAttribute)
}

/// Whether an attribute assigns the field with a `Name = value` argument.
fn is_set_by_attribute(db: &Program, field: FieldId) -> bool {
    let members = db.source_types().iter().flat_map(|&def| db.members(def).iter().copied().chain([Member::Type(def)]));
    let lists = members.flat_map(|it| it.params(db).iter().map(|param| &param.attributes).chain([it.attributes(db)]));
    let mut attributes =
        lists.chain([db.assembly_attributes(), db.module_attributes()]).flat_map(|it| db.attributes(it));
    db.is_or_derives_from(db[db[field].owner].self_ty, WellKnown::Attribute)
        && attributes.any(|attribute| attribute.named.iter().any(|it| it.member == Member::Field(field)))
}

fn source_type(db: &Program, mut ty: Ty) -> Option<TypeDefId> {
    while let Some(element) = db.array_element(ty) {
        ty = element;
    }
    db.type_def(ty).filter(|&def| db[def].is_source())
}

fn with_field_types(db: &Program, mut pending: Vec<TypeDefId>) -> FxHashSet<TypeDefId> {
    let mut found = FxHashSet::default();
    while let Some(def) = pending.pop() {
        if found.insert(def) {
            let fields = db.members(def).iter().filter_map(|member| member.as_field());
            pending.extend(fields.filter_map(|field| source_type(db, db[field].ty)));
        }
    }
    found
}
