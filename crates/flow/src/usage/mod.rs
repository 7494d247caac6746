//! Variables, labels and local functions that are declared and not used, wherever control goes.

mod fields;
mod self_assignment;

use la_arena::ArenaMap;
use whet_diagnostics::{Code, Diagnostic};
use whet_hir::{
    Body, Const, ConversionKind, ExprId, ExprKind, FunctionId, LabelId, MethodKind, Program, Ty, VariableId,
    VariableKind,
};

pub use self::fields::FieldUsage;

/// What a body does with the things it declares.
pub(crate) struct Usage {
    pub(crate) fields: FieldUsage,
    variables: ArenaMap<VariableId, Use>,
    declared_variables: Vec<VariableId>,
    declared_functions: Vec<FunctionId>,
    used_functions: ArenaMap<FunctionId, ()>,
    defined_labels: Vec<LabelId>,
    used_labels: ArenaMap<LabelId, ()>,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// Only given values whose computation does nothing.
    Written,
    /// Given a value that may have a purpose of its own.
    Used,
    Read,
}

impl Usage {
    pub(crate) fn new(body: &Body) -> Self {
        Self {
            fields: FieldUsage::default(),
            variables: ArenaMap::with_capacity(body.variables.len()),
            declared_variables: Vec::new(),
            declared_functions: Vec::new(),
            used_functions: ArenaMap::new(),
            defined_labels: Vec::new(),
            used_labels: ArenaMap::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn declare_variable(&mut self, variable: VariableId) {
        self.declared_variables.push(variable);
    }

    pub(crate) fn declare_functions(&mut self, functions: &[FunctionId]) {
        self.declared_functions.extend(functions);
    }

    pub(crate) fn use_function(&mut self, function: FunctionId) {
        self.used_functions.insert(function, ());
    }

    pub(crate) fn define_label(&mut self, label: LabelId) {
        self.defined_labels.push(label);
    }

    pub(crate) fn use_label(&mut self, label: LabelId) {
        self.used_labels.insert(label, ());
    }

    pub(crate) fn read_variable(&mut self, variable: VariableId) {
        self.variables.insert(variable, Use::Read);
    }

    pub(crate) fn write_variable(&mut self, db: &Program, body: &Body, variable: VariableId, value: Option<ExprId>) {
        if *self.variables.entry(variable).or_insert(Use::Written) == Use::Written
            && is_use(db, body, body[variable].ty, value)
        {
            self.variables.insert(variable, Use::Used);
        }
    }

    /// Reading a field of a struct reads the struct too.
    pub(crate) fn read(&mut self, db: &Program, body: &Body, expr: ExprId) {
        for part in std::iter::successors(Some(expr), |&part| struct_receiver(db, body, part)) {
            match body[part].kind {
                ExprKind::Variable(variable) => self.read_variable(variable),
                ExprKind::Field { field, .. } => self.fields.read(db, field.def),
                _ => {}
            }
        }
    }

    /// Writing a field of a struct writes the field that holds the struct, and uses the local that does.
    pub(crate) fn write(&mut self, db: &Program, body: &Body, target: ExprId, mut value: Option<ExprId>) {
        let receiver = |&part: &ExprId| match body[part].kind {
            ExprKind::InlineArrayElement { array, .. } => Some(array),
            _ => struct_receiver(db, body, part),
        };
        for part in std::iter::successors(Some(target), receiver) {
            match body[part].kind {
                ExprKind::Variable(variable) => {
                    self.write_variable(db, body, variable, value.filter(|_| part == target));
                }
                ExprKind::Field { field, .. } => {
                    self.fields.write(db, field.def);
                    if is_use(db, body, body[part].ty, value) {
                        self.fields.read(db, field.def);
                    }
                }
                ExprKind::InlineArrayElement { .. } => value = None,
                _ => {}
            }
        }
    }

    /// Reports what is unused, and gives what only the whole program can judge.
    pub(crate) fn finish(mut self, db: &Program, body: &Body, diagnostics: &mut Vec<Diagnostic>) -> FieldUsage {
        diagnostics.append(&mut self.warnings);
        for &id in &self.declared_variables {
            let variable = &body[id];
            let (name, used) = (variable.name, self.variables.get(id).copied());
            let (code, message) = match variable.kind {
                _ if variable.is_mentioned || matches!(used, Some(Use::Used | Use::Read)) => continue,
                VariableKind::Local if used.is_some() => (Code::CS0219, "is assigned, but its value is never used"),
                VariableKind::Constant => (Code::CS0219, "is a constant that is never used"),
                VariableKind::Local | VariableKind::Catch => (Code::CS0168, "is declared but never used"),
                _ => continue,
            };
            diagnostics.push(Diagnostic::new(code, variable.span, format!("`{name}` {message}")));
        }
        for &id in self.declared_functions.iter().filter(|&&id| !self.used_functions.contains_idx(id)) {
            let Some(symbol) = body[id].symbol.filter(|symbol| !body.mentioned_functions.contains(symbol)) else {
                continue;
            };
            let message = format!("the local function `{}` is never used", db[symbol].name);
            diagnostics.push(Diagnostic::new(Code::CS8321, body[id].name_span, message));
        }
        for &id in self.defined_labels.iter().filter(|&&id| !self.used_labels.contains_idx(id)) {
            let Some(name) = body[id].name else { continue };
            diagnostics.push(Diagnostic::new(
                Code::CS0164,
                body[id].span,
                format!("no `goto` names the label `{name}`"),
            ));
        }
        self.report_unread_primary_parameters(db, body, diagnostics);
        body.mentioned_fields.iter().for_each(|&field| self.fields.read(db, field));
        self.fields
    }

    /// A parameter that a member uses is read here too, to be stored in its field.
    fn report_unread_primary_parameters(&self, db: &Program, body: &Body, diagnostics: &mut Vec<Diagnostic>) {
        let method = &db[body.owner];
        if method.kind != MethodKind::Constructor || db.primary_constructor(method.owner) != Some(body.owner) {
            return;
        }
        let code = if db[method.owner].is_record() { Code::CS8907 } else { Code::CS9113 };
        for &id in &body[body.root].parameters {
            let (parameter, used) = (&body[id], self.variables.get(id).copied());
            // The caller reads what is written through a reference.
            if !(parameter.is_mentioned
                || used == Some(Use::Read)
                || (used.is_some() && parameter.ref_kind.is_by_ref()))
            {
                diagnostics.push(Diagnostic::new(
                    code,
                    parameter.span,
                    format!("the parameter `{}` is never read", parameter.name),
                ));
            }
        }
    }
}

/// The struct of which `expr` is a field, and so a part.
pub(crate) fn struct_receiver(db: &Program, body: &Body, expr: ExprId) -> Option<ExprId> {
    let ExprKind::Field { receiver, field } = body[expr].kind else { return None };
    receiver.filter(|_| db[db[field.def].owner].is_value_type())
}

/// Whether storing `value` in a variable of type `ty` may have a purpose even if nothing reads it: keeping an object
/// alive, or showing a result in a debugger. An unknown value may.
fn is_use(db: &Program, body: &Body, ty: Ty, value: Option<ExprId>) -> bool {
    let Some(value) = value.filter(|&value| ty != Ty::ERROR && body[value].ty != Ty::ERROR) else { return true };
    if ty != Ty::STRING && db.is_reference_type(ty) {
        let mut uncast = value;
        while let ExprKind::Convert { operand, kind: ConversionKind::Upcast | ConversionKind::Identity, .. } =
            body[uncast].kind
        {
            uncast = operand;
        }
        return body.constant(uncast) != Some(&Const::Null);
    }
    db.is_pointer(ty) || does_work(db, body, value)
}

fn does_work(db: &Program, body: &Body, mut value: ExprId) -> bool {
    let is_number = |expr: ExprId| {
        let ty = db.strip_nullable(body[expr].ty);
        ty.is_numeric() || db.is_enum(ty)
    };
    loop {
        match &body[value].kind {
            ExprKind::Convert { kind: ConversionKind::Method(_), operand, .. } => {
                if body[value].ty != Ty::DECIMAL && body[*operand].ty != Ty::DECIMAL {
                    return true;
                }
                value = *operand;
            }
            &ExprKind::Convert { operand, .. } => value = operand,
            // Such as `byte b = 256`.
            ExprKind::Error(parts)
                if let [part] = parts[..]
                    && is_number(value)
                    && is_number(part.value)
                    && body[part.value].ty != body[value].ty =>
            {
                value = part.value;
            }
            // An interpolated string was not always a constant, and gave no warning then.
            ExprKind::Constant(Const::String(_)) => return db.sources.text(body[value].span).starts_with('$'),
            ExprKind::Constant(_) | ExprKind::Default | ExprKind::Utf8String(_) | ExprKind::Tuple(_) => return false,
            _ => return true,
        }
    }
}
