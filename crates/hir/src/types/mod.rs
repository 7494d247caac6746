//! Types: interned, compared by id, and queried through [`Program`](crate::Program).

mod classify;
mod construct;
mod display;
mod hierarchy;
mod intern;
mod limits;
mod substitute;
mod ty;
mod well_known;

pub(crate) use self::limits::MAX_INTERFACES;
pub(crate) use intern::TypeTable;
pub use substitute::Substitution;
pub use ty::{CallingConvention, FunctionPointer, TupleNames, Ty, TyKind, TyList};
pub use well_known::WellKnown;
