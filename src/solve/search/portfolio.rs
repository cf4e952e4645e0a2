//! Runs the main search and the shorter ones beside it, until one of them proves something.
//!
//! On one thread they take turns, and each turn ends by its conflicts. So the clock plays no part.

use super::collector::Collector;
use super::job::{Job, Proof};
use super::shares::Shares;
use super::steps::SteppedSearch;
use crate::answers::transcript::Finding;
use crate::ground::request::{Restrictions, Tactics};
use crate::solve::clingo::{Optimization, Settings, wait_for_any};
use crate::solve::error::{Error, Stop};
use crate::solve::lns::{Lns, Pick};
use crate::solve::options::Strategy;
use crate::solve::tuning;

/// A forced strategy gets this many turns at once: one for each kind of neighbourhood.
const FORCED_TURNS: u32 = 9;

/// A run that has one turn.
struct SideJob {
    job: Job,
    strategy: Strategy,
    /// For a neighbourhood.
    pick: Option<Pick>,
}

pub struct Portfolio {
    main: SteppedSearch,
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
    pub fn start(collector: &Collector<'_, '_>) -> Result<Self, Stop> {
        let options = collector.launcher.options;
        let threads = options.threads.max(1);
        // Without an objective, clasp's own portfolio has the better use for all threads.
        let side_threads = if collector.report.objective.is_some() { threads / 2 } else { 0 };
        let forced = options.forced_strategy;
        let main =
            SteppedSearch::start(collector.launcher, threads - side_threads, forced.is_some())?;
        Ok(Self {
            main,
            side: Vec::new(),
            side_threads,
            shares: Shares::default(),
            turns: [0; 4],
            retired: [false; 4],
            forced,
        })
    }

