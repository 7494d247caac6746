//! Lambdas and anonymous methods.
//!
//! A body is bound once for each list of parameter types that it is tried with, and its `return`s are left
//! unconverted. That one binding answers type inference and applicability for every return type, and the chosen one
//! is completed in place, by `lambda_conversion`.

use std::cell::RefCell;
use std::rc::Rc;

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, ModifierSet};

use crate::bind::binder::Binder;
use crate::bind::context::{Asynchrony, Context, Frame, FrameId, Returns, Within};
use crate::bind::expr::QueryLambda;
use crate::bind::pending::Pending;
use crate::convert::{Form, Lambda, LambdaTrial, Operand, Returned};
use crate::{Function, FunctionId, FunctionKind, Name, Param, RefKind, StmtId, Ty};

/// Overloads that differ in a lambda's parameter types multiply with each level of nesting.
const MAX_TRIES: usize = 100_000;

/// A long lambda counts as several tries.
const BYTES_PER_TRY: usize = 200;

/// The work spent on the lambdas of one member.
#[derive(Default)]
pub(in crate::bind) struct LambdaBudget {
    tries: usize,
    exceeded_at: Option<Span>,
}

impl LambdaBudget {
    /// Whether the lambda at `span` may be bound once more.
    fn spend(&mut self, span: Span) -> bool {
        self.tries += span.range().len().div_ceil(BYTES_PER_TRY);
        if self.tries > MAX_TRIES {
            self.exceeded_at.get_or_insert(span);
        }
        self.exceeded_at.is_none()
    }
}

pub(in crate::bind) struct PendingLambda<'p> {
    source: Source<'p>,
    pub(super) cx: Context<'p>,
    /// An implicitly typed parameter has the error type.
    pub(in crate::bind) params: Box<[Param]>,
    pub(in crate::bind) arrow: Span,
    span: Span,
    /// The names in it, if an enclosing lambda has been bound before; then it may borrow trials.
    names: Option<Rc<[Name]>>,
    /// What its body gave for each list of parameters, here or at an earlier meeting.
    pub(super) outcomes: RefCell<Vec<Rc<Outcome>>>,
    bindings: RefCell<Vec<Rc<Binding>>>,
}

enum Source<'p> {
    Written(&'p ast::Lambda),
    Query(QueryLambda),
}

pub(super) type Params = Box<[(RefKind, Ty)]>;

/// What binding the body for one list of parameters gave.
pub(super) struct Outcome {
    pub(super) params: Params,
    pub(super) is_tree: bool,
    pub(super) diagnostic_count: usize,
    pub(super) trial: Rc<LambdaTrial>,
}

/// The body, bound for one list of parameters.
pub(super) struct Binding {
    pub(super) outcome: Rc<Outcome>,
    pub(super) function: FunctionId,
    pub(super) frame: FrameId,
    pub(super) returns: Vec<(StmtId, Option<Returned>)>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    fn is_for(&self, params: &[(RefKind, Ty)], is_tree: bool) -> bool {
        *self.params == *params && self.is_tree == is_tree
    }
}

impl PendingLambda<'_> {
    /// Those that it writes, or else those of its target.
    fn param_types(&self, lambda: &Lambda, wanted: &[(RefKind, Ty)]) -> Params {
        match &lambda.param_types {
            Some(_) => self.params.iter().map(|it| (it.ref_kind, it.ty)).collect(),
            None => wanted.into(),
        }
    }

    pub(super) fn syntax(&self) -> Option<&ast::Lambda> {
        if let Source::Written(syntax) = self.source { Some(syntax) } else { None }
    }

    pub(super) fn expression_body(&self) -> Option<ast::ExprId> {
        if let ast::FunctionBody::Expr(expr) = self.syntax()?.body { Some(expr) } else { None }
    }
}

