#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs)]

mod builtins;
mod check;
mod convert;
mod counts;
mod diagnostic;
mod event;
mod facts;
mod fault;
pub mod ground;
mod input;
pub mod model;
mod names;
mod normalize;
mod parse;
pub mod resolved;
mod rules;
mod sort;
mod warnings;

pub use check::{Report, check, check_with};
pub use convert::{ERROR_LINE, Format, Options, Summary, convert};
pub use counts::Counts;
pub use diagnostic::{Diagnostic, DiagnosticKind, Error, Excerpt, Location, Severity};
pub use rules::Rules;
