//! The C# lexer, preprocessor and parser.
