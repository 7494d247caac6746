//! Expression trees: the code that builds, at run time, the tree that Roslyn would build.
//!
//! ```text
//! x => x.Length > n   =>   p = Parameter(typeof(string), "x");
//!                          Lambda<D>(GreaterThan(Property(p, get_Length), Field(Constant(frame), n)), p)
//! ```

mod creation;
mod operator;
mod reflection;

use whet_hir::{
    Argument, Call, ExprId, ExprKind, FunctionId, PropertyAccess, StmtId, StmtKind, Ty, TyKind, VariableId, WellKnown,
};

use super::{Binding, Lowerer};
use crate::il::Type;
use crate::translate::RuntimeMethod;
use crate::translate::runtime::{OBJECT, STRING, Shape, TYPE};
use crate::tree::Node;

const EXPRESSION: Shape = Shape::Known(WellKnown::Expression);
const EXPRESSIONS: Shape = Shape::ArrayOf(&EXPRESSION);
const METHOD: Shape = Shape::Known(WellKnown::MethodInfo);
const PARAMETERS: Shape = Shape::ArrayOf(&Shape::Known(WellKnown::ParameterExpression));

/// Builds the nodes of one tree and of the lambdas inside it.
struct Quoter<'a, 't> {
    lowerer: &'a mut Lowerer<'t>,
    /// The `ParameterExpression` of each parameter in scope.
    parameters: Vec<(VariableId, Node<'t>)>,
}

impl<'t> Lowerer<'t> {
    pub(super) fn expression_tree(&mut self, function: FunctionId, ty: Ty) -> Node<'t> {
        let delegate = self.db.type_args(ty).first().copied().unwrap_or(ty);
        Quoter { lowerer: self, parameters: Vec::new() }.lambda(function, delegate)
    }
}

