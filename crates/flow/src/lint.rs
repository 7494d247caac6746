//! Warnings that Roslyn does not have, on the same graph and solver.

use la_arena::ArenaMap;
use whet_diagnostics::{Code, Diagnostic, Severity};
use whet_hir::{Body, ExprKind, FunctionId, Node, Program, RefKind, StmtKind, VariableId, VariableKind};

use crate::{
    Analysis, BodyFlow, Context, Detour, Graph, PlaceId, PlaceKind, Step, StepId, StepKind, assignment,
    bits::Bits,
    build::{self, Rules},
    explain, solve,
};

/// Reports values that are stored and never read, and the unassigned reads that C# lets through.
#[doc(hidden)]
pub fn lint(program: &Program, body: &Body, flow: &BodyFlow, diagnostics: &mut Vec<Diagnostic>) {
    if !body.has_errors && flow.faults.is_empty() {
        unassigned_reads(program, body, diagnostics);
        dead_stores(Context { program, body, graph: &flow.graph }, diagnostics);
    }
}

fn unassigned_reads(program: &Program, body: &Body, diagnostics: &mut Vec<Diagnostic>) {
    let (graph, _) = build::build(program, body, Rules::Strict);
    let context = Context { program, body, graph: &graph };
    for fault in assignment::check(context).faults {
        let mut diagnostic =
            explain::diagnostic(context, &fault).with_note("C# accepts this, but only by an oversight of its rules");
        (diagnostic.code, diagnostic.severity) = (Code::WH0101, Severity::Warning(1));
        diagnostics.push(diagnostic);
    }
}

/// Which stores may have given each variable its present value.
struct ReachingStores<'a> {
    graph: &'a Graph,
    /// The step of each bit.
    stores: Vec<StepId>,
    by_variable: ArenaMap<PlaceId, Vec<u32>>,
}

impl Analysis for ReachingStores<'_> {
    type State = Bits;

    fn entry(&self, _: FunctionId) -> Bits {
        Bits::empty(self.stores.len() as u32)
    }

    fn transfer(&self, state: &mut Bits, id: StepId, step: &Step) {
        if let StepKind::Assign(place) | StepKind::Declare(place) = step.kind
            && self.graph[place].root == place
        {
            self.by_variable.get(place).into_iter().flatten().for_each(|&store| state.remove(store));
            if let Ok(store) = self.stores.binary_search(&id) {
                state.insert(store as u32);
            }
        }
    }

    fn join(&self, state: &mut Bits, other: &Bits) -> bool {
        state.union_with(other)
    }

    fn resume(&self, state: &Bits, _: Detour, end: Option<&Bits>) -> Option<Bits> {
        let mut state = state.clone();
        end.inspect(|end| _ = state.union_with(end));
        Some(state)
    }
}

fn dead_stores(context: Context<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Context { program, body, graph } = context;
    let stores = judged_stores(context);
    let mut by_variable: ArenaMap<PlaceId, Vec<u32>> = ArenaMap::new();
    for (bit, &store) in stores.iter().enumerate() {
        if let StepKind::Assign(place) = graph[store].kind {
            by_variable.entry(place).or_default().push(bit as u32);
        }
    }
    let analysis = ReachingStores { graph, stores, by_variable };
    let mut unread = Bits::empty(analysis.stores.len() as u32);
    let solution = solve(graph, &analysis);
    solution.replay(graph, &analysis, |id, _, _| {
        _ = analysis.stores.binary_search(&id).map(|bit| unread.insert(bit as u32));
    });
    solution.replay(graph, &analysis, |_, step, state| {
        if let StepKind::Read(place) | StepKind::Leave(place) = step.kind {
            let stores = analysis.by_variable.get(graph[place].root).into_iter().flatten();
            stores.filter(|&&store| state.contains(store)).for_each(|&store| unread.remove(store));
        }
    });
    for step in unread.iter().map(|bit| graph[analysis.stores[bit as usize]]) {
        let StepKind::Assign(place) = step.kind else { continue };
        let message = format!("the value stored in `{}` is never read", graph.place_name(program, body, place));
        let is_reported =
            |other: &Diagnostic| other.code == Code::CS0219 && other.span == Some(declaration(context, place));
        if !diagnostics.iter().any(is_reported) {
            let help = "remove the store; if the value must still be computed, assign it to `_`";
            diagnostics.push(Diagnostic::new(Code::WH0100, step.span, message).with_help(help));
        }
    }
}

