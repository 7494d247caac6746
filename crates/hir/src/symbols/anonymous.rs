//! The generic definitions behind anonymous objects, and behind natural delegate types that are not `Func` or `Action`.
//!
//! There is one definition for each shape. Their ids and names are not unique or ordered: codegen numbers those that
//! it meets.

use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use whet_syntax::Name;

use crate::symbols::{Bases, Constraints, MemberTable, SourceMembers};
use crate::{
    Accessibility, Const, Field, FieldKind, Method, MethodImplementation, MethodKind, Param, Program, Property,
    PropertyId, RefKind, SymbolFlags, Synthesized, Ty, TypeDef, TypeDefId, TypeDefKind, TypeOrigin, TypeParamOwner,
    WellKnown, names,
};

/// One place in a delegate's signature. The type is `None` where a type argument stands for it.
#[derive(PartialEq)]
struct Slot {
    ty: Option<Ty>,
    ref_kind: RefKind,
    is_params: bool,
    is_scoped: bool,
    default: Option<Const>,
}

#[derive(Default)]
pub(crate) struct AnonymousTypes {
    objects: Mutex<FxHashMap<Box<[Name]>, TypeDefId>>,
    delegates: Mutex<Vec<(Vec<Slot>, TypeDefId)>>,
}

impl Program {
    /// The type of `new { names = ... }` with properties of these types.
    pub(crate) fn anonymous_type(&self, names: &[Name], types: &[Ty]) -> Ty {
        let mut objects = self.anonymous.objects.lock().unwrap_or_else(PoisonError::into_inner);
        let def = objects.get(names).copied().unwrap_or_else(|| {
            let def = self.define_anonymous_type(names);
            objects.insert(names.into(), def);
            def
        });
        drop(objects);
        self.named(def, types)
    }

    /// The properties of an anonymous type, in order.
    #[doc(hidden)]
    pub fn anonymous_properties(&self, def: TypeDefId) -> impl Iterator<Item = PropertyId> {
        self.members(def).iter().filter_map(|member| member.as_property())
    }

    /// The compiler's delegate type with this signature. It keeps `params`, `scoped` and default values.
    #[doc(hidden)]
    pub fn anonymous_delegate(&self, params: &[Param], return_ref: RefKind, return_ty: Ty) -> Ty {
        let result = Param { ref_kind: return_ref, ..Param::new(*names::EMPTY, return_ty) };
        let mut args = Vec::new();
        let slot = |param: &Param| {
            let is_generic = self.can_be_type_argument(param.ty) && !param.is_params && !param.is_optional;
            if is_generic {
                args.push(param.ty);
            } else {
                self.any_part(param.ty, &mut |part| {
                    args.extend(self.type_param(part).map(|_| part));
                    false
                });
            }
            let Param { ref_kind, is_params, is_scoped, .. } = *param;
            let default = self.param_default(param).cloned();
            Slot { ty: (!is_generic).then_some(param.ty), ref_kind, is_params, is_scoped, default }
        };
        let shape: Vec<Slot> = params.iter().chain([&result]).map(slot).collect();
        let mut delegates = self.anonymous.delegates.lock().unwrap_or_else(PoisonError::into_inner);
        let known = delegates.iter().find(|entry| entry.0 == shape).map(|entry| entry.1);
        let def = known.unwrap_or_else(|| {
            let def = self.define_anonymous_delegate(&shape, args.len());
            delegates.push((shape, def));
            def
        });
        drop(delegates);
        self.named(def, &args)
    }

    fn define_generic(&self, origin: TypeOrigin, params: impl Iterator<Item = String>) -> TypeDefId {
        let (name, kind, base) = match origin {
            TypeOrigin::Anonymous => ("<>f__AnonymousType", TypeDefKind::Class, WellKnown::Object),
            _ => ("<>f__AnonymousDelegate", TypeDefKind::Delegate, WellKnown::MulticastDelegate),
        };
        let id = self.symbols.type_defs.reserve();
        let type_params = params.enumerate().map(|(index, name)| {
            self.add_type_param(Name::new(&name), TypeParamOwner::Type(id), index, |param| {
                param.constraints = Constraints::default().into();
            })
        });
        let mut def = TypeDef::new(self, id, Name::new(name), kind, type_params.collect(), origin);
        def.flags = SymbolFlags::SEALED | SymbolFlags::IMPLICIT;
        def.bases = OnceLock::from(Bases { class: Some(self.well_known_type(base, &[])), ..Bases::default() });
        self.symbols.type_defs.fill(id, def)
    }

