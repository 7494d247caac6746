//! Saying why overload resolution failed, by the candidate that came nearest.

use whet_diagnostics::{Code, Diagnostic, Span};

use crate::bind::binder::Binder;
use crate::convert::{self, Form, MethodGroup, Receiver, Signature};
use crate::overload::{self, Arg, Callee, Candidate, Mismatch, ReceiverRule, Rejection, Request, Resolution};
use crate::{RefKind, Ty};

/// What is being called, and where.
#[derive(Debug, Clone, Copy)]
pub(in crate::bind) struct CallSite<'a> {
    pub(in crate::bind) kind: CallKind<'a>,
    /// The name alone.
    pub(in crate::bind) name: Span,
    /// The name with its receiver.
    pub(in crate::bind) callee: Span,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::bind) enum CallKind<'a> {
    Group { group: &'a MethodGroup, is_extension: bool },
    Delegate(Ty),
    Constructor(Ty),
    Indexer,
}

impl<'a> CallSite<'a> {
    pub(in crate::bind) fn at(kind: CallKind<'a>, span: Span) -> Self {
        Self { kind, name: span, callee: span }
    }

    fn is_extension(self) -> bool {
        matches!(self.kind, CallKind::Group { is_extension: true, .. })
    }
}

/// Lower is nearer to applying.
fn distance(rejection: &Rejection) -> (u8, Option<Mismatch>) {
    match rejection {
        Rejection::Receiver(_) => (0, None),
        Rejection::Return(_) => (1, None),
        Rejection::Constraints(_) => (2, None),
        Rejection::Arguments(_) => (3, None),
        Rejection::Inference(_) => (4, None),
        Rejection::Shape(_, mismatch) => (5, Some(*mismatch)),
        Rejection::TypeArgumentCount(_) => (6, None),
    }
}

