//! Compiles the patterns of one `switch` or `is` into a graph that makes each test at most once. What the graph
//! cannot reach gives subsumption and exhaustiveness.
//!
//! A pattern arrives as a [`Formula`] over slots: the subject, and the values that are read out of it.

mod formula;
mod graph;
mod values;

pub(crate) use self::formula::{Formula, Test};
pub(crate) use self::graph::{Graph, Node, NodeId, Row, build};
use crate::Ty;

/// A value that patterns look at. Slot zero is the subject.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SlotId(pub(crate) usize);

impl SlotId {
    pub(crate) const SUBJECT: Self = Self(0);
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) ty: Ty,
    /// The `Length` or `Count` under a list pattern, which is taken never to be negative.
    pub(crate) is_length: bool,
}
