//! What can be done with an expression: read, assigned, or passed by reference.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::locals::Local;
use crate::convert::Form;
use crate::{
    ConversionKind, DynamicKind, ExprId, ExprKind, FieldKind, FieldRef, MethodKind, MethodTarget, PropertyAccess,
    RefKind, TyKind, VariableId, VariableKind,
};

/// What is done with a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::bind) enum Use {
    Assign,
    /// Read, then assigned.
    Compound,
    Increment,
    /// A `ref` or `out` argument, or a `ref` initializer.
    Reference,
    /// The right side of `= ref`.
    Rebind,
    RebindReadonly,
    ReadonlyReference,
    Return,
    ReturnReadonly,
    Address,
}

impl Use {
    pub(in crate::bind) fn by_reference(kind: RefKind) -> Self {
        if kind.is_readonly() { Self::ReadonlyReference } else { Self::Reference }
    }

    fn is_assignment(self) -> bool {
        matches!(self, Self::Assign | Self::Compound | Self::Increment)
    }

    fn writes(self) -> bool {
        self.is_assignment() || matches!(self, Self::Reference | Self::Rebind | Self::Return)
    }

    /// Picks among the codes for an assignment, a reference and a return.
    fn code(self, [assign, reference, returned]: [Code; 3]) -> Code {
        match self {
            Self::Return => returned,
            _ if self.is_assignment() || self == Self::Rebind => assign,
            _ => reference,
        }
    }

    fn verb(self) -> &'static str {
        match self {
            Self::Address => "have its address taken",
            Self::Return | Self::ReturnReadonly => "be returned by reference",
            _ if self.is_assignment() => "be assigned",
            _ => "be used by reference",
        }
    }
}

/// One check of one expression, as it goes down through the struct fields that the expression is made of.
#[derive(Debug, Clone, Copy)]
struct Check {
    usage: Use,
    /// The whole expression.
    span: Span,
    /// What is being looked at only holds the variable that is used.
    is_container: bool,
}

type Objection = (Code, Span, String);

impl Check {
    fn refuse(self, whole: [Code; 3], container: [Code; 3], what: &str) -> Result<(), Objection> {
        let (codes, part) = if self.is_container { (container, "a field of ") } else { (whole, "") };
        Err((self.usage.code(codes), self.span, format!("{part}{what} cannot {}", self.usage.verb())))
    }

    fn readonly_reference(self, what: &str) -> Result<(), Objection> {
        if !self.usage.writes() {
            return Ok(());
        }
        self.refuse([Code::CS8331, Code::CS8329, Code::CS8333], [Code::CS8332, Code::CS8330, Code::CS8334], what)
    }

    fn not_a_variable(self, span: Span) -> Objection {
        let code = match self.usage {
            Use::Assign | Use::Compound => Code::CS0131,
            Use::Increment => Code::CS1059,
            Use::Reference | Use::Rebind | Use::RebindReadonly => Code::CS1510,
            Use::Address => Code::CS0211,
            Use::ReadonlyReference | Use::Return | Use::ReturnReadonly => Code::CS8156,
        };
        (code, span, format!("this is no variable, so it cannot {}", self.usage.verb()))
    }
}

