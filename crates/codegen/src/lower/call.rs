//! Calls: how the receiver is passed, and arguments that are written out of order.
//!
//! ```text
//! r.F(b: x(), a: y())   =>   t0 = r; t1 = x(); t2 = y(); t0.F(t2, t1)
//! ```

use smallvec::SmallVec;
use whet_hir::{
    Argument, Call, ExprId, ExprKind, MethodKind, MethodRef, MethodTarget, PlaceholderId, PropertyAccess, RefKind,
    SymbolFlags, TyKind, WellKnown,
};

use super::Lowerer;
use super::variable::Use;
use crate::closure::{Plan, Receiver};
use crate::host::method_parameters;
use crate::il::{Instruction, Method, Op, Type};
use crate::tree::{Holds, Node, Tree};

pub(super) type Operands<'t> = SmallVec<[Node<'t>; 6]>;

/// A method with the instruction that calls it.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub(super) op: Op,
    pub(super) method: Method,
    pub(super) constraint: Option<Type>,
}

impl Callee {
    pub(super) fn direct(method: Method) -> Self {
        Self { op: Op::Call, method, constraint: None }
    }

    /// The call; a place, if the method returns by reference.
    pub(super) fn invoke<'t>(self, t: Tree<'t>, operands: &[Node<'t>]) -> Node<'t> {
        let call = t.invoke(self.op, self.method, self.constraint, operands);
        if t.symbols.referent(call.ty).is_some() { t.deref(call) } else { call }
    }
}

impl<'t> Lowerer<'t> {
    pub(super) fn call(&mut self, call: &Call) -> Node<'t> {
        if call.is_omitted {
            return self.t.nothing();
        }
        let (t, def) = (self.t, call.target.method.def);
        if let Some(plan) = self.closures.of_local_function(def) {
            return self.call_local_function(plan, call);
        }
        let node = self.invoke(call.receiver, &call.target, &call.arguments);
        if self.db[def].kind != MethodKind::Constructor {
            return node;
        }
        t.block(&[vec![node], self.names.deferred_links.take().unwrap_or_default()].concat())
    }

