//! Simple names.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, Ident};

use super::Meaning;
use crate::bind::binder::Binder;
use crate::bind::context::{FrameId, This, Within};
use crate::bind::locals::Local;
use crate::convert::Receiver;
use crate::lookup::{Lookup, Query, find_member};
use crate::resolve::{LookupFailure, TypeOrNamespace, nearest};
use crate::{ExprId, ExprKind, Member, MethodRef, Name, Program, Ty, TypeDefId, UsingLevel};

/// Whether arguments follow a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::bind) enum Usage {
    Plain,
    Invoked,
}

/// What a simple name was found to be. Nothing has been reported or evaluated yet.
pub(super) enum Found {
    Local(Local, FrameId),
    /// `holder` is the enclosing type, or the one that `using static` imports, where the search succeeded.
    Member {
        lookup: Lookup,
        holder: Ty,
    },
    PrimaryParameter {
        def: TypeDefId,
        position: usize,
    },
    /// A parameter of the member that an attribute is on, inside `nameof`.
    Nameable(Ty),
    TypeOrNamespace(TypeOrNamespace),
    Nothing(LookupFailure),
}

impl Binder<'_> {
    pub(in crate::bind) fn bind_name(&mut self, name: &ast::SimpleName, usage: Usage) -> Meaning {
        let found = self.find_name(name, usage);
        self.realize_name(found, name)
    }

    pub(super) fn find_name(&self, name: &ast::SimpleName, usage: Usage) -> Found {
        let (db, scope, text, arity) = (self.db, &self.cx.scope, name.ident.name, name.type_args.len());
        if let Some((local, frame)) = self.locals.find(self.cx.locals, text)
            && (arity == 0 || matches!(local, Local::Function(_)))
        {
            return Found::Local(local.clone(), frame);
        }
        if self.cx.within.contains(Within::NAMEOF | Within::ATTRIBUTE)
            && let Some(ty) = self.attributed_parameter(text)
        {
            return Found::Nameable(ty);
        }
        let type_param = |found: Option<Ty>| {
            found.filter(|_| arity == 0).map(|ty| Found::TypeOrNamespace(TypeOrNamespace::Type(ty)))
        };
        if !scope.type_params.is_empty()
            && let Some(found) = type_param(db.lookup_method_type_param(scope, text))
        {
            return found;
        }
        let query = Query { name: text, arity, within: scope.ty, through: None, is_invoked: usage == Usage::Invoked };
        let mut near_miss = None;
        for def in db.enclosing_defs(scope.ty) {
            if let Some(found) = type_param(db.lookup_type_param(def, text)) {
                return found;
            }
            let holder = db.self_type(def);
            match find_member(db, holder, query) {
                lookup if lookup.is_found() => return Found::Member { lookup, holder },
                Lookup::Missing => {}
                lookup => _ = near_miss.get_or_insert(Found::Member { lookup, holder }),
            }
            let params = db.primary_constructor(def).map_or(&[][..], |constructor| &db[constructor].params);
            if let Some(position) = params.iter().position(|param| param.name == text && arity == 0) {
                return Found::PrimaryParameter { def, position };
            }
        }
        let mut failure = LookupFailure::NotFound;
        for level in db.using_levels(scope) {
            match (db.lookup_in_level(scope, level, text, arity), imported_member(db, level, query)) {
                (Ok(_), Some(found)) if query.is_invoked => return found,
                // A type cannot be called, so a method further out is meant if there is one.
                (Ok(found), None) if query.is_invoked => _ = near_miss.get_or_insert(Found::TypeOrNamespace(found)),
                (
                    Ok(TypeOrNamespace::Type(ty)),
                    Some(Found::Member { lookup: Lookup::Member { member, .. }, holder }),
                ) if let Some(def) = db.type_def(ty)
                    && db.lookup_in_namespace(scope, db.level(level).namespace, text, arity).is_err() =>
                {
                    return Found::Member { lookup: Lookup::Ambiguous(def.into(), member), holder };
                }
                (Ok(found), _) => {
                    return Found::TypeOrNamespace(found);
                }
                (Err(_), Some(found)) => return found,
                (Err(error), None) if error.is_final() => return Found::Nothing(error),
                (Err(error), None) => failure = failure.or(error),
            }
        }
        let contextual = Program::contextual_type(name).filter(|&ty| ty != Ty::DYNAMIC);
        near_miss.or(type_param(contextual)).unwrap_or(Found::Nothing(failure))
    }

    pub(super) fn realize_name(&mut self, found: Found, name: &ast::SimpleName) -> Meaning {
        let span = name.span;
        let value = match found {
            Found::Local(Local::Variable(variable), frame) => self.use_variable(variable, frame, span),
            Found::Local(Local::Range { parameter, path }, frame) => {
                let whole = self.use_variable(parameter, frame, span);
                path.iter().fold(whole, |it, &step| self.try_property(it, step, span).unwrap_or(it))
            }
            Found::Local(Local::Function(function), frame) => {
                if !self.db[function.symbol].is_static() {
                    self.check_static_capture(frame, name.ident.name, span);
                }
                if self.in_nameof() {
                    self.mentioned_functions.push(function.symbol);
                }
                let method = MethodRef::new(function.symbol, self.this_ty());
                return self.method_group(vec![method], Receiver::Implicit { has_this: true }, name, span);
            }
            Found::Member { lookup, holder } => {
                let has_this = holder == self.this_ty() && (self.cx.this == This::Available || self.in_nameof());
                return self.realize_member(lookup, Receiver::Implicit { has_this }, holder, name, span);
            }
            Found::PrimaryParameter { def, position } => self.use_primary_parameter(def, position, span),
            Found::Nameable(ty) => self.add(ExprKind::Default, ty, span),
            Found::TypeOrNamespace(found) => return self.finish_type_name(found, name),
            Found::Nothing(LookupFailure::NotFound) => self.report_unknown_name(name),
            Found::Nothing(failure) => {
                self.diagnostics.push(self.db.lookup_error(&self.cx.scope, None, name, failure));
                self.error_node(span, [])
            }
        };
        Meaning::Operand(self.operand(value))
    }

    pub(super) fn finish_type_name(&mut self, found: TypeOrNamespace, name: &ast::SimpleName) -> Meaning {
        match self.db.finish_name(&self.cx.scope, found, name, &mut self.diagnostics) {
            TypeOrNamespace::Type(ty) => Meaning::Type(ty),
            TypeOrNamespace::Namespace(namespace) => Meaning::Namespace(namespace),
        }
    }

    fn report_unknown_name(&mut self, name: &ast::SimpleName) -> ExprId {
        if let Some(error) = self.cx.join_key.as_ref().and_then(|key| key.misplaced(name.ident)) {
            self.diagnostics.push(error);
            return self.error_node(name.span, []);
        }
        let (db, text) = (self.db, name.ident.name);
        let error = Diagnostic::new(Code::CS0103, name.span, format!("cannot find `{text}` in this scope"));
        let members =
            db.enclosing_defs(self.enclosing_def()).flat_map(|def| db.members(def)).map(|member| member.name(db));
        self.diagnostics.push(match nearest(text, self.locals.names(self.cx.locals).chain(members)) {
            Some(similar) => error.with_help(format!("did you mean `{similar}`?")),
            None => db.with_type_suggestion(error, &self.cx.scope, None, name),
        });
        self.error_node(name.span, [])
    }

    pub(in crate::bind) fn in_nameof(&self) -> bool {
        self.cx.within.contains(Within::NAMEOF)
    }

    /// Whether `_` is a discard here, which it is unless something has that name.
    pub(in crate::bind) fn is_discard(&self, expr: ast::ExprId) -> bool {
        matches!(&self.syntax(expr).kind, ast::ExprKind::Name(name)
            if name.ident.is_contextual("_") && matches!(self.find_name(name, Usage::Plain), Found::Nothing(_)))
    }

    pub(super) fn bind_alias_qualified(&mut self, alias: Ident, name: &ast::SimpleName) -> Meaning {
        let container = self.db.resolve_alias(&self.cx.scope, alias, &mut self.diagnostics);
        self.bind_in_namespace(container, name, name.span)
    }

    pub(super) fn bind_in_namespace(
        &mut self,
        container: TypeOrNamespace,
        name: &ast::SimpleName,
        span: Span,
    ) -> Meaning {
        match self.db.lookup_in(&self.cx.scope, Some(container), name.ident.name, name.type_args.len()) {
            // In an expression, what is said of the type is said of its whole name.
            Ok(found) => self.finish_type_name(found, &ast::SimpleName { span, ..name.clone() }),
            Err(failure) => {
                let mut error = self.db.lookup_error(&self.cx.scope, Some(container), name, failure);
                if matches!(failure, LookupFailure::NotFound) {
                    error.span = Some(span);
                }
                self.diagnostics.push(error);
                Meaning::Type(Ty::ERROR)
            }
        }
    }

    fn attributed_parameter(&self, name: Name) -> Option<Ty> {
        let db = self.db;
        let params = match self.cx.scope.member.or(self.enclosing_def().map(Member::from))? {
            Member::Type(def) => {
                &db[db.delegate_invoke(db.self_type(def)).map(|it| it.def).or(db.primary_constructor(def))?].params
            }
            member => member.params(db),
        };
        params.iter().find(|param| param.name == name).map(|param| param.ty)
    }
}

