//! Maximum, minimum and absolute value. The minimum is the maximum of the negated terms, and `|x|`
//! is the maximum of `x` and `-x`.
//!
//! The result is at least each term. In the order encoding, `result ≥ v` also needs some term that
//! is at least `v`. Otherwise some term must be at least the result.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;

impl Encoder<'_> {
    pub fn require_maximum(&mut self, guard: Lit, of: &[Sum], result: &Sum) {
        of.iter().for_each(|term| self.require_at_most_zero(guard, &(term - result)));
        let Some(values) = result.values().filter(|_| of.iter().all(|term| term.rungs().is_some()))
        else {
            let reached = self.reached(of, result);
            return self.logic.clause(reached.into_iter().chain([!guard]));
        };
        let mut candidates: Vec<_> = of.iter().collect();
        for value in values {
            candidates.retain(|term| term.bounds().1 >= value);
            let mut clause = vec![!guard, !self.at_least(result, value)];
            clause.extend(candidates.iter().map(|term| self.at_least(term, value)));
            self.logic.clause(clause);
            if self.logic.must_stop() {
                return;
            }
        }
    }

    pub fn is_maximum(&mut self, of: &[Sum], result: &Sum) -> Lit {
        let reached = self.reached(of, result);
        let mut conditions = vec![self.logic.or(reached)];
        conditions.extend(of.iter().map(|term| self.at_most_zero(&(term - result))));
        self.logic.and(conditions)
    }

    /// For each term, whether it is at least `result`.
    fn reached(&mut self, of: &[Sum], result: &Sum) -> Vec<Lit> {
        of.iter().map(|term| self.at_most_zero(&(result - term))).collect()
    }
}
