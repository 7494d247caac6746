//! Items: the lists of files and references that `Include`, `Remove` and `Update` build up.

use std::path::{Path, PathBuf};

use roxmltree::Node;

use super::{evaluate::Project, generated, glob, properties::unescape};

/// An element of an `ItemGroup`, not yet expanded.
#[derive(Clone)]
pub(super) struct ItemElement {
    kind: String,
    /// Its attributes and child elements, each with its own condition.
    fields: Vec<(String, String, Option<String>)>,
    conditions: [Option<String>; 2],
    file: PathBuf,
}

/// One entry of an item list.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) include: String,
    metadata: Vec<(String, String)>,
}

impl ItemElement {
    pub(super) fn new(node: Node<'_, '_>, group: Node<'_, '_>, file: &Path) -> Self {
        let condition = |node: Node<'_, '_>| node.attribute("Condition").map(str::to_owned);
        let attributes = node.attributes().map(|it| (it.name().to_owned(), it.value().to_owned(), None));
        let children = node.children().filter(Node::is_element);
        let children =
            children.map(|it| (it.tag_name().name().to_owned(), it.text().unwrap_or("").to_owned(), condition(it)));
        let (kind, fields) = (node.tag_name().name().to_owned(), attributes.chain(children).collect());
        Self { kind, fields, conditions: [condition(group), condition(node)], file: file.to_owned() }
    }

    /// Whether its conditions hold. Its file becomes the one whose text is being expanded.
    fn holds(&self, project: &mut Project) -> bool {
        project.properties.this_file.clone_from(&self.file);
        self.conditions.iter().all(|condition| project.holds(condition.as_deref()))
    }

    fn written(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.0.eq_ignore_ascii_case(name)).map(|field| field.1.trim())
    }
}

impl Item {
    pub(super) fn new(include: impl Into<String>) -> Self {
        Self { include: include.into(), metadata: Vec::new() }
    }

    /// The last value given, unless that is empty.
    pub(super) fn metadata(&self, name: &str) -> Option<&str> {
        let found = self.metadata.iter().rfind(|entry| entry.0.eq_ignore_ascii_case(name));
        found.map(|entry| entry.1.as_str()).filter(|value| !value.is_empty())
    }

    pub(super) fn is(&self, name: &str, value: &str) -> bool {
        self.metadata(name).is_some_and(|found| found.eq_ignore_ascii_case(value))
    }
}

/// The items of one kind. Other kinds are never evaluated, so what is not understood in them does no harm.
pub(super) fn evaluate(project: &mut Project, kind: &str) -> Vec<Item> {
    let mut items = defaults(project, kind);
    let elements: Vec<_> =
        project.elements.iter().filter(|element| element.kind.eq_ignore_ascii_case(kind)).cloned().collect();
    for element in elements {
        if element.holds(project) {
            apply(project, &element, &mut items);
        }
    }
    let mut seen = std::collections::HashSet::new();
    items.retain(|item| kind != "Compile" || seen.insert(project.path_of(&item.include)));
    items
}

/// The files that a build should copy beside the assembly, as they are written.
pub(super) fn copied_to_output(project: &mut Project) -> Vec<String> {
    let is_copied = |element: &&ItemElement| {
        element.written("CopyToOutputDirectory").is_some_and(|when| !when.eq_ignore_ascii_case("never"))
    };
    let elements: Vec<_> = project.elements.iter().filter(is_copied).cloned().collect();
    let copied = elements.iter().filter(|element| element.holds(project));
    copied.filter_map(|element| element.written("Include").or(element.written("Update"))).map(str::to_owned).collect()
}

fn apply(project: &mut Project, element: &ItemElement, items: &mut Vec<Item>) {
    let mut written = Item::new("");
    for (name, text, condition) in &element.fields {
        if name != "Condition" && project.holds(condition.as_deref()) {
            let value = project.properties.expand(text.trim());
            let matters = ["Include", "Exclude", "Remove", "LogicalName", "HintPath"].contains(&name.as_str());
            if let Some(unknown) = value.unknown.filter(|_| matters) {
                project
                    .warn(format!("the `{}` items may be wrong, since whet cannot evaluate `{unknown}`", element.kind));
            }
            written.metadata.push((name.clone(), value.text));
        }
    }
    let specs = |name| written.metadata(name).unwrap_or("").split(';').map(str::trim).filter(|spec| !spec.is_empty());
    let is_among =
        |name, include: &str| specs(name).any(|spec| glob::matches(&project.path_of(spec), &project.path_of(include)));
    items.retain(|item| !is_among("Remove", &item.include));
    for item in items.iter_mut().filter(|item| is_among("Update", &item.include)) {
        item.metadata.extend(written.metadata.iter().cloned());
    }
    for spec in specs("Include") {
        let files = || {
            glob::expand(&project.folder, spec).into_iter().map(|file| file.to_string_lossy().into_owned()).collect()
        };
        let includes: Vec<String> = if glob::has_wildcard(spec) { files() } else { vec![unescape(spec)] };
        let kept = includes.into_iter().filter(|include| !is_among("Exclude", include));
        items.extend(kept.map(|include| Item { include, metadata: written.metadata.clone() }));
    }
}

/// What the SDK lists before the project has its say.
fn defaults(project: &mut Project, kind: &str) -> Vec<Item> {
    let (switch, extension) = match kind {
        "Compile" => ("EnableDefaultCompileItems", "cs"),
        "EmbeddedResource" => ("EnableDefaultEmbeddedResourceItems", "resx"),
        "Using" if project.is_on("ImplicitUsings") => return generated::IMPLICIT_USINGS.map(Item::new).into(),
        _ => return Vec::new(),
    };
    if !project.has_sdk || project.is_off("EnableDefaultItems") || project.is_off(switch) {
        return Vec::new();
    }
    let outputs = ["BaseOutputPath", "BaseIntermediateOutputPath"].map(|name| project.setting(name));
    let mut excluded: Vec<String> =
        outputs.iter().filter(|folder| !folder.is_empty()).map(|folder| format!("{folder}/**")).collect();
    excluded.extend(
        project
            .setting("DefaultItemExcludes")
            .split(';')
            .filter(|spec| !spec.trim().is_empty())
            .map(|spec| spec.trim().to_owned()),
    );
    let excluded: Vec<PathBuf> = excluded.iter().map(|spec| project.path_of(spec)).collect();
    let mut files = crate::discover::files_below(&project.folder, &|name| name.starts_with('.')).unwrap_or_default();
    files.retain(|file| {
        crate::discover::has_extension(file, extension) && !excluded.iter().any(|pattern| glob::matches(pattern, file))
    });
    files.iter().map(|file| Item::new(file.to_string_lossy())).collect()
}
