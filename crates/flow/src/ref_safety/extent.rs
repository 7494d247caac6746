//! The extent of each form of expression, as the narrowest of what it is made from.

use smallvec::{SmallVec, smallvec};
use whet_hir::{ConversionKind, ExprId, ExprKind as K, MethodKind, SymbolFlags, VariableId, VariableKind};

use super::invocation::Invocation;
use super::{Extent, Extents, Mode, RefSafety, StandIn, Use};
use crate::with_stack;

/// What decides the extent of an expression.
pub(super) enum Source<'a> {
    Fixed(Extent, Limit),
    /// The narrowest of these; with none, it may go anywhere.
    Parts(SmallVec<[Use; 2]>),
    /// A reference to part of this variable.
    Container(ExprId),
    Result(Invocation<'a>),
}

/// Why something has an extent of its own.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    Variable(VariableId),
    This,
    StackAlloc,
    Collection,
    /// It is no variable, so a reference to it is one to a temporary copy.
    Temporary,
}

impl<'a> RefSafety<'a> {
    pub(super) fn extent(&mut self, used: Use) -> Extent {
        if used.1 == Mode::Value && !self.is_ref_struct(used.0) {
            return Extent::CALLER;
        }
        if let Some(&extent) = self.known.get(&used) {
            return extent;
        }
        // A stand-in can be given a value that is made from itself.
        self.known.insert(used, Extent::CALLER);
        let extent = with_stack(|| match self.source(used) {
            Source::Fixed(extent, _) => extent,
            Source::Parts(parts) => self.narrowest(parts),
            Source::Container(container) => self.extent((container, Mode::Reference)),
            Source::Result(call) => self.narrowest(call.sources(self, used.1).into_iter().map(|flow| flow.used)),
        });
        self.known.insert(used, extent);
        extent
    }

    pub(super) fn narrowest(&mut self, uses: impl IntoIterator<Item = Use>) -> Extent {
        uses.into_iter().map(|used| self.extent(used)).max().unwrap_or_default()
    }

    pub(super) fn is_ref_struct(&self, expr: ExprId) -> bool {
        self.program.is_ref_struct(self.body[expr].ty)
    }

    /// The extent of a variable declared here.
    pub(super) fn here(&self) -> Extent {
        self.place.block.max(Extent::FUNCTION)
    }

