//! `c:type`: a class whose members are properties with data annotations.

use super::{Generator, Scope, identifier, parameter_name};
use crate::{
    fragment::{Fragment, quoted},
    package::Component,
    xml::Element,
};

const ANNOTATIONS: &str = "global::System.ComponentModel.DataAnnotations";

impl Generator<'_> {
    /// The class is public even if the type is private, since the signatures of public members may name it.
    pub(super) fn data_type(&self, component: &Component, scope: &Scope<'_>) -> Fragment {
        let element = &component.element;
        code!(self.metas(element, scope), self.class(&identifier(element), &[element], scope))
    }

    /// The class for the members of the last of `owners`, which lead from the `c:type` to it.
    fn class(&self, name: &Fragment, owners: &[&Element], scope: &Scope<'_>) -> Fragment {
        let owner = owners[owners.len() - 1];
        let members = || owner.elements_of("member");
        let is_contract = members().any(|member| member.flag("serialize") == Some(true));
        code!(
            owner
                .get("text-member")
                .map(|it| format!("[{ANNOTATIONS}.DisplayColumn({})]\n", quoted(it.trim_start_matches('@')))),
            is_contract.then_some("[global::System.Runtime.Serialization.DataContract]\n"),
            code!("public class ", name, " {\n"),
            members()
                .map(|member| self.member(&[owners, &[member]].concat(), scope).near(member.span))
                .collect::<Vec<_>>(),
            "}\n",
        )
    }

    fn member(&self, path: &[&Element], scope: &Scope<'_>) -> Fragment {
        let member = path[path.len() - 1];
        let name = parameter_name(member);
        let own_class = member.elements_of("member").next().map(|_| code!(self.fresh("Type")));
        let ty = member.get("as").or(own_class.clone()).unwrap_or_else(|| code!("object"));
        let accessors = match (self.expression(member, "expression", scope), self.expression(member, "value", scope)) {
            (Some(getter), _) => code!(" => ", getter, ";\n"),
            (_, Some(value)) => code!(" { get; set; } = ", value, ";\n"),
            _ if member.flag("auto-initialize") == Some(true) => code!(" { get; set; } = new();\n"),
            _ => code!(" { get; set; }\n"),
        };
        let annotations = display_annotations(path).into_iter().chain(self.validation_annotations(path, &ty));
        code!(
            own_class.map(|class| code!(
                self.class(&class, path, scope),
                "public ",
                class,
                format!(" __xcst_new_{name}() => new();\n")
            )),
            annotations.map(|annotation| code!("[", annotation, "]\n")).collect::<Vec<_>>(),
            self.metas(member, scope),
            code!("public ", ty, " ", identifier(member), accessors),
        )
    }

    fn metas(&self, owner: &Element, scope: &Scope<'_>) -> Vec<Fragment> {
        let attribute = |meta: &Element| {
            code!("[", meta.required("type"), "(", self.expression(meta, "args", scope), ")]\n").near(meta.span)
        };
        owner.elements_of("meta").map(|meta| attribute(meta)).collect()
    }

    fn validation_annotations(&self, path: &[&Element], ty: &Fragment) -> Vec<Fragment> {
        let member = path[path.len() - 1];
        let annotation = |class: &str, arguments: Fragment, message: &str| {
            let arguments = [Some(arguments).filter(|it| !it.is_empty()), self.message_arguments(path, message)];
            code!(class, "(", Fragment::join(arguments.into_iter().flatten(), ", "), ")")
        };
        let standard =
            |class: &str, arguments, message| annotation(&format!("{ANNOTATIONS}.{class}"), arguments, message);
        let text = |name| member.raw(name).map_or("null".to_owned(), |text| quoted(text));
        let allows_empty = path.iter().rev().find_map(|it| it.flag("allow-empty-string")) == Some(true);
        let annotations = [
            (member.flag("required") == Some(true)).then(|| {
                standard("Required", code!(format!("AllowEmptyStrings = {allows_empty}")), "required-message")
            }),
            member.get("min-length").map(|length| standard("MinLength", length, "min-length-message")),
            member.get("max-length").map(|length| standard("MaxLength", length, "max-length-message")),
            member.raw("pattern").map(|_| standard("RegularExpression", code!(text("pattern")), "pattern-message")),
            member.get("equal-to").map(|other| standard("Compare", code!("nameof(", other, ")"), "equal-to-message")),
            member.raw("min").or(member.raw("max")).map(|_| {
                annotation(
                    "__R.RangeAttribute",
                    code!("typeof(", ty, "), ", text("min"), ", ", text("max")),
                    "range-message",
                )
            }),
        ];
        annotations.into_iter().flatten().collect()
    }

    /// The nearest message: a member's, or else one of `c:validation`. It names a resource if the `c:type`,
    /// or that same `c:validation`, has a resource type.
    fn message_arguments(&self, path: &[&Element], attribute: &str) -> Option<Fragment> {
        const RESOURCE: &str = "validation-resource-type";
        let validations = || {
            self.package
                .modules
                .iter()
                .rev()
                .flat_map(|it| it.elements_of("validation").collect::<Vec<_>>().into_iter().rev())
        };
        let own_resource = path[0].get(RESOURCE);
        let (message, resource) = match path.iter().rev().find_map(|it| it.raw(attribute)) {
            Some(message) => (message, own_resource),
            None => {
                validations().find_map(|it| Some((it.raw(attribute)?, own_resource.clone().or(it.get(RESOURCE)))))?
            }
        };
        Some(if let Some(resource) = resource {
            code!("ErrorMessageResourceType = typeof(", resource, "), ErrorMessageResourceName = ", quoted(message))
        } else {
            code!("ErrorMessage = ", quoted(message))
        })
    }
}

