//! Every number of the search for good solutions. They were chosen on the race's tuning half.

use std::num::NonZeroU32;
use std::time::Duration;

// Descending

/// Try first the literals that lower the cost.
pub const GOOD_SIDE: &str = "--opt-heuristic=sign";
/// Ask for ever larger gains while they come.
pub const LARGE_STEPS: &str = "--opt-strategy=bb,inc";
/// The whole search takes large steps only if the objective's bounds are this far apart, since a
/// step that fails is wasted on a proof.
pub const WIDE_OBJECTIVE: u64 = 10_000_000;

// Turns

/// The shortest turn. Most models that are proved at all are proved within it.
pub const LEAST_TURN: Duration = Duration::from_millis(300);
/// A turn is at least this part of the time so far, so that long searches restart rarely.
pub const TURNS_IN_TIME_SO_FAR: u32 = 20;
/// It is also this many times as long as writing the whole program, which clasp is slower to read.
pub const TURN_PER_SETUP: u32 = 4;
/// The whole search's turn doubles after each fruitless one of the neighbourhoods, up to this often.
pub const MOST_DOUBLINGS: u32 = 3;
/// The neighbourhoods go on for this many turns after their last gain.
pub const PATIENCE_IN_TURNS: f64 = 1.5;
/// However much they gain, the whole search has its go after this many.
pub const MOST_TURNS_IN_A_ROW: u32 = 8;
/// How many rounds follow the first solution under `--lns-at-once`: one of each kind.
pub const ROUNDS_AT_ONCE: usize = 9;

// Rounds

/// Many short rounds gain more than a few thorough ones.
pub const ROUND_CONFLICTS: f64 = 1000.0;
/// Where conflicts are slow, a round ends after this, or after [`ROUND_PER_SETUP`] times its writing.
pub const ROUND_TIME: Duration = Duration::from_millis(300);
pub const ROUND_PER_SETUP: u32 = 6;
/// Both limits grow by their first value with this many fruitless rounds in a row.
pub const ROUNDS_TO_DOUBLE: f64 = 30.0;
/// With the whole model's clause budgets, clasp would spend a round on reading it.
pub const THRIFT: Option<NonZeroU32> = NonZeroU32::new(20);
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
/// The variables of a longer array are no neighbours by that alone.
pub const MOST_CONNECTING_LENGTH: usize = 64;
/// A decision whose bounds are this far apart may be a time or a place.
pub const WIDE_DECISION: u64 = 30;
