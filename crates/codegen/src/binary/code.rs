//! Encodes instructions in two steps: the bytes, on any thread, and then the tokens in them, in order.

use whet_metadata::{Clause, ClauseKind, MethodBody, Token};

use super::tokens::Tokens;
use crate::il::{Code, Instruction, Op};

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

impl EncodedCode {
    pub(super) fn new(code: &Code) -> Self {
        let (sizes, labels) = lay_out(code);
        let mut bytes = Vec::with_capacity(sizes.iter().sum::<u32>() as usize);
        let mut marks = Vec::new();
        for (&instruction, size) in code.instructions.iter().zip(sizes) {
            let end = bytes.len() as u32 + size;
            let distance = |label: crate::il::Label| labels[label.0 as usize].wrapping_sub(end);
            match instruction {
                Instruction::Branch(op, label) if size == SHORT_BRANCH_SIZE => {
                    let short_form = if op == Op::Leave { op.code() + 1 } else { op.code() - 13 };
                    bytes.extend([short_form as u8, distance(label) as u8]);
                }
                Instruction::Branch(op, label) => {
                    bytes.push(op.code() as u8);
                    bytes.extend(distance(label).to_le_bytes());
                }
                Instruction::Switch(index) => {
                    let targets = &code.switches[index as usize];
                    bytes.push(0x45);
                    bytes.extend((targets.len() as u32).to_le_bytes());
                    bytes.extend(targets.iter().flat_map(|&label| distance(label).to_le_bytes()));
                }
                _ => {
                    encode(instruction, |part| bytes.extend_from_slice(part));
                    if needs_linking(instruction) {
                        marks.push((end, instruction));
                    }
                }
            }
        }
        Self { bytes, marks }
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
    if marker == Instruction::Try {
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

/// The size of each instruction and the offset of each label. Branches start short and grow until all reach.
fn lay_out(code: &Code) -> (Vec<u32>, Vec<u32>) {
    let size = |&instruction: &Instruction| match instruction {
        Instruction::Branch(..) => SHORT_BRANCH_SIZE,
        Instruction::Switch(index) => 5 + 4 * code.switches[index as usize].len() as u32,
        _ => {
            let mut size = 0;
            encode(instruction, |part| size += part.len() as u32);
            size
        }
    };
    let mut sizes: Vec<u32> = code.instructions.iter().map(size).collect();
    let mut labels = vec![0; code.label_count as usize];
    let mut has_grown = code.label_count > 0;
    while std::mem::take(&mut has_grown) {
        let mut offset = 0;
        for (instruction, size) in code.instructions.iter().zip(&sizes) {
            if let Instruction::Label(label) = instruction {
                labels[label.0 as usize] = offset;
            }
            offset += size;
        }
        offset = 0;
        for (instruction, size) in code.instructions.iter().zip(&mut sizes) {
            offset += *size;
            if let Instruction::Branch(_, label) = instruction
                && *size == SHORT_BRANCH_SIZE
                && i8::try_from(i64::from(labels[label.0 as usize]) - i64::from(offset)).is_err()
            {
                (*size, has_grown) = (LONG_BRANCH_SIZE, true);
            }
        }
    }
    (sizes, labels)
}

fn needs_linking(instruction: Instruction) -> bool {
    use Instruction as I;
    matches!(
        instruction,
        I::String(_) | I::Type(..) | I::Field(..) | I::Method(..) | I::CallIndirect(_) | I::Try | I::EndTry
    ) || instruction.starts_handler()
}

/// Writes any instruction but a branch or a switch, in its shortest form.
#[inline]
fn encode(instruction: Instruction, mut write: impl FnMut(&[u8])) {
    let mut with_operand = |code: u16, operand: &[u8]| {
        if code > 0xFF {
            write(&code.to_be_bytes());
        } else {
            write(&[code as u8]);
        }
        write(operand);
    };
    match instruction {
        Instruction::Plain(op) => with_operand(op.code(), &[]),
        Instruction::Int(value @ -1..=8) => with_operand((0x16 + value) as u16, &[]),
        Instruction::Int(value @ -128..=127) => with_operand(0x1F, &[value as u8]),
        Instruction::Int(value) => with_operand(0x20, &value.to_le_bytes()),
        Instruction::Long(value) => with_operand(0x21, &value.to_le_bytes()),
        Instruction::Float(value) => with_operand(0x22, &value.to_le_bytes()),
        Instruction::Double(value) => with_operand(0x23, &value.to_le_bytes()),
        Instruction::String(_) => with_operand(0x72, &[0; 4]),
        Instruction::Variable(Op::Ldarg, index @ 0..4) => with_operand(0x02 + index, &[]),
        Instruction::Variable(Op::Ldloc, index @ 0..4) => with_operand(0x06 + index, &[]),
        Instruction::Variable(Op::Stloc, index @ 0..4) => with_operand(0x0A + index, &[]),
        // The six short forms are in the same order as the long ones.
        Instruction::Variable(op, index @ 0..256) => with_operand(op.code() - Op::Ldarg.code() + 0x0E, &[index as u8]),
        Instruction::Variable(op, index) => with_operand(op.code(), &index.to_le_bytes()),
        Instruction::Type(op, _) | Instruction::Field(op, _) | Instruction::Method(op, _) => {
            with_operand(op.code(), &[0; 4]);
        }
        Instruction::CallIndirect(_) => with_operand(0x29, &[0; 4]),
        _ => {}
    }
}
