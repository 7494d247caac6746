//! The members of an imported type: indexed by name on first use, and each decoded when it is asked for.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whet_metadata::{
    Access, EventRow, FieldFlags, FieldRow, Image, MethodDefRow, MethodFlags, PropertyRow, TypeDefRow, Value,
};
use whet_syntax::Name;

use super::signature::Decoder;
use crate::symbols::{LazyConst, TypeEntry};
use crate::{
    Accessibility, Attributes, Const, Event, Field, FieldId, FieldKind, Member, MethodId, MethodKind, Program,
    Property, PropertyId, RefKind, SymbolFlags, Ty, TypeDefId, WellKnown,
};

#[derive(Clone, Copy)]
enum Row {
    Field(FieldRow),
    Method(MethodDefRow),
    Property(PropertyRow),
    Event(EventRow),
    Type(TypeEntry),
}

#[derive(Default)]
struct Group {
    /// Positions in `ImportedMembers::rows`.
    positions: SmallVec<[u32; 4]>,
    /// The name that the hash stands for, and its members.
    decoded: OnceLock<(Name, SmallVec<[Member; 2]>)>,
}

pub(crate) struct ImportedMembers {
    owner: TypeDefId,
    /// Fields, methods, properties, events and types. Private rows are left out, but for instance fields.
    rows: Vec<(Row, OnceLock<Member>)>,
    /// By the hash of the name, since most names are never asked for and so need no interning.
    by_name: FxHashMap<u64, Group>,
    /// For each accessor, the position of its property or event.
    accessors: OnceLock<FxHashMap<MethodDefRow, u32>>,
    indexer_positions: Vec<u32>,
    indexers: OnceLock<Box<[PropertyId]>>,
    instance_fields: OnceLock<Box<[FieldId]>>,
    all: OnceLock<Box<[Member]>>,
}

impl ImportedMembers {
    pub(crate) fn new(db: &Program, owner: TypeDefId, row: TypeDefRow) -> Self {
        let image = db.image(db[owner].assembly);
        let mut rows = Vec::with_capacity(image.fields(row).len() + image.methods(row).len());
        let mut by_name = FxHashMap::<u64, Group>::with_capacity_and_hasher(rows.capacity(), rustc_hash::FxBuildHasher);
        let mut add = |row, name: Option<&str>| {
            let position = rows.len() as u32;
            rows.push((row, OnceLock::new()));
            if let Some(name) = name {
                by_name.entry(Name::hash_text(name)).or_default().positions.push(position);
            }
            position
        };
        for (row, field) in image.fields(row).map(|row| (row, image.field(row))) {
            let is_private = field.flags.access() == Access::Private;
            if !is_private || !field.flags.contains(FieldFlags::STATIC) && db[owner].is_value_type() {
                let is_named = !is_private && !field.flags.contains(FieldFlags::RT_SPECIAL_NAME);
                add(Row::Field(row), is_named.then_some(field.name));
            }
        }
        for (row, method) in image.methods(row).map(|row| (row, image.method(row))) {
            if method.flags.access() != Access::Private {
                add(Row::Method(row), Some(method.name));
            }
        }
        let mut indexer_positions = Vec::new();
        for (row, property) in image.properties(row).map(|row| (row, image.property(row))) {
            let has_params = property.signature_blob.get(1).is_some_and(|&count| count > 0);
            if property.name.contains('.') {
            } else if !has_params {
                add(Row::Property(row), Some(property.name));
            } else if is_default_member(db, owner, property.name) {
                indexer_positions.push(add(Row::Property(row), None));
            }
        }
        for (row, event) in image.events(row).map(|row| (row, image.event(row))) {
            if !event.name.contains('.') {
                add(Row::Event(row), Some(event.name));
            }
        }
        for &(name, entry) in db.nested_types(owner) {
            add(Row::Type(entry), Some(name.as_str()));
        }
        Self {
            owner,
            rows,
            by_name,
            accessors: OnceLock::new(),
            indexer_positions,
            indexers: OnceLock::new(),
            instance_fields: OnceLock::new(),
            all: OnceLock::new(),
        }
    }

    pub(crate) fn named(&self, db: &Program, name: Name) -> &[Member] {
        let Some(group) = self.by_name.get(&name.text_hash()) else { return &[] };
        let (found, members) = group.decoded.get_or_init(|| {
            let members: SmallVec<[Member; 2]> = group.positions.iter().map(|&at| self.member(db, at)).collect();
            (members[0].name(db), members)
        });
        if *found == name { members } else { &[] }
    }

    pub(crate) fn all(&self, db: &Program) -> &[Member] {
        self.all.get_or_init(|| (0..self.rows.len() as u32).map(|at| self.member(db, at)).collect())
    }

