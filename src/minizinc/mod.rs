//! A MiniZinc model as the input: this runs the compiler, and keeps the model's own names and places.
//! It needs the feature `minizinc`.
//!
//! ```no_run
//! use fzn2lp::minizinc::{Compiler, Learn, Options};
//!
//! let mut options = Options::default();
//! options.data.push("n = 8".into());
//! let compiler = Compiler::new("queens.mzn".as_ref(), &options, std::io::stderr(), None)?;
//! let mut compilation = compiler.compile(Learn::Nothing)?;
//! let flatzinc = compilation.take_flatzinc().unwrap();
//! let converted = fzn2lp::convert(flatzinc, std::io::stdout(), &fzn2lp::Options::default());
//! compilation.finish()?;
//! converted?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atoms;
mod compilation;
mod compiler;
mod error;
mod file_kind;
mod inputs;
pub(crate) mod items;
pub(crate) mod library;
pub(crate) mod names;
mod options;
mod output;
pub(crate) mod paths;
mod recognize;
pub(crate) mod references;
mod report;
pub(crate) mod rewrite;
mod running;
mod solution;
pub(crate) mod sources;
mod stream;
pub(crate) mod tokens;
mod wording;

pub use crate::input::saved::TextError;
pub use crate::process::watchdog;
pub use atoms::convert_resolved;
pub use compilation::{Compilation, Compiled, NameReport};
pub use compiler::Compiler;
pub use error::Error;
pub use file_kind::is_model_file;
pub use library::solver_library;
pub use names::Names;
pub use options::{Learn, Options, OutputMode};
pub use output::{ModelOutput, Renderer};
pub use recognize::{Purpose, needs_compiling};
pub use solution::{Solution, Value};
pub use wording::{Labels, Message};
