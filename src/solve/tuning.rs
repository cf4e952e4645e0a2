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

/// Starting a later step of the main search.
pub fn step_work(literals: u64) -> f64 {
    500.0 + literals as f64 / 10.0
}

/// One conflict. It is within a factor of three for most models.
pub fn conflict_work(literals: u64) -> f64 {
    0.2 * (literals as f64).sqrt().max(50.0)
}

/// One conflict of core-guided search, which assumes every literal of the objective anew after each core.
pub fn core_conflict_work(literals: u64, objective_literals: u64) -> f64 {
    conflict_work(literals) + 0.05 * objective_literals as f64
}

/// One decision, which propagates through a part of the program.
pub fn choice_work(literals: u64) -> f64 {
    literals as f64 / 100_000.0
}

/// An answer costs about as much as so many conflicts.
pub const CONFLICTS_PER_ANSWER: u64 = 30;

// Shares of the work. The main search has the weight 1.

/// Up to this work of setting up a run, cores and the main search go first, since most models that are
/// proved at all are proved soon. Beyond it, neighbourhoods do.
pub const QUICK_SETUP_WORK: f64 = 300_000.0;
/// The work that the main search then does before the others get their shares.
pub const HEAD_START: f64 = 400_000.0;
/// A strategy gets a turn of at least this work, and of this many setups, before it is judged.
pub const LEAST_TURN_WORK: f64 = 300_000.0;
pub const SETUPS_PER_TURN: f64 = 3.0;
/// Neighbourhoods get this weight for [`PATIENT_TURNS`] after they have found a better solution.
pub const GAINING_WEIGHT: f64 = 8.0;
pub const PATIENT_TURNS: f64 = 1.5;
/// Otherwise their weight falls from the first of these to the second, turn by turn.
pub const IDLE_WEIGHT: f64 = 2.5;
pub const LEAST_NEIGHBOURHOOD_WEIGHT: f64 = 0.12;
pub const CORE_WEIGHT: f64 = 1.3;
pub const PROBE_WEIGHT: f64 = 0.2;

// The opening, cores and probes

/// The limits of the opening search, which succeeds where the annotation leads almost straight to a solution.
pub const OPENING_CONFLICTS: u64 = 300;
pub const OPENING_ANSWERS: u64 = 12;
/// A run of cores, a probe or a round ends after this many answers.
pub const MOST_ANSWERS: u64 = 64;
/// With more literals in the objective, a single core can take tens of milliseconds.
pub const MOST_CORE_OBJECTIVE: u64 = 5000;
/// With no more, the objective is usually the digits of one number, which rounds lower better by descent.
pub const MOST_DIGIT_OBJECTIVE: u64 = 32;
/// The limit of the first run, and the factor from each run to the next.
pub const FIRST_CORE_WORK: f64 = 110_000.0;
pub const CORE_GROWTH: f64 = 6.0;
pub const FIRST_PROBE_CONFLICTS: f64 = 2000.0;
pub const PROBE_GROWTH: f64 = 3.0;

// Steps

/// clasp's restart and deletion schedules start anew in each step, which favours long steps. But in a large
/// program a conflict can take milliseconds, while the other strategies wait.
pub fn step_conflicts(literals: u64) -> u64 {
    (150_000_000 / literals.max(1)).clamp(500, 8000)
}

/// A step also ends after so many answers, so that neighbourhoods can take over a slow descent.
pub fn step_answers(literals: u64) -> u64 {
    (2_000_000 / literals.max(1)).clamp(3, 20)
}

/// Without an objective there is no bound to pass on, so steps can be longer.
pub const SATISFACTION_STEP_CONFLICTS: u64 = 20_000;
/// Until there is a solution, one step in this many follows the search annotations strictly.
pub const STRICT_PERIOD: u64 = 4;
/// The least conflicts between two switches from given values to clasp's own, or back.
pub const GUIDED_CONFLICTS: u64 = 4000;
/// The main search is encoded anew if a bound changes its size by this factor.
pub const OUTDATED_RATIO: f64 = 1.5;
/// After checking that, it is not checked again until the work so far has grown by this factor.
pub const REVIEW_GROWTH: f64 = 2.0;

// Rounds

/// Many short rounds gain more than a few thorough ones.
pub const ROUND_CONFLICTS: f64 = 1000.0;
/// The limit grows by its first value with this many fruitless rounds in a row.
pub const ROUNDS_TO_DOUBLE: f64 = 30.0;
/// A kind of round that is refused or crashes so often in a row gets no more turns.
pub const FAILURES_TO_RETIRE: u32 = 3;
/// After a fruitless round, the next accepts an equal solution this often, to cross plateaus.
pub const TIE_CHANCE: f64 = 0.5;

// Neighbourhoods

/// The share of the decisions that each kind frees at first.
pub const FIRST_SHARE: f64 = 0.2;
/// Freeing all would only repeat the whole search.
pub const SHARE_BOUNDS: (f64, f64) = (0.0005, 0.95);
/// The odds of being freed change by at least this part a round, since the right size drifts.
pub const LEAST_SIZE_STEP: f64 = 0.15;
/// A round that is exhausted within so few conflicts takes this many such steps at once.
pub const FEW_CONFLICTS: u64 = 20;
pub const AT_ONCE_STEPS: f64 = 2.0;
/// An untried kind takes this part of each step of the others.
pub const FOLLOWING: f64 = 0.3;
/// How often a kind is picked whatever it has gained.
pub const EXPLORING_CHANCE: f64 = 0.3;
/// What is left of a kind's record after each of its rounds.
pub const MEMORY: f64 = 0.7;
/// Sharing a longer array does not make variables neighbours.
pub const MOST_CONNECTING_LENGTH: usize = 64;
/// A decision whose bounds are this far apart may be a time or a place.
pub const WIDE_DECISION: u64 = 30;
