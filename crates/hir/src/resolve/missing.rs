//! Uses of types whose assembly is not among the references.

use std::sync::atomic::Ordering;

use whet_diagnostics::{Code, Diagnostic, Span};

use crate::{Member, Program, Ty, TypeOrigin};

impl Program {
    /// Reports the first missing type in the signature of a member that is used at `span`.
    pub(crate) fn report_missing_in_signature(&self, member: Member, span: Span, diags: &mut Vec<Diagnostic>) {
        let mut types = std::iter::once(member.ty(self)).chain(member.params(self).iter().map(|param| param.ty));
        types.any(|ty| self.report_missing_type(ty, span, diags));
    }

    /// Reports a type that mentions one from an assembly that is not referenced. Returns whether it did.
    pub(crate) fn report_missing_type(&self, ty: Ty, span: Span, diags: &mut Vec<Diagnostic>) -> bool {
        self.has_missing_types.load(Ordering::Relaxed)
            && self.any_part(ty, &mut |part| {
                let Some(def) = self.type_def(part).map(|def| &self[def]) else { return false };
                let (name, TypeOrigin::Missing { assembly }) = (def.name, &def.origin) else { return false };
                let message = format!("`{name}` is defined in the assembly `{assembly}`, which is not referenced");
                diags.push(Diagnostic::new(Code::CS0012, span, message).with_help("pass that assembly with `-r`"));
                true
            })
    }
}