    pub(super) fn source(&self, (expr, mode): Use) -> Source<'a> {
        let (program, body) = (self.program, self.body);
        let same = |part: ExprId| Source::Parts(smallvec![(part, mode)]);
        let values = |parts: &[ExprId]| Source::Parts(parts.iter().map(|&part| (part, Mode::Value)).collect());
        if mode == Mode::Value && body.span_collections.binary_search(&expr).is_ok() {
            return Source::Fixed(Extent::FUNCTION, Limit::Collection);
        }
        match (&body[expr].kind, mode) {
            (&K::Variable(id), _) if body[id].kind == VariableKind::Temporary => {
                self.origin(StandIn::Temporary(id), mode)
            }
            (&K::Placeholder(id), _) => self.origin(StandIn::Placeholder(id), mode),
            (&K::Variable(id), _) => {
                Source::Fixed(self.variables.get(&id).copied().unwrap_or_default().of(mode), Limit::Variable(id))
            }
            (K::This | K::Base, _) => Source::Fixed(self.this().of(mode), Limit::This),
            (&K::Field { receiver: Some(receiver), field }, _) if program.is_value_type(field.owner) => {
                if mode == Mode::Value || program[field.def].ref_kind.is_by_ref() {
                    values(&[receiver])
                } else {
                    Source::Container(receiver)
                }
            }
            (K::Field { .. } | K::ArrayElement { .. } | K::Dereference(_) | K::Error(_) | K::Throw(_), _) => {
                values(&[])
            }
            (&K::InlineArrayElement { array, .. }, Mode::Reference) => {
                Source::Result(Invocation::over_inline_array(expr, array))
            }
            (&K::InlineArraySpan(array), Mode::Value) => Source::Result(Invocation::over_inline_array(expr, array)),
            (
                &(K::WithReceiver { access: part, .. }
                | K::Sequence { value: part, .. }
                | K::Statements { value: part, .. }),
                _,
            ) => same(part),
            (&K::RefAssign { target, value }, _) => same(if self.stand_in(target).is_some() { value } else { target }),
            (&K::Conditional { when_true, when_false, is_ref, .. }, _) if is_ref || mode == Mode::Value => {
                Source::Parts(smallvec![(when_true, mode), (when_false, mode)])
            }
            (kind, _) => {
                match Invocation::of(program, body, expr).filter(|call| mode == Mode::Value || call.returns_by_ref) {
                    Some(call) => Source::Result(call),
                    None if mode == Mode::Reference => Source::Fixed(self.here(), Limit::Temporary),
                    None => self.value_source(kind),
                }
            }
        }
    }

    fn value_source(&self, kind: &K) -> Source<'a> {
        let parts: SmallVec<[ExprId; 2]> = match *kind {
            K::StackAlloc { .. } => return Source::Fixed(Extent::FUNCTION, Limit::StackAlloc),
            K::Initialize { target, .. } => return self.origin(StandIn::Placeholder(target), Mode::Value),
            K::Convert { kind: ConversionKind::Lifted { converted, .. }, .. } => smallvec![converted],
            K::Convert { operand, .. } | K::Unary { operand, .. } => smallvec![operand],
            K::Assign { value, .. } | K::ConditionalAccess { access: value, .. } => smallvec![value],
            K::Binary { left, right, .. } | K::Coalesce { converted: left, right, .. } => smallvec![left, right],
            K::CompoundAssign { target, value, .. } => smallvec![target, value],
            K::UserLogical(ref logical) => smallvec![logical.left, logical.right],
            K::Switch { ref arms, .. } => arms.iter().map(|arm| arm.value).collect(),
            _ => SmallVec::new(),
        };
        Source::Parts(parts.into_iter().map(|part| (part, Mode::Value)).collect())
    }

    fn origin(&self, stand_in: StandIn, mode: Mode) -> Source<'a> {
        match self.origins.get(&(stand_in, mode)) {
            None if mode == Mode::Reference => Source::Fixed(self.here(), Limit::Temporary),
            origin => Source::Parts(origin.copied().into_iter().collect()),
        }
    }

    /// The stand-in that an expression is, if it is one.
    pub(super) fn stand_in(&self, expr: ExprId) -> Option<StandIn> {
        match self.body[expr].kind {
            K::Variable(id) if self.body[id].kind == VariableKind::Temporary => Some(StandIn::Temporary(id)),
            K::Placeholder(id) => Some(StandIn::Placeholder(id)),
            _ => None,
        }
    }

    /// Notes that a stand-in now holds, or refers to, `origin`.
    pub(super) fn narrow(&mut self, stand_in: StandIn, mode: Mode, origin: Use) {
        let current = self.origins.get(&(stand_in, mode)).copied();
        if current.is_none_or(|current| self.extent(origin) > self.extent(current)) {
            self.origins.insert((stand_in, mode), origin);
        }
    }

    /// A struct's `this` is a `scoped ref` parameter, and in a constructor an `out` one.
    fn this(&self) -> Extents {
        let (program, method) = (self.program, &self.program[self.body.owner]);
        if !program[method.owner].is_value_type() {
            return Extents::default();
        }
        let is_unscoped = is_unscoped(program, self.body.owner.into());
        Extents {
            value: if method.kind == MethodKind::Constructor { Extent::RETURN } else { Extent::CALLER },
            reference: if is_unscoped { Extent::RETURN } else { Extent::FUNCTION },
        }
    }
}

/// Whether a member, or the property of an accessor, has `[UnscopedRef]`.
pub(super) fn is_unscoped(program: &whet_hir::Program, member: whet_hir::Member) -> bool {
    let property = member.as_method().and_then(|method| program[method].associated);
    std::iter::once(member).chain(property).any(|member| member.flags(program).contains(SymbolFlags::UNSCOPED_REF))
}

impl Extents {
    fn of(self, mode: Mode) -> Extent {
        if mode == Mode::Value { self.value } else { self.reference }
    }
}
