//! `Condition` attributes: comparisons, `and`, `or`, `!`, `Exists` and `HasTrailingSlash`.

use std::cmp::Ordering;

use super::{
    glob,
    properties::{Properties, closing_parenthesis},
};

/// Whether the condition holds; an empty one does. The error is the text that whet cannot evaluate.
pub(super) fn evaluate(condition: &str, properties: &Properties) -> Result<bool, String> {
    if condition.trim().is_empty() {
        return Ok(true);
    }
    let mut parser = Parser { rest: condition, properties, depth: 0 };
    parser.any().filter(|_| parser.rest.trim().is_empty()).unwrap_or_else(|| Err(condition.trim().to_owned()))
}

/// A value, or what keeps it from being known.
type Known<T> = Result<T, String>;

/// Each rule gives `None` for text that is not a condition.
struct Parser<'a> {
    rest: &'a str,
    properties: &'a Properties,
    depth: usize,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let Some((start, after)) = self.rest.split_at_checked(token.len()) else { return false };
        let is_longer_word = token.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphanumeric);
        let is_next = start.eq_ignore_ascii_case(token) && !is_longer_word;
        if is_next {
            self.rest = after;
        }
        is_next
    }

    fn any(&mut self) -> Option<Known<bool>> {
        self.joined("or", true, |parser| parser.joined("and", false, Self::factor))
    }

    /// One operand with the `decisive` value settles it, even if another is unknown.
    fn joined(
        &mut self,
        keyword: &str,
        decisive: bool,
        operand: fn(&mut Self) -> Option<Known<bool>>,
    ) -> Option<Known<bool>> {
        let mut result = operand(self)?;
        while self.eat(keyword) {
            let next = operand(self)?;
            result = if result == Ok(decisive) || next == Ok(decisive) { Ok(decisive) } else { result.and(next) };
        }
        Some(result)
    }

    fn factor(&mut self) -> Option<Known<bool>> {
        const MAX_DEPTH: usize = 100;
        self.depth += 1;
        let result = if self.depth > MAX_DEPTH {
            None
        } else if self.eat("!") {
            self.factor().map(|value| value.map(|holds| !holds))
        } else if self.eat("(") {
            self.any().filter(|_| self.eat(")"))
        } else if self.eat("Exists") {
            let bases = [self.properties.this_file.parent()?, self.properties.project_folder()];
            let exists = |path: &str| !path.is_empty() && bases.iter().any(|base| glob::resolve(base, path).exists());
            self.argument().map(|path| path.map(|path| exists(path.trim())))
        } else if self.eat("HasTrailingSlash") {
            self.argument().map(|path| path.map(|path| path.ends_with(['/', '\\'])))
        } else {
            self.comparison()
        };
        self.depth -= 1;
        result
    }

    fn argument(&mut self) -> Option<Known<String>> {
        self.eat("(").then(|| self.operand())?.filter(|_| self.eat(")"))
    }

    fn comparison(&mut self) -> Option<Known<bool>> {
        let left = self.operand()?;
        let Some(operator) = ["==", "!=", "<=", ">=", "<", ">"].into_iter().find(|operator| self.eat(operator)) else {
            return Some(left.and_then(|text| as_bool(&text).ok_or(text)));
        };
        let right = self.operand()?;
        Some(left.and_then(|left| {
            let right = right?;
            let order = as_version(&left).zip(as_version(&right)).map(|(left, right)| left.cmp(&right));
            let is_equal =
                left.eq_ignore_ascii_case(&right) || as_bool(&left).is_some_and(|left| Some(left) == as_bool(&right));
            match (operator, order) {
                ("==", _) => Ok(is_equal),
                ("!=", _) => Ok(!is_equal),
                (_, Some(Ordering::Equal)) => Ok(operator.ends_with('=')),
                (_, Some(order)) => Ok(operator.starts_with('<') == order.is_lt()),
                (_, None) => Err(format!("'{left}' {operator} '{right}'")),
            }
        }))
    }

    /// A quoted string, or a bare word or `$(...)`.
    fn operand(&mut self) -> Option<Known<String>> {
        let is_quoted = self.eat("'");
        let mut end = 0;
        while let Some(next) = self.rest[end..].chars().next() {
            if self.rest[end..].starts_with(['$', '@', '%']) && self.rest[end + 1..].starts_with('(') {
                end += 2 + closing_parenthesis(&self.rest[end + 1..])?;
            } else if if is_quoted { next != '\'' } else { next.is_alphanumeric() || next == '.' || next == '_' } {
                end += next.len_utf8();
            } else {
                break;
            }
        }
        let value = self.properties.expand(&self.rest[..end]);
        self.rest = &self.rest[end..];
        let is_complete = if is_quoted { self.eat("'") } else { end > 0 };
        is_complete.then(|| value.unknown.map_or(Ok(value.text), Err))
    }
}

fn as_bool(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "on" | "yes" => Some(true),
        "false" | "off" | "no" => Some(false),
        _ => None,
    }
}

/// A number is a version with one or two parts.
fn as_version(text: &str) -> Option<[u64; 4]> {
    let mut version = [0; 4];
    for (index, part) in text.trim().split('.').enumerate() {
        *version.get_mut(index)? = part.parse().ok()?;
    }
    Some(version)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(condition: &str) -> Result<bool, String> {
        let global = [("Kind".to_owned(), "net8.0".to_owned())];
        evaluate(condition, &Properties::new(&std::env::temp_dir().join("a.csproj"), &global))
    }

    #[test]
    fn compares_and_combines() {
        assert_eq!(holds(" '$(kind)|x' == 'NET8.0|x' "), Ok(true));
        assert_eq!(holds("'$(Unset)' != '' Or !($(Kind.StartsWith('net4')) and true)"), Ok(true));
        assert_eq!(holds("'4.10' >= '4.9' AND 2 < 10"), Ok(true));
        assert_eq!(holds("$([MSBuild]::IsTargetFrameworkCompatible('$(Kind)', 'netstandard2.1'))"), Ok(true));
        assert_eq!(holds("Exists('no such file')"), Ok(false));
    }

    #[test]
    fn names_what_it_cannot_evaluate_unless_that_does_not_matter() {
        assert_eq!(holds("'$([A]::B())' == ''"), Err("$([A]::B())".to_owned()));
        assert_eq!(holds("'$([A]::B())' == '' and false"), Ok(false));
        assert_eq!(holds("'a' =="), Err("'a' ==".to_owned()));
        assert!(holds(&"(".repeat(100_000)).is_err());
    }
}
