//! Whether type arguments satisfy the constraints of their parameters (§8.4.5).

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_metadata::MethodFlags;

use crate::convert::{is_boxing_or_reference, is_identity_or_reference};
use crate::{
    Accessibility, ConstraintFlags, MethodRef, Program, Report, Substitution, SymbolFlags, Ty, TyKind, TypeDefId,
    TypeOrigin, TypeParamId,
};

/// The first rule that a type argument breaks.
#[derive(Clone, Copy)]
enum Violation {
    NotAnArgument,
    StaticClass,
    NotClass,
    NotUnmanaged,
    NotStruct,
    Bound(Ty),
    StaticAbstracts(Ty),
    NoConstructor,
    RequiredMembers,
}

impl Program {
    /// Whether the type arguments of a generic method satisfy its constraints.
    pub(crate) fn satisfies_constraints(&self, method: MethodRef) -> bool {
        let mut pairs = self[method.def].type_params.iter().zip(&self[method.type_args]);
        pairs.all(|(&param, &arg)| self.violation(param, arg, self.substitution(method)).is_none())
    }

    /// Reports at `span` each type argument of a generic method that does not satisfy its constraints.
    pub(crate) fn check_method_constraints(&self, method: MethodRef, span: Span, diags: &mut Vec<Diagnostic>) {
        for (&param, &arg) in self[method.def].type_params.iter().zip(&self[method.type_args]) {
            if let Some(violation) = self.violation(param, arg, self.substitution(method)) {
                diags.push(self.violation_error(violation, Some(param), arg, span));
            }
        }
    }

    /// Reports each of a type's own arguments that does not satisfy its constraints, at the span for its position.
    pub(crate) fn check_type_constraints(&self, ty: Ty, span_of: &dyn Fn(usize) -> Span, diags: &mut Vec<Diagnostic>) {
        for (index, param, arg, violation) in self.violations(ty) {
            diags.push(self.violation_error(violation, Some(param), arg, span_of(index)));
        }
    }

    /// Reports at `span` the broken constraints of a type and of all the types inside and around it.
    pub(crate) fn check_all_constraints(&self, ty: Ty, span: Span, diags: &mut Vec<Diagnostic>) {
        if ty.keyword().is_some() {
            return;
        }
        self.any_part(ty, &mut |part| {
            match *self.kind(part) {
                TyKind::Pointer(pointee) => self.check_pointee(pointee, span, diags),
                TyKind::Named { args, .. } if !args.is_empty() => {
                    for named in std::iter::successors(Some(part), |&nested| self.enclosing_type(nested)) {
                        self.check_type_constraints(named, &|_| span, diags);
                    }
                }
                _ => {}
            }
            false
        });
    }

    /// Reports a type that can be no type argument at all, as the element of a tuple must be.
    pub(crate) fn check_type_argument(&self, arg: Ty, span: Span, diags: &mut Vec<Diagnostic>) {
        diags.extend(self.basic_violation(arg).map(|violation| self.violation_error(violation, None, arg, span)));
    }

    /// Warns of a pointer to a type that holds references.
    pub(crate) fn check_pointee(&self, pointee: Ty, span: Span, diags: &mut Vec<Diagnostic>) {
        if pointee != Ty::VOID && !self.is_unmanaged(pointee) {
            let name = self.display(pointee);
            diags.report(
                Code::CS8500,
                span,
                format!("this takes the address or size of `{name}`, which holds references"),
            );
        }
    }

    fn violations(&self, ty: Ty) -> impl Iterator<Item = (usize, TypeParamId, Ty, Violation)> {
        let params =
            self.type_def(ty).filter(|&def| self[def].self_ty != ty).map_or(&[][..], |def| self[def].own_type_params());
        let args = &self.type_args(ty)[self.type_args(ty).len() - params.len()..];
        params.iter().zip(args).enumerate().filter_map(move |(index, (&param, &arg))| {
            Some((index, param, arg, self.violation(param, arg, self.substitution_of(ty))?))
        })
    }

    fn basic_violation(&self, arg: Ty) -> Option<Violation> {
        if !self.can_be_type_argument(arg) {
            return Some(Violation::NotAnArgument);
        }
        self.is_static_class(arg).then_some(Violation::StaticClass)
    }

    fn violation(&self, param: TypeParamId, arg: Ty, substitution: Substitution) -> Option<Violation> {
        if self.contains_error(arg) {
            return None;
        }
        let flags = self.constraint_flags(param);
        if let Some(violation) = self.basic_violation(arg) {
            return Some(violation);
        } else if flags.contains(ConstraintFlags::CLASS) && !self.is_reference_type(arg) {
            return Some(Violation::NotClass);
        } else if flags.contains(ConstraintFlags::UNMANAGED)
            && !(self.is_unmanaged(arg) && self.is_non_nullable_value_type(arg))
        {
            return Some(Violation::NotUnmanaged);
        } else if flags.contains(ConstraintFlags::STRUCT) && !self.is_non_nullable_value_type(arg) {
            return Some(Violation::NotStruct);
        }
        for &declared in &self[self.constraint_types(param)] {
            let bound = self.substitute(declared, substitution);
            if !self.satisfies_bound(arg, bound) {
                return Some(Violation::Bound(bound));
            }
        }
        if self.is_interface(arg) && self.has_unimplemented_static(arg) {
            return Some(Violation::StaticAbstracts(arg));
        }
        flags.contains(ConstraintFlags::NEW).then(|| self.constructor_violation(arg))?
    }

