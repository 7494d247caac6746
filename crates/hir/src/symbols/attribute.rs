//! Attributes on symbols. Those in source are bound on first use.

use std::sync::{Arc, OnceLock};

use whet_metadata::Token;
use whet_syntax::ast;

use crate::symbols::compute_once;
use crate::{AssemblyId, Const, Member, MethodRef, Program, Scope, Ty, WellKnown};

/// The attributes of one symbol. [`Program::attributes`] and [`Program::has_attribute`] read them.
#[derive(Clone, Default)]
pub struct Attributes(Origin);

#[derive(Clone, Default)]
enum Origin {
    #[default]
    None,
    Source(Arc<[Arc<SourceAttribute>]>),
    Imported(AssemblyId, Token),
}

/// An attribute as it is written.
pub(crate) struct SourceAttribute {
    pub(crate) scope: Scope,
    pub(crate) syntax: ast::Attribute,
    pub(crate) class: OnceLock<Ty>,
    pub(crate) bound: OnceLock<Option<Attribute>>,
}

/// An attribute with its constructor chosen and its arguments evaluated.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attribute {
    /// The constructor that is called; its owner is the attribute's class.
    pub constructor: MethodRef,
    /// One for each parameter, with defaults filled in and `params` arguments gathered.
    pub arguments: Vec<AttributeValue>,
    /// The fields and properties that are set, in source order.
    pub named: Vec<NamedArgument>,
}

/// `Name = value` in an attribute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedArgument {
    /// A field or a property.
    pub member: Member,
    /// The member's type.
    pub ty: Ty,
    /// What it is set to.
    pub value: AttributeValue,
}

/// An argument of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum AttributeValue {
    /// A number, an enum, a string or `null`. `ty` is the value's own type, before any conversion to `object`.
    Const { ty: Ty, value: Const },
    /// `typeof(T)`. An unbound generic type comes applied to its own type parameters.
    Type(Ty),
    /// An array of `element_ty`.
    Array { element_ty: Ty, elements: Vec<AttributeValue> },
}

/// The arguments of a well-known attribute, from source or from metadata.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct AttributeArguments {
    pub positional: Vec<AttributeValue>,
    pub named: Vec<(String, AttributeValue)>,
}

impl Attributes {
    pub(crate) fn imported(assembly: AssemblyId, owner: impl Into<Token>) -> Self {
        Self(Origin::Imported(assembly, owner.into()))
    }

    /// Those that are written in source.
    pub(crate) fn source(&self) -> &[Arc<SourceAttribute>] {
        match &self.0 {
            Origin::Source(list) => list,
            Origin::None | Origin::Imported(..) => &[],
        }
    }

    /// Whether any is written in source.
    #[doc(hidden)]
    pub fn has_any_in_source(&self) -> bool {
        !self.source().is_empty()
    }

    /// These attributes, then the others, as for the parts of a partial declaration.
    pub(crate) fn chain(&self, others: &Self) -> Self {
        self.source().iter().chain(others.source()).cloned().collect()
    }
}

impl FromIterator<Arc<SourceAttribute>> for Attributes {
    fn from_iter<I: IntoIterator<Item = Arc<SourceAttribute>>>(attributes: I) -> Self {
        let list: Vec<_> = attributes.into_iter().collect();
        Self(if list.is_empty() { Origin::None } else { Origin::Source(list.into()) })
    }
}

impl SourceAttribute {
    pub(crate) fn new(scope: Scope, syntax: &ast::Attribute) -> Arc<Self> {
        Arc::new(Self { scope, syntax: syntax.clone(), class: OnceLock::new(), bound: OnceLock::new() })
    }

    /// Gives the binding of an attribute on a local function or a lambda, whose arguments may name local constants.
    /// Call it before anything asks for the binding.
    pub(crate) fn set_bound(&self, bound: Option<Attribute>) {
        self.bound.get_or_init(|| bound);
    }
}

impl AttributeValue {
    /// The text of a string.
    pub fn as_string(&self) -> Option<String> {
        match self {
            Self::Const { value: Const::String(units), .. } => Some(String::from_utf16_lossy(units)),
            _ => None,
        }
    }

