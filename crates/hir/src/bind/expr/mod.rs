//! Expressions: the dispatch on syntax, and the ways to ask for an expression.

mod anonymous;
mod array;
mod assign;
mod awaiting;
mod binary;
mod branches;
mod collection;
mod creation;
mod deconstruct;
mod dynamic;
mod index;
mod initializer;
mod interpolation;
mod literal;
mod logical;
mod member;
mod member_failure;
mod member_use;
mod name;
mod null_handling;
mod place;
mod pointer;
mod presized;
mod query;
mod range;
mod tuple;
mod type_operand;
mod unary;
mod variable_use;

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

pub(super) use self::binary::operator_of;
pub(super) use self::interpolation::InterpolationPart;
pub(super) use self::name::Usage;
use self::null_handling::ResultUse;
pub(super) use self::place::Use;
pub(super) use self::query::{JoinKey, QueryLambda, outer_query_sources};
use super::binder::Binder;
use crate::convert::{Form, Operand};
use crate::{EventRef, ExprId, ExprKind, NamespaceId, Overflow, Ty};

/// What an expression turns out to be, before it is known whether a value is wanted.
#[derive(Debug, Clone)]
pub(super) enum Meaning {
    Operand(Operand),
    Type(Ty),
    Namespace(NamespaceId),
    Event { receiver: Option<ExprId>, event: EventRef, name: Span },
}

impl<'p> Binder<'p> {
    /// An expression that is read, and may still take its type from a target.
    pub(super) fn bind_operand(&mut self, id: ast::ExprId) -> Operand {
        let meaning = self.bind_meaning(id);
        self.readable(meaning, self.syntax(id).span)
    }

    /// An expression that is read, with the type that it has of itself.
    pub(super) fn bind_value(&mut self, id: ast::ExprId) -> ExprId {
        let operand = self.bind_operand(id);
        self.natural(operand)
    }

    /// An operand in a place that never gives a target type, so that the forms which wait for one are settled.
    pub(super) fn bind_untargeted(&mut self, id: ast::ExprId) -> Operand {
        let operand = self.bind_operand(id);
        if operand.ty.is_some() || !matches!(operand.form, Form::Default | Form::New(_) | Form::Branches(_)) {
            return operand;
        }
        let value = self.natural(operand);
        self.operand(value)
    }

    /// An expression that is read and implicitly converted.
    pub(super) fn bind_as(&mut self, id: ast::ExprId, ty: Ty) -> ExprId {
        let operand = self.bind_operand(id);
        self.convert(operand, ty)
    }

    pub(super) fn readable(&mut self, meaning: Meaning, span: Span) -> Operand {
        let operand = self.unchecked_operand(meaning, span);
        operand.value().map_or(operand, |value| {
            let value = self.check_readable(value);
            self.operand(value)
        })
    }

    fn unchecked_operand(&mut self, meaning: Meaning, span: Span) -> Operand {
        let value = match meaning {
            Meaning::Operand(operand) => return operand,
            Meaning::Event { receiver, event, name } => self.event_as_field(receiver, event, name, span),
            Meaning::Type(Ty::ERROR) => self.error_node(span, []),
            Meaning::Type(ty) => self.fail(Code::CS0119, span, format!("{} is a type, not a value", self.show(ty))),
            Meaning::Namespace(it) => {
                self.fail(Code::CS0118, span, format!("`{}` is a namespace, not a value", self.db.namespace_name(it)))
            }
        };
        self.operand(value)
    }

