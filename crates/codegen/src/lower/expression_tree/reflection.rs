//! The reflection objects for members, made from their tokens.

use whet_hir::{MethodKind, MethodRef, WellKnown};

use super::Quoter;
use crate::il::{Field, Instruction, Op, Type};
use crate::translate::RuntimeMethod;
use crate::translate::runtime::ANY;
use crate::tree::Node;

impl<'t> Quoter<'_, 't> {
    /// A `MethodInfo`, or a `ConstructorInfo`.
    pub(super) fn method_info(&self, method: MethodRef) -> Node<'t> {
        let (t, unit) = (self.lowerer.t, self.lowerer.unit);
        let is_constructor = unit.db[method.def].kind == MethodKind::Constructor;
        let class = unit.known(if is_constructor { WellKnown::ConstructorInfo } else { WellKnown::MethodInfo }, &[]);
        let method = unit.translate.method(method);
        let handle =
            t.apply(Instruction::Method(Op::Ldtoken, method), &[], unit.known(WellKnown::RuntimeMethodHandle, &[]));
        t.type_op(
            Op::Castclass,
            class,
            self.resolve(WellKnown::MethodBase, "GetMethodFromHandle", handle, t.symbols[method].owner),
            class,
        )
    }

    pub(super) fn field_info(&self, field: Field) -> Node<'t> {
        let (t, unit) = (self.lowerer.t, self.lowerer.unit);
        let handle =
            t.apply(Instruction::Field(Op::Ldtoken, field), &[], unit.known(WellKnown::RuntimeFieldHandle, &[]));
        self.resolve(WellKnown::FieldInfo, "GetFieldFromHandle", handle, t.symbols[field].owner)
    }

    /// Instantiations can share one handle, so a member of a generic type needs its type's handle too.
    fn resolve(&self, class: WellKnown, name: &'static str, handle: Node<'t>, owner: Type) -> Node<'t> {
        let (t, unit) = (self.lowerer.t, self.lowerer.unit);
        if t.symbols.type_arguments(owner).is_empty() {
            return t.call(unit.runtime(&RuntimeMethod::new(class, name, &[ANY])), &[handle]);
        }
        let owner = t.apply(Instruction::Type(Op::Ldtoken, owner), &[], unit.known(WellKnown::RuntimeTypeHandle, &[]));
        t.call(unit.runtime(&RuntimeMethod::new(class, name, &[ANY, ANY])), &[handle, owner])
    }
}
