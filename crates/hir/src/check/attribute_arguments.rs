//! The values that each attribute with a meaning to the compiler accepts.

use whet_diagnostics::Code;

use super::Checker;
use super::attribute_targets::AttributeTarget;
use crate::convert::standard_implicit;
use crate::{Attribute, AttributeValue, Const, Member, Param, Report, SourceAttribute, WellKnown as W};

impl Checker<'_> {
    pub(super) fn attribute_arguments(
        &mut self,
        class: W,
        written: &SourceAttribute,
        bound: &Attribute,
        target: AttributeTarget<'_>,
    ) {
        let db = self.db;
        let (Some(first), Some(span)) =
            (bound.arguments.first(), written.syntax.args.first().map(|argument| argument.span))
        else {
            return;
        };
        self.named_arguments(class, written, bound);
        let (text, number) = (first.as_string(), first.as_int());
        let invalid = |is_invalid| (is_invalid, Code::CS0591, "this is not a valid argument for the attribute");
        let rule = match class {
            W::IndexerNameAttribute if text.as_ref().is_some_and(|text| is_identifier(text)) => {
                let is_other = |member: Member| {
                    member.as_property().is_some_and(|id| {
                        db[id].is_indexer()
                            && db[id].explicit_interface.is_none()
                            && Some(db[id].name.as_str()) != text.as_deref()
                    })
                };
                (
                    matches!(target, AttributeTarget::Member(member) if is_other(member)),
                    Code::WH0001,
                    "`IndexerName` with a computed name is not supported; write a literal or a `nameof`",
                )
            }
            W::ConditionalAttribute | W::IndexerNameAttribute => (
                !text.is_some_and(|text| is_identifier(&text)),
                Code::CS0633,
                "this attribute's argument must be an identifier",
            ),
            W::AttributeUsageAttribute => invalid(number.is_some_and(|bits| bits == 0 || bits & !0x7FFF != 0)),
            W::DllImportAttribute => invalid(text.is_none_or(|library| library.is_empty())),
            W::FieldOffsetAttribute => invalid(number.is_some_and(|offset| offset < 0)),
            W::StructLayoutAttribute => invalid(!matches!(number, Some(0 | 2 | 3))),
            W::MethodImplAttribute => invalid(number.is_some_and(|bits| bits & 3 != 0)),
            W::MarshalAsAttribute => return self.marshalling(written, bound, number, target),
            W::InternalsVisibleToAttribute => {
                let mut parts = text.iter().flat_map(|name| name.split(',').skip(1));
                let is_pinned = parts.any(|part| !part.trim().to_ascii_lowercase().starts_with("publickey="));
                return self.each(
                    written.syntax.span,
                    &[(
                        is_pinned,
                        Code::CS1725,
                        "a friend assembly is named without a version, a culture or a key token",
                    )],
                );
            }
            W::TypeForwardedToAttribute => return self.forwarded_type(written, first),
            W::GuidAttribute => invalid(!text.is_some_and(|text| is_guid(&text))),
            W::InlineArrayAttribute => {
                (number.is_some_and(|length| length <= 0), Code::CS9167, "an inline array needs a length above zero")
            }
            W::AssemblyVersionAttribute => (
                !text.is_some_and(|text| is_version(&text)),
                Code::CS7034,
                "a version is `major[.minor[.build[.revision]]]`, each below 65535",
            ),
            W::CollectionBuilderAttribute => {
                let builder = first.as_type().and_then(|ty| db.type_def(ty)).map(|def| &db[def]);
                let is_valid = builder.is_some_and(|def| {
                    def.type_params.is_empty()
                        && matches!(def.kind, crate::TypeDefKind::Class | crate::TypeDefKind::Struct)
                });
                let has_method =
                    bound.arguments.get(1).and_then(AttributeValue::as_string).is_some_and(|name| !name.is_empty());
                return self.each(
                    db.tree(span.file)[written.syntax.name].span,
                    &[
                        (
                            !is_valid,
                            Code::CS9185,
                            "a collection builder must be a class or a struct that is not generic",
                        ),
                        (!has_method, Code::CS9186, "a collection builder needs the name of a method"),
                    ],
                );
            }
            _ => {
                if let AttributeTarget::Param(param, owner) = target {
                    self.param_attribute_arguments(class, written, first, param, owner);
                }
                return;
            }
        };
        self.each(span, &[rule]);
    }

    fn forwarded_type(&mut self, written: &SourceAttribute, argument: &AttributeValue) {
        let db = self.db;
        let Some(forwarded) = argument.as_type().and_then(|ty| db.type_def(ty)).map(|def| &db[def]) else { return };
        let rules = [
            (forwarded.is_source(), Code::CS0729, "a type of this assembly cannot be forwarded"),
            (forwarded.outer.is_some(), Code::CS0730, "a nested type cannot be forwarded"),
        ];
        self.first(written.syntax.span, &rules);
    }

    fn named_arguments(&mut self, class: W, written: &SourceAttribute, bound: &Attribute) {
        for (argument, (name, _)) in bound.named.iter().zip(&written.syntax.named_args) {
            let number = argument.value.as_int().unwrap_or(0);
            let is_valid = match (class, name.name.as_str()) {
                (W::StructLayoutAttribute, "Pack") => number == 0 || number <= 128 && number.count_ones() == 1,
                (W::StructLayoutAttribute, "Size") => number >= 0,
                (W::StructLayoutAttribute, "CharSet") => (1..=4).contains(&number),
                (W::DllImportAttribute, "EntryPoint") => {
                    argument.value.as_string().is_some_and(|entry| !entry.is_empty())
                }
                _ => true,
            };
            self.each(
                name.span,
                &[(!is_valid, Code::CS0599, "this is not a valid value for the attribute's named argument")],
            );
        }
    }

    fn marshalling(
        &mut self,
        written: &SourceAttribute,
        bound: &Attribute,
        kind: Option<i128>,
        target: AttributeTarget<'_>,
    ) {
        // Values of `UnmanagedType`.
        const BY_VALUE_STRING: i128 = 23;
        const BY_VALUE_ARRAY: i128 = 30;
        const CUSTOM: i128 = 44;
        let db = self.db;
        let has = |name: &str| bound.named.iter().any(|argument| argument.member.name(db) == name);
        let is_field = matches!(target, AttributeTarget::Member(Member::Field(_)));
        let is_misplaced = !is_field && matches!(kind, Some(BY_VALUE_STRING | BY_VALUE_ARRAY));
        self.each(
            written.syntax.args[0].span,
            &[(is_misplaced, Code::CS7055, "only a field can be marshalled this way")],
        );
        self.each(
            written.syntax.span,
            &[
                (
                    is_field && kind == Some(BY_VALUE_STRING) && !has("SizeConst"),
                    Code::CS7046,
                    "this way of marshalling needs `SizeConst`",
                ),
                (
                    kind == Some(CUSTOM) && !has("MarshalType") && !has("MarshalTypeRef"),
                    Code::CS7047,
                    "a custom marshaller needs `MarshalType` or `MarshalTypeRef`",
                ),
            ],
        );
    }

    fn param_attribute_arguments(
        &mut self,
        class: W,
        written: &SourceAttribute,
        first: &AttributeValue,
        param: &Param,
        owner: Member,
    ) {
        let db = self.db;
        let span = written.syntax.span;
        match (class, first) {
            (W::DefaultParameterValueAttribute, AttributeValue::Const { ty, value }) => {
                let fits = if *value == Const::Null {
                    db.is_reference_type(param.ty)
                } else {
                    standard_implicit(db, *ty, param.ty).is_some()
                };
                self.each(
                    span,
                    &[(!fits, Code::CS1908, "the default value in the attribute does not have the parameter's type")],
                );
            }
            (W::DefaultParameterValueAttribute, _) => {
                self.diags.report(Code::CS1910, span, "a default value cannot be a type or an array");
            }
            (W::InterpolatedStringHandlerArgumentAttribute, _) if !db.is_interpolated_string_handler(param.ty) => {
                self.diags.report(Code::CS8946, span, "the parameter's type is not an interpolated string handler");
            }
            (W::InterpolatedStringHandlerArgumentAttribute, _) => {
                for name in db.handler_arguments(param) {
                    let has_receiver = !owner.is_static(db)
                        && owner.as_method().is_none_or(|id| db[id].kind != crate::MethodKind::Constructor);
                    let is_receiver = name.as_str().is_empty();
                    self.first(
                        span,
                        &[
                            (
                                is_receiver && !has_receiver,
                                Code::CS8944,
                                "this member has no receiver to pass to the handler",
                            ),
                            (name == param.name, Code::CS8948, "a handler cannot be given itself as an argument"),
                            (
                                !is_receiver && !owner.params(db).iter().any(|other| other.name == name),
                                Code::CS8945,
                                "this attribute names a parameter that the member does not have",
                            ),
                        ],
                    );
                }
            }
            _ => {}
        }
    }
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(|part| part.is_alphanumeric() || part == '_')
}

fn is_guid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && text.chars().all(|digit| digit == '-' || digit.is_ascii_hexdigit())
}

fn is_version(text: &str) -> bool {
    let parts: Vec<&str> = text.split('.').collect();
    let is_wildcard = |index: usize| index >= 2 && index + 1 == parts.len() && parts[index] == "*";
    parts.len() <= 4
        && (0..parts.len())
            .all(|index| is_wildcard(index) || parts[index].parse::<u16>().is_ok_and(|part| part < u16::MAX))
}
