//! Protected regions, as nested blocks where Mono's ilasm allows.
//!
//! It gives all handlers of one `.try` block the same kind, so a `try` with both a filter and a plain `catch` is
//! written with labels and a directive for each handler.

use super::Printer;
use crate::il::{Code, Instruction};

#[derive(Default)]
pub(super) struct Regions {
    /// For each open region that is written with labels, the marker that starts each part, with its label.
    open: Vec<Option<Vec<(Instruction, String)>>>,
    label_count: usize,
}

impl Printer<'_> {
    pub(super) fn open_region(&mut self, regions: &mut Regions, code: &Code, start: usize) {
        let markers: Vec<_> =
            code.markers_of_try(start).into_iter().map(|position| code.instructions[position]).collect();
        if markers.contains(&Instruction::Filter) && markers.iter().any(|it| matches!(it, Instruction::Catch(_))) {
            regions.open.push(Some(Vec::new()));
            self.mark(regions, Instruction::Try);
        } else {
            regions.open.push(None);
            self.open(".try");
        }
    }

    pub(super) fn next_handler(&mut self, regions: &mut Regions, marker: Instruction) {
        if let Some(Some(_)) = regions.open.last() {
            return self.mark(regions, marker);
        }
        self.close();
        match marker {
            Instruction::Catch(ty) => self.open(format_args!("catch {}", self.names.type_token(ty))),
            Instruction::Filter => self.open("filter"),
            Instruction::Finally => self.open("finally"),
            Instruction::Fault => self.open("fault"),
            _ => self.open_block(),
        }
    }

    pub(super) fn close_region(&mut self, regions: &mut Regions) {
        self.mark(regions, Instruction::EndTry);
        let Some(parts) = regions.open.pop().flatten() else { return self.close() };
        let protected = format!(".try {} to {}", parts[0].1, parts[1].1);
        for (position, (marker, start)) in parts.iter().enumerate() {
            let kind = match *marker {
                Instruction::Catch(ty) => format!("catch {}", self.names.type_token(ty)),
                Instruction::FilterHandler => format!("filter {}", parts[position - 1].1),
                _ => continue,
            };
            self.line(format_args!("{protected} {kind} handler {start} to {}", parts[position + 1].1));
        }
    }

    fn mark(&mut self, regions: &mut Regions, marker: Instruction) {
        let Some(Some(parts)) = regions.open.last_mut() else { return };
        regions.label_count += 1;
        let role = match marker {
            Instruction::Try => "Try",
            Instruction::Filter => "Filter",
            Instruction::EndTry => "End",
            _ => "Handler",
        };
        let name = format!("{role}{}", regions.label_count);
        self.label(&name);
        parts.push((marker, name));
    }
}
