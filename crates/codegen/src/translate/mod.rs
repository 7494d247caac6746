//! Gives the HIR's types and members their names in IL. Every answer is remembered, and shared between threads.

mod anonymous;
mod members;
pub(crate) mod runtime;
mod types;

use std::sync::Mutex;

use rustc_hash::FxHashSet;
use whet_hir::shared::{DenseMemo, Memo};
use whet_hir::{FieldRef, MethodId, MethodRef, Program, TypeDefId};

use self::anonymous::AnonymousNames;
pub(crate) use self::runtime::RuntimeMethod;
use crate::il::{self, Symbols};

pub(crate) struct Translator<'a> {
    pub(crate) db: &'a Program,
    pub(crate) symbols: Symbols,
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
    ref_structs: Mutex<FxHashSet<il::TypeName>>,
    anonymous: Mutex<AnonymousNames>,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(db: &'a Program) -> Self {
        let (bodies, types) = (db.bodies().len(), db.expected_type_count());
        // Sized by what real libraries need.
        let members = bodies * 5 / 2 + 256;
        Self {
            db,
            symbols: Symbols::new(bodies + types / 4),
            types: DenseMemo::expecting(types),
            plain_methods: DenseMemo::expecting(members),
            plain_fields: DenseMemo::expecting(members),
            type_names: Memo::expecting(types / 4),
            methods: Memo::expecting(types / 4),
            fields: Memo::expecting(types / 16),
            runtime: Memo::expecting(64),
            ordinals: Memo::expecting(bodies),
            type_param_offsets: Memo::expecting(types / 8),
            ref_structs: Mutex::default(),
            anonymous: Mutex::default(),
        }
    }
}

/// A worker that panics takes the compilation with it, so a poisoned lock needs no care.
fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