    pub(super) fn bind_meaning(&mut self, id: ast::ExprId) -> Meaning {
        use ast::ExprKind as K;
        let ast::Expr { kind, span } = self.syntax(id);
        crate::deep(|| match kind {
            K::Name(name) => self.bind_name(name, Usage::Plain),
            K::Member { receiver, name } => self.bind_member(*receiver, name, Usage::Plain, *span),
            K::PointerMember { receiver, name } => self.bind_pointer_member(*receiver, name, Usage::Plain, *span),
            K::AliasQualified { alias, name } => self.bind_alias_qualified(*alias, name),
            K::PredefinedType(keyword) => Meaning::Type(Ty::from(*keyword)),
            K::Parenthesized(inner) | K::Unary { op: ast::UnaryOp::SuppressNull, operand: inner } => {
                match self.bind_meaning(*inner) {
                    event @ Meaning::Event { .. } => event,
                    other => Meaning::Operand(self.unchecked_operand(other, self.syntax(*inner).span)),
                }
            }
            K::Checked(inner) => self.with(|cx| cx.overflow = Some(Overflow::Check), |it| it.bind_meaning(*inner)),
            K::Unchecked(inner) => self.with(|cx| cx.overflow = Some(Overflow::Wrap), |it| it.bind_meaning(*inner)),
            _ => Meaning::Operand(self.bind_untyped_form(kind, *span).unwrap_or_else(|| {
                let value = self.bind_typed_form(kind, *span);
                self.operand(value)
            })),
        })
    }

    /// The forms whose type or meaning can depend on their target.
    fn bind_untyped_form(&mut self, kind: &'p ast::ExprKind, span: Span) -> Option<Operand> {
        use ast::ExprKind as K;
        let untyped = |form| Operand { ty: None, span, form };
        Some(match kind {
            K::Literal(ast::Literal::Null) => untyped(Form::Null),
            K::Default(None) => untyped(Form::Default),
            K::Interpolated(parts) => self.bind_interpolated(parts, span),
            K::Tuple(elements) => self.bind_tuple(elements, span),
            K::Conditional { condition, then, otherwise } => {
                self.bind_conditional(*condition, [*then, *otherwise], span)
            }
            K::Switch { operand, keyword, arms } => self.bind_switch_expression(*operand, arms, *keyword, span),
            K::New { ty: None, args, initializer } => self.bind_untyped_new(args.as_ref(), *initializer, span),
            K::StackAlloc { element, size, initializer } => self.bind_stackalloc(*element, *size, *initializer, span),
            K::Collection(elements) => self.bind_collection_expression(elements, span),
            K::Lambda(lambda) => self.bind_lambda(lambda, span),
            K::Unary { op: ast::UnaryOp::AddressOf, operand } => self.bind_address_of(*operand, span),
            K::Binary { op, left, right, .. } => self.bind_binary(*op, *left, *right, span),
            _ => return None,
        })
    }

    fn bind_typed_form(&mut self, kind: &ast::ExprKind, span: Span) -> ExprId {
        use ast::ExprKind as K;
        match kind {
            K::Literal(literal) => self.bind_literal(literal, span),
            K::This => self.bind_this(span),
            K::Base => self.fail(Code::CS0175, span, "`base` can only stand before a member or an index"),
            K::Call { callee, args } => self.bind_call(*callee, args, span),
            K::Index { receiver, args } => self.bind_index(*receiver, args, span),
            K::ConditionalAccess { receiver, op_span, access } => {
                self.bind_conditional_access(*receiver, *access, *op_span, ResultUse::Value, span)
            }
            K::ConditionalReceiver => self.cx.conditional_receiver.unwrap_or_else(|| self.error_node(span, [])),
            K::Unary { op, operand } => self.bind_unary(*op, *operand, span),
            K::Assign { op, target, value, .. } => self.bind_assignment(*op, *target, *value, span),
            K::Range { start, end } => self.bind_range(*start, *end, span),
            K::Cast { ty, operand } => self.bind_cast(*ty, *operand, span),
            K::IsType { operand, ty, constant } => self.bind_is_type(*operand, *ty, *constant, span),
            K::IsPattern { operand, pattern } => self.bind_is_pattern(*operand, *pattern, span),
            K::As { operand, ty } => self.bind_as_operator(*operand, *ty, span),
            K::With { operand, initializer } => self.bind_with(*operand, *initializer, span),
            K::Await(operand) => self.bind_await(*operand, span),
            K::Default(Some(ty)) => {
                let ty = self.resolve_type(*ty);
                self.default_value(ty, span)
            }
            K::TypeOf(ty) => self.bind_typeof(*ty, span),
            K::SizeOf(ty) => self.bind_sizeof(*ty, span),
            K::New { ty: Some(ty), args, initializer } => self.bind_new(*ty, args.as_ref(), *initializer, span),
            K::NewArray { ty, sizes, initializer } => self.bind_new_array(*ty, sizes, *initializer, span),
            K::NewImplicitArray { rank, initializer } => self.bind_implicit_array(*rank, *initializer, span),
            K::NewAnonymous(members) => self.bind_anonymous_object(members, span),
            K::Query(query) => self.bind_query(query, span),
            K::Throw(_) => self.fail(Code::CS8115, span.first(5), "a throw expression is not allowed here"),
            K::Ref(_) => self.fail(Code::CS1073, span.first(3), "`ref` is not allowed here"),
            K::Declaration { ty, designation, .. } => self.bind_misplaced_declaration(*ty, designation, span),
            K::Initializer { .. } => self.fail(Code::CS0623, span, "a braced list needs `new[]` before it here"),
            K::ArgList | K::MakeRef(_) | K::RefTypeOf(_) | K::RefValue { .. } => self.fail(
                Code::WH0001,
                span,
                "`__arglist`, `__makeref`, `__reftype` and `__refvalue` are not supported",
            ),
            _ => self.fail(Code::CS0747, span, "this is no valid entry of an initializer"),
        }
    }

