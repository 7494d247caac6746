//! Events (§15.8).

use whet_diagnostics::Code;
use whet_syntax::ast::{self, AccessorKind};

use super::Checker;
use crate::{EventId, MethodId, Report, Scope, SymbolFlags, Ty};

impl Checker<'_> {
    pub(super) fn field_like_event(&mut self, id: EventId, syntax: &ast::Member, declarators: &[ast::Declarator]) {
        let (event, span) = (&self.db[id], self.span(id));
        let owner = &self.db[event.owner];
        let has_initializer =
            declarators.iter().any(|declarator| declarator.name.span == span && declarator.initializer.is_some());
        let is_instance = !event.is_static();
        self.event(id, syntax);
        self.first(
            span,
            &[
                (
                    has_initializer && owner.is_interface() && is_instance,
                    Code::CS0068,
                    "an instance event of an interface cannot have an initializer",
                ),
                (has_initializer && event.is_abstract(), Code::CS0074, "an abstract event cannot have an initializer"),
                (
                    has_initializer && event.flags.contains(SymbolFlags::EXTERN),
                    Code::CS8760,
                    "an `extern` event cannot have an initializer",
                ),
            ],
        );
        self.each(
            span,
            &[
                (
                    owner.is_readonly() && is_instance,
                    Code::CS8342,
                    "a `readonly struct` cannot have field-like instance events",
                ),
                (
                    event.flags.contains(SymbolFlags::READONLY) && is_instance,
                    Code::CS8662,
                    "a field-like event cannot be `readonly`",
                ),
                (
                    owner.is_interface() && is_instance && event.backing_field.is_some(),
                    Code::CS0065,
                    "this event needs both an `add` and a `remove` accessor",
                ),
            ],
        );
    }

    pub(super) fn custom_event(&mut self, id: EventId, scope: &Scope, syntax: &ast::Member, decl: &ast::EventDecl) {
        let db = self.db;
        let event = &db[id];
        self.event(id, syntax);
        self.explicit_implementation(id.into(), scope, decl.explicit_interface);
        if event.is_abstract() {
            if !decl.accessors.is_empty() {
                self.diags.report(
                    Code::CS8712,
                    self.token_after(decl.name.span),
                    "an abstract event cannot have accessors",
                );
            }
            return;
        }
        if event.adder.is_none() || event.remover.is_none() {
            self.diags.report(Code::CS0065, decl.name.span, "this event needs both an `add` and a `remove` accessor");
        }
        for accessor in &decl.accessors {
            let is_written = |&method: &MethodId| db[method].span == Some(accessor.keyword);
            let Some(method) = [event.adder, event.remover].into_iter().flatten().find(is_written) else {
                self.first(
                    accessor.keyword,
                    &[
                        (
                            matches!(accessor.kind, AccessorKind::Add | AccessorKind::Remove),
                            Code::CS1007,
                            "this accessor is already declared",
                        ),
                        (true, Code::CS1055, "an event's accessors are `add` and `remove`"),
                    ],
                );
                continue;
            };
            if let Some(modifier) = accessor.modifiers.list.first() {
                self.diags.report(Code::CS1609, modifier.span, "an event's accessor cannot have modifiers");
            }
            if accessor.body.is_none() && !db[method].is_extern() {
                self.diags.report(Code::CS0073, accessor.span.last(1), "an `add` or `remove` accessor needs a body");
            }
            self.unwanted_body(method, accessor.body.is_some());
            self.suspension(method, scope, accessor.body);
        }
    }

    fn event(&mut self, id: EventId, syntax: &ast::Member) {
        let db = self.db;
        let (event, span) = (&db[id], self.span(id));
        let is_delegate = db.is_delegate(event.ty) || event.ty == Ty::ERROR;
        _ = self.modifier_combination(id.into(), syntax.modifiers.set)
            || self.placement(id.into())
            || self.first(span, &[(!is_delegate, Code::CS0066, "an event must be of a delegate type")])
            || self.virtual_placement(id.into());
        db.check_all_constraints(event.ty, span, self.diags);
        self.event_variance(id);
    }
}
