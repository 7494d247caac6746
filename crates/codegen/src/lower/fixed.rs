//! The `fixed` statement.
//!
//! ```text
//! fixed (int* p = a) S   =>   pinned = a; p = a != null && a.Length != 0 ? &pinned[0] : null; S; pinned = null;
//! ```

use whet_hir::{Pin, Pinned, StmtId};

use super::Lowerer;
use super::variable::Use;
use crate::il::{Op, SignatureData, Type, TypeData};
use crate::translate::runtime;
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    pub(super) fn fixed(&mut self, pins: &[Pin], body: StmtId) -> Node<'t> {
        let (t, mut steps, mut pinned) = (self.t, Vec::new(), Vec::new());
        for pin in pins {
            let pointer = self.pin(pin, &mut steps, &mut pinned);
            steps.push(t.assign(self.storage(pin.variable), pointer));
        }
        steps.push(self.statement(body));
        steps.extend(pinned.into_iter().map(|local| t.assign(local, t.default(local.ty))));
        t.block(&steps)
    }

    /// The pointer that a declarator yields. Adds the local that keeps its target still to `pinned`.
    fn pin(&mut self, pin: &Pin, steps: &mut Vec<Node<'t>>, pinned: &mut Vec<Node<'t>>) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        let ty = unit.ty(self.body[pin.variable].ty);
        let mut hold = |value: Node<'t>| {
            let local = t.temp(t.symbols.ty(&TypeData::Pinned(value.ty)));
            pinned.push(local);
            t.then(&[t.assign(local, value)], local)
        };
        let pointer = |address| t.op(Op::ConvU, &[address], ty);
        let (exists, start) = match pin.pinned {
            Pinned::Address => return pointer(hold(self.movable_address(pin.value))),
            Pinned::Array => {
                let array = t.copy(hold(self.value(pin.value)), steps);
                let (length, first) = self.length_and_start(array);
                (t.and(t.is_not_null(array), t.not(t.equal(length, t.int(0)))), pointer(first))
            }
            Pinned::String => {
                let text = t.copy(self.value(pin.value), steps);
                let start = match unit.translate.runtime(&runtime::STRING_PINNABLE_REFERENCE) {
                    Some(method) => pointer(hold(t.call(method, &[text]))),
                    None => t.op(
                        Op::Add,
                        &[pointer(hold(text)), t.call(unit.runtime(&runtime::OFFSET_TO_STRING_DATA), &[])],
                        ty,
                    ),
                };
                (t.is_not_null(text), start)
            }
            Pinned::Pinnable { receiver, reference } => {
                steps.append(&mut self.bind_receiver(pin.value, receiver));
                let exists = match self.names.placeholders[&receiver] {
                    super::Binding::Node(value) if !self.db.is_value_type(self.body[pin.value].ty) => {
                        t.is_not_null(value)
                    }
                    _ => t.bool(true),
                };
                (exists, pointer(hold(self.reference(reference, Use::Read))))
            }
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        t.conditional(exists, start, t.default(ty))
    }

    fn length_and_start(&self, array: Node<'t>) -> (Node<'t>, Node<'t>) {
        let t = self.t;
        let TypeData::Array { element, rank } = t.symbols[array.ty] else {
            return (self.array_length(array), t.address(t.element(array, t.int(0))));
        };
        let signature = SignatureData::of_instance(t.symbols.by_ref(element), &vec![Type::I32; rank as usize]);
        let operands: Vec<_> = [array].into_iter().chain((0..rank).map(|_| t.int(0))).collect();
        let length = t.call_virtual(self.unit.runtime(&runtime::ARRAY_LENGTH), &[array]);
        (length, t.call(t.symbols.method(array.ty, "Address", &signature), &operands))
    }
}
