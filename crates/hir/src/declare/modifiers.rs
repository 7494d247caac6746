//! Reading modifiers. One that is not allowed is reported and then ignored.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, ModifierSet as M};

use crate::{Accessibility, Program, Report, SymbolFlags};

pub(super) const ACCESS: M = M::PUBLIC.union(M::PRIVATE).union(M::PROTECTED).union(M::INTERNAL);

impl Program {
    /// The allowed ones among the modifiers of the declaration whose name is at `name`.
    pub(super) fn allowed_modifiers(
        &self,
        written: &ast::Modifiers,
        allowed: M,
        name: Span,
        diags: &mut Vec<Diagnostic>,
    ) -> M {
        if written.list.len() > written.set.bits().count_ones() as usize {
            report_repeat(written, diags);
        }
        for modifier in written.set - allowed {
            let keyword = modifier.keywords();
            if modifier == M::PARTIAL {
                diags.report(
                    Code::CS0267,
                    name,
                    "`partial` belongs right before `class`, `struct`, `interface`, `record` or a method's type",
                );
            } else {
                diags.report(Code::CS0106, name, format!("`{keyword}` is not allowed on this declaration"));
            }
        }
        let mut set = written.set & allowed;
        if set.intersects(ACCESS) && accessibility(set).is_none() {
            diags.report(Code::CS0107, name, "there is more than one access modifier");
            set = (set - ACCESS) | M::PUBLIC;
        }
        if set.contains(M::UNSAFE) {
            self.require_unsafe_option(name, diags);
        }
        set
    }

    /// Reports `unsafe` in a compilation that does not allow it.
    pub(crate) fn require_unsafe_option(&self, span: Span, diags: &mut Vec<Diagnostic>) {
        if !self.options.allow_unsafe {
            diags.push(Diagnostic::new(Code::CS0227, span, "unsafe code is not enabled").with_help("pass `--unsafe`"));
        }
    }
}

pub(super) fn report_repeat(written: &ast::Modifiers, diags: &mut Vec<Diagnostic>) {
    let mut seen = M::empty();
    let repeat = written.list.iter().find(|modifier| {
        let is_repeat = seen.contains(modifier.kind);
        seen |= modifier.kind;
        is_repeat
    });
    if let Some(repeat) = repeat {
        let keyword = repeat.kind.keywords();
        diags.report(Code::CS1004, repeat.span, format!("`{keyword}` is written twice"));
    }
}

/// The accessibility that the modifiers state, if they state a valid one.
pub(super) fn accessibility(set: M) -> Option<Accessibility> {
    let choices = [
        (M::PUBLIC, Accessibility::Public),
        (M::PRIVATE, Accessibility::Private),
        (M::INTERNAL, Accessibility::Internal),
        (M::PROTECTED, Accessibility::Protected),
        (M::PROTECTED | M::INTERNAL, Accessibility::ProtectedInternal),
        (M::PRIVATE | M::PROTECTED, Accessibility::PrivateProtected),
    ];
    choices.into_iter().find(|choice| choice.0 == set & ACCESS).map(|choice| choice.1)
}

pub(super) fn flags(set: M) -> SymbolFlags {
    let flag = |modifier| match modifier {
        M::FILE => SymbolFlags::FILE,
        M::STATIC => SymbolFlags::STATIC,
        M::ABSTRACT => SymbolFlags::ABSTRACT,
        M::SEALED => SymbolFlags::SEALED,
        M::VIRTUAL => SymbolFlags::VIRTUAL,
        M::OVERRIDE => SymbolFlags::OVERRIDE,
        M::NEW => SymbolFlags::NEW,
        M::READONLY => SymbolFlags::READONLY,
        M::VOLATILE => SymbolFlags::VOLATILE,
        M::EXTERN => SymbolFlags::EXTERN,
        M::UNSAFE => SymbolFlags::UNSAFE,
        M::ASYNC => SymbolFlags::ASYNC,
        M::PARTIAL => SymbolFlags::PARTIAL,
        M::REQUIRED => SymbolFlags::REQUIRED,
        M::CONST => SymbolFlags::CONST | SymbolFlags::STATIC,
        M::REF => SymbolFlags::REF,
        _ => SymbolFlags::empty(),
    };
    (set - ACCESS).iter().map(flag).collect()
}
