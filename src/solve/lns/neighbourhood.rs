//! The kinds of neighbourhood. Each chooses the variables to free.

use std::collections::HashMap;

use crate::ground::request::Restrictions;
use crate::resolved::{Model, VariableId};
use fastrand::Rng;

use super::decisions::Decisions;
use super::graph::Graph;
use super::schedule::Schedule;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Random,
    /// Those that constraints connect with one another.
    Connected,
    /// The same stretch of each array.
    Slice,
    /// Those whose values lie close together, such as the tasks of one hour.
    Window,
    /// All that have one of a few values, such as the items of a few bins.
    Values,
}

#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub choice: Choice,
    pub rest: Rest,
}

/// What becomes of the variables that are not freed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rest {
    Fixed,
    /// The times of tasks keep only their order.
    Ordered,
    /// Wide variables may move a little.
    Nearby,
}

pub struct Neighbourhoods {
    pub decisions: Decisions,
    graph: Graph,
    schedule: Schedule,
}

impl Neighbourhoods {
    pub fn new(model: &Model, decisions: Decisions, objective: VariableId) -> Self {
        let schedule = Schedule::of(model, decisions.variables());
        Self { decisions, graph: Graph::of(model, objective), schedule }
    }

    /// Those that suit the model.
    pub fn kinds(&self) -> Vec<Kind> {
        use Choice::*;
        if self.decisions.asked_share.is_some() {
            return vec![Kind { choice: Random, rest: Rest::Fixed }];
        }
        let mut kinds = Vec::from(
            [Random, Connected, Slice, Window, Values]
                .map(|choice| Kind { choice, rest: Rest::Fixed }),
        );
        if !self.schedule.times.is_empty() {
            kinds
                .extend([Random, Slice, Window].map(|choice| Kind { choice, rest: Rest::Ordered }));
        }
        if !self.schedule.widths.is_empty() {
            kinds.push(Kind { choice: Random, rest: Rest::Nearby });
        }
        kinds
    }

    /// A key for each decision. Those with the least keys are freed.
    fn keys(&self, choice: Choice, values: &[i128], rng: &mut Rng) -> Vec<f64> {
        let (from, mut keys) = (rng.f64(), Vec::with_capacity(values.len()));
        // Where a position lies in its array, counted around from a random point.
        let around = |position: usize, length: usize| {
            ((position as f64 + 0.5) / length as f64 + from).fract()
        };
        match choice {
            Choice::Random => keys.extend(values.iter().map(|_| rng.f64())),
            Choice::Connected => {
                let mut seeds: Vec<_> = self.decisions.variables().collect();
                rng.shuffle(&mut seeds);
                let ranks = self.graph.ranks(&seeds, rng);
                keys.extend(
                    self.decisions
                        .variables()
                        .map(|variable| ranks[variable.index()].unwrap_or_default() as f64),
                );
            }
            Choice::Slice => {
                for array in &self.decisions.arrays {
                    keys.extend((0..array.len()).map(|position| around(position, array.len())));
                }
            }
            Choice::Window => {
                for array in &self.decisions.arrays {
                    let mut by_value: Vec<_> = (keys.len()..keys.len() + array.len()).collect();
                    keys.resize(keys.len() + array.len(), 0.0);
                    rng.shuffle(&mut by_value);
                    by_value.sort_by_key(|&decision| values[decision]);
                    for (rank, decision) in by_value.into_iter().enumerate() {
                        keys[decision] = around(rank, array.len());
                    }
                }
            }
            Choice::Values => {
                let mut of_value = HashMap::new();
                keys.extend(
                    values.iter().map(|value| *of_value.entry(value).or_insert_with(|| rng.f64())),
                );
            }
        }
        keys
    }

    /// Frees about this share of the decisions, which have these values.
    pub fn around(&self, values: &[i128], kind: Kind, share: f64, rng: &mut Rng) -> Restrictions {
        let keys = self.keys(kind.choice, values, rng);
        let mut ranked: Vec<_> =
            self.decisions.variables().zip(values.iter().copied()).zip(keys).collect();
        rng.shuffle(&mut ranked);
        ranked.sort_by(|left, right| left.1.total_cmp(&right.1));
        let freed = (share * values.len() as f64).ceil() as usize;
        let (mut restrictions, mut ordered) = (Restrictions::default(), HashMap::new());
        for (rank, ((variable, value), _)) in ranked.into_iter().enumerate() {
            let radius = match (kind.rest, self.schedule.widths.get(&variable)) {
                (Rest::Nearby, Some(&width)) => (width as f64).powf(share).ceil() as i128,
                _ if rank < freed => continue,
                (Rest::Ordered, _) if self.schedule.times.contains(&variable) => {
                    ordered.insert(variable, value);
                    continue;
                }
                _ => 0,
            };
            restrictions.bounds.push((variable, Some(value - radius), Some(value + radius)));
        }
        restrictions.precedences = self.schedule.precedences(&ordered);
        restrictions
    }
}
