//! The expressions outside bodies: attributes, default values and constants.

use whet_diagnostics::Code;
use whet_syntax::ast;

use super::binder::Binder;
use super::context::Within;
use crate::lookup::Lookup;
use crate::overload::Callee;
use crate::{
    Accessibility, Attribute, AttributeValue, Const, ConversionKind, ExprId, ExprKind, Member, NamedArgument,
    PropertyRef, Ty, TyKind, WellKnown, convert,
};

impl Binder<'_> {
    pub(super) fn bind_attribute(&mut self, syntax: &ast::Attribute, class: Ty) -> Option<Attribute> {
        (class != Ty::ERROR)
            .then(|| self.inside(Within::ATTRIBUTE, |it| it.bind_attribute_arguments(syntax, class)))
            .flatten()
    }

    fn bind_attribute_arguments(&mut self, syntax: &ast::Attribute, class: Ty) -> Option<Attribute> {
        let (db, name) = (self.db, self.cx.tree[syntax.name].span);
        let args = self.bind_arguments(&syntax.args);
        let mut named = Vec::new();
        for (index, &(member, value)) in syntax.named_args.iter().enumerate() {
            if syntax.named_args[..index].iter().any(|it| it.0.name == member.name) {
                self.report(Code::CS0643, member.span, format!("`{}` is given twice", member.name));
            }
            named.push(self.bind_named_argument(class, member, value));
        }
        let candidate = self.resolve_constructor(class, &args, Some(class), name)?;
        let Callee::Method(constructor) = candidate.callee else { return None };
        self.check_use(constructor.def.into(), syntax.span);
        if let Some(ty) = db.param_types(constructor).find(|&ty| !self.is_attribute_type(ty)) {
            self.report(Code::CS0181, name, format!("an attribute's constructor cannot take a {}", self.show(ty)));
            return None;
        }
        let mut arguments = self.finish_arguments(&candidate, args, &mut None, syntax.span);
        arguments.sort_by_key(|it| it.parameter);
        let arguments: Vec<_> = arguments.iter().map(|it| self.attribute_value(it.value)).collect();
        Some(Attribute {
            constructor,
            arguments: arguments.into_iter().collect::<Option<_>>()?,
            named: named.into_iter().collect::<Option<_>>()?,
        })
    }

    fn bind_named_argument(&mut self, class: Ty, name: ast::Ident, value: ast::ExprId) -> Option<NamedArgument> {
        let db = self.db;
        let is_public = |member: Member| member.accessibility(db) == Accessibility::Public;
        let (code, problem) = match self.look_up(class, name.name) {
            Lookup::Member { member, owner } => {
                let is_settable = match member {
                    Member::Field(field) => !db[field].is_readonly(),
                    Member::Property(def) => {
                        let property = PropertyRef { def, owner };
                        [db.getter(property), db.setter(property)]
                            .iter()
                            .all(|it| it.is_some_and(|it| is_public(it.def.into())))
                    }
                    _ => false,
                };
                let ty = db.member_type(member.ty(db), owner);
                if !is_settable || !is_public(member) || member.is_static(db) {
                    (Code::CS0617, "is no public, writable instance field or property")
                } else if self.is_attribute_type(ty) {
                    self.check_use(member, name.span);
                    let value = self.bind_as(value, ty);
                    return Some(NamedArgument { member, ty, value: self.attribute_value(value)? });
                } else {
                    (Code::CS0655, "has a type that an attribute cannot store")
                }
            }
            Lookup::Missing => (Code::CS0246, "is no member of this attribute"),
            Lookup::Inaccessible(_) => (Code::CS0122, "is not accessible"),
            _ => (Code::CS0617, "is no field or property"),
        };
        self.report(code, name.span, format!("`{}` {problem}", name.name));
        None
    }

    fn is_attribute_type(&self, ty: Ty) -> bool {
        let single = if let TyKind::Array { element, rank: 1 } = *self.db.kind(ty) { element } else { ty };
        (single.is_simple() && !matches!(single, Ty::DECIMAL | Ty::NINT | Ty::NUINT))
            || matches!(single, Ty::STRING | Ty::OBJECT | Ty::ERROR)
            || self.db.is_enum(single)
            || self.db.is_well_known(single, WellKnown::Type)
    }

    fn attribute_value(&mut self, expr: ExprId) -> Option<AttributeValue> {
        let (db, ty, span) = (self.db, self.ty(expr), self.span(expr));
        match self.nodes[expr].kind.clone() {
            _ if self.is_error(expr) => return None,
            ExprKind::Constant(value) if self.is_attribute_type(ty) || value == Const::Null => {
                return Some(AttributeValue::Const { ty, value });
            }
            ExprKind::TypeOfUnbound(def) => return Some(AttributeValue::Type(db.self_type(def))),
            ExprKind::TypeOf(operand) if db.contains_type_param(operand) => {
                self.report(Code::CS0416, span, "an attribute cannot name a type parameter");
                return None;
            }
            ExprKind::TypeOf(operand) => return Some(AttributeValue::Type(operand)),
            ExprKind::Convert {
                operand,
                kind: ConversionKind::Box | ConversionKind::Upcast | ConversionKind::Identity,
                ..
            } if ty == Ty::OBJECT || ty == self.ty(operand) => {
                return self.attribute_value(operand);
            }
            ExprKind::NewArray { lengths, elements }
                if self.is_attribute_type(ty)
                    && (elements.is_some() || self.nodes.constant(lengths[0]) == Some(&Const::Int(0))) =>
            {
                let elements: Vec<_> =
                    elements.iter().flatten().map(|&element| self.attribute_value(element)).collect();
                return Some(AttributeValue::Array {
                    element_ty: db.array_element(ty)?,
                    elements: elements.into_iter().collect::<Option<_>>()?,
                });
            }
            _ => {}
        }
        if !self.holds_error(expr) {
            self.report(Code::CS0182, span, "an attribute takes only constants, `typeof` and arrays of them");
        }
        None
    }

    /// The default value of a parameter; [`Const::Null`] also stands for `default`.
    pub(super) fn bind_default_value(&mut self, syntax: ast::ExprId, param: &crate::Param) -> Option<Const> {
        let (operand, written) = (self.bind_operand(syntax), self.syntax(syntax).span);
        let (name, ty) = (param.span.unwrap_or(written), param.ty);
        let is_standard = matches!(operand.form, convert::Form::Default | convert::Form::New(_))
            || convert::implicit_from(self, &operand, ty).is_some_and(|it| !matches!(it, convert::Conversion::User(_)));
        let shown = self.describe(&operand);
        let value = if is_standard { self.convert(operand, ty) } else { self.natural(operand) };
        let constant = match self.nodes[value].kind {
            _ if self.holds_error(value) => return None,
            ExprKind::Default => Some((Const::Null, ty)),
            ExprKind::Convert { operand, kind: ConversionKind::Wrap, .. }
                if matches!(self.nodes[operand].kind, ExprKind::Default) =>
            {
                self.report(Code::CS1770, name, format!("a nullable {shown} can only default to `null`"));
                return None;
            }
            _ => self.constant_under_conversions(value),
        };
        match constant {
            None => self.report(
                Code::CS1736,
                written,
                "a default value must be a constant, `default` or `new()` of a struct",
            ),
            Some(_) if !is_standard => {
                self.report(Code::CS1750, name, format!("{shown} cannot be the default of a {}", self.show(ty)));
            }
            Some((value, _)) if value != Const::Null && ty != Ty::STRING && self.db.is_reference_type(ty) => {
                self.report(Code::CS1763, name, format!("a {} can only default to `null`", self.show(ty)));
            }
            Some((value, _)) => return Some(value),
        }
        None
    }
}
