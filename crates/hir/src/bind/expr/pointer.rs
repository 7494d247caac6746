//! `&`, `*` and `->`.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::{Meaning, Usage, Use};
use crate::bind::binder::Binder;
use crate::bind::context::Within;
use crate::convert::{Form, Operand};
use crate::{ExprId, ExprKind, Ty, VariableId};

impl Binder<'_> {
    pub(super) fn bind_address_of(&mut self, id: ast::ExprId, span: Span) -> Operand {
        let meaning = self.bind_meaning(id);
        self.require_unsafe(span);
        if let Meaning::Operand(Operand { form: Form::Group(group), .. }) = meaning {
            return Operand { ty: None, span, form: Form::AddressOfGroup(group) };
        }
        let place = self.place_of(meaning, id, Use::Address);
        let value = if self.is_error(place) {
            self.error_node(span, [place])
        } else {
            self.db.check_pointee(self.ty(place), span, &mut self.diagnostics);
            match (self.is_moveable(place), self.may_pin()) {
                (true, false) => {
                    self.report(Code::CS0212, span, "this variable can move, so its address needs a `fixed` statement");
                }
                (false, true) => {
                    self.report(Code::CS0213, span, "this variable cannot move, so it needs no `fixed` statement");
                }
                _ => {}
            }
            self.locals.addressed.extend(self.root_variable(place).map(|variable| (variable, span)));
            self.add(ExprKind::AddressOf(place), self.db.pointer(self.ty(place)), span)
        };
        self.operand(value)
    }

    pub(super) fn may_pin(&self) -> bool {
        self.cx.within.contains(Within::FIXED_INITIALIZER)
    }

    /// Whether the garbage collector may relocate a variable.
    pub(super) fn is_moveable(&self, place: ExprId) -> bool {
        match self.nodes[place].kind {
            ExprKind::Variable(variable) => self.nodes[variable].ref_kind.is_by_ref(),
            ExprKind::Field { receiver: Some(holder), field } if !self.db[field.def].ref_kind.is_by_ref() => {
                !self.db.is_value_type(self.ty(holder)) || self.is_moveable(holder)
            }
            ExprKind::InlineArrayElement { array, .. } => self.is_moveable(array),
            ExprKind::Dereference(address) => match self.nodes[address].kind {
                ExprKind::Binary { left, .. } if let ExprKind::FixedBuffer(buffer) = self.nodes[left].kind => {
                    self.is_moveable(buffer)
                }
                _ => false,
            },
            _ => true,
        }
    }

    pub(super) fn bind_dereference(&mut self, operand: ast::ExprId, span: Span) -> ExprId {
        let pointer = self.bind_value(operand);
        self.dereference(pointer, span)
    }

    pub(super) fn dereference(&mut self, pointer: ExprId, span: Span) -> ExprId {
        match self.db.pointee(self.ty(pointer)) {
            Some(Ty::VOID) => self.report(Code::CS0242, span, "a `void*` points to nothing that could be read"),
            Some(pointee) => return self.add(ExprKind::Dereference(pointer), pointee, span),
            None if self.is_error(pointer) => {}
            None => self.report(Code::CS0193, span, format!("{} is no pointer", self.show(self.ty(pointer)))),
        }
        self.error_node(span, [pointer])
    }

    pub(in crate::bind) fn bind_pointer_member(
        &mut self,
        receiver: ast::ExprId,
        name: &ast::SimpleName,
        usage: Usage,
        span: Span,
    ) -> Meaning {
        let value = self.bind_dereference(receiver, span);
        self.member_of_value(value, name, usage, span)
    }

    /// The local or parameter that a variable is, or is a field of.
    fn root_variable(&self, place: ExprId) -> Option<VariableId> {
        match self.nodes[place].kind {
            ExprKind::Variable(variable) => Some(variable),
            ExprKind::Field { receiver: Some(holder), .. } if self.db.is_value_type(self.ty(holder)) => {
                self.root_variable(holder)
            }
            _ => None,
        }
    }

    /// A captured variable lives on the heap, where it can move.
    pub(in crate::bind) fn check_addressed_variables(&mut self) {
        for (variable, span) in std::mem::take(&mut self.locals.addressed) {
            if self.locals.captured.contains(&variable) {
                self.report(
                    Code::CS1686,
                    span,
                    format!("`{}` is captured, so its address cannot be taken", self.nodes[variable].name),
                );
            }
        }
    }
}
