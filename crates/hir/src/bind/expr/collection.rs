//! Collection expressions.
//!
//! ```text
//! int[] a = [1, 2];        new int[] { 1, 2 }
//! int[] b = [1, ..e];      list = new List<int>(); list.Add(1); foreach (var x in e) list.Add(x); list.ToArray()
//! ```
//!
//! `presized` takes over an array or a list whose spreads can be counted.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::convert::{self, CollectionElement, CollectionKind, Form, Operand};
use crate::overload::Arg;
use crate::{ExprId, ExprKind, MethodRef, Name, StmtKind, Ty, WellKnown};

impl Binder<'_> {
    pub(super) fn bind_collection_expression(&mut self, syntax: &[ast::CollectionElement], span: Span) -> Operand {
        let bind = |element: &ast::CollectionElement| {
            if !element.is_spread {
                return CollectionElement::Item(self.bind_operand(element.value));
            }
            let collection = self.bind_value(element.value);
            let element = self.sync_iteration(collection).element;
            // Unlike `foreach`, a spread sees the items of a `dynamic` as objects.
            CollectionElement::Spread {
                collection,
                element: if self.ty(collection) == Ty::DYNAMIC { Ty::OBJECT } else { element },
            }
        };
        Operand { ty: None, span, form: Form::Collection(syntax.iter().map(bind).collect()) }
    }

    pub(in crate::bind) fn finish_collection(
        &mut self,
        elements: &[CollectionElement],
        target: Ty,
        span: Span,
    ) -> ExprId {
        let (db, ty) = (self.db, self.db.strip_nullable(target));
        if self.in_expression_tree() {
            self.report(Code::CS9175, span, "an expression tree cannot hold a collection expression");
        }
        let Some((kind, element)) = convert::collection_kind(self, ty) else {
            self.report(Code::CS9174, span, format!("a collection expression cannot build {}", self.show(target)));
            return self.recover_collection(elements, span);
        };
        let elements: &[_] = &elements.iter().map(|it| self.checked_spread(it, element)).collect::<Vec<_>>();
        let is_mutable = matches!(db.as_well_known(ty), Some(WellKnown::IListT | WellKnown::ICollectionT));
        let value = match kind {
            CollectionKind::Addable if db.is_well_known(ty, WellKnown::ListT) => self.listed(element, elements, span),
            CollectionKind::Addable => self.added_to_new(ty, Vec::new(), elements, span),
            CollectionKind::Interface if is_mutable => self.listed(element, elements, span),
            CollectionKind::Span | CollectionKind::ReadOnlySpan if elements.is_empty() => self.default_value(ty, span),
            CollectionKind::Interface if !elements.is_empty() => {
                let (array, wrapper) = (
                    self.collected(element, elements, span),
                    db.well_known_type(WellKnown::ReadOnlyCollectionT, &[element]),
                );
                self.construct(wrapper, vec![self.operand(array).into()], span, span)
            }
            CollectionKind::Builder => {
                let array = self.collected(element, elements, span);
                // An `ImmutableArray<T>` can keep the array, which its builder would copy.
                let (class, name) = (WellKnown::ImmutableCollectionsMarshal, name!("AsImmutableArray"));
                match self.marshal(class, name, element, &[self.ty(array)], ty) {
                    Some(keep) => self.call(None, keep, &[array], span),
                    None => self.built(ty, array, element, span),
                }
            }
            _ => self.collected(element, elements, span),
        };
        let value = self.convert_expr(value, ty);
        let is_constant = |it: &CollectionElement| matches!(it, CollectionElement::Item(item) if item.value().is_some_and(|value| self.nodes.constant(value).is_some()));
        let is_static_data = matches!(kind, CollectionKind::ReadOnlySpan)
            && db.enum_underlying(element).unwrap_or(element).is_simple()
            && elements.iter().all(is_constant);
        if db.is_ref_struct(ty) && !elements.is_empty() && !is_static_data {
            self.nodes.span_collections.push(value);
        }
        self.convert_expr(value, target)
    }

    /// Reports a spread whose items do not convert to `target`, and gives it an element type that silences the rest.
    fn checked_spread(&mut self, written: &CollectionElement, target: Ty) -> CollectionElement {
        match *written {
            CollectionElement::Spread { collection, element } if !convert::spread_fits(self.db, element, target) => {
                let message =
                    format!("this holds {}, which does not convert to {}", self.show(element), self.show(target));
                self.report(Code::CS0029, self.span(collection), message);
                CollectionElement::Spread { collection, element: Ty::ERROR }
            }
            _ => written.clone(),
        }
    }

    pub(in crate::bind) fn recover_collection(&mut self, elements: &[CollectionElement], span: Span) -> ExprId {
        let recover = |element: &CollectionElement| match element {
            CollectionElement::Item(item) => self.recover(item.clone()),
            CollectionElement::Spread { collection, .. } => *collection,
        };
        let parts: Vec<ExprId> = elements.iter().map(recover).collect();
        self.error_node(span, parts)
    }

    /// The elements in an array.
    fn collected(&mut self, element: Ty, elements: &[CollectionElement], span: Span) -> ExprId {
        let ty = self.db.array(element, 1);
        let item =
            |it: &CollectionElement| if let CollectionElement::Item(item) = it { Some(item.clone()) } else { None };
        let Some(items) = elements.iter().map(item).collect::<Option<Vec<Operand>>>() else {
            return self.presized_array(element, elements, span).unwrap_or_else(|| {
                let list = self.db.well_known_type(WellKnown::ListT, &[element]);
                let list = self.added_to_new(list, Vec::new(), elements, span);
                self.call_named(list, name!("ToArray"), Vec::new(), span)
            });
        };
        let shared = items.is_empty().then(|| self.empty_array(ty, span)).flatten();
        let values = items.into_iter().map(|item| self.convert(item, element)).collect();
        shared.unwrap_or_else(|| self.array_of(ty, values, span))
    }

    /// The elements in a `List<T>`.
    fn listed(&mut self, element: Ty, elements: &[CollectionElement], span: Span) -> ExprId {
        let ty = self.db.well_known_type(WellKnown::ListT, &[element]);
        self.presized_list(ty, element, elements, span)
            .unwrap_or_else(|| self.added_to_new(ty, Vec::new(), elements, span))
    }

    pub(super) fn added_to_new(
        &mut self,
        ty: Ty,
        args: Vec<Arg>,
        elements: &[CollectionElement],
        span: Span,
    ) -> ExprId {
        let empty = self.construct(ty, args, span, span);
        let collection = self.temporary(ty, span);
        let start = self.assign_variable(collection, empty);
        let mut statements = vec![self.generated_stmt(StmtKind::Expr(start), span)];
        let element_ty = self.db.argument_of(ty, WellKnown::ListT);
        let add = |it: &mut Self, mut item: Operand| {
            let (receiver, at) = (it.read(collection, span), item.span);
            if let Some(element) = element_ty {
                let converted = it.convert(item, element);
                item = it.operand(converted);
            }
            it.call_named(receiver, name!("Add"), vec![item.into()], at)
        };
        for element in elements {
            statements.push(match *element {
                CollectionElement::Item(ref item) => {
                    let call = add(self, item.clone());
                    self.generated_stmt(StmtKind::Expr(call), span)
                }
                CollectionElement::Spread { collection, element: Ty::ERROR } => {
                    self.generated_stmt(StmtKind::Expr(collection), span)
                }
                CollectionElement::Spread { collection, element } => self.generated_foreach(collection, |it, item| {
                    let item = it.convert_expr(item, element);
                    add(it, it.operand(item))
                }),
            });
        }
        let value = self.read(collection, span);
        self.add(ExprKind::Statements { statements: statements.into(), value }, ty, span)
    }

    /// `class.name<element>`, a framework method that reaches into a collection, if there is one with this signature.
    pub(super) fn marshal(
        &self,
        class: WellKnown,
        name: Name,
        element: Ty,
        params: &[Ty],
        result: Ty,
    ) -> Option<MethodRef> {
        let db = self.db;
        let methods = db.methods_named(db.self_type(db.well_known(class)?), name);
        let generic = methods.filter(|it| db[it.def].is_static() && db[it.def].type_params.len() == 1);
        let fits = |&it: &MethodRef| db.return_type(it) == result && db.param_types(it).eq(params.iter().copied());
        generic.map(|it| it.with_type_args(db.list(&[element]))).find(fits)
    }

    /// Calls the method that `[CollectionBuilder]` names, which takes a `ReadOnlySpan<T>`.
    fn built(&mut self, ty: Ty, array: ExprId, element: Ty, span: Span) -> ExprId {
        let db = self.db;
        let items = db.well_known_type(WellKnown::ReadOnlySpanT, &[element]);
        let method = db.collection_builder(ty).and_then(|(builder, name)| {
            let fitting =
                db.methods_named(builder, name).filter(|it| db[it.def].type_params.len() == db.type_args(ty).len());
            fitting.map(|it| it.with_type_args(db.type_arg_list(ty))).find(|&it| {
                db[it.def].is_static()
                    && db.param_types(it).map(|ty| db.erased(ty)).eq([db.erased(items)])
                    && convert::is_boxing_or_reference(db, db.return_type(it), ty)
            })
        });
        let Some(method) = method else {
            self.report(
                Code::CS9187,
                span,
                format!("the builder of {} has no method that takes a {}", self.show(ty), self.show(items)),
            );
            return self.error_node(span, [array]);
        };
        let argument = self.convert_expr(array, items);
        self.nodes.span_collections.push(argument);
        self.call(None, method, &[argument], span)
    }
}
