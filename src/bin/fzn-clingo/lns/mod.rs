//! Large neighbourhood search (Shaw, 1998): fix most of the best solution, and solve the rest anew.
//!
//! Each round is a program of its own, for a clasp of its own. Its narrow domains get order encodings
//! where the whole model has digits. A round only ever offers solutions, and proves nothing.

mod decisions;
mod graph;
mod neighbourhood;
mod portfolio;
mod schedule;
pub mod tuning;
mod turns;

use std::time::Instant;

use fastrand::Rng;
use fzn2lp::resolved::VariableId;

use self::neighbourhood::Neighbourhoods;
use self::portfolio::{Pick, Portfolio};
use crate::clock::Clock;
use crate::launcher::Launcher;
use crate::outcome::Stop;
use crate::report::Report;
use crate::run::{Progress, Run};
use crate::solution::Solution;
use crate::transcript::Finding;

pub use decisions::{Decisions, bounds};
pub use turns::Turns;

struct Round {
    run: Run,
    pick: Pick,
    started: Instant,
    /// When to give up, once its program is written.
    deadline: Option<Instant>,
    gain: i128,
}

pub struct Lns<'a> {
    launcher: &'a Launcher,
    neighbourhoods: Neighbourhoods,
    portfolio: Portfolio,
    rounds: Vec<Round>,
    /// The objective and the decisions of the latest solution that is as good as the best.
    current: Vec<i128>,
    /// How many rounds in a row have gained nothing.
    fruitless: u32,
    rng: Rng,
}

impl<'a> Lns<'a> {
    pub fn new(launcher: &'a Launcher, decisions: Decisions, seed: u64) -> Option<Self> {
        let neighbourhoods =
            Neighbourhoods::new(&launcher.model, decisions, launcher.objective.variable()?);
        let portfolio = Portfolio::new(neighbourhoods.kinds());
        let (rounds, current, rng) = (Vec::new(), Vec::new(), Rng::with_seed(seed));
        Some(Self { launcher, neighbourhoods, portfolio, rounds, current, fruitless: 0, rng })
    }

    pub fn runs(&self) -> impl ExactSizeIterator<Item = &Run> {
        self.rounds.iter().map(|round| &round.run)
    }

    /// What the limits of a round are multiplied by.
    fn effort(&self) -> f64 {
        1.0 + f64::from(self.fruitless) / tuning::ROUNDS_TO_DOUBLE
    }

    /// The decisions of the best solution.
    pub fn hints(&self, report: &Report<'_>) -> Vec<(VariableId, i128)> {
        let values = report.best.iter().flat_map(|best| best.values.iter().skip(1).copied());
        self.neighbourhoods.decisions.variables().zip(values).collect()
    }

    /// Starts one more round, if there is a solution to start from.
    pub fn start_round(&mut self, report: &Report<'_>) -> Result<(), Stop> {
        let Some(Solution { values: best, .. }) = &report.best else { return Ok(()) };
        if self.current.first() != best.first() {
            self.current.clone_from(best);
        }
        let (value, decisions) = (self.current[0], &self.current[1..]);
        let pick = self.portfolio.pick(&mut self.rng);
        let share = self.neighbourhoods.decisions.asked_share.unwrap_or(pick.share);
        let mut subproblem = self.neighbourhoods.around(decisions, pick.kind, share, &mut self.rng);
        // An equal solution elsewhere may have better neighbours.
        let may_tie = self.fruitless > 0 && self.rng.f64() < tuning::TIE_CHANCE;
        subproblem.bounds.extend(self.launcher.objective.bounds(value, (!may_tie).into()));
        subproblem.thrift = tuning::THRIFT;
        let conflicts = (tuning::ROUND_CONFLICTS * self.effort()) as u64;
        let run = self.launcher.start_round(subproblem, conflicts)?;
        self.rounds.push(Round { run, pick, started: Instant::now(), deadline: None, gain: 0 });
        Ok(())
    }

    /// Takes in what the rounds have found, and says whether that is better than the best so far.
    pub fn advance(&mut self, clock: &Clock, report: &mut Report<'_>) -> Result<bool, Stop> {
        let (mut has_gained, effort) = (false, self.effort());
        for index in (0..self.rounds.len()).rev() {
            let round = &mut self.rounds[index];
            let finding = match round.run.poll(clock) {
                Ok(None) => None,
                Ok(Some(Progress::Written(_))) => {
                    let limit =
                        tuning::ROUND_TIME.max(round.started.elapsed() * tuning::ROUND_PER_SETUP);
                    round.deadline = Some(Instant::now() + limit.mul_f64(effort));
                    None
                }
                Ok(Some(Progress::Answer(atoms))) => {
                    let solution = self.launcher.layout.solution(&atoms)?;
                    let gain = report.gain(&solution).unwrap_or_default();
                    if gain >= 0 {
                        self.current.clone_from(&solution.values);
                        round.gain += gain;
                    }
                    has_gained |= report.offer(solution)?;
                    None
                }
                Ok(Some(Progress::Ended(finding))) => Some(finding),
                // The whole model's search tells of a fault that is not this neighbourhood's alone.
                Err(Stop::Failed(_)) => Some(Finding::Nothing),
                Err(stop) => return Err(stop),
            };
            let is_late = round.deadline.is_some_and(|deadline| Instant::now() > deadline);
            if let Some(finding) = finding.or(is_late.then_some(Finding::Nothing)) {
                let Round { pick, started, gain, .. } = self.rounds.swap_remove(index);
                self.portfolio.learn(&pick, finding != Finding::Nothing, gain, started.elapsed());
                self.fruitless = if gain > 0 { 0 } else { self.fruitless + 1 };
                report.add_statistics(&[("neighbourhoods", 1)]);
            }
        }
        Ok(has_gained)
    }
}
