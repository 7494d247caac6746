//! The errors of declarations that do not change what they declare. Each file holds one family of rules.
//!
//! Checking also evaluates every constant, default value and attribute, so their errors are found even if unused.

mod accessibility;
mod attribute_arguments;
mod attribute_placement;
mod attribute_targets;
mod constructors;
mod duplicates;
mod events;
mod fields;
mod implementations;
mod inheritance;
mod layout;
mod methods;
mod modifiers;
mod namespaces;
mod operators;
mod overrides;
mod params;
mod properties;
mod records;
mod required;
mod suspension;
mod type_params;
mod types;
mod variance;

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, MemberKind};

use self::attribute_targets::AttributeTarget;
use self::params::ParamOwner;
use crate::declare::DeclaredMember;
use crate::{Member, MethodId, MethodRef, Param, Program, Report, Scope, TypeDefId};

/// Whether a rule is broken, and the error for it.
type Rule = (bool, Code, &'static str);

/// The program, and where its errors go. It has no other state.
struct Checker<'a> {
    db: &'a Program,
    diags: &'a mut Vec<Diagnostic>,
}

/// Checks a source type and its members, but not the types nested in it.
pub(crate) fn check_type(db: &Program, def: TypeDefId, diags: &mut Vec<Diagnostic>) {
    let mut checker = Checker { db, diags };
    checker.type_declaration(def);
    checker.inheritance(def);
    checker.duplicate_members(def);
    checker.layout(def);
    checker.operator_pairs(def);
    if db[def].is_record() {
        checker.record(def);
    }
    for &declared in db.source_members(def).map_or(&[][..], |members| &members.declared) {
        checker.member_declaration(declared);
    }
    for &member in db.members(def) {
        checker.member(member);
    }
    checker.attributes_of(def.into());
}

/// Checks what belongs to no type: namespaces, usings and global attributes.
pub(crate) fn check_program(db: &Program, diags: &mut Vec<Diagnostic>) {
    let mut checker = Checker { db, diags };
    checker.namespaces();
    checker.attributes(db.assembly_attributes(), AttributeTarget::Assembly);
    checker.attributes(db.module_attributes(), AttributeTarget::Module);
}

/// Checks a local function, apart from its attributes and default values. `outer` is the scope around it.
pub(crate) fn check_local_function(
    db: &Program,
    id: MethodId,
    outer: &Scope,
    syntax: &ast::LocalFunction,
    diags: &mut Vec<Diagnostic>,
) {
    Checker { db, diags }.local_function(id, outer, syntax);
}

/// Checks that `found`, which has the signature of the interface's method `target`, can implement it in `class`.
pub(crate) fn check_implicit_implementation(
    db: &Program,
    class: TypeDefId,
    found: MethodRef,
    target: MethodRef,
    listed: Span,
    diags: &mut Vec<Diagnostic>,
) {
    Checker { db, diags }.implicit_implementation(class, found, target, listed);
}

impl Program {
    /// Checks the attributes of a local function or a lambda, once they are bound.
    pub(crate) fn check_local_attributes(&self, method: MethodId, diags: &mut Vec<Diagnostic>) {
        Checker { db: self, diags }.attributes_of(method.into());
    }

    /// Checks the explicitly typed parameters of a lambda or an anonymous method.
    pub(crate) fn check_lambda_params(
        &self,
        scope: &Scope,
        syntax: &ast::Params,
        params: &[Param],
        diags: &mut Vec<Diagnostic>,
    ) {
        Checker { db: self, diags }.params(ParamOwner::Lambda, scope, syntax, params);
    }
}

impl Checker<'_> {
    /// The rules that need a member's syntax.
    fn member_declaration(&mut self, declared: DeclaredMember) {
        let DeclaredMember { symbol, scope, syntax } = declared;
        let syntax = &self.db.tree(scope.file)[syntax];
        match (symbol, &syntax.kind) {
            (Member::Field(id), MemberKind::Field { ty, declarators }) => {
                self.field(id, &scope, syntax, *ty, declarators);
            }
            (_, MemberKind::EnumMember { name, .. }) if name.name == "value__" => {
                self.diags.report(Code::CS0076, name.span, "the name `value__` is reserved in an enum");
            }
            (Member::Method(id), MemberKind::Method(decl)) => self.method(id, &scope, syntax, decl),
            (Member::Method(id), MemberKind::Operator(decl)) => self.operator(id, &scope, syntax, decl),
            (Member::Method(id), MemberKind::Constructor(decl)) => self.constructor(id, &scope, syntax, decl),
            (Member::Method(id), MemberKind::Destructor { name, body }) => self.destructor(id, *name, body.is_some()),
            (Member::Property(id), MemberKind::Property(decl)) => self.property(id, &scope, syntax, decl),
            (Member::Event(id), MemberKind::EventField { declarators, .. }) => {
                self.field_like_event(id, syntax, declarators);
            }
            (Member::Event(id), MemberKind::Event(decl)) => self.custom_event(id, &scope, syntax, decl),
            _ => {}
        }
    }

    /// The rules that need only a member's symbol.
    fn member(&mut self, member: Member) {
        let db = self.db;
        self.overriding_and_hiding(member);
        if matches!(member, Member::Type(_)) {
            return;
        }
        if let Member::Field(field) = member {
            db.field_constant(field);
        }
        member.params(db).iter().for_each(|param| _ = db.param_default(param));
        self.signature_accessibility(member);
        self.required_member(member);
        self.attributes_of(member);
    }

    /// Reports the first rule that is broken. Returns whether one is.
    fn first(&mut self, span: Span, rules: &[Rule]) -> bool {
        let broken = rules.iter().find(|rule| rule.0);
        self.diags.extend(broken.map(|&(_, code, message)| Diagnostic::new(code, span, message)));
        broken.is_some()
    }

    /// Reports every rule that is broken.
    fn each(&mut self, span: Span, rules: &[Rule]) {
        rules.iter().filter(|rule| rule.0).for_each(|&(_, code, message)| self.diags.report(code, span, message));
    }

    /// The name of a source member.
    fn span(&self, member: impl Into<Member>) -> Span {
        member.into().span(self.db).unwrap_or_default()
    }

    /// Reports an error at a member that is about another, which is pointed out if it is in source.
    fn report_against(&mut self, code: Code, span: Span, message: impl Into<String>, other: Member) {
        let error = Diagnostic::new(code, span, message);
        let other = other.span(self.db).filter(|&other| other != span);
        self.diags.push(other.into_iter().fold(error, |error, other| error.with_label(other, "the other declaration")));
    }
}
