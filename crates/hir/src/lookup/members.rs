//! Finding the members of a name through the base types, with hiding and accessibility.

use smallvec::SmallVec;

use super::{introducing_property, member_sources};
use crate::{Member, MethodId, MethodRef, Name, Program, PropertyRef, Ty, TyKind, TypeDefId};

/// What is looked for, and from where.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Query {
    pub(crate) name: Name,
    pub(crate) arity: usize,
    pub(crate) within: Option<TypeDefId>,
    /// The type of the receiver, which limits `protected` access.
    pub(crate) through: Option<Ty>,
    /// Arguments follow, so members that cannot be called do not count.
    pub(crate) is_invoked: bool,
}

#[derive(Debug)]
pub(crate) enum Lookup {
    /// Each is the most derived override that the type sees.
    Methods(Vec<MethodRef>),
    Member {
        member: Member,
        owner: Ty,
    },
    Ambiguous(Member, Member),
    Missing,
    // Near misses, which matter only if nothing else is found.
    Inaccessible(Member),
    WrongArity(Member),
    NotInvocable(Member),
    /// An accessor or operator, named as in metadata.
    SpecialName(MethodId),
}

impl Lookup {
    pub(crate) fn is_found(&self) -> bool {
        matches!(self, Self::Methods(_) | Self::Member { .. } | Self::Ambiguous(..))
    }
}

pub(crate) fn find_member(db: &Program, ty: Ty, query: Query) -> Lookup {
    let mut methods: Vec<MethodRef> = Vec::new();
    let mut overridden: SmallVec<[MethodId; 4]> = SmallVec::new();
    let mut others: SmallVec<[(Member, Ty); 1]> = SmallVec::new();
    let mut near_miss = Lookup::Missing;
    // Among interfaces, a member hides only those of the interfaces that its own extends.
    let hides = |derived: Ty, base: Ty| {
        derived != base && (!db.is_interface(derived) || !db.is_interface(base) || db.implements(derived, base))
    };
    for &owner in member_sources(db, ty) {
        if others.first().is_some_and(|it| !db.is_interface(it.1)) {
            break;
        }
        let Some(def) = db.type_def(owner) else { continue };
        if others.iter().any(|&(_, derived)| hides(derived, owner)) {
            continue;
        }
        for &member in db.members_named(def, query.name) {
            match (objection(db, member, owner, query), member) {
                (Some(miss), _) if matches!(near_miss, Lookup::Missing) => near_miss = miss,
                (Some(_), _) => {}
                (None, Member::Method(method)) => {
                    let method = MethodRef::new(method, owner);
                    if !overridden.contains(&method.def) {
                        methods.push(method);
                    }
                    if db[method.def].is_override() {
                        overridden.extend(db.overridden_method(method).map(|base| base.def));
                    }
                }
                (None, _) if methods.iter().any(|method| hides(method.owner, owner)) => {}
                // Duplicates within one type were reported where they are declared.
                (None, _) if others.iter().any(|it| it.1 == owner) && db[def].span.is_none() => {}
                (None, _) => others.push((member, owner)),
            }
        }
    }
    match (&others[..], methods.first()) {
        ([], None) => near_miss,
        ([], Some(_)) => Lookup::Methods(methods),
        (_, Some(_)) if query.is_invoked => Lookup::Methods(methods),
        (&[(member, _), ..], Some(method)) => Lookup::Ambiguous(member, method.def.into()),
        (&[(member, owner)], None) => Lookup::Member { member, owner },
        (&[(first, _), (second, _), ..], None) => Lookup::Ambiguous(first, second),
    }
}

fn objection(db: &Program, member: Member, owner: Ty, query: Query) -> Option<Lookup> {
    let is_method = matches!(member, Member::Method(_));
    let can_be_called = || match member {
        Member::Method(_) | Member::Event(_) => true,
        Member::Type(_) => false,
        Member::Field(_) | Member::Property(_) => is_invocable(db, db.member_type(member.ty(db), owner)),
    };

    Some(match member {
        Member::Property(property) if db[property].is_indexer() => Lookup::Missing,
        Member::Method(method) if !db[method].can_be_named() => Lookup::SpecialName(method),
        _ if member.arity(db) != query.arity && !(is_method && query.arity == 0) => Lookup::WrongArity(member),
        _ if query.is_invoked && !can_be_called() => Lookup::NotInvocable(member),
        _ if !db.is_accessible(member, query.within, query.through) => Lookup::Inaccessible(member),
        _ => return None,
    })
}

/// Whether a value of a type can be called.
pub(crate) fn is_invocable(db: &Program, ty: Ty) -> bool {
    db.is_delegate(ty) || matches!(db.kind(ty), TyKind::Dynamic | TyKind::Error | TyKind::FunctionPointer(_))
}

/// The indexers of a type, accessible or not, each the most derived override.
pub(crate) fn find_indexers(db: &Program, ty: Ty) -> Vec<PropertyRef> {
    let mut found: Vec<PropertyRef> = Vec::new();
    for &owner in member_sources(db, ty) {
        let Some(def) = db.type_def(owner) else { continue };
        let derived = found.len();
        for &def in db.indexers(def) {
            let indexer = PropertyRef { def, owner };
            let is_same_slot = |it: &PropertyRef| introducing_property(db, *it) == introducing_property(db, indexer);
            if !found[..derived].iter().any(is_same_slot) {
                found.push(indexer);
            }
        }
    }
    found
}
