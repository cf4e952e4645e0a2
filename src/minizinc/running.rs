//! A MiniZinc process, and the thread that passes on its messages.

use std::process::ChildStdout;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::error::Error;
use crate::process::{Guarded, Log};

/// How often a process that has closed its output is asked for its exit status.
const EXIT_POLL: Duration = Duration::from_micros(500);

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Dropping it kills the process.
pub(super) struct Running {
    process: Mutex<Guarded>,
    messages: Mutex<Option<JoinHandle<()>>>,
}

impl Running {
    /// The process has a pipe for each of its outputs.
    pub fn new(mut process: Guarded, log: &Log) -> (Self, ChildStdout) {
        let (Some(output), Some(errors)) =
            (process.child.stdout.take(), process.child.stderr.take())
        else {
            unreachable!("the command has both pipes")
        };
        let messages = Mutex::new(Some(log.copy_from(errors)));
        (Self { process: Mutex::new(process), messages }, output)
    }

    /// Waits for its end, and for its last message, which thus comes before any of ours.
    pub fn wait(&self) -> Result<std::process::ExitStatus, Error> {
        loop {
            let status = lock(&self.process).status().map_err(Error::Io)?;
            if let Some(status) = status {
                let _ = lock(&self.messages).take().map(JoinHandle::join);
                return Ok(status);
            }
            thread::sleep(EXIT_POLL);
        }
    }

    pub fn kill(&self) {
        let mut process = lock(&self.process);
        process.kill();
        let _ = process.child.wait();
    }
}
