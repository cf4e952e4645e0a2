//! One file a family of constraints. Each speaks in literals and sums, and states its encoding first.
//!
//! A family has two ways in: `require_…` makes a relation hold if a guard does, and the other gives
//! a literal for whether it holds. Every atom that either adds is a function of the model's variables.

mod arithmetic;
mod boolean;
mod circuit;
mod different;
mod element;
mod equation;
mod extremum;
mod inequality;
mod power;
mod scheduling;
mod set;
mod table;
