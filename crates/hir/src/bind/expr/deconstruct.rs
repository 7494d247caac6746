//! Deconstruction.
//!
//! ```text
//! (a, (b, c)) = (f(), p);      t1 = f(); t2 = p; t2.Deconstruct(out t3, out t4); a = t1; b = t3; c = t4;
//! ```

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use super::Use;
use crate::bind::binder::Binder;
use crate::convert::{Form, Operand};
use crate::overload::Arg;
use crate::{ExprId, ExprKind, Name, RefKind, Ty, VariableId, VariableKind};

/// The left side.
enum Target {
    One(Operand),
    Many { parts: Vec<Target>, names: Vec<Option<Name>> },
}

/// The right side, taken apart as far as the left side goes.
enum Source {
    Value(ExprId),
    Parts(Vec<Source>),
}

/// The language runs each of these lists to its end before the next.
#[derive(Default)]
struct Steps {
    evaluate: Vec<ExprId>,
    take_apart: Vec<ExprId>,
    convert: Vec<ExprId>,
    targets: Vec<ExprId>,
    values: Vec<ExprId>,
}

impl Binder<'_> {
    pub(super) fn bind_deconstruction(&mut self, left: ast::ExprId, right: ast::ExprId, span: Span) -> ExprId {
        let target = self.bind_target(left, VariableKind::Deconstruction);
        let right = self.bind_operand(right);
        self.deconstruct(&target, right, span)
    }

    pub(in crate::bind) fn bind_foreach_deconstruction(&mut self, left: ast::ExprId, element: ExprId) -> ExprId {
        let target = self.bind_target(left, VariableKind::Foreach);
        if !self.only_declares(left) {
            self.report(Code::CS8186, self.syntax(left).span, "a `foreach` must declare its variables");
        }
        self.deconstruct(&target, self.operand(element), self.syntax(left).span)
    }

    pub(super) fn bind_misplaced_declaration(
        &mut self,
        ty: ast::TypeId,
        designation: &ast::Designation,
        span: Span,
    ) -> ExprId {
        let ty = self.variable_type(ty).unwrap_or(Ty::ERROR);
        let mut reads = Vec::new();
        designation.for_each_variable(&mut |name| {
            let variable = self.declare(name, VariableKind::Deconstruction, Some(ty));
            reads.push(self.read(variable, span));
        });
        self.report(Code::CS8185, span, "a declaration is not allowed here");
        self.error_node(span, reads)
    }

    fn bind_target(&mut self, id: ast::ExprId, kind: VariableKind) -> Target {
        let ast::Expr { kind: syntax, span } = self.syntax(id);
        match syntax {
            ast::ExprKind::Tuple(elements) => {
                for name in elements.iter().filter_map(|it| it.name) {
                    self.report(Code::CS8187, name.span, "the left side of a deconstruction cannot name its elements");
                }
                let parts = elements.iter().map(|it| crate::deep(|| self.bind_target(it.value, kind))).collect();
                Target::Many { parts, names: self.element_names(elements) }
            }
            ast::ExprKind::Declaration { ty, designation, .. } => {
                let ty = self.variable_type(*ty);
                self.declared_target(designation, ty, kind, *span)
            }
            _ if self.is_discard(id) => Target::One(Operand { ty: None, span: *span, form: Form::Untyped(None) }),
            _ => {
                let place = self.bind_place(id, Use::Assign);
                Target::One(self.operand(place))
            }
        }
    }

    fn declared_target(
        &mut self,
        designation: &ast::Designation,
        ty: Option<Ty>,
        kind: VariableKind,
        span: Span,
    ) -> Target {
        let ast::Designation::Parenthesized(parts, _) = designation else {
            return Target::One(self.declare_target(designation, ty, kind, span));
        };
        let names = parts
            .iter()
            .map(|it| if let ast::Designation::Variable(name) = it { Some(name.name) } else { None })
            .collect();
        Target::Many {
            parts: parts.iter().map(|part| self.declared_target(part, ty, kind, part.span())).collect(),
            names,
        }
    }

    fn deconstruct(&mut self, target: &Target, right: Operand, span: Span) -> ExprId {
        if self.in_expression_tree() {
            self.report(Code::CS0832, span, "an expression tree cannot hold an assignment");
        }
        let mut steps = Steps::default();
        let source = self.evaluate_source(target, right, &mut steps);
        let result = self.distribute(target, source, &mut steps, span);
        let Steps { evaluate, take_apart, convert, targets, values } = steps;
        let steps = [evaluate, take_apart, convert].concat().into();
        self.add(
            ExprKind::Deconstruct { targets: targets.into(), steps, values: values.into(), result },
            self.ty(result),
            span,
        )
    }

    /// The elements of a tuple literal go straight to their targets, with no tuple made.
    fn evaluate_source(&mut self, target: &Target, right: Operand, steps: &mut Steps) -> Source {
        let value = match (target, &right.form) {
            (Target::Many { parts, .. }, Form::Tuple(tuple)) if parts.len() == tuple.elements.len() => {
                let pairs = parts.iter().zip(&tuple.elements);
                return Source::Parts(
                    pairs.map(|(part, element)| self.evaluate_source(part, element.clone(), steps)).collect(),
                );
            }
            (Target::One(Operand { ty: Some(ty), .. }), _) => self.convert(right, *ty),
            (Target::Many { .. }, Form::Null | Form::Default | Form::Lambda(_) | Form::Group(_)) => {
                self.report(Code::CS8131, right.span, format!("{} has no type to deconstruct", self.describe(&right)));
                self.recover(right)
            }
            (Target::One(_), Form::Null | Form::Default | Form::Lambda(_) | Form::Group(_)) => self.recover(right),
            _ => self.natural(right),
        };
        Source::Value(self.evaluated(value, &mut steps.evaluate))
    }

    /// Records the assignments, and gives the value that was assigned.
    fn distribute(&mut self, target: &Target, source: Source, steps: &mut Steps, span: Span) -> ExprId {
        let (parts, names, sources) = match (target, source) {
            (Target::One(place), Source::Value(value)) => return self.assign_part(place, value, steps),
            (Target::Many { parts, names }, Source::Parts(sources)) => (parts, names, sources),
            (Target::Many { parts, names }, Source::Value(value)) => {
                let values = self.take_apart(value, parts.len(), &mut steps.take_apart, span);
                (parts, names, values.into_iter().map(Source::Value).collect())
            }
            (Target::One(_), Source::Parts(_)) => unreachable!("a source is split only along its target"),
        };
        let values: Vec<ExprId> =
            parts.iter().zip(sources).map(|(part, source)| self.distribute(part, source, steps, span)).collect();
        self.tuple_of(values, names, span)
    }

    fn assign_part(&mut self, place: &Operand, value: ExprId, steps: &mut Steps) -> ExprId {
        let ty = place.ty.unwrap_or(self.ty(value));
        if let (Form::Untyped(variable), Ty::ERROR) = (&place.form, ty) {
            let span = variable.map_or(place.span, |variable| self.nodes[variable].span);
            self.report(
                if variable.is_some() { Code::CS8130 } else { Code::CS8183 },
                span,
                "this has no type to take from the right side",
            );
        }
        steps.targets.push(self.convert(place.clone(), ty));
        let converted = if self.ty(value) == ty {
            value
        } else {
            self.nodes.exprs[value].span = place.span;
            let converted = self.convert_expr(value, ty);
            self.evaluated(converted, &mut steps.convert)
        };
        steps.values.push(converted);
        self.copy_of(converted)
    }

    fn take_apart(&mut self, value: ExprId, count: usize, effects: &mut Vec<ExprId>, span: Span) -> Vec<ExprId> {
        let (ty, at) = (self.ty(value), self.span(value));
        match self.db.tuple_elements(ty) {
            Some(elements) if elements.len() == count => {
                let element = |index| {
                    let whole = self.copy_of(value);
                    let element = self.tuple_element(whole, index, at);
                    self.evaluated(element, effects)
                };
                return (0..count).map(element).collect();
            }
            Some(elements) => {
                self.report(Code::CS8132, span, format!("a tuple of {} cannot fill {count} variables", elements.len()));
                return (0..count)
                    .map(|index| self.typed_error(elements.get(index).copied().unwrap_or(Ty::ERROR), at, []))
                    .collect();
            }
            None if ty == Ty::DYNAMIC => self.report(Code::CS8133, at, "a `dynamic` value cannot be deconstructed"),
            None => {
                if let Some((call, outputs)) = self.deconstruct_call(value, count, at) {
                    effects.push(call);
                    return outputs.into_iter().map(|output| self.read(output, at)).collect();
                }
            }
        }
        (0..count).map(|_| self.error_node(at, [])).collect()
    }

    /// `value.Deconstruct(out t1, ...)` with its temporaries; `None` once an error is reported.
    pub(in crate::bind) fn deconstruct_call(
        &mut self,
        value: ExprId,
        count: usize,
        span: Span,
    ) -> Option<(ExprId, Vec<VariableId>)> {
        if self.ty(value) == Ty::ERROR {
            return None;
        }
        let outputs: Vec<VariableId> = (0..count).map(|_| self.temporary(Ty::ERROR, span)).collect();
        let to_arg = |&output: &VariableId| Arg {
            operand: Operand { ty: None, span, form: Form::Untyped(Some(output)) },
            name: None,
            ref_kind: RefKind::Out,
        };
        let call = self.call_named(value, name!("Deconstruct"), outputs.iter().map(to_arg).collect(), span);
        if self.ty(call) != Ty::VOID || self.is_error(call) {
            self.report(
                Code::CS8129,
                span,
                format!("{} has no `Deconstruct` with {count} `out` parameters", self.show(self.ty(value))),
            );
            return None;
        }
        Some((call, outputs))
    }

    fn only_declares(&self, id: ast::ExprId) -> bool {
        match &self.syntax(id).kind {
            ast::ExprKind::Tuple(elements) => elements.iter().all(|it| crate::deep(|| self.only_declares(it.value))),
            kind => matches!(kind, ast::ExprKind::Declaration { .. }) || self.is_discard(id),
        }
    }
}
