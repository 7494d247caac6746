//! The symbols of local functions and lambdas, which the binder asks for as it meets them.

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast::{self, ModifierSet as M};

use super::attributes::{Location, Written};
use super::modifiers;
use crate::{Method, MethodId, MethodKind, Param, Program, RefKind, Report, Scope, SymbolFlags, Ty, TypeDefId, names};

impl Program {
    /// Declares and checks a local function. Returns it with the scope of its body.
    ///
    /// The caller binds its default values and attributes, which may name local constants.
    pub(crate) fn declare_local_function(
        &self,
        scope: &Scope,
        syntax: &ast::LocalFunction,
        diags: &mut Vec<Diagnostic>,
    ) -> (MethodId, Scope) {
        let allowed = M::ASYNC | M::UNSAFE | M::STATIC | M::EXTERN;
        modifiers::report_repeat(&syntax.modifiers, diags);
        for modifier in syntax.modifiers.list.iter().filter(|modifier| !allowed.contains(modifier.kind)) {
            let keyword = modifier.kind.keywords();
            diags.report(Code::CS0106, modifier.span, format!("`{keyword}` is not allowed on this declaration"));
        }
        if syntax.modifiers.has(M::UNSAFE) {
            self.require_unsafe_option(syntax.name.span, diags);
        }
        let id = self.symbols.methods.reserve();
        let mut method = Method {
            kind: MethodKind::LocalFunction,
            flags: modifiers::flags(syntax.modifiers.set & allowed),
            span: Some(syntax.name.span),
            ..Method::new(syntax.name.name, owner_of(scope), Ty::VOID)
        };
        let inner = self.declare_function((id, &mut method), scope, &syntax.attributes, &syntax.function, diags);
        method.flags.remove(SymbolFlags::EXTENSION);
        self.symbols.methods.fill(id, method);
        crate::check::check_local_function(self, id, scope, syntax, diags);
        (id, inner)
    }

    /// The symbol of a lambda, for its attributes, default values and `params`.
    pub(crate) fn declare_lambda(
        &self,
        scope: &Scope,
        syntax: &ast::Lambda,
        params: Box<[Param]>,
        return_ref: RefKind,
        return_ty: Ty,
        diags: &mut Vec<Diagnostic>,
    ) -> MethodId {
        let mut method = Method {
            kind: MethodKind::Lambda,
            flags: modifiers::flags(syntax.modifiers.set & (M::ASYNC | M::STATIC)),
            params,
            return_ref,
            span: Some(syntax.arrow),
            ..Method::new(*names::EMPTY, owner_of(scope), return_ty)
        };
        self.attach_attributes(
            &mut method,
            Written::new(&syntax.attributes, &[Location::Method, Location::Return], diags),
            *scope,
        );
        self.symbols.methods.push(method)
    }
}

/// A function outside all types, as in an assembly's attribute, is an error; `object` stands in as its owner.
fn owner_of(scope: &Scope) -> TypeDefId {
    scope.ty.unwrap_or(TypeDefId::from_index(Ty::OBJECT.index()))
}
