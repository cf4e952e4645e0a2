//! Conjunctions, disjunctions and parity.
//!
//! One that must hold is clauses. One whose value is wanted is a gate, which equal ones share.
//! Parity is a tree of exclusive-or gates.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::problem::{Boolean, Connective};

impl Encoder<'_> {
    fn literals(&mut self, operands: &[Boolean]) -> Vec<Lit> {
        operands
            .iter()
            .map(|operand| self.literal(operand.term).negated_if(operand.is_negated))
            .collect()
    }

    pub fn require_connective(&mut self, guard: Lit, connective: Connective, operands: &[Boolean]) {
        let literals = self.literals(operands);
        match connective {
            Connective::And => {
                literals.into_iter().for_each(|literal| self.logic.imply(guard, literal))
            }
            Connective::Or => self.logic.clause(literals.into_iter().chain([!guard])),
            Connective::Xor => {
                let (left, right) = literals.split_at(literals.len() / 2);
                let (left, right) = (self.parity(left), self.parity(right));
                self.logic.equate(guard, left, !right);
            }
        }
    }

    pub fn connective_holds(
        &mut self,
        connective: Connective,
        operands: &[Boolean],
        result: Option<Boolean>,
    ) -> Lit {
        let literals = self.literals(operands);
        let value = match connective {
            Connective::And => self.logic.and(literals),
            Connective::Or => self.logic.or(literals),
            Connective::Xor => self.parity(&literals),
        };
        let result = self.literals(result.as_slice()).pop().unwrap_or(Lit::TRUE);
        !self.logic.xor(value, result)
    }

    fn parity(&mut self, literals: &[Lit]) -> Lit {
        match *literals {
            [] => Lit::FALSE,
            [only] => only,
            _ => {
                let (left, right) = literals.split_at(literals.len() / 2);
                let (left, right) = (self.parity(left), self.parity(right));
                self.logic.xor(left, right)
            }
        }
    }
}
