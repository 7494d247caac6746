//! A declaration may only mention types that are at least as accessible as itself (§7.5.5).

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::Checker;
use crate::{Accessibility, FieldKind, Member, MethodKind, Program, Report, Scope, Ty, TypeDefId, TypeDefKind};

impl Checker<'_> {
    pub(super) fn signature_accessibility(&mut self, member: Member) {
        let db = self.db;
        let is_delegate = member.owner(db).is_some_and(|owner| db[owner].kind == TypeDefKind::Delegate);
        let (of_type, of_param) = match member {
            Member::Field(id) if db[id].kind == FieldKind::Declared => (Code::CS0052, Code::CS0052),
            Member::Event(_) => (Code::CS7025, Code::CS7025),
            Member::Property(id) if db[id].is_indexer() => (Code::CS0054, Code::CS0055),
            Member::Property(id) if !db[id].is_implicit() => (Code::CS0053, Code::CS0053),
            Member::Method(id) if is_delegate && db[id].name == "Invoke" => (Code::CS0058, Code::CS0059),
            Member::Method(id) if db[id].is_accessor() || db[id].is_implicit() => return,
            Member::Method(id) if matches!(db[id].kind, MethodKind::Operator | MethodKind::Conversion) => {
                (Code::CS0056, Code::CS0057)
            }
            Member::Method(_) => (Code::CS0050, Code::CS0051),
            _ => return,
        };
        let span = self.span(member);
        self.exposed(member.ty(db), member, of_type, span);
        member.params(db).iter().for_each(|param| self.exposed(param.ty, member, of_param, span));
    }

    pub(super) fn constraint_accessibility(&mut self, owner: Member, scope: &Scope, clauses: &[ast::ConstraintClause]) {
        for constraint in clauses.iter().flat_map(|clause| &clause.constraints) {
            if let ast::ConstraintKind::Type(syntax) = constraint.kind
                && !matches!(&self.db.tree(scope.file)[syntax].kind, ast::TypeKind::Name(name) if ["unmanaged", "notnull"].contains(&name.ident.name.as_str()))
            {
                let ty = self.db.resolve_type(
                    &Scope { is_obsolete: true, is_experimental: true, ..*scope },
                    syntax,
                    &mut Vec::new(),
                );
                self.exposed(ty, owner, Code::CS0703, constraint.span);
            }
        }
    }

    /// Reports `code` if `user` can be used where `ty` cannot.
    pub(super) fn exposed(&mut self, ty: Ty, user: Member, code: Code, span: Span) {
        let db = self.db;
        if ty.keyword().is_some() {
            return;
        }
        let is_file_local = |def| db.enclosing_defs(Some(def)).any(|def| db[def].is_file_local());
        let (mut is_hidden, mut has_file_type) = (false, false);
        db.any_part(ty, &mut |part| {
            let Some(def) = db.type_def(part) else { return false };
            is_hidden |= db.enclosing_defs(Some(def)).any(|def| !covers(db, def, user));
            has_file_type |= is_file_local(def);
            false
        });
        if is_hidden {
            let (ty, member) = (db.display(ty), db.display_member(user));
            self.diags.report(code, span, format!("`{ty}` is less accessible than `{member}`, which exposes it"));
        } else if has_file_type && !user.as_type().or(user.owner(db)).is_some_and(is_file_local) {
            self.first(
                span,
                &[
                    (
                        matches!(code, Code::CS0060 | Code::CS0061),
                        Code::CS9053,
                        "only a `file` type can have a `file` type as its base",
                    ),
                    (
                        true,
                        Code::CS9051,
                        "only the members of a `file` type can have a `file` type in their signatures",
                    ),
                ],
            );
        }
    }
}

/// Whether the declared accessibility of `def` alone lets in all the code that can use `user`.
fn covers(db: &Program, def: TypeDefId, user: Member) -> bool {
    use Accessibility::{Internal, Private, PrivateProtected, Protected, ProtectedInternal, Public};
    let chain = || std::iter::successors(Some(user), |member| member.owner(db).map(Member::Type));
    let is_internal =
        || chain().any(|member| matches!(member.accessibility(db), Private | PrivateProtected | Internal));
    let inherits = |derived| db[def].outer.is_some_and(|outer| db.def_inherits(derived, outer));
    // Some declaration around the user confines it to types derived from the one that declares `def`.
    let is_family = |shared: &[Accessibility]| {
        chain().any(|member| match member.accessibility(db) {
            Private => db.enclosing_defs(member.owner(db)).any(inherits),
            other => shared.contains(&other) && member.owner(db).is_some_and(inherits),
        })
    };
    match db[def].accessibility {
        Public => true,
        Internal => is_internal(),
        Private => chain().any(|member| {
            member.accessibility(db) == Private
                && db.enclosing_defs(member.owner(db)).any(|owner| Some(owner) == db[def].outer)
        }),
        Protected => is_family(&[Protected, PrivateProtected]),
        PrivateProtected => is_internal() && is_family(&[Protected, PrivateProtected]),
        ProtectedInternal => is_internal() || is_family(&[Protected, ProtectedInternal]),
    }
}
