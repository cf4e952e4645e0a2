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
use crate::ground::overlaps::Overlaps;
use crate::ground::problem::Term;

impl Encoder<'_> {
    pub fn all_different(&mut self, sums: &[Sum]) {
        let mut takers = BTreeMap::<i128, Vec<Lit>>::new();
        let overlaps = Overlaps::new(sums.iter().map(Sum::bounds));
        for (index, sum) in sums.iter().enumerate() {
            for value in sum.values().unwrap_or_default() {
                takers.entry(value).or_default().push(self.equals(sum, value));
            }
            if sum.rungs().is_none() {
                for other in overlaps.meeting(sum.bounds()) {
                    if other < index || sums[other].rungs().is_some() {
                        self.require_nonzero(Lit::TRUE, &(sum - &sums[other]));
                    }
                }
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

    /// Each position of an array of `length` that `index` may point at, from 0, and whether it does.
    /// The array starts at `first`.
    pub(super) fn positions(
        &mut self,
        index: Term,
        first: i128,
        length: usize,
    ) -> Vec<(usize, Lit)> {
        let values = self.problem.domain(index).within((first, first + length as i128 - 1));
        let index = self.sum(index);
        values
            .values()
            .map(|value| ((value - first) as usize, self.equals(&index, value)))
            .collect()
    }

    pub fn inverse(
        &mut self,
        [(forward, forward_first), (backward, backward_first)]: &[(Vec<Term>, i128); 2],
    ) {
        // For `i` and `j`: whether `f[i] = j`, and whether `g[j] = i`.
        let mut links = BTreeMap::<(usize, usize), [Lit; 2]>::new();
        for (side, terms, first, length) in [
            (0, forward, backward_first, backward.len()),
            (1, backward, forward_first, forward.len()),
        ] {
            for (from, &term) in terms.iter().enumerate() {
                for (to, points_there) in self.positions(term, *first, length) {
                    let pair = if side == 0 { (from, to) } else { (to, from) };
                    links.entry(pair).or_insert([Lit::FALSE; 2])[side] = points_there;
                }
                if self.logic.must_stop() {
                    return;
                }
            }
        }
        links.into_values().for_each(|[there, back]| self.logic.equate(Lit::TRUE, there, back));
    }
}

#[cfg(test)]
mod tests {
    use crate::ground::brute_force::{Variables, array, for_random_cases};

    #[test]
    fn all_different_is_exact() {
        for_random_cases(|rng| {
            let (count, high) = (rng.usize(0..5), rng.i64(1..5));
            let differ = |x: &[i64]| (0..count).all(|index| !x[..index].contains(&x[index]));
            Variables::random(rng, vec![-1..=high; count])
                .assert_exact(&format!("fzn_all_different_int({})", array(0..count)), differ)
        });
    }

    #[test]
    fn inverse_is_exact() {
        for_random_cases(|rng| {
            let count = rng.usize(1..4);
            let other_count = count + usize::from(rng.u8(..8) == 0);
            let ranges =
                [vec![4..=5 + count as i64; count], vec![-1..=count as i64; other_count]].concat();
            let call = format!(
                "fzn2lp_inverse({},-1,{},5)",
                array(0..count),
                array(count..count + other_count)
            );
            Variables::random(rng, ranges).assert_exact(&call, |x| {
                let (f, g) = x.split_at(count);
                count == other_count
                    && (-1..).zip(f).all(|(from, to)| g.get((to - 5) as usize) == Some(&from))
            })
        });
    }
}
