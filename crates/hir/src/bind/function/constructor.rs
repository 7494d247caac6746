//! Constructors: field initializers, then the call of another constructor, then the body.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::call::CallOrigin;
use crate::bind::call::has_dynamic;
use crate::bind::context::{This, Within};
use crate::overload::Callee;
use crate::{
    BodySyntax, ExprId, ExprKind, FieldInitializer, InitializerValue, MethodBody, MethodId, StmtId, StmtKind, Ty,
    VariableId,
};

/// The constructor that one starts by calling.
struct Chain<'a> {
    is_base: bool,
    /// `None` if the call is implied.
    args: Option<&'a ast::Arguments>,
    /// Where errors go.
    span: Span,
    /// From the colon on.
    whole: Span,
}

impl<'a> Chain<'a> {
    fn implied(name: Span) -> Self {
        Self { is_base: true, args: None, span: name, whole: name }
    }

    fn arguments(&self) -> &'a [ast::Argument] {
        self.args.map_or(&[], |args| &args.list)
    }
}

impl Binder<'_> {
    pub(super) fn bind_constructor(
        &mut self,
        member: MethodId,
        source: &MethodBody,
        parameters: &[VariableId],
    ) -> StmtId {
        let (db, method) = (self.db, &self.db[member]);
        let name = method.span.unwrap_or(source.span);
        let (chain, body) = match &source.syntax {
            BodySyntax::Constructor { initializer: Some(it), body } => {
                (Chain { is_base: it.is_base, args: Some(&it.args), span: it.keyword, whole: it.span }, Some(*body))
            }
            BodySyntax::Constructor { initializer: None, body } => (Chain::implied(name), Some(*body)),
            BodySyntax::PrimaryConstructor { base: Some((_, args)) } => {
                (Chain { is_base: true, args: Some(args), span: args.span, whole: args.span }, None)
            }
            _ => (Chain::implied(name), None),
        };
        let is_primary = db.primary_constructor(method.owner) == Some(member);
        let mut statements = if is_primary { self.store_captured_parameters(parameters) } else { Vec::new() };
        let zeroes_itself =
            !chain.is_base && chain.arguments().is_empty() && self.has_only_default_constructor(self.this_ty());
        self.check_chain(member, &chain, zeroes_itself);
        let mut initializers = Vec::new();
        if (chain.is_base || zeroes_itself) && !db.is_copy_constructor(member) {
            let own = db.initializers(method.owner).iter().filter(|it| db[it.field].is_static() == method.is_static());
            initializers.extend(own.map(|it| self.bind_field_initializer(it, is_primary.then_some(parameters))));
        }
        let ((call, body), variables) = self.scoped(source.span, |it| {
            chain.arguments().iter().for_each(|argument| it.announce_variables(argument.value));
            let call = (!method.is_static()).then(|| it.bind_chain(member, &chain, zeroes_itself)).flatten();
            (
                call.map(|call| it.generated_stmt(StmtKind::Expr(call), chain.span)),
                body.map(|body| it.bind_function_body(body)),
            )
        });
        // `: this()` on a struct would wipe what the initializers stored.
        let (before, after) = if zeroes_itself { (call, None) } else { (None, call) };
        statements.extend(before.into_iter().chain(initializers).chain(after).chain(body));
        self.generated_block(variables, statements.into(), source.span)
    }

    fn store_captured_parameters(&mut self, parameters: &[VariableId]) -> Vec<StmtId> {
        let (db, mut statements) = (self.db, Vec::new());
        let Some(def) = self.enclosing_def() else { return statements };
        for (position, &parameter) in parameters.iter().enumerate() {
            if let Some(field) =
                db.capture_field(def, position).filter(|field| db.instance_fields_of(def).contains(field))
            {
                let span = self.nodes[parameter].span;
                let value = self.read(parameter, span);
                let store = self.store_field(field, value);
                statements.push(self.generated_stmt(StmtKind::Expr(store), span));
            }
        }
        statements
    }

    fn store_field(&mut self, field: crate::FieldId, value: ExprId) -> ExprId {
        let (symbol, span) = (&self.db[field], self.span(value));
        let receiver = (!symbol.is_static()).then(|| self.add(ExprKind::This, self.this_ty(), span));
        let target = self.add(
            ExprKind::Field { receiver, field: self.db.field_ref(field) },
            symbol.ty,
            symbol.span.unwrap_or(span),
        );
        let kind = if symbol.ref_kind.is_by_ref() {
            ExprKind::RefAssign { target, value }
        } else {
            ExprKind::Assign { target, value }
        };
        self.add(kind, symbol.ty, span)
    }

    /// An initializer sees the parameters of a primary constructor, and of no other.
    fn bind_field_initializer(&mut self, initializer: &FieldInitializer, primary: Option<&[VariableId]>) -> StmtId {
        let (db, field) = (self.db, &self.db[initializer.field]);
        let outermost = self.locals.root();
        let enter = |cx: &mut crate::bind::context::Context<'_>| {
            (cx.scope, cx.this) =
                (initializer.scope.in_body(), if field.is_static() { This::Static } else { This::FieldInitializer });
            cx.within |= Within::FIELD_INITIALIZER;
            cx.locals = if primary.is_some() { cx.locals } else { outermost };
        };
        let outer_tree = std::mem::replace(&mut self.cx.tree, db.tree(initializer.scope.file));
        let name = field.span.unwrap_or_default();
        let span = if let InitializerValue::Expr(expr) = initializer.value { self.syntax(expr).span } else { name };
        let (value, variables) = self.with(enter, |it| {
            it.scoped(span, |it| match initializer.value {
                InitializerValue::Parameter(position) => match primary {
                    Some(parameters) => it.read(parameters[position], name),
                    // Any other constructor must call `this(...)`, and is reported for not doing so.
                    None => it.error_node(name, []),
                },
                InitializerValue::Expr(expr) => {
                    it.announce_variables(expr);
                    match it.syntax(expr).kind {
                        ast::ExprKind::Ref(target) if field.ref_kind.is_by_ref() => it.bind_reference(
                            target,
                            crate::bind::expr::Use::by_reference(field.ref_kind),
                            Some(field.ty),
                        ),
                        _ => it.bind_initializer_value(expr, field.ty),
                    }
                }
            })
        });
        self.cx.tree = outer_tree;
        let store = self.store_field(initializer.field, value);
        let stmt = self.generated_stmt(StmtKind::Expr(store), name.to(span));
        self.declaring(variables, stmt)
    }

    fn bind_chain(&mut self, member: MethodId, chain: &Chain<'_>, zeroes_itself: bool) -> Option<ExprId> {
        let (db, own, span) = (self.db, self.this_ty(), chain.span);
        if zeroes_itself {
            let (target, value) = (self.add(ExprKind::This, own, span), self.add(ExprKind::Default, own, span));
            return Some(self.assignment(target, value, span));
        }
        let target = if chain.is_base {
            db.base_type(own).filter(|&base| !db.is_value_type(own) && base != Ty::ERROR)?
        } else {
            own
        };
        let args = self.with(|cx| cx.this = This::ConstructorInitializer, |it| it.bind_arguments(chain.arguments()));
        let Some(candidate) = self.resolve_constructor(target, &args, None, span) else {
            return Some(self.failed_call(None, args, Ty::ERROR, span));
        };
        if has_dynamic(&args) {
            self.report(Code::CS1975, span, "a constructor cannot pass `dynamic` arguments to another; cast them");
        } else if matches!(candidate.callee, Callee::Method(it) if it.def == member) {
            self.report(Code::CS0516, span, "this constructor calls itself");
        } else if !chain.is_base
            && let Callee::Method(next) = candidate.callee
        {
            self.check_no_cycle(member, next.def, chain.whole);
        }
        if db.is_copy_constructor(member)
            && !db.is_value_type(own)
            && target != Ty::OBJECT
            && !(chain.is_base
                && matches!(candidate.callee, Callee::Method(it) if db.is_copy_constructor(it.def) || db.param_types(it).eq([target])))
        {
            self.report(Code::CS8868, span, "a record's copy constructor must call the copy constructor of its base");
        }
        let sets_required =
            |it: MethodId| db.has_attribute(&db[it].attributes, crate::WellKnown::SetsRequiredMembersAttribute);
        if matches!(candidate.callee, Callee::Method(it) if sets_required(it.def)) && !sets_required(member) {
            self.report(
                Code::CS9039,
                span,
                "this calls a constructor with `SetsRequiredMembers`, so it needs that attribute too",
            );
        }
        let receiver = self.add(if chain.is_base { ExprKind::Base } else { ExprKind::This }, target, span);
        let origin = chain.args.map_or(CallOrigin::Implied, CallOrigin::of_arguments);
        Some(self.call_from(span, origin, |it| it.finish_call(Some(receiver), &candidate, args, span)))
    }

    /// Every other constructor must lead to the primary one.
    fn check_chain(&mut self, member: MethodId, chain: &Chain<'_>, zeroes_itself: bool) {
        let (db, method) = (self.db, &self.db[member]);
        let is_secondary =
            db.primary_constructor(method.owner).is_some_and(|primary| primary != member) && !method.is_static();
        if !is_secondary || (db.is_copy_constructor(member) && !db[method.owner].is_value_type()) {
            return;
        }
        if chain.is_base {
            self.report(
                Code::CS8862,
                chain.span,
                "this type has a primary constructor, so this one needs `: this(...)`",
            );
        } else if zeroes_itself {
            self.report(
                Code::CS8982,
                chain.span,
                "`: this()` must lead to the primary constructor, or to another declared one",
            );
        }
    }

    /// Reports a cycle of `: this(...)` calls, once: at the constructor of it that is declared last.
    fn check_no_cycle(&mut self, member: MethodId, next: MethodId, span: Span) {
        let db = self.db;
        let position = |it: MethodId| db[it].span.map(|span| (span.file.index(), span.start));
        let chain = std::iter::successors(Some(next), |&it| chained_constructor(db, it))
            .take(db.constructors(db[member].owner).count());
        if chain.take_while(|&it| position(it) <= position(member)).any(|it| it == member) {
            self.report(Code::CS0768, span, "this constructor calls itself through other constructors");
        }
    }
}

/// The constructor that another names with `: this(...)`.
fn chained_constructor(db: &crate::Program, constructor: MethodId) -> Option<MethodId> {
    let source = db[constructor].body()?;
    let BodySyntax::Constructor {
        initializer: Some(ast::ConstructorInitializer { is_base: false, keyword, args, .. }),
        ..
    } = &source.syntax
    else {
        return None;
    };
    let mut binder = Binder::new(db, &source.scope, Some(constructor));
    binder.add_parameters(&db[constructor].params, *keyword);
    let args = binder.bind_arguments(&args.list);
    Some(binder.resolve_constructor(binder.this_ty(), &args, None, *keyword)?.callee.method()?.def)
}
