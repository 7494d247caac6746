//! Anonymous objects.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, Ident};

use crate::bind::binder::Binder;
use crate::{ExprId, ExprKind, MethodRef, Name, Ty};

impl Binder<'_> {
    pub(super) fn bind_anonymous_object(&mut self, syntax: &[ast::AnonymousMember], span: Span) -> ExprId {
        let mut members: Vec<(Name, ExprId)> = Vec::new();
        let mut rejected = Vec::new();
        for member in syntax {
            let value_span = self.syntax(member.value).span;
            let whole = member.name.map_or(value_span, |name| name.span.to(value_span));
            let value = self.bind_member_value(member.value, Code::CS0828, whole);
            match member.name.or_else(|| self.inferred_name(member.value)) {
                Some(name) if members.iter().all(|it| it.0 != name.name) => members.push((name.name, value)),
                name => {
                    let (code, message) = match name {
                        Some(name) => (Code::CS0833, format!("this object has two members named `{}`", name.name)),
                        None => (Code::CS0746, "this member needs a name: write `Name = value`".to_owned()),
                    };
                    self.report(code, whole, message);
                    rejected.push(value);
                }
            }
        }
        if rejected.is_empty() {
            self.anonymous_object(&members, span)
        } else {
            self.error_node(span, members.iter().map(|it| it.1).chain(rejected))
        }
    }

    /// A value that becomes a property of an anonymous type; `code` is the error for one that cannot.
    pub(super) fn bind_member_value(&mut self, id: ast::ExprId, code: Code, span: Span) -> ExprId {
        let operand = self.bind_untargeted(id);
        if operand.ty.is_some_and(|ty| ty == Ty::ERROR || self.db.can_be_type_argument(ty)) {
            return self.natural(operand);
        }
        self.report(code, span, format!("{} cannot be stored here", self.describe(&operand)));
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    /// The name that `x`, `a.x` and `a?.x` give a member or a tuple element.
    pub(super) fn inferred_name(&self, id: ast::ExprId) -> Option<Ident> {
        match &self.syntax(id).kind {
            ast::ExprKind::Name(name) | ast::ExprKind::Member { name, .. } => {
                name.type_args.is_empty().then_some(name.ident)
            }
            ast::ExprKind::ConditionalAccess { access, .. } => self.inferred_name(*access),
            ast::ExprKind::Declaration { designation: ast::Designation::Variable(name), .. } => Some(*name),
            _ => None,
        }
    }

    pub(super) fn anonymous_object(&mut self, members: &[(Name, ExprId)], span: Span) -> ExprId {
        let (names, values): (Vec<Name>, Vec<ExprId>) = members.iter().copied().unzip();
        let ty = self.db.anonymous_type(&names, &values.iter().map(|&value| self.ty(value)).collect::<Vec<_>>());
        let constructor = self.db.type_def(ty).and_then(|def| self.db.constructors(def).next());
        let constructor = MethodRef::new(constructor.expect("an anonymous type has a constructor"), ty);
        self.add(ExprKind::New { constructor, arguments: self.positional(constructor, &values).into() }, ty, span)
    }
}
