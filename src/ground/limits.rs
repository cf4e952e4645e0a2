//! What is too large to encode, and what each part of the model has cost.

use hashbrown::HashMap;

use super::domain::Domain;
use super::problem::*;
use super::{Cost, refusal};
use crate::base::fault::Fault;
use crate::resolved::Model;
use crate::{DiagnosticKind, Error, Location};

/// Sums are worked out in `i128`, and the bounds of two may be added.
const WIDEST: i128 = 1 << 126;

/// Refuses a constraint whose arithmetic would not fit the encoder's own.
pub(super) fn check_width(problem: &Problem<'_>) -> Result<(), Error> {
    let magnitude = |term| problem.domain(term).magnitude();
    for constraint in &problem.constraints {
        let width = match &constraint.relation {
            Relation::Linear(linear) => {
                // Digits may count to twice their bound, and a defined variable further.
                let extent = |&(factor, variable): &(i128, Var)| {
                    factor.abs().saturating_mul(problem.domains[variable].magnitude().max(1 << 48))
                };
                linear
                    .terms
                    .iter()
                    .map(extent)
                    .fold(linear.constant.saturating_abs(), i128::saturating_add)
                    .saturating_mul(8)
            }
            // Of two factors that may both be large, one is cut down to 51 bits.
            &Relation::Arithmetic(
                Arithmetic::Times | Arithmetic::Div | Arithmetic::Mod,
                [left, right, _],
            ) => {
                let [smaller, larger] =
                    [magnitude(left).min(magnitude(right)), magnitude(left).max(magnitude(right))];
                larger.saturating_mul(smaller.min(1 << 52)).saturating_mul(1 << 8)
            }
            _ => 0,
        };
        if width > WIDEST {
            let what = format!("this `{}`, whose terms may come near 2^120", constraint.name);
            return Err(refusal(constraint.location, what, "give its variables tighter bounds"));
        }
    }
    Ok(())
}

/// Refuses a set variable with more possible members than a program may have literals.
pub(super) fn check_sets(model: &Model, problem: &Problem<'_>, max_size: u64) -> Result<(), Error> {
    let is_too_large = |domain: &Domain| domain.size() > max_size.into();
    match model.variables().find(|set| {
        problem.is_set[set.id.index()] && is_too_large(&problem.domains[set.id.index()])
    }) {
        Some(set) => {
            let what =
                format!("the set `{}`, which has no bounds or too many possible members", set.name);
            Err(refusal(
                set.location,
                what,
                "give it a small universe, such as `var set of 1..100`",
            ))
        }
        None => Ok(()),
    }
}

/// The size of the program, by the names of the constraints.
#[derive(Default)]
pub(super) struct Ledger<'m> {
    /// With the size of the costliest one.
    costs: HashMap<&'m str, (Cost, u64)>,
    booked: u64,
}

impl<'m> Ledger<'m> {
    /// Books all that has been written since the last entry. `size` is that of the whole program.
    pub fn book(&mut self, name: &'m str, location: Location, size: u64) {
        let own = size - std::mem::replace(&mut self.booked, size);
        let new = || (Cost { name: name.to_owned(), count: 0, size: 0, location }, 0);
        let (cost, greatest) = self.costs.entry(name).or_insert_with(new);
        (cost.count, cost.size) = (cost.count + 1, cost.size + own);
        if own > *greatest {
            (cost.location, *greatest) = (location, own);
        }
    }

    pub fn costliest(&self) -> Vec<Cost> {
        let mut costs: Vec<_> = self.costs.values().map(|(cost, _)| cost.clone()).collect();
        costs.sort_by(|left, right| right.size.cmp(&left.size).then(left.name.cmp(&right.name)));
        costs
    }

    pub fn too_large(&self, max_size: u64) -> Error {
        let costs = self.costliest();
        let lines: Vec<_> = costs.iter().take(3).map(|cost| format!("\n  {cost}")).collect();
        let help = format!(
            "tighten the domains, or raise the limit with --max-size. So far, these cost most:{}",
            lines.concat()
        );
        let message = format!("the ground program is past the limit of {max_size} literals");
        let location = costs.first().map(|cost| cost.location).unwrap_or_default();
        Fault::new(DiagnosticKind::Limit, 0, message).help(help).at_item(location)
    }
}
