//! `circuit` and `subcircuit`.
//!
//! The successors are a permutation, and every node of the circuit is reached from its first:
//!
//! ```text
//! reached(First).
//! reached(J) :- reached(I), successor(I,J).
//! ```
//!
//! An answer set has no atom that only supports itself, so a second cycle is never reached. clasp
//! checks that as it searches, with no positions to count and no clauses about them.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::problem::Term;

impl Encoder<'_> {
    pub fn circuit(&mut self, successors: &[Term], first: i128, is_partial: bool) {
        self.all_different(&self.sums(successors));
        let reached: Vec<_> = successors.iter().map(|_| self.logic.writer.new_atom()).collect();
        let mut all_before_are_out = Lit::TRUE;
        for (from, &successor) in successors.iter().enumerate() {
            if self.logic.must_stop() {
                return;
            }
            let edges = self.positions(successor, first, successors.len());
            let is_loop =
                edges.iter().find(|edge| edge.0 == from).map_or(Lit::FALSE, |edge| edge.1);
            let is_out = if is_partial { is_loop } else { Lit::FALSE };
            self.logic.imply(is_loop, is_out);
            self.logic.derive(reached[from], [all_before_are_out, !is_out]);
            all_before_are_out = self.logic.and([all_before_are_out, is_out]);
            for (to, edge) in edges.into_iter().filter(|&(to, _)| to != from) {
                self.logic.derive(reached[to], [reached[from], edge]);
            }
            self.logic.clause([reached[from], is_out]);
        }
    }
}
