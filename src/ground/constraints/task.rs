//! The tasks that `disjunctive` and `cumulative` schedule.

use crate::ground::integer::{Integers, Sum};
use crate::ground::overflow::INFINITY;
use crate::ground::problem::{Arguments, Narrow, Outcome, Range, Term};
use crate::ground::program::Lit;
use crate::ground::tuning;

pub(crate) struct Task {
    pub start: Term,
    pub duration: Term,
    pub usage: Term,
}

/// The starts and the durations are the first two arguments.
pub(super) fn read_tasks(arguments: &Arguments<'_>, usages: Vec<Term>) -> Option<Vec<Task>> {
    let (starts, durations) = (arguments.terms(0)?, arguments.terms(1)?);
    let fits = durations.len() == starts.len() && usages.len() == starts.len();
    let task = |((start, duration), usage)| Task { start, duration, usage };
    fits.then(|| starts.into_iter().zip(durations).zip(usages).map(task).collect())
}

pub(super) fn task_terms(tasks: &[Task]) -> impl Iterator<Item = Term> {
    tasks.iter().flat_map(|task| [task.start, task.duration, task.usage])
}

/// No duration or usage is negative.
pub(super) fn narrow_tasks(tasks: &[Task], domains: &mut dyn Narrow) -> Outcome {
    domains.count_work(tasks.len());
    tasks
        .iter()
        .try_for_each(|task| domains.narrow_all(&[task.duration, task.usage], (0, INFINITY)))
}

pub(crate) struct Interval {
    pub start: Sum,
    pub end: Sum,
    pub takes_time: Lit,
}

impl Interval {
    /// The first and the last time at which it may be running.
    pub fn window(&self) -> Range {
        (self.start.bounds().0, self.end.bounds().1 - 1)
    }
}

pub(super) fn interval(integers: &mut Integers<'_>, task: &Task) -> Interval {
    let (start, duration) = (integers.sum(task.start), integers.sum(task.duration));
    let mut end = &start + &duration;
    // With order literals of its own, each comparison of the end has two terms and not three.
    if end.terms.len() == 2
        && start
            .order_size()
            .zip(duration.order_size())
            .is_some_and(|(starts, durations)| starts * durations <= tuning::MOST_END_TIME_PAIRS)
    {
        end = integers.partial_sum(&end, end.bounds());
    }
    Interval { takes_time: integers.at_least(&duration, 1), start, end }
}
