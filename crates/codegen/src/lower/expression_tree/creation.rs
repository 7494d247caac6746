//! Objects, arrays, initializers and delegates in an expression tree.

use whet_hir::{ExprId, ExprKind, Initializer, MethodRef, PropertyRef, Ty, WellKnown};

use super::{EXPRESSION, EXPRESSIONS, METHOD, Quoter};
use crate::translate::RuntimeMethod;
use crate::translate::runtime::{ANY, OBJECT, Shape, TYPE};
use crate::tree::Node;

const MEMBER: Shape = Shape::Known(WellKnown::MemberInfo);
const BINDINGS: Shape = Shape::ArrayOf(&Shape::Known(WellKnown::MemberBinding));
const ADDITIONS: Shape = Shape::ArrayOf(&Shape::Known(WellKnown::ElementInit));

impl<'t> Quoter<'_, 't> {
    pub(super) fn new_object(&mut self, expr: ExprId) -> Node<'t> {
        let (db, body, ty) = (self.lowerer.db, self.lowerer.body, self.lowerer.body[expr].ty);
        let ExprKind::New { constructor, arguments } = &body[expr].kind else {
            return self.make("New", &[TYPE], &[self.type_of(ty)]);
        };
        self.lowerer.unit.translate.note_use(ty, body[expr].span);
        let parts = [self.method_info(*constructor), self.arguments(arguments)];
        let Some(def) = db.type_def(ty).filter(|_| db.is_anonymous_type(ty) && !arguments.is_empty()) else {
            return self.make("New", &[ANY, EXPRESSIONS], &parts);
        };
        let getters = db.anonymous_properties(def).filter_map(|def| db.getter(PropertyRef { def, owner: ty }));
        let members =
            self.array_of(WellKnown::MemberInfo, &getters.map(|getter| self.method_info(getter)).collect::<Vec<_>>());
        self.make("New", &[ANY, ANY, Shape::ArrayOf(&MEMBER)], &[parts[0], parts[1], members])
    }

    pub(super) fn new_array(&mut self, ty: Ty, lengths: &[ExprId], elements: Option<&[ExprId]>) -> Node<'t> {
        let element = self.type_of(self.lowerer.db.array_element(ty).unwrap_or(ty));
        let parts = [element, self.quote_all(elements.unwrap_or(lengths).iter().copied())];
        self.make(if elements.is_some() { "NewArrayInit" } else { "NewArrayBounds" }, &[TYPE, EXPRESSIONS], &parts)
    }

    pub(super) fn initialize(&mut self, value: ExprId, initializers: &[Initializer]) -> Node<'t> {
        let parts = [self.new_object(value), self.initializers(initializers)];
        if is_collection(initializers) {
            self.make("ListInit", &[ANY, ADDITIONS], &parts)
        } else {
            self.make("MemberInit", &[ANY, BINDINGS], &parts)
        }
    }

    /// An array of `ElementInit` or of `MemberBinding`.
    fn initializers(&mut self, initializers: &[Initializer]) -> Node<'t> {
        let quoted: Vec<_> = initializers.iter().map(|it| crate::with_stack(|| self.initializer(it))).collect();
        self.array_of(
            if is_collection(initializers) { WellKnown::ElementInit } else { WellKnown::MemberBinding },
            &quoted,
        )
    }

    fn initializer(&mut self, initializer: &Initializer) -> Node<'t> {
        let body = self.lowerer.body;
        match initializer {
            Initializer::Add(add) if let ExprKind::Call(call) = &body[*add].kind => {
                let parts = [self.method_info(call.target.method), self.arguments(&call.arguments)];
                self.make("ElementInit", &[METHOD, EXPRESSIONS], &parts)
            }
            Initializer::Assign(assign) if let ExprKind::Assign { target, value } = body[*assign].kind => {
                let (member, is_accessor) = self.member(target, |access| access.setter);
                let parts = [member, self.quote(value)];
                self.make("Bind", if is_accessor { &[METHOD, EXPRESSION] } else { &[MEMBER, EXPRESSION] }, &parts)
            }
            Initializer::Nested { member, initializers, .. } => {
                let (member, is_accessor) = self.member(*member, |access| access.getter);
                let parts = [member, self.initializers(initializers)];
                match (is_collection(initializers), is_accessor) {
                    (true, true) => self.make("ListBind", &[METHOD, ADDITIONS], &parts),
                    (true, false) => self.make("ListBind", &[MEMBER, ADDITIONS], &parts),
                    (false, true) => self.make("MemberBind", &[METHOD, BINDINGS], &parts),
                    (false, false) => self.make("MemberBind", &[MEMBER, BINDINGS], &parts),
                }
            }
            Initializer::Add(_) | Initializer::Assign(_) => self.refuse(),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }

    /// The field that an initializer names, or the accessor of its property, and whether it is the latter.
    fn member(
        &self,
        expr: ExprId,
        accessor: fn(&whet_hir::PropertyAccess) -> Option<whet_hir::MethodTarget>,
    ) -> (Node<'t>, bool) {
        match &self.lowerer.body[expr].kind {
            ExprKind::Field { field, .. } => (self.field_info(self.lowerer.unit.translate.field(*field)), false),
            ExprKind::Property(access) if let Some(target) = accessor(access) => {
                (self.method_info(target.method), true)
            }
            _ => (self.refuse(), false),
        }
    }

    /// `(D)method.CreateDelegate(typeof(D), receiver)`.
    pub(super) fn delegate(&mut self, receiver: Option<ExprId>, method: MethodRef, ty: Ty) -> Node<'t> {
        let (t, db) = (self.lowerer.t, self.lowerer.db);
        let wanted = RuntimeMethod::new(WellKnown::MethodInfo, "CreateDelegate", &[TYPE, OBJECT]);
        let Some(create) = db.well_known(wanted.owner).and_then(|def| wanted.find_in(db, def)) else {
            return self.refuse();
        };
        let target = match receiver {
            Some(receiver) if db.is_reference_type(self.lowerer.body[receiver].ty) => self.quote(receiver),
            Some(receiver) => self.with_type("Convert", receiver, Ty::OBJECT),
            None => self.constant(t.null(crate::il::Type::OBJECT)),
        };
        let arguments = self.array_of(WellKnown::Expression, &[self.constant(self.type_of(ty)), target]);
        let parts = [self.constant(self.method_info(method)), self.method_info(db.method_ref(create)), arguments];
        self.make(
            "Convert",
            &[EXPRESSION, TYPE],
            &[self.make("Call", &[EXPRESSION, METHOD, EXPRESSIONS], &parts), self.type_of(ty)],
        )
    }
}

fn is_collection(initializers: &[Initializer]) -> bool {
    matches!(initializers.first(), Some(Initializer::Add(_)))
}