impl<'p> Binder<'p> {
    pub(in crate::bind) fn bind_lambda(&mut self, syntax: &'p ast::Lambda, span: Span) -> Operand {
        let (db, scope) = (self.db, self.cx.scope);
        let mut params = Box::default();
        if let Some(written) = &syntax.params {
            params = db.resolve_params(&scope, written, &mut self.diagnostics);
            db.check_lambda_params(&scope, written, &params, &mut self.diagnostics);
            self.bind_defaults(&params, written);
            for modifier in written
                .list
                .iter()
                .filter_map(|it| it.modifiers.span_of(ModifierSet::PARAMS))
                .filter(|_| syntax.is_anonymous_method)
            {
                self.report(Code::CS1670, modifier, "an anonymous method cannot have `params`; a lambda can");
            }
        }
        let is_typed =
            syntax.params.as_ref().is_some_and(|written| written.list.iter().all(|param| param.ty.is_some()));
        let return_ty = syntax.return_type.as_ref().map(|it| (it.ref_kind.into(), self.resolve_type(it.ty)));
        let ref_kinds = syntax.params.as_ref().map(|_| params.iter().map(|it| it.ref_kind).collect());
        let param_types = is_typed.then(|| params.iter().map(|it| it.ty).collect());
        let pending = PendingLambda {
            source: Source::Written(syntax),
            cx: self.cx.clone(),
            params,
            arrow: syntax.arrow,
            span,
            names: self.meet_lambda(syntax, span),
            outcomes: RefCell::default(),
            bindings: RefCell::default(),
        };
        let id = self.set_aside(Pending::Lambda(Rc::new(pending)));
        let lambda =
            Lambda { id, ref_kinds, param_types, return_ty, is_async: syntax.modifiers.has(ModifierSet::ASYNC) };
        Operand { ty: None, span, form: Form::Lambda(Rc::new(lambda)) }
    }

    pub(in crate::bind) fn query_lambda(&mut self, clause: QueryLambda, span: Span) -> Operand {
        let params: Box<[Param]> =
            clause.param_names().map(|it| Param { span: Some(it.span), ..Param::new(it.name, Ty::ERROR) }).collect();
        let ref_kinds = Some(vec![RefKind::Value; params.len()].into());
        let pending = PendingLambda {
            source: Source::Query(clause),
            cx: self.cx.clone(),
            params,
            arrow: span,
            span,
            names: None,
            outcomes: RefCell::default(),
            bindings: RefCell::default(),
        };
        let id = self.set_aside(Pending::Lambda(Rc::new(pending)));
        Operand {
            ty: None,
            span,
            form: Form::Lambda(Rc::new(Lambda { id, ref_kinds, param_types: None, return_ty: None, is_async: false })),
        }
    }

