//! Member access, and the nodes for the members that a lookup finds.

use std::rc::Rc;

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::{ast, name};

use super::Meaning;
use super::name::{Found, Usage};
use crate::bind::binder::Binder;
use crate::bind::context::{This, Within};
use crate::bind::locals::Local;
use crate::convert::{Form, MethodGroup, Operand, Receiver};
use crate::lookup::{self, Lookup, Query, find_member};
use crate::resolve::{TypeOrNamespace, nearest};
use crate::{
    Accessibility, Argument, EventRef, ExprId, ExprKind, FieldKind, FieldRef, Member, MethodRef, Name, PropertyAccess,
    PropertyRef, SymbolFlags, Ty,
};

impl Binder<'_> {
    pub(in crate::bind) fn bind_member(
        &mut self,
        receiver: ast::ExprId,
        name: &ast::SimpleName,
        usage: Usage,
        span: Span,
    ) -> Meaning {
        let syntax = self.syntax(receiver);
        let left = match &syntax.kind {
            ast::ExprKind::Base => {
                let base = self.bind_base(syntax.span);
                return self.member_of_value(base, name, usage, span);
            }
            ast::ExprKind::Name(simple) => {
                let found = self.find_name(simple, Usage::Plain);
                if let Some(ty) = self.type_of_same_name(&found, simple) {
                    return self.member_of_either(found, simple, ty, name, usage, span);
                }
                self.realize_name(found, simple)
            }
            _ => self.bind_meaning(receiver),
        };
        match left {
            Meaning::Namespace(namespace) => self.bind_in_namespace(TypeOrNamespace::Namespace(namespace), name, span),
            Meaning::Type(Ty::ERROR) => Meaning::Type(Ty::ERROR),
            Meaning::Type(ty) => {
                let lookup = self.look_up_member(ty, name, usage, None);
                if self.db.type_param(ty).is_some() && !self.is_dispatched_statically(&lookup) {
                    self.report(
                        Code::CS0704,
                        syntax.span,
                        format!(
                            "{} is a type parameter, which only has static abstract and virtual members",
                            self.show(ty)
                        ),
                    );
                    return Meaning::Type(Ty::ERROR);
                }
                self.realize_member(lookup, Receiver::Type(ty), ty, name, span)
            }
            value => {
                let operand = self.readable(value, syntax.span);
                let value = self.receiver_value(operand, span);
                self.member_of_value(value, name, usage, span)
            }
        }
    }

    fn is_dispatched_statically(&self, lookup: &Lookup) -> bool {
        let is_it =
            |member: Member| member.is_static(self.db) && member.flags(self.db).intersects(SymbolFlags::DISPATCHED);
        match lookup {
            Lookup::Methods(all) => all.iter().any(|it| is_it(it.def.into())),
            Lookup::Member { member, .. } => is_it(*member),
            other => other.is_found(),
        }
    }

    fn receiver_value(&mut self, operand: Operand, span: Span) -> ExprId {
        let (code, at) = match operand.form {
            Form::Group(ref group) if !group.methods.is_empty() => (Code::CS0119, group.name_span),
            Form::Null | Form::Lambda(_) => (Code::CS0023, span),
            _ if operand.ty == Some(Ty::VOID) => (Code::CS0023, Span { start: operand.span.end, ..span }),
            _ => return self.natural(operand),
        };
        self.report(code, at, format!("{} has no members", self.describe(&operand)));
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    /// In `Color.Red`, where `Color` is a variable or property of the type `Color`: that type.
    fn type_of_same_name(&self, found: &Found, name: &ast::SimpleName) -> Option<Ty> {
        let db = self.db;
        let ty = match *found {
            Found::Local(Local::Variable(variable), _) => self.nodes[variable].ty,
            Found::Member { lookup: Lookup::Member { member, owner }, .. } if member.as_type().is_none() => {
                db.member_type(member.ty(db), owner)
            }
            Found::PrimaryParameter { def, position } => db[db.primary_constructor(def)?].params[position].ty,
            _ => return None,
        };
        let could_be_named_so = db.type_def(ty).is_some_and(|def| db[def].name == name.ident.name)
            || db
                .using_levels(&self.cx.scope)
                .any(|level| db.aliases(level).any(|alias| alias.name.name == name.ident.name));
        (could_be_named_so
            && db.lookup_type_or_namespace(&self.cx.scope, name.ident.name, 0) == Ok(TypeOrNamespace::Type(ty)))
        .then_some(ty)
    }

    fn member_of_either(
        &mut self,
        found: Found,
        left: &ast::SimpleName,
        ty: Ty,
        name: &ast::SimpleName,
        usage: Usage,
        span: Span,
    ) -> Meaning {
        let db = self.db;
        let lookup = self.look_up_member(ty, name, usage, None);
        let (is_static, may_be_static) = match &lookup {
            Lookup::Member { member, .. } => (member.is_static(db) || member.as_type().is_some(), false),
            Lookup::Methods(all) => {
                (all.iter().all(|it| db[it.def].is_static()), all.iter().any(|it| db[it.def].is_static()))
            }
            _ => (false, false),
        };
        let has_extensions = || !lookup::extension_methods(db, &self.cx.scope, name.ident.name).is_empty();
        if is_static && !(may_be_static && has_extensions()) {
            return self.realize_member(lookup, Receiver::Type(ty), ty, name, span);
        }
        let bind_value = |it: &mut Self| {
            let meaning = it.realize_name(found, left);
            let operand = it.readable(meaning, left.span);
            it.natural(operand)
        };
        if !may_be_static {
            let value = bind_value(self);
            return self.member_of_value(value, name, usage, span);
        }
        let receiver = self.attempt(bind_value).map_or(Receiver::Type(ty), Receiver::Either);
        self.realize_member(lookup, receiver, ty, name, span)
    }

    pub(in crate::bind) fn member_of_value(
        &mut self,
        value: ExprId,
        name: &ast::SimpleName,
        usage: Usage,
        span: Span,
    ) -> Meaning {
        let ty = self.ty(value);
        let direct = match ty {
            Ty::ERROR => Some(self.error_node(span, [value])),
            Ty::DYNAMIC if usage == Usage::Plain => Some(self.dynamic_member(value, name, span)),
            Ty::DYNAMIC => return self.method_group(Vec::new(), Receiver::Value(value), name, span),
            _ => self.tuple_element_named(value, name.ident.name, span),
        };
        if let Some(direct) = direct {
            return Meaning::Operand(self.operand(direct));
        }
        let lookup = self.look_up_member(ty, name, usage, self.access_through(value));
        self.realize_member(lookup, Receiver::Value(value), ty, name, span)
    }

    /// The type that limits `protected` access through a receiver.
    pub(in crate::bind) fn access_through(&self, receiver: ExprId) -> Option<Ty> {
        (!self.is_base(receiver)).then(|| self.ty(receiver))
    }

    pub(in crate::bind) fn is_base(&self, receiver: ExprId) -> bool {
        matches!(self.nodes[receiver].kind, ExprKind::Base)
    }

    fn look_up_member(&self, ty: Ty, name: &ast::SimpleName, usage: Usage, through: Option<Ty>) -> Lookup {
        let (arity, within, is_invoked) = (name.type_args.len(), self.enclosing_def(), usage == Usage::Invoked);
        find_member(self.db, ty, Query { name: name.ident.name, arity, within, through, is_invoked })
    }

    /// What a name that the compiler supplies means on a value of a type.
    pub(in crate::bind) fn look_up(&self, ty: Ty, name: Name) -> Lookup {
        find_member(
            self.db,
            ty,
            Query { name, arity: 0, within: self.enclosing_def(), through: Some(ty), is_invoked: false },
        )
    }

    /// Reads an accessible instance property, if the value has one of that name.
    pub(in crate::bind) fn try_property(&mut self, receiver: ExprId, name: Name, span: Span) -> Option<ExprId> {
        let Lookup::Member { member: Member::Property(def), owner } = self.look_up(self.ty(receiver), name) else {
            return None;
        };
        let property = PropertyRef { def, owner };
        let getter = self.db.getter(property).filter(|_| !self.db[def].is_static())?;
        self.db
            .is_accessible(getter.def, self.enclosing_def(), None)
            .then(|| self.property_access(Some(receiver), property, Box::default(), span))
    }

    pub(super) fn realize_member(
        &mut self,
        lookup: Lookup,
        receiver: Receiver,
        holder: Ty,
        name: &ast::SimpleName,
        span: Span,
    ) -> Meaning {
        let value = match (lookup, receiver) {
            (Lookup::Methods(methods), _) => return self.method_group(methods, receiver, name, span),
            (Lookup::Member { member, owner }, _) => return self.use_member(member, owner, receiver, name, span),
            (lookup, Receiver::Value(value))
                if !lookup.is_found() && !self.is_base(value) && self.has_extension_named(name) =>
            {
                return self.method_group(Vec::new(), receiver, name, span);
            }
            (lookup, _) => {
                self.report_lookup_failure(&lookup, receiver, holder, name);
                self.error_node(span, if let Receiver::Value(value) = receiver { Some(value) } else { None })
            }
        };
        Meaning::Operand(self.operand(value))
    }

    fn has_extension_named(&self, name: &ast::SimpleName) -> bool {
        self.db.extension_methods(&self.cx.scope, name.ident.name).next().is_some()
    }

    pub(in crate::bind) fn report_lookup_failure(
        &mut self,
        lookup: &Lookup,
        receiver: Receiver,
        holder: Ty,
        name: &ast::SimpleName,
    ) {
        let (db, text, span) = (self.db, name.ident.name, name.span);
        let shown = |member: Member| format!("`{}`", db.display_member(member));
        let (code, message) = match *lookup {
            Lookup::Ambiguous(a, b) => (Code::CS0229, format!("`{text}` could be {} or {}", shown(a), shown(b))),
            Lookup::Inaccessible(member) => return self.report_inaccessible(member, holder, span),
            Lookup::WrongArity(member) => match member.arity(db) {
                0 if matches!(member, Member::Method(_) | Member::Type(_)) => {
                    (Code::CS0308, format!("{} takes no type arguments", shown(member)))
                }
                0 => (Code::CS0307, format!("{} takes no type arguments", shown(member))),
                count => (Code::CS0305, format!("{} takes {count} type arguments", shown(member))),
            },
            Lookup::NotInvocable(member) => {
                (Code::CS1955, format!("{} is no method, and cannot be called", shown(member)))
            }
            Lookup::SpecialName(method) => (Code::CS0571, format!("{} cannot be called by name", shown(method.into()))),
            _ => return self.report_missing_member(receiver, holder, text, span),
        };
        self.report(code, span, message);
    }

    pub(in crate::bind) fn report_inaccessible(&mut self, member: Member, through: Ty, span: Span) {
        let (db, shown) = (self.db, self.db.display_member(member));
        if member.accessibility(db) != Accessibility::Private && db.is_accessible(member, self.enclosing_def(), None) {
            let message = format!(
                "the protected `{shown}` can be used through a {} here, not through a {}",
                self.show(self.this_ty()),
                self.show(through)
            );
            self.report(Code::CS1540, span, message);
        } else {
            self.report(Code::CS0122, span, format!("`{shown}` is {}", member.accessibility(db).keywords()));
        }
    }

    pub(in crate::bind) fn report_missing_member(&mut self, receiver: Receiver, holder: Ty, name: Name, span: Span) {
        let db = self.db;
        db.self_and_bases(holder).any(|class| db.report_missing_type(class, span, &mut self.diagnostics));
        let code = match receiver {
            Receiver::Value(value) | Receiver::Either(value) if !self.is_base(value) => Code::CS1061,
            _ => Code::CS0117,
        };
        let error = Diagnostic::new(code, span, format!("{} has no member `{name}`", self.show(holder)));
        let defs = lookup::member_sources(db, holder).iter().filter_map(|&ty| db.type_def(ty));
        let names = defs.flat_map(|def| db.members(def)).map(|member| member.name(db));
        self.diagnostics.push(
            match (db.namespace_with_extension(name).filter(|_| code == Code::CS1061), nearest(name, names)) {
                (Some(namespace), _) => {
                    error.with_help(format!("`using {namespace};` brings in an extension method of this name"))
                }
                (None, Some(similar)) => error.with_help(format!("did you mean `{similar}`?")),
                (None, None) => error,
            },
        );
    }

    pub(super) fn method_group(
        &mut self,
        methods: Vec<MethodRef>,
        receiver: Receiver,
        name: &ast::SimpleName,
        span: Span,
    ) -> Meaning {
        let written: Vec<Ty> = name.type_args.iter().map(|&arg| self.resolve_type(arg)).collect();
        let type_args = (!written.is_empty()).then(|| self.db.list(&written));
        let group = MethodGroup {
            name: name.ident.name,
            name_span: name.span,
            methods,
            type_args,
            receiver,
            scope: self.cx.scope,
        };
        Meaning::Operand(Operand { ty: None, span, form: Form::Group(Rc::new(group)) })
    }

    fn use_member(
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
                    self.add(
                        ExprKind::Field { receiver: Some(failed), field: FieldRef { def, owner } },
                        Ty::ERROR,
                        span,
                    )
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

    /// Reports a member that is obsolete, or that C# cannot use.
    pub(in crate::bind) fn check_use(&mut self, member: Member, span: Span) {
        if member.flags(self.db).contains(SymbolFlags::UNSUPPORTED) {
            self.report(Code::CS0570, span, format!("`{}` cannot be used from C#", self.db.display_member(member)));
        }
        self.db.report_obsolete(&self.cx.scope, member, span, &mut self.diagnostics);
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
            (true, Receiver::Type(ty)) if db.type_param(ty).is_some() && !is_dispatched => {
                (Code::CS0704, "is not abstract or virtual, so a type parameter does not reach it")
            }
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

    fn constrain_static_access(&mut self, access: ExprId, receiver: Receiver) {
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

    /// `Length` or `Count`, where that is an `int`: what makes a type usable with `^` and `..`.
    pub(in crate::bind) fn try_length(&mut self, receiver: ExprId, span: Span) -> Option<ExprId> {
        [name!("Length"), name!("Count")]
            .into_iter()
            .find_map(|name| self.try_property(receiver, name, span).filter(|&it| self.ty(it) == Ty::INT))
    }
}
