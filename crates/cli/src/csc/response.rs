//! Response files.

use std::path::Path;

use whet_diagnostics::{Code, Diagnostic};
use whet_driver::{Compiler, read_text};

/// Replaces each `@file` with the arguments in it. Quotes are kept, since they also protect the commas of a list.
pub(super) fn expand(arguments: impl DoubleEndedIterator<Item = String>, compiler: &mut Compiler) -> Vec<String> {
    let mut pending: Vec<String> = arguments.rev().collect();
    let (mut expanded, mut seen) = (Vec::new(), Vec::new());
    while let Some(argument) = pending.pop() {
        let Some(name) = argument.strip_prefix('@').map(unquote) else {
            expanded.push(argument);
            continue;
        };
        if seen.contains(&name) {
            compiler.add_diagnostic(Diagnostic::global(Code::CS2003, format!("`@{name}` is included more than once")));
            continue;
        }
        match read_text(Path::new(&name)) {
            Ok(text) => pending.extend(text.split(['\r', '\n']).flat_map(split_line).rev()),
            Err(error) => _ = compiler.add_diagnostic(Diagnostic::global(Code::CS2011, error.message)),
        }
        compiler.protect_input(&name);
        seen.push(name);
    }
    expanded
}

fn split_line(line: &str) -> Vec<String> {
    let words = split_outside_quotes(line, |character| character.is_whitespace() || character == '\u{1a}');
    words.into_iter().take_while(|word| !word.starts_with('#')).map(str::to_owned).collect()
}

/// The pieces that are not empty.
pub(super) fn split_outside_quotes(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut is_quoted = false;
    let pieces = text.split(|character| {
        is_quoted ^= character == '"';
        !is_quoted && is_separator(character)
    });
    pieces.filter(|piece| !piece.is_empty()).collect()
}

pub(super) fn unquote(text: &str) -> String {
    text.replace('"', "")
}
