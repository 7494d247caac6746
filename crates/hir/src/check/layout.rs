//! The layout of structs: no struct holds itself (§16.4.2), and the attributes that place fields are consistent.

use rustc_hash::FxHashSet;
use whet_diagnostics::Code;

use super::Checker;
use crate::{FieldKind, Program, Report, Ty, TypeDefId, TypeDefKind, WellKnown};

/// `LayoutKind.Explicit`.
const EXPLICIT: i128 = 2;

impl Checker<'_> {
    pub(super) fn layout(&mut self, def: TypeDefId) {
        let db = self.db;
        if db[def].kind == TypeDefKind::Struct {
            self.self_containment(def);
            self.inline_array(def);
        }
        let is_explicit =
            db.first_argument(&db[def].attributes, WellKnown::StructLayoutAttribute).and_then(|kind| kind.as_int())
                == Some(EXPLICIT);
        for field in db.members(def).iter().filter_map(|member| member.as_field()).map(|id| &db[id]) {
            match db.source_attributes(&field.attributes, WellKnown::FieldOffsetAttribute).next() {
                Some(offset) => {
                    self.first(
                        db.tree(offset.scope.file)[offset.syntax.name].span,
                        &[
                            (field.is_static(), Code::CS0637, "a static field or a constant cannot have `FieldOffset`"),
                            (
                                !is_explicit,
                                Code::CS0636,
                                "`FieldOffset` needs `StructLayout(LayoutKind.Explicit)` on the type",
                            ),
                        ],
                    );
                }
                None if is_explicit && !field.is_static() => {
                    self.diags.report(
                        Code::CS0625,
                        field.span.unwrap_or_default(),
                        "in an explicit layout, every instance field needs `FieldOffset`",
                    );
                }
                None => {}
            }
        }
    }

    fn self_containment(&mut self, def: TypeDefId) {
        let db = self.db;
        let mut seen = FxHashSet::default();
        for &field in db.instance_fields_of(def).iter().filter(|&&field| !db[field].ref_kind.is_by_ref()) {
            if holds(db, db[field].ty, def, &mut seen) {
                let ty = db.display(db[field].ty);
                return match db[field].kind {
                    FieldKind::Capture(_) => self.diags.report(
                        Code::CS9121,
                        self.span(field),
                        format!("capturing this `{ty}` would put the struct inside itself"),
                    ),
                    _ => self.diags.report(
                        Code::CS0523,
                        self.span(field),
                        format!("this `{ty}` would put the struct inside itself"),
                    ),
                };
            }
        }
    }

    fn inline_array(&mut self, def: TypeDefId) {
        let db = self.db;
        if !db.has_attribute(&db[def].attributes, WellKnown::InlineArrayAttribute) {
            return;
        }
        let is_explicit =
            db.first_argument(&db[def].attributes, WellKnown::StructLayoutAttribute).and_then(|kind| kind.as_int())
                == Some(EXPLICIT);
        self.each(
            self.span(def),
            &[
                (is_explicit, Code::CS9168, "an inline array cannot have an explicit layout"),
                (
                    db.instance_fields_of(def).len() != 1,
                    Code::CS9169,
                    "an inline array must have exactly one instance field",
                ),
            ],
        );
        if let [only] = *db.instance_fields_of(def) {
            let field = &db[only];
            let is_plain = !field.is_required()
                && !field.is_readonly()
                && !field.is_volatile()
                && field.kind != FieldKind::FixedBuffer;
            self.each(
                self.span(only),
                &[(
                    !is_plain,
                    Code::CS9180,
                    "an inline array's field cannot be `required`, `readonly`, `volatile` or a fixed-size buffer",
                )],
            );
        }
    }
}

/// Whether a value of `ty` has some construction of `target` inside it. `seen` holds the types already searched.
fn holds(db: &Program, ty: Ty, target: TypeDefId, seen: &mut FxHashSet<Ty>) -> bool {
    /// Past this many, the search is lost in some other struct's endless expansion, which is reported there.
    const MAX_TYPES: usize = 2_000;
    let Some(def) = db.type_def(ty).filter(|_| db.is_struct(ty) && !ty.is_simple()) else { return false };
    if def == target {
        return true;
    }
    let can_lead_back = db[def].is_source() || !db.type_args(ty).is_empty();
    can_lead_back
        && seen.len() < MAX_TYPES
        && seen.insert(ty)
        && db.instance_fields(ty).any(|field| {
            !db[field.def].ref_kind.is_by_ref() && crate::deep(|| holds(db, db.field_type(field), target, seen))
        })
}
