//! Starts runs of clingo on one model.

use std::sync::Arc;

use crossbeam_channel::Receiver;

use crate::ground::request::{Increment, NamedAtoms, PrivateAtoms, Request, Restrictions, Tactics};
use crate::process::Log;
use crate::process::Watchdog;
use crate::solve::clingo::{Clingo, ClingoRun, Settings};
use crate::solve::clock::Clock;
use crate::solve::error::Error;
use crate::solve::input::Input;
use crate::solve::options::Options;
use crate::solve::source::Source;

pub struct Launcher<'a> {
    pub source: &'a Source<'a>,
    pub named: Arc<NamedAtoms>,
    pub options: &'a Options,
    pub log: &'a Log,
    pub clock: &'a Clock,
    pub clingo: &'a Clingo<'a>,
    pub watchdog: &'a Watchdog,
    pub input: Input,
    pub private_atoms: PrivateAtoms,
    /// For a plain search of the whole model. Each strategy changes some of them.
    pub settings: Settings,
    pub model_bytes: u64,
}

impl Launcher<'_> {
    pub fn request(&self, restrictions: Restrictions, tactics: Tactics) -> Request {
        let tactics = Tactics { has_cost_levels: true, ..tactics };
        Request {
            restrictions,
            tactics,
            private_atoms: self.private_atoms.clone(),
            named: Arc::clone(&self.named),
        }
    }

    /// With `steps`, the run is incremental.
    pub fn start(
        &self,
        restrictions: Restrictions,
        tactics: Tactics,
        settings: Settings,
        steps: Option<Receiver<Increment>>,
    ) -> Result<ClingoRun, Error> {
        let request = self.request(restrictions, tactics);
        let (input, is_incremental) = (self.input.clone(), steps.is_some());
        let command = self.clingo.command(Settings { is_incremental, ..settings });
        ClingoRun::start(
            command,
            is_incremental,
            (self.options, self.log, self.watchdog, self.clock),
            move |clingo, announce| input.write(&request, steps, clingo, announce),
        )
    }
}
