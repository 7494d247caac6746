//! Fields, constants and fixed-size buffers (§15.4, §15.5, §23.8).

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, ModifierSet as M};

use super::Checker;
use crate::{Const, FieldId, FieldKind, Report, Scope, Ty, TypeDefId, TypeDefKind};

impl Checker<'_> {
    pub(super) fn field(
        &mut self,
        id: FieldId,
        scope: &Scope,
        syntax: &ast::Member,
        ty: ast::RefType,
        declarators: &[ast::Declarator],
    ) {
        let db = self.db;
        let (field, span, written) = (&db[id], self.span(id), &syntax.modifiers);
        let owner = &db[field.owner];
        let Some(declarator) = declarators.get(declarators.partition_point(|other| other.name.span < span)) else {
            return;
        };
        let type_span = db.tree(scope.file)[ty.ty].span;
        if declarators[0].name.span == span {
            self.first(
                span,
                &[
                    (
                        written.set.contains(M::ABSTRACT | M::STATIC) && !owner.is_interface(),
                        Code::CS0112,
                        "a static field cannot be abstract",
                    ),
                    (written.has(M::ABSTRACT), Code::CS0681, "a field cannot be abstract; a property can"),
                ],
            );
        }
        let has_error = self.first(
            span,
            &[
                (
                    field.is_volatile() && field.is_readonly(),
                    Code::CS0678,
                    "a field cannot be both `volatile` and `readonly`",
                ),
                (field.is_const() && written.has(M::STATIC), Code::CS0504, "a constant is static already"),
            ],
        ) || self.placement(id.into());
        self.each(
            span,
            &[
                (
                    !has_error && owner.is_readonly() && !field.is_static() && !field.is_readonly(),
                    Code::CS8340,
                    "an instance field of a `readonly struct` must be `readonly`",
                ),
                (owner.is_interface() && !field.is_static(), Code::CS0525, "an interface cannot have instance fields"),
                (field.is_const() && declarator.initializer.is_none(), Code::CS0145, "a constant needs a value"),
            ],
        );
        if field.kind == FieldKind::FixedBuffer {
            return self.fixed_buffer(id, &scope.inside(field.flags), declarator, type_span);
        }
        if field.ref_kind.is_by_ref() {
            self.each(
                span,
                &[
                    (!owner.is_ref_struct(), Code::CS9059, "only a `ref struct` can have ref fields"),
                    (
                        field.is_static() || field.is_volatile(),
                        Code::CS0106,
                        "a ref field cannot be static, constant or volatile",
                    ),
                ],
            );
            self.each(
                ty.span,
                &[(db.is_ref_struct(field.ty), Code::CS9050, "a ref field cannot refer to a `ref struct`")],
            );
        }
        if let Some(size) = &declarator.buffer_size {
            self.diags.report(
                Code::CS0650,
                size.span,
                "an array's brackets go after its element type, and its size in its `new` expression",
            );
        }
        db.check_all_constraints(field.ty, span, self.diags);
        let can_be_constant =
            field.ty.is_simple() || db.is_enum(field.ty) || db.is_reference_type(field.ty) || field.ty == Ty::ERROR;
        let has_error = self
            .first(span, &[(db.is_static_class(field.ty), Code::CS0723, "a variable cannot be of a static class")])
            || self.first(type_span, &[(field.ty == Ty::VOID, Code::CS0670, "a field cannot be `void`")])
            || self.stored_type(field.ty, field.owner, field.is_static(), type_span);
        if let Some(keyword) = written.span_of(M::CONST).filter(|_| !has_error && field.is_const() && !can_be_constant)
        {
            let name = db.display(field.ty);
            self.diags.report(Code::CS0283, keyword, format!("a constant cannot be of the type `{name}`"));
        } else if field.is_volatile() && !self.is_atomic(field.ty) {
            let name = db.display(field.ty);
            self.diags.report(
                Code::CS0677,
                span,
                format!("a field of the type `{name}` cannot be `volatile`, as it is not read in one step"),
            );
        }
    }

    /// Whether a value of the type can be kept in a field of `owner`. Returns whether it cannot.
    pub(super) fn stored_type(&mut self, ty: Ty, owner: TypeDefId, is_static: bool, span: Span) -> bool {
        let db = self.db;
        self.first(
            span,
            &[
                (db.is_restricted(ty), Code::CS0610, "a field or a property cannot be of this stack-only type"),
                (
                    db.is_ref_struct(ty) && (is_static || !db[owner].is_ref_struct()),
                    Code::CS8345,
                    "only an instance field of a `ref struct` can hold a `ref struct`",
                ),
            ],
        )
    }

    fn is_atomic(&self, ty: Ty) -> bool {
        let db = self.db;
        let plain = db.enum_underlying(ty).unwrap_or(ty);
        let is_small = plain.is_simple() && !matches!(plain, Ty::LONG | Ty::ULONG | Ty::DOUBLE | Ty::DECIMAL);
        is_small || ty == Ty::ERROR || db.is_reference_type(ty) || db.is_pointer(ty)
    }

    fn fixed_buffer(&mut self, id: FieldId, scope: &Scope, declarator: &ast::Declarator, type_span: Span) {
        let db = self.db;
        let (field, span) = (&db[id], self.span(id));
        let size = match db.pointee(field.ty).unwrap_or(Ty::ERROR) {
            Ty::BOOL | Ty::BYTE | Ty::SBYTE | Ty::ERROR => 1,
            Ty::CHAR | Ty::SHORT | Ty::USHORT => 2,
            Ty::INT | Ty::UINT | Ty::FLOAT => 4,
            Ty::LONG | Ty::ULONG | Ty::DOUBLE => 8,
            _ => 0,
        };
        crate::Program::require_unsafe(scope, span, self.diags);
        self.each(
            type_span,
            &[(
                size == 0,
                Code::CS1663,
                "a fixed-size buffer holds `bool`, `char`, `float`, `double` or an integer type",
            )],
        );
        self.each(
            span,
            &[
                (
                    db[field.owner].kind != TypeDefKind::Struct,
                    Code::CS1642,
                    "only a struct can have fixed-size buffers",
                ),
                (
                    declarator.buffer_size.is_none(),
                    Code::CS1641,
                    "a fixed-size buffer needs its length in brackets after its name",
                ),
                (field.ref_kind.is_by_ref(), Code::CS9049, "a fixed-size buffer cannot be a ref field"),
            ],
        );
        let Some(brackets) = &declarator.buffer_size else { return };
        self.each(brackets.span, &[(brackets.list.len() > 1, Code::CS7092, "a fixed-size buffer has one dimension")]);
        if let (Some(first), Some(&Const::Int(length))) = (brackets.list.first(), db.field_constant(id)) {
            self.first(
                first.span,
                &[
                    (length <= 0, Code::CS1665, "a fixed-size buffer needs a length above zero"),
                    (length * size > i32::MAX.into(), Code::CS1664, "this fixed-size buffer is larger than 2 GB"),
                ],
            );
        }
    }
}
