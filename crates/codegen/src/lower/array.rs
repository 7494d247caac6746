//! Arrays and inline arrays: creating them and reaching their elements.
//!
//! ```text
//! new[] { a, b }   =>   t = new T[2]; t[0] = a; t[1] = b; t
//! m[i, j]          =>   m.Get(i, j)
//! ```

use whet_hir::{ExprId, Overflow, Ty, WellKnown};

use super::call::Operands;
use super::variable::Use;
use super::{Lowerer, constant, numeric};
use crate::il::{Instruction, Method, Op, SignatureData, Type, TypeData, TypeList};
use crate::translate::runtime;
use crate::tree::Node;

/// Fewer constants than this take less code than the call that copies them.
const MIN_COPIED_ELEMENTS: usize = 3;

impl<'t> Lowerer<'t> {
    pub(super) fn array_length(&self, array: Node<'t>) -> Node<'t> {
        self.t.op(Op::ConvI4, &[self.t.op(Op::Ldlen, &[array], Type::UINT_PTR)], Type::I32)
    }

    pub(super) fn array_element(&mut self, array: ExprId, indices: &[ExprId]) -> Node<'t> {
        let operands = self.array_operands(array, indices);
        self.read_element(&operands)
    }

    /// Takes the array and its indices.
    pub(super) fn read_element(&self, operands: &[Node<'t>]) -> Node<'t> {
        match *operands {
            [array, index] => self.t.element(array, index),
            _ => self.t.call(self.array_accessors(operands[0].ty)[0], operands),
        }
    }

    pub(super) fn array_element_place(&mut self, array: ExprId, indices: &[ExprId]) -> Node<'t> {
        let (t, operands) = (self.t, self.array_operands(array, indices));
        let TypeData::Array { element, .. } = t.symbols[operands[0].ty] else { return self.read_element(&operands) };
        t.deref(t.call(self.array_method(operands[0].ty, "Address", t.symbols.by_ref(element), None), &operands))
    }

    pub(super) fn array_operands(&mut self, array: ExprId, indices: &[ExprId]) -> Operands<'t> {
        let mut operands = Operands::from_slice(&[self.value(array)]);
        operands.extend(self.indices(indices));
        operands
    }

