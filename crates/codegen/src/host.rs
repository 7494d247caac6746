//! The types that receive synthesized members.
//!
//! Code is lowered with `!!n` standing for the n-th type parameter of the member and the local functions around it.
//! A synthesized type takes the first few of those as its own, so whatever moves into it is renumbered here.

use whet_hir::{TypeParamId, WellKnown};
use whet_metadata::{Access, FieldFlags, GenericParamFlags, MethodFlags, TypeFlags};

use crate::declare;
use crate::il::{
    Field, FieldDef, GenericParamDef, Method, MethodDef, Scope, SignatureData, Substitution, Symbols, Type, TypeData,
    TypeDef, TypeList, TypeName,
};
use crate::translate::runtime;
use crate::tree::{Arena, Node, Tree};
use crate::unit::Unit;

/// The owner of the member being compiled, or a type synthesized inside it.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    /// The type as the member's code sees it.
    pub(crate) ty: Type,
    /// `None` for the owner itself.
    name: Option<TypeName>,
    /// How many of the type parameters in scope are the host's own.
    pub(crate) moved: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum HostKind {
    Class,
    Struct,
    Static,
}

const CONSTRUCTOR: MethodFlags =
    MethodFlags::HIDE_BY_SIG.union(MethodFlags::SPECIAL_NAME).union(MethodFlags::RT_SPECIAL_NAME);

/// `!!start` and the parameters after it, up to `end`.
pub(crate) fn method_parameters(symbols: &Symbols, range: std::ops::Range<usize>) -> TypeList {
    range.map(|index| symbols.ty(&TypeData::MethodParameter(index as u32))).collect()
}

impl Host {
    pub(crate) fn owner(unit: &Unit<'_>) -> Self {
        Self { ty: unit.self_type(), name: None, moved: 0 }
    }

    /// A private type in the owner, generic over the owner's type parameters and `type_params`. Asking for the same
    /// name again gives the same type.
    pub(crate) fn nested(unit: &Unit<'_>, name: &str, kind: HostKind, type_params: &[TypeParamId]) -> Self {
        let (symbols, moved) = (unit.symbols, type_params.len());
        let scope = Scope::NestedIn(unit.translate.type_name(unit.owner));
        let name = symbols.type_name(scope, "", &if moved == 0 { name.to_owned() } else { format!("{name}`{moved}") });
        let mut arguments = TypeList::from(symbols.type_arguments(unit.self_type()));
        arguments.extend(method_parameters(symbols, 0..moved));
        let host = Self { ty: symbols.named(name, kind == HostKind::Struct, &arguments), name: Some(name), moved };
        let new = || {
            let base = if kind == HostKind::Struct { unit.known(WellKnown::ValueType, &[]) } else { Type::OBJECT };
            let mut flags = TypeFlags::nested(Access::Private) | TypeFlags::SEALED | TypeFlags::BEFORE_FIELD_INIT;
            flags.set(TypeFlags::ABSTRACT, kind == HostKind::Static);
            let params = [&unit.db[unit.owner].type_params[..], type_params].concat();
            let generic_params = host.generic_params(unit, &params, moved);
            TypeDef {
                generic_params,
                attributes: declare::compiler_generated(unit),
                ..TypeDef::new(name, flags, Some(base))
            }
        };
        unit.with_type(name, new, |_| {});
        host
    }

    /// Copies of type parameters, with their constraints as code in this host sees them.
    pub(crate) fn generic_params(
        self,
        unit: &Unit<'_>,
        params: &[TypeParamId],
        in_scope: usize,
    ) -> Vec<GenericParamDef> {
        let copy = |&param: &TypeParamId| {
            let mut def = declare::generic_param(unit, param);
            def.flags -= GenericParamFlags::COVARIANT | GenericParamFlags::CONTRAVARIANT;
            def.attributes.clear();
            def.constraints =
                self.renumber(unit, in_scope, |it| def.constraints.iter().map(|c| it.ty(c.ty).into()).collect());
            def
        };
        params.iter().map(copy).collect()
    }

