//! Words clingo's command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::args::Args;
use super::lns::tuning;
use super::locate::{self, Need};
use super::user_options::UserOptions;

/// What did best on one thread in the race. See docs/race.md.
const ONE_THREAD: &str = "--configuration=tweety";

/// The next entry of clasp's portfolio does not learn from conflicts, and rejects `--heuristic=Domain`.
const MOST_THREADS_WITH_HEURISTICS: usize = 14;

/// How one run of clingo is to search.
#[derive(Clone, Copy)]
pub struct Search {
    pub threads: usize,
    /// Whether the program has heuristic statements.
    pub has_heuristics: bool,
    pub lists_all: bool,
    /// Whether the model has an objective.
    pub optimizes: bool,
    pub descent: Descent,
    /// The most conflicts, for a neighbourhood.
    pub conflict_limit: Option<u64>,
}

/// How clasp makes for a lower cost.
#[derive(Clone, Copy, Default)]
pub struct Descent {
    pub prefers_good_side: bool,
    pub takes_large_steps: bool,
}

/// A clingo, and what the user has asked of it.
pub struct Clingo {
    words: Vec<OsString>,
    given: UserOptions,
    encoding: Option<PathBuf>,
    rules: Vec<PathBuf>,
    seed: Option<i128>,
    wants_statistics: bool,
}

impl Clingo {
    pub fn new(args: &Args, given: UserOptions) -> Result<Self, String> {
        let rules = args.rules();
        if !rules.is_empty() && args.encoding().is_some() {
            return Err("--rules stand beside the ground program, which --encoding replaces".into());
        }
        Ok(Self {
            words: locate::find(if rules.is_empty() { Need::Any } else { Need::OwnRules })?,
            rules,
            given,
            encoding: args.encoding().map(Path::to_owned),
            seed: args.random_seed,
            wants_statistics: args.statistics,
        })
    }

    fn own_options(&self, search: Search) -> Vec<String> {
        let mut own = Vec::new();
        if search.threads > 1 {
            let most =
                if search.has_heuristics { MOST_THREADS_WITH_HEURISTICS } else { usize::MAX };
            own.push(format!("--parallel-mode={}", search.threads.min(most)));
        } else if self.encoding.is_none() {
            own.push(ONE_THREAD.into());
        }
        own.extend(search.has_heuristics.then(|| "--heuristic=Domain".into()));
        if search.lists_all {
            own.extend(["--models=0".into(), "--project".into()]);
        }
        if !self.rules.is_empty() && !search.optimizes {
            own.push("--opt-mode=ignore".into());
        }
        own.extend(search.descent.prefers_good_side.then(|| tuning::GOOD_SIDE.into()));
        own.extend(search.descent.takes_large_steps.then(|| tuning::LARGE_STEPS.into()));
        own.extend(search.conflict_limit.map(|limit| format!("--solve-limit={limit}")));
        if let Some(seed) = self.seed {
            // Nothing in clasp's search is random unless it is asked for.
            own.extend([
                format!("--seed={}", seed.rem_euclid(1 << 31)),
                "--rand-freq=0.002".into(),
            ]);
        }
        own.extend(self.wants_statistics.then(|| "--stats".into()));
        own
    }

    /// It reads its program from a pipe.
    pub fn command(&self, search: Search) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).args(["--outf=0", "--verbose=1"]);
        // clingo refuses an option that is given twice, so the user's replaces ours.
        command.args(self.own_options(search).iter().filter(|own| !self.given.replaces(own)));
        // clasp reads only the first input that is named, so ours stands before the user's words.
        match &self.encoding {
            Some(encoding) => command.arg(Path::new(".").join(encoding)),
            None if self.rules.is_empty() => command.arg("--mode=clasp"),
            None => command.args(self.rules.iter().map(|rules| Path::new(".").join(rules))),
        };
        command.arg("-").args(&self.given.words);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}