    /// A vector takes a native integer; the methods of any other array take `int`s.
    fn indices(&mut self, indices: &[ExprId]) -> Operands<'t> {
        let t = self.t;
        let convert = |&index: &ExprId| match (self.body[index].ty, self.value(index)) {
            (Ty::INT, value) => value,
            (from, value) if indices.len() > 1 => {
                let overflow = if from == Ty::UINT { Overflow::Wrap } else { Overflow::Check };
                numeric::convert(t, value, [from, Ty::INT], overflow, Type::I32)
            }
            (Ty::UINT, value) => t.op(Op::ConvU, &[value], Type::INT_PTR),
            (from, value) => numeric::convert(t, value, [from, Ty::NINT], Overflow::Check, Type::INT_PTR),
        };
        indices.iter().map(convert).collect()
    }

    /// `Get` and `Set` of an array with several dimensions.
    pub(super) fn array_accessors(&self, array: Type) -> [Method; 2] {
        let TypeData::Array { element, .. } = self.t.symbols[array] else {
            unreachable!("a vector has instructions of its own")
        };
        [self.array_method(array, "Get", element, None), self.array_method(array, "Set", Type::VOID, Some(element))]
    }

    fn array_method(&self, array: Type, name: &str, result: Type, last: Option<Type>) -> Method {
        let rank = if let TypeData::Array { rank, .. } = self.t.symbols[array] { rank as usize } else { 1 };
        let parameters: TypeList = std::iter::repeat_n(Type::I32, rank).chain(last).collect();
        self.t.symbols.method(array, name, &SignatureData::of_instance(result, &parameters))
    }

    pub(super) fn new_array(&mut self, ty: Ty, lengths: &[ExprId], elements: Option<&[ExprId]>) -> Node<'t> {
        let (t, array_type) = (self.t, self.unit.ty(ty));
        let lengths = self.indices(lengths);
        let empty = match t.symbols[array_type] {
            TypeData::Vector(element) => t.type_op(Op::Newarr, element, lengths[0], array_type),
            _ => t.new_object(self.array_method(array_type, ".ctor", Type::VOID, None), &lengths),
        };
        let Some(elements @ [_, ..]) = elements else { return empty };
        let mut steps = Vec::new();
        let array = t.copy(empty, &mut steps);
        let constants = elements.iter().filter(|&&element| self.body.constant(element).is_some()).count();
        let is_worth_copying = constants >= MIN_COPIED_ELEMENTS && constants * 3 >= elements.len();
        let data = is_worth_copying.then(|| self.constant_bytes(elements)).flatten();
        if let Some(data) = &data {
            steps.push(t.call(self.unit.runtime(&runtime::INITIALIZE_ARRAY), &[array, self.data_handle(data)]));
        }
        for (position, &element) in elements.iter().enumerate() {
            if self.body.constant(element).is_some_and(|value| data.is_some() || constant::is_zero(value)) {
                continue;
            }
            let value = self.value(element);
            steps.push(self.store_element(array, &lengths, position, value));
        }
        t.then(&steps, array)
    }

    /// Stores the element at a position in row-major order.
    fn store_element(&self, array: Node<'t>, lengths: &[Node<'t>], mut position: usize, value: Node<'t>) -> Node<'t> {
        let t = self.t;
        if lengths.len() == 1 {
            return t.assign(t.element(array, t.int(position as i32)), value);
        }
        let mut operands = vec![value];
        for length in lengths.iter().rev() {
            let length = length.as_int().unwrap_or(1).max(1) as usize;
            operands.push(t.int((position % length) as i32));
            position /= length;
        }
        operands.push(array);
        operands.reverse();
        t.call(self.array_accessors(array.ty)[1], &operands)
    }

    /// The address of the first element of an inline array, and its length.
    fn inline_array_start(&mut self, array: ExprId) -> (Node<'t>, Type, Node<'t>) {
        let (t, db) = (self.t, self.db);
        let (length, field) = db.inline_array(self.body[array].ty).expect("the binder found an inline array");
        let element = self.unit.ty(db.field_type(field));
        let address = self.address(array, Use::Read);
        (self.first_element(address, self.type_of(array), element), element, t.int(length as i32))
    }

    /// The address of an inline array, as that of its first element.
    pub(super) fn first_element(&self, address: Node<'t>, array: Type, element: Type) -> Node<'t> {
        self.t.call(self.unit.runtime_generic(&runtime::UNSAFE_AS, &[array, element]), &[address])
    }

    /// The address `index` elements after `first`, unchecked.
    pub(super) fn element_after(&self, first: Node<'t>, element: Type, index: Node<'t>) -> Node<'t> {
        self.t.call(self.unit.runtime_generic(&runtime::UNSAFE_ADD, &[element]), &[first, index])
    }

    pub(super) fn inline_array_element(&mut self, array: ExprId, index: ExprId) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        let (first, element, length) = self.inline_array_start(array);
        let (index, mut steps) = (self.value(index), Vec::new());
        if index.as_int().is_some() {
            return t.deref(self.element_after(first, element, index));
        }
        let checked = |first, index| {
            let span = t.call(unit.runtime_generic(&runtime::CREATE_SPAN, &[element]), &[first, length]);
            t.call(unit.runtime_on(span.ty, &runtime::SPAN_ELEMENT), &[t.address_of_copy(span), index])
        };
        if !self.body[self.plan.id].is_async {
            return t.deref(checked(first, index));
        }
        // The span only checks the index. The address comes from elsewhere, so that it can be found again after an `await`.
        let first = crate::tree::keep(t, first, &mut steps);
        steps.push(first);
        let index = t.capture(index, &mut steps);
        steps.push(checked(first, index));
        t.deref(t.then(&steps, self.element_after(first, element, index)))
    }

    pub(super) fn inline_array_span(&mut self, array: ExprId, ty: Ty) -> Node<'t> {
        let (first, element, length) = self.inline_array_start(array);
        self.span_from(first, element, length, ty)
    }

    /// A `Span<T>` or `ReadOnlySpan<T>` that starts at the address `first`.
    pub(super) fn span_from(&self, first: Node<'t>, element: Type, length: Node<'t>, ty: Ty) -> Node<'t> {
        let create = if self.db.is_well_known(ty, WellKnown::SpanT) {
            &runtime::CREATE_SPAN
        } else {
            &runtime::CREATE_READ_ONLY_SPAN
        };
        self.t.call(self.unit.runtime_generic(create, &[element]), &[first, length])
    }

    /// `ldtoken` of the field that holds these bytes.
    pub(super) fn data_handle(&self, data: &[u8]) -> Node<'t> {
        let token = Instruction::Field(Op::Ldtoken, self.data_field(data));
        self.t.apply(token, &[], self.unit.known(WellKnown::RuntimeFieldHandle, &[]))
    }
}
