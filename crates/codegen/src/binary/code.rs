//! Encodes instructions in two steps: the bytes, on any thread, and then the tokens in them, in order.

use whet_metadata::{Clause, ClauseKind, MethodBody, Token};

use super::tokens::Tokens;
use crate::il::{Code, Instruction, Label, Op};

const SHORT_BRANCH_SIZE: u32 = 2;
const LONG_BRANCH_SIZE: u32 = 5;

/// Code whose tokens are still zero.
pub(super) struct EncodedCode {
    bytes: Vec<u8>,
    /// Each instruction that ends in a token and each region marker, with the offset at which it ends.
    marks: Vec<(u32, Instruction)>,
}

/// Code that is ready to be written.
pub(super) struct LinkedCode<'a> {
    code: &'a Code,
    bytes: Vec<u8>,
    locals: Option<Token>,
    clauses: Vec<Clause>,
}

/// A `try` whose end has not been seen.
struct OpenTry {
    protected: std::ops::Range<u32>,
    handler: Option<(ClauseKind, u32)>,
}

/// A label, a branch or a switch, at its offset in the code that is left when all three are taken out.
struct Jump {
    instruction: Instruction,
    offset: u32,
    size: u32,
    /// The number of marks before it.
    marks: usize,
}

impl EncodedCode {
    pub(super) fn new(code: &Code) -> Self {
        let count = code.instructions.len();
        let mut straight = Self { bytes: Vec::with_capacity(count * 4 + 16), marks: Vec::with_capacity(count / 2 + 1) };
        let mut jumps = Vec::with_capacity(code.label_count as usize * 2);
        for instruction in &code.instructions {
            let size = match *instruction {
                Instruction::Label(_) => 0,
                Instruction::Branch(..) => SHORT_BRANCH_SIZE,
                Instruction::Switch(index) => 5 + 4 * code.switches[index as usize].len() as u32,
                _ => {
                    straight.push(instruction);
                    continue;
                }
            };
            jumps.push(Jump {
                instruction: *instruction,
                offset: straight.bytes.len() as u32,
                size,
                marks: straight.marks.len(),
            });
        }
        if !jumps.is_empty() {
            straight.insert_jumps(code, &mut jumps);
        }
        straight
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

    fn insert_jumps(&mut self, code: &Code, jumps: &mut [Jump]) {
        let labels = widen_branches(jumps, code.label_count);
        let mut bytes =
            Vec::with_capacity(self.bytes.len() + jumps.iter().map(|jump| jump.size as usize).sum::<usize>());
        let (mut copied, mut marked, byte_count, mark_count) = (0, 0, self.bytes.len(), self.marks.len());
        let mut copy_up_to = |bytes: &mut Vec<u8>, offset: usize, marks: usize| {
            for mark in &mut self.marks[std::mem::replace(&mut marked, marks)..marks] {
                mark.0 += (bytes.len() - copied) as u32;
            }
            bytes.extend_from_slice(&self.bytes[std::mem::replace(&mut copied, offset)..offset]);
        };
        for jump in jumps.iter().filter(|jump| jump.size > 0) {
            copy_up_to(&mut bytes, jump.offset as usize, jump.marks);
            let end = bytes.len() as u32 + jump.size;
            let distance = |label: Label| labels[label.0 as usize].wrapping_sub(end);
            match jump.instruction {
                Instruction::Branch(op, label) if jump.size == SHORT_BRANCH_SIZE => {
                    write(
                        &mut bytes,
                        if op == Op::Leave { op.code() + 1 } else { op.code() - 13 },
                        [distance(label) as u8],
                    );
                }
                Instruction::Branch(op, label) => write(&mut bytes, op.code(), distance(label).to_le_bytes()),
                Instruction::Switch(index) => {
                    let targets = &code.switches[index as usize];
                    write(&mut bytes, 0x45, (targets.len() as u32).to_le_bytes());
                    bytes.extend(targets.iter().flat_map(|&label| distance(label).to_le_bytes()));
                }
                _ => {}
            }
        }
        copy_up_to(&mut bytes, byte_count, mark_count);
        self.bytes = bytes;
    }

    pub(super) fn link<'a>(self, code: &'a Code, tokens: &mut Tokens<'_>) -> LinkedCode<'a> {
        let Self { mut bytes, marks } = self;
        let (mut clauses, mut open) = (Vec::new(), Vec::new());
        for (end, instruction) in marks {
            let token = match instruction {
                Instruction::String(literal) => tokens.literal(literal),
                Instruction::Type(_, ty) => Token::from(tokens.ty(ty)).to_u32(),
                Instruction::Field(_, field) => tokens.field(field).to_u32(),
                Instruction::Method(_, method) => tokens.method(method).to_u32(),
                Instruction::CallIndirect(signature) => {
                    let blob = tokens.signature_blob(signature);
                    tokens.standalone(blob).to_u32()
                }
                marker => {
                    track_regions(marker, end, &mut open, &mut clauses, tokens);
                    continue;
                }
            };
            bytes[end as usize - 4..end as usize].copy_from_slice(&token.to_le_bytes());
        }
        let locals = (!code.locals.is_empty()).then(|| tokens.locals(&code.locals));
        LinkedCode { code, bytes, locals, clauses }
    }
}

impl LinkedCode<'_> {
    pub(super) fn body(&self) -> MethodBody<'_> {
        let Code { max_stack, zero_locals, .. } = *self.code;
        MethodBody { code: &self.bytes, max_stack, locals: self.locals, zero_locals, clauses: &self.clauses }
    }
}

/// A clause is added when its handler ends, which puts it after those nested in it.
fn track_regions(
    marker: Instruction,
    at: u32,
    open: &mut Vec<OpenTry>,
    clauses: &mut Vec<Clause>,
    tokens: &mut Tokens<'_>,
) {
    if let Instruction::Try = marker {
        open.push(OpenTry { protected: at..at, handler: None });
        return;
    }
    let Some(current) = open.last_mut() else { return };
    match current.handler.take() {
        None => current.protected.end = at,
        Some((filter, _)) if marker == Instruction::FilterHandler => current.handler = Some((filter, at)),
        Some((kind, start)) => clauses.push(Clause { kind, protected: current.protected.clone(), handler: start..at }),
    }
    match marker {
        Instruction::Catch(ty) => current.handler = Some((ClauseKind::Catch(tokens.ty(ty).into()), at)),
        Instruction::Filter => current.handler = Some((ClauseKind::Filter(at), at)),
        Instruction::Finally => current.handler = Some((ClauseKind::Finally, at)),
        Instruction::EndTry => _ = open.pop(),
        _ => {}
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
