//! `list[i]` and `list[^j]` are one element when the length is `i + j`, so a test on one decides a test on the other.
//!
//! ```text
//! last == 1   =>   length == 1 ? (first = last, first == 1) : last == 1
//! ```

use whet_diagnostics::Span;

use super::Patterns;
use super::slots::{Slots, Step};
use crate::bind::binder::Binder;
use crate::patterns::{Formula, SlotId, Test};
use crate::{BinaryOp, Const};

/// A length slot and the value that it must hold.
type Length = (SlotId, usize);

impl Binder<'_> {
    /// Makes each test on a slot use the first slot that holds the same value.
    pub(super) fn unite_aliases(&mut self, patterns: &mut Patterns, span: Span) {
        if !patterns.slots.counts_from_end() {
            return;
        }
        for index in 0..patterns.rows.len() {
            let formula = patterns.rows[index].formula.clone();
            patterns.rows[index].formula = formula.map_tests(&mut |test| self.on_first_alias(patterns, test, span));
        }
    }

    fn on_first_alias(&mut self, patterns: &mut Patterns, test: &Test, span: Span) -> Formula {
        let (slot, mut formula) = (test.slot(), Formula::Test(test.clone()));
        for alias in (0..slot.0).rev().map(SlotId) {
            let is_same_type = self.db.is_identical(patterns.slots.all[alias.0].ty, patterns.slots.all[slot.0].ty);
            let Some(lengths) = lengths_that_unite(&patterns.slots, slot, alias).filter(|_| is_same_type) else {
                continue;
            };
            let is_alias = Formula::all(lengths.into_iter().map(|(length, value)| {
                let test = Test::compare(length, BinaryOp::Equal, Const::Int(value as i128), &mut patterns.constants);
                self.on_first_alias(patterns, &test, span)
            }));
            let value = self.read(patterns.slots.variables[slot.0], span);
            let copy =
                Formula::Fill { first: alias, effect: self.assign_variable(patterns.slots.variables[alias.0], value) };
            formula = Formula::any([
                Formula::all([is_alias.clone(), copy, Formula::Test(test.on(alias))]),
                Formula::all([is_alias.negated(), formula]),
            ]);
        }
        formula
    }
}

/// What the lists on the way to `slot` must measure for it to hold the same value as `other`, outermost first.
fn lengths_that_unite(slots: &Slots, mut slot: SlotId, mut other: SlotId) -> Option<Vec<Length>> {
    let mut lengths = Vec::new();
    while slot != other {
        let ((parent, step), (other_parent, other_step)) = (slots.origin(slot)?, slots.origin(other)?);
        match (step, other_step) {
            (Step::Element(start), Step::ElementFromEnd(end)) | (Step::ElementFromEnd(end), Step::Element(start)) => {
                lengths.push((slots.length_of(parent)?, start + end));
            }
            // It fills several slots at once, so one of them cannot be filled by a copy.
            (Step::Deconstruct(_), _) => return None,
            _ if step == other_step => {}
            _ => return None,
        }
        (slot, other) = (parent, other_parent);
    }
    lengths.reverse();
    Some(lengths).filter(|lengths| !lengths.is_empty())
}
