//! Base lists (§15.2.4, §18.2.4): resolving them, and cutting their cycles.

use rustc_hash::{FxHashMap, FxHashSet};
use whet_diagnostics::{Code, Diagnostic, Span};

use crate::symbols::{Bases, compute_once};
use crate::{Program, Report, Ty, TyKind, TypeDefId, TypeDefKind, TypePart, WellKnown};

impl Program {
    /// Gives every source type its bases. It runs on one thread, so that a cycle is always met from the same side.
    pub(super) fn resolve_bases(&self, diags: &mut Vec<Diagnostic>) {
        self.source_types().iter().for_each(|&def| _ = self.declared_bases(def));
        let mut known = FxHashMap::default();
        let cut = self.source_types().iter().map(|&def| {
            if self.reaches_cycle(def, &mut known) {
                self.without_cycles(def, diags)
            } else {
                self.bases_for_lookup(def).clone()
            }
        });
        for (bases, &def) in cut.collect::<Vec<_>>().into_iter().zip(self.source_types()) {
            self[def].bases.get_or_init(|| bases);
        }
    }

    /// `None` while this thread is resolving them.
    pub(crate) fn declared_bases(&self, def: TypeDefId) -> Option<&Bases> {
        compute_once(self, &self[def].declared_bases, None, |diags| {
            let mut list = BaseList { db: self, def, bases: Bases::default(), interfaces: Vec::new(), diags };
            self[def].parts().iter().for_each(|part| list.add_part(part));
            list.finish()
        })
    }

    /// Whether this thread is resolving the bases of the type, or of one that it inherits from.
    pub(crate) fn has_open_bases(&self, def: TypeDefId) -> bool {
        let mut chain = std::iter::once(def).chain(self.inherited_defs(def));
        chain.any(|def| self[def].is_source() && self.declared_bases(def).is_none())
    }

    /// The declared bases, less those through which the type depends on itself.
    fn without_cycles(&self, def: TypeDefId, diags: &mut Vec<Diagnostic>) -> Bases {
        let mut bases = self.bases_for_lookup(def).clone();
        let name = self[def].span.unwrap_or_default();
        let is_cyclic = |base: Ty| self.type_def(base).is_some_and(|base| self.depends_on(base, def));
        if let Some(class) = bases.class.filter(|&class| is_cyclic(class)) {
            let (derived, base) = (self.display_member(def), self.display(class));
            diags.report(Code::CS0146, name, format!("`{derived}` and its base class `{base}` depend on each other"));
            bases.class = Some(Ty::OBJECT);
        }
        if self[def].is_interface() {
            let (cyclic, kept): (Vec<Ty>, Vec<Ty>) = self[bases.interfaces].iter().partition(|&&base| is_cyclic(base));
            for base in cyclic.into_iter().map(|base| self.display(base)) {
                diags.report(Code::CS0529, name, format!("the base interface `{base}` leads back to this interface"));
            }
            bases.interfaces = self.list(&kept);
        }
        bases
    }

    /// The source types that a type directly depends on: its base class, an interface's bases, its enclosing type.
    fn direct_dependencies(&self, def: TypeDefId) -> impl Iterator<Item = TypeDefId> {
        let bases = self.bases_for_lookup(def);
        let interfaces = if self[def].is_interface() { &self[bases.interfaces] } else { &[] };
        let defs = bases.class.iter().chain(interfaces).filter_map(|&base| self.type_def(base));
        defs.chain(self[def].outer).filter(|&def| self[def].is_source())
    }

    /// Whether a cycle can be reached from the type. Each answer is kept in `known`, so a long chain stays linear.
    fn reaches_cycle(&self, def: TypeDefId, known: &mut FxHashMap<TypeDefId, bool>) -> bool {
        if let Some(&answer) = known.get(&def) {
            return answer;
        }
        known.insert(def, true);
        let answer = crate::deep(|| self.direct_dependencies(def).any(|next| self.reaches_cycle(next, known)));
        known.insert(def, answer);
        answer
    }

    fn depends_on(&self, start: TypeDefId, target: TypeDefId) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![start];
        while let Some(def) = pending.pop() {
            if def == target {
                return true;
            }
            pending.extend(self.direct_dependencies(def).filter(|&next| seen.insert(next)));
        }
        false
    }
}

/// The bases of one type, gathered from its parts.
struct BaseList<'a> {
    db: &'a Program,
    def: TypeDefId,
    bases: Bases,
    interfaces: Vec<Ty>,
    diags: &'a mut Vec<Diagnostic>,
}

