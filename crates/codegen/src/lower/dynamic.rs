//! Operations that are bound at run time.

use whet_hir::{DynamicOperation, ExprId, PlaceholderId};

use super::Lowerer;
use crate::il::Type;
use crate::tree::Node;

pub(super) struct DynamicTarget<'t>(Node<'t>);

impl<'t> Lowerer<'t> {
    pub(super) fn dynamic(&mut self, _: ExprId, _: &DynamicOperation) -> Node<'t> {
        self.unit.unsupported("an operation on `dynamic`");
        self.t.null(Type::OBJECT)
    }

    pub(super) fn dynamic_effect(&mut self, expr: ExprId, operation: &DynamicOperation) -> Node<'t> {
        self.dynamic(expr, operation)
    }

    pub(super) fn dynamic_target(&mut self, operation: &DynamicOperation, _: &mut Vec<Node<'t>>) -> DynamicTarget<'t> {
        DynamicTarget(self.dynamic(operation.arguments[0].value, operation))
    }

    pub(super) fn dynamic_load(&mut self, target: &DynamicTarget<'t>) -> Node<'t> {
        target.0
    }

    pub(super) fn dynamic_store(&mut self, target: &DynamicTarget<'t>, _: Node<'t>) -> Node<'t> {
        target.0
    }

    pub(super) fn dynamic_event_assignment(&mut self, _: ExprId, _: PlaceholderId, _: ExprId) -> Option<Node<'t>> {
        None
    }

    pub(super) fn before_dynamic_conversion(&self, value: ExprId) -> ExprId {
        value
    }
}
