//! Black-box tests of the command and the library.
//!
//! Those in `real` need other programs or the corpus, and are ignored unless `.ci/run` asks.

mod support;

mod cases;
mod check;
mod command;
mod docs;
mod domains;
mod encodings;
mod files;
mod grammar;
mod ground;
mod json;
mod model;
mod properties;
mod reports;
mod resolved;
mod rules;
mod stalls;
mod threads;

mod layers;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod output;
mod own_rules;
#[cfg(target_os = "linux")]
mod pipeline;
#[cfg(target_os = "linux")]
mod real;
#[cfg(target_os = "linux")]
mod solver;
#[cfg(target_os = "linux")]
mod terminal;
