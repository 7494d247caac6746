//! Reading modules, following their imports, and finding the packages that they use.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    rc::Rc,
};

use whet_diagnostics::{Code, Diagnostic, FileId, Span};

use super::{Package, Used, components};
use crate::{
    Checked, Host, fail,
    fragment::Fragment,
    schema,
    xml::{self, Element},
};

pub(crate) struct Loader<'a> {
    host: &'a mut dyn Host,
    inputs: &'a [PathBuf],
    documents: HashMap<FileId, Rc<Element>>,
    packages: Vec<Rc<Package>>,
    /// The principal modules of the packages being loaded, to find a cycle.
    loading: Vec<FileId>,
}

/// A module with its file.
type Module = (Rc<Element>, PathBuf);

impl<'a> Loader<'a> {
    pub(crate) fn new(host: &'a mut dyn Host, inputs: &'a [PathBuf]) -> Self {
        Self { host, inputs, documents: HashMap::new(), packages: Vec::new(), loading: Vec::new() }
    }

    /// A package for each input that no other imports, and then those that they use.
    pub(crate) fn load_all(mut self) -> Checked<Vec<Rc<Package>>> {
        let (mut roots, mut imported) = (Vec::new(), HashSet::new());
        for path in self.inputs {
            let root = self.document(path, None)?;
            let modules = self.with_imports(&root, path)?;
            imported.extend(modules.iter().rev().skip(1).map(|(module, _)| module.span.file));
            roots.push((root, path));
        }
        let mut packages: Vec<Rc<Package>> = Vec::new();
        for (root, path) in roots.iter().filter(|(root, _)| !imported.contains(&root.span.file)) {
            packages.push(self.package(root, path)?);
        }
        packages.extend(self.packages);
        let mut seen = HashSet::new();
        packages.retain(|package| seen.insert(package.number));
        Ok(packages)
    }

    fn read(&mut self, path: &Path, wanted_by: Option<&Element>) -> Checked<(FileId, String)> {
        self.host.load(path).map_err(|reason| {
            let mut diagnostic = Diagnostic::global(Code::XTSE0165, reason);
            diagnostic.span = wanted_by.map(|element| element.span);
            Box::new(diagnostic)
        })
    }

    fn document(&mut self, path: &Path, wanted_by: Option<&Element>) -> Checked<Rc<Element>> {
        let (file, text) = self.read(path, wanted_by)?;
        if let Some(known) = self.documents.get(&file) {
            return Ok(known.clone());
        }
        let root = xml::parse(file, &text, path, self.host)?;
        schema::validate(&root)?;
        self.documents.insert(file, root.clone());
        Ok(root)
    }

    /// A module after all that it imports, from the lowest precedence up. One imported twice counts at its highest.
    fn with_imports(&mut self, root: &Rc<Element>, path: &Path) -> Checked<Vec<Module>> {
        let mut modules = Vec::new();
        self.collect_imports((root.clone(), path.to_owned()), &mut Vec::new(), &mut modules)?;
        modules.reverse();
        Ok(modules)
    }

    fn collect_imports(
        &mut self,
        (root, path): Module,
        importers: &mut Vec<FileId>,
        found: &mut Vec<Module>,
    ) -> Checked<()> {
        found.push((root.clone(), path.clone()));
        importers.push(root.span.file);
        for import in root.elements_of("import").collect::<Vec<_>>().into_iter().rev() {
            let path = beside(&path, &import.required("href"));
            let module = self.document(&path, Some(import))?;
            if importers.contains(&module.span.file) {
                return fail(Code::XTSE0210, import.span, "this import leads back to the module itself");
            }
            if module.kind() != "module" {
                return fail(Code::XTSE0165, import.span, "a package cannot be imported; use it with `use-package`");
            }
            if found.iter().all(|(other, _)| other.span.file != module.span.file) {
                self.collect_imports((module, path), importers, found)?;
            }
        }
        importers.pop();
        Ok(())
    }

