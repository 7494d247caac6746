//! The file and its namespaces, with their directives and the top-level statements.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Diagnostic, Span};

use super::{
    attribute::attribute_section,
    combinator::{Grammar, Input, Parsed, Rule, Steps, flag, identifier, optional, steps, token},
    function::in_function,
    lookahead::Lookahead,
    member::member,
    recovery::recover,
    stmt::{statement, terminated},
    ty::{name, ty},
};
use crate::{
    ast::{MemberKind, ModifierSet, NamespaceBody, NamespaceDecl, NamespaceMember, UsingDirective},
    lexer::Kind,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    File,
    FileScopedNamespace,
    BracedNamespace,
}

pub(super) fn compilation_unit<'a>() -> Rule<'a, ()> {
    steps(|input| {
        input.state().tree.root = namespace_body(input, Container::File);
        input.skip();
        Ok(())
    })
}

fn namespace_body(input: &mut Input<'_, '_>, container: Container) -> NamespaceBody {
    let mut body = NamespaceBody::default();
    loop {
        match input.ahead().kind() {
            Kind::End => return body,
            Kind::RBrace if container == Container::BracedNamespace => return body,
            _ => recover(input, |input| element(input, container, &mut body)),
        };
    }
}

fn element(input: &mut Input<'_, '_>, container: Container, body: &mut NamespaceBody) -> Parsed<()> {
    let ahead = input.ahead();
    let is_file = container == Container::File;
    let has_code = !body.members.is_empty() || (is_file && !input.state().tree.statements.is_empty());
    let has_attributes = is_file && !input.state().tree.attributes.is_empty();
    let first = ahead.past_attributes().past_declaration_modifiers();
    if ahead.kind() == Kind::Extern && ahead.nth(1) == Kind::Alias {
        if has_code || has_attributes || !body.usings.is_empty() {
            input.state().error(Code::CS0439, ahead.span(), "an `extern alias` must come before everything else");
        }
        input.bump(2);
        body.extern_aliases.push(input.parse(terminated(identifier()))?);
    } else if is_using_directive(ahead, container) {
        let directive = input.parse(using_directive())?;
        if has_code || has_attributes {
            input.state().error(Code::CS1529, directive.span, "a `using` directive must come before the declarations");
        }
        body.usings.push(directive);
    } else if is_global_attribute(ahead) {
        if has_code || !is_file {
            let message = "assembly and module attributes must come before the declarations of the file";
            input.state().error(Code::CS1730, ahead.next().span(), message);
        }
        let section = input.parse(attribute_section())?;
        input.state().tree.attributes.extend(section);
    } else if first.kind() == Kind::Namespace {
        if first.index > ahead.index {
            input.bump(first.index - ahead.index);
            input.state().late_error(Code::CS1671, ahead.span(), "a namespace takes no modifiers or attributes");
        }
        body.members.push(NamespaceMember::Namespace(Box::new(input.nested(namespace)?)));
    } else if ahead.kind().is_closer() || (!is_file && !starts_member(ahead)) {
        let message = format!("expected a declaration or the end of the file, found {}", ahead.describe());
        return Err(input.fail(Diagnostic::new(Code::CS1022, ahead.span(), message)));
    } else if is_file && !is_member(ahead, first) {
        top_level_statement(input, body)?;
    } else {
        let member = input.parse(member())?;
        let state = input.state();
        match &state.tree[member].kind {
            &MemberKind::Type(declaration) => body.members.push(NamespaceMember::Type(declaration)),
            kind => {
                let span = member_name(kind).unwrap_or(state.tree[member].span);
                state.late_error(Code::CS0116, span, "a namespace holds only types; put this member in one");
            }
        }
    }
    Ok(())
}

fn starts_member(ahead: Lookahead<'_>) -> bool {
    ahead.kind() >= Kind::Abstract || matches!(ahead.kind(), Kind::LBracket | Kind::LParen | Kind::Tilde)
}

