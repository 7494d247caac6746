//! Names that the compiler looks for or gives to what it makes.

use std::sync::LazyLock;

use whet_syntax::Name;

macro_rules! names {
    ($($name:ident = $text:literal),* $(,)?) => {$(
        #[doc = concat!("`", $text, "`.")]
        pub static $name: LazyLock<Name> = LazyLock::new(|| Name::new($text));
    )*};
}

names! {
    EMPTY = "", CONSTRUCTOR = ".ctor", STATIC_CONSTRUCTOR = ".cctor", FINALIZE = "Finalize", INVOKE = "Invoke",
    CLONE = "<Clone>$", ITEM = "Item", VALUE = "value", MAIN = "Main", EQUALS = "Equals",
    GET_HASH_CODE = "GetHashCode", TO_STRING = "ToString", DECONSTRUCT = "Deconstruct", OP_IMPLICIT = "op_Implicit",
    OP_EXPLICIT = "op_Explicit", OP_CHECKED_EXPLICIT = "op_CheckedExplicit", OP_EQUALITY = "op_Equality",
    OP_INEQUALITY = "op_Inequality", VAR = "var", DYNAMIC = "dynamic", NINT = "nint", NUINT = "nuint",
}