    fn package(&mut self, root: &Rc<Element>, path: &Path) -> Checked<Rc<Package>> {
        if let Some(known) = self.packages.iter().find(|package| package.root().span.file == root.span.file) {
            return Ok(known.clone());
        }
        self.loading.push(root.span.file);
        let modules = self.with_imports(root, path)?;
        let name = root.get("name").map_or_else(|| class_name(path), |name| name.to_string());
        let (namespace, class) = name.rsplit_once('.').unwrap_or(("", &name));
        let (mut used, mut scripts) = (Vec::new(), HashMap::new());
        for (index, (module, path)) in modules.iter().enumerate() {
            for declaration in module.elements_of("use-package") {
                let package = self.used_package(declaration, namespace, path)?;
                add_use(&mut used, package, declaration, index)?;
            }
            self.read_scripts(module, path, &mut scripts)?;
        }
        self.loading.pop();
        let mut package = Package {
            number: self.packages.len(),
            path: path.to_owned(),
            namespace: namespace.to_owned(),
            class: class.to_owned(),
            modules: modules.into_iter().map(|(module, _)| module).collect(),
            components: Vec::new(),
            rules: Vec::new(),
            used,
            scripts,
        };
        components::collect(&mut package)?;
        // C# lets no member have the name of its class.
        while root.raw("name").is_none() && package.components.iter().any(|it| it.key.name == package.class) {
            package.class.push_str("Module");
        }
        let package = Rc::new(package);
        self.packages.push(package.clone());
        Ok(package)
    }

    /// Looks among the inputs, then below the using module's folder. A name without a dot is also tried in `namespace`.
    fn used_package(&mut self, declaration: &Element, namespace: &str, user: &Path) -> Checked<Rc<Package>> {
        let name = declaration.required("name").to_string();
        let qualified = if name.contains('.') { name.clone() } else { format!("{namespace}.{name}") };
        let nearby = self.host.modules_below(user.parent().unwrap_or(Path::new("")));
        let mut unreadable = None;
        for path in self.inputs.iter().cloned().chain(nearby) {
            let Some((file, text)) = self.host.load(&path).ok().filter(|(_, text)| text.contains(&name)) else {
                continue;
            };
            // A broken file matters only if no other is the package.
            let Ok(root) = xml::parse(file, &text, &path, self.host).map_err(|error| unreadable = Some(error)) else {
                continue;
            };
            if root.kind() == "package" && root.get("name").is_some_and(|found| *found == *name || *found == *qualified)
            {
                if self.loading.contains(&file) {
                    return fail(Code::XTSE3005, declaration.span, format!("the package `{name}` uses itself"));
                }
                let root = self.document(&path, Some(declaration))?;
                return self.package(&root, &path);
            }
        }
        let message = format!("no input, and no .xcst file in or below this module's folder, is the package `{name}`");
        let error = Diagnostic::new(Code::XTSE3000, declaration.span, message);
        Err(Box::new(match unreadable.and_then(|cause| Some((cause.span?, cause.message))) {
            Some((span, cause)) => error.with_label(span, format!("this file may be it, but {cause}")),
            None => {
                error.with_note("a package is compiled from its source; one in a referenced assembly cannot be used")
            }
        }))
    }

    fn read_scripts(&mut self, element: &Element, module: &Path, scripts: &mut HashMap<Span, Fragment>) -> Checked<()> {
        if let Some(source) = element.get("src").filter(|_| element.kind() == "script") {
            let (file, text) = self.read(&beside(module, &source), Some(element))?;
            scripts.entry(element.span).or_default().push_from(&text, Span::new(file, 0, text.len() as u32));
        }
        element.elements().try_for_each(|child| self.read_scripts(child, module, scripts))
    }
}

fn add_use(used: &mut Vec<Used>, package: Rc<Package>, declaration: &Rc<Element>, module: usize) -> Checked<()> {
    let entry = (declaration.clone(), module);
    match used.iter_mut().find(|used| Rc::ptr_eq(&used.package, &package)) {
        Some(used) if used.declarations.iter().any(|&(_, other)| other == module) => {
            return fail(Code::XTSE3050, declaration.span, "this module already uses this package");
        }
        Some(used) => used.declarations.push(entry),
        None => used.push(Used { package, declarations: vec![entry], accepted: Vec::new() }),
    }
    Ok(())
}

/// The file that `href`, a relative URI, names from `module`.
pub(crate) fn beside(module: &Path, href: &str) -> PathBuf {
    let mut pieces = href.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    module.with_file_name("").join(&*String::from_utf8_lossy(&bytes))
}

/// `sales-report.xcst` is `SalesReport`.
fn class_name(path: &Path) -> String {
    let name = crate::generate::pascal_case(&path.file_stem().unwrap_or_default().to_string_lossy());
    if whet_syntax::is_identifier(&name) && !matches!(name.as_str(), "Xcst" | "System") {
        name
    } else {
        format!("Module{name}")
    }
}
