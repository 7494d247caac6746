//! Pattern matching, compiled to a graph of decisions that evaluates each test at most once.

use la_arena::Idx;
use whet_diagnostics::Span;

use super::{ExprId, VariableId};
use crate::Const;

/// Identifies a [`Decision`] within its body.
pub type DecisionId = Idx<Decision>;

/// Chooses among the cases of a `switch` or an `is`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Matcher {
    /// The value that is matched.
    pub subject: ExprId,
    /// The temporary that receives the subject before the first decision.
    pub input: VariableId,
    /// The first decision.
    pub root: DecisionId,
    /// In source order. A `default` label is not among them.
    pub cases: Box<[Case]>,
    /// Some input reaches [`Decision::Fail`]. A constant subject is taken into account.
    pub can_fail: bool,
}

/// One pattern with its guard.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Case {
    /// Where the pattern is written.
    pub span: Span,
    /// The variables that are assigned when the pattern matches, before the guard runs.
    pub variables: Box<[VariableId]>,
    /// The condition after `when`.
    pub guard: Option<ExprId>,
    /// Some input reaches this case. A constant subject is taken into account.
    pub is_reachable: bool,
    /// The pattern accepts `null`, the guard aside.
    pub matches_null: bool,
    /// The pattern matches this `bool` and not the other one.
    pub selects_bool: Option<bool>,
}

/// A node of an acyclic graph; several nodes may share a successor. Its expressions read only temporaries.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum Decision {
    /// Runs `effect`, which fills one or more temporaries, and goes on to `next`.
    Evaluate { effect: ExprId, next: DecisionId },
    /// Branches on a `bool`.
    Test { condition: ExprId, when_true: DecisionId, when_false: DecisionId },
    /// Compares a `string` (perhaps null), `bool`, `char`, enum or fixed-size integer with distinct constants.
    Switch { value: ExprId, cases: Box<[(Const, DecisionId)]>, otherwise: DecisionId },
    /// A case's pattern matched: runs `bindings`, which assign its variables, then its guard. Several nodes can name
    /// one case, each with its own way on when the guard is false.
    Match { case: usize, bindings: Box<[ExprId]>, when_guard_fails: Option<DecisionId> },
    /// No case matched.
    Fail,
}

/// The result of one case of a switch expression.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SwitchArm {
    /// Declared by the pattern, the guard or the value.
    pub variables: Box<[VariableId]>,
    /// Converted to the type of the whole.
    pub value: ExprId,
}
