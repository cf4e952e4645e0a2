//! Learns which kinds of neighbourhood are successful, how large each should be, and how to search them.

use fastrand::Rng;

use super::bandit::{self, Arm};
use super::neighbourhood::Kind;
use crate::solve::tuning::Tuning;

/// Freeing all would only repeat the whole search.
const SHARE_BOUNDS: (f64, f64) = (0.0005, 0.95);
/// An untried kind takes this part of each step of the others.
const FOLLOWING: f64 = 0.3;

/// How a round lowers the cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// It asks for ever better solutions.
    Descent,
    Cores,
}

/// How the search of a neighbourhood has ended.
#[derive(Clone, Copy)]
pub enum Ending {
    AtLimit,
    Exhausted,
    /// With hardly a conflict, so it was far too small.
    ExhaustedAtOnce,
    /// The encoder has refused it, or clingo has died.
    Failed,
}

pub struct Repertoire {
    /// Each with the share of the decisions that it frees.
    kinds: Vec<(Kind, f64)>,
    kind_arms: Vec<Arm>,
    method_arms: [Arm; 2],
    tuning: Tuning,
}

pub struct Pick {
    arm: usize,
    pub kind: Kind,
    pub share: f64,
    pub method: Method,
}

impl Repertoire {
    pub fn new(kinds: Vec<Kind>, tuning: Tuning) -> Self {
        Self {
            kind_arms: vec![Arm::default(); kinds.len()],
            kinds: kinds.into_iter().map(|kind| (kind, tuning.first_share)).collect(),
            method_arms: Default::default(),
            tuning,
        }
    }

    pub fn has_kinds_left(&self) -> bool {
        !self.kind_arms.iter().all(Arm::is_retired)
    }

    /// `None` if no kind is left.
    pub fn pick(&self, may_use_cores: bool, rng: &mut Rng) -> Option<Pick> {
        let arm = bandit::pick(&self.kind_arms, &self.tuning, rng)?;
        let uses_cores = may_use_cores
            && bandit::pick(&self.method_arms, &self.tuning, rng) == Some(Method::Cores as usize);
        let (kind, share) = self.kinds[arm];
        Some(Pick {
            arm,
            kind,
            share,
            method: if uses_cores { Method::Cores } else { Method::Descent },
        })
    }

    /// A neighbourhood grows if it was searched completely, and otherwise shrinks, in decreasing steps.
    /// Kinds that have had few rounds follow a little.
    pub fn learn(&mut self, pick: &Pick, ending: Ending, gain: i128, work: f64) {
        self.kind_arms[pick.arm].record(gain, work, matches!(ending, Ending::Failed), &self.tuning);
        self.method_arms[pick.method as usize].record(
            gain,
            work,
            matches!(ending, Ending::Failed),
            &self.tuning,
        );
        let rounds = f64::from(self.kind_arms[pick.arm].rounds);
        let step = 1.0 + rounds.sqrt().recip().max(self.tuning.least_size_step);
        let steps = match ending {
            Ending::AtLimit | Ending::Failed => -1.0,
            Ending::Exhausted => 1.0,
            Ending::ExhaustedAtOnce => 2.0,
        };
        for (index, (_, share)) in self.kinds.iter_mut().enumerate() {
            let following = FOLLOWING / f64::from(1 + self.kind_arms[index].rounds).powi(2);
            let factor = step.powf(if index == pick.arm { steps } else { steps * following });
            let odds = factor * *share / (1.0 - *share);
            *share = (odds / (1.0 + odds)).clamp(SHARE_BOUNDS.0, SHARE_BOUNDS.1);
        }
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
        let (mut repertoire, rng, mut slices) =
            (Repertoire::new(kinds.into(), Tuning::default()), &mut Rng::with_seed(1), 0);
        for _ in 0..100 {
            let pick = repertoire.pick(false, rng).unwrap();
            let is_slice = pick.kind.choice == Choice::Slice;
            slices += u32::from(is_slice);
            let ending = if is_slice { Ending::Exhausted } else { Ending::AtLimit };
            repertoire.learn(&pick, ending, is_slice.into(), 1.0);
        }
        assert!((70..98).contains(&slices), "{slices}");
        assert!(repertoire.kinds[0].1 < 0.05);
        assert!(repertoire.kinds[1].1 > 0.9);
    }

    #[test]
    fn cores_are_used_where_they_may_be_and_pay() {
        let rounds_of_cores = |may_use_cores, paying| {
            let kind = Kind { choice: Choice::Random, rest: Rest::Fixed };
            let (mut repertoire, rng) =
                (Repertoire::new(vec![kind], Tuning::default()), &mut Rng::with_seed(1));
            let uses_cores = |_: &u32| {
                let pick = repertoire.pick(may_use_cores, rng).unwrap();
                repertoire.learn(&pick, Ending::Exhausted, (pick.method == paying).into(), 1.0);
                pick.method == Method::Cores
            };
            (0..100).filter(uses_cores).count()
        };
        assert!(rounds_of_cores(true, Method::Cores) > 70);
        assert!((1..30).contains(&rounds_of_cores(true, Method::Descent)));
        assert_eq!(rounds_of_cores(false, Method::Cores), 0);
    }
}
