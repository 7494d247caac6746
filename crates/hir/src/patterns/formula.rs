//! What must hold for a pattern to match, and how one known fact simplifies it.

use std::rc::Rc;

use super::SlotId;
use crate::{BinaryOp, Const, ExprId, Ty};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    IsNull(SlotId),
    /// Also false for null.
    IsType(SlotId, Ty),
    /// The last part indexes the constants given to [`super::build`].
    Compare(SlotId, Comparison, usize),
}

/// A comparison operator other than `!=`.
pub(crate) type Comparison = BinaryOp;

impl Test {
    pub(crate) fn slot(&self) -> SlotId {
        match *self {
            Self::IsNull(slot) | Self::IsType(slot, _) | Self::Compare(slot, ..) => slot,
        }
    }

    /// The same test on another slot.
    pub(crate) fn on(&self, slot: SlotId) -> Self {
        match *self {
            Self::IsNull(_) => Self::IsNull(slot),
            Self::IsType(_, ty) => Self::IsType(slot, ty),
            Self::Compare(_, op, constant) => Self::Compare(slot, op, constant),
        }
    }

    /// The test that a constant pattern or relational pattern makes.
    pub(crate) fn compare(slot: SlotId, op: Comparison, value: Const, constants: &mut Vec<Const>) -> Self {
        constants.push(value);
        Self::Compare(slot, op, constants.len() - 1)
    }
}

/// The parts of `All` and `Any` are looked at from left to right.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Always(bool),
    Test(Test),
    /// Always true, but `effect` must run to fill `first`, and any slots filled with it, before what follows.
    Fill {
        first: SlotId,
        effect: ExprId,
    },
    Not(Rc<Formula>),
    All(Rc<[Formula]>),
    Any(Rc<[Formula]>),
}

impl Formula {
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Always(value) => Self::Always(!value),
            Self::Not(inner) => (*inner).clone(),
            other => Self::Not(Rc::new(other)),
        }
    }

    pub(crate) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true, Self::All)
    }

    pub(crate) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false, Self::Any)
    }

    fn join(parts: impl IntoIterator<Item = Self>, neutral: bool, wrap: fn(Rc<[Self]>) -> Self) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match (part, neutral) {
                (Self::Always(value), _) if value == neutral => {}
                (decisive @ Self::Always(_), _) => return decisive,
                (Self::All(inner), true) | (Self::Any(inner), false) => kept.extend(inner.iter().cloned()),
                (other, _) => kept.push(other),
            }
        }
        match kept.len() {
            0 => Self::Always(neutral),
            1 => kept.swap_remove(0),
            _ => wrap(kept.into()),
        }
    }

    /// The test or fill that has to be dealt with first.
    pub(super) fn first_step(&self) -> &Self {
        match self {
            Self::Not(inner) => inner.first_step(),
            Self::All(parts) | Self::Any(parts) => parts[0].first_step(),
            step => step,
        }
    }

    /// Replaces each test or fill whose outcome `known` gives.
    pub(super) fn simplify(&self, known: &dyn Fn(&Self) -> Option<bool>) -> Self {
        self.changed_by(known).unwrap_or_else(|| self.clone())
    }

    /// `None` if `known` gives no outcome in it. Most cases outlive most tests, and so go on sharing their parts.
    fn changed_by(&self, known: &dyn Fn(&Self) -> Option<bool>) -> Option<Self> {
        match self {
            Self::Not(inner) => inner.changed_by(known).map(Self::negated),
            Self::All(parts) | Self::Any(parts) => {
                let (at, changed) =
                    parts.iter().enumerate().find_map(|(at, part)| Some((at, part.changed_by(known)?)))?;
                let rest = parts[at + 1..].iter().map(|part| part.simplify(known));
                let parts = parts[..at].iter().cloned().chain([changed]).chain(rest);
                Some(if let Self::All(_) = self { Self::all(parts) } else { Self::any(parts) })
            }
            step => known(step).map(Self::Always),
        }
    }

    pub(crate) fn map_tests(&self, replace: &mut dyn FnMut(&Test) -> Self) -> Self {
        match self {
            Self::Test(test) => replace(test),
            Self::Not(inner) => inner.map_tests(replace).negated(),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.map_tests(replace))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.map_tests(replace))),
            Self::Always(_) | Self::Fill { .. } => self.clone(),
        }
    }

    pub(super) fn for_each_test(&self, visit: &mut dyn FnMut(&Test)) {
        match self {
            Self::Test(test) => visit(test),
            Self::Not(inner) => inner.for_each_test(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.for_each_test(visit)),
            Self::Always(_) | Self::Fill { .. } => {}
        }
    }

    /// Whether the pattern matches a null subject.
    pub(crate) fn matches_null(&self) -> bool {
        let on_null = |step: &Self| match step {
            Self::Test(test) => Some(*test == Test::IsNull(SlotId::SUBJECT)),
            _ => Some(true),
        };
        self.simplify(&on_null) == Self::Always(true)
    }
}
