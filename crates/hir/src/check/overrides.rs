//! Overriding and hiding (§15.3.5, §15.6.5, §15.7.6).

use whet_diagnostics::Code;

use super::Checker;
use crate::convert::is_identity_or_reference;
use crate::declare::{Inherited, RefMatch};
use crate::{Accessibility, FieldKind, Member, MethodId, MethodKind, RefKind, Report, SymbolFlags, Ty, WellKnown};

impl Checker<'_> {
    pub(super) fn overriding_and_hiding(&mut self, member: Member) {
        let db = self.db;
        let flags = member.flags(db);
        match member {
            _ if member.explicit_interface(db).is_some() => {}
            Member::Field(id) if db[id].kind != FieldKind::Declared || db.is_enum(db[db[id].owner].self_ty) => {}
            Member::Method(id) if db[id].is_accessor() && db[id].is_override() => self.accessor_override(id),
            Member::Method(id) if db[id].kind != MethodKind::Ordinary => {}
            _ if flags.contains(SymbolFlags::OVERRIDE) => self.overriding(member),
            _ if flags.contains(SymbolFlags::IMPLICIT) => {}
            _ => self.hiding(member),
        }
    }

    fn hiding(&mut self, member: Member) {
        let db = self.db;
        let Some(owner) = member.owner(db).map(|owner| &db[owner]) else { return };
        let span = self.span(member);
        let in_interfaces = || db.all_interfaces(owner.self_ty).iter().find_map(|&base| db.inherited_in(member, base));
        let found = if owner.is_interface() { in_interfaces() } else { db.find_inherited(member) };
        let is_new = member.flags(db).contains(SymbolFlags::NEW);
        let Some(Inherited::Same(other, _) | Inherited::OtherKind(other)) = found else {
            let hides_object = owner.is_interface() && db.inherited_in(member, Ty::OBJECT).is_some();
            return self.each(
                span,
                &[(is_new && !hides_object, Code::CS0109, "this member hides nothing, so it does not need `new`")],
            );
        };
        let (flags, hidden) = (other.flags(db), || db.display_member(other));
        let is_class_slot =
            flags.intersects(SymbolFlags::DISPATCHED) && !owner.is_interface() && other.as_type().is_none();
        if is_class_slot
            && flags.contains(SymbolFlags::ABSTRACT)
            && owner.is_abstract()
            && member.accessibility(db) > Accessibility::PrivateProtected
            && member.accessibility(db) != Accessibility::Internal
        {
            let hidden = hidden();
            self.report_against(
                Code::CS0533,
                span,
                format!("this hides the abstract `{hidden}`, which then cannot be overridden"),
                other,
            );
        }
        if flags.contains(SymbolFlags::REQUIRED) {
            let hidden = hidden();
            self.report_against(Code::CS9031, span, format!("the required member `{hidden}` cannot be hidden"), other);
        }
        if is_new || other.as_method().is_some_and(|id| db[id].kind == MethodKind::Destructor) {
            return;
        }
        let hidden = hidden();
        if is_class_slot && matches!(found, Some(Inherited::Same(..))) {
            self.report_against(
                Code::CS0114,
                span,
                format!("this hides `{hidden}`; write `override` to override it, or else `new`"),
                other,
            );
        } else {
            self.report_against(
                Code::CS0108,
                span,
                format!("this hides `{hidden}`; write `new` if that is meant"),
                other,
            );
        }
    }

    fn overriding(&mut self, member: Member) {
        let db = self.db;
        let span = self.span(member);
        match db.find_inherited(member) {
            Some(Inherited::Same(other, base)) => self.override_of(member, other, base),
            Some(Inherited::OtherKind(other)) => {
                let other_name = db.display_member(other);
                match member {
                    Member::Method(_) => self.report_against(
                        Code::CS0505,
                        span,
                        format!("`{other_name}` is not a method, so a method cannot override it"),
                        other,
                    ),
                    Member::Property(_) => self.report_against(
                        Code::CS0544,
                        span,
                        format!("`{other_name}` is not a property, so a property cannot override it"),
                        other,
                    ),
                    _ => self.report_against(
                        Code::CS0072,
                        span,
                        format!("`{other_name}` is not an event, so an event cannot override it"),
                        other,
                    ),
                }
            }
            None if member.params(db).iter().any(|param| db.contains_error(param.ty))
                || member.owner(db).is_some_and(|owner| db.bases(owner).has_error) => {}
            None => self.diags.report(Code::CS0115, span, "no base class has a member with this signature to override"),
        }
    }

    fn override_of(&mut self, member: Member, other: Member, base: Ty) {
        let db = self.db;
        let Some(own) = member.owner(db).map(|owner| db[owner].self_ty) else { return };
        let flags = other.flags(db);
        let (ty, base_ty) = (member.ty(db), db.substitute(other.ty(db), db.aligning(other, base, member)));
        let may_be_covariant =
            member.ref_kind(db) == RefKind::Value && member.as_event().is_none() && member.accessors(db)[1].is_none();
        let has_other_type = !(db.contains_error(ty)
            || db.is_identical(ty, base_ty)
            || may_be_covariant && is_identity_or_reference(db, ty, base_ty));
        let is_twin =
            |twin: &Member| *twin != other && db.same_signature((member, own), (*twin, base), RefMatch::Compatible);
        let is_ambiguous = !db.type_args(base).is_empty()
            && other.owner(db).is_some_and(|owner| db.namesakes(owner, member).iter().any(is_twin));
        let is_finalizer = other.as_method().is_some_and(|id| db[id].kind == MethodKind::Destructor);
        let changes_init = member.accessors(db)[1]
            .zip(other.accessors(db)[1])
            .is_some_and(|(a, b)| db[a].is_init_only() != db[b].is_init_only());
        let rules = [
            (is_ambiguous, Code::CS0462, "two inherited members have this signature, so neither can be overridden"),
            (is_finalizer, Code::CS0249, "write a destructor instead of overriding `Finalize`"),
            (
                !flags.intersects(SymbolFlags::DISPATCHED),
                Code::CS0506,
                "the inherited member is not virtual, so it cannot be overridden",
            ),
            (
                flags.contains(SymbolFlags::SEALED),
                Code::CS0239,
                "the inherited member is sealed, so it cannot be overridden",
            ),
            (
                !self.keeps_accessibility(member, other),
                Code::CS0507,
                "an override must have the accessibility of the inherited member",
            ),
            (
                self.renames_tuples((member, own), (other, base)),
                Code::CS8139,
                "an override cannot rename the tuple elements of the inherited member",
            ),
            (
                flags.contains(SymbolFlags::REQUIRED) && !member.flags(db).contains(SymbolFlags::REQUIRED),
                Code::CS9030,
                "an override of a required member must be `required`",
            ),
            (
                member.ref_kind(db) != other.ref_kind(db),
                Code::CS8148,
                "an override must return by reference exactly as the inherited member does",
            ),
            (
                has_other_type && member.as_method().is_some(),
                Code::CS0508,
                "an override must return the type that the inherited method does",
            ),
            (has_other_type, Code::CS1715, "an override must have the type of the inherited member"),
            (changes_init, Code::CS8853, "an override must use `init` exactly where the inherited property does"),
            (
                self.widens_scope(member, other),
                Code::CS8987,
                "a parameter that the inherited member has as `scoped` must be `scoped` here",
            ),
        ];
        if let Some(&(_, code, message)) = rules.iter().find(|rule| rule.0) {
            self.report_against(code, self.span(member), message, other);
        }
    }

    fn keeps_accessibility(&self, member: Member, other: Member) -> bool {
        let db = self.db;
        let is_foreign = other.owner(db).is_some_and(|owner| !db[db[owner].assembly].shares_internals);
        match other.accessibility(db) {
            Accessibility::ProtectedInternal if is_foreign => member.accessibility(db) == Accessibility::Protected,
            inherited => member.accessibility(db) == inherited,
        }
    }

    /// Whether a member names tuple elements, and not as the member that it stands for does.
    pub(super) fn renames_tuples(&self, (member, own): (Member, Ty), (other, base): (Member, Ty)) -> bool {
        let db = self.db;
        let types =
            |member: Member| std::iter::once(member.ty(db)).chain(member.params(db).iter().map(|param| param.ty));
        types(member).any(|ty| db.contains_tuple_names(ty))
            && types(member).zip(types(other)).any(|(ty, inherited)| {
                let (ty, inherited) =
                    (db.member_type(ty, own), db.substitute(inherited, db.aligning(other, base, member)));
                ty != inherited
                    && db.is_identical(ty, inherited)
                    && !db.contains_dynamic(ty)
                    && !db.contains_dynamic(inherited)
            })
    }

    /// Whether a parameter may escape from a member although callers of the one that it stands for assume it cannot.
    pub(super) fn widens_scope(&self, member: Member, other: Member) -> bool {
        let db = self.db;
        let is_scoped = |param: &crate::Param| {
            param.is_scoped
                || param.ref_kind == RefKind::Out
                    && !db.has_attribute(&param.attributes, WellKnown::UnscopedRefAttribute)
        };
        let is_outlet =
            |param: &crate::Param| matches!(param.ref_kind, RefKind::Ref | RefKind::Out) && db.is_ref_struct(param.ty);
        member.params(db).iter().zip(other.params(db)).any(|(own, inherited)| is_scoped(inherited) && !is_scoped(own))
            && (member.ref_kind(db).is_by_ref()
                || db.is_ref_struct(member.ty(db))
                || member.params(db).len() > 1 && member.params(db).iter().any(is_outlet))
    }

    fn accessor_override(&mut self, id: MethodId) {
        let db = self.db;
        let (method, span) = (&db[id], self.span(id));
        let Some(Member::Property(property)) = method.associated else { return };
        let Some(base) = db.overridden_property(db.property_ref(property)) else { return };
        let inherited = db
            .overridden_method(db.method_ref(id))
            .filter(|found| db.is_accessible(found.def, Some(method.owner), None));
        let is_restricted = inherited.is_some_and(|found| !self.keeps_accessibility(id.into(), found.def.into()));
        self.first(
            span,
            &[
                (
                    inherited.is_none() && method.kind == MethodKind::Getter,
                    Code::CS0545,
                    "the inherited property has no `get` accessor to override",
                ),
                (inherited.is_none(), Code::CS0546, "the inherited property has no `set` accessor to override"),
                (
                    is_restricted && self.keeps_accessibility(property.into(), base.def.into()),
                    Code::CS0507,
                    "an override must have the accessibility of the inherited member",
                ),
            ],
        );
    }
}
