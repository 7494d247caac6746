//! Variables: their storage, and when an expression's own address may stand in for it.

use whet_hir::{ExprId, ExprKind, FieldRef, FunctionKind, MethodKind, RefKind, TyKind, VariableId};

use super::{Binding, Lowerer};
use crate::tree::{Kind, LocalData, Node};

/// What the holder of an address may do with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    Write,
}

impl Use {
    pub(super) fn of(kind: RefKind) -> Self {
        if kind.is_readonly() { Self::Read } else { Self::Write }
    }

    fn is_allowed_by(self, kind: RefKind) -> bool {
        kind.is_by_ref() && (self == Self::Read || !kind.is_readonly())
    }
}

impl<'t> Lowerer<'t> {
    /// The local or field behind a variable. For a reference it holds the address.
    pub(super) fn storage(&mut self, id: VariableId) -> Node<'t> {
        let (t, unit, variable) = (self.t, self.unit, &self.body[id]);
        if let Some((scope, field)) = self.closures.captured(id) {
            return t.field(self.frame(scope), field);
        }
        self.names.variables.entry(id).or_insert_with(|| {
            let ty = unit.translate.slot(variable.ty, variable.ref_kind);
            let is_named = variable.kind != whet_hir::VariableKind::Temporary;
            let name = is_named.then(|| variable.name.as_str());
            t.local(t.declare(LocalData { ty, name, argument: None, is_stable: false }))
        })
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Node<'t> {
        let storage = self.storage(id);
        if self.body[id].ref_kind.is_by_ref() { self.t.deref(storage) } else { storage }
    }

    pub(super) fn this(&self) -> Node<'t> {
        self.names.this.expect("a function that names `this` is given it")
    }

    /// The address of a variable, or of a copy where the expression is none or may not be used so.
    pub(super) fn address(&mut self, expr: ExprId, purpose: Use) -> Node<'t> {
        if self.is_variable(expr, purpose) {
            return self.reference(expr, purpose);
        }
        let value = self.value(expr);
        self.t.address_of_copy(value)
    }

    /// The address of an expression that the binder has found to be a variable.
    pub(super) fn reference(&mut self, expr: ExprId, purpose: Use) -> Node<'t> {
        let place = self.place(expr, purpose);
        if purpose == Use::Read { self.t.readonly_address(place) } else { self.t.address(place) }
    }

    /// Like [`Self::value`], but never reads a struct on the way to its field.
    pub(super) fn place(&mut self, expr: ExprId, purpose: Use) -> Node<'t> {
        let t = self.t;
        crate::with_stack(|| match &self.body[expr].kind {
            ExprKind::Field { receiver, field } => {
                let storage = self.field_storage(*receiver, *field, purpose);
                if self.db[field.def].ref_kind.is_by_ref() { t.deref(storage) } else { storage }
            }
            ExprKind::ArrayElement { array, indices } => self.array_element_place(*array, indices),
            ExprKind::Placeholder(id) if let Some(&Binding::Expr(inner)) = self.names.placeholders.get(id) => {
                self.place(inner, purpose)
            }
            ExprKind::Sequence { effects, value } => {
                let effects = self.effects(effects);
                t.deref(t.then(&effects, self.reference(*value, purpose)))
            }
            ExprKind::WithReceiver { receiver, placeholder, access } => {
                let steps = self.bind_receiver(*receiver, *placeholder);
                t.deref(t.then(&steps, self.reference(*access, purpose)))
            }
            _ => self.value(expr),
        })
    }

    pub(super) fn field_storage(&mut self, receiver: Option<ExprId>, field: FieldRef, purpose: Use) -> Node<'t> {
        let object = receiver.map(|receiver| {
            if self.db.is_value_type(self.body[receiver].ty) {
                // What a ref field refers to is no part of the struct.
                let purpose = if self.db[field.def].ref_kind.is_by_ref() { Use::Read } else { purpose };
                return self.address(receiver, purpose);
            }
            let object = self.value(receiver);
            self.t.boxed(object)
        });
        self.t.field_of(object, self.unit.translate.field(field))
    }

    /// Reads a field. A `readonly` struct field is read whole, since a verifier forbids taking its address.
    pub(super) fn field_value(&mut self, expr: ExprId, receiver: Option<ExprId>, field: FieldRef) -> Node<'t> {
        let t = self.t;
        let Some(receiver) =
            receiver.filter(|&it| self.db.is_value_type(self.body[it].ty) && !self.is_variable(it, Use::Write))
        else {
            return self.place(expr, Use::Write);
        };
        let mut object = self.value(receiver);
        if let Kind::Deref(address) = object.kind {
            object = address;
        } else if object.ty.primitive().is_some() {
            object = t.address_of_copy(object);
        }
        let storage = t.field(object, self.unit.translate.field(field));
        if self.db[field.def].ref_kind.is_by_ref() { t.deref(storage) } else { storage }
    }

    pub(super) fn is_variable(&self, mut expr: ExprId, purpose: Use) -> bool {
        let (db, body) = (self.db, self.body);
        loop {
            expr = match &body[expr].kind {
                ExprKind::Variable(id) => return !body[*id].ref_kind.is_readonly() || purpose == Use::Read,
                ExprKind::This => {
                    return db.is_value_type(body[expr].ty) && (purpose == Use::Read || !self.is_this_readonly());
                }
                ExprKind::ArrayElement { .. } | ExprKind::Dereference(_) => return true,
                ExprKind::Call(call) => return purpose.is_allowed_by(db[call.target.method.def].return_ref),
                ExprKind::Property(access) => return purpose.is_allowed_by(db[access.property.def].ref_kind),
                ExprKind::CallPointer { pointer, .. } => {
                    return matches!(db.kind(body[*pointer].ty), TyKind::FunctionPointer(it) if purpose.is_allowed_by(it.return_ref));
                }
                ExprKind::Field { field, .. } if db[field.def].ref_kind.is_by_ref() => {
                    return purpose.is_allowed_by(db[field.def].ref_kind);
                }
                ExprKind::Field { receiver, field } => {
                    if purpose == Use::Write && db[field.def].is_readonly() && !self.may_initialize(*receiver, *field) {
                        return false;
                    }
                    match receiver.filter(|&it| db.is_value_type(body[it].ty)) {
                        Some(receiver) => receiver,
                        None => return true,
                    }
                }
                ExprKind::Placeholder(id) => match self.names.placeholders.get(id) {
                    Some(Binding::Expr(inner)) => *inner,
                    Some(Binding::Node(node)) => return node.is_place(),
                    None => return true,
                },
                ExprKind::Conditional { when_true, when_false, is_ref: true, .. }
                    if self.is_variable(*when_true, purpose) =>
                {
                    *when_false
                }
                ExprKind::InlineArrayElement { array: inner, .. }
                | ExprKind::WithReceiver { access: inner, .. }
                | ExprKind::RefAssign { target: inner, .. }
                | ExprKind::Sequence { value: inner, .. } => *inner,
                _ => return false,
            };
        }
    }

    fn is_initializing(&self) -> bool {
        self.is_member_of_kind(MethodKind::Constructor)
            || self.body[self.plan.id].kind == FunctionKind::Member && self.db[self.body.owner].is_init_only()
    }

    fn is_this_readonly(&self) -> bool {
        (self.db[self.body.owner].is_readonly() || self.db[self.unit.owner].is_readonly()) && !self.is_initializing()
    }

    /// Whether a `readonly` field is still a variable here.
    fn may_initialize(&self, receiver: Option<ExprId>, field: FieldRef) -> bool {
        self.db[field.def].owner == self.unit.owner
            && match receiver {
                Some(receiver) => matches!(self.body[receiver].kind, ExprKind::This) && self.is_initializing(),
                None => self.is_member_of_kind(MethodKind::StaticConstructor),
            }
    }
}