impl Binder<'_> {
    /// An expression that must be a variable, or for an assignment a property.
    pub(in crate::bind) fn bind_place(&mut self, id: ast::ExprId, usage: Use) -> ExprId {
        if let ast::Expr { kind: ast::ExprKind::Call { callee, .. }, span } = *self.syntax(id)
            && matches!(&self.syntax(callee).kind, ast::ExprKind::Name(name) if name.ident.is_contextual("var"))
        {
            self.report(Code::CS8199, span, "`var (...)` can only be the left side of a deconstruction");
        }
        let meaning = self.bind_meaning(id);
        self.place_of(meaning, id, usage)
    }

    pub(super) fn place_of(&mut self, meaning: super::Meaning, id: ast::ExprId, usage: Use) -> ExprId {
        let (syntax, check) = (self.syntax(id), Check { usage, span: self.syntax(id).span, is_container: false });
        if let super::Meaning::Type(ty) = meaning
            && ty != crate::Ty::ERROR
        {
            return self.fail(Code::CS0118, syntax.span, format!("{} is a type, not a variable", self.show(ty)));
        }
        let operand = self.unchecked_operand(meaning, syntax.span);
        let objection = match (&operand.form, &syntax.kind) {
            (_, ast::ExprKind::Name(name))
                if matches!(self.locals.find(self.cx.locals, name.ident.name), Some((Local::Range { .. }, _))) =>
            {
                check.refuse([Code::CS1947, Code::CS1939, Code::CS1939], [Code::CS1947; 3], "a range variable").err()
            }
            (&Form::Value(value), _) => {
                let place = self.auto_property_as_field(value);
                return self.check_place(place, usage);
            }
            (Form::Group(_), _) => {
                check.refuse([Code::CS1656, Code::CS1657, Code::CS1657], [Code::CS1656; 3], "a method").err()
            }
            _ => None,
        };
        let (code, span, message) = objection.unwrap_or_else(|| check.not_a_variable(operand.span));
        self.report(code, span, message);
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    /// In a constructor, an auto-property without a setter is assigned through its field; in a struct, every one is.
    fn auto_property_as_field(&mut self, expr: ExprId) -> ExprId {
        let ExprKind::Property(access) = &self.nodes[expr].kind else { return expr };
        let (receiver, owner, property) = (access.receiver, access.property.owner, &self.db[access.property.def]);
        let acts_as_field = access.setter.is_none() || (self.db.is_value_type(owner) && receiver.is_some());
        match property.backing_field.map(|def| FieldRef { def, owner }) {
            Some(field) if acts_as_field && self.is_constructing(receiver, field, &[MethodKind::Constructor]) => {
                self.field_access(receiver, field, self.span(expr))
            }
            _ => expr,
        }
    }

    /// Whether this is one of the functions that set up the object, or the type, that a field belongs to.
    fn is_constructing(&self, receiver: Option<ExprId>, field: FieldRef, instance_kinds: &[MethodKind]) -> bool {
        let Some(method) = self.member.map(|member| &self.db[member]).filter(|_| self.frame().parent.is_none()) else {
            return false;
        };
        field.owner == self.this_ty()
            && match receiver {
                None => method.kind == MethodKind::StaticConstructor,
                Some(receiver) => {
                    matches!(self.nodes[receiver].kind, ExprKind::This)
                        && instance_kinds.contains(&method.kind)
                        && (method.kind != MethodKind::Setter || method.is_init_only())
                }
            }
    }

    /// Reports a property that cannot be read.
    pub(in crate::bind) fn check_readable(&mut self, expr: ExprId) -> ExprId {
        let span = self.span(expr);
        let objection = match &self.nodes[expr].kind {
            _ if self.in_nameof() => None,
            ExprKind::Property(access) => self.accessor_objection(access, MethodKind::Getter, span).err(),
            &ExprKind::FixedBuffer(field) if !self.may_pin() && self.is_moveable(field) => Some((
                Code::CS1666,
                span,
                "a fixed-size buffer of a moveable variable needs a `fixed` statement".to_owned(),
            )),
            _ => None,
        };
        match objection {
            Some(objection) => self.refused(expr, objection),
            None => self.auto_property_as_field(expr),
        }
    }

    /// Gives the expression back, or an error node if it cannot be used so.
    pub(in crate::bind) fn check_place(&mut self, expr: ExprId, usage: Use) -> ExprId {
        match self.objection(expr, Check { usage, span: self.span(expr), is_container: false }) {
            Ok(()) => expr,
            Err(objection) => {
                let refused = self.refused(expr, objection);
                // A field counts as both read and assigned here, so that the error brings no warning with it.
                if usage.writes()
                    && matches!(self.nodes[expr].kind, ExprKind::Field { .. } | ExprKind::InlineArrayElement { .. })
                    && let ExprKind::Error(parts) = &mut self.nodes.exprs[refused].kind
                {
                    parts[0].ref_kind = RefKind::Ref;
                }
                refused
            }
        }
    }

    /// Giving a `ref` field another reference changes the struct that holds it.
    pub(super) fn check_holder_is_writable(&mut self, holder: ExprId, span: Span) {
        if let Err((code, span, message)) =
            self.objection(holder, Check { usage: Use::Assign, span, is_container: true })
        {
            self.report(code, span, message);
        }
    }

    pub(in crate::bind) fn is_writable(&self, expr: ExprId) -> bool {
        self.objection(expr, Check { usage: Use::Reference, span: self.span(expr), is_container: false }).is_ok()
    }

    fn refused(&mut self, expr: ExprId, (code, span, message): Objection) -> ExprId {
        self.report(code, span, message);
        self.error_node(self.span(expr), [expr])
    }

    /// How a call or a property returns.
    pub(in crate::bind) fn returned_ref_kind(&self, expr: ExprId) -> RefKind {
        match &self.nodes[expr].kind {
            ExprKind::Call(call) => self.db[call.target.method.def].return_ref,
            ExprKind::Property(access) => self.db[access.property.def].ref_kind,
            &ExprKind::CallPointer { pointer, .. }
                if let TyKind::FunctionPointer(it) = self.db.kind(self.ty(pointer)) =>
            {
                it.return_ref
            }
            _ => RefKind::Value,
        }
    }

    fn objection(&self, expr: ExprId, check: Check) -> Result<(), Objection> {
        use ExprKind as K;
        let span = self.span(expr);
        let is_plain_assignment = check.usage.is_assignment() && !check.is_container;
        let is_like_property = match &self.nodes[expr].kind {
            K::Dynamic(it) => matches!(it.kind, DynamicKind::Member(_) | DynamicKind::Index),
            kind => matches!(kind, K::Property(_)),
        };
        match &self.nodes[expr].kind {
            _ if self.is_error(expr) => Ok(()),
            K::ArrayElement { .. } | K::Dereference(_) | K::Discard | K::Placeholder(_) => Ok(()),
            K::Variable(variable) => self.variable_objection(*variable, check),
            K::This if self.this_is_writable() || (!check.usage.writes() && self.is_variable(expr)) => Ok(()),
            K::This if check.usage == Use::Address => Err(check.not_a_variable(span)),
            K::This => check.refuse(
                [Code::CS1604, Code::CS1605, Code::CS8354],
                [Code::CS1604, Code::CS1605, Code::CS8354],
                "the read-only `this`",
            ),
            K::Field { receiver, field } => self.field_objection(*receiver, *field, check),
            K::InlineArrayElement { array, .. } => match self.objection(*array, check) {
                Ok(()) => Ok(()),
                Err(_) if self.is_variable(*array) => {
                    check.readonly_reference("an element of a read-only inline array")
                }
                Err(_) => Err(check.not_a_variable(span)),
            },
            K::WithReceiver { access: inner, .. } | K::RefAssign { target: inner, .. } => self.objection(*inner, check),
            K::Conditional { when_true, when_false, is_ref: true, .. } => [*when_true, *when_false]
                .into_iter()
                .try_for_each(|arm| self.objection(arm, Check { span: self.span(arm), ..check })),
            K::Dynamic(_) if is_plain_assignment && is_like_property => Ok(()),
            _ if self.returned_ref_kind(expr).is_readonly() => {
                check.readonly_reference("what is returned as `ref readonly`")
            }
            _ if self.returned_ref_kind(expr).is_by_ref() => Ok(()),
            K::Property(access) if is_plain_assignment => self.setter_objection(access, check),
            K::Property(_) | K::Call(_) if check.is_container => {
                let effect = if check.usage.is_assignment() {
                    "changing it would have no effect"
                } else {
                    "its fields are no variables"
                };
                Err((Code::CS1612, span, format!("this gives a copy of the struct, so {effect}")))
            }
            _ if is_like_property && check.usage == Use::Reference => {
                Err((Code::CS0206, span, "a property or indexer cannot be passed by reference".to_owned()))
            }
            K::Convert { kind: ConversionKind::Unbox, .. } => Err((
                Code::CS0445,
                Span { start: check.span.start, ..span },
                "unboxing gives a copy, so changing it would have no effect".to_owned(),
            )),
            _ => Err(check.not_a_variable(if check.is_container { span } else { check.span })),
        }
    }

    fn this_is_writable(&self) -> bool {
        let method = self.member.map(|member| &self.db[member]);
        let sets_up = method.is_some_and(|it| it.kind == MethodKind::Constructor || it.is_init_only());
        let is_readonly = self.db.is_readonly_struct(self.this_ty()) || method.is_some_and(crate::Method::is_readonly);
        self.db.is_value_type(self.this_ty()) && (sets_up || !is_readonly)
    }

    fn variable_objection(&self, id: VariableId, check: Check) -> Result<(), Objection> {
        let variable = &self.nodes[id];
        let keyword = match variable.kind {
            _ if variable.ref_kind.is_by_ref() && !variable.ref_kind.is_readonly() || !check.usage.writes() => {
                return Ok(());
            }
            VariableKind::Parameter if variable.ref_kind.is_readonly() => {
                return check.readonly_reference(&format!("the read-only reference `{}`", variable.name));
            }
            VariableKind::Local if variable.ref_kind.is_readonly() => {
                let (part, name) = (if check.is_container { "a field of " } else { "" }, variable.name);
                let message = format!("{part}the read-only reference `{name}` cannot {}", check.usage.verb());
                return Err((check.not_a_variable(check.span).0, check.span, message));
            }
            VariableKind::Foreach => "foreach",
            VariableKind::Using => "using",
            VariableKind::Fixed => "fixed",
            _ => return Ok(()),
        };
        let what = format!("the `{keyword}` variable `{}`", variable.name);
        check.refuse([Code::CS1656, Code::CS1657, Code::CS1657], [Code::CS1654, Code::CS1655, Code::CS1655], &what)
    }

    pub(super) fn field_is_frozen(&self, receiver: Option<ExprId>, field: FieldRef) -> bool {
        self.db[field.def].is_readonly()
            && !self.is_constructing(receiver, field, &[MethodKind::Constructor, MethodKind::Setter])
    }

    fn field_objection(&self, receiver: Option<ExprId>, field: FieldRef, check: Check) -> Result<(), Objection> {
        let symbol = &self.db[field.def];
        let what = || format!("the read-only field `{}`", symbol.name);
        match (symbol.ref_kind, symbol.kind, receiver) {
            (RefKind::RefReadonly, ..) => check.readonly_reference(&what()),
            (RefKind::Ref, ..) => Ok(()),
            _ if !check.usage.writes() || !self.field_is_frozen(receiver, field) => match receiver {
                Some(receiver) if self.db.is_value_type(self.ty(receiver)) => {
                    self.objection(receiver, Check { is_container: true, ..check })
                }
                _ => Ok(()),
            },
            (_, FieldKind::Capture(_), _) => check.refuse(
                [Code::CS9114, Code::CS9116, Code::CS9115],
                [Code::CS9117, Code::CS9119, Code::CS9118],
                "a primary constructor parameter of a read-only struct",
            ),
            (_, _, None) => check.refuse(
                [Code::CS0198, Code::CS0199, Code::CS8161],
                [Code::CS1650, Code::CS1651, Code::CS8163],
                &what(),
            ),
            (_, _, Some(_)) => check.refuse(
                [Code::CS0191, Code::CS0192, Code::CS8160],
                [Code::CS1648, Code::CS1649, Code::CS8162],
                &what(),
            ),
        }
    }

    fn setter_objection(&self, access: &PropertyAccess, check: Check) -> Result<(), Objection> {
        let setter = &self.db[self.accessor_objection(access, MethodKind::Setter, check.span)?.method.def];
        if setter.is_init_only() && !access.receiver.is_some_and(|receiver| self.is_being_initialized(receiver)) {
            let name = self.db.display_member(access.property.def);
            return Err((
                Code::CS8852,
                check.span,
                format!("`{name}` is `init`-only: only an initializer or constructor can set it"),
            ));
        }
        if let Some(receiver) = access.receiver
            && self.db.is_value_type(self.ty(receiver))
            && !setter.is_readonly()
            && !self.db.is_readonly_struct(self.ty(receiver))
        {
            self.objection(receiver, Check { is_container: true, ..check })?;
        }
        if check.usage != Use::Assign {
            self.accessor_objection(access, MethodKind::Getter, check.span)?;
        }
        Ok(())
    }

    fn is_being_initialized(&self, receiver: ExprId) -> bool {
        match self.nodes[receiver].kind {
            ExprKind::Placeholder(placeholder) => self.cx.new_object == Some(placeholder),
            ExprKind::This | ExprKind::Base => {
                let method = self.member.map(|member| &self.db[member]).filter(|_| self.frame().parent.is_none());
                method.is_some_and(|it| it.kind == MethodKind::Constructor || it.is_init_only())
            }
            _ => false,
        }
    }

    fn accessor_objection(
        &self,
        access: &PropertyAccess,
        kind: MethodKind,
        span: Span,
    ) -> Result<MethodTarget, Objection> {
        let db = self.db;
        let (target, missing, hidden, word) = match kind {
            MethodKind::Getter => (access.getter, Code::CS0154, Code::CS0271, "get"),
            _ => (access.setter, Code::CS0200, Code::CS0272, "set"),
        };
        let refuse = |code, problem: &str| {
            (code, span, format!("the `{word}` accessor of `{}` {problem}", db.display_member(access.property.def)))
        };
        let target = target.ok_or_else(|| refuse(missing, "does not exist"))?;
        let through = access.receiver.and_then(|receiver| self.access_through(receiver));
        if !db.is_accessible(target.method.def, self.enclosing_def(), through) {
            let only_the_receiver_is_wrong = db.is_accessible(target.method.def, self.enclosing_def(), None);
            return Err(refuse(
                if only_the_receiver_is_wrong { Code::CS1540 } else { hidden },
                "is not accessible here",
            ));
        }
        if access.receiver.is_some_and(|receiver| self.is_base(receiver)) && db[target.method.def].is_abstract() {
            return Err(refuse(Code::CS0205, "is abstract in the base class"));
        }
        Ok(target)
    }
}
