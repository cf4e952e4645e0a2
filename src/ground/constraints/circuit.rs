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

#[cfg(test)]
mod tests {
    use crate::ground::brute_force::{Variables, array, for_random_cases};

    #[test]
    fn circuits_are_exact() {
        for (name, is_partial) in [("circuit", false), ("subcircuit", true)] {
            for_random_cases(|rng| {
                let (count, first) = (rng.usize(1..6), rng.i64(-1..3));
                let call = format!("fzn2lp_{name}({},{first})", array(0..count));
                Variables::random(rng, vec![first..=first + count as i64; count]).assert_exact(
                    &call,
                    |x| {
                        let next = |node: usize| (x[node] - first) as usize;
                        let inside: Vec<_> =
                            (0..count).filter(|&node| next(node) != node).collect();
                        let Some(&start) = inside.first() else { return is_partial };
                        let walk = std::iter::successors(Some(next(start)), |&node| {
                            (node < count).then(|| next(node))
                        });
                        let length =
                            walk.take(count).position(|node| node == start).map(|steps| steps + 1);
                        length == Some(inside.len()) && (is_partial || inside.len() == count)
                    },
                )
            });
        }
    }
}
