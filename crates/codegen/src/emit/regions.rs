//! Protected regions, and the jumps that leave them.

use super::Emitter;
use crate::il::{Code, Instruction, Label, Op};
use crate::tree::{Catch, Node};

impl<'t> Emitter<'t> {
    pub(super) fn try_catch(&mut self, body: Node<'t>, catches: &[Catch<'t>]) {
        self.protect(body, |this, end| {
            for catch in catches {
                if let Some(filter) = catch.filter {
                    this.filter(catch, filter);
                } else {
                    this.push(Instruction::Catch(catch.ty));
                    this.keep_exception(catch);
                }
                this.effect(catch.body);
                this.push(Instruction::Branch(Op::Leave, end));
            }
        });
    }

    /// `marker` starts a `finally` or a `fault` handler.
    pub(super) fn try_with_cleanup(&mut self, body: Node<'t>, marker: Instruction, cleanup: Node<'t>) {
        self.protect(body, |this, _| {
            this.push(marker);
            this.effect(cleanup);
            this.op(Op::Endfinally);
        });
    }

    fn protect(&mut self, body: Node<'t>, handlers: impl FnOnce(&mut Self, Label)) {
        let end = self.tree.new_label();
        self.has_regions = true;
        self.region_depth += 1;
        self.op(Op::Nop);
        self.push(Instruction::Try);
        self.effect(body);
        self.push(Instruction::Branch(Op::Leave, end));
        handlers(self, end);
        self.push(Instruction::EndTry);
        self.region_depth -= 1;
        self.push(Instruction::Label(end));
    }

    fn filter(&mut self, catch: &Catch<'t>, filter: Node<'t>) {
        let (matches, decided) = (self.tree.new_label(), self.tree.new_label());
        self.code.instructions.extend([
            Instruction::Filter,
            Instruction::Type(Op::Isinst, catch.ty),
            Instruction::Plain(Op::Dup),
            Instruction::Branch(Op::Brtrue, matches),
            Instruction::Plain(Op::Pop),
            Instruction::Int(0),
            Instruction::Branch(Op::Br, decided),
            Instruction::Label(matches),
        ]);
        self.keep_exception(catch);
        self.value(self.tree.conditional(filter, self.tree.int(1), self.tree.int(0)));
        self.push(Instruction::Label(decided));
        self.op(Op::Endfilter);
        self.push(Instruction::FilterHandler);
        self.op(Op::Pop);
    }

    fn keep_exception(&mut self, catch: &Catch<'t>) {
        let Some(local) = catch.exception else { return self.op(Op::Pop) };
        if !self.tree.is_reference(self.tree.local_data(local).ty) {
            self.push(Instruction::Type(Op::UnboxAny, catch.ty));
        }
        self.variable(Op::Stloc, local);
    }
}

/// Makes every jump out of a region a `leave`; a conditional one goes by way of a stub.
pub(super) fn leave_on_exit(code: &mut Code) {
    // No jump enters a region, so a jump leaves one exactly when its target lies less deep.
    let step = |depth: &mut u32, instruction| match instruction {
        Instruction::Try => *depth += 1,
        Instruction::EndTry => *depth -= 1,
        _ => {}
    };
    let (mut depth, mut label_depths) = (0, vec![u32::MAX; code.label_count as usize]);
    for &instruction in &code.instructions {
        step(&mut depth, instruction);
        if let Instruction::Label(label) = instruction {
            label_depths[label.0 as usize] = depth;
        }
    }
    let Code { instructions, switches, label_count, .. } = code;
    let mut new_label = || Label(std::mem::replace(label_count, *label_count + 1));
    let mut out = Vec::with_capacity(instructions.len() + 16);
    for &instruction in &*instructions {
        step(&mut depth, instruction);
        let is_outside = |target: Label| label_depths[target.0 as usize] < depth;
        match instruction {
            Instruction::Branch(Op::Br | Op::Leave, target) if is_outside(target) => {
                out.push(Instruction::Branch(Op::Leave, target));
            }
            Instruction::Branch(op, target) if is_outside(target) => {
                let (stub, rest) = (new_label(), new_label());
                out.extend([
                    Instruction::Branch(op, stub),
                    Instruction::Branch(Op::Br, rest),
                    Instruction::Label(stub),
                ]);
                out.extend([Instruction::Branch(Op::Leave, target), Instruction::Label(rest)]);
            }
            Instruction::Switch(index) => {
                let rest = new_label();
                out.extend([instruction, Instruction::Branch(Op::Br, rest)]);
                for target in switches[index as usize].iter_mut().filter(|target| is_outside(**target)) {
                    let stub = new_label();
                    out.extend([
                        Instruction::Label(stub),
                        Instruction::Branch(Op::Leave, std::mem::replace(target, stub)),
                    ]);
                }
                out.push(Instruction::Label(rest));
            }
            _ => out.push(instruction),
        }
    }
    *instructions = out;
}
