//! Interface mapping (§18.6.5): which member implements each member of a type's interfaces.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::Name;

use super::RefMatch;
use super::slots::{MethodImpl, TypeSlots};
use crate::{
    Accessibility, Member, Method, MethodId, MethodImplementation, MethodKind, MethodRef, Param, Program, Report,
    Substitution, SymbolFlags, Synthesized, Ty, TypeDefId, TypeDefKind, TypeParamOwner,
};

/// What a search of a class and its bases finds for a member of an interface.
enum Search {
    Explicit,
    Implicit(Member, Ty),
    /// Nothing, but perhaps a member with the right signature and something else wrong.
    Nothing(Option<Member>),
}

/// What the interfaces of a type offer for one method.
#[derive(PartialEq, Eq)]
enum Offered {
    Body,
    Nothing,
    Several,
}

impl Program {
    /// Finds the slots of a source type, and reports the members of its interfaces that it does not implement.
    pub(super) fn map_interfaces(&self, def: TypeDefId, diags: &mut Vec<Diagnostic>) -> TypeSlots {
        let slots = TypeSlots { method_impls: self.own_method_impls(def), ..TypeSlots::default() };
        if !matches!(self[def].kind, TypeDefKind::Class | TypeDefKind::Struct) {
            return slots;
        }
        let mut map = InterfaceMap { db: self, def, own: self[def].self_ty, slots, diags };
        let listed = &self[self.bases(def).interfaces];
        for &interface in self.all_interfaces(map.own).iter().filter(|_| !listed.is_empty()) {
            let direct = listed.iter().find(|&&listed| self.is_identical(listed, interface));
            let Some(&through) = direct.or_else(|| listed.iter().find(|&&listed| self.implements(listed, interface)))
            else {
                continue;
            };
            let written = self.bases(def).written.iter().find(|entry| entry.0 == through).map(|entry| entry.1);
            let span = written.or(self[def].span).unwrap_or_default();
            for &member in self.type_def(interface).map_or(&[][..], |interface| self.members(interface)) {
                let is_accessor = member.as_method().is_some_and(|id| self[id].is_accessor());
                let is_slot =
                    member.flags(self).intersects(SymbolFlags::DISPATCHED) && member.explicit_interface(self).is_none();
                if is_slot && !is_accessor && !matches!(member, Member::Type(_)) {
                    map.implement((member, interface), span);
                }
            }
        }
        map.slots
    }

    /// The methods of a type that are called through a slot.
    pub(crate) fn virtual_methods(&self, def: TypeDefId) -> impl Iterator<Item = MethodId> {
        let methods = self.members(def).iter().filter_map(|member| member.as_method());
        methods
            .filter(|&id| self[id].flags.intersects(SymbolFlags::DISPATCHED) && self[id].explicit_interface.is_none())
    }

    /// Whether the interfaces of `ty`, and `ty` if it is one, agree on a body for a method.
    pub(crate) fn has_default_implementation(&self, ty: Ty, target: MethodRef) -> bool {
        self.offered_by_interfaces(ty, target) == Offered::Body
    }

    fn offered_by_interfaces(&self, ty: Ty, target: MethodRef) -> Offered {
        let interfaces = self.is_interface(ty).then_some(&ty).into_iter().chain(self.all_interfaces(ty));
        let derived = interfaces.filter(|&&interface| self.implements(interface, target.owner));
        let found: Vec<(Ty, bool)> = derived
            .filter_map(|&interface| Some((interface, self.explicit_implementation(interface, target)?)))
            .collect();
        let mut most_specific =
            found.iter().filter(|entry| !found.iter().any(|other| self.implements(other.0, entry.0)));
        match (most_specific.next().map_or(!self[target.def].is_abstract(), |entry| entry.1), most_specific.next()) {
            (_, Some(_)) => Offered::Several,
            (true, None) => Offered::Body,
            (false, None) => Offered::Nothing,
        }
    }

