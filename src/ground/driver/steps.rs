//! The later steps of an incremental program. clasp keeps its learnt clauses from one to the next.

use crate::ground::integer::{Integers, Sum};
use crate::ground::problem::Term;
use crate::ground::program::Lit;
use crate::ground::request::Step;

/// What has been encoded that a later step refers to.
#[derive(Default)]
pub(super) struct Steering {
    /// The objective's sign, and its product with the objective, which is minimised.
    pub cost: Option<(i128, Sum)>,
    /// The literals of the search annotations, with their scores.
    pub decisions: Vec<(Lit, i16)>,
    is_strict: bool,
    /// Heuristic statements replace earlier ones by having a higher priority.
    priority: u16,
}

impl Steering {
    pub fn set_strict(&mut self, integers: &mut Integers<'_>, is_strict: bool) {
        if std::mem::replace(&mut self.is_strict, is_strict) != is_strict {
            self.priority = self.priority.saturating_add(1);
            for &(literal, score) in &self.decisions {
                integers.program.set_level(
                    literal,
                    if is_strict { score } else { 0 },
                    self.priority,
                );
            }
        }
    }

    pub fn write(&mut self, integers: &mut Integers<'_>, step: &Step) {
        if let (Some(value), Some((sign, cost))) = (step.beat, &self.cost) {
            let excess = cost.clone() + (1 - sign * value);
            // Clauses for a long sum would be written again for every bound.
            if excess.terms.len() > 1 {
                integers.require_by_weight(Lit::TRUE, &excess);
            } else {
                integers.require_at_most_zero(Lit::TRUE, &excess);
            }
        }
        self.set_strict(integers, step.is_strict);
        self.priority = self.priority.saturating_add((!step.hints.is_empty()).into());
        for &(variable, value) in &step.hints {
            let literals = integers
                .sum(Term::Variable(variable.index() as u32))
                .decisions_toward(value)
                .concat();
            for literal in literals.into_iter().filter(|literal| !literal.is_constant()) {
                integers.program.prefer_sign(literal, self.priority);
            }
        }
    }
}
