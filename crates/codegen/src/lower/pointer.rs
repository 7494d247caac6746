//! Pointers and `stackalloc`.
//!
//! ```text
//! p + i   =>   p + (nint)i * sizeof(T)
//! ```

use whet_hir::{BinaryOp, ExprId, ExprKind, Overflow, Ty, WellKnown};

use super::variable::Use;
use super::{Lowerer, numeric};
use crate::il::{Instruction, Op, Type, TypeData};
use crate::translate::runtime;
use crate::tree::{Kind, Node};

impl<'t> Lowerer<'t> {
    pub(super) fn size_of(&self, ty: Ty) -> Node<'t> {
        match numeric::fixed_size(numeric::representation(self.db, ty)) {
            Some(size) => self.t.int(size as i32),
            None if ty == Ty::VOID => self.t.int(1),
            None => self.t.apply(Instruction::Type(Op::Sizeof, self.unit.ty(ty)), &[], Type::I32),
        }
    }

    /// What `&x` or a fixed-size buffer points to, as an address that the collector still tracks.
    pub(super) fn movable_address(&mut self, expr: ExprId) -> Node<'t> {
        let t = self.t;
        match self.body[expr].kind {
            ExprKind::AddressOf(variable) => {
                let purpose = if self.is_variable(variable, Use::Write) { Use::Write } else { Use::Read };
                self.reference(variable, purpose)
            }
            ExprKind::FixedBuffer(field) => {
                let element = self.db.pointee(self.body[expr].ty).map_or(Type::U8, |ty| self.unit.ty(ty));
                t.retype(self.reference(field, Use::Read), t.symbols.by_ref(element))
            }
            ExprKind::Convert { operand, .. } => self.movable_address(operand),
            _ => self.value(expr),
        }
    }

    /// An element of a fixed-size buffer is reached with no pointer in between, since its struct may move.
    pub(super) fn dereference(&mut self, pointer: ExprId, ty: Type) -> Node<'t> {
        let (t, body) = (self.t, self.body);
        let address = match body[pointer].kind {
            ExprKind::FixedBuffer(_) => self.movable_address(pointer),
            ExprKind::Binary { op: BinaryOp::Add, left, right, .. }
                if matches!(body[left].kind, ExprKind::FixedBuffer(_)) =>
            {
                let values = [self.movable_address(left), self.value(right)];
                self.pointer_arithmetic(BinaryOp::Add, values, [body[left].ty, body[right].ty], Overflow::Wrap)
            }
            _ => self.value(pointer),
        };
        t.node(Kind::Deref(address), ty)
    }

    pub(super) fn pointer_arithmetic(
        &self,
        op: BinaryOp,
        mut values: [Node<'t>; 2],
        types: [Ty; 2],
        overflow: Overflow,
    ) -> Node<'t> {
        let (t, db) = (self.t, self.db);
        let pointer = usize::from(!db.is_pointer(types[0]));
        let size = self.size_of(db.pointee(types[pointer]).unwrap_or(Ty::BYTE));
        let index_ty = types[1 - pointer];
        if db.is_pointer(index_ty) {
            let bytes = t.op(Op::Sub, &values, Type::INT_PTR);
            return t.op(Op::ConvI8, &[t.op(Op::Div, &[bytes, size], Type::INT_PTR)], Type::I64);
        }
        let native = if index_ty.is_unsigned() { Ty::NUINT } else { Ty::NINT };
        let mut offset = numeric::convert(t, values[1 - pointer], [index_ty, native], Overflow::Wrap, Type::INT_PTR);
        if size.as_int() != Some(1) {
            offset = numeric::binary(t, BinaryOp::Multiply, [offset, size], native, overflow);
        }
        let ty = values[pointer].ty;
        values[1 - pointer] = offset;
        t.node(numeric::binary(t, op, values, Ty::NUINT, overflow).kind, ty)
    }

    pub(super) fn stack_alloc(&mut self, ty: Ty, element: Ty, length: ExprId, elements: Option<&[ExprId]>) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let (size, pointer_type) = (self.size_of(element), t.symbols.ty(&TypeData::Pointer(self.unit.ty(element))));
        let length = t.capture(self.value(length), &mut steps);
        let bytes = t.op(Op::MulOvfUn, &[t.op(Op::ConvU, &[length], Type::UINT_PTR), size], Type::UINT_PTR);
        let start = t.copy(t.op(Op::Localloc, &[bytes], pointer_type), &mut steps);
        for (&value, index) in elements.unwrap_or_default().iter().zip(0..) {
            let address = self.pointer_arithmetic(
                BinaryOp::Add,
                [start, t.int(index)],
                [self.db.pointer(element), Ty::INT],
                Overflow::Wrap,
            );
            steps.push(t.assign(t.deref(address), self.value(value)));
        }
        let constructor = match self.db.as_well_known(ty) {
            Some(WellKnown::SpanT) => &runtime::SPAN_FROM_POINTER,
            Some(WellKnown::ReadOnlySpanT) => &runtime::READ_ONLY_SPAN_FROM_POINTER,
            _ => return t.then(&steps, start),
        };
        t.then(&steps, t.new_object(self.unit.runtime_on(self.unit.ty(ty), constructor), &[start, length]))
    }
}
