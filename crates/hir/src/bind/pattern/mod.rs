//! Patterns: binding the cases of a `switch` or an `is`, and turning their graph into decisions.

mod aliases;
mod decisions;
mod list;
mod recursive;
mod simple;
mod slots;

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use self::slots::{Slots, View};
use super::binder::Binder;
use crate::convert::Form;
use crate::patterns::{Formula, Row, SlotId};
use crate::{Const, ExprId, ExprKind, Ty, VariableId};

/// The cases of one `switch` or `is`, as they are gathered.
pub(super) struct Patterns {
    subject: ExprId,
    slots: Slots,
    constants: Vec<Const>,
    rows: Vec<Row>,
    cases: Vec<PendingCase>,
    /// The variables of the pattern that is being bound, each with the slot that it takes its value from.
    bindings: Vec<(VariableId, SlotId)>,
    /// Under `or` and `not`, a variable could never be relied on.
    forbids_variables: bool,
}

struct PendingCase {
    span: Span,
    bindings: Vec<(VariableId, SlotId)>,
    guard: Option<ExprId>,
    selects_bool: Option<bool>,
    /// It has an error, so nothing more is said about it.
    is_faulty: bool,
}

/// What a matcher belongs to.
#[derive(Debug, Clone, Copy)]
pub(super) enum MatchForm {
    Statement,
    Expression { keyword: Span },
    Is,
}

/// One bound pattern.
struct Bound {
    formula: Formula,
    /// What is known of the input once the pattern has matched.
    narrowed: View,
    /// Set for a constant pattern.
    constant: Option<(Const, Ty)>,
    selects_bool: Option<bool>,
}

impl Bound {
    fn new(formula: Formula, narrowed: View) -> Self {
        Self { formula, narrowed, constant: None, selects_bool: None }
    }
}

impl Patterns {
    pub(super) fn len(&self) -> usize {
        self.cases.len()
    }

    pub(super) fn mark_last_as_faulty(&mut self) {
        self.cases.last_mut().into_iter().for_each(|case| case.is_faulty = true);
    }
}

