//! Conditions, as jumps where they steer control and as values elsewhere.

use super::Emitter;
use crate::il::{Instruction, Label, Op, Type};
use crate::tree::{Kind, Node, Order, Relation};

impl<'t> Emitter<'t> {
    /// Jumps to the target if the condition has the value `sense`, and falls through otherwise.
    fn branch(&mut self, condition: Node<'t>, sense: bool, target: Label) {
        crate::with_stack(|| match (condition.kind, sense) {
            (Kind::Apply(Instruction::Int(value), _), _) => {
                if (value != 0) == sense {
                    self.push(Instruction::Branch(Op::Br, target));
                }
            }
            (Kind::Not(operand), _) => self.branch(operand, !sense, target),
            (Kind::And(left, right), false) | (Kind::Or(left, right), true) => {
                self.branch(left, sense, target);
                self.branch(right, sense, target);
            }
            (Kind::And(left, right) | Kind::Or(left, right), _) => {
                let decided = self.tree.new_label();
                self.branch(left, !sense, decided);
                self.branch(right, sense, target);
                self.push(Instruction::Label(decided));
            }
            (Kind::Sequence([effects @ .., last]), _) => {
                self.sequence(effects, |this| this.branch(last, sense, target));
            }
            (Kind::Conditional { condition, when_true, when_false }, _) => {
                self.two_ways(condition, when_true, when_false, |this, arm| this.branch(arm, sense, target));
            }
            (Kind::Compare { relation: relation @ (Relation::Equal | Relation::NotEqual), left, right, .. }, _)
                if is_zero(right) =>
            {
                self.value(left);
                let jumps_on_zero = (relation == Relation::Equal) == sense;
                self.push(Instruction::Branch(if jumps_on_zero { Op::Brfalse } else { Op::Brtrue }, target));
            }
            (Kind::Compare { relation, order, left, right }, _) => {
                self.values(&[left, right]);
                self.push(Instruction::Branch(branch_op(relation, order, sense), target));
            }
            _ => {
                self.value(condition);
                self.push(Instruction::Branch(if sense { Op::Brtrue } else { Op::Brfalse }, target));
            }
        });
    }

    fn two_ways(
        &mut self,
        condition: Node<'t>,
        when_true: Node<'t>,
        when_false: Node<'t>,
        arm: impl Fn(&mut Self, Node<'t>),
    ) {
        let (otherwise, end) = (self.tree.new_label(), self.tree.new_label());
        self.branch(condition, false, otherwise);
        arm(self, when_true);
        self.push(Instruction::Branch(Op::Br, end));
        self.push(Instruction::Label(otherwise));
        arm(self, when_false);
        self.push(Instruction::Label(end));
    }

    pub(super) fn if_else(&mut self, condition: Node<'t>, when_true: Node<'t>, when_false: Node<'t>) {
        if let Kind::Goto(target) = when_true.kind {
            self.branch(condition, true, target);
            self.effect(when_false);
        } else if when_false.is_nothing() {
            let end = self.tree.new_label();
            self.branch(condition, false, end);
            self.effect(when_true);
            self.push(Instruction::Label(end));
        } else {
            self.two_ways(condition, when_true, when_false, Self::effect);
        }
    }

    pub(super) fn choice(&mut self, condition: Node<'t>, when_true: Node<'t>, when_false: Node<'t>, ty: Type) {
        self.two_ways(condition, when_true, when_false, |this, arm| {
            this.value(arm);
            // A verifier merges two classes to their common base, not to an interface; a local restores the type.
            if matches!(arm.kind, Kind::Sequence([inner]) if inner.ty != ty)
                && this.tree.is_reference(ty)
                && ty != Type::OBJECT
            {
                let scratch = this.slots.scratch(ty);
                this.store(scratch);
                this.value(scratch);
            }
        });
    }

    pub(super) fn comparison(&mut self, relation: Relation, order: Order, left: Node<'t>, right: Node<'t>) {
        self.values(&[left, right]);
        // The opposite of an ordering must hold for NaN too.
        let (op, is_opposite) = match (relation, order) {
            (Relation::Equal, _) => (Op::Ceq, false),
            (Relation::NotEqual, _) if is_zero(right) => (Op::CgtUn, false),
            (Relation::NotEqual, _) => (Op::Ceq, true),
            (Relation::Less, Order::Unsigned) => (Op::CltUn, false),
            (Relation::Less, _) => (Op::Clt, false),
            (Relation::Greater, Order::Unsigned) => (Op::CgtUn, false),
            (Relation::Greater, _) => (Op::Cgt, false),
            (Relation::LessOrEqual, Order::Signed) => (Op::Cgt, true),
            (Relation::LessOrEqual, _) => (Op::CgtUn, true),
            (Relation::GreaterOrEqual, Order::Signed) => (Op::Clt, true),
            (Relation::GreaterOrEqual, _) => (Op::CltUn, true),
        };
        self.op(op);
        if is_opposite {
            self.push(Instruction::Int(0));
            self.op(Op::Ceq);
        }
    }
}

fn is_zero(node: Node<'_>) -> bool {
    matches!(node.kind, Kind::Apply(Instruction::Int(0) | Instruction::Plain(Op::Ldnull), _))
}

/// The branch that is taken when the comparison has the value `sense`.
fn branch_op(relation: Relation, order: Order, sense: bool) -> Op {
    let (signed, unsigned) = match (relation, sense) {
        (Relation::Equal, true) | (Relation::NotEqual, false) => return Op::Beq,
        (Relation::Equal, false) | (Relation::NotEqual, true) => return Op::BneUn,
        (Relation::Less, true) | (Relation::GreaterOrEqual, false) => (Op::Blt, Op::BltUn),
        (Relation::Less, false) | (Relation::GreaterOrEqual, true) => (Op::Bge, Op::BgeUn),
        (Relation::Greater, true) | (Relation::LessOrEqual, false) => (Op::Bgt, Op::BgtUn),
        (Relation::Greater, false) | (Relation::LessOrEqual, true) => (Op::Ble, Op::BleUn),
    };
    // A comparison with NaN is false, and the `.un` forms jump on NaN.
    if order == Order::Unsigned || order == Order::Float && !sense { unsigned } else { signed }
}
