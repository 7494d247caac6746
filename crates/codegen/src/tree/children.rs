//! Visiting and replacing the children of a node, in evaluation order.

use smallvec::SmallVec;

use super::{Catch, Holds, Kind, Node, Tree};
use crate::il::{Instruction, Op};

impl<'t> Kind<'t> {
    #[inline]
    pub(crate) fn for_each_child(&self, mut each: impl FnMut(Node<'t>)) {
        match *self {
            Self::Default | Self::Local(_) | Self::Label(_) | Self::Goto(_) | Self::Await(_) => {}
            Self::Apply(_, nodes) | Self::Call { operands: nodes, .. } | Self::Sequence(nodes) => {
                nodes.iter().copied().for_each(each);
            }
            Self::Field { object: node, .. } | Self::Return(node) => node.into_iter().for_each(each),
            Self::Deref(node)
            | Self::AddressOf { place: node, .. }
            | Self::Not(node)
            | Self::Switch { value: node, .. }
            | Self::Yield(node) => each(node),
            Self::Element { array: first, index: second }
            | Self::Assign { place: first, value: second }
            | Self::Compare { left: first, right: second, .. }
            | Self::And(first, second)
            | Self::Or(first, second)
            | Self::TryFinally { body: first, finally: second }
            | Self::TryFault { body: first, fault: second } => {
                each(first);
                each(second);
            }
            Self::Conditional { condition, when_true, when_false } => {
                each(condition);
                each(when_true);
                each(when_false);
            }
            Self::TryCatch { body, catches } => {
                each(body);
                catches.iter().flat_map(|catch| catch.filter.into_iter().chain([catch.body])).for_each(each);
            }
        }
    }

    /// Whether each child is evaluated with the earlier ones still on the stack.
    pub(super) fn stacks_operands(&self) -> bool {
        match self {
            Self::Apply(..) | Self::Call { .. } | Self::Element { .. } | Self::Compare { .. } => true,
            Self::Assign { place, .. } => place.as_local().is_none(),
            _ => false,
        }
    }

    pub(super) fn holds(&self) -> Holds {
        let own = match *self {
            Self::Apply(instruction, operands) => {
                return Holds::of_instruction(&instruction) | Holds::of_operands(operands);
            }
            Self::Call { operands, .. } => return Holds::MUTATION | Holds::of_operands(operands),
            Self::Assign { place, value } if place.as_local().is_some() => return Holds::MUTATION | value.holds,
            Self::Assign { place, value } => return Holds::MUTATION | Holds::of_operands(&[place, value]),
            Self::Element { array: first, index: second } | Self::Compare { left: first, right: second, .. } => {
                return Holds::of_operands(&[first, second]);
            }
            Self::Await(_) | Self::Yield(_) => Holds::EMPTY_STACK | Holds::SUSPENSION | Holds::MUTATION,
            Self::Label(_) | Self::TryCatch { .. } | Self::TryFinally { .. } | Self::TryFault { .. } => {
                Holds::EMPTY_STACK
            }
            Self::Return(_) => Holds::RETURN,
            _ => Holds::empty(),
        };
        let mut holds = own;
        self.for_each_child(|child| holds |= child.holds);
        holds
    }
}

impl Holds {
    #[inline]
    pub(super) fn of_instruction(instruction: &Instruction) -> Self {
        match instruction {
            Instruction::Plain(Op::Localloc) => Self::EMPTY_STACK,
            Instruction::CallIndirect(_) => Self::MUTATION,
            _ => Self::empty(),
        }
    }

    #[inline]
    pub(super) fn of_all(nodes: &[Node<'_>]) -> Self {
        nodes.iter().fold(Self::empty(), |all, node| all | node.holds)
    }

    /// For operands that are pushed one above the other.
    #[inline]
    pub(super) fn of_operands(operands: &[Node<'_>]) -> Self {
        let Some((first, rest)) = operands.split_first() else { return Self::empty() };
        let above = Self::of_all(rest);
        first.holds | if above.contains(Self::EMPTY_STACK) { above | Self::SPILL } else { above }
    }
}

impl<'t> Tree<'t> {
    /// A copy of the node with each child replaced.
    pub(crate) fn map_children(self, node: Node<'t>, map: &mut dyn FnMut(Node<'t>) -> Node<'t>) -> Node<'t> {
        crate::with_stack(|| {
            let mut list =
                |nodes: &[Node<'t>]| self.list(&nodes.iter().map(|it| map(it)).collect::<SmallVec<[_; 8]>>());
            let kind = match node.kind {
                Kind::Default | Kind::Local(_) | Kind::Label(_) | Kind::Goto(_) | Kind::Await(_) => return node,
                Kind::Apply(_, []) => return node,
                Kind::Apply(instruction, operands) => Kind::Apply(instruction, list(operands)),
                Kind::Call { op, method, constraint, operands } => {
                    Kind::Call { op, method, constraint, operands: list(operands) }
                }
                Kind::Sequence(nodes) => Kind::Sequence(list(nodes)),
                Kind::Field { object, field, is_volatile } => {
                    Kind::Field { object: object.map(map), field, is_volatile }
                }
                Kind::Element { array, index } => Kind::Element { array: map(array), index: map(index) },
                Kind::Deref(address) => Kind::Deref(map(address)),
                Kind::AddressOf { place, is_readonly } => Kind::AddressOf { place: map(place), is_readonly },
                Kind::Assign { place, value } => Kind::Assign { place: map(place), value: map(value) },
                Kind::Compare { relation, order, left, right } => {
                    Kind::Compare { relation, order, left: map(left), right: map(right) }
                }
                Kind::Not(operand) => Kind::Not(map(operand)),
                Kind::And(left, right) => Kind::And(map(left), map(right)),
                Kind::Or(left, right) => Kind::Or(map(left), map(right)),
                Kind::Conditional { condition, when_true, when_false } => Kind::Conditional {
                    condition: map(condition),
                    when_true: map(when_true),
                    when_false: map(when_false),
                },
                Kind::Switch { value, targets } => Kind::Switch { value: map(value), targets },
                Kind::Return(value) => Kind::Return(value.map(map)),
                Kind::Yield(value) => Kind::Yield(map(value)),
                Kind::TryFinally { body, finally } => Kind::TryFinally { body: map(body), finally: map(finally) },
                Kind::TryFault { body, fault } => Kind::TryFault { body: map(body), fault: map(fault) },
                Kind::TryCatch { body, catches } => {
                    let body = map(body);
                    let map_catch =
                        |it: &Catch<'t>| Catch { filter: it.filter.map(&mut *map), body: map(it.body), ..*it };
                    Kind::TryCatch { body, catches: self.list(&catches.iter().map(map_catch).collect::<Vec<_>>()) }
                }
            };
            self.node(kind, node.ty)
        })
    }

    /// Visits a node and everything below it, parents first. A local comes after the value that is assigned to it.
    pub(crate) fn walk(root: Node<'t>, mut visit: impl FnMut(Node<'t>)) {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            visit(node);
            let first = pending.len();
            node.kind.for_each_child(|child| pending.push(child));
            if !matches!(node.kind, Kind::Assign { place, .. } if place.as_local().is_some()) {
                pending[first..].reverse();
            }
        }
    }
}
