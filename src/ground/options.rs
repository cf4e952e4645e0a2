//! What a caller may choose.

use std::num::NonZeroU32;

use crate::Location;
use crate::ground::problem::{Constraint, Control, Linear, Problem, Relation, Sense};
use crate::resolved::VariableId;

/// How integer variables become literals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Whichever suits each variable and its uses.
    #[default]
    ByCost,
    /// A literal for each `x ≥ v`, up to 131,072 values.
    Order,
    /// Binary digits, from three values on.
    Digits,
}

/// The options of [`ground`](super::ground). Start from the default and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How integer variables become literals.
    pub encoding: Encoding,
    /// The most literals that the program may have in all. The default is 50 million.
    pub max_size: u64,
    /// An output with more values than this shows `addend` atoms, not `value`. The default is 1,000.
    pub most_listed_values: u64,
    /// Write the search annotations as heuristic statements, for clasp's `--heuristic=Domain`.
    pub heuristics: bool,
    /// Fail, without the closing line, if there are warnings.
    pub deny_warnings: bool,
    /// The names of constraints that are not encoded, but shown as `call` and `arg` atoms, for rules
    /// that clingo reads beside the program.
    pub leave: Vec<String>,
    /// Write the program for clingo to read beside rules, even if no constraint is left to them.
    /// Without this, rules that read `value` or `member` get wrong answers.
    pub own_rules: bool,
    /// For `fzn-clingo`; not part of the stable API.
    #[doc(hidden)]
    pub subproblem: Subproblem,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            max_size: 50_000_000,
            most_listed_values: 1000,
            heuristics: false,
            deny_warnings: false,
            leave: Vec::new(),
            own_rules: false,
            subproblem: Subproblem::default(),
        }
    }
}

/// A model with less room. It is for `fzn-clingo`, and not part of the stable API.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Subproblem {
    /// The least and the greatest value that an integer or Boolean variable may keep.
    pub bounds: Vec<(VariableId, Option<i128>, Option<i128>)>,
    /// `(earlier, gap, later)` says that `earlier + gap ≤ later`. They are two integer variables.
    pub precedences: Vec<(VariableId, i64, VariableId)>,
    /// The clause budgets are divided by this, for a search that is too short to repay them.
    pub thrift: Option<NonZeroU32>,
    /// Whether an objective that is wider than 32 bits gets a priority level for each 29 bits.
    /// clasp's `bb,inc` step has 32 bits, and loops for ever on a gap that is a multiple of 2^33.
    pub has_cost_levels: bool,
    /// Values to try first, as heuristic statements.
    pub hints: Vec<(VariableId, i128)>,
    /// Integer or Boolean variables to show, as the array `""` of strings that start with `fzn2lp_`.
    pub watched: Vec<VariableId>,
    /// If rules stand beside the program, the outputs that they read. Only those are shown as ever.
    /// All are shown once more as strings that start with `fzn2lp_`, which no rule may show.
    pub read_outputs: Option<Vec<String>>,
}

impl Subproblem {
    pub(crate) fn restrict(&self, problem: &mut Problem<'_>) {
        for &(variable, low, high) in &self.bounds {
            let domain = &mut problem.domains[variable.index()];
            domain.narrow(low.unwrap_or(domain.low), high.unwrap_or(domain.high));
        }
        for &(earlier, gap, later) in &self.precedences {
            let terms = vec![(1, earlier.index()), (-1, later.index())];
            problem.constraints.push(Constraint {
                relation: Relation::Linear(Linear {
                    terms,
                    constant: gap.into(),
                    sense: Sense::AtMost,
                }),
                control: Control::Always,
                name: "(precedences)",
                location: Location::default(),
            });
        }
    }
}
