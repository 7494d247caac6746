//! Expressions, value templates and simple content: everything that becomes a string.

use whet_diagnostics::Code;

use super::{Generator, Scope, used};
use crate::{
    Checked, fail,
    fragment::{Fragment, is_xml_space, quoted},
    package::Visibility,
    schema::is_expanded_name,
    xml::{Child, Element, TextTransform},
};

impl Generator<'_> {
    /// The user's C#, ready to have more code follow it on its line.
    pub(super) fn user_code(&self, text: &Fragment, scope: &Scope<'_>) -> Fragment {
        let mut code = text.clone();
        if let Some(component) = scope.component.filter(|_| text.contains("__xcst.")) {
            let has_original = |&index: &usize| {
                self.package.used[index].package.exposed(&component.key).is_some_and(used::has_original)
            };
            if let Some(index) = component.overrides.filter(has_original) {
                code = code.replaced("__xcst.original", &used::original(index, component));
            }
            let next = component.next.map(|next| &self.package.components[next]);
            if let Some(next) = next.filter(|next| next.visibility != Visibility::Abstract) {
                code = code.replaced("__xcst.next_function", &next.member);
            }
        }
        for (offset, name) in code.match_indices("__xcst") {
            let help = "`__xcst.original` needs an overridden component with a body, and `__xcst.next_function` an imported one";
            self.hint(code.slice(offset..offset + name.len()).span(), help);
        }
        code!(code, if text.contains("//") { "\n" } else { "" })
    }

    /// The expression in an attribute.
    pub(super) fn expression(&self, element: &Element, attribute: &str, scope: &Scope<'_>) -> Option<Fragment> {
        element.get(attribute).map(|text| self.user_code(&text, scope))
    }

    /// The string that an attribute's value template makes.
    pub(super) fn attribute_template(
        &self,
        element: &Element,
        attribute: &str,
        scope: &Scope<'_>,
    ) -> Checked<Option<Fragment>> {
        element.raw(attribute).map(|text| self.value_template(text, element, scope)).transpose()
    }

    /// The string that a text node of `parent` makes.
    pub(super) fn text(&self, text: &Fragment, parent: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        if parent.kind().is_empty() && matches!(parent.name.local(), "script" | "style") {
            let help = format!(
                "`{{` starts a C# expression here; write `{{{{` and `}}}}`, or put `c:expand-text='no'` on `{}`",
                parent.name.written
            );
            self.hint(text.span(), help);
        }
        let value =
            if parent.inherited.expands_text { self.value_template(text, parent, scope)? } else { code!(quoted(text)) };
        let is_literal = !parent.inherited.expands_text || !text.contains(['{', '}']);
        Ok(match parent.inherited.transform {
            TextTransform::None => value,
            TextTransform::Trim if is_literal => code!(quoted(&text.trimmed())),
            TextTransform::NormalizeSpace if is_literal => {
                code!(quoted(&text.split(is_xml_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")))
            }
            TextTransform::Trim => code!("__R.Values.Trim(", value, ")"),
            TextTransform::NormalizeSpace => code!("__R.Values.NormalizeSpace(", value, ")"),
        })
    }

    /// `a {b} c` as `("a " + Join(b) + " c")`.
    pub(super) fn value_template(&self, text: &Fragment, owner: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let (mut parts, mut literal, mut offset) = (Vec::new(), String::new(), 0);
        while let Some(found) = text[offset..].find(['{', '}']) {
            let brace = offset + found;
            let span = || text.span_at(brace).unwrap_or(owner.span);
            literal.push_str(&text[offset..brace]);
            if text[brace..].starts_with("{{") || text[brace..].starts_with("}}") {
                literal.push_str(&text[brace..=brace]);
                offset = brace + 2;
                continue;
            }
            if text[brace..].starts_with('}') {
                return fail(Code::XTSE0370, span(), "write `}}` for a brace in a value template");
            }
            let Some((length, has_format)) = scan_hole(&text[brace + 1..]) else {
                return fail(Code::XTSE0350, span(), "this `{` has no closing `}`; write `{{` for a brace");
            };
            parts.extend((!literal.is_empty()).then(|| code!(quoted(&std::mem::take(&mut literal)))));
            offset = brace + length + 2;
            let hole = text.slice(brace + 1..offset - 1);
            if hole.trim().is_empty() {
                return fail(
                    Code::XTSE0350,
                    span(),
                    "these braces hold no expression; write `{{}}` for the braces themselves",
                );
            }
            parts.push(if has_format {
                code!("$@\"{", hole, "}\"")
            } else {
                joined(&self.user_code(&hole, scope), &code!("\" \""))
            });
        }
        literal.push_str(&text[offset..]);
        parts.extend((!literal.is_empty() || parts.is_empty()).then(|| code!(quoted(&literal))));
        Ok(if parts.len() == 1 { code!(parts) } else { code!("(", Fragment::join(parts, " + "), ")") })
    }

    /// The string of an element that has a `separator`: by default a space in a `value`, and nothing in content.
    pub(super) fn separated_content(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        self.simple_content(element, if element.raw("value").is_some() { " " } else { "" }, scope)
    }

    pub(super) fn separator(&self, element: &Element, default: &str, scope: &Scope<'_>) -> Checked<Fragment> {
        Ok(self.attribute_template(element, "separator", scope)?.unwrap_or_else(|| code!(quoted(default))))
    }

    /// The items of a `value` or of the content, as one string.
    pub(super) fn simple_content(
        &self,
        element: &Element,
        default_separator: &str,
        scope: &Scope<'_>,
    ) -> Checked<Fragment> {
        let separator = self.separator(element, default_separator, scope)?;
        Ok(match (self.expression(element, "value", scope), element.content()) {
            (Some(value), _) => joined(&value, &separator),
            (None, []) => code!("\"\""),
            (None, [Child::Text(text)]) => self.text(text, element, scope)?,
            (None, _) => {
                code!("__R.SimpleContent.Of(", separator, ", ", self.content_lambda(element, None, scope)?, ")")
            }
        })
    }

    /// A `yes` or `no` that may be computed.
    pub(super) fn boolean_template(
        &self,
        element: &Element,
        attribute: &str,
        scope: &Scope<'_>,
    ) -> Checked<Option<Fragment>> {
        Ok(match element.flag(attribute) {
            Some(value) => Some(code!(value.to_string())),
            None => {
                self.attribute_template(element, attribute, scope)?.map(|text| code!("__R.Values.Boolean(", text, ")"))
            }
        })
    }

    /// A name that may be computed, as `{namespace}local`.
    pub(super) fn name_template(
        &self,
        element: &Element,
        attribute: &str,
        scope: &Scope<'_>,
    ) -> Checked<Option<Fragment>> {
        Ok(match element.get(attribute) {
            Some(name) if !name.contains('{') || (name.starts_with("Q{") && is_expanded_name(&name)) => {
                Some(code!(quoted(&element.expand(&name)?)))
            }
            _ => self
                .attribute_template(element, attribute, scope)?
                .map(|name| code!(namespaces(element), ".Expand(", name, ")")),
        })
    }
}

/// The prefixes in scope at `element`, for a name that is only known at run time.
pub(super) fn namespaces(element: &Element) -> Fragment {
    let pairs = element.namespaces.iter().flat_map(|(prefix, namespace)| [quoted(prefix), quoted(namespace)]);
    code!("new __R.Namespaces(", Fragment::join(pairs, ", "), ")")
}

fn joined(value: &Fragment, separator: &Fragment) -> Fragment {
    code!("__R.Values.Join((object)(", value, "), ", separator, ")")
}

/// The length of the C# before a hole's `}`, and whether it ends with an alignment or a format.
fn scan_hole(text: &str) -> Option<(usize, bool)> {
    let bytes = text.as_bytes();
    let (mut depth, mut open_conditionals, mut has_alignment, mut index) = (0_u32, 0_u32, false, 0);
    loop {
        match *bytes.get(index)? {
            b'}' if depth == 0 => return Some((index, has_alignment)),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'?' if depth == 0 && bytes.get(index + 1) == Some(&b'?') => index += 1,
            b'?' if depth == 0 && opens_conditional(&text[index + 1..]) => open_conditionals += 1,
            b':' if bytes.get(index + 1) == Some(&b':') => index += 1,
            b':' if depth == 0 && open_conditionals > 0 => open_conditionals -= 1,
            b':' if depth == 0 => return Some((index + text[index..].find('}')?, true)),
            b',' if depth == 0 => {
                has_alignment |=
                    text[index + 1..].trim_start().starts_with(|it: char| it == '-' || it.is_ascii_digit());
            }
            quote @ (b'"' | b'\'') => {
                let is_verbatim = text[..index].trim_end_matches('$').ends_with('@');
                index += 1;
                while *bytes.get(index)? != quote {
                    index += 1 + usize::from(bytes[index] == b'\\' && !is_verbatim);
                }
            }
            _ => {}
        }
        index += 1;
    }
}

/// Whether the `?` before `rest` is that of `?:`, and not of `?.`, `?[` or a nullable type.
fn opens_conditional(rest: &str) -> bool {
    !rest.starts_with(['.', '[']) && !rest.trim_start().starts_with(['>', ',', ':'])
}
