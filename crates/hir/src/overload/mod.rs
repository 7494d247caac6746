//! Overload resolution: from candidates and arguments to the one best member, or the reason there is none.

mod applicable;
mod better;
mod bounds;
mod infer;
mod mapping;

use smallvec::SmallVec;
use whet_syntax::ast::Ident;

pub(crate) use self::applicable::{accepts_receiver, argument_fits};
pub(crate) use self::better::{Preference, better_conversion};
pub(crate) use self::infer::{best_common_type, inferred_return_type};
pub(crate) use self::mapping::Mismatch;
use crate::convert::{Host, MethodGroup, Operand, Receiver};
use crate::lookup::introducing_property;
use crate::{MethodRef, Param, Program, PropertyRef, RefKind, Substitution, Ty, TyList};

/// An argument as it is written.
#[derive(Debug, Clone)]
pub(crate) struct Arg {
    pub(crate) operand: Operand,
    pub(crate) name: Option<Ident>,
    pub(crate) ref_kind: RefKind,
}

impl From<Operand> for Arg {
    fn from(operand: Operand) -> Self {
        Self { operand, name: None, ref_kind: RefKind::Value }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Callee {
    Method(MethodRef),
    Indexer(PropertyRef),
}

impl Callee {
    pub(crate) fn params(self, db: &Program) -> &[Param] {
        match self {
            Self::Method(method) => &db[method.def].params,
            Self::Indexer(indexer) => &db[indexer.def].params,
        }
    }

    pub(crate) fn substitution(self, db: &Program) -> Substitution {
        match self {
            Self::Method(it) => {
                Substitution { type_args: db.type_arg_list(it.owner), method: Some(it.def), method_args: it.type_args }
            }
            Self::Indexer(indexer) => db.substitution_of(indexer.owner),
        }
    }

    pub(crate) fn param_type(self, db: &Program, position: usize) -> Ty {
        db.substitute(self.params(db)[position].ty, self.substitution(db))
    }

    pub(crate) fn method(self) -> Option<MethodRef> {
        if let Self::Method(method) = self { Some(method) } else { None }
    }

    /// The declaration that an override goes back to.
    fn introducer(self, db: &Program) -> Self {
        match self {
            Self::Method(method) => Self::Method(db.least_overridden(method)),
            Self::Indexer(indexer) => Self::Indexer(introducing_property(db, indexer)),
        }
    }

    fn owner(self) -> Ty {
        match self {
            Self::Method(method) => method.owner,
            Self::Indexer(indexer) => indexer.owner,
        }
    }

    pub(crate) fn display(self, db: &Program) -> String {
        match self {
            Self::Method(method) => db.display_method(method),
            Self::Indexer(indexer) => db.display_member(indexer.def),
        }
    }
}

/// A member with its type arguments, and where each argument goes.
#[derive(Debug, Clone)]
pub(crate) struct Candidate {
    pub(crate) callee: Callee,
    /// The trailing arguments are the elements of the `params` array.
    pub(crate) is_expanded: bool,
    /// For each argument, the position of its parameter.
    pub(crate) positions: SmallVec<[u16; 8]>,
    /// For each argument, the type that it converts to.
    pub(crate) types: SmallVec<[Ty; 6]>,
}

/// Why a member does not apply.
#[derive(Debug, Clone)]
pub(crate) enum Rejection {
    /// Static where an instance member is needed, or the reverse.
    Receiver(Candidate),
    /// Its return type does not suit the delegate.
    Return(MethodRef),
    Constraints(MethodRef),
    Arguments(Candidate),
    Inference(MethodRef),
    Shape(Callee, Mismatch),
    TypeArgumentCount(MethodRef),
}

#[derive(Debug, Clone)]
pub(crate) enum Resolution {
    Found(Candidate),
    Ambiguous(Box<[Candidate; 2]>),
    Failed(Vec<Rejection>),
}

impl Resolution {
    /// Whether some member could take the arguments once the types of the `dynamic` ones are known.
    pub(crate) fn may_apply_at_run_time(&self) -> bool {
        !matches!(self, Self::Failed(all) if !all.iter().any(|it| matches!(it, Rejection::Inference(_) | Rejection::Constraints(_))))
    }
}

/// One question for overload resolution.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) args: &'a [Arg],
    pub(crate) type_args: Option<TyList>,
    pub(crate) receiver: ReceiverRule,
    /// For a conversion to a delegate, what that returns. Such a conversion fills in no defaults or `params`.
    pub(crate) delegate_return: Option<(RefKind, Ty)>,
}

/// Which members the receiver allows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ReceiverRule {
    Any,
    Instance,
    Static,
    /// The first argument is the receiver of an extension method.
    Extension,
}

impl<'a> Request<'a> {
    pub(crate) fn new(args: &'a [Arg]) -> Self {
        Self { args, type_args: None, receiver: ReceiverRule::Any, delegate_return: None }
    }
}

