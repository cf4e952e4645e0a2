//! Collects the first few errors and warnings, and counts the rest.

use crate::fault::Fault;
use crate::input::Source;
use crate::{Diagnostic, Location, Severity};

/// How many diagnostics a report holds.
pub(super) const REPORTED: usize = 20;

#[derive(Default)]
pub(super) struct Findings {
    /// The earliest, in input order. A location stands in for an offset that was not remembered.
    earliest: Vec<(Fault, Option<Location>)>,
    pub count: u64,
}

impl Findings {
    pub fn add(&mut self, fault: Fault) {
        self.add_lazily(fault.at, None, || fault);
    }

    pub fn extend(&mut self, fault: Option<Fault>) {
        fault.into_iter().for_each(|fault| self.add(fault));
    }

    /// Builds the fault only if it is among the earliest.
    pub fn add_lazily(
        &mut self,
        at: u64,
        location: Option<Location>,
        fault: impl FnOnce() -> Fault,
    ) {
        self.count += 1;
        let rank = self.earliest.partition_point(|(earlier, _)| earlier.at <= at);
        if rank < REPORTED {
            self.earliest.insert(rank, (fault(), location));
            self.earliest.truncate(REPORTED);
        }
    }

    pub fn first(&self) -> Option<&Fault> {
        self.earliest.first().map(|(fault, _)| fault)
    }

    pub fn offsets(&self) -> impl Iterator<Item = u64> {
        self.earliest.iter().map(|(fault, _)| fault.at)
    }

    pub fn locate<R>(self, source: &mut Source<R>, severity: Severity) -> Vec<Diagnostic> {
        let locate = |(fault, stand_in): (Fault, Option<Location>)| {
            let diagnostic = fault.locate(source, severity);
            match stand_in {
                Some(location) => Diagnostic { location, excerpt: None, ..diagnostic },
                None => diagnostic,
            }
        };
        self.earliest.into_iter().map(locate).collect()
    }
}
