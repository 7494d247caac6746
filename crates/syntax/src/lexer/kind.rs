//! The kinds of token.

use logos::Logos;

use crate::ast::{ModifierSet, PredefinedType};

macro_rules! kinds {
    (
        punctuation { $($punctuation:ident $punctuation_text:tt)* }
        keywords { $($keyword:ident $keyword_text:tt)* }
        contextual { $($contextual:ident $contextual_text:tt)* }
    ) => {
        /// A token's kind. The order matters: identifiers come last, after the reserved keywords.
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]

        pub(crate) enum Kind {
            End,
            /// Any literal but `true`, `false` and `null`.
            Literal,
            InterpolationStart,
            InterpolationText,
            HoleStart,
            HoleFormat,
            HoleEnd,
            InterpolationEnd,

            // What logos finds and the lexer then finishes by hand; the parser never sees these.
            #[regex(r"([0-9][0-9_]*|0[xX][0-9a-fA-F_]*|0[bB][01_]*)([uU][lL]?|[lL][uU]?)?")]
            Integer,
            #[regex(r"([0-9][0-9_]*)?\.[0-9][0-9_]*([eE][+-]?[0-9_]*)?[fFdDmM]?")]
            #[regex(r"[0-9][0-9_]*([eE][+-]?[0-9_]*[fFdDmM]?|[fFdDmM])")]
            Real,
            #[regex(r#"(@|\$+@?|@\$+)?""#)]
            StringOpener,
            #[token("'")]
            CharOpener,
            #[token("//")]
            LineComment,
            #[token("/*")]
            BlockComment,
            #[token("#")]
            Directive,

            $(#[token($punctuation_text)] $punctuation,)*
            $(#[token($keyword_text)] $keyword,)*

            #[regex("[a-zA-Z_][a-zA-Z0-9_]*", priority = 1)]
            Identifier,
            /// One with `@`, an escape or a character beyond ASCII.
            UnusualIdentifier,
            $(#[token($contextual_text)] $contextual,)*
        }

        impl Kind {
            /// How the token is written, if always the same way.
            pub(crate) fn text(self) -> Option<&'static str> {
                match self {
                    $(Self::$punctuation => Some($punctuation_text),)*
                    $(Self::$keyword => Some($keyword_text),)*
                    $(Self::$contextual => Some($contextual_text),)*
                    _ => None,
                }
            }
        }
    };
}

// `>>` and its kin are left to the parser, since `>` also closes type arguments.
kinds! {
    punctuation {
        LParen "(" RParen ")" LBracket "[" RBracket "]" LBrace "{" RBrace "}"
        Dot "." DotDot ".." Comma "," Colon ":" ColonColon "::" Semicolon ";" ThinArrow "->" Arrow "=>"
        Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Amp "&" Pipe "|" Caret "^" Bang "!" Tilde "~"
        Question "?" QuestionQuestion "??" PlusPlus "++" MinusMinus "--" AmpAmp "&&" PipePipe "||"
        Less "<" LessLess "<<" Greater ">" LessEq "<=" GreaterEq ">=" EqEq "==" BangEq "!=" Eq "="
        PlusEq "+=" MinusEq "-=" StarEq "*=" SlashEq "/=" PercentEq "%=" AmpEq "&=" PipeEq "|=" CaretEq "^="
        LessLessEq "<<=" QuestionQuestionEq "??="
    }
    keywords {
        Abstract "abstract" As "as" Base "base" Bool "bool" Break "break" Byte "byte" Case "case" Catch "catch"
        Char "char" Checked "checked" Class "class" Const "const" Continue "continue" Decimal "decimal"
        Default "default" Delegate "delegate" Do "do" Double "double" Else "else" Enum "enum" Event "event"
        Explicit "explicit" Extern "extern" False "false" Finally "finally" Fixed "fixed" Float "float" For "for"
        Foreach "foreach" Goto "goto" If "if" Implicit "implicit" In "in" Int "int" Interface "interface"
        Internal "internal" Is "is" Lock "lock" Long "long" Namespace "namespace" New "new" Null "null"
        Object "object" Operator "operator" Out "out" Override "override" Params "params" Private "private"
        Protected "protected" Public "public" Readonly "readonly" Ref "ref" Return "return" SByte "sbyte"
        Sealed "sealed" Short "short" SizeOf "sizeof" StackAlloc "stackalloc" Static "static" String "string"
        Struct "struct" Switch "switch" This "this" Throw "throw" True "true" Try "try" TypeOf "typeof" UInt "uint"
        ULong "ulong" Unchecked "unchecked" Unsafe "unsafe" UShort "ushort" Using "using" Virtual "virtual"
        Void "void" Volatile "volatile" While "while"
        ArgList "__arglist" MakeRef "__makeref" RefType "__reftype" RefValue "__refvalue"
    }
    contextual {
        Add "add" Alias "alias" Allows "allows" And "and" Async "async" Await "await" Extension "extension"
        File "file" Get "get" Global "global" Init "init" NameOf "nameof" Not "not" Or "or" Partial "partial"
        Record "record" Remove "remove" Required "required" Scoped "scoped" Set "set" Underscore "_" Var "var"
        When "when" With "with" Yield "yield"
        Ascending "ascending" By "by" Descending "descending" Equals "equals" From "from" Group "group" Into "into"
        Join "join" Let "let" On "on" OrderBy "orderby" Select "select" Where "where"
    }
}

impl Kind {
    /// Whether it can be a name; contextual keywords can.
    pub(crate) fn is_identifier(self) -> bool {
        self >= Self::Identifier
    }

    pub(crate) fn is_reserved_keyword(self) -> bool {
        (Self::Abstract..Self::Identifier).contains(&self)
    }

    pub(crate) fn is_query_keyword(self) -> bool {
        self >= Self::Ascending
    }

    pub(crate) fn is_opener(self) -> bool {
        matches!(self, Self::LParen | Self::LBracket | Self::LBrace | Self::InterpolationStart)
    }

    pub(crate) fn is_closer(self) -> bool {
        matches!(self, Self::RParen | Self::RBracket | Self::RBrace | Self::InterpolationEnd)
    }

    pub(crate) fn predefined_type(self) -> Option<PredefinedType> {
        Some(match self {
            Self::Bool => PredefinedType::Bool,
            Self::Byte => PredefinedType::Byte,
            Self::SByte => PredefinedType::SByte,
            Self::Short => PredefinedType::Short,
            Self::UShort => PredefinedType::UShort,
            Self::Int => PredefinedType::Int,
            Self::UInt => PredefinedType::UInt,
            Self::Long => PredefinedType::Long,
            Self::ULong => PredefinedType::ULong,
            Self::Char => PredefinedType::Char,
            Self::Float => PredefinedType::Float,
            Self::Double => PredefinedType::Double,
            Self::Decimal => PredefinedType::Decimal,
            Self::String => PredefinedType::String,
            Self::Object => PredefinedType::Object,
            Self::Void => PredefinedType::Void,
            _ => return None,
        })
    }

    /// The modifier that this token is in some contexts.
    pub(crate) fn modifier(self) -> Option<ModifierSet> {
        Some(match self {
            Self::Public => ModifierSet::PUBLIC,
            Self::Private => ModifierSet::PRIVATE,
            Self::Protected => ModifierSet::PROTECTED,
            Self::Internal => ModifierSet::INTERNAL,
            Self::File => ModifierSet::FILE,
            Self::Static => ModifierSet::STATIC,
            Self::Abstract => ModifierSet::ABSTRACT,
            Self::Sealed => ModifierSet::SEALED,
            Self::Virtual => ModifierSet::VIRTUAL,
            Self::Override => ModifierSet::OVERRIDE,
            Self::New => ModifierSet::NEW,
            Self::Readonly => ModifierSet::READONLY,
            Self::Volatile => ModifierSet::VOLATILE,
            Self::Extern => ModifierSet::EXTERN,
            Self::Unsafe => ModifierSet::UNSAFE,
            Self::Async => ModifierSet::ASYNC,
            Self::Partial => ModifierSet::PARTIAL,
            Self::Required => ModifierSet::REQUIRED,
            Self::Const => ModifierSet::CONST,
            Self::Fixed => ModifierSet::FIXED,
            Self::Ref => ModifierSet::REF,
            Self::Out => ModifierSet::OUT,
            Self::In => ModifierSet::IN,
            Self::This => ModifierSet::THIS,
            Self::Params => ModifierSet::PARAMS,
            Self::Scoped => ModifierSet::SCOPED,
            _ => return None,
        })
    }

    pub(crate) fn is_accessibility(self) -> bool {
        matches!(self, Self::Public | Self::Private | Self::Protected | Self::Internal)
    }

    pub(crate) fn starts_expression(self) -> bool {
        use Kind as K;
        self.is_identifier()
            || self.predefined_type().is_some()
            || matches!(self, K::Literal | K::InterpolationStart | K::True | K::False | K::Null | K::This | K::Base)
            || matches!(self, K::LParen | K::LBracket | K::Plus | K::Minus | K::Bang | K::Tilde | K::Star | K::Amp)
            || matches!(self, K::PlusPlus | K::MinusMinus | K::Caret | K::DotDot | K::Throw | K::Ref | K::Static)
            || matches!(self, K::New | K::TypeOf | K::SizeOf | K::Default | K::Checked | K::Unchecked | K::Delegate)
            || matches!(self, K::StackAlloc | K::ArgList | K::MakeRef | K::RefType | K::RefValue)
    }
}
