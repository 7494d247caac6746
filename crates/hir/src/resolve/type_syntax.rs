//! From the syntax of a type to the type.

use smallvec::SmallVec;
use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::Name;
use whet_syntax::ast::{self, PredefinedType, TypeKind};

use super::scope::Position;
use crate::{
    ConstraintFlags, LookupFailure, Program, RefKind, Report, Scope, SymbolFlags, Ty, TypeLookup, TypeOrNamespace,
    names,
};

impl From<PredefinedType> for Ty {
    fn from(keyword: PredefinedType) -> Self {
        match keyword {
            PredefinedType::Bool => Self::BOOL,
            PredefinedType::Byte => Self::BYTE,
            PredefinedType::SByte => Self::SBYTE,
            PredefinedType::Short => Self::SHORT,
            PredefinedType::UShort => Self::USHORT,
            PredefinedType::Int => Self::INT,
            PredefinedType::UInt => Self::UINT,
            PredefinedType::Long => Self::LONG,
            PredefinedType::ULong => Self::ULONG,
            PredefinedType::Char => Self::CHAR,
            PredefinedType::Float => Self::FLOAT,
            PredefinedType::Double => Self::DOUBLE,
            PredefinedType::Decimal => Self::DECIMAL,
            PredefinedType::String => Self::STRING,
            PredefinedType::Object => Self::OBJECT,
            PredefinedType::Void => Self::VOID,
        }
    }
}

impl From<ast::RefKind> for RefKind {
    fn from(written: ast::RefKind) -> Self {
        match written {
            ast::RefKind::None => Self::Value,
            ast::RefKind::Ref => Self::Ref,
            ast::RefKind::Out => Self::Out,
            ast::RefKind::In => Self::In,
            ast::RefKind::RefReadonly => Self::RefReadonly,
        }
    }
}

impl Program {
    /// The type that the syntax names, with all its errors reported; the error type if it names none.
    pub(crate) fn resolve_type(&self, scope: &Scope, id: ast::TypeId, diags: &mut Vec<Diagnostic>) -> Ty {
        let found = self.resolve_type_or_namespace(scope, id, diags);
        self.expect_type(found, self.tree(scope.file)[id].span, diags)
    }

    /// The operand of `typeof`, and whether it is unbound. `List<>` comes applied to its own type parameters.
    pub(crate) fn resolve_typeof_operand(
        &self,
        scope: &Scope,
        id: ast::TypeId,
        diags: &mut Vec<Diagnostic>,
    ) -> (Ty, bool) {
        let tree = self.tree(scope.file);
        let is_omitted = |arg: &ast::TypeId| matches!(tree[*arg].kind, TypeKind::Omitted);
        let parts = std::iter::successors(Some(id), |&id| match tree[id].kind {
            TypeKind::Qualified { left, .. } => Some(left),
            _ => None,
        });
        let arguments = || parts.clone().filter_map(|id| last_name(&tree[id].kind)).flat_map(|name| &name.type_args);
        if arguments().next().is_none() || !arguments().all(is_omitted) {
            return (self.resolve_type(&scope.in_unsafe(), id, diags), false);
        }
        let found = self.resolve_name(scope, id, diags, &|found, _, _| found);
        let ty = self.expect_type(found, tree[id].span, diags);
        (self.type_def(ty).map_or(ty, |def| self[def].self_ty), true)
    }

    /// Whether the syntax is `var` and no type of that name is in scope.
    pub(crate) fn is_var(&self, scope: &Scope, id: ast::TypeId) -> bool {
        matches!(&self.tree(scope.file)[id].kind, TypeKind::Name(name) if self.is_keyword(scope, name, *names::VAR))
    }

    /// Whether a name is this contextual keyword, which it is unless it is escaped or a type in scope has the name.
    pub(crate) fn is_keyword(&self, scope: &Scope, name: &ast::SimpleName, keyword: Name) -> bool {
        name.ident.name == keyword
            && name.type_args.is_empty()
            && name.ident.is_contextual(keyword.as_str())
            && !matches!(
                self.lookup_type_or_namespace(scope, keyword, 0),
                Ok(TypeOrNamespace::Type(_)) | Err(LookupFailure::Ambiguous(..))
            )
    }

