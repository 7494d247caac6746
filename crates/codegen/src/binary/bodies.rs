//! Writes method bodies in two steps: their bytes, on any thread, and then the tokens in them, in order.

use whet_metadata::{Clause, ClauseKind, MethodBody, MethodDefRow, Token};

use super::{instructions::Encoder, tokens::Tokens};
use crate::il::{
    Code, Field, Instruction, Literal, Method, MethodDef, Signature, SignatureData, Symbols, Type, TypeList,
};

/// The bodies of neighbouring methods, whole but for their tokens.
#[derive(Default)]
pub(super) struct UnlinkedBodies {
    bytes: Vec<u8>,
    /// Where the body of each method starts, if it has one.
    starts: Vec<(MethodDefRow, u32)>,
    /// Where each token belongs.
    operands: Vec<(u32, Operand)>,
}

/// What a token stands for.
#[derive(Clone, Copy)]
enum Operand {
    Literal(Literal),
    Type(Type),
    Field(Field),
    Method(Method),
    CallSite(Signature),
    /// The types of the locals, interned as the parameters of a signature.
    Locals(Signature),
}

/// The protected regions of one body.
#[derive(Default)]
struct Regions {
    open: Vec<OpenTry>,
    /// A clause is added when its handler ends, which puts it after those nested in it.
    clauses: Vec<Clause>,
    /// The type of each `catch`, with the index of its clause.
    caught: Vec<(usize, Type)>,
}

/// A `try` whose end has not been seen.
struct OpenTry {
    protected: std::ops::Range<u32>,
    handler: Option<(ClauseKind, u32)>,
    caught: Option<Type>,
}

impl UnlinkedBodies {
    pub(super) fn new(methods: &[(MethodDefRow, &MethodDef)], symbols: &Symbols) -> Self {
        let (mut bodies, mut encoder) = (Self::default(), Encoder::default());
        for &(row, def) in methods {
            if let Some(code) = &def.code {
                encoder.encode(code);
                bodies.add(row, code, &encoder, symbols);
            }
        }
        bodies
    }

    fn add(&mut self, row: MethodDefRow, code: &Code, encoded: &Encoder, symbols: &Symbols) {
        let (mut regions, first_operand) = (Regions::default(), self.operands.len());
        for &(end, instruction) in &encoded.marks {
            let operand = match instruction {
                Instruction::String(literal) => Operand::Literal(literal),
                Instruction::Type(_, ty) => Operand::Type(ty),
                Instruction::Field(_, field) => Operand::Field(field),
                Instruction::Method(_, method) => Operand::Method(method),
                Instruction::CallIndirect(signature) => Operand::CallSite(signature),
                marker => {
                    regions.track(marker, end);
                    continue;
                }
            };
            self.operands.push((end - 4, operand));
        }
        let (max_stack, zero_locals, has_locals) = (code.max_stack, code.zero_locals, !code.locals.is_empty());
        let body = MethodBody { code: &encoded.bytes, max_stack, has_locals, zero_locals, clauses: &regions.clauses };
        let place = body.write(&mut self.bytes);
        self.starts.push((row, place.start));
        self.operands[first_operand..].iter_mut().for_each(|(offset, _)| *offset += place.code);
        self.operands.extend(regions.caught.iter().map(|&(clause, ty)| (place.caught_type(clause), Operand::Type(ty))));
        if has_locals {
            let types: TypeList = code.locals.iter().map(|local| local.ty).collect();
            let signature = symbols.signature(&SignatureData::of_static(Type::VOID, &types));
            self.operands.push((place.locals(), Operand::Locals(signature)));
        }
    }

    /// Adds the bodies to the module, whose methods must have their rows.
    pub(super) fn link(mut self, tokens: &mut Tokens<'_>) {
        for (offset, operand) in self.operands {
            let token = match operand {
                Operand::Literal(literal) => tokens.literal(literal),
                Operand::Type(ty) => Token::from(tokens.ty(ty)).to_u32(),
                Operand::Field(field) => tokens.field(field).to_u32(),
                Operand::Method(method) => tokens.method(method).to_u32(),
                Operand::CallSite(signature) => tokens.call_site(signature).to_u32(),
                Operand::Locals(signature) => tokens.locals(signature).to_u32(),
            };
            self.bytes[offset as usize..][..4].copy_from_slice(&token.to_le_bytes());
        }
        tokens.builder.add_bodies(&self.bytes, &self.starts);
    }
}

impl Regions {
    fn track(&mut self, marker: Instruction, at: u32) {
        if let Instruction::Try = marker {
            self.open.push(OpenTry { protected: at..at, handler: None, caught: None });
            return;
        }
        let Some(current) = self.open.last_mut() else { return };
        match current.handler.take() {
            None => current.protected.end = at,
            Some((filter, _)) if marker == Instruction::FilterHandler => current.handler = Some((filter, at)),
            Some((kind, start)) => {
                self.caught.extend(current.caught.take().map(|ty| (self.clauses.len(), ty)));
                self.clauses.push(Clause { kind, protected: current.protected.clone(), handler: start..at });
            }
        }
        match marker {
            Instruction::Catch(ty) => (current.handler, current.caught) = (Some((ClauseKind::Catch, at)), Some(ty)),
            Instruction::Filter => current.handler = Some((ClauseKind::Filter(at), at)),
            Instruction::Finally => current.handler = Some((ClauseKind::Finally, at)),
            Instruction::Fault => current.handler = Some((ClauseKind::Fault, at)),
            Instruction::EndTry => _ = self.open.pop(),
            _ => {}
        }
    }
}
