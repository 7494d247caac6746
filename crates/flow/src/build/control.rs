//! Selection, loops and `try`.

use whet_diagnostics::Span;
use whet_hir::{Case, Catch, Enumeration, ExprId, Foreach, Loop, LoopKind, StmtId, Switch};

use super::{Builder, Exits, Target, condition::Branches, cursor::merged};
use crate::{BlockId, Detour, EdgeKind, Reason, StepKind};

impl Builder<'_> {
    pub(super) fn if_statement(&mut self, condition: ExprId, then: StmtId, otherwise: Option<StmtId>) {
        let Branches { when_true, mut when_false } = self.whole_condition(condition, EdgeKind::Never);
        self.at.start(when_true);
        self.statement(then);
        if let Some(otherwise) = otherwise {
            let after_then = self.at.leave();
            self.at.start(std::mem::replace(&mut when_false, after_then));
            self.statement(otherwise);
        }
        self.at.join(when_false);
    }

    pub(super) fn loop_statement(&mut self, statement: &Loop) {
        self.statements(&statement.initializers);
        let head = self.at.advance();
        self.enter_scope(&statement.variables, &[]);
        let first_jump = self.jumps.len();
        let ends = if statement.kind == LoopKind::Do {
            self.loop_body(statement.body);
            let Branches { when_true, when_false } = self.loop_condition(statement.condition);
            self.at.connect(when_true, head);
            when_false
        } else {
            let Branches { when_true, when_false } = self.loop_condition(statement.condition);
            self.at.explain(&when_false, |reason| matches!(reason, Reason::Condition(_)).then_some(Reason::LoopEnds));
            self.at.start(when_true);
            self.loop_body(statement.body);
            self.statements(&statement.steps);
            self.repeat(head);
            when_false
        };
        let breaks = self.take_jumps(first_jump, Target::Break);
        self.at.start(merged(ends, breaks));
    }

    fn loop_condition(&mut self, condition: Option<ExprId>) -> Branches {
        match condition {
            Some(condition) => self.whole_condition(condition, EdgeKind::Never),
            None => self.constant_branches(true, EdgeKind::Never),
        }
    }

    fn loop_body(&mut self, body: StmtId) {
        let first_jump = self.jumps.len();
        self.statement(body);
        let continues = self.take_jumps(first_jump, Target::Continue);
        if !continues.is_empty() {
            self.at.join(continues);
        }
    }

    fn repeat(&mut self, head: BlockId) {
        let back = self.at.leave();
        self.at.connect(back, head);
    }

    pub(super) fn foreach(&mut self, statement: &Foreach) {
        self.value(statement.collection);
        if let Enumeration::Enumerator(enumerator) = &statement.enumeration {
            self.awaits_in(enumerator.move_next);
        }
        let head = self.at.advance();
        let span = self.body[statement.collection].span;
        let (ends, repeats) = (self.at.branch(Reason::LoopEnds, span), self.at.branch(Reason::LoopRepeats, span));
        self.at.start(repeats);
        let first_jump = self.jumps.len();
        self.enter_scope(&statement.variables, &[]);
        statement.variables.iter().for_each(|&variable| self.assign_variable(variable, None));
        self.loop_body(statement.body);
        self.repeat(head);
        let breaks = self.take_jumps(first_jump, Target::Break);
        self.at.start(merged(ends, breaks));
    }

    /// Removes the jumps to `target` among those from the index `first` on.
    fn take_jumps(&mut self, first: usize, target: Target) -> Exits {
        self.jumps.extract_if(first.., |jump| jump.target == target).flat_map(|jump| jump.exits).collect()
    }

    pub(super) fn switch_statement(&mut self, switch: &Switch) {
        let matcher = &switch.matcher;
        self.enter_scope(&switch.variables, &switch.functions);
        self.value(matcher.subject);
        let dispatch = self.at.block();
        let failure = if matcher.can_fail { EdgeKind::Normal } else { EdgeKind::Never };
        let mut unmatched = self.at.edge(dispatch, failure, Reason::NoCaseMatches, self.body[matcher.subject].span);
        let mut entries = Vec::with_capacity(switch.sections.len());
        for section in &switch.sections {
            let mut entry = section.default.map(|_| std::mem::take(&mut unmatched)).unwrap_or_default();
            for case in &matcher.cases[section.cases.clone()] {
                entry.extend(self.case(dispatch, case, EdgeKind::Never));
            }
            entries.push(entry);
        }
        let first_jump = self.jumps.len();
        // Dead code after a switch gets a warning of its own, whatever its sections had.
        let mut ends = merged(unmatched, self.at.edge(dispatch, EdgeKind::Never, Reason::Always, Span::default()));
        for (index, (section, entry)) in switch.sections.iter().zip(entries).enumerate() {
            let block = self.at.start(entry);
            self.labels.insert(section.label, block);
            self.at.step(StepKind::Label, section.last_label);
            self.statements(&section.statements);
            self.at.step(StepKind::EndOfSection { is_last: index + 1 == switch.sections.len() }, section.last_label);
            ends.extend(self.at.leave());
        }
        let breaks = self.take_jumps(first_jump, Target::Break);
        self.at.start(merged(ends, breaks));
    }

    /// The ways from `dispatch` through a case's pattern and guard. No case learns from another's guard.
    pub(super) fn case(&mut self, dispatch: BlockId, case: &Case, dead: EdgeKind) -> Exits {
        let kind = if case.is_reachable { EdgeKind::Normal } else { dead };
        let matches = self.at.edge(dispatch, kind, Reason::CaseMatches, case.span);
        let matches = self.bind_pattern_variables(matches, case);
        let Some(guard) = case.guard else { return matches };
        self.at.start(matches);
        self.guard(guard, dead)
    }

    pub(super) fn bind_pattern_variables(&mut self, matches: Exits, case: &Case) -> Exits {
        if case.variables.is_empty() {
            return matches;
        }
        self.at.start(matches);
        case.variables.iter().for_each(|&variable| self.assign_variable(variable, None));
        self.at.leave()
    }

    /// The ways on where a guard or a filter holds; the others lead nowhere.
    fn guard(&mut self, guard: ExprId, dead: EdgeKind) -> Exits {
        let Branches { when_true, when_false } = self.whole_condition(guard, dead);
        self.at.start(when_false);
        when_true
    }

    /// An exception may come before any of the body has run, so handlers start from the state before it.
    pub(super) fn try_statement(&mut self, body: StmtId, catches: &[Catch], finally: Option<StmtId>, span: Span) {
        let (before, first_jump) = (self.at.block(), self.jumps.len());
        self.at.advance();
        self.statement(body);
        let mut ends = self.at.leave();
        for catch in catches {
            let caught = self.at.branch_from(before, Reason::Caught, span.first(3));
            self.at.start(caught);
            self.enter_scope(&catch.variables, &[]);
            catch.variable.inspect(|&variable| self.initialize(variable));
            if let Some(filter) = catch.filter {
                let accepted = self.guard(filter, EdgeKind::Never);
                self.at.start(accepted);
            }
            self.statement(catch.body);
            ends.extend(self.at.leave());
        }
        if let Some(finally) = finally {
            let leaving = first_jump..self.jumps.len();
            let unwinds = self.at.branch_from(before, Reason::Unwinds, span.first(3));
            self.at.start(unwinds);
            self.statement(finally);
            let end = self.at.advance();
            for index in leaving {
                let runs_finally = match self.jumps[index].target {
                    Target::Label(label) => self.labels.get(label).is_none_or(|&block| block <= before),
                    target => target != Target::Yield,
                };
                if runs_finally {
                    let exits = std::mem::take(&mut self.jumps[index].exits);
                    self.jumps[index].exits = self.after(exits, end);
                }
            }
            ends = self.after(ends, end);
        }
        self.at.start(ends);
    }

    /// Makes `exits` wait for the code that ends in the empty block `end`.
    pub(super) fn after(&mut self, exits: Exits, end: BlockId) -> Exits {
        let waiting = self.at.start(exits);
        self.at.edge(waiting, EdgeKind::After(Detour::Block(end)), Reason::Always, Span::default())
    }
}
