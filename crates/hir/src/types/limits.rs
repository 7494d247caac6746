//! Generic types can double at each step, so a few lines can name a type that no machine could write out.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use whet_diagnostics::{Code, Diagnostic, Span};

use crate::{Program, Ty, TyKind};

/// How many types one type may be made of, counting each occurrence.
pub(super) const MAX_TYPE_PARTS: u32 = 20_000;

/// How many interfaces one type may implement or extend.
pub(crate) const MAX_INTERFACES: usize = 2_000;

thread_local! {
    /// This thread has refused a type since [`Program::watching_type_sizes`] began.
    static HAS_REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// Types are made everywhere, with no place to report at hand, so a refusal is noted here and reported later.
#[derive(Default)]
pub(crate) struct OversizedTypes {
    exist: AtomicBool,
    are_reported: AtomicBool,
}

impl Program {
    /// The stand-in for a type with too many parts: the same kind of type, made of error types. `None` if it is that.
    #[cold]
    pub(super) fn refuse_type(&self, kind: &TyKind) -> Option<Ty> {
        self.types.oversized.exist.store(true, Ordering::SeqCst);
        HAS_REFUSED.set(true);
        let hollow = self.map_parts(kind, |_| Ty::ERROR);
        (hollow != *kind).then(|| self.intern(&hollow))
    }

    /// Whether the error type may occur where no error was reported.
    pub(crate) fn has_oversized_types(&self) -> bool {
        self.types.oversized.exist.load(Ordering::SeqCst)
    }

    /// Runs `work`, and gives an error at `span` if it made a type that is too large.
    pub(crate) fn watching_type_sizes<R>(&self, span: Span, work: impl FnOnce() -> R) -> (R, Option<Diagnostic>) {
        let outer = HAS_REFUSED.replace(false);
        let result = work();
        let error = HAS_REFUSED.replace(outer).then(|| {
            self.types.oversized.are_reported.store(true, Ordering::SeqCst);
            Diagnostic::new(Code::WH0002, span, too_large("a type used here"))
        });
        (result, error)
    }

    /// The error for a type that was refused outside [`Program::watching_type_sizes`], if there is no other.
    pub(crate) fn unreported_oversized_type(&self) -> Option<Diagnostic> {
        (self.has_oversized_types() && !self.types.oversized.are_reported.swap(true, Ordering::SeqCst))
            .then(|| Diagnostic::global(Code::WH0002, too_large("a type")))
    }
}

fn too_large(subject: &str) -> String {
    format!("{subject} expands to more than {MAX_TYPE_PARTS} parts, which is whet's limit")
}
