//! Values that are computed on first use and may turn out to depend on themselves.

use std::cell::RefCell;
use std::sync::OnceLock;

use whet_diagnostics::{Code, Diagnostic, Span};

use crate::Program;

thread_local! {
    /// The address of each cell that this thread is computing, with its constant's name if it is one.
    static OPEN: RefCell<Vec<(usize, Option<Span>)>> = const { RefCell::new(Vec::new()) };
}

/// Closes the innermost computation, even when a bug unwinds through it.
struct Close;

impl Drop for Close {
    fn drop(&mut self) {
        OPEN.with_borrow_mut(Vec::pop);
    }
}

/// The value in `cell`, computed if need be; `None` if this thread is already computing it.
///
/// No lock is held meanwhile. Threads may race, and only the winner's diagnostics are kept. `constant` is the name of
/// the constant that the cell belongs to: a cycle is reported at the first constant on it.
pub(crate) fn compute_once<'a, T>(
    db: &Program,
    cell: &'a OnceLock<T>,
    constant: Option<Span>,
    compute: impl FnOnce(&mut Vec<Diagnostic>) -> T,
) -> Option<&'a T> {
    if let Some(value) = cell.get() {
        return Some(value);
    }
    let address = std::ptr::from_ref(cell).addr();
    let cycle = OPEN.with_borrow_mut(|open| {
        let start = open.iter().rposition(|entry| entry.0 == address);
        if start.is_none() {
            open.push((address, constant));
        }
        start.map(|start| open[start..].iter().filter_map(|entry| entry.1).min())
    });
    if let Some(first_constant) = cycle {
        if let Some(span) = first_constant.filter(|_| constant.is_some()) {
            db.keep(vec![Diagnostic::new(Code::CS0110, span, "the value of this constant depends on itself")]);
        }
        return None;
    }
    let close = Close;
    let mut diags = Vec::new();
    let value = crate::deep(|| compute(&mut diags));
    drop(close);
    if cell.set(value).is_ok() {
        db.keep(diags);
    }
    cell.get()
}