impl Binder<'_> {
    /// Reports the failure, and gives the type that the call would have had, if all candidates agree on one.
    pub(in crate::bind) fn report_unresolved(
        &mut self,
        resolution: &Resolution,
        args: &[Arg],
        site: CallSite<'_>,
    ) -> Ty {
        let db = self.db;
        let has_bad_input = args.iter().any(|arg| arg.operand.is_error());
        match resolution {
            Resolution::Found(_) => {}
            Resolution::Ambiguous(_) if has_bad_input => {}
            Resolution::Ambiguous(pair) => {
                let (a, b) = (pair[0].callee.display(db), pair[1].callee.display(db));
                self.report(Code::CS0121, site.name, format!("this call fits `{a}` and `{b}` equally well"));
            }
            Resolution::Failed(rejections) => self.report_rejections(rejections, args, site),
        }
        let CallKind::Group { group, is_extension: false } = site.kind else { return Ty::ERROR };
        let mut types = group
            .methods
            .iter()
            .map(|&it| if db[it.def].type_params.is_empty() { db.return_type(it) } else { Ty::ERROR });
        types.next().filter(|&first| first != Ty::VOID && types.all(|other| other == first)).unwrap_or(Ty::ERROR)
    }

    fn report_rejections(&mut self, rejections: &[Rejection], args: &[Arg], site: CallSite<'_>) {
        let db = self.db;
        let is_for_receiver = |it: &&Rejection| !site.is_extension() || self.extends_receiver(it, &args[0]);
        let relevant: Vec<&Rejection> = rejections.iter().filter(is_for_receiver).collect();
        let Some(&nearest) = relevant.iter().min_by_key(|it| distance(it)) else {
            return self.report_wrong_receiver(rejections, args, site);
        };
        match *nearest {
            Rejection::Receiver(ref candidate) => {
                if let (CallKind::Group { group, .. }, Callee::Method(method)) = (site.kind, candidate.callee) {
                    _ = self.instance_for(method.def.into(), group.receiver, site.callee);
                }
            }
            Rejection::Return(method) => self.report(
                Code::CS0407,
                site.callee,
                format!("`{}` has the wrong return type", db.display_method(method)),
            ),
            Rejection::Constraints(method) => db.check_method_constraints(method, site.name, &mut self.diagnostics),
            Rejection::Arguments(ref candidate)
                if candidate.types.iter().any(|&ty| db.contains_error(ty))
                    && args.iter().any(|arg| arg.operand.is_error()) => {}
            // An error inside a lambda explains more than the overload that happens to come first.
            Rejection::Arguments(_) if args.iter().any(|arg| self.is_faulty_lambda(&arg.operand)) => {}
            Rejection::Arguments(ref candidate) => self.report_bad_arguments(candidate, args, site),
            Rejection::Inference(_)
                if args.iter().any(|arg| arg.operand.is_error() || self.is_faulty_lambda(&arg.operand)) => {}
            Rejection::Inference(method) => {
                let error = Diagnostic::new(
                    Code::CS0411,
                    site.name,
                    format!("the type arguments of `{}` cannot be inferred", db.display_method(method)),
                );
                self.diagnostics.push(error.with_help("write them after the method's name"));
            }
            Rejection::Shape(callee, mismatch) => {
                let lacking =
                    relevant.iter().filter(|it| matches!(it, Rejection::Shape(_, Mismatch::Missing { .. }))).count();
                let is_one_of_many = matches!(mismatch, Mismatch::Missing { .. }) && lacking > 1;
                self.report_mismatch(callee, if is_one_of_many { Mismatch::TooMany } else { mismatch }, args, site);
            }
            Rejection::TypeArgumentCount(method) => {
                let count = db[method.def].type_params.len();
                let code = if count == 0 { Code::CS0308 } else { Code::CS0305 };
                self.report(code, site.name, format!("`{}` takes {count} type arguments", db.display_method(method)));
            }
        }
    }

    /// Whether a rejected extension method is one for the receiver's type at all.
    fn extends_receiver(&self, rejection: &Rejection, receiver: &Arg) -> bool {
        let (db, from) = (self.db, receiver.operand.ty.unwrap_or(Ty::ERROR));
        let declared = match *rejection {
            Rejection::Arguments(ref candidate) => return overload::accepts_receiver(db, from, candidate.types[0]),
            Rejection::Inference(method)
            | Rejection::TypeArgumentCount(method)
            | Rejection::Shape(Callee::Method(method), _) => db[method.def].params[0].ty,
            _ => return true,
        };
        self.could_extend(declared, from)
    }

    /// Whether a first parameter, perhaps with type parameters yet to be inferred, could take a receiver.
    pub(in crate::bind) fn could_extend(&self, declared: Ty, from: Ty) -> bool {
        let db = self.db;
        match db.type_def(declared) {
            _ if !db.contains_type_param(declared) => overload::accepts_receiver(db, from, declared),
            Some(def) => crate::lookup::member_sources(db, from)
                .iter()
                .chain(db.all_interfaces(from))
                .any(|&it| db.type_def(it) == Some(def)),
            None => db.array_element(declared).is_none() || db.array_element(from).is_some(),
        }
    }

    fn report_wrong_receiver(&mut self, rejections: &[Rejection], args: &[Arg], site: CallSite<'_>) {
        let CallKind::Group { group, .. } = site.kind else { return self.report_argument_count(args.len(), site) };
        let (Receiver::Value(value) | Receiver::Either(value)) = group.receiver else { return };
        let wanted = rejections
            .iter()
            .find_map(|it| if let Rejection::Arguments(candidate) = it { Some(candidate) } else { None });
        match (wanted, self.look_up(self.ty(value), group.name)) {
            (_, near_miss @ crate::lookup::Lookup::Inaccessible(_)) => {
                let name = whet_syntax::ast::Ident { name: group.name, span: site.name }.into();
                self.report_lookup_failure(&near_miss, group.receiver, self.ty(value), &name);
            }
            (Some(candidate), _) => {
                let (own, wanted) = (self.show(self.ty(value)), self.show(candidate.types[0]));
                self.report(
                    Code::CS1929,
                    self.span(value),
                    format!("{own} has no `{}`, and the extension method of that name needs a {wanted}", group.name),
                );
            }
            (None, _) => self.report_missing_member(group.receiver, self.ty(value), group.name, site.name),
        }
    }

    fn report_mismatch(&mut self, callee: Callee, mismatch: Mismatch, args: &[Arg], site: CallSite<'_>) {
        let shown = callee.display(self.db);
        let (argument, code, problem) = match mismatch {
            Mismatch::TooMany => {
                return self.report_argument_count(args.len() - usize::from(site.is_extension()), site);
            }
            Mismatch::Missing { parameter } => {
                let name = callee.params(self.db)[parameter].name;
                return self.report(Code::CS7036, site.name, format!("`{shown}` needs an argument for `{name}`"));
            }
            Mismatch::DuplicateName { argument } => (argument, Code::CS1740, "is named twice".to_owned()),
            Mismatch::AlreadyPositional { argument } => {
                (argument, Code::CS1744, "was already given by position".to_owned())
            }
            Mismatch::OutOfPosition { argument } => {
                (argument, Code::CS8323, "is out of its place, so no positional argument can follow".to_owned())
            }
            Mismatch::UnknownName { argument } => {
                let code = if matches!(site.kind, CallKind::Delegate(_)) { Code::CS1746 } else { Code::CS1739 };
                (argument, code, format!("is no parameter of `{shown}`"))
            }
        };
        if let Some(name) = args[argument].name {
            self.report(code, name.span, format!("`{}` {problem}", name.name));
        }
    }

    fn report_argument_count(&mut self, count: usize, site: CallSite<'_>) {
        let (code, what) = match site.kind {
            CallKind::Group { group, .. } => (Code::CS1501, format!("no overload of `{}`", group.name)),
            CallKind::Delegate(ty) => (Code::CS1593, format!("no call of a {}", self.show(ty))),
            CallKind::Constructor(ty) => (Code::CS1729, format!("no constructor of {}", self.show(ty))),
            CallKind::Indexer => (Code::CS1501, "no indexer here".to_owned()),
        };
        self.report(code, site.name, format!("{what} takes {count} argument{}", if count == 1 { "" } else { "s" }));
    }

    fn report_bad_arguments(&mut self, candidate: &Candidate, args: &[Arg], site: CallSite<'_>) {
        let receiver = if site.is_extension() { ReceiverRule::Extension } else { ReceiverRule::Any };
        let request = Request { receiver, ..Request::new(args) };
        let before = self.diagnostics.len();
        for (index, arg) in args.iter().enumerate() {
            if !overload::argument_fits(self, candidate, request, index) {
                let wanted = candidate.callee.params(self.db)[usize::from(candidate.positions[index])].ref_kind;
                self.check_argument(arg, index + 1, (wanted, candidate.types[index]));
            }
        }
        let nearest = candidate.callee.display(self.db);
        let is_explained = args.iter().any(|arg| self.is_faulty(&arg.operand));
        match self.diagnostics.get_mut(before) {
            Some(first) => first.notes.push(format!("the nearest match is `{nearest}`")),
            None if is_explained => {}
            None => self.report(Code::CS1503, site.name, format!("the arguments do not fit `{nearest}`")),
        }
    }

    /// Reports an argument that does not suit its parameter.
    pub(super) fn check_argument(&mut self, arg: &Arg, number: usize, (wanted, ty): (RefKind, Ty)) {
        let (operand, span) = (&arg.operand, arg.operand.span);
        let kinds_agree = arg.ref_kind == wanted || (wanted.is_readonly() && arg.ref_kind != RefKind::Out);
        let types_agree = match operand.ty {
            Some(own) if arg.ref_kind.is_by_ref() => self.db.is_identical(own, ty) || own == Ty::ERROR,
            _ => convert::implicit_from(self, operand, ty).is_some(),
        };
        if !kinds_agree && (wanted == RefKind::Value || wanted.is_readonly()) {
            self.report(
                Code::CS1615,
                span,
                format!("argument {number} cannot be passed with `{}`", arg.ref_kind.prefix().trim_end()),
            );
        } else if !kinds_agree {
            self.report(
                Code::CS1620,
                span,
                format!("argument {number} must be passed with `{}`", wanted.prefix().trim_end()),
            );
        } else if types_agree || self.is_faulty(operand) {
        } else if matches!(operand.form, Form::Lambda(_)) && Signature::of_lambda_target(self.db, ty).is_some() {
            self.convert(operand.clone(), ty);
        } else if let (Form::Group(group), Some(signature)) = (&operand.form, Signature::of_delegate(self.db, ty))
            && matches!(convert::resolve_for_delegate(self, group, &signature).resolution, Resolution::Failed(it) if it.iter().any(|it| matches!(it, Rejection::Return(_) | Rejection::Receiver(_) | Rejection::Constraints(_))))
        {
            self.convert(operand.clone(), ty);
        } else {
            let code = if matches!(operand.form, Form::Lambda(_)) { Code::CS1660 } else { Code::CS1503 };
            let span = if let Form::Lambda(lambda) = &operand.form { self.pending_lambda(lambda).arrow } else { span };
            self.report(
                code,
                span,
                format!("argument {number} is {}, which does not convert to {}", self.describe(operand), self.show(ty)),
            );
        }
    }
}
