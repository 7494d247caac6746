//! Turns the HIR of one function into a core tree, one construct to a file.
//!
//! [`Lowerer::value`] gives a place for an expression that is a variable, but whether C# may use its address is for
//! [`Lowerer::address`] to say.

mod array;
mod assign;
mod base_call;
mod call;
pub(crate) mod concat;
mod conditional;
pub(crate) mod constant;
mod convert;
mod data;
mod delegate;
pub(crate) mod dispatch;
mod dynamic;
mod exceptions;
mod expression;
mod expression_tree;
mod fixed;
mod foreach;
mod frame;
mod function;
mod initializer;
mod nullable;
pub(crate) mod numeric;
mod operator;
mod pattern;
mod pointer;
mod stack_span;
mod statement;
mod variable;

use rustc_hash::FxHashMap;
use whet_hir::{Body, ExprId, LabelId, PlaceholderId, Program, VariableId};

pub(crate) use self::function::{Compiled, compile};
use crate::closure::{Closures, Plan, ScopeId};
use crate::il::{Label, Type};
use crate::tree::{Node, Tree};
use crate::unit::Unit;

/// The state of lowering one function.
struct Lowerer<'t> {
    t: Tree<'t>,
    db: &'t Program,
    unit: &'t Unit<'t>,
    body: &'t Body,
    closures: &'t Closures,
    plan: &'t Plan,
    names: Environment<'t>,
    /// Where `break` and `continue` go, innermost last.
    jumps: Vec<Jumps>,
    depth: u32,
    /// Numbers the static fields that this function adds.
    site_count: usize,
    /// The awaiters that need no execution context passed to them.
    critical_awaiters: Vec<Type>,
}

/// What the HIR's names stand for in the tree.
#[derive(Default)]
struct Environment<'t> {
    /// For a struct, the place that it refers to.
    this: Option<Node<'t>>,
    /// The storage of each variable that is not captured: an address, for one that is a reference.
    variables: FxHashMap<VariableId, Node<'t>>,
    placeholders: FxHashMap<PlaceholderId, Binding<'t>>,
    /// The placeholder for the old value in the latest compound assignment.
    current: Option<PlaceholderId>,
    labels: FxHashMap<LabelId, Label>,
    /// For each frame, the object whose fields are its variables.
    frames: Vec<(ScopeId, Node<'t>)>,
    /// In a constructor before it calls another: the stores of `this` into frames, which must wait for that call.
    deferred_links: Option<Vec<Node<'t>>>,
}

#[derive(Clone, Copy)]
enum Binding<'t> {
    /// A variable if the node is a place.
    Node(Node<'t>),
    /// An expression that is lowered at its one use.
    Expr(ExprId),
}

#[derive(Clone, Copy)]
struct Jumps {
    exit: Label,
    /// `None` for a switch.
    next: Option<Label>,
}

impl<'t> Lowerer<'t> {
    fn type_of(&self, expr: ExprId) -> Type {
        self.unit.ty(self.body[expr].ty)
    }

    /// Runs a step of the recursion, making sure of the stack every few levels.
    #[inline]
    fn nested<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        self.depth += 1;
        let result = if self.depth.is_multiple_of(crate::LEVELS_PER_STACK_CHECK) {
            crate::with_stack(|| step(self))
        } else {
            step(self)
        };
        self.depth -= 1;
        result
    }

    fn bind(&mut self, placeholder: PlaceholderId, node: Node<'t>) {
        self.names.placeholders.insert(placeholder, Binding::Node(node));
    }

    /// A suffix for the name of a new static field, unique within the owner.
    fn next_site(&mut self) -> String {
        self.site_count += 1;
        format!("{}_{}_{}", self.unit.ordinal(), self.plan.number, self.site_count - 1)
    }
}
