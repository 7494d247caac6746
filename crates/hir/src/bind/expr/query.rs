//! Query expressions, as the method calls that they stand for.
//!
//! ```text
//! from x in xs let y = f(x) where y > 0 select x
//! xs.Select(x => new { x, y = f(x) }).Where(t => t.y > 0).Select(t => t.x)
//! ```

use std::rc::Rc;

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, Ident, QueryClauseKind as Clause};
use whet_syntax::name;

use crate::bind::binder::Binder;
use crate::bind::locals::Local;
use crate::convert::{Operand, Receiver};
use crate::lookup::Lookup;
use crate::overload::Arg;
use crate::{ExprId, Name, Ty, VariableId, WellKnown};

/// Each clause has a path to every earlier variable, so the memory grows with the cube of their number.
const MAX_RANGE_VARIABLES: usize = 300;

/// What each element of the sequence is at some clause.
#[derive(Debug, Clone)]
enum Shape {
    Variable(Ident),
    /// An anonymous object that carries earlier variables along.
    Pair {
        name: Ident,
        parts: Rc<[Shape; 2]>,
    },
}

impl Shape {
    fn name(&self) -> Ident {
        match *self {
            Self::Variable(name) | Self::Pair { name, .. } => name,
        }
    }

    fn for_each_variable(&self, path: &mut Vec<Name>, visit: &mut dyn FnMut(Ident, &[Name])) {
        let Self::Pair { parts, .. } = self else { return visit(self.name(), path) };
        for part in parts.iter() {
            path.push(part.name().name);
            part.for_each_variable(path, visit);
            path.pop();
        }
    }
}

/// The lambda that a clause stands for.
#[derive(Debug, Clone)]
pub(in crate::bind) struct QueryLambda {
    params: Vec<Shape>,
    body: QueryBody,
}

#[derive(Debug, Clone)]
enum QueryBody {
    Expr(ast::ExprId),
    Key(ast::ExprId, Rc<JoinKey>),
    /// The source of a later `from`, with the type written for its variable.
    Source(ast::ExprId, Option<ast::TypeId>),
    /// Pairs the parameter with a new variable.
    Let(Ident, ast::ExprId),
    /// Pairs the two parameters.
    Pair,
}

/// One side of `equals`.
#[derive(Debug)]
pub(in crate::bind) enum JoinKey {
    Left { joined: Name },
    Right { earlier: Vec<Name> },
}

impl JoinKey {
    /// The error for an unknown name, which only the other side may see.
    pub(super) fn misplaced(&self, name: Ident) -> Option<Diagnostic> {
        let (code, side) = match self {
            Self::Left { joined } if *joined == name.name => (Code::CS1937, "right"),
            Self::Right { earlier } if earlier.contains(&name.name) => (Code::CS1938, "left"),
            // Roslyn has this code for any unknown name on the right.
            Self::Right { .. } => {
                return Some(Diagnostic::new(
                    Code::CS1938,
                    name.span,
                    format!("cannot find `{}` in this key", name.name),
                ));
            }
            Self::Left { .. } => return None,
        };
        let message = format!("`{}` is only in scope on the {side} of `equals`", name.name);
        Some(Diagnostic::new(code, name.span, message).with_help("swap the two keys"))
    }
}

impl QueryLambda {
    pub(in crate::bind) fn param_names(&self) -> impl Iterator<Item = Ident> {
        self.params.iter().map(Shape::name)
    }
}

/// The expressions of a query that are evaluated outside its lambdas.
pub(in crate::bind) fn outer_query_sources(query: &ast::Query) -> impl Iterator<Item = ast::ExprId> {
    query.clauses.iter().enumerate().filter_map(|(index, clause)| match clause.kind {
        Clause::From { source, .. } if index == 0 => Some(source),
        Clause::Join { source, .. } => Some(source),
        _ => None,
    })
}

/// The sequence so far.
struct Pipeline {
    value: ExprId,
    shape: Shape,
    /// No method has been called since the first `from` or the last `into`.
    is_untouched: bool,
    pairs: usize,
    /// The first source, where a missing method is reported.
    origin: Span,
}

