//! Whether the costs that a solver prints are those of the model's objective.

use super::run::Cost;

/// An answer's objective, negated for `maximize`, and its cost of the highest priority.
type Point = (i128, i128);

#[derive(Default)]
pub(super) struct Costs {
    /// The objective of the latest answer, until its cost arrives.
    waiting: Option<Option<i128>>,
    /// Whether an answer has had no cost, or no value for the objective.
    has_gap: bool,
    /// The first three with different objectives.
    points: Vec<Point>,
    /// Whether some point is not on the line through the others.
    is_crooked: bool,
    /// How many costs were printed, those without an answer included.
    pub count: u64,
    least: Option<i128>,
    latest_answers: Option<i128>,
    pub has_levels: bool,
    pub has_several_levels: bool,
    pub has_theory: bool,
}

impl Costs {
    pub fn note_answer(&mut self, objective: Option<i128>) {
        self.has_gap |= self.waiting.replace(objective).is_some();
    }

    pub fn note_cost(&mut self, cost: &Cost) {
        self.count += 1;
        self.note_optimum(cost);
    }

    /// The cost in the summary. It belongs to the last answer, if that has none of its own.
    pub fn note_optimum(&mut self, cost: &Cost) {
        let top = match cost {
            Cost::Levels(levels) => {
                self.has_levels = true;
                self.has_several_levels |= levels.len() > 1;
                levels[0]
            }
            &Cost::Theory(cost) => {
                self.has_theory = true;
                cost
            }
        };
        self.least = Some(self.least.map_or(top, |least| least.min(top)));
        match self.waiting.take() {
            Some(Some(objective)) => self.add((objective, top)),
            Some(None) => self.has_gap = true,
            None => {}
        }
    }

    fn add(&mut self, point: Point) {
        self.latest_answers = Some(point.1);
        if let Some(known) = self.points.iter().find(|known| known.0 == point.0) {
            self.is_crooked |= known.1 != point.1;
            return;
        }
        if let [first, second, ..] = self.points[..] {
            let cross = |left: Point, right: Point| {
                left.0.checked_sub(first.0)?.checked_mul(right.1.checked_sub(first.1)?)
            };
            let area = cross(second, point);
            self.is_crooked |= area.is_none() || area != cross(point, second);
        }
        self.points.extend((self.points.len() < 3).then_some(point));
    }

    /// Whether each answer has a cost, and a value for the objective.
    pub fn are_complete(&self) -> bool {
        !self.has_gap && self.waiting.is_none() && !self.points.is_empty()
    }

    pub fn end_at_the_least(&self) -> bool {
        self.latest_answers == self.least
    }

    /// Whether the cost is a rising linear function of the objective. Some line goes through any two
    /// points, so an offset takes two of them as evidence, and a factor three. A cost of 0 alone does not
    /// show the sign, and counts only if nothing can be better.
    pub fn follow_objective(&self, is_at_best_bound: bool) -> bool {
        !self.is_crooked
            && match self.points[..] {
                [] => false,
                [(objective, cost)] => objective == cost && (cost != 0 || is_at_best_bound),
                [first, second] => first.1.wrapping_sub(first.0) == second.1.wrapping_sub(second.0),
                [first, second, ..] => first.0.cmp(&second.0) == first.1.cmp(&second.1),
            }
    }
}
