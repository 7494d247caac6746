//! Local functions.

use std::rc::Rc;

use whet_diagnostics::Span;
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::locals::{Local, LocalFunction};
use crate::{FunctionKind, MethodId, Param, StmtKind};

impl Binder<'_> {
    /// Declares a local function for its whole block.
    pub(in crate::bind) fn announce_local_function(&mut self, syntax: &ast::LocalFunction, span: Span) {
        let (symbol, scope) = self.db.declare_local_function(&self.cx.scope, syntax, &mut self.diagnostics);
        let mut function = self.declared_function(symbol, Box::default(), None, span);
        function.kind = FunctionKind::Local;
        let id = self.nodes.functions.alloc(function);
        self.add_local(syntax.name, Local::Function(Rc::new(LocalFunction { id, symbol, scope })));
        // A call may come before the declaration. Defaults that name constants declared above it are bound there.
        let (db, params) = (self.db, &syntax.function.params);
        for (param, default) in
            db[symbol].params.iter().zip(&params.list).filter_map(|(param, it)| Some((param, it.default?)))
        {
            if let Some(value) =
                self.with(|cx| cx.scope = scope, |it| it.attempt(|it| it.bind_default_value(default, param)))
            {
                param.set_default(value);
            }
        }
    }

    pub(in crate::bind) fn bind_local_function(&mut self, syntax: &ast::LocalFunction) -> StmtKind {
        let Some(Local::Function(local)) = self.locals.declared_by(self.cx.locals, syntax.name).cloned() else {
            unreachable!("a scope announces its functions")
        };
        let (db, span) = (self.db, self.nodes[local.id].span);
        let function = self.with(
            |cx| cx.scope = local.scope,
            |it| {
                it.bind_defaults(&db[local.symbol].params, &syntax.function.params);
                let frame = it.declared_frame(FunctionKind::Local, local.symbol, syntax.function.body);
                it.enter_function(frame, span);
                let parameters = it.add_parameters(&db[local.symbol].params, span);
                it.bind_local_attributes(local.symbol);
                let body = syntax.function.body.map(|body| {
                    it.warn_if_never_awaits(body, syntax.name.span);
                    it.bind_function_body(body)
                });
                it.declared_function(local.symbol, parameters, body, span)
            },
        );
        self.nodes.functions[local.id] = function;
        StmtKind::LocalFunction(local.id)
    }

    /// Defaults and attributes inside a body are bound here, because they may name local constants.
    pub(super) fn bind_defaults(&mut self, params: &[Param], syntax: &ast::Params) {
        for (param, written) in params.iter().zip(&syntax.list) {
            if let Some(default) = written.default {
                param.set_default(self.bind_default_value(default, param));
            }
        }
    }

    pub(super) fn bind_local_attributes(&mut self, symbol: MethodId) {
        let (db, method) = (self.db, &self.db[symbol]);
        let lists = [&method.attributes, &method.return_attributes]
            .into_iter()
            .chain(method.params.iter().map(|it| &it.attributes));
        let mut attributes = lists
            .chain(method.type_params.iter().map(|&it| &db[it].attributes))
            .flat_map(crate::Attributes::source)
            .peekable();
        if attributes.peek().is_none() {
            return;
        }
        for attribute in attributes {
            attribute.set_bound(self.bind_attribute(&attribute.syntax, db.attribute_class(attribute)));
        }
        db.check_local_attributes(symbol, &mut self.diagnostics);
    }
}
