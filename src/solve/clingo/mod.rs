//! clingo as a child process: finding it, its command line, its output and its lifetime.

mod command;
mod complaints;
mod lifetime;
mod locate;
mod output;
mod run;
mod user_options;

pub use command::{Clingo, Optimization, Settings};
pub use lifetime::{Watchdog, watchdog};
pub use locate::check_clingo;
pub use run::{ClingoRun, Progress, wait_for_any};
pub use user_options::UserOptions;
