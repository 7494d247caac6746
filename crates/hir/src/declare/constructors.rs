//! Declared, primary and implicit constructors.

use whet_diagnostics::Code;
use whet_syntax::Name;
use whet_syntax::ast::{self, ModifierSet as M};

use super::attributes::{Location, Written};
use super::collect::written_on_type;
use super::members::{Members, Site};
use super::modifiers::ACCESS;
use crate::{
    Accessibility, BodySyntax, Field, FieldKind, Method, MethodId, MethodImplementation, MethodKind, Program, RefKind,
    Report, Scope, SymbolFlags, Ty, TypeDefKind, TypePart, names,
};

/// Where the attributes on a record's positional parameter can go.
pub(super) const POSITIONAL_LOCATIONS: &[Location] = &[Location::Param, Location::Property, Location::Field];

impl Members<'_> {
    pub(super) fn declare_constructor(&mut self, site: Site<'_>, decl: &ast::ConstructorDecl) {
        let db = self.db;
        let header = self.header(site, ACCESS | M::STATIC | M::EXTERN | M::UNSAFE, decl.name.span, None, true);
        let mut method = header.method(db, *names::CONSTRUCTOR, self.id, decl.name.span);
        method.flags.remove(SymbolFlags::VIRTUAL);
        method.kind = MethodKind::Constructor;
        if method.is_static() {
            (method.name, method.kind) = (*names::STATIC_CONSTRUCTOR, MethodKind::StaticConstructor);
            method.accessibility = Accessibility::Private;
        }
        let id = db.symbols.methods.reserve();
        let written = Written::new(&site.syntax.attributes, &[Location::Method], &mut self.diags);
        let scope = db.attach_attributes(&mut method, written, Scope { member: Some(id.into()), ..site.scope });
        db.set_params(&mut method, &scope, &decl.params, &mut self.diags);
        method.flags.remove(SymbolFlags::EXTENSION);
        if let Some(body) = decl.body {
            let syntax = BodySyntax::Constructor { initializer: decl.initializer.clone(), body };
            method.implementation = MethodImplementation::source(scope, syntax, site.syntax.span);
        }
        self.add_declared(db.symbols.methods.fill(id, method), site);
    }

    /// Returns the part that has the parameter list.
    pub(super) fn declare_primary_constructor(&mut self) -> Option<TypePart> {
        let db = self.db;
        let with_params = |part: &TypePart| Some((*part, db.tree(part.scope.file)[part.decl].params.as_ref()?));
        let mut lists = self.owner.parts().iter().filter_map(with_params).filter(|_| !self.owner.is_interface());
        let (part, params) = lists.next()?;
        for (_, other) in lists {
            self.diags.report(Code::CS8863, other.span, "only one part of a type can have a parameter list");
        }
        let tree = db.tree(part.scope.file);
        let decl = &tree[part.decl];
        let id = db.symbols.methods.reserve();
        let mut method = Method { span: Some(decl.name.span), ..self.plain_constructor() };
        let scope = Scope { member: Some(id.into()), ..part.scope };
        let scope = db.attach_attributes(&mut method, written_on_type(decl, &mut Vec::new()), scope);
        let locations = if self.owner.is_record() { POSITIONAL_LOCATIONS } else { &[Location::Param] };
        method.params =
            params.list.iter().map(|param| db.resolve_param(&scope, param, locations, &mut self.diags)).collect();
        let base = decl.bases.first().zip(decl.base_args.clone()).map(|(&base, args)| (tree[base].span, args));
        let base = base.filter(|_| self.owner.kind == TypeDefKind::Class);
        method.implementation = MethodImplementation::source(
            scope,
            BodySyntax::PrimaryConstructor { base },
            decl.name.span.to(params.span),
        );
        for (index, param) in (0..).zip(&method.params).filter(|_| !self.owner.is_record()) {
            let flags = SymbolFlags::IMPLICIT | self.owner.flags & SymbolFlags::READONLY;
            let field = Field::new(Name::new(&format!("<{}>P", param.name)), self.id, param.ty);
            let field = Field {
                kind: FieldKind::Capture(index),
                flags,
                span: param.span,
                nullability: param.nullability.clone(),
                ..field
            };
            self.table.capture_fields.push(db.symbols.fields.push(field));
        }
        self.table.primary_constructor = Some(db.symbols.methods.fill(id, method));
        self.add(id);
        Some(part)
    }

    /// An instance constructor with no parameters and no code, accessible as an undeclared one is.
    pub(super) fn plain_constructor(&self) -> Method {
        let accessibility = if self.owner.is_abstract() { Accessibility::Protected } else { Accessibility::Public };
        Method { kind: MethodKind::Constructor, accessibility, ..Method::new(*names::CONSTRUCTOR, self.id, Ty::VOID) }
    }

    pub(super) fn declare_implicit_constructors(&mut self) {
        let db = self.db;
        let scope = self.owner.parts().first().map(|part| part.scope).or(db.declarations.top_level.map(|top| top.1));
        let (Some(scope), Some(span)) = (scope, self.owner.span) else { return };
        let code = || MethodImplementation::source(scope, BodySyntax::ImplicitConstructor, span);
        let mut declared = self.table.named(*names::CONSTRUCTOR).iter().filter_map(|member| member.as_method());
        if self.owner.kind == TypeDefKind::Class
            && !self.owner.is_static()
            && declared.all(|id| db.is_copy_constructor(id) && Some(id) != self.table.primary_constructor)
        {
            self.add_implicit(Method { implementation: code(), ..self.plain_constructor() });
        }
        let has_static_initializer =
            self.table.initializers.iter().any(|initializer| db[initializer.field].is_static());
        if has_static_initializer && self.table.named(*names::STATIC_CONSTRUCTOR).is_empty() {
            self.add_implicit(Method {
                kind: MethodKind::StaticConstructor,
                flags: SymbolFlags::STATIC,
                implementation: code(),
                ..Method::new(*names::STATIC_CONSTRUCTOR, self.id, Ty::VOID)
            });
        }
    }
}

impl Program {
    /// Whether it is the constructor of a record class that takes another of that record. It runs no initializers.
    pub(crate) fn is_copy_constructor(&self, id: MethodId) -> bool {
        let (method, owner) = (&self[id], &self[self[id].owner]);
        method.kind == MethodKind::Constructor
            && owner.is_record()
            && owner.kind == TypeDefKind::Class
            && matches!(&*method.params, [only] if only.ref_kind == RefKind::Value && self.is_identical(only.ty, owner.self_ty))
    }
}