    pub(super) fn property(&mut self, access: &PropertyAccess) -> Node<'t> {
        let getter = access.getter.as_ref().expect("the binder reads no property without a getter");
        if let Some(array) = access.receiver
            && matches!(self.db.kind(self.body[array].ty), TyKind::Array { rank: 1, .. })
            && self.db[access.property.def].name.as_str() == "Length"
        {
            let array = self.value(array);
            return self.array_length(array);
        }
        self.invoke(access.receiver, getter, &access.arguments)
    }

    fn invoke(&mut self, receiver: Option<ExprId>, target: &MethodTarget, arguments: &[Argument]) -> Node<'t> {
        let (t, callee) = (self.t, self.callee(receiver, target));
        let object = receiver.map(|receiver| self.receiver(receiver, target.method));
        let mut steps = Vec::new();
        let mut operands = self.operands(object, arguments, &mut steps);
        let may_replace_receiver = operands.iter().skip(1).any(|operand| operand.holds.contains(Holds::MUTATION));
        if let Some(receiver) = receiver.filter(|&it| may_replace_receiver && self.may_be_either_kind(it)) {
            self.capture_operands(Some(receiver), &mut operands, &mut steps);
        }
        let result = callee.invoke(t, &operands);
        if steps.is_empty() || !result.is_place() {
            t.then(&steps, result)
        } else {
            t.deref(t.then(&steps, t.address(result)))
        }
    }

    pub(super) fn callee(&self, receiver: Option<ExprId>, target: &MethodTarget) -> Callee {
        let (db, method) = (self.db, self.unit.translate.method(target.method));
        let Some(receiver) = receiver else {
            return Callee { op: Op::Call, method, constraint: target.constrained_to.map(|ty| self.unit.ty(ty)) };
        };
        let (ty, is_virtual) =
            (self.body[receiver].ty, db[target.method.def].flags.intersects(SymbolFlags::DISPATCHED));
        let (op, constraint) = match self.body[receiver].kind {
            ExprKind::Base => return Callee::direct(self.base_method(receiver, target.method)),
            _ if self.is_passed_by_address(receiver, target.method) => {
                let is_own = db.type_def(ty) == Some(db[target.method.def].owner);
                if is_own { (Op::Call, None) } else { (Op::Callvirt, Some(self.unit.ty(ty))) }
            }
            ExprKind::This | ExprKind::New { .. } if !is_virtual => (Op::Call, None),
            // `callvirt` also checks the receiver for null.
            _ => (Op::Callvirt, None),
        };
        Callee { op, method, constraint }
    }

    fn is_passed_by_address(&self, receiver: ExprId, method: MethodRef) -> bool {
        let (db, ty) = (self.db, self.body[receiver].ty);
        match *db.kind(ty) {
            TyKind::Param(_) => !db.is_reference_type(ty),
            TyKind::Named { def, .. } if db[def].is_value_type() => {
                def == db[method.def].owner || db[method.def].flags.intersects(SymbolFlags::DISPATCHED)
            }
            _ => false,
        }
    }

    /// The first operand of a call on `receiver`.
    pub(super) fn receiver(&mut self, receiver: ExprId, method: MethodRef) -> Node<'t> {
        let (db, ty) = (self.db, self.body[receiver].ty);
        if !self.is_passed_by_address(receiver, method) {
            let object = self.value(receiver);
            return self.t.boxed(object);
        }
        if db.type_param(ty).is_some() && matches!(self.body[receiver].kind, ExprKind::ArrayElement { .. }) {
            // The array may be of a derived type, which only a `readonly.` address allows.
            return self.reference(receiver, Use::Read);
        }
        let only_reads = db[method.def].is_readonly() || db.is_readonly_struct(ty);
        self.address(receiver, if only_reads { Use::Read } else { Use::Write })
    }

    /// Whether it is a variable of a type parameter that could be a class or a struct.
    pub(super) fn may_be_either_kind(&self, receiver: ExprId) -> bool {
        let (db, ty) = (self.db, self.body[receiver].ty);
        db.type_param(ty).is_some() && !db.is_reference_type(ty) && !db.is_value_type(ty)
    }

    /// Evaluates operands in `steps`, so that they can be used later or twice.
    pub(super) fn capture_operands(
        &self,
        receiver: Option<ExprId>,
        operands: &mut [Node<'t>],
        steps: &mut Vec<Node<'t>>,
    ) {
        let t = self.t;
        for (position, operand) in operands.iter_mut().enumerate() {
            *operand = t.capture(operand, steps);
            if position == 0 && receiver.is_some_and(|it| self.may_be_either_kind(it)) {
                *operand = self.hold_if_reference(operand, steps);
            }
        }
    }

    /// An address that keeps referring to the same object if `T` is a class, and to the variable if it is a struct.
    pub(super) fn hold_if_reference(&self, address: Node<'t>, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        let (t, variable) = (self.t, self.t.deref(address));
        let (copy, is_reference) = (t.temp(variable.ty), t.is_null(t.default(variable.ty)));
        steps.push(t.when(is_reference, t.assign(copy, variable)));
        // An array of structs needs no `readonly.` address, which a verifier could not merge with the other.
        t.conditional(is_reference, t.address(copy), t.address(variable))
    }

    /// The receiver and the arguments in the order of the parameters; `steps` keeps the order of the source.
    pub(super) fn operands(
        &mut self,
        receiver: Option<Node<'t>>,
        arguments: &[Argument],
        steps: &mut Vec<Node<'t>>,
    ) -> Operands<'t> {
        let mut operands: Operands<'t> = receiver.into_iter().collect();
        operands.extend(arguments.iter().map(|argument| self.argument(argument.value, argument.ref_kind)));
        if arguments.is_sorted_by_key(|argument| argument.parameter) {
            return operands;
        }
        let first = usize::from(receiver.is_some());
        let evaluated = arguments.iter().zip(&operands[first..]).filter(|it| !it.1.is_constant());
        if !evaluated.is_sorted_by_key(|it| it.0.parameter) {
            self.capture_operands(None, &mut operands, steps);
        }
        let mut ordered = operands.clone();
        for (argument, operand) in arguments.iter().zip(&operands[first..]) {
            ordered[first + usize::from(argument.parameter)] = operand;
        }
        ordered
    }

    pub(super) fn argument(&mut self, value: ExprId, kind: RefKind) -> Node<'t> {
        match kind {
            RefKind::Value => self.value(value),
            RefKind::Ref | RefKind::Out => self.reference(value, Use::Write),
            RefKind::In | RefKind::RefReadonly => self.address(value, Use::Read),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }

    /// Calls an operator or a conversion, whose parameters may be `in`.
    pub(super) fn call_operator(&self, target: &MethodTarget, values: &[Node<'t>]) -> Node<'t> {
        let pass = |(value, param): (&Node<'t>, &whet_hir::Param)| {
            if param.ref_kind.is_by_ref() { self.t.address_of_copy(value) } else { *value }
        };
        let operands: Operands<'t> = values.iter().zip(&self.db[target.method.def].params).map(pass).collect();
        self.callee(None, target).invoke(self.t, &operands)
    }

    pub(super) fn new_object(&mut self, expr: ExprId, constructor: MethodRef, arguments: &[Argument]) -> Node<'t> {
        self.unit.translate.note_use(self.body[expr].ty, self.body[expr].span);
        let mut steps = Vec::new();
        let operands = self.operands(None, arguments, &mut steps);
        self.t.then(&steps, self.t.new_object(self.unit.translate.method(constructor), &operands))
    }

    fn call_local_function(&mut self, plan: &Plan, call: &Call) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let (object, method) = self.nested_function(plan, &self.db[call.target.method.type_args]);
        let mut operands = self.operands(object, &call.arguments, &mut steps);
        operands.extend(plan.frame_parameters.iter().map(|&scope| self.frame(scope)));
        let result = t.then(&steps, t.call(method, &operands));
        if t.symbols.referent(result.ty).is_some() { t.deref(result) } else { result }
    }

    /// The receiver and the method for a lambda or a local function with these type arguments of its own.
    pub(super) fn nested_function(&self, plan: &Plan, type_args: &[whet_hir::Ty]) -> (Option<Node<'t>>, Method) {
        let object = match plan.receiver {
            Receiver::None => None,
            Receiver::This => Some(self.this()),
            Receiver::Frame(scope) => Some(self.frame(scope)),
            Receiver::Singleton(instance) => Some(self.t.field_of(None, instance)),
        };
        let mut arguments =
            method_parameters(self.t.symbols, plan.host.moved..plan.type_params.len() - type_args.len());
        arguments.extend(type_args.iter().map(|&ty| self.unit.ty(ty)));
        (object, self.t.symbols.instantiate(plan.method, &arguments))
    }

    /// The pointer is evaluated first, but `calli` takes it last.
    pub(super) fn call_pointer(&mut self, pointer: ExprId, arguments: &[Argument]) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let pointer = t.capture(self.value(pointer), &mut steps);
        let crate::il::TypeData::FunctionPointer(signature) = t.symbols[pointer.ty] else { return pointer };
        let mut operands = self.operands(None, arguments, &mut steps);
        operands.push(pointer);
        let ty = t.symbols.unmodified(t.symbols[signature].return_type);
        let result = t.then(&steps, t.apply(Instruction::CallIndirect(signature), &operands, ty));
        if t.symbols.referent(ty).is_some() { t.deref(result) } else { result }
    }

    /// Evaluates a receiver once, for each use of the placeholder.
    pub(super) fn bind_receiver(&mut self, receiver: ExprId, placeholder: PlaceholderId) -> Vec<Node<'t>> {
        let (t, db, ty) = (self.t, self.db, self.body[receiver].ty);
        let mut steps = Vec::new();
        let node = if db.is_reference_type(ty) {
            t.capture(self.value(receiver), &mut steps)
        } else {
            let only_reads = db.is_readonly_struct(ty)
                || db.inline_array(ty).is_some()
                || db.is_well_known(ty, WellKnown::NullableT);
            let mut address = [self.address(receiver, if only_reads { Use::Read } else { Use::Write })];
            self.capture_operands(Some(receiver), &mut address, &mut steps);
            t.deref(address[0])
        };
        self.bind(placeholder, node);
        steps
    }
}
