//! The command line, which is the Handbook's "FlatZinc solver interface".

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use clap::{ArgGroup, Parser};

/// clasp takes no more.
const MOST_THREADS: usize = 64;

const EXAMPLES: &str = "\
Examples:
  fzn-clingo --install
  minizinc --solver fzn2lp queens.mzn -D n=8

FZN2LP_CLINGO names the clingo to run. Otherwise it is that of the Python environment that
fzn-clingo is installed in, the one on the path, or PyPI's module.";

/// Solve FlatZinc with clingo, as a solver for MiniZinc
#[derive(Parser)]
#[command(name = "fzn-clingo", version, after_help = EXAMPLES, args_override_self = true)]
#[command(group = ArgGroup::new("job").required(true).args(["file", "install", "uninstall", "watchdog"]))]
pub struct Args {
    /// The FlatZinc model, as text or JSON
    pub file: Option<PathBuf>,

    /// Make MiniZinc know this solver as `fzn2lp`, for the current user
    #[arg(long)]
    pub install: bool,

    /// Remove what --install has written
    #[arg(long)]
    pub uninstall: bool,

    /// Print all solutions, or all improving ones
    #[arg(short, long)]
    pub all_solutions: bool,

    /// Stop after N solutions. 0 is no limit
    #[arg(short, long, value_name = "N")]
    pub num_solutions: Option<u64>,

    /// Print each improving solution
    #[arg(short, long)]
    pub intermediate: bool,

    /// Ignore the search annotations
    #[arg(short, long)]
    pub free_search: bool,

    /// Print statistics
    #[arg(short, long)]
    pub statistics: bool,

    /// Show clingo's command and its own output on standard error
    #[arg(short, long)]
    pub verbose: bool,

    /// Search on N threads. 0 is one for each core
    #[arg(short, long, value_name = "N")]
    parallel: Option<usize>,

    /// Seed the random choices
    #[arg(short, long, value_name = "SEED", allow_negative_numbers = true)]
    pub random_seed: Option<i128>,

    /// Stop after this many milliseconds. 0 is no limit
    #[arg(short, long, value_name = "MS", allow_negative_numbers = true)]
    time_limit: Option<i64>,

    /// Options for clingo, between spaces
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    pub clingo_options: Vec<String>,

    /// Solve with this encoding over the `quoted` facts
    #[arg(long, value_name = "FILE")]
    encoding: Option<OsString>,

    /// Leave the constraints that these rules define to them. It may be repeated
    #[arg(long, value_name = "FILE")]
    rules: Vec<OsString>,

    /// Search only the whole model, with no large neighbourhood search
    #[arg(long)]
    pub no_lns: bool,

    /// Refuse a ground program of more literals [default: 50000000]
    #[arg(long, value_name = "N")]
    pub max_size: Option<u64>,

    /// Search neighbourhoods from the first solution on, as tests need
    #[arg(long, hide = true)]
    pub lns_at_once: bool,

    /// Kill the process groups that standard input names when it ends
    #[arg(long, hide = true)]
    pub watchdog: bool,
}

impl Args {
    /// MiniZinc passes an empty name where the user has given none.
    pub fn encoding(&self) -> Option<&Path> {
        self.encoding.as_ref().filter(|name| !name.is_empty()).map(Path::new)
    }

    pub fn rules(&self) -> Vec<PathBuf> {
        self.rules.iter().filter(|name| !name.is_empty()).map(PathBuf::from).collect()
    }

    /// MiniZinc passes a negative one if compiling has taken all the time.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
            .filter(|&limit| limit != 0)
            .map(|limit| Duration::from_millis(limit.max(0).unsigned_abs()))
    }

    pub fn threads(&self) -> usize {
        let asked = match self.parallel {
            Some(0) => thread::available_parallelism().map_or(1, usize::from),
            asked => asked.unwrap_or(1),
        };
        crate::address_space::affordable_threads(asked.min(MOST_THREADS))
    }

    /// Whether more is asked for than one solution, or the best.
    pub fn wants_several(&self) -> bool {
        self.all_solutions || self.num_solutions.is_some_and(|count| count != 1)
    }
}
