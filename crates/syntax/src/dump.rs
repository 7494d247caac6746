//! Tokens and trees as text, for `whet dump` and for tests.

use std::fmt::Write;

use whet_diagnostics::{FileId, LineColumn, SourceFile};

use crate::{
    Name, OutlineNode, SyntaxTree,
    lexer::{self, Kind},
    outline::variant_name,
};

/// One line for each token of `file`: its position, kind and text.
#[doc(hidden)]
pub fn dump_tokens(file: &SourceFile, defines: &[Name]) -> String {
    let (tokens, _) = lexer::lex(FileId::default(), file.text(), defines, &mut Vec::new());
    let mut out = String::new();
    for (index, &kind) in tokens.kinds.iter().enumerate().filter(|&(_, &kind)| kind != Kind::End) {
        let LineColumn { line, column } = file.line_column(tokens.span(index).start);
        let class = match kind {
            _ if kind.is_identifier() => "Identifier".to_owned(),
            _ if kind.is_reserved_keyword() => "Keyword".to_owned(),
            _ if kind.text().is_some() => "Punctuation".to_owned(),
            _ => variant_name(&kind),
        };
        _ = writeln!(out, "{line}:{column} {class} {}", excerpt(tokens.text_of(index)));
    }
    out
}

/// One line for each declaration, statement, expression and pattern: its kind, position and first words.
#[doc(hidden)]
pub fn dump_tree(tree: &SyntaxTree, file: &SourceFile) -> String {
    /// Keeps the dump of a very long chain from growing with the square of its length.
    const MAX_INDENT: usize = 200;
    let mut out = String::new();
    for OutlineNode { kind, span, depth } in tree.outline() {
        let LineColumn { line, column } = file.line_column(span.start);
        let (indent, text) = (MAX_INDENT.min(2 * depth), excerpt(&file.text()[span.range()]));
        _ = writeln!(out, "{:indent$}{kind} {line}:{column} {text}", "");
    }
    out
}

/// The start of `text` on one line, without control characters.
fn excerpt(text: &str) -> String {
    const MAX_LENGTH: usize = 60;
    let shown = text.chars().take_while(|&character| !lexer::is_line_break(character)).take(MAX_LENGTH);
    let shown: String = shown.map(|character| if character.is_control() { ' ' } else { character }).collect();
    if shown.len() < text.len() { shown + " ..." } else { shown }
}
