//! Solves a FlatZinc model with clingo, and prints the solutions as MiniZinc reads them. This is the
//! command `fzn-clingo` as a function. It needs the feature `solver`.
//!
//! ```no_run
//! use fzn2lp::solve::{Options, solve};
//!
//! let mut options = Options::default();
//! options.all_solutions = true;
//! solve("queens.fzn".as_ref(), &options, std::io::stdout(), std::io::stderr())?;
//! # Ok::<(), fzn2lp::solve::Error>(())
//! ```

mod clingo;
mod clock;
mod error;
mod input;
mod lns;
mod options;
mod own_rules;
mod report;
mod search;
mod session;
mod solution;
mod source;
mod tuning;
mod work;

use std::io::Write;
use std::path::Path;

pub use crate::process::watchdog;
pub use clingo::check_clingo;
pub use error::Error;
pub use options::Options;
pub use own_rules::RulesError;
#[doc(hidden)]
pub use tuning::Tuning;

/// Solves the model in `file`, which is FlatZinc or a MiniZinc model. Solutions, the verdict and any statistics go to `output`. Warnings and
/// clingo's own messages go to `messages`.
///
/// # Errors
///
/// If the model, the rules or the options are refused, or clingo fails. The best solution so far has
/// been printed by then, or else `=====ERROR=====`. Reaching a limit is no error.
pub fn solve(
    file: &Path,
    options: &Options,
    mut output: impl Write,
    messages: impl Write + Send + 'static,
) -> Result<(), Error> {
    session::solve(file, options, &mut output, &crate::process::Log::new(Box::new(messages)))
}
