//! String concatenation: one call for a whole chain, with no boxing.
//!
//! ```text
//! "n = " + n + o   =>   string.Concat("n = ", n.ToString(), o?.ToString())
//! ```

use whet_hir::{BinaryOp, ConversionKind, ExprId, ExprKind, Ty};

use super::Lowerer;
use crate::il::{Op, Type};
use crate::translate::runtime;
use crate::tree::{Node, Tree};
use crate::unit::Unit;

impl<'t> Lowerer<'t> {
    pub(super) fn concatenation(&mut self, root: ExprId) -> Node<'t> {
        let (t, mut parts, mut pending) = (self.t, Vec::new(), vec![root]);
        while let Some(expr) = pending.pop() {
            match self.body[expr].kind {
                ExprKind::Binary { op: BinaryOp::Concat, left, right, .. } => pending.extend([right, left]),
                ExprKind::Convert { operand, kind: ConversionKind::Box | ConversionKind::Upcast, .. }
                    if self.body[expr].ty != Ty::STRING =>
                {
                    parts.push(to_string(self.unit, t, self.value(operand)));
                }
                _ => parts.push(to_string(self.unit, t, self.value(expr))),
            }
        }
        concat(self.unit, t, &parts)
    }
}

/// Joins two or more strings, any of which may be null.
pub(crate) fn concat<'t>(unit: &Unit<'_>, t: Tree<'t>, parts: &[Node<'t>]) -> Node<'t> {
    match parts.len() {
        2 => t.call(unit.runtime(&runtime::STRING_CONCAT_2), parts),
        3 => t.call(unit.runtime(&runtime::STRING_CONCAT_3), parts),
        4 => t.call(unit.runtime(&runtime::STRING_CONCAT_4), parts),
        _ => t.call(unit.runtime(&runtime::STRING_CONCAT_ARRAY), &[t.new_array(Type::STRING, parts)]),
    }
}

/// `value?.ToString()`. A struct's is called on a copy, as it would be on a box.
pub(crate) fn to_string<'t>(unit: &Unit<'_>, t: Tree<'t>, value: Node<'t>) -> Node<'t> {
    if value.ty == Type::STRING {
        return value;
    }
    if let Some(character) = value.as_int().filter(|_| value.ty == Type::CHAR) {
        return t.utf16(&[character as u16]);
    }
    let method = unit.runtime(&runtime::OBJECT_TO_STRING);
    let mut steps = Vec::new();
    let text = if t.is_reference(value.ty) {
        let object = t.capture(value, &mut steps);
        t.conditional(t.is_not_null(object), t.call_virtual(method, &[object]), t.null(Type::STRING))
    } else {
        let copy = t.copy(value, &mut steps);
        let text = t.invoke(Op::Callvirt, method, Some(value.ty), &[t.address(copy)]);
        if t.symbols.is_parameter(value.ty) {
            t.conditional(t.is_not_null(copy), text, t.null(Type::STRING))
        } else {
            text
        }
    };
    t.then(&steps, text)
}
