//! Element access: arrays, pointers and indexers.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::call::{CallKind, CallOrigin, CallSite, has_dynamic};
use crate::convert::Form;
use crate::overload::{self, Arg, Callee, Request, Resolution};
use crate::{BinaryOp, DynamicKind, ExprId, ExprKind, PropertyRef, Ty, TyKind, lookup};

impl Binder<'_> {
    pub(super) fn bind_index(&mut self, receiver: ast::ExprId, args: &ast::Arguments, span: Span) -> ExprId {
        let origin = CallOrigin::of_arguments(args);
        let written = self.syntax(receiver);
        let receiver = if matches!(written.kind, ast::ExprKind::Base) {
            self.bind_base(written.span)
        } else {
            let meaning = self.bind_meaning(receiver);
            let operand = self.unchecked_operand(meaning, written.span);
            match operand.form {
                // A buffer can be indexed without being pinned.
                Form::Value(value) if matches!(self.nodes[value].kind, ExprKind::FixedBuffer(_)) => value,
                Form::Value(value) => self.check_readable(value),
                Form::Null | Form::Group(_) | Form::Lambda(_) => {
                    self.fail(Code::CS0021, span, format!("{} cannot be indexed", self.describe(&operand)))
                }
                _ => self.natural(operand),
            }
        };
        let args = self.bind_arguments(&args.list);
        self.call_from(span, origin, |it| it.element_of(receiver, args, span))
    }

    pub(in crate::bind) fn element_of(&mut self, receiver: ExprId, args: Vec<Arg>, span: Span) -> ExprId {
        let ty = self.ty(receiver);
        match *self.db.kind(ty) {
            TyKind::Error => self.failed_call(Some(receiver), args, ty, span),
            TyKind::Dynamic => self.dynamic_index(receiver, args, span),
            TyKind::Array { element, rank } => self.array_element(receiver, element, rank as usize, args, span),
            TyKind::Pointer(_) => self.pointer_element(receiver, args, span),
            _ if args.len() == 1
                && let Some(element) = self.inline_array_element(receiver, &args[0], span) =>
            {
                element
            }
            _ => self.indexer_element(receiver, args, span),
        }
    }

    fn dynamic_index(&mut self, receiver: ExprId, args: Vec<Arg>, span: Span) -> ExprId {
        if self.is_base(receiver) {
            self.report(Code::CS1972, span, "an indexer of `base` cannot have `dynamic` arguments; cast them");
        }
        self.dynamic(
            DynamicKind::Index,
            [self.operand(receiver).into()].into_iter().chain(args).collect(),
            Ty::DYNAMIC,
            span,
        )
    }

    fn check_plain_indices(&mut self, args: &[Arg], span: Span) {
        if args.iter().any(|arg| arg.name.is_some()) {
            self.report(Code::CS1742, span, "an array or pointer takes no named index");
        }
        for arg in args.iter().filter(|arg| arg.ref_kind.is_by_ref()) {
            self.report(Code::CS1615, arg.operand.span, "an index cannot be passed by reference");
        }
    }

    fn array_element(&mut self, array: ExprId, element: Ty, rank: usize, args: Vec<Arg>, span: Span) -> ExprId {
        self.check_plain_indices(&args, span);
        if args.len() != rank {
            self.report(
                Code::CS0022,
                span,
                format!("this array takes {rank} {}", if rank == 1 { "index" } else { "indices" }),
            );
            return self.failed_call(Some(array), args, element, span);
        }
        if rank == 1
            && self.array_index_type(&args[0].operand).is_none()
            && let Some(access) = self.implicit_indexer(array, &args[0], None, span)
        {
            return access;
        }
        let indices = args.into_iter().map(|arg| self.array_index(arg.operand)).collect();
        self.add(ExprKind::ArrayElement { array, indices }, element, span)
    }

    fn pointer_element(&mut self, pointer: ExprId, mut args: Vec<Arg>, span: Span) -> ExprId {
        self.check_plain_indices(&args, span);
        if args.len() != 1 {
            self.report(Code::CS0196, span, "a pointer takes one index");
            return self.failed_call(Some(pointer), args, Ty::ERROR, span);
        }
        if self.db.pointee(self.ty(pointer)) == Some(Ty::VOID) {
            self.report(Code::CS0242, self.span(pointer), "a `void*` points to nothing that could be read");
            return self.failed_call(Some(pointer), args, Ty::ERROR, span);
        }
        let index = self.array_index(args.swap_remove(0).operand);
        let address = self.binary(BinaryOp::Add, [self.operand(pointer), self.operand(index)], "[]", span);
        self.dereference(address, span)
    }

    /// The indexer that takes the arguments, among those that are accessible.
    pub(in crate::bind) fn resolve_indexer(&mut self, receiver: ExprId, args: &[Arg]) -> Resolution {
        let (db, within, through) = (self.db, self.enclosing_def(), self.access_through(receiver));
        let accessible = lookup::find_indexers(db, self.ty(receiver))
            .into_iter()
            .filter(|it| db.is_accessible(it.def, within, through));
        overload::resolve(self, accessible.map(Callee::Indexer), Request::new(args))
    }

    fn indexer_element(&mut self, receiver: ExprId, args: Vec<Arg>, span: Span) -> ExprId {
        let ty = self.ty(receiver);
        let failure = match self.resolve_indexer(receiver, &args) {
            Resolution::Found(_) | Resolution::Ambiguous(_) if has_dynamic(&args) => {
                return self.dynamic_index(receiver, args, span);
            }
            Resolution::Found(candidate) => {
                let Callee::Indexer(indexer) = candidate.callee else { unreachable!("only indexers were offered") };
                self.check_use(indexer.def.into(), span);
                let mut receiver = Some(receiver);
                let arguments = self.finish_arguments(&candidate, args, &mut receiver, span);
                return self.property_access(receiver, indexer, arguments, span);
            }
            failure => failure,
        };
        if let [only] = &args[..]
            && let Some(access) = self.implicit_indexer(receiver, only, None, span)
        {
            return access;
        }
        match (&failure, lookup::find_indexers(self.db, ty).first()) {
            (_, None) => self.report(Code::CS0021, span, format!("{} cannot be indexed", self.show(ty))),
            (Resolution::Failed(rejections), Some(&PropertyRef { def, .. })) if rejections.is_empty() => {
                self.report_inaccessible(def.into(), ty, span);
            }
            _ => _ = self.report_unresolved(&failure, &args, CallSite::at(CallKind::Indexer, span)),
        }
        self.failed_call(Some(receiver), args, Ty::ERROR, span)
    }
}
