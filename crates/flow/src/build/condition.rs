//! Expressions that leave one state when true and another when false.

use whet_diagnostics::Span;
use whet_hir::{Const, ExprId, ExprKind, LogicalOp, Matcher, SwitchArm, Ty};

use super::{Builder, Exits, cursor::merged, nullable::Operand};
use crate::{EdgeKind, Reason};

/// The ways on from a condition. While they dangle, no block is open for steps.
pub(super) struct Branches {
    pub(super) when_true: Exits,
    pub(super) when_false: Exits,
}

impl Branches {
    pub(super) fn swapped_if(self, swap: bool) -> Self {
        if swap { Self { when_true: self.when_false, when_false: self.when_true } } else { self }
    }

    pub(super) fn merge(self, other: Self) -> Self {
        Self {
            when_true: merged(self.when_true, other.when_true),
            when_false: merged(self.when_false, other.when_false),
        }
    }
}

impl Builder<'_> {
    /// Evaluates `expr` and branches on it.
    pub(super) fn condition(&mut self, expr: ExprId) -> Branches {
        if let Some(value) = self.bool_constant(expr) {
            return self.constant_branches(value, EdgeKind::Excluded);
        }
        match self.visit(expr) {
            Some(branches) if self.body[expr].ty == Ty::BOOL => branches,
            outcome => {
                self.unsplit(outcome);
                self.split(self.body[expr].span)
            }
        }
    }

    /// Like `condition`; if all of `expr` is a constant, the way that it rules out is of the kind `dead`.
    pub(super) fn whole_condition(&mut self, expr: ExprId, dead: EdgeKind) -> Branches {
        match self.bool_constant(expr) {
            Some(value) => self.constant_branches(value, dead),
            None => self.condition(expr),
        }
    }

    /// Branches on the value just computed, of which nothing is known.
    pub(super) fn split(&mut self, span: Span) -> Branches {
        let when_true = self.at.branch(Reason::Condition(true), span);
        Branches { when_true, when_false: self.at.branch(Reason::Condition(false), span) }
    }

    /// Goes on in one state, whichever way `outcome` went.
    pub(super) fn unsplit(&mut self, outcome: Option<Branches>) {
        if let Some(Branches { when_true, when_false }) = outcome {
            self.at.start(merged(when_true, when_false));
        }
    }

    pub(super) fn constant_branches(&mut self, value: bool, other_way: EdgeKind) -> Branches {
        Branches { when_true: self.at.leave(), when_false: self.at.dead_edge(other_way) }.swapped_if(!value)
    }

    pub(super) fn bool_constant(&self, expr: ExprId) -> Option<bool> {
        if let Some(&Const::Bool(value)) = self.body.constant(expr) { Some(value) } else { None }
    }

    pub(super) fn logical(&mut self, op: LogicalOp, left: ExprId, right: ExprId) -> Branches {
        // `a || b` is `!(!a && !b)`.
        let is_or = op == LogicalOp::Or;
        let is_chain = matches!(self.body[left].kind, ExprKind::Logical { op: inner, .. } if inner == op);
        let first = self.condition(left).swapped_if(is_or);
        // In a chain, the earlier operands' edges are explained already.
        let unexplained = if is_chain { first.when_false.len() - 1 } else { 0 };
        let is_short_circuit = |reason| (reason == Reason::Condition(is_or)).then_some(Reason::ShortCircuit(is_or));
        self.at.explain(&first.when_false[unexplained..], is_short_circuit);
        self.at.start(first.when_true);
        let second = self.condition(right).swapped_if(is_or);
        Branches { when_true: second.when_true, when_false: merged(first.when_false, second.when_false) }
            .swapped_if(is_or)
    }

    pub(super) fn conditional(&mut self, condition: ExprId, arms: [ExprId; 2], is_ref: bool) -> Option<Branches> {
        let Branches { when_true, when_false } = self.condition(condition);
        let mut arm = |entry, value| {
            self.at.start(entry);
            let outcome = if is_ref {
                self.reference(value);
                None
            } else {
                self.visit(value)
            };
            outcome.ok_or_else(|| (self.at.block(), self.body[value].span))
        };
        match [arm(when_true, arms[0]), arm(when_false, arms[1])] {
            [Err((first, span)), Err(_)] => {
                let after_first = self.at.branch_from(first, Reason::Always, span);
                self.at.join(after_first);
                None
            }
            outcomes => {
                let [first, second] = outcomes.map(|outcome| {
                    outcome.unwrap_or_else(|(end, span)| Branches {
                        when_true: self.at.branch_from(end, Reason::Condition(true), span),
                        when_false: self.at.branch_from(end, Reason::Condition(false), span),
                    })
                });
                Some(first.merge(second))
            }
        }
    }

    pub(super) fn is_pattern(&mut self, matcher: &Matcher, is_negated: bool, span: Span) -> Option<Branches> {
        let subject = self.operand(matcher.subject);
        let Some(case) = matcher.cases.first() else { return subject.branches() };
        let mut branches = match (subject, case.selects_bool) {
            (Operand::Access { not_null }, _) => self.null_test(not_null, span).swapped_if(case.matches_null),
            (Operand::Split(branches), Some(selected)) => branches.swapped_if(!selected),
            (subject, _) => {
                self.unsplit(subject.branches());
                self.split(span).swapped_if(is_negated)
            }
        };
        branches.when_true = self.bind_pattern_variables(branches.when_true, case);
        if !case.is_reachable || !matcher.can_fail {
            let Branches { when_true: taken, when_false: impossible } = branches.swapped_if(!case.is_reachable);
            self.at.start(impossible);
            self.at.start(taken);
            branches = self.constant_branches(case.is_reachable, EdgeKind::Excluded);
        }
        Some(branches.swapped_if(is_negated))
    }

    pub(super) fn switch_expression(&mut self, matcher: &Matcher, arms: &[SwitchArm]) {
        self.value(matcher.subject);
        for arm in arms {
            self.enter_scope(&arm.variables, &[]);
        }
        let dispatch = self.at.block();
        let mut ends = self.at.dead_edge(EdgeKind::Excluded);
        for (case, arm) in matcher.cases.iter().zip(arms) {
            let entry = self.case(dispatch, case, EdgeKind::Excluded);
            self.at.start(entry);
            self.value(arm.value);
            ends.extend(self.at.leave());
        }
        self.at.start(ends);
    }
}
