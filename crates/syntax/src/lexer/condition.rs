//! The expression of `#if` and `#elif`.

use super::{
    identifier::{decode_identifier, identifier_length},
    is_space,
};
use crate::{ast::Directives, limits};

/// Evaluates the expression that opens `text`, and returns what follows it.
pub(super) fn evaluate<'t>(text: &'t str, directives: &Directives) -> (Result<bool, Fault>, &'t str) {
    let mut condition = Condition { rest: text, directives, depth: 0 };
    (condition.or(), condition.rest)
}

/// What a malformed condition lacks, or has too much of.
pub(super) enum Fault {
    Operand,
    CloseParen,
    Nesting,
}

struct Condition<'t, 'd> {
    rest: &'t str,
    directives: &'d Directives,
    depth: u32,
}

impl Condition<'_, '_> {
    fn eat(&mut self, operator: &str) -> bool {
        self.rest = self.rest.trim_start_matches(is_space);
        self.rest.strip_prefix(operator).map(|rest| self.rest = rest).is_some()
    }

    fn or(&mut self) -> Result<bool, Fault> {
        let mut value = self.and()?;
        while self.eat("||") {
            value |= self.and()?;
        }
        Ok(value)
    }

    fn and(&mut self) -> Result<bool, Fault> {
        let mut value = self.equality()?;
        while self.eat("&&") {
            value &= self.equality()?;
        }
        Ok(value)
    }

    fn equality(&mut self) -> Result<bool, Fault> {
        let mut value = self.not()?;
        loop {
            if self.eat("==") {
                value = value == self.not()?;
            } else if self.eat("!=") {
                value = value != self.not()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn not(&mut self) -> Result<bool, Fault> {
        let mut is_negated = false;
        while self.eat("!") {
            is_negated = !is_negated;
        }
        Ok(self.primary()? != is_negated)
    }

    fn primary(&mut self) -> Result<bool, Fault> {
        if self.eat("(") {
            if self.depth == limits::MAX_NESTING {
                return Err(Fault::Nesting);
            }
            self.depth += 1;
            let value = limits::with_stack(|| self.or())?;
            self.depth -= 1;
            return if self.eat(")") { Ok(value) } else { Err(Fault::CloseParen) };
        }
        let (word, rest) = self.rest.split_at(identifier_length(self.rest));
        self.rest = rest;
        match word {
            "" => Err(Fault::Operand),
            _ if word.eq_ignore_ascii_case("true") => Ok(true),
            _ if word.eq_ignore_ascii_case("false") => Ok(false),
            _ => Ok(self.directives.is_defined(&decode_identifier(word))),
        }
    }
}
