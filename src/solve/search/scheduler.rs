//! Runs the main search and the shorter ones beside it, until one of them proves something.
//!
//! On one thread they take turns, and each turn ends by its conflicts. So the clock plays no part.

use super::collector::Collector;
use super::job::Proof;
use super::shares::Shares;
use super::side::{self, SideJob};
use super::steps::SteppedSearch;
use crate::answers::run::Finding;
use crate::solve::clingo::wait_for_any;
use crate::solve::error::{Error, Halt};
use crate::solve::lns::{Ending, Lns};
use crate::solve::options::Strategy;
use crate::solve::tuning;

/// A forced strategy gets this many turns at once: one for each kind of neighbourhood.
const FORCED_TURNS: u32 = 9;

pub struct Portfolio {
    /// It starts with its first turn, so that it gets the bound of what others have found by then.
    main: Option<SteppedSearch>,
    main_threads: usize,
    /// The main search is not encoded anew before this much work has been done in all.
    next_review: f64,
    side: Vec<SideJob>,
    /// How many side jobs run beside the main search. With none, they take turns with it.
    side_threads: usize,
    shares: Shares,
    /// How many turns each strategy has had.
    turns: [u32; 4],
    /// Whether a run of each strategy has failed. It then gets no more turns.
    retired: [bool; 4],
    forced: Option<Strategy>,
}

impl Portfolio {
    pub fn new(collector: &Collector<'_, '_>) -> Self {
        let options = collector.launcher.options;
        let threads = options.threads.max(1);
        // Without an objective, clasp's own portfolio has the better use for all threads.
        let side_threads = if collector.report.objective.is_some() { threads / 2 } else { 0 };
        Self {
            main: None,
            main_threads: threads - side_threads,
            next_review: 0.0,
            side: Vec::new(),
            side_threads,
            shares: Shares::default(),
            turns: [0; 4],
            retired: [false; 4],
            forced: options.forced_strategy,
        }
    }

    pub fn search(&mut self, collector: &mut Collector<'_, '_>) -> Result<Proof, Halt> {
        loop {
            self.start_turns(collector)?;
            let main = self.running_main().map(|main| &main.job);
            wait_for_any(
                main.into_iter().chain(self.side.iter().map(|side| &side.job)).map(|job| &job.run),
            );
            if let Some(proof) = self.poll_main(collector)? {
                return Ok(proof);
            }
            for index in (0..self.side.len()).rev() {
                if let Some(proof) = self.poll_side(index, collector)? {
                    return Ok(proof);
                }
            }
            if collector.report.best.is_some() && !collector.report.objective.is_some() {
                return Err(Halt::Enough);
            }
        }
    }

    pub fn finish(
        self,
        collector: &mut Collector<'_, '_>,
        takes_answers: bool,
    ) -> Result<(), Halt> {
        self.side.into_iter().try_for_each(|side| collector.finish(side.job, takes_answers))?;
        self.main.map_or(Ok(()), |main| main.finish(collector, takes_answers))
    }

    fn running_main(&self) -> Option<&SteppedSearch> {
        self.main.as_ref().filter(|main| main.is_running)
    }

    fn poll_main(&mut self, collector: &mut Collector<'_, '_>) -> Result<Option<Proof>, Halt> {
        let Some(main) = &mut self.main else { return Ok(None) };
        let Some(finding) = collector.poll(&mut main.job)? else { return Ok(None) };
        let job = &main.job;
        collector.report.add_statistics(&[("steps", 1)]);
        if finding.is_final() {
            return Ok(Some(job.proof(finding, collector.report.best_value())));
        }
        let (bytes, literals) = (collector.launcher.model_bytes, job.size.literals);
        let setup = if main.is_in_first_step() {
            tuning::setup_work(bytes, literals)
        } else {
            tuning::step_work(literals)
        };
        self.shares.charge(Strategy::Steps, setup + job.search_work(), job.turn.gain > 0);
        main.is_running = false;
        Ok(None)
    }

    fn poll_side(
        &mut self,
        index: usize,
        collector: &mut Collector<'_, '_>,
    ) -> Result<Option<Proof>, Halt> {
        let (side, mut has_failed) = (&mut self.side[index], false);
        let finding = match collector.poll(&mut side.job) {
            Ok(None) if side.job.turn.answers <= tuning::MOST_ANSWERS => return Ok(None),
            Ok(finding) => finding.unwrap_or(Finding::Nothing),
            // If the error is not specific to this run, the main search will report it.
            Err(Halt::Failed(Error::Clingo(_) | Error::Model(..))) => {
                has_failed = true;
                self.retired[side.strategy as usize] = side.strategy != Strategy::Neighbourhoods;
                Finding::Nothing
            }
            Err(stop) => return Err(stop),
        };
        let side = self.side.swap_remove(index);
        let (work, turn) = (side.work(collector.launcher.model_bytes), &side.job.turn);
        self.shares.charge(side.strategy, work, turn.gain > 0);
        if let (Some(lns), Some(pick)) = (&mut collector.lns, &side.pick) {
            let ending = match finding {
                _ if has_failed => Ending::Failed,
                Finding::Nothing => Ending::AtLimit,
                _ if turn.conflicts < tuning::FEW_CONFLICTS => Ending::ExhaustedAtOnce,
                _ => Ending::Exhausted,
            };
            lns.learn(pick, ending, turn.gain, work);
            collector.report.add_statistics(&[("neighbourhoods", 1)]);
            return Ok(None);
        }
        Ok(Some(side.job.proof(finding, collector.report.best_value())).filter(Proof::is_final))
    }