fn declaration(Context { body, graph, .. }: Context<'_>, place: PlaceId) -> whet_diagnostics::Span {
    match graph[place].kind {
        PlaceKind::Variable(variable) => body[variable].span,
        _ => whet_diagnostics::Span::default(),
    }
}

/// The plain assignments to locals all of whose reads the graph shows, in order.
///
/// That leaves out variables that are captured or aliased, and stores that an exception handler may see.
fn judged_stores(Context { body, graph, .. }: Context<'_>) -> Vec<StepId> {
    let (mut targets, mut protected) = (rustc_hash::FxHashSet::default(), Vec::new());
    let mut aliased: ArenaMap<VariableId, ()> = ArenaMap::new();
    let mut alias = |expr| {
        body.walk(Node::Expr(expr), |node| {
            if let Node::Expr(part) = node
                && let ExprKind::Variable(variable) = body[part].kind
            {
                aliased.insert(variable, ());
            }
            true
        });
    };
    for expr in body.exprs.values() {
        match &expr.kind {
            &(ExprKind::Assign { target, .. } | ExprKind::CompoundAssign { target, .. }) => {
                _ = targets.insert(body[target].span);
            }
            &(ExprKind::AddressOf(value) | ExprKind::RefAssign { value, .. } | ExprKind::InlineArraySpan(value)) => {
                alias(value);
            }
            ExprKind::Call(call) => call
                .arguments
                .iter()
                .filter(|it| it.ref_kind == RefKind::Ref || call.is_omitted)
                .for_each(|it| alias(it.value)),
            ExprKind::New { arguments, .. } => {
                arguments.iter().filter(|it| it.ref_kind.is_by_ref()).for_each(|it| alias(it.value));
            }
            _ => {}
        }
    }
    for statement in body.stmts.values() {
        match &statement.kind {
            StmtKind::Try { .. } => protected.push(statement.span),
            StmtKind::Declaration(declarators) => {
                for declarator in declarators {
                    match declarator.value {
                        Some(value) if body[declarator.variable].ref_kind.is_by_ref() => alias(value),
                        // `int x = 0;` is a habit, and often a fix for CS0165.
                        Some(value) if !matches!(body[value].kind, ExprKind::Constant(_) | ExprKind::Default) => {
                            targets.insert(body[declarator.variable].span);
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    let captured = graph.captured_variables();
    let is_judged = |step: &Step| match step.kind {
        StepKind::Assign(place) => {
            matches!(graph[place].kind, PlaceKind::Variable(it)
            if body[it].kind == VariableKind::Local && !body[it].ref_kind.is_by_ref() && !aliased.contains_idx(it))
                && !captured.contains_idx(place)
                && targets.contains(&step.span)
                && !protected.iter().any(|span| span.contains(step.span))
        }
        _ => false,
    };
    graph.steps.iter().filter(|(_, step)| is_judged(step)).map(|(id, _)| id).collect()
}

impl Graph {
    /// The variables that a function other than their own reads or assigns.
    fn captured_variables(&self) -> ArenaMap<PlaceId, ()> {
        let (mut owners, mut captured) = (ArenaMap::new(), ArenaMap::new());
        for (id, block) in self.blocks() {
            for (_, step) in self.steps(id) {
                if let StepKind::Declare(place) | StepKind::Read(place) | StepKind::Assign(place) = step.kind
                    && *owners.entry(self[place].root).or_insert(block.function) != block.function
                {
                    captured.insert(self[place].root, ());
                }
            }
        }
        captured
    }
}
