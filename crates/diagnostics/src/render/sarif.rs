//! The `sarif` format: SARIF 2.1.0, with an explained path as a code flow.

use std::{fmt::Write, io, path::Path};

use serde_json::{Value, json};

use super::json::write_json;
use crate::{Code, Diagnostic, Fix, Label, SourceMap, Span};

pub(super) fn render(diagnostics: &[Diagnostic], sources: &SourceMap, out: &mut dyn io::Write) -> io::Result<()> {
    let mut codes: Vec<Code> = diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
    codes.sort_by_key(|code| code.name());
    codes.dedup();
    let rule = |code: &Code| json!({ "id": code.name(), "shortDescription": { "text": code.meaning() } });
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "whet",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": codes.iter().map(rule).collect::<Value>(),
            } },
            "columnKind": "utf16CodeUnits",
            "results": diagnostics.iter().map(|diagnostic| result(diagnostic, sources)).collect::<Value>(),
        }],
    });
    write_json(&serde_json::to_string_pretty(&log)?, out)
}

fn result(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let labelled =
        |label: &Label| json!({ "physicalLocation": physical(label.span, sources), "message": message(&label.text) });
    let mut result = json!({
        "ruleId": diagnostic.code.name(),
        "level": diagnostic.severity.to_string(),
        "message": message(&diagnostic.message),
        "locations": diagnostic.span.iter().map(|&span| json!({ "physicalLocation": physical(span, sources) })).collect::<Value>(),
    });
    if !diagnostic.labels.is_empty() {
        let related = diagnostic.labels.iter().enumerate().map(|(id, label)| {
            let mut location = labelled(label);
            location["id"] = id.into();
            location
        });
        result["relatedLocations"] = related.collect();
    }
    if !diagnostic.path.is_empty() {
        let end = diagnostic.span.map(|span| Label { span, text: diagnostic.message.clone() });
        let steps: Value =
            diagnostic.path.iter().chain(&end).map(|step| json!({ "location": labelled(step) })).collect();
        result["codeFlows"] = json!([{ "threadFlows": [{ "locations": steps }] }]);
    }
    if let Some(fix) = &diagnostic.fix {
        result["fixes"] = json!([{ "description": message(&fix.title), "artifactChanges": changes(fix, sources) }]);
    }
    result
}

fn message(text: &str) -> Value {
    json!({ "text": text })
}

fn changes(fix: &Fix, sources: &SourceMap) -> Value {
    let files = fix.edits.chunk_by(|a, b| a.span.file == b.span.file);
    files
        .map(|edits| {
            let replacements = edits
                .iter()
                .map(|edit| json!({ "deletedRegion": region(edit.span, sources), "insertedContent": { "text": edit.text } }));
            json!({ "artifactLocation": artifact(edits[0].span, sources), "replacements": replacements.collect::<Value>() })
        })
        .collect()
}

fn physical(span: Span, sources: &SourceMap) -> Value {
    json!({ "artifactLocation": artifact(span, sources), "region": region(span, sources) })
}

fn artifact(span: Span, sources: &SourceMap) -> Value {
    let name = sources[span.file].name();
    let path = name.replace(std::path::MAIN_SEPARATOR, "/");
    let is_absolute = Path::new(name).is_absolute();
    // A Windows path starts with its drive, whose colon stays.
    let scheme = if path.starts_with('/') { "file://" } else { "file:///" };
    let mut uri = String::from(if is_absolute { scheme } else { "" });
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || (is_absolute && byte == b':') {
            uri.push(byte.into());
        } else {
            _ = write!(uri, "%{byte:02X}");
        }
    }
    json!({ "uri": uri })
}

fn region(span: Span, sources: &SourceMap) -> Value {
    let (start, end) = (sources[span.file].line_column(span.start), sources[span.file].line_column(span.end));
    json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column })
}
