//! The declarations of one scope, in order and by name.

use rustc_hash::FxHashMap;
use whet_syntax::ast::Ident;

use crate::Name;

/// Up to this many entries, a search is faster than keeping an index.
const SEARCHED: usize = 24;

#[derive(Debug)]
pub(super) struct NameList<T> {
    entries: Vec<(Ident, T)>,
    /// The first entry of each name, among those past the searched ones.
    index: FxHashMap<Name, usize>,
}

impl<T> Default for NameList<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: FxHashMap::default() }
    }
}

impl<T> NameList<T> {
    pub(super) fn push(&mut self, name: Ident, value: T) {
        if self.entries.len() >= SEARCHED {
            self.index.entry(name.name).or_insert(self.entries.len());
        }
        self.entries.push((name, value));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &(Ident, T)> {
        self.entries.iter()
    }

    pub(super) fn first_named(&self, name: Name) -> Option<&(Ident, T)> {
        let early = self.entries.iter().take(SEARCHED).find(|it| it.0.name == name);
        early.or_else(|| self.index.get(&name).map(|&position| &self.entries[position]))
    }

    /// The entry that this very identifier declared, even if it repeats a name.
    pub(super) fn declared_by(&self, name: Ident) -> Option<&T> {
        let is_it = |entry: &&(Ident, T)| entry.0.span == name.span && entry.0.name == name.name;
        let first = self.first_named(name.name)?;
        Some(first).filter(is_it).or_else(|| self.entries.iter().find(is_it)).map(|it| &it.1)
    }
}
