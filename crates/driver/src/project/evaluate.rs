//! Reading a project and its imports: all properties first, then all items, as MSBuild does.

use std::path::{Path, PathBuf};

use roxmltree::{Document, Node};
use whet_xcst::MAX_XML_DEPTH;

use super::{
    condition,
    framework::Framework,
    glob,
    items::{Item, ItemElement},
    properties::{Properties, Value},
    shown,
};
use crate::{InputError, read_text};

/// An evaluated project.
pub(super) struct Project {
    /// The folder of the project file, which relative paths start from. It is absolute.
    pub(super) folder: PathBuf,
    pub(super) properties: Properties,
    pub(super) framework: Option<Framework>,
    /// Whether it names an SDK, and so has default items and generated attributes.
    pub(super) has_sdk: bool,
    pub(super) elements: Vec<ItemElement>,
    pub(super) warnings: Vec<String>,
    pub(super) imported: Vec<PathBuf>,
}

impl Project {
    /// Evaluates the project for whichever of its target frameworks is nearest to .NET 8.
    pub(super) fn evaluate(path: &Path, global: &[(String, String)]) -> Result<Self, InputError> {
        let path = glob::resolve(&std::env::current_dir().unwrap_or_default(), &path.to_string_lossy());
        let mut project = Self::read(&path, global)?;
        if project.properties.get("TargetFramework").text.is_empty()
            && let Some(chosen) = Framework::nearest(&project.list("TargetFrameworks"))
        {
            project = Self::read(&path, &[global, &[("TargetFramework".to_owned(), chosen)]].concat())?;
        }
        let name = project.setting("TargetFramework");
        if !project.framework.is_some_and(Framework::is_net8) && !name.is_empty() {
            project.warn(format!("the code for `{name}` is compiled against .NET 8, so it needs .NET 8 to run"));
        }
        Ok(project)
    }

    fn read(path: &Path, global: &[(String, String)]) -> Result<Self, InputError> {
        let folder = path.parent().unwrap_or(path).to_owned();
        let properties = Properties::new(path, global);
        let (elements, warnings, imported) = Default::default();
        let mut project = Self { folder, properties, framework: None, has_sdk: false, elements, warnings, imported };
        project.import_nearest("Directory.Build.props")?;
        let name = project.properties.get("MSBuildProjectName").text;
        for (property, value) in [
            ("Configuration", "Debug"),
            ("Platform", "AnyCPU"),
            ("OutputType", "Library"),
            ("AssemblyName", &name),
            ("BaseOutputPath", "bin/"),
            ("BaseIntermediateOutputPath", "obj/"),
        ] {
            project.properties.set_default(property, value);
        }
        project.properties.set_default("RootNamespace", &name.replace(' ', "_"));
        let constants = project.properties.expand("$(DefineConstants);TRACE");
        project.properties.set("DefineConstants", constants);
        project.import(path)?;
        project.framework = Framework::parse(&project.properties.get("TargetFramework").text);
        for (property, value) in project.framework.iter().flat_map(|framework| framework.properties()) {
            project.properties.set_default(property, &value);
        }
        project.import_nearest("Directory.Build.targets")?;
        Ok(project)
    }

    fn import_nearest(&mut self, name: &str) -> Result<(), InputError> {
        glob::file_above(&self.folder, name).map_or(Ok(()), |path| self.import(&path))
    }

    fn import(&mut self, path: &Path) -> Result<(), InputError> {
        if self.imported.iter().any(|earlier| earlier == path) {
            return Ok(());
        }
        self.imported.push(path.to_owned());
        let text = read_text(&shown(path)).map_err(|error| InputError(error.message))?;
        let text = text.trim_end_matches('\u{1a}');
        let invalid = |reason: &dyn std::fmt::Display| {
            InputError(format!("`{}` is not a project: {reason}", shown(path).display()))
        };
        if whet_xcst::too_deep_at(text).is_some() {
            return Err(InputError(format!(
                "the elements of `{}` nest more than {MAX_XML_DEPTH} deep, which is whet's limit",
                shown(path).display()
            )));
        }
        let document = Document::parse(text).map_err(|error| invalid(&error))?;
        let root = document.root_element();
        if root.tag_name().name() != "Project" {
            return Err(invalid(&"its root element is not `Project`"));
        }
        self.use_sdk(root.attribute("Sdk"));
        let outer = std::mem::replace(&mut self.properties.this_file, path.to_owned());
        let result = self.read_children(root);
        self.properties.this_file = outer;
        result
    }

    fn use_sdk(&mut self, name: Option<&str>) {
        self.has_sdk |= name.is_some();
        if let Some(name) = name.filter(|name| !name.eq_ignore_ascii_case("Microsoft.NET.Sdk")) {
            self.warn(format!("the SDK `{name}` is taken for `Microsoft.NET.Sdk`, without what it adds"));
        }
    }

