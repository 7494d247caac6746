//! Giving each attribute to the symbol that its target names.

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast;

use crate::{Attributes, Program, Report, Scope, SourceAttribute, SymbolFlags};

/// What can stand before the colon of an attribute section.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Location {
    Assembly,
    Module,
    Type,
    Method,
    Field,
    Property,
    Event,
    Param,
    Return,
    TypeVar,
}

const KEYWORDS: [(Location, &str); 10] = [
    (Location::Assembly, "assembly"),
    (Location::Module, "module"),
    (Location::Type, "type"),
    (Location::Method, "method"),
    (Location::Field, "field"),
    (Location::Property, "property"),
    (Location::Event, "event"),
    (Location::Param, "param"),
    (Location::Return, "return"),
    (Location::TypeVar, "typevar"),
];

/// The attributes of one declaration, with the locations that it has. The first is the default.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    list: &'a [ast::Attribute],
    locations: &'a [Location],
}

impl<'a> Written<'a> {
    /// Warns of the sections whose target the declaration does not have; they are ignored.
    pub(super) fn new(list: &'a [ast::Attribute], locations: &'a [Location], diags: &mut Vec<Diagnostic>) -> Self {
        for target in list.iter().filter_map(|attribute| attribute.target) {
            let name = target.name;
            match location_named(target) {
                Some(location) if locations.contains(&location) => {}
                Some(_) => diags.report(
                    Code::CS0657,
                    target.span,
                    format!("this declaration has no `{name}`, so these attributes are ignored"),
                ),
                None => diags.report(
                    Code::CS0658,
                    target.span,
                    format!("`{name}` is not an attribute target, so these attributes are ignored"),
                ),
            }
        }
        Self { list, locations }
    }

    /// Those that apply to one location.
    pub(super) fn at(self, location: Location, scope: &Scope) -> Attributes {
        if self.list.is_empty() || !self.locations.contains(&location) {
            return Attributes::default();
        }
        let applies = |attribute: &&ast::Attribute| {
            attribute.target.map_or(Some(self.locations[0]), location_named) == Some(location)
        };
        self.list.iter().filter(applies).map(|attribute| SourceAttribute::new(scope.in_body(), attribute)).collect()
    }
}

fn location_named(target: ast::Ident) -> Option<Location> {
    KEYWORDS.iter().find(|entry| target.name == entry.1).map(|entry| entry.0)
}

impl Program {
    /// The yes-or-no facts that attributes in source state.
    pub(super) fn stated_flags(&self, attributes: &Attributes) -> SymbolFlags {
        let classes = attributes.source().iter().filter_map(|found| self.as_well_known(self.attribute_class(found)));
        classes.map(SymbolFlags::stated_by).collect()
    }
}
