//! Saying what was being compiled when whet itself failed.

use std::panic::{self, AssertUnwindSafe};

/// The payload with which a bug in whet unwinds out of a [`Compiler`](crate::Compiler).
#[derive(Debug)]
#[non_exhaustive]
pub struct Crash {
    /// Such as "compiling `A.M()` in a.cs".
    pub task: String,
}

/// Runs `work`; if it panics, goes on unwinding with a [`Crash`] that names the innermost task.
pub(crate) fn during<R>(task: impl FnOnce() -> String, work: impl FnOnce() -> R) -> R {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        panic::resume_unwind(if payload.is::<Crash>() { payload } else { Box::new(Crash { task: task() }) })
    })
}
