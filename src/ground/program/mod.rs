//! The ground program: its atoms, clauses, gates and weight rules. It knows nothing of integers.

mod aspif;
mod clauses;
mod diagram;
mod weights;

pub(crate) use aspif::{Lit, Totals};
pub(crate) use clauses::Program;
pub(crate) use weights::{Terms, bit_count, simplify};