    fn renumber<R>(self, unit: &Unit<'_>, in_scope: usize, apply: impl FnOnce(Substitution<'_>) -> R) -> R {
        let symbols = unit.symbols;
        let mut method_arguments = TypeList::new();
        if self.moved > 0 {
            let first = unit.db[unit.owner].type_params.len();
            method_arguments
                .extend((first..first + self.moved).map(|index| symbols.ty(&TypeData::TypeParameter(index as u32))));
            method_arguments.extend(method_parameters(symbols, 0..in_scope - self.moved));
        }
        apply(Substitution { symbols, type_arguments: &[], method_arguments: &method_arguments })
    }

    pub(crate) fn definition(self, unit: &Unit<'_>) -> Type {
        unit.symbols.construct(self.ty, &[])
    }

    fn edit(self, unit: &Unit<'_>, edit: impl FnOnce(&mut TypeDef)) {
        if let Some(name) = self.name {
            unit.with_type(name, || unreachable!("a host's type is added with it"), edit);
        }
    }

    pub(crate) fn implement(self, unit: &Unit<'_>, interface: Type) {
        let interface = self.renumber(unit, self.moved, |it| it.ty(interface));
        self.edit(unit, |def| def.interfaces.push(interface.into()));
    }

    pub(crate) fn add_field(self, unit: &Unit<'_>, name: &str, ty: Type, flags: FieldFlags) -> Field {
        let declared = unit.symbols.field(self.definition(unit), name, self.renumber(unit, self.moved, |it| it.ty(ty)));
        self.edit(unit, |def| def.fields.push(FieldDef::new(declared, flags | Access::Public.into())));
        unit.symbols.field_on(self.ty, declared)
    }

    /// Names a method of the host. Its own type parameters follow the host's in the numbering of `signature`.
    pub(crate) fn method(self, unit: &Unit<'_>, name: &str, signature: &SignatureData) -> Method {
        let in_scope = self.moved + signature.generic_arity as usize;
        let signature = self.renumber(unit, in_scope, |it| it.signature(unit.symbols.signature(signature)));
        unit.symbols.method(self.ty, name, &unit.symbols[signature])
    }

    /// Adds a method that [`Self::method`] named.
    pub(crate) fn define(self, unit: &Unit<'_>, mut def: MethodDef) {
        def.method = unit.symbols.method_on(self.definition(unit), def.method);
        self.renumber(unit, self.moved + def.generic_params.len(), |it| it.apply_to_body(&mut def));
        if self.name.is_some() { self.edit(unit, |host| host.methods.push(def)) } else { unit.add_method(def) }
    }

    /// Adds a method whose body `build` makes from `this`, if it has one, and its parameters.
    pub(crate) fn synthesize(
        self,
        unit: &Unit<'_>,
        def: MethodDef,
        signature: &SignatureData,
        build: impl for<'t> FnOnce(Tree<'t>, &[Node<'t>]) -> Node<'t>,
    ) {
        let arena = Arena::default();
        let tree = Tree::new(&arena, unit.symbols);
        let mut arguments: Vec<_> = signature.has_this.then(|| tree.this(self.ty)).into_iter().collect();
        for &ty in &signature.parameters {
            arguments.push(tree.argument(arguments.len(), ty));
        }
        let code = unit.emit(tree, build(tree, &arguments), signature.return_type);
        self.define(unit, MethodDef { code, ..def });
    }

    /// Adds a public constructor that takes nothing and does nothing.
    pub(crate) fn add_constructor(self, unit: &Unit<'_>) -> Method {
        let signature = SignatureData::of_instance(Type::VOID, &[]);
        let method = self.method(unit, ".ctor", &signature);
        let def = MethodDef::new(method, CONSTRUCTOR | Access::Public.into());
        self.synthesize(unit, def, &signature, |t, this| t.call(unit.runtime(&runtime::OBJECT_NEW), this));
        method
    }

    /// Adds a static field that holds the one instance of the class.
    pub(crate) fn add_singleton(self, unit: &Unit<'_>) -> Field {
        let instance = self.add_field(unit, "<>9", self.ty, FieldFlags::STATIC | FieldFlags::INIT_ONLY);
        let constructor = self.add_constructor(unit);
        let signature = SignatureData::of_static(Type::VOID, &[]);
        let def = MethodDef::new(
            self.method(unit, ".cctor", &signature),
            CONSTRUCTOR | MethodFlags::STATIC | Access::Private.into(),
        );
        self.synthesize(unit, def, &signature, |t, _| {
            t.assign(t.field_of(None, instance), t.new_object(constructor, &[]))
        });
        instance
    }
}
