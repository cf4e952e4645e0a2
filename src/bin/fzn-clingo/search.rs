//! Runs the search of the whole model, and large neighbourhood search beside it.

use super::args::Args;
use super::clock::Clock;
use super::feed::describe;
use super::launcher::Launcher;
use super::lifetime::Request;
use super::lns::{Lns, Turns, tuning};
use super::outcome::Stop;
use super::report::Report;
use super::run::wait_for_any;
use super::whole::{Event, Proof, WholeSearch};

pub struct Searches<'a> {
    pub args: &'a Args,
    pub launcher: &'a Launcher,
    pub clock: &'a Clock,
    /// Whether a program has been written, and so its warnings printed.
    pub has_warned: bool,
    pub has_assumed: bool,
}

impl Searches<'_> {
    /// Searches until the whole model's search ends.
    pub fn run(
        &mut self,
        mut lns: Option<Lns<'_>>,
        report: &mut Report<'_>,
    ) -> Result<Proof, Stop> {
        let mut whole = WholeSearch::start(self.launcher, report, Vec::new(), self.args.threads())?;
        let proof = match &mut lns {
            Some(lns) => self.alternate(&mut whole, lns, report),
            None => self.follow(&mut whole, report),
        };
        drop(lns);
        whole.finish(self.launcher, report, matches!(proof, Err(Stop::Enough)))?;
        proof
    }

    /// Looks for a better solution than the best, unless that needs an assumption too.
    pub fn confirm(&self, report: &mut Report<'_>) -> Result<Option<Proof>, Stop> {
        let mut whole = WholeSearch::start(self.launcher, report, Vec::new(), self.args.threads())?;
        let proof = loop {
            wait_for_any([&whole.run]);
            match whole.advance(self.launcher, self.clock, report) {
                Ok(Some(Event::Written { is_faithful: false, .. })) => break Ok(None),
                Ok(Some(Event::Ended(proof))) => break Ok(Some(proof)),
                Ok(_) => {}
                Err(stop) => break Err(stop),
            }
        };
        whole.finish(self.launcher, report, matches!(proof, Err(Stop::Enough)))?;
        proof
    }

    fn advance(
        &mut self,
        whole: &mut WholeSearch,
        report: &mut Report<'_>,
    ) -> Result<Option<Proof>, Stop> {
        match whole.advance(self.launcher, self.clock, report)? {
            Some(Event::Ended(proof)) => return Ok(Some(proof)),
            Some(Event::Written { is_faithful, warnings }) if !self.has_warned => {
                (self.has_warned, self.has_assumed) = (true, !is_faithful);
                for warning in &warnings {
                    eprintln!("warning: {}", describe(warning, self.launcher.file()));
                }
            }
            _ => {}
        }
        Ok(None)
    }

    fn follow(&mut self, whole: &mut WholeSearch, report: &mut Report<'_>) -> Result<Proof, Stop> {
        loop {
            wait_for_any([&whole.run]);
            if let Some(proof) = self.advance(whole, report)? {
                return Ok(proof);
            }
        }
    }

    fn alternate(
        &mut self,
        whole: &mut WholeSearch,
        lns: &mut Lns<'_>,
        report: &mut Report<'_>,
    ) -> Result<Proof, Stop> {
        while report.best.is_none() {
            wait_for_any([&whole.run]);
            if let Some(proof) = self.advance(whole, report)? {
                return Ok(proof);
            }
        }
        if self.args.lns_at_once {
            self.search_at_once(lns, report)?;
            self.restart(whole, lns, report)?;
        }
        // With one thread, the two take turns. With more, a turn's end only passes the bound on.
        let lns_threads = self.args.threads() / 2;
        let (mut turns, mut is_lns_turn) = (Turns::start(), false);
        loop {
            wait_for_any(lns.runs().chain([&whole.run]));
            if let Some(proof) = self.advance(whole, report)? {
                return Ok(proof);
            }
            if lns.advance(self.clock, report)? {
                turns.note_gain();
            }
            let Some(setup) = whole.setup else { continue };
            let may_switch = lns_threads > 0 || lns.runs().len() == 0;
            if !is_lns_turn && turns.is_time_for_neighbourhoods(setup) {
                is_lns_turn = true;
                turns.begin_neighbourhoods();
                if lns_threads == 0 {
                    whole.run.ask(Request::Pause);
                } else if whole.threads == self.args.threads() {
                    self.restart(whole, lns, report)?;
                }
            } else if is_lns_turn && may_switch && turns.is_time_for_proof(setup) {
                is_lns_turn = false;
                turns.begin_proof();
                if whole.is_behind(report) {
                    self.restart(whole, lns, report)?;
                } else {
                    whole.run.ask(Request::Resume);
                }
            }
            let free_threads = (self.args.threads() - whole.threads).max(is_lns_turn.into());
            if lns.runs().len() < free_threads {
                lns.start_round(report)?;
            }
        }
    }

    /// clasp cannot be told of a better bound, so a new one starts with it, near the best solution.
    fn restart(
        &self,
        whole: &mut WholeSearch,
        lns: &Lns<'_>,
        report: &mut Report<'_>,
    ) -> Result<(), Stop> {
        let fresh = WholeSearch::start(
            self.launcher,
            report,
            lns.hints(report),
            self.args.threads().div_ceil(2),
        )?;
        std::mem::replace(whole, fresh).finish(self.launcher, report, false)
    }

    fn search_at_once(&self, lns: &mut Lns<'_>, report: &mut Report<'_>) -> Result<(), Stop> {
        for _ in 0..tuning::ROUNDS_AT_ONCE {
            lns.start_round(report)?;
            while lns.runs().len() > 0 {
                wait_for_any(lns.runs());
                lns.advance(self.clock, report)?;
            }
        }
        Ok(())
    }
}
