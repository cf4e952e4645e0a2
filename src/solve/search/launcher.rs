//! Starts runs of clingo on one model.

use std::path::Path;

use crossbeam_channel::Receiver;

use crate::ground::request::{PrivateAtoms, Request, Restrictions, Step, Tactics};
use crate::solve::clingo::{Clingo, ClingoRun, Settings, Watchdog};
use crate::solve::clock::Clock;
use crate::solve::error::Error;
use crate::solve::input::Input;
use crate::solve::log::Log;
use crate::solve::options::Options;

pub struct Launcher<'a> {
    pub file: &'a Path,
    pub options: &'a Options,
    pub log: &'a Log,
    pub clock: &'a Clock,
    pub clingo: Clingo<'a>,
    pub watchdog: Watchdog,
    pub input: Input,
    pub private_atoms: PrivateAtoms,
    /// For a plain search of the whole model. Each strategy changes some of them.
    pub settings: Settings,
    pub model_bytes: u64,
}

impl Launcher<'_> {
    pub fn request(&self, restrictions: Restrictions, tactics: Tactics) -> Request {
        let tactics = Tactics { has_cost_levels: true, ..tactics };
        Request { restrictions, tactics, private_atoms: self.private_atoms.clone() }
    }

    /// With `steps`, the run is incremental.
    pub fn start(
        &self,
        restrictions: Restrictions,
        tactics: Tactics,
        settings: Settings,
        steps: Option<Receiver<Step>>,
    ) -> Result<ClingoRun, Error> {
        let request = self.request(restrictions, tactics);
        let (input, is_incremental) = (self.input.clone(), steps.is_some());
        let command = self.clingo.command(Settings { is_incremental, ..settings });
        ClingoRun::start(
            command,
            is_incremental,
            (self.options, self.log, &self.watchdog, self.clock),
            move |clingo, announce| input.write(&request, steps, clingo, announce),
        )
    }
}
