//! `inverse`: `f[i] = j` is the same as `g[j] = i`.
//!
//! These are channelling constraints (Hnich, Smith and Walsh, 2004), with two clauses for each pair
//! that a domain allows. A value that one array loses is lost to the other at once.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::global::{Encode, Reading};
use crate::ground::integer::Integers;
use crate::ground::problem::{Arguments, Blame, Global, Narrow, Outcome, Term};
use crate::ground::program::Lit;

/// Two arrays, each with its first index.
struct Inverse([(Vec<Term>, i128); 2]);

pub(super) fn read(arguments: &Arguments<'_>) -> Reading {
    Some(Rc::new(Inverse([
        (arguments.terms(0)?, arguments.int(1)?),
        (arguments.terms(2)?, arguments.int(3)?),
    ])))
}

impl Global for Inverse {
    fn terms(&self) -> Vec<Term> {
        self.0.iter().flat_map(|(terms, _)| terms).copied().collect()
    }

    fn narrow(&self, domains: &mut dyn Narrow) -> Outcome {
        let [forward, backward] = &self.0;
        for ((terms, _), (targets, first)) in [(forward, backward), (backward, forward)] {
            domains.count_work(terms.len());
            domains.narrow_all(terms, (*first, first + targets.len() as i128 - 1))?;
        }
        Ok(())
    }

    /// Those whose image does not lead back.
    fn blame(&self, values: &[i128], blame: Blame<'_>) {
        let [(first_terms, first_offset), (_, second_offset)] = &self.0;
        let (first, second) = values.split_at(first_terms.len());
        let sides = [(first, first_offset), (second, second_offset)];
        for (side, (own, own_offset)) in sides.into_iter().enumerate() {
            let (other, other_offset) = sides[1 - side];
            for (position, value) in own.iter().enumerate() {
                let image =
                    usize::try_from(value - other_offset).ok().and_then(|index| other.get(index));
                if image != Some(&(own_offset + position as i128)) {
                    blame(side * first.len() + position, 1);
                }
            }
        }
    }
}

impl Encode for Inverse {
    fn encode(&self, integers: &mut Integers<'_>) {
        let [(forward, forward_first), (backward, backward_first)] = &self.0;
        // For `i` and `j`: whether `f[i] = j`, and whether `g[j] = i`.
        let mut links = BTreeMap::<(usize, usize), [Lit; 2]>::new();
        for (side, terms, first, length) in [
            (0, forward, backward_first, backward.len()),
            (1, backward, forward_first, forward.len()),
        ] {
            for (from, &term) in terms.iter().enumerate() {
                for (to, points_there) in integers.positions(term, *first, length) {
                    let pair = if side == 0 { (from, to) } else { (to, from) };
                    links.entry(pair).or_insert([Lit::FALSE; 2])[side] = points_there;
                }
                if integers.program.must_stop() {
                    return;
                }
            }
        }
        links
            .into_values()
            .for_each(|[there, back]| integers.program.equate(Lit::TRUE, there, back));
    }
}

#[cfg(test)]
mod tests {
    use crate::ground::brute_force::{Variables, array, for_random_cases};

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
