//! From the graph of tests to the HIR's decisions, and what the graph says about the cases.

use la_arena::ArenaMap;
use whet_diagnostics::{Code, Span};
use whet_syntax::name;

use super::{MatchForm, Patterns};
use crate::bind::binder::Binder;
use crate::patterns::{self, Graph, Node, NodeId, Test};
use crate::{BinaryOp, Case, Const, Decision, DecisionId, ExprId, ExprKind, Matcher, Ty, WellKnown};

impl Binder<'_> {
    pub(in crate::bind) fn finish_patterns(&mut self, mut patterns: Patterns, form: MatchForm) -> Matcher {
        let span = self.span(patterns.subject);
        self.unite_aliases(&mut patterns, span);
        let mut graph = self.graph_of(&patterns, None);
        self.check_cases(&mut patterns, &graph, form);
        if let Some(constant) = self.nodes.constant(patterns.subject).cloned() {
            graph = self.graph_of(&patterns, Some(&constant));
        }
        let mut decisions: ArenaMap<NodeId, DecisionId> = ArenaMap::new();
        for (id, node) in graph.nodes.iter() {
            let decision = self.decision(&patterns, node, &decisions, span);
            decisions.insert(id, self.nodes.decisions.alloc(decision));
        }
        let reached = graph.reached_cases(patterns.cases.len());
        let cases = patterns.cases.iter().zip(&patterns.rows).zip(reached).map(|((case, row), is_reachable)| Case {
            span: case.span,
            variables: case.bindings.iter().map(|it| it.0).collect(),
            guard: case.guard,
            is_reachable: is_reachable || case.is_faulty,
            matches_null: row.formula.matches_null(),
            selects_bool: case.selects_bool,
        });
        Matcher {
            subject: patterns.subject,
            input: patterns.slots.variables[0],
            root: decisions[graph.root],
            cases: cases.collect(),
            can_fail: graph.can_fail(),
        }
    }

    fn graph_of(&mut self, patterns: &Patterns, subject: Option<&Const>) -> Graph {
        patterns::build(self.db, &patterns.slots.all, &patterns.constants, &patterns.rows, subject).unwrap_or_else(
            |excess| {
                self.report(
                    Code::WH0002,
                    self.span(patterns.subject),
                    format!("these patterns {excess}, which is whet's limit"),
                );
                Graph::undecided(patterns.cases.len())
            },
        )
    }

    fn check_cases(&mut self, patterns: &mut Patterns, graph: &Graph, form: MatchForm) {
        let code = match form {
            MatchForm::Is => return,
            MatchForm::Statement => Code::CS8120,
            MatchForm::Expression { .. } => Code::CS8510,
        };
        for (is_reached, case) in graph.reached_cases(patterns.cases.len()).into_iter().zip(&mut patterns.cases) {
            if !is_reached && !case.is_faulty {
                case.is_faulty = true;
                self.report(
                    code,
                    case.span,
                    "no value can reach this case: earlier ones take them all, or none matches",
                );
            }
        }
        if let MatchForm::Expression { keyword } = form
            && !patterns.cases.iter().any(|it| it.is_faulty)
        {
            let covers_enum = |slot: patterns::SlotId, cases: &[(Const, NodeId)]| {
                self.names_are_covered(patterns.slots.all[slot.0].ty, cases)
            };
            if graph.fails_without_null(covers_enum) {
                self.report(Code::CS8509, keyword, "this switch does not handle every value; add a `_` arm");
            } else if graph.fails_without_null(|_, _| false) {
                self.report(
                    Code::CS8524,
                    keyword,
                    "this switch does not handle the enum's unnamed values; add a `_` arm",
                );
            }
        }
    }

    fn names_are_covered(&self, ty: Ty, cases: &[(Const, NodeId)]) -> bool {
        let db = self.db;
        let members = db.type_def(ty).filter(|_| db.is_enum(ty)).map(|def| db.members(def));
        members.is_some_and(|all| {
            all.iter()
                .filter_map(|it| db.field_constant(it.as_field()?))
                .all(|value| cases.iter().any(|it| it.0 == *value))
        })
    }

    fn decision(
        &mut self,
        patterns: &Patterns,
        node: &Node,
        done: &ArenaMap<NodeId, DecisionId>,
        span: Span,
    ) -> Decision {
        let variables = &patterns.slots.variables;
        match *node {
            Node::Fill { effect, next } => Decision::Evaluate { effect, next: done[next] },
            Node::Test { ref test, when_true, when_false } => {
                let value = self.read(variables[test.slot().0], span);
                let condition = match *test {
                    Test::IsNull(_) if self.db.is_non_nullable_value_type(self.ty(value)) => self.boolean(false, span),
                    Test::IsNull(_) => self.null_test(BinaryOp::Equal, value, span),
                    Test::IsType(_, tested) => self.add(ExprKind::IsType { operand: value, tested }, Ty::BOOL, span),
                    Test::Compare(_, op, constant) => {
                        self.compare_with(op, value, patterns.constants[constant].clone(), span)
                    }
                };
                Decision::Test { condition, when_true: done[when_true], when_false: done[when_false] }
            }
            Node::Switch { slot, ref cases, otherwise } => Decision::Switch {
                value: self.read(variables[slot.0], span),
                cases: cases.iter().map(|(value, next)| (value.clone(), done[*next])).collect(),
                otherwise: done[otherwise],
            },
            Node::Match { case, when_guard_fails } => {
                let bind = |&(variable, slot): &(crate::VariableId, patterns::SlotId)| {
                    let value = self.add(
                        ExprKind::Variable(variables[slot.0]),
                        self.nodes[variable].ty,
                        self.nodes[variable].span,
                    );
                    self.assign_variable(variable, value)
                };
                Decision::Match {
                    case,
                    bindings: patterns.cases[case].bindings.iter().map(bind).collect(),
                    when_guard_fails: when_guard_fails.map(|it| done[it]),
                }
            }
            Node::Fail => Decision::Fail,
        }
    }

    fn compare_with(&mut self, op: BinaryOp, value: ExprId, constant: Const, span: Span) -> ExprId {
        let ty = self.ty(value);
        match constant {
            Const::Float(number) if number.is_nan() => {
                self.call_static(ty, name!("IsNaN"), vec![self.operand(value).into()], span)
            }
            Const::String(_) if self.is_char_span(ty) => {
                let text = self.constant(constant, Ty::STRING, span);
                let text = self.convert_expr(text, self.db.well_known_type(WellKnown::ReadOnlySpanT, &[Ty::CHAR]));
                let extensions = self.required_type(WellKnown::MemoryExtensions, &[], span);
                self.call_static(
                    extensions,
                    name!("SequenceEqual"),
                    vec![self.operand(value).into(), self.operand(text).into()],
                    span,
                )
            }
            _ => {
                let constant = self.constant(constant, ty, span);
                self.binary(op, [self.operand(value), self.operand(constant)], "==", span)
            }
        }
    }
}
