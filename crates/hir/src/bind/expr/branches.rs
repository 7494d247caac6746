//! `?:` and switch expressions: one value chosen among several, whose type may come from the target.

use std::rc::Rc;

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::Use;
use crate::bind::binder::Binder;
use crate::bind::pattern::MatchForm;
use crate::bind::pending::Pending;
use crate::convert::{self, Branches, Explicitness, Form, Operand};
use crate::overload::best_common_type;
use crate::{Const, ExprId, ExprKind, SwitchArm, Ty};

impl Binder<'_> {
    pub(super) fn bind_conditional(&mut self, condition: ast::ExprId, arms: [ast::ExprId; 2], span: Span) -> Operand {
        let condition = self.bind_condition(condition);
        let referenced =
            arms.map(|arm| if let ast::ExprKind::Ref(target) = self.syntax(arm).kind { Some(target) } else { None });
        if referenced.iter().any(Option::is_some) {
            let value = self.bind_ref_conditional(condition, arms, referenced, span);
            return self.operand(value);
        }
        let values = arms.map(|arm| self.bind_operand_or_throw(arm));
        let ty = self.conditional_type(&values);
        let branches =
            Rc::new(Branches { id: self.set_aside(Pending::Conditional { condition }), values: values.into() });
        match ty {
            // Unlike a switch expression, `?:` looks to its target only when it has no type of its own.
            Some(ty) => {
                let value = self.finish_branches(&branches, ty, Explicitness::Implicit, span);
                self.operand(value)
            }
            None => Operand { ty, span, form: Form::Branches(branches) },
        }
    }

    /// The type of one arm that the other converts to.
    fn conditional_type(&mut self, [a, b]: &[Operand; 2]) -> Option<Ty> {
        if a.is_error() || b.is_error() {
            return Some(Ty::ERROR);
        }
        let mut takes = |own: &Operand, other| {
            own.ty.filter(|&ty| ty != Ty::VOID && convert::implicit_from(self, other, ty).is_some())
        };
        let candidates: Vec<Operand> =
            [takes(a, b), takes(b, a)].into_iter().flatten().map(|ty| Operand::of_type(ty, a.span)).collect();
        if candidates.is_empty() { None } else { best_common_type(self, &candidates) }
    }

    fn bind_ref_conditional(
        &mut self,
        condition: ExprId,
        arms: [ast::ExprId; 2],
        referenced: [Option<ast::ExprId>; 2],
        span: Span,
    ) -> ExprId {
        let [when_true, when_false] = [0, 1].map(|index| match referenced[index] {
            Some(target) => self.bind_place(target, Use::ReadonlyReference),
            None => self.bind_value(arms[index]),
        });
        if let [Some(lone), None] | [None, Some(lone)] = referenced {
            self.report(Code::CS8326, self.syntax(lone).span, "both arms must be references, or neither");
            return self.error_node(span, [condition, when_true, when_false]);
        }
        let (mut ty, other) = (self.ty(when_true), self.ty(when_false));
        if ty != Ty::ERROR && !self.db.is_identical(ty, other) {
            if other != Ty::ERROR {
                self.report(
                    Code::CS8327,
                    self.span(when_false),
                    format!("this must be a reference to exactly {}", self.show(ty)),
                );
            }
            ty = Ty::ERROR;
        }
        self.add(ExprKind::Conditional { condition, when_true, when_false, is_ref: true }, ty, span)
    }

    pub(super) fn bind_switch_expression(
        &mut self,
        subject: ast::ExprId,
        arms: &[ast::SwitchArm],
        keyword: Span,
        span: Span,
    ) -> Operand {
        let subject = self.bind_operand(subject);
        let subject = self.bind_subject(subject, Code::CS8117);
        let mut patterns = self.start_patterns(subject);
        let (values, arm_variables): (Vec<_>, Vec<_>) = arms
            .iter()
            .map(|arm| {
                self.scoped(arm.span, |it| {
                    it.announce_variables(arm.pattern);
                    arm.guard.into_iter().chain([arm.value]).for_each(|expr| it.announce_variables(expr));
                    it.add_case(&mut patterns, arm.pattern, arm.guard);
                    it.bind_operand_or_throw(arm.value)
                })
            })
            .unzip();
        let matcher = Box::new(self.finish_patterns(patterns, MatchForm::Expression { keyword }));
        let has_type = values.iter().any(|it| it.ty.is_some());
        let ty = best_common_type(self, &values).filter(|&ty| {
            (has_type || ty != Ty::VOID) && values.iter().all(|it| convert::implicit_from(self, it, ty).is_some())
        });
        let id = self.set_aside(Pending::Switch { matcher, arm_variables, keyword });
        Operand { ty, span, form: Form::Branches(Rc::new(Branches { id, values })) }
    }

    /// Converts each branch to a type.
    pub(in crate::bind) fn finish_branches(
        &mut self,
        branches: &Branches,
        ty: Ty,
        explicitness: Explicitness,
        span: Span,
    ) -> ExprId {
        let values: Vec<ExprId> =
            branches.values.iter().map(|value| self.convert_part(value.clone(), ty, explicitness)).collect();
        let kind = match (self.pending(branches.id), &values[..]) {
            (Pending::Conditional { condition }, &[when_true, when_false]) => {
                match [condition, when_true, when_false].map(|it| self.nodes.constant(it)) {
                    [Some(&Const::Bool(holds)), Some(a), Some(b)] => {
                        ExprKind::Constant(if holds { a } else { b }.clone())
                    }
                    _ => ExprKind::Conditional { condition, when_true, when_false, is_ref: false },
                }
            }
            (Pending::Switch { matcher, arm_variables, .. }, _) => {
                let arms =
                    arm_variables.into_iter().zip(values).map(|(variables, value)| SwitchArm { variables, value });
                ExprKind::Switch { matcher, arms: arms.collect() }
            }
            _ => unreachable!("branches are a conditional or a switch"),
        };
        self.add(kind, ty, span)
    }

    pub(in crate::bind) fn is_switch(&self, branches: &Branches) -> bool {
        matches!(self.pending(branches.id), Pending::Switch { .. })
    }

    pub(in crate::bind) fn report_no_common_type(&mut self, branches: &Branches, span: Span) {
        match (self.pending(branches.id), &branches.values[..]) {
            (Pending::Switch { keyword, .. }, _) => {
                self.report(Code::CS8506, keyword, "the arms of this switch have no common type");
            }
            (_, [a, b]) => {
                let both_convert = |it: &mut Self, from: &Operand, to: &Operand| {
                    to.ty.is_some_and(|ty| convert::implicit_from(it, from, ty).is_some())
                };
                let (code, problem) = if both_convert(self, a, b) && both_convert(self, b, a) {
                    (Code::CS0172, "each converts to the other")
                } else {
                    (Code::CS0173, "neither converts to the other")
                };
                self.report(
                    code,
                    span,
                    format!("`?:` has no type: of {} and {}, {problem}", self.describe(a), self.describe(b)),
                );
            }
            _ => {}
        }
    }
}
