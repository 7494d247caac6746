//! `required` members: whoever can create the type must be able to set them.

use whet_diagnostics::Code;

use super::Checker;
use crate::{Accessibility, Member, Program, SymbolFlags};

impl Checker<'_> {
    pub(super) fn required_member(&mut self, member: Member) {
        let db = self.db;
        let setter = match member {
            _ if !member.flags(db).contains(SymbolFlags::REQUIRED) => return,
            Member::Field(id) => (!db[id].is_readonly()).then_some(member),
            Member::Property(id) => db.setter(db.property_ref(id)).map(|setter| setter.def.into()),
            _ => return,
        };
        self.each(
            self.span(member),
            &[
                (setter.is_none(), Code::CS9034, "a required member must be settable"),
                (
                    !is_as_visible_as_owner(db, member)
                        || setter.is_some_and(|setter| !is_as_visible_as_owner(db, setter)),
                    Code::CS9032,
                    "a required member, and its setter, must be as accessible as its type",
                ),
                (
                    member.ref_kind(db).is_by_ref() && member.as_property().is_some(),
                    Code::CS9043,
                    "a property that returns by reference cannot be required",
                ),
            ],
        );
    }
}

fn is_as_visible_as_owner(db: &Program, member: Member) -> bool {
    use Accessibility::{Internal, Private, PrivateProtected, Protected, ProtectedInternal, Public};
    match member.accessibility(db) {
        Public => true,
        Internal | ProtectedInternal => db
            .enclosing_defs(member.owner(db))
            .any(|def| matches!(db[def].accessibility, Private | PrivateProtected | Internal)),
        Protected | PrivateProtected | Private => false,
    }
}
