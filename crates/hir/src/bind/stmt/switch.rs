//! The `switch` statement and `goto case`.

use rustc_hash::FxHashMap;
use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::locals::LocalScopeId;
use crate::bind::pattern::{MatchForm, Patterns};
use crate::convert::{self, Conversion, Operand};
use crate::{Const, ExprId, Label, LabelId, StmtKind, Switch, SwitchSection, Ty};

/// Where a `goto case` in one switch can go.
#[derive(Debug)]
pub(in crate::bind) struct SwitchTargets {
    ty: Ty,
    constants: FxHashMap<CaseKey, (LabelId, Span)>,
    default: Option<LabelId>,
    finally_depth: u32,
}

/// A constant that can be hashed, with its type, which matters when the subject is an `object`.
#[derive(Debug, PartialEq, Eq, Hash)]
enum CaseKey {
    Null,
    Bits(Ty, i128),
    Decimal(rust_decimal::Decimal),
    String(std::sync::Arc<[u16]>),
}

impl CaseKey {
    fn new(value: Const, ty: Ty) -> Self {
        match value {
            Const::Null => Self::Null,
            Const::Bool(value) => Self::Bits(ty, value.into()),
            Const::Int(value) => Self::Bits(ty, value),
            Const::Float(value) => Self::Bits(ty, (value + 0.0).to_bits().into()),
            Const::Decimal(value) => Self::Decimal(value),
            Const::String(text) => Self::String(text),
        }
    }
}

