//! What `fzn-clingo` changes about a model from one run of clasp to the next.

use super::problem::Problem;
use crate::resolved::VariableId;

/// A model with less room. It is for `fzn-clingo`, and not part of the stable API.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Subproblem {
    /// The least and the greatest value that an integer or Boolean variable may keep.
    pub bounds: Vec<(VariableId, Option<i128>, Option<i128>)>,
    /// Integer or Boolean variables to show, as the array `""` of atoms that start with `fzn2lp_`.
    pub watched: Vec<VariableId>,
}

impl Subproblem {
    pub(super) fn restrict(&self, problem: &mut Problem<'_>) {
        for &(variable, low, high) in &self.bounds {
            let domain = &mut problem.domains[variable.index()];
            domain.narrow(low.unwrap_or(domain.low), high.unwrap_or(domain.high));
        }
    }
}
