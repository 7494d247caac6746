//! Async iterators. The machine is its own enumerator, and the source behind each `ValueTask` that it hands out.
//!
//! ```text
//! yield return x;   =>   current = x; state = n; promise.SetResult(true); return;
//!                        resume: state = -1; if (disposing) goto done;
//! ```

use whet_hir::WellKnown;

use super::awaiting::{Awaits, Builder, catch_all, reference_to};
use super::iterator::{self, Enumerable};
use super::{IDLE, Machine, RUNNING, Resumable, handlers, hoist, resume};
use crate::il::{Code, Field, Label, Method, Type};
use crate::translate::{RuntimeMethod, runtime};
use crate::tree::{Holds, Kind, Node, Tree, spill};

/// The states of `yield return` count down from here, so that one below `RUNNING` means that no `await` is pending.
const NOT_STARTED: i32 = -3;
/// `ValueTaskSourceStatus.Succeeded`.
const SUCCEEDED: i32 = 1;

struct Stream<'a, 't> {
    machine: &'a Machine<'t>,
    builder: Builder<'t>,
    promise: Field,
    current: Field,
    disposing: Field,
    /// Joins the caller's cancellation token with the enumerator's.
    linked_tokens: Option<Field>,
}

pub(super) fn compile<'t>(machine: &Machine<'t>, source: &Resumable<'_, 't>, element: Type) -> Option<Code> {
    let (unit, db) = (machine.unit, machine.unit.db);
    let enumerable =
        db.is_well_known(source.function.return_ty, WellKnown::IAsyncEnumerableT).then(|| Enumerable::new(machine));
    let links_tokens = enumerable.is_some() && source.inputs.iter().any(|input| input.takes_cancellation);
    let stream = Stream {
        machine,
        builder: Builder::new(machine, db.well_known_type(WellKnown::AsyncIteratorMethodBuilder, &[])),
        promise: machine.add_field(
            "<>v__promiseOfValueOrEnd",
            unit.known(WellKnown::ManualResetValueTaskSourceCoreT, &[Type::BOOL]),
        ),
        current: machine.add_field("<>2__current", element),
        disposing: machine.add_field("<>w__disposeMode", Type::BOOL),
        linked_tokens: links_tokens
            .then(|| machine.add_field("<>x__combinedTokens", unit.known(WellKnown::CancellationTokenSource, &[]))),
    };
    let constructor = iterator::add_constructor(machine, enumerable.as_ref(), |t, this| stream.builder.create(t, this));
    machine.host.implement(unit, unit.known(WellKnown::IAsyncStateMachine, &[]));
    machine.define_move_next(unit.runtime(&runtime::MACHINE_MOVE_NEXT), stream.move_next(source));
    machine.implement(unit.runtime(&runtime::MACHINE_SET), |t, _| t.nothing());
    stream.implement_enumerator(element);
    stream.implement_sources();
    if let Some(enumerable) = &enumerable {
        stream.implement_enumerable(source, enumerable, constructor, element);
    }
    iterator::kickoff(machine, source, enumerable.as_ref(), constructor, NOT_STARTED)
}