/// The static members that the `using static` directives of one level import.
fn imported_member(db: &Program, level: UsingLevel, query: Query) -> Option<Found> {
    let mut found: Option<(Lookup, Ty)> = None;
    for &holder in db.static_usings(level) {
        let lookup = match find_member(db, holder, query) {
            Lookup::Methods(mut methods) => {
                methods.retain(|it| it.owner == holder && db[it.def].is_static() && !db[it.def].is_extension());
                Some(methods).filter(|it| !it.is_empty()).map(Lookup::Methods)
            }
            it @ Lookup::Member { member, owner }
                if owner == holder && member.as_type().is_none() && member.is_static(db) =>
            {
                Some(it)
            }
            _ => None,
        };
        found = match (found, lookup) {
            (earlier, None) => earlier,
            (None, Some(lookup)) => Some((lookup, holder)),
            (Some((Lookup::Methods(first), holder)), Some(Lookup::Methods(more))) => {
                Some((Lookup::Methods([first, more].concat()), holder))
            }
            (Some((Lookup::Member { member: a, .. }, holder)), Some(Lookup::Member { member: b, .. })) if a != b => {
                Some((Lookup::Ambiguous(a, b), holder))
            }
            (earlier, Some(_)) => earlier,
        };
    }
    found.map(|(lookup, holder)| Found::Member { lookup, holder })
}
