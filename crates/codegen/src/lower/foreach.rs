//! The `foreach` statement.
//!
//! ```text
//! foreach (var x in array) S   =>   for (i = 0; i < array.Length; i++) { x = array[i]; S }   // also a span
//! foreach (var x in other) S   =>   e = other.GetEnumerator();
//!                                   try { while (e.MoveNext()) { x = e.Current; S } } finally { e.Dispose(); }
//! ```

use whet_hir::{Enumeration, Enumerator, ExprId, Foreach, WellKnown};

use super::{Binding, Lowerer};
use crate::il::{Label, Method, Op, Type, TypeData};
use crate::translate::runtime;
use crate::tree::{Holds, Node, Order, Relation, Tree};

impl<'t> Lowerer<'t> {
    pub(super) fn foreach(&mut self, it: &Foreach) -> Node<'t> {
        let (t, exit) = (self.t, self.t.new_label());
        let node = match &it.enumeration {
            Enumeration::Enumerator(_) if let Some(members) = self.span_members(it.collection) => {
                self.index_through_span(it, members, exit)
            }
            Enumeration::Enumerator(calls) => self.enumerate(it, calls, exit),
            Enumeration::Array | Enumeration::String | Enumeration::Error => self.index_through(it, exit),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        let mut steps = vec![node, t.label(exit)];
        if let Enumeration::Enumerator(calls) = &it.enumeration
            && node.holds.contains(Holds::SUSPENSION)
        {
            // In a field of the state machine, a finished enumerator would keep all that it refers to alive.
            let enumerator = self.storage(calls.variable);
            steps.extend(t.is_reference(enumerator.ty).then(|| t.assign(enumerator, t.null(enumerator.ty))));
        }
        t.block(&steps)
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

    /// The getters of the length and of an element, if the collection is a span.
    fn span_members(&self, collection: ExprId) -> Option<[Method; 2]> {
        let [length, element] = match self.db.as_well_known(self.body[collection].ty)? {
            WellKnown::SpanT => [&runtime::SPAN_LENGTH, &runtime::SPAN_ELEMENT],
            WellKnown::ReadOnlySpanT => [&runtime::READ_ONLY_SPAN_LENGTH, &runtime::READ_ONLY_SPAN_ELEMENT],
            _ => return None,
        };
        let on_span =
            |wanted| Some(self.t.symbols.method_on(self.type_of(collection), self.unit.translate.runtime(wanted)?));
        Some([on_span(length)?, on_span(element)?])
    }

    /// The JIT drops the bounds checks of this loop, and not those of the span's enumerator.
    fn index_through_span(&mut self, it: &Foreach, [length, element]: [Method; 2], exit: Label) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::new());
        let (span, index) = (t.address(t.copy(self.value(it.collection), &mut steps)), t.temp(Type::I32));
        self.bind(it.element, t.deref(t.call(element, &[span, index])));
        let body = self.iteration(it, exit);
        t.then(&steps, count_up(t, index, t.int(0), t.less(index, t.call(length, &[span])), body))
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
            body = count_up(t, index, first, condition, body);
        }
        t.then(&steps, body)
    }
}

fn count_up<'t>(t: Tree<'t>, index: Node<'t>, first: Node<'t>, condition: Node<'t>, body: Node<'t>) -> Node<'t> {
    let step = t.assign(index, t.op(Op::Add, &[index, t.int(1)], Type::I32));
    t.block(&[t.assign(index, first), repeat_while(t, condition, t.block(&[body, step]))])
}

fn repeat_while<'t>(t: Tree<'t>, condition: Node<'t>, body: Node<'t>) -> Node<'t> {
    let (top, test) = (t.new_label(), t.new_label());
    t.block(&[t.goto(test), t.label(top), body, t.label(test), t.goto_if(condition, top)])
}
