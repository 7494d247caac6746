//! The control-flow graph of a member and of the functions inside it.

mod place;

use std::ops::{Index, Range};

use la_arena::{Arena, ArenaMap, Idx, IdxRange};
use whet_diagnostics::Span;
use whet_hir::{ExprId, FunctionId, StmtId};

pub use self::place::{Place, PlaceId, PlaceKind};
pub(crate) use self::place::{Places, has_tracked_fields};

/// Identifies a [`Block`]. Blocks are numbered in the order of the code.
pub type BlockId = Idx<Block>;
/// Identifies an [`Edge`].
pub type EdgeId = Idx<Edge>;
/// Identifies a [`Step`]. Steps are numbered in the order of the code.
pub type StepId = Idx<Step>;

/// Blocks of steps, joined by edges. `graph[id]` gives any of them, or a place.
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) blocks: Arena<Block>,
    pub(crate) edges: Arena<Edge>,
    pub(crate) steps: Arena<Step>,
    pub(crate) places: Places,
    pub(crate) functions: ArenaMap<FunctionId, FunctionGraph>,
}

/// Steps that run one after another.
#[derive(Debug)]
#[non_exhaustive]
pub struct Block {
    /// The member, lambda or local function whose code it is.
    pub function: FunctionId,
    pub(crate) steps: Range<u32>,
    pub(crate) last_edge: Option<EdgeId>,
}

/// Where one function lies in the graph.
#[derive(Debug)]
#[non_exhaustive]
pub struct FunctionGraph {
    /// Where control starts.
    pub entry: BlockId,
    /// An empty block that every return leads to, and in a local function every `await` and `yield return`.
    pub exit: BlockId,
    /// The function that it is written in; `None` for the member.
    pub parent: Option<FunctionId>,
    /// The variables of this function, and of those inside it, by the index of their place.
    pub(crate) places: Range<u32>,
}

/// Something that happens to variables or to control.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What happens.
    pub kind: StepKind,
    /// The code that does it.
    pub span: Span,
}

/// The forms of a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum StepKind {
    /// A statement of the source starts.
    Statement(StmtId),
    /// A variable comes into scope, unassigned.
    Declare(PlaceId),
    /// A declarator without a value.
    Uninitialized(PlaceId),
    /// The place, with all its fields, gets a value.
    Assign(PlaceId),
    /// The value of the place is used.
    Read(PlaceId),
    /// A method or a constructor runs.
    Call(ExprId),
    /// A local function is called or made into a delegate, which reads the variables that it reads.
    UseFunction(FunctionId),
    /// An `out` parameter, or a struct constructor's `this`, is handed back to the caller.
    Leave(PlaceId),
    /// A label, or the labels of a switch section.
    Label,
    /// Control reaches the end of a function's body.
    EndOfBody,
    /// Control reaches the end of a switch section, which `is_last` of its switch or is not.
    EndOfSection { is_last: bool },
}

/// A way from the end of one block to the start of another.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// The block that control leaves.
    pub from: BlockId,
    /// The block that it enters.
    pub to: BlockId,
    /// Whether control can take it.
    pub kind: EdgeKind,
    /// Why control would take it.
    pub reason: Reason,
    /// The code that the reason is about.
    pub span: Span,
    pub(crate) previous: Option<EdgeId>,
}

/// Whether and how control passes along an [`Edge`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// Control can pass, with nothing in between.
    Normal,
    /// Never taken: it leads to code after a jump, or a statement's constant condition rules it out.
    Never,
    /// Ruled out by something inside an expression, such as a constant operand or a `throw`. Definite assignment
    /// never takes it. Reachability does, since it does not look into expressions.
    Excluded,
    /// Taken once other code has run, whose effects [`Analysis::resume`](crate::Analysis::resume) adds.
    After(Detour),
}

