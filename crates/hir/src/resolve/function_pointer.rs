//! `delegate*` types.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast;

use crate::{CallingConvention, FunctionPointer, Program, RefKind, Report, Scope, Ty};

impl Program {
    pub(super) fn resolve_function_pointer(
        &self,
        scope: &Scope,
        syntax: &ast::FunctionPointerType,
        span: Span,
        diags: &mut Vec<Diagnostic>,
    ) -> Ty {
        Self::require_unsafe(scope, span, diags);
        let convention = self.resolve_convention(syntax, diags);
        let mut param = |param: &ast::RefType| (param.ref_kind.into(), self.resolve_type(scope, param.ty, diags));
        let params: Box<[(RefKind, Ty)]> = syntax.params.iter().map(&mut param).collect();
        let (mut return_ref, return_ty) = param(&syntax.return_type);
        let tree = self.tree(scope.file);
        for (written, &(_, ty)) in syntax.params.iter().zip(&params) {
            if ty == Ty::VOID {
                diags.report(Code::CS1536, tree[written.ty].span, "a parameter cannot be `void`");
            } else if self.is_static_class(ty) {
                diags.report(Code::CS0721, tree[written.ty].span, "a static class cannot be the type of a parameter");
            }
        }
        if self.is_static_class(return_ty) {
            diags.report(Code::CS0722, tree[syntax.return_type.ty].span, "a static class cannot be a return type");
        }
        if matches!(return_ref, RefKind::In | RefKind::Out) {
            diags.report(
                Code::CS8808,
                syntax.return_type.span,
                "a function pointer can only return by `ref` or `ref readonly`",
            );
            return_ref = RefKind::Value;
        }
        self.function_pointer(FunctionPointer { convention, params, return_ref, return_ty })
    }

    fn resolve_convention(&self, syntax: &ast::FunctionPointerType, diags: &mut Vec<Diagnostic>) -> CallingConvention {
        let modifiers = &syntax.convention_modifiers;
        if syntax.convention.is_none_or(|keyword| keyword.name == "managed") {
            if let Some(first) = modifiers.first() {
                diags.report(
                    Code::CS8888,
                    Span { start: first.span.start - 1, ..first.span },
                    "a `managed` function pointer takes no calling conventions",
                );
            }
            return CallingConvention::Managed;
        }
        let class = |modifier: &ast::Ident| {
            let name = modifier.name;
            let class = self.find_type("System.Runtime.CompilerServices", &format!("CallConv{name}"), 0);
            if class.is_none() {
                diags.report(Code::CS8890, modifier.span, format!("there is no calling convention named `{name}`"));
            }
            class.map(|def| self[def].self_ty)
        };
        self.unmanaged_convention(&modifiers.iter().filter_map(class).collect::<Vec<_>>())
    }

    /// The unmanaged calling convention that these `CallConv...` classes describe.
    pub(crate) fn unmanaged_convention(&self, classes: &[Ty]) -> CallingConvention {
        let only = if let [class] = *classes { self.type_def(class).map(|def| self[def].name.as_str()) } else { None };
        match only {
            Some("CallConvCdecl") => CallingConvention::Cdecl,
            Some("CallConvStdcall") => CallingConvention::Stdcall,
            Some("CallConvThiscall") => CallingConvention::Thiscall,
            Some("CallConvFastcall") => CallingConvention::Fastcall,
            _ => CallingConvention::Unmanaged(self.list(classes)),
        }
    }
}
