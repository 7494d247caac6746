//! Choosing the method that starts the program (§7.1).

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::name;

use crate::{
    Method, MethodId, MethodImplementation, MethodKind, Param, Program, RefKind, Report, SymbolFlags, Synthesized,
    Target, Ty, TypeDefId, TypeDefKind, WellKnown, names,
};

impl Program {
    pub(super) fn choose_entry_point(&mut self, diags: &mut Vec<Diagnostic>) {
        let Some(main) = self.find_main(diags) else { return };
        let method = &self[main];
        let Some(return_ty) = self.task_result(method.return_ty) else {
            return self.declarations.entry_point = Some(main);
        };
        let owner = method.owner;
        let wrapper = self.symbols.methods.push(Method {
            flags: SymbolFlags::STATIC | SymbolFlags::IMPLICIT,
            params: method.params.iter().map(|param| Param::new(param.name, param.ty)).collect(),
            implementation: MethodImplementation::Synthesized(Synthesized::AsyncMain(main)),
            span: method.span,
            ..Method::new(name!("<Main>"), owner, return_ty)
        });
        self.declarations.slots.entry(owner).or_default().generated.push(wrapper);
        self.declarations.entry_point = Some(wrapper);
    }

    fn find_main(&self, diags: &mut Vec<Diagnostic>) -> Option<MethodId> {
        let span = |id: MethodId| self[id].span.unwrap_or_default();
        let top_level = self.top_level_method();
        if self.options.target == Target::Library {
            diags.extend(
                top_level
                    .map(|id| Diagnostic::new(Code::CS8805, span(id), "a library cannot have top-level statements")),
            );
            return None;
        }
        let types = match (&self.options.main_type, top_level) {
            (Some(_), Some(_)) => {
                diags.push(Diagnostic::global(
                    Code::CS8804,
                    "a main type cannot be named when there are top-level statements",
                ));
                return None;
            }
            (Some(name), None) => &[self.find_main_type(name, diags)?],
            (None, _) => self.source_types(),
        };
        let named =
            types.iter().flat_map(|&def| self.members_named(def, *names::MAIN)).filter_map(|member| member.as_method());
        let named: Vec<MethodId> = named
            .filter(|&id| {
                self[id].is_static() && self[id].kind == MethodKind::Ordinary && !self[id].is_omitted_partial()
            })
            .collect();
        let is_generic =
            |id: MethodId| !self[id].type_params.is_empty() || !self[self[id].owner].type_params.is_empty();
        let (valid, invalid): (Vec<MethodId>, Vec<MethodId>) =
            named.iter().partition(|&&id| self.has_entry_signature(id) && !is_generic(id));
        if top_level.is_some() {
            for id in valid {
                diags.report(
                    Code::CS7022,
                    span(id),
                    "this `Main` is ignored, since the top-level statements are the entry point",
                );
            }
            return top_level;
        }
        if valid.is_empty() && self.options.target == Target::Inferred && self.options.main_type.is_none() {
            return None;
        }
        for id in invalid {
            if self.has_entry_signature(id) {
                diags.report(Code::CS0402, span(id), "an entry point cannot be generic or in a generic type");
            } else if valid.is_empty() {
                diags.report(Code::CS0028, span(id), "this `Main` does not have the signature of an entry point");
            }
        }
        self.choose_among(valid, types, diags)
    }

    fn choose_among(&self, valid: Vec<MethodId>, types: &[TypeDefId], diags: &mut Vec<Diagnostic>) -> Option<MethodId> {
        let span = |id: MethodId| self[id].span.unwrap_or_default();
        let (asynchronous, mut chosen): (Vec<MethodId>, Vec<MethodId>) =
            valid.into_iter().partition(|&id| self.task_result(self[id].return_ty).is_some());
        chosen.retain(|&id| {
            if self[id].is_async() {
                diags.report(Code::CS4009, span(id), "an `async` entry point must return `Task` or `Task<int>`");
            }
            !self[id].is_async()
        });
        if chosen.is_empty() {
            chosen = asynchronous;
        } else {
            for id in asynchronous {
                diags.report(Code::CS8892, span(id), "this `Main` is ignored, since there is a synchronous one");
            }
        }
        match (&chosen[..], &self.options.main_type) {
            ([], None) => {
                diags.push(Diagnostic::global(Code::CS5001, "the program has no static `Main` method to start from"));
            }
            ([], Some(name)) => {
                let span = self[types[0]].span.unwrap_or_default();
                diags.report(Code::CS1558, span, format!("`{name}` has no static `Main` method to start from"));
            }
            ([only], _) => return Some(*only),
            ([first, others @ ..], _) => {
                let error = Diagnostic::new(Code::CS0017, span(*first), "the program has more than one entry point");
                let error = others.iter().fold(error, |error, &other| error.with_label(span(other), "this is another"));
                diags.push(error.with_help("name the type to start from with `-main`"));
            }
        }
        None
    }

    fn find_main_type(&self, name: &str, diags: &mut Vec<Diagnostic>) -> Option<TypeDefId> {
        let found = self.source_types().iter().copied().find(|&def| self.display_qualified(self[def].self_ty) == name);
        match found {
            None => diags.push(Diagnostic::global(Code::CS1555, format!("there is no type `{name}` to start from"))),
            Some(def) if matches!(self[def].kind, TypeDefKind::Enum | TypeDefKind::Delegate) => {
                diags.report(
                    Code::CS1556,
                    self[def].span?,
                    format!("`{name}` is not a class, struct or interface, so it has no `Main`"),
                );
            }
            Some(def) => return Some(def),
        }
        None
    }

    fn has_entry_signature(&self, id: MethodId) -> bool {
        let method = &self[id];
        let is_task = matches!(self.as_well_known(method.return_ty), Some(WellKnown::Task | WellKnown::TaskT));
        let result = self.task_result(method.return_ty).filter(|_| is_task).unwrap_or(method.return_ty);
        let takes_arguments = |param: &Param| param.ref_kind == RefKind::Value && param.ty == self.array(Ty::STRING, 1);
        matches!(result, Ty::VOID | Ty::INT)
            && method.return_ref == RefKind::Value
            && !method.is_vararg()
            && !method.flags.intersects(SymbolFlags::DISPATCHED)
            && method.params.len() <= 1
            && method.params.iter().all(takes_arguments)
    }
}
