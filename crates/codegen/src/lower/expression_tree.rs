//! Expression trees.

use whet_hir::{FunctionId, Ty};

use super::Lowerer;
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    pub(super) fn expression_tree(&mut self, _: FunctionId, ty: Ty) -> Node<'t> {
        self.unit.unsupported("an expression tree");
        self.t.null(self.unit.ty(ty))
    }
}