impl Binder<'_> {
    pub(super) fn bind_query(&mut self, query: &ast::Query, span: Span) -> ExprId {
        let Some((ast::QueryClause { kind: Clause::From { ty, name, source }, .. }, mut rest)) =
            query.clauses.split_first()
        else {
            return self.error_node(span, []);
        };
        let adds_variable =
            |it: &&ast::QueryClause| matches!(it.kind, Clause::From { .. } | Clause::Let { .. } | Clause::Join { .. });
        if let Some(excess) = query.clauses.iter().filter(adds_variable).nth(MAX_RANGE_VARIABLES) {
            let message = format!("this query has more than {MAX_RANGE_VARIABLES} variables, which is whet's limit");
            return self.fail(Code::WH0002, excess.span, message);
        }
        let value = self.bind_query_source(*source, *ty);
        self.check_range_variable(*name, None);
        let mut pipeline = Pipeline {
            value,
            shape: Shape::Variable(*name),
            is_untouched: true,
            pairs: 0,
            origin: self.syntax(*source).span,
        };
        if self.ty(value) == Ty::DYNAMIC {
            return self.fail(Code::CS1979, pipeline.origin, "a `dynamic` value cannot be queried");
        }
        while let Some((clause, later)) = rest.split_first() {
            // A `from` or `join` takes a `select` that follows it as its own last argument.
            let selected = match (&clause.kind, later.first().map(|it| &it.kind)) {
                (Clause::From { .. } | Clause::Join { .. }, Some(&Clause::Select(value))) => Some(value),
                _ => None,
            };
            self.bind_clause(&mut pipeline, clause, selected);
            rest = &later[usize::from(selected.is_some())..];
        }
        self.nodes.exprs[pipeline.value].span = span;
        pipeline.value
    }

    fn bind_query_source(&mut self, source: ast::ExprId, element: Option<ast::TypeId>) -> ExprId {
        let value = self.bind_value(source);
        let Some(element) = element.filter(|_| !self.is_error(value)) else { return value };
        let (span, element) = (self.span(value), self.resolve_type(element));
        let mut group = self.group_named(Receiver::Value(value), self.ty(value), name!("Cast"), span);
        group.type_args = Some(self.db.list(&[element]));
        self.invoke_group(&group, Vec::new(), span, span)
    }

    fn bind_clause(&mut self, pipeline: &mut Pipeline, clause: &ast::QueryClause, selected: Option<ast::ExprId>) {
        let (span, shape) = (clause.span, pipeline.shape.clone());
        let on_element = |it: &mut Self, body| it.query_lambda(QueryLambda { params: vec![shape.clone()], body }, span);
        let on_both = |it: &mut Self, second: Ident| {
            it.check_range_variable(second, Some(&shape));
            let body = selected.map_or(QueryBody::Pair, QueryBody::Expr);
            it.query_lambda(QueryLambda { params: vec![shape.clone(), Shape::Variable(second)], body }, span)
        };
        let is_identity = |it: &Self, value| matches!((&it.syntax(value).kind, &shape), (ast::ExprKind::Name(a), Shape::Variable(b)) if a.ident.name == b.name);
        let (method, args, added) = match clause.kind {
            Clause::From { ty, name, source } => (
                name!("SelectMany"),
                vec![on_element(self, QueryBody::Source(source, ty)), on_both(self, name)],
                Some(name),
            ),
            Clause::Let { name, value } => {
                self.check_range_variable(name, Some(&shape));
                (name!("Select"), vec![on_element(self, QueryBody::Let(name, value))], Some(name))
            }
            Clause::Where(condition) => (name!("Where"), vec![on_element(self, QueryBody::Expr(condition))], None),
            Clause::Join { ty, name, source, left, right, into } => {
                let inner = self.bind_query_source(source, ty);
                let mut earlier = Vec::new();
                shape.for_each_variable(&mut Vec::new(), &mut |variable, _| earlier.push(variable.name));
                let body = QueryBody::Key(right, Rc::new(JoinKey::Right { earlier }));
                let inner_key = self.query_lambda(QueryLambda { params: vec![Shape::Variable(name)], body }, span);
                let args = vec![
                    self.operand(inner),
                    on_element(self, QueryBody::Key(left, Rc::new(JoinKey::Left { joined: name.name }))),
                    inner_key,
                    on_both(self, into.unwrap_or(name)),
                ];
                (if into.is_some() { name!("GroupJoin") } else { name!("Join") }, args, Some(into.unwrap_or(name)))
            }
            Clause::OrderBy(ref orderings) => {
                for (index, ordering) in orderings.iter().enumerate() {
                    let method = format!(
                        "{}{}",
                        if index == 0 { "OrderBy" } else { "ThenBy" },
                        if ordering.is_descending { "Descending" } else { "" }
                    );
                    let key = on_element(self, QueryBody::Expr(ordering.key));
                    self.call_query_method(pipeline, Name::new(&method), vec![key], clause);
                }
                return;
            }
            Clause::Select(value) if is_identity(self, value) && !pipeline.is_untouched => return,
            Clause::Select(value) => (name!("Select"), vec![on_element(self, QueryBody::Expr(value))], None),
            Clause::Group { element, key } => {
                let projection = (!is_identity(self, element)).then(|| on_element(self, QueryBody::Expr(element)));
                (
                    name!("GroupBy"),
                    [on_element(self, QueryBody::Expr(key))].into_iter().chain(projection).collect(),
                    None,
                )
            }
            Clause::Into(name) => {
                self.check_range_variable(name, None);
                (pipeline.shape, pipeline.is_untouched) = (Shape::Variable(name), true);
                return;
            }
        };
        self.call_query_method(pipeline, method, args, clause);
        if let Some(added) = added {
            let name = Ident { name: Name::new(&format!("<>h__TransparentIdentifier{}", pipeline.pairs)), span };
            pipeline.pairs += 1;
            pipeline.shape = Shape::Pair { name, parts: Rc::new([shape, Shape::Variable(added)]) };
        }
    }

    fn check_range_variable(&mut self, name: Ident, earlier: Option<&Shape>) {
        let mut is_repeated = false;
        if let Some(earlier) = earlier {
            earlier.for_each_variable(&mut Vec::new(), &mut |other, _| is_repeated |= other.name == name.name);
        }
        if is_repeated {
            self.report(Code::CS1930, name.span, format!("this query already has a variable `{}`", name.name));
        } else if self.locals.find(self.cx.locals, name.name).is_some_and(|it| it.1 == self.cx.frame) {
            self.report(
                Code::CS1931,
                name.span,
                format!("`{}` is already the name of a variable outside the query", name.name),
            );
        }
    }

    /// Errors about a method that the user never wrote are put in terms of the clause.
    fn call_query_method(
        &mut self,
        pipeline: &mut Pipeline,
        method: Name,
        args: Vec<Operand>,
        clause: &ast::QueryClause,
    ) {
        let (db, source, span) = (self.db, self.ty(pipeline.value), clause.span);
        let args: Vec<Arg> = args.into_iter().map(Arg::from).collect();
        let (call, diagnostics) = self.capturing(|it| it.call_named(pipeline.value, method, args, span));
        for diagnostic in diagnostics {
            let is_enumerable = |which| {
                db.is_well_known(source, which)
                    || db.all_interfaces(source).iter().any(|&it| db.is_well_known(it, which))
            };
            let lacks_method = || matches!(self.look_up(source, method), Lookup::Missing);
            let (code, at, problem) = match (diagnostic.code, &clause.kind) {
                _ if diagnostic.span != Some(span) && diagnostic.code != Code::CS1929 => {
                    self.diagnostics.push(diagnostic);
                    continue;
                }
                (Code::CS0411, Clause::Join { .. }) => {
                    (Code::CS1941, span.first(4), "the two keys have no common type")
                }
                (Code::CS0411, &Clause::From { source, .. }) => {
                    (Code::CS1943, self.syntax(source).span, "this source cannot be enumerated")
                }
                (Code::CS0411, _) => (Code::CS1942, span, "an expression of this clause has no usable type"),
                _ if lacks_method() && is_enumerable(WellKnown::IEnumerableT) => {
                    (Code::CS1935, pipeline.origin, "`using System.Linq;` is missing")
                }
                _ if lacks_method() && is_enumerable(WellKnown::IEnumerable) => {
                    (Code::CS1934, pipeline.origin, "the range variable needs a type")
                }
                _ => (Code::CS1936, pipeline.origin, "there is no such method that fits"),
            };
            self.report(code, at, format!("this query needs `{method}` on {}, but {problem}", self.show(source)));
        }
        (pipeline.value, pipeline.is_untouched) = (call, false);
    }

    /// Binds the body of a clause's lambda, whose parameters are in scope.
    pub(in crate::bind) fn bind_query_body(
        &mut self,
        lambda: &QueryLambda,
        parameters: &[VariableId],
        span: Span,
    ) -> Operand {
        for (shape, &parameter) in lambda.params.iter().zip(parameters) {
            shape.for_each_variable(&mut Vec::new(), &mut |name, path| {
                self.add_unchecked_local(name, Local::Range { parameter, path: path.into() });
            });
        }
        if let QueryBody::Expr(expr) | QueryBody::Key(expr, _) | QueryBody::Source(expr, _) | QueryBody::Let(_, expr) =
            lambda.body
        {
            self.announce_variables(expr);
        }
        let mut members: Vec<(Name, ExprId)> =
            lambda.param_names().zip(parameters).map(|(name, &it)| (name.name, self.read(it, span))).collect();
        let value = match lambda.body {
            QueryBody::Expr(expr) => return self.bind_operand(expr),
            QueryBody::Key(expr, ref key) => {
                return self.with(|cx| cx.join_key = Some(key.clone()), |it| it.bind_operand(expr));
            }
            QueryBody::Source(source, ty) => self.bind_query_source(source, ty),
            QueryBody::Let(name, value) => {
                members.push((name.name, self.bind_member_value(value, Code::CS1932, name.span)));
                self.anonymous_object(&members, span)
            }
            QueryBody::Pair => self.anonymous_object(&members, span),
        };
        self.operand(value)
    }
}
