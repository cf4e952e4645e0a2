//! What a run of clasp costs. It is estimated from sizes and conflicts and never measured, so that a search
//! can be repeated. The unit is about a microsecond.

/// Starting a clasp, and encoding and loading its program.
pub fn of_setup(model_bytes: u64, literals: u64) -> f64 {
    4000.0 + model_bytes as f64 / 100.0 + literals as f64 / 2.0
}

/// Whether a setup is too short for its order among the strategies to matter.
pub fn is_quick(setup: f64) -> bool {
    setup <= 300_000.0
}

/// Starting a later step of the main search.
pub fn of_step(literals: u64) -> f64 {
    500.0 + literals as f64 / 10.0
}

/// One conflict. It is within a factor of three for most models.
pub fn of_conflict(literals: u64) -> f64 {
    0.2 * (literals as f64).sqrt().max(50.0)
}

/// One conflict of core-guided search, which assumes every literal of the objective anew after each core.
pub fn of_core_conflict(literals: u64, objective_literals: u64) -> f64 {
    of_conflict(literals) + 0.05 * objective_literals as f64
}

/// One answer, which is written and read.
pub fn of_answer(literals: u64) -> f64 {
    30.0 * of_conflict(literals)
}

/// One decision, which propagates through a part of the program.
pub fn of_choice(literals: u64) -> f64 {
    literals as f64 / 100_000.0
}

/// One step of local search, which is a visit to a node of its network.
pub const OF_WALK_STEP: f64 = 0.007;
