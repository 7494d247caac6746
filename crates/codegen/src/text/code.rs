//! Method bodies: named locals, numbered labels, and the source as comments.

use std::fmt::Display;

use rustc_hash::FxHashSet;
use whet_diagnostics::{FileId, Span};

use super::Printer;
use super::names::{self, Bytes, Quoted, comma_separated};
use super::regions::Regions;
use crate::il::{Code, Instruction, Label, MethodDef, Op};

/// A longer source line is cut short in its comment.
const MAX_COMMENT_LENGTH: usize = 160;

/// What the text calls the numbered things of one method.
struct Operands {
    arguments: Vec<Option<String>>,
    locals: Vec<String>,
    labels: Vec<u32>,
}

impl Printer<'_> {
    pub(super) fn code(&mut self, def: &MethodDef, code: &Code) {
        let operands = self.operands(def, code);
        self.line(format_args!(".maxstack {}", code.max_stack));
        if !code.locals.is_empty() {
            self.line(if code.zero_locals { ".locals init (" } else { ".locals (" });
            for (index, (local, name)) in code.locals.iter().zip(&operands.locals).enumerate() {
                let end = if index + 1 == code.locals.len() { ')' } else { ',' };
                self.line(format_args!("  {} {name}{end}", self.names.ty(local.ty)));
            }
        } else if code.zero_locals {
            self.line(".zeroinit");
        }
        let (mut last_line, mut regions) = (None, Regions::default());
        for (position, &instruction) in code.instructions.iter().enumerate() {
            match instruction {
                Instruction::Source(span) => self.source_comment(span, &mut last_line),
                Instruction::Label(label) => self.label(&operands.label(label)),
                Instruction::Try => self.open_region(&mut regions, code, position),
                Instruction::EndTry => self.close_region(&mut regions),
                _ if instruction.starts_handler() => self.next_handler(&mut regions, instruction),
                _ => self.line(self.instruction(instruction, code, &operands)),
            }
        }
    }

    pub(super) fn label(&mut self, name: &str) {
        self.indent -= 1;
        self.line(format_args!("{name}:"));
        self.indent += 1;
    }

    fn operands(&self, def: &MethodDef, code: &Code) -> Operands {
        let symbols = &self.module.symbols;
        let signature = symbols.signature_of(def.method);
        let mut taken = FxHashSet::default();
        let mut arguments = vec![None; signature.parameters.len() + usize::from(signature.has_this)];
        for param in def.params.iter().filter(|param| param.sequence > 0) {
            if taken.insert(param.name.to_owned()) {
                let position = usize::from(param.sequence) - usize::from(!signature.has_this);
                arguments[position] = Some(Quoted::new(param.name).to_string());
            }
        }
        let locals = code.locals.iter().enumerate().map(|(index, local)| {
            let mut name = local.name.map_or_else(|| format!("V_{index}"), str::to_owned);
            while !taken.insert(name.clone()) {
                name = format!("{name}_{index}");
            }
            Quoted::new(&name).to_string()
        });
        let (mut labels, mut count) = (vec![0; code.label_count as usize], 0);
        for instruction in &code.instructions {
            if let Instruction::Label(label) = instruction {
                count += 1;
                labels[label.0 as usize] = count;
            }
        }
        Operands { arguments, locals: locals.collect(), labels }
    }

    fn source_comment(&mut self, span: Span, last_line: &mut Option<(FileId, usize)>) {
        let file = &self.sources[span.file];
        let lines = file.line_index(span.start)..=file.line_index(span.end.saturating_sub(1).max(span.start));
        let lines = lines.filter(|&line| last_line.replace((span.file, line)) != Some((span.file, line)));
        for (position, line) in lines.collect::<Vec<_>>().into_iter().enumerate() {
            if position == 0 {
                self.blank_line();
            }
            let printable = |c: char| if c.is_control() { ' ' } else { c };
            let text: String = file.line_text(line).trim().chars().take(MAX_COMMENT_LENGTH).map(printable).collect();
            // A final backslash would continue the comment on the next line.
            self.line(format_args!("// {}: {}", line + 1, text.trim_end_matches('\\')));
        }
    }

    fn instruction(&self, instruction: Instruction, code: &Code, operands: &Operands) -> String {
        let names = self.names;
        let with = |name: &str, operand: &dyn Display| format!("{name:10} {operand}");
        match instruction {
            Instruction::Int(-1) => "ldc.i4.m1".to_owned(),
            Instruction::Int(value @ 0..=8) => format!("ldc.i4.{value}"),
            Instruction::Int(value) => with("ldc.i4", &value),
            Instruction::Long(value) => with("ldc.i8", &value),
            Instruction::Float(value) => with("ldc.r4", &float(value.into(), &value.to_le_bytes(), &value)),
            Instruction::Double(value) => with("ldc.r8", &float(value, &value.to_le_bytes(), &value)),
            Instruction::String(literal) => with("ldstr", &names::string(&self.module.symbols[literal])),
            Instruction::Variable(op @ (Op::Ldloc | Op::Ldloca | Op::Stloc), index) => {
                with(op.name(), &operands.locals[usize::from(index)])
            }
            Instruction::Variable(op, index) => match &operands.arguments[usize::from(index)] {
                Some(name) => with(op.name(), name),
                None if op == Op::Ldarg && index < 4 => format!("ldarg.{index}"),
                None => with(op.name(), &index),
            },
            Instruction::Branch(op, label) => with(op.name(), &operands.label(label)),
            Instruction::Switch(index) => {
                let targets = comma_separated(code.switches[index as usize].iter().map(|&label| operands.label(label)));
                with("switch", &format_args!("({targets})"))
            }
            Instruction::Type(op, ty) => with(op.name(), &names.type_token(ty)),
            Instruction::Field(Op::Ldtoken, field) => with("ldtoken", &format_args!("field {}", names.field(field))),
            Instruction::Field(op, field) => with(op.name(), &names.field(field)),
            Instruction::Method(Op::Ldtoken, method) => {
                with("ldtoken", &format_args!("method {}", names.method(method)))
            }
            Instruction::Method(op, method) => with(op.name(), &names.method(method)),
            Instruction::CallIndirect(signature) => with("calli", &names.with_signature(signature, "")),
            Instruction::Plain(op) => op.name().to_owned(),
            _ => String::new(),
        }
    }
}

impl Operands {
    fn label(&self, label: Label) -> String {
        format!("L{}", self.labels[label.0 as usize])
    }
}

/// Decimal where every assembler reads it exactly, else bytes with the value as a comment.
fn float(value: f64, bytes: &[u8], shown: &dyn std::fmt::Debug) -> String {
    let is_exact = (value * 1024.0).fract() == 0.0 && value.abs() < 1e6 && value.to_bits() != (-0f64).to_bits();
    if is_exact { format!("{value:?}") } else { format!("{} // {shown:?}", Bytes(bytes)) }
}
