//! Comparing signatures (§7.6), and finding the inherited member that a member overrides or hides.

use smallvec::SmallVec;
use whet_syntax::Name;

use crate::{Member, MethodId, MethodKind, MethodRef, Program, RefKind, Substitution, SymbolFlags, Ty, TypeDefId};

/// How closely the ways of passing two parameters must agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RefMatch {
    /// `in` may stand for `ref readonly`, and nothing else for another.
    Compatible,
    /// Any reference stands for any other, as in metadata.
    ByRef,
}

/// What a member meets in the nearest base class that has anything in its way.
#[derive(Clone, Copy)]
pub(crate) enum Inherited {
    /// One of the same kind and signature, and the base class that has it.
    Same(Member, Ty),
    /// One of the same name and another kind.
    OtherKind(Member),
}

/// A member's name without the interface that an explicit implementation starts with.
fn simple_name(db: &Program, member: Member) -> Name {
    let name = member.name(db);
    match name.as_str().rsplit_once('.') {
        Some((_, simple)) if member.explicit_interface(db).is_some() => Name::new(simple),
        _ => name,
    }
}

impl Program {
    /// The substitution that shows the signature of `other`, a member of `owner`, in the terms of `member`.
    pub(crate) fn aligning(&self, other: Member, owner: Ty, member: Member) -> Substitution {
        let method_args = member.as_method().map(|id| self.type_param_list(&self[id].type_params)).unwrap_or_default();
        Substitution { method: other.as_method(), method_args, ..self.substitution_of(owner) }
    }

    /// Whether two members, each seen through its owner, are of one kind and have the same parameters.
    pub(crate) fn same_signature(
        &self,
        (a, a_owner): (Member, Ty),
        (b, b_owner): (Member, Ty),
        refs: RefMatch,
    ) -> bool {
        let (left, right) = (a.params(self), b.params(self));
        if std::mem::discriminant(&a) != std::mem::discriminant(&b)
            || left.len() != right.len()
            || a.arity(self) != b.arity(self)
            || (a.flags(self) ^ b.flags(self)).contains(SymbolFlags::VARARG)
        {
            return false;
        }
        let agree = |p: RefKind, q: RefKind| {
            p == q || p.is_readonly() && q.is_readonly() || refs == RefMatch::ByRef && p.is_by_ref() && q.is_by_ref()
        };
        let aligning = self.aligning(b, b_owner, a);
        left.iter().zip(right).all(|(p, q)| {
            agree(p.ref_kind, q.ref_kind)
                && self.is_identical(self.member_type(p.ty, a_owner), self.substitute(q.ty, aligning))
        })
    }

    /// Whether two members with the same signature also have the same type, returned in the same way.
    pub(crate) fn same_result(&self, (a, a_owner): (Member, Ty), (b, b_owner): (Member, Ty)) -> bool {
        a.ref_kind(self) == b.ref_kind(self)
            && self.is_identical(
                self.member_type(a.ty(self), a_owner),
                self.substitute(b.ty(self), self.aligning(b, b_owner, a)),
            )
    }

    /// The members of `def` that share the name of `member`; for an indexer, its indexers.
    pub(crate) fn namesakes(&self, def: TypeDefId, member: Member) -> SmallVec<[Member; 8]> {
        match member {
            Member::Property(id) if self[id].is_indexer() => self.indexers(def).iter().map(|&id| id.into()).collect(),
            _ => self.members_named(def, simple_name(self, member)).into(),
        }
    }

    /// What a member meets among the accessible members of one of its type's bases.
    pub(crate) fn inherited_in(&self, member: Member, base: Ty) -> Option<Inherited> {
        let owner = member.owner(self)?;
        let is_accessor = |member: Member| member.as_method().is_some_and(|id| self[id].is_accessor());
        let mut other_kind = None;
        for other in self.namesakes(self.type_def(base)?, member) {
            let is_visible = !self[owner].is_source() || self.is_accessible(other, Some(owner), None);
            if !is_visible || is_accessor(other) != is_accessor(member) {
            } else if self.same_signature((member, self[owner].self_ty), (other, base), RefMatch::Compatible) {
                return Some(Inherited::Same(other, base));
            } else if std::mem::discriminant(&other) != std::mem::discriminant(&member)
                && (other.arity(self) == member.arity(self)
                    || matches!(member, Member::Method(_)) && other.arity(self) == 0)
            {
                other_kind = other_kind.or(Some(Inherited::OtherKind(other)));
            }
        }
        other_kind
    }

    /// What a member meets in the nearest of its type's base classes.
    pub(crate) fn find_inherited(&self, member: Member) -> Option<Inherited> {
        self.self_and_bases(self[member.owner(self)?].self_ty).skip(1).find_map(|base| self.inherited_in(member, base))
    }

    /// The member that an `override` overrides, and the base class that has it.
    pub(crate) fn find_overridden(&self, member: Member) -> Option<(Member, Ty)> {
        match member.flags(self).contains(SymbolFlags::OVERRIDE).then(|| self.find_inherited(member))?? {
            Inherited::Same(other, base) if other.flags(self).intersects(SymbolFlags::DISPATCHED) => {
                Some((other, base))
            }
            _ => None,
        }
    }

    pub(crate) fn find_overridden_method(&self, id: MethodId) -> Option<MethodRef> {
        let method = &self[id];
        match method.associated {
            _ if !method.is_override() => None,
            Some(Member::Property(property)) => {
                let base = self.overridden_property(self.property_ref(property))?;
                if method.kind == MethodKind::Getter { self.getter(base) } else { self.setter(base) }
            }
            associated => {
                let (other, base) = self.find_overridden(associated.unwrap_or(id.into()))?;
                Some(MethodRef::new(self.counterpart(method.kind, other)?, base))
            }
        }
    }

    /// The accessor of this kind that a property or an event has, or else the method that `member` is.
    pub(crate) fn counterpart(&self, kind: MethodKind, member: Member) -> Option<MethodId> {
        member.as_method().or_else(|| member.accessors(self).into_iter().flatten().find(|&id| self[id].kind == kind))
    }

    /// The member of its interface that an explicit implementation names.
    pub(crate) fn explicit_target(&self, member: Member) -> Option<(Member, Ty)> {
        let interface = member.explicit_interface(self)?;
        let own = (member, self[member.owner(self)?].self_ty);
        let is_target = |&other: &Member| {
            other.flags(self).intersects(SymbolFlags::DISPATCHED)
                && other.is_static(self) == member.is_static(self)
                && self.same_signature(own, (other, interface), RefMatch::Compatible)
                && self.same_result(own, (other, interface))
        };
        Some((self.namesakes(self.type_def(interface)?, member).into_iter().find(is_target)?, interface))
    }

    /// The method of an interface that an explicit implementation, or an accessor of one, implements.
    pub(crate) fn explicitly_implemented(&self, id: MethodId) -> Option<MethodRef> {
        let (target, interface) = self.explicit_target(self[id].associated.unwrap_or(id.into()))?;
        Some(MethodRef::new(self.counterpart(self[id].kind, target)?, interface))
    }
}
