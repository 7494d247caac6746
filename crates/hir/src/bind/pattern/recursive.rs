//! Positional and property patterns.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use super::slots::{Step, View};
use super::{Bound, Patterns};
use crate::bind::binder::Binder;
use crate::bind::expr::Usage;
use crate::convert::Receiver;
use crate::lookup::{self, Lookup};
use crate::patterns::{Formula, SlotId, Test};
use crate::{BinaryOp, Const, ExprId, ExprKind, RefKind, Ty, WellKnown, convert};

/// Binds the pattern for the element at a position.
pub(super) type ElementBinder<'a, 'p> = dyn FnMut(&mut Binder<'p>, &mut Patterns, usize, View) -> Formula + 'a;

impl<'p> Binder<'p> {
    pub(super) fn bind_recursive(
        &mut self,
        patterns: &mut Patterns,
        syntax: &ast::RecursivePattern,
        input: View,
        span: Span,
    ) -> Bound {
        let Bound { formula, narrowed, .. } = if let Some(ty) = syntax.ty {
            self.written_type_test(patterns, ty, input)
        } else {
            if self.db.is_pointer(input.ty) {
                self.report(Code::CS8521, span, "a pointer can only be matched with `null`");
            }
            let (formula, narrowed) = self.narrow(patterns, input, self.db.strip_nullable(input.ty));
            Bound::new(formula, narrowed)
        };
        let mut parts = vec![formula];
        if let Some(ast::Subpatterns { list, span }) = &syntax.positional {
            parts.push(self.bind_positional(
                patterns,
                narrowed,
                list.len(),
                *span,
                &mut |it, patterns, index, element| it.bind_pattern(patterns, list[index].pattern, element).formula,
            ));
            self.check_element_names(patterns, list, narrowed);
        }
        for property in syntax.properties.iter().flat_map(|it| &it.list) {
            if property.path.is_empty() {
                self.report(
                    Code::CS8503,
                    self.cx.tree[property.pattern].span,
                    "a property pattern needs a name, as in `{ Name: pattern }`",
                );
            }
            parts.push(self.bind_property(patterns, &property.path, property.pattern, narrowed));
        }
        parts.push(self.designate(patterns, syntax.designation.as_ref(), narrowed));
        Bound::new(Formula::all(parts), narrowed)
    }

    fn check_element_names(&mut self, patterns: &Patterns, list: &[ast::Subpattern], input: View) {
        let db = self.db;
        let outputs = patterns.slots.deconstructor(input.slot, |method| {
            db[method].params.iter().filter(|it| it.ref_kind == RefKind::Out).count() == list.len()
        });
        for (index, name) in list.iter().enumerate().filter_map(|(index, it)| Some((index, *it.path.first()?))) {
            let (code, is_right) = match outputs.map(|method| &db[method].params) {
                _ if db.tuple_elements(input.ty).is_some() => {
                    (Code::CS8516, self.tuple_position(input.ty, name.name) == Some(index))
                }
                Some(params) => (Code::CS8517, params[params.len() - list.len() + index].name == name.name),
                None => (Code::CS8522, input.ty != Ty::OBJECT),
            };
            if !is_right {
                self.report(code, name.span, format!("`{}` is not the name of element {}", name.name, index + 1));
            }
        }
    }

    /// `fills`, then what `bind` gives; nothing at all if that asks nothing of the value.
    pub(super) fn if_needed(
        &mut self,
        patterns: &mut Patterns,
        fills: Formula,
        bind: impl FnOnce(&mut Self, &mut Patterns) -> Formula,
    ) -> Formula {
        let bindings = patterns.bindings.len();
        match bind(self, patterns) {
            Formula::Always(true) if patterns.bindings.len() == bindings => Formula::Always(true),
            formula => Formula::all([fills, formula]),
        }
    }

    fn bind_property(
        &mut self,
        patterns: &mut Patterns,
        path: &[ast::Ident],
        pattern: ast::PatternId,
        input: View,
    ) -> Formula {
        let Some((&name, rest)) = path.split_first() else {
            return self.bind_pattern(patterns, pattern, View { ty: Ty::ERROR, ..input }).formula;
        };
        let (cast, receiver) = self.read_view(patterns, input, name.span);
        let (step, value) = self.bind_pattern_member(receiver, name);
        let (fill, member) = self.derive(patterns, input.slot, step, value);
        self.if_needed(patterns, Formula::all([cast, fill]), |it, patterns| {
            if rest.is_empty() {
                return it.bind_pattern(patterns, pattern, member).formula;
            }
            let (is_present, member) = it.narrow(patterns, member, it.db.strip_nullable(member.ty));
            Formula::all([is_present, it.bind_property(patterns, rest, pattern, member)])
        })
    }

    fn bind_pattern_member(&mut self, receiver: ExprId, name: ast::Ident) -> (Step, ExprId) {
        let ty = self.ty(receiver);
        if let Some(index) = self.tuple_position(ty, name.name) {
            return (Step::Element(index), self.tuple_element(receiver, index, name.span));
        }
        let value = match self.look_up(ty, name.name) {
            _ if ty == Ty::ERROR => self.error_node(name.span, []),
            Lookup::Missing => {
                self.report_missing_member(Receiver::Implicit { has_this: true }, ty, name.name, name.span);
                self.error_node(name.span, [])
            }
            Lookup::Methods(_) => self.fail(
                Code::CS0154,
                name.span,
                format!("`{}` is a method, and a pattern can only read fields and properties", name.name),
            ),
            _ => {
                let meaning = self.member_of_value(receiver, &name.into(), Usage::Plain, name.span);
                let operand = self.readable(meaning, name.span);
                self.natural(operand)
            }
        };
        self.mention_fields(value);
        (self.member_step(value, name.name), value)
    }

    /// The decisions are outside the tree that later phases walk, so a field read there is recorded.
    fn mention_fields(&mut self, value: ExprId) {
        if let ExprKind::Field { field, .. } = self.nodes[value].kind {
            self.mentioned_fields.push(field.def);
        }
    }

    pub(super) fn member_step(&self, value: ExprId, name: crate::Name) -> Step {
        match &self.nodes[value].kind {
            ExprKind::Field { field, .. } => Step::Member(field.owner, self.db[field.def].name),
            ExprKind::Property(access) => Step::Member(
                lookup::introducing_property(self.db, access.property).owner,
                self.db[access.property.def].name,
            ),
            _ => Step::Member(Ty::ERROR, name),
        }
    }

    /// Matches `count` elements of a tuple, of an `ITuple`, or of what `Deconstruct` gives.
    pub(super) fn bind_positional(
        &mut self,
        patterns: &mut Patterns,
        input: View,
        count: usize,
        span: Span,
        bind: &mut ElementBinder<'_, 'p>,
    ) -> Formula {
        let db = self.db;
        let (cast, receiver) = self.read_view(patterns, input, span);
        let ty = self.ty(receiver);
        let ituple = db.well_known_type(WellKnown::ITuple, &[]);
        let outputs = match db.tuple_elements(ty) {
            Some(elements) if elements.len() == count => {
                let element = |it: &mut Self, index| {
                    let whole = it.copy_of(receiver);
                    it.tuple_element(whole, index, span)
                };
                return Formula::all([cast, self.bind_elements(patterns, input.slot, count, element, bind)]);
            }
            Some(elements) => {
                self.report(
                    Code::CS8502,
                    span,
                    format!("a tuple of {} needs as many patterns, not {count}", elements.len()),
                );
                None
            }
            None if ty != Ty::ERROR && (ty == Ty::OBJECT || convert::is_boxing_or_reference(db, ty, ituple)) => {
                match self.attempt(|it| it.deconstruct_call(receiver, count, span)) {
                    Some(found) => found,
                    None => return self.bind_ituple(patterns, input, ituple, count, span, bind),
                }
            }
            None => self.deconstruct_call(receiver, count, span),
        };
        let Some((fill, first)) =
            outputs.map(|(call, outputs)| self.deconstructed(patterns, input.slot, call, &outputs))
        else {
            return Formula::all(
                (0..count)
                    .map(|index| bind(self, patterns, index, View { ty: Ty::ERROR, ..input }))
                    .collect::<Vec<_>>(),
            );
        };
        self.if_needed(patterns, Formula::all([cast, fill]), |it, patterns| {
            let element = |index| {
                let view = patterns.slots.view(SlotId(first.0 + index));
                bind(it, patterns, index, view)
            };
            Formula::all((0..count).map(element).collect::<Vec<_>>())
        })
    }

    fn bind_elements(
        &mut self,
        patterns: &mut Patterns,
        parent: SlotId,
        count: usize,
        read: impl Fn(&mut Self, usize) -> ExprId,
        bind: &mut ElementBinder<'_, 'p>,
    ) -> Formula {
        let element = |index| {
            let value = read(self, index);
            let (fill, view) = self.derive(patterns, parent, Step::Element(index), value);
            self.if_needed(patterns, fill, |it, patterns| bind(it, patterns, index, view))
        };
        Formula::all((0..count).map(element).collect::<Vec<_>>())
    }

    /// The slots for the outputs of a `Deconstruct` call. A second call of the same method fills the first one's.
    fn deconstructed(
        &mut self,
        patterns: &mut Patterns,
        parent: SlotId,
        call: ExprId,
        outputs: &[crate::VariableId],
    ) -> (Formula, SlotId) {
        let ExprKind::Call(made) = &self.nodes[call].kind else {
            unreachable!("a deconstruction without errors is a call")
        };
        let step = Step::Deconstruct(made.target.method.def);
        let first = patterns
            .slots
            .find(parent, step)
            .unwrap_or_else(|| patterns.slots.add(parent, step, outputs.iter().map(|&it| (it, self.nodes[it].ty))));
        let arguments: Vec<ExprId> = made.arguments.iter().map(|it| it.value).collect();
        for argument in arguments {
            if let ExprKind::Variable(variable) = &mut self.nodes.exprs[argument].kind
                && let Some(index) = outputs.iter().position(|it| it == variable)
            {
                *variable = patterns.slots.variables[first.0 + index];
            }
        }
        (Formula::Fill { first, effect: call }, first)
    }

    fn bind_ituple(
        &mut self,
        patterns: &mut Patterns,
        input: View,
        ituple: Ty,
        count: usize,
        span: Span,
        bind: &mut ElementBinder<'_, 'p>,
    ) -> Formula {
        let (is_tuple, view) = self.narrow(patterns, input, ituple);
        let (cast, receiver) = self.read_view(patterns, view, span);
        let length = self.try_length(receiver, span).unwrap_or(receiver);
        let (fill, length) = self.derive(patterns, input.slot, self.member_step(length, name!("Length")), length);
        let has_length = Formula::Test(Test::compare(
            length.slot,
            BinaryOp::Equal,
            Const::Int(count as i128),
            &mut patterns.constants,
        ));
        let element = |it: &mut Self, index| {
            let (whole, index) = (it.copy_of(receiver), it.int(index, span));
            it.element_of(whole, vec![it.operand(index).into()], span)
        };
        Formula::all([is_tuple, cast, fill, has_length, self.bind_elements(patterns, input.slot, count, element, bind)])
    }
}