    pub(crate) fn indexers(&self, db: &Program) -> &[PropertyId] {
        let decode = |&at| self.member(db, at).as_property();
        self.indexers.get_or_init(|| self.indexer_positions.iter().filter_map(decode).collect())
    }

    pub(crate) fn instance_fields(&self, db: &Program) -> &[FieldId] {
        self.instance_fields.get_or_init(|| {
            let image = db.image(db[self.owner].assembly);
            let is_instance =
                |row| matches!(row, Row::Field(row) if !image.field(row).flags.contains(FieldFlags::STATIC));
            let positions = (0..).zip(&self.rows).filter(|(_, entry)| is_instance(entry.0));
            positions.filter_map(|(at, _)| self.member(db, at).as_field()).collect()
        })
    }

    fn member(&self, db: &Program, position: u32) -> Member {
        let (row, cell) = &self.rows[position as usize];
        *cell.get_or_init(|| match *row {
            Row::Field(row) => db.import_field(self.owner, row).into(),
            Row::Property(row) => db.import_property(self.owner, row),
            Row::Event(row) => db.import_event(self.owner, row),
            Row::Type(entry) => db.type_of_entry(entry).into(),
            Row::Method(row) => {
                self.accessor(db, row).unwrap_or_else(|| db.import_method(self.owner, row, None)).into()
            }
        })
    }

    /// An accessor is decoded with its property or event, so that it has one id.
    fn accessor(&self, db: &Program, method: MethodDefRow) -> Option<MethodId> {
        let image = db.image(db[self.owner].assembly);
        let raw = image.method(method);
        if !raw.flags.contains(MethodFlags::SPECIAL_NAME) || raw.name.starts_with('.') || raw.name.starts_with("op_") {
            return None;
        }
        let position = *self.accessors.get_or_init(|| self.index_accessors(image)).get(&method)?;
        self.member(db, position).accessors(db).into_iter().flatten().find(|&id| db[id].row == Some(method))
    }

    fn index_accessors(&self, image: &Image) -> FxHashMap<MethodDefRow, u32> {
        let mut index = FxHashMap::default();
        for (position, entry) in (0..).zip(&self.rows) {
            let found = match entry.0 {
                Row::Property(row) => image.accessors(row),
                Row::Event(row) => image.accessors(row),
                _ => continue,
            };
            let methods = [found.getter, found.setter, found.adder, found.remover];
            index.extend(methods.into_iter().flatten().map(|method| (method, position)));
        }
        index
    }
}

/// Whether a property with parameters is an indexer. C# uses any other such property through its accessors.
fn is_default_member(db: &Program, owner: TypeDefId, name: &str) -> bool {
    let default = db.first_argument(&db[owner].attributes, WellKnown::DefaultMemberAttribute);
    default.and_then(|value| value.as_string()).is_none_or(|default| default == name)
}

impl Program {
    fn import_field(&self, owner: TypeDefId, row: FieldRow) -> FieldId {
        let assembly = self[owner].assembly;
        let image = self.image(assembly);
        let raw = image.field(row);
        let decoder = Decoder::new(self, owner);
        let mut field = Field::new(Name::new(raw.name), owner, Ty::ERROR);
        field.row = Some(row);
        field.accessibility = raw.flags.access().into();
        field.attributes = Attributes::imported(assembly, row);
        field.flags = self.imported_facts(assembly, row.into());
        match raw.signature().map(|sig| decoder.slot(&sig)) {
            Some(slot) if !slot.is_unsupported => {
                field.ty = decoder.annotate(slot.ty, row.into());
                field.flags.set(SymbolFlags::VOLATILE, slot.has(self, WellKnown::IsVolatile));
                if slot.is_by_ref {
                    field.ref_kind = if field.is_readonly() { RefKind::RefReadonly } else { RefKind::Ref };
                }
            }
            _ => field.flags |= SymbolFlags::UNSUPPORTED,
        }
        field.flags.set(SymbolFlags::STATIC, raw.flags.contains(FieldFlags::STATIC));
        field.flags.set(SymbolFlags::READONLY, raw.flags.contains(FieldFlags::INIT_ONLY));
        let mut constant = match field.ty {
            _ if raw.flags.contains(FieldFlags::LITERAL) => image.constant(row).as_ref().and_then(Const::from_metadata),
            Ty::DECIMAL if field.is_static() && field.is_readonly() => self.decimal_constant(&field.attributes),
            _ => None,
        };
        if constant.is_some() {
            field.flags = (field.flags | SymbolFlags::CONST) - SymbolFlags::READONLY;
        } else if raw.flags.contains(FieldFlags::RT_SPECIAL_NAME) {
            field.kind = FieldKind::EnumValue;
        } else if let Some(found) = self.attribute_arguments(&field.attributes, WellKnown::FixedBufferAttribute)
            && let [element, length] = &found.positional[..]
        {
            field.kind = FieldKind::FixedBuffer;
            field.ty = self.pointer(element.as_type().unwrap_or(Ty::ERROR));
            constant = length.as_int().map(Const::Int);
        }
        field.constant = constant.map(|value| Box::new(LazyConst::known(Some(value))));
        self.symbols.fields.push(field)
    }

