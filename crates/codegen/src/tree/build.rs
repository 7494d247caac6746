//! Constructors of values, conditions and statements.

use super::{Catch, Holds, Kind, Node, Order, Relation, Tree};
use crate::il::{Instruction, Label, Method, Op, Substitution, Type, TypeData};

impl<'t> Tree<'t> {
    #[inline]
    pub(crate) fn apply(self, instruction: Instruction, operands: &[Node<'t>], ty: Type) -> Node<'t> {
        let holds = Holds::of_instruction(&instruction) | Holds::of_operands(operands);
        self.node_holding(
            Kind::Apply(instruction, if operands.is_empty() { &[] } else { self.list(operands) }),
            ty,
            holds,
        )
    }

    pub(crate) fn op(self, op: Op, operands: &[Node<'t>], ty: Type) -> Node<'t> {
        self.apply(Instruction::Plain(op), operands, ty)
    }

    /// `box`, `castclass`, `newarr` and the other instructions with a type and one operand.
    pub(crate) fn type_op(self, op: Op, operand_type: Type, operand: Node<'t>, ty: Type) -> Node<'t> {
        self.apply(Instruction::Type(op, operand_type), &[operand], ty)
    }

    pub(crate) fn int(self, value: i32) -> Node<'t> {
        self.apply(Instruction::Int(value), &[], Type::I32)
    }

    pub(crate) fn bool(self, value: bool) -> Node<'t> {
        self.apply(Instruction::Int(value.into()), &[], Type::BOOL)
    }

    pub(crate) fn long(self, value: i64) -> Node<'t> {
        match i32::try_from(value) {
            Ok(small) => self.op(Op::ConvI8, &[self.int(small)], Type::I64),
            Err(_) => self.apply(Instruction::Long(value), &[], Type::I64),
        }
    }

    pub(crate) fn utf16(self, units: &[u16]) -> Node<'t> {
        self.apply(Instruction::String(self.symbols.literal(units)), &[], Type::STRING)
    }

    pub(crate) fn string(self, text: &str) -> Node<'t> {
        self.utf16(&text.encode_utf16().collect::<Vec<_>>())
    }

