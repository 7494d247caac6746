//! Gives the HIR's types and members their names in IL. Every answer is remembered, and shared between threads.

mod anonymous;
mod members;
pub(crate) mod runtime;
mod types;

use std::sync::Mutex;

use rustc_hash::FxHashSet;
use whet_hir::shared::{DenseMemo, Memo};
use whet_hir::{Census, FieldRef, MethodId, MethodRef, Program, TypeDefId};

use self::anonymous::AnonymousNames;
pub(crate) use self::runtime::RuntimeMethod;
use crate::il::{self, Symbols};

pub(crate) struct Translator<'a> {
    pub(crate) db: &'a Program,
    pub(crate) symbols: Symbols,
    known: Answers,
    ref_structs: Mutex<FxHashSet<il::TypeName>>,
    anonymous: Mutex<AnonymousNames>,
}

struct Answers {
    types: DenseMemo<il::Type>,
    type_names: Memo<TypeDefId, il::TypeName>,
    /// By definition, for a member that is used without type arguments of its own or of its type.
    plain_methods: DenseMemo<il::Method>,
    plain_fields: DenseMemo<il::Field>,
    methods: Memo<MethodRef, il::Method>,
    fields: Memo<FieldRef, il::Field>,
    runtime: Memo<RuntimeMethod, Option<il::Method>>,
    ordinals: Memo<MethodId, usize>,
    /// For a local function, how many type parameters are in scope around it.
    type_param_offsets: Memo<MethodId, usize>,
}

/// The empty tables of a [`Codegen`](crate::Codegen). They take a while to make, and need no declarations.
#[doc(hidden)]
pub struct Tables {
    symbols: Symbols,
    known: Answers,
}

impl Tables {
    /// Tables of the sizes that real libraries need.
    pub fn new(census: Census) -> Self {
        let (bodies, types) = (census.bodies(), census.types());
        let members = bodies * 5 / 2 + 256;
        let known = Answers {
            types: DenseMemo::expecting(types),
            plain_methods: DenseMemo::expecting(members),
            plain_fields: DenseMemo::expecting(members),
            type_names: Memo::expecting(types / 4),
            methods: Memo::expecting(types / 4),
            fields: Memo::expecting(types / 16),
            runtime: Memo::expecting(64),
            ordinals: Memo::expecting(bodies),
            type_param_offsets: Memo::expecting(types / 8),
        };
        Self { symbols: Symbols::new(bodies + types / 4), known }
    }
}

impl<'a> Translator<'a> {
    pub(crate) fn new(db: &'a Program, Tables { symbols, known }: Tables) -> Self {
        Self { db, symbols, known, ref_structs: Mutex::default(), anonymous: Mutex::default() }
    }
}

/// A worker that panics takes the compilation with it, so a poisoned lock needs no care.
fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