impl<'t> Quoter<'_, 't> {
    /// Calls a factory method of `Expression`.
    fn make(&self, name: &'static str, parameters: &'static [Shape], arguments: &[Node<'t>]) -> Node<'t> {
        self.lowerer
            .t
            .call(self.lowerer.unit.runtime(&RuntimeMethod::new(WellKnown::Expression, name, parameters)), arguments)
    }

    fn array_of(&self, element: WellKnown, elements: &[Node<'t>]) -> Node<'t> {
        self.lowerer.t.new_array(self.lowerer.unit.known(element, &[]), elements)
    }

    fn type_of(&self, ty: Ty) -> Node<'t> {
        self.lowerer.type_object(self.lowerer.unit.ty(ty))
    }

    fn constant(&self, value: Node<'t>) -> Node<'t> {
        self.make("Constant", &[OBJECT, TYPE], &[self.lowerer.t.boxed(value), self.lowerer.type_object(value.ty)])
    }

    fn new_parameter(&self, ty: Ty, name: &str, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        self.lowerer
            .t
            .copy(self.make("Parameter", &[TYPE, STRING], &[self.type_of(ty), self.lowerer.t.string(name)]), steps)
    }

    fn lambda(&mut self, function: FunctionId, delegate: Ty) -> Node<'t> {
        let (t, unit, body, mut steps) = (self.lowerer.t, self.lowerer.unit, self.lowerer.body, Vec::new());
        let variables = &body[function].parameters;
        let parameters: Vec<_> =
            variables.iter().map(|&it| self.new_parameter(body[it].ty, body[it].name.as_str(), &mut steps)).collect();
        self.parameters.extend(variables.iter().copied().zip(parameters.iter().copied()));
        let result = body[function].body.and_then(|block| self.sole_expression(block));
        let result = if let Some(expr) = result { self.quote(expr) } else { self.refuse() };
        let factory = RuntimeMethod::new(WellKnown::Expression, "Lambda", &[EXPRESSION, PARAMETERS]).generic(1);
        let parameters = self.array_of(WellKnown::ParameterExpression, &parameters);
        t.then(&steps, t.call(unit.runtime_generic(&factory, &[unit.ty(delegate)]), &[result, parameters]))
    }

    fn sole_expression(&self, statement: StmtId) -> Option<ExprId> {
        match &self.lowerer.body[statement].kind {
            StmtKind::Block(block) => self.sole_expression(*block.statements.first()?),
            StmtKind::Return(value) => *value,
            StmtKind::Expr(value) => Some(*value),
            _ => None,
        }
    }

    fn refuse(&self) -> Node<'t> {
        self.lowerer.unit.unsupported("this form of expression in an expression tree");
        self.lowerer.t.null(Type::OBJECT)
    }

    fn quote(&mut self, expr: ExprId) -> Node<'t> {
        crate::with_stack(|| self.quote_kind(expr))
    }

    fn quote_kind(&mut self, expr: ExprId) -> Node<'t> {
        use ExprKind as K;
        let (body, ty) = (self.lowerer.body, self.lowerer.body[expr].ty);
        match &body[expr].kind {
            K::Constant(_) | K::Default | K::This | K::TypeOf(_) | K::TypeOfUnbound(_) | K::SizeOf(_) => {
                let value = self.lowerer.value(expr);
                self.constant(value)
            }
            K::Variable(variable) => self.variable(*variable),
            K::Placeholder(id) if let Some(&Binding::Node(quoted)) = self.lowerer.names.placeholders.get(id) => quoted,
            K::Field { receiver, field } => {
                let object = self.receiver(*receiver);
                self.field(object, self.lowerer.unit.translate.field(*field))
            }
            K::Property(access) => self.property(access),
            K::ArrayElement { array, indices } => self.array_element(*array, indices),
            K::Call(call) => self.call(call),
            K::New { .. } | K::NewTypeParameter => self.new_object(expr),
            K::NewArray { lengths, elements } => self.new_array(ty, lengths, elements.as_deref()),
            K::Initialize { value, initializers, .. } => self.initialize(*value, initializers),
            K::Lambda(function) => self.lambda(*function, ty),
            K::ExpressionTree(function) => {
                let inner = self.lambda(*function, self.lowerer.db.type_args(ty).first().copied().unwrap_or(ty));
                self.make("Quote", &[EXPRESSION], &[inner])
            }
            K::Delegate { receiver, target, .. } => self.delegate(*receiver, target.method, ty),
            K::Convert { operand, kind, overflow } => self.conversion(expr, *operand, kind, *overflow),
            K::IsType { operand, tested } => self.with_type("TypeIs", *operand, *tested),
            K::As(operand) => self.with_type("TypeAs", *operand, ty),
            K::Unary { op, operand, operator } => self.unary(*op, *operand, operator),
            K::Binary { op, left, right, operator } => self.binary(*op, [*left, *right], operator, ty),
            K::Logical { op, left, right } => self.logical(*op, [*left, *right], None),
            K::UserLogical(it) if let K::Binary { operator, .. } = &body[it.combined].kind => {
                self.logical(it.op, [it.left, it.right], operator.method.as_ref().map(|target| target.method))
            }
            K::Conditional { condition, when_true, when_false, .. } => {
                let parts = [self.quote(*condition), self.quote_exactly(*when_true), self.quote_exactly(*when_false)];
                self.make("Condition", &[EXPRESSION, EXPRESSION, EXPRESSION], &parts)
            }
            K::Coalesce { left, value, converted, right } => self.coalesce(*left, *value, *converted, *right),
            _ => self.refuse(),
        }
    }

    fn quote_all(&mut self, exprs: impl IntoIterator<Item = ExprId>) -> Node<'t> {
        let quoted: Vec<_> = exprs.into_iter().map(|expr| self.quote(expr)).collect();
        self.array_of(WellKnown::Expression, &quoted)
    }

    fn arguments(&mut self, arguments: &[Argument]) -> Node<'t> {
        self.quote_all(arguments.iter().map(|argument| argument.value))
    }

    fn with_type(&mut self, factory: &'static str, operand: ExprId, ty: Ty) -> Node<'t> {
        let operand = self.quote(operand);
        self.make(factory, &[EXPRESSION, TYPE], &[operand, self.type_of(ty)])
    }

    fn variable(&mut self, variable: VariableId) -> Node<'t> {
        if let Some(&(_, parameter)) = self.parameters.iter().find(|it| it.0 == variable) {
            return parameter;
        }
        let Some((scope, field)) = self.lowerer.closures.captured(variable) else { return self.refuse() };
        self.field(self.constant(self.lowerer.frame(scope)), field)
    }

    fn receiver(&mut self, receiver: Option<ExprId>) -> Node<'t> {
        match receiver {
            Some(receiver) => self.quote(receiver),
            None => self.lowerer.t.null(Type::OBJECT),
        }
    }

    fn field(&self, object: Node<'t>, field: crate::il::Field) -> Node<'t> {
        self.make("Field", &[EXPRESSION, Shape::Known(WellKnown::FieldInfo)], &[object, self.field_info(field)])
    }

    fn property(&mut self, access: &PropertyAccess) -> Node<'t> {
        let (db, body) = (self.lowerer.db, self.lowerer.body);
        let (object, Some(getter)) = (self.receiver(access.receiver), access.getter) else { return self.refuse() };
        let is_vector = access.receiver.is_some_and(|it| matches!(db.kind(body[it].ty), TyKind::Array { rank: 1, .. }));
        if is_vector && db[access.property.def].name.as_str() == "Length" {
            self.make("ArrayLength", &[EXPRESSION], &[object])
        } else if access.arguments.is_empty() {
            self.make("Property", &[EXPRESSION, METHOD], &[object, self.method_info(getter.method)])
        } else {
            let arguments = self.arguments(&access.arguments);
            self.make("Call", &[EXPRESSION, METHOD, EXPRESSIONS], &[object, self.method_info(getter.method), arguments])
        }
    }

    fn array_element(&mut self, array: ExprId, indices: &[ExprId]) -> Node<'t> {
        let array = self.quote(array);
        let mut index = |&index: &ExprId| match self.lowerer.body[index].ty {
            Ty::INT => self.quote(index),
            _ => self.with_type("ConvertChecked", index, Ty::INT),
        };
        match indices.iter().map(&mut index).collect::<Vec<_>>()[..] {
            [index] => self.make("ArrayIndex", &[EXPRESSION, EXPRESSION], &[array, index]),
            ref all => {
                self.make("ArrayIndex", &[EXPRESSION, EXPRESSIONS], &[array, self.array_of(WellKnown::Expression, all)])
            }
        }
    }

    fn call(&mut self, call: &Call) -> Node<'t> {
        let (db, method) = (self.lowerer.db, call.target.method);
        let (object, arguments) = (self.receiver(call.receiver), self.arguments(&call.arguments));
        if db.delegate_invoke(method.owner).is_some_and(|invoke| invoke.def == method.def) {
            return self.make("Invoke", &[EXPRESSION, EXPRESSIONS], &[object, arguments]);
        }
        self.make("Call", &[EXPRESSION, METHOD, EXPRESSIONS], &[object, self.method_info(method), arguments])
    }
}