    /// The type that `dynamic`, `nint` or `nuint` stands for when nothing in scope has the name.
    pub(crate) fn contextual_type(name: &ast::SimpleName) -> Option<Ty> {
        let types = [(*names::DYNAMIC, Ty::DYNAMIC), (*names::NINT, Ty::NINT), (*names::NUINT, Ty::NUINT)];
        types.into_iter().find(|entry| entry.0 == name.ident.name && name.type_args.is_empty()).map(|entry| entry.1)
    }

    /// The type or the namespace that the syntax names.
    pub(crate) fn resolve_type_or_namespace(
        &self,
        scope: &Scope,
        id: ast::TypeId,
        diags: &mut Vec<Diagnostic>,
    ) -> TypeOrNamespace {
        let syntax = &self.tree(scope.file)[id];
        TypeOrNamespace::Type(match &syntax.kind {
            TypeKind::Predefined(keyword) => (*keyword).into(),
            TypeKind::Name(_) | TypeKind::Qualified { .. } | TypeKind::AliasQualified { .. } => {
                return self
                    .resolve_name(scope, id, diags, &|found, name, diags| self.finish_name(scope, found, name, diags));
            }
            TypeKind::Array { element, rank, sizes, brackets } => {
                if !sizes.is_empty() {
                    diags.report(
                        Code::CS0270,
                        *brackets,
                        "an array's size belongs in its `new` expression, not in its type",
                    );
                }
                self.resolve_array(scope, *element, *rank, diags)
            }
            TypeKind::Nullable(inner) => self.resolve_nullable(scope, *inner, syntax.span, diags),
            TypeKind::Pointer(pointee) => {
                let pointee = crate::deep(|| self.resolve_type(scope, *pointee, diags));
                Self::require_unsafe(scope, syntax.span, diags);
                if scope.position == Position::Body {
                    self.check_pointee(pointee, syntax.span, diags);
                }
                self.pointer(pointee)
            }
            TypeKind::Tuple(elements) => crate::deep(|| self.resolve_tuple(scope, elements, diags)),
            TypeKind::FunctionPointer(signature) => {
                crate::deep(|| self.resolve_function_pointer(scope, signature, syntax.span, diags))
            }
            TypeKind::Omitted => Ty::ERROR,
        })
    }

    /// Looks up each part of a dotted name in turn, and lets `finish` complete what it found.
    fn resolve_name(
        &self,
        scope: &Scope,
        id: ast::TypeId,
        diags: &mut Vec<Diagnostic>,
        finish: Finish<'_>,
    ) -> TypeOrNamespace {
        let kind = &self.tree(scope.file)[id].kind;
        let Some(name) = last_name(kind) else { return self.resolve_type_or_namespace(scope, id, diags) };
        let container = match *kind {
            TypeKind::Qualified { left, .. } => Some(crate::deep(|| self.resolve_name(scope, left, diags, finish))),
            TypeKind::AliasQualified { alias, .. } => Some(self.resolve_alias(scope, alias, diags)),
            _ => None,
        };
        let found = match (self.lookup_in(scope, container, name.ident.name, name.type_args.len()), container) {
            (_, Some(TypeOrNamespace::Type(owner))) if self.type_param(owner).is_some() => {
                let param = self.display(owner);
                let span = self.tree(scope.file)[id].span;
                diags.report(Code::CS0704, span, format!("`{param}` is a type parameter, so it has no nested types"));
                TypeOrNamespace::ERROR
            }
            (Ok(found), _) => found,
            (Err(failure), None) if !failure.is_final() && Self::contextual_type(name).is_some() => {
                TypeOrNamespace::Type(Self::contextual_type(name).unwrap_or(Ty::ERROR))
            }
            (Err(LookupFailure::NotFound), None) if name.ident.is_contextual("var") && name.type_args.is_empty() => {
                diags.report(Code::CS0825, name.span, "`var` can only be the type of a local variable");
                TypeOrNamespace::ERROR
            }
            (Err(failure), _) => {
                diags.push(self.lookup_error(scope, container, name, failure));
                TypeOrNamespace::ERROR
            }
        };
        finish(found, name, diags)
    }

