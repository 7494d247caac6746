//! Accessibility (§7.5).

use crate::{Member, Program, Ty, TypeDefId};

/// Declared accessibility. The order is from narrow to wide, except that `Protected` and `Internal` do not compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Accessibility {
    /// `private`.
    Private,
    /// `private protected`.
    PrivateProtected,
    /// `protected`.
    Protected,
    /// `internal`.
    Internal,
    /// `protected internal`.
    ProtectedInternal,
    /// `public`.
    Public,
}

impl Accessibility {
    /// The modifiers that declare it.
    pub fn keywords(self) -> &'static str {
        match self {
            Self::Private => "private",
            Self::PrivateProtected => "private protected",
            Self::Protected => "protected",
            Self::Internal => "internal",
            Self::ProtectedInternal => "protected internal",
            Self::Public => "public",
        }
    }
}

impl Program {
    /// Whether code in the type `within` may name a member or a type definition.
    ///
    /// `through` is the type of the receiver of an instance member, which limits `protected` access (§7.5.4).
    pub fn is_accessible(&self, member: impl Into<Member>, within: Option<TypeDefId>, mut through: Option<Ty>) -> bool {
        let member = member.into();
        let (mut accessibility, mut owner) = match member {
            Member::Type(def) if self[def].outer.is_none() => {
                return self[def].accessibility == Accessibility::Public || self[self[def].assembly].shares_internals;
            }
            _ => (member.accessibility(self), member.owner(self)),
        };

        while let Some(def) = owner {
            let symbol = &self[def];
            let is_internal = || self[symbol.assembly].shares_internals;
            let is_instance = |_: &Ty| member.as_type().is_none() && !member.is_static(self);
            let is_family = || self.has_protected_access(def, within, through.filter(is_instance));
            let is_accessible = match accessibility {
                Accessibility::Public => true,
                Accessibility::Internal => is_internal(),
                Accessibility::Private => self.enclosing_defs(within).any(|enclosing| enclosing == def),
                Accessibility::Protected => is_family(),
                Accessibility::ProtectedInternal => is_internal() || is_family(),
                Accessibility::PrivateProtected => is_internal() && is_family(),
            };
            if !is_accessible || symbol.outer.is_none() {
                return is_accessible && (symbol.accessibility == Accessibility::Public || is_internal());
            }
            (accessibility, owner, through) = (symbol.accessibility, symbol.outer, None);
        }
        true
    }

    /// The type, then each type around it.
    #[doc(hidden)]
    pub fn enclosing_defs(&self, def: Option<TypeDefId>) -> impl Iterator<Item = TypeDefId> {
        std::iter::successors(def, |&def| self[def].outer)
    }

    fn has_protected_access(&self, owner: TypeDefId, within: Option<TypeDefId>, through: Option<Ty>) -> bool {
        self.enclosing_defs(within).any(|def| {
            let is_through_def = |ty: Ty| ty == Ty::ERROR || self.is_or_inherits(ty, def);
            self.def_inherits(def, owner) && through.is_none_or(is_through_def)
        })
    }

    /// Whether a definition is `base`, or has a construction of it among its bases. It works while bases are resolved.
    pub(crate) fn def_inherits(&self, def: TypeDefId, base: TypeDefId) -> bool {
        let class = |&def: &TypeDefId| self.type_def(self.bases(def).class?);
        std::iter::successors(Some(def), class).any(|class| class == base)
            || (self[base].is_interface() || !self.declarations.has_members) && self.inherited_defs(def).contains(&base)
    }

    fn is_or_inherits(&self, ty: Ty, base: TypeDefId) -> bool {
        self.base_with_def(ty, base).is_some()
            || self[base].is_interface() && self.all_interfaces(ty).iter().any(|&ty| self.type_def(ty) == Some(base))
    }
}
