//! Runs local search on a thread of its own, so that the caller never blocks.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::annealing::Annealer;
use super::network::{Network, saturated};
use crate::answers::objective::Objective;
use crate::ground::narrowed_problem;
use crate::resolved::{Model, VariableId};
use crate::solve::clock::{Clock, Over};
use crate::solve::lns::Decisions;

/// One cooling.
pub struct Walk {
    pub steps: u64,
    /// The cost of the best solution so far, and the values of it that are known.
    pub best: Option<(i128, Vec<(VariableId, i128)>)>,
}

pub struct WalkEnd {
    pub steps: u64,
    /// Values that should give a first solution, or a better one.
    pub proposal: Option<Vec<(VariableId, i128)>>,
}

/// Both channels close if local search does not take the model.
pub struct Walker {
    pub walks: Sender<Walk>,
    pub ends: Receiver<WalkEnd>,
}

impl Walker {
    pub fn start(model: Arc<Model>, seed: u64, clock: &Clock) -> Self {
        let ((walks, ordered), (finished, ends)) = (unbounded(), unbounded());
        clock.spawn(move |is_over| serve(&model, seed, (&ordered, &finished), is_over));
        Self { walks, ends }
    }
}

pub fn network_of(model: &Model) -> Option<Network> {
    let problem = narrowed_problem(model)?;
    let objective = Objective::of(model).variable();
    let arrays = Decisions::of(model, objective).map(|own| own.arrays).unwrap_or_default();
    let indexes = |array: Vec<VariableId>| array.into_iter().map(VariableId::index).collect();
    Network::of(&problem, &arrays.into_iter().map(indexes).collect::<Vec<_>>())
}

fn serve(
    model: &Model,
    seed: u64,
    (walks, ends): (&Receiver<Walk>, &Sender<WalkEnd>),
    is_over: &Over,
) -> Option<()> {
    let network = network_of(model)?;
    let ids: Vec<_> = model.variables().map(|variable| variable.id).collect();
    let mut annealer = Annealer::new(&network, seed);
    loop {
        let Walk { steps, best } = walks.recv().ok()?;
        if let Some((cost, values)) = best {
            let values = values.into_iter().map(|(id, value)| (id.index(), saturated(value)));
            annealer.adopt(saturated(cost), &values.collect());
        }
        let steps_before = annealer.steps();
        let value = |&(decision, value): &(usize, i64)| {
            (ids[network.decisions[decision].variable], value.into())
        };
        let found = annealer.cool(steps, &|| is_over.check().is_err());
        let proposal = found.map(|decisions| decisions.iter().map(value).collect());
        let steps = annealer.steps() - steps_before;
        ends.send(WalkEnd { steps, proposal }).ok()?;
    }
}
