//! Reading and writing variables, and the fields of struct variables.

use whet_hir::{ExprId, ExprKind, FieldKind, RefKind, Ty, VariableId};

use super::{Builder, Rules};
use crate::{PlaceId, PlaceKind, StepKind, usage::struct_receiver, with_stack};

impl Builder<'_> {
    /// Brings a variable into scope, unassigned.
    pub(super) fn track(&mut self, id: VariableId) -> Option<PlaceId> {
        let variable = &self.body[id];
        let place = self.at.graph.places.add_root(self.db, PlaceKind::Variable(id), variable.ty, self.rules)?;
        self.variables.insert(id, place);
        self.at.step(StepKind::Declare(place), variable.span);
        Some(place)
    }

    /// The place that `expr` names, if its assignment is tracked.
    fn place(&mut self, expr: ExprId) -> Option<PlaceId> {
        match self.body[expr].kind {
            ExprKind::Variable(variable) => self.variables.get(variable).copied(),
            ExprKind::This => self.this,
            ExprKind::Field { field, .. } => {
                let receiver = struct_receiver(self.db, self.body, expr)?;
                let parent = with_stack(|| self.place(receiver))?;
                let rules = if Some(self.at.graph[parent].root) == self.this { Rules::Strict } else { self.rules };
                self.at.graph.places.field(self.db, parent, field.def, rules)
            }
            _ => None,
        }
    }

    /// Evaluates what it takes to find the variable `expr`, without reading it.
    pub(super) fn locate(&mut self, mut expr: ExprId) {
        while let Some(receiver) = struct_receiver(self.db, self.body, expr) {
            expr = receiver;
        }
        match self.body[expr].kind {
            ExprKind::Variable(_) | ExprKind::This | ExprKind::Base | ExprKind::Discard => {}
            ExprKind::Field { receiver, .. } => self.values(receiver.as_slice()),
            ExprKind::InlineArrayElement { array, index } => {
                with_stack(|| self.locate(array));
                self.value(index);
            }
            _ => self.value(expr),
        }
    }

    /// Reads a variable or a field.
    pub(super) fn read(&mut self, expr: ExprId) {
        self.locate(expr);
        self.usage.read(self.db, self.body, expr);
        if let Some(place) = self.place(expr).filter(|_| self.body[expr].ty != Ty::ERROR) {
            self.at.step(StepKind::Read(place), self.body[expr].span);
        }
    }

    /// Stores `value`, or an unknown value, in a variable that was located.
    pub(super) fn write(&mut self, target: ExprId, value: Option<ExprId>) {
        self.usage.write(self.db, self.body, target, value);
        let is_through_reference = match self.body[target].kind {
            ExprKind::Variable(variable) => !matches!(self.body[variable].ref_kind, RefKind::Value | RefKind::Out),
            ExprKind::Field { field, .. } => self.db[field.def].ref_kind.is_by_ref(),
            _ => false,
        };
        if is_through_reference {
            self.usage.read(self.db, self.body, target);
        }
        if let Some(place) = self.place(target) {
            let kind = if is_through_reference { StepKind::Read(place) } else { StepKind::Assign(place) };
            self.at.step(kind, self.body[target].span);
        }
    }

    /// Gives a variable its first value where it is declared.
    pub(super) fn assign_variable(&mut self, variable: VariableId, value: Option<ExprId>) {
        self.usage.write_variable(self.db, self.body, variable, value);
        self.initialize(variable);
    }

    /// Like `assign_variable`, but it does not count as a use.
    pub(super) fn initialize(&mut self, variable: VariableId) {
        if let Some(&place) = self.variables.get(variable) {
            self.at.step(StepKind::Assign(place), self.body[variable].span);
        }
    }

    pub(super) fn assignment(&mut self, id: ExprId, target: ExprId, value: ExprId) {
        self.usage.check_assignment(self.db, self.body, self.body[id].span, target, value);
        self.locate(target);
        self.value(value);
        self.write(target, Some(value));
    }

    pub(super) fn ref_assignment(&mut self, id: ExprId, target: ExprId, value: ExprId) {
        self.usage.check_assignment(self.db, self.body, self.body[id].span, target, value);
        self.locate(target);
        self.reference(value);
        self.usage.write(self.db, self.body, target, None);
        let Some(place) = self.place(target) else { return };
        let span = self.body[target].span;
        // The caller's variable can no longer be assigned once an `out` parameter refers elsewhere.
        if matches!(self.body[target].kind, ExprKind::Variable(it) if self.body[it].ref_kind == RefKind::Out) {
            self.at.step(StepKind::Leave(place), span);
        }
        self.at.step(StepKind::Assign(place), span);
    }

    /// `ref expr`: the variable must be assigned, and may be written through the reference.
    pub(super) fn reference(&mut self, expr: ExprId) {
        self.value(expr);
        self.write(expr, None);
        self.usage.fields.escape(self.db, self.body[expr].ty);
    }

    /// `&expr`: the variable counts as assigned, since it may be through the pointer.
    pub(super) fn address_of(&mut self, expr: ExprId) {
        self.locate(expr);
        let is_buffer = matches!(self.body[expr].kind, ExprKind::Field { field, .. } if self.db[field.def].kind == FieldKind::FixedBuffer);
        if is_buffer {
            // Only part of a buffer may be written, so a constructor still zeroes it.
            return self.usage.write(self.db, self.body, expr, None);
        }
        self.write(expr, None);
        self.usage.fields.escape(self.db, self.body[expr].ty);
    }
}