pub(crate) fn resolve(
    host: &mut dyn Host<'_>,
    callees: impl IntoIterator<Item = Callee>,
    request: Request<'_>,
) -> Resolution {
    let db = host.db();
    let mut applicable: SmallVec<[Candidate; 2]> = SmallVec::new();
    let mut rejections = Vec::new();
    for callee in callees {
        match applicable::judge(host, callee, request) {
            Ok(candidate) => applicable.push(candidate),
            Err(rejection) if applicable.is_empty() => rejections.push(rejection),
            Err(_) => {}
        }
    }
    if applicable.len() > 1 {
        let owners: SmallVec<[Ty; 4]> = applicable.iter().map(|it| it.callee.introducer(db).owner()).collect();
        let mut is_outranked = owners.iter().map(|&owner| owners.iter().any(|&other| outranks(db, other, owner)));
        applicable.retain(|_| is_outranked.next() != Some(true));
    }
    if applicable.is_empty() {
        return Resolution::Failed(rejections);
    }
    better::best(host, applicable, request)
}

/// A member of a derived type that applies hides every member of its bases, however well those fit.
fn outranks(db: &Program, derived: Ty, base: Ty) -> bool {
    derived != base
        && match (db.is_interface(derived), db.is_interface(base)) {
            (true, true) => db.implements(derived, base),
            (true, false) => base == Ty::OBJECT,
            // Both kinds meet only as the constraints of a type parameter.
            (false, true) => derived != Ty::OBJECT,
            (false, false) => db.derives_from(derived, base),
        }
}

/// A plain method of the most derived type whose parameters have the very types of the arguments. Nothing can be
/// better, so the other overloads, of which `Append` has two dozen, need no look.
fn exact_match<'a>(db: &Program, methods: &'a [MethodRef], request: Request<'_>) -> Option<&'a MethodRef> {
    let owner = methods
        .first()
        .filter(|it| methods.len() > 1 && db.type_args(it.owner).is_empty() && !db.is_interface(it.owner))?
        .owner;
    let is_exact = |arg: &Arg, param: &Param| {
        arg.operand.ty == Some(param.ty)
            && arg.ref_kind == param.ref_kind
            && arg.name.is_none()
            && arg.operand.value().is_some()
    };
    let only = methods.iter().take_while(|it| it.owner == owner).find(|it| {
        let method = &db[it.def];
        method.params.len() == request.args.len()
            && method.type_params.is_empty()
            && !method.is_override()
            && request.args.iter().zip(&method.params).all(|(arg, param)| is_exact(arg, param))
    })?;
    // `using static` can bring in a twin from another class.
    methods
        .iter()
        .all(|it| it.owner == owner || !db[it.def].is_static() || db.derives_from(owner, it.owner))
        .then_some(only)
}

/// The outcome for a method group, and whether it is about extension methods.
pub(crate) struct GroupResolution {
    pub(crate) resolution: Resolution,
    /// The arguments that the outcome refers to, when the receiver was put before them.
    pub(crate) extension_args: Option<Vec<Arg>>,
}

/// Resolves a call of a method group: its own methods, else the extension methods, scope by scope.
pub(crate) fn resolve_group(host: &mut dyn Host<'_>, group: &MethodGroup, request: Request<'_>) -> GroupResolution {
    let receiver = match group.receiver {
        Receiver::Implicit { has_this: true } | Receiver::Either(_) => ReceiverRule::Any,
        Receiver::Implicit { has_this: false } | Receiver::Type(_) => ReceiverRule::Static,
        Receiver::Value(_) => ReceiverRule::Instance,
    };
    let request = Request { type_args: group.type_args, receiver, ..request };
    let exact = exact_match(host.db(), &group.methods, request).map(std::slice::from_ref);
    let resolution = match exact.map(|only| resolve(host, only.iter().copied().map(Callee::Method), request)) {
        Some(found @ Resolution::Found(_)) => found,
        _ => resolve(host, group.methods.iter().copied().map(Callee::Method), request),
    };
    let mut outcome = GroupResolution { resolution, extension_args: None };
    let (Resolution::Failed(_), Receiver::Value(value) | Receiver::Either(value)) =
        (&outcome.resolution, group.receiver)
    else {
        return outcome;
    };

    let args: Vec<Arg> = [host.operand_of(value).into()].into_iter().chain(request.args.iter().cloned()).collect();
    let request = Request { args: &args, receiver: ReceiverRule::Extension, ..request };
    let mut rejections = Vec::new();
    for level in crate::lookup::extension_methods(host.db(), &group.scope, group.name) {
        match resolve(host, level.into_iter().map(Callee::Method), request) {
            Resolution::Failed(more) => rejections.extend(more),
            resolution => return GroupResolution { resolution, extension_args: Some(args) },
        }
    }
    if group.methods.is_empty() {
        outcome = GroupResolution { resolution: Resolution::Failed(rejections), extension_args: Some(args) };
    }
    outcome
}
