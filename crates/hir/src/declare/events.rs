//! Events, with their accessors and backing fields.

use whet_syntax::Name;
use whet_syntax::ast::{self, AccessorKind};

use super::attributes::{Location, Written};
use super::members::{Header, Members, Site};
use crate::{
    Event, EventId, Field, FieldKind, InitializerValue, Method, MethodImplementation, MethodKind, Param, Scope,
    SymbolFlags, Synthesized, names,
};

impl Members<'_> {
    pub(super) fn declare_field_like_events(
        &mut self,
        site: Site<'_>,
        ty: ast::TypeId,
        declarators: &[ast::Declarator],
    ) {
        let db = self.db;
        for declarator in declarators {
            let header = self.header(site, self.allowed_on_function(false), declarator.name.span, None, false);
            let has_field = !header.flags.intersects(SymbolFlags::ABSTRACT | SymbolFlags::EXTERN);
            let locations = &[Location::Event, Location::Method, Location::Field][..2 + usize::from(has_field)];
            let written = Written::new(&site.syntax.attributes, locations, &mut self.diags);
            let (id, mut event, scope) = self.draft_event(site, header, written, declarator.name, ty);
            if has_field {
                let field = db.symbols.fields.push(Field {
                    kind: FieldKind::Event(id),
                    flags: SymbolFlags::IMPLICIT | event.flags & SymbolFlags::STATIC,
                    span: event.span,
                    attributes: written.at(Location::Field, &scope),
                    nullability: event.nullability.clone(),
                    ..Field::new(event.name, self.id, event.ty)
                });
                self.add(field);
                event.backing_field = Some(field);
                if let Some(value) = declarator.initializer {
                    self.add_initializer(field, scope, InitializerValue::Expr(value));
                }
            }
            let accessor = |kind, code: fn(_) -> Synthesized| {
                let mut method = self.event_accessor(header, id, &event, declarator.name, kind);
                db.attach_attributes(&mut method, written, scope);
                method.implementation = event
                    .backing_field
                    .map_or(MethodImplementation::None, |field| MethodImplementation::Synthesized(code(field)));
                Some(db.symbols.methods.push(method))
            };
            let accessors = (
                accessor(MethodKind::Adder, Synthesized::EventAdder),
                accessor(MethodKind::Remover, Synthesized::EventRemover),
            );
            (event.adder, event.remover) = accessors;
            self.add_event(site, id, event);
        }
    }

    pub(super) fn declare_event(&mut self, site: Site<'_>, decl: &ast::EventDecl) {
        let allowed = self.allowed_on_function(decl.explicit_interface.is_some());
        let header = self.header(site, allowed, decl.name.span, decl.explicit_interface, !decl.accessors.is_empty());
        let written = Written::new(&site.syntax.attributes, &[Location::Event], &mut self.diags);
        let (id, mut event, scope) = self.draft_event(site, header, written, decl.name, decl.ty);
        let mut accessor = |written: AccessorKind, kind| {
            let method = self.event_accessor(header, id, &event, decl.name, kind);
            match decl.accessors.iter().find(|accessor| accessor.kind == written) {
                Some(syntax) => Some(self.complete_accessor(method, scope, syntax)),
                None => event.is_abstract().then(|| self.db.symbols.methods.push(method)),
            }
        };
        (event.adder, event.remover) =
            (accessor(AccessorKind::Add, MethodKind::Adder), accessor(AccessorKind::Remove, MethodKind::Remover));
        self.add_event(site, id, event);
    }

    fn draft_event(
        &mut self,
        site: Site<'_>,
        header: Header,
        written: Written<'_>,
        name: ast::Ident,
        ty: ast::TypeId,
    ) -> (EventId, Event, Scope) {
        let db = self.db;
        let id = db.symbols.events.reserve();
        let scope = Scope { member: Some(id.into()), ..site.scope };
        let attributes = written.at(Location::Event, &scope);
        let flags = header.flags | db.stated_flags(&attributes);
        let scope = scope.inside(flags);
        let (ty, nullability) = db.signature_part(&scope, ty, &mut self.diags);
        let event = Event {
            accessibility: header.accessibility,
            flags,
            explicit_interface: header.interface,
            span: Some(name.span),
            attributes,
            nullability,
            ..Event::new(header.qualify(db, name.name), self.id, ty)
        };
        (id, event, scope)
    }

    fn event_accessor(&self, header: Header, id: EventId, event: &Event, name: ast::Ident, kind: MethodKind) -> Method {
        let prefix = if kind == MethodKind::Adder { "add_" } else { "remove_" };
        let value =
            Param { nullability: event.nullability.clone(), span: event.span, ..Param::new(*names::VALUE, event.ty) };
        let method = header.method(self.db, Name::new(&[prefix, name.name.as_str()].concat()), self.id, name.span);
        Method { kind, params: [value].into(), associated: Some(id.into()), ..method }
    }

    fn add_event(&mut self, site: Site<'_>, id: EventId, event: Event) {
        let accessors = [event.adder, event.remover];
        self.add_declared(self.db.symbols.events.fill(id, event), site);
        accessors.into_iter().flatten().for_each(|accessor| self.add(accessor));
    }
}
