//! Using the member that a lookup found: its receiver, and its node.

use super::Meaning;
use crate::bind::binder::Binder;
use crate::bind::context::{This, Within};
use crate::convert::Receiver;
use crate::resolve::TypeOrNamespace;
use crate::{
    Argument, EventRef, ExprId, ExprKind, FieldKind, FieldRef, Member, PropertyAccess, PropertyRef, SymbolFlags, Ty,
};
use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

impl Binder<'_> {
    pub(super) fn use_member(
        &mut self,
        member: Member,
        owner: Ty,
        receiver: Receiver,
        name: &ast::SimpleName,
        span: Span,
    ) -> Meaning {
        let db = self.db;
        if let Member::Type(def) = member {
            if let Receiver::Value(_) = receiver {
                self.report(
                    Code::CS0572,
                    name.span,
                    format!("the type `{}` cannot be reached through a value", name.ident.name),
                );
            }
            let found = db.lookup_nested_type(&self.cx.scope, owner, name.ident.name, name.type_args.len());
            return self.finish_type_name(found.unwrap_or(TypeOrNamespace::Type(db.self_type(def))), name);
        }
        self.check_use(member, span);
        let instance = match self.instance_for(member, receiver, span) {
            Ok(instance) => instance,
            Err(failed) => {
                // The field still counts as read or assigned.
                let field = member.as_field().map(|def| {
                    let field = FieldRef { def, owner };
                    self.add(ExprKind::Field { receiver: Some(failed), field }, db.field_type(field), span)
                });
                let failed = field.map_or(failed, |field| self.error_node(span, [field]));
                return Meaning::Operand(self.operand(failed));
            }
        };
        let value = match member {
            Member::Field(def) => self.field_access(instance, FieldRef { def, owner }, span),
            Member::Property(def) => {
                let access = self.property_access(instance, PropertyRef { def, owner }, Box::default(), span);
                self.constrain_static_access(access, receiver);
                access
            }
            Member::Event(def) => {
                return Meaning::Event { receiver: instance, event: EventRef { def, owner }, name: name.span };
            }
            Member::Method(_) | Member::Type(_) => self.error_node(span, []),
        };
        if db.contains_pointer(self.ty(value)) {
            self.require_unsafe(span);
        }
        Meaning::Operand(self.operand(value))
    }

    /// Reports a member that is obsolete or experimental, or that C# cannot use.
    pub(in crate::bind) fn check_use(&mut self, member: Member, span: Span) {
        if member.flags(self.db).contains(SymbolFlags::UNSUPPORTED) {
            self.report(Code::CS0570, span, format!("`{}` cannot be used from C#", self.db.display_member(member)));
        }
        self.db.report_discouraged(&self.cx.scope, member, span, &mut self.diagnostics);
        self.db.report_missing_in_signature(member, span, &mut self.diagnostics);
    }

    /// The object that a member is used on; an error node if there must be one and is none, or the reverse.
    pub(in crate::bind) fn instance_for(
        &mut self,
        member: Member,
        receiver: Receiver,
        span: Span,
    ) -> Result<Option<ExprId>, ExprId> {
        let db = self.db;
        let is_dispatched = member.flags(db).intersects(SymbolFlags::ABSTRACT | SymbolFlags::VIRTUAL);
        let (code, problem) = match (member.is_static(db), receiver) {
            (true, Receiver::Value(_)) => (Code::CS0176, "is static; name its type instead of a value"),
            (true, Receiver::Type(ty)) if db.type_param(ty).is_some() => return Ok(None),
            (true, _) if is_dispatched && !self.in_nameof() => {
                (Code::CS8926, "is abstract or virtual, so only a type parameter reaches it")
            }
            (true, _) => return Ok(None),
            (false, Receiver::Value(value) | Receiver::Either(value)) => return Ok(Some(value)),
            (false, Receiver::Implicit { has_this: true }) => return Ok(Some(self.implicit_this(span))),
            (false, _) if self.in_nameof() => return Ok(None),
            (false, Receiver::Implicit { .. }) if self.cx.this == This::FieldInitializer => {
                (Code::CS0236, "needs an object, and a field initializer has no `this`")
            }
            (false, _) => (Code::CS0120, "is not static, so it needs an object"),
        };
        self.report(code, span, format!("`{}` {problem}", db.display_member(member)));

        Err(self.error_node(span, if let Receiver::Value(value) = receiver { Some(value) } else { None }))
    }

    pub(in crate::bind) fn field_access(&mut self, receiver: Option<ExprId>, field: FieldRef, span: Span) -> ExprId {
        let (symbol, ty) = (&self.db[field.def], self.db.field_type(field));
        if self.in_nameof() {
            self.mentioned_fields.push(field.def);
        } else if symbol.is_const() {
            // In the initializers of an enum, the members of every enum have their underlying type.
            let in_enum = self.db.is_enum(self.this_ty()) && !self.cx.within.contains(Within::ATTRIBUTE);
            let ty = self.db.enum_underlying(field.owner).filter(|_| in_enum).unwrap_or(ty);
            return match self.db.field_constant(field.def) {
                Some(value) => self.constant(value.clone(), ty, span),
                None => self.typed_error(ty, span, []),
            };
        }
        let access = self.add(ExprKind::Field { receiver, field }, ty, span);
        if symbol.kind == FieldKind::FixedBuffer { self.add(ExprKind::FixedBuffer(access), ty, span) } else { access }
    }

    pub(in crate::bind) fn property_access(
        &mut self,
        receiver: Option<ExprId>,
        property: PropertyRef,
        arguments: Box<[Argument]>,
        span: Span,
    ) -> ExprId {
        let getter = self.db.getter(property).map(|method| self.call_target(method, receiver));
        let setter = self.db.setter(property).map(|method| self.call_target(method, receiver));
        let access = PropertyAccess { receiver, property, getter, setter, arguments };
        self.add(ExprKind::Property(Box::new(access)), self.db.property_type(property), span)
    }

    pub(super) fn constrain_static_access(&mut self, access: ExprId, receiver: Receiver) {
        let constrained_to = self.constraining_type(receiver);
        if let ExprKind::Property(access) = &mut self.nodes.exprs[access].kind {
            access
                .getter
                .iter_mut()
                .chain(&mut access.setter)
                .for_each(|target| target.constrained_to = constrained_to);
        }
    }

    /// The type parameter through which a static member is reached.
    pub(in crate::bind) fn constraining_type(&self, receiver: Receiver) -> Option<Ty> {
        match receiver {
            Receiver::Type(ty) if self.db.type_param(ty).is_some() => Some(ty),
            _ => None,
        }
    }

    /// An event that is used other than with `+=` or `-=`.
    pub(super) fn event_as_field(
        &mut self,
        receiver: Option<ExprId>,
        event: EventRef,
        name: Span,
        span: Span,
    ) -> ExprId {
        let (db, symbol) = (self.db, &self.db[event.def]);
        let is_inside = db.enclosing_defs(self.enclosing_def()).any(|def| def == symbol.owner);
        let code = match symbol.backing_field {
            Some(def) if is_inside => return self.field_access(receiver, FieldRef { def, owner: event.owner }, span),
            _ if self.in_nameof() => return self.add(ExprKind::Default, db.event_type(event), span),
            Some(_) => Code::CS0070,
            None => Code::CS0079,
        };
        self.report(
            code,
            name,
            format!("the event `{}` can only be used with `+=` and `-=` here", db.display_member(event.def)),
        );
        self.error_node(span, receiver)
    }
}
