//! What the binder sets aside for an operand that waits for its target type, and its answers about such operands.

use std::rc::Rc;

use whet_diagnostics::Span;
use whet_syntax::ast;

use super::binder::Binder;
use super::context::Context;
use super::expr::InterpolationPart;
use super::function::PendingLambda;
use crate::convert::{Host, Lambda, LambdaTrial, Operand, PendingId};
use crate::overload::Arg;
use crate::{Const, ExprId, Matcher, Program, RefKind, Ty, VariableId};

#[derive(Clone)]
pub(super) enum Pending<'p> {
    Lambda(Rc<PendingLambda<'p>>),
    New { args: Vec<Arg>, initializer: Option<ast::ExprId>, cx: Context<'p> },
    Conditional { condition: ExprId },
    Switch { matcher: Box<Matcher>, arm_variables: Vec<Box<[VariableId]>>, keyword: Span },
    Interpolated(Rc<[InterpolationPart]>),
}

impl<'p> Binder<'p> {
    pub(super) fn set_aside(&mut self, pending: Pending<'p>) -> PendingId {
        self.pending.push(pending);
        PendingId(self.pending.len() as u32 - 1)
    }

    pub(super) fn pending(&self, id: PendingId) -> Pending<'p> {
        self.pending[id.0 as usize].clone()
    }
}

impl<'p> Host<'p> for Binder<'p> {
    fn db(&self) -> &'p Program {
        self.db
    }

    fn operand_of(&self, expr: ExprId) -> Operand {
        self.operand(expr)
    }

    fn constant_of(&self, expr: ExprId) -> Option<&Const> {
        self.nodes.constant(expr)
    }

    fn try_lambda(&mut self, lambda: &Lambda, params: &[(RefKind, Ty)], is_tree: bool) -> Rc<LambdaTrial> {
        self.lambda_trial(lambda, params, is_tree)
    }

    fn lambda_type(&mut self, lambda: &Lambda, (ref_kind, ty): (RefKind, Ty)) -> Ty {
        crate::lookup::delegate_type(self.db, &self.pending_lambda(lambda).params, ref_kind, ty)
    }

    fn element_type(&mut self, collection: Ty) -> Option<Ty> {
        self.iteration_type(collection)
    }
}
