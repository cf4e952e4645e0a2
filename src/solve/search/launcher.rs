//! Starts runs of clingo on one model.

use std::cell::Cell;
use std::io::Write;
use std::process::Command;
use std::sync::Arc;

use crossbeam_channel::Receiver;

use crate::ground::request::{Increment, NamedAtoms, PrivateAtoms, Request, Restrictions, Tactics};
use crate::minizinc::Source;
use crate::process::Log;
use crate::process::Watchdog;
use crate::solve::clingo::{Clingo, ClingoRun, Settings};
use crate::solve::clock::Clock;
use crate::solve::error::Error;
use crate::solve::input::{Input, Written};
use crate::solve::options::Options;

pub struct Launcher<'a> {
    pub source: &'a Source,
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
    /// The best value in the objective's domain, as a cost.
    pub least_cost: Option<i128>,
    pub has_started: Cell<bool>,
}

impl Launcher<'_> {
    pub fn request(&self, restrictions: Restrictions, tactics: Tactics) -> Request {
        let may_repeat_solutions = !self.settings.lists_all && self.options.rules.is_empty();
        let tactics = Tactics { has_cost_levels: true, may_repeat_solutions, ..tactics };
        Request {
            restrictions,
            tactics,
            private_atoms: self.private_atoms.clone(),
            named: Arc::clone(&self.named),
            ..Request::default()
        }
    }

    /// With `steps`, the run is incremental.
    pub fn start(
        &self,
        request: Request,
        settings: Settings,
        steps: Option<Receiver<Increment>>,
    ) -> Result<ClingoRun, Error> {
        let command = self.clingo.command(Settings { is_incremental: steps.is_some(), ..settings });
        self.start_command(command, self.input.clone(), request, steps)
    }

    pub fn start_command(
        &self,
        command: Command,
        input: Input,
        request: Request,
        steps: Option<Receiver<Increment>>,
    ) -> Result<ClingoRun, Error> {
        self.run(command, steps.is_some(), move |clingo, announce| {
            input.write(&request, steps, clingo, announce)
        })
    }

    /// For an encoding, which gets these `rules` before the facts of `input`.
    pub fn start_after(&self, rules: String, input: Input) -> Result<ClingoRun, Error> {
        self.run(self.clingo.command(self.settings), false, move |clingo, announce| {
            clingo.write_all(rules.as_bytes()).map_err(crate::Error::Write)?;
            input.write(&Request::default(), None, clingo, announce)
        })
    }

    fn run(
        &self,
        command: Command,
        is_incremental: bool,
        write: impl FnOnce(&mut dyn Write, &dyn Fn(Written)) -> Result<(), crate::Error>
        + Send
        + 'static,
    ) -> Result<ClingoRun, Error> {
        // Each run would repeat the grounder's notes on the user's files.
        let has_files = !self.options.rules.is_empty() || self.options.encoding.is_some();
        let shows_notes = !self.has_started.replace(true) || !has_files;
        let log = &self.clingo.log(self.log);
        ClingoRun::start(
            command,
            (is_incremental, shows_notes),
            (self.options, log, self.watchdog, self.clock),
            write,
        )
    }
}
