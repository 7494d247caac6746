//! Shortens chains of jumps, drops unreachable code and unused labels, and measures the stack.

use crate::il::{Code, Instruction, Label, Op, Symbols};

/// Bounds the search along jumps, which may form a cycle.
const MAX_HOPS: usize = 4;

pub(super) fn tidy(code: &mut Code, symbols: &Symbols) {
    let mut positions = vec![0; code.label_count as usize];
    for (position, instruction) in code.instructions.iter().enumerate() {
        if let Instruction::Label(label) = instruction {
            positions[label.0 as usize] = position;
        }
    }
    if code.label_count > 0 {
        thread_jumps(&mut code.instructions, &positions);
    }
    let mut is_reached = trace(code, &positions, symbols).into_iter();
    code.instructions.retain(|_| is_reached.next() == Some(true));
    if code.label_count > 0 {
        drop_idle_jumps_and_labels(code);
    }
}

fn takes_no_space(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Label(_) | Instruction::Source(_))
}

fn thread_jumps(instructions: &mut [Instruction], positions: &[usize]) {
    // The first real instruction at or after each position.
    let mut next = vec![0; instructions.len() + 1];
    for position in (0..instructions.len()).rev() {
        next[position] = if takes_no_space(&instructions[position]) { next[position + 1] } else { position };
    }
    for position in 0..instructions.len() {
        for _ in 0..MAX_HOPS {
            let Instruction::Branch(op, target) = instructions[position] else { break };
            instructions[position] = match (op, instructions[next[positions[target.0 as usize]]]) {
                (_, Instruction::Branch(Op::Br, further)) => Instruction::Branch(op, further),
                (Op::Br, exit @ (Instruction::Plain(Op::Ret) | Instruction::Branch(Op::Leave, _))) => exit,
                _ => break,
            };
        }
    }
}

/// Which instructions control can reach. Sets the maximum depth of the stack on the way.
fn trace(code: &mut Code, positions: &[usize], symbols: &Symbols) -> Vec<bool> {
    let mut is_reached = vec![false; code.instructions.len()];
    let mut pending = smallvec::SmallVec::<[(usize, i32); 16]>::from_slice(&[(0, 0)]);
    let mut max_depth = 0;
    while let Some((mut position, mut depth)) = pending.pop() {
        while !std::mem::replace(&mut is_reached[position], true) {
            let instruction = code.instructions[position];
            depth += instruction.stack_effect(symbols);
            assert!(depth >= 0, "the evaluation stack underflows at {instruction:?}");
            max_depth = max_depth.max(depth);
            let at = |label: &Label| (positions[label.0 as usize], depth);
            match instruction {
                Instruction::Branch(_, target) => pending.push(at(&target)),
                Instruction::Switch(index) => pending.extend(code.switches[index as usize].iter().map(at)),
                Instruction::Try => {
                    for marker in code.markers_of_try(position) {
                        match code.instructions[marker] {
                            Instruction::EndTry => is_reached[marker] = true,
                            Instruction::Finally => pending.push((marker, 0)),
                            _ => pending.push((marker, 1)),
                        }
                    }
                }
                _ => {}
            }
            if instruction.ends_flow() {
                break;
            }
            position += 1;
        }
    }
    code.max_stack = u16::try_from(max_depth).unwrap_or(u16::MAX);
    is_reached
}

fn drop_idle_jumps_and_labels(code: &mut Code) {
    let all = std::mem::take(&mut code.instructions);
    let is_idle = |position: usize| {
        let Instruction::Branch(Op::Br, target) = all[position] else { return false };
        all[position + 1..].iter().take_while(|it| takes_no_space(it)).any(|&it| it == Instruction::Label(target))
    };
    let mut is_used = vec![false; code.label_count as usize];
    for (position, instruction) in all.iter().enumerate() {
        match *instruction {
            Instruction::Branch(_, target) if !is_idle(position) => is_used[target.0 as usize] = true,
            Instruction::Switch(index) => {
                code.switches[index as usize].iter().for_each(|it| is_used[it.0 as usize] = true);
            }
            _ => {}
        }
    }
    code.instructions.reserve_exact(all.len());
    let mut follows_label = false;
    for (position, &instruction) in all.iter().enumerate() {
        match instruction {
            Instruction::Label(label) if !is_used[label.0 as usize] => continue,
            Instruction::Branch(..) if is_idle(position) => continue,
            // Without it, a jump to the label could not be told from a jump into the region.
            Instruction::Try if follows_label => code.instructions.push(Instruction::Plain(Op::Nop)),
            _ => {}
        }
        code.instructions.push(instruction);
        if !matches!(instruction, Instruction::Source(_)) {
            follows_label = matches!(instruction, Instruction::Label(_));
        }
    }
}
