//! Entering namespaces, usings and the names of types, and merging the parts of each type.

use std::sync::Arc;

use whet_diagnostics::{Code, Diagnostic, FileId, Span};
use whet_syntax::ast::{self, ModifierSet as M, TypeDeclKind};
use whet_syntax::{Name, SyntaxTree};

use super::attributes::{Location, Written};
use super::modifiers::{self, ACCESS};
use crate::resolve::{UsingScope, last_name};
use crate::symbols::TypeEntry;
use crate::{
    Accessibility, NamespaceId, Program, Report, Scope, SymbolFlags, TypeDef, TypeDefId, TypeDefKind, TypeOrigin,
    TypeParamOwner, TypePart, UsingLevel, WellKnown,
};

impl Program {
    pub(super) fn collect_types(&mut self, diags: &mut Vec<Diagnostic>) {
        self.add_level(NamespaceId::GLOBAL, None);
        let trees = Arc::clone(&self.trees);
        let mut roots = Vec::new();
        for tree in trees.iter() {
            let scope = Scope::of_file(tree.file, self.add_level(NamespaceId::GLOBAL, None));
            self.collect_namespace(tree, &tree.root, scope, diags);
            let written = Written::new(&tree.attributes, &[Location::Assembly, Location::Module], diags);
            let all = &mut self.declarations;
            all.assembly_attributes = all.assembly_attributes.chain(&written.at(Location::Assembly, &scope));
            all.module_attributes = all.module_attributes.chain(&written.at(Location::Module, &scope));
            roots.push(scope);
        }
        self.collect_top_level(&roots, diags);
    }

    fn add_level(&mut self, namespace: NamespaceId, parent: Option<UsingLevel>) -> UsingLevel {
        self.declarations.levels.push(UsingScope::new(namespace, parent));
        UsingLevel(self.declarations.levels.len() as u32 - 1)
    }

    fn collect_namespace(
        &mut self,
        tree: &SyntaxTree,
        body: &ast::NamespaceBody,
        scope: Scope,
        diags: &mut Vec<Diagnostic>,
    ) {
        let is_file = self.level(scope.level).parent.is_none();
        self.declarations.levels[scope.level.0 as usize].extern_aliases.clone_from(&body.extern_aliases);
        for &directive in &body.usings {
            let level = if directive.is_global && is_file { UsingLevel::GLOBAL_USINGS } else { scope.level };
            self.declarations.levels[level.0 as usize].add(scope, directive);
        }
        for member in &body.members {
            match member {
                ast::NamespaceMember::Type(decl) => self.collect_type(tree, *decl, scope, diags),
                ast::NamespaceMember::Namespace(decl) => {
                    let mut inner = scope;
                    for part in &decl.path {
                        let namespace = self.add_namespace(self.level(inner.level).namespace, part.name);
                        self.symbols.namespaces.get_mut(namespace).is_in_source = true;
                        inner.level = self.add_level(namespace, Some(inner.level));
                    }
                    crate::deep(|| self.collect_namespace(tree, &decl.body, inner, diags));
                }
            }
        }
    }

