//! A way to search, as the scheduler sees it.

use super::collector::Collector;
use super::job::Proof;
use crate::solve::clingo::Waiting;
use crate::solve::error::Halt;

/// What a strategy is promised, whatever it gains.
#[derive(Clone, Copy)]
pub struct Terms {
    /// Its weight never falls below this.
    pub least_weight: f64,
    /// It takes this many turns before any other.
    pub first_turns: f64,
}

pub struct TurnEnd {
    pub work: f64,
    /// Whether it has found a first solution, a better one, or a much better bound from the other side.
    pub has_gained: bool,
    /// By how much it has improved the best solution.
    pub improvement: f64,
    /// It ends the search. Only a search of the whole model has one.
    pub proof: Option<Proof>,
}

/// It searches in turns. A turn ends by its conflicts and answers, and never by the clock.
pub trait Strategy {
    fn terms(&self, collector: &Collector<'_, '_>) -> Terms;

    /// The work that its next turn is expected to take, or `None` if it has no use for one now.
    fn next_work(&self, collector: &Collector<'_, '_>) -> Option<f64>;

    fn start_turn(&mut self, collector: &mut Collector<'_, '_>) -> Result<(), Halt>;

    /// Adds what its open turn waits for.
    fn watch<'s>(&'s self, waiting: &mut Waiting<'s>);

    /// Handles what has come of that. It does not wait.
    fn poll(&mut self, collector: &mut Collector<'_, '_>) -> Result<Option<TurnEnd>, Halt>;

    /// Ends its clasp. With `takes_answers`, those that are still on their way count.
    fn finish(
        &mut self,
        collector: &mut Collector<'_, '_>,
        takes_answers: bool,
    ) -> Result<(), Halt>;
}
