//! `is`, switch expressions and switch statements: the decision graph as jumps.
//!
//! ```text
//! o is int n and > 0   =>   t = o; t is int && (n = (int)t) > 0
//! ```

use rustc_hash::FxHashMap;
use whet_hir::{Const, ConversionKind, Decision, DecisionId, ExprId, ExprKind, Matcher, Nodes, Switch, SwitchArm, Ty};

use super::dispatch::{Subject, Text};
use super::{Jumps, Lowerer, constant, numeric};
use crate::il::{Label, Type};
use crate::translate::runtime;
use crate::tree::{Node, Order};

/// The decisions of a matcher, each before all that it leads to, with the number of ways into each.
fn in_order(nodes: &Nodes, root: DecisionId) -> (Vec<DecisionId>, FxHashMap<DecisionId, usize>) {
    let (mut order, mut entries, mut pending) = (Vec::new(), FxHashMap::default(), vec![(root, false)]);
    while let Some((id, is_finished)) = pending.pop() {
        if is_finished {
            order.push(id);
            continue;
        }
        let count: &mut usize = entries.entry(id).or_default();
        *count += 1;
        if *count > 1 {
            continue;
        }
        pending.push((id, true));
        match &nodes[id] {
            Decision::Evaluate { next, .. } => pending.push((*next, false)),
            Decision::Test { when_true, when_false, .. } => pending.extend([(*when_true, false), (*when_false, false)]),
            Decision::Switch { cases, otherwise, .. } => {
                pending.extend(cases.iter().map(|case| case.1).chain([*otherwise]).map(|it| (it, false)));
            }
            Decision::Match { when_guard_fails, .. } => pending.extend(when_guard_fails.map(|it| (it, false))),
            Decision::Fail => {}
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }
    order.reverse();
    (order, entries)
}

/// A guard, lowered once however many decisions reach it.
struct Guard<'t> {
    label: Label,
    /// Where each of those decisions goes on when it is false; `came_from` holds which one it was.
    retries: Vec<Label>,
    came_from: Node<'t>,
}