    fn collect_type(&mut self, tree: &SyntaxTree, id: ast::TypeDeclId, outer: Scope, diags: &mut Vec<Diagnostic>) {
        let decl = &tree[id];
        let kind = kind_of(decl.kind);
        let is_record = matches!(decl.kind, TypeDeclKind::RecordClass | TypeDeclKind::RecordStruct);
        let file = (decl.modifiers.has(M::FILE) && outer.ty.is_none()).then_some(tree.file);
        let earlier = self.declared_namesakes(&outer, decl.name.name, decl.type_params.len(), file).find(|&def| {
            self[def].kind == kind
                && self[def].is_record() == is_record
                && !matches!(kind, TypeDefKind::Enum | TypeDefKind::Delegate)
        });
        let def = earlier.unwrap_or_else(|| self.add_source_type(&outer, decl.name, kind, &decl.type_params));
        let name = self[def].span.unwrap_or(decl.name.span);
        let set = self.allowed_modifiers(&decl.modifiers, allowed_on_type(decl.kind, outer.ty.is_some()), name, diags);
        let scope =
            Scope { ty: Some(def), member: None, is_unsafe: outer.is_unsafe || set.contains(M::UNSAFE), ..outer };
        let attributes = written_on_type(decl, diags).at(Location::Type, &Scope { member: Some(def.into()), ..scope });
        let has_stated_access =
            self[def].parts().iter().any(|part| self.tree(part.scope.file)[part.decl].modifiers.has(ACCESS));
        let symbol = self.symbols.type_defs.get_mut(def);
        symbol.flags |= modifiers::flags(set);
        symbol.flags.set(SymbolFlags::RECORD, is_record);
        // The classes of attributes cannot be resolved yet.
        for name in decl.attributes.iter().filter_map(|found| last_name(&tree[found.name].kind)) {
            match name.ident.name.as_str().trim_end_matches("Attribute") {
                "Obsolete" => symbol.flags |= SymbolFlags::MAYBE_OBSOLETE,
                "Experimental" => symbol.flags |= SymbolFlags::MAYBE_EXPERIMENTAL,
                _ => {}
            }
        }
        match modifiers::accessibility(set) {
            Some(stated) if has_stated_access && stated != symbol.accessibility => {
                diags.report(Code::CS0262, name, "the parts of this type state different accessibilities");
            }
            Some(stated)
                if outer.ty.is_none() && !matches!(stated, Accessibility::Public | Accessibility::Internal) =>
            {
                diags.report(Code::CS1527, name, "a type in a namespace can only be `public` or `internal`");
            }
            Some(stated) => symbol.accessibility = stated,
            None => {}
        }
        symbol.attributes = symbol.attributes.chain(&attributes);
        if let TypeOrigin::Source(parts) = &mut symbol.origin {
            parts.push(TypePart { scope, decl: id });
        }
        if symbol.is_static() && symbol.outer.is_none() && symbol.arity == 0 {
            let classes = &mut self.symbols.namespaces.get_mut(symbol.namespace).static_classes;
            if earlier.is_none() || !classes.contains(&TypeEntry::Source(def)) {
                classes.push(TypeEntry::Source(def));
            }
        }
        for (index, written) in decl.type_params.iter().enumerate() {
            let id = self[def].own_type_params()[index];
            super::constraints::describe_type_param(
                self.symbols.type_params.get_mut(id),
                written,
                &decl.constraints,
                tree,
                &scope,
                diags,
            );
        }
        for &member in &decl.members {
            if let ast::MemberKind::Type(nested) = tree[member].kind {
                crate::deep(|| self.collect_type(tree, nested, scope, diags));
            }
        }
    }

