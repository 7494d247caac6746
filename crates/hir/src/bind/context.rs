//! Where in a body the binder is: everything that the meaning of a piece of syntax depends on.

use std::rc::Rc;

use bitflags::bitflags;
use la_arena::Idx;
use whet_syntax::SyntaxTree;

use super::expr::JoinKey;
use super::locals::LocalScopeId;
use crate::convert::Returned;
use crate::{ExprId, FunctionKind, MethodId, Overflow, PlaceholderId, RefKind, Scope, StmtId, Ty};

/// Cheap to clone. A lambda keeps one, so that its body can be bound later, from anywhere.
#[derive(Clone)]
pub(super) struct Context<'p> {
    pub(super) tree: &'p SyntaxTree,
    pub(super) scope: Scope,
    pub(super) locals: LocalScopeId,
    pub(super) frame: FrameId,
    pub(super) this: This,
    /// Set inside `checked` and `unchecked`.
    pub(super) overflow: Option<Overflow>,
    pub(super) within: Within,
    pub(super) jumps: Jumps,
    /// What `.b` applies to inside `a?.b`.
    pub(super) conditional_receiver: Option<ExprId>,
    /// The object whose initializer this is, and whose `init` accessors may be called.
    pub(super) new_object: Option<PlaceholderId>,
    /// The innermost key of a `join` that this is in.
    pub(super) join_key: Option<Rc<JoinKey>>,
}

/// Whether `this` can be used, and if not, why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum This {
    Available,
    Static,
    FieldInitializer,
    ConstructorInitializer,
}

bitflags! {
    /// The constructs around the current position, inside the current function.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Within: u16 {
        const CATCH = 1;
        const FILTER = 1 << 1;
        const FINALLY = 1 << 2;
        /// A `finally` that is nearer than the nearest `catch`.
        const FINALLY_IN_CATCH = 1 << 3;
        const TRY_WITH_CATCH = 1 << 4;
        const LOCK = 1 << 5;
        const NAMEOF = 1 << 6;
        /// The only one that also holds inside nested functions.
        const EXPRESSION_TREE = 1 << 7;
        const FIXED_INITIALIZER = 1 << 8;
        const ATTRIBUTE = 1 << 9;
        const FIELD_INITIALIZER = 1 << 10;
    }
}

/// The targets of `break`, `continue` and `goto case`. Depths count enclosing `finally` blocks, which no jump leaves.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Jumps {
    pub(super) finally_depth: u32,
    pub(super) break_depth: Option<u32>,
    pub(super) continue_depth: Option<u32>,
    /// A position in the binder's list of switches.
    pub(super) switch: Option<usize>,
}

pub(super) type FrameId = Idx<Frame>;

/// The function whose statements are being bound.
#[derive(Debug)]
pub(super) struct Frame {
    pub(super) kind: FunctionKind,
    pub(super) symbol: Option<MethodId>,
    pub(super) parent: Option<FrameId>,
    pub(super) asynchrony: Asynchrony,
    pub(super) is_static: bool,
    pub(super) is_query_clause: bool,
    pub(super) returns: Returns,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Asynchrony {
    None,
    /// `async void`; also an async lambda until its delegate type is known.
    Void,
    Task,
}

impl Asynchrony {
    pub(super) fn of(is_async: bool, return_ty: Ty) -> Self {
        match return_ty {
            _ if !is_async => Self::None,
            Ty::VOID => Self::Void,
            _ => Self::Task,
        }
    }
}

#[derive(Debug)]
pub(super) enum Returns {
    /// For an async function, `ty` is the task's result.
    Declared {
        ty: Ty,
        ref_kind: RefKind,
    },
    Yields(Ty),
    /// A lambda's, which are converted once its delegate type is chosen.
    Deferred(Vec<(StmtId, Option<Returned>)>),
}

impl Frame {
    pub(super) fn is_async(&self) -> bool {
        self.asynchrony != Asynchrony::None
    }

    pub(super) fn member(returns: Returns) -> Self {
        Self {
            kind: FunctionKind::Member,
            symbol: None,
            parent: None,
            asynchrony: Asynchrony::None,
            is_static: false,
            is_query_clause: false,
            returns,
        }
    }
}