    pub fn search(&mut self, collector: &mut Collector<'_, '_>) -> Result<Proof, Stop> {
        loop {
            let main = self.main.is_running.then_some(&self.main.job);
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
                return Err(Stop::Enough);
            }
            self.start_turns(collector)?;
        }
    }

    pub fn finish(
        self,
        collector: &mut Collector<'_, '_>,
        takes_answers: bool,
    ) -> Result<(), Stop> {
        let mut jobs = self.side.into_iter().map(|side| side.job).chain([self.main.job]);
        jobs.try_for_each(|job| collector.finish(job, takes_answers))
    }

    fn poll_main(&mut self, collector: &mut Collector<'_, '_>) -> Result<Option<Proof>, Stop> {
        let Some(finding) = collector.poll(&mut self.main.job)? else { return Ok(None) };
        let job = &self.main.job;
        collector.report.add_statistics(&[("steps", 1)]);
        if matches!(finding, Finding::Optimal | Finding::Unsatisfiable) {
            return Ok(Some(job.proof(finding, collector.report.best_value())));
        }
        if self.main.is_in_first_step() {
            self.shares.setup_work = tuning::setup_work(collector.launcher.model_bytes, job.size);
        }
        self.shares.charge(Strategy::Steps, job.search_work(), job.turn.gain > 0);
        self.main.is_running = false;
        Ok(None)
    }

    fn poll_side(
        &mut self,
        index: usize,
        collector: &mut Collector<'_, '_>,
    ) -> Result<Option<Proof>, Stop> {
        let SideJob { job, strategy, .. } = &mut self.side[index];
        let finding = match collector.poll(job) {
            Ok(None) if job.turn.answers <= tuning::MOST_ANSWERS => return Ok(None),
            Ok(finding) => finding.unwrap_or(Finding::Nothing),
            // If the error is not specific to this run, the main search will report it.
            Err(Stop::Failed(Error::Clingo(_) | Error::Model(..))) => {
                self.retired[*strategy as usize] = *strategy != Strategy::Neighbourhoods;
                Finding::Nothing
            }
            Err(stop) => return Err(stop),
        };
        let SideJob { job, strategy, pick } = self.side.swap_remove(index);
        let work = tuning::setup_work(collector.launcher.model_bytes, job.size)
            + job.search_work()
                * if strategy == Strategy::Cores { tuning::CORE_WORK_FACTOR } else { 1.0 };
        self.shares.charge(strategy, work, job.turn.gain > 0);
        if let (Some(lns), Some(pick)) = (&mut collector.lns, pick) {
            lns.learn(&pick, finding != Finding::Nothing, job.turn.gain, work);
            collector.report.add_statistics(&[("neighbourhoods", 1)]);
            return Ok(None);
        }
        let is_proof = matches!(finding, Finding::Optimal | Finding::Unsatisfiable);
        Ok(is_proof.then(|| job.proof(finding, collector.report.best_value())))
    }

    /// The conflict limit of the next run of cores or of a probe. These start anew each time, so it grows.
    fn side_conflicts(&self, strategy: Strategy) -> u64 {
        let first = if strategy == Strategy::Cores {
            tuning::FIRST_CORE_CONFLICTS
        } else {
            tuning::FIRST_PROBE_CONFLICTS
        };
        let growth = tuning::LIMIT_GROWTH.saturating_pow(self.turns[strategy as usize]);
        // clasp's limit has 32 bits.
        first.saturating_mul(growth).min(u64::from(u32::MAX - 1))
    }

    /// The side strategies that could start now, each with the work to expect.
    fn side_candidates(&self, collector: &Collector<'_, '_>) -> Vec<(Strategy, f64)> {
        let has_solution = collector.report.best.is_some();
        let whole = |strategy, is_useful: bool| {
            let is_free = !self.retired[strategy as usize]
                && self.side.iter().all(|side| side.strategy != strategy);
            let work =
                self.side_conflicts(strategy) as f64 * tuning::conflict_work(self.main.job.size);
            (is_useful && is_free).then_some((strategy, self.shares.setup_work + work))
        };
        let candidates = [
            (has_solution && collector.lns.is_some()).then_some((Strategy::Neighbourhoods, 0.0)),
            whole(Strategy::Cores, collector.report.objective.is_some()),
            whole(Strategy::Probes, !has_solution || self.forced == Some(Strategy::Probes)),
        ];
        candidates.into_iter().flatten().collect()
    }

    fn choose(&mut self, candidates: &[(Strategy, f64)]) -> Option<Strategy> {
        let is_due = |forced: &Strategy| {
            self.turns[*forced as usize] < FORCED_TURNS
                && candidates.iter().any(|own| own.0 == *forced)
        };
        self.forced.filter(is_due).or_else(|| self.shares.choose(candidates))
    }

    fn start_turns(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Stop> {
        if self.side_threads == 0 {
            if !self.main.is_running && self.side.is_empty() {
                let step_work =
                    self.main.conflicts_per_step as f64 * tuning::conflict_work(self.main.job.size);
                let candidates =
                    [vec![(Strategy::Steps, step_work)], self.side_candidates(collector)].concat();
                let strategy = self.choose(&candidates).unwrap_or(Strategy::Steps);
                self.start_turn(strategy, collector)?;
            }
            return Ok(());
        }
        // The first program gives the warnings, and tells how large the model is.
        while collector.is_first_faithful.is_some()
            && self.side.len() < self.side_threads
            && let Some(strategy) = self.choose(&self.side_candidates(collector))
        {
            self.start_turn(strategy, collector)?;
        }
        if self.main.is_running { Ok(()) } else { self.start_turn(Strategy::Steps, collector) }
    }

    fn start_turn(
        &mut self,
        strategy: Strategy,
        collector: &mut Collector<'_, '_>,
    ) -> Result<(), Stop> {
        let (launcher, objective, best) =
            (collector.launcher, collector.report.objective, collector.report.best_value());
        let mut restrictions = Restrictions::default();
        restrictions.bounds.extend(best.and_then(|best| objective.bounds(best, 1)));
        let (mut tactics, mut pick) = (Tactics::default(), None);
        let mut settings = Settings {
            threads: 1,
            prefers_good_side: false,
            most_conflicts: Some(self.side_conflicts(strategy)),
            most_answers: objective.is_some().then_some(tuning::MOST_ANSWERS),
            ..launcher.settings
        };
        let turn = self.turns[strategy as usize];
        self.turns[strategy as usize] = turn.saturating_add(1);
        match strategy {
            Strategy::Steps => {
                self.main.resume(best, collector.lns.as_ref());
                return Ok(());
            }
            Strategy::Neighbourhoods => {
                let round = collector
                    .lns
                    .as_mut()
                    .and_then(Lns::next_round)
                    .expect("there is a solution to start from");
                (restrictions, pick, tactics.is_compact) =
                    (round.restrictions, Some(round.pick), true);
                (settings.optimization, settings.most_conflicts) =
                    (Optimization::LargeSteps, Some(round.most_conflicts));
            }
            Strategy::Cores => settings.optimization = Optimization::Cores,
            Strategy::Probes => {
                (tactics.is_compact, tactics.is_strict) = (true, turn.is_multiple_of(2))
            }
        }
        let run = launcher.start(restrictions, tactics, settings, None)?;
        self.side.push(SideJob { job: Job::new(run, best), strategy, pick });
        Ok(())
    }
}
