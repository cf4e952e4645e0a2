//! Makes sure that no clingo outlives this process, however that ends.
//!
//! Each clingo gets a group of its own, which covers a script that starts another program. The group
//! also keeps MiniZinc's signals from clingo, so a clingo that dies has not been asked to.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;
use std::process::{Child, Command, ExitStatus};

#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

pub use system::{Watchdog, watchdog};

/// A running clingo. Dropping it kills it.
pub struct Guarded {
    pub child: Child,
    /// Dropping it kills all its processes.
    group: Option<system::Group>,
}

impl Guarded {
    pub fn spawn(command: &mut Command, watchdog: &Watchdog) -> io::Result<Self> {
        // If this process dies before the group is set up, clingo ends with its input.
        let mut guarded = Self { child: system::in_own_group(command).spawn()?, group: None };
        guarded.group = Some(system::Group::of(&guarded.child, watchdog)?);
        Ok(guarded)
    }

    /// Asks it to print its statistics and end. Windows has no such signal, so there it is killed.
    pub fn interrupt(&mut self) {
        if !self.group.as_ref().is_some_and(system::Group::interrupt) {
            self.kill();
        }
    }

    pub fn kill(&mut self) {
        self.group = None;
        let _ = self.child.kill();
    }

    /// How it has ended, if it has.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        let status = self.child.try_wait()?;
        if status.is_some() {
            // Its process id may soon be reused, so any processes that a script has left are killed now.
            self.group = None;
        }
        Ok(status)
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}
