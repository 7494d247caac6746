//! Uses of what is marked `[Obsolete]` or `[Experimental]`.

use whet_diagnostics::{Code, Diagnostic, Span};

use crate::{
    AssemblyId, AttributeArguments, AttributeValue, Attributes, Member, Program, Scope, SymbolFlags, WellKnown,
};

impl Program {
    /// Reports a use at `span` of a member or a type that is obsolete or experimental, unless the scope is so too.
    pub(crate) fn report_discouraged(&self, scope: &Scope, used: Member, span: Span, diags: &mut Vec<Diagnostic>) {
        if !used.flags(self).intersects(SymbolFlags::DISCOURAGED | SymbolFlags::OVERRIDE) {
            return;
        }
        let marked = self.introduction_of(used);
        let (flags, shown) = (marked.flags(self), || self.display_member(used));
        if flags.contains(SymbolFlags::MAYBE_OBSOLETE)
            && let Some(found) = self.attribute_arguments(marked.attributes(self), WellKnown::ObsoleteAttribute)
        {
            if !scope.is_obsolete && !self.is_in_marked_type(scope, WellKnown::ObsoleteAttribute) {
                diags.extend(obsolete(&found, &shown(), span));
            }
        } else if flags.contains(SymbolFlags::MAYBE_EXPERIMENTAL)
            && let Some(found) = self.experiment_of(marked)
            && !scope.is_experimental
            && !self.is_in_marked_type(scope, WellKnown::ExperimentalAttribute)
            && self.experiment_of_assembly(AssemblyId::SOURCE).is_none()
        {
            diags.push(experimental(&found, &shown(), span));
        }
    }

    /// An override is marked as what it overrides is.
    fn introduction_of(&self, member: Member) -> Member {
        match member {
            Member::Method(id) if self[id].is_override() => self.least_overridden(self.method_ref(id)).def.into(),
            Member::Property(id) if self[id].is_override() => {
                let overridden = std::iter::successors(Some(self.property_ref(id)), |&at| self.overridden_property(at));
                overridden.last().map_or(member, |first| first.def.into())
            }
            _ => member,
        }
    }

    fn is_in_marked_type(&self, scope: &Scope, mark: WellKnown) -> bool {
        self.enclosing_defs(scope.ty).any(|def| self.has_attribute(&self[def].attributes, mark))
    }

    fn experiment_of(&self, member: Member) -> Option<AttributeArguments> {
        self.attribute_arguments(member.attributes(self), WellKnown::ExperimentalAttribute)
            .or_else(|| self.experiment_of_assembly(self[member.as_type().or(member.owner(self))?].assembly))
    }

    /// The mark on an assembly or its module, which stands for one on all that it declares.
    fn experiment_of_assembly(&self, assembly: AssemblyId) -> Option<AttributeArguments> {
        let lists = if assembly == AssemblyId::SOURCE {
            [self.module_attributes().clone(), self.assembly_attributes().clone()]
        } else {
            [whet_metadata::Token::MODULE, whet_metadata::Token::ASSEMBLY]
                .map(|row| Attributes::imported(assembly, row))
        };
        lists.iter().find_map(|list| self.attribute_arguments(list, WellKnown::ExperimentalAttribute))
    }
}

fn obsolete(arguments: &AttributeArguments, shown: &str, span: Span) -> Option<Diagnostic> {
    let reason = arguments.positional.first().and_then(AttributeValue::as_string);
    let is_error = arguments.positional.get(1).and_then(AttributeValue::as_bool) == Some(true);
    let code = match reason {
        Some(_) if is_error => Code::CS0619,
        // A warning with an id of its own is not one of the compiler's, and users silence it by that id.
        _ if arguments.named("DiagnosticId").and_then(AttributeValue::as_string).is_some() => return None,
        Some(_) => Code::CS0618,
        None => Code::CS0612,
    };
    let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
    Some(Diagnostic::new(code, span, format!("`{shown}` is obsolete{reason}")))
}

fn experimental(arguments: &AttributeArguments, shown: &str, span: Span) -> Diagnostic {
    let id = arguments.positional.first().and_then(AttributeValue::as_string).filter(|id| !id.trim().is_empty());
    let code = id.map_or(Code::CS9204, |id| Code::CS9204.renamed(&id));
    let mut warning = Diagnostic::new(code, span, format!("`{shown}` is experimental, and may change or go away"));
    warning.is_error_unless_hidden = true;
    warning.with_help(format!("to use it all the same, hide this with `#pragma warning disable {code}`"))
}
