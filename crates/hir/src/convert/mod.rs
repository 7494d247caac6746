//! Which conversions exist. Everything here is a function of types and operands; `bind` applies the result.

mod explicit;
mod expression;
mod function;
mod implicit;
mod memo;
mod numeric;
mod operand;
mod reference;
mod user;

pub(crate) use self::explicit::{explicit, may_hold, standard_explicit};
pub(crate) use self::expression::{
    CollectionKind, collection_kind, explicit_from, implicit_from, spread_fits, standard_from,
};
pub(crate) use self::function::{Signature, lambda_fits_shape, natural_type, resolve_for_delegate};
pub(crate) use self::implicit::{implicit, standard_implicit};
pub(crate) use self::memo::ConversionMemo;
pub(crate) use self::operand::{
    Branches, CollectionElement, Form, Host, Lambda, LambdaTrial, MethodGroup, Operand, PendingId, Receiver, Returned,
    TupleLiteral,
};
pub(crate) use self::reference::{array_interface_element, is_boxing_or_reference, is_identity_or_reference};
pub(crate) use self::user::UserConversion;

/// The kind of a conversion. Applying one that has parts, such as a tuple's, classifies the parts again.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Conversion {
    Identity,
    /// Also between enums and numbers, and for constants that fit.
    Numeric,
    /// Between pointers, or a pointer and an integer.
    Pointer,
    Upcast,
    Downcast,
    Box,
    Unbox,
    /// Either side or both are nullable, and the underlying types convert.
    Nullable,
    /// From one tuple type to another.
    Tuple,
    /// Bound at run time.
    Dynamic,
    /// From an inline array to a span over it.
    InlineArray,
    User(Box<UserConversion>),
    /// Several user-defined conversions apply equally well. It counts as existing, and is an error to apply.
    Ambiguous,
    /// The operand takes the target as its type: `null`, a lambda, `new()` and the like.
    Target,
    /// A lambda or method group takes its natural delegate type, which then converts.
    Function,
    /// An interpolated string builds a handler.
    Handler,
}

/// Whether a conversion is written as a cast.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Explicitness {
    Implicit,
    Explicit,
}
