//! The C# for a package: one partial class, with a file for each module so that each has its own `using` directives.
//!
//! Instructions write to an `Output` of the support library, which the generated code calls `__R`.

mod call;
mod class;
mod control;
mod data_type;
mod function;
mod global;
mod node;
mod sequence;
mod serialization;
mod template;
mod text;
mod used;
mod value;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use whet_diagnostics::Span;

use crate::{
    Checked, Hints, Settings, Translation,
    fragment::{Fragment, quoted},
    package::{Component, Kind, Package, Visibility},
    xml::Element,
};

pub(crate) fn package(
    package: &Package,
    settings: &Settings,
    is_main: bool,
    translation: &mut Translation,
) -> Checked<()> {
    let generator = Generator {
        package,
        settings,
        names: Cell::new(0),
        untyped_globals: RefCell::default(),
        hints: RefCell::new(std::mem::take(&mut translation.hints)),
    };
    let mut file = code!("#nullable enable annotations\n");
    let mut parts = Vec::new();
    for index in 0..package.modules.len() {
        parts.push((directives(package, index), generator.module(index)?));
    }
    parts.push((code!(), generator.package_interface()?));
    for index in 0..package.used.len() {
        parts.extend(generator.used_package(index)?);
    }
    let access = if package.root().get("visibility").as_deref() == Some("internal") { "internal" } else { "public" };
    let modifiers =
        format!("{access}{} partial class @{}", if package.is_abstract() { " abstract" } else { "" }, package.class);

    let mut files = Vec::new();
    for (directives, members) in parts {
        let part = code!(
            "using __R = global::Xcst.Runtime;\n",
            directives,
            modifiers,
            " : global::Xcst.IXcstPackage {\n",
            members,
            "}\n"
        );
        let namespace = (!package.namespace.is_empty()).then(|| format!("namespace {};\n", package.namespace));
        files.push(code!(file, namespace, part));
    }
    if is_main {
        let names: Vec<String> =
            package.parameter_names().into_iter().map(|name| format!(", {}", quoted(name))).collect();
        file.push(format!("static class __Main {{ static int Main(string[] args) => global::Xcst.Runtime.CommandLine.Run(new {}(), args{}); }}\n", package.full_name(), names.concat()));
        files.push(file);
    }
    let name = format!("{}.cs", package.path.display());
    translation.files.extend(files.into_iter().map(|file| file.into_file(name.clone(), package.root().span)));
    translation.untyped_globals.extend(generator.untyped_globals.into_inner());
    translation.hints = generator.hints.into_inner();
    Ok(())
}

struct Generator<'a> {
    package: &'a Package,
    settings: &'a Settings,
    names: Cell<u32>,
    untyped_globals: RefCell<Vec<String>>,
    hints: RefCell<Hints>,
}

/// Where an instruction stands.
#[derive(Clone)]
struct Scope<'a> {
    module: usize,
    /// The declaration around it, unless that is a rule.
    component: Option<&'a Component>,
    /// `None` directly in a function.
    output: Option<Sink>,
    /// The `TemplateContext`.
    context: String,
    returns: Returns,
    in_loop: bool,
}

/// A variable of the type `Output`.
#[derive(Clone)]
struct Sink {
    variable: String,
    /// The type that an `as` demands of its items.
    item: Option<Fragment>,
}

/// What `c:return` does.
#[derive(Clone)]
enum Returns {
    /// Nothing: the code is a lambda that computes a value.
    Forbidden,
    /// Writes its value to the template's output, and leaves.
    FromTemplate,
    /// With the function's `as`.
    FromFunction(Option<Fragment>),
}

impl<'a> Scope<'a> {
    fn new(module: usize, component: Option<&'a Component>) -> Self {
        let context = "__R.TemplateContext.Empty".to_owned();
        Self { module, component, output: None, context, returns: Returns::Forbidden, in_loop: false }
    }

