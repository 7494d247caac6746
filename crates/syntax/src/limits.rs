//! How deep the input may nest, and how long some lists may be.

/// How deep expressions, statements, types and declarations may nest. Chains of left-associative operators and
/// `else if` ladders do not count.
#[doc(hidden)]
pub const MAX_NESTING: u32 = 4000;

/// How long a list of parameters or type parameters may be. Later phases count them in 16 bits, and compare each pair.
pub(crate) const MAX_PARAMETERS: usize = 10_000;

pub(crate) fn too_deep() -> String {
    format!("this code nests more than {MAX_NESTING} levels deep, which is whet's limit")
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly used up.
pub(crate) fn with_stack<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, run)
}
