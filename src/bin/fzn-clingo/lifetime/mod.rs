//! Makes sure that no clingo outlives this process, however that ends.
//!
//! Each clingo gets a group of its own, which covers a script that starts another program. The group
//! also keeps MiniZinc's signals from clingo, so a clingo that dies has not been asked to.

mod request;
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

pub use request::Request;
pub use system::watch;

/// A running clingo. Dropping it kills it.
pub struct Guarded {
    pub child: Child,
    /// Dropping it kills all its processes.
    group: Option<system::Group>,
}

impl Guarded {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // If this process dies before the group is set up, clingo ends with its input.
        let mut guarded = Self { child: system::in_own_group(command).spawn()?, group: None };
        guarded.group = Some(system::Group::of(&guarded.child)?);
        Ok(guarded)
    }

    pub fn ask(&mut self, request: Request) {
        let is_delivered = self.group.as_ref().is_some_and(|group| group.signal(request));
        if !is_delivered && matches!(request, Request::Finish | Request::Die) {
            self.group = None;
            let _ = self.child.kill();
        }
    }

    /// How it has ended, if it has.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        let status = self.child.try_wait()?;
        if status.is_some() {
            // Its number may soon be another's, so what a script has left behind goes now.
            self.group = None;
        }
        Ok(status)
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.group = None;
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
