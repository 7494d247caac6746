//! Constant data that lives in the image: array initializers, UTF-8 literals and spans over constants.
//!
//! ```text
//! ReadOnlySpan<byte> s = new byte[] { 1, 2 };   =>   s = new ReadOnlySpan<byte>(&<PrivateImplementationDetails>.Hash, 2)
//! ```

use whet_hir::{ExprId, ExprKind, MethodTarget, Ty, WellKnown};
use whet_metadata::{Access, FieldFlags, TypeFlags};

use super::{Lowerer, constant, numeric};
use crate::declare;
use crate::il::{Field, FieldDef, Layout, Scope, Type, TypeDef};
use crate::translate::runtime;
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    /// The elements as they lie in memory, with zero for those that are not constant; `None` unless they are numbers.
    pub(super) fn constant_bytes(&self, elements: &[ExprId]) -> Option<Vec<u8>> {
        let size = numeric::fixed_size(numeric::representation(self.db, self.body[*elements.first()?].ty))? as usize;
        let mut bytes = Vec::with_capacity(elements.len() * size);
        for &element in elements {
            bytes.extend_from_slice(
                &self.body.constant(element).map_or(0, |value| constant::bits(value, size)).to_le_bytes()[..size],
            );
        }
        Some(bytes)
    }

    /// A static field mapped onto the bytes. It is named by their hash, so that equal data is stored once.
    pub(super) fn data_field(&self, data: &[u8]) -> Field {
        let (unit, symbols) = (self.unit, self.t.symbols);
        let holder = symbols.type_name(Scope::ThisModule, "", "<PrivateImplementationDetails>");
        let name = format!("{:032X}", xxhash_rust::xxh3::xxh3_128(data));
        let block =
            symbols.type_name(Scope::NestedIn(holder), "", &format!("__StaticArrayInitTypeSize={}", data.len()));
        let field = symbols.field(symbols.named(holder, false, &[]), &name, symbols.named(block, true, &[]));
        let flags = FieldFlags::STATIC | FieldFlags::INIT_ONLY | Access::Assembly.into();
        let new_holder = || TypeDef {
            attributes: declare::compiler_generated(unit),
            ..TypeDef::new(holder, TypeFlags::SEALED, Some(Type::OBJECT))
        };
        unit.with_type(holder, new_holder, |def| {
            def.fields.push(FieldDef { data: Some(data.to_vec()), ..FieldDef::new(field, flags) });
        });
        let flags = TypeFlags::nested(Access::Assembly) | TypeFlags::EXPLICIT_LAYOUT | TypeFlags::SEALED;
        // The runtime aligns the data to the packing, and a span over it needs that of its elements.
        let layout = Some(Layout { packing: 1 << data.len().trailing_zeros().min(3), size: data.len() as u32 });
        unit.with_type(
            block,
            || TypeDef { layout, ..TypeDef::new(block, flags, Some(unit.known(WellKnown::ValueType, &[]))) },
            |_| {},
        );
        field
    }

    pub(super) fn utf8_string(&self, bytes: &[u8], ty: Type) -> Node<'t> {
        self.span_over_bytes(&[bytes, &[0]].concat(), bytes.len(), ty)
    }

    fn span_over_bytes(&self, data: &[u8], length: usize, ty: Type) -> Node<'t> {
        let t = self.t;
        let start = t.address(t.field_of(None, self.data_field(data)));
        t.new_object(self.unit.runtime_on(ty, &runtime::READ_ONLY_SPAN_FROM_POINTER), &[start, t.int(length as i32)])
    }

    /// A `ReadOnlySpan<T>` over a new array of constants needs no array.
    pub(super) fn span_over_constants(&self, conversion: &MethodTarget, operand: ExprId, to: Ty) -> Option<Node<'t>> {
        let ExprKind::NewArray { elements: Some(elements), .. } = &self.body[operand].kind else { return None };
        let element = self.db.argument_of(conversion.method.owner, WellKnown::ReadOnlySpanT)?;
        elements.iter().all(|&it| self.body.constant(it).is_some()).then_some(())?;
        let data = self.constant_bytes(elements)?;
        if data.len() == elements.len() {
            return Some(self.span_over_bytes(&data, data.len(), self.unit.ty(to)));
        }
        let create = self
            .t
            .symbols
            .instantiate(self.unit.translate.runtime(&runtime::SPAN_OVER_DATA)?, &[self.unit.ty(element)]);
        Some(self.t.call(create, &[self.data_handle(&data)]))
    }
}