impl Binder<'_> {
    pub(super) fn bind_switch(&mut self, subject: ast::ExprId, syntax: &[ast::SwitchSection], span: Span) -> StmtKind {
        let subject = self.bind_governing_value(subject);
        let (outer_scope, outer_jumps) = (self.cx.locals, self.cx.jumps);
        let block = self.open_scope(span);
        for stmt in syntax.iter().flat_map(|section| &section.statements) {
            self.announce_section_statement(*stmt);
        }

        let (ty, finally_depth) = (self.ty(subject), outer_jumps.finally_depth);
        let mut targets = SwitchTargets { ty, constants: FxHashMap::default(), default: None, finally_depth };
        let mut patterns = self.start_patterns(subject);
        let mut headers = Vec::new();
        for section in syntax {
            self.cx.locals = block;
            headers.push(self.bind_section_labels(section, &mut patterns, &mut targets));
        }
        let matcher = self.finish_patterns(patterns, MatchForm::Statement);

        self.cx.jumps.break_depth = Some(finally_depth);
        self.cx.jumps.switch = Some(self.switches.len());
        self.switches.push(targets);
        let (mut sections, mut variables) = (Vec::new(), self.locals.variables(block).into_vec());
        for ((section, scope), syntax) in headers.into_iter().zip(syntax) {
            self.cx.locals = scope;
            sections.push(SwitchSection { statements: self.bind_statements(&syntax.statements), ..section });
            variables.extend(self.locals.variables(scope));
        }
        (self.cx.locals, self.cx.jumps) = (outer_scope, outer_jumps);
        let functions = self.locals.functions(block);
        StmtKind::Switch(Box::new(Switch {
            matcher,
            variables: variables.into(),
            functions,
            sections: sections.into(),
        }))
    }

    fn announce_section_statement(&mut self, stmt: ast::StmtId) {
        let ast::Stmt { kind, span } = &self.cx.tree[stmt];
        if matches!(kind, ast::StmtKind::Local(declaration) if declaration.is_using) {
            self.report(Code::CS8647, *span, "a `using` declaration in a switch section needs braces around it");
        }
        self.announce_statement(stmt);
    }

    /// A value of a user type is switched on as the one number or string that it implicitly converts to, if any.
    fn bind_governing_value(&mut self, syntax: ast::ExprId) -> ExprId {
        let operand = self.bind_operand(syntax);
        let Some(ty) = operand.ty.filter(|&ty| ty != Ty::VOID) else { return self.bind_subject(operand, Code::CS8119) };
        let db = self.db;
        if db.strip_nullable(ty).keyword().is_some() || db.is_enum(db.strip_nullable(ty)) {
            return self.natural(operand);
        }
        let is_classic = |ty: Ty| ty == Ty::STRING || ty == Ty::CHAR || ty == Ty::BOOL || ty.is_integer();
        let operators =
            crate::operators::declared_operators(db, db.strip_nullable(ty), whet_syntax::name!("op_Implicit"));
        let results = operators
            .flatten()
            .filter(|it| convert::standard_implicit(db, db.strip_nullable(ty), db.param_type(it.method, 0)).is_some());
        let results: Vec<Ty> =
            results.map(|it| db.return_type(it.method)).filter(|&it| is_classic(db.strip_nullable(it))).collect();
        match results[..] {
            [only] if db.nullable_underlying(ty).is_some() && db.is_non_nullable_value_type(only) => {
                self.convert(operand, db.nullable(only))
            }
            [only] if matches!(convert::implicit(db, ty, only), Some(Conversion::User(_))) => {
                self.convert(operand, only)
            }
            _ => self.natural(operand),
        }
    }

    /// The value that patterns are matched against; `code` is the error for one without a type.
    pub(in crate::bind) fn bind_subject(&mut self, operand: Operand, code: Code) -> ExprId {
        let takes_natural_type =
            matches!(operand.form, convert::Form::Default | convert::Form::New(_) | convert::Form::Branches(_));
        if takes_natural_type || operand.ty.is_some_and(|ty| ty != Ty::VOID) {
            return self.natural(operand);
        }
        let span = operand.span;
        self.report(code, span, format!("{} cannot be matched against patterns", self.describe(&operand)));
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    fn bind_section_labels(
        &mut self,
        syntax: &ast::SwitchSection,
        patterns: &mut Patterns,
        targets: &mut SwitchTargets,
    ) -> (SwitchSection, LocalScopeId) {
        let last_label = syntax.labels.last().map_or_else(Span::default, |label| label.span);
        let first_label = syntax.labels.first().map_or(last_label, |label| label.span);
        let scope = self
            .open_scope(syntax.statements.last().map_or(first_label, |&last| first_label.to(self.cx.tree[last].span)));
        for label in &syntax.labels {
            label.pattern.into_iter().for_each(|pattern| self.announce_variables(pattern));
            label.guard.into_iter().for_each(|guard| self.announce_variables(guard));
        }
        let label = self.nodes.labels.alloc(Label { name: None, span: first_label });
        let (first_case, mut default) = (patterns.len(), None);
        for case in &syntax.labels {
            let Some(pattern) = case.pattern else {
                if targets.default.replace(label).is_some() {
                    self.report(Code::CS0152, case.span, "this switch has two `default` labels");
                }
                default = Some(case.span);
                continue;
            };
            let Some((value, ty)) = self.add_case(patterns, pattern, case.guard) else { continue };
            let key = CaseKey::new(value, ty);
            if let Some(&(_, first)) = targets.constants.get(&key) {
                let error = Diagnostic::new(Code::CS0152, case.span, "this switch has two labels with this value");
                self.diagnostics.push(error.with_label(first, "the first one"));
                patterns.mark_last_as_faulty();
            } else {
                targets.constants.insert(key, (label, case.span));
            }
        }
        (
            SwitchSection { label, cases: first_case..patterns.len(), default, last_label, statements: Box::default() },
            scope,
        )
    }

    pub(super) fn bind_goto_case(&mut self, value: Option<ast::ExprId>, span: Span) -> StmtKind {
        let failed = StmtKind::Error(Box::default());
        let Some(switch) = self.cx.jumps.switch else {
            self.report(Code::CS0153, span, "`goto case` and `goto default` can only be used in a switch");
            return failed;
        };
        let label = match value {
            None => self.switches[switch].default,
            Some(value) => {
                let mut operand = self.bind_operand(value);
                operand.span = span;
                let converted = self.cast(operand, self.switches[switch].ty, span);
                let Some((value, ty)) = self.constant_under_conversions(converted) else {
                    if !self.is_error(converted) {
                        self.report(Code::CS0150, span, "`goto case` needs a constant");
                    }
                    return failed;
                };
                self.switches[switch].constants.get(&CaseKey::new(value, ty)).map(|it| it.0)
            }
        };
        let Some(label) = label else {
            self.report(Code::CS0159, span, "this switch has no such label");
            return failed;
        };
        self.check_stays_in_finally(self.switches[switch].finally_depth, span);
        StmtKind::Goto(label)
    }
}
