//! Method bodies.

use whet_diagnostics::Span;

use super::{Field, Literal, Method, Op, Signature, Symbols, Type};

/// A position in a method's code, numbered from 0 within the method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// The body of a method.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Code {
    /// In order, with the labels and the markers of protected regions among them.
    pub instructions: Vec<Instruction>,
    /// By the index that [`Instruction::Variable`] uses.
    pub locals: Vec<LocalDef>,
    /// The targets of each [`Instruction::Switch`].
    pub switches: Vec<Box<[Label]>>,
    /// Every [`Label`] of the method is below this.
    pub label_count: u32,
    /// The most values that the evaluation stack ever holds.
    pub max_stack: u16,
    /// Whether locals and `localloc` memory start as zero.
    pub zero_locals: bool,
}

/// A slot for a local variable. A temporary has no name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LocalDef {
    /// Perhaps pinned, or a managed pointer.
    pub ty: Type,
    /// The name in the source.
    pub name: Option<&'static str>,
}

/// An instruction, or a marker between two instructions.
///
/// Protected regions nest as in ILAsm: `Try`, then one or more handlers that each end the block before them, then
/// `EndTry`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Instruction {
    /// An opcode without an operand.
    Plain(Op),
    /// `ldc.i4`.
    Int(i32),
    /// `ldc.i8`.
    Long(i64),
    /// `ldc.r4`.
    Float(f32),
    /// `ldc.r8`.
    Double(f64),
    /// `ldstr`.
    String(Literal),
    /// An access to a local, or to an argument (`this` is argument 0).
    Variable(Op, u16),
    /// A jump, conditional or not, or `leave`.
    Branch(Op, Label),
    /// `switch`. Holds an index into [`Code::switches`].
    Switch(u32),
    /// An opcode whose operand is a type.
    Type(Op, Type),
    /// An opcode whose operand is a field.
    Field(Op, Field),
    /// An opcode whose operand is a method.
    Method(Op, Method),
    /// `calli`.
    CallIndirect(Signature),

    /// Marks where jumps to this label land.
    Label(Label),
    /// The code that follows comes from this source text.
    Source(Span),
    /// Starts a protected block.
    Try,
    /// Starts a handler for this type, with the exception on the stack.
    Catch(Type),
    /// Starts the code of a filter, which `FilterHandler` follows.
    Filter,
    /// Starts the handler that runs when the filter accepts.
    FilterHandler,
    /// Starts a `finally` handler.
    Finally,
    /// Starts a handler that runs only when an exception leaves the block.
    Fault,
    /// Ends the last handler.
    EndTry,
}

impl Code {
    /// The positions of the handlers and the end of the `try` that starts at `start`.
    pub(crate) fn markers_of_try(&self, start: usize) -> Vec<usize> {
        let (mut markers, mut depth) = (Vec::new(), 0);
        for (position, &instruction) in self.instructions.iter().enumerate().skip(start) {
            match instruction {
                Instruction::Try => depth += 1,
                Instruction::EndTry if depth == 1 => {
                    markers.push(position);
                    break;
                }
                Instruction::EndTry => depth -= 1,
                _ if depth == 1 && instruction.starts_handler() => markers.push(position),
                _ => {}
            }
        }
        markers
    }
}

impl Instruction {
    /// How much the stack grows.
    #[inline]
    pub(crate) fn stack_effect(&self, symbols: &Symbols) -> i32 {
        let call = |signature: Signature| {
            let signature = &symbols[signature];
            let has_result = symbols.unmodified(signature.return_type) != Type::VOID;
            i32::from(has_result) - signature.parameters.len() as i32 - i32::from(signature.has_this)
        };
        match *self {
            Self::Method(Op::Call | Op::Callvirt, method) => call(symbols[method].signature),
            Self::Method(Op::Newobj, method) => call(symbols[method].signature) + 2,
            Self::CallIndirect(signature) => call(signature) - 1,
            Self::Plain(op)
            | Self::Variable(op, _)
            | Self::Branch(op, _)
            | Self::Type(op, _)
            | Self::Field(op, _)
            | Self::Method(op, _) => op.stack_effect(),
            Self::Int(_) | Self::Long(_) | Self::Float(_) | Self::Double(_) | Self::String(_) => 1,
            Self::Switch(_) => -1,
            _ => 0,
        }
    }

    /// Whether this marker starts a handler or a filter.
    pub(crate) fn starts_handler(self) -> bool {
        matches!(self, Self::Catch(_) | Self::Filter | Self::FilterHandler | Self::Finally | Self::Fault)
    }
}