impl<'t> Stream<'_, 't> {
    fn on_promise<'s>(&self, t: Tree<'s>, this: Node<'s>, wanted: &RuntimeMethod, arguments: &[Node<'s>]) -> Node<'s> {
        let promise = t.field(this, self.promise);
        let wanted = RuntimeMethod { owner: WellKnown::ManualResetValueTaskSourceCoreT, ..*wanted };
        t.call(self.machine.unit.runtime_on(promise.ty, &wanted), &[&[t.address(promise)], arguments].concat())
    }

    fn move_next(&self, source: &Resumable<'_, 't>) -> Node<'t> {
        let (machine, t, this) = (self.machine, self.machine.t, self.machine.this);
        let (done, yielded, mut state) = (t.new_label(), t.new_label(), NOT_STARTED);
        let body = self.leave_when_disposing(resume::replace_returns(t, source.root, &|_| t.goto(done)), done);
        let body = handlers::rewrite(machine.unit, t, spill(t, body));
        let mut awaits = Awaits::new(machine, self.builder, source.critical_awaiters);
        let (dispatch, body, resume_labels) = resume::rewrite(machine, body, &mut |node, resume| match node.kind {
            Kind::Await(awaiter) => awaits.suspend(awaiter, resume),
            Kind::Yield(value) => {
                state -= 1;
                let hand_out =
                    [t.assign(machine.field(self.current), value), machine.set_state(state), t.goto(yielded)];
                (state, t.block(&[t.block(&hand_out), t.label(resume), machine.set_state(RUNNING)]))
            }
            _ => unreachable!("nothing else suspends"),
        });
        let start = [dispatch, t.goto_if(machine.field(self.disposing), done), machine.set_state(RUNNING), body];
        let end_with = |outcome| t.block(&[self.finish(), outcome, t.ret(t.nothing())]);
        let catch = catch_all(machine, |exception| {
            end_with(self.on_promise(t, this, &runtime::PROMISE_SET_EXCEPTION, &[exception]))
        });
        let set_result = |has_value| self.on_promise(t, this, &runtime::PROMISE_SET_RESULT, &[t.bool(has_value)]);
        let whole = t.block(&[
            machine.load_state(),
            t.try_catch(t.block(&start), &[catch]),
            t.label(done),
            end_with(set_result(false)),
            t.label(yielded),
            set_result(true),
        ]);
        hoist::rewrite(machine, whole, &resume_labels, &awaits.locals)
    }

    /// Comes before the handlers are rewritten, so that the jump passes through each `finally`.
    fn leave_when_disposing(&self, node: Node<'t>, done: Label) -> Node<'t> {
        let t = self.machine.t;
        match node.kind {
            Kind::Yield(_) => t.block(&[node, t.goto_if(self.machine.field(self.disposing), done)]),
            _ if node.holds.contains(Holds::SUSPENSION) => {
                t.map_children(node, &mut |child| self.leave_when_disposing(child, done))
            }
            _ => node,
        }
    }

    fn finish(&self) -> Node<'t> {
        let (machine, t) = (self.machine, self.machine.t);
        let current = machine.field(self.current);
        let mut steps = vec![machine.store_state(IDLE), t.assign(current, t.default(current.ty))];
        if let Some(tokens) = self.linked_tokens.map(|field| machine.field(field)) {
            let dispose = t.call_virtual(machine.unit.runtime(&runtime::TOKEN_SOURCE_DISPOSE), &[tokens]);
            steps.push(t.when(t.is_not_null(tokens), t.block(&[dispose, t.assign(tokens, t.null(tokens.ty))])));
        }
        t.then(
            &steps,
            self.builder.call(t, machine.this, self.builder.method(&runtime::STREAM_BUILDER_COMPLETE, &[]), &[]),
        )
    }

    /// Runs the machine on, and yields the version of the promise that it will keep.
    fn advance<'s>(&self, t: Tree<'s>, this: Node<'s>) -> Node<'s> {
        let run = self.builder.method(&runtime::STREAM_BUILDER_MOVE_NEXT, &[this.ty]);
        let steps = [
            self.on_promise(t, this, &runtime::PROMISE_RESET, &[]),
            self.builder.call(t, this, run, &[reference_to(t, this)]),
        ];
        t.then(&steps, self.on_promise(t, this, &runtime::PROMISE_VERSION, &[]))
    }

    fn implement_enumerator(&self, element: Type) {
        let (machine, unit) = (self.machine, self.machine.unit);
        let enumerator = unit.known(WellKnown::IAsyncEnumeratorT, &[element]);
        machine.host.implement(unit, enumerator);
        machine.host.implement(unit, unit.known(WellKnown::IAsyncDisposable, &[]));
        machine.implement(unit.runtime_on(enumerator, &runtime::ASYNC_CURRENT), |t, this| {
            t.ret(t.field(this[0], self.current))
        });
        machine.implement(unit.runtime_on(enumerator, &runtime::MOVE_NEXT_ASYNC), |t, this| {
            let (this, task) = (this[0], unit.known(WellKnown::ValueTaskT, &[Type::BOOL]));
            let mut steps =
                vec![t.when(t.equal(t.field(this, machine.state_field), t.int(IDLE)), t.ret(t.default(task)))];
            let version = t.copy(self.advance(t, this), &mut steps);
            let is_ready = t.equal(self.on_promise(t, this, &runtime::SOURCE_GET_STATUS, &[version]), t.int(SUCCEEDED));
            let result = self.on_promise(t, this, &runtime::SOURCE_GET_RESULT, &[version]);
            steps.push(t.when(
                is_ready,
                t.ret(t.new_object(unit.runtime_on(task, &runtime::VALUE_TASK_FROM_RESULT), &[result])),
            ));
            t.then(
                &steps,
                t.ret(t.new_object(unit.runtime_on(task, &runtime::TYPED_VALUE_TASK_FROM_SOURCE), &[this, version])),
            )
        });
        machine.implement(unit.runtime(&runtime::DISPOSE_ASYNC), |t, this| {
            let (this, state) = (this[0], t.field(this[0], machine.state_field));
            t.block(&[
                t.when(
                    t.less(t.int(IDLE), state),
                    t.throw(t.new_object(unit.runtime(&runtime::NOT_SUPPORTED_NEW), &[])),
                ),
                t.when(t.equal(state, t.int(IDLE)), t.ret(t.default(unit.known(WellKnown::ValueTask, &[])))),
                t.assign(t.field(this, self.disposing), t.bool(true)),
                t.ret(t.new_object(unit.runtime(&runtime::VALUE_TASK_FROM_SOURCE), &[this, self.advance(t, this)])),
            ])
        });
    }

    /// Both kinds of `IValueTaskSource` pass everything on to the promise.
    fn implement_sources(&self) {
        let (machine, unit) = (self.machine, self.machine.unit);
        for (owner, arguments) in
            [(WellKnown::IValueTaskSourceT, &[Type::BOOL][..]), (WellKnown::IValueTaskSource, &[])]
        {
            let interface = unit.known(owner, arguments);
            machine.host.implement(unit, interface);
            for wanted in [runtime::SOURCE_GET_RESULT, runtime::SOURCE_GET_STATUS, runtime::SOURCE_ON_COMPLETED] {
                let declaration = unit.runtime_on(interface, &RuntimeMethod { owner, ..wanted });
                machine.implement(declaration, |t, arguments| {
                    let result = self.on_promise(t, arguments[0], &wanted, &arguments[1..]);
                    if t.symbols.signature_of(declaration).return_type == Type::VOID { result } else { t.ret(result) }
                });
            }
        }
    }

    fn implement_enumerable(
        &self,
        source: &Resumable<'_, 't>,
        enumerable: &Enumerable,
        constructor: Method,
        element: Type,
    ) {
        let (machine, unit) = (self.machine, self.machine.unit);
        let interface = unit.known(WellKnown::IAsyncEnumerableT, &[element]);
        machine.host.implement(unit, interface);
        machine.implement(unit.runtime_on(interface, &runtime::GET_ASYNC_ENUMERATOR), |t, arguments| {
            let (this, enumerator, start) =
                (arguments[0], t.named_local("enumerator", machine.host.ty), t.int(NOT_STARTED));
            let reset = [
                t.assign(t.field(this, machine.state_field), start),
                t.assign(t.field(this, self.disposing), t.bool(false)),
            ];
            let reuse = t.then(&reset, self.builder.create(t, this));
            let mut steps =
                vec![enumerable.choose(machine, t, [this, enumerator, t.new_object(constructor, &[start]), reuse])];
            for ((input, &(_, field)), &original) in
                source.inputs.iter().zip(&machine.inputs).zip(&enumerable.originals)
            {
                let mut value = t.field(this, original);
                if input.takes_cancellation && value.ty == arguments[1].ty {
                    value = self.either_token(t, enumerator, value, arguments[1]);
                }
                steps.push(t.assign(t.field(enumerator, field), value));
            }
            t.then(&steps, t.ret(enumerator))
        });
    }

    /// A token that is cancelled when either of two is.
    fn either_token<'s>(&self, t: Tree<'s>, enumerator: Node<'s>, own: Node<'s>, given: Node<'s>) -> Node<'s> {
        let (unit, none) = (self.machine.unit, t.default(own.ty));
        let Some(tokens) = self.linked_tokens else { return own };
        let same = |a, b| t.call(unit.runtime(&runtime::TOKEN_EQUALS), &[t.address(a), b]);
        let link = t.assign(t.field(enumerator, tokens), t.call(unit.runtime(&runtime::LINK_TOKENS), &[own, given]));
        let linked = t.call_virtual(unit.runtime(&runtime::TOKEN_SOURCE_TOKEN), &[link]);
        t.conditional(same(own, none), given, t.conditional(t.or(same(given, own), same(given, none)), own, linked))
    }
}
