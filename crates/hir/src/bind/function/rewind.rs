//! Dropping the nodes of a lambda's trial. Nested lambdas can take many thousands of trials, and few are chosen.

use la_arena::Arena;

use crate::Nodes;
use crate::bind::binder::Binder;
use crate::bind::locals::Locals;

/// A trial with fewer inside it is kept, so that ordinary code is not bound again when it is chosen.
const FEWEST_INNER_TRIALS: usize = 128;
const LIST_COUNT: usize = 14;

/// The state before a trial.
pub(super) struct Mark {
    exprs: usize,
    shared_trials: usize,
    uses_of_nodes: usize,
    /// Of every list that binding a body adds to.
    lengths: [usize; LIST_COUNT],
}

trait List {
    fn length(&self) -> usize;
    fn cut_to(&mut self, length: usize);
}

impl<T> List for Vec<T> {
    fn length(&self) -> usize {
        self.len()
    }

    fn cut_to(&mut self, length: usize) {
        self.truncate(length);
    }
}

impl<T> List for Arena<T> {
    fn length(&self) -> usize {
        self.len()
    }

    fn cut_to(&mut self, length: usize) {
        // An arena cannot be truncated. The next trial will need as much room as this one.
        let old = std::mem::replace(self, Self::with_capacity(self.len()));
        self.alloc_many(old.into_iter().take(length).map(|entry| entry.1));
    }
}

impl Binder<'_> {
    fn lists(&mut self) -> [&mut dyn List; LIST_COUNT] {
        // A variable's progress is set before it is read, so what a dropped one leaves there does no harm.
        let Locals { scopes, captured, addressed, progress: _ } = &mut self.locals;
        let Nodes {
            exprs,
            stmts,
            variables,
            functions,
            labels,
            placeholders,
            decisions,
            span_collections,
            folded_conditions,
        } = &mut self.nodes;
        let (frames, pending) = (&mut self.frames, &mut self.pending);
        [
            exprs,
            stmts,
            variables,
            functions,
            labels,
            placeholders,
            decisions,
            span_collections,
            folded_conditions,
            scopes,
            captured,
            addressed,
            frames,
            pending,
        ]
    }

    pub(super) fn mark(&mut self) -> Mark {
        Mark {
            exprs: self.nodes.exprs.len(),
            shared_trials: self.shared_trials.outcomes.len(),
            uses_of_nodes: self.shared_trials.uses_of_nodes,
            lengths: self.lists().map(|list| list.length()),
        }
    }

    /// Drops all that was added since the mark, if no trial refers to it and that pays for copying what came before.
    pub(super) fn try_rewind(&mut self, mark: &Mark) -> bool {
        let rewinds = self.shared_trials.uses_of_nodes == mark.uses_of_nodes
            && self.shared_trials.outcomes.len() - mark.shared_trials >= FEWEST_INNER_TRIALS
            && self.nodes.exprs.len() > 2 * mark.exprs;
        if rewinds {
            self.lists().into_iter().zip(mark.lengths).for_each(|(list, length)| list.cut_to(length));
        }
        rewinds
    }
}
