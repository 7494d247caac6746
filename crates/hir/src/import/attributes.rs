//! The arguments of imported attributes.

use whet_metadata::{AttributeRow, Token, Value};

use crate::symbols::AttributeArguments;
use crate::{AssemblyId, AttributeValue, Const, Program, Ty, WellKnown};

impl Program {
    /// The uses of a well-known attribute on a row.
    pub(crate) fn imported_attributes(
        &self,
        assembly: AssemblyId,
        owner: Token,
        class: WellKnown,
    ) -> impl Iterator<Item = AttributeRow> {
        let image = self.image(assembly);
        image.attributes(owner).filter(move |&row| {
            let name = image.attribute_name(row);
            name.name == class.name() && name.namespace == class.namespace()
        })
    }

    pub(crate) fn import_attribute_arguments(
        &self,
        assembly: AssemblyId,
        row: AttributeRow,
    ) -> Option<AttributeArguments> {
        let raw = self.image(assembly).attribute_value(row)?;
        let named = raw.named.into_iter().map(|argument| (argument.name, self.import_value(assembly, &argument.value)));
        let positional = raw.positional.iter().map(|value| self.import_value(assembly, value)).collect();
        Some(AttributeArguments { positional, named: named.collect() })
    }

    /// The types beside constants and arrays are not recovered, since no fact depends on them.
    fn import_value(&self, assembly: AssemblyId, value: &Value) -> AttributeValue {
        match value {
            Value::Type(name) => {
                AttributeValue::Type(self.type_by_reflection_name(assembly, name).unwrap_or(Ty::ERROR))
            }
            Value::Array(values) => {
                let elements = values.iter().map(|value| self.import_value(assembly, value)).collect();
                AttributeValue::Array { element_ty: Ty::OBJECT, elements }
            }
            _ => AttributeValue::Const { ty: Ty::OBJECT, value: Const::from_metadata(value).unwrap_or(Const::Null) },
        }
    }

    /// Resolves ``Namespace.Outer`1+Inner, Assembly, Version=...``; constructed types are not read.
    fn type_by_reflection_name(&self, assembly: AssemblyId, text: &str) -> Option<Ty> {
        let mut parts = text.split(',').map(str::trim);
        let mut path = parts.next()?.split('+');
        let outermost = path.next()?;
        let (namespace, name) = outermost.rsplit_once('.').unwrap_or(("", outermost));
        let outermost = self.find_referenced(parts.next().unwrap_or(&self[assembly].name), namespace, name)?;
        Some(self.self_type(path.try_fold(outermost, |outer, name| self.find_nested_by_metadata_name(outer, name))?))
    }
}
