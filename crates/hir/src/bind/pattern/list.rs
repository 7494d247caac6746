//! List patterns.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use super::slots::{Step, View};
use super::{Bound, Patterns};
use crate::bind::binder::Binder;
use crate::overload::Resolution;
use crate::patterns::{Formula, Test};
use crate::{BinaryOp, Const, ExprId, Ty, VariableId, WellKnown};

impl Binder<'_> {
    pub(super) fn bind_list(
        &mut self,
        patterns: &mut Patterns,
        elements: &[ast::PatternId],
        designation: Option<&ast::Designation>,
        input: View,
        span: Span,
    ) -> Bound {
        let tree = self.cx.tree;
        let (is_present, list) = self.narrow(patterns, input, self.db.strip_nullable(input.ty));
        let (cast, receiver) = self.read_view(patterns, list, span);
        let slice = elements.iter().position(|&it| matches!(tree[it].kind, ast::PatternKind::Slice(_)));
        let mut parts = vec![is_present, cast];
        let mut known_length = None;
        match self.try_length(receiver, span) {
            Some(length) => {
                let (fill, length) =
                    self.derive(patterns, list.slot, self.member_step(length, name!("Length")), length);
                patterns.slots.all[length.slot.0].is_length = true;
                known_length = Some(patterns.slots.variables[length.slot.0]);
                let (op, least) = if slice.is_some() {
                    (BinaryOp::GreaterOrEqual, elements.len() - 1)
                } else {
                    (BinaryOp::Equal, elements.len())
                };
                parts.extend([
                    fill,
                    Formula::Test(Test::compare(length.slot, op, Const::Int(least as i128), &mut patterns.constants)),
                ]);
            }
            None if list.ty == Ty::ERROR => {}
            None => self.report(
                Code::CS8985,
                span,
                format!("a list pattern needs a `Length` or `Count`, which {} lacks", self.show(list.ty)),
            ),
        }
        if elements.len() == usize::from(slice.is_some()) {
            // Even `[]` needs the type to have an indexer.
            self.list_part(receiver, known_length, Step::Element(0), span);
        }
        for (index, &element) in elements.iter().enumerate() {
            let after = elements.len() - index - 1;
            let (step, pattern) = match (slice, &tree[element].kind) {
                (Some(at), &ast::PatternKind::Slice(inner)) if at == index => {
                    (Step::Slice { before: index, after }, inner)
                }
                (Some(at), _) if at < index => (Step::ElementFromEnd(after + 1), Some(element)),
                _ => (Step::Element(index), Some(element)),
            };
            let Some(pattern) = pattern else { continue };
            let value = self.list_part(
                receiver,
                known_length,
                step,
                if slice == Some(index) { tree[element].span } else { span },
            );
            let (fill, part) = self.derive(patterns, list.slot, step, value);
            parts.push(self.if_needed(patterns, fill, |it, patterns| it.bind_pattern(patterns, pattern, part).formula));
        }
        parts.push(self.designate(patterns, designation, list));
        Bound::new(Formula::all(parts), list)
    }

    /// `list[i]`, `list[^i]` or `list[a..^b]`.
    fn list_part(&mut self, list: ExprId, length: Option<VariableId>, step: Step, span: Span) -> ExprId {
        let index_ty = self.required_type(WellKnown::Index, &[], span);
        let index = |it: &mut Self, distance: usize, is_from_end: bool| {
            let args = [it.int(distance, span), it.boolean(is_from_end, span)];
            it.construct(index_ty, args.map(|arg| it.operand(arg).into()).into(), span, span)
        };
        let argument = match step {
            Step::Slice { before, after } => {
                let (ends, range) = (
                    [index(self, before, false), index(self, after, true)],
                    self.required_type(WellKnown::Range, &[], span),
                );
                self.construct(range, ends.map(|end| self.operand(end).into()).into(), span, span)
            }
            Step::ElementFromEnd(distance) => index(self, distance, true),
            Step::Element(position) => index(self, position, false),
            _ => unreachable!("a list has elements and slices"),
        };
        let (list, args) = (self.copy_of(list), vec![self.operand(argument).into()]);
        let has_own_indexer = matches!(self.resolve_indexer(list, &args), Resolution::Found(_));
        let implicit = (!has_own_indexer).then(|| self.implicit_indexer(list, &args[0], length, span)).flatten();
        implicit.unwrap_or_else(|| self.element_of(list, args, span))
    }
}
