//! Sharing the trials of an inner lambda between the bindings of the lambdas around it.
//!
//! In `F(x => F(y => y.Length) + x)` the outer lambda is bound once for each overload, and each time the inner one is
//! tried with each overload again, which is exponential in the depth. But a trial depends on the outside only through
//! the types of the variables that the lambda names, so one serves wherever those agree.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use whet_diagnostics::Span;
use whet_syntax::{SyntaxTree, ast};

use super::lambda::{Outcome, Params};
use crate::bind::binder::Binder;
use crate::bind::context::{Context, Within};
use crate::bind::locals::Local;
use crate::convert::LambdaTrial;
use crate::{FunctionKind, Name, RefKind, Ty, TyList};

#[derive(Default)]
pub(in crate::bind) struct SharedTrials {
    /// The inner lambdas met so far. One that is met again has the names that it spells listed.
    names: FxHashMap<Span, Option<Rc<[Name]>>>,
    pub(super) outcomes: FxHashMap<(Surroundings, Params), Rc<Outcome>>,
    /// How often a trial was handed out that refers to nodes. Those may hold a lambda, which is then bound further.
    pub(super) uses_of_nodes: usize,
}

impl SharedTrials {
    pub(super) fn hand_out(&mut self, trial: &Rc<LambdaTrial>) -> Rc<LambdaTrial> {
        self.uses_of_nodes += usize::from(trial.names_nodes());
        trial.clone()
    }
}

/// All that can differ between two meetings with one lambda.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Surroundings {
    lambda: Span,
    variables: Rc<[(RefKind, Ty)]>,
    /// Each binding of a local function makes its type parameters anew.
    type_params: TyList,
    is_tree: bool,
}

impl Binder<'_> {
    /// Notes that a lambda has been reached, and returns the names in it if that has happened before.
    pub(super) fn meet_lambda(&mut self, syntax: &ast::Lambda, span: Span) -> Option<Rc<[Name]>> {
        if self.frame().kind == FunctionKind::Member {
            return None;
        }
        let tree = self.cx.tree;
        let list = |names: &mut Option<Rc<[Name]>>| _ = names.get_or_insert_with(|| names_in(tree, syntax));
        self.shared_trials.names.entry(span).and_modify(list).or_default().clone()
    }

    pub(super) fn surroundings(&self, lambda: Span, names: &[Name], cx: &Context<'_>, is_tree: bool) -> Surroundings {
        let variable = |&name: &Name| match *self.locals.find(cx.locals, name)?.0 {
            Local::Variable(id) | Local::Range { parameter: id, .. } => {
                Some((self.nodes[id].ref_kind, self.nodes[id].ty))
            }
            Local::Function(_) => None,
        };
        Surroundings {
            lambda,
            variables: names.iter().filter_map(variable).collect(),
            type_params: cx.scope.type_params,
            is_tree: is_tree || cx.within.contains(Within::EXPRESSION_TREE),
        }
    }
}

fn names_in(tree: &SyntaxTree, lambda: &ast::Lambda) -> Rc<[Name]> {
    let (mut names, mut seen, mut open) = (Vec::new(), FxHashSet::default(), vec![ast::Node::from(lambda.body)]);
    while let Some(node) = open.pop() {
        if let ast::Node::Expr(expr) = node
            && let ast::ExprKind::Name(name) = &tree[expr].kind
            && seen.insert(name.ident.name)
        {
            names.push(name.ident.name);
        }
        tree.for_each_child(node, |child| open.push(child));
    }
    names.into()
}
