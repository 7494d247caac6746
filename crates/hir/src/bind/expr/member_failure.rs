//! Saying why a member was not found.

use crate::bind::binder::Binder;
use crate::convert::Receiver;
use crate::lookup::{self, Lookup};
use crate::resolve::nearest;
use crate::{Accessibility, Member, Name, Program, Ty};
use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast;

impl Binder<'_> {
    pub(in crate::bind) fn report_lookup_failure(
        &mut self,
        lookup: &Lookup,
        receiver: Receiver,
        holder: Ty,
        name: &ast::SimpleName,
    ) {
        let (db, text, span) = (self.db, name.ident.name, name.span);
        let shown = |member: Member| format!("`{}`", db.display_member(member));
        let (code, message) = match *lookup {
            Lookup::Ambiguous(a, b) => (Code::CS0229, format!("`{text}` could be {} or {}", shown(a), shown(b))),
            Lookup::Inaccessible(member) => return self.report_inaccessible(member, holder, span),
            Lookup::WrongArity(member) => match member.arity(db) {
                0 if matches!(member, Member::Method(_) | Member::Type(_)) => {
                    (Code::CS0308, format!("{} takes no type arguments", shown(member)))
                }
                0 => (Code::CS0307, format!("{} takes no type arguments", shown(member))),
                count => (Code::CS0305, format!("{} takes {count} type arguments", shown(member))),
            },
            Lookup::NotInvocable(member) => {
                (Code::CS1955, format!("{} is no method, and cannot be called", shown(member)))
            }
            Lookup::SpecialName(method) => (Code::CS0571, format!("{} cannot be called by name", shown(method.into()))),
            _ => return self.report_missing_member(receiver, holder, text, span),
        };
        self.report(code, span, message);
    }

    pub(in crate::bind) fn report_inaccessible(&mut self, member: Member, through: Ty, span: Span) {
        let (db, shown) = (self.db, self.db.display_member(member));
        if member.accessibility(db) != Accessibility::Private && db.is_accessible(member, self.enclosing_def(), None) {
            let message = format!(
                "the protected `{shown}` can be used through a {} here, not through a {}",
                self.show(self.this_ty()),
                self.show(through)
            );
            self.report(Code::CS1540, span, message);
        } else {
            self.report(Code::CS0122, span, format!("`{shown}` is {}", member.accessibility(db).keywords()));
        }
    }

    pub(in crate::bind) fn report_missing_member(&mut self, receiver: Receiver, holder: Ty, name: Name, span: Span) {
        let db = self.db;
        db.self_and_bases(holder).any(|class| db.report_missing_type(class, span, &mut self.diagnostics));
        let code = match receiver {
            Receiver::Value(value) | Receiver::Either(value) if !self.is_base(value) => Code::CS1061,
            _ => Code::CS0117,
        };
        let error = Diagnostic::new(code, span, format!("{} has no member `{name}`", self.show(holder)));
        let help = self.member_hints.entry((holder, name, code)).or_insert_with(|| member_hint(db, holder, name, code));
        self.diagnostics.push(help.iter().fold(error, Diagnostic::with_help));
    }
}

fn member_hint(db: &Program, holder: Ty, name: Name, code: Code) -> Option<String> {
    if code == Code::CS1061
        && let Some(namespace) = db.namespace_with_extension(name)
    {
        return Some(format!("`using {namespace};` brings in an extension method of this name"));
    }
    let defs = lookup::member_sources(db, holder).iter().filter_map(|&ty| db.type_def(ty));
    let names = defs.flat_map(|def| db.members(def)).map(|member| member.name(db));
    nearest(name, names).map(|similar| format!("did you mean `{similar}`?"))
}
