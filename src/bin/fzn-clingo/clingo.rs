//! Words clingo's command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::args::Args;
use super::lns::tuning;
use super::locate::{self, Need};

/// What did best on one thread in the race. See docs/race.md.
const ONE_THREAD: &str = "--configuration=tweety";

/// The options that change what an answer or a verdict means, or how it is printed, each with the
/// values that change nothing.
const REFUSED: &[(&str, &[&str])] = &[
    ("opt-mode", &["opt"]),
    ("enum-mode", &["auto", "bt", "record"]),
    ("quiet", &["0"]),
    ("opt-bound", &[]),
    ("opt-stop", &[]),
    ("project", &[]),
    ("compute", &[]),
    ("lemma-in", &[]),
    ("supp-models", &[]),
    ("no-ufs-check", &[]),
    ("mode", &[]),
    ("pre", &[]),
    ("text", &[]),
    ("output", &[]),
    ("outf", &[]),
    ("out-atomf", &[]),
    ("out-ifs", &[]),
    ("out-hide-aux", &[]),
    ("show-preds", &[]),
    ("verbose", &[]),
];
const REFUSED_LETTERS: [char; 4] = ['e', 'o', 'q', 'V'];

/// The name and the value of `--name=value`.
fn long_option(word: &str) -> Option<(&str, &str)> {
    word.strip_prefix("--").map(|option| option.split_once('=').unwrap_or((option, "")))
}

/// clingo takes any start of a name for the whole.
fn is_refused(word: &str) -> bool {
    match long_option(word) {
        Some((name, value)) => REFUSED
            .iter()
            .any(|(refused, harmless)| refused.starts_with(name) && !harmless.contains(&value)),
        None => word.strip_prefix('-').is_some_and(|letters| letters.starts_with(REFUSED_LETTERS)),
    }
}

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
    given: Vec<String>,
    encoding: Option<PathBuf>,
    rules: Vec<PathBuf>,
    seed: Option<i128>,
    wants_statistics: bool,
}

impl Clingo {
    pub fn new(args: &Args) -> Result<Self, String> {
        let given = args.clingo_options.iter().flat_map(|options| options.split_whitespace());
        if let Some(option) = given.clone().find(|word| is_refused(word)) {
            return Err(format!(
                "--clingo-options cannot have {option}, which changes what clingo's answers mean"
            ));
        }
        let rules = args.rules();
        if !rules.is_empty() && args.encoding().is_some() {
            return Err("--rules stand beside the ground program, which --encoding replaces".into());
        }
        Ok(Self {
            words: locate::find(if rules.is_empty() { Need::Any } else { Need::OwnRules })?,
            rules,
            given: given.map(str::to_owned).collect(),
            encoding: args.encoding().map(Path::to_owned),
            seed: args.random_seed,
            wants_statistics: args.statistics,
        })
    }

    fn own_options(&self, search: Search) -> Vec<String> {
        let mut own = Vec::new();
        if search.threads > 1 {
            own.push(format!("--parallel-mode={}", search.threads));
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
        // clingo refuses an option that is given twice, so the user's replaces ours.
        let is_given = |own: &str| {
            self.given
                .iter()
                .filter_map(|word| long_option(word))
                .any(|(given, _)| own[2..].starts_with(given))
        };
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).args(["--outf=0", "--verbose=1"]);
        command.args(self.own_options(search).iter().filter(|own| !is_given(own)));
        // clasp reads only the first input that is named, so ours stands before the user's words.
        match &self.encoding {
            Some(encoding) => command.arg(Path::new(".").join(encoding)),
            None if self.rules.is_empty() => command.arg("--mode=clasp"),
            None => command.args(self.rules.iter().map(|rules| Path::new(".").join(rules))),
        };
        command.arg("-").args(&self.given);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}
