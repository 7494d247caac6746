//! Anonymous types are named while bodies compile in any order, and numbered afterwards in the order of the source.

use whet_diagnostics::Span;
use whet_hir::{Ty, TypeDefId, TypeOrigin};

use super::{Translator, lock};
use crate::il::Symbols;

#[derive(Default)]
pub(super) struct AnonymousNames {
    /// Each with the first place that creates one.
    defs: Vec<(TypeDefId, Option<Span>)>,
}

impl Translator<'_> {
    /// A name that stands in until [`Self::into_symbols`].
    pub(super) fn provisional_name(&self, def: TypeDefId) -> String {
        let defs = &mut lock(&self.anonymous).defs;
        if defs.iter().all(|known| known.0 != def) {
            defs.push((def, None));
        }
        format!("{}#{}", self.db[def].name, def.index())
    }

    /// Notes that code at `span` creates a value of the type, in case the type is anonymous.
    pub(crate) fn note_use(&self, ty: Ty, span: Span) {
        let is_anonymous =
            |&def: &TypeDefId| matches!(self.db[def].origin, TypeOrigin::Anonymous | TypeOrigin::AnonymousDelegate);
        let Some(def) = self.db.type_def(ty).filter(is_anonymous) else { return };
        self.type_name(def);
        if let Some((_, first)) = lock(&self.anonymous).defs.iter_mut().find(|known| known.0 == def) {
            *first = Some(first.map_or(span, |first| first.min(span)));
        }
    }

    /// The anonymous types that have been named, in the order of the source.
    pub(crate) fn anonymous_types(&self) -> Vec<TypeDefId> {
        let mut defs = lock(&self.anonymous).defs.clone();
        let shape = |def: TypeDefId| {
            self.db.members(def).iter().map(|&member| self.db.display_member(member)).collect::<Vec<_>>()
        };
        defs.sort_by(|a, b| a.1.cmp(&b.1).then_with(|| shape(a.0).cmp(&shape(b.0))));
        defs.into_iter().map(|known| known.0).collect()
    }

    /// The symbols, with each anonymous type under its final name.
    pub(crate) fn into_symbols(self) -> Symbols {
        let db = self.db;
        let names: Vec<_> =
            self.anonymous_types().into_iter().map(|def| (def, self.symbols[self.type_name(def)].name)).collect();
        let mut symbols = self.symbols;
        for (position, &(def, text)) in names.iter().enumerate() {
            let number = names[..position].iter().filter(|other| db[other.0].kind == db[def].kind).count();
            symbols.rename(text, &super::types::with_arity(&format!("{}{number}", db[def].name), db[def].arity));
        }
        symbols
    }
}
