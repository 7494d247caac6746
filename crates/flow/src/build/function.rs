//! The entry and the exits of members, lambdas and local functions.

use whet_diagnostics::Span;
use whet_hir::{FunctionId, FunctionKind, MethodKind, RefKind};

use super::{Builder, Exits, Jump, Rules, Target};
use crate::{FunctionGraph, PlaceId, PlaceKind, Reason, StepKind};

impl Builder<'_> {
    pub(super) fn member(&mut self) {
        let method = &self.db[self.body.owner];
        let owner = &self.db[method.owner];
        if method.kind == MethodKind::Constructor && owner.is_value_type() {
            // Every field must end up zeroed, even one that the language would overlook.
            let places = &mut self.at.graph.places;
            self.this = places.add_root(self.db, PlaceKind::This, owner.self_ty, Rules::Strict);
            self.this.inspect(|&this| places.split(self.db, this, Rules::Strict));
        }
        self.function(self.body.root, Exits::new());
    }

    pub(super) fn lambda(&mut self, function: FunctionId) {
        let runs = self.at.branch(Reason::LambdaRuns, self.body[function].name_span);
        self.nested_function(function, runs);
    }

    /// Lays a function out here; control goes around it.
    pub(super) fn nested_function(&mut self, function: FunctionId, entries: Exits) {
        let around = self.at.leave();
        self.function(function, entries);
        self.at.start(around);
    }

    fn function(&mut self, id: FunctionId, entries: Exits) {
        let function = &self.body[id];
        let outer = std::mem::replace(&mut self.at.function, id);
        let outer_jumps = std::mem::take(&mut self.jumps);
        let first_place = self.at.graph.places.arena.len() as u32;
        let entry = self.at.start(entries);

        if function.kind == FunctionKind::Local && self.rules == Rules::Language {
            // Roslyn starts a local function with the `out` parameters around it assigned, so a call assigns them.
            for &place in &self.out_parameters {
                self.at.step(StepKind::Assign(place), function.name_span);
            }
        }
        let mut handed_back: Vec<PlaceId> = self.this.filter(|_| id == self.body.root).into_iter().collect();
        let outer_parameters = self.out_parameters.len();
        for &parameter in function.parameters.iter().filter(|&&it| self.body[it].ref_kind == RefKind::Out) {
            let place = self.track(parameter);
            handed_back.extend(place);
            self.out_parameters.extend(place);
        }
        if function.yield_ty.is_some() || function.is_async {
            // The caller is taken to go on before any of the code has run.
            self.suspend(Target::Yield);
        }
        if let Some(body) = function.body {
            self.statement(body);
            self.at.step(StepKind::EndOfBody, self.body[body].span.last(1));
            self.hand_back(
                &handed_back,
                if function.kind == FunctionKind::Lambda { self.body[body].span } else { function.name_span },
            );
        }

        let mut exits = self.at.leave();
        for Jump { target, exits: jump } in std::mem::replace(&mut self.jumps, outer_jumps) {
            match target {
                Target::Label(label) if self.labels.contains_idx(label) => self.at.connect(jump, self.labels[label]),
                Target::Return(span) if !handed_back.is_empty() => {
                    self.at.start(jump);
                    self.hand_back(&handed_back, span);
                    exits.extend(self.at.leave());
                }
                _ => exits.extend(jump),
            }
        }
        let exit = self.at.start(exits);
        let places = first_place..self.at.graph.places.arena.len() as u32;
        self.at
            .graph
            .functions
            .insert(id, FunctionGraph { entry, exit, parent: (outer != id).then_some(outer), places });
        self.at.function = outer;
        self.out_parameters.truncate(outer_parameters);
    }

    fn hand_back(&mut self, places: &[PlaceId], span: Span) {
        for &place in places {
            self.at.step(StepKind::Leave(place), span);
        }
    }

    /// Lets the caller of a local function go on from here, with only what is assigned so far.
    pub(super) fn suspend(&mut self, target: Target) {
        if self.body[self.at.function].kind == FunctionKind::Local {
            let exits = self.at.leave();
            self.jumps.push(Jump { target, exits });
            self.at.advance();
        }
    }
}
