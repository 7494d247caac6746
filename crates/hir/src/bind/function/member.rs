//! The body of a member, and top-level statements.

use whet_diagnostics::Span;

use crate::bind::binder::Binder;
use crate::{BodySyntax, FunctionId, FunctionKind, MethodBody, MethodId, StmtId};

impl Binder<'_> {
    pub(in crate::bind) fn bind_member_body(&mut self, member: MethodId, source: &MethodBody) -> FunctionId {
        let method = &self.db[member];
        let written = match source.syntax {
            BodySyntax::Function(body) | BodySyntax::Constructor { body, .. } => Some(body),
            _ => None,
        };
        let frame = self.declared_frame(FunctionKind::Member, member, written);
        self.enter_function(frame, source.span);
        let mut params = method.params.to_vec();
        for (param, name) in params.iter_mut().zip(&source.param_names) {
            (param.name, param.span) = (name.name, Some(name.span));
        }
        let parameters = self.add_parameters(&params, method.span.unwrap_or(source.span));
        let body = match source.syntax {
            BodySyntax::Function(body) => {
                self.warn_if_never_awaits(body, method.span.unwrap_or(source.span));
                self.bind_function_body(body)
            }
            BodySyntax::TopLevel => self.bind_top_level(source.span),
            _ => self.bind_constructor(member, source, &parameters),
        };
        self.check_addressed_variables();
        self.check_lambda_limit();
        let function = self.declared_function(member, parameters, Some(body), source.span);
        self.nodes.functions.alloc(function)
    }

    fn bind_top_level(&mut self, span: Span) -> StmtId {
        let tree = self.cx.tree;
        self.bind_block(&tree.statements, span)
    }
}
