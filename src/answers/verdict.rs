//! The line after the solutions, as the MiniZinc Handbook defines it.

use std::fmt;

pub(crate) const SOLUTION_END: &str = "----------\n";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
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
