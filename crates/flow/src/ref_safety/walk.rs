//! The walk that gives variables their extents and checks each assignment, call and return.

use whet_diagnostics::Code;
use whet_hir::{
    ConversionKind, Declarator, Enumeration, ExprId, ExprKind as K, FunctionId, Initializer, Matcher, Node,
    PlaceholderId, StmtId, StmtKind, SymbolFlags, VariableId, VariableKind,
};

use super::invocation::{Invocation, parameter_extents};
use super::{Extent, Extents, Mode, Place, RefSafety, StandIn};
use crate::with_stack;

impl RefSafety<'_> {
    pub(super) fn function(&mut self, id: FunctionId) {
        let (program, body) = (self.program, self.body);
        let function = &body[id];
        let symbol = function.symbol.map(|symbol| &program[symbol]);
        for (index, &parameter) in function.parameters.iter().enumerate() {
            let (variable, param) = (&body[parameter], symbol.and_then(|symbol| symbol.params.get(index)));
            self.variables.insert(parameter, parameter_extents(program, variable.ref_kind, variable.is_scoped, param));
        }
        let outer = self.place;
        self.place = Place {
            block: Extent::RETURN,
            is_unsafe: outer.is_unsafe || symbol.is_some_and(|symbol| symbol.flags.contains(SymbolFlags::UNSAFE)),
            returns: if function.return_ref_kind.is_by_ref() { Mode::Reference } else { Mode::Value },
        };
        self.children(Node::Function(id));
        self.place = outer;
    }

    fn children(&mut self, node: Node) {
        let body = self.body;
        with_stack(|| {
            body.for_each_child(node, |child| match child {
                Node::Expr(expr) => self.expr(expr),
                Node::Stmt(stmt) => self.stmt(stmt),
                Node::Function(function) => self.function(function),
                #[cfg(not(feature = "exhaustive"))]
                _ => whet_hir::unknown_variant(),
            });
        });
    }

    /// Enters a scope, which the statement that is being walked leaves again.
    fn open(&mut self, variables: &[VariableId]) {
        self.place.block.0 += 1;
        self.declare(variables);
    }

    fn declare(&mut self, variables: &[VariableId]) {
        for &id in variables {
            let is_scoped_value = self.body[id].is_scoped && !self.body[id].ref_kind.is_by_ref();
            let value = if is_scoped_value { self.here() } else { Extent::CALLER };
            self.variables.insert(id, Extents { value, reference: self.here() });
        }
    }

    fn stmt(&mut self, id: StmtId) {
        let (body, outer) = (self.body, self.place);
        match &body[id].kind {
            StmtKind::Block(block) if body[id].is_generated && block.variables.is_empty() => {}
            StmtKind::Block(block) => {
                self.place.is_unsafe |= block.is_unsafe;
                self.open(&block.variables);
            }
            StmtKind::Loop(it) => self.open(&it.variables),
            StmtKind::Switch(it) => {
                self.open(&it.variables);
                self.matcher(&it.matcher);
                it.sections
                    .iter()
                    .flat_map(|section| &section.statements)
                    .for_each(|&statement| with_stack(|| self.stmt(statement)));
                return self.place = outer;
            }
            StmtKind::Foreach(it) => {
                self.expr(it.collection);
                self.open(&it.variables);
                if matches!(it.enumeration, Enumeration::Enumerator(_)) {
                    self.narrow(StandIn::Placeholder(it.element), Mode::Value, (it.collection, Mode::Value));
                }
                self.narrow(StandIn::Placeholder(it.element), Mode::Reference, (it.collection, Mode::Value));
                for statement in [it.assign, it.body] {
                    with_stack(|| self.stmt(statement));
                }
                return self.place = outer;
            }
            StmtKind::Declaration(declarators) => {
                return declarators.iter().for_each(|declarator| self.declarator(*declarator));
            }
            StmtKind::Using { resource, body: rest, .. } => {
                self.declarator(*resource);
                return with_stack(|| self.stmt(*rest));
            }
            StmtKind::Try { catches, .. } => catches.iter().for_each(|catch| self.declare(&catch.variables)),
            _ => {}
        }
        self.children(Node::Stmt(id));
        if let StmtKind::Return(Some(value)) = body[id].kind {
            self.require((value, self.place.returns), Extent::RETURN);
        }
        self.place = outer;
    }

    fn declarator(&mut self, Declarator { variable: id, value, .. }: Declarator) {
        let Some(value) = value else { return };
        self.expr(value);
        let variable = &self.body[id];
        let mut extents =
            self.variables.get(&id).copied().unwrap_or(Extents { value: Extent::CALLER, reference: self.here() });
        match (variable.is_scoped, variable.ref_kind.is_by_ref()) {
            (true, false) => _ = self.require((value, Mode::Value), extents.value),
            (false, true) => {
                extents = Extents {
                    value: self.extent((value, Mode::Value)),
                    reference: self.extent((value, Mode::Reference)),
                }
            }
            _ => extents.value = self.extent((value, Mode::Value)),
        }
        self.variables.insert(id, extents);
    }

    /// Gives the variables of patterns the extent of what is matched.
    fn matcher(&mut self, matcher: &Matcher) {
        self.expr(matcher.subject);
        let extent = self.extent((matcher.subject, Mode::Value));
        for case in &matcher.cases {
            case.variables.iter().for_each(|&variable| self.variables.entry(variable).or_default().value = extent);
            case.guard.into_iter().for_each(|guard| self.expr(guard));
        }
    }

    fn stand_for(&mut self, placeholder: PlaceholderId, origin: ExprId) {
        for mode in [Mode::Value, Mode::Reference] {
            self.origins.insert((StandIn::Placeholder(placeholder), mode), (origin, mode));
        }
    }

    fn expr(&mut self, id: ExprId) {
        let body = self.body;
        match body[id].kind {
            K::Is { ref matcher, .. } => return with_stack(|| self.matcher(matcher)),
            K::Switch { ref matcher, ref arms } => {
                arms.iter().for_each(|arm| self.declare(&arm.variables));
                with_stack(|| self.matcher(matcher));
                return arms.iter().for_each(|arm| with_stack(|| self.expr(arm.value)));
            }
            K::Initialize { value, target, ref initializers } => {
                with_stack(|| self.expr(value));
                self.narrow(StandIn::Placeholder(target), Mode::Value, (value, Mode::Value));
                return self.initializers(target, initializers);
            }
            K::WithReceiver { receiver: origin, placeholder, .. }
            | K::ConditionalAccess { receiver: origin, value: placeholder, .. }
            | K::Coalesce { left: origin, value: placeholder, .. }
            | K::CompoundAssign { target: origin, current: placeholder, .. }
            | K::Convert { operand: origin, kind: ConversionKind::Lifted { value: placeholder, .. }, .. } => {
                self.stand_for(placeholder, origin);
            }
            _ => {}
        }
        self.children(Node::Expr(id));
        match body[id].kind {
            K::Assign { target, value } | K::CompoundAssign { target, value, .. } => self.assign(target, value),
            K::RefAssign { target, value } => self.assign_reference(id, target, value),
            K::Deconstruct { ref targets, ref values, .. } => {
                targets.iter().zip(values).for_each(|(&target, &value)| self.assign(target, value));
            }
            K::Conditional { when_true, when_false, is_ref: true, .. } => {
                self.matching_arms(id, [when_true, when_false]);
            }
            _ => Invocation::of(self.program, body, id).into_iter().for_each(|call| self.arguments_must_match(&call)),
        }
    }

    /// What an initializer stores in the new object narrows it, rather than being checked against it.
    fn initializers(&mut self, target: PlaceholderId, initializers: &[Initializer]) {
        for initializer in initializers {
            match *initializer {
                Initializer::Assign(assignment) => {
                    self.children(Node::Expr(assignment));
                    let stored = match self.body[assignment].kind {
                        K::Assign { value, .. } => (value, Mode::Value),
                        K::RefAssign { value, .. } => (value, Mode::Reference),
                        _ => continue,
                    };
                    self.initializers.insert(stored.0, assignment);
                    self.narrow(StandIn::Placeholder(target), Mode::Value, stored);
                }
                Initializer::Add(call) => with_stack(|| self.expr(call)),
                Initializer::Nested { member, ref initializers, .. } => {
                    self.expr(member);
                    with_stack(|| self.initializers(target, initializers));
                }
                #[cfg(not(feature = "exhaustive"))]
                _ => whet_hir::unknown_variant(),
            }
        }
    }

    /// The variable that an expression declares, as in `out var x`, unless `scoped` has fixed its extent.
    fn declared_by(&self, expr: ExprId) -> Option<VariableId> {
        let K::Variable(id) = self.body[expr].kind else { return None };
        let variable = &self.body[id];
        let is_declaration =
            matches!(variable.kind, VariableKind::Out | VariableKind::Deconstruction | VariableKind::Foreach)
                && self.body[expr].span.contains(variable.span);
        (is_declaration && !variable.is_scoped).then_some(id)
    }

    fn assign(&mut self, target: ExprId, value: ExprId) {
        if !self.is_ref_struct(value) || matches!(self.body[target].kind, K::Discard | K::Error(_)) {
            return;
        }
        if let Some(stand_in) = self.stand_in(target) {
            self.narrow(stand_in, Mode::Value, (value, Mode::Value));
        } else if let Some(variable) = self.declared_by(target) {
            self.variables.entry(variable).or_default().value = self.extent((value, Mode::Value));
        } else {
            let extent = self.extent((target, Mode::Value));
            self.require((value, Mode::Value), extent);
        }
    }

    fn assign_reference(&mut self, assignment: ExprId, target: ExprId, value: ExprId) {
        if let Some(stand_in) = self.stand_in(target) {
            return [Mode::Value, Mode::Reference]
                .into_iter()
                .for_each(|mode| self.narrow(stand_in, mode, (value, mode)));
        }
        if matches!(self.body[target].kind, K::Error(_)) {
            return;
        }
        let span = self.body[assignment].span;
        let [to, from] = [target, value].map(|expr| self.extent((expr, Mode::Reference)));
        let [held, given] = [target, value].map(|expr| self.extent((expr, Mode::Value)));
        if from == Extent::RETURN && to < from {
            self.report(
                [Code::CS9079, Code::CS9093],
                span,
                "this reference can leave the function only through `return`".to_owned(),
            );
        } else if to < from {
            self.report(
                [Code::CS8374, Code::CS9085],
                span,
                "the left side lives longer than the variable on the right".to_owned(),
            );
        } else if held > given {
            self.report(
                [Code::CS9096, Code::CS9097],
                span,
                "through the left side, the variable on the right could be given a value that lives too briefly"
                    .to_owned(),
            );
        } else {
            self.require((value, Mode::Value), held);
        }
    }

    /// Either arm of a `ref` conditional can be assigned through it, so both must accept the same values.
    fn matching_arms(&mut self, conditional: ExprId, arms: [ExprId; 2]) {
        let extents = arms.map(|arm| self.extent((arm, Mode::Value)));
        let widest = extents[0].min(extents[1]);
        if extents[0] != extents[1] {
            for arm in arms {
                self.require((arm, Mode::Value), widest);
            }
            let message = "the arms of a `ref` conditional must hold values that live equally long".to_owned();
            self.report([Code::CS8351, Code::CS9086], self.body[conditional].span, message);
        }
    }

    /// A callee may store any operand in any `ref struct` that it gets by reference.
    fn arguments_must_match(&mut self, call: &Invocation<'_>) {
        for (destination, inside) in call.destinations(self) {
            let mut flows = call.flows(self);
            flows.retain(|flow| flow.reach <= inside && (flow.used.0 != destination || flow.used.1 == Mode::Reference));
            if let Some(stand_in) =
                self.stand_in(destination).filter(|&found| !self.origins.contains_key(&(found, Mode::Reference)))
            {
                flows.iter().for_each(|flow| self.narrow(stand_in, Mode::Value, flow.used));
            } else if let Some(variable) = self.declared_by(destination) {
                self.variables.entry(variable).or_default().value = self.narrowest(flows.iter().map(|flow| flow.used));
            } else if !matches!(self.body[destination].kind, K::Discard) {
                let extent = self.extent((destination, Mode::Value));
                if let Some(flow) = flows.into_iter().find(|flow| !self.require(flow.used, extent)) {
                    return self.report_call(
                        Code::CS8350,
                        call,
                        flow,
                        "could be stored in another argument, which lives longer",
                    );
                }
            }
        }
    }
}