    pub(crate) fn null(self, ty: Type) -> Node<'t> {
        self.op(Op::Ldnull, &[], ty)
    }

    /// The value of a type whose bits are all zero.
    pub(crate) fn default(self, ty: Type) -> Node<'t> {
        let constant = |instruction| self.apply(instruction, &[], ty);
        match (ty, &self.symbols[ty]) {
            (Type::VOID, _) => self.nothing(),
            (Type::F32, _) => constant(Instruction::Float(0.0)),
            (Type::F64, _) => constant(Instruction::Double(0.0)),
            (Type::I64 | Type::U64, _) => self.op(Op::ConvI8, &[self.int(0)], ty),
            (Type::INT_PTR | Type::UINT_PTR, _)
            | (_, TypeData::Pointer(_) | TypeData::FunctionPointer(_) | TypeData::ByRef(_)) => {
                self.op(Op::ConvU, &[self.int(0)], ty)
            }
            _ if self.is_reference(ty) => self.null(ty),
            (_, TypeData::Primitive(_)) if ty != Type::TYPED_REFERENCE => constant(Instruction::Int(0)),
            _ => self.node(Kind::Default, ty),
        }
    }

    /// Whether values of the type are object references, whatever the type arguments.
    pub(crate) fn is_reference(self, ty: Type) -> bool {
        matches!(ty, Type::STRING | Type::OBJECT)
            || ty.primitive().is_none()
                && matches!(
                    self.symbols[ty],
                    TypeData::Named { is_value_type: false, .. } | TypeData::Vector(_) | TypeData::Array { .. }
                )
    }

    /// The same value under another type that the stack does not tell apart.
    pub(crate) fn retype(self, value: Node<'t>, ty: Type) -> Node<'t> {
        match value.kind {
            _ if value.ty == ty => value,
            _ if value.is_constant() && !matches!(value.kind, Kind::Default) => self.node(value.kind, ty),
            _ => self.node(Kind::Sequence(self.list(&[value])), ty),
        }
    }

    pub(crate) fn boxed(self, value: Node<'t>) -> Node<'t> {
        if self.is_reference(value.ty) { value } else { self.type_op(Op::Box, value.ty, value, Type::OBJECT) }
    }

    pub(crate) fn new_array(self, element: Type, elements: &[Node<'t>]) -> Node<'t> {
        let empty = self.type_op(Op::Newarr, element, self.int(elements.len() as i32), self.symbols.vector(element));
        if elements.is_empty() {
            return empty;
        }
        let mut steps = Vec::with_capacity(elements.len() + 1);
        let array = self.capture(empty, &mut steps);
        steps.extend(elements.iter().zip(0..).map(|(it, index)| self.assign(self.element(array, self.int(index)), it)));
        self.then(&steps, array)
    }

    pub(crate) fn invoke(self, op: Op, method: Method, constraint: Option<Type>, operands: &[Node<'t>]) -> Node<'t> {
        let (symbols, data) = (self.symbols, &self.symbols[method]);
        let ty = match op {
            Op::Newobj => data.owner,
            Op::Ldftn | Op::Ldvirtftn => Type::INT_PTR,
            _ => {
                let type_arguments = symbols.type_arguments(data.owner);
                let substitution = Substitution { symbols, type_arguments, method_arguments: &data.type_arguments };
                substitution.ty(symbols.unmodified(symbols[data.signature].return_type))
            }
        };
        let holds = Holds::MUTATION | Holds::of_operands(operands);
        self.node_holding(Kind::Call { op, method, constraint, operands: self.list(operands) }, ty, holds)
    }

    pub(crate) fn call(self, method: Method, operands: &[Node<'t>]) -> Node<'t> {
        self.invoke(Op::Call, method, None, operands)
    }

    pub(crate) fn call_virtual(self, method: Method, operands: &[Node<'t>]) -> Node<'t> {
        self.invoke(Op::Callvirt, method, None, operands)
    }

    pub(crate) fn new_object(self, constructor: Method, arguments: &[Node<'t>]) -> Node<'t> {
        self.invoke(Op::Newobj, constructor, None, arguments)
    }

    pub(crate) fn compare(self, relation: Relation, order: Order, left: Node<'t>, right: Node<'t>) -> Node<'t> {
        self.node(Kind::Compare { relation, order, left, right }, Type::BOOL)
    }

    pub(crate) fn equal(self, left: Node<'t>, right: Node<'t>) -> Node<'t> {
        self.compare(Relation::Equal, Order::Signed, left, right)
    }

    pub(crate) fn less(self, left: Node<'t>, right: Node<'t>) -> Node<'t> {
        self.compare(Relation::Less, Order::Signed, left, right)
    }

    /// Takes a reference, or a value of a type parameter.
    pub(crate) fn is_not_null(self, value: Node<'t>) -> Node<'t> {
        self.compare(Relation::NotEqual, Order::Unsigned, self.boxed(value), self.null(Type::OBJECT))
    }

    pub(crate) fn is_null(self, value: Node<'t>) -> Node<'t> {
        self.equal(self.boxed(value), self.null(Type::OBJECT))
    }

    pub(crate) fn not(self, operand: Node<'t>) -> Node<'t> {
        self.node(Kind::Not(operand), Type::BOOL)
    }

    pub(crate) fn and(self, left: Node<'t>, right: Node<'t>) -> Node<'t> {
        match (left.as_int(), right.as_int()) {
            (Some(1), _) => right,
            (_, Some(1)) => left,
            _ => self.node(Kind::And(left, right), Type::BOOL),
        }
    }

    pub(crate) fn or(self, left: Node<'t>, right: Node<'t>) -> Node<'t> {
        self.node(Kind::Or(left, right), Type::BOOL)
    }

    pub(crate) fn conditional(self, condition: Node<'t>, when_true: Node<'t>, when_false: Node<'t>) -> Node<'t> {
        self.node(Kind::Conditional { condition, when_true, when_false }, when_true.ty)
    }

    pub(crate) fn if_else(self, condition: Node<'t>, when_true: Node<'t>, when_false: Node<'t>) -> Node<'t> {
        self.node(Kind::Conditional { condition, when_true, when_false }, Type::VOID)
    }

    pub(crate) fn when(self, condition: Node<'t>, then: Node<'t>) -> Node<'t> {
        self.if_else(condition, then, self.nothing())
    }

    pub(crate) fn nothing(self) -> Node<'t> {
        self.node_holding(Kind::Sequence(&[]), Type::VOID, Holds::empty())
    }

    pub(crate) fn block(self, statements: &[Node<'t>]) -> Node<'t> {
        match *statements {
            [only] if only.ty == Type::VOID => only,
            _ => self.node_holding(Kind::Sequence(self.list(statements)), Type::VOID, Holds::of_all(statements)),
        }
    }

    /// Runs the effects, then yields the value.
    pub(crate) fn then(self, effects: &[Node<'t>], value: Node<'t>) -> Node<'t> {
        if effects.is_empty() {
            return value;
        }
        let node_at = |index: usize| effects.get(index).copied().unwrap_or(value);
        self.node(Kind::Sequence(self.arena.nodes.alloc_slice_fill_with(effects.len() + 1, node_at)), value.ty)
    }

    pub(crate) fn label(self, label: Label) -> Node<'t> {
        self.node(Kind::Label(label), Type::VOID)
    }

    pub(crate) fn goto(self, label: Label) -> Node<'t> {
        self.node(Kind::Goto(label), Type::VOID)
    }

    pub(crate) fn goto_if(self, condition: Node<'t>, label: Label) -> Node<'t> {
        self.when(condition, self.goto(label))
    }

    pub(crate) fn switch(self, value: Node<'t>, targets: &[Label]) -> Node<'t> {
        self.node(Kind::Switch { value, targets: self.list(targets) }, Type::VOID)
    }

    /// Returns the value, or nothing if its type is `void`.
    pub(crate) fn ret(self, value: Node<'t>) -> Node<'t> {
        if value.ty == Type::VOID {
            return self.block(&[value, self.node(Kind::Return(None), Type::VOID)]);
        }
        self.node(Kind::Return(Some(value)), Type::VOID)
    }

    pub(crate) fn throw(self, exception: Node<'t>) -> Node<'t> {
        self.op(Op::Throw, &[exception], Type::VOID)
    }

    pub(crate) fn try_catch(self, body: Node<'t>, catches: &[Catch<'t>]) -> Node<'t> {
        self.node(Kind::TryCatch { body, catches: self.list(catches) }, Type::VOID)
    }

    pub(crate) fn try_finally(self, body: Node<'t>, finally: Node<'t>) -> Node<'t> {
        self.node(Kind::TryFinally { body, finally }, Type::VOID)
    }

    pub(crate) fn try_fault(self, body: Node<'t>, fault: Node<'t>) -> Node<'t> {
        self.node(Kind::TryFault { body, fault }, Type::VOID)
    }
}
