//! Ref safety: no reference, and no `ref struct` that may hold one, outlives what it refers to.
//!
//! Every expression has two extents: how far its value may travel, and how far a reference to it may. A variable's are
//! fixed where it is declared, so this is one walk over the tree and needs no graph.

mod blame;
mod extent;
mod invocation;
mod walk;

use rustc_hash::FxHashMap;
use whet_diagnostics::Diagnostic;
use whet_hir::{Body, ExprId, ExprKind, PlaceholderId, Program, VariableId};

/// How far something may travel. A greater extent is a narrower one: each nested block adds one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Extent(u32);

impl Extent {
    /// Anywhere, even into the caller's variables.
    const CALLER: Self = Self(0);
    /// Out of the function, but only through `return` or an `out` parameter.
    const RETURN: Self = Self(1);
    /// Anywhere inside the function.
    const FUNCTION: Self = Self(2);
}

/// What it is that travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Mode {
    Value,
    Reference,
}

/// An expression, as a value or as a variable.
type Use = (ExprId, Mode);

#[derive(Clone, Copy, Default)]
struct Extents {
    value: Extent,
    reference: Extent,
}

/// Something that the binder introduced to stand for an expression.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum StandIn {
    Temporary(VariableId),
    Placeholder(PlaceholderId),
}

struct RefSafety<'a> {
    program: &'a Program,
    body: &'a Body,
    diagnostics: &'a mut Vec<Diagnostic>,
    variables: FxHashMap<VariableId, Extents>,
    /// The narrowest thing that each stand-in has been given, so that an error points at the source.
    origins: FxHashMap<(StandIn, Mode), Use>,
    known: FxHashMap<Use, Extent>,
    /// For the value in a member initializer, the whole initializer: a variable there is reported at that.
    initializers: FxHashMap<ExprId, ExprId>,
    place: Place,
}

/// Where the walk is.
#[derive(Clone, Copy)]
struct Place {
    block: Extent,
    /// In unsafe code most of the errors are warnings.
    is_unsafe: bool,
    returns: Mode,
}

/// Reports each reference and `ref struct` in `body` that could outlive its target.
pub(crate) fn check(program: &Program, body: &Body, diagnostics: &mut Vec<Diagnostic>) {
    let is_relevant = |expr: &whet_hir::Expr| {
        matches!(expr.kind, ExprKind::RefAssign { .. }) || expr.ty.keyword().is_none() && program.is_ref_struct(expr.ty)
    };
    if body.functions.values().any(|function| function.return_ref_kind.is_by_ref())
        || body.exprs.values().any(is_relevant)
    {
        let is_unsafe = program[body.owner].body().is_some_and(|code| code.scope.is_unsafe);
        let place = Place { block: Extent::RETURN, is_unsafe, returns: Mode::Value };
        let (variables, origins, known, initializers) = Default::default();
        RefSafety { program, body, diagnostics, variables, origins, known, initializers, place }.function(body.root);
    }
}
