//! Arguments: binding them as written, and converting them once a member is chosen.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::expr::Use;
use crate::convert::{self, Conversion, Form, Operand};
use crate::overload::{Arg, Candidate};
use crate::{Argument, ExprId, ExprKind, RefKind, Ty, VariableKind};

impl Binder<'_> {
    pub(in crate::bind) fn bind_arguments(&mut self, syntax: &[ast::Argument]) -> Vec<Arg> {
        let bind = |argument: &ast::Argument| {
            let ref_kind = RefKind::from(argument.ref_kind);
            Arg { operand: self.bind_argument(argument.value, ref_kind), name: argument.name, ref_kind }
        };
        syntax.iter().map(bind).collect()
    }

    fn bind_argument(&mut self, id: ast::ExprId, ref_kind: RefKind) -> Operand {
        let ast::Expr { kind, span } = self.syntax(id);
        let value = match (ref_kind, kind) {
            (RefKind::Value, _) => return self.bind_operand(id),
            (RefKind::Out, ast::ExprKind::Declaration { scoped, ty, designation }) => {
                let ty = self.variable_type(*ty);
                let operand = self.declare_target(designation, ty, VariableKind::Out, *span);
                if let ast::Designation::Variable(name) = designation {
                    let variable = self.declare(*name, VariableKind::Out, ty);
                    self.nodes.variables[variable].is_scoped = *scoped;
                }
                return operand;
            }
            (RefKind::Out, _) if self.is_discard(id) => {
                return Operand { ty: None, span: *span, form: Form::Untyped(None) };
            }
            _ => self.bind_place(id, Use::by_reference(ref_kind)),
        };
        self.operand(value)
    }

    /// The variable or discard that a declaration expression stands for. Without a type it takes the one it is given.
    pub(in crate::bind) fn declare_target(
        &mut self,
        designation: &ast::Designation,
        ty: Option<Ty>,
        kind: VariableKind,
        span: Span,
    ) -> Operand {
        let variable = match designation {
            ast::Designation::Variable(name) => Some(self.declare(*name, kind, ty)),
            ast::Designation::Discard(_) => None,
            ast::Designation::Parenthesized(..) => {
                designation.for_each_variable(&mut |name| _ = self.declare(name, kind, Some(Ty::ERROR)));
                let failed = self.fail(Code::CS8199, span, "`var (...)` can only be the left side of a deconstruction");
                return self.operand(failed);
            }
        };
        let Some(ty) = ty else { return Operand { ty: None, span, form: Form::Untyped(variable) } };
        let value = self.add(variable.map_or(ExprKind::Discard, ExprKind::Variable), ty, span);
        self.operand(value)
    }

    /// Converts the arguments, gathers the `params` array, and adds the defaults.
    pub(in crate::bind) fn finish_arguments(
        &mut self,
        candidate: &Candidate,
        args: Vec<Arg>,
        receiver: &mut Option<ExprId>,
        span: Span,
    ) -> Box<[Argument]> {
        let db = self.db;
        let params = candidate.callee.params(db);
        let array = candidate.is_expanded.then(|| params.len() - 1);
        let mut arguments: Vec<Argument> = Vec::with_capacity(params.len());
        let (mut elements, mut array_place) = (Vec::new(), None);
        for (index, arg) in args.into_iter().enumerate() {
            let (parameter, ty) = (candidate.positions[index], candidate.types[index]);
            let param = &params[usize::from(parameter)];
            let has_ref_keyword = arg.ref_kind.is_by_ref();
            let is_handler = matches!(arg.operand.form, Form::Interpolated { .. })
                && convert::implicit_from(self, &arg.operand, ty) == Some(Conversion::Handler);
            let value = match arg.operand.value() {
                _ if is_handler => self.handler_argument(&arg.operand, ty, (params, param), &mut arguments, receiver),
                // The receiver of a `ref this` extension method.
                Some(value) if param.ref_kind == RefKind::Ref && arg.ref_kind == RefKind::Value => {
                    self.check_place(value, Use::Reference)
                }
                _ => self.pass(arg, ty),
            };
            if Some(usize::from(parameter)) == array {
                array_place.get_or_insert(arguments.len());
                elements.push(value);
            } else {
                arguments.push(Argument { value, parameter, ref_kind: param.ref_kind, has_ref_keyword });
            }
        }
        if let Some(position) = array {
            let value = self.params_array(candidate.callee.param_type(db, position), elements, span);
            arguments
                .insert(array_place.unwrap_or(arguments.len()), Argument::new(value, position as u16, RefKind::Value));
        }
        self.add_defaults(candidate.callee, &mut arguments, span);
        arguments.into()
    }

    pub(super) fn pass(&mut self, arg: Arg, ty: Ty) -> ExprId {
        match arg.operand.value() {
            Some(variable) if arg.ref_kind.is_by_ref() => variable,
            _ => self.convert(arg.operand, ty),
        }
    }

    fn params_array(&mut self, ty: Ty, elements: Vec<ExprId>, span: Span) -> ExprId {
        let is_shareable = elements.is_empty() && self.member.is_some() && !self.in_expression_tree();
        is_shareable.then(|| self.empty_array(ty, span)).flatten().unwrap_or_else(|| self.array_of(ty, elements, span))
    }
}
