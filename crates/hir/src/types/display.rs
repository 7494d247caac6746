//! Types and members as messages name them.

use std::fmt::Write as _;

use crate::{
    Member, MethodKind, MethodRef, NamespaceId, Param, Program, RefKind, Ty, TyKind, TypeDefId, TypeOrigin, WellKnown,
};

/// Longer text is cut, which also bounds the work on a type that doubles at each level.
const MAX_LENGTH: usize = 400;

impl Program {
    /// A type as it is written in C#, without its namespace.
    pub fn display(&self, ty: Ty) -> String {
        let mut text = String::new();
        self.write_type(ty, &mut text);
        text
    }

    /// A type as it is written in C#, with the namespace of its outermost definition.
    pub fn display_qualified(&self, ty: Ty) -> String {
        let is_plain = ty.keyword().is_none() && self.tuple_elements(ty).is_none() && self.strip_nullable(ty) == ty;
        match self.type_def(ty).map(|def| self.namespace_name(self[def].namespace)) {
            Some(namespace) if is_plain && !namespace.is_empty() => format!("{namespace}.{}", self.display(ty)),
            _ => self.display(ty),
        }
    }

    /// A namespace's dotted name; empty for the global one.
    #[doc(hidden)]
    pub fn namespace_name(&self, namespace: NamespaceId) -> &str {
        &self[namespace].full_name
    }

    /// A member's declaration, as `Owner.Name` with any parameter types.
    pub fn display_member(&self, member: impl Into<Member>) -> String {
        match member.into() {
            Member::Type(def) => self.display(self[def].self_ty),
            Member::Method(method) => self.display_method(self.method_ref(method)),
            Member::Field(id) => format!("{}.{}", self.display_member(self[id].owner), self[id].name),
            Member::Event(id) => format!("{}.{}", self.display_member(self[id].owner), self[id].name),
            Member::Property(id) if self[id].params.is_empty() => {
                format!("{}.{}", self.display_member(self[id].owner), self[id].name)
            }
            Member::Property(id) => {
                let params = self.display_params(&self[id].params, |param| param.ty);
                format!("{}.this[{params}]", self.display_member(self[id].owner))
            }
        }
    }

    /// A method with its type arguments applied, as `Owner.Name<T>(int, ref string)`.
    pub fn display_method(&self, method: MethodRef) -> String {
        let def = &self[method.def];
        let accessor = |keyword| def.associated.map(|owner| format!("{}.{keyword}", self.display_member(owner)));
        let special = match def.kind {
            MethodKind::Getter => accessor("get"),
            MethodKind::Setter => accessor(if def.is_init_only() { "init" } else { "set" }),
            MethodKind::Adder => accessor("add"),
            MethodKind::Remover => accessor("remove"),
            _ => None,
        };
        if let Some(text) = special {
            return text;
        }
        let owner = self.display(method.owner);
        let mut text = match def.kind {
            MethodKind::Constructor | MethodKind::StaticConstructor => format!("{owner}.{}", self[def.owner].name),
            MethodKind::Destructor => format!("{owner}.~{}", self[def.owner].name),
            MethodKind::LocalFunction => def.name.to_string(),
            MethodKind::Lambda => "lambda".to_owned(),
            _ => format!("{owner}.{}", def.name),
        };
        let own: Vec<Ty> = def.type_params.iter().map(|&param| self[param].ty).collect();
        let args = if method.type_args.is_empty() { &own } else { &self[method.type_args] };
        self.write_arguments(args, &mut text);
        let params = self.display_params(&def.params, |param| self.substitute(param.ty, self.substitution(method)));
        format!("{text}({params})")
    }

    fn display_params(&self, params: &[Param], type_of: impl Fn(&Param) -> Ty) -> String {
        let one = |param: &Param| {
            let modifier = if param.is_params { "params " } else { param.ref_kind.prefix() };
            format!("{modifier}{}", self.display(type_of(param)))
        };
        params.iter().map(one).collect::<Vec<_>>().join(", ")
    }

    fn write_type(&self, ty: Ty, out: &mut String) {
        if out.len() > MAX_LENGTH {
            return out.push('…');
        }
        match self.kind(ty) {
            TyKind::Error => out.push('?'),
            TyKind::Dynamic => out.push_str("dynamic"),
            TyKind::Param(param) => out.push_str(self[*param].name.as_str()),
            TyKind::Pointer(pointee) => {
                crate::deep(|| self.write_type(*pointee, out));
                out.push('*');
            }
            TyKind::Array { .. } => {
                let (mut element, mut ranks) = (ty, String::new());
                while let TyKind::Array { element: inner, rank } = *self.kind(element) {
                    _ = write!(ranks, "[{}]", ",".repeat(rank as usize - 1));
                    element = inner;
                }
                crate::deep(|| self.write_type(element, out));
                out.push_str(&ranks);
            }
            TyKind::FunctionPointer(signature) => {
                let is_managed = signature.convention == crate::CallingConvention::Managed;
                out.push_str(if is_managed { "delegate*<" } else { "delegate* unmanaged<" });
                let parts = signature.params.iter().copied().chain([(signature.return_ref, signature.return_ty)]);
                write_separated(parts, out, |(ref_kind, ty): (RefKind, Ty), out| {
                    out.push_str(ref_kind.prefix());
                    self.write_type(ty, out);
                });
                out.push('>');
            }
            TyKind::Named { def, args, .. } => self.write_named(ty, *def, &self[*args], out),
        }
    }

    fn write_named(&self, ty: Ty, def: TypeDefId, args: &[Ty], out: &mut String) {
        if let Some(keyword) = ty.keyword() {
            out.push_str(keyword);
        } else if let Some(underlying) = self.argument_of(ty, WellKnown::NullableT) {
            crate::deep(|| self.write_type(underlying, out));
            out.push('?');
        } else if let Some(elements) = self.tuple_elements(ty).filter(|elements| elements.len() > 1) {
            out.push('(');
            write_separated(elements.iter().enumerate(), out, |(index, &element), out| {
                self.write_type(element, out);
                if let Some(Some(name)) = self.tuple_names(ty).get(index) {
                    _ = write!(out, " {name}");
                }
            });
            out.push(')');
        } else if matches!(self[def].origin, TypeOrigin::Anonymous) {
            out.push_str("{ ");
            write_separated(self.anonymous_properties(def).zip(args), out, |(property, &ty), out| {
                self.write_type(ty, out);
                _ = write!(out, " {}", self[property].name);
            });
            out.push_str(" }");
        } else {
            if let Some(outer) = self.enclosing_type(ty) {
                crate::deep(|| self.write_type(outer, out));
                out.push('.');
            }
            out.push_str(self[def].name.as_str());
            self.write_arguments(&args[args.len().saturating_sub(self[def].arity as usize)..], out);
        }
    }

    fn write_arguments(&self, args: &[Ty], out: &mut String) {
        if !args.is_empty() {
            out.push('<');
            write_separated(args, out, |&arg, out| self.write_type(arg, out));
            out.push('>');
        }
    }
}

fn write_separated<T>(items: impl IntoIterator<Item = T>, out: &mut String, write: impl Fn(T, &mut String)) {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push_str(", ");
        }
        write(item, out);
    }
}
