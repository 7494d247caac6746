//! What attributes say about a symbol, alike for source and imported ones.

use whet_diagnostics::FileId;
use whet_syntax::Name;

use crate::{AttributeValue, Attributes, Member, MethodId, Param, Program, SymbolFlags, Ty, TypeDefId, WellKnown};

/// What `[AttributeUsage]` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AttributeUsage {
    /// The bits of `System.AttributeTargets`.
    pub(crate) targets: u32,
    pub(crate) allow_multiple: bool,
}

impl Program {
    /// The symbols of a `[Conditional]` method, its own and those of what it overrides.
    pub(crate) fn conditional_symbols(&self, method: MethodId) -> Vec<String> {
        let chain = std::iter::successors(Some(self.method_ref(method)), |&at| self.overridden_method(at));
        let marked = chain.map(|at| &self[at.def]).filter(|def| def.flags.contains(SymbolFlags::CONDITIONAL));
        marked.flat_map(|def| self.conditions(&def.attributes)).collect()
    }

    /// Whether a call in this file is left out, since none of the method's conditional symbols is defined.
    pub(crate) fn is_call_omitted(&self, method: MethodId, file: FileId) -> bool {
        self[method].flags.intersects(SymbolFlags::CONDITIONAL | SymbolFlags::OVERRIDE)
            && self.none_is_defined(&self.conditional_symbols(method), file)
    }

    /// Whether uses in this file of an attribute class are left out of the assembly.
    pub(crate) fn is_attribute_omitted(&self, class: Ty, file: FileId) -> bool {
        let classes = self.self_and_bases(class).filter_map(|class| self.type_def(class));
        self.none_is_defined(&classes.flat_map(|def| self.conditions(&self[def].attributes)).collect::<Vec<_>>(), file)
    }

    fn conditions(&self, attributes: &Attributes) -> Vec<String> {
        let uses = self.all_attribute_arguments(attributes, WellKnown::ConditionalAttribute);
        uses.iter().filter_map(|found| found.positional.first()?.as_string()).collect()
    }

    fn none_is_defined(&self, symbols: &[String], file: FileId) -> bool {
        !symbols.is_empty() && !symbols.iter().any(|symbol| self.tree(file).directives.is_defined(symbol))
    }

    /// Where an attribute class may be used, by its own `[AttributeUsage]` or an inherited one.
    pub(crate) fn attribute_usage(&self, class: Ty) -> AttributeUsage {
        let mut classes = self.self_and_bases(class).filter_map(|class| self.type_def(class));
        let found =
            classes.find_map(|def| self.attribute_arguments(&self[def].attributes, WellKnown::AttributeUsageAttribute));
        let targets = found.as_ref().and_then(|found| found.positional.first()?.as_int());
        let allow_multiple = found.as_ref().and_then(|found| found.named("AllowMultiple")?.as_bool());
        AttributeUsage {
            targets: targets.map_or(u32::MAX, |bits| bits as u32),
            allow_multiple: allow_multiple == Some(true),
        }
    }

    /// Whether the runtime lays out `[InlineArray]` structs. An attribute from anywhere but its own library does nothing.
    #[doc(hidden)]
    pub fn has_inline_arrays(&self) -> bool {
        self.well_known(WellKnown::InlineArrayAttribute)
            .is_some_and(|def| self.core_library == Some(self[def].assembly))
    }

    /// The length and the element field of an `[InlineArray]` struct.
    #[doc(hidden)]
    pub fn inline_array(&self, ty: Ty) -> Option<(u32, crate::FieldRef)> {
        let def = self.type_def(ty).filter(|_| self.is_struct(ty) && !ty.is_simple())?;
        let length = self.first_argument(&self[def].attributes, WellKnown::InlineArrayAttribute)?.as_int()?;
        Some((u32::try_from(length).ok().filter(|&length| length > 0)?, self.instance_fields(ty).next()?))
    }

    /// The builder class and the method name that a type's `[CollectionBuilder]` gives.
    pub(crate) fn collection_builder(&self, ty: Ty) -> Option<(Ty, Name)> {
        let attributes = &self[self.type_def(ty)?].attributes;
        let found = self.attribute_arguments(attributes, WellKnown::CollectionBuilderAttribute)?;
        let [builder, method] = &found.positional[..] else { return None };
        Some((builder.as_type().unwrap_or(Ty::ERROR), Name::new(&method.as_string().unwrap_or_default())))
    }

