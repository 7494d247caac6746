//! Creating arrays, on the heap and on the stack.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::bind::context::Within;
use crate::convert::{self, Form, Operand};
use crate::overload::best_common_type;
use crate::{Const, DynamicKind, ExprId, ExprKind, Ty, TyKind, WellKnown};

/// The elements of nested braces, in row-major order, with the length of each dimension.
struct Grid {
    lengths: Vec<Option<usize>>,
    elements: Vec<Operand>,
}

impl Binder<'_> {
    /// The value after the `=` of a declaration, where braces alone make an array.
    pub(in crate::bind) fn bind_initializer_value(&mut self, id: ast::ExprId, ty: Ty) -> ExprId {
        let ast::Expr { kind: ast::ExprKind::Initializer { elements, .. }, span } = self.syntax(id) else {
            return self.bind_as(id, ty);
        };
        if let TyKind::Array { rank, .. } = *self.db.kind(ty) {
            let grid = self.bind_grid(id, vec![None; rank as usize]);
            return self.filled_array(ty, grid, *span);
        }
        if ty != Ty::ERROR {
            self.report(
                Code::CS0622,
                *span,
                format!("braces alone make an array, and {} is none; use `new`", self.show(ty)),
            );
        }
        let parts = self.recover_syntax(elements);
        self.typed_error(ty, *span, parts)
    }

    pub(super) fn bind_new_array(
        &mut self,
        syntax: ast::TypeId,
        sizes: &[ast::ExprId],
        initializer: Option<ast::ExprId>,
        span: Span,
    ) -> ExprId {
        let ty = self.resolve_type(syntax);
        let lengths: Vec<ExprId> = sizes.iter().map(|&size| self.bind_length(size)).collect();
        let TyKind::Array { rank, .. } = *self.db.kind(ty) else {
            let parts = self.recover_syntax(initializer.as_slice());
            return self.error_node(span, lengths.into_iter().chain(parts));
        };
        let Some(initializer) = initializer else {
            if lengths.len() != rank as usize {
                return self.fail(Code::CS1586, span.last(2), "a new array needs a size or an initializer");
            }
            return self.add(ExprKind::NewArray { lengths: lengths.into(), elements: None }, ty, span);
        };
        let mut known: Vec<Option<usize>> = lengths.iter().map(|&length| self.constant_length(length)).collect();
        known.resize(rank as usize, None);
        let grid = self.bind_grid(initializer, known);
        self.filled_array(ty, grid, span)
    }

    fn constant_length(&mut self, length: ExprId) -> Option<usize> {
        match self.nodes.constant(length) {
            Some(&Const::Int(value)) => return usize::try_from(value).ok(),
            _ if self.is_error(length) => {}
            _ => {
                self.report(Code::CS0150, self.span(length), "with an initializer, the size must be a constant");
                self.mention_variables(length);
            }
        }
        None
    }

    /// Counts the variables of an expression that is left out as used.
    pub(in crate::bind) fn mention_variables(&mut self, expr: ExprId) {
        let mut variables = Vec::new();
        self.nodes.walk(crate::Node::Expr(expr), |node| {
            if let crate::Node::Expr(part) = node
                && let ExprKind::Variable(variable) = self.nodes[part].kind
            {
                variables.push(variable);
            }
            true
        });
        for variable in variables {
            self.nodes.variables[variable].is_mentioned = true;
        }
    }

    fn bind_length(&mut self, id: ast::ExprId) -> ExprId {
        let operand = self.bind_operand(id);
        let length = self.array_index(operand);
        if matches!(self.nodes.constant(length), Some(&Const::Int(value)) if value < 0) {
            self.report(Code::CS0248, self.span(length), "an array cannot have a negative size");
        }
        length
    }

    /// The first of the integer types that index arrays which the operand converts to.
    pub(super) fn array_index_type(&mut self, operand: &Operand) -> Option<Ty> {
        let native = operand.ty.filter(|ty| matches!(*ty, Ty::NINT | Ty::NUINT));
        native.or_else(|| {
            [Ty::INT, Ty::UINT, Ty::LONG, Ty::ULONG]
                .into_iter()
                .find(|&ty| convert::implicit_from(self, operand, ty).is_some())
        })
    }

    pub(super) fn array_index(&mut self, operand: Operand) -> ExprId {
        if operand.ty == Some(Ty::DYNAMIC) {
            let span = operand.span;
            return self.dynamic(DynamicKind::ArrayIndexConversion, vec![operand.into()], Ty::INT, span);
        }
        let ty = self.array_index_type(&operand).unwrap_or(Ty::INT);
        self.convert(operand, ty)
    }

    pub(super) fn bind_implicit_array(&mut self, rank: u32, initializer: ast::ExprId, span: Span) -> ExprId {
        let grid = self.bind_grid(initializer, vec![None; rank as usize]);
        let element = self.element_type_of(&grid.elements, span);
        if self.db.is_ref_struct(element) {
            self.report(Code::CS0611, span, format!("an array cannot hold the ref struct {}", self.show(element)));
        }
        self.filled_array(self.db.array(element, rank), grid, span)
    }

    fn element_type_of(&mut self, elements: &[Operand], span: Span) -> Ty {
        best_common_type(self, elements).filter(|&ty| ty != Ty::VOID).unwrap_or_else(|| {
            self.report(Code::CS0826, span, "the elements have no common type; write the type after `new`");
            Ty::ERROR
        })
    }

    fn bind_grid(&mut self, initializer: ast::ExprId, lengths: Vec<Option<usize>>) -> Grid {
        let mut grid = Grid { lengths, elements: Vec::new() };
        self.bind_dimension(initializer, 0, &mut grid);
        grid
    }

    fn bind_dimension(&mut self, id: ast::ExprId, dimension: usize, grid: &mut Grid) {
        let ast::Expr { kind, span } = self.syntax(id);
        let (elements, Some(length)) = (kind, grid.lengths.get_mut(dimension)) else {
            return grid.elements.push(self.bind_operand(id));
        };
        let ast::ExprKind::Initializer { elements, .. } = elements else {
            let parts = self.recover_syntax(&[id]);
            self.report(Code::CS0846, *span, "this dimension needs a list in braces");
            let failed = self.error_node(*span, parts);
            return grid.elements.push(self.operand(failed));
        };
        let expected = *length.get_or_insert(elements.len());
        if expected != elements.len() {
            self.report(
                Code::CS0847,
                *span,
                format!("this list must have {expected} elements, not {}", elements.len()),
            );
        }
        elements.iter().for_each(|&element| self.bind_dimension(element, dimension + 1, grid));
    }

    fn filled_array(&mut self, ty: Ty, grid: Grid, span: Span) -> ExprId {
        let element = self.db.array_element(ty).unwrap_or(Ty::ERROR);
        let lengths = grid.lengths.iter().map(|length| self.int(length.unwrap_or(0), span)).collect();
        let elements = grid.elements.into_iter().map(|operand| self.convert(operand, element)).collect();
        self.add(
            ExprKind::NewArray { lengths, elements: Some(elements) },
            if element == Ty::ERROR { element } else { ty },
            span,
        )
    }

    pub(in crate::bind) fn array_of(&mut self, ty: Ty, elements: Vec<ExprId>, span: Span) -> ExprId {
        let lengths = [self.int(elements.len(), span)].into();
        self.add(ExprKind::NewArray { lengths, elements: Some(elements.into()) }, ty, span)
    }

    /// `Array.Empty<T>()`, where the framework has it.
    pub(in crate::bind) fn empty_array(&mut self, ty: Ty, span: Span) -> Option<ExprId> {
        let element = self.db.array_element(ty).filter(|&it| self.db.can_be_type_argument(it))?;
        let method = self.db.methods_named(self.db.well_known_type(WellKnown::Array, &[]), name!("Empty")).next()?;
        Some(self.call(None, method.with_type_args(self.db.list(&[element])), &[], span))
    }

    pub(super) fn bind_stackalloc(
        &mut self,
        element: Option<ast::TypeId>,
        size: Option<ast::ExprId>,
        initializer: Option<ast::ExprId>,
        span: Span,
    ) -> Operand {
        if self.cx.within.intersects(Within::CATCH | Within::FINALLY | Within::FILTER) {
            self.report(Code::CS0255, span, "`stackalloc` cannot be used in a `catch` or `finally` block");
        }
        let written = element.map(|ty| (self.resolve_type(ty), self.cx.tree[ty].span));
        let size = size.map(|size| self.bind_as(size, Ty::INT));
        let grid = initializer.map(|initializer| {
            let known = size.and_then(|size| self.constant_length(size));
            self.bind_grid(initializer, vec![known]).elements
        });
        let (element, at) =
            written.unwrap_or_else(|| (self.element_type_of(grid.as_deref().unwrap_or_default(), span), span));
        if element != Ty::ERROR && !self.db.is_unmanaged(element) {
            self.report(
                Code::CS0208,
                at,
                format!("{} holds references, so it cannot be on `stackalloc` memory", self.show(element)),
            );
        }
        let length = match (size, &grid) {
            (Some(size), _) if matches!(self.nodes.constant(size), Some(&Const::Int(value)) if value < 0) => {
                self.fail(Code::CS0247, self.span(size), "`stackalloc` cannot have a negative size")
            }
            (_, Some(elements)) => self.int(elements.len(), span),
            (Some(size), None) => size,
            (None, None) => self.fail(Code::CS1586, span.last(2), "`stackalloc` needs a size or an initializer"),
        };
        let elements = grid.map(|all| all.into_iter().map(|operand| self.convert(operand, element)).collect());
        let ty = self.db.well_known_type(WellKnown::SpanT, &[element]);
        let value = self.add(ExprKind::StackAlloc { element, length, elements }, ty, span);
        // Without `Span<T>` in the framework, only the pointer form exists.
        Operand { ty: Some(ty).filter(|&it| it != Ty::ERROR), span, form: Form::StackAlloc { element, span: value } }
    }
}
