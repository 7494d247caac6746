//! The `foreach` statement.
//!
//! ```text
//! foreach (var x in array) S   =>   for (i = 0; i < array.Length; i++) { x = array[i]; S }
//! foreach (var x in other) S   =>   e = other.GetEnumerator();
//!                                   try { while (e.MoveNext()) { x = e.Current; S } } finally { e.Dispose(); }
//! ```

use whet_hir::{Enumeration, Enumerator, Foreach};

use super::{Binding, Lowerer};
use crate::il::{Label, Op, Type, TypeData};
use crate::translate::runtime;
use crate::tree::{Node, Order, Relation, Tree};

impl<'t> Lowerer<'t> {
    pub(super) fn foreach(&mut self, it: &Foreach) -> Node<'t> {
        let (t, exit) = (self.t, self.t.new_label());
        let node = match &it.enumeration {
            Enumeration::Enumerator(calls) => self.enumerate(it, calls, exit),
            Enumeration::Array | Enumeration::String | Enumeration::Error => self.index_through(it, exit),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        t.block(&[node, t.label(exit)])
    }

    /// One iteration, once the element is bound.
    fn iteration(&mut self, it: &Foreach, exit: Label) -> Node<'t> {
        let mut steps = Vec::new();
        self.enter_scope(&it.variables, &mut steps);
        steps.push(self.statement(it.assign));
        self.loop_body(it.body, exit, &mut steps);
        steps.push(self.source(self.body[it.collection].span.shrink_to_start()));
        self.t.block(&steps)
    }

    fn enumerate(&mut self, it: &Foreach, calls: &Enumerator, exit: Label) -> Node<'t> {
        let t = self.t;
        self.names.placeholders.insert(calls.collection, Binding::Expr(it.collection));
        self.names.placeholders.insert(it.element, Binding::Expr(calls.current));
        let start = t.assign(self.storage(calls.variable), self.value(calls.get_enumerator));
        let iteration = self.iteration(it, exit);
        let repeat = repeat_while(t, self.value(calls.move_next), iteration);
        t.block(&[start, calls.dispose.map_or(repeat, |dispose| t.try_finally(repeat, self.effect(dispose)))])
    }

    fn index_through(&mut self, it: &Foreach, exit: Label) -> Node<'t> {
        let (t, unit, mut steps) = (self.t, self.unit, Vec::new());
        let collection = t.copy(self.value(it.collection), &mut steps);
        let rank = if let TypeData::Array { rank, .. } = t.symbols[collection.ty] { rank as usize } else { 1 };
        let operands: Vec<_> = [collection].into_iter().chain((0..rank).map(|_| t.temp(Type::I32))).collect();
        let is_string = collection.ty == Type::STRING;
        let element = if is_string {
            t.call_virtual(unit.runtime(&runtime::STRING_CHAR), &operands)
        } else {
            self.read_element(&operands)
        };
        self.bind(it.element, element);
        let mut body = self.iteration(it, exit);
        for (dimension, &index) in operands[1..].iter().enumerate().rev() {
            let bound = |method| t.call_virtual(unit.runtime(method), &[collection, t.int(dimension as i32)]);
            let (first, condition) = if rank > 1 {
                let last = t.copy(bound(&runtime::ARRAY_UPPER_BOUND), &mut steps);
                (bound(&runtime::ARRAY_LOWER_BOUND), t.compare(Relation::LessOrEqual, Order::Signed, index, last))
            } else if is_string {
                (t.int(0), t.less(index, t.call_virtual(unit.runtime(&runtime::STRING_LENGTH), &[collection])))
            } else {
                (t.int(0), t.less(index, self.array_length(collection)))
            };
            let step = t.assign(index, t.op(Op::Add, &[index, t.int(1)], Type::I32));
            body = t.block(&[t.assign(index, first), repeat_while(t, condition, t.block(&[body, step]))]);
        }
        t.then(&steps, body)
    }
}

fn repeat_while<'t>(t: Tree<'t>, condition: Node<'t>, body: Node<'t>) -> Node<'t> {
    let (top, test) = (t.new_label(), t.new_label());
    t.block(&[t.goto(test), t.label(top), body, t.label(test), t.goto_if(condition, top)])
}
