//! A span that a collection expression makes cannot outlive its function, so its elements need no array.
//!
//! ```text
//! Span<T> s = [a, b];   =>   t0 = a; t1 = b; InlineArray2<T> buffer; buffer[0] = t0; buffer[1] = t1; s = buffer;
//! ```

use whet_hir::{ExprId, ExprKind, WellKnown};
use whet_metadata::{Access, FieldFlags, GenericParamFlags, TypeFlags};

use super::Lowerer;
use crate::declare;
use crate::il::{FieldDef, GenericParamDef, Scope, Type, TypeData, TypeDef};
use crate::tree::Node;

/// More could overflow the stack in a deep recursion.
const MAX_ELEMENTS: usize = 64;

impl<'t> Lowerer<'t> {
    /// `span` converts `array`. `None` unless that is a collection expression which is better off on the stack.
    pub(super) fn span_on_stack(&mut self, span: ExprId, array: ExprId) -> Option<Node<'t>> {
        let (t, unit, body) = (self.t, self.unit, self.body);
        let ExprKind::NewArray { elements: Some(elements), .. } = &body[array].kind else { return None };
        body.span_collections.binary_search(&span).ok()?;
        if !(1..=MAX_ELEMENTS).contains(&elements.len()) || !self.db.has_inline_arrays() {
            return None;
        }
        // An element may read the span that the last pass of a loop left in the same buffer, or await.
        let mut steps = Vec::new();
        let values: Vec<_> = elements.iter().map(|&it| t.capture(self.value(it), &mut steps)).collect();
        let element = unit.ty(self.db.type_args(body[span].ty)[0]);
        let buffer = t.temp(self.buffer_type(element, values.len() as u32));
        let first = self.first_element(t.address(buffer), buffer.ty, element);
        for (&value, index) in values.iter().zip(0..) {
            steps.push(t.assign(t.deref(self.element_after(first, element, t.int(index))), value));
        }
        Some(t.then(&steps, self.span_from(first, element, t.int(values.len() as i32), body[span].ty)))
    }

    /// The assembly has one generic inline array for each length.
    fn buffer_type(&self, element: Type, length: u32) -> Type {
        let (unit, symbols) = (self.unit, self.t.symbols);
        let name = symbols.type_name(Scope::ThisModule, "", &format!("<>y__InlineArray{length}`1"));
        let define = || {
            let field = symbols.field(symbols.named(name, true, &[]), "first", symbols.ty(&TypeData::TypeParameter(0)));
            let (flags, (constraints, attributes)) = (GenericParamFlags::empty(), Default::default());
            TypeDef {
                generic_params: vec![GenericParamDef { name: symbols.text("T"), flags, constraints, attributes }],
                fields: vec![FieldDef::new(field, FieldFlags::empty() | Access::Private.into())],
                attributes: [declare::compiler_generated(unit), vec![declare::inline_array(unit, length)]].concat(),
                ..TypeDef::new(name, TypeFlags::SEALED, Some(unit.known(WellKnown::ValueType, &[])))
            }
        };
        unit.with_type(name, define, |_| {});
        symbols.named(name, true, &[element])
    }
}
