//! Type inference for generic methods, and the best common type of several expressions.

use smallvec::SmallVec;

use super::Arg;
use super::bounds::{Bound, Unknown, Unknowns, fix};
use crate::convert::{self, CollectionElement, Form, Host, Lambda, Operand, Signature};
use crate::{MethodRef, Program, RefKind, Substitution, Ty, TyList, WellKnown};

/// `declared` holds, for each argument, the type of its parameter as the method's definition writes it.
pub(super) fn infer_type_args(
    host: &mut dyn Host<'_>,
    method: MethodRef,
    args: &[Arg],
    declared: &[Ty],
) -> Option<TyList> {
    let db = host.db();
    let params = &db[method.def].type_params[..];
    let unknowns = Unknowns { db, params, state: params.iter().map(|_| Unknown::default()).collect() };
    let mut inference = Inference { unknowns, method, functions: SmallVec::new() };
    for (arg, &ty) in args.iter().zip(declared) {
        let bound = if matches!(arg.ref_kind, RefKind::Value | RefKind::In) { Bound::Lower } else { Bound::Exact };
        inference.first_phase(host, &arg.operand, db.member_type(ty, method.owner), bound);
    }
    while inference.unknowns.state.iter().any(|it| it.fixed.is_none()) {
        inference.infer_outputs(host);
        inference.fix_some()?;
    }
    Some(inference.current_args())
}

struct Inference<'p> {
    unknowns: Unknowns<'p>,
    method: MethodRef,
    /// The lambdas and method groups whose return types have yet to be looked at, with their delegate types.
    functions: SmallVec<[(Operand, Ty); 2]>,
}

impl Inference<'_> {
    fn first_phase(&mut self, host: &mut dyn Host<'_>, operand: &Operand, pattern: Ty, bound: Bound) {
        let db = self.unknowns.db;
        if !db.contains_type_param(pattern) {
            return;
        }
        match &operand.form {
            Form::Lambda(_) | Form::Group(_) if let Some(position) = self.unknowns.position(pattern) => {
                self.unknowns.state[position].function_types.extend(convert::natural_type(host, operand));
            }
            Form::Lambda(_) | Form::Group(_) | Form::AddressOfGroup(_) => {
                if let Some(inner) = db.argument_of(pattern, WellKnown::ExpressionT)
                    && let Some(position) = self.unknowns.position(inner)
                {
                    self.unknowns.state[position].function_types.extend(convert::natural_type(host, operand));
                }
                let Some(signature) = Signature::of_any_target(db, pattern) else { return };
                if let Form::Lambda(lambda) = &operand.form {
                    let written = lambda.param_types.iter().flatten().zip(&signature.params).map(|(&a, b)| (a, b.1));
                    for (known, pattern) in written.chain(lambda.return_ty.map(|it| (it.1, signature.return_ty))) {
                        self.unknowns.add(Bound::Exact, known, pattern);
                    }
                }
                self.functions.push((operand.clone(), pattern));
            }
            Form::Tuple(tuple)
                if let Some(parts) = db.tuple_elements(pattern)
                    && parts.len() == tuple.elements.len() =>
            {
                tuple
                    .elements
                    .iter()
                    .zip(parts)
                    .for_each(|(element, &part)| self.first_phase(host, element, part, bound));
            }
            Form::Collection(elements) => {
                let Some((_, item)) = convert::collection_kind(host, db.strip_nullable(pattern)) else { return };
                for element in elements.iter() {
                    match element {
                        CollectionElement::Item(operand) => self.first_phase(host, operand, item, Bound::Lower),
                        CollectionElement::Spread { element, .. } => self.unknowns.add(Bound::Lower, *element, item),
                    }
                }
            }
            _ => {
                if let Some(known) = operand.ty.filter(|&ty| ty != Ty::VOID) {
                    self.unknowns.add(bound, known, pattern);
                    if known == Ty::ERROR {
                        self.poison(pattern);
                    }
                }
            }
        }
    }

    /// An argument with an error would leave these unknown, and cause a second error.
    fn poison(&mut self, pattern: Ty) {
        for position in self.unfixed_in([pattern]) {
            self.unknowns.state[position].bounds.push((Bound::Lower, Ty::ERROR));
        }
    }

    fn unfixed_in(&self, types: impl IntoIterator<Item = Ty>) -> SmallVec<[usize; 4]> {
        let mut found = SmallVec::new();
        for ty in types {
            self.unknowns.db.any_part(ty, &mut |part| {
                found.extend(self.unknowns.position(part).filter(|&it| self.unknowns.state[it].fixed.is_none()));
                false
            });
        }
        found
    }

    /// The unfixed parameters that a function needs before it can be bound, and those that its result tells of.
    fn inputs_and_outputs(&self, operand: &Operand, pattern: Ty) -> (SmallVec<[usize; 4]>, SmallVec<[usize; 4]>) {
        let Some(signature) = Signature::of_any_target(self.unknowns.db, pattern) else { return Default::default() };
        let is_typed = matches!(&operand.form, Form::Lambda(lambda) if lambda.param_types.is_some());
        let inputs = signature.params.iter().map(|it| it.1).filter(|_| !is_typed);
        (self.unfixed_in(inputs), self.unfixed_in([signature.return_ty]))
    }

    fn infer_outputs(&mut self, host: &mut dyn Host<'_>) {
        let db = self.unknowns.db;
        for (operand, pattern) in std::mem::take(&mut self.functions) {
            let (inputs, outputs) = self.inputs_and_outputs(&operand, pattern);
            if outputs.is_empty() {
                continue;
            }
            if !inputs.is_empty() {
                self.functions.push((operand, pattern));
                continue;
            }
            let Some(mut signature) = Signature::of_any_target(db, pattern) else { continue };
            let fixed = Substitution {
                type_args: TyList::EMPTY,
                method: Some(self.method.def),
                method_args: self.current_args(),
            };
            signature.params.iter_mut().for_each(|param| param.1 = db.substitute(param.1, fixed));
            match returned_by(host, &operand, &signature).filter(|&ty| ty != Ty::VOID) {
                Some(Ty::ERROR) => self.poison(signature.return_ty),
                Some(returned) => self.unknowns.add(Bound::Lower, returned, signature.return_ty),
                None => {}
            }
        }
    }

    /// Fixes the parameters that wait for no other; failing that, those that others wait for.
    fn fix_some(&mut self) -> Option<()> {
        let edges: SmallVec<[_; 2]> = self.functions.iter().map(|it| self.inputs_and_outputs(&it.0, it.1)).collect();
        let state = &self.unknowns.state;
        let is_ready = |&it: &usize| {
            state[it].fixed.is_none() && !(state[it].bounds.is_empty() && state[it].function_types.is_empty())
        };
        let ready = || (0..state.len()).filter(is_ready);
        let mut chosen: SmallVec<[usize; 4]> = ready()
            .filter(|it| !edges.iter().any(|(inputs, outputs)| !inputs.is_empty() && outputs.contains(it)))
            .collect();
        if chosen.is_empty() {
            chosen = ready().filter(|it| edges.iter().any(|(inputs, _)| inputs.contains(it))).collect();
        }
        for &position in &chosen {
            let unknown = &mut self.unknowns.state[position];
            if unknown.bounds.is_empty() {
                unknown.bounds.extend(unknown.function_types.iter().map(|&ty| (Bound::Lower, ty)));
            }
            unknown.fixed = Some(fix(self.unknowns.db, &unknown.bounds)?);
        }
        (!chosen.is_empty()).then_some(())
    }

    fn current_args(&self) -> TyList {
        let args: SmallVec<[Ty; 4]> = self.unknowns.state.iter().map(|it| it.fixed.unwrap_or(Ty::ERROR)).collect();
        self.unknowns.db.list(&args)
    }
}

