//! The members that a record gets unless it declares them.

use whet_hir::{FieldRef, PropertyRef, RecordMember, Ty, WellKnown};

use super::Member;
use crate::il::{Instruction, Method, Op, Type};
use crate::lower::concat::to_string;
use crate::translate::runtime;
use crate::tree::Node;

impl<'t> Member<'t> {
    pub(super) fn record(&self, kind: RecordMember) -> Node<'t> {
        let (t, unit, parameters) = (self.t, self.unit, &self.parameters[..]);
        t.ret(match kind {
            RecordMember::EqualityContract => {
                let token = Instruction::Type(Op::Ldtoken, unit.self_type());
                t.call(
                    unit.runtime(&runtime::TYPE_FROM_HANDLE),
                    &[t.apply(token, &[], unit.known(WellKnown::RuntimeTypeHandle, &[]))],
                )
            }
            RecordMember::ToString => self.record_text(),
            RecordMember::PrintMembers => self.print_members(),
            RecordMember::OperatorNotEquals => t.not(t.call(self.sibling(RecordMember::OperatorEquals), parameters)),
            RecordMember::OperatorEquals if self.is_struct() => {
                t.call(self.sibling(RecordMember::Equals), &[t.address(parameters[0]), parameters[1]])
            }
            RecordMember::OperatorEquals => {
                let equals = t.call_virtual(self.sibling(RecordMember::Equals), parameters);
                t.or(t.equal(parameters[0], parameters[1]), t.and(t.is_not_null(parameters[0]), equals))
            }
            RecordMember::GetHashCode => self.hash_fields(match self.inherited(kind) {
                Some(base) => Some(t.call(base, &[self.this()])),
                None if self.is_struct() => None,
                None => Some(self.with_comparer(&runtime::COMPARER_HASH, &[self.contract_of(self.this())])),
            }),
            RecordMember::EqualsObject => self.equals_object(),
            RecordMember::EqualsBase => {
                t.call_virtual(self.sibling(RecordMember::EqualsObject), &[self.this(), parameters[0]])
            }
            RecordMember::Equals => self.equals_record(parameters[0]),
            RecordMember::Clone => t.new_object(self.sibling(RecordMember::CopyConstructor), &[self.this()]),
            RecordMember::CopyConstructor => self.copy_from(parameters[0]),
            RecordMember::Deconstruct => {
                let members = unit.db.positional_members(unit.owner);
                t.block(
                    &members
                        .iter()
                        .zip(parameters)
                        .map(|(&(member, owner), out)| t.assign(t.deref(out), self.read(member, owner)))
                        .collect::<Vec<_>>(),
                )
            }
        })
    }

    fn record_type(&self) -> Ty {
        self.unit.db[self.unit.owner].self_ty
    }

    fn is_struct(&self) -> bool {
        self.unit.db[self.unit.owner].is_value_type()
    }

    fn find(&self, record: Ty, kind: RecordMember) -> Method {
        let found = self.unit.db.record_method(record, kind).map(|method| self.unit.translate.method(method));
        found.unwrap_or_else(|| self.unit.missing(&self.unit.db.display(record), &format!("{kind:?}")))
    }

    fn sibling(&self, kind: RecordMember) -> Method {
        self.find(self.record_type(), kind)
    }

    /// The member of the base record, if there is one.
    fn inherited(&self, kind: RecordMember) -> Option<Method> {
        let base =
            self.unit.db.base_type(self.record_type()).filter(|&base| base != Ty::OBJECT && !self.is_struct())?;
        Some(self.find(base, kind))
    }

    fn call_sibling(&self, kind: RecordMember, argument: Node<'t>) -> Node<'t> {
        self.t.invoke(
            if self.is_struct() { Op::Call } else { Op::Callvirt },
            self.sibling(kind),
            None,
            &[self.this(), argument],
        )
    }

    fn contract_of(&self, record: Node<'t>) -> Node<'t> {
        self.t.call_virtual(self.sibling(RecordMember::EqualityContract), &[record])
    }

    /// The value of a field or a property, which may be inherited.
    fn read(&self, member: whet_hir::Member, owner: Ty) -> Node<'t> {
        let db = self.unit.db;
        let value = if let whet_hir::Member::Field(def) = member {
            self.t.field(self.this(), self.unit.translate.field(FieldRef { def, owner }))
        } else {
            let getter = member.as_property().and_then(|def| db.getter(PropertyRef { def, owner }));
            self.call_own(getter.expect("a printed or positional property can be read"), &[])
        };
        if self.t.symbols.referent(value.ty).is_some() { self.t.deref(value) } else { value }
    }

    fn equals_object(&self) -> Node<'t> {
        let (t, ty, other) = (self.t, self.unit.self_type(), self.parameters[0]);
        if !self.is_struct() {
            return self.call_sibling(RecordMember::Equals, t.type_op(Op::Isinst, ty, other, ty));
        }
        let is_same_type = t.is_not_null(t.type_op(Op::Isinst, ty, other, Type::OBJECT));
        t.and(is_same_type, self.call_sibling(RecordMember::Equals, t.type_op(Op::UnboxAny, ty, other, ty)))
    }

    fn equals_record(&self, other: Node<'t>) -> Node<'t> {
        let (t, this) = (self.t, self.this());
        if self.is_struct() {
            return self.fields_equal(t.bool(true), other);
        }
        let is_alike = if let Some(base) = self.inherited(RecordMember::Equals) {
            t.call(base, &[this, other])
        } else {
            let contracts = [self.contract_of(this), self.contract_of(other)];
            t.and(t.is_not_null(other), t.call(self.unit.runtime(&runtime::TYPE_EQUALITY), &contracts))
        };
        t.or(t.equal(this, other), self.fields_equal(is_alike, other))
    }

    fn copy_from(&self, original: Node<'t>) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        let mut steps = vec![match self.inherited(RecordMember::CopyConstructor) {
            Some(base) => t.call(base, &[self.this(), original]),
            None => t.call(unit.runtime(&runtime::OBJECT_NEW), &[self.this()]),
        }];
        steps.extend(
            unit.db
                .instance_fields_of(unit.owner)
                .iter()
                .map(|&field| t.assign(self.own_field(field), self.field(original, field))),
        );
        t.block(&steps)
    }

    fn append(&self, builder: Node<'t>, text: &str) -> Node<'t> {
        self.t.call_virtual(self.unit.runtime(&runtime::APPEND_STRING), &[builder, self.t.string(text)])
    }

    /// `Name { A = 1, B = x }`.
    fn record_text(&self) -> Node<'t> {
        let (t, unit, mut steps) = (self.t, self.unit, Vec::new());
        let builder = t.copy(t.new_object(unit.runtime(&runtime::STRING_BUILDER_NEW), &[]), &mut steps);
        steps.push(self.append(builder, &format!("{} {{ ", unit.db[unit.owner].name)));
        steps.push(t.when(self.call_sibling(RecordMember::PrintMembers, builder), self.append(builder, " ")));
        t.then(&steps, t.call_virtual(unit.runtime(&runtime::OBJECT_TO_STRING), &[self.append(builder, "}")]))
    }

    fn print_members(&self) -> Node<'t> {
        let (t, unit, builder) = (self.t, self.unit, self.parameters[0]);
        let members = unit.db.printable_members(unit.owner);
        let inherited = self.inherited(RecordMember::PrintMembers).map(|base| t.call(base, &[self.this(), builder]));
        if members.is_empty() {
            return inherited.unwrap_or(t.bool(false));
        }
        // A record that holds itself then throws rather than overflows the stack.
        let guard = unit.translate.runtime(&runtime::ENSURE_STACK).filter(|_| !self.is_struct());
        let mut steps: Vec<_> = guard.map(|guard| t.call(guard, &[])).into_iter().collect();
        steps.extend(inherited.map(|has_printed| t.when(has_printed, self.append(builder, ", "))));
        for (position, &member) in members.iter().enumerate() {
            steps.push(
                self.append(builder, &format!("{}{} = ", if position == 0 { "" } else { ", " }, member.name(unit.db))),
            );
            steps.push(t.call_virtual(
                unit.runtime(&runtime::APPEND_STRING),
                &[builder, to_string(unit, t, self.read(member, self.record_type()))],
            ));
        }
        t.then(&steps, t.bool(true))
    }
}