    fn define_anonymous_type(&self, names: &[Name]) -> TypeDefId {
        let def = self.define_generic(TypeOrigin::Anonymous, names.iter().map(|name| format!("<{name}>j__TPar")));
        let types = self.type_args(self[def].self_ty);
        let mut members = SourceMembers::default();
        let method = |name: Name, kind, return_ty, body| Method {
            kind,
            accessibility: Accessibility::Public,
            flags: SymbolFlags::IMPLICIT,
            implementation: MethodImplementation::Synthesized(body),
            ..Method::new(name, def, return_ty)
        };
        for (&name, &ty) in names.iter().zip(types) {
            let id = self.symbols.properties.reserve();
            let field = self.symbols.fields.push(Field {
                kind: FieldKind::Property(id),
                flags: SymbolFlags::READONLY | SymbolFlags::IMPLICIT,
                ..Field::new(Name::new(&format!("<{name}>i__Field")), def, ty)
            });
            let getter = method(Name::new(&format!("get_{name}")), MethodKind::Getter, ty, Synthesized::Getter(field));
            let getter = self.symbols.methods.push(Method { associated: Some(id.into()), ..getter });
            let property =
                Property { getter: Some(getter), backing_field: Some(field), ..Property::new(name, def, ty) };
            self.symbols.properties.fill(id, property);
            for member in [field.into(), id.into(), getter.into()] {
                members.add(self, member);
            }
        }
        let params = names.iter().zip(types).map(|(&name, &ty)| Param::new(name, ty)).collect();
        let constructor = method(*names::CONSTRUCTOR, MethodKind::Constructor, Ty::VOID, Synthesized::AnonymousNew);
        members.add(self, self.symbols.methods.push(Method { params, ..constructor }).into());
        for (name, result, param, body) in [
            (*names::EQUALS, Ty::BOOL, Some(Ty::OBJECT), Synthesized::AnonymousEquals),
            (*names::GET_HASH_CODE, Ty::INT, None, Synthesized::AnonymousGetHashCode),
            (*names::TO_STRING, Ty::STRING, None, Synthesized::AnonymousToString),
        ] {
            let mut method = method(name, MethodKind::Ordinary, result, body);
            method.flags |= SymbolFlags::OVERRIDE;
            method.params = param.map(|ty| Param::new(*names::VALUE, ty)).into_iter().collect();
            members.add(self, self.symbols.methods.push(method).into());
        }
        self[def].members.get_or_init(|| MemberTable::Source(members));
        def
    }

    fn define_anonymous_delegate(&self, shape: &[Slot], arity: usize) -> TypeDefId {
        let def = self.define_generic(TypeOrigin::AnonymousDelegate, (1..=arity).map(|number| format!("T{number}")));
        let mut fresh = self.type_args(self[def].self_ty).iter().copied();
        let mut param = |(index, slot): (usize, &Slot)| {
            let ty = match slot.ty {
                Some(concrete) => self.replace_type_params(concrete, &mut |_| fresh.next()),
                None => fresh.next().unwrap_or(Ty::ERROR),
            };
            let name = if shape.len() == 2 { "arg".to_owned() } else { format!("arg{}", index + 1) };
            let Slot { ref_kind, is_params, is_scoped, .. } = *slot;
            let param = Param { ref_kind, is_params, is_scoped, ..Param::new(Name::new(&name), ty) };
            param.with_default(slot.default.clone())
        };
        let mut params: Vec<Param> = shape.iter().enumerate().map(&mut param).collect();
        let result = params.pop().expect("a shape ends with its result");
        let invoke = Method {
            params: params.into(),
            return_ref: result.ref_kind,
            ..Method::new(*names::INVOKE, def, result.ty)
        };
        let mut members = SourceMembers::default();
        for method in [Method::delegate_constructor(def), invoke.into_delegate_method()] {
            members.add(self, self.symbols.methods.push(method).into());
        }
        self[def].members.get_or_init(|| MemberTable::Source(members));
        def
    }
}
