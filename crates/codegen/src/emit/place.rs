//! Loading from, storing to and taking the address of a place. Each is one instruction, so it is as atomic as the
//! runtime allows.

use super::Emitter;
use super::slots::Slot;
use crate::il::{Instruction, Op, Type, TypeData};
use crate::tree::{Kind, Local, Node};

/// The opcodes that move one type without naming it.
struct Access {
    load_element: Op,
    store_element: Op,
    load_indirect: Op,
    store_indirect: Op,
}

impl<'t> Emitter<'t> {
    /// Takes `ldloc`, `ldloca` or `stloc`.
    pub(super) fn variable(&mut self, op: Op, local: Local) {
        let instruction = match (self.slots.slot(local), op) {
            (Slot::Local(index), _) => Instruction::Variable(op, index),
            (Slot::Argument(index), Op::Ldloc) => Instruction::Variable(Op::Ldarg, index),
            (Slot::Argument(index), Op::Ldloca) => Instruction::Variable(Op::Ldarga, index),
            (Slot::Argument(index), _) => Instruction::Variable(Op::Starg, index),
        };
        self.push(instruction);
    }

    pub(super) fn load(&mut self, place: Node<'t>) {
        self.operands(place);
        match place.kind {
            Kind::Local(local) => self.variable(Op::Ldloc, local),
            Kind::Field { .. } => self.field(place, Op::Ldfld, Op::Ldsfld),
            Kind::Element { .. } => self.typed(place.ty, Op::Ldelem, |access| access.load_element),
            _ => self.typed(place.ty, Op::Ldobj, |access| access.load_indirect),
        }
    }

    pub(super) fn address(&mut self, place: Node<'t>, is_readonly: bool) {
        self.operands(place);
        match place.kind {
            Kind::Local(local) => self.variable(Op::Ldloca, local),
            Kind::Field { object: Some(_), field, .. } => self.push(Instruction::Field(Op::Ldflda, field)),
            Kind::Field { object: None, field, .. } => self.push(Instruction::Field(Op::Ldsflda, field)),
            Kind::Element { .. } => {
                if is_readonly && (self.tree.symbols.is_parameter(place.ty) || self.tree.is_reference(place.ty)) {
                    self.op(Op::Readonly);
                }
                self.push(Instruction::Type(Op::Ldelema, place.ty));
            }
            _ => {}
        }
    }

    pub(super) fn assign(&mut self, place: Node<'t>, value: Node<'t>) {
        let is_zeroed_in_place =
            matches!(place.kind, Kind::Local(_) | Kind::Deref(_) | Kind::Field { is_volatile: false, .. });
        if matches!(value.kind, Kind::Default) && is_zeroed_in_place && value.ty == place.ty {
            self.address(place, false);
            return self.push(Instruction::Type(Op::Initobj, place.ty));
        }
        self.operands(place);
        self.value(value);
        self.store(place);
    }

    pub(super) fn assign_and_keep(&mut self, place: Node<'t>, value: Node<'t>) {
        self.operands(place);
        self.value(value);
        // Not `dup`: after `isinst`, that costs a pattern match a tenth of its speed under the JIT's tiering.
        if place.as_local().is_some() {
            self.store(place);
            return self.load(place);
        }
        self.op(Op::Dup);
        if matches!(place.kind, Kind::Field { object: None, .. }) {
            return self.store(place);
        }
        let scratch = self.slots.scratch(place.ty);
        self.store(scratch);
        self.store(place);
        self.value(scratch);
    }

    fn operands(&mut self, place: Node<'t>) {
        place.kind.for_each_child(|operand| self.value(operand));
    }

    pub(super) fn store(&mut self, place: Node<'t>) {
        match place.kind {
            Kind::Local(local) => self.variable(Op::Stloc, local),
            Kind::Field { .. } => self.field(place, Op::Stfld, Op::Stsfld),
            Kind::Element { .. } => self.typed(place.ty, Op::Stelem, |access| access.store_element),
            Kind::Deref(_) => self.typed(place.ty, Op::Stobj, |access| access.store_indirect),
            _ => unreachable!("only a place is assigned to"),
        }
    }

    fn field(&mut self, place: Node<'t>, instance_op: Op, static_op: Op) {
        if let Kind::Field { object, field, is_volatile } = place.kind {
            if is_volatile {
                self.op(Op::Volatile);
            }
            self.push(Instruction::Field(if object.is_some() { instance_op } else { static_op }, field));
        }
    }

    fn typed(&mut self, ty: Type, general: Op, pick: fn(Access) -> Op) {
        let instruction =
            self.access(ty).map_or(Instruction::Type(general, ty), |access| Instruction::Plain(pick(access)));
        self.push(instruction);
    }

    fn access(&self, ty: Type) -> Option<Access> {
        let is_pointer = || matches!(self.tree.symbols[ty], TypeData::Pointer(_) | TypeData::FunctionPointer(_));
        let (load_element, store_element, load_indirect, store_indirect) = match ty {
            Type::I8 => (Op::LdelemI1, Op::StelemI1, Op::LdindI1, Op::StindI1),
            Type::U8 | Type::BOOL => (Op::LdelemU1, Op::StelemI1, Op::LdindU1, Op::StindI1),
            Type::I16 => (Op::LdelemI2, Op::StelemI2, Op::LdindI2, Op::StindI2),
            Type::U16 | Type::CHAR => (Op::LdelemU2, Op::StelemI2, Op::LdindU2, Op::StindI2),
            Type::I32 => (Op::LdelemI4, Op::StelemI4, Op::LdindI4, Op::StindI4),
            Type::U32 => (Op::LdelemU4, Op::StelemI4, Op::LdindU4, Op::StindI4),
            Type::I64 | Type::U64 => (Op::LdelemI8, Op::StelemI8, Op::LdindI8, Op::StindI8),
            Type::F32 => (Op::LdelemR4, Op::StelemR4, Op::LdindR4, Op::StindR4),
            Type::F64 => (Op::LdelemR8, Op::StelemR8, Op::LdindR8, Op::StindR8),
            _ if self.tree.is_reference(ty) => (Op::LdelemRef, Op::StelemRef, Op::LdindRef, Op::StindRef),
            _ if matches!(ty, Type::INT_PTR | Type::UINT_PTR) || is_pointer() => {
                (Op::LdelemI, Op::StelemI, Op::LdindI, Op::StindI)
            }
            _ => return None,
        };
        Some(Access { load_element, store_element, load_indirect, store_indirect })
    }
}
