//! What can stand inside `$(...)`: a property, and the commonest of MSBuild's property functions.

use super::{
    framework::Framework,
    glob,
    properties::{Properties, Value, closing_parenthesis},
};

/// `None` if the expression is not understood.
pub(super) fn evaluate(expression: &str, properties: &Properties) -> Option<Value> {
    let (mut value, mut rest) = if let Some(qualified) = expression.strip_prefix('[') {
        let (class, call) = qualified.split_once("]::")?;
        let (name, arguments, rest) = split_call(call, properties)?;
        (
            Value {
                text: call_static(&format!("{}::{name}", class.to_ascii_lowercase()), &arguments, properties)?,
                unknown: None,
            },
            rest,
        )
    } else {
        let end = expression.find('.').unwrap_or(expression.len());
        (properties.get(&expression[..end]), &expression[end..])
    };
    while !rest.is_empty() {
        let (name, arguments, after) = split_call(rest.strip_prefix('.')?, properties)?;
        (value.text, rest) = (call_on_string(&value.text, &name, &arguments)?, after);
    }
    Some(value)
}

/// The lower-case name and the expanded arguments of the call that `text` starts with, and what follows it.
fn split_call<'a>(text: &'a str, properties: &Properties) -> Option<(String, Vec<String>, &'a str)> {
    let open = text.find('(')?;
    let close = open + closing_parenthesis(&text[open..])?;
    let (mut depth, mut is_quoted) = (0, false);
    let is_separator = |symbol| {
        match symbol {
            '(' => depth += 1,
            ')' => depth -= 1,
            '\'' | '`' | '"' if depth == 0 => is_quoted = !is_quoted,
            _ => {}
        }
        symbol == ',' && depth == 0 && !is_quoted
    };
    let argument = |written: &str| {
        let value = properties.expand(written.trim().trim_matches(['\'', '`', '"']));
        value.unknown.is_none().then_some(value.text)
    };
    let list = &text[open + 1..close];
    let arguments =
        list.split(is_separator).filter(|_| !list.trim().is_empty()).map(argument).collect::<Option<_>>()?;
    Some((text[..open].trim().to_ascii_lowercase(), arguments, text[close + 1..].trim_start()))
}

fn call_static(name: &str, arguments: &[String], properties: &Properties) -> Option<String> {
    let path = |written: &str| glob::resolve(properties.project_folder(), written);
    let text =
        |path: Option<&std::path::Path>| path.map(|path| path.to_string_lossy().into_owned()).unwrap_or_default();
    let combined =
        || arguments.iter().fold(properties.project_folder().to_owned(), |base, part| glob::resolve(&base, part));
    Some(match (name, arguments) {
        ("msbuild::getdirectorynameoffileabove", [start, file]) => {
            text(glob::file_above(&path(start), file).as_deref().and_then(|found| found.parent()))
        }
        ("msbuild::getpathoffileabove", [file, start]) => text(glob::file_above(&path(start), file).as_deref()),
        ("msbuild::getpathoffileabove", [file]) => {
            text(glob::file_above(properties.this_file.parent()?, file).as_deref())
        }
        ("msbuild::normalizepath" | "system.io.path::combine" | "system.io.path::getfullpath", _) => {
            text(Some(&combined()))
        }
        ("msbuild::normalizedirectory" | "msbuild::ensuretrailingslash", _) => text(Some(&combined().join(""))),
        ("msbuild::valueordefault", [value, default]) => (if value.is_empty() { default } else { value }).clone(),
        ("msbuild::isosplatform", [system]) => {
            truth(system.to_ascii_lowercase().replace("osx", "macos") == std::env::consts::OS)
        }
        ("msbuild::istargetframeworkcompatible", [target, needed]) => truth(
            Framework::parse(target)
                .zip(Framework::parse(needed))
                .is_some_and(|(target, needed)| target.can_use(needed)),
        ),
        ("msbuild::gettargetframeworkidentifier", [target]) => {
            Framework::parse(target).map_or("", Framework::identifier).to_owned()
        }
        ("system.string::isnullorempty", [value]) => truth(value.is_empty()),
        ("system.string::isnullorwhitespace", [value]) => truth(value.trim().is_empty()),
        _ => return None,
    })
}

fn call_on_string(text: &str, name: &str, arguments: &[String]) -> Option<String> {
    Some(match (name, arguments) {
        ("contains", [part]) => truth(text.contains(part)),
        ("startswith", [part]) => truth(text.starts_with(part)),
        ("endswith", [part]) => truth(text.ends_with(part)),
        ("equals", [other]) => truth(text == other),
        ("replace", [from, to]) if !from.is_empty() => text.replace(from, to),
        ("tolower" | "tolowerinvariant", []) => text.to_lowercase(),
        ("toupper" | "toupperinvariant", []) => text.to_uppercase(),
        ("trim", []) => text.trim().to_owned(),
        ("trimstart", [symbols]) => text.trim_start_matches(|symbol| symbols.contains(symbol)).to_owned(),
        ("trimend", [symbols]) => text.trim_end_matches(|symbol| symbols.contains(symbol)).to_owned(),
        _ => return None,
    })
}

fn truth(holds: bool) -> String {
    (if holds { "True" } else { "False" }).to_owned()
}
