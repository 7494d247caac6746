//! Places, their addresses, and evaluating something once to use it twice.

use super::{Holds, Kind, Local, LocalData, Node, Tree};
use crate::il::{Field, Op, Substitution, Type, TypeData};

impl<'t> Tree<'t> {
    pub(crate) fn local(self, local: Local) -> Node<'t> {
        self.node_holding(Kind::Local(local), self.symbols.unmodified(self.local_data(local).ty), Holds::empty())
    }

    pub(crate) fn new_temp(self, ty: Type) -> Local {
        self.declare(LocalData { ty, name: None, argument: None, is_stable: false })
    }

    pub(crate) fn temp(self, ty: Type) -> Node<'t> {
        self.local(self.new_temp(ty))
    }

    /// A temporary that is assigned by one step of a sequence, and read only in the rest of it.
    fn stable_temp(self, ty: Type) -> Node<'t> {
        self.local(self.declare(LocalData { ty, name: None, argument: None, is_stable: true }))
    }

    pub(crate) fn named_local(self, name: &'static str, ty: Type) -> Node<'t> {
        self.local(self.declare(LocalData { ty, name: Some(name), argument: None, is_stable: false }))
    }

    /// An argument that the method never assigns.
    pub(crate) fn argument(self, index: usize, ty: Type) -> Node<'t> {
        self.local(self.declare(LocalData { ty, name: None, argument: Some(index as u16), is_stable: true }))
    }

    /// `this` in a method of the type: an address, if it is a struct.
    pub(crate) fn this(self, owner: Type) -> Node<'t> {
        self.argument(0, if self.is_reference(owner) { owner } else { self.symbols.by_ref(owner) })
    }

    pub(crate) fn field_of(self, object: Option<Node<'t>>, field: Field) -> Node<'t> {
        let (symbols, data) = (self.symbols, self.symbols[field]);
        let declared = symbols.unmodified(data.ty);
        // The only modifier that C# requires on a field is `volatile`.
        let is_volatile = matches!(symbols[data.ty], TypeData::Modified { is_required: true, .. });
        let substitution =
            Substitution { symbols, type_arguments: symbols.type_arguments(data.owner), method_arguments: &[] };
        self.node(Kind::Field { object, field, is_volatile }, substitution.ty(declared))
    }

    pub(crate) fn field(self, object: Node<'t>, field: Field) -> Node<'t> {
        self.field_of(Some(object), field)
    }

    pub(crate) fn element(self, array: Node<'t>, index: Node<'t>) -> Node<'t> {
        let ty = if let TypeData::Vector(element) = self.symbols[array.ty] { element } else { Type::OBJECT };
        self.node(Kind::Element { array, index }, ty)
    }

    pub(crate) fn deref(self, address: Node<'t>) -> Node<'t> {
        match (address.kind, &self.symbols[address.ty]) {
            (Kind::AddressOf { place, .. }, _) => place,
            (_, &(TypeData::ByRef(ty) | TypeData::Pointer(ty))) => {
                self.node(Kind::Deref(address), self.symbols.unmodified(ty))
            }
            _ => address,
        }
    }

    pub(crate) fn assign(self, place: Node<'t>, value: Node<'t>) -> Node<'t> {
        self.node(Kind::Assign { place, value }, place.ty)
    }

    /// The address of a place, or of a copy of any other value.
    pub(crate) fn address(self, place: Node<'t>) -> Node<'t> {
        self.address_for(place, false)
    }

    /// As [`Self::address`], for a use that never stores, which spares an array element its type check.
    pub(crate) fn readonly_address(self, place: Node<'t>) -> Node<'t> {
        self.address_for(place, true)
    }

    fn address_for(self, place: Node<'t>, is_readonly: bool) -> Node<'t> {
        match place.kind {
            Kind::Deref(address) => address,
            _ if place.is_place() => self.node(Kind::AddressOf { place, is_readonly }, self.symbols.by_ref(place.ty)),
            _ => self.address_of_copy(place),
        }
    }

    pub(crate) fn address_of_copy(self, value: Node<'t>) -> Node<'t> {
        let copy = self.temp(value.ty);
        self.then(&[self.assign(copy, value)], self.address(copy))
    }

    /// Whether evaluating the node does nothing, and gives the same result whenever it happens.
    pub(crate) fn is_stable(self, node: Node<'t>) -> bool {
        match node.kind {
            Kind::Local(local) => self.local_data(local).is_stable,
            Kind::AddressOf { place, .. } => place.as_local().is_some(),
            _ => node.is_constant(),
        }
    }

    /// Evaluates a value now, in `steps`, and returns a node that gives it any number of times.
    pub(crate) fn capture(self, value: Node<'t>, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        if self.is_stable(value) {
            value
        } else if self.symbols.referent(value.ty).is_some() {
            self.capture_address(value, steps)
        } else {
            self.copy(value, steps)
        }
    }

    /// Stores a value in a new temporary, in `steps`.
    pub(crate) fn copy(self, value: Node<'t>, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        let copy = self.stable_temp(value.ty);
        steps.push(self.assign(copy, value));
        copy
    }

    /// Keeps the way to a variable rather than its address wherever it can, since no address survives an `await`.
    fn capture_address(self, address: Node<'t>, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        let again = match address.kind {
            Kind::Sequence([effects @ .., last]) if last.ty == address.ty => {
                steps.extend(effects);
                return self.capture(last, steps);
            }
            Kind::AddressOf { place, is_readonly } => self.address_for(self.locate(place, steps), is_readonly),
            Kind::Call { op: Op::Call, method, .. }
                if matches!(self.symbols[self.symbols[method].owner], TypeData::Array { .. }) =>
            {
                self.map_children(address, &mut |operand| self.capture(operand, steps))
            }
            _ => return self.copy(address, steps),
        };
        // A null reference or a bad index must throw now.
        steps.push(again);
        again
    }

    /// Evaluates the operands of a place now, and returns a place that names the same variable any number of times.
    pub(crate) fn locate(self, place: Node<'t>, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        self.map_children(place, &mut |operand| self.capture(operand, steps))
    }
}
