//! The tuning constants of the search. They were chosen on the race's list of benchmarks, not on its recent list.

// clasp

pub const ONE_THREAD_CONFIGURATION: &str = "--configuration=tweety";
pub const CORE_STRATEGY: &str = "--opt-strategy=usc,oll,stratify";
/// The search of the whole model asks for ever larger gains only if the objective's bounds are this far
/// apart, since an attempt that fails is wasted on a proof.
pub const WIDE_OBJECTIVE: u64 = 10_000_000;
/// A variable with more values is shown as addends, which need no extra literals.
pub const MOST_LISTED_VALUES: u64 = 64;

// Work
//
// It is estimated from sizes and conflicts and never measured, so that a run can be repeated. The unit is
// about a microsecond.

/// Starting a clasp, and encoding and loading its program.
pub fn setup_work(model_bytes: u64, literals: u64) -> f64 {
    4000.0 + model_bytes as f64 / 100.0 + literals as f64 / 2.0
}

/// One conflict. An answer costs about as much as [`CONFLICTS_PER_ANSWER`].
pub fn conflict_work(literals: u64) -> f64 {
    15.0 + literals as f64 / 3000.0
}

/// One decision, which propagates through a part of the program.
pub fn choice_work(literals: u64) -> f64 {
    literals as f64 / 50_000.0
}

pub const CONFLICTS_PER_ANSWER: u64 = 30;
/// Core-guided search also relaxes each core, which its counts do not show.
pub const CORE_WORK_FACTOR: f64 = 2.0;

// Shares of the work. The main search has the weight 1.

/// A strategy gets at least this much work before it is judged.
pub const LEAST_TURN_WORK: f64 = 300_000.0;
/// Neighbourhoods get this weight for [`PATIENT_TURNS`] after they have found a better solution.
pub const GAINING_WEIGHT: f64 = 8.0;
pub const PATIENT_TURNS: f64 = 1.5;
/// After that their weight falls from 1 to this.
pub const LEAST_NEIGHBOURHOOD_WEIGHT: f64 = 0.12;
pub const CORE_WEIGHT: f64 = 0.2;
pub const PROBE_WEIGHT: f64 = 0.2;

// Cores and probes

/// The conflict limits of their first runs.
pub const FIRST_CORE_CONFLICTS: u64 = 1000;
pub const FIRST_PROBE_CONFLICTS: u64 = 2000;
/// Each run starts from nothing, so its limit is this many times that of the last.
pub const LIMIT_GROWTH: u64 = 3;

// Steps

/// The limit of the opening search, which succeeds where the annotation leads almost straight to a solution.
pub const OPENING_CONFLICTS: u64 = 300;
/// clasp's restart and deletion schedules start anew in each step, and the first deletion is at 2,000.
pub const STEP_CONFLICTS: u64 = 2000;
/// Without an objective there is no bound to pass on, so steps can be longer.
pub const SATISFACTION_STEP_CONFLICTS: u64 = 20_000;
/// Until there is a solution, one step in this many follows the search annotations strictly.
pub const STRICT_PERIOD: u64 = 4;
/// A step also ends after this many answers, so that neighbourhoods can take over a slow descent.
pub const STEP_ANSWERS: u64 = 20;
/// The same for a run that asks for ever larger gains, and for every run beside the main search.
pub const MOST_ANSWERS: u64 = 64;

// Rounds

/// Many short rounds gain more than a few thorough ones.
pub const ROUND_CONFLICTS: f64 = 1000.0;
/// The limit grows by its first value with this many fruitless rounds in a row.
pub const ROUNDS_TO_DOUBLE: f64 = 30.0;
/// After a fruitless round, the next accepts an equal solution this often, to cross plateaus.
pub const TIE_CHANCE: f64 = 0.5;

// Neighbourhoods

/// The share of the decisions that each kind frees at first.
pub const FIRST_SHARE: f64 = 0.2;
/// Freeing all would only repeat the whole search.
pub const SHARE_BOUNDS: (f64, f64) = (0.0005, 0.95);
/// The odds of being freed change by at least this part a round, since the right size drifts.
pub const LEAST_SIZE_STEP: f64 = 0.15;
/// How often a kind is picked whatever it has gained.
pub const EXPLORING_CHANCE: f64 = 0.3;
/// What is left of a kind's record after each of its rounds.
pub const MEMORY: f64 = 0.7;
/// Sharing a longer array does not make variables neighbours.
pub const MOST_CONNECTING_LENGTH: usize = 64;
/// A decision whose bounds are this far apart may be a time or a place.
pub const WIDE_DECISION: u64 = 30;
