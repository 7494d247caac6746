//! Fields, constants, fixed-size buffers and enum members.

use whet_syntax::ast::{self, ModifierSet as M};
use whet_syntax::name;

use super::attributes::{Location, Written};
use super::members::{Members, Site};
use super::modifiers::{self, ACCESS};
use crate::symbols::{ConstSource, LazyConst};
use crate::{Accessibility, Const, Field, FieldId, FieldKind, InitializerValue, Scope, SymbolFlags, Ty};

impl Members<'_> {
    pub(super) fn declare_fields(&mut self, site: Site<'_>, syntax: ast::RefType, declarators: &[ast::Declarator]) {
        let db = self.db;
        let Some(first) = declarators.first() else { return };
        let written = &site.syntax.modifiers;
        // `abstract` is let through for an error of its own.
        let allowed = ACCESS
            | M::NEW
            | M::UNSAFE
            | M::ABSTRACT
            | match written.set {
                set if set.contains(M::FIXED) => M::FIXED,
                set if set.contains(M::CONST) => M::CONST | M::STATIC,
                set if set.contains(M::STATIC) => M::STATIC | M::READONLY | M::VOLATILE,
                _ => M::READONLY | M::VOLATILE | M::REQUIRED,
            };
        let set = db.allowed_modifiers(written, allowed, first.name.span, &mut self.diags);
        let attributes = Written::new(&site.syntax.attributes, &[Location::Field], &mut self.diags);
        let default = if self.owner.is_interface() { Accessibility::Public } else { Accessibility::Private };
        let mut shared = None;
        for declarator in declarators {
            let id = db.symbols.fields.reserve();
            let scope = Scope { member: Some(id.into()), ..site.scope };
            let attributes = attributes.at(Location::Field, &scope);
            let flags = modifiers::flags(set - M::ABSTRACT) | db.stated_flags(&attributes);
            let scope = scope.inside(flags);
            let (ty, nullability) =
                shared.get_or_insert_with(|| db.signature_part(&scope, syntax.ty, &mut self.diags)).clone();
            let mut field = Field {
                accessibility: modifiers::accessibility(set).unwrap_or(default),
                flags,
                ref_kind: syntax.ref_kind.into(),
                span: Some(declarator.name.span),
                attributes,
                nullability,
                ..Field::new(declarator.name.name, self.id, ty)
            };
            let constant = |expr| Box::new(LazyConst::new(ConstSource::Expr(scope, expr)));
            if set.contains(M::FIXED) {
                (field.kind, field.ty) = (FieldKind::FixedBuffer, db.pointer(ty));
                field.constant =
                    declarator.buffer_size.as_ref().and_then(|size| size.list.first()).map(|size| constant(size.value));
            } else if let Some(value) = declarator.initializer {
                field.constant = field.is_const().then(|| constant(value));
                // Metadata has no decimal constants, so the static constructor also stores the value.
                if !field.is_const() || ty == Ty::DECIMAL {
                    self.add_initializer(id, scope, InitializerValue::Expr(value));
                }
            }
            self.add_declared(db.symbols.fields.fill(id, field), site);
        }
    }

    pub(super) fn add_initializer(&mut self, field: FieldId, scope: Scope, value: InitializerValue) {
        self.table.initializers.push(crate::FieldInitializer { field, scope, value });
    }

    pub(super) fn declare_enum_value(&mut self) {
        let underlying = self.db.enum_underlying(self.owner.self_ty).unwrap_or(Ty::INT);
        self.add(self.db.symbols.fields.push(Field {
            kind: FieldKind::EnumValue,
            accessibility: Accessibility::Public,
            flags: SymbolFlags::IMPLICIT,
            span: self.owner.span,
            ..Field::new(name!("value__"), self.id, underlying)
        }));
    }

    pub(super) fn declare_enum_member(&mut self, site: Site<'_>, name: ast::Ident, value: Option<ast::ExprId>) {
        let db = self.db;
        let id = db.symbols.fields.reserve();
        let scope = Scope { member: Some(id.into()), ..site.scope };
        let attributes =
            Written::new(&site.syntax.attributes, &[Location::Field], &mut self.diags).at(Location::Field, &scope);
        let flags = SymbolFlags::STATIC | SymbolFlags::CONST | db.stated_flags(&attributes);
        let constant = match (value, self.table.declared.last().and_then(|previous| previous.symbol.as_field())) {
            (Some(expr), _) => LazyConst::new(ConstSource::Expr(scope.inside(flags), expr)),
            (None, Some(previous)) => LazyConst::new(ConstSource::After(previous)),
            (None, None) => LazyConst::known(Some(Const::Int(0))),
        };
        let field = Field {
            accessibility: Accessibility::Public,
            flags,
            span: Some(name.span),
            attributes,
            constant: Some(Box::new(constant)),
            ..Field::new(name.name, self.id, self.owner.self_ty)
        };
        self.add_declared(db.symbols.fields.fill(id, field), site);
    }
}