    /// The two accessors of a property or an event, and the accessibility and flags that they give it.
    fn import_accessors(
        &self,
        owner: TypeDefId,
        member: Member,
        rows: [(Option<MethodDefRow>, MethodKind); 2],
    ) -> ([Option<MethodId>; 2], Accessibility, SymbolFlags) {
        let image = self.image(self[owner].assembly);
        let accessors = rows.map(|(row, kind)| {
            let row = row.filter(|&row| image.method(row).flags.access() != Access::Private)?;
            Some(self.import_method(owner, row, Some((kind, member))))
        });
        let methods = || accessors.iter().flatten().map(|&id| &self[id]);
        let shared = SymbolFlags::DISPATCHED | SymbolFlags::STATIC | SymbolFlags::SEALED | SymbolFlags::UNSUPPORTED;
        let flags = methods().fold(SymbolFlags::empty(), |flags, method| flags | method.flags & shared);
        (accessors, methods().map(|method| method.accessibility).max().unwrap_or(Accessibility::Private), flags)
    }

    fn import_property(&self, owner: TypeDefId, row: PropertyRow) -> Member {
        let assembly = self[owner].assembly;
        let image = self.image(assembly);
        let id = self.symbols.properties.reserve();
        let rows = image.accessors(row);
        let rows = [(rows.getter, MethodKind::Getter), (rows.setter, MethodKind::Setter)];
        let ([getter, setter], accessibility, flags) = self.import_accessors(owner, id.into(), rows);
        let mut property = Property::new(Name::new(image.property(row).name), owner, Ty::ERROR);
        if let Some(getter) = getter.map(|id| &self[id]) {
            (property.ty, property.ref_kind, property.params) =
                (getter.return_ty, getter.return_ref, getter.params.clone());
        } else if let Some((value, params)) = setter.and_then(|id| self[id].params.split_last()) {
            (property.ty, property.params) = (value.ty, params.into());
        }
        let flags = flags | self.imported_facts(assembly, row.into());
        let attributes = Attributes::imported(assembly, row);
        self.symbols
            .properties
            .fill(id, Property { accessibility, flags, getter, setter, attributes, ..property })
            .into()
    }

    fn import_event(&self, owner: TypeDefId, row: EventRow) -> Member {
        let assembly = self[owner].assembly;
        let image = self.image(assembly);
        let id = self.symbols.events.reserve();
        let rows = image.accessors(row);
        let rows = [(rows.adder, MethodKind::Adder), (rows.remover, MethodKind::Remover)];
        let ([adder, remover], accessibility, flags) = self.import_accessors(owner, id.into(), rows);
        let raw = image.event(row);
        let decoder = Decoder::new(self, owner);
        let ty = raw.handler_type.map_or(Ty::ERROR, |handle| decoder.annotate(decoder.handle(handle), row.into()));
        let mut flags = flags | self.imported_facts(assembly, row.into());
        if self.contains_error(ty) || adder.is_none() || remover.is_none() {
            flags |= SymbolFlags::UNSUPPORTED;
        }
        let attributes = Attributes::imported(assembly, row);
        let event =
            Event { accessibility, flags, adder, remover, attributes, ..Event::new(Name::new(raw.name), owner, ty) };
        self.symbols.events.fill(id, event).into()
    }
}

impl Const {
    /// `None` for a type or an array.
    pub(super) fn from_metadata(value: &Value) -> Option<Self> {
        Some(match *value {
            Value::Null => Self::Null,
            Value::Bool(value) => Self::Bool(value),
            Value::I8(value) => Self::Int(value.into()),
            Value::U8(value) => Self::Int(value.into()),
            Value::I16(value) => Self::Int(value.into()),
            Value::U16(value) | Value::Char(value) => Self::Int(value.into()),
            Value::I32(value) => Self::Int(value.into()),
            Value::U32(value) => Self::Int(value.into()),
            Value::I64(value) => Self::Int(value.into()),
            Value::U64(value) => Self::Int(value.into()),
            Value::F32(value) => Self::Float(value.into()),
            Value::F64(value) => Self::Float(value),
            Value::String(ref text) => Self::string(text),
            Value::Utf16(ref units) => Self::String(units[..].into()),
            Value::Type(_) | Value::Array(_) => return None,
        })
    }
}
