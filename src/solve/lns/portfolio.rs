//! Learns which kinds of neighbourhood are successful, and how large each should be.

use fastrand::Rng;

use super::neighbourhood::Kind;
use crate::solve::tuning;

struct Arm {
    kind: Kind,
    /// The share of the decisions that it frees.
    share: f64,
    rounds: u32,
    /// The gain and the work of its rounds, with the latest counting most.
    gain: f64,
    work: f64,
}

pub struct Portfolio {
    arms: Vec<Arm>,
}

pub struct Pick {
    arm: usize,
    pub kind: Kind,
    pub share: f64,
}

impl Portfolio {
    pub fn new(kinds: Vec<Kind>) -> Self {
        let arm = |kind| Arm { kind, share: tuning::FIRST_SHARE, rounds: 0, gain: 0.0, work: 0.0 };
        Self { arms: kinds.into_iter().map(arm).collect() }
    }

    /// Each kind once, and then mostly by its gain for its work.
    pub fn pick(&self, rng: &mut Rng) -> Pick {
        let rate = |arm: &Arm| arm.gain / arm.work;
        let total: f64 = self.arms.iter().map(rate).sum();
        let arm = if let Some(untried) = self.arms.iter().position(|arm| arm.rounds == 0) {
            untried
        } else if total > 0.0 && rng.f64() >= tuning::EXPLORING_CHANCE {
            let mut left = total * rng.f64();
            self.arms
                .iter()
                .position(|arm| {
                    left -= rate(arm);
                    left <= 0.0
                })
                .unwrap_or_default()
        } else {
            rng.usize(..self.arms.len())
        };
        Pick { arm, kind: self.arms[arm].kind, share: self.arms[arm].share }
    }

    /// A neighbourhood grows if it was searched completely, and otherwise shrinks, in decreasing steps.
    pub fn learn(&mut self, pick: &Pick, is_exhausted: bool, gain: i128, work: f64) {
        let arm = &mut self.arms[pick.arm];
        arm.rounds += 1;
        arm.gain = tuning::MEMORY * arm.gain + gain as f64;
        arm.work = tuning::MEMORY * arm.work + work;
        let factor = 1.0 + f64::from(arm.rounds).sqrt().recip().max(tuning::LEAST_SIZE_STEP);
        let odds = arm.share / (1.0 - arm.share);
        let odds = if is_exhausted { odds * factor } else { odds / factor };
        arm.share = (odds / (1.0 + odds)).clamp(tuning::SHARE_BOUNDS.0, tuning::SHARE_BOUNDS.1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::lns::neighbourhood::{Choice, Rest};

    #[test]
    fn a_kind_that_pays_is_picked_most_and_sizes_follow_how_rounds_end() {
        let kinds =
            [Choice::Random, Choice::Slice].map(|choice| Kind { choice, rest: Rest::Fixed });
        let (mut portfolio, rng, mut slices) =
            (Portfolio::new(kinds.into()), &mut Rng::with_seed(1), 0);
        for _ in 0..100 {
            let pick = portfolio.pick(rng);
            let is_slice = pick.kind.choice == Choice::Slice;
            slices += u32::from(is_slice);
            portfolio.learn(&pick, is_slice, is_slice.into(), 1.0);
        }
        assert!((70..98).contains(&slices), "{slices}");
        assert!(portfolio.arms[0].share < 0.05);
        assert!(portfolio.arms[1].share > 0.9);
    }
}
