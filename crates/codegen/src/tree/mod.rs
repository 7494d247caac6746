//! The core tree: what is left of C# after lowering. It is IL with expressions nested and the stack left implicit.
//!
//! Statements are nodes of type `void`, and any node may hold any other. Nodes are immutable, so one without labels
//! can be used twice, and is then evaluated twice.

mod build;
mod children;
mod place;
mod spill;

use std::cell::{Cell, RefCell};

use bumpalo::Bump;

pub(crate) use self::spill::{keep, spill};
use crate::il::{Field, Instruction, Label, Method, Op, Symbols, Type};

pub(crate) type Node<'t> = &'t NodeData<'t>;

#[derive(Debug)]
pub(crate) struct NodeData<'t> {
    pub(crate) kind: Kind<'t>,
    pub(crate) ty: Type,
    pub(crate) holds: Holds,
}

bitflags::bitflags! {
    /// What a node or anything below it is, so that a rewrite can skip whole subtrees.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Holds: u8 {
        /// Must start on an empty evaluation stack.
        const EMPTY_STACK = 1;
        /// Evaluates such a node above other operands.
        const SPILL = 2;
        const SUSPENSION = 4;
        /// A store or a call, which could change a variable.
        const MUTATION = 8;
        const RETURN = 16;
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind<'t> {
    /// Pushes the operands and runs the instruction; with no operands, a constant or a marker.
    Apply(Instruction, &'t [Node<'t>]),
    /// An instruction on a method, with its `constrained.` prefix.
    Call {
        op: Op,
        method: Method,
        constraint: Option<Type>,
        operands: &'t [Node<'t>],
    },
    /// The zero of a struct or a type parameter.
    Default,

    Local(Local),
    /// The object is a reference, an address, or a struct value that is only read.
    Field {
        object: Option<Node<'t>>,
        field: Field,
        is_volatile: bool,
    },
    Element {
        array: Node<'t>,
        index: Node<'t>,
    },
    Deref(Node<'t>),
    /// The address of one of the four kinds of place above.
    AddressOf {
        place: Node<'t>,
        is_readonly: bool,
    },
    Assign {
        place: Node<'t>,
        value: Node<'t>,
    },

    Compare {
        relation: Relation,
        order: Order,
        left: Node<'t>,
        right: Node<'t>,
    },
    Not(Node<'t>),
    And(Node<'t>, Node<'t>),
    Or(Node<'t>, Node<'t>),
    /// With type `void`, an `if` statement.
    Conditional {
        condition: Node<'t>,
        when_true: Node<'t>,
        when_false: Node<'t>,
    },
    /// The last node gives the value, unless the type is `void`.
    Sequence(&'t [Node<'t>]),

    Label(Label),
    /// May leave protected regions.
    Goto(Label),
    /// Jumps to the target that the value indexes, or falls through.
    Switch {
        value: Node<'t>,
        targets: &'t [Label],
    },
    Return(Option<Node<'t>>),
    TryCatch {
        body: Node<'t>,
        catches: &'t [Catch<'t>],
    },
    TryFinally {
        body: Node<'t>,
        finally: Node<'t>,
    },
    /// `fault` runs only when an exception leaves the body.
    TryFault {
        body: Node<'t>,
        fault: Node<'t>,
    },

    /// Suspends until the awaiter in this local completes. Only a state machine's rewrite takes it.
    Await(Local),
    /// Hands out a value and suspends. Only a state machine's rewrite takes it.
    Yield(Node<'t>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// How the operands of a comparison are ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Signed,
    Unsigned,
    Float,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Catch<'t> {
    pub(crate) ty: Type,
    /// Receives the exception before the filter runs.
    pub(crate) exception: Option<Local>,
    pub(crate) filter: Option<Node<'t>>,
    pub(crate) body: Node<'t>,
}

/// A local, an argument or `this`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Local(pub(crate) u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalData {
    pub(crate) ty: Type,
    pub(crate) name: Option<&'static str>,
    /// Its position, if it is an argument.
    pub(crate) argument: Option<u16>,
    /// Nothing assigns it while an expression that reads it is under way, so it needs no copy to keep its value.
    pub(crate) is_stable: bool,
}

/// The memory behind the tree of one method.
pub(crate) struct Arena {
    nodes: Bump,
    locals: RefCell<Vec<LocalData>>,
    label_count: Cell<u32>,
    node_count: Cell<usize>,
}

impl Default for Arena {
    fn default() -> Self {
        // Room for a method of a dozen lines.
        let (nodes, locals) = (Bump::with_capacity(4000), RefCell::new(Vec::with_capacity(16)));
        Self { nodes, locals, label_count: Cell::new(0), node_count: Cell::new(0) }
    }
}

/// Builds the nodes of one method.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'t> {
    pub(crate) symbols: &'t Symbols,
    arena: &'t Arena,
}

impl<'t> Tree<'t> {
    pub(crate) fn new(arena: &'t Arena, symbols: &'t Symbols) -> Self {
        Self { symbols, arena }
    }

    pub(crate) fn declare(self, data: LocalData) -> Local {
        let mut locals = self.arena.locals.borrow_mut();
        locals.push(data);
        Local(locals.len() as u32 - 1)
    }

    pub(crate) fn local_data(self, local: Local) -> LocalData {
        self.arena.locals.borrow()[local.0 as usize]
    }

    pub(crate) fn local_count(self) -> usize {
        self.arena.locals.borrow().len()
    }

    pub(crate) fn new_label(self) -> Label {
        Label(self.arena.label_count.replace(self.arena.label_count.get() + 1))
    }

    pub(crate) fn label_count(self) -> u32 {
        self.arena.label_count.get()
    }

    pub(crate) fn list<T: Copy>(self, items: &[T]) -> &'t [T] {
        self.arena.nodes.alloc_slice_copy(items)
    }

    pub(crate) fn node_count(self) -> usize {
        self.arena.node_count.get()
    }

    pub(crate) fn node(self, kind: Kind<'t>, ty: Type) -> Node<'t> {
        self.node_holding(kind, ty, kind.holds())
    }

    /// For the commonest kinds, whose constructors know what they hold without a dispatch on the kind.
    #[inline]
    fn node_holding(self, kind: Kind<'t>, ty: Type, holds: Holds) -> Node<'t> {
        self.arena.node_count.set(self.arena.node_count.get() + 1);
        self.arena.nodes.alloc(NodeData { kind, ty, holds })
    }
}

impl NodeData<'_> {
    pub(crate) fn as_local(&self) -> Option<Local> {
        if let Kind::Local(local) = self.kind { Some(local) } else { None }
    }

    pub(crate) fn as_int(&self) -> Option<i32> {
        if let Kind::Apply(Instruction::Int(value), _) = self.kind { Some(value) } else { None }
    }

    pub(crate) fn is_constant(&self) -> bool {
        use Instruction as I;
        match self.kind {
            Kind::Apply(I::Plain(Op::ConvI8), [operand]) => operand.as_int().is_some(),
            Kind::Apply(
                I::Int(_) | I::Long(_) | I::Float(_) | I::Double(_) | I::String(_) | I::Plain(Op::Ldnull),
                _,
            )
            | Kind::Default => true,
            _ => false,
        }
    }

    pub(crate) fn is_place(&self) -> bool {
        matches!(self.kind, Kind::Local(_) | Kind::Field { .. } | Kind::Element { .. } | Kind::Deref(_))
    }

    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self.kind, Kind::Sequence([]))
    }
}
