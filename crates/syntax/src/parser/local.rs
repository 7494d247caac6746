//! Declarations of local variables and functions, and the declarators that fields share with them.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Span};

use super::{
    attribute::attributes,
    combinator::{Grammar, Input, Parsed, Rule, Steps, flag, identifier, steps, token},
    creation::variable_initializer,
    function::{function, modifiers},
    lookahead::Lookahead,
    postfix::argument,
    state::State,
    stmt::terminated,
    ty::ref_type,
};
use crate::{
    ast::{Arguments, Declarator, LocalDeclaration, LocalFunction, ModifierSet, Modifiers, RefType, StmtKind},
    lexer::Kind,
};

fn is_local_modifier(ahead: Lookahead<'_>) -> bool {
    match ahead.kind() {
        Kind::Const | Kind::Static | Kind::Readonly | Kind::Volatile | Kind::Unsafe | Kind::Extern => true,
        Kind::Scoped => ahead.is_scoped_modifier(),
        Kind::Async => ahead.is_declaration_modifier(),
        kind => kind.is_accessibility(),
    }
}

pub(super) fn is_declaration_statement(ahead: Lookahead<'_>) -> bool {
    let first = ahead.past_attributes();
    if is_local_modifier(first) {
        let is_function_expression = first.is_lambda() || (first.is_anonymous_method() && !is_function_pointer(first));
        return !is_function_expression;
    }
    first.is_local_declaration()
}

fn is_function_pointer(ahead: Lookahead<'_>) -> bool {
    ahead.past_declaration_modifiers().nth(1) == Kind::Star
}

/// Whether the header of a `for` or `using` declares variables.
pub(super) fn is_variable_declaration(ahead: Lookahead<'_>) -> bool {
    ahead.is_scoped_modifier() || ahead.is_local_declaration()
}

/// Tells `using (A, B) pair = ...;` from a `using` statement.
pub(super) fn is_using_declaration(ahead: Lookahead<'_>) -> bool {
    ahead.next().past_ref_type().is_some_and(|(name, _)| name.is_name() && name.nth(1) == Kind::Eq)
}

pub(super) fn declaration_statement<'a>() -> Rule<'a, StmtKind> {
    steps(|input| {
        let start = input.position();
        let (attributes, modifiers, ty) =
            input.parse(group((attributes(), modifiers(is_local_modifier), ref_type())))?;
        let ahead = input.ahead();
        if ahead.is_name() && matches!(ahead.nth(1), Kind::LParen | Kind::Less) {
            let allowed = ModifierSet::STATIC | ModifierSet::ASYNC | ModifierSet::UNSAFE | ModifierSet::EXTERN;
            reject_modifiers(input.state(), &modifiers, allowed | ModifierSet::SCOPED, "a local function");
            let name = input.parse(identifier())?;
            let function = function(input, modifiers.set, ty)?;
            return Ok(StmtKind::LocalFunction(Box::new(LocalFunction { attributes, modifiers, name, function })));
        }
        if !attributes.is_empty() {
            let span = input.span_after(start).first(1);
            input.state().late_error(Code::CS7014, span, "a local variable cannot have attributes");
        }
        let declaration = declaration_after_type(input, modifiers, ty)?;
        input.expect(Kind::Semicolon)?;
        Ok(StmtKind::Local(Box::new(declaration)))
    })
}

pub(super) fn using_declaration<'a>() -> Rule<'a, StmtKind> {
    rule!(terminated(group((flag(Kind::Await), token(Kind::Using), local_declaration()))).map(
        |(is_await, _, declaration)| StmtKind::Local(Box::new(LocalDeclaration {
            is_using: true,
            is_await,
            ..declaration
        }))
    ))
}

pub(super) fn local_declaration<'a>() -> Rule<'a, LocalDeclaration> {
    steps(|input| {
        let (modifiers, ty) = input.parse(modifiers(is_local_modifier).then(ref_type()))?;
        declaration_after_type(input, modifiers, ty)
    })
}

fn declaration_after_type(input: &mut Input<'_, '_>, modifiers: Modifiers, ty: RefType) -> Parsed<LocalDeclaration> {
    reject_modifiers(input.state(), &modifiers, ModifierSet::CONST | ModifierSet::SCOPED, "a local variable");
    input.state().reject_void(ty.ty);
    let declarators = input.parse(declarators(modifiers.set))?;
    let span = ty.span.to(declarators[declarators.len() - 1].span);
    Ok(LocalDeclaration { modifiers, is_using: false, is_await: false, ty, declarators, span })
}

fn reject_modifiers(state: &mut State<'_>, modifiers: &Modifiers, allowed: ModifierSet, subject: &str) {
    for modifier in modifiers.list.iter().filter(|modifier| !allowed.contains(modifier.kind)) {
        state.error(Code::CS0106, modifier.span, format!("{subject} cannot be `{}`", modifier.kind.keywords()));
    }
}

/// The declarators of a variable or an event with these modifiers.
pub(super) fn declarators<'a>(modifiers: ModifierSet) -> impl Grammar<'a, Box<[Declarator]>> {
    declarator()
        .build(move |declarator, _, state| {
            check_declarator(&declarator, modifiers, state);
            declarator
        })
        .comma_list()
}

fn declarator<'a>() -> Rule<'a, Declarator> {
    rule!({
        let size =
            argument().list_between(Kind::LBracket, Kind::RBracket).located(|list, span| Arguments { list, span });
        group((identifier(), size.when(|ahead| ahead.kind() == Kind::LBracket), variable_initializer().after(Kind::Eq)))
            .located(|(name, buffer_size, initializer), span| Declarator { name, buffer_size, initializer, span })
    })
}

fn check_declarator(declarator: &Declarator, modifiers: ModifierSet, state: &mut State<'_>) {
    let mut report = |code, span: Span, message: &str| state.error(code, span, message);
    match &declarator.buffer_size {
        Some(size) if !modifiers.contains(ModifierSet::FIXED) => {
            report(Code::CS0650, size.span, "the brackets of an array go after its type, not after its name");
            for length in &size.list {
                report(Code::CS0270, length.span, "a length belongs in a `new` expression, not in a declaration");
            }
        }
        Some(size) if size.list.is_empty() => report(Code::CS0443, size.span.last(1), "expected the buffer's length"),
        None if modifiers.contains(ModifierSet::FIXED) => {
            report(Code::CS1641, declarator.name.span, "a fixed-size buffer needs a length after its name");
        }
        _ if modifiers.contains(ModifierSet::CONST) && declarator.initializer.is_none() => {
            report(Code::CS0145, declarator.name.span, "a constant needs a value");
        }
        _ => {}
    }
}
