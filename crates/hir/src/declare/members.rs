//! Declaring the members of one type. Each kind of member has a file of its own.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::Name;
use whet_syntax::ast::{self, MemberKind, ModifierSet as M};

use super::modifiers::{self, ACCESS};
use super::partial_methods::PartialMethod;
use crate::symbols::{MemberTable, SourceMembers};
use crate::{
    Accessibility, Member, Method, MethodId, Program, Report, Scope, SymbolFlags, Ty, TyKind, TypeDef, TypeDefId,
    TypeDefKind, TypePart,
};

/// A member with the syntax that declares it.
#[derive(Clone, Copy)]
pub(crate) struct DeclaredMember {
    pub(crate) symbol: Member,
    pub(crate) scope: Scope,
    pub(crate) syntax: ast::MemberId,
}

/// The members of one type while they are being declared.
pub(super) struct Members<'a> {
    pub(super) db: &'a Program,
    pub(super) id: TypeDefId,
    pub(super) owner: &'a TypeDef,
    pub(super) table: SourceMembers,
    pub(super) partials: Vec<PartialMethod>,
    pub(super) diags: Vec<Diagnostic>,
}

/// One member's declaration.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) scope: Scope,
    pub(super) id: ast::MemberId,
    pub(super) syntax: &'a ast::Member,
}

/// What the modifiers and the explicit interface of a method, property or event come to.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) accessibility: Accessibility,
    pub(super) flags: SymbolFlags,
    pub(super) interface: Option<Ty>,
}

impl Program {
    pub(super) fn declare_members(&self, id: TypeDefId) {
        let owner = &self[id];
        if !owner.is_source() {
            return;
        }
        // What a record gets depends on what its bases have. Bases have no cycles, so waiting for them is safe.
        if let Some(base) = self.bases(id).class.and_then(|base| self.type_def(base)).filter(|_| owner.is_record()) {
            crate::deep(|| self.declare_members(base));
        }
        owner.members.get_or_init(|| {
            let mut members = Members {
                db: self,
                id,
                owner,
                table: SourceMembers::default(),
                partials: Vec::new(),
                diags: Vec::new(),
            };
            members.declare_all();
            self.keep(members.diags);
            MemberTable::Source(members.table)
        });
    }
}