    /// The builder that `[AsyncMethodBuilder]` names on a task-like type or a method. A generic one comes applied to
    /// its own type parameters.
    #[doc(hidden)]
    pub fn async_method_builder(&self, owner: impl Into<Member>) -> Option<Ty> {
        self.first_argument(owner.into().attributes(self), WellKnown::AsyncMethodBuilderAttribute)?.as_type()
    }

    /// What an `async` function with this return type returns: `void` for `Task`, `T` for `Task<T>`, and likewise
    /// for any type with `[AsyncMethodBuilder]`. `None` for a type that is not task-like.
    #[doc(hidden)]
    pub fn task_result(&self, ty: Ty) -> Option<Ty> {
        use WellKnown::{AsyncMethodBuilderAttribute, Task, TaskT, ValueTask, ValueTaskT};
        let def = &self[self.type_def(ty).filter(|_| ty.keyword().is_none())?];
        let is_task_like = matches!(def.well_known, Some(Task | TaskT | ValueTask | ValueTaskT))
            || def.arity <= 1 && self.has_attribute(&def.attributes, AsyncMethodBuilderAttribute);
        is_task_like.then(|| self.type_args(ty).last().copied().filter(|_| def.arity == 1).unwrap_or(Ty::VOID))
    }

    /// What an iterator with this return type yields, and whether the type is one of the asynchronous interfaces.
    pub(crate) fn iterator_element(&self, ty: Ty) -> Option<(Ty, bool)> {
        let argument = self.type_args(ty).first().copied();
        match self.as_well_known(ty)? {
            WellKnown::IEnumerable | WellKnown::IEnumerator => Some((Ty::OBJECT, false)),
            WellKnown::IEnumerableT | WellKnown::IEnumeratorT => Some((argument?, false)),
            WellKnown::IAsyncEnumerableT | WellKnown::IAsyncEnumeratorT => Some((argument?, true)),
            _ => None,
        }
    }

    /// Whether the type has `[InterpolatedStringHandler]`.
    pub(crate) fn is_interpolated_string_handler(&self, ty: Ty) -> bool {
        let is_marked =
            |def: TypeDefId| self.has_attribute(&self[def].attributes, WellKnown::InterpolatedStringHandlerAttribute);
        ty.keyword().is_none() && self.type_def(ty).is_some_and(is_marked)
    }

    /// The parameters that `[InterpolatedStringHandlerArgument]` passes on; an empty name is the receiver.
    pub(crate) fn handler_arguments(&self, param: &Param) -> Vec<Name> {
        let name = |value: &AttributeValue| value.as_string().map(|name| Name::new(&name));
        match self.first_argument(&param.attributes, WellKnown::InterpolatedStringHandlerArgumentAttribute) {
            Some(AttributeValue::Array { elements, .. }) => elements.iter().filter_map(name).collect(),
            single => single.iter().filter_map(name).collect(),
        }
    }

    /// The parameter whose argument's text `[CallerArgumentExpression]` asks for.
    pub(crate) fn caller_argument(&self, param: &Param) -> Option<Name> {
        let name = self.first_argument(&param.attributes, WellKnown::CallerArgumentExpressionAttribute)?.as_string()?;
        Some(Name::new(&name))
    }

    /// Whether a member was compiled under the ref safety rules of C# 11, rather than the older ones.
    #[doc(hidden)]
    pub fn follows_current_ref_rules(&self, member: Member) -> bool {
        let assembly = member.owner(self).map_or(crate::AssemblyId::SOURCE, |owner| self[owner].assembly);
        self[assembly].image.is_none()
            || self.has_attribute(
                &Attributes::imported(assembly, whet_metadata::Token::MODULE),
                WellKnown::RefSafetyRulesAttribute,
            )
    }

    /// The class that `new` creates for an interface with `[CoClass]`.
    pub(crate) fn co_class(&self, interface: Ty) -> Option<Ty> {
        self.first_argument(&self[self.type_def(interface)?].attributes, WellKnown::CoClassAttribute)?.as_type()
    }

    /// The first positional argument of a well-known attribute.
    #[doc(hidden)]
    pub fn first_argument(&self, attributes: &Attributes, class: WellKnown) -> Option<AttributeValue> {
        self.attribute_arguments(attributes, class)?.positional.into_iter().next()
    }
}