    /// Looks a name up in a container, or with none in the scope. In the error type it finds the error type.
    pub(crate) fn lookup_in(
        &self,
        scope: &Scope,
        container: Option<TypeOrNamespace>,
        name: Name,
        arity: usize,
    ) -> TypeLookup {
        match container {
            None => self.lookup_type_or_namespace(scope, name, arity),
            Some(TypeOrNamespace::ERROR) => Ok(TypeOrNamespace::ERROR),
            Some(TypeOrNamespace::Type(owner)) => self.lookup_nested_type(scope, owner, name, arity),
            Some(TypeOrNamespace::Namespace(namespace)) => self.lookup_in_namespace(scope, namespace, name, arity),
        }
    }

    /// The namespace that the name before `::` stands for, with its errors reported.
    pub(crate) fn resolve_alias(
        &self,
        scope: &Scope,
        ident: ast::Ident,
        diags: &mut Vec<Diagnostic>,
    ) -> TypeOrNamespace {
        let alias = ident.name;
        match self.lookup_alias(scope, alias) {
            Some(found @ (TypeOrNamespace::Namespace(_) | TypeOrNamespace::ERROR)) => return found,
            Some(_) => {
                diags.report(Code::CS0431, ident.span, format!("`{alias}` names a type, so it takes `.` and not `::`"));
            }
            None => diags.report(Code::CS0432, ident.span, format!("there is no alias named `{alias}`")),
        }
        TypeOrNamespace::ERROR
    }

    /// Completes what a lookup of `name` found: applies its type arguments, and checks constraints and obsolescence.
    pub(crate) fn finish_name(
        &self,
        scope: &Scope,
        found: TypeOrNamespace,
        name: &ast::SimpleName,
        diags: &mut Vec<Diagnostic>,
    ) -> TypeOrNamespace {
        let tree = self.tree(scope.file);
        let resolve = |&arg: &ast::TypeId| crate::deep(|| self.resolve_type(scope, arg, diags));
        let own: SmallVec<[Ty; 4]> = name.type_args.iter().map(resolve).collect();
        let TypeOrNamespace::Type(ty) = found else { return found };
        let Some(def) = self.type_def(ty) else { return found };
        if ty == Ty::VOID {
            diags.report(Code::CS0673, name.span, "`System.Void` cannot be named in C#; write `void`");
            return TypeOrNamespace::ERROR;
        }
        if self[def].flags.intersects(SymbolFlags::DISCOURAGED) && scope.position != Position::UsingDirective {
            self.report_discouraged_type(scope, def, name.span, diags);
        }
        self.report_shadowed_import(def, name, diags);
        if own.is_empty() {
            return found;
        }
        if name.type_args.iter().any(|&arg| matches!(tree[arg].kind, TypeKind::Omitted)) {
            diags.report(Code::CS7003, name.span, "a generic type can go without its arguments only in `typeof`");
            return TypeOrNamespace::ERROR;
        }
        let inherited = &self.type_args(ty)[..self.type_args(ty).len() - own.len()];
        let ty = self.named(def, &inherited.iter().chain(&own).copied().collect::<SmallVec<[Ty; 8]>>());
        if scope.position == Position::Body {
            self.check_type_constraints(ty, &|index| tree[name.type_args[index]].span, diags);
        }
        TypeOrNamespace::Type(ty)
    }

    pub(super) fn expect_type(&self, found: TypeOrNamespace, span: Span, diags: &mut Vec<Diagnostic>) -> Ty {
        match found {
            TypeOrNamespace::Type(ty) => ty,
            TypeOrNamespace::Namespace(namespace) => {
                let name = self.namespace_name(namespace);
                diags.report(Code::CS0118, span, format!("`{name}` is a namespace, but a type is needed here"));
                Ty::ERROR
            }
        }
    }

    fn resolve_array(&self, scope: &Scope, syntax: ast::TypeId, rank: u32, diags: &mut Vec<Diagnostic>) -> Ty {
        let tree = self.tree(scope.file);
        let ty = crate::deep(|| self.resolve_type(scope, syntax, diags));
        if self.is_static_class(ty) {
            let class = self.display(ty);
            diags.report(Code::CS0719, tree[syntax].span, format!("an array cannot hold the static class `{class}`"));
        } else if self.is_ref_struct(ty) || self.is_restricted(ty) {
            let element = self.display(ty);
            diags.report(
                Code::CS0611,
                tree[syntax].span,
                format!("an array cannot hold `{element}`, which lives on the stack"),
            );
        }
        self.array(ty, rank)
    }

