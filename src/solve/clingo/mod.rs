//! clingo as a child process: finding it, its command line and its output.

mod command;
mod complaints;
mod defects;
mod locate;
mod output;
mod run;
mod settings;
mod user_options;

pub use command::Clingo;
pub use locate::check_clingo;
pub use output::Event;
pub use run::{ClingoRun, News, Waiting};
pub use settings::{Optimization, Projection, Settings};
pub use user_options::UserOptions;
