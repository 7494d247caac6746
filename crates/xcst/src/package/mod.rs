//! Packages: a principal module with the modules that it imports, and the components that they declare or accept.

mod components;
mod load;
mod overrides;

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fmt::Write,
    path::PathBuf,
    rc::Rc,
};

use whet_diagnostics::{Code, Span};

pub(crate) use self::load::{Loader, beside};
use crate::{
    Checked, fail,
    fragment::Fragment,
    xml::{Element, XCST},
};

pub(crate) struct Package {
    /// Distinguishes the packages of one compilation.
    pub(crate) number: usize,
    pub(crate) path: PathBuf,
    pub(crate) namespace: String,
    pub(crate) class: String,
    /// From the lowest import precedence to the principal module.
    pub(crate) modules: Vec<Rc<Element>>,
    pub(crate) components: Vec<Component>,
    /// From the lowest priority to the highest.
    pub(crate) rules: Vec<Rule>,
    pub(crate) used: Vec<Used>,
    /// The text of each `c:script` with a `src`, by the element's place.
    pub(crate) scripts: HashMap<Span, Fragment>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Template,
    Function,
    /// Also a parameter.
    Variable,
    AttributeSet,
    Mode,
    Type,
}

/// What two components must share to conflict, or for one to override the other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) kind: Kind,
    /// An identifier, or `{namespace}local`.
    pub(crate) name: String,
    pub(crate) arity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visibility {
    Private,
    Public,
    Final,
    Abstract,
    /// An override that the overriding package itself cannot name.
    Hidden,
}

/// A named declaration.
pub(crate) struct Component {
    pub(crate) key: Key,
    /// For a mode that is not declared, the first element that names it.
    pub(crate) element: Rc<Element>,
    pub(crate) module: usize,
    pub(crate) visibility: Visibility,
    /// Its name in the generated class.
    pub(crate) member: String,
    /// The used package whose component it overrides.
    pub(crate) overrides: Option<usize>,
    /// The declaration of the same name with the next lower import precedence.
    pub(crate) next: Option<usize>,
    /// Whether one with a higher import precedence takes its place.
    pub(crate) is_shadowed: bool,
}

/// A template with a `match`.
pub(crate) struct Rule {
    pub(crate) element: Rc<Element>,
    pub(crate) module: usize,
    /// `None` for `#all`.
    pub(crate) modes: Option<Vec<String>>,
    pub(crate) overrides: Option<usize>,
}

/// A package that another uses.
pub(crate) struct Used {
    pub(crate) package: Rc<Package>,
    /// Each `c:use-package` that names it, with its module.
    pub(crate) declarations: Vec<(Rc<Element>, usize)>,
    /// Its components that the using package can name, other than those it overrides.
    pub(crate) accepted: Vec<usize>,
}

impl Key {
    pub(crate) fn new(kind: Kind, name: impl Into<String>) -> Self {
        Self { kind, name: name.into(), arity: 0 }
    }

    /// The member that stands for the component in any class that can name it.
    pub(crate) fn member(&self) -> String {
        let prefix = match self.kind {
            Kind::Function | Kind::Variable | Kind::Type => return format!("@{}", self.name),
            Kind::Template => "__template_",
            Kind::AttributeSet => "__attributes_",
            Kind::Mode => "__mode_",
        };
        self.name.replace(&format!("{{{XCST}}}"), "c:").chars().fold(prefix.to_owned(), |mut member, character| {
            if character.is_ascii_alphanumeric() {
                member.push(character);
            } else {
                _ = write!(member, "_{:x}_", character as u32);
            }
            member
        })
    }
}

impl Component {
    /// Whether other packages can accept it.
    pub(crate) fn is_exposed(&self) -> bool {
        !self.is_shadowed && matches!(self.visibility, Visibility::Public | Visibility::Final | Visibility::Abstract)
    }

    /// Whether its package knows it by its name.
    pub(crate) fn is_visible(&self) -> bool {
        !self.is_shadowed && self.visibility != Visibility::Hidden
    }
}

impl Package {
    pub(crate) fn root(&self) -> &Element {
        &self.modules[self.modules.len() - 1]
    }

    /// The class, from anywhere.
    pub(crate) fn full_name(&self) -> String {
        let separator = if self.namespace.is_empty() { "" } else { "." };
        format!("global::{}{separator}{}", self.namespace, self.class)
    }

    /// The component that this package knows by `key`: its own, or an accepted one.
    pub(crate) fn find(&self, key: &Key) -> Option<&Component> {
        let accepted =
            self.used.iter().flat_map(|used| used.accepted.iter().map(|&index| &used.package.components[index]));
        self.components.iter().filter(|it| it.is_visible()).chain(accepted).find(|it| it.key == *key)
    }

    /// The component that other packages know by `key`.
    pub(crate) fn exposed(&self, key: &Key) -> Option<&Component> {
        self.components.iter().find(|component| component.is_exposed() && component.key == *key)
    }

    /// The global parameters that a host can set, which include those of the used packages.
    pub(crate) fn parameter_names(&self) -> BTreeSet<&str> {
        let (mut names, mut pending, mut seen) = (BTreeSet::new(), vec![self], HashSet::new());
        while let Some(package) = pending.pop() {
            names.extend(package.components.iter().filter(|it| it.element.kind() == "param").map(|it| &*it.key.name));
            pending.extend(package.used.iter().map(|used| &*used.package).filter(|it| seen.insert(it.number)));
        }
        names
    }

    pub(crate) fn is_abstract(&self) -> bool {
        self.components.iter().any(|component| !component.is_shadowed && component.visibility == Visibility::Abstract)
    }

    pub(crate) fn has_initial_template(&self) -> bool {
        !self.is_abstract() && self.find(&Key::new(Kind::Template, xcst_name("initial-template"))).is_some()
    }
}

/// The expanded name of `c:local`.
pub(crate) fn xcst_name(local: &str) -> String {
    format!("{{{XCST}}}{local}")
}

/// Nothing may be declared with an expanded name in the namespace of XCST, or in one below it.
pub(crate) fn check_not_reserved(name: &str, element: &Element) -> Checked<()> {
    let is_reserved = name
        .strip_prefix('{')
        .and_then(|rest| rest.strip_prefix(XCST))
        .is_some_and(|rest| rest.starts_with(['}', '/']));
    if is_reserved { fail(Code::XTSE0080, element.span, "names in the namespace of XCST are reserved") } else { Ok(()) }
}

/// The mode that a module's `#default` stands for; the unnamed mode has the empty name.
pub(crate) fn default_mode(module: &Element) -> Checked<String> {
    module.get("default-mode").map_or(Ok(String::new()), |name| module.expand(&name))
}
