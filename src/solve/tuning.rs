//! The numbers that steer the search. They were chosen on the race's list of benchmarks, never on its other lists.

macro_rules! tuning {
    ($($(#[$reason:meta])+ $name:ident = $value:expr,)+) => {
        /// The numbers that steer the search. For tests and the benchmark; not part of the stable API.
        #[derive(Clone, Copy, Debug)]
        pub struct Tuning {
            $($(#[$reason])+ pub(super) $name: f64,)+
        }

        impl Default for Tuning {
            fn default() -> Self {
                Self { $($name: $value,)+ }
            }
        }

        impl Tuning {
            /// Changes the number of this name, and returns whether there is one.
            pub fn set(&mut self, name: &str, value: f64) -> bool {
                match name {
                    $(stringify!($name) => self.$name = value,)+
                    _ => return false,
                }
                true
            }
        }
    };
}

tuning! {
    /// The work for which a gain is remembered, at the least. See [`work`](super::work) for the unit.
    turn_work = 180_000.0,
    /// The weight of a strategy that has just gained. The main search never has less than 1.
    gaining_weight = 4.0,
    /// The others never have less than this, since a fruitless strategy may gain again after another has.
    least_weight = 0.06,
    /// The main search does this much first, since most models that are proved at all are proved soon.
    head_start = 500_000.0,
    /// A bound from the other side is a gain if it closes this part of the gap. Less would never meet it.
    bound_gain = 0.25,

    /// How many turns each strategy gets before all others; below 0, it never runs. Where cores work at all,
    /// they usually prove the optimum at once.
    first_cores = 1.0,
    /// The same for probes.
    first_probes = 0.0,
    /// The same for neighbourhoods.
    first_rounds = 0.0,
    /// The same for local search.
    first_walks = 0.0,

    /// The opening succeeds where the annotation leads almost straight to a solution. 0 leaves it out.
    opening_conflicts = 300.0,
    /// The work of the first run of a strategy that starts from nothing each time.
    first_run_work = 110_000.0,
    /// Each of its runs is this many times as long, so that little of all its work is thrown away.
    run_growth = 4.0,
    /// The work of local search's first cooling. The next few are each twice as long.
    first_walk_work = 60_000.0,
    /// With fewer terms in the objective, cores only raise a bound one value at a time.
    least_core_terms = 2.0,
    /// With more literals in the objective, a single core can take tens of milliseconds.
    most_core_objective = 5000.0,

    /// The most conflicts of a step. clasp's schedules start anew in each, which favours long ones.
    step_conflicts = 8000.0,
    /// A step also ends after so many answers, so that neighbourhoods can take over a slow descent.
    step_answers = 20.0,
    /// A step that follows a gain asks for this many times as much. At 0, it asks for any gain.
    stride_growth = 2.0,
    /// The main search is encoded anew if a bound changes its size by this factor.
    outdated_ratio = 1.5,
    /// It asks for ever larger gains only if the objective's bounds are this far apart, since an attempt that
    /// fails is wasted on a proof.
    wide_objective = 10_000_000.0,

    /// Many short rounds gain more than a few thorough ones.
    round_conflicts = 1000.0,
    /// That limit doubles with this many fruitless rounds in a row, as the easy gains run out.
    rounds_to_double = 30.0,
    /// The share of the decisions that each kind of neighbourhood frees at first. It then adapts.
    first_share = 0.2,
    /// The odds of being freed change by at least this part a round, since the right size drifts.
    least_size_step = 0.15,
    /// How often a kind is picked whatever it has gained, since its luck changes with the solution.
    exploring_chance = 0.3,
    /// What is left of a kind's record after each of its rounds.
    memory = 0.7,
}