    /// An operand in one of the places where it may be a `throw`.
    pub(super) fn bind_operand_or_throw(&mut self, id: ast::ExprId) -> Operand {
        let ast::Expr { kind: ast::ExprKind::Throw(value), span } = *self.syntax(id) else {
            return self.bind_operand(id);
        };
        Operand { ty: None, span, form: Form::Throw(self.bind_thrown(value)) }
    }

    /// An expression whose value is dropped, so that `a?.M()` need not have a type.
    pub(super) fn bind_dropped(&mut self, id: ast::ExprId) -> Operand {
        let ast::Expr { kind: ast::ExprKind::ConditionalAccess { receiver, op_span, access }, span } = *self.syntax(id)
        else {
            return self.bind_operand(id);
        };
        let value = self.bind_conditional_access(receiver, access, op_span, ResultUse::Dropped, span);
        self.operand(value)
    }

    /// Binds expressions only for the errors and the variable uses in them.
    pub(super) fn recover_syntax(&mut self, exprs: &[ast::ExprId]) -> Vec<ExprId> {
        let mut parts = Vec::new();
        for &expr in exprs {
            match &self.syntax(expr).kind {
                ast::ExprKind::Initializer { elements, .. } => {
                    parts.extend(crate::deep(|| self.recover_syntax(elements)));
                }
                ast::ExprKind::Assign { op: None, value, .. } => parts.extend(self.recover_syntax(&[*value])),
                _ => {
                    let operand = self.bind_operand(expr);
                    parts.push(self.recover(operand));
                }
            }
        }
        parts
    }

    /// Whether an expression stands for a storage location, writable or not.
    pub(super) fn is_variable(&self, expr: ExprId) -> bool {
        use ExprKind as K;
        match &self.nodes[expr].kind {
            K::Variable(_) | K::ArrayElement { .. } | K::Dereference(_) | K::RefAssign { .. } | K::Placeholder(_) => {
                true
            }
            K::This => self.db.is_value_type(self.ty(expr)),
            K::Field { receiver, field } => {
                self.db[field.def].ref_kind.is_by_ref()
                    || receiver.is_none_or(|it| !self.db.is_value_type(self.ty(it)) || self.is_variable(it))
            }
            K::InlineArrayElement { array: inner, .. } | K::WithReceiver { access: inner, .. } => {
                self.is_variable(*inner)
            }
            K::Conditional { is_ref, .. } => *is_ref,
            _ => self.returned_ref_kind(expr).is_by_ref(),
        }
    }
}
