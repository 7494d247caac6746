//! Attributes go only where their class allows, and only as often (§22.2.2).

use whet_diagnostics::Code;

use super::Checker;
use crate::{Attributes, FieldKind, Member, MethodKind, Param, Program, Report, Ty, TypeDefKind, TypeParamId};

/// What an attribute is on.
#[derive(Clone, Copy)]
pub(super) enum AttributeTarget<'a> {
    Assembly,
    Module,
    Member(Member),
    /// With the method or indexer that has it.
    Param(&'a Param, Member),
    Return,
    TypeParam,
}

impl AttributeTarget<'_> {
    /// Its bit in `System.AttributeTargets`, and a word for it.
    fn describe(self, db: &Program) -> (u32, &'static str) {
        match self {
            Self::Assembly => (0x1, "assembly"),
            Self::Module => (0x2, "module"),
            Self::Member(Member::Type(def)) => match db[def].kind {
                TypeDefKind::Class => (0x4, "class"),
                TypeDefKind::Struct => (0x8, "struct"),
                TypeDefKind::Enum => (0x10, "enum"),
                TypeDefKind::Interface => (0x400, "interface"),
                TypeDefKind::Delegate => (0x1000, "delegate"),
            },
            Self::Member(Member::Method(id))
                if matches!(db[id].kind, MethodKind::Constructor | MethodKind::StaticConstructor) =>
            {
                (0x20, "constructor")
            }
            Self::Member(Member::Method(_)) => (0x40, "method"),
            Self::Member(Member::Property(_)) => (0x80, "property"),
            Self::Member(Member::Field(_)) => (0x100, "field"),
            Self::Member(Member::Event(_)) => (0x200, "event"),
            Self::Param(..) => (0x800, "parameter"),
            Self::Return => (0x2000, "return value"),
            Self::TypeParam => (0x4000, "type parameter"),
        }
    }
}

impl Checker<'_> {
    /// The attributes on a member, and on its parameters, type parameters and return value.
    pub(super) fn attributes_of(&mut self, member: Member) {
        let db = self.db;
        let type_params: &[TypeParamId] = match member {
            Member::Method(id) => {
                self.attributes(&db[id].return_attributes, AttributeTarget::Return);
                &db[id].type_params
            }
            Member::Type(def) => db[def].own_type_params(),
            Member::Field(id) if db[id].kind == FieldKind::EnumValue => return,
            _ => &[],
        };
        self.attributes(member.attributes(db), AttributeTarget::Member(member));
        for &param in type_params {
            self.attributes(&db[param].attributes, AttributeTarget::TypeParam);
        }
        // `BeginInvoke` and `EndInvoke` repeat the parameters of `Invoke`.
        let is_copy = member
            .as_method()
            .is_some_and(|id| db[db[id].owner].kind == TypeDefKind::Delegate && db[id].name != "Invoke");
        for param in member.params(db).iter().filter(|_| !is_copy) {
            self.attributes(&param.attributes, AttributeTarget::Param(param, member));
        }
    }

    pub(super) fn attributes(&mut self, attributes: &Attributes, target: AttributeTarget<'_>) {
        let db = self.db;
        let mut seen: Vec<Ty> = Vec::new();
        for attribute in attributes.source() {
            let (class, bound) = (db.attribute_class(attribute), db.bound_attribute(attribute));
            if class == Ty::ERROR {
                continue;
            }
            let span = db.tree(attribute.scope.file)[attribute.syntax.name].span;
            let (usage, (bit, declaration)) = (db.attribute_usage(class), target.describe(db));
            db.check_all_constraints(class, span, self.diags);
            self.first(
                span,
                &[
                    (
                        db.contains_type_param(class),
                        Code::CS8968,
                        "an attribute's type arguments cannot use type parameters",
                    ),
                    (
                        db.contains_dynamic(class) || db.contains_tuple_names(class),
                        Code::CS8970,
                        "an attribute's type arguments cannot use `dynamic` or tuple names",
                    ),
                ],
            );
            if usage.targets & bit == 0 {
                let class = db.display(class);
                self.diags.report(Code::CS0592, span, format!("`{class}` cannot be put on this {declaration}"));
            } else if !usage.allow_multiple && seen.iter().any(|&earlier| db.type_def(earlier) == db.type_def(class)) {
                let class = db.display(class);
                self.diags.report(Code::CS0579, span, format!("`{class}` can be used only once here"));
            } else if let Some((which, bound)) = db.as_well_known(class).zip(bound) {
                self.attribute_placement(which, span, target);
                self.attribute_arguments(which, attribute, bound, target);
            }
            seen.push(class);
        }
    }
}
