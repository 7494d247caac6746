//! The C# lexer, preprocessor and parser.
//!
//! Invariants:
//! - This crate knows no symbols and no types: a tree depends only on one file's text and the defined symbols.
//! - A tree is only meant for later phases when its file has no syntax error.
//! - The parser accepts what Roslyn's parser accepts. Misplaced modifiers, accessors and the like are for later phases.

#[doc(hidden)]
pub mod ast;
mod dump;
mod lexer;
mod limits;
mod name;
mod outline;
mod parser;
mod spelling;

#[doc(inline)]
pub use ast::SyntaxTree;
pub use dump::{dump_tokens, dump_tree};
pub use lexer::{is_identifier, is_keyword};
pub use limits::MAX_NESTING;
pub use name::Name;
pub use outline::OutlineNode;
pub use parser::parse;
pub use spelling::nearest;
