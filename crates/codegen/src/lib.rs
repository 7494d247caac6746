//! Lowers the HIR to one IL model, printed as ILAsm or written as an assembly.

mod binary;
mod emit;
pub mod il;
mod text;
mod tree;

const PARALLEL_THRESHOLD: usize = 256;

fn with_stack<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, run)
}