impl BaseList<'_> {
    fn add_part(&mut self, part: &TypePart) {
        let db = self.db;
        let tree = db.tree(part.scope.file);
        let mut listed: Vec<Ty> = Vec::new();
        for (index, &syntax) in tree[part.decl].bases.iter().enumerate() {
            let span = tree[syntax].span;
            let ty = db.resolve_type(&part.scope.in_type_header(), syntax, self.diags);
            if ty == Ty::ERROR {
                // Roslyn finds this conflict only when it uses the base, so it reports it at the derived type.
                if let Some(conflict) =
                    self.diags.last_mut().filter(|last| last.code == Code::CS0576 && last.span == Some(span))
                {
                    conflict.span = db[self.def].span;
                }
                self.bases.has_error = true;
                continue;
            }
            self.bases.written.push((ty, span, db.nullability(tree, syntax, ty)));
            if db[self.def].kind == TypeDefKind::Enum {
                self.set_underlying(ty, span);
            } else if db.is_interface(ty) {
                self.add_interface(ty, span, &listed);
            } else {
                self.add_class(ty, span, index, &listed);
            }
            listed.push(ty);
        }
    }

    fn set_underlying(&mut self, ty: Ty, span: Span) {
        if ty.is_integer() && !matches!(ty, Ty::NINT | Ty::NUINT) {
            self.bases.enum_underlying = Some(ty);
        } else {
            self.diags.report(
                Code::CS1008,
                span,
                "an enum's underlying type must be an integer type from `sbyte` to `ulong`",
            );
        }
    }

    fn add_interface(&mut self, ty: Ty, span: Span, listed: &[Ty]) {
        let db = self.db;
        let interface = || db.display(ty);
        if listed.contains(&ty) {
            let interface = interface();
            self.diags.report(Code::CS0528, span, format!("`{interface}` is listed twice"));
        }
        if db[self.def].is_static() {
            self.diags.report(Code::CS0714, span, "a static class cannot implement interfaces");
        } else if db[self.def].is_ref_struct() {
            self.diags.report(Code::CS8343, span, "a `ref struct` cannot implement interfaces");
        }
        if db.contains_dynamic(ty) {
            let interface = interface();
            self.diags.report(
                Code::CS1966,
                span,
                format!("`{interface}` mentions `dynamic`, so it cannot be implemented"),
            );
        }
        if !self.interfaces.contains(&ty) {
            self.interfaces.push(ty);
        }
    }

    fn add_class(&mut self, ty: Ty, span: Span, index: usize, listed: &[Ty]) {
        use WellKnown::{Array, Delegate, Enum, MulticastDelegate, ValueType};
        let (db, diags) = (self.db, &mut *self.diags);
        let symbol = &db[self.def];
        let base = || db.display(ty);
        let (code, message) = match db.kind(ty) {
            TyKind::Array { .. } | TyKind::Pointer(_) | TyKind::FunctionPointer(_) => {
                diags.report(Code::CS1521, span, "an array or a pointer cannot be a base type");
                (Code::CS0527, format!("`{}` is not an interface", base()))
            }
            TyKind::Param(_) if symbol.kind == TypeDefKind::Class && index == 0 => {
                (Code::CS0689, "a type parameter cannot be a base class".to_owned())
            }
            TyKind::Dynamic => (Code::CS1965, "`dynamic` cannot be a base type".to_owned()),
            _ if symbol.kind != TypeDefKind::Class || index > 0 && !db.is_class(ty) => {
                let base = base();
                (Code::CS0527, format!("`{base}` is not an interface"))
            }
            _ if index > 0 && listed.iter().any(|&earlier| !db.is_interface(earlier)) => {
                (Code::CS1721, "a class can have only one base class".to_owned())
            }
            _ if index > 0 => (Code::CS1722, "the base class must come before the interfaces".to_owned()),
            _ if matches!(db.as_well_known(ty), Some(Array | Delegate | MulticastDelegate | Enum | ValueType)) => {
                let base = base();
                (Code::CS0644, format!("only the compiler can derive types from `{base}`"))
            }
            _ if symbol.is_static() && ty != Ty::OBJECT => {
                (Code::CS0713, "a static class can only derive from `object`".to_owned())
            }
            _ if db.is_static_class(ty) => {
                let base = base();
                diags.report(
                    Code::CS0709,
                    symbol.span.unwrap_or(span),
                    format!("the static class `{base}` cannot be a base class"),
                );
                return;
            }
            _ if db.is_sealed(ty) => {
                let base = base();
                (Code::CS0509, format!("`{base}` is sealed, so nothing can derive from it"))
            }
            _ if self.bases.class.is_some_and(|earlier| !db.is_identical(earlier, ty)) => {
                return diags.report(
                    Code::CS0263,
                    symbol.span.unwrap_or(span),
                    "the parts of this class name different base classes",
                );
            }
            _ => return self.bases.class = self.bases.class.or(Some(ty)),
        };
        diags.report(code, span, message);
        if code == Code::CS1722 {
            self.bases.class.get_or_insert(ty);
        }
    }

    fn finish(mut self) -> Bases {
        let db = self.db;
        let symbol = &db[self.def];
        if symbol.is_record() {
            let equatable = db.well_known_type(WellKnown::IEquatableT, &[symbol.self_ty]);
            if !self.interfaces.contains(&equatable) {
                self.interfaces.push(equatable);
            }
        }
        let class = match symbol.kind {
            TypeDefKind::Class => self.bases.class.or(Some(Ty::OBJECT)),
            TypeDefKind::Struct => Some(db.well_known_type(WellKnown::ValueType, &[])),
            TypeDefKind::Enum => Some(db.well_known_type(WellKnown::Enum, &[])),
            TypeDefKind::Delegate => Some(db.well_known_type(WellKnown::MulticastDelegate, &[])),
            TypeDefKind::Interface => None,
        };
        Bases { class, interfaces: db.list(&self.interfaces), ..self.bases }
    }
}
