//! Decides how much better a solution the next step of the main search asks for.
//!
//! Left alone, clasp improves a solution by as little as it can, which can take thousands of answers. So a step
//! that follows a gain aims at a multiple of that gain. Costs are objective values that are to be minimised.

/// How a step has ended.
#[derive(Clone, Copy)]
pub enum StepEnd {
    /// With a solution that is better by this much.
    Gained(i128),
    /// No solution is as good as its aim.
    Refuted,
    AtLimit,
}

#[derive(Default)]
pub struct Descent {
    /// The gain to ask for next.
    stride: i128,
    /// No solution costs this much or less.
    floor: Option<i128>,
    /// That of the latest step.
    aim: Option<i128>,
}

impl Descent {
    pub fn new(least_cost: Option<i128>) -> Self {
        Self { floor: least_cost.map(|least| least - 1), ..Self::default() }
    }

    /// Whether the latest step has looked at only some of the better solutions.
    pub fn is_aiming(&self) -> bool {
        self.aim.is_some()
    }

    pub fn learn(&mut self, end: StepEnd, growth: f64) {
        // After any other step the best solution may be optimal, and each further aim would be most of a proof.
        self.stride =
            if let StepEnd::Gained(gain) = end { (gain as f64 * growth) as i128 } else { 0 };
        if let StepEnd::Refuted = end {
            self.floor = self.floor.max(self.aim);
        }
    }

    /// The greatest cost that the next step accepts, or `None` for any below `best`. It is never more than
    /// halfway to the floor.
    pub fn next_aim(&mut self, best: Option<i128>) -> Option<i128> {
        self.aim = best.and_then(|best| {
            let half_gap = self.floor.map_or(i128::MAX, |floor| best.saturating_sub(floor) / 2);
            let stride = self.stride.min(half_gap);
            best.checked_sub(stride).filter(|_| stride > 1)
        });
        self.aim
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Against a clasp that gains no more than it must.
    fn steps_to_prove(first: i128, optimum: i128) -> u32 {
        let (mut descent, mut best) = (Descent::new(None), first);
        for step in 1.. {
            let wanted = descent.next_aim(Some(best)).unwrap_or(best - 1);
            if wanted >= optimum {
                descent.learn(StepEnd::Gained(best - wanted), 2.0);
                best = wanted;
            } else if descent.is_aiming() {
                descent.learn(StepEnd::Refuted, 2.0);
            } else {
                assert_eq!(best, optimum);
                return step;
            }
        }
        unreachable!()
    }

    #[test]
    fn a_descent_over_a_million_values_takes_few_steps() {
        assert_eq!(steps_to_prove(7, 7), 1);
        for optimum in [-999_983, 0, 1, 654_321, 999_998] {
            assert!(steps_to_prove(1_000_000, optimum) < 250, "{optimum}");
        }
    }

    #[test]
    fn an_aim_that_stays_open_is_given_up() {
        let mut descent = Descent::new(Some(0));
        descent.learn(StepEnd::Gained(10), 2.0);
        assert_eq!(descent.next_aim(Some(100)), Some(80));
        descent.learn(StepEnd::AtLimit, 2.0);
        assert_eq!(descent.next_aim(Some(100)), None);
    }
}
