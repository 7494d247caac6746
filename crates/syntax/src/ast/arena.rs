//! Where the nodes of a tree live. A large file is parsed in parts, whose nodes keep their ids when they are joined.

use la_arena::{Idx, RawIdx};

/// The low bits of an id count the nodes of one part, and the others say which part that is.
const NODE_BITS: u32 = 27;

/// One part of a file, from 1; 0 is what lies in no part.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Part(pub(crate) u32);

impl Part {
    pub(crate) const MAX_COUNT: usize = (1 << (u32::BITS - NODE_BITS)) - 1;
    /// A file with more tokens might run out of ids, and is parsed whole.
    pub(crate) const MAX_TOKENS: usize = 1 << (NODE_BITS - 3);
}

/// The nodes of one type.
#[derive(Debug)]
pub struct Arena<N> {
    part: Part,
    own: Vec<N>,
    /// The nodes of each part that was joined to these, by its number.
    joined: Vec<Vec<N>>,
}

impl<N> Default for Arena<N> {
    fn default() -> Self {
        Self::new(Part::default(), 0)
    }
}

impl<N> Arena<N> {
    pub(crate) fn new(part: Part, capacity: usize) -> Self {
        Self { part, own: Vec::with_capacity(capacity), joined: Vec::new() }
    }

    pub(crate) fn alloc(&mut self, node: N) -> Idx<N> {
        let id = self.part.0 << NODE_BITS | self.own.len() as u32;
        self.own.push(node);
        Idx::from_raw(RawIdx::from_u32(id))
    }

    /// Takes over the nodes of a later part.
    pub(crate) fn join(&mut self, other: Self) {
        self.joined.resize_with(other.part.0 as usize, Vec::new);
        self.joined.push(other.own);
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.own.shrink_to_fit();
    }

    /// The number of nodes.
    pub fn count(&self) -> usize {
        self.own.len() + self.joined.iter().map(Vec::len).sum::<usize>()
    }

    /// Every node, in no useful order.
    pub fn values(&self) -> impl Iterator<Item = &N> {
        self.own.iter().chain(self.joined.iter().flatten())
    }

    #[inline]
    pub(crate) fn get(&self, id: Idx<N>) -> &N {
        let id = id.into_raw().into_u32() as usize;
        self.own.get(id).unwrap_or_else(|| self.get_from_part(id))
    }

    #[cold]
    fn get_from_part(&self, id: usize) -> &N {
        &self.joined.get(id >> NODE_BITS).unwrap_or(&self.own)[id % (1 << NODE_BITS)]
    }
}
