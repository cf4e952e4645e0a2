//! `disjunctive` and `cumulative`.
//!
//! Of two tasks that take time, one precedes the other. One atom says which.
//!
//! A resource is checked at each time at which a task may start, if the start times are ladders:
//! a task is then running if two literals say so, and the usages are one sum. Otherwise it is
//! checked at the start of each task.

use crate::ground::aspif::Lit;
use crate::ground::domain::Domain;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::{Task, Term};

/// The most pairs of a task and a time that are checked one by one.
const TIMED_CHECKS: i128 = 400_000;

struct Interval {
    start: Sum,
    end: Sum,
    takes_time: Lit,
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
        for (index, first) in intervals.iter().enumerate() {
            for second in &intervals[..index] {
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
        let checks: i128 = intervals
            .iter()
            .map(|task| (task.end.bounds().1 - task.start.bounds().0).min(times.size()))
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
        for moment in &moments {
            let (earliest, latest) = moment.bounds();
            let mut excess = -&capacity;
            for (task, usage) in intervals.iter().zip(&usages) {
                if task.start.bounds().0 <= latest && earliest < task.end.bounds().1 {
                    let ends = [
                        self.at_most_zero(&(&task.start - moment)),
                        !self.at_most_zero(&(&task.end - moment)),
                    ];
                    let is_running = self.logic.and(ends);
                    excess.add_unsorted(1, &self.product(&is_running.into(), usage));
                }
            }
            // There are too many of these sums for any but the smallest encoding.
            self.require_by_weight(Lit::TRUE, &excess);
            if self.logic.must_stop() {
                return;
            }
        }
    }
}