impl Binder<'_> {
    pub(super) fn start_patterns(&mut self, subject: ExprId) -> Patterns {
        let slots = Slots::new(self.ty(subject), self.temporary(self.ty(subject), self.span(subject)));
        Patterns {
            subject,
            slots,
            constants: Vec::new(),
            rows: Vec::new(),
            cases: Vec::new(),
            bindings: Vec::new(),
            forbids_variables: false,
        }
    }

    /// Adds a case; gives its value if it is a constant without a guard, which `goto case` can name.
    pub(super) fn add_case(
        &mut self,
        patterns: &mut Patterns,
        pattern: ast::PatternId,
        guard: Option<ast::ExprId>,
    ) -> Option<(Const, Ty)> {
        let span = self.cx.tree[pattern].span;
        self.add_case_with(patterns, span, guard, |it, patterns, input| it.bind_pattern(patterns, pattern, input))
    }

    fn add_case_with(
        &mut self,
        patterns: &mut Patterns,
        span: Span,
        guard: Option<ast::ExprId>,
        bind: impl FnOnce(&mut Self, &mut Patterns, View) -> Bound,
    ) -> Option<(Const, Ty)> {
        let before = self.diagnostics.len();
        let Bound { formula, constant, selects_bool, .. } =
            bind(self, patterns, View { slot: SlotId::SUBJECT, ty: self.ty(patterns.subject) });
        let is_faulty =
            self.diagnostics[before..].iter().any(whet_diagnostics::Diagnostic::is_error) || patterns.slots.has_error();
        let guard = guard
            .map(|guard| self.bind_condition(guard))
            .filter(|&it| self.nodes.constant(it) != Some(&Const::Bool(true)));
        // A faulty case might match anything or nothing, as if it had a guard.
        let formula = if is_faulty { Formula::Always(true) } else { formula };
        patterns.rows.push(Row { case: patterns.cases.len(), formula, has_guard: guard.is_some() || is_faulty });
        patterns.cases.push(PendingCase {
            span,
            bindings: std::mem::take(&mut patterns.bindings),
            guard,
            selects_bool,
            is_faulty,
        });
        constant.filter(|_| guard.is_none())
    }

    pub(super) fn bind_is_pattern(&mut self, operand: ast::ExprId, mut pattern: ast::PatternId, span: Span) -> ExprId {
        let operand = self.bind_operand(operand);
        let is_function = matches!(operand.form, Form::Lambda(_) | Form::Group(_));
        let subject = self.bind_subject(operand, if is_function { Code::CS0837 } else { Code::CS8117 });
        let mut is_negated = false;
        loop {
            (pattern, is_negated) = match self.cx.tree[pattern].kind {
                ast::PatternKind::Parenthesized(inner) => (inner, is_negated),
                ast::PatternKind::Not(inner) => (inner, !is_negated),
                _ => break,
            };
        }
        let mut patterns = self.start_patterns(subject);
        self.add_case(&mut patterns, pattern, None);
        self.finish_is(patterns, is_negated, span)
    }

    /// `x is A.B`, where `A.B` turned out to be no type.
    pub(super) fn bind_is_constant(&mut self, subject: ExprId, value: ast::ExprId, span: Span) -> ExprId {
        let mut patterns = self.start_patterns(subject);
        self.add_case_with(&mut patterns, self.syntax(value).span, None, |it, patterns, input| {
            let operand = it.bind_operand(value);
            it.bind_constant_pattern(patterns, operand, input)
        });
        self.finish_is(patterns, false, span)
    }

    fn finish_is(&mut self, patterns: Patterns, is_negated: bool, span: Span) -> ExprId {
        let (is_faulty, is_constant) = (patterns.cases[0].is_faulty, self.nodes.constant(patterns.subject).is_some());
        let matcher = self.finish_patterns(patterns, MatchForm::Is);
        let can_be_true = if is_negated { matcher.can_fail } else { matcher.cases[0].is_reachable };
        if !can_be_true && !is_faulty && !is_constant {
            self.report(
                Code::CS8518,
                span,
                format!("no {} can match this pattern", self.show(self.ty(matcher.subject))),
            );
        }
        self.add(ExprKind::Is { matcher: Box::new(matcher), is_negated }, Ty::BOOL, span)
    }

    fn bind_pattern(&mut self, patterns: &mut Patterns, id: ast::PatternId, input: View) -> Bound {
        use ast::PatternKind as K;
        let ast::Pattern { kind, span } = &self.cx.tree[id];
        crate::deep(|| match kind {
            K::Discard => Bound::new(Formula::Always(true), input),
            K::Parenthesized(inner) => self.bind_pattern(patterns, *inner, input),
            K::Constant { value, .. } => self.bind_constant_or_type(patterns, *value, input),
            K::Type(ty) => self.bind_type_pattern(patterns, *ty, None, input),
            K::Declaration { ty, designation } => self.bind_type_pattern(patterns, *ty, Some(designation), input),
            K::Var(designation) => self.bind_var_pattern(patterns, designation, input),
            K::Relational { op, value } => self.bind_relational(patterns, *op, *value, input, *span),
            K::Recursive(recursive) => self.bind_recursive(patterns, recursive, input, *span),
            K::List { elements, designation } => self.bind_list(patterns, elements, designation.as_ref(), input, *span),
            K::Slice(_) => {
                self.report(Code::CS8980, *span, "`..` can only stand once, directly in a list pattern");
                Bound::new(Formula::Always(true), input)
            }
            K::And(..) => self.bind_conjunction(patterns, id, input),
            K::Or(..) => self.bind_disjunction(patterns, id, input),
            K::Not(inner) => {
                let inner = self.bind_without_variables(patterns, *inner, input);
                Bound { selects_bool: inner.selects_bool.map(|it| !it), ..Bound::new(inner.formula.negated(), input) }
            }
        })
    }

    /// The operands of a chain of `and`, or of `or`. Joining them two at a time would take quadratic time.
    fn chain(&self, id: ast::PatternId) -> Vec<ast::PatternId> {
        use ast::PatternKind::{And, Or, Parenthesized};
        let (outer, mut pending, mut operands) = (&self.cx.tree[id].kind, vec![id], Vec::new());
        while let Some(next) = pending.pop() {
            match (outer, &self.cx.tree[next].kind) {
                (And(..), &And(left, right)) | (Or(..), &Or(left, right)) => pending.extend([right, left]),
                (_, &Parenthesized(inner)) => pending.push(inner),
                _ => operands.push(next),
            }
        }
        operands
    }

    fn bind_conjunction(&mut self, patterns: &mut Patterns, id: ast::PatternId, mut narrowed: View) -> Bound {
        let mut formulas = Vec::new();
        for operand in self.chain(id) {
            let bound = self.bind_pattern(patterns, operand, narrowed);
            formulas.push(bound.formula);
            narrowed = bound.narrowed;
        }
        Bound::new(Formula::all(formulas), narrowed)
    }

    fn bind_disjunction(&mut self, patterns: &mut Patterns, id: ast::PatternId, input: View) -> Bound {
        let bound: Vec<_> =
            self.chain(id).into_iter().map(|it| self.bind_without_variables(patterns, it, input)).collect();
        let is_above = |a: View, b: View| crate::convert::is_boxing_or_reference(self.db, b.ty, a.ty);
        let views = || bound.iter().map(|it| it.narrowed);
        let widest = views().reduce(|a, b| if !is_above(a, b) && is_above(b, a) { b } else { a });
        let narrowed = widest.filter(|&widest| views().all(|it| is_above(widest, it))).unwrap_or(input);
        Bound::new(Formula::any(bound.into_iter().map(|it| it.formula)), narrowed)
    }

    fn bind_without_variables(&mut self, patterns: &mut Patterns, id: ast::PatternId, input: View) -> Bound {
        let outer = std::mem::replace(&mut patterns.forbids_variables, true);
        let bound = self.bind_pattern(patterns, id, input);
        patterns.forbids_variables = outer;
        bound
    }
}
