//! Collection expressions that make an array or a `List<T>` at its final size, since every spread can be counted.
//!
//! ```text
//! int[] b = [F(), ..a, G()];   =>   f = F(); s = a; b = new int[2 + s.Length]; b[0] = f; spread = 0;
//!                                   foreach (var x in s) b[1 + spread++] = x; b[1 + spread] = G();
//! ```

use whet_diagnostics::Span;
use whet_syntax::name;

use crate::bind::binder::Binder;
use crate::convert::CollectionElement;
use crate::{BinaryOp, ExprId, ExprKind, MethodRef, StmtKind, Ty, VariableId, WellKnown};

/// The elements up to the last spread are evaluated before any is enumerated. A program can tell, so this limit on their
/// number is Roslyn's.
const MAX_EVALUATED_AHEAD: usize = 3;

struct Counted {
    /// Evaluates the elements up to the last spread.
    effects: Vec<ExprId>,
    elements: Vec<CollectionElement>,
    count: ExprId,
}

impl Binder<'_> {
    pub(super) fn presized_array(&mut self, element: Ty, elements: &[CollectionElement], span: Span) -> Option<ExprId> {
        let Counted { mut effects, elements, count } = self.counted(element, elements, span)?;
        let ty = self.db.array(element, 1);
        let empty = self.add(ExprKind::NewArray { lengths: [count].into(), elements: None }, ty, span);
        let array = self.store(empty, &mut effects);
        let value = self.read(array, span);
        let filled = self.filled(array, element, &elements, value);
        Some(self.sequence(effects, filled, span))
    }

    pub(super) fn presized_list(
        &mut self,
        ty: Ty,
        element: Ty,
        elements: &[CollectionElement],
        span: Span,
    ) -> Option<ExprId> {
        if elements.is_empty() {
            return None;
        }
        let Counted { mut effects, elements, count } = self.counted(element, elements, span)?;
        // A span cannot be kept across an `await`.
        let Some([set_count, as_span]) = self.list_marshal(element).filter(|_| !self.frame().is_async()) else {
            let list = self.added_to_new(ty, vec![self.operand(count).into()], &elements, span);
            return Some(self.sequence(effects, list, span));
        };
        let empty = self.construct(ty, Vec::new(), span, span);
        let list = self.store(empty, &mut effects);
        let [sized, viewed, value] = [(); 3].map(|()| self.read(list, span));
        effects.push(self.call(None, set_count, &[sized, count], span));
        let view = self.call(None, as_span, &[viewed], span);
        let view = self.store(view, &mut effects);
        let filled = self.filled(view, element, &elements, value);
        Some(self.sequence(effects, filled, span))
    }

    /// `SetCount` and `AsSpan`, where the framework has them.
    fn list_marshal(&self, element: Ty) -> Option<[MethodRef; 2]> {
        let [list, span] = [WellKnown::ListT, WellKnown::SpanT].map(|which| self.db.well_known_type(which, &[element]));
        let find =
            |name, params: &[Ty], result| self.marshal(WellKnown::CollectionsMarshal, name, element, params, result);
        Some([find(name!("SetCount"), &[list, Ty::INT], Ty::VOID)?, find(name!("AsSpan"), &[list], span)?])
    }

    fn counted(&mut self, element: Ty, elements: &[CollectionElement], span: Span) -> Option<Counted> {
        let is_spread = |it: &CollectionElement| matches!(it, CollectionElement::Spread { .. });
        let ahead = elements.iter().rposition(is_spread).map_or(0, |last| last + 1);
        if ahead > MAX_EVALUATED_AHEAD || !elements[..ahead].iter().all(|it| self.can_be_counted(it)) {
            return None;
        }
        let (mut effects, mut elements) = (Vec::new(), elements.to_vec());
        let mut count = self.int(elements.iter().filter(|it| !is_spread(it)).count(), span);
        for early in &mut elements[..ahead] {
            match early {
                CollectionElement::Item(item) => {
                    let value = self.convert(item.clone(), element);
                    let value = self.evaluated(value, &mut effects);
                    *item = self.operand(value);
                }
                CollectionElement::Spread { collection, .. } => {
                    let (stored, at) = (self.store(*collection, &mut effects), self.span(*collection));
                    *collection = self.read(stored, at);
                    let measured = self.read(stored, at);
                    let length = self.try_length(measured, at).expect("it can be counted");
                    count = self.wrapping(BinaryOp::Add, [count, length], span);
                }
            }
        }
        Some(Counted { effects, elements, count })
    }

    fn can_be_counted(&mut self, written: &CollectionElement) -> bool {
        let CollectionElement::Spread { collection, element } = *written else { return true };
        let (ty, span) = (self.ty(collection), self.span(collection));
        let (_, stand_in) = self.placeholder(ty, span);
        element != Ty::ERROR && self.attempt(|it| it.try_length(stand_in, span)).flatten().is_some()
    }

    /// Stores the elements in `target`, an array or a span, and then yields `value`.
    fn filled(&mut self, target: VariableId, element: Ty, elements: &[CollectionElement], value: ExprId) -> ExprId {
        let span = self.span(value);
        // The next index is the number of items so far, plus what the spreads have given.
        let (mut statements, mut items, mut spread) = (Vec::new(), 0, None);
        let put = |it: &mut Self, items: usize, spread: Option<VariableId>, item| {
            let (target, mut index) = (it.read(target, span), it.int(items, span));
            if let Some(spread) = spread.map(|spread| it.read(spread, span)) {
                index = it.wrapping(BinaryOp::Add, [spread, index], span);
            }
            let target = it.element_of(target, vec![it.operand(index).into()], span);
            let value = it.convert(item, element);
            it.add(ExprKind::Assign { target, value }, element, span)
        };
        for written in elements {
            match *written {
                CollectionElement::Item(ref item) => {
                    let stored = put(self, items, spread, item.clone());
                    statements.push(self.generated_stmt(StmtKind::Expr(stored), span));
                    items += 1;
                }
                CollectionElement::Spread { collection, element } => {
                    let counter = *spread.get_or_insert_with(|| {
                        let (counter, zero) = (self.temporary(Ty::INT, span), self.int(0, span));
                        let start = self.assign_variable(counter, zero);
                        statements.push(self.generated_stmt(StmtKind::Expr(start), span));
                        counter
                    });
                    statements.push(self.generated_foreach(collection, |it, item| {
                        let item = it.convert_expr(item, element);
                        let stored = put(it, items, spread, it.operand(item));
                        let operands = [it.read(counter, span), it.int(1, span)];
                        let next = it.wrapping(BinaryOp::Add, operands, span);
                        let step = it.assign_variable(counter, next);
                        it.sequence(vec![stored], step, span)
                    }));
                }
            }
        }
        self.add(ExprKind::Statements { statements: statements.into(), value }, self.ty(value), span)
    }
}
