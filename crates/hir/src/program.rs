//! The one store that every phase shares.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use whet_diagnostics::{Diagnostic, FileId, SourceMap};
use whet_syntax::{Name, SyntaxTree};

use crate::census::Census;
use crate::declare::Declarations;
use crate::shared::Memo;
use crate::symbols::{AnonymousTypes, Symbols};
use crate::types::TypeTable;
use crate::{AssemblyId, LookupFailure, NamespaceId, Options, Ty, TypeDefId, UsingLevel, WellKnown};

/// The declarations of a compilation and of its references, with every type made from them. `program[id]` gives the
/// symbol of any id, and the types of a [`TyList`](crate::TyList). It only grows, through `&self`, so threads share it
/// freely.
pub struct Program {
    /// The options that it was declared with.
    pub options: Options,
    /// The text that every span points into.
    pub sources: Arc<SourceMap>,
    /// By `FileId`. A file that is not C# has an empty tree.
    pub(crate) trees: Arc<[SyntaxTree]>,
    pub(crate) types: TypeTable,
    pub(crate) symbols: Symbols,
    pub(crate) anonymous: AnonymousTypes,
    /// What a level's `using` directives give for a name and an arity.
    pub(crate) imported_types: Memo<(UsingLevel, Name, usize), Result<Ty, LookupFailure>>,
    pub(crate) conversions: crate::convert::ConversionMemo,
    pub(crate) well_known: Box<[OnceLock<Option<TypeDefId>>]>,
    pub(crate) references: Vec<AssemblyId>,
    pub(crate) embedded_api: Option<AssemblyId>,
    pub(crate) core_library: Option<AssemblyId>,
    pub(crate) extern_aliases: Vec<(Name, NamespaceId)>,
    pub(crate) has_missing_types: AtomicBool,
    pub(crate) declarations: Declarations,
    /// What was found while computing something on first use.
    kept: Mutex<Vec<Diagnostic>>,
}

/// Empty tables of the size that a program's sources call for.
pub(crate) struct Room {
    types: TypeTable,
    symbols: Symbols,
    imported_types: Memo<(UsingLevel, Name, usize), Result<Ty, LookupFailure>>,
}

impl Room {
    pub(crate) fn expecting(census: Census) -> Self {
        Self {
            types: TypeTable::expecting(census),
            symbols: Symbols::expecting(census),
            imported_types: Memo::expecting(census.imported_names()),
        }
    }
}

impl Program {
    /// A program with no sources and no references, whose tables are small until it gets its [`Room`].
    pub(crate) fn new(options: Options) -> Self {
        Self {
            options,
            sources: Arc::default(),
            trees: Arc::default(),
            types: TypeTable::with_fixed_ids(),
            symbols: Symbols::expecting(Census::default()),
            anonymous: AnonymousTypes::default(),
            imported_types: Memo::expecting(0),
            conversions: crate::convert::ConversionMemo::default(),
            well_known: (0..WellKnown::COUNT).map(|_| OnceLock::new()).collect(),
            references: Vec::new(),
            embedded_api: None,
            core_library: None,
            extern_aliases: Vec::new(),
            has_missing_types: AtomicBool::new(false),
            declarations: Declarations::default(),
            kept: Mutex::default(),
        }
    }

    pub(crate) fn move_into(&mut self, room: Room) {
        self.types.move_into(room.types);
        self.symbols.move_into(room.symbols);
        self.imported_types = room.imported_types;
    }

    /// The syntax of a file.
    pub fn tree(&self, file: FileId) -> &SyntaxTree {
        &self.trees[file.index()]
    }

    pub(crate) fn keep(&self, mut diags: Vec<Diagnostic>) {
        if !diags.is_empty() {
            self.kept.lock().unwrap_or_else(PoisonError::into_inner).append(&mut diags);
        }
    }

    /// Takes the diagnostics of what has been computed on first use since the last call. Call it after all bodies.
    #[doc(hidden)]
    pub fn take_kept(&self) -> Vec<Diagnostic> {
        self.keep(self.unreported_oversized_type().into_iter().collect());
        std::mem::take(&mut self.kept.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