fn returned_by(host: &mut dyn Host<'_>, function: &Operand, signature: &Signature) -> Option<Ty> {
    match &function.form {
        Form::Lambda(lambda) => inferred_return_type(host, lambda, signature),
        Form::Group(group) | Form::AddressOfGroup(group) => {
            let open = Signature { return_ty: Ty::ERROR, ..signature.clone() };
            let super::Resolution::Found(found) = convert::resolve_for_delegate(host, group, &open).resolution else {
                return None;
            };
            Some(host.db().return_type(found.callee.method()?))
        }
        _ => None,
    }
}

/// What a lambda returns when it is given the signature's parameters. An async one takes the signature's kind of task.
pub(crate) fn inferred_return_type(host: &mut dyn Host<'_>, lambda: &Lambda, signature: &Signature) -> Option<Ty> {
    if let Some((_, written)) = lambda.return_ty {
        return Some(written);
    }
    if lambda.ref_kinds.as_ref().is_some_and(|kinds| kinds.len() != signature.params.len()) {
        return None;
    }
    let trial = host.try_lambda(lambda, &signature.params, signature.is_tree);
    let values: SmallVec<[Operand; 2]> = trial.returned.iter().map(|it| it.operand.clone()).collect();
    let result = if values.is_empty() { Ty::VOID } else { best_common_type(host, &values)? };
    Some(if lambda.is_async && result != Ty::ERROR { task_of(host.db(), result, signature.return_ty) } else { result })
}

fn task_of(db: &Program, result: Ty, wanted: Ty) -> Ty {
    match (db.task_result(wanted), db.type_def(wanted)) {
        (Some(Ty::VOID), _) if result == Ty::VOID => wanted,
        _ if result == Ty::VOID => db.well_known_type(WellKnown::Task, &[]),
        (Some(_), Some(def)) if db.type_args(wanted).len() == 1 => db.named(def, &[result]),
        _ => db.well_known_type(WellKnown::TaskT, &[result]),
    }
}

/// The type, among those of the operands, that all of them convert to.
pub(crate) fn best_common_type(host: &mut dyn Host<'_>, operands: &[Operand]) -> Option<Ty> {
    let mut bounds = SmallVec::<[(Bound, Ty); 4]>::new();
    let mut add = |ty: Ty| {
        if !bounds.contains(&(Bound::Lower, ty)) {
            bounds.push((Bound::Lower, ty));
        }
    };
    if operands.iter().any(|it| it.ty.is_some()) {
        operands.iter().filter_map(|it| it.ty).for_each(&mut add);
    } else {
        operands.iter().filter_map(|it| convert::natural_type(host, it)).for_each(&mut add);
    }
    fix(host.db(), &bounds)
}