    /// If `ty` itself implements the method explicitly, whether it does so with a body.
    fn explicit_implementation(&self, ty: Ty, target: MethodRef) -> Option<bool> {
        let Some(members) = self.source_members(self.type_def(ty)?) else {
            return self.imported_explicit_implementation(ty, target);
        };
        let implements = |&&id: &&MethodId| {
            self[id]
                .explicit_interface
                .is_some_and(|named| self.is_identical(self.member_type(named, ty), target.owner))
                && self[id].kind == self[target.def].kind
                && (self[id].is_accessor() || self[id].name.as_str().ends_with(self[target.def].name.as_str()))
                && self.explicitly_implemented(id).is_some_and(|found| found.def == target.def)
        };
        members.explicit_methods.iter().find(implements).map(|&id| !self[id].is_abstract())
    }
}

struct InterfaceMap<'a> {
    db: &'a Program,
    def: TypeDefId,
    own: Ty,
    slots: TypeSlots,
    diags: &'a mut Vec<Diagnostic>,
}

impl InterfaceMap<'_> {
    fn implement(&mut self, target: (Member, Ty), span: Span) {
        let db = self.db;
        let methods = target.0.as_method().map_or(target.0.accessors(db), |only| [Some(only), None]);
        let methods = methods.into_iter().flatten().filter(|&id| db[id].flags.intersects(SymbolFlags::DISPATCHED));
        let mut has_reported = false;
        for method in methods.map(|id| MethodRef::new(id, target.1)) {
            let near = match self.search(target, method) {
                Search::Explicit => continue,
                Search::Implicit(member, owner) => match self.accessor_for(member, owner, db[method.def].kind) {
                    Some(found) => {
                        self.connect(found, method, span);
                        continue;
                    }
                    None => Err(method.def),
                },
                Search::Nothing(near) => {
                    match db[method.def].is_accessor().then(|| self.search((method.def.into(), target.1), method)) {
                        Some(Search::Implicit(Member::Method(found), owner)) if !db[found].is_accessor() => {
                            self.connect(MethodRef::new(found, owner), method, span);
                            Ok(near)
                        }
                        _ => Ok(near),
                    }
                }
            };
            if db.base_type(self.own).is_some_and(|base| db.implements(base, target.1)) {
                continue;
            }
            match (db.offered_by_interfaces(self.own, method), near) {
                (Offered::Body, _) => {}
                (Offered::Several, _) => {
                    let member = db.display_member(target.0);
                    self.diags.report(
                        Code::CS8705,
                        span,
                        format!("no implementation of `{member}` is more specific than the others"),
                    );
                }
                (Offered::Nothing, Err(accessor)) => self.report_missing(accessor.into(), None, span),
                (Offered::Nothing, Ok(near)) if !std::mem::replace(&mut has_reported, true) => {
                    self.report_missing(target.0, near, span);
                }
                (Offered::Nothing, Ok(_)) => {}
            }
        }
    }

    fn search(&self, target: (Member, Ty), method: MethodRef) -> Search {
        let db = self.db;
        let mut near = None;
        for class in db.self_and_bases(self.own) {
            if db.explicit_implementation(class, method).is_some() {
                return Search::Explicit;
            }
            for candidate in db.type_def(class).map(|def| db.namesakes(def, target.0)).unwrap_or_default() {
                if !db.same_signature((candidate, class), target, RefMatch::Compatible) {
                    continue;
                }
                let has_same_result = db.same_result((candidate, class), target);
                let is_conversion = candidate.as_method().is_some_and(|id| db[id].kind == MethodKind::Conversion);
                if has_same_result
                    && candidate.accessibility(db) == Accessibility::Public
                    && candidate.is_static(db) == target.0.is_static(db)
                {
                    return Search::Implicit(candidate, class);
                } else if has_same_result || !is_conversion {
                    near = near.or(Some(candidate));
                }
            }
        }
        Search::Nothing(near)
    }

    /// The method itself, or the accessor of this kind that a property or an event declares or inherits.
    fn accessor_for(&self, member: Member, owner: Ty, kind: MethodKind) -> Option<MethodRef> {
        match (member, kind) {
            (Member::Property(def), MethodKind::Getter) => self.db.getter(crate::PropertyRef { def, owner }),
            (Member::Property(def), _) => self.db.setter(crate::PropertyRef { def, owner }),
            _ => Some(MethodRef::new(self.db.counterpart(kind, member)?, owner)),
        }
    }

    /// Makes the runtime see that `found` implements `target`, which it does unaided for a virtual method of that name.
    fn connect(&mut self, found: MethodRef, target: MethodRef, listed: Span) {
        let db = self.db;
        crate::check::check_implicit_implementation(db, self.def, found, target, listed, self.diags);
        let method = &db[found.def];
        let is_source = db[method.owner].is_source();
        let goes_by_name = method.name == db[target.def].name && !method.is_static();
        if is_source && !method.is_static() {
            self.slots.implementers.push(found.def);
        }
        // The interface's `in` parameters have a modifier, which only a virtual method's get too.
        let has_plain_in = method.is_static() && method.params.iter().any(|param| param.ref_kind.is_readonly());
        let lacks_modifiers = has_plain_in || is_source && db.has_optional_modifiers(target.def);
        if !goes_by_name || lacks_modifiers || !is_source && !db.is_imported_virtual(found.def) {
            let body =
                if method.owner == self.def && !lacks_modifiers { found.def } else { self.bridge(found, target) };
            self.slots.method_impls.push(MethodImpl { body, declaration: target });
        }
    }

    /// An explicit implementation of `target` that calls `found`.
    fn bridge(&mut self, found: MethodRef, target: MethodRef) -> MethodId {
        let db = self.db;
        let declared = &db[target.def];
        let id = db.symbols.methods.reserve();
        let copy = |(index, &param): (usize, &crate::TypeParamId)| {
            db.add_type_param(db[param].name, TypeParamOwner::Method(id), index, |param| {
                param.inherits_constraints = true;
            })
        };
        let type_params: Box<[_]> = declared.type_params.iter().enumerate().map(copy).collect();
        let method_args = db.type_param_list(&type_params);
        let substitution = Substitution { method_args, ..db.substitution(target) };
        let param = |param: &Param| Param {
            ref_kind: param.ref_kind,
            ..Param::new(param.name, db.substitute(param.ty, substitution))
        };
        let name = Name::new(&format!("{}.{}", super::members::full_name(db, target.owner), declared.name));
        self.slots.generated.push(id);
        db.symbols.methods.fill(
            id,
            Method {
                flags: SymbolFlags::IMPLICIT | declared.flags & (SymbolFlags::STATIC | SymbolFlags::INIT_ONLY),
                type_params,
                params: declared.params.iter().map(param).collect(),
                return_ref: declared.return_ref,
                explicit_interface: Some(target.owner),
                implementation: MethodImplementation::Synthesized(Synthesized::Bridge(
                    found.with_type_args(method_args),
                )),
                span: db[self.def].span,
                ..Method::new(name, self.def, db.substitute(declared.return_ty, substitution))
            },
        )
    }

    fn report_missing(&mut self, target: Member, near: Option<Member>, span: Span) {
        let db = self.db;
        if db.contains_error(target.ty(db)) || near.is_some_and(|near| db.contains_error(near.ty(db))) {
            return;
        }
        let (class, member) = (db.display(self.own), db.display_member(target));
        let (code, reason) = match near {
            None => (Code::CS0535, ""),
            Some(near) if near.is_static(db) && !target.is_static(db) => {
                (Code::CS0736, ": the matching member is static")
            }
            Some(near) if !near.is_static(db) && target.is_static(db) => {
                (Code::CS8928, ": the matching member is not static")
            }
            Some(near) if near.accessibility(db) != Accessibility::Public => {
                (Code::CS0737, ": the matching member is not public")
            }
            Some(near) if near.ref_kind(db) != target.ref_kind(db) => {
                (Code::CS8152, ": the matching member differs in returning by reference")
            }
            Some(_) => (Code::CS0738, ": the matching member has another type"),
        };
        let error = Diagnostic::new(code, span, format!("`{class}` does not implement `{member}`{reason}"));
        self.diags.push(
            near.and_then(|near| near.span(db))
                .into_iter()
                .fold(error, |error, span| error.with_label(span, "declared here")),
        );
    }
}
