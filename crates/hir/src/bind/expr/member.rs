//! Member access: what stands before the dot, and what the name after it means there.

use std::rc::Rc;

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use super::Meaning;
use super::name::{Found, Usage};
use crate::bind::binder::Binder;
use crate::bind::locals::Local;
use crate::convert::{Form, MethodGroup, Operand, Receiver};
use crate::lookup::{self, Lookup, Query, find_member};
use crate::resolve::TypeOrNamespace;
use crate::{ExprId, ExprKind, Member, MethodRef, Name, PropertyRef, SymbolFlags, Ty};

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
                let mut lookup = self.look_up_member(ty, name, usage, None);
                if self.db.type_param(ty).is_some() && !self.keep_dispatched_statics(&mut lookup) {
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

    /// Narrows `lookup` to what a type parameter reaches, and says whether anything is left.
    fn keep_dispatched_statics(&self, lookup: &mut Lookup) -> bool {
        let is_it =
            |member: Member| member.is_static(self.db) && member.flags(self.db).intersects(SymbolFlags::DISPATCHED);
        match lookup {
            Lookup::Methods(all) => {
                all.retain(|it| is_it(it.def.into()));
                !all.is_empty()
            }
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
            _ => self
                .tuple_element_named(value, name.ident.name, span)
                .filter(|&it| usage == Usage::Plain || lookup::is_invocable(self.db, self.ty(it))),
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

    /// `Length` or `Count`, where that is an `int`: what makes a type usable with `^` and `..`.
    pub(in crate::bind) fn try_length(&mut self, receiver: ExprId, span: Span) -> Option<ExprId> {
        [name!("Length"), name!("Count")]
            .into_iter()
            .find_map(|name| self.try_property(receiver, name, span).filter(|&it| self.ty(it) == Ty::INT))
    }
}
