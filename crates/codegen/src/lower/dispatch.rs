//! Choosing among constants: jump tables where they are dense, and a binary search between the tables.
//!
//! ```text
//! switch (s) { "if", "in", "for" }   =>   switch (s.Length) { 2: switch (s[1]) { 'f': if (s == "if") ...
//! ```

use crate::il::{Label, Op, Type};
use crate::translate::runtime;
use crate::tree::{Node, Order, Relation, Tree};
use crate::unit::Unit;

/// Up to this many runs of cases are tried one after another.
const MAX_LINEAR_RUNS: usize = 3;
/// Up to this many strings are compared one after another.
const MAX_LINEAR_STRINGS: usize = 3;

/// An integer that can be read any number of times.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'t> {
    pub(crate) value: Node<'t>,
    pub(crate) order: Order,
    pub(crate) is_long: bool,
}

impl<'t> Subject<'t> {
    pub(crate) fn int(value: Node<'t>) -> Self {
        Self { value, order: Order::Signed, is_long: false }
    }

    fn constant(self, t: Tree<'t>, value: i128) -> Node<'t> {
        if self.is_long { t.long(value as i64) } else { t.int(value as i32) }
    }

    /// Jumps to the label of the case that the subject equals, or falls through.
    pub(crate) fn dispatch(self, t: Tree<'t>, mut cases: Vec<(i128, Label)>) -> Node<'t> {
        cases.sort_unstable_by_key(|case| case.0);
        let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
        for position in 0..cases.len() {
            let mut run = position..position + 1;
            // A table is worth its size while at least half of it is used.
            while let Some(last) =
                runs.pop_if(|last| cases[position].0 - cases[last.start].0 < 2 * (run.end - last.start) as i128)
            {
                run.start = last.start;
            }
            runs.push(run);
        }
        let runs: Vec<_> = runs.into_iter().map(|run| &cases[run]).collect();
        let otherwise = t.new_label();
        t.block(&[self.search(t, &runs, otherwise), t.label(otherwise)])
    }

    fn search(self, t: Tree<'t>, runs: &[&[(i128, Label)]], otherwise: Label) -> Node<'t> {
        if runs.len() <= MAX_LINEAR_RUNS {
            return t.block(&runs.iter().map(|run| self.table(t, run, otherwise)).collect::<Vec<_>>());
        }
        let (low, high) = runs.split_at(runs.len() / 2);
        let is_low = t.compare(Relation::Less, self.order, self.value, self.constant(t, high[0][0].0));
        t.if_else(is_low, self.search(t, low, otherwise), self.search(t, high, otherwise))
    }

    fn table(self, t: Tree<'t>, run: &[(i128, Label)], otherwise: Label) -> Node<'t> {
        if run.len() <= 2 {
            let test =
                |&(value, target): &(i128, Label)| t.goto_if(t.equal(self.value, self.constant(t, value)), target);
            return t.block(&run.iter().map(test).collect::<Vec<_>>());
        }
        let first = run[0].0;
        let mut targets = vec![otherwise; (run[run.len() - 1].0 - first) as usize + 1];
        for &(value, target) in run {
            targets[(value - first) as usize] = target;
        }
        let index =
            if first == 0 { self.value } else { t.op(Op::Sub, &[self.value, self.constant(t, first)], self.value.ty) };
        if !self.is_long {
            return t.switch(index, &targets);
        }
        let is_in_range = t.compare(Relation::Less, Order::Unsigned, index, t.long(targets.len() as i64));
        t.when(is_in_range, t.switch(t.op(Op::ConvI4, &[index], Type::I32), &targets))
    }
}

/// A string that can be read any number of times, and is not null.
pub(super) struct Text<'t> {
    pub(super) unit: &'t Unit<'t>,
    pub(super) t: Tree<'t>,
    pub(super) value: Node<'t>,
}

type TextCase = (Vec<u16>, Label);

impl<'t> Text<'t> {
    /// Jumps to the label of the case that the string equals, or falls through.
    pub(super) fn dispatch(&self, cases: Vec<TextCase>) -> Node<'t> {
        if cases.len() <= MAX_LINEAR_STRINGS {
            return self.compare_each(&cases);
        }
        let length = self.t.call(self.unit.runtime(&runtime::STRING_LENGTH), &[self.value]);
        self.split(cases, length, &|text| text.len() as i128)
    }

    fn compare_each(&self, cases: &[TextCase]) -> Node<'t> {
        let (t, equality) = (self.t, self.unit.runtime(&runtime::STRING_EQUALITY));
        t.block(
            &cases
                .iter()
                .map(|(text, target)| t.goto_if(t.call(equality, &[self.value, t.utf16(text)]), *target))
                .collect::<Vec<_>>(),
        )
    }

    /// Groups the cases by a key, which `probe` computes for the subject.
    fn split(&self, mut cases: Vec<TextCase>, probe: Node<'t>, key: &dyn Fn(&[u16]) -> i128) -> Node<'t> {
        let (t, mut steps, end) = (self.t, Vec::new(), self.t.new_label());
        cases.sort_by_key(|case| key(&case.0));
        let groups: Vec<_> =
            cases.chunk_by(|a, b| key(&a.0) == key(&b.0)).map(|group| (group, t.new_label())).collect();
        let subject = Subject::int(t.copy(probe, &mut steps));
        steps.push(subject.dispatch(t, groups.iter().map(|(group, label)| (key(&group[0].0), *label)).collect()));
        for (group, label) in groups {
            steps.extend([t.goto(end), t.label(label), crate::with_stack(|| self.among_same_length(group))]);
        }
        t.then(&steps, t.label(end))
    }

    fn among_same_length(&self, cases: &[TextCase]) -> Node<'t> {
        let variety =
            |&position: &usize| cases.iter().map(|case| case.0[position]).collect::<rustc_hash::FxHashSet<_>>().len();
        let Some(position) = (0..cases[0].0.len()).rev().max_by_key(variety).filter(|_| cases.len() > 1) else {
            return self.compare_each(cases);
        };
        let character =
            self.t.call(self.unit.runtime(&runtime::STRING_CHAR), &[self.value, self.t.int(position as i32)]);
        self.split(cases.to_vec(), character, &|text| text[position].into())
    }
}