    /// The source types with this name and arity in the scope's type or namespace. `file` is that of a `file` type.
    pub(crate) fn declared_namesakes(
        &self,
        scope: &Scope,
        name: Name,
        arity: usize,
        file: Option<FileId>,
    ) -> impl Iterator<Item = TypeDefId> + use<'_> {
        let nested =
            scope.ty.into_iter().flat_map(|outer| self.nested_types(outer)).filter(move |entry| entry.0 == name);
        let top_level = self[self.level(scope.level).namespace].types.get(&name).filter(|_| scope.ty.is_none());
        nested.map(|entry| &entry.1).chain(top_level.into_iter().flatten()).filter_map(move |entry| {
            let TypeEntry::Source(def) = *entry else { return None };
            let home =
                self[def].span.filter(|_| self[def].is_file_local() && self[def].outer.is_none()).map(|span| span.file);
            (self[def].arity as usize == arity && home == file).then_some(def)
        })
    }

    /// Enters a type that has no parts yet.
    pub(super) fn add_source_type(
        &mut self,
        outer: &Scope,
        name: ast::Ident,
        kind: TypeDefKind,
        own: &[ast::TypeParam],
    ) -> TypeDefId {
        let id = self.symbols.type_defs.reserve();
        let mut type_params = outer.ty.map_or_else(Vec::new, |outer| self[outer].type_params.to_vec());
        for param in own {
            let span: Span = param.name.span;
            type_params.push(self.add_type_param(
                param.name.name,
                TypeParamOwner::Type(id),
                type_params.len(),
                |param| param.span = Some(span),
            ));
        }
        let mut def = TypeDef::new(self, id, name.name, kind, type_params.into(), TypeOrigin::Source(Vec::new()));
        def.arity = own.len() as u32;
        def.outer = outer.ty;
        def.namespace = self.level(outer.level).namespace;
        def.span = Some(name.span);
        def.nested = Vec::new().into();
        def.flags = match kind {
            TypeDefKind::Class => SymbolFlags::empty(),
            TypeDefKind::Interface => SymbolFlags::ABSTRACT,
            TypeDefKind::Struct | TypeDefKind::Enum | TypeDefKind::Delegate => SymbolFlags::SEALED,
        };
        if let Some(outer) = outer.ty {
            def.accessibility = if self[outer].is_interface() { Accessibility::Public } else { Accessibility::Private };
            let siblings = self.symbols.type_defs.get_mut(outer).nested.get_mut();
            if let Some(siblings) = siblings {
                siblings.push((name.name, TypeEntry::Source(id)));
            }
        } else {
            def.well_known = WellKnown::find(self.namespace_name(def.namespace), name.name.as_str(), def.arity)
                .filter(|found| !found.is_core());
            let namesakes = self.symbols.namespaces.get_mut(def.namespace).types.entry(name.name).or_default();
            namesakes.insert(
                namesakes.partition_point(|entry| matches!(entry, TypeEntry::Source(_))),
                TypeEntry::Source(id),
            );
        }
        self.declarations.types.push(id);
        self.symbols.type_defs.fill(id, def)
    }
}

pub(super) fn written_on_type<'a>(decl: &'a ast::TypeDecl, diags: &mut Vec<Diagnostic>) -> Written<'a> {
    let locations: &[Location] = match decl.kind {
        TypeDeclKind::Delegate { .. } => &[Location::Type, Location::Return],
        _ if decl.params.is_some() => &[Location::Type, Location::Method],
        _ => &[Location::Type],
    };
    Written::new(&decl.attributes, locations, diags)
}

fn kind_of(kind: TypeDeclKind) -> TypeDefKind {
    match kind {
        TypeDeclKind::Class | TypeDeclKind::RecordClass => TypeDefKind::Class,
        TypeDeclKind::Struct | TypeDeclKind::RecordStruct => TypeDefKind::Struct,
        TypeDeclKind::Interface => TypeDefKind::Interface,
        TypeDeclKind::Enum => TypeDefKind::Enum,
        TypeDeclKind::Delegate { .. } => TypeDefKind::Delegate,
    }
}

fn allowed_on_type(kind: TypeDeclKind, is_nested: bool) -> M {
    let common = ACCESS | M::FILE | if is_nested { M::NEW } else { M::empty() };
    let with_members = common | M::PARTIAL | M::UNSAFE;
    match kind {
        TypeDeclKind::Class => with_members | M::STATIC | M::SEALED | M::ABSTRACT,
        TypeDeclKind::RecordClass => with_members | M::SEALED | M::ABSTRACT,
        TypeDeclKind::Struct => with_members | M::READONLY | M::REF,
        TypeDeclKind::RecordStruct => with_members | M::READONLY,
        TypeDeclKind::Interface => with_members,
        TypeDeclKind::Enum => common,
        TypeDeclKind::Delegate { .. } => common | M::UNSAFE,
    }
}