fn display_annotations(path: &[&Element]) -> Vec<Fragment> {
    let member = path[path.len() - 1];
    let texts = |pairs: &[(&str, &str)]| -> Vec<Fragment> {
        pairs
            .iter()
            .filter_map(|&(attribute, property)| Some(code!(property, " = ", quoted(member.raw(attribute)?))))
            .collect()
    };
    let mut display = texts(&[
        ("display-name", "Name"),
        ("description", "Description"),
        ("short-name", "ShortName"),
        ("edit-hint", "Prompt"),
        ("group", "GroupName"),
    ]);
    display.extend(
        path[0].get("resource-type").filter(|_| !display.is_empty()).map(|ty| code!("ResourceType = typeof(", ty, ")")),
    );
    display.extend(member.get("order").map(|order| code!("Order = ", order)));
    let mut format = texts(&[("format", "DataFormatString"), ("null-text", "NullDisplayText")]);
    format.extend(member.flag("apply-format-in-edit-mode").map(|it| code!(format!("ApplyFormatInEditMode = {it}"))));
    format.extend(member.flag("disable-output-escaping").map(|it| code!(format!("HtmlEncode = {}", !it))));
    let annotation = |class: &str, arguments: Vec<Fragment>| {
        (!arguments.is_empty()).then(|| code!(ANNOTATIONS, ".", class, "(", Fragment::join(arguments, ", "), ")"))
    };
    let is_hidden = |display: &Fragment| matches!(&**display, "hidden" | "no" | "false" | "0");
    let annotations = [
        annotation("Display", display),
        annotation("DisplayFormat", format),
        annotation(
            "DataType",
            member.get("data-type").map(|it| code!(ANNOTATIONS, ".DataType.", it)).into_iter().collect(),
        ),
        annotation("UIHint", member.raw("template").map(|it| code!(quoted(it))).into_iter().collect()),
        annotation(
            "ScaffoldColumn",
            member.get("display").map(|it| code!((!is_hidden(&it)).to_string())).into_iter().collect(),
        ),
        member.flag("serialize").map(|it| {
            code!("global::System.Runtime.Serialization.", if it { "DataMember" } else { "IgnoreDataMember" })
        }),
    ];
    annotations.into_iter().flatten().collect()
}
