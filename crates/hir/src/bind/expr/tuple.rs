//! Tuple literals, their elements, and `==` on tuples.

use std::rc::Rc;

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::convert::{self, Form, Operand, TupleLiteral};
use crate::{BinaryOp, ExprId, ExprKind, FieldRef, LogicalOp, Name, Program, Ty, UnaryOp};

/// A `ValueTuple` holds this many elements before its `Rest`.
const DIRECT_ELEMENTS: usize = 7;

impl Binder<'_> {
    pub(super) fn bind_tuple(&mut self, syntax: &[ast::Argument], span: Span) -> Operand {
        Program::check_tuple_names(&syntax.iter().map(|it| it.name).collect::<Vec<_>>(), &mut self.diagnostics);
        if self.in_expression_tree() {
            self.report(Code::CS8143, span, "an expression tree cannot hold a tuple literal");
        }
        let mut elements = Vec::new();
        for element in syntax {
            let mut operand = self.bind_operand(element.value);
            if operand.ty == Some(Ty::VOID) {
                let failed = self.fail(Code::CS8210, operand.span, "a tuple cannot hold `void`");
                operand = self.operand(failed);
            } else if let Some(ty) = operand.ty {
                self.db.check_type_argument(ty, operand.span, &mut self.diagnostics);
            }
            elements.push(operand);
        }
        let names = self.element_names(syntax);
        let ty =
            elements.iter().map(|it| it.ty).collect::<Option<Vec<Ty>>>().map(|types| self.db.tuple(&types, &names));
        Operand { ty, span, form: Form::Tuple(Rc::new(TupleLiteral { elements })) }
    }

    /// The written names, and those inferred ones that are neither reserved nor repeated.
    pub(super) fn element_names(&self, syntax: &[ast::Argument]) -> Vec<Option<Name>> {
        let all: Vec<Option<Name>> =
            syntax.iter().map(|it| it.name.or_else(|| self.inferred_name(it.value)).map(|it| it.name)).collect();
        let is_usable = |name: &Name| {
            let is_reserved = matches!(
                name.as_str(),
                "CompareTo" | "Deconstruct" | "Equals" | "GetHashCode" | "Rest" | "ToString" | "_"
            );
            !is_reserved && item_position(*name).is_none() && all.iter().filter(|it| **it == Some(*name)).count() == 1
        };
        syntax
            .iter()
            .zip(&all)
            .map(|(element, name)| name.filter(|name| element.name.is_some() || is_usable(name)))
            .collect()
    }

    pub(in crate::bind) fn tuple_of(&mut self, values: Vec<ExprId>, names: &[Option<Name>], span: Span) -> ExprId {
        let types: Vec<Ty> = values.iter().map(|&value| self.ty(value)).collect();
        let ty = if types.contains(&Ty::ERROR) { Ty::ERROR } else { self.db.tuple(&types, names) };
        self.add(ExprKind::Tuple(values.into()), ty, span)
    }

    /// The element that a name such as `Item9` or `count` stands for.
    pub(super) fn tuple_element_named(&mut self, tuple: ExprId, name: Name, span: Span) -> Option<ExprId> {
        let index = self.tuple_position(self.ty(tuple), name)?;
        Some(self.tuple_element(tuple, index, span))
    }

    pub(in crate::bind) fn tuple_position(&self, ty: Ty, name: Name) -> Option<usize> {
        let count = self.db.tuple_elements(ty)?.len();
        self.db
            .tuple_names(ty)
            .iter()
            .position(|it| *it == Some(name))
            .or_else(|| item_position(name))
            .filter(|&index| index < count)
    }

    pub(in crate::bind) fn tuple_element(&mut self, tuple: ExprId, index: usize, span: Span) -> ExprId {
        let (db, owner) = (self.db, self.ty(tuple));
        let name = if index < DIRECT_ELEMENTS { Name::new(&format!("Item{}", index + 1)) } else { name!("Rest") };
        let Some(def) = db.type_def(owner).and_then(|def| db.members_named(def, name).first()?.as_field()) else {
            return self.fail(Code::CS0656, span, format!("the framework's `ValueTuple` has no field `{name}`"));
        };
        let field = self.field_access(Some(tuple), FieldRef { def, owner }, span);
        if index < DIRECT_ELEMENTS { field } else { self.tuple_element(field, index - DIRECT_ELEMENTS, span) }
    }

    fn tuple_size(&self, operand: &Operand) -> Option<usize> {
        match &operand.form {
            Form::Tuple(tuple) => Some(tuple.elements.len()),
            _ => self.db.tuple_elements(self.db.strip_nullable(operand.ty?)).map(<[Ty]>::len).filter(|&size| size > 1),
        }
    }

    pub(super) fn are_tuples(&self, operands: &[Operand; 2]) -> bool {
        let is_tuple = |it: &Operand, other: &Operand| match it.form {
            Form::Default => other.ty.is_some(),
            _ => self.tuple_size(it).is_some(),
        };
        is_tuple(&operands[0], &operands[1]) && is_tuple(&operands[1], &operands[0])
    }

    /// Evaluates all of both sides, then compares element by element until one differs.
    pub(super) fn tuple_equality(
        &mut self,
        op: BinaryOp,
        [left, right]: [Operand; 2],
        text: &str,
        span: Span,
    ) -> ExprId {
        if self.in_expression_tree() {
            self.report(Code::CS8382, span, "an expression tree cannot compare tuples");
        }
        let mut effects = Vec::new();
        let (left_ty, right_ty) = (left.ty, right.ty);
        let sides = [self.settled(left, right_ty, &mut effects), self.settled(right, left_ty, &mut effects)];
        let result = self.compare_tuples(op, sides, text, span);
        self.sequence(effects, result, span)
    }

    /// An operand that can be read any number of times. Literals stay literals, so that they keep their conversions.
    fn settled(&mut self, operand: Operand, other_side: Option<Ty>, effects: &mut Vec<ExprId>) -> Operand {
        let value = match (&operand.form, other_side) {
            (Form::Tuple(tuple), _) => {
                let elements = tuple.elements.iter().map(|it| self.settled(it.clone(), None, effects)).collect();
                return Operand { form: Form::Tuple(Rc::new(TupleLiteral { elements })), ..operand };
            }
            (Form::Default, Some(ty)) => self.convert(operand, ty),
            _ if operand.ty.is_none() => return operand,
            _ => self.natural(operand),
        };
        let value = self.evaluated(value, effects);
        self.operand(value)
    }

    fn compare_tuples(&mut self, op: BinaryOp, sides: [Operand; 2], text: &str, span: Span) -> ExprId {
        let sizes = [self.tuple_size(&sides[0]), self.tuple_size(&sides[1])];
        let [Some(size), Some(other)] = sizes else {
            let compared = self.binary(op, sides, text, span);
            return self.element_verdict(op, compared);
        };
        if size != other {
            return self.fail(
                Code::CS8384,
                span,
                format!("a tuple of {size} cannot be compared with a tuple of {other}"),
            );
        }
        let joiner = if op == BinaryOp::Equal { LogicalOp::And } else { LogicalOp::Or };
        let mut result = None;
        for index in 0..size {
            let elements = [0, 1].map(|side| self.settled_element(&sides[side], index));
            let verdict = crate::deep(|| self.compare_tuples(op, elements, text, span));
            result = Some(result.map_or(verdict, |so_far| {
                self.add(ExprKind::Logical { op: joiner, left: so_far, right: verdict }, Ty::BOOL, span)
            }));
        }
        let elementwise = result.expect("a tuple has elements");
        let is_nullable = |it: &Operand| it.ty.is_some_and(|ty| self.db.nullable_underlying(ty).is_some());
        if !sides.iter().any(is_nullable) {
            return elementwise;
        }
        let [a, b, c, d] = [0, 1, 0, 1].map(|side| self.has_value(&sides[side], span));
        let condition = self.bool_logical(LogicalOp::And, a, b, span);
        let when_false = self.binary(op, [self.operand(c), self.operand(d)], text, span);
        self.add(ExprKind::Conditional { condition, when_true: elementwise, when_false, is_ref: false }, Ty::BOOL, span)
    }

    fn has_value(&mut self, side: &Operand, span: Span) -> ExprId {
        match side.value().filter(|&it| self.db.nullable_underlying(self.ty(it)).is_some()) {
            Some(value) => {
                let value = self.copy_of(value);
                self.null_test(BinaryOp::NotEqual, value, span)
            }
            None => self.boolean(true, span),
        }
    }

    fn settled_element(&mut self, side: &Operand, index: usize) -> Operand {
        if let Form::Tuple(tuple) = &side.form {
            return tuple.elements[index].clone();
        }
        let whole = self.natural(side.clone());
        let whole = self.copy_of(whole);
        let whole = self.reinterpret(whole, self.db.strip_nullable(self.ty(whole)));
        let element = self.tuple_element(whole, index, side.span);
        self.operand(element)
    }

    /// A second node for an expression without side effects.
    pub(in crate::bind) fn copy_of(&mut self, value: ExprId) -> ExprId {
        let mut copy = self.nodes[value].clone();
        if let ExprKind::Field { receiver: Some(inner), .. } | ExprKind::Convert { operand: inner, .. } = &mut copy.kind
        {
            *inner = self.copy_of(*inner);
        }
        self.nodes.exprs.alloc(copy)
    }

    /// A user's `==` may give something other than `bool`: then it holds unless it is `false`.
    fn element_verdict(&mut self, op: BinaryOp, compared: ExprId) -> ExprId {
        let (operand, span, overflow) = (self.operand(compared), self.span(compared), self.overflow());
        if op == BinaryOp::Equal
            && convert::implicit_from(self, &operand, Ty::BOOL).is_none()
            && let Ok(overload) = crate::operators::resolve_unary(self, UnaryOp::False, &operand, overflow)
        {
            let is_false = self.apply_unary(UnaryOp::False, operand, &overload, span);
            let no = self.boolean(false, span);
            return self.binary(op, [self.operand(is_false), self.operand(no)], "==", span);
        }
        self.condition(operand)
    }
}

/// The position, from zero, that a name such as `Item3` stands for.
fn item_position(name: Name) -> Option<usize> {
    name.as_str().strip_prefix("Item").filter(|digits| !digits.starts_with('0'))?.parse::<usize>().ok()?.checked_sub(1)
}
