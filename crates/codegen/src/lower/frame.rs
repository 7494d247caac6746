//! Entering a scope whose variables are captured.
//!
//! ```text
//! { int x = 1; F(() => x + y); }   =>   frame = new DisplayClass(); frame.outer = outer; frame.x = 1; ...
//! ```

use whet_hir::VariableId;

use super::Lowerer;
use crate::closure::ScopeId;
use crate::tree::{LocalData, Node};

impl<'t> Lowerer<'t> {
    /// Adds the steps that give a scope's captured variables a new instance.
    pub(super) fn enter_scope(&mut self, variables: &[VariableId], steps: &mut Vec<Node<'t>>) {
        let scope = variables.iter().find_map(|&variable| Some(self.closures.captured(variable)?.0));
        if let Some(scope) = scope.filter(|&scope| Some(scope) != self.plan.own_scope) {
            self.create_frame(scope, steps);
        }
    }

    pub(super) fn create_frame(&mut self, scope: ScopeId, steps: &mut Vec<Node<'t>>) {
        let (t, frame) = (self.t, self.closures.frame(scope));
        let name = Some("frame");
        let local = t.local(t.declare(LocalData {
            ty: frame.host.ty,
            name,
            argument: None,
            is_stable: frame.constructor.is_some(),
        }));
        let Some(constructor) = frame.constructor else {
            return self.names.frames.push((scope, t.address(local)));
        };
        steps.push(t.assign(local, t.new_object(constructor, &[])));
        steps.extend(frame.links.iter().map(|&(outer, link)| t.assign(t.field(local, link), self.frame(outer))));
        if let Some(link) = frame.this {
            let store = t.assign(t.field(local, link), self.this());
            self.names.deferred_links.as_mut().unwrap_or(steps).push(store);
        }
        self.names.frames.push((scope, local));
    }

    /// Takes the frame that the function is a method of, with all that it links to.
    pub(super) fn adopt_frame(&mut self, scope: ScopeId, object: Node<'t>) {
        let (t, frame) = (self.t, self.closures.frame(scope));
        self.names.frames.push((scope, object));
        self.names.frames.extend(frame.links.iter().map(|&(outer, link)| (outer, t.field(object, link))));
        self.names.this = frame.this.map(|link| t.field(object, link));
    }

    pub(super) fn frame(&self, scope: ScopeId) -> Node<'t> {
        self.names
            .frames
            .iter()
            .rfind(|frame| frame.0 == scope)
            .expect("a function is given each frame that it needs")
            .1
    }
}