    /// The value of an integer or an enum.
    pub fn as_int(&self) -> Option<i128> {
        if let Self::Const { value: Const::Int(value), .. } = *self { Some(value) } else { None }
    }

    /// The value of a `bool`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Const { value: Const::Bool(value), .. } = *self { Some(value) } else { None }
    }

    /// The operand of `typeof`.
    pub fn as_type(&self) -> Option<Ty> {
        if let Self::Type(ty) = *self { Some(ty) } else { None }
    }
}

impl AttributeArguments {
    /// The value given to a field or a property.
    pub fn named(&self, name: &str) -> Option<&AttributeValue> {
        self.named.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
    }
}

impl Program {
    /// The class of an attribute in source; the error type if it has none.
    pub(crate) fn attribute_class(&self, attribute: &SourceAttribute) -> Ty {
        let resolve = |diags: &mut _| self.resolve_attribute_class(&attribute.scope, attribute.syntax.name, diags);
        compute_once(self, &attribute.class, None, resolve).copied().unwrap_or(Ty::ERROR)
    }

    /// An attribute in source, bound; `None` if it has an error.
    pub(crate) fn bound_attribute<'a>(&self, attribute: &'a SourceAttribute) -> Option<&'a Attribute> {
        let bind = |diags: &mut _| match self.attribute_class(attribute) {
            Ty::ERROR => None,
            class => crate::bind::bind_attribute(self, &attribute.scope, &attribute.syntax, class, diags),
        };
        compute_once(self, &attribute.bound, None, bind)?.as_ref()
    }

    /// The attributes of a source symbol that go into the assembly, pseudo-attributes such as `DllImport` included.
    /// An imported symbol gives none.
    pub fn attributes<'a>(&'a self, attributes: &'a Attributes) -> impl Iterator<Item = &'a Attribute> {
        let written = attributes.source().iter();
        let kept = written.filter(|found| !self.is_attribute_omitted(self.attribute_class(found), found.scope.file));
        kept.filter_map(|attribute| self.bound_attribute(attribute))
    }

    /// The uses in source of a well-known attribute.
    pub(crate) fn source_attributes<'a>(
        &'a self,
        attributes: &'a Attributes,
        class: WellKnown,
    ) -> impl Iterator<Item = &'a SourceAttribute> {
        let written = attributes.source().iter().map(|attribute| &**attribute);
        written.filter(move |attribute| self.is_well_known(self.attribute_class(attribute), class))
    }

    /// Whether a source or imported symbol has a well-known attribute. It binds no arguments.
    #[doc(hidden)]
    pub fn has_attribute(&self, attributes: &Attributes, class: WellKnown) -> bool {
        match attributes.0 {
            Origin::None => false,
            Origin::Source(_) => self.source_attributes(attributes, class).next().is_some(),
            Origin::Imported(assembly, owner) => self.imported_attributes(assembly, owner, class).next().is_some(),
        }
    }

    /// The arguments of the first use of a well-known attribute.
    #[doc(hidden)]
    pub fn attribute_arguments(&self, attributes: &Attributes, class: WellKnown) -> Option<AttributeArguments> {
        self.all_attribute_arguments(attributes, class).into_iter().next()
    }

    pub(crate) fn all_attribute_arguments(&self, attributes: &Attributes, class: WellKnown) -> Vec<AttributeArguments> {
        if let Origin::Imported(assembly, owner) = attributes.0 {
            let rows = self.imported_attributes(assembly, owner, class);
            return rows.filter_map(|row| self.import_attribute_arguments(assembly, row)).collect();
        }
        let arguments = |bound: &Attribute| AttributeArguments {
            positional: bound.arguments.clone(),
            named: bound.named.iter().map(|named| (named.member.name(self).to_string(), named.value.clone())).collect(),
        };
        self.source_attributes(attributes, class)
            .filter_map(|found| self.bound_attribute(found))
            .map(arguments)
            .collect()
    }
}
