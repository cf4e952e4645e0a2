//! Keeps the order of tasks in place of their times.
//!
//! A fixed start time leaves no room to move up what follows a gain. This is the partial order
//! schedule of Godard, Laborie and Nuijten (2005).

use std::collections::{HashMap, HashSet};

use crate::resolved::{Constraint, Model, Value, VariableId};

use super::decisions::bounds;

/// A decision whose bounds are this far apart may be a time or a place.
pub const WIDE_DECISION: u64 = 30;

/// `earlier + gap ≤ later`
pub type Precedence = (VariableId, i64, VariableId);

/// A start, and the least duration.
type Task = (VariableId, i64);

#[derive(Default)]
pub struct Schedule {
    /// The tasks that share each resource.
    resources: Vec<Vec<Task>>,
    /// The reified comparisons of two times, which is what a decomposition makes of a resource.
    choices: Vec<Precedence>,
    /// How far apart the bounds of each wide decision are.
    pub widths: HashMap<VariableId, u64>,
    pub times: HashSet<VariableId>,
}

impl Schedule {
    pub fn of(model: &Model, decisions: impl Iterator<Item = VariableId>) -> Self {
        let width = |variable| {
            let (low, high) = bounds(model, Value::Variable(variable))?;
            Some((variable, high.abs_diff(low))).filter(|&(_, width)| width >= WIDE_DECISION)
        };
        let (wide, mut schedule) = (decisions.filter_map(width).collect(), Self::default());
        for constraint in model.constraints() {
            match constraint.name {
                "fzn_cumulative" | "fzn_disjunctive" | "fzn_disjunctive_strict" => {
                    schedule.resources.extend(tasks(model, constraint, &wide))
                }
                "int_lin_le_reif" => schedule.choices.extend(comparison(constraint, &wide)),
                _ => {}
            }
        }
        schedule.times.extend(schedule.resources.iter().flatten().map(|task| task.0));
        schedule
            .times
            .extend(schedule.choices.iter().flat_map(|&(earlier, _, later)| [earlier, later]));
        Self { widths: wide, ..schedule }
    }

    /// The order that the variables of `kept` have, with these values.
    pub fn precedences(&self, kept: &HashMap<VariableId, i128>) -> Vec<Precedence> {
        let holds = |&(earlier, gap, later): &Precedence| {
            kept.get(&earlier)
                .zip(kept.get(&later))
                .is_some_and(|(earlier, &later)| earlier + i128::from(gap) <= later)
        };
        let mut all: Vec<_> = self.choices.iter().copied().filter(holds).collect();
        for tasks in &self.resources {
            let placed = |&(variable, duration): &Task| {
                let start = *kept.get(&variable)?;
                Some((start + i128::from(duration), start, variable, duration))
            };
            let mut by_end: Vec<_> = tasks.iter().filter_map(placed).collect();
            by_end.sort_unstable();
            for &(_, own_start, later, _) in &by_end {
                // One that ends before another predecessor starts comes earlier anyway.
                let mut latest_start = i128::MIN;
                for &(end, start, earlier, duration) in
                    by_end[..by_end.partition_point(|task| task.0 <= own_start)].iter().rev()
                {
                    if end <= latest_start {
                        break;
                    }
                    latest_start = latest_start.max(start);
                    all.push((earlier, duration, later));
                }
            }
        }
        all.sort_unstable();
        all.dedup();
        all
    }
}

fn tasks(
    model: &Model,
    constraint: Constraint<'_>,
    wide: &HashMap<VariableId, u64>,
) -> Option<Vec<Task>> {
    let array = |position| constraint.arguments.get(position)?.as_array();
    let task = |(start, duration)| match (start, bounds(model, duration)?.0) {
        (Value::Variable(start), least @ 1..) if wide.contains_key(&start) => Some((start, least)),
        _ => None,
    };
    Some(array(0)?.iter().zip(array(1)?.iter()).filter_map(task).collect())
}

/// `int_lin_le_reif([1,-1], [earlier,later], -gap, _)`, or the same with its terms swapped.
fn comparison(constraint: Constraint<'_>, wide: &HashMap<VariableId, u64>) -> Option<Precedence> {
    let pair = |position| {
        let array =
            constraint.arguments.get(position)?.as_array().filter(|array| array.len() == 2)?;
        array.get(0).zip(array.get(1))
    };
    let (earlier, later) = match (pair(0)?, pair(1)?) {
        ((Value::Int(1), Value::Int(-1)), (Value::Variable(earlier), Value::Variable(later)))
        | ((Value::Int(-1), Value::Int(1)), (Value::Variable(later), Value::Variable(earlier))) => {
            (earlier, later)
        }
        _ => return None,
    };
    let gap = constraint.arguments.get(2)?.as_int()?.checked_neg()?;
    (earlier != later && wide.contains_key(&earlier) && wide.contains_key(&later))
        .then_some((earlier, gap, later))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_order_that_the_values_have_is_kept_and_none_that_follows() {
        let text = "var 0..99: a; var 0..99: b; var 0..99: c; var 0..99: d; var bool: p;
            constraint fzn_cumulative([a,b,c,d],[5,6,7,30],[1,1,1,1],2);
            constraint int_lin_le_reif([-1,1],[c,d],-2,p); constraint int_lin_le_reif([1,-1],[c,d],0,p);
            solve satisfy;";
        let model = Model::read(text.as_bytes()).unwrap();
        let ids: Vec<_> = model.variables().map(|variable| variable.id).collect();
        let values = ids.iter().copied().zip([0, 5, 20, 3]).collect();
        let kept = Schedule::of(&model, ids.iter().copied()).precedences(&values);
        assert_eq!(kept, [(ids[0], 5, ids[1]), (ids[1], 6, ids[2]), (ids[3], 2, ids[2])]);
    }
}