    fn resolve_nullable(&self, scope: &Scope, inner: ast::TypeId, span: Span, diags: &mut Vec<Diagnostic>) -> Ty {
        let ty = crate::deep(|| self.resolve_type(scope, inner, diags));
        let makes_nullable = match self.type_param(ty) {
            Some(param) if scope.position == Position::Body => self.is_value_type(self[param].ty),
            Some(param) => {
                self[param].declared_flags.intersects(ConstraintFlags::STRUCT | ConstraintFlags::ASSUMED_STRUCT)
            }
            None => self.is_value_type(ty) || self.is_pointer(ty),
        };
        if !makes_nullable {
            if ty != Ty::ERROR && !self.annotations_are_on(span) {
                diags.report(
                    Code::CS8632,
                    span.last(1),
                    "`?` on a reference type has no effect outside `#nullable enable`",
                );
            }
            return ty;
        }
        let nullable = self.nullable(ty);
        if scope.position == Position::Body {
            self.check_type_constraints(nullable, &|_| span, diags);
        }
        nullable
    }

    fn resolve_tuple(&self, scope: &Scope, elements: &[ast::TupleTypeElement], diags: &mut Vec<Diagnostic>) -> Ty {
        let types: Vec<Ty> = elements.iter().map(|element| self.resolve_type(scope, element.ty, diags)).collect();
        if scope.position == Position::Body {
            for (element, &ty) in elements.iter().zip(&types) {
                self.check_type_argument(ty, self.tree(scope.file)[element.ty].span, diags);
            }
        }
        let names: Vec<Option<ast::Ident>> = elements.iter().map(|element| element.name).collect();
        Self::check_tuple_names(&names, diags);
        self.tuple(&types, &names.iter().map(|name| name.map(|name| name.name)).collect::<Vec<_>>())
    }

    /// Reports the element names that a tuple type or a tuple expression may not have.
    pub(crate) fn check_tuple_names(names: &[Option<ast::Ident>], diags: &mut Vec<Diagnostic>) {
        for (index, ident) in names.iter().enumerate().filter_map(|(index, name)| Some((index, (*name)?))) {
            let name = ident.name;
            let digits = name.as_str().strip_prefix("Item").filter(|digits| !digits.starts_with(['0', '+']));
            if ["CompareTo", "Deconstruct", "Equals", "GetHashCode", "Rest", "ToString"].contains(&name.as_str()) {
                diags.report(Code::CS8126, ident.span, format!("a tuple element cannot be named `{name}`"));
            } else if let Some(position) =
                digits.and_then(|digits| digits.parse::<usize>().ok()).filter(|&at| at != index + 1)
            {
                diags.report(
                    Code::CS8125,
                    ident.span,
                    format!("`{name}` can only name the element at position {position}"),
                );
            } else if names[..index].iter().flatten().any(|earlier| earlier.name == name) {
                diags.report(Code::CS8127, ident.span, format!("two elements of the tuple are named `{name}`"));
            }
        }
    }

    /// Reports a use of pointers outside an unsafe context.
    pub(crate) fn require_unsafe(scope: &Scope, span: Span, diags: &mut Vec<Diagnostic>) {
        if !scope.is_unsafe {
            diags.report(Code::CS0214, span, "pointers and fixed-size buffers need an `unsafe` context");
        }
    }
}

type Finish<'a> = &'a dyn Fn(TypeOrNamespace, &ast::SimpleName, &mut Vec<Diagnostic>) -> TypeOrNamespace;

/// The last identifier of a name, with its type arguments.
pub(crate) fn last_name(kind: &TypeKind) -> Option<&ast::SimpleName> {
    match kind {
        TypeKind::Name(name) | TypeKind::Qualified { name, .. } | TypeKind::AliasQualified { name, .. } => Some(name),
        _ => None,
    }
}
