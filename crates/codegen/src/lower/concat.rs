//! String concatenation: one call for a whole chain, with no boxing.
//!
//! ```text
//! n + " =" + ' ' + o   =>   string.Concat(n.ToString(), " = ", o?.ToString())
//! ```

use whet_hir::{BinaryOp, Const, ConversionKind, ExprId, ExprKind, Ty};

use super::Lowerer;
use crate::il::{Op, Type};
use crate::translate::runtime;
use crate::tree::{Node, Tree};
use crate::unit::Unit;

impl<'t> Lowerer<'t> {
    pub(super) fn concatenation(&mut self, root: ExprId) -> Node<'t> {
        let (t, body, mut parts, mut pending) = (self.t, self.body, Vec::new(), vec![root]);
        // Constants in a row make one part.
        let mut text: Vec<u16> = Vec::new();
        let end_text = |text: &mut Vec<u16>| (!text.is_empty()).then(|| t.utf16(&std::mem::take(text)));
        while let Some(expr) = pending.pop() {
            let operand = match body[expr].kind {
                ExprKind::Binary { op: BinaryOp::Concat, left, right, .. } => {
                    pending.extend([right, left]);
                    continue;
                }
                ExprKind::Convert { operand, kind: ConversionKind::Box | ConversionKind::Upcast, .. }
                    if body[expr].ty != Ty::STRING =>
                {
                    operand
                }
                _ => expr,
            };
            match body.constant(operand) {
                Some(Const::Null) => {}
                Some(Const::String(units)) => text.extend_from_slice(units),
                Some(&Const::Int(unit)) if body[operand].ty == Ty::CHAR => text.push(unit as u16),
                _ => {
                    parts.extend(end_text(&mut text));
                    parts.push(to_string(self.unit, t, self.value(operand)));
                }
            }
        }
        if parts.is_empty() {
            return t.utf16(&text);
        }
        parts.extend(end_text(&mut text));
        let [only] = parts[..] else { return concat(self.unit, t, &parts) };
        let mut steps = Vec::new();
        let only = t.capture(only, &mut steps);
        t.then(&steps, t.conditional(t.is_not_null(only), only, t.utf16(&[])))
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
