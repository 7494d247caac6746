//! Interpolated strings.
//!
//! ```text
//! $"a{s}"        "a" + s
//! $"a{n,2:x}"    h = new Handler(1, 1); h.AppendLiteral("a"); h.AppendFormatted(n, 2, "x"); h.ToStringAndClear()
//! ```
//! Where the framework has no handler, or none may be used, the second is `string.Format("a{0,2:x}", n)`.

use std::sync::Arc;

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::bind::pending::Pending;
use crate::convert::{Form, Operand, PendingId};
use crate::overload::Arg;
use crate::{Argument, BinaryOp, Const, ExprId, ExprKind, LogicalOp, Name, Param, RefKind, Ty, WellKnown};

#[derive(Debug, Clone)]
pub(in crate::bind) enum InterpolationPart {
    Text(Arc<[u16]>),
    Hole { value: Operand, alignment: Option<i128>, format: Option<Arc<[u16]>>, awaits: bool },
}

/// `string.Concat` has overloads for up to this many strings.
const MAX_CONCATENATED: usize = 4;

impl Binder<'_> {
    pub(super) fn bind_interpolated(&mut self, syntax: &[ast::InterpolationPart], span: Span) -> Operand {
        let bind = |part: &ast::InterpolationPart| match part {
            ast::InterpolationPart::Text(text) => InterpolationPart::Text(text.0.clone()),
            ast::InterpolationPart::Hole { value, alignment, format, .. } => InterpolationPart::Hole {
                value: self.bind_operand(*value),
                alignment: alignment.and_then(|it| self.bind_alignment(it)),
                format: format.as_ref().map(|it| it.0.clone()),
                awaits: self.frame().is_async() && self.cx.tree.awaits(*value),
            },
        };
        let parts = syntax.iter().map(bind).collect();
        self.interpolated(parts, span)
    }

    fn interpolated(&mut self, parts: Vec<InterpolationPart>, span: Span) -> Operand {
        let is_constant = parts.iter().all(|part| match part {
            InterpolationPart::Text(_) => true,
            InterpolationPart::Hole { value, .. } => {
                is_plain_string(part) && value.value().is_some_and(|it| self.nodes.constant(it).is_some())
            }
        });
        let id = self.set_aside(Pending::Interpolated(parts.into()));
        Operand { ty: Some(Ty::STRING), span, form: Form::Interpolated { id, is_constant } }
    }

    fn bind_alignment(&mut self, id: ast::ExprId) -> Option<i128> {
        let value = self.bind_as(id, Ty::INT);
        match self.nodes.constant(value) {
            Some(&Const::Int(width)) => return Some(width),
            _ if self.is_error(value) => {}
            _ => self.report(Code::CS0150, self.span(value), "an alignment must be a constant"),
        }
        self.mention_variables(value);
        None
    }

    fn parts(&self, id: PendingId) -> std::rc::Rc<[InterpolationPart]> {
        let Pending::Interpolated(parts) = self.pending(id) else {
            unreachable!("the operand is an interpolated string")
        };
        parts
    }

    /// `$"a" + $"b"` is one interpolated string: the leading ones as one, and how many they are, if there are several.
    pub(super) fn join_interpolated(&mut self, operands: &[Operand]) -> Option<(usize, Operand)> {
        let parts = |operand: &Operand| {
            if let Form::Interpolated { id, .. } = operand.form { Some(self.parts(id)) } else { None }
        };
        let all: Vec<_> = operands.iter().map_while(parts).collect();
        let span = operands[0].span.to(operands[all.len().checked_sub(2)? + 1].span);
        Some((all.len(), self.interpolated(all.concat(), span)))
    }

    pub(in crate::bind) fn interpolated_string(&mut self, id: PendingId, is_constant: bool, span: Span) -> ExprId {
        let parts = self.parts(id);
        if is_constant
            || (parts.len() <= MAX_CONCATENATED && parts.iter().all(is_plain_string) && !self.in_expression_tree())
        {
            return self.concatenated(&parts, span);
        }
        let handler = self.db.well_known_type(WellKnown::DefaultInterpolatedStringHandler, &[]);
        if handler == Ty::ERROR || self.in_expression_tree() || parts.iter().any(Self::rules_out_handler) {
            return self.formatted(&parts, Ty::STRING, name!("Format"), span);
        }
        let built = self.build_handler(&parts, handler, Vec::new(), span);
        self.call_named(built, name!("ToStringAndClear"), Vec::new(), span)
    }

    pub(in crate::bind) fn formattable_string(&mut self, id: PendingId, ty: Ty, span: Span) -> ExprId {
        let factory = self.required_type(WellKnown::FormattableStringFactory, &[], span);
        let created = self.formatted(&self.parts(id), factory, name!("Create"), span);
        self.convert_expr(created, ty)
    }

    /// A ref struct cannot live across an `await`, nor take part in a dynamic call.
    fn rules_out_handler(part: &InterpolationPart) -> bool {
        matches!(part, InterpolationPart::Hole { value, awaits, .. } if *awaits || value.ty == Some(Ty::DYNAMIC))
    }

    fn concatenated(&mut self, parts: &[InterpolationPart], span: Span) -> ExprId {
        if let Some(texts) = parts.iter().map(|part| self.constant_text(part)).collect::<Option<Vec<_>>>()
            && let Some(joined) = self.folded(crate::constant::joined(&texts), Ty::STRING, span)
        {
            return joined;
        }
        let mut pieces = parts
            .iter()
            .map(|part| match part {
                InterpolationPart::Text(text) => self.constant(Const::String(text.clone()), Ty::STRING, span),
                InterpolationPart::Hole { value, .. } => self.natural(value.clone()),
            })
            .collect::<Vec<_>>();
        if pieces.len() < 2 {
            // A lone null must still give the empty string.
            pieces.push(self.string("", span));
        }
        let first = pieces[0];
        pieces[1..].iter().fold(first, |joined, &piece| {
            self.binary(BinaryOp::Add, [self.operand(joined), self.operand(piece)], "+", span)
        })
    }

    fn constant_text<'a>(&'a self, part: &'a InterpolationPart) -> Option<&'a [u16]> {
        match part {
            InterpolationPart::Text(text) => Some(text),
            InterpolationPart::Hole { value, .. } => match self.nodes.constant(value.value()?)? {
                Const::String(text) => Some(text),
                _ => Some(&[]),
            },
        }
    }

    /// Calls a method that takes a composite format string and its values.
    fn formatted(&mut self, parts: &[InterpolationPart], owner: Ty, method: Name, span: Span) -> ExprId {
        let (mut pattern, mut values) = (Vec::<u16>::new(), Vec::new());
        for part in parts {
            match part {
                InterpolationPart::Text(text) => {
                    let is_brace = |unit| unit == u16::from(b'{') || unit == u16::from(b'}');
                    pattern.extend(
                        text.iter().flat_map(|&unit| std::iter::repeat_n(unit, 1 + usize::from(is_brace(unit)))),
                    );
                }
                InterpolationPart::Hole { value, alignment, format, .. } => {
                    let alignment = alignment.map(|width| format!(",{width}")).unwrap_or_default();
                    pattern.extend(format!("{{{}{alignment}", values.len()).encode_utf16());
                    pattern.extend(
                        format.iter().flat_map(|text| [u16::from(b':')].into_iter().chain(text.iter().copied())),
                    );
                    pattern.push(b'}'.into());
                    values.push(self.convert(value.clone(), Ty::OBJECT));
                }
            }
        }
        values.insert(0, self.constant(Const::String(pattern.into()), Ty::STRING, span));
        let args = values.into_iter().map(|value| self.operand(value).into()).collect();
        self.call_static(owner, method, args, span)
    }

    pub(in crate::bind) fn handler_value(&mut self, operand: &Operand, ty: Ty, context: Vec<Arg>) -> ExprId {
        let Form::Interpolated { id, .. } = operand.form else {
            unreachable!("only an interpolated string builds a handler")
        };
        if self.in_expression_tree() {
            self.report(Code::CS8952, operand.span, "an expression tree cannot build an interpolated string handler");
        }
        self.build_handler(&self.parts(id), ty, context, operand.span)
    }

    /// The handler for a parameter. The receiver and arguments that it asks for are rewritten to be kept for it.
    pub(in crate::bind) fn handler_argument(
        &mut self,
        operand: &Operand,
        ty: Ty,
        (params, param): (&[Param], &Param),
        earlier: &mut [Argument],
        receiver: &mut Option<ExprId>,
    ) -> ExprId {
        let mut context = Vec::new();
        for name in self.db.handler_arguments(param) {
            let position = params.iter().position(|it| it.name == name);
            let (source, ref_kind) = match earlier.iter_mut().find(|it| Some(usize::from(it.parameter)) == position) {
                Some(argument) => (&mut argument.value, argument.ref_kind),
                None if name.as_str().is_empty()
                    && let Some(receiver) = receiver.as_mut() =>
                {
                    (receiver, RefKind::Value)
                }
                None => {
                    return self.fail(
                        Code::CS8950,
                        operand.span,
                        format!("the handler needs the argument `{name}`, which must come before it"),
                    );
                }
            };
            let by_reference = self.is_variable(*source)
                && (ref_kind.is_by_ref() || (position.is_none() && self.db.is_value_type(self.ty(*source))));
            let (span, kept) = (self.span(*source), self.temporary(self.ty(*source), operand.span));
            *source = if by_reference {
                self.nodes.variables[kept].ref_kind =
                    if ref_kind.is_readonly() { RefKind::RefReadonly } else { RefKind::Ref };
                let target = self.read(kept, span);
                self.add(ExprKind::RefAssign { target, value: *source }, self.ty(target), span)
            } else {
                self.assign_variable(kept, *source)
            };
            let value = self.read(kept, span);
            context.push(Arg {
                operand: self.operand(value),
                name: None,
                ref_kind: if by_reference { ref_kind } else { RefKind::Value },
            });
        }
        self.handler_value(operand, ty, context)
    }

    /// The result is a variable.
    fn build_handler(&mut self, parts: &[InterpolationPart], ty: Ty, context: Vec<Arg>, span: Span) -> ExprId {
        let text_length =
            parts.iter().map(|part| if let InterpolationPart::Text(text) = part { text.len() } else { 0 }).sum();
        let holes = parts.iter().filter(|part| matches!(part, InterpolationPart::Hole { .. })).count();
        let sizes = [self.int(text_length, span), self.int(holes, span)];
        let args: Vec<Arg> = sizes.into_iter().map(|it| self.operand(it).into()).chain(context).collect();
        let wanted = self.temporary(Ty::BOOL, span);
        let (created, mut condition) =
            if let Some(created) = self.attempt(|it| it.construct(ty, args.clone(), span, span)) {
                (created, None)
            } else {
                let flag = self.read(wanted, span);
                let args = args
                    .into_iter()
                    .chain([Arg { operand: self.operand(flag), name: None, ref_kind: RefKind::Out }])
                    .collect();
                (self.construct(ty, args, span, span), Some(self.read(wanted, span)))
            };
        let mut effects = Vec::new();
        let handler = self.store(created, &mut effects);
        let mut appends = Vec::new();
        for part in parts {
            let receiver = self.read(handler, span);
            appends.push(self.append(receiver, part, span));
        }
        let stops_early = appends.first().is_some_and(|&first| self.ty(first) == Ty::BOOL);
        for &append in &appends {
            if !self.is_error(append) && self.ty(append) != if stops_early { Ty::BOOL } else { Ty::VOID } {
                self.report(
                    Code::CS8941,
                    self.span(append),
                    "the `Append` methods of a handler must all return `void`, or all `bool`",
                );
            }
        }
        if !stops_early && condition.is_some() {
            let done = self.boolean(true, span);
            appends = vec![self.sequence(appends, done, span)];
        }
        for append in appends {
            match (stops_early, condition) {
                (false, None) => effects.push(append),
                (_, so_far) => {
                    condition =
                        Some(so_far.map_or(append, |so_far| self.bool_logical(LogicalOp::And, so_far, append, span)));
                }
            }
        }
        effects.extend(condition);
        let value = self.read(handler, span);
        self.sequence(effects, value, span)
    }

    fn append(&mut self, handler: ExprId, part: &InterpolationPart, span: Span) -> ExprId {
        let (value, alignment, format) = match part {
            InterpolationPart::Text(text) => {
                let text = self.constant(Const::String(text.clone()), Ty::STRING, span);
                return self.call_named(handler, name!("AppendLiteral"), vec![self.operand(text).into()], span);
            }
            InterpolationPart::Hole { value, alignment, format, .. } => (value, alignment, format),
        };
        let span = value.span;
        let options = [
            alignment.map(|width| (name!("alignment"), Const::Int(width), Ty::INT)),
            format.clone().map(|text| (name!("format"), Const::String(text), Ty::STRING)),
        ];
        let mut args = vec![value.clone().into()];
        for (name, constant, ty) in options.into_iter().flatten() {
            let constant = self.constant(constant, ty, span);
            args.push(Arg {
                operand: self.operand(constant),
                name: Some(ast::Ident { name, span }),
                ref_kind: RefKind::Value,
            });
        }
        self.call_named(handler, name!("AppendFormatted"), args, span)
    }
}

fn is_plain_string(part: &InterpolationPart) -> bool {
    match part {
        InterpolationPart::Text(_) => true,
        InterpolationPart::Hole { value, alignment, format, .. } => {
            value.ty == Some(Ty::STRING) && alignment.is_none() && format.is_none()
        }
    }
}
