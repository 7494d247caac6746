//! `foreach`, and the enumerator pattern behind it.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use super::resource::Timing;
use crate::bind::binder::Binder;
use crate::convert::Form;
use crate::{
    BinaryOp, Const, Declarator, Enumeration, Enumerator, ExprId, ExprKind, Foreach, RefKind, StmtId, StmtKind, Ty,
    VariableKind, WellKnown,
};

/// How a collection is walked.
pub(in crate::bind) struct Iteration {
    collection: ExprId,
    enumeration: Enumeration,
    pub(in crate::bind) element: Ty,
}

impl Binder<'_> {
    pub(super) fn bind_foreach(&mut self, header: &ast::ForeachStmt, span: Span) -> StmtId {
        let (stmt, outer) = self.scoped(span, |it| {
            it.announce_variables(header.collection);
            let iteration = it.bind_collection(header.collection, Timing::of(header.is_await, span), span);
            let (element, current) = it.placeholder(iteration.element, it.span(iteration.collection));
            let ((assign, body), variables) = it.scoped(span, |it| {
                (
                    it.bind_iteration_variable(&header.variable, &iteration, current, span),
                    it.bind_loop_body(header.body),
                )
            });
            let Iteration { collection, enumeration, .. } = iteration;
            let foreach = Foreach { collection, enumeration, variables, element, assign, body };
            it.add_stmt(StmtKind::Foreach(Box::new(foreach)), span)
        });
        self.declaring(outer, stmt)
    }

    /// A loop that the compiler writes: evaluates what `body` makes of each element.
    pub(in crate::bind) fn generated_foreach(
        &mut self,
        collection: ExprId,
        body: impl FnOnce(&mut Self, ExprId) -> ExprId,
    ) -> StmtId {
        let span = self.span(collection);
        let Iteration { collection, enumeration, element: ty } = self.sync_iteration(collection);
        let (element, current) = self.placeholder(ty, span);
        let variable = self.temporary(ty, span);
        let assign =
            self.generated_stmt(StmtKind::Declaration([Declarator { variable, value: Some(current) }].into()), span);
        let item = self.read(variable, span);
        let effect = body(self, item);
        let body = self.generated_stmt(StmtKind::Expr(effect), span);
        let foreach = Foreach { collection, enumeration, variables: Box::default(), element, assign, body };
        self.generated_stmt(StmtKind::Foreach(Box::new(foreach)), span)
    }

    pub(in crate::bind) fn iteration_type(&mut self, collection: Ty) -> Option<Ty> {
        let span = Span::default();
        let (_, stand_in) = self.placeholder(collection, span);
        Some(self.capturing(|it| it.sync_iteration(stand_in).element).0).filter(|&ty| ty != Ty::ERROR)
    }

    fn bind_collection(&mut self, syntax: ast::ExprId, timing: Timing, statement: Span) -> Iteration {
        let operand = self.bind_operand(syntax);
        let collection = match operand.form {
            Form::Null => self.fail(Code::CS0186, operand.span, "`null` cannot be enumerated"),
            Form::Group(_) | Form::Lambda(_) => {
                self.fail(Code::CS0446, operand.span, "a function cannot be enumerated; did you mean to call it?")
            }
            _ => self.natural(operand),
        };
        let iteration = self.iteration(collection, timing);
        if let Enumeration::Enumerator(calls) = &iteration.enumeration
            && self.db.is_ref_struct(self.ty(calls.get_enumerator))
            && self.is_in_state_machine()
        {
            let message = "an async function or iterator cannot use a ref struct enumerator";
            self.report(Code::CS8344, statement.first(7), message);
        }
        iteration
    }

    fn bind_iteration_variable(
        &mut self,
        syntax: &ast::ForeachVariable,
        iteration: &Iteration,
        current: ExprId,
        statement: Span,
    ) -> StmtId {
        let (scoped, ty, name) = match syntax {
            ast::ForeachVariable::Single { scoped, ty, name } => (*scoped, ty, *name),
            &ast::ForeachVariable::Deconstruction(targets) => {
                self.announce_variables(targets);
                let effect = self.bind_foreach_deconstruction(targets, current);
                return self.generated_stmt(StmtKind::Expr(effect), self.syntax(targets).span);
            }
        };
        let declared = self.variable_type(ty.ty).unwrap_or(iteration.element);
        let variable = self.declare(name, VariableKind::Foreach, Some(declared));
        let ref_kind = RefKind::from(ty.ref_kind);
        self.nodes.variables[variable].ref_kind = ref_kind;
        self.nodes.variables[variable].is_scoped = scoped;
        self.check_local_storage(variable, ty.span);
        let value = if ref_kind.is_by_ref() {
            self.check_element_reference(iteration, ref_kind, declared, statement);
            current
        } else {
            self.nodes.exprs[current].span = statement.first(7);
            self.cast_expr(current, declared)
        };
        self.generated_stmt(
            StmtKind::Declaration([Declarator { variable, value: Some(value) }].into()),
            ty.span.to(name.span),
        )
    }

    fn check_element_reference(&mut self, iteration: &Iteration, ref_kind: RefKind, declared: Ty, statement: Span) {
        match &iteration.enumeration {
            Enumeration::Error => {}
            Enumeration::Enumerator(calls) if self.is_variable(calls.current) => {
                self.check_place(calls.current, crate::bind::expr::Use::by_reference(ref_kind));
                if !self.db.is_identical(declared, iteration.element) && declared != Ty::ERROR {
                    let message =
                        format!("a reference to an element must have the type {}", self.show(iteration.element));
                    self.report(Code::CS0030, statement.first(7), message);
                }
            }
            _ => {
                self.report(
                    Code::CS1510,
                    self.span(iteration.collection),
                    "the elements are not returned by reference",
                );
            }
        }
    }

    pub(in crate::bind) fn sync_iteration(&mut self, collection: ExprId) -> Iteration {
        self.iteration(collection, Timing::Sync)
    }

    fn iteration(&mut self, mut collection: ExprId, timing: Timing) -> Iteration {
        let (db, span, written) = (self.db, self.span(collection), self.ty(collection));
        let failed = Iteration { collection, enumeration: Enumeration::Error, element: Ty::ERROR };
        match (written, timing) {
            (Ty::ERROR, _) => return failed,
            (Ty::STRING, Timing::Sync) => {
                return Iteration { collection, enumeration: Enumeration::String, element: Ty::CHAR };
            }
            (_, Timing::Sync) if let Some(element) = db.array_element(written) => {
                return Iteration { collection, enumeration: Enumeration::Array, element };
            }
            (Ty::DYNAMIC, Timing::Sync) => {
                collection = self.convert_expr(collection, db.well_known_type(WellKnown::IEnumerable, &[]));
            }
            (_, Timing::Sync)
                if self.is_in_state_machine()
                    && let Some(counted) = self.inline_array_iteration(collection) =>
            {
                return counted;
            }
            _ if db.inline_array(written).is_some() => collection = self.inline_array_span(collection),
            _ if let Some(inner) = db.nullable_underlying(written) => collection = self.cast_expr(collection, inner),
            _ => {}
        }
        let (placeholder, stand_in) = self.placeholder(self.ty(collection), span);
        let Some(get_enumerator) = self.get_enumerator(stand_in, timing) else {
            self.report_not_enumerable(stand_in, timing);
            return failed;
        };
        if self.is_error(get_enumerator) {
            return failed;
        }
        let variable = self.temporary(self.ty(get_enumerator), span);
        let Some((move_next, current)) = self.enumerator_calls(variable, timing, span) else { return failed };
        let dispose = self.enumerator_disposal(variable, timing, span);
        let element = if written == Ty::DYNAMIC { Ty::DYNAMIC } else { self.ty(current) };
        let calls = Enumerator { collection: placeholder, get_enumerator, variable, move_next, current, dispose };
        Iteration { collection, enumeration: Enumeration::Enumerator(calls), element }
    }

    fn is_in_state_machine(&self) -> bool {
        self.frame().is_async() || matches!(self.frame().returns, crate::bind::context::Returns::Yields(_))
    }

    /// The type's own public method, else that of the enumerable interface, else an extension method.
    fn get_enumerator(&mut self, collection: ExprId, timing: Timing) -> Option<ExprId> {
        let (db, ty, span) = (self.db, self.ty(collection), self.span(collection));
        let (name, generic) = match timing {
            Timing::Sync => (name!("GetEnumerator"), WellKnown::IEnumerableT),
            Timing::Async(_) => (name!("GetAsyncEnumerator"), WellKnown::IAsyncEnumerableT),
        };
        // Only `GetAsyncEnumerator` may have optional parameters.
        if let Some(call) = self.try_instance_call(collection, name, &[], span)
            && self.calls_public(call)
            && (timing != Timing::Sync
                || matches!(&self.nodes[call].kind, ExprKind::Call(it) if it.arguments.is_empty()))
        {
            return Some(call);
        }
        let mut interfaces = db.all_interfaces(ty).iter().copied().filter(|&it| db.is_well_known(it, generic));
        let plain = Some(db.well_known_type(WellKnown::IEnumerable, &[]));
        let interface = match (interfaces.next(), interfaces.next()) {
            (Some(_), Some(_)) => {
                let code = if timing == Timing::Sync { Code::CS1640 } else { Code::CS8413 };
                return Some(self.fail(
                    code,
                    span,
                    format!("{} is enumerable in several ways; cast it to one", self.show(ty)),
                ));
            }
            (only, _) => only.or(plain.filter(|&it| timing == Timing::Sync && db.implements(ty, it))),
        };
        match interface {
            Some(interface) => {
                let converted =
                    if db.type_param(ty).is_some() { collection } else { self.convert_expr(collection, interface) };
                let method = db.methods_named(interface, name).next()?;
                Some(self.call_with_defaults(converted, method, span))
            }
            None => self.try_call(collection, name, &[], span).filter(|&call| self.calls_extension(call)),
        }
    }

    fn calls_public(&self, call: ExprId) -> bool {
        matches!(&self.nodes[call].kind, ExprKind::Call(it) if self.db[it.target.method.def].accessibility == crate::Accessibility::Public)
    }

    fn calls_extension(&self, call: ExprId) -> bool {
        matches!(&self.nodes[call].kind, ExprKind::Call(it) if it.receiver.is_none())
    }

    fn report_not_enumerable(&mut self, collection: ExprId, timing: Timing) {
        let span = self.span(collection);
        let other = if timing == Timing::Sync { Timing::Async(span) } else { Timing::Sync };
        let (code, hint) = match (timing, self.capturing(|it| it.get_enumerator(collection, other)).0) {
            (Timing::Sync, None) => (Code::CS1579, "it has no public `GetEnumerator`"),
            (Timing::Sync, Some(_)) => (Code::CS8414, "it needs `await foreach`"),
            (Timing::Async(_), None) => (Code::CS8411, "it has no public `GetAsyncEnumerator`"),
            (Timing::Async(_), Some(_)) => (Code::CS8415, "it needs a `foreach` without `await`"),
        };
        self.report(code, span, format!("{} cannot be enumerated here: {hint}", self.show(self.ty(collection))));
    }

    fn enumerator_calls(
        &mut self,
        enumerator: crate::VariableId,
        timing: Timing,
        span: Span,
    ) -> Option<(ExprId, ExprId)> {
        let name = if timing == Timing::Sync { name!("MoveNext") } else { name!("MoveNextAsync") };
        let (first, second) = (self.read(enumerator, span), self.read(enumerator, span));
        let current = self.try_property(first, name!("Current"), span);
        let move_next = self.try_instance_call(second, name, &[], span).filter(|&call| self.calls_public(call));
        let move_next = move_next.map(|call| self.awaited_if(timing, call));
        if let (Some(move_next), Some(current)) = (move_next, current)
            && (self.ty(move_next) == Ty::BOOL || self.is_error(move_next))
        {
            return Some((move_next, current));
        }
        let (code, ty) = (if timing == Timing::Sync { Code::CS0202 } else { Code::CS8412 }, self.nodes[enumerator].ty);
        let missing = if current.is_none() { name!("Current") } else { name };
        if matches!(self.look_up(ty, missing), crate::lookup::Lookup::Missing) {
            self.report(Code::CS0117, span, format!("{} has no member `{missing}`", self.show(ty)));
        }
        self.report(code, span, format!("the enumerator {} needs a public `{name}` and `Current`", self.show(ty)));
        None
    }

    /// An enumerator that is not known to be disposable may still turn out to be.
    fn enumerator_disposal(&mut self, enumerator: crate::VariableId, timing: Timing, span: Span) -> Option<ExprId> {
        let ty = self.nodes[enumerator].ty;
        if let Some(known) = self.disposal(enumerator, timing, span) {
            return Some(known);
        }
        if timing != Timing::Sync || self.db.is_sealed(ty) {
            return None;
        }
        let (interface, value) = (self.db.well_known_type(WellKnown::IDisposable, &[]), self.read(enumerator, span));
        let (mut effects, disposable) = (Vec::new(), self.add(ExprKind::As(value), interface, span));
        let temporary = self.store(disposable, &mut effects);
        let dispose = self.disposal(temporary, timing, span)?;
        Some(self.sequence(effects, dispose, span))
    }

    /// No span can live across an `await` or `yield`, so an inline array that can be named again is walked by index.
    fn inline_array_iteration(&mut self, collection: ExprId) -> Option<Iteration> {
        let ((length, field), span) = (self.db.inline_array(self.ty(collection))?, self.span(collection));
        let mut root = collection;
        while let ExprKind::Field { receiver: Some(holder), .. } = self.nodes[root].kind {
            root = holder;
        }
        if !matches!(self.nodes[root].kind, ExprKind::Variable(_) | ExprKind::This | ExprKind::Field { .. }) {
            return None;
        }
        let (variable, element) = (self.temporary(Ty::INT, span), self.db.field_type(field));
        let (placeholder, stand_in) = self.placeholder(self.ty(collection), span);
        let before_first = self.constant(Const::Int(-1), Ty::INT, span);
        let get_enumerator = self.sequence(vec![stand_in], before_first, span);
        let (index, one, length) = (self.read(variable, span), self.int(1, span), self.int(length as usize, span));
        let next = self.binary(BinaryOp::Add, [self.operand(index), self.operand(one)], "+", span);
        let next = self.assign_variable(variable, next);
        let move_next = self.binary(BinaryOp::Less, [self.operand(next), self.operand(length)], "<", span);
        let (array, index) = (self.copy_of(collection), self.read(variable, span));
        let current = self.add(ExprKind::InlineArrayElement { array, index }, element, span);
        let calls = Enumerator { collection: placeholder, get_enumerator, variable, move_next, current, dispose: None };
        Some(Iteration { collection, enumeration: Enumeration::Enumerator(calls), element })
    }
}
