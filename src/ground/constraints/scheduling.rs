//! `disjunctive` and `cumulative`.
//!
//! Of two tasks that take time, one precedes the other. One atom says which.
//!
//! A resource is checked at each time at which a task may start, if the start times are ladders:
//! a task is then running if two literals say so, and the usages are one sum. Otherwise it is
//! checked at the start of each task.

use crate::ground::aspif::Lit;
use crate::ground::domain::{Domain, Range};
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::overlaps::Overlaps;
use crate::ground::problem::{Task, Term};

/// The most pairs of a task and a time that are checked one by one.
const TIMED_CHECKS: i128 = 400_000;

struct Interval {
    start: Sum,
    end: Sum,
    takes_time: Lit,
}

impl Interval {
    /// The first and the last time at which it may be running.
    fn window(&self) -> Range {
        (self.start.bounds().0, self.end.bounds().1 - 1)
    }
}

impl Encoder<'_> {
    fn interval(&mut self, task: &Task) -> Interval {
        let (start, duration) = (self.sum(task.start), self.sum(task.duration));
        let mut end = &start + &duration;
        // With a ladder of its own, each comparison of the end has two terms and not three.
        if end.terms.len() == 2
            && start
                .rungs()
                .zip(duration.rungs())
                .is_some_and(|(starts, durations)| starts * durations <= 50_000)
        {
            end = self.partial_sum(&end, end.bounds());
        }
        Interval { takes_time: self.at_least(&duration, 1), start, end }
    }

    /// If `guard` holds, one ends before the other starts.
    fn separate(&mut self, guard: Lit, first: &Interval, second: &Interval) {
        let overruns = [&first.end - &second.start, &second.end - &first.start];
        if guard == Lit::FALSE || overruns.iter().any(|overrun| overrun.bounds().1 <= 0) {
            return;
        }
        if [guard, first.takes_time, second.takes_time] == [Lit::TRUE; 3] {
            // They cannot both be first, so the start times decide this atom.
            let is_first = self.logic.choose_one();
            self.require_at_most_zero(is_first, &overruns[0]);
            return self.require_at_most_zero(!is_first, &overruns[1]);
        }
        let [precedes, follows] = overruns.map(|overrun| self.at_most_zero(&overrun));
        self.logic.clause([!guard, precedes, follows]);
    }

    pub fn disjunctive(&mut self, tasks: &[Task], is_strict: bool) {
        let intervals: Vec<_> = tasks.iter().map(|task| self.interval(task)).collect();
        let overlaps = Overlaps::new(intervals.iter().map(Interval::window));
        for (index, first) in intervals.iter().enumerate() {
            let earlier =
                overlaps.meeting(first.window()).into_iter().filter(|&other| other < index);
            for second in earlier.map(|other| &intervals[other]) {
                let guard = if is_strict {
                    Lit::TRUE
                } else {
                    self.logic.and([first.takes_time, second.takes_time])
                };
                self.separate(guard, first, second);
                if self.logic.must_stop() {
                    return;
                }
            }
        }
    }

    pub fn cumulative(&mut self, tasks: &[Task], capacity: Term) {
        let (problem, capacity) = (self.problem, self.sum(capacity));
        self.require_at_most_zero(Lit::constant(!tasks.is_empty()), &-&capacity);
        let matters = |task: &&Task| {
            problem.domain(task.duration).high > 0 && problem.domain(task.usage).high > 0
        };
        let tasks: Vec<_> = tasks.iter().filter(matters).collect();
        let intervals: Vec<_> = tasks.iter().map(|task| self.interval(task)).collect();
        let usages: Vec<_> = tasks.iter().map(|task| self.sum(task.usage)).collect();
        let times = Domain::from_ranges(
            tasks.iter().flat_map(|task| problem.domain(task.start).ranges().collect::<Vec<_>>()),
        );
        let time_count = times.size();
        let checks: i128 = intervals
            .iter()
            .map(|task| (task.end.bounds().1 - task.start.bounds().0).min(time_count))
            .sum();
        let is_timed = checks <= TIMED_CHECKS
            && intervals
                .iter()
                .all(|task| task.start.rungs().is_some() && task.end.rungs().is_some());
        let moments: Vec<Sum> = if is_timed {
            times.values().map(Sum::from).collect()
        } else {
            intervals.iter().map(|task| task.start.clone()).collect()
        };
        let overlaps = Overlaps::new(intervals.iter().map(Interval::window));
        for moment in &moments {
            let mut excess = -&capacity;
            for index in overlaps.meeting(moment.bounds()) {
                let task = &intervals[index];
                let ends = [
                    self.at_most_zero(&(&task.start - moment)),
                    !self.at_most_zero(&(&task.end - moment)),
                ];
                let is_running = self.logic.and(ends);
                excess.add_unsorted(1, &self.product(&is_running.into(), &usages[index]));
            }
            // There are too many of these sums for any but the smallest encoding.
            self.require_by_weight(Lit::TRUE, &excess);
            if self.logic.must_stop() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ground::brute_force::{Variables, array, for_random_cases};

    #[test]
    fn disjunctive_is_exact() {
        for (name, is_strict) in [("disjunctive", false), ("disjunctive_strict", true)] {
            for_random_cases(|rng| {
                let least = rng.i64(-1..2);
                let variables =
                    Variables::random(rng, [0..=3, 1..=5, 4..=7, least..=2, least..=2, 1..=3]);
                variables.assert_exact(
                    &format!("fzn_{name}({},{})", array(0..3), array(3..6)),
                    |x| {
                        let (start, duration) = x.split_at(3);
                        let precedes =
                            |one: usize, other: usize| start[one] + duration[one] <= start[other];
                        let are_apart = |(one, other)| {
                            precedes(one, other)
                                || precedes(other, one)
                                || (!is_strict && duration[one] * duration[other] == 0)
                        };
                        duration.iter().all(|&length| length >= 0)
                            && [(0, 1), (0, 2), (1, 2)].into_iter().all(are_apart)
                    },
                )
            });
        }
    }

    #[test]
    fn cumulative_is_exact() {
        for_random_cases(|rng| {
            let variables = Variables::random(rng, [0..=3, 1..=4, 3..=6, 0..=3, 0..=2, -1..=3]);
            variables.assert_exact(
                &format!("fzn_cumulative({},[2,x3,1],[x4,1,2],x5)", array(0..3)),
                |x| {
                    let tasks = [(x[0], 2, x[4]), (x[1], x[3], 1), (x[2], 1, 2)];
                    let usage = |time| -> i64 {
                        tasks
                            .iter()
                            .filter(|task| (task.0..task.0 + task.1).contains(&time))
                            .map(|task| task.2)
                            .sum()
                    };
                    (0..9).all(|time| usage(time) <= x[5])
                },
            )
        });
    }
}
