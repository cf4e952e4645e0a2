//! The ways in which a run of the solver ends.

use std::fmt;
use std::io::{self, ErrorKind};
use std::process::ExitCode;

use super::own_rules::Refusal;

/// The line after the solutions, as the Handbook has it.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// All solutions have been printed, or the best.
    Complete,
    Unsatisfiable,
    Unknown,
    Error,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Complete => "==========",
            Self::Unsatisfiable => "=====UNSATISFIABLE=====",
            Self::Unknown => "=====UNKNOWN=====",
            Self::Error => "=====ERROR=====",
        })
    }
}

/// Why the search has not come to its own end.
pub enum Stop {
    /// A time limit, a signal, or as many solutions as were asked for.
    Enough,
    Failed(String),
    Unwritable(io::Error),
}

impl From<String> for Stop {
    fn from(reason: String) -> Self {
        Self::Failed(reason)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Failed(refusal.to_string())
    }
}

impl Stop {
    /// Tells the user of a failure. A reader that has seen enough is none.
    pub fn exit(self) -> ExitCode {
        match self {
            Self::Enough => return ExitCode::SUCCESS,
            Self::Unwritable(cause) if cause.kind() == ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Unwritable(cause) => eprintln!("fzn-clingo: cannot write the solutions: {cause}"),
            Self::Failed(reason) => eprintln!("fzn-clingo: {reason}"),
        }
        ExitCode::FAILURE
    }
}