impl Members<'_> {
    fn declare_all(&mut self) {
        match self.owner.kind {
            TypeDefKind::Delegate => return self.declare_delegate_methods(),
            TypeDefKind::Enum => self.declare_enum_value(),
            TypeDefKind::Class | TypeDefKind::Struct | TypeDefKind::Interface => {}
        }
        self.owner.parts().iter().for_each(|part| self.declare_part(part));
        self.merge_partial_methods();
        self.declare_top_level();
        let primary = self.declare_primary_constructor();
        if self.owner.is_record() {
            self.declare_record_members(primary);
        }
        self.declare_implicit_constructors();
        for &(_, nested) in self.db.nested_types(self.id) {
            self.add(self.db.type_of_entry(nested));
        }
    }

    fn declare_part(&mut self, part: &TypePart) {
        let tree = self.db.tree(part.scope.file);
        for &id in &tree[part.decl].members {
            let site = Site { scope: part.scope, id, syntax: &tree[id] };
            match &site.syntax.kind {
                MemberKind::Type(_) => {}
                MemberKind::Field { ty, declarators } => self.declare_fields(site, *ty, declarators),
                MemberKind::EnumMember { name, value } => self.declare_enum_member(site, *name, *value),
                MemberKind::Method(decl) => self.declare_method(site, decl),
                MemberKind::Constructor(decl) => self.declare_constructor(site, decl),
                MemberKind::Destructor { name, body } => self.declare_destructor(site, *name, *body),
                MemberKind::Operator(decl) => self.declare_operator(site, decl),
                MemberKind::Property(decl) => self.declare_property(site, decl),
                MemberKind::EventField { ty, declarators } => self.declare_field_like_events(site, *ty, declarators),
                MemberKind::Event(decl) => self.declare_event(site, decl),
            }
        }
    }

    pub(super) fn add(&mut self, member: impl Into<Member>) {
        self.table.add(self.db, member.into());
    }

    /// Adds a member that has syntax of its own.
    pub(super) fn add_declared(&mut self, member: impl Into<Member>, site: Site<'_>) {
        let symbol = member.into();
        self.table.declared.push(DeclaredMember { symbol, scope: site.scope, syntax: site.id });
        self.add(symbol);
    }

    /// Adds a method that the compiler makes for the type.
    pub(super) fn add_implicit(&mut self, mut method: Method) -> MethodId {
        method.flags |= SymbolFlags::IMPLICIT;
        method.span = method.span.or(self.owner.span);
        let id = self.db.symbols.methods.push(method);
        self.add(id);
        id
    }

    /// The modifiers that a method, property or event may have here, apart from those of its own kind.
    pub(super) fn allowed_on_function(&self, is_explicit: bool) -> M {
        let common = M::STATIC | M::EXTERN | M::UNSAFE;
        let inheritance = ACCESS | M::NEW | M::ABSTRACT | M::VIRTUAL | M::SEALED | M::OVERRIDE;
        match (self.owner.kind, is_explicit) {
            (TypeDefKind::Interface, true) => common | M::ABSTRACT,
            (TypeDefKind::Interface, false) => common | (inheritance - M::OVERRIDE),
            (TypeDefKind::Struct, true) => common | M::READONLY,
            (TypeDefKind::Struct, false) => common | inheritance | M::READONLY,
            (_, true) => common,
            (_, false) => common | inheritance,
        }
    }

    /// Reads the modifiers, and adds those that an interface implies.
    pub(super) fn header(
        &mut self,
        site: Site<'_>,
        allowed: M,
        name: Span,
        interface: Option<ast::TypeId>,
        has_body: bool,
    ) -> Header {
        let set = self.db.allowed_modifiers(&site.syntax.modifiers, allowed, name, &mut self.diags);
        let is_in_interface = self.owner.is_interface();
        let is_public = is_in_interface && interface.is_none() && !set.contains(M::PARTIAL);
        let accessibility = modifiers::accessibility(set).unwrap_or(if is_public {
            Accessibility::Public
        } else {
            Accessibility::Private
        });
        let mut flags = modifiers::flags(set);
        if !is_in_interface && flags.contains(SymbolFlags::STATIC) && flags.intersects(SymbolFlags::DISPATCHED) {
            self.diags.report(
                Code::CS0112,
                name,
                "a static member of a class or a struct cannot be `virtual`, `abstract` or `override`",
            );
            flags.remove(SymbolFlags::DISPATCHED);
        }
        if is_in_interface && !set.intersects(M::ABSTRACT | M::VIRTUAL) {
            if interface.is_none() && !set.intersects(M::STATIC | M::SEALED) && accessibility != Accessibility::Private
            {
                flags |= if has_body || set.intersects(M::EXTERN | M::PARTIAL) {
                    SymbolFlags::VIRTUAL
                } else {
                    SymbolFlags::ABSTRACT
                };
            }
            flags.remove(SymbolFlags::SEALED);
        }
        let interface = interface.map(|syntax| self.explicit_interface(&site.scope.inside(flags), syntax));
        Header { accessibility, flags, interface }
    }

    fn explicit_interface(&mut self, scope: &Scope, syntax: ast::TypeId) -> Ty {
        let ty = self.db.resolve_type(&scope.in_signature(), syntax, &mut self.diags);
        if ty == Ty::ERROR || self.db.is_interface(ty) {
            return ty;
        }
        let (name, span) = (self.db.display(ty), self.db.tree(scope.file)[syntax].span);
        self.diags.report(
            Code::CS0538,
            span,
            format!("`{name}` is not an interface, so nothing implements its members"),
        );
        Ty::ERROR
    }
}

impl Header {
    /// A member's name in metadata, which for an explicit implementation starts with the interface's.
    pub(super) fn qualify(self, db: &Program, name: Name) -> Name {
        self.interface.map_or(name, |interface| Name::new(&format!("{}.{name}", full_name(db, interface))))
    }

    /// A method with these modifiers.
    pub(super) fn method(self, db: &Program, name: Name, owner: TypeDefId, span: Span) -> Method {
        Method {
            accessibility: self.accessibility,
            flags: self.flags,
            explicit_interface: self.interface,
            span: Some(span),
            ..Method::new(self.qualify(db, name), owner, Ty::VOID)
        }
    }
}

/// A type with its namespace and no keywords or spaces.
pub(super) fn full_name(db: &Program, ty: Ty) -> String {
    match *db.kind(ty) {
        TyKind::Named { def, args, .. } => {
            let prefix = db
                .enclosing_type(ty)
                .map_or_else(|| db.namespace_name(db[def].namespace).to_owned(), |outer| full_name(db, outer));
            let own = &db[args][db[args].len() - db[def].arity as usize..];
            let own: Vec<String> = own.iter().map(|&arg| crate::deep(|| full_name(db, arg))).collect();
            let args = if own.is_empty() { String::new() } else { format!("<{}>", own.join(",")) };
            format!("{prefix}{}{}{args}", if prefix.is_empty() { "" } else { "." }, db[def].name)
        }
        TyKind::Array { element, rank } => format!("{}[{}]", full_name(db, element), ",".repeat(rank as usize - 1)),
        _ => db.display(ty),
    }
}
