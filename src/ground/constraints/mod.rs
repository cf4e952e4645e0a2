//! One encoding a file. Each sees only [`Integers`](super::integer::Integers) and its program.
//!
//! A builtin has two ways in: `require_…` makes it hold if a guard does, and the other gives a literal
//! for whether it holds. Every atom that either adds is a function of the model's variables.

mod all_different;
mod arithmetic;
mod boolean;
mod circuit;
mod cumulative;
mod disjunctive;
mod division;
mod element;
mod extremum;
mod global;
mod inverse;
mod lex;
mod linear;
mod power;
mod product;
mod regular;
mod relation;
mod set;
mod table;
mod task;

use crate::ground::problem::Arguments;

pub(crate) use global::{Encode, Reading};
pub(crate) use relation::{define, post};

/// A name, its number of arguments, and what reads those.
pub(crate) type GlobalRow = (&'static str, usize, fn(&Arguments<'_>) -> Reading);

pub(crate) const GLOBALS: &[GlobalRow] = &[
    ("fzn_all_different_int", 1, all_different::read),
    ("fzn_cumulative", 4, cumulative::read),
    ("fzn_disjunctive", 2, |arguments| disjunctive::read(arguments, false)),
    ("fzn_disjunctive_strict", 2, |arguments| disjunctive::read(arguments, true)),
    ("fzn_lex_lesseq_int", 2, lex::read),
    ("fzn_regular", 6, regular::read),
    ("fzn_table_int", 2, table::read),
    ("fzn2lp_circuit", 2, |arguments| circuit::read(arguments, false)),
    ("fzn2lp_inverse", 4, inverse::read),
    ("fzn2lp_subcircuit", 2, |arguments| circuit::read(arguments, true)),
];
