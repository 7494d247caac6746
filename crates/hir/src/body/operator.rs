//! Operators and conversions.

use super::{ExprId, MethodTarget, PlaceholderId};

/// What integer arithmetic does with a result that does not fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Overflow {
    /// Keeps the low bits.
    Wrap,
    /// Throws `OverflowException`.
    Check,
}

/// An operator with one operand. `Increment`, `Decrement`, `True` and `False` occur only with a method or late-bound;
/// the predefined `++` is an `Add`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum UnaryOp {
    /// `+x`.
    Plus,
    /// `-x`.
    Negate,
    /// `!x`.
    Not,
    /// `~x`.
    Complement,
    /// `++`.
    Increment,
    /// `--`.
    Decrement,
    /// `operator true`.
    True,
    /// `operator false`.
    False,
}

/// An operator that always evaluates both of its operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum BinaryOp {
    /// `+`. Also a pointer and an integer, in either order; the integer is yet to be scaled.
    Add,
    /// `-`. Also a pointer and an integer, or two pointers; neither is scaled yet.
    Subtract,
    /// `*`.
    Multiply,
    /// `/`.
    Divide,
    /// `%`.
    Remainder,
    /// `<<`. The count of a shift is an `int` that is yet to be masked.
    ShiftLeft,
    /// `>>`, which keeps the sign of a signed type.
    ShiftRight,
    /// `>>>`.
    UnsignedShiftRight,
    /// `&`.
    And,
    /// `|`.
    Or,
    /// `^`.
    Xor,
    /// `==`. Without a method, also compares references and pointers. Lifted, without a method and with `Default` on
    /// one side, it only asks whether the other side has a value, whatever its type.
    Equal,
    /// `!=`, on the same operands as `==`.
    NotEqual,
    /// `<`.
    Less,
    /// `<=`.
    LessOrEqual,
    /// `>`.
    Greater,
    /// `>=`.
    GreaterOrEqual,
    /// String concatenation. Each operand is a `string` or was converted to `object`.
    Concat,
}

impl BinaryOp {
    /// Whether it is `==` or `!=`.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    /// Whether it is `==`, `!=`, `<`, `<=`, `>` or `>=`.
    pub fn is_comparison(self) -> bool {
        self.is_equality() || matches!(self, Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual)
    }

    /// Whether it is `<<`, `>>` or `>>>`.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight | Self::UnsignedShiftRight)
    }

    /// Whether it is `&`, `|` or `^`.
    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }
}

/// An operator that may skip its right operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LogicalOp {
    /// `&&`.
    And,
    /// `||`.
    Or,
}

/// How a unary or binary operator is carried out.
///
/// Without a method the operands are `bool`, `int` or a wider number; enums were converted to one. Operators on
/// `decimal` and delegates, and string equality, have a method. Its parameters may be `in`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Operator {
    /// The operator method that is called, if no instruction does the work.
    pub method: Option<Box<MethodTarget>>,
    /// Every operand is the nullable form of what the operator takes. `&` and `|` on `bool?` are three-valued.
    pub is_lifted: bool,
    /// Whether it is written in a checked context.
    pub overflow: Overflow,
}

/// `&&` or `||` on a user type or `dynamic`: `short_circuits ? skipped : combined`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UserLogical {
    /// Which of the two it is.
    pub op: LogicalOp,
    /// Always evaluated, first.
    pub left: ExprId,
    /// Stands for the value of `left`.
    pub left_value: PlaceholderId,
    /// `operator false` (for `&&`) or `operator true` on `left_value`.
    pub short_circuits: ExprId,
    /// `left_value` as the type of the whole.
    pub skipped: ExprId,
    /// Evaluated only when the operator does not short-circuit.
    pub right: ExprId,
    /// Stands for the value of `right`.
    pub right_value: PlaceholderId,
    /// `left_value & right_value`, or `|`.
    pub combined: ExprId,
}

/// One step of a conversion. The source type is the operand's, the target the node's.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum ConversionKind {
    /// Changes no bits, but the result is a value, no longer a variable. A cast to `float` or `double` rounds.
    Identity,
    /// Between any two of the integral types, `char`, `float`, `double`, enums and pointers.
    Numeric,
    /// A reference conversion that cannot fail.
    Upcast,
    /// A reference conversion checked at run time.
    Downcast,
    /// From a value type or type parameter to a reference type.
    Box,
    /// From a reference type to a value type or type parameter.
    Unbox,
    /// `T` to `T?`.
    Wrap,
    /// `T?` to `T`; throws on null.
    Unwrap,
    /// A user-defined or `decimal` conversion. The operand has the parameter's type, the node the return type.
    Method(Box<MethodTarget>),
    /// From a nullable value: null gives the default of the target, and anything else gives `converted`, which has
    /// the target type and in which `value` stands for the unwrapped operand.
    Lifted { value: PlaceholderId, converted: ExprId },
}