impl<'t> Lowerer<'t> {
    pub(super) fn is_pattern(&mut self, matcher: &Matcher) -> Node<'t> {
        let (t, body) = (self.t, self.body);
        let (order, entries) = in_order(body, matcher.root);
        let is_nested = |id: &DecisionId| match &body[*id] {
            Decision::Fail => true,
            Decision::Match { bindings, .. } if bindings.is_empty() => true,
            Decision::Switch { cases, .. } if cases.len() > 1 => false,
            _ => entries[id] == 1,
        };
        if order.iter().all(is_nested) {
            return t.then(&[self.store_subject(matcher)], self.condition(matcher.root));
        }
        let (matched, end, result) = (t.new_label(), t.new_label(), t.temp(Type::BOOL));
        let decide = self.decide(matcher, &[matched], end);
        t.then(
            &[t.assign(result, t.bool(false)), decide, t.label(matched), t.assign(result, t.bool(true)), t.label(end)],
            result,
        )
    }

    fn store_subject(&mut self, matcher: &Matcher) -> Node<'t> {
        let subject = self.value(matcher.subject);
        // Only a guard could assign a local during the match, and only a method of a struct could change one.
        let is_unchanging = self.t.is_reference(subject.ty) || subject.ty.primitive().is_some();
        if subject.as_local().is_some() && is_unchanging && matcher.cases.iter().all(|case| case.guard.is_none()) {
            self.names.variables.insert(matcher.input, subject);
            return self.t.nothing();
        }
        self.t.assign(self.storage(matcher.input), subject)
    }

    /// A test, and where it leads when true. A type test and the cast that follows it become one `isinst`.
    fn test(&mut self, condition: ExprId, when_true: DecisionId) -> (Node<'t>, DecisionId) {
        let (t, body) = (self.t, self.body);
        let before_upcast = |expr: ExprId| match body[expr].kind {
            ExprKind::Convert { operand, kind: ConversionKind::Upcast, .. } => operand,
            _ => expr,
        };
        if let ExprKind::IsType { operand, tested } = body[condition].kind
            && let Decision::Evaluate { effect, next } = body[when_true]
            && let ExprKind::Assign { target, value } = body[effect].kind
            && let ExprKind::Convert { operand: cast, kind: ConversionKind::Downcast, .. } = body[value].kind
            && matches!((&body[operand].kind, &body[before_upcast(cast)].kind), (ExprKind::Variable(a), ExprKind::Variable(b)) if a == b)
            && body[value].ty == tested
            && t.is_reference(self.unit.ty(tested))
        {
            let narrowed = t.assign(self.value(target), self.instance_of(operand, tested));
            return (t.is_not_null(narrowed), next);
        }
        (self.value(condition), when_true)
    }

    /// A graph in which no work is shared, as one expression.
    fn condition(&mut self, id: DecisionId) -> Node<'t> {
        let t = self.t;
        let (test, when_true, when_false) = match &self.body[id] {
            Decision::Fail => return t.bool(false),
            Decision::Match { bindings, .. } => return t.then(&self.effects(bindings), t.bool(true)),
            Decision::Evaluate { effect, next } => {
                return t.then(&[self.effect(*effect)], crate::with_stack(|| self.condition(*next)));
            }
            Decision::Test { condition, when_true, when_false } => {
                let (test, when_true) = self.test(*condition, *when_true);
                (test, when_true, *when_false)
            }
            Decision::Switch { value, cases, otherwise } => match cases.first() {
                Some((constant, target)) => (self.equals_constant(*value, constant), *target, *otherwise),
                None => return self.condition(*otherwise),
            },
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        let (when_true, when_false) = crate::with_stack(|| (self.condition(when_true), self.condition(when_false)));
        match (when_true.as_int(), when_false.as_int()) {
            (_, Some(0)) => t.and(test, when_true),
            (Some(0), _) => t.and(t.not(test), when_false),
            (Some(1), _) => t.or(test, when_false),
            _ => t.conditional(test, when_true, when_false),
        }
    }

    fn equals_constant(&mut self, value: ExprId, expected: &Const) -> Node<'t> {
        let expected = constant::lower(self.unit, self.t, expected, self.body[value].ty);
        let (t, value) = (self.t, self.value(value));
        if value.ty == Type::STRING {
            t.call(self.unit.runtime(&runtime::STRING_EQUALITY), &[value, expected])
        } else {
            t.equal(value, expected)
        }
    }

    /// Jumps to the target of the first case that matches, or to `fail`.
    fn decide(&mut self, matcher: &Matcher, targets: &[Label], fail: Label) -> Node<'t> {
        let (t, body) = (self.t, self.body);
        let (order, _) = in_order(body, matcher.root);
        let labels: FxHashMap<DecisionId, Label> = order.iter().map(|&id| (id, t.new_label())).collect();
        let mut guards: Vec<Option<Guard<'t>>> = targets.iter().map(|_| None).collect();
        let mut steps = vec![self.store_subject(matcher)];
        for id in order {
            steps.push(t.label(labels[&id]));
            let next = match &body[id] {
                Decision::Fail => fail,
                Decision::Evaluate { effect, next } => {
                    steps.push(self.effect(*effect));
                    labels[next]
                }
                Decision::Test { condition, when_true, when_false } => {
                    let (test, when_true) = self.test(*condition, *when_true);
                    steps.push(t.goto_if(t.not(test), labels[when_false]));
                    labels[&when_true]
                }
                Decision::Switch { value, cases, otherwise } => {
                    steps.push(self.select(*value, cases.iter().map(|(constant, target)| (constant, labels[target]))));
                    labels[otherwise]
                }
                Decision::Match { case, bindings, when_guard_fails } => {
                    steps.append(&mut self.effects(bindings));
                    if matcher.cases[*case].guard.is_none() {
                        targets[*case]
                    } else {
                        let new = || Guard { label: t.new_label(), retries: Vec::new(), came_from: t.temp(Type::I32) };
                        let guard = guards[*case].get_or_insert_with(new);
                        steps.push(t.assign(guard.came_from, t.int(guard.retries.len() as i32)));
                        guard.retries.push(when_guard_fails.map_or(fail, |it| labels[&it]));
                        guard.label
                    }
                }
                #[cfg(not(feature = "exhaustive"))]
                _ => whet_hir::unknown_variant(),
            };
            steps.push(t.goto(next));
        }
        for ((guard, case), &target) in guards.into_iter().zip(&matcher.cases).zip(targets) {
            let Some((guard, condition)) = guard.zip(case.guard) else { continue };
            steps.extend([
                t.label(guard.label),
                self.source(body[condition].span),
                t.goto_if(self.value(condition), target),
            ]);
            steps.extend((guard.retries.len() > 1).then(|| t.switch(guard.came_from, &guard.retries)));
            steps.push(t.goto(guard.retries[0]));
        }
        t.block(&steps)
    }

    fn select<'c>(&mut self, value: ExprId, cases: impl Iterator<Item = (&'c Const, Label)>) -> Node<'t> {
        let (t, ty, mut steps) = (self.t, numeric::representation(self.db, self.body[value].ty), Vec::new());
        let mut value = self.value(value);
        if value.as_local().is_none() {
            value = t.copy(value, &mut steps);
        }
        if ty != Ty::STRING {
            let order = if ty.is_unsigned() { Order::Unsigned } else { Order::Signed };
            let cases = cases.map(|(constant, target)| (constant::integer(constant), target)).collect();
            return t.then(
                &steps,
                Subject { value, order, is_long: numeric::fixed_size(ty) == Some(8) }.dispatch(t, cases),
            );
        }
        let (mut texts, mut when_null) = (Vec::new(), t.nothing());
        for (constant, target) in cases {
            match constant {
                Const::String(text) => texts.push((text.to_vec(), target)),
                _ => when_null = t.goto(target),
            }
        }
        t.then(&steps, t.if_else(t.is_null(value), when_null, Text { unit: self.unit, t, value }.dispatch(texts)))
    }

    pub(super) fn switch_expression(&mut self, matcher: &Matcher, arms: &[SwitchArm], ty: Type) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let (result, fail, end) = (t.temp(ty), t.new_label(), t.new_label());
        let targets: Vec<_> = arms.iter().map(|_| t.new_label()).collect();
        for arm in arms {
            self.enter_scope(&arm.variables, &mut steps);
        }
        steps.push(self.decide(matcher, &targets, fail));
        for (arm, target) in arms.iter().zip(targets) {
            let source = self.source(self.body[arm.value].span.shrink_to_start());
            steps.extend([t.label(target), source, t.assign(result, self.value(arm.value)), t.goto(end)]);
        }
        steps.extend([t.label(fail), t.throw(self.no_match(matcher)), t.label(end)]);
        t.then(&steps, result)
    }

    fn no_match(&mut self, matcher: &Matcher) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        match unit.translate.runtime(&runtime::NO_MATCH_NEW_WITH_VALUE) {
            Some(new) if self.db.can_be_type_argument(self.body[matcher.input].ty) => {
                t.new_object(new, &[t.boxed(self.variable(matcher.input))])
            }
            Some(_) => t.new_object(unit.runtime(&runtime::NO_MATCH_NEW), &[]),
            None => t.new_object(unit.runtime(&runtime::INVALID_OPERATION_NEW), &[]),
        }
    }

    pub(super) fn switch_statement(&mut self, switch: &Switch) -> Node<'t> {
        let (t, mut steps, exit) = (self.t, Vec::new(), self.t.new_label());
        let (mut targets, mut fail) = (vec![exit; switch.matcher.cases.len()], exit);
        for section in &switch.sections {
            let label = self.label(section.label);
            targets[section.cases.clone()].fill(label);
            if section.default.is_some() {
                fail = label;
            }
        }
        self.enter_scope(&switch.variables, &mut steps);
        steps.push(self.decide(&switch.matcher, &targets, fail));
        self.jumps.push(Jumps { exit, next: None });
        for section in &switch.sections {
            steps.push(t.label(self.label(section.label)));
            self.statements(&section.statements, &mut steps);
        }
        self.jumps.pop();
        t.then(&steps, t.label(exit))
    }
}
