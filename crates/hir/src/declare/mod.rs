//! The declaration phase: from syntax trees to symbols.
//!
//! Each step needs only those before it: types are collected, then their bases resolved, then their constraints, then
//! their members, and last what needs members: constants, attributes, interface maps and the checks.

mod attributes;
mod bases;
mod collect;
mod constraints;
mod constructors;
mod delegates;
mod entry_point;
mod events;
mod fields;
mod inherited;
mod interface_map;
mod local;
mod members;
mod methods;
mod modifiers;
mod partial_methods;
mod properties;
mod records;
mod signature;
mod slots;
mod top_level;

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use whet_diagnostics::{Code, Diagnostic, SourceMap, Span};
use whet_syntax::SyntaxTree;

pub(crate) use self::inherited::{Inherited, RefMatch};
pub(crate) use self::members::DeclaredMember;
use self::slots::TypeSlots;
pub use self::slots::{MethodImpl, Slot};
use crate::program::Room;
use crate::resolve::UsingScope;
use crate::shared::schedule;
use crate::{Attributes, Census, MethodId, Options, Program, Reference, Scope, TypeDefId, UsingLevel, WellKnown};

/// What the phase finds out about the program as a whole.
#[derive(Default)]
pub(crate) struct Declarations {
    pub(crate) levels: Vec<UsingScope>,
    types: Vec<TypeDefId>,
    /// The class of the top-level statements, and their scope.
    top_level: Option<(TypeDefId, Scope)>,
    assembly_attributes: Attributes,
    module_attributes: Attributes,
    /// Whether every type has its members, so that attributes can be bound.
    pub(crate) has_members: bool,
    /// Uses of types that may be obsolete, met before that.
    early_uses: Mutex<Vec<(Scope, TypeDefId, Span)>>,
    slots: FxHashMap<TypeDefId, TypeSlots>,
    /// The methods that are virtual only because they implement an interface.
    implementers: FxHashSet<MethodId>,
    bodies: Vec<MethodId>,
    entry_point: Option<MethodId>,
    /// The order in which to suggest a missing `using`.
    pub(crate) namespaces_by_length: std::sync::OnceLock<Vec<crate::NamespaceId>>,
}

/// A program that has its references and no sources yet, so it can be made while those are parsed.
#[doc(hidden)]
pub struct EmptyProgram {
    db: Program,
    missing_keyword_type: Option<WellKnown>,
}

impl EmptyProgram {
    /// Enters the namespaces of the references and the names of their types.
    pub fn new(references: Vec<Reference>, options: Options) -> Self {
        let mut db = Program::new(options);
        Self { missing_keyword_type: db.add_assemblies(references).err(), db }
    }

    /// Declares the sources, and reports every error outside bodies, in source order.
    ///
    /// `trees` has one for each file, in order. `beside` is done by a thread that resolving the bases would leave idle.
    pub fn declare(
        self,
        sources: Arc<SourceMap>,
        trees: Vec<SyntaxTree>,
        beside: impl FnOnce(Census) + Send,
    ) -> (Program, Vec<Diagnostic>) {
        let mut db = self.db;
        (db.sources, db.trees) = (sources, trees.into());
        if let Some(missing) = self.missing_keyword_type {
            let message = format!("no reference defines the predefined type `System.{}`", missing.name());
            return (db, vec![Diagnostic::global(Code::CS0518, message)]);
        }
        let (mut diags, trees) = (Vec::new(), Arc::clone(&db.trees));
        let make_room = || {
            let census = Census::of(&trees);
            (census, Room::expecting(census))
        };
        let ((), (census, room)) = rayon::join(|| db.collect_types(&mut diags), make_room);
        db.move_into(room);
        rayon::join(|| db.resolve_bases(&mut diags), || beside(census));
        (0..db.declarations.levels.len() as u32).into_par_iter().for_each(|level| db.resolve_usings(UsingLevel(level)));
        db.source_types().par_iter().for_each(|&def| db.resolve_type_constraints(def));
        db.map_source_types(|def| db.declare_members(def));
        db.declarations.has_members = true;
        let complete = |def| {
            let mut diags = Vec::new();
            let slots = db.map_interfaces(def, &mut diags);
            crate::check::check_type(&db, def, &mut diags);
            db.keep(diags);
            (def, slots)
        };
        let check_and_list_bodies = || {
            crate::check::check_program(&db, &mut diags);
            let members = db.source_types().iter().flat_map(|&def| db.members(def));
            members.filter_map(|member| member.as_method()).filter(|&method| db[method].body().is_some()).collect()
        };

        let (bodies, slots) = rayon::join(check_and_list_bodies, || db.map_source_types(complete));
        db.declarations.bodies = bodies;
        db.declarations.implementers = slots.iter().flat_map(|entry| &entry.1.implementers).copied().collect();
        db.declarations.slots = slots.into_iter().collect();
        for (scope, def, span) in std::mem::take(&mut db.declarations.early_uses).into_inner().unwrap_or_default() {
            db.report_discouraged(&scope, def.into(), span, &mut diags);
        }
        db.choose_entry_point(&mut diags);
        diags.append(&mut db.take_kept());
        diags.sort_by(|a, b| (a.span, a.code.name(), &a.message).cmp(&(b.span, b.code.name(), &b.message)));
        diags.dedup();
        (db, diags)
    }
}

impl Program {
    /// Does `work` for each source type, in parallel.
    fn map_source_types<R: Send>(&self, work: impl Fn(TypeDefId) -> R + Sync) -> Vec<R> {
        const BATCH_MEMBERS: usize = 48;
        let size = |&def: &TypeDefId| {
            let members = self[def].parts().iter().map(|part| self.tree(part.scope.file)[part.decl].members.len());
            1 + members.sum::<usize>()
        };
        let batch = |defs: &[TypeDefId]| defs.iter().map(|&def| work(def)).collect::<Vec<R>>();
        schedule::in_batches(self.source_types(), BATCH_MEMBERS, size, batch).into_iter().flatten().collect()
    }

    /// The types that the sources declare, in source order, each before those nested in it.
    pub fn source_types(&self) -> &[TypeDefId] {
        &self.declarations.types
    }

    /// The methods whose code the binder makes, type by type in source order.
    #[doc(hidden)]
    pub fn bodies(&self) -> &[MethodId] {
        &self.declarations.bodies
    }

    /// The method that the runtime starts, if the output is a program.
    pub fn entry_point(&self) -> Option<MethodId> {
        self.declarations.entry_point
    }

    /// The `[assembly: ...]` attributes.
    pub fn assembly_attributes(&self) -> &Attributes {
        &self.declarations.assembly_attributes
    }

    /// The `[module: ...]` attributes.
    pub fn module_attributes(&self) -> &Attributes {
        &self.declarations.module_attributes
    }

    /// Reports a use of a type if it is obsolete or experimental, as soon as its attributes can be bound.
    pub(crate) fn report_discouraged_type(
        &self,
        scope: &Scope,
        def: TypeDefId,
        span: Span,
        diags: &mut Vec<Diagnostic>,
    ) {
        if self.declarations.has_members {
            self.report_discouraged(scope, def.into(), span, diags);
        } else {
            self.declarations.early_uses.lock().unwrap_or_else(PoisonError::into_inner).push((*scope, def, span));
        }
    }
}
