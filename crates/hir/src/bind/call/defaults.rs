//! The values of omitted arguments.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::convert;
use crate::lookup::Lookup;
use crate::overload::Callee;
use crate::{Argument, CallerInfo, Const, ExprId, FieldRef, Member, MethodKind, Param, Ty, WellKnown};

/// Where caller information says that a call is.
#[derive(Clone, Copy)]
pub(in crate::bind) enum CallOrigin {
    /// On the line of this offset.
    At(u32),
    /// The call of a base constructor that is not written, and so gets no caller information.
    Implied,
}

impl CallOrigin {
    pub(in crate::bind) fn of_arguments(written: &ast::Arguments) -> Self {
        Self::At(written.span.start)
    }
}

impl Binder<'_> {
    /// Runs `bind`, in which the call at `span` has this origin. Any other call is where its span starts.
    pub(in crate::bind) fn call_from<T>(
        &mut self,
        span: Span,
        origin: CallOrigin,
        bind: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.call_origin.replace((span, origin));
        let result = bind(self);
        self.call_origin = outer;
        result
    }

    pub(super) fn add_defaults(&mut self, callee: Callee, arguments: &mut Vec<Argument>, span: Span) {
        let params = callee.params(self.db);
        if arguments.len() < params.len() && self.in_expression_tree() {
            self.report(Code::CS0854, span, "a call in an expression tree cannot leave out optional arguments");
        }
        for (position, param) in params.iter().enumerate() {
            if arguments.len() == params.len() {
                break;
            }
            if arguments.iter().any(|it| usize::from(it.parameter) == position) {
                continue;
            }
            let ty = callee.param_type(self.db, position);
            let value = match self.caller_info(param, params, arguments, span) {
                Some(value) if convert::implicit(self.db, self.ty(value), ty).is_some() => self.convert_expr(value, ty),
                _ => self.declared_default(param, ty, span),
            };
            arguments.push(Argument::new(value, position as u16, param.ref_kind));
        }
    }

    fn declared_default(&mut self, param: &Param, ty: Ty, span: Span) -> ExprId {
        let db = self.db;
        let Some(value) = db.param_default(param) else {
            let missing = db.well_known_type(WellKnown::Missing, &[]);
            return match self.look_up(missing, name!("Value")) {
                Lookup::Member { member: Member::Field(def), owner } if db.erased(ty) == Ty::OBJECT => {
                    let value = self.field_access(None, FieldRef { def, owner }, span);
                    self.convert_expr(value, ty)
                }
                _ => self.default_value(ty, span),
            };
        };
        let core = db.strip_nullable(ty);
        let own = match value {
            Const::Null => return self.default_value(ty, span),
            Const::Int(_) if db.is_enum(core) || core.is_integer() || core == Ty::CHAR => core,
            Const::Float(_) if core == Ty::FLOAT => core,
            &Const::Int(number) => {
                if crate::constant::fits(number, Ty::INT) {
                    Ty::INT
                } else {
                    Ty::LONG
                }
            }
            Const::Float(_) => Ty::DOUBLE,
            Const::Bool(_) => Ty::BOOL,
            Const::Decimal(_) => Ty::DECIMAL,
            Const::String(_) => Ty::STRING,
        };
        let constant = self.constant(value.clone(), own, span);
        self.convert_expr(constant, ty)
    }

    fn caller_info(&mut self, param: &Param, params: &[Param], arguments: &[Argument], span: Span) -> Option<ExprId> {
        let db = self.db;
        let offset = match self.call_origin.filter(|&(call, _)| call == span) {
            Some((_, CallOrigin::Implied)) => return None,
            Some((_, CallOrigin::At(offset))) => offset,
            None => span.start,
        };
        let (source, directives) = (&db.sources[span.file], &db.tree(span.file).directives);
        let remapped = || directives.line_directive_at(offset).filter(|it| it.line.is_some());
        Some(match param.caller_info? {
            CallerInfo::LineNumber => {
                let line = source.line_index(offset);
                let distance = |it: &&ast::LineDirective| line.saturating_sub(source.line_index(it.offset) + 1);
                let number = remapped().map_or(line + 1, |it| it.line.unwrap_or(1) as usize + distance(&it));
                self.int(number, span)
            }
            CallerInfo::FilePath => {
                self.string(remapped().and_then(|it| it.path.as_deref()).unwrap_or(source.name()), span)
            }
            CallerInfo::MemberName => self.string(self.caller_name()?, span),
            CallerInfo::ArgumentExpression => {
                let position = params.iter().position(|it| Some(it.name) == db.caller_argument(param))?;
                let argument = arguments.iter().find(|it| usize::from(it.parameter) == position)?;
                let text = Some(self.span(argument.value)).filter(|&it| it != span)?;
                self.string(db.sources.text(text), span)
            }
        })
    }

    fn caller_name(&self) -> Option<&'static str> {
        let db = self.db;
        let member = match self.cx.scope.member.or(self.member.map(Member::from))? {
            Member::Type(_) => return None,
            Member::Method(method) if db[method].kind == MethodKind::Lambda || db[method].is_local_function() => {
                self.member?.into()
            }
            member => member,
        };
        let named = match member {
            Member::Method(method) => db[method].associated.unwrap_or(member),
            Member::Field(field) => match db[field].kind {
                crate::FieldKind::Property(property) => property.into(),
                _ => member,
            },
            _ => member,
        };
        let name = named.name(db).as_str();
        Some(if named.explicit_interface(db).is_some() { name.rsplit('.').next().unwrap_or(name) } else { name })
    }
}
