//! Appending blocks, steps and edges to a graph.

use la_arena::Arena;
use smallvec::{SmallVec, smallvec};
use whet_diagnostics::Span;
use whet_hir::{Body, FunctionId};

use crate::{Block, BlockId, Edge, EdgeId, EdgeKind, Graph, Reason, Step, StepKind, graph::id};

/// Edges that have no target yet.
pub(super) type Exits = SmallVec<[EdgeId; 4]>;

/// The end of a growing graph. Steps go to its last block.
pub(super) struct Cursor {
    pub(super) graph: Graph,
    pub(super) function: FunctionId,
}

impl Cursor {
    pub(super) fn new(body: &Body) -> Self {
        let graph = Graph {
            steps: Arena::with_capacity(body.stmts.len() + body.exprs.len() / 2 + 1),
            blocks: Arena::with_capacity(body.stmts.len() + 4),
            edges: Arena::with_capacity(body.stmts.len() + 4),
            ..Graph::default()
        };
        Self { graph, function: body.root }
    }

    pub(super) fn finish(mut self) -> Graph {
        self.graph.places.assign_bits();
        self.graph
    }

    pub(super) fn block(&self) -> BlockId {
        id(self.graph.blocks.len() as u32 - 1)
    }

    pub(super) fn step(&mut self, kind: StepKind, span: Span) {
        self.graph.steps.alloc(Step { kind, span });
        let block = self.block();
        self.graph.blocks[block].steps.end += 1;
    }

    /// Starts a block at which `exits` arrive.
    pub(super) fn start(&mut self, exits: Exits) -> BlockId {
        let first = self.graph.steps.len() as u32;
        let block = self.graph.blocks.alloc(Block { function: self.function, steps: first..first, last_edge: None });
        self.connect(exits, block);
        block
    }

    pub(super) fn connect(&mut self, exits: Exits, target: BlockId) {
        for edge in exits {
            self.graph.edges[edge].to = target;
        }
    }

    pub(super) fn edge(&mut self, from: BlockId, kind: EdgeKind, reason: Reason, span: Span) -> Exits {
        let previous = self.graph[from].last_edge;
        let edge = self.graph.edges.alloc(Edge { from, to: from, kind, reason, span, previous });
        self.graph.blocks[from].last_edge = Some(edge);
        smallvec![edge]
    }

    /// An edge from `from` that is taken for `reason`.
    pub(super) fn branch_from(&mut self, from: BlockId, reason: Reason, span: Span) -> Exits {
        self.edge(from, EdgeKind::Normal, reason, span)
    }

    /// An edge from here that is taken for `reason`.
    pub(super) fn branch(&mut self, reason: Reason, span: Span) -> Exits {
        self.branch_from(self.block(), reason, span)
    }

    /// The edge along which control goes on from here.
    pub(super) fn leave(&mut self) -> Exits {
        self.branch(Reason::Always, Span::default())
    }

    /// An edge from here that is not taken.
    pub(super) fn dead_edge(&mut self, kind: EdgeKind) -> Exits {
        self.edge(self.block(), kind, Reason::Always, Span::default())
    }

    /// Starts a block that is reached from here and by `others`.
    pub(super) fn join(&mut self, mut others: Exits) -> BlockId {
        others.extend(self.leave());
        self.start(others)
    }

    /// Starts a block that is reached only from here.
    pub(super) fn advance(&mut self) -> BlockId {
        self.join(Exits::new())
    }

    /// What follows cannot be reached from here.
    pub(super) fn stop(&mut self, kind: EdgeKind) {
        let exits = self.dead_edge(kind);
        self.start(exits);
    }

    /// Replaces the reasons of those `exits` for which `replace` has a better one.
    pub(super) fn explain(&mut self, exits: &[EdgeId], replace: impl Fn(Reason) -> Option<Reason>) {
        for &edge in exits {
            let reason = &mut self.graph.edges[edge].reason;
            *reason = replace(*reason).unwrap_or(*reason);
        }
    }
}

/// Both lists in one. The shorter is copied, so that a long chain of operators takes linear time.
pub(super) fn merged(first: Exits, second: Exits) -> Exits {
    let (mut longer, shorter) = if first.len() >= second.len() { (first, second) } else { (second, first) };
    longer.extend(shorter);
    longer
}
