//! The variables whose assignment is tracked, and their fields.
//!
//! A struct is split into its fields only when the body names one of them. Each place that is not split is one bit.

use std::ops::Range;

use la_arena::{Arena, Idx};
use whet_hir::{Accessibility, Body, FieldId, FieldKind, FieldRef, Name, Program, Ty, VariableId, WellKnown};

use super::{id, number};
use crate::build::Rules;

/// Identifies a [`Place`].
pub type PlaceId = Idx<Place>;

/// Something that is assigned or not at each point.
#[derive(Debug)]
#[non_exhaustive]
pub struct Place {
    /// Which variable or field it is.
    pub kind: PlaceKind,
    /// The type of its value.
    pub ty: Ty,
    /// The variable that it is, or is part of.
    pub root: PlaceId,
    pub(crate) fields: Range<u32>,
    pub(crate) bits: Range<u32>,
}

/// The forms of a [`Place`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the doc of each variant explains its fields")]
pub enum PlaceKind {
    /// A local or an `out` parameter.
    Variable(VariableId),
    /// `this` in a struct's constructor.
    This,
    /// The `field` of a struct that is itself the place `parent`.
    Field { parent: PlaceId, field: FieldId },
}

#[derive(Debug, Default)]
pub(crate) struct Places {
    pub(crate) arena: Arena<Place>,
    /// The place of each bit.
    pub(crate) leaves: Vec<PlaceId>,
}

impl Place {
    /// The places of its fields, if the body names any.
    pub fn fields(&self) -> impl DoubleEndedIterator<Item = PlaceId> + use<> {
        self.fields.clone().map(id)
    }
}

impl Places {
    /// Starts tracking a variable, unless its type has nothing to assign.
    pub(crate) fn add_root(&mut self, db: &Program, kind: PlaceKind, ty: Ty, rules: Rules) -> Option<PlaceId> {
        let root = id(self.arena.len() as u32);
        (!is_empty(db, ty, rules, &mut Vec::new())).then(|| self.add(kind, ty, root))
    }

    fn add(&mut self, kind: PlaceKind, ty: Ty, root: PlaceId) -> PlaceId {
        self.arena.alloc(Place { kind, ty, root, fields: 0..0, bits: 0..0 })
    }

    /// The place of a field of `parent`, unless it has nothing to assign.
    pub(crate) fn field(&mut self, db: &Program, parent: PlaceId, field: FieldId, rules: Rules) -> Option<PlaceId> {
        self.split(db, parent, rules);
        self.arena[parent].fields().find(|&place| self.arena[place].kind == PlaceKind::Field { parent, field })
    }

    pub(crate) fn split(&mut self, db: &Program, parent: PlaceId, rules: Rules) {
        let Place { ty, root, ref fields, .. } = self.arena[parent];
        if !fields.is_empty() || !has_tracked_fields(db, ty) {
            return;
        }
        let first = self.arena.len() as u32;
        for field in tracked_fields(db, ty, rules) {
            let ty = db.field_type(field);
            if db[field.def].ref_kind.is_by_ref() || !is_empty(db, ty, rules, &mut Vec::new()) {
                self.add(PlaceKind::Field { parent, field: field.def }, ty, root);
            }
        }
        self.arena[parent].fields = first..self.arena.len() as u32;
    }

    /// Gives each place a range of bits: variables in order, and a struct's fields side by side.
    pub(crate) fn assign_bits(&mut self) {
        for place in (0..self.arena.len() as u32).map(id) {
            if self.arena[place].root == place {
                self.assign_bits_of(place);
            }
        }
    }

    fn assign_bits_of(&mut self, place: PlaceId) {
        let first = self.leaves.len() as u32;
        if self.arena[place].fields.is_empty() {
            self.leaves.push(place);
        }
        self.arena[place].fields().for_each(|field| crate::with_stack(|| self.assign_bits_of(field)));
        self.arena[place].bits = first..self.leaves.len() as u32;
    }

    /// The bits of the variables whose places have these indexes.
    pub(crate) fn bits_of_roots(&self, places: Range<u32>) -> Range<u32> {
        let first_bit = |index| self.leaves.partition_point(|&leaf| number(self.arena[leaf].root) < index) as u32;
        first_bit(places.start)..first_bit(places.end)
    }
}

impl super::Graph {
    /// A place as the source would spell it, such as `point.X`.
    pub fn place_name(&self, program: &Program, body: &Body, place: PlaceId) -> String {
        let mut names = Vec::new();
        let mut part = place;
        while let PlaceKind::Field { parent, field } = self[part].kind {
            names.push(field_name(program, self[parent].ty, field).as_str());
            part = parent;
        }
        names.push(if let PlaceKind::Variable(variable) = self[part].kind {
            body[variable].name.as_str()
        } else {
            "this"
        });
        names.reverse();
        names.join(".")
    }
}

/// The name that the source knows a field by: its property's, or its tuple element's.
fn field_name(db: &Program, owner: Ty, field: FieldId) -> Name {
    let name = db[field].name;
    if let FieldKind::Property(property) = db[field].kind {
        return db[property].name;
    }
    let position = name.as_str().strip_prefix("Item").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
    position.and_then(|position| *db.tuple_names(owner).get(position)?).unwrap_or(name)
}

/// Whether `ty` is a struct that can be assigned field by field. Those that the language knows cannot.
pub(crate) fn has_tracked_fields(db: &Program, ty: Ty) -> bool {
    const OPAQUE: [WellKnown; 3] = [WellKnown::NullableT, WellKnown::DateTime, WellKnown::TypedReference];
    ty.keyword().is_none()
        && db.is_struct(ty)
        && db.type_def(ty).is_some_and(|def| db[def].well_known.is_none_or(|known| !OPAQUE.contains(&known)))
}

fn tracked_fields(db: &Program, ty: Ty, rules: Rules) -> impl Iterator<Item = FieldRef> {
    db.instance_fields(ty).filter(move |field| {
        rules == Rules::Strict || (db[field.def].kind != FieldKind::FixedBuffer && !is_hidden_reference(db, field.def))
    })
}

/// For the sake of old programs, C# ignores the inaccessible reference-type fields of imported structs.
fn is_hidden_reference(db: &Program, field: FieldId) -> bool {
    let field = &db[field];
    let mut ty = field.ty;
    while let Some(element) = db.array_element(ty) {
        ty = element;
    }
    let is_value = db.type_param(ty).is_some() || (db.is_value_type(ty) && !db.is_pointer(ty));
    field.row.is_some() && field.accessibility != Accessibility::Public && !is_value
}

/// Whether `ty` is a struct with nothing to assign. `enclosing` ends the cycles of erroneous structs.
fn is_empty(db: &Program, ty: Ty, rules: Rules, enclosing: &mut Vec<Ty>) -> bool {
    /// Ends a generic struct that holds ever larger instances of itself.
    const MAX_DEPTH: usize = 64;
    if !has_tracked_fields(db, ty) || enclosing.len() > MAX_DEPTH {
        return false;
    }
    enclosing.contains(&ty)
        || tracked_fields(db, ty, rules).all(|field| {
            let field_ty = db.field_type(field);
            if db[field.def].ref_kind.is_by_ref() || !has_tracked_fields(db, field_ty) {
                return false;
            }
            enclosing.push(ty);
            let is_empty = is_empty(db, field_ty, rules, enclosing);
            enclosing.pop();
            is_empty
        })
}
