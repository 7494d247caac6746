//! The value and the type of a variable or a parameter: from `value`, `as` and the content.

use super::{Generator, Scope, call, identifier, template::delegate_type};
use crate::{
    Checked,
    fragment::Fragment,
    package::Package,
    xml::{Child, Element},
};

const ELEMENT: &str = "global::System.Xml.Linq.XElement";
const DOCUMENT: &str = "global::System.Xml.Linq.XDocument";

/// An `as`, read as a type of items and a number of them.
#[derive(Clone)]
pub(super) struct SequenceType {
    pub(super) item: Fragment,
    pub(super) cardinality: Cardinality,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cardinality {
    One,
    /// `T?`: with no item, null.
    Optional,
    /// `T[]`.
    Many,
}

impl SequenceType {
    pub(super) fn parse(ty: &Fragment) -> Self {
        match ty.trim_end_matches('?').strip_suffix("[]") {
            Some(item) => Self { item: ty.slice(0..item.len()), cardinality: Cardinality::Many },
            None => Self {
                item: ty.clone(),
                cardinality: if ty.ends_with('?') { Cardinality::Optional } else { Cardinality::One },
            },
        }
    }

    pub(super) fn whole(&self) -> Fragment {
        code!(self.item, if self.cardinality == Cardinality::Many { "[]" } else { "" })
    }
}

/// What an element without `as` says of its type.
pub(super) enum Shape {
    Empty,
    /// That of its `value`.
    Value,
    Known(SequenceType),
    /// That of the expressions of its `c:object` children.
    Objects {
        is_many: bool,
    },
    /// That of the templates that it calls, which `witness` has.
    Calls {
        witness: String,
        ty: SequenceType,
    },
}

/// What one child contributes.
enum Yield {
    Nothing,
    Item(Fragment),
    Object,
    Call(String, SequenceType),
    Unknown,
}

impl Shape {
    pub(super) fn of(package: &Package, element: &Element, scope: &Scope<'_>) -> Checked<Self> {
        if element.raw("value").is_some() {
            return Ok(Self::Value);
        }
        if element.content().is_empty() {
            return Ok(Self::Empty);
        }
        let mut yields =
            element.content().iter().map(|child| yield_of(package, child, scope)).collect::<Checked<Vec<_>>>()?;
        yields.retain(|it| !matches!(it, Yield::Nothing));
        let is_many = yields.len() > 1;
        let cardinality = if is_many { Cardinality::Many } else { Cardinality::One };
        Ok(match yields.first() {
            Some(Yield::Item(item))
                if yields.iter().all(|it| matches!(it, Yield::Item(other) if **other == **item)) =>
            {
                Self::Known(SequenceType { item: item.clone(), cardinality })
            }
            Some(Yield::Object) if yields.iter().all(|it| matches!(it, Yield::Object)) => Self::Objects { is_many },
            Some(Yield::Call(witness, ty))
                if yields.iter().all(|it| matches!(it, Yield::Call(_, other) if *other.item == *ty.item)) =>
            {
                let cardinality = if is_many { cardinality } else { ty.cardinality };
                Self::Calls { witness: witness.clone(), ty: SequenceType { item: ty.item.clone(), cardinality } }
            }
            _ => Self::Known(SequenceType { item: code!("object"), cardinality: Cardinality::Many }),
        })
    }

    /// The type that callers must give a parameter of this shape, if its declaration tells.
    pub(super) fn parameter_type(&self, param: &Element) -> Option<Fragment> {
        param.get("as").or_else(|| match self {
            Self::Known(ty) => Some(ty.whole()),
            Self::Objects { is_many: true } => Some(code!("global::System.Array")),
            _ => None,
        })
    }
}

fn yield_of(package: &Package, child: &Child, scope: &Scope<'_>) -> Checked<Yield> {
    let Child::Element(element) = child else { return Ok(Yield::Item(code!("string"))) };
    Ok(match element.kind() {
        "variable" | "set" | "void" | "script" | "message" | "assert" | "result-document" | "fallback" => {
            Yield::Nothing
        }
        "text" | "value-of" | "serialize" => Yield::Item(code!("string")),
        "" if element.inherited.extension_namespaces.contains(&element.name.namespace) => Yield::Unknown,
        "" | "element" => Yield::Item(code!(ELEMENT)),
        "document" => Yield::Item(code!(DOCUMENT)),
        "array" | "map" => Yield::Item(code!("object")),
        "delegate" => Yield::Item(delegate_type(element)),
        "object" => Yield::Object,
        "call-template" | "next-template" => {
            let callee = call::callee(package, element, scope)?;
            callee
                .declaration
                .get("as")
                .map_or(Yield::Unknown, |ty| Yield::Call(format!("{}__item", callee.witness), SequenceType::parse(&ty)))
        }
        _ => Yield::Unknown,
    })
}

impl Generator<'_> {
    pub(super) fn variable(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let name = identifier(element);
        Ok(match (element.get("as"), self.value(element, scope)?) {
            (ty, None) => code!(ty.unwrap_or_else(|| code!("object")), " ", name, ";\n"),
            (ty, Some(value)) => code!(ty.unwrap_or_else(|| code!("var")), " ", name, " = ", value, ";\n"),
        })
    }

