//! Shortens chains of jumps, drops unreachable code and unused labels, and measures the stack.

use smallvec::SmallVec;

use crate::il::{Code, Instruction, Label, Op, Symbols};

/// Bounds the search along jumps, which may form a cycle, and along the labels and comments between them.
const MAX_HOPS: usize = 16;

#[derive(Clone, Copy, Default)]
struct Target {
    position: u32,
    /// The reachable jumps to it.
    uses: u32,
}

pub(super) fn tidy(code: &mut Code, symbols: &Symbols) {
    let mut targets: SmallVec<[Target; 32]> = smallvec::smallvec![Target::default(); code.label_count as usize];
    if code.label_count > 0 {
        for (instruction, position) in code.instructions.iter().zip(0..) {
            if let Instruction::Label(label) = instruction {
                targets[label.0 as usize].position = position;
            }
        }
    }
    let mut is_reached: SmallVec<[bool; 256]> = smallvec::smallvec![false; code.instructions.len()];
    trace(code, &mut targets, &mut is_reached, symbols);
    compact(&mut code.instructions, &mut targets, &is_reached);
}

/// What a jump comes to once the jumps that it leads to are followed.
fn thread(instructions: &[Instruction], targets: &[Target], op: Op, mut label: Label) -> Instruction {
    let mut position = targets[label.0 as usize].position as usize;
    for _ in 0..MAX_HOPS {
        position += 1;
        match instructions[position] {
            Instruction::Label(_) | Instruction::Source(_) => {}
            Instruction::Branch(Op::Br, further) => {
                (label, position) = (further, targets[further.0 as usize].position as usize);
            }
            exit @ (Instruction::Plain(Op::Ret) | Instruction::Branch(Op::Leave, _)) if op == Op::Br => return exit,
            _ => break,
        }
    }
    Instruction::Branch(op, label)
}

/// Follows control from the entry, threading jumps, marking what it reaches and measuring the stack.
fn trace(code: &mut Code, targets: &mut [Target], is_reached: &mut [bool], symbols: &Symbols) {
    let mut pending = SmallVec::<[(usize, i32); 16]>::from_slice(&[(0, 0)]);
    let mut max_depth = 0;
    while let Some((mut position, mut depth)) = pending.pop() {
        while !std::mem::replace(&mut is_reached[position], true) {
            if let Instruction::Branch(op, label) = code.instructions[position] {
                code.instructions[position] = thread(&code.instructions, targets, op, label);
            }
            let instruction = &code.instructions[position];
            depth += instruction.stack_effect(symbols);
            assert!(depth >= 0, "the evaluation stack underflows");
            max_depth = max_depth.max(depth);
            let mut jump = |label: &Label| {
                let target = &mut targets[label.0 as usize];
                target.uses += 1;
                (target.position as usize, depth)
            };
            match instruction {
                Instruction::Plain(Op::Ret | Op::Throw | Op::Rethrow | Op::Endfinally | Op::Endfilter) => break,
                Instruction::Branch(Op::Br | Op::Leave, label) => {
                    position = jump(label).0;
                    continue;
                }
                Instruction::Branch(_, label) => pending.push(jump(label)),
                Instruction::Switch(index) => pending.extend(code.switches[*index as usize].iter().map(jump)),
                Instruction::Plain(Op::Localloc) => code.zero_locals = true,
                Instruction::Try => {
                    for marker in code.markers_of_try(position) {
                        match code.instructions[marker] {
                            Instruction::EndTry => is_reached[marker] = true,
                            Instruction::Finally | Instruction::Fault => pending.push((marker, 0)),
                            _ => pending.push((marker, 1)),
                        }
                    }
                }
                _ => {}
            }
            position += 1;
        }
    }
    code.max_stack = u16::try_from(max_depth).unwrap_or(u16::MAX);
}

fn compact(instructions: &mut Vec<Instruction>, targets: &mut [Target], is_reached: &[bool]) {
    let mut length = 0;
    for position in (0..instructions.len()).filter(|&position| is_reached[position]) {
        let is_kept = match instructions[position] {
            Instruction::Label(label) => targets[label.0 as usize].uses > 0,
            Instruction::Branch(Op::Br, label) => {
                let is_gap = |at: usize| {
                    !is_reached[at] || matches!(instructions[at], Instruction::Label(_) | Instruction::Source(_))
                };
                let is_next = |label: Label| {
                    let target = targets[label.0 as usize].position as usize;
                    target > position && (position + 1..target).all(is_gap)
                };
                let dropped = match instructions[..length].last() {
                    _ if is_next(label) => Some(label),
                    // A test that only skips this jump makes it, the other way round.
                    Some(&Instruction::Branch(op, skip))
                        if let Some(opposite) = opposite(op)
                            && is_next(skip) =>
                    {
                        instructions[length - 1] = Instruction::Branch(opposite, label);
                        Some(skip)
                    }
                    _ => None,
                };
                dropped.inspect(|label| targets[label.0 as usize].uses -= 1).is_none()
            }
            // It stands before each `try`, so that a jump to a label there is no jump into the region.
            Instruction::Plain(Op::Nop) => {
                matches!(
                    instructions[..length].iter().rfind(|it| !matches!(it, Instruction::Source(_))),
                    Some(Instruction::Label(_))
                )
            }
            _ => true,
        };
        if is_kept {
            instructions[length] = instructions[position];
            length += 1;
        }
    }
    instructions.truncate(length);
}

/// The opposite of an ordering depends on the operands' type, which is not known here.
fn opposite(op: Op) -> Option<Op> {
    match op {
        Op::Brtrue => Some(Op::Brfalse),
        Op::Brfalse => Some(Op::Brtrue),
        Op::Beq => Some(Op::BneUn),
        Op::BneUn => Some(Op::Beq),
        _ => None,
    }
}