/// Whether what starts at `ahead`, and after its modifiers at `first`, cannot be a statement.
fn is_member(ahead: Lookahead<'_>, first: Lookahead<'_>) -> bool {
    let is_property = |(name, _): (Lookahead<'_>, _)| {
        name.kind() != Kind::With && name.is_name() && matches!(name.nth(1), Kind::LBrace | Kind::Arrow)
    };
    first.is_type_declaration()
        || matches!(first.kind(), Kind::Event | Kind::Implicit | Kind::Explicit)
        || (ahead.kind() != Kind::New && first.past_ref_type().is_some_and(is_property))
}

fn member_name(kind: &MemberKind) -> Option<Span> {
    Some(match kind {
        MemberKind::Field { declarators, .. } | MemberKind::EventField { declarators, .. } => {
            declarators.first()?.name.span
        }
        MemberKind::Method(method) => method.name.span,
        MemberKind::Constructor(constructor) => constructor.name.span,
        MemberKind::Property(property) => property.name.span,
        MemberKind::Event(event) => event.name.span,
        MemberKind::Operator(operator) => operator.op_span,
        MemberKind::Destructor { name, .. } | MemberKind::EnumMember { name, .. } => name.span,
        MemberKind::Type(_) => return None,
    })
}

fn top_level_statement(input: &mut Input<'_, '_>, body: &NamespaceBody) -> Parsed<()> {
    let statement = input.parse(in_function(ModifierSet::ASYNC, statement()))?;
    let state = input.state();
    let span = state.tree[statement].span;
    let first_declaration = body.members.first().map(|member| match member {
        NamespaceMember::Namespace(namespace) => namespace.span,
        &NamespaceMember::Type(declaration) => state.tree[declaration].span,
    });
    let previous = state.tree.statements.last().map(|&previous| state.tree[previous].span);
    if first_declaration.is_some() && previous < first_declaration {
        state.error(Code::CS8803, span, "top-level statements must come before namespaces and types");
    }
    state.tree.statements.push(statement);
    Ok(())
}

pub(super) fn is_global_attribute(ahead: Lookahead<'_>) -> bool {
    ahead.kind() == Kind::LBracket
        && ahead.nth(2) == Kind::Colon
        && matches!(ahead.tokens.text_of(ahead.index + 1), "assembly" | "module")
}

/// At the top of a file, `using (...)` and `using T x = ...` are statements.
fn is_using_directive(ahead: Lookahead<'_>, container: Container) -> bool {
    ahead.skip(Kind::Global).past(Kind::Using).is_some_and(|next| {
        let is_statement = next.kind() == Kind::LParen || next.past_ref_type().is_some_and(|(name, _)| name.is_name());
        container != Container::File || !is_statement
    })
}

fn using_directive<'a>() -> Rule<'a, UsingDirective> {
    steps(|input| {
        let start = input.position();
        let alias = identifier().then_ignore(token(Kind::Eq)).when(|ahead| ahead.nth(1) == Kind::Eq);
        let (is_global, _, is_static, unsafe_keyword, alias) = input.parse(group((
            flag(Kind::Global),
            token(Kind::Using),
            flag(Kind::Static),
            optional(Kind::Unsafe),
            alias,
        )))?;
        let target = input.parse(terminated(if alias.is_some() || is_static { ty() } else { name() }))?;
        Ok(UsingDirective { is_global, is_static, unsafe_keyword, alias, target, span: input.span_after(start) })
    })
}

fn namespace(input: &mut Input<'_, '_>) -> Parsed<NamespaceDecl> {
    let start = input.position();
    let path = identifier().separated_by(token(Kind::Dot)).at_least(1).collect::<Vec<_>>();
    let (_, path, is_file_scoped) = input.parse(group((token(Kind::Namespace), path, flag(Kind::Semicolon))))?;
    let body = if is_file_scoped {
        namespace_body(input, Container::FileScopedNamespace)
    } else {
        input.expect(Kind::LBrace)?;
        let body = namespace_body(input, Container::BracedNamespace);
        input.expect(Kind::RBrace)?;
        input.eat(Kind::Semicolon);
        body
    };
    Ok(NamespaceDecl { path: path.into(), is_file_scoped, body, span: input.span_after(start) })
}