    /// The side strategies that could start now, each with the work to expect.
    fn side_candidates(&self, collector: &Collector<'_, '_>) -> Vec<(Strategy, f64)> {
        let has_solution = collector.report.best.is_some();
        let whole = |strategy, is_useful: bool| {
            let is_free = !self.retired[strategy as usize]
                && self.side.iter().all(|side| side.strategy != strategy);
            let (_, work) = side::budget(strategy, self.turns[strategy as usize], collector);
            (is_useful && is_free).then_some((strategy, self.shares.setup_work + work))
        };
        let candidates = [
            collector
                .lns
                .as_ref()
                .is_some_and(Lns::has_next_round)
                .then_some((Strategy::Neighbourhoods, 0.0)),
            whole(Strategy::Cores, side::suits_cores(collector)),
            whole(Strategy::Probes, !has_solution || self.forced == Some(Strategy::Probes)),
        ];
        let is_allowed = |own: &(Strategy, f64)| self.due_by_force().is_none_or(|due| due == own.0);
        candidates.into_iter().flatten().filter(is_allowed).collect()
    }

    /// The forced strategy, until it has had its turns. No other side strategy runs before that.
    fn due_by_force(&self) -> Option<Strategy> {
        self.forced.filter(|&forced| self.turns[forced as usize] < FORCED_TURNS)
    }

    fn choose(&mut self, candidates: &[(Strategy, f64)]) -> Option<Strategy> {
        let is_offered = |strategy| candidates.iter().any(|own| own.0 == strategy);
        // Where cores work at all, they usually prove the optimum at once.
        let are_cores_first = self.forced.is_none()
            && self.turns[Strategy::Cores as usize] == 0
            && self.shares.is_setup_quick();
        let first = self.due_by_force().or(are_cores_first.then_some(Strategy::Cores));
        first.filter(|&first| is_offered(first)).or_else(|| self.shares.choose(candidates))
    }

    fn start_turns(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Halt> {
        // The first program gives the warnings, and tells how large the model is.
        let is_size_known = collector.is_first_faithful.is_some();
        let literals = collector.largest.literals;
        self.shares.setup_work = tuning::setup_work(collector.launcher.model_bytes, literals);
        while is_size_known
            && self.side.len() < self.side_threads
            && let Some(strategy) = self.choose(&self.side_candidates(collector))
        {
            self.start_turn(strategy, collector)?;
        }
        if self.running_main().is_some() {
            return Ok(());
        }
        if self.side_threads > 0 || !is_size_known {
            return self.start_turn(Strategy::Steps, collector);
        }
        if !self.side.is_empty() {
            return Ok(());
        }
        let step_work = self.main.as_ref().map_or(self.shares.setup_work, |main| {
            main.conflicts_per_step as f64 * tuning::conflict_work(main.job.size.literals)
        });
        let candidates =
            [vec![(Strategy::Steps, step_work)], self.side_candidates(collector)].concat();
        let strategy = self.choose(&candidates).unwrap_or(Strategy::Steps);
        self.start_turn(strategy, collector)
    }

    fn start_turn(
        &mut self,
        strategy: Strategy,
        collector: &mut Collector<'_, '_>,
    ) -> Result<(), Halt> {
        let turns = self.turns[strategy as usize];
        self.turns[strategy as usize] = turns.saturating_add(1);
        if strategy != Strategy::Steps {
            self.side.push(SideJob::start(strategy, turns, collector)?);
            return Ok(());
        }
        self.end_main_if_outdated(collector)?;
        match &mut self.main {
            Some(main) => main.resume(collector.report.best_value(), collector.lns.as_ref()),
            None => self.main = Some(SteppedSearch::start(collector, self.main_threads)?),
        }
        Ok(())
    }

    /// Reviews come ever more rarely, and only once the bound has stopped falling.
    fn end_main_if_outdated(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Halt> {
        let is_due = self.shares.total_work >= self.next_review && self.shares.has_stalled();
        if let Some(main) =
            self.main.as_mut().filter(|main| is_due && main.has_newer_bound(collector))
        {
            self.next_review = self.shares.total_work * tuning::REVIEW_GROWTH;
            if main.is_outdated(collector)?
                && let Some(main) = self.main.take()
            {
                main.finish(collector, false)?;
            }
        }
        Ok(())
    }
}
