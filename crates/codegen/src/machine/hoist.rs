//! Moves the locals that live across a suspension into fields of the state machine.
//!
//! Take the stretch of code from a local's first use to its last, and widen it until no jump enters it from outside.
//! Every path into that stretch starts at its top, so the local is assigned in it before it is read. If no suspension
//! lies in it, the local can stay one.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;
use whet_diagnostics::{Code, Span};

use super::Machine;
use crate::il::{Field, Instruction, Label};
use crate::tree::{Catch, Kind, Local, LocalData, Node, Tree};

type Stretch = RangeInclusive<usize>;

/// Positions in the order of evaluation.
struct Layout {
    uses: Vec<Option<Stretch>>,
    /// The position of each label that is jumped to, in order, with the stretch that holds those jumps.
    entries: Vec<(usize, Stretch)>,
    resumptions: Vec<usize>,
    sources: Vec<(usize, Span)>,
}

fn widen(stretch: &mut Option<Stretch>, position: usize) {
    *stretch = Some(stretch.as_ref().map_or(position, |it| *it.start())..=position);
}

impl Layout {
    fn of<'t>(t: Tree<'t>, body: Node<'t>, resume_labels: &[Label]) -> Self {
        let (mut uses, mut jumps) = (vec![None; t.local_count()], vec![None; t.label_count() as usize]);
        let (mut labels, mut sources, mut position) = (Vec::new(), Vec::new(), 0);
        Tree::walk(body, |node| {
            position += 1;
            match node.kind {
                Kind::Local(local) => widen(&mut uses[local.0 as usize], position),
                Kind::Apply(Instruction::Source(span), _) => sources.push((position, span)),
                Kind::Label(label) => labels.push((position, label)),
                Kind::Goto(target) => widen(&mut jumps[target.0 as usize], position),
                Kind::Switch { targets, .. } => {
                    for target in targets {
                        widen(&mut jumps[target.0 as usize], position);
                    }
                }
                _ => {}
            }
        });
        let resume_labels: FxHashSet<_> = resume_labels.iter().collect();
        let resumptions = labels.iter().filter(|it| resume_labels.contains(&it.1)).map(|it| it.0).collect();
        let entries = labels
            .into_iter()
            .filter_map(|(position, label)| Some((position, jumps[label.0 as usize].take()?)))
            .collect();
        Self { uses, entries, resumptions, sources }
    }

    fn crosses_suspension(&self, uses: &Stretch) -> bool {
        let (mut start, mut end) = (*uses.start(), *uses.end());
        loop {
            if self.resumptions.get(self.resumptions.partition_point(|&it| it < start)).is_some_and(|&it| it <= end) {
                return true;
            }
            let before = (start, end);
            let first = self.entries.partition_point(|entry| entry.0 < start);
            for (_, jumps) in self.entries[first..].iter().take_while(|entry| entry.0 <= before.1) {
                (start, end) = (start.min(*jumps.start()), end.max(*jumps.end()));
            }
            if (start, end) == before {
                return false;
            }
        }
    }
}

/// `transient` are the locals that the machine itself restores or no longer needs when it resumes.
pub(super) fn rewrite<'t>(
    machine: &Machine<'t>,
    body: Node<'t>,
    resume_labels: &[Label],
    transient: &[Local],
) -> Node<'t> {
    let t = machine.t;
    let layout = Layout::of(t, body, resume_labels);
    let mut fields: Vec<Option<Field>> = vec![None; t.local_count()];
    for &(local, field) in &machine.inputs {
        fields[local.0 as usize] = Some(field);
    }
    let transient: FxHashSet<u32> =
        transient.iter().copied().chain(machine.state.as_local()).map(|local| local.0).collect();
    for (index, uses) in layout.uses.iter().enumerate() {
        let data = t.local_data(Local(index as u32));
        let is_settled = data.argument.is_some() || fields[index].is_some() || transient.contains(&(index as u32));
        let Some(uses) = uses.as_ref().filter(|uses| !is_settled && layout.crosses_suspension(uses)) else { continue };
        if machine.unit.translate.is_stack_only(data.ty) {
            refuse(machine, data, &layout, uses);
        }
        let name = data.name.map_or_else(|| format!("<>7__wrap{index}"), |name| format!("<{name}>5__{index}"));
        fields[index] = Some(machine.add_field(&name, data.ty));
    }
    replace(machine, body, &fields)
}

fn refuse(machine: &Machine<'_>, local: LocalData, layout: &Layout, uses: &Stretch) {
    let unit = machine.unit;
    let suspension = layout.resumptions.iter().find(|&position| position > uses.start()).unwrap_or(uses.end());
    let (code, position, message) = match local.name {
        Some(name) => {
            (Code::CS4013, uses.end(), format!("`{name}` is a `ref struct`, so it cannot be kept across a `yield`"))
        }
        None if unit.symbols.referent(local.ty).is_some() => {
            (Code::CS8178, uses.start(), "a reference that a call returns cannot be kept across an `await`".to_owned())
        }
        None => (Code::CS4007, suspension, "a `ref struct` value cannot be kept across this `await`".to_owned()),
    };
    unit.span
        .set(layout.sources.iter().rfind(|source| source.0 < *position).map(|source| source.1).or(unit.span.get()));
    unit.report(code, message);
}

fn replace<'t>(machine: &Machine<'t>, node: Node<'t>, fields: &[Option<Field>]) -> Node<'t> {
    let t = machine.t;
    let field_for = |local: Local| fields.get(local.0 as usize).copied().flatten().map(|field| machine.field(field));
    if let Some(field) = node.as_local().and_then(field_for) {
        return field;
    }
    let node = t.map_children(node, &mut |child| replace(machine, child, fields));
    let Kind::TryCatch { body, catches } = node.kind else { return node };
    let through_temp = |catch: &Catch<'t>| {
        let Some(field) = catch.exception.and_then(field_for) else { return *catch };
        let exception = t.new_temp(field.ty);
        let store = [t.assign(field, t.local(exception))];
        let body = if catch.filter.is_some() { catch.body } else { t.then(&store, catch.body) };
        Catch {
            ty: catch.ty,
            exception: Some(exception),
            filter: catch.filter.map(|filter| t.then(&store, filter)),
            body,
        }
    };
    t.try_catch(body, &catches.iter().map(through_temp).collect::<Vec<_>>())
}
