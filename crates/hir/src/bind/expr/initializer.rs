//! Object and collection initializers, `with`, and `required` members.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, InitializerKind};
use whet_syntax::name;

use super::{Meaning, Usage};
use crate::bind::binder::Binder;
use crate::convert::{self, Receiver};
use crate::lookup::Lookup;
use crate::overload::Arg;
use crate::{ExprId, ExprKind, Initializer, Member, Name, PlaceholderId, SymbolFlags, Ty, WellKnown};

impl Binder<'_> {
    /// A new object with its initializer, if it has one. `name` is the type as it is written.
    pub(super) fn initialized(
        &mut self,
        value: ExprId,
        initializer: Option<ast::ExprId>,
        name: Span,
        span: Span,
    ) -> ExprId {
        self.check_required_members(value, initializer, name);
        initializer.map_or(value, |initializer| self.initialize(value, initializer, span))
    }

    fn initialize(&mut self, value: ExprId, initializer: ast::ExprId, span: Span) -> ExprId {
        let ty = self.ty(value);
        if ty == Ty::ERROR {
            let parts = self.recover_syntax(&[initializer]);
            return self.error_node(span, [value].into_iter().chain(parts));
        }
        let (target, _) = self.placeholder(ty, span);
        let initializers = self.with(|cx| cx.new_object = Some(target), |it| it.bind_entries(target, initializer));
        self.add(ExprKind::Initialize { value, target, initializers }, ty, span)
    }

    fn bind_entries(&mut self, target: PlaceholderId, list: ast::ExprId) -> Box<[Initializer]> {
        let ast::Expr { kind: ast::ExprKind::Initializer { kind, elements }, span } = self.syntax(list) else {
            return Box::default();
        };
        let ty = self.nodes[target].ty;
        if *kind == InitializerKind::Object {
            let mut seen = Vec::new();
            return elements.iter().map(|&entry| self.bind_member_entry(target, entry, &mut seen)).collect();
        }
        let enumerable = self.db.well_known_type(WellKnown::IEnumerable, &[]);
        if !matches!(ty, Ty::DYNAMIC | Ty::ERROR) && !convert::is_boxing_or_reference(self.db, ty, enumerable) {
            self.report(
                Code::CS1922,
                *span,
                format!("{} is no collection: it does not implement `IEnumerable`", self.show(ty)),
            );
            return self.recover_syntax(elements).into_iter().map(Initializer::Add).collect();
        }
        elements.iter().map(|&entry| Initializer::Add(self.bind_add_entry(target, entry))).collect()
    }

    fn bind_add_entry(&mut self, target: PlaceholderId, entry: ast::ExprId) -> ExprId {
        let ast::Expr { kind, span } = self.syntax(entry);
        let values = match kind {
            ast::ExprKind::Initializer { elements, .. } if elements.is_empty() => {
                return self.fail(Code::CS1920, *span, "an element cannot be empty");
            }
            ast::ExprKind::Initializer { elements, .. } => &elements[..],
            ast::ExprKind::Assign { .. } => {
                return self.fail(Code::CS0747, *span, "an element of a collection cannot be an assignment");
            }
            _ => std::slice::from_ref(&entry),
        };
        let args: Vec<Arg> = values.iter().map(|&value| self.bind_operand(value).into()).collect();
        let receiver = self.stand_in(target, *span);
        let before = self.diagnostics.len();
        let call = self.call_named(receiver, name!("Add"), args, *span);
        if self.diagnostics[before..].iter().any(|it| it.code == Code::CS1503) {
            self.report(Code::CS1950, *span, "this element does not fit the collection's `Add` method");
        }
        call
    }

    fn bind_member_entry(&mut self, target: PlaceholderId, entry: ast::ExprId, seen: &mut Vec<Name>) -> Initializer {
        let ast::Expr { kind, span } = self.syntax(entry);
        let &ast::ExprKind::Assign { op: None, target: left, value, .. } = kind else {
            return self.invalid_entry(entry);
        };
        let ast::Expr { kind: left_kind, span: left_span } = self.syntax(left);
        let receiver = self.stand_in(target, *left_span);
        let meaning = match left_kind {
            ast::ExprKind::Name(name) => {
                if seen.contains(&name.ident.name) {
                    self.report(Code::CS1912, name.span, format!("`{}` is initialized twice", name.ident.name));
                }
                seen.push(name.ident.name);
                self.initialized_member(receiver, name)
            }
            ast::ExprKind::ImplicitIndex(args) => {
                let args = self.bind_arguments(&args.list);
                let element = self.element_of(receiver, args, *left_span);
                Meaning::Operand(self.operand(element))
            }
            _ => return self.invalid_entry(entry),
        };
        if !matches!(self.syntax(value).kind, ast::ExprKind::Initializer { .. }) {
            return Initializer::Assign(self.assign_to(meaning, left, value, *span));
        }
        let member = self.readable(meaning, *left_span);
        let member = self.natural(member);
        self.check_nested_target(member);
        if self.is_error(member) {
            let parts = self.recover_syntax(&[value]);
            return Initializer::Add(self.error_node(*span, parts));
        }
        let (target, _) = self.placeholder(self.ty(member), *left_span);
        Initializer::Nested { member, target, initializers: crate::deep(|| self.bind_entries(target, value)) }
    }

    fn invalid_entry(&mut self, entry: ast::ExprId) -> Initializer {
        let span = self.syntax(entry).span;
        self.report(Code::CS0747, span, "an entry of an object initializer must be `Member = value`");
        let parts = self.recover_syntax(&[entry]);
        Initializer::Add(self.error_node(span, parts))
    }

    fn initialized_member(&mut self, receiver: ExprId, name: &ast::SimpleName) -> Meaning {
        let (ty, text) = (self.ty(receiver), name.ident.name);
        match self.look_up(ty, text) {
            _ if ty == Ty::DYNAMIC => {}
            Lookup::Missing => {
                self.report_missing_member(Receiver::Implicit { has_this: true }, ty, text, name.span);
                return Meaning::Type(Ty::ERROR);
            }
            Lookup::Methods(_) | Lookup::Member { member: Member::Type(_), .. } => {
                self.report(
                    Code::CS1913,
                    name.span,
                    format!("`{text}` is no field or property, so it cannot be initialized"),
                );
                return Meaning::Type(Ty::ERROR);
            }
            Lookup::Member { member, .. } if member.is_static(self.db) => {
                self.report(
                    Code::CS1914,
                    name.span,
                    format!("`{text}` is static, so an object initializer cannot set it"),
                );
                return Meaning::Type(Ty::ERROR);
            }
            _ => {}
        }
        self.member_of_value(receiver, name, Usage::Plain, name.span)
    }

    /// `Member = { ... }` on a struct would change a copy, unless the member is a writable variable.
    fn check_nested_target(&mut self, member: ExprId) {
        if self.db.is_value_type(self.ty(member)) && !self.is_writable(member) {
            let code =
                if matches!(self.nodes[member].kind, ExprKind::Field { .. }) { Code::CS1917 } else { Code::CS1918 };
            self.report(
                code,
                self.span(member),
                "this gives a copy of a struct, so initializing its members would have no effect",
            );
        }
    }

    fn check_required_members(&mut self, value: ExprId, initializer: Option<ast::ExprId>, at: Span) {
        let db = self.db;
        match self.nodes[value].kind {
            ExprKind::New { constructor, .. }
                if !db[constructor.def].flags.contains(SymbolFlags::SETS_REQUIRED_MEMBERS) => {}
            ExprKind::Default => {}
            _ => return,
        }
        let entries = match initializer.map(|it| &self.syntax(it).kind) {
            Some(ast::ExprKind::Initializer { elements, .. }) => &elements[..],
            _ => &[],
        };
        let mut seen = Vec::new();
        for member in
            db.self_and_bases(self.ty(value)).filter_map(|ty| db.type_def(ty)).flat_map(|def| db.required_members(def))
        {
            let name = member.name(db);
            if seen.contains(&name) {
                continue;
            }
            seen.push(name);
            let given = entries.iter().find_map(|&entry| match self.syntax(entry).kind {
                ast::ExprKind::Assign { target, value, .. }
                    if self.inferred_name(target).is_some_and(|it| it.name == name) =>
                {
                    Some(self.syntax(value))
                }
                _ => None,
            });
            match given {
                None => self.report(
                    Code::CS9035,
                    at,
                    format!("the required member `{}` is not set", db.display_member(member)),
                ),
                Some(ast::Expr { kind: ast::ExprKind::Initializer { .. }, span }) => {
                    self.report(
                        Code::CS9036,
                        *span,
                        format!("the required member `{name}` must be given a value of its own"),
                    );
                }
                Some(_) => {}
            }
        }
    }

    pub(super) fn bind_with(&mut self, operand: ast::ExprId, initializer: ast::ExprId, span: Span) -> ExprId {
        let original = self.bind_value(operand);
        let (db, ty, at) = (self.db, self.ty(original), self.span(original));
        if self.in_expression_tree() {
            self.report(Code::CS8849, span, "an expression tree cannot hold `with`");
        }
        let class = db.type_param(ty).map_or(ty, |param| db.effective_base_class(param));
        let copy = match db.clone_method(class) {
            _ if db.is_anonymous_type(ty) => return self.anonymous_with(original, initializer, span),
            _ if ty == Ty::ERROR || db.is_value_type(ty) => original,
            Some(method) => {
                let clone = self.call(Some(original), method, &[], at);
                self.cast_expr(clone, ty)
            }
            None => {
                let code = if ty == Ty::VOID { Code::CS8857 } else { Code::CS8858 };
                self.report(code, at, format!("`with` needs a record or a struct, not {}", self.show(ty)));
                self.typed_error(if ty == Ty::VOID { Ty::ERROR } else { ty }, at, [original])
            }
        };
        self.initialize(copy, initializer, span)
    }

    fn anonymous_with(&mut self, original: ExprId, initializer: ast::ExprId, span: Span) -> ExprId {
        let (db, ty) = (self.db, self.ty(original));
        let mut effects = Vec::new();
        let source = self.store(original, &mut effects);
        let mut members: Vec<(Name, ExprId)> = Vec::new();
        for property in db.type_def(ty).into_iter().flat_map(|def| db.anonymous_properties(def)) {
            let receiver = self.read(source, span);
            members
                .extend(self.try_property(receiver, db[property].name, span).map(|value| (db[property].name, value)));
        }
        let ast::ExprKind::Initializer { elements, .. } = &self.syntax(initializer).kind else { return original };
        for &entry in elements {
            let ast::ExprKind::Assign { op: None, target, value, .. } = self.syntax(entry).kind else {
                return self.fail(Code::CS0747, self.syntax(entry).span, "an entry of `with` must be `Member = value`");
            };
            let name = self.inferred_name(target).map(|it| it.name);
            let Some(index) = members.iter().position(|it| Some(it.0) == name) else {
                return self.fail(
                    Code::CS0117,
                    self.syntax(target).span,
                    format!("{} has no such member", self.show(ty)),
                );
            };
            let value = self.bind_as(value, self.ty(members[index].1));
            members[index].1 = self.evaluated(value, &mut effects);
        }
        let copy = self.anonymous_object(&members, span);
        self.sequence(effects, copy, span)
    }
}
