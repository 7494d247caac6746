//! Encodes instructions, each in its shortest form, and leaves their tokens zero.

use crate::il::{Code, Instruction, Label, Op};

const SHORT_BRANCH_SIZE: u32 = 2;
const LONG_BRANCH_SIZE: u32 = 5;

/// Holds the code that it encoded last.
#[derive(Default)]
pub(super) struct Encoder {
    pub(super) bytes: Vec<u8>,
    /// Each instruction that ends in a token and each region marker, with the offset at which it ends.
    pub(super) marks: Vec<(u32, Instruction)>,
    jumps: Vec<Jump>,
    spare: Vec<u8>,
}

/// A label, a branch or a switch, at its offset in the code that is left when all three are taken out.
struct Jump {
    instruction: Instruction,
    offset: u32,
    size: u32,
    /// The number of marks before it.
    marks: usize,
}

impl Encoder {
    pub(super) fn encode(&mut self, code: &Code) {
        self.bytes.clear();
        self.marks.clear();
        self.jumps.clear();
        for &instruction in &code.instructions {
            let size = match instruction {
                Instruction::Label(_) => 0,
                Instruction::Branch(..) => SHORT_BRANCH_SIZE,
                Instruction::Switch(index) => 5 + 4 * code.switches[index as usize].len() as u32,
                _ => {
                    self.push(&instruction);
                    continue;
                }
            };
            self.jumps.push(Jump { instruction, offset: self.bytes.len() as u32, size, marks: self.marks.len() });
        }
        if !self.jumps.is_empty() {
            self.insert_jumps(code);
        }
    }

    /// Writes any instruction but a branch or a switch, in its shortest form.
    fn push(&mut self, instruction: &Instruction) {
        let bytes = &mut self.bytes;
        match *instruction {
            Instruction::Source(_) => {}
            Instruction::Plain(op) => write(bytes, op.code(), []),
            Instruction::Int(value @ -1..=8) => write(bytes, (0x16 + value) as u16, []),
            Instruction::Int(value @ -128..=127) => write(bytes, 0x1F, [value as u8]),
            Instruction::Int(value) => write(bytes, 0x20, value.to_le_bytes()),
            Instruction::Long(value) => write(bytes, 0x21, value.to_le_bytes()),
            Instruction::Float(value) => write(bytes, 0x22, value.to_le_bytes()),
            Instruction::Double(value) => write(bytes, 0x23, value.to_le_bytes()),
            Instruction::Variable(Op::Ldarg, index @ 0..4) => write(bytes, 0x02 + index, []),
            Instruction::Variable(Op::Ldloc, index @ 0..4) => write(bytes, 0x06 + index, []),
            Instruction::Variable(Op::Stloc, index @ 0..4) => write(bytes, 0x0A + index, []),
            // The six short forms are in the same order as the long ones.
            Instruction::Variable(op, index @ 0..256) => {
                write(bytes, op.code() - Op::Ldarg.code() + 0x0E, [index as u8]);
            }
            Instruction::Variable(op, index) => write(bytes, op.code(), index.to_le_bytes()),
            _ => {
                match *instruction {
                    Instruction::Type(op, _) | Instruction::Field(op, _) | Instruction::Method(op, _) => {
                        write(bytes, op.code(), [0; 4]);
                    }
                    Instruction::String(_) => write(bytes, 0x72, [0; 4]),
                    Instruction::CallIndirect(_) => write(bytes, 0x29, [0; 4]),
                    _ => {}
                }
                self.marks.push((bytes.len() as u32, *instruction));
            }
        }
    }

    fn insert_jumps(&mut self, code: &Code) {
        let Self { jumps, spare: bytes, .. } = self;
        let labels = widen_branches(jumps, code.label_count);
        bytes.clear();
        let (mut copied, mut marked, byte_count, mark_count) = (0, 0, self.bytes.len(), self.marks.len());
        let mut copy_up_to = |bytes: &mut Vec<u8>, offset: usize, marks: usize| {
            for mark in &mut self.marks[std::mem::replace(&mut marked, marks)..marks] {
                mark.0 += (bytes.len() - copied) as u32;
            }
            bytes.extend_from_slice(&self.bytes[std::mem::replace(&mut copied, offset)..offset]);
        };
        for jump in jumps.iter().filter(|jump| jump.size > 0) {
            copy_up_to(bytes, jump.offset as usize, jump.marks);
            let end = bytes.len() as u32 + jump.size;
            let distance = |label: Label| labels[label.0 as usize].wrapping_sub(end);
            match jump.instruction {
                Instruction::Branch(op, label) if jump.size == SHORT_BRANCH_SIZE => {
                    write(bytes, if op == Op::Leave { op.code() + 1 } else { op.code() - 13 }, [distance(label) as u8]);
                }
                Instruction::Branch(op, label) => write(bytes, op.code(), distance(label).to_le_bytes()),
                Instruction::Switch(index) => {
                    let targets = &code.switches[index as usize];
                    write(bytes, 0x45, (targets.len() as u32).to_le_bytes());
                    bytes.extend(targets.iter().flat_map(|&label| distance(label).to_le_bytes()));
                }
                _ => {}
            }
        }
        copy_up_to(bytes, byte_count, mark_count);
        std::mem::swap(&mut self.bytes, bytes);
    }
}

/// Grows the branches, which start short, until all reach. Returns the offset of each label.
fn widen_branches(jumps: &mut [Jump], label_count: u32) -> Vec<u32> {
    let mut labels = vec![0; label_count as usize];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        let mut inserted = 0;
        for jump in &*jumps {
            if let Instruction::Label(label) = jump.instruction {
                labels[label.0 as usize] = jump.offset + inserted;
            }
            inserted += jump.size;
        }
        inserted = 0;
        for jump in &mut *jumps {
            inserted += jump.size;
            if let Instruction::Branch(_, label) = jump.instruction
                && jump.size == SHORT_BRANCH_SIZE
                && i8::try_from(i64::from(labels[label.0 as usize]) - i64::from(jump.offset + inserted)).is_err()
            {
                (jump.size, has_grown) = (LONG_BRANCH_SIZE, true);
            }
        }
    }
    labels
}

#[inline]
fn write<const N: usize>(bytes: &mut Vec<u8>, code: u16, operand: [u8; N]) {
    if code > 0xFF {
        bytes.push(0xFE);
    }
    bytes.push(code as u8);
    bytes.extend_from_slice(&operand);
}
