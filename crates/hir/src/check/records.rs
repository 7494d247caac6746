//! Records: a member that is declared in place of one the compiler would make must be usable as that one.

use whet_diagnostics::Code;
use whet_syntax::ast::ModifierSet as M;
use whet_syntax::name;

use super::Checker;
use crate::{Accessibility, Member, MethodId, RecordMember, Report, SymbolFlags, Ty, TypeDefId, WellKnown};

impl Checker<'_> {
    pub(super) fn record(&mut self, def: TypeDefId) {
        use RecordMember::{CopyConstructor, Deconstruct, Equals, GetHashCode, PrintMembers, ToString};
        let db = self.db;
        let own = db[def].self_ty;
        for &member in db.members_named(def, name!("Clone")) {
            self.diags.report(Code::CS8859, self.span(member), "a record cannot have a member named `Clone`");
        }
        for &field in db.instance_fields_of(def).iter().filter(|&&field| db.is_pointer(db[field].ty)) {
            self.diags.report(
                Code::CS8908,
                self.span(field),
                "a record cannot hold a pointer, since it could not compare it",
            );
        }
        let declared = |which| db.record_method(own, which).map(|found| found.def).filter(|&id| !db[id].is_implicit());
        for which in [Equals, GetHashCode, ToString, PrintMembers, CopyConstructor, Deconstruct] {
            if let Some(id) = declared(which).filter(|&id| Some(id) != db.primary_constructor(def)) {
                self.replacement(id, which);
            }
        }
        if let Some(equals) = declared(Equals).filter(|_| declared(GetHashCode).is_none()) {
            self.diags.report(Code::CS8851, self.span(equals), "this record declares `Equals` but not `GetHashCode`");
        }
        if db.primary_constructor(def).is_some_and(|primary| db.is_copy_constructor(primary)) {
            self.diags.report(
                Code::CS8910,
                self.span(def),
                "the primary constructor has the signature of the copy constructor",
            );
        }
        if let Some(base) = db.bases(def).class.filter(|&base| base != Ty::OBJECT && !db[def].is_value_type()) {
            let inherited =
                db.record_method(base, CopyConstructor).filter(|found| db.is_accessible(found.def, Some(def), None));
            self.each(
                self.span(def),
                &[(
                    inherited.is_none() && declared(CopyConstructor).is_none(),
                    Code::CS8867,
                    "the base class has no accessible copy constructor",
                )],
            );
        }
        self.equality_contract(def);
        self.positional_members(def);
    }

    fn replacement(&mut self, id: MethodId, which: RecordMember) {
        let db = self.db;
        let (method, span) = (&db[id], self.span(id));
        let owner = &db[method.owner];
        let has_other_result = db
            .record_signature(method.owner, which, db.primary_constructor(method.owner))
            .is_some_and(|(_, _, result)| result != method.return_ty);
        let wrong_result = (
            has_other_result && method.return_ty != Ty::ERROR,
            Code::CS8874,
            "this member of a record must have the return type of the one it replaces",
        );
        let not_public =
            (method.accessibility != Accessibility::Public, Code::CS8873, "this member of a record must be public");
        let is_static = (method.is_static(), Code::CS8877, "this member of a record cannot be static");
        let is_closed = !owner.is_sealed() && (method.is_sealed() || !method.flags.intersects(SymbolFlags::DISPATCHED));
        let not_virtual =
            (is_closed, Code::CS8872, "this member must be open to overriding, since the record is not sealed");
        match which {
            RecordMember::Equals => {
                self.each(span, &[not_public, wrong_result]);
                self.first(span, &[not_virtual, is_static]);
            }
            RecordMember::GetHashCode | RecordMember::ToString => {
                let is_objects = db.least_overridden(db.method_ref(id)).owner == Ty::OBJECT;
                self.first(
                    span,
                    &[
                        (
                            !method.is_override() || !is_objects && db.overridden_method(db.method_ref(id)).is_some(),
                            Code::CS8869,
                            "this member of a record must override that of `object`",
                        ),
                        (
                            which == RecordMember::GetHashCode && is_closed,
                            Code::CS8870,
                            "this member cannot be sealed, since the record is not",
                        ),
                    ],
                );
            }
            RecordMember::PrintMembers => {
                if !self.first(span, &[wrong_result]) {
                    self.extensible_member(id.into(), Code::CS8871);
                }
            }
            RecordMember::CopyConstructor => {
                let is_open = matches!(method.accessibility, Accessibility::Public | Accessibility::Protected);
                self.each(
                    span,
                    &[(
                        !owner.is_sealed() && !is_open,
                        Code::CS8878,
                        "the copy constructor must be public or protected, since the record is not sealed",
                    )],
                );
            }
            _ => self.each(span, &[not_public, wrong_result, is_static]),
        }
    }

    /// `PrintMembers` and `EqualityContract` are private in a sealed root record, else protected and overridable.
    fn extensible_member(&mut self, member: Member, not_override: Code) {
        let db = self.db;
        let Some(def) = member.owner(db) else { return };
        let (flags, accessibility, span) = (member.flags(db), member.accessibility(db), self.span(member));
        let is_derived = db.base_record(def).is_some();
        let is_private = db[def].is_sealed() && !is_derived;
        self.each(
            span,
            &[
                (
                    is_private && accessibility != Accessibility::Private,
                    Code::CS8879,
                    "this member of a sealed record must be private",
                ),
                (
                    !is_private && accessibility != Accessibility::Protected,
                    Code::CS8875,
                    "this member of a record must be protected",
                ),
            ],
        );
        let is_closed = flags.contains(SymbolFlags::SEALED) || !flags.intersects(SymbolFlags::DISPATCHED);
        self.each(
            span,
            &[(
                is_derived && !flags.contains(SymbolFlags::OVERRIDE),
                not_override,
                "this member must override that of the base record",
            )],
        );
        self.first(
            span,
            &[
                (
                    !db[def].is_sealed() && is_closed,
                    Code::CS8872,
                    "this member must be open to overriding, since the record is not sealed",
                ),
                (flags.contains(SymbolFlags::STATIC), Code::CS8877, "this member of a record cannot be static"),
            ],
        );
    }

    fn equality_contract(&mut self, def: TypeDefId) {
        let db = self.db;
        let found = db.members_named(def, name!("EqualityContract")).iter().find_map(|member| member.as_property());
        let Some(id) = found.filter(|&id| !db[id].is_implicit() && !db[def].is_value_type()) else { return };
        self.each(
            self.span(id),
            &[
                (
                    !db.is_well_known(db[id].ty, WellKnown::Type) && db[id].ty != Ty::ERROR,
                    Code::CS8874,
                    "this member of a record must have the return type of the one it replaces",
                ),
                (db[id].getter.is_none(), Code::CS8906, "a record's `EqualityContract` needs a `get` accessor"),
            ],
        );
        self.extensible_member(id.into(), Code::CS8876);
    }

    fn positional_members(&mut self, def: TypeDefId) {
        let db = self.db;
        let Some(primary) = db.primary_constructor(def) else { return };
        let lists = db[def].parts().iter().filter_map(|part| db.tree(part.scope.file)[part.decl].params.as_ref());
        for (param, syntax) in db[primary].params.iter().zip(lists.take(1).flat_map(|params| &params.list)) {
            if let Some(span) = syntax.modifiers.span_of(M::REF | M::OUT).filter(|_| !syntax.modifiers.has(M::READONLY))
            {
                self.diags.report(Code::CS0631, span, "`ref` and `out` are not allowed here");
            }
            let declared = db
                .members_named(def, param.name)
                .iter()
                .find(|member| matches!(member, Member::Field(_) | Member::Property(_)));
            let found = declared
                .map(|&member| (member, db[def].self_ty))
                .or_else(|| db.find_named(db[def].self_ty, param.name, def));
            let Some((member, owner)) = found else { continue };
            let is_readable = member.as_field().is_some()
                || member.as_property().is_some_and(|def| db.getter(crate::PropertyRef { def, owner }).is_some());
            let has_type =
                db.is_identical(db.member_type(member.ty(db), owner), param.ty) || db.contains_error(param.ty);
            let is_usable = is_readable && has_type && !member.is_static(db);
            self.each(
                syntax.name.span,
                &[(
                    !is_usable,
                    Code::CS8866,
                    "the member with this parameter's name must be a readable instance field or property of its type",
                )],
            );
            if let Some(ty) =
                syntax.ty.filter(|_| member.flags(db).contains(SymbolFlags::IMPLICIT) && member.owner(db) == Some(def))
            {
                self.stored_type(param.ty, def, false, db.tree(syntax.span.file)[ty].span);
            }
        }
    }
}
