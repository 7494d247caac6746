//! The methods of a delegate type.

use whet_syntax::{ast, name};

use super::attributes::Location;
use super::collect::written_on_type;
use super::members::Members;
use crate::{Method, Param, Ty, names};

impl Members<'_> {
    pub(super) fn declare_delegate_methods(&mut self) {
        let db = self.db;
        let Some(part) = self.owner.parts().first() else { return };
        let decl = &db.tree(part.scope.file)[part.decl];
        let (ast::TypeDeclKind::Delegate { return_type }, Some(params)) = (decl.kind, &decl.params) else { return };
        let (return_ty, return_nullability) = db.signature_part(&part.scope, return_type.ty, &mut self.diags);
        let params = db.resolve_params(&part.scope, params, &mut self.diags);
        let return_attributes = written_on_type(decl, &mut Vec::new()).at(Location::Return, &part.scope);
        let returning = |name, params| Method {
            params,
            return_ref: return_type.ref_kind.into(),
            return_nullability: return_nullability.clone(),
            return_attributes: return_attributes.clone(),
            ..Method::new(name, self.id, return_ty).into_delegate_method()
        };
        let mut methods = vec![Method::delegate_constructor(self.id), returning(*names::INVOKE, params.clone())];
        let find = |name| db.find_type("System", name, 0).map(|def| db[def].self_ty);
        if let (Some(result), Some(callback)) = (find("IAsyncResult"), find("AsyncCallback")) {
            let plain = params.iter().map(|param| Param { is_params: false, ..param.clone().with_default(None) });
            let begin =
                plain.clone().chain([Param::new(name!("callback"), callback), Param::new(name!("object"), Ty::OBJECT)]);
            methods.push(Method {
                params: begin.collect(),
                ..Method::new(name!("BeginInvoke"), self.id, result).into_delegate_method()
            });
            let end = plain.filter(|param| param.ref_kind.is_by_ref()).chain([Param::new(name!("result"), result)]);
            methods.push(returning(name!("EndInvoke"), end.collect()));
        }
        for method in methods {
            self.add_implicit(method);
        }
    }
}
