//! What compiling one member produces besides its own code, and the framework lookups that can fail on the way.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;
use whet_diagnostics::{Code, Diagnostic, Span};
use whet_hir::{MethodId, MethodRef, Program, Ty, TypeDefId, WellKnown};

use crate::emit::{MAX_LOCALS, emit};
use crate::il::{self, MethodDef, SignatureData, Symbols, Type, TypeDef};
use crate::translate::{RuntimeMethod, Translator};
use crate::tree::{Node, Tree};

/// The work on one member, or on the declarations of one type.
pub(crate) struct Unit<'a> {
    pub(crate) db: &'a Program,
    pub(crate) symbols: &'a Symbols,
    pub(crate) translate: &'a Translator<'a>,
    /// The type that holds whatever is synthesized.
    pub(crate) owner: TypeDefId,
    /// Where a fault is reported.
    pub(crate) span: Cell<Option<Span>>,
    member: Option<MethodId>,
    output: RefCell<Output>,
    type_positions: RefCell<FxHashMap<il::TypeName, usize>>,
}

/// What a [`Unit`] has gathered.
#[derive(Default)]
pub(crate) struct Output {
    /// Further methods of the owner.
    pub(crate) methods: Vec<MethodDef>,
    /// Types in the owner, or parts of them: those of one name are merged, and their equal members kept once.
    pub(crate) types: Vec<TypeDef>,
    /// Likewise, the types that the whole module shares.
    pub(crate) shared_types: Vec<TypeDef>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Output {
    pub(crate) fn is_empty(&self) -> bool {
        self.methods.is_empty() && self.types.is_empty() && self.shared_types.is_empty() && self.diagnostics.is_empty()
    }
}

impl<'a> Unit<'a> {
    pub(crate) fn of_type(translate: &'a Translator<'a>, owner: TypeDefId) -> Self {
        let (db, symbols) = (translate.db, &translate.symbols);
        Self {
            db,
            symbols,
            translate,
            owner,
            span: Cell::new(db[owner].span),
            member: None,
            output: RefCell::default(),
            type_positions: RefCell::default(),
        }
    }

    pub(crate) fn of_member(translate: &'a Translator<'a>, member: MethodId) -> Self {
        let unit = Self::of_type(translate, translate.db[member].owner);
        unit.span.set(translate.db[member].span);
        Self { member: Some(member), ..unit }
    }

    pub(crate) fn finish(self) -> Output {
        let mut output = self.output.into_inner();
        if !output.types.is_empty() {
            let inside = il::Scope::NestedIn(self.translate.type_name(self.owner));
            output.shared_types = output.types.extract_if(.., |def| self.symbols[def.name].scope != inside).collect();
        }
        output
    }

    /// The member's position in its type, which keeps synthesized names apart.
    pub(crate) fn ordinal(&self) -> usize {
        self.member.map_or(0, |member| self.translate.ordinal(member))
    }

    pub(crate) fn add_method(&self, def: MethodDef) {
        self.output.borrow_mut().methods.push(def);
    }

    /// Adds a type, or returns the part of it that this unit already has.
    pub(crate) fn with_type<R>(
        &self,
        name: il::TypeName,
        new: impl FnOnce() -> TypeDef,
        edit: impl FnOnce(&mut TypeDef) -> R,
    ) -> R {
        let known = self.type_positions.borrow().get(&name).copied();
        let position = known.unwrap_or_else(|| {
            let def = new();
            let types = &mut self.output.borrow_mut().types;
            self.type_positions.borrow_mut().insert(name, types.len());
            types.push(def);
            types.len() - 1
        });
        edit(&mut self.output.borrow_mut().types[position])
    }

    pub(crate) fn report(&self, code: Code, message: String) {
        let diagnostic = match self.span.get() {
            Some(span) => Diagnostic::new(code, span, message),
            None => Diagnostic::global(code, message),
        };
        let diagnostics = &mut self.output.borrow_mut().diagnostics;
        if !diagnostics.iter().any(|it| it.message == diagnostic.message) {
            diagnostics.push(diagnostic);
        }
    }

    pub(crate) fn unsupported(&self, construct: &str) {
        self.report(Code::WH0001, format!("{construct} is not supported yet"));
    }

    /// The code for a tree; `None` once anything has gone wrong, since the tree may then be malformed.
    pub(crate) fn emit<'t>(&self, tree: Tree<'t>, body: Node<'t>, return_type: Type) -> Option<il::Code> {
        let is_sound = self.output.borrow().diagnostics.is_empty();
        let code = is_sound.then(|| emit(tree, body, return_type))?;
        if code.locals.len() > MAX_LOCALS {
            self.report(
                Code::CS0204,
                format!("a method cannot have more than {MAX_LOCALS} locals, temporaries included"),
            );
        }
        Some(code)
    }

    pub(crate) fn ty(&self, ty: Ty) -> Type {
        self.translate.ty(ty)
    }

    /// The owner as its own code sees it.
    pub(crate) fn self_type(&self) -> Type {
        self.ty(self.db[self.owner].self_ty)
    }

    pub(crate) fn known(&self, which: WellKnown, arguments: &[Type]) -> Type {
        let Some(def) = self.db.well_known(which) else {
            self.report(
                Code::CS0518,
                format!("no reference defines `{}.{}`, which this code needs", which.namespace(), which.name()),
            );
            return Type::OBJECT;
        };
        self.symbols.construct(self.ty(self.db[def].self_ty), arguments)
    }

    /// A framework method of a type that is not generic.
    pub(crate) fn runtime(&self, wanted: &RuntimeMethod) -> il::Method {
        self.translate.runtime(wanted).unwrap_or_else(|| {
            self.missing(&format!("{}.{}", wanted.owner.namespace(), wanted.owner.name()), wanted.name)
        })
    }

    /// A framework method of this construction of its type.
    pub(crate) fn runtime_on(&self, owner: Type, wanted: &RuntimeMethod) -> il::Method {
        self.symbols.method_on(owner, self.runtime(wanted))
    }

    pub(crate) fn runtime_generic(&self, wanted: &RuntimeMethod, type_arguments: &[Type]) -> il::Method {
        self.symbols.instantiate(self.runtime(wanted), type_arguments)
    }

    /// The method with the same name and signature as a framework one, in any type that follows the same pattern.
    pub(crate) fn pattern_method(&self, owner: Ty, wanted: &RuntimeMethod) -> il::Method {
        let db = self.db;
        let found =
            db.self_and_bases(owner).find_map(|ty| Some(MethodRef::new(wanted.find_in(db, db.type_def(ty)?)?, ty)));
        found.map_or_else(
            || self.missing(&db.display_qualified(owner), wanted.name),
            |method| self.translate.method(method),
        )
    }

    /// Reports a missing member and returns a stand-in, which no code will ever be emitted for.
    pub(crate) fn missing(&self, owner: &str, name: &str) -> il::Method {
        self.report(Code::CS0656, format!("this code needs `{owner}.{name}`, which is missing"));
        self.symbols.method(Type::OBJECT, name, &SignatureData::of_static(Type::OBJECT, &[]))
    }
}