    pub(in crate::bind) fn pending_lambda(&self, lambda: &Lambda) -> Rc<PendingLambda<'p>> {
        let Pending::Lambda(pending) = self.pending(lambda.id) else { unreachable!("the operand is a lambda") };
        pending
    }

    /// Binds the body for these parameters, unless it is known what that gives.
    pub(in crate::bind) fn lambda_trial(
        &mut self,
        lambda: &Lambda,
        wanted: &[(RefKind, Ty)],
        is_tree: bool,
    ) -> Rc<LambdaTrial> {
        let pending = self.pending_lambda(lambda);
        let params = pending.param_types(lambda, wanted);
        if let Some(known) = pending.outcomes.borrow().iter().find(|it| it.is_for(&params, is_tree)) {
            return known.trial.clone();
        }
        let surroundings = |names: &Rc<[Name]>| self.surroundings(pending.span, names, &pending.cx, is_tree);
        let key = pending.names.as_ref().map(|names| (surroundings(names), params));
        if let Some(shared) = key.as_ref().and_then(|key| self.shared_trials.outcomes.get(key)).cloned() {
            pending.outcomes.borrow_mut().push(shared.clone());
            return self.shared_trials.hand_out(&shared.trial);
        }
        let mark = self.mark();
        let outcome = self.own_binding(lambda, wanted, is_tree).outcome.clone();
        let trial = self.shared_trials.hand_out(&outcome.trial);
        if self.try_rewind(&mark) {
            pending.bindings.borrow_mut().pop();
        }
        self.shared_trials.outcomes.extend(key.map(|key| (key, outcome)));
        trial
    }

    pub(super) fn own_binding(&mut self, lambda: &Lambda, wanted: &[(RefKind, Ty)], is_tree: bool) -> Rc<Binding> {
        let pending = self.pending_lambda(lambda);
        let params = pending.param_types(lambda, wanted);
        if let Some(known) = pending.bindings.borrow().iter().find(|it| it.outcome.is_for(&params, is_tree)) {
            return known.clone();
        }
        let binding = Rc::new(
            self.with(|cx| *cx = pending.cx.clone(), |it| it.bind_lambda_body(lambda, &pending, params, is_tree)),
        );
        pending.outcomes.borrow_mut().push(binding.outcome.clone());
        pending.bindings.borrow_mut().push(binding.clone());
        binding
    }

    fn bind_lambda_body(
        &mut self,
        lambda: &Lambda,
        pending: &PendingLambda<'p>,
        params: Params,
        is_tree: bool,
    ) -> Binding {
        let (span, is_async) = (pending.span, lambda.is_async);
        let is_static = pending.syntax().is_some_and(|it| it.modifiers.has(ModifierSet::STATIC));
        let (kind, parent, returns) = (FunctionKind::Lambda, Some(self.cx.frame), Returns::Deferred(Vec::new()));
        let is_query_clause = pending.syntax().is_none();
        self.cx.within.set(Within::EXPRESSION_TREE, is_tree || self.in_expression_tree());
        self.enter_function(
            Frame {
                kind,
                symbol: None,
                parent,
                asynchrony: Asynchrony::of(is_async, Ty::VOID),
                is_static,
                is_query_clause,
                returns,
            },
            span,
        );

        let parameters = self.add_parameters(&named_params(pending, &params), pending.arrow);
        let is_affordable = self.lambda_budget.spend(span);
        let (body, diagnostics) = self.capturing(|it| match &pending.source {
            _ if !is_affordable => {
                it.diagnostics.push(too_many_lambdas(pending.arrow));
                it.generated_block(Box::default(), Box::default(), span)
            }
            Source::Written(syntax) => {
                it.warn_if_never_awaits(syntax.body, pending.arrow);
                it.bind_function_body(syntax.body)
            }
            Source::Query(clause) => it.expression_body(span, |it, stmt| {
                let operand = it.bind_query_body(clause, &parameters, span);
                it.finish_return(stmt, Some(Returned { operand, is_ref: false }));
            }),
        });
        let returns = match &mut self.frames[self.cx.frame].returns {
            Returns::Deferred(returns) => std::mem::take(returns),
            _ => Vec::new(),
        };
        let returned: Vec<Returned> =
            returns.iter().filter_map(|it| it.1.as_ref()).map(|it| self.summary(it)).collect();
        let trial = Rc::new(LambdaTrial {
            has_errors: diagnostics.iter().any(Diagnostic::is_error),
            fits_void: returned.is_empty()
                || pending.expression_body().is_some_and(|it| self.is_statement_expression(it)),
            fits_value: returned.len() == returns.len() && (!returned.is_empty() || !self.can_complete(body)),
            returned,
        });
        let (return_ty, return_ref_kind, name_span) = (Ty::ERROR, RefKind::Value, pending.arrow);
        let function = Function {
            kind,
            symbol: None,
            parameters,
            return_ty,
            return_ref_kind,
            is_async,
            is_static,
            yield_ty: None,
            body: Some(body),
            span,
            name_span,
        };
        Binding {
            outcome: Rc::new(Outcome { params, is_tree, diagnostic_count: diagnostics.len(), trial }),
            function: self.nodes.functions.alloc(function),
            frame: self.cx.frame,
            returns,
            diagnostics,
        }
    }

    /// A trial needs only the type of a value, unless that is a constant.
    fn summary(&self, returned: &Returned) -> Returned {
        let Operand { ty, span, .. } = returned.operand;
        match returned.operand.value().zip(ty) {
            Some((value, ty)) if self.nodes.constant(value).is_none() => {
                Returned { operand: Operand::of_type(ty, span), ..*returned }
            }
            _ => returned.clone(),
        }
    }

    /// Past the limit, overloads were turned down untried, so neither the choices made nor the errors can be trusted.
    pub(super) fn check_lambda_limit(&mut self) {
        if let Some(span) = self.lambda_budget.exceeded_at {
            self.diagnostics = vec![too_many_lambdas(span)];
        }
    }
}

fn too_many_lambdas(span: Span) -> Diagnostic {
    let message = format!("the lambdas of this member take more than {MAX_TRIES} tries, which is whet's limit");
    Diagnostic::new(Code::WH0002, span, message).with_help("write the types of the parameters of nested lambdas")
}

/// The lambda's parameters with the types that it is bound for. Discards and those of `delegate { }` get names that
/// nothing can refer to.
pub(super) fn named_params(pending: &PendingLambda<'_>, types: &[(RefKind, Ty)]) -> Vec<Param> {
    let discards = pending.params.iter().filter(|it| it.name == "_").count();
    let name = |(position, &(ref_kind, ty)): (usize, &(RefKind, Ty))| match pending.params.get(position) {
        Some(param) if param.name != "_" || discards == 1 => Param { ty, ref_kind, ..param.clone() },
        _ => Param { ref_kind, ..Param::new(Name::new(&format!("<p{position}>")), ty) },
    };
    types.iter().enumerate().map(name).collect()
}
