//! Combinations of modifiers, and whether a member must have a body (§15.6.1).

use whet_diagnostics::Code;
use whet_syntax::ast::ModifierSet as M;

use super::Checker;
use crate::{Accessibility, Member, MethodId, SymbolFlags, TypeDefKind};

impl Checker<'_> {
    /// The modifiers of a method, property or event. Returns whether they have an error.
    pub(super) fn modifier_combination(&mut self, member: Member, written: M) -> bool {
        let db = self.db;
        let Some(owner) = member.owner(db).map(|owner| &db[owner]) else { return false };
        let flags = member.flags(db);
        if !flags.intersects(SymbolFlags::DISPATCHED | SymbolFlags::SEALED | SymbolFlags::READONLY) {
            return false;
        }
        let has = |flag| flags.contains(flag);
        let (is_abstract, is_virtual, is_override) =
            (has(SymbolFlags::ABSTRACT), has(SymbolFlags::VIRTUAL), has(SymbolFlags::OVERRIDE));
        let is_sealed = has(SymbolFlags::SEALED) || owner.is_interface() && written.contains(M::SEALED | M::VIRTUAL);
        let is_private = member.accessibility(db) == Accessibility::Private && member.explicit_interface(db).is_none();
        let is_in_struct = owner.kind == TypeDefKind::Struct;
        self.first(
            self.span(member),
            &[
                (
                    is_private && flags.intersects(SymbolFlags::DISPATCHED),
                    Code::CS0621,
                    "a virtual or abstract member cannot be private",
                ),
                (
                    is_override && (has(SymbolFlags::NEW) || is_virtual),
                    Code::CS0113,
                    "an `override` cannot also be `new` or `virtual`",
                ),
                (is_sealed && !is_override, Code::CS0238, "only an `override` can be `sealed`"),
                (
                    is_abstract && has(SymbolFlags::EXTERN),
                    Code::CS0180,
                    "a member cannot be both `extern` and `abstract`",
                ),
                (is_abstract && is_sealed, Code::CS0502, "a member cannot be both `abstract` and `sealed`"),
                (is_abstract && is_virtual, Code::CS0503, "an `abstract` member is virtual already"),
                (
                    is_in_struct && (is_abstract || is_virtual || is_sealed),
                    Code::CS0106,
                    "a member of a struct cannot be `abstract`, `virtual` or `sealed`",
                ),
                (
                    has(SymbolFlags::STATIC | SymbolFlags::READONLY),
                    Code::CS8657,
                    "a static member cannot be `readonly`",
                ),
            ],
        )
    }

    /// Whether the type can hold an abstract or a new virtual member. Returns whether it cannot.
    pub(super) fn virtual_placement(&mut self, member: Member) -> bool {
        let db = self.db;
        let Some(owner) = member.owner(db).map(|owner| &db[owner]).filter(|owner| owner.kind == TypeDefKind::Class)
        else {
            return false;
        };
        let flags = member.flags(db);
        self.first(
            self.span(member),
            &[
                (
                    flags.contains(SymbolFlags::ABSTRACT) && !owner.is_abstract(),
                    Code::CS0513,
                    "an abstract member needs an abstract class",
                ),
                (
                    flags.contains(SymbolFlags::VIRTUAL) && owner.is_sealed(),
                    Code::CS0549,
                    "a sealed class cannot have a new virtual member",
                ),
            ],
        )
    }

    /// Whether the type can hold a member that is protected, or that is not static. Returns whether it cannot.
    pub(super) fn placement(&mut self, member: Member) -> bool {
        use Accessibility::{PrivateProtected, Protected, ProtectedInternal};
        let db = self.db;
        let Some(owner) = member.owner(db).map(|owner| &db[owner]) else { return false };
        if !owner.flags.intersects(SymbolFlags::SEALED | SymbolFlags::STATIC) {
            return false;
        }
        let is_protected = matches!(member.accessibility(db), Protected | ProtectedInternal | PrivateProtected)
            && !member.flags(db).contains(SymbolFlags::OVERRIDE);
        let is_instance = !member.is_static(db) && member.as_type().is_none();
        let is_indexer = member.as_property().is_some_and(|id| db[id].is_indexer());
        let span = self.span(member);
        self.each(
            span,
            &[(
                is_protected && owner.is_static() && member.as_type().is_none(),
                Code::CS1057,
                "a static class cannot have protected members",
            )],
        );
        self.first(
            span,
            &[
                (is_protected && owner.is_value_type(), Code::CS0666, "a struct cannot have protected members"),
                (
                    is_protected && owner.is_sealed(),
                    Code::CS0628,
                    "a protected member of a sealed class is as good as private",
                ),
                (owner.is_static() && is_indexer, Code::CS0720, "a static class cannot have indexers"),
                (owner.is_static() && is_instance, Code::CS0708, "a static class cannot have instance members"),
            ],
        )
    }

    /// A body that is written although the modifiers rule one out.
    pub(super) fn unwanted_body(&mut self, id: MethodId, has_body: bool) {
        let method = &self.db[id];
        let needs_import =
            method.is_extern() && !has_body && !method.is_abstract() && method.attributes.source().is_empty();
        let is_constructor = method.kind == crate::MethodKind::Constructor;
        self.first(
            self.span(id),
            &[
                (
                    has_body && method.is_extern() && !method.is_abstract(),
                    Code::CS0179,
                    "an `extern` member cannot have a body",
                ),
                (
                    has_body && method.is_abstract() && !method.is_extern(),
                    Code::CS0500,
                    "an abstract member cannot have a body",
                ),
                (
                    needs_import && is_constructor,
                    Code::CS0824,
                    "nothing says where this `extern` constructor is implemented",
                ),
                (
                    needs_import && !method.is_accessor(),
                    Code::CS0626,
                    "no attribute, such as `DllImport`, says where this `extern` member is implemented",
                ),
            ],
        );
    }

    /// A body that is left out although nothing else provides one. Returns whether it is.
    pub(super) fn missing_body(&mut self, id: MethodId, has_body: bool) -> bool {
        let is_excused =
            self.db[id].flags.intersects(SymbolFlags::ABSTRACT | SymbolFlags::EXTERN | SymbolFlags::PARTIAL);
        self.first(
            self.span(id),
            &[(
                !has_body && !is_excused,
                Code::CS0501,
                "this needs a body, as it is not `abstract`, `extern` or `partial`",
            )],
        )
    }
}
