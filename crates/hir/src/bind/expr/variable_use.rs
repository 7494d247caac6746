//! Using a local, a parameter or `this`, and the limits on capturing them.

use crate::bind::binder::Binder;
use crate::bind::context::{FrameId, This};
use crate::bind::locals::Progress;
use crate::lookup::Lookup;
use crate::{ExprId, ExprKind, FunctionKind, Member, MethodKind, Name, Ty, TypeDefId, VariableId, VariableKind};
use whet_diagnostics::{Code, Diagnostic, Span};

impl Binder<'_> {
    pub(super) fn use_variable(&mut self, id: VariableId, frame: FrameId, span: Span) -> ExprId {
        let progress = self.locals.progress[id];
        if progress != Progress::Declared {
            return self.report_early_use(id, progress, span);
        }
        if self.nodes[id].kind == VariableKind::Constant || self.in_nameof() {
            let variable = &mut self.nodes.variables[id];
            variable.is_mentioned = true;
            return match (variable.constant.clone(), variable.ty, variable.kind) {
                (Some(value), ty, _) => self.constant(value, ty, span),
                (None, ty, VariableKind::Constant) => self.typed_error(ty, span, []),
                (None, ..) => self.read(id, span),
            };
        }
        if let Some(field) = self.capture_field_of(id) {
            let this = self.add(ExprKind::This, self.this_ty(), span);
            return self.field_access(Some(this), self.db.field_ref(field), span);
        }
        if frame != self.cx.frame {
            self.check_capture(id, frame, span);
        }
        if self.db.is_pointer(self.nodes[id].ty) {
            self.require_unsafe(span);
        }
        self.read(id, span)
    }

    pub(super) fn report_early_use(&mut self, id: VariableId, progress: Progress, span: Span) -> ExprId {
        let (name, declared, kind) = (self.nodes[id].name, self.nodes[id].span, self.nodes[id].kind);
        let hides_field =
            || matches!(self.look_up(self.this_ty(), name), Lookup::Member { member: Member::Field(_), .. });
        let (code, message) = match progress {
            Progress::Evaluating => (Code::CS0110, format!("the constant `{name}` depends on its own value")),
            Progress::Inferring if kind == VariableKind::Out => {
                (Code::CS8196, format!("`{name}` has no type until the call that declares it is resolved"))
            }
            Progress::Inferring => (Code::CS0841, format!("`{name}` takes its type from an initializer that uses it")),
            _ if hides_field() => {
                (Code::CS0844, format!("`{name}` here is the local declared further down, which hides the field"))
            }
            _ => (Code::CS0841, format!("`{name}` is used before it is declared")),
        };
        self.diagnostics.push(Diagnostic::new(code, span, message).with_label(declared, "declared here"));
        if progress == Progress::Evaluating || (progress == Progress::Inferring && kind == VariableKind::Out) {
            return self.error_node(span, []);
        }
        let variable = self.add(ExprKind::Variable(id), Ty::ERROR, span);
        self.error_node(span, [variable])
    }

    pub(super) fn check_capture(&mut self, id: VariableId, frame: FrameId, span: Span) {
        self.locals.captured.push(id);
        let variable = &self.nodes[id];
        let (name, is_parameter) = (variable.name, variable.kind == VariableKind::Parameter);
        let code = match variable.ref_kind.is_by_ref() {
            true if is_parameter => Some(Code::CS1628),
            false if is_parameter && self.db.is_ref_struct(variable.ty) => Some(Code::CS9108),
            is_ref => (is_ref || self.db.is_ref_struct(variable.ty)).then_some(Code::CS8175),
        };
        let code = code.or((variable.kind == VariableKind::Fixed).then_some(Code::CS1764));
        if let Some(code) = code {
            self.report(code, span, format!("`{name}` cannot be captured, since it must not outlive its function"));
        }
        self.check_static_capture(frame, name, span);
    }

    /// The kind of the first `static` function between here and the one that declares something.
    pub(super) fn static_function_before(&self, declaring: Option<FrameId>) -> Option<FunctionKind> {
        let frames = std::iter::successors(Some(self.cx.frame), |&frame| self.frames[frame].parent);
        let between = frames.take_while(|&frame| Some(frame) != declaring).map(|frame| &self.frames[frame]);
        { between }.find(|frame| frame.is_static).map(|frame| frame.kind).filter(|_| !self.in_nameof())
    }

    pub(super) fn check_static_capture(&mut self, declaring: FrameId, name: Name, span: Span) {
        if let Some(kind) = self.static_function_before(Some(declaring)) {
            let code = if kind == FunctionKind::Local { Code::CS8421 } else { Code::CS8820 };
            self.report(code, span, format!("a `static` function cannot use `{name}`, which is declared outside it"));
        }
    }

    /// In a primary constructor, the field that stands for a parameter which members use.
    pub(super) fn capture_field_of(&self, id: VariableId) -> Option<crate::FieldId> {
        let (def, variable) = (self.enclosing_def()?, &self.nodes[id]);
        let constructor = self.db.primary_constructor(def).filter(|&it| Some(it) == self.member)?;
        let position = self.db[constructor].params.iter().position(|param| param.span == Some(variable.span))?;
        self.db.capture_field(def, position).filter(|field| self.db.instance_fields_of(def).contains(field))
    }

    pub(super) fn use_primary_parameter(&mut self, def: TypeDefId, position: usize, span: Span) -> ExprId {
        let db = self.db;
        let param = db
            .primary_constructor(def)
            .map(|constructor| &db[constructor].params[position])
            .expect("it was found there");
        if self.in_nameof() {
            return self.add(ExprKind::Default, param.ty, span);
        }
        let in_instance_member = self.enclosing_def() == Some(def)
            && self.cx.this == This::Available
            && self.member.is_some_and(|member| db[member].kind != MethodKind::Constructor);
        let field = db.capture_field(def, position).filter(|_| in_instance_member);
        // A use that is an error counts too, so that the parameter is not also said to be unread.
        self.captured_parameters.extend(field.map(|_| position));
        let (code, reason) = match field {
            None => (Code::CS9105, "only instance members and initializers of its type can use it"),
            Some(_) if param.ref_kind.is_by_ref() => (Code::CS9109, "a reference cannot be kept for a member"),
            Some(_) if db.is_ref_struct(param.ty) => (Code::CS9110, "a ref struct cannot be kept for a member"),
            Some(_) if db[def].is_value_type() && self.frame().parent.is_some() => {
                (Code::CS9111, "a nested function in a struct cannot use it")
            }
            Some(field) => {
                let this = self.implicit_this(span);
                return self.field_access(Some(this), db.field_ref(field), span);
            }
        };
        self.fail(code, span, format!("`{}` is a parameter of the primary constructor: {reason}", param.name))
    }

    pub(super) fn bind_this(&mut self, span: Span) -> ExprId {
        match self.cx.this {
            This::Available => self.implicit_this(span),
            This::Static if self.member.is_some() => {
                self.fail(Code::CS0026, span, "there is no `this` in a static member")
            }
            _ => self.fail(Code::CS0027, span, "`this` is not available here"),
        }
    }

    pub(super) fn bind_base(&mut self, span: Span) -> ExprId {
        match self.cx.this {
            This::Available => self.check_this_capture(span),
            This::Static if self.member.is_some() => {
                self.report(Code::CS1511, span, "there is no `base` in a static member");
            }
            _ => self.report(Code::CS1512, span, "`base` is not available here"),
        }
        match self.db.base_type(self.this_ty()) {
            Some(base) => self.add(ExprKind::Base, base, span),
            None if self.cx.this == This::Available => self.fail(Code::CS0174, span, "this type has no base class"),
            None => self.error_node(span, []),
        }
    }

    pub(in crate::bind) fn implicit_this(&mut self, span: Span) -> ExprId {
        self.check_this_capture(span);
        self.add(ExprKind::This, self.this_ty(), span)
    }

    pub(super) fn check_this_capture(&mut self, span: Span) {
        if self.frame().parent.is_none() || self.in_nameof() {
            return;
        }
        if let Some(kind) = self.static_function_before(None) {
            let code = if kind == FunctionKind::Local { Code::CS8422 } else { Code::CS8821 };
            self.report(code, span, "a `static` function cannot use `this`");
        } else if self.db.is_value_type(self.this_ty()) {
            let error = Diagnostic::new(Code::CS1673, span, "a nested function in a struct cannot use `this`");
            self.diagnostics.push(error.with_help("copy `this` to a local outside the function, and use that"));
        }
    }
}