    pub(super) fn set(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        Ok(code!(self.user_code(&element.required("ref"), scope), " = ", self.value_or_default(element, scope)?, ";\n"))
    }

    pub(super) fn value_or_default(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let default = || element.get("as").map_or_else(|| code!("null"), |ty| code!("default(", ty, ")"));
        Ok(self.value(element, scope)?.unwrap_or_else(default))
    }

    /// The expression for an element's `value` or content; `None` if it has neither.
    pub(super) fn value(&self, element: &Element, scope: &Scope<'_>) -> Checked<Option<Fragment>> {
        self.value_as(element, element.get("as").as_ref(), scope)
    }

    pub(super) fn value_as(
        &self,
        element: &Element,
        ty: Option<&Fragment>,
        scope: &Scope<'_>,
    ) -> Checked<Option<Fragment>> {
        let cast = |value: Fragment| ty.map_or_else(|| value.clone(), |ty| code!("(", ty, ")(", value, ")"));
        if let Some(value) = self.expression(element, "value", scope) {
            return Ok(Some(cast(value)));
        }
        let declared = ty.map(SequenceType::parse);
        let lone = match element.content() {
            [] => return Ok(None),
            [Child::Text(text)] => Some(self.text(text, element, scope)?),
            [Child::Element(only)] if declared.as_ref().is_none_or(|ty| ty.cardinality != Cardinality::Many) => {
                self.as_expression(only, scope)?.map(|value| value.near(only.span))
            }
            _ => None,
        };
        if let Some(lone) = lone {
            return Ok(Some(cast(lone)));
        }
        let (collector, ty) =
            match declared.map_or_else(|| Shape::of(self.package, element, scope), |ty| Ok(Shape::Known(ty)))? {
                Shape::Known(ty) => (code!("new __R.Items<", ty.item, ">()"), ty),
                Shape::Calls { witness, ty } => {
                    (code!("__R.Items.Like(", witness, ")"), SequenceType { item: code!("object"), ..ty })
                }
                Shape::Objects { is_many } => return self.objects(element, is_many, scope).map(Some),
                Shape::Empty | Shape::Value => return Ok(None),
            };
        let method = match ty.cardinality {
            Cardinality::One => "One",
            Cardinality::Optional => "Optional",
            Cardinality::Many => "Many",
        };
        Ok(Some(code!(collector, ".", method, "(", self.content_lambda(element, Some(ty.item), scope)?, ")")))
    }

    /// `output => { content }`.
    pub(super) fn content_lambda(
        &self,
        element: &Element,
        item: Option<Fragment>,
        scope: &Scope<'_>,
    ) -> Checked<Fragment> {
        let output = self.fresh("output");
        Ok(code!(output, " => ", self.block(element, &scope.detached().writing_to(&output, item))?))
    }

    /// An instruction that makes exactly one value, as an expression.
    pub(super) fn as_expression(&self, element: &Element, scope: &Scope<'_>) -> Checked<Option<Fragment>> {
        Ok(Some(match element.kind() {
            "object" => match &element.children[..] {
                [Child::Text(text)] => self.text(text, element, scope)?,
                _ => self.user_code(&element.required("value"), scope),
            },
            "text" => self.simple_content(element, "", scope)?,
            "value-of" => self.separated_content(element, scope)?,
            "serialize" => self.serialize(element, scope)?,
            "delegate" => self.delegate(element, scope)?,
            _ => return Ok(None),
        }))
    }

    /// Content whose items all come from `c:object`, so that C# can infer their type.
    fn objects(&self, element: &Element, is_many: bool, scope: &Scope<'_>) -> Checked<Fragment> {
        let scope = Scope { output: None, ..scope.detached() };
        let (mut statements, mut items) = (code!(), Vec::new());
        for child in element.elements() {
            match self.as_expression(child, &scope)? {
                Some(value) => {
                    items.push(self.fresh("item"));
                    let value = if is_many {
                        code!("__R.Items.Spread(", value, ")")
                    } else if &*value == "null" {
                        code!("(object)null")
                    } else {
                        value
                    };
                    statements.push(code!("var ", items[items.len() - 1], " = ", value, ";\n").near(child.span));
                }
                None => statements.push(self.instruction(child, &scope)?),
            }
        }
        let result = if is_many { format!("__R.Items.Join({})", items.join(", ")) } else { items.concat() };
        Ok(code!("__R.Items.Evaluate(() => {\n", statements, "return ", result, ";\n})"))
    }
}
