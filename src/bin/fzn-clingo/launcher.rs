//! Starts runs of clingo on one model.

use std::path::Path;
use std::sync::Arc;

use fzn2lp::ground::Subproblem;
use fzn2lp::resolved::Model;

use super::clingo::{Clingo, Descent, Search};
use super::feed::Feed;
use super::objective::Objective;
use super::run::Run;
use super::solution::Layout;

pub struct Launcher {
    pub model: Arc<Model>,
    pub objective: Objective,
    /// Its values are the objective, and then any decisions.
    pub layout: Layout,
    pub clingo: Clingo,
    pub feed: Feed,
    /// How the whole model is searched.
    pub search: Search,
    pub is_verbose: bool,
}

impl Launcher {
    pub fn file(&self) -> &Path {
        &self.feed.file
    }

    pub fn start_whole(&self, subproblem: Subproblem, threads: usize) -> Result<Run, String> {
        self.start(subproblem, Search { threads, ..self.search })
    }

    /// A short search of one neighbourhood, on one thread.
    pub fn start_round(&self, subproblem: Subproblem, conflicts: u64) -> Result<Run, String> {
        let descent = Descent { prefers_good_side: false, takes_large_steps: true };
        self.start(
            subproblem,
            Search { threads: 1, descent, conflict_limit: Some(conflicts), ..self.search },
        )
    }

    fn start(&self, mut subproblem: Subproblem, mut search: Search) -> Result<Run, String> {
        subproblem.watched.clone_from(&self.layout.watched);
        search.has_heuristics |= !subproblem.hints.is_empty();
        let (feed, model) = (self.feed.clone(), Arc::clone(&self.model));
        Run::start(self.clingo.command(search), self.is_verbose, move |input| {
            feed.write(&model, subproblem, input)
        })
    }
}
