//! The temporaries that patterns read from, each filled once however many patterns need it.

use whet_diagnostics::Span;

use super::Patterns;
use crate::bind::binder::Binder;
use crate::patterns::{Formula, Slot, SlotId, Test};
use crate::{ExprId, MethodId, Name, Ty, VariableId, convert};

/// A slot, seen as a type that earlier tests have shown it to have.
#[derive(Debug, Clone, Copy)]
pub(super) struct View {
    pub(super) slot: SlotId,
    pub(super) ty: Ty,
}

/// How a slot is got from another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Cast(Ty),
    /// With the type that introduces the member.
    Member(Ty, Name),
    Element(usize),
    ElementFromEnd(usize),
    Slice {
        before: usize,
        after: usize,
    },
    Deconstruct(MethodId),
}

pub(super) struct Slots {
    pub(super) all: Vec<Slot>,
    pub(super) variables: Vec<VariableId>,
    derived: Vec<(SlotId, Step, SlotId)>,
}

impl Slots {
    pub(super) fn new(ty: Ty, input: VariableId) -> Self {
        Self { all: vec![Slot { ty, is_length: false }], variables: vec![input], derived: Vec::new() }
    }

    pub(super) fn has_error(&self) -> bool {
        self.all[SlotId::SUBJECT.0].ty == Ty::ERROR
    }

    pub(super) fn find(&self, parent: SlotId, step: Step) -> Option<SlotId> {
        self.derived.iter().find(|it| it.0 == parent && it.1 == step).map(|it| it.2)
    }

    /// The slot that `slot` is got from, and how.
    pub(super) fn origin(&self, slot: SlotId) -> Option<(SlotId, Step)> {
        let index = self.derived.binary_search_by_key(&slot.0, |it| it.2.0).ok()?;
        Some((self.derived[index].0, self.derived[index].1))
    }

    /// The length of a list, unless the patterns see it as several types with a length each.
    pub(super) fn length_of(&self, list: SlotId) -> Option<SlotId> {
        let is_length = |slot: SlotId| self.all.get(slot.0).is_some_and(|it| it.is_length);
        let mut lengths = self.derived.iter().filter(|it| it.0 == list && is_length(it.2)).map(|it| it.2);
        lengths.next().filter(|_| lengths.next().is_none())
    }

    pub(super) fn counts_from_end(&self) -> bool {
        self.derived.iter().any(|it| matches!(it.1, Step::ElementFromEnd(_)))
    }

    /// The latest `Deconstruct` that was called on a slot and passes a test.
    pub(super) fn deconstructor(&self, parent: SlotId, fits: impl Fn(MethodId) -> bool) -> Option<MethodId> {
        self.derived.iter().rev().find_map(|it| match it.1 {
            Step::Deconstruct(method) if it.0 == parent && fits(method) => Some(method),
            _ => None,
        })
    }

    /// Adds consecutive slots that one step fills, and gives the first.
    pub(super) fn add(
        &mut self,
        parent: SlotId,
        step: Step,
        variables: impl IntoIterator<Item = (VariableId, Ty)>,
    ) -> SlotId {
        let first = SlotId(self.all.len());
        for (variable, ty) in variables {
            self.all.push(Slot { ty, is_length: false });
            self.variables.push(variable);
        }
        self.derived.push((parent, step, first));
        first
    }

    pub(super) fn view(&self, slot: SlotId) -> View {
        View { slot, ty: self.all[slot.0].ty }
    }
}

impl Binder<'_> {
    /// The slot that holds `value`, which was got from `parent` by `step`, and the formula that fills it.
    pub(super) fn derive(
        &mut self,
        patterns: &mut Patterns,
        parent: SlotId,
        step: Step,
        value: ExprId,
    ) -> (Formula, View) {
        let ty = self.ty(value);
        let known =
            patterns.slots.find(parent, step).filter(|slot| self.db.is_identical(patterns.slots.all[slot.0].ty, ty));
        let first =
            known.unwrap_or_else(|| patterns.slots.add(parent, step, [(self.temporary(ty, self.span(value)), ty)]));
        (
            Formula::Fill { first, effect: self.assign_variable(patterns.slots.variables[first.0], value) },
            View { slot: first, ty },
        )
    }

    /// A slot of the view's type, and the formula that fills it.
    pub(super) fn materialize(&mut self, patterns: &mut Patterns, view: View, span: Span) -> (Formula, SlotId) {
        let own = patterns.slots.all[view.slot.0].ty;
        if self.db.is_identical(own, view.ty) || view.ty == Ty::ERROR || own == Ty::ERROR {
            return (Formula::Always(true), view.slot);
        }
        let mut value = self.read(patterns.slots.variables[view.slot.0], span);
        if !self.db.is_identical(self.db.strip_nullable(own), view.ty) {
            // By way of `object`, no user-defined or numeric conversion can get in.
            value = self.convert_expr(value, Ty::OBJECT);
        }
        let value = self.cast_expr(value, self.db.erased(view.ty));
        let (fill, cast) = self.derive(patterns, view.slot, Step::Cast(self.db.erased(view.ty)), value);
        (fill, cast.slot)
    }

    /// The value of a view, and the formula that must come before it is read.
    pub(super) fn read_view(&mut self, patterns: &mut Patterns, view: View, span: Span) -> (Formula, ExprId) {
        let (fill, slot) = self.materialize(patterns, view, span);
        let ty = if view.ty == Ty::DYNAMIC { Ty::OBJECT } else { view.ty };
        (fill, self.add(crate::ExprKind::Variable(patterns.slots.variables[slot.0]), ty, span))
    }

    /// The test that the input is a `ty`, and so is not null.
    pub(super) fn narrow(&self, patterns: &Patterns, input: View, ty: Ty) -> (Formula, View) {
        let (db, own) = (self.db, patterns.slots.all[input.slot.0].ty);
        let is_known = convert::is_boxing_or_reference(db, db.strip_nullable(input.ty), ty);
        let formula = match is_known {
            true if db.is_non_nullable_value_type(own) => Formula::Always(true),
            true => Formula::Test(Test::IsNull(input.slot)).negated(),
            false => Formula::Test(Test::IsType(input.slot, db.erased(ty))),
        };
        (formula, View { ty, ..input })
    }
}