    fn writing_to(&self, variable: &str, item: Option<Fragment>) -> Self {
        Self { output: Some(Sink { variable: variable.to_owned(), item }), ..self.clone() }
    }

    /// Inside a lambda, which no jump can leave.
    fn detached(&self) -> Self {
        Self { returns: Returns::Forbidden, in_loop: false, ..self.clone() }
    }
}

impl Generator<'_> {
    fn fresh(&self, stem: &str) -> String {
        format!("__{stem}{}", self.names.replace(self.names.get() + 1))
    }

    /// Gives `help` to any C# error within `span`.
    fn hint(&self, span: Option<Span>, help: impl Into<String>) {
        self.hints.borrow_mut().help.extend(span.map(|span| (span, help.into())));
    }

    /// The members that one module declares.
    fn module(&self, index: usize) -> Checked<Fragment> {
        let mut members = code!();
        for (number, component) in self.package.components.iter().enumerate().filter(|(_, it)| it.module == index) {
            let scope = Scope::new(index, Some(component));
            let member = match component.key.kind {
                Kind::Template => self.named_template(component, &scope)?,
                Kind::Function => self.function(component, &scope)?,
                Kind::Variable => self.global(component, number, &scope)?,
                Kind::AttributeSet => self.attribute_set(component, &scope)?,
                Kind::Mode if !component.is_shadowed => self.mode(component),
                Kind::Type if !component.is_shadowed => self.data_type(component, &scope),
                Kind::Mode | Kind::Type => continue,
            };
            members.push(member.near(component.element.span));
        }
        for (number, rule) in self.package.rules.iter().enumerate().filter(|(_, rule)| rule.module == index) {
            members.push(self.rule(rule, number)?.near(rule.element.span));
        }
        Ok(members)
    }

    /// The modifiers of a component's member. In a plain module, what says nothing of its visibility is public to C#.
    fn modifiers(&self, component: &Component) -> &'static str {
        let is_open = self.package.root().kind() == "module" && component.element.raw("visibility").is_none();
        match component.visibility {
            _ if !component.is_visible() => "",
            Visibility::Public if component.key.kind != Kind::Type => "public virtual ",
            Visibility::Abstract => "public abstract ",
            Visibility::Public | Visibility::Final => "public ",
            Visibility::Private if is_open && component.key.kind != Kind::Variable => "public ",
            Visibility::Private | Visibility::Hidden => "",
        }
    }
}

/// The `using` directives of a module: its own, and an alias for each type that its package accepts.
fn directives(package: &Package, module: usize) -> Fragment {
    let import = |it: &Rc<Element>| {
        code!("using ", it.get("alias").map(|alias| code!(alias, " = ")), it.required("ns"), ";\n").near(it.span)
    };
    let mut directives = code!(package.modules[module].elements_of("import-namespace").map(import).collect::<Vec<_>>());
    for used in &package.used {
        for component in
            used.accepted.iter().map(|&index| &used.package.components[index]).filter(|it| it.key.kind == Kind::Type)
        {
            directives.push(format!("using {0} = {1}.{0};\n", component.member, used.package.full_name()));
        }
    }
    directives
}

/// `omit-xml-declaration` is `OmitXmlDeclaration`.
pub(crate) fn pascal_case(text: &str) -> String {
    let words = text.split(|character: char| !character.is_alphanumeric()).map(str::chars);
    words.flat_map(|mut word| word.next().into_iter().flat_map(char::to_uppercase).chain(word)).collect()
}

/// The `name` of a variable or a member, usable even if it is a keyword of C#.
fn identifier(element: &Element) -> Fragment {
    let name = element.required("name");
    if whet_syntax::is_keyword(&name) { code!("@", name) } else { name }
}

/// The `name` of a parameter, by which callers pass it.
fn parameter_name(element: &Element) -> String {
    element.required("name").trim_start_matches('@').to_owned()
}
