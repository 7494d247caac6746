//! Methods, operators and destructors.

use whet_syntax::Name;
use whet_syntax::ast::{self, BinaryOp, ModifierSet as M, OverloadedOp};

use super::attributes::{Location, Written};
use super::members::{Members, Site};
use super::modifiers::ACCESS;
use super::partial_methods::PartialMethod;
use crate::{Accessibility, Method, MethodId, MethodImplementation, MethodKind, Scope, SymbolFlags, names};

impl Members<'_> {
    pub(super) fn declare_method(&mut self, site: Site<'_>, decl: &ast::MethodDecl) {
        let allowed = self.allowed_on_function(decl.explicit_interface.is_some()) | M::ASYNC | M::PARTIAL;
        let header = self.header(site, allowed, decl.name.span, decl.explicit_interface, decl.function.body.is_some());
        let mut method = header.method(self.db, decl.name.name, self.id, decl.name.span);
        let id = self.complete_function(site, &mut method, &decl.function);
        if method.is_partial() {
            self.partials.push(PartialMethod { id, method, scope: site.scope, syntax: site.id });
        } else {
            self.add_declared(self.db.symbols.methods.fill(id, method), site);
        }
    }

    fn complete_function(&mut self, site: Site<'_>, method: &mut Method, function: &ast::Function) -> MethodId {
        let id = self.db.symbols.methods.reserve();
        let outer = Scope { member: Some(id.into()), ..site.scope };
        let scope = self.db.declare_function((id, method), &outer, &site.syntax.attributes, function, &mut self.diags);
        method.implementation = MethodImplementation::of_function(scope, function.body, site.syntax.span);
        id
    }

    pub(super) fn declare_operator(&mut self, site: Site<'_>, decl: &ast::OperatorDecl) {
        let allowed = match (self.owner.is_interface(), decl.explicit_interface.is_some()) {
            (true, true) => M::ABSTRACT,
            (true, false) => ACCESS | M::ABSTRACT | M::VIRTUAL | M::SEALED,
            (false, true) => M::empty(),
            (false, false) => ACCESS,
        };
        let allowed = allowed | M::STATIC | M::EXTERN | M::UNSAFE;
        let header = self.header(site, allowed, decl.op_span, decl.explicit_interface, decl.function.body.is_some());
        let mut method = header.method(self.db, operator_name(decl), self.id, decl.op_span);
        let is_conversion = matches!(decl.op, OverloadedOp::Implicit | OverloadedOp::Explicit);
        method.kind = if is_conversion { MethodKind::Conversion } else { MethodKind::Operator };
        let id = self.complete_function(site, &mut method, &decl.function);
        method.flags.remove(SymbolFlags::EXTENSION);
        self.add_declared(self.db.symbols.methods.fill(id, method), site);
    }

    pub(super) fn declare_destructor(&mut self, site: Site<'_>, name: ast::Ident, body: Option<ast::FunctionBody>) {
        let db = self.db;
        let header = self.header(site, M::EXTERN | M::UNSAFE, name.span, None, true);
        let mut method = header.method(db, *names::FINALIZE, self.id, name.span);
        (method.kind, method.accessibility) = (MethodKind::Destructor, Accessibility::Protected);
        method.flags.remove(SymbolFlags::VIRTUAL);
        let id = db.symbols.methods.reserve();
        let written = Written::new(&site.syntax.attributes, &[Location::Method], &mut self.diags);
        let scope = db.attach_attributes(&mut method, written, Scope { member: Some(id.into()), ..site.scope });
        method.implementation = MethodImplementation::of_function(scope, body, site.syntax.span);
        self.add_declared(db.symbols.methods.fill(id, method), site);
    }
}

/// An operator's name in metadata.
fn operator_name(decl: &ast::OperatorDecl) -> Name {
    let is_unary = decl.function.params.list.len() == 1;
    let (name, can_be_checked) = match decl.op {
        OverloadedOp::Binary(BinaryOp::Add) if is_unary => ("UnaryPlus", false),
        OverloadedOp::Binary(BinaryOp::Subtract) if is_unary => ("UnaryNegation", true),
        OverloadedOp::Binary(BinaryOp::Add) => ("Addition", true),
        OverloadedOp::Binary(BinaryOp::Subtract) => ("Subtraction", true),
        OverloadedOp::Binary(BinaryOp::Multiply) => ("Multiply", true),
        OverloadedOp::Binary(BinaryOp::Divide) => ("Division", true),
        OverloadedOp::Binary(BinaryOp::Remainder) => ("Modulus", false),
        OverloadedOp::Binary(BinaryOp::ShiftLeft) => ("LeftShift", false),
        OverloadedOp::Binary(BinaryOp::ShiftRight) => ("RightShift", false),
        OverloadedOp::Binary(BinaryOp::UnsignedShiftRight) => ("UnsignedRightShift", false),
        OverloadedOp::Binary(BinaryOp::And | BinaryOp::LogicalAnd) => ("BitwiseAnd", false),
        OverloadedOp::Binary(BinaryOp::Or | BinaryOp::LogicalOr | BinaryOp::Coalesce) => ("BitwiseOr", false),
        OverloadedOp::Binary(BinaryOp::Xor) => ("ExclusiveOr", false),
        OverloadedOp::Binary(BinaryOp::Equal) => ("Equality", false),
        OverloadedOp::Binary(BinaryOp::NotEqual) => ("Inequality", false),
        OverloadedOp::Binary(BinaryOp::Less) => ("LessThan", false),
        OverloadedOp::Binary(BinaryOp::LessOrEqual) => ("LessThanOrEqual", false),
        OverloadedOp::Binary(BinaryOp::Greater) => ("GreaterThan", false),
        OverloadedOp::Binary(BinaryOp::GreaterOrEqual) => ("GreaterThanOrEqual", false),
        OverloadedOp::Not => ("LogicalNot", false),
        OverloadedOp::Complement => ("OnesComplement", false),
        OverloadedOp::Increment => ("Increment", true),
        OverloadedOp::Decrement => ("Decrement", true),
        OverloadedOp::True => ("True", false),
        OverloadedOp::False => ("False", false),
        OverloadedOp::Implicit => ("Implicit", false),
        OverloadedOp::Explicit => ("Explicit", true),
    };
    let prefix = if can_be_checked && decl.checked_keyword.is_some() { "op_Checked" } else { "op_" };
    Name::new(&[prefix, name].concat())
}
