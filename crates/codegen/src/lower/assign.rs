//! Assignments. The target is located once, however often it is then read and written.
//!
//! ```text
//! a()[i()] += x   =>   t0 = a(); t1 = i(); t0.set_Item(t1, t0.get_Item(t1) + x)
//! ```

use whet_hir::{ExprId, ExprKind, PlaceholderId, PropertyAccess};

use super::Lowerer;
use super::call::{Callee, Operands};
use super::dynamic::DynamicTarget;
use super::variable::Use;
use crate::tree::{Holds, Node};

/// The left side of an assignment.
pub(super) enum Target<'t> {
    Place(Node<'t>),
    /// A property, an indexer, or an element of an array with several dimensions.
    Accessors {
        operands: Operands<'t>,
        getter: Option<Callee>,
        setter: Callee,
    },
    Dynamic(DynamicTarget<'t>),
    Discard,
}

/// Whether the operands of a target are evaluated when it is used, or ahead of that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Locate {
    AtUse,
    Ahead,
}

impl<'t> Lowerer<'t> {
    pub(super) fn assignment_effect(&mut self, target: ExprId, value: ExprId) -> Node<'t> {
        let (steps, target, value) = self.locate_and_compute(target, value);
        self.t.then(&steps, self.store(&target, value))
    }

    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId) -> Node<'t> {
        let (ty, (steps, target, value)) = (self.type_of(target), self.locate_and_compute(target, value));
        self.t.retype(self.t.then(&steps, self.store_and_keep(&target, value)), ty)
    }

    /// The steps that locate the target of a plain assignment, the target, and the value to store in it.
    fn locate_and_compute(&mut self, target: ExprId, value: ExprId) -> (Vec<Node<'t>>, Target<'t>, Node<'t>) {
        // In `t.P = F(ref t)`, a class `T` must keep the object that it had before the value.
        let holds_receiver = matches!(&self.body[target].kind, ExprKind::Property(access)
            if access.receiver.is_some_and(|receiver| self.may_be_either_kind(receiver)));
        let mut steps = Vec::new();
        let mut target = self.target(target, if holds_receiver { Locate::Ahead } else { Locate::AtUse }, &mut steps);
        let mut value = match &mut target {
            Target::Dynamic(target) => self.dynamic_assigned_value(target, value),
            _ => self.value(value),
        };
        if holds_receiver && value.holds.contains(Holds::EMPTY_STACK) {
            value = self.t.copy(value, &mut steps);
        }
        (steps, target, value)
    }

    pub(super) fn ref_assignment(&mut self, target: ExprId, value: ExprId) -> Node<'t> {
        let purpose = if self.is_variable(target, Use::Write) { Use::Write } else { Use::Read };
        let storage = match self.body[target].kind {
            ExprKind::Variable(variable) => self.storage(variable),
            ExprKind::Field { receiver, field } => self.field_storage(receiver, field, Use::Write),
            _ => unreachable!("only a variable or a field holds a reference"),
        };
        self.t.deref(self.t.assign(storage, self.reference(value, purpose)))
    }

    /// The steps that locate the target, the target, and the value to store in it.
    fn read_and_compute(
        &mut self,
        target: ExprId,
        current: PlaceholderId,
        value: ExprId,
    ) -> (Vec<Node<'t>>, Target<'t>, Node<'t>) {
        let mut steps = Vec::new();
        let target = self.target(target, Locate::Ahead, &mut steps);
        let old = self.load(&target);
        self.bind(current, old);
        self.names.current = Some(current);
        let mut value = self.value(value);
        // The operands of the target stay off the stack, since some of them cannot be spilled.
        if value.holds.contains(Holds::EMPTY_STACK) {
            value = self.t.copy(value, &mut steps);
        }
        (steps, target, value)
    }

    pub(super) fn compound_assignment_effect(
        &mut self,
        target: ExprId,
        current: PlaceholderId,
        value: ExprId,
    ) -> Node<'t> {
        if let Some(node) = self.dynamic_event_assignment(target, current, value) {
            return node;
        }
        let (steps, target, value) = self.read_and_compute(target, current, value);
        self.t.then(&steps, self.store(&target, value))
    }

    pub(super) fn compound_assignment(&mut self, target: ExprId, current: PlaceholderId, value: ExprId) -> Node<'t> {
        if let Some(node) = self.dynamic_event_assignment(target, current, value) {
            return node;
        }
        let (steps, target, value) = self.read_and_compute(target, current, value);
        self.t.then(&steps, self.store_and_keep(&target, value))
    }

    pub(super) fn postfix(&mut self, target: ExprId, current: PlaceholderId, value: ExprId) -> Node<'t> {
        let mut steps = Vec::new();
        let target = self.target(target, Locate::Ahead, &mut steps);
        let old = self.t.copy(self.load(&target), &mut steps);
        self.bind(current, old);
        let new = self.value(value);
        steps.push(self.store(&target, new));
        self.t.then(&steps, old)
    }

    /// `a ??= b` is `a ?? (a = b)`.
    pub(super) fn coalesce_assignment(&mut self, target: ExprId, value: ExprId) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let is_nullable = self.db.nullable_underlying(self.body[target].ty).is_some();
        let target = self.target(target, Locate::Ahead, &mut steps);
        let old = t.copy(self.load(&target), &mut steps);
        let (value, mut assign) = (self.value(value), Vec::new());
        let new = t.copy(value, &mut assign);
        let is_unwrapped = is_nullable && new.ty != old.ty;
        assign.push(self.store(&target, if is_unwrapped { self.wrap(new, old.ty) } else { new }));
        let has_value = if is_nullable { self.has_value(old) } else { t.is_not_null(old) };
        let kept = if is_unwrapped { self.value_or_default(old) } else { old };
        t.then(&steps, t.conditional(has_value, kept, t.then(&assign, new)))
    }

    pub(super) fn deconstruction(&mut self, targets: &[ExprId], fills: &[ExprId], values: &[ExprId]) -> Vec<Node<'t>> {
        let mut steps = Vec::new();
        let targets: Vec<_> = targets.iter().map(|&target| self.target(target, Locate::Ahead, &mut steps)).collect();
        steps.append(&mut self.effects(fills));
        for (target, &value) in targets.iter().zip(values) {
            let value = self.value(value);
            steps.push(self.store(target, value));
        }
        steps
    }

    pub(super) fn target(&mut self, expr: ExprId, locate: Locate, steps: &mut Vec<Node<'t>>) -> Target<'t> {
        let (t, body) = (self.t, self.body);
        match &body[expr].kind {
            ExprKind::Discard => Target::Discard,
            ExprKind::Dynamic(operation) => Target::Dynamic(self.dynamic_target(operation, steps)),
            ExprKind::Property(access) if !self.db[access.property.def].ref_kind.is_by_ref() => {
                self.property_target(access, locate, steps)
            }
            ExprKind::ArrayElement { array, indices } if indices.len() > 1 => {
                let mut operands = self.array_operands(*array, indices);
                if locate == Locate::Ahead {
                    self.capture_operands(None, &mut operands, steps);
                }
                let [getter, setter] = self.array_accessors(operands[0].ty).map(Callee::direct);
                Target::Accessors { operands, getter: Some(getter), setter }
            }
            ExprKind::WithReceiver { receiver, placeholder, access } => {
                steps.append(&mut self.bind_receiver(*receiver, *placeholder));
                self.target(*access, locate, steps)
            }
            ExprKind::Sequence { effects, value } => {
                steps.append(&mut self.effects(effects));
                self.target(*value, locate, steps)
            }
            _ if locate == Locate::Ahead => Target::Place(t.locate(self.place(expr, Use::Write), steps)),
            _ => Target::Place(self.place(expr, Use::Write)),
        }
    }

    fn property_target(&mut self, access: &PropertyAccess, locate: Locate, steps: &mut Vec<Node<'t>>) -> Target<'t> {
        let setter = access.setter.as_ref().expect("the binder assigns no property without a setter");
        let object = access.receiver.map(|receiver| self.receiver(receiver, setter.method));
        let mut operands = self.operands(object, &access.arguments, steps);
        if locate == Locate::Ahead {
            self.capture_operands(access.receiver, &mut operands, steps);
        }
        let getter =
            access.getter.as_ref().filter(|_| locate == Locate::Ahead).map(|it| self.callee(access.receiver, it));
        Target::Accessors { operands, getter, setter: self.callee(access.receiver, setter) }
    }

    pub(super) fn load(&mut self, target: &Target<'t>) -> Node<'t> {
        match target {
            Target::Place(place) => place,
            Target::Accessors { operands, getter: Some(getter), .. } => getter.invoke(self.t, operands),
            Target::Dynamic(target) => self.dynamic_load(target),
            Target::Accessors { .. } | Target::Discard => unreachable!("the binder reads only what can be read"),
        }
    }

    pub(super) fn store(&mut self, target: &Target<'t>, value: Node<'t>) -> Node<'t> {
        match target {
            Target::Place(place) => self.t.assign(place, value),
            Target::Accessors { operands, setter, .. } => {
                setter.invoke(self.t, &operands.iter().copied().chain([value]).collect::<Operands<'t>>())
            }
            Target::Dynamic(target) => self.dynamic_store(target, value),
            Target::Discard => value,
        }
    }

    fn store_and_keep(&mut self, target: &Target<'t>, value: Node<'t>) -> Node<'t> {
        let t = self.t;
        if !matches!(target, Target::Accessors { .. }) {
            return self.store(target, value);
        }
        let kept = t.temp(value.ty);
        t.then(&[self.store(target, t.assign(kept, value))], kept)
    }
}
