//! `^i`, `a..b`, and indexing with them where a type has no indexer for them.
//!
//! ```text
//! list[^n]        list[list.Count - n]
//! text[a..^b]     text.Substring(a, text.Length - b - a)
//! ```

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use super::Use;
use crate::bind::binder::Binder;
use crate::convert::{self, Operand};
use crate::overload::{Arg, Resolution};
use crate::{
    BinaryOp, Const, ConversionKind, ExprId, ExprKind, LogicalOp, Overflow, PlaceholderId, Ty, VariableId, WellKnown,
};

/// An index whose operand has been evaluated, and that only lacks the length.
#[derive(Clone, Copy)]
enum Position {
    FromStart(ExprId),
    FromEnd(ExprId),
    /// An `Index` value.
    Either(ExprId),
}

impl Binder<'_> {
    pub(super) fn bind_from_end(&mut self, operand: ast::ExprId, span: Span) -> ExprId {
        let (index, operand) = (self.required_type(WellKnown::Index, &[], span), self.bind_operand(operand));
        if self.in_expression_tree() {
            self.report(Code::CS8791, span, "an expression tree cannot hold `^`");
        }
        let make = |it: &mut Self, value: ExprId| {
            let from_end = it.boolean(true, span);
            it.construct(index, vec![it.operand(value).into(), it.operand(from_end).into()], span, span)
        };
        if operand.ty.is_none_or(|ty| self.db.nullable_underlying(ty).is_none()) {
            let value = self.convert(operand, Ty::INT);
            return make(self, value);
        }
        let (operand, ty) = (self.convert(operand, self.db.nullable(Ty::INT)), self.db.nullable(index));
        let (value, present) = self.placeholder(Ty::INT, span);
        let made = make(self, present);
        let converted = self.convert_expr(made, ty);
        self.conversion_node(operand, ConversionKind::Lifted { value, converted }, ty)
    }

    pub(super) fn bind_range(&mut self, start: Option<ast::ExprId>, end: Option<ast::ExprId>, span: Span) -> ExprId {
        let (index, range) =
            (self.required_type(WellKnown::Index, &[], span), self.required_type(WellKnown::Range, &[], span));
        if self.in_expression_tree() {
            self.report(Code::CS8792, span, "an expression tree cannot hold `..`");
        }
        let mut ends = [(start, false), (end, true)].map(|(written, is_end)| {
            if let Some(written) = written {
                let operand = self.bind_operand(written);
                let is_nullable = operand.ty.is_some_and(|ty| self.db.nullable_underlying(ty).is_some());
                self.convert(operand, if is_nullable { self.db.nullable(index) } else { index })
            } else {
                let args = [self.int(0, span), self.boolean(is_end, span)];
                self.construct(index, args.map(|it| self.operand(it).into()).into(), span, span)
            }
        });
        let (mut effects, mut all_present) = (Vec::new(), None);
        if ends.iter().any(|&it| self.ty(it) != index && !self.is_error(it)) {
            for end in &mut ends {
                let stored = self.store(*end, &mut effects);
                let (tested, value) = (self.read(stored, span), self.read(stored, span));
                if self.ty(value) != index {
                    let is_present = self.null_test(BinaryOp::NotEqual, tested, span);
                    all_present = Some(
                        all_present
                            .map_or(is_present, |first| self.bool_logical(LogicalOp::And, first, is_present, span)),
                    );
                }
                *end = self.cast_expr(value, index);
            }
        }
        let made = self.construct(range, ends.map(|it| self.operand(it).into()).into(), span, span);
        let Some(condition) = all_present else { return made };
        let ty = self.db.nullable(range);
        let (when_true, when_false) = (self.convert_expr(made, ty), self.default_value(ty, span));
        let lifted = self.add(ExprKind::Conditional { condition, when_true, when_false, is_ref: false }, ty, span);
        self.sequence(effects, lifted, span)
    }

    /// The argument as an `Index` or a `Range`, whichever it converts to.
    fn index_or_range(&mut self, arg: &Arg) -> Option<(WellKnown, Ty)> {
        let candidates = [WellKnown::Index, WellKnown::Range].map(|which| (which, self.db.well_known_type(which, &[])));
        candidates.into_iter().find(|&(_, ty)| {
            ty != Ty::ERROR && arg.name.is_none() && convert::implicit_from(self, &arg.operand, ty).is_some()
        })
    }

    /// `receiver[index]` or `receiver[range]` by way of a length and an `int` indexer or `Slice`.
    /// `known_length` holds the length, if that has been read already.
    pub(in crate::bind) fn implicit_indexer(
        &mut self,
        receiver: ExprId,
        arg: &Arg,
        known_length: Option<VariableId>,
        span: Span,
    ) -> Option<ExprId> {
        let (which, ty) = self.index_or_range(arg)?;
        let (placeholder, target) = self.placeholder(self.ty(receiver), self.span(receiver));
        let length = known_length.map(|it| self.read(it, span)).or_else(|| self.try_length(target, span))?;
        let is_array = self.db.array_element(self.ty(receiver)).is_some();
        let has_pattern = match which {
            _ if is_array => true,
            WellKnown::Index => {
                matches!(self.resolve_indexer(target, &[Operand::of_type(Ty::INT, span).into()]), Resolution::Found(it) if it.types[..] == [Ty::INT])
            }
            _ => self.slice(target, [length; 2], span).is_some(),
        };
        if !has_pattern {
            return None;
        }
        if self.in_expression_tree() {
            self.report(Code::CS8790, span, "an expression tree cannot index with `Index` or `Range` here");
        }
        let argument = self.convert(arg.operand.clone(), ty);
        let access = match which {
            WellKnown::Index => {
                let mut effects = Vec::new();
                let position = self.position(argument, &mut effects);
                let offset = self.offset(position, length, span);
                let (offset, target) = (self.sequence(effects, offset, span), self.stand_in(placeholder, span));
                self.element_of(target, vec![self.operand(offset).into()], span)
            }
            _ if is_array => return Some(self.sub_array(receiver, argument, span)),
            _ => self.slice_by_range(placeholder, argument, length, span),
        };
        Some(self.add(ExprKind::WithReceiver { receiver, placeholder, access }, self.ty(access), span))
    }

    pub(in crate::bind) fn sub_array(&mut self, array: ExprId, range: ExprId, span: Span) -> ExprId {
        let helpers = self.required_type(WellKnown::RuntimeHelpers, &[], span);
        self.call_static(
            helpers,
            name!("GetSubArray"),
            vec![self.operand(array).into(), self.operand(range).into()],
            span,
        )
    }

    fn slice(&mut self, receiver: ExprId, start_and_length: [ExprId; 2], span: Span) -> Option<ExprId> {
        let name = if self.ty(receiver) == Ty::STRING { name!("Substring") } else { name!("Slice") };
        self.try_instance_call(receiver, name, &start_and_length.map(|it| self.operand(it).into()), span)
    }

    fn slice_by_range(&mut self, receiver: PlaceholderId, range: ExprId, length: ExprId, span: Span) -> ExprId {
        let mut effects = Vec::new();
        let ends = match &self.nodes[range].kind {
            ExprKind::New { arguments, .. } if arguments.len() == 2 && arguments[0].parameter == 0 => {
                [arguments[0].value, arguments[1].value]
            }
            _ => {
                let stored = self.store(range, &mut effects);
                [name!("Start"), name!("End")].map(|name| {
                    let range = self.read(stored, span);
                    self.try_property(range, name, span).unwrap_or(range)
                })
            }
        };
        let positions = ends.map(|end| self.position(end, &mut effects));
        let needs_length = positions.iter().any(|it| !matches!(it, Position::FromStart(_)));
        let length: Option<VariableId> = needs_length.then(|| self.store(length, &mut effects));
        let [start, end] = positions.map(|position| {
            let length = length.map_or(range, |length| self.read(length, span));
            self.offset(position, length, span)
        });
        let start = self.store(start, &mut effects);
        let (first, again, target) = (self.read(start, span), self.read(start, span), self.stand_in(receiver, span));
        let count = self.difference(end, again, span);
        let first = self.sequence(effects, first, span);
        self.slice(target, [first, count], span).unwrap_or(target)
    }

    /// Sees through `^n` and through a converted `int`, so that no `Index` need be made.
    fn position(&mut self, index: ExprId, effects: &mut Vec<ExprId>) -> Position {
        match self.nodes[index].kind {
            ExprKind::New { ref arguments, .. }
                if let [value, flag] = arguments[..]
                    && value.parameter == 0
                    && let Some(&Const::Bool(is_from_end)) = self.nodes.constant(flag.value) =>
            {
                let value = self.evaluated(value.value, effects);
                if is_from_end { Position::FromEnd(value) } else { Position::FromStart(value) }
            }
            ExprKind::Convert { operand, .. } if self.ty(operand) == Ty::INT => {
                Position::FromStart(self.evaluated(operand, effects))
            }
            _ => Position::Either(self.evaluated(index, effects)),
        }
    }

    fn offset(&mut self, position: Position, length: ExprId, span: Span) -> ExprId {
        match position {
            Position::FromStart(offset) => offset,
            Position::FromEnd(distance) => self.difference(length, distance, span),
            Position::Either(index) => {
                self.call_named(index, name!("GetOffset"), vec![self.operand(length).into()], span)
            }
        }
    }

    fn difference(&mut self, a: ExprId, b: ExprId, span: Span) -> ExprId {
        self.wrapping(BinaryOp::Subtract, [a, b], span)
    }

    /// Arithmetic on `int`s, which always has its operator.
    pub(super) fn wrapping(&mut self, op: BinaryOp, operands: [ExprId; 2], span: Span) -> ExprId {
        let operands = operands.map(|it| self.operand(it));
        self.with(|cx| cx.overflow = Some(Overflow::Wrap), |it| it.binary(op, operands, "", span))
    }

    pub(super) fn inline_array_element(&mut self, array: ExprId, arg: &Arg, span: Span) -> Option<ExprId> {
        let (length, field) = self.db.inline_array(self.ty(array))?;
        let index = match (convert::implicit_from(self, &arg.operand, Ty::INT), self.index_or_range(arg)) {
            (Some(_), _) => self.convert(arg.operand.clone(), Ty::INT),
            (None, Some((WellKnown::Index, ty))) => {
                let (mut effects, index) = (Vec::new(), self.convert(arg.operand.clone(), ty));
                let (position, length) = (self.position(index, &mut effects), self.int(length as usize, span));
                let offset = self.offset(position, length, arg.operand.span);
                self.sequence(effects, offset, span)
            }
            (None, Some(_)) => {
                let array = self.check_place(array, Use::ReadonlyReference);
                let whole = self.inline_array_span(array);
                return self.implicit_indexer(whole, arg, None, span);
            }
            (None, None) => {
                return Some(self.fail(Code::CS9172, span, "an inline array takes an `int`, an `Index` or a `Range`"));
            }
        };
        if matches!(self.nodes.constant(index), Some(&Const::Int(at)) if !(0..length.into()).contains(&at)) {
            self.report(Code::CS9166, self.span(index), format!("this index is outside an inline array of {length}"));
        }
        Some(self.add(ExprKind::InlineArrayElement { array, index }, self.db.field_type(field), span))
    }

    /// A span over an inline array: a read-only one unless the array can be written to.
    pub(in crate::bind) fn inline_array_span(&mut self, mut array: ExprId) -> ExprId {
        let span = self.span(array);
        let element = self.db.inline_array(self.ty(array)).map_or(Ty::ERROR, |it| self.db.field_type(it.1));
        let which = if self.is_writable(array) { WellKnown::SpanT } else { WellKnown::ReadOnlySpanT };
        if !self.is_variable(array) {
            let mut effects = Vec::new();
            let copy = self.evaluated(array, &mut effects);
            array = self.sequence(effects, copy, span);
        }
        self.add(ExprKind::InlineArraySpan(array), self.db.well_known_type(which, &[element]), span)
    }
}
