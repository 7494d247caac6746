//! Turns a core tree into instructions.

mod branch;
mod place;
mod regions;
mod slots;
mod tidy;

use self::slots::Slots;
use crate::il::{Code, Instruction, Label, Op, Type};
use crate::tree::{Kind, Node, Tree, spill};

/// The format cannot number more locals than this.
pub(crate) const MAX_LOCALS: usize = 0xFFFE;

/// The code of a method that returns `return_type`.
pub(crate) fn emit<'t>(tree: Tree<'t>, body: Node<'t>, return_type: Type) -> Code {
    let body = spill(tree, body);
    let code = Code { instructions: Vec::with_capacity(tree.node_count() + 4), ..Code::default() };
    let return_type = tree.symbols.unmodified(return_type);
    let mut emitter = Emitter {
        tree,
        code,
        return_type,
        slots: Slots::new(tree),
        depth: 0,
        region_depth: 0,
        has_regions: false,
        exit: None,
    };
    emitter.effect(body);
    // Where C# knows that the end is unreachable the runtime may not, as after a `finally` that always throws.
    let returns_nothing = return_type == Type::VOID;
    let end: &[Op] = if returns_nothing { &[Op::Ret] } else { &[Op::Ldnull, Op::Throw] };
    emitter.code.instructions.extend(end.iter().copied().map(Instruction::Plain));
    if let Some((label, result)) = emitter.exit {
        emitter.effect(tree.block(&[tree.label(label), tree.ret(result)]));
    }
    let Emitter { mut code, slots, has_regions, .. } = emitter;
    code.label_count = tree.label_count();
    code.locals = slots.into_locals();
    if has_regions {
        regions::leave_on_exit(&mut code);
    }
    code.zero_locals = !code.locals.is_empty();
    tidy::tidy(&mut code, tree.symbols);
    // The module keeps every body, so each takes an exact copy and leaves its roomy buffer to the next.
    code.instructions = Vec::from(&code.instructions[..]);
    code
}

struct Emitter<'t> {
    tree: Tree<'t>,
    code: Code,
    return_type: Type,
    slots: Slots<'t>,
    depth: u32,
    region_depth: u32,
    has_regions: bool,
    /// Where a `return` inside a protected region goes, and the local that carries its value.
    exit: Option<(Label, Node<'t>)>,
}

impl<'t> Emitter<'t> {
    fn push(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
    }

    fn op(&mut self, op: Op) {
        self.push(Instruction::Plain(op));
    }

    /// Evaluates a node and drops its value.
    fn effect(&mut self, node: Node<'t>) {
        match node.kind {
            Kind::Apply(marker @ Instruction::Source(_), _) => self.push(marker),
            Kind::Label(label) => self.push(Instruction::Label(label)),
            Kind::Goto(label) => self.push(Instruction::Branch(Op::Br, label)),
            _ => self.nested(|this| this.compound_effect(node)),
        }
    }

    /// Runs a step of the recursion, making sure of the stack every few levels.
    #[inline]
    fn nested(&mut self, step: impl FnOnce(&mut Self)) {
        self.depth += 1;
        if self.depth.is_multiple_of(crate::LEVELS_PER_STACK_CHECK) {
            crate::with_stack(|| step(self));
        } else {
            step(self);
        }
        self.depth -= 1;
    }

    fn compound_effect(&mut self, node: Node<'t>) {
        match node.kind {
            Kind::Local(_) => {}
            _ if node.is_constant() => {}
            Kind::AddressOf { place, .. } if place.as_local().is_some() => {}
            Kind::Assign { place, value } => self.assign(place, value),
            Kind::Sequence(nodes) => self.sequence(nodes, |_| {}),
            Kind::Conditional { condition, when_true, when_false } => self.if_else(condition, when_true, when_false),
            Kind::Switch { value, targets } => {
                self.value(value);
                self.push(Instruction::Switch(self.code.switches.len() as u32));
                self.code.switches.push(targets.into());
            }
            Kind::Return(value) => self.ret(value),
            Kind::TryCatch { body, catches } => self.try_catch(body, catches),
            Kind::TryFinally { body, finally } => self.try_with_cleanup(body, Instruction::Finally, finally),
            Kind::TryFault { body, fault } => self.try_with_cleanup(body, Instruction::Fault, fault),
            Kind::Await(_) | Kind::Yield(_) => unreachable!("a state machine's rewrite removes every suspension"),
            _ => {
                self.compound_value(node);
                if node.ty != Type::VOID {
                    self.op(Op::Pop);
                }
            }
        }
    }

    /// Evaluates a node onto the stack.
    fn value(&mut self, node: Node<'t>) {
        match node.kind {
            Kind::Apply(instruction, []) => self.push(instruction),
            Kind::Local(local) => self.variable(Op::Ldloc, local),
            _ => self.nested(|this| this.compound_value(node)),
        }
    }

    fn compound_value(&mut self, node: Node<'t>) {
        match node.kind {
            Kind::Apply(instruction, operands) => {
                self.values(operands);
                self.push(instruction);
            }
            Kind::Call { op, method, constraint, operands } => {
                self.values(operands);
                if let Some(constraint) = constraint {
                    self.push(Instruction::Type(Op::Constrained, constraint));
                }
                self.push(Instruction::Method(op, method));
            }
            Kind::Default => {
                let scratch = self.slots.scratch(node.ty);
                self.assign(scratch, node);
                self.value(scratch);
            }
            Kind::Local(_) | Kind::Field { .. } | Kind::Element { .. } | Kind::Deref(_) => self.load(node),
            Kind::AddressOf { place, is_readonly } => self.address(place, is_readonly),
            Kind::Assign { place, value } => self.assign_and_keep(place, value),
            Kind::Compare { relation, order, left, right } => self.comparison(relation, order, left, right),
            Kind::Not(operand) => self.value(self.tree.equal(operand, self.tree.bool(false))),
            Kind::And(left, right) => self.choice(left, right, self.tree.bool(false), node.ty),
            Kind::Or(left, right) => self.choice(left, self.tree.bool(true), right, node.ty),
            Kind::Conditional { condition, when_true, when_false } if node.ty != Type::VOID => {
                self.choice(condition, when_true, when_false, node.ty);
            }
            Kind::Sequence([effects @ .., last]) if node.ty != Type::VOID => {
                self.sequence(effects, |this| this.value(last));
            }
            _ => self.effect(node),
        }
    }

    /// Runs the effects and then `finish`, during which the temporaries that the effects fill keep their slots.
    fn sequence(&mut self, effects: &[Node<'t>], finish: impl FnOnce(&mut Self)) {
        let mark = self.slots.mark();
        for effect in effects {
            self.slots.lease(effect);
            self.effect(effect);
        }
        finish(self);
        self.slots.release(mark);
    }

    fn values(&mut self, nodes: &[Node<'t>]) {
        for node in nodes {
            self.value(node);
        }
    }

    fn ret(&mut self, value: Option<Node<'t>>) {
        let (tree, return_type) = (self.tree, self.return_type);
        if self.region_depth == 0 {
            self.values(value.as_slice());
            return self.op(Op::Ret);
        }
        let new_exit = || (tree.new_label(), if value.is_some() { tree.temp(return_type) } else { tree.nothing() });
        let (label, result) = *self.exit.get_or_insert_with(new_exit);
        if let Some(value) = value {
            self.assign(result, value);
        }
        self.push(Instruction::Branch(Op::Leave, label));
    }
}
