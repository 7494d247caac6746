//! Members that share a name or a signature (§7.3, §15.3.1, §15.3.10).

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whet_diagnostics::Code;
use whet_syntax::Name;

use super::Checker;
use crate::declare::RefMatch;
use crate::{FieldKind, Member, MethodId, MethodKind, Report, TypeDefId, TypeDefKind};

/// Members that conflict if their parameters match.
#[derive(PartialEq, Eq, Hash)]
enum Family {
    Named(Name),
    /// With the interface in the name of an explicit implementation.
    Indexers(Option<Name>),
    /// `implicit` and `explicit` conversions, which cannot both exist for a pair of types.
    Conversions,
}

impl Checker<'_> {
    pub(super) fn duplicate_members(&mut self, def: TypeDefId) {
        let db = self.db;
        let mut families: FxHashMap<Family, SmallVec<[Member; 2]>> = FxHashMap::default();
        families.reserve(db.members(def).len());
        // Nested types and what the compiler makes come first, so that the error lands on the other member.
        let comes_first = |member: &&Member| {
            member.as_type().is_some()
                || member.flags(db).contains(crate::SymbolFlags::IMPLICIT)
                || member.as_method().is_some() && member.as_method() == db.primary_constructor(def)
        };
        let members = db.members(def).iter();
        for &member in members.clone().filter(comes_first).chain(members.filter(|member| !comes_first(member))) {
            let Some(family) = self.family(member) else { continue };
            if family == Family::Named(db[def].name)
                && db[def].kind != TypeDefKind::Enum
                && (!db[def].is_interface() || member.is_static(db) || member.as_type().is_some())
            {
                self.diags.report(Code::CS0542, self.span(member), "a member cannot have the name of its type");
            }
            let earlier = families.entry(family).or_default();
            self.conflict(member, earlier);
            earlier.push(member);
            self.reserved_names(def, member);
        }
        self.indexer_names(def);
    }

    fn family(&self, member: Member) -> Option<Family> {
        let db = self.db;
        Some(match member {
            Member::Field(id) if !matches!(db[id].kind, FieldKind::Declared | FieldKind::FixedBuffer) => return None,
            Member::Method(id) if db[id].is_accessor() => return None,
            Member::Method(id)
                if ["op_Implicit", "op_Explicit"].contains(&db[id].name.as_str())
                    && db[id].kind == MethodKind::Conversion =>
            {
                Family::Conversions
            }
            Member::Property(id) if db[id].is_indexer() => {
                Family::Indexers(db[id].explicit_interface.map(|_| db[id].name))
            }
            _ => Family::Named(member.name(db)),
        })
    }

    fn conflict(&mut self, member: Member, earlier: &[Member]) {
        let db = self.db;
        let (Some(&first), Some(owner)) = (earlier.first(), member.owner(db)) else { return };
        let (name, span, own) = (member.name(db), self.span(member), db[owner].self_ty);
        let is_overloadable = |member: Member| member.as_method().is_some() || !member.params(db).is_empty();
        if member.as_type().is_some() {
            return;
        }
        if let Some(&other) =
            earlier.iter().find(|&&other| !is_overloadable(other)).or((!is_overloadable(member)).then_some(&first))
        {
            return self.report_against(
                Code::CS0102,
                span,
                format!("this type already has a member named `{name}`"),
                other,
            );
        }
        let is_conversion = member.as_method().is_some_and(|id| db[id].kind == MethodKind::Conversion);
        let is_same = |&&other: &&Member| {
            db.same_signature((member, own), (other, own), RefMatch::ByRef)
                && (!is_conversion || db.same_result((member, own), (other, own)))
        };
        let has_error = member.params(db).iter().any(|param| db.contains_error(param.ty));
        let Some(&other) = earlier.iter().find(is_same).filter(|_| !has_error) else { return };
        let differs_in_refs = member.params(db).iter().zip(other.params(db)).any(|(a, b)| a.ref_kind != b.ref_kind);
        if is_conversion {
            self.report_against(Code::CS0557, span, "this type already has a conversion between these types", other);
        } else if differs_in_refs && member.as_method().is_some() {
            self.report_against(Code::CS0663, span, "overloads cannot differ only in `ref`, `out` and `in`", other);
        } else {
            self.report_against(
                Code::CS0111,
                span,
                "this type already has a member with this name and these parameter types",
                other,
            );
        }
    }

    /// A property or an event reserves the names of both its accessors, declared or not.
    fn reserved_names(&mut self, def: TypeDefId, member: Member) {
        let db = self.db;
        let prefixes = match member {
            Member::Property(id) if db[id].explicit_interface.is_none() => ["get_", "set_"],
            Member::Event(id) if db[id].explicit_interface.is_none() => ["add_", "remove_"],
            _ => return,
        };
        for (index, (prefix, accessor)) in prefixes.into_iter().zip(member.accessors(db)).enumerate() {
            let name =
                accessor.map_or_else(|| Name::new(&[prefix, member.name(db).as_str()].concat()), |id| db[id].name);
            let span = self.span(accessor.map_or(member, Member::Method));
            self.each(
                span,
                &[(
                    accessor.is_some() && name == db[def].name,
                    Code::CS0542,
                    "a member cannot have the name of its type",
                )],
            );
            let value = (index == 1 || member.as_event().is_some()).then(|| member.ty(db));
            let has_signature = |other: MethodId| {
                let reserved = member.params(db).iter().map(|param| param.ty).chain(value).map(|ty| db.erased(ty));
                db[other].type_params.is_empty()
                    && db[other].params.iter().map(|param| db.erased(param.ty)).eq(reserved)
                    && db[other].params.last().is_none_or(|last| value.is_none() || !last.ref_kind.is_by_ref())
            };
            for &other in db.members_named(def, name) {
                match other {
                    Member::Method(id) if db[id].associated == Some(member) || !has_signature(id) => {}
                    Member::Method(id)
                        if db[id].associated.is_some_and(|twin| twin.params(db).len() == member.params(db).len()) => {}
                    Member::Method(_) => self.report_against(
                        Code::CS0082,
                        span,
                        format!("this reserves the signature of `{name}`, which another member has"),
                        other,
                    ),
                    _ => self.report_against(
                        Code::CS0102,
                        span,
                        format!("this type already has a member named `{name}`"),
                        other,
                    ),
                }
            }
        }
    }

    /// All indexers share one name in metadata, which no other member may have.
    fn indexer_names(&mut self, def: TypeDefId) {
        let db = self.db;
        let mut previous = None;
        for &indexer in db.indexers(def) {
            let (name, span) = (db[indexer].name, self.span(indexer));
            self.each(
                span,
                &[
                    (
                        previous.is_some_and(|previous| previous != name),
                        Code::CS0668,
                        "all the indexers of a type must have the same `IndexerName`",
                    ),
                    (name == db[def].name, Code::CS0542, "a member cannot have the name of its type"),
                ],
            );
            if let Some(&other) = db.members_named(def, name).first() {
                self.report_against(
                    Code::CS0102,
                    span,
                    format!("this type already has a member named `{name}`"),
                    other,
                );
            }
            previous = Some(name);
        }
    }
}
