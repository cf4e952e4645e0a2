//! The later steps of an incremental program. clasp keeps its learnt clauses from one to the next.

use crate::ground::integer::{Integers, Sum};
use crate::ground::problem::Term;
use crate::ground::program::Lit;
use crate::ground::request::{Increment, Signs};
use crate::resolved::VariableId;

/// What has been encoded that a later step refers to.
#[derive(Default)]
pub(super) struct Steering {
    /// The objective's sign, and its product with the objective, which is minimised.
    pub cost: Option<(i128, Sum)>,
    /// The literals of the search annotations, with their scores.
    pub decisions: Vec<(Lit, i16)>,
    /// The atom that enforces the latest aim, if nothing else needs it.
    aim_guard: Option<Lit>,
    /// The literals of the latest hints.
    hinted: Vec<Lit>,
    are_signs_free: bool,
    /// Heuristic statements replace earlier ones by having a higher priority.
    priority: u16,
}

impl Steering {
    pub fn write(&mut self, integers: &mut Integers<'_>, step: &Increment) {
        if let (Some(value), Some((sign, cost))) = (step.beat, &self.cost) {
            let excess = cost.clone() + (1 - sign * value);
            // Clauses for a long sum would be written again for every bound.
            if excess.terms.len() > 1 {
                integers.require_by_weight(Lit::TRUE, &excess);
            } else {
                integers.require_at_most_zero(Lit::TRUE, &excess);
            }
        }
        self.aim_at(integers, step.aim);
        if !step.assumptions.is_empty() {
            let literal = |&(variable, value): &(usize, bool)| {
                integers.literal(Term::Variable(variable as u32)).negated_if(!value)
            };
            let literals: Vec<_> = step.assumptions.iter().map(literal).collect();
            integers.program.assume(&literals);
        }
        match &step.signs {
            Some(Signs::Toward(hints)) => self.prefer(integers, hints),
            Some(Signs::Free) => self.free_signs(integers),
            None => {}
        }
    }

    fn aim_at(&mut self, integers: &mut Integers<'_>, aim: Option<i128>) {
        // clasp then drops the rule. Otherwise each aim would slow down all later steps.
        self.aim_guard.take().into_iter().for_each(|guard| integers.program.clause([!guard]));
        let (Some(value), Some((sign, cost))) = (aim, &self.cost) else { return };
        let excess = cost.clone() + -(sign * value);
        let is_reached = if excess.terms.len() > 1 {
            let (guard, most) = (integers.program.choose_one(), excess.bounds().1.max(0));
            let allowance = Sum::from(!guard) * most;
            integers.require_by_weight(Lit::TRUE, &(&excess - &allowance));
            *self.aim_guard.insert(guard)
        } else {
            integers.at_most_zero(&excess)
        };
        integers.program.assume(&[is_reached]);
    }

    fn next_priority(&mut self) -> u16 {
        self.priority = self.priority.saturating_add(1);
        self.priority
    }

    fn free_signs(&mut self, integers: &mut Integers<'_>) {
        let priority = self.next_priority();
        let annotated = self.decisions.iter().map(|decision| decision.0);
        for literal in annotated.chain(self.hinted.drain(..)) {
            integers.program.free_sign(literal, priority);
        }
        self.are_signs_free = true;
    }

    pub fn prefer(&mut self, integers: &mut Integers<'_>, hints: &[(VariableId, i128)]) {
        if std::mem::take(&mut self.are_signs_free) {
            let priority = self.next_priority();
            for &(literal, _) in &self.decisions {
                integers.program.prefer_sign(literal, priority);
            }
        }
        let toward = |&(variable, value): &(VariableId, i128)| {
            integers.sum(Term::Variable(variable.index() as u32)).decisions_toward(value).concat()
        };
        self.hinted =
            hints.iter().flat_map(toward).filter(|literal| !literal.is_constant()).collect();
        let priority = self.next_priority();
        for &literal in &self.hinted {
            integers.program.prefer_sign(literal, priority);
        }
    }
}
