//! Takes the objective apart into the terms of the sums that define it.
//!
//! A core names terms that cannot all have their best values. Of one variable it says only that its bound must rise.

use hashbrown::HashMap;

use super::{defined_by, magnitude};
use crate::ground::overflow::Magnitude;
use crate::ground::problem::{Control, Linear, Problem, Relation, Var};

/// `sign * objective`, as terms and a constant. The two are equal in each solution.
pub(crate) fn expanded_objective(
    problem: &Problem<'_>,
    sign: i128,
    objective: Var,
) -> (Vec<(i128, Var)>, i128) {
    let mut definitions = HashMap::new();
    for constraint in &problem.constraints {
        if let (Relation::Linear(linear), Control::Always) =
            (&constraint.relation, constraint.control)
            && let Some(variable) =
                defined_by(problem, linear, |own| problem.domains[own].size() > 2)
        {
            definitions.entry(variable).or_insert(linear);
        }
    }
    let (mut terms, mut constant, mut pending) = (Vec::new(), 0, vec![(sign, objective)]);
    while let Some((factor, variable)) = pending.pop() {
        // Each definition is used once, so that the sum stays linear in the model.
        let parts = definitions
            .remove(&variable)
            .and_then(|own| substitute(problem, factor, variable, own));
        match parts.filter(|parts| {
            variable == objective || keeps_bound(problem, (factor, variable), parts)
        }) {
            Some((parts, rest)) => {
                pending.extend(parts);
                constant += rest;
            }
            None => terms.push((factor, variable)),
        }
    }
    (terms, constant)
}

type Parts = (Vec<(i128, Var)>, i128);

/// `factor * variable` by the other terms of its equation, unless those are too large.
fn substitute(
    problem: &Problem<'_>,
    factor: i128,
    variable: Var,
    equation: &Linear,
) -> Option<Parts> {
    (Magnitude::of(factor) * magnitude(problem, equation)).fits_view().then_some(())?;
    let scale = -factor * equation.terms.iter().find(|term| term.1 == variable)?.0;
    let others = equation.terms.iter().filter(|term| term.1 != variable);
    Some((others.map(|&(own, other)| (scale * own, other)).collect(), scale * equation.constant))
}

/// Whether the parts alone give nearly the term's least value. A difference that is known to be positive does
/// not, and cores would have to prove that first.
fn keeps_bound(problem: &Problem<'_>, term: (i128, Var), (parts, constant): &Parts) -> bool {
    let range = |&(factor, variable): &(i128, Var)| {
        let [low, high] =
            <[_; 2]>::from(problem.domains[variable].bounds()).map(|end| end * factor);
        (low.min(high), low.max(high))
    };
    let (least, greatest) = range(&term);
    let least_of_parts = constant + parts.iter().map(|part| range(part).0).sum::<i128>();
    2 * (least - least_of_parts) <= greatest - least
}
