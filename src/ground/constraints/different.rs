//! `all_different` and `inverse`.
//!
//! At most one variable has each value. If there are no more values than variables, one must have
//! it, which is what makes a permutation propagate. Variables in digits differ pair by pair.
//!
//! Two arrays are inverse if `f[i] = j` is the same as `g[j] = i`.

use std::collections::BTreeMap;

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::Term;

impl Encoder<'_> {
    pub fn all_different(&mut self, sums: &[Sum]) {
        let mut takers = BTreeMap::<i128, Vec<Lit>>::new();
        for (index, sum) in sums.iter().enumerate() {
            for value in sum.values().unwrap_or_default() {
                takers.entry(value).or_default().push(self.equals(sum, value));
            }
            if sum.rungs().is_none() {
                let others = sums
                    .iter()
                    .enumerate()
                    .filter(|&(other, sum)| other < index || sum.rungs().is_some());
                others.for_each(|(_, other)| self.require_nonzero(Lit::TRUE, &(sum - other)));
            }
            if self.logic.must_stop() {
                return;
            }
        }
        let listed = sums.iter().filter(|sum| sum.rungs().is_some()).count();
        self.logic.clause([Lit::constant(takers.len() >= listed)]);
        for literals in takers.values() {
            self.logic.at_most_one(literals);
            if takers.len() == listed {
                self.logic.clause(literals.iter().copied());
            }
        }
    }

    /// For each of `terms`, whether it has each of `count` values from `first` on. It has one of them.
    pub(super) fn choices(&mut self, terms: &[Term], first: i128, count: usize) -> Vec<Vec<Lit>> {
        let mut rows = Vec::new();
        for sum in self.sums(terms) {
            rows.push((first..).take(count).map(|value| self.equals(&sum, value)).collect());
            if self.logic.must_stop() {
                return Vec::new();
            }
        }
        rows
    }

    pub fn inverse(
        &mut self,
        [(forward, forward_first), (backward, backward_first)]: &[(Vec<Term>, i128); 2],
    ) {
        let rows = self.choices(forward, *backward_first, backward.len());
        let columns = self.choices(backward, *forward_first, forward.len());
        for (from, row) in rows.iter().enumerate() {
            for (&there, column) in row.iter().zip(&columns) {
                self.logic.equate(Lit::TRUE, there, column[from]);
            }
        }
    }
}