    fn satisfies_bound(&self, arg: Ty, bound: Ty) -> bool {
        let (arg, bound) = (self.erased(arg), self.erased(bound));
        if arg == bound || self.contains_error(bound) {
            return true;
        }
        if self.nullable_underlying(arg).is_some() {
            return self.derives_from(arg, bound);
        }
        let depends_on_bound =
            |param| self.dependencies(param).iter().any(|&other| self[self.constraint_types(other)].contains(&bound));
        is_identity_or_reference(self, arg, bound)
            || is_boxing_or_reference(self, arg, bound)
            || self.type_param(arg).is_some_and(depends_on_bound)
    }

    /// Whether an interface has a `static abstract` member, which a call through a type parameter could not find.
    fn has_unimplemented_static(&self, interface: Ty) -> bool {
        std::iter::once(&interface).chain(self.all_interfaces(interface)).any(|&owner| {
            let mut methods = self
                .type_def(owner)
                .filter(|&def| self.may_have_static_abstract(def))
                .into_iter()
                .flat_map(|def| self.virtual_methods(def));
            methods.any(|def| {
                self[def].flags.contains(SymbolFlags::STATIC | SymbolFlags::ABSTRACT)
                    && !self.has_default_implementation(interface, MethodRef::new(def, owner))
            })
        })
    }

    /// Spares decoding the members of every imported interface that is a type argument.
    fn may_have_static_abstract(&self, def: TypeDefId) -> bool {
        let (&TypeOrigin::Imported(row), Some(image)) = (&self[def].origin, self[self[def].assembly].image()) else {
            return true;
        };
        image
            .methods(row)
            .any(|method| image.method_flags(method).contains(MethodFlags::STATIC | MethodFlags::ABSTRACT))
    }

    fn constructor_violation(&self, arg: Ty) -> Option<Violation> {
        let def = match *self.kind(arg) {
            TyKind::Dynamic => return None,
            TyKind::Param(param)
                if self.is_value_type(arg) || self.constraint_flags(param).contains(ConstraintFlags::NEW) =>
            {
                return None;
            }
            TyKind::Named { def, .. } if !self[def].is_abstract() => def,
            _ => return Some(Violation::NoConstructor),
        };
        let constructor = self.constructors(def).map(|id| &self[id]).find(|constructor| constructor.params.is_empty());
        if constructor.map_or(!self[def].is_value_type(), |found| found.accessibility != Accessibility::Public) {
            return Some(Violation::NoConstructor);
        }
        let sets_required = constructor.is_some_and(|found| found.flags.contains(SymbolFlags::SETS_REQUIRED_MEMBERS));
        let mut classes = self.self_and_bases(arg).filter_map(|class| self.type_def(class));
        (!sets_required && classes.any(|def| self.required_members(def).next().is_some()))
            .then_some(Violation::RequiredMembers)
    }

    fn violation_error(&self, violation: Violation, param: Option<TypeParamId>, arg: Ty, span: Span) -> Diagnostic {
        let argument = self.display(arg);
        let parameter = param.map_or("", |param| self[param].name.as_str());
        let (code, message) = match violation {
            Violation::NotAnArgument => (Code::CS0306, format!("`{argument}` cannot be a type argument")),
            Violation::StaticClass => {
                (Code::CS0718, format!("the static class `{argument}` cannot be a type argument"))
            }
            Violation::NotClass => {
                (Code::CS0452, format!("`{parameter}` needs a reference type, and `{argument}` is not one"))
            }
            Violation::NotUnmanaged => {
                (Code::CS8377, format!("`{parameter}` needs an unmanaged type, and `{argument}` is not one"))
            }
            Violation::NotStruct => {
                (Code::CS0453, format!("`{parameter}` needs a non-nullable value type, and `{argument}` is not one"))
            }
            Violation::StaticAbstracts(interface) => {
                let interface = self.display(interface);
                (
                    Code::CS8920,
                    format!("`{interface}` has a `static abstract` member, so it cannot be this type argument"),
                )
            }
            Violation::NoConstructor => (
                Code::CS0310,
                format!("`{parameter}` needs a public parameterless constructor, and `{argument}` has none"),
            ),
            Violation::RequiredMembers => (
                Code::CS9040,
                format!("`{argument}` has required members, so it does not satisfy `new()` on `{parameter}`"),
            ),
            Violation::Bound(ty) => {
                let bound = self.display(ty);
                if self.is_reference_type(arg) {
                    (
                        Code::CS0311,
                        format!("`{parameter}` needs a `{bound}`, and the reference type `{argument}` is not one"),
                    )
                } else if self.nullable_underlying(arg).is_some() && self.is_interface(ty) {
                    (
                        Code::CS0313,
                        format!("`{parameter}` needs a `{bound}`, and the nullable `{argument}` has no interfaces"),
                    )
                } else if self.nullable_underlying(arg).is_some() {
                    (Code::CS0312, format!("`{parameter}` needs a `{bound}`, and the nullable `{argument}` is not one"))
                } else if self.type_param(arg).is_some() {
                    (
                        Code::CS0314,
                        format!("`{parameter}` needs a `{bound}`, and `{argument}` is not constrained to be one"),
                    )
                } else {
                    (
                        Code::CS0315,
                        format!("`{parameter}` needs a `{bound}`, and the value type `{argument}` is not one"),
                    )
                }
            }
        };
        Diagnostic::new(code, span, message)
    }
}
