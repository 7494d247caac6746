//! Properties and indexers, with their accessors and backing fields.

use whet_syntax::Name;
use whet_syntax::ast::{self, AccessorKind, ExprKind, ModifierSet as M};

use super::attributes::{Location, Written};
use super::members::{Header, Members, Site};
use super::modifiers::{self, ACCESS};
use crate::{
    Attributes, Field, FieldId, FieldKind, InitializerValue, Method, MethodId, MethodImplementation, MethodKind, Param,
    Property, PropertyId, Scope, SymbolFlags, Synthesized, TypeDefKind, WellKnown, names,
};

/// A property whose accessors are being declared.
pub(super) struct Draft {
    pub(super) id: PropertyId,
    pub(super) property: Property,
    /// Its name without any interface.
    pub(super) name: Name,
    pub(super) scope: Scope,
}

impl Members<'_> {
    pub(super) fn declare_property(&mut self, site: Site<'_>, decl: &ast::PropertyDecl) {
        let db = self.db;
        let has_body = decl.expression_body.is_some() || decl.accessors.iter().any(|accessor| accessor.body.is_some());
        let mut allowed = self.allowed_on_function(decl.explicit_interface.is_some());
        if decl.params.is_some() {
            allowed.remove(M::STATIC);
        } else if decl.explicit_interface.is_none()
            && !self.owner.is_interface()
            && !site.syntax.modifiers.has(M::STATIC)
        {
            allowed |= M::REQUIRED;
        }
        let header = self.header(site, allowed, decl.name.span, decl.explicit_interface, has_body);
        let is_auto = !has_body
            && decl.params.is_none()
            && !header.flags.intersects(SymbolFlags::ABSTRACT | SymbolFlags::EXTERN)
            && (!self.owner.is_interface() || header.flags.contains(SymbolFlags::STATIC));
        let locations: &[Location] =
            if is_auto { &[Location::Property, Location::Field] } else { &[Location::Property] };
        let written = Written::new(&site.syntax.attributes, locations, &mut self.diags);
        let mut draft = self.draft_property(site, decl, header, written);
        if is_auto {
            let is_settable = decl.accessors.iter().any(|accessor| accessor.kind == AccessorKind::Set);
            let attributes = written.at(Location::Field, &draft.scope);
            let field = self.add_backing_field(&mut draft, is_settable, attributes);
            if let Some(value) = decl.initializer {
                self.add_initializer(field, draft.scope, InitializerValue::Expr(value));
            }
        }
        if let Some(value) = decl.expression_body.filter(|_| decl.accessors.is_empty()) {
            let id = db.symbols.methods.reserve();
            let span = db.tree(site.scope.file)[value].span;
            let mut getter = Method { span: Some(span), ..self.accessor_of(&draft, AccessorKind::Get) };
            let scope = Scope { member: Some(id.into()), ..draft.scope };
            getter.implementation =
                MethodImplementation::of_function(scope, Some(ast::FunctionBody::Expr(value)), site.syntax.span);
            draft.property.getter = Some(db.symbols.methods.fill(id, getter));
        }
        for accessor in &decl.accessors {
            match accessor.kind {
                AccessorKind::Get if draft.property.getter.is_none() => {
                    draft.property.getter = Some(self.declare_accessor(&draft, accessor));
                }
                AccessorKind::Set | AccessorKind::Init if draft.property.setter.is_none() => {
                    draft.property.setter = Some(self.declare_accessor(&draft, accessor));
                }
                _ => {}
            }
        }
        let id = db.symbols.properties.fill(draft.id, draft.property);
        self.add_declared(id, site);
        [db[id].getter, db[id].setter].into_iter().flatten().for_each(|accessor| self.add(accessor));
    }

    fn draft_property(
        &mut self,
        site: Site<'_>,
        decl: &ast::PropertyDecl,
        header: Header,
        written: Written<'_>,
    ) -> Draft {
        let db = self.db;
        let id = db.symbols.properties.reserve();
        let scope = Scope { member: Some(id.into()), ..site.scope };
        let attributes = written.at(Location::Property, &scope);
        let flags = header.flags | db.stated_flags(&attributes);
        let scope = scope.inside(flags);
        let name = if decl.params.is_some() { self.indexer_name(&attributes) } else { decl.name.name };
        let (ty, nullability) = db.signature_part(&scope, decl.ty.ty, &mut self.diags);
        let property = Property {
            accessibility: header.accessibility,
            flags,
            ref_kind: decl.ty.ref_kind.into(),
            params: decl
                .params
                .as_ref()
                .map(|params| db.resolve_params(&scope, params, &mut self.diags))
                .unwrap_or_default(),
            explicit_interface: header.interface,
            span: Some(decl.name.span),
            attributes,
            nullability,
            ..Property::new(header.qualify(db, name), self.id, ty)
        };
        Draft { id, property, name, scope }
    }

    /// `Item`, unless `[IndexerName]` says otherwise. Members are not declared yet, so its argument cannot be bound:
    /// it must be a literal, a `nameof` or an earlier constant of this type that is one of those.
    fn indexer_name(&self, attributes: &Attributes) -> Name {
        let found = self.db.source_attributes(attributes, WellKnown::IndexerNameAttribute).next();
        let name = found.and_then(|found| self.early_string(&found.scope, found.syntax.args.first()?.value, 0));
        name.unwrap_or(*names::ITEM)
    }

    fn early_string(&self, scope: &Scope, expr: ast::ExprId, depth: u32) -> Option<Name> {
        const MAX_DEPTH: u32 = 16;
        let tree = self.db.tree(scope.file);
        let last_name = |expr: ast::ExprId| match &tree[expr].kind {
            ExprKind::Name(name) | ExprKind::Member { name, .. } => Some(name.ident.name),
            _ => None,
        };
        match &tree[expr].kind {
            ExprKind::Literal(ast::Literal::String(text)) => Some(Name::new(&text.to_string())),
            ExprKind::Call { args, .. } => last_name(args.list.first()?.value),
            _ => match self.db[self.table.named(last_name(expr)?).first()?.as_field()?].constant.as_ref()?.source {
                crate::symbols::ConstSource::Expr(scope, value) if depth < MAX_DEPTH => {
                    self.early_string(&scope, value, depth + 1)
                }
                _ => None,
            },
        }
    }

    pub(super) fn add_backing_field(
        &mut self,
        draft: &mut Draft,
        is_settable: bool,
        attributes: Attributes,
    ) -> FieldId {
        let property = &draft.property;
        let mut flags = SymbolFlags::IMPLICIT | property.flags & SymbolFlags::STATIC;
        flags.set(SymbolFlags::READONLY, !is_settable);
        let field = self.db.symbols.fields.push(Field {
            kind: FieldKind::Property(draft.id),
            flags,
            span: property.span,
            attributes,
            nullability: property.nullability.clone(),
            ..Field::new(Name::new(&format!("<{}>k__BackingField", property.name)), self.id, property.ty)
        });
        self.add(field);
        *draft.property.backing_field.insert(field)
    }

    /// An accessor as its property alone decides it, with the code of an automatic one.
    pub(super) fn accessor_of(&self, draft: &Draft, kind: AccessorKind) -> Method {
        let property = &draft.property;
        let flags = property.flags - (SymbolFlags::REQUIRED | SymbolFlags::DISCOURAGED);
        let header = Header { accessibility: property.accessibility, flags, interface: property.explicit_interface };
        let name = Name::new(&[if kind == AccessorKind::Get { "get_" } else { "set_" }, draft.name.as_str()].concat());
        let mut method = header.method(self.db, name, self.id, property.span.unwrap_or_default());
        method.associated = Some(draft.id.into());
        let automatic = if kind == AccessorKind::Get {
            (method.kind, method.params) = (MethodKind::Getter, property.params.clone());
            (method.return_ty, method.return_ref) = (property.ty, property.ref_kind);
            method.return_nullability.clone_from(&property.nullability);
            if property.backing_field.is_some()
                && self.owner.kind == TypeDefKind::Struct
                && !self.owner.is_readonly()
                && !property.is_static()
            {
                method.flags |= SymbolFlags::READONLY;
            }
            Synthesized::Getter
        } else {
            let value = Param {
                nullability: property.nullability.clone(),
                span: property.span,
                ..Param::new(*names::VALUE, property.ty)
            };
            (method.kind, method.params) =
                (MethodKind::Setter, property.params.iter().cloned().chain([value]).collect());
            method.flags.set(SymbolFlags::INIT_ONLY, kind == AccessorKind::Init);
            Synthesized::Setter
        };
        if let Some(field) = property.backing_field {
            method.implementation = MethodImplementation::Synthesized(automatic(field));
        }
        method
    }

    fn declare_accessor(&mut self, draft: &Draft, syntax: &ast::Accessor) -> MethodId {
        let mut method = self.accessor_of(draft, syntax.kind);
        let mut allowed = if draft.property.explicit_interface.is_some() { M::empty() } else { ACCESS };
        allowed.set(M::READONLY, self.owner.kind == TypeDefKind::Struct);
        let set = self.db.allowed_modifiers(&syntax.modifiers, allowed, syntax.keyword, &mut self.diags);
        method.accessibility = modifiers::accessibility(set).unwrap_or(method.accessibility);
        method.flags |= modifiers::flags(set);
        if method.accessibility == crate::Accessibility::Private {
            method.flags.remove(SymbolFlags::VIRTUAL);
        }
        self.complete_accessor(method, draft.scope, syntax)
    }

    /// Gives an accessor of a property or an event its attributes and its body.
    pub(super) fn complete_accessor(&mut self, mut method: Method, scope: Scope, syntax: &ast::Accessor) -> MethodId {
        let id = self.db.symbols.methods.reserve();
        let has_value = syntax.kind != AccessorKind::Get;
        let locations = &[Location::Method, Location::Return, Location::Param][..2 + usize::from(has_value)];
        let written = Written::new(&syntax.attributes, locations, &mut self.diags);
        let scope = self.db.attach_attributes(&mut method, written, Scope { member: Some(id.into()), ..scope });
        if let Some(value) = method.params.last_mut().filter(|_| has_value) {
            (value.attributes, value.span) = (written.at(Location::Param, &scope), Some(syntax.keyword));
        }
        method.span = Some(syntax.keyword);
        if syntax.body.is_some() {
            method.implementation = MethodImplementation::of_function(scope, syntax.body, syntax.span);
        }
        self.db.symbols.methods.fill(id, method)
    }
}
