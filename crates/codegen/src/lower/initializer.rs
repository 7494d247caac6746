//! Object and collection initializers.
//!
//! ```text
//! new C { A = 1, B = { 2 } }   =>   t = new C(); t.A = 1; t.B.Add(2); t
//! ```

use whet_hir::{ExprId, ExprKind, Initializer, PlaceholderId};

use super::Lowerer;
use super::variable::Use;
use crate::tree::Node;

impl<'t> Lowerer<'t> {
    pub(super) fn initialize(
        &mut self,
        value: ExprId,
        target: PlaceholderId,
        initializers: &[Initializer],
    ) -> Node<'t> {
        let (t, mut steps) = (self.t, Vec::with_capacity(initializers.len() + 1));
        let object = t.copy(self.value(value), &mut steps);
        self.bind(target, object);
        self.run_initializers(initializers, &mut steps);
        t.then(&steps, object)
    }

    fn run_initializers(&mut self, initializers: &[Initializer], steps: &mut Vec<Node<'t>>) {
        for initializer in initializers {
            match initializer {
                Initializer::Assign(expr) | Initializer::Add(expr) => steps.push(self.effect(*expr)),
                Initializer::Nested { member, target, initializers } => {
                    let member = self.nested_member(*member, steps);
                    self.bind(*target, member);
                    crate::with_stack(|| self.run_initializers(initializers, steps));
                }
                #[cfg(not(feature = "exhaustive"))]
                _ => whet_hir::unknown_variant(),
            }
        }
    }

    /// Evaluates the member's index arguments, and returns a node that reads the member anew each time.
    fn nested_member(&mut self, member: ExprId, steps: &mut Vec<Node<'t>>) -> Node<'t> {
        let t = self.t;
        match &self.body[member].kind {
            ExprKind::Property(access) if let Some(getter) = &access.getter => {
                let object = access.receiver.map(|receiver| self.receiver(receiver, getter.method));
                let mut arguments = self.operands(None, &access.arguments, steps);
                self.capture_operands(None, &mut arguments, steps);
                arguments.insert_many(0, object);
                self.callee(access.receiver, getter).invoke(t, &arguments)
            }
            ExprKind::ArrayElement { array, indices } => {
                let mut operands = self.array_operands(*array, indices);
                self.capture_operands(None, &mut operands[1..], steps);
                self.read_element(&operands)
            }
            ExprKind::Dynamic(operation) => {
                let target = self.dynamic_target(operation, steps);
                self.dynamic_load(&target)
            }
            _ => self.place(member, Use::Write),
        }
    }
}
