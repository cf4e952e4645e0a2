//! Shrinks a set that cannot hold to a minimal one, by leaving out ever smaller parts of it.
//!
//! clingo's command line does not print the core of its assumptions, so halving takes the place of cores. At
//! any moment, what is kept is known not to hold.

use crate::solve::error::Halt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Holds,
    CannotHold,
    /// More effort may decide it.
    Open,
    /// No effort will: the variant does not compile, or its proof rests on assumed bounds.
    Undecidable,
}

pub struct Shrinking {
    /// The candidates that have not been left out, ascending.
    pub kept: Vec<usize>,
    /// How many of them are known to be needed.
    pub needed: usize,
}

/// When to give up.
#[derive(Clone, Copy)]
pub struct Limits {
    pub most_needed: usize,
    pub most_effort: u64,
}

impl Limits {
    pub const NONE: Self = Self { most_needed: usize::MAX, most_effort: u64::MAX };
}

impl Shrinking {
    pub fn new(kept: Vec<usize>) -> Self {
        Self { kept, needed: 0 }
    }

    pub fn is_minimal(&self) -> bool {
        self.needed == self.kept.len()
    }

    /// `check` gets a subset and an effort. A check that stays open is put off, since it may be easier once
    /// others have been left out.
    pub fn run(
        &mut self,
        limits: Limits,
        check: &mut impl FnMut(&Self, &[usize], u64) -> Result<Answer, Halt>,
    ) -> Result<(), Halt> {
        let (mut open, mut effort) = (self.kept.clone(), 1_u64);
        while !open.is_empty() && effort <= limits.most_effort {
            let mut pending = vec![std::mem::take(&mut open)];
            while let Some(mut part) = pending.pop().filter(|_| self.needed <= limits.most_needed) {
                let rest: Vec<_> = self
                    .kept
                    .iter()
                    .copied()
                    .filter(|own| part.binary_search(own).is_err())
                    .collect();
                match (check(self, &rest, effort)?, part.len()) {
                    (Answer::CannotHold, _) => self.kept = rest,
                    (_, 2..) => pending.extend([part.drain(..part.len() / 2).collect(), part]),
                    (Answer::Holds, _) => self.needed += 1,
                    (Answer::Open, _) => open.extend(part),
                    (Answer::Undecidable, _) => {}
                }
            }
            open.sort_unstable();
            effort = effort.saturating_mul(4);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_kept_is_one_of_the_minimal_sets() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let clashes: Vec<Vec<usize>> =
                (0..3).map(|_| (0..3).map(|_| rng.usize(..20)).collect()).collect();
            let clashes_in =
                |set: &[usize]| clashes.iter().any(|own| own.iter().all(|one| set.contains(one)));
            let mut shrinking = Shrinking::new((0..20).collect());
            let check = &mut |_: &Shrinking, set: &[usize], effort| {
                Ok(match clashes_in(set) {
                    _ if rng.u64(..8) >= effort => Answer::Open,
                    true => Answer::CannotHold,
                    false => Answer::Holds,
                })
            };
            assert!(shrinking.run(Limits::NONE, check).is_ok() && shrinking.is_minimal());
            let without = |one: &usize| {
                Vec::from_iter(shrinking.kept.iter().copied().filter(|own| own != one))
            };
            assert!(
                clashes_in(&shrinking.kept)
                    && !shrinking.kept.iter().any(|one| clashes_in(&without(one)))
            );
        }
    }
}