    fn read_children(&mut self, parent: Node<'_, '_>) -> Result<(), InputError> {
        for node in parent.children().filter(Node::is_element) {
            match node.tag_name().name() {
                "PropertyGroup" => {
                    node.children().filter(Node::is_element).for_each(|property| self.read_property(property, node));
                }
                "ItemGroup" => {
                    let elements = node.children().filter(Node::is_element);
                    self.elements.extend(elements.map(|item| ItemElement::new(item, node, &self.properties.this_file)));
                }
                "Sdk" => self.use_sdk(node.attribute("Name")),
                "Import" if node.has_attribute("Sdk") => self.use_sdk(node.attribute("Sdk")),
                "Import" if self.holds(node.attribute("Condition")) => self.read_import(node)?,
                "ImportGroup" if self.holds(node.attribute("Condition")) => {
                    self.read_children(node)?;
                }
                "Choose" => {
                    if let Some(branch) = node
                        .children()
                        .filter(Node::is_element)
                        .find(|branch| self.holds(branch.attribute("Condition")))
                    {
                        self.read_children(branch)?;
                    }
                }
                "Target" => self.note_target(node),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_property(&mut self, node: Node<'_, '_>, group: Node<'_, '_>) {
        let name = node.tag_name().name();
        let test =
            |node: Node<'_, '_>| condition::evaluate(node.attribute("Condition").unwrap_or(""), &self.properties);
        match test(group).and_then(|holds| if holds { test(node) } else { Ok(false) }) {
            Ok(true) => {
                let text: String = node.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
                self.properties.set(name, self.properties.expand(text.trim()));
            }
            Ok(false) => {}
            Err(unknown) => self.properties.set(name, Value { unknown: Some(unknown), ..self.properties.get(name) }),
        }
    }

    fn read_import(&mut self, node: Node<'_, '_>) -> Result<(), InputError> {
        let written = node.attribute("Project").unwrap_or("");
        // A project without an SDK imports MSBuild's own targets, which whet stands in for.
        if ["$(MSBuildToolsPath)", "$(MSBuildBinPath)", "$(MSBuildExtensionsPath)"]
            .iter()
            .any(|prefix| written.starts_with(prefix))
        {
            return Ok(());
        }
        let folder = self.properties.this_file.parent().unwrap_or(&self.folder).to_owned();
        let value = self.properties.expand(written);
        if let Some(unknown) = value.unknown {
            self.warn(format!("`{written}` is not imported, since whet cannot evaluate `{unknown}`"));
            return Ok(());
        }
        value
            .text
            .split(';')
            .flat_map(|pattern| glob::expand(&folder, pattern.trim()))
            .try_for_each(|path| self.import(&path))
    }

    /// Warns of a target that joins the build and could change what is compiled.
    fn note_target(&mut self, node: Node<'_, '_>) {
        let name = node.attribute("Name").unwrap_or("");
        let joins_build =
            node.has_attribute("BeforeTargets") || node.has_attribute("AfterTargets") || name.starts_with("Before");
        let has_effect = |node: Node<'_, '_>| {
            let name = node.tag_name().name();
            [
                "Compile",
                "EmbeddedResource",
                "Reference",
                "DefineConstants",
                "AssemblyVersion",
                "Exec",
                "WriteLinesToFile",
            ]
            .contains(&name)
        };
        if joins_build && node.descendants().any(has_effect) {
            self.warn(format!("the target `{name}` is not run"));
        }
    }

    /// Whether a condition holds. One that whet cannot evaluate is reported, and does not.
    pub(super) fn holds(&mut self, condition: Option<&str>) -> bool {
        condition::evaluate(condition.unwrap_or(""), &self.properties).unwrap_or_else(|unknown| {
            self.warn(format!("a condition is taken as false, since whet cannot evaluate `{unknown}`"));
            false
        })
    }

    /// A property that the build uses. If its value is in doubt, that is reported.
    pub(super) fn setting(&mut self, name: &str) -> String {
        let value = self.properties.get(name);
        if let Some(unknown) = value.unknown {
            self.warn(format!("`{name}` may be wrong, since whet cannot evaluate `{unknown}`"));
        }
        super::properties::unescape(&value.text)
    }

    pub(super) fn is_on(&mut self, name: &str) -> bool {
        ["true", "enable"].contains(&self.setting(name).to_ascii_lowercase().as_str())
    }

    pub(super) fn is_off(&mut self, name: &str) -> bool {
        self.setting(name).eq_ignore_ascii_case("false")
    }

    pub(super) fn list(&mut self, name: &str) -> Vec<String> {
        let is_separator = |it: char| it == ';' || it == ',' || it.is_whitespace();
        self.setting(name).split(is_separator).filter(|part| !part.is_empty()).map(str::to_owned).collect()
    }

    pub(super) fn items(&mut self, kind: &str) -> Vec<Item> {
        super::items::evaluate(self, kind)
    }

    pub(super) fn path_of(&self, written: &str) -> PathBuf {
        glob::resolve(&self.folder, written)
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }
}
