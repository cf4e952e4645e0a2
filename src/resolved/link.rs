//! Resolves the references that could not be resolved while reading.

use hashbrown::HashMap;

use super::build::Unlinked;
use super::restrict::restrict_all;
use super::sets;
use super::store::{Cell, Extra, Store, Unpacked};
use crate::base::fault::Fault;
use crate::input::text::abridged;
use crate::{DiagnosticKind, Error};

pub(super) fn link(unlinked: &mut Unlinked) -> Result<(), Error> {
    let mut targets = Targets::default();
    for &(cell, item) in &unlinked.unlinked {
        targets.follow(&mut unlinked.store, cell).map_err(|fault| fault.at_item(item))?;
    }
    let store = &mut unlinked.store;
    for &(cell, item) in &unlinked.unlinked {
        if let (Unpacked::Extra(index), Some(Extra::Members(members))) =
            (cell.unpack(), store.extra(cell))
        {
            let members: Vec<_> =
                members.iter().map(|&(low, high)| (targets.of(low), targets.of(high))).collect();
            let fault = || {
                Fault::new(
                    DiagnosticKind::Type,
                    0,
                    "the members of this set must be numbers, not variables",
                )
                .at_item(item)
            };
            store.extras[index] = sets::from_members(store, &members).ok_or_else(fault)?;
        }
    }
    if !targets.0.is_empty() {
        let axes = unlinked
            .outputs
            .iter_mut()
            .flat_map(|(_, axes)| axes)
            .flatten()
            .flat_map(|(low, high)| [low, high]);
        let cells = store
            .elements
            .iter_mut()
            .chain(&mut store.arguments)
            .chain(store.values.iter_mut().flatten());
        cells.chain(axes).chain(&mut unlinked.objective).for_each(|cell| *cell = targets.of(*cell));
    }
    restrict_all(store, &unlinked.restricted);
    Ok(())
}

/// What each reference, by its index among the extras, leads to.
#[derive(Default)]
struct Targets(HashMap<usize, Cell>);

impl Targets {
    fn of(&self, cell: Cell) -> Cell {
        if let Unpacked::Extra(index) = cell.unpack() {
            self.0.get(&index).copied().unwrap_or(cell)
        } else {
            cell
        }
    }

    /// Without recursion, since aliases may form a chain of any length.
    fn follow(&mut self, store: &mut Store, start: Cell) -> Result<(), Fault> {
        let mut waiting = vec![start];
        while let Some(&cell) = waiting.last() {
            let (Unpacked::Extra(extra), Some((id, index))) =
                (cell.unpack(), self.reference(store, cell))
            else {
                waiting.pop();
                continue;
            };
            let name = abridged(store.names.name(id));
            let fault = |kind, what: &str| Err(Fault::new(kind, 0, format!("`{name}` {what}")));
            let Some(mut target) =
                store.values.get(id).copied().flatten().map(|value| self.of(value))
            else {
                return fault(DiagnosticKind::Undeclared, "is never declared");
            };
            if let (Some(index), None) = (index, self.reference(store, target)) {
                let position = usize::try_from(index).ok().and_then(|index| index.checked_sub(1));
                let Some(&element) =
                    store.array(target).and_then(|elements| elements.get(position?))
                else {
                    return fault(DiagnosticKind::AccessRange, &format!("has no element {index}"));
                };
                target = self.of(element);
            }
            if self.reference(store, target).is_none() {
                self.0.insert(extra, target);
            } else if waiting.len() > store.extras.len() {
                return fault(DiagnosticKind::Type, "has no value: its aliases form a circle");
            } else {
                waiting.push(target);
            }
        }
        Ok(())
    }

    /// The name and index that `cell` refers to, unless that has been followed.
    fn reference(&self, store: &mut Store, cell: Cell) -> Option<(usize, Option<i64>)> {
        let Unpacked::Extra(extra) = cell.unpack() else { return None };
        match &store.extras[extra] {
            _ if self.0.contains_key(&extra) => None,
            &Extra::Reference(id, index) => Some((id as usize, index)),
            Extra::Word(word) => store.names.find_id(word.as_bytes()).map(|id| (id, None)),
            _ => None,
        }
    }
}