/// Code that runs in the middle of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detour {
    /// Code, such as a `finally` block, that ends in this empty block.
    Block(BlockId),
    /// A local function that is called.
    Call(FunctionId),
}

/// Why control takes an [`Edge`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// There is no choice.
    Always,
    /// A condition has this value.
    Condition(bool),
    /// The left side of `&&` is false, or that of `||` is true.
    ShortCircuit(bool),
    /// A loop ends, perhaps before its first iteration.
    LoopEnds,
    /// A loop runs its body, or runs it again.
    LoopRepeats,
    /// The left side of `?.`, `??` or `??=` is null.
    IsNull,
    /// The left side of `?.`, `??` or `??=` is not null.
    IsNotNull,
    /// A pattern matches.
    CaseMatches,
    /// No pattern matches.
    NoCaseMatches,
    /// An exception leaves a `try` block for a `catch` clause.
    Caught,
    /// An exception leaves a `try` block for its `finally` block.
    Unwinds,
    /// A `goto`, `break`, `continue` or `return`.
    Jumps,
    /// Into a lambda, which may run as soon as it exists.
    LambdaRuns,
    /// Into the operands of a call that is compiled away.
    CallOmitted,
}

impl Edge {
    /// Whether control can really pass along it.
    pub fn is_possible(&self) -> bool {
        !matches!(self.kind, EdgeKind::Never | EdgeKind::Excluded)
    }
}

impl Graph {
    /// Every block, in the order of the code.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = (BlockId, &Block)> {
        self.blocks.iter()
    }

    /// Every edge.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (EdgeId, &Edge)> {
        self.edges.iter()
    }

    /// The steps of a block, in order.
    pub fn steps(&self, block: BlockId) -> impl DoubleEndedIterator<Item = (StepId, &Step)> {
        let Range { start, end } = self[block].steps;
        IdxRange::new(id(start)..id(end)).map(|step| (step, &self[step]))
    }

    /// The edges that leave a block.
    pub fn successors(&self, block: BlockId) -> impl Iterator<Item = (EdgeId, &Edge)> {
        std::iter::successors(self[block].last_edge, |&edge| self[edge].previous).map(|edge| (edge, &self[edge]))
    }

    /// The member and every lambda and local function in it.
    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &FunctionGraph)> {
        self.functions.iter()
    }

    /// Where a function lies, if it is part of the body.
    pub fn function(&self, function: FunctionId) -> Option<&FunctionGraph> {
        self.functions.get(function)
    }

    pub(crate) fn assigns(&self, step: &Step, bit: u32) -> bool {
        matches!(step.kind, StepKind::Assign(place) if self[place].bits.contains(&bit))
    }

    /// The variables whose assignment is tracked, and their fields.
    pub fn places(&self) -> impl Iterator<Item = (PlaceId, &Place)> {
        self.places.arena.iter()
    }

    /// The block in which a detour ends.
    pub(crate) fn end_of(&self, detour: Detour) -> Option<BlockId> {
        match detour {
            Detour::Block(block) => Some(block),
            Detour::Call(function) => self.functions.get(function).map(|function| function.exit),
        }
    }

    /// The block that holds a step.
    pub fn block_of(&self, step: StepId) -> BlockId {
        let all = &self.blocks[IdxRange::new(id(0)..id(self.blocks.len() as u32))];
        id(all.partition_point(|block| block.steps.end <= number(step)) as u32)
    }
}

pub(crate) fn id<T>(number: u32) -> Idx<T> {
    Idx::from_raw(number.into())
}

pub(crate) fn number<T>(id: Idx<T>) -> u32 {
    id.into_raw().into_u32()
}

macro_rules! index_arenas {
    ($($node:ident in $($arena:ident).+;)*) => {$(
        impl Index<Idx<$node>> for Graph {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$($arena).+[id]
            }
        }
    )*};
}

index_arenas! {
    Block in blocks;
    Edge in edges;
    Step in steps;
    Place in places.arena;
}
