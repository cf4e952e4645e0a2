//! Makes sure that no clingo outlives this process, however that ends.
//!
//! Each clingo leads a process group, which covers one that is a script around another program. The
//! group also keeps MiniZinc's signals from clingo, so a clingo that dies has not been asked to. A
//! watchdog process is told of the groups through a pipe that only this process holds. When that
//! ends, after SIGKILL too, it kills them.

use std::collections::HashSet;
use std::io::{self, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, PoisonError};

static WATCHDOG: Mutex<Option<Child>> = Mutex::new(None);

/// What a clingo can be asked to do. Without Unix's signals, it can only be killed.
#[derive(Clone, Copy)]
pub enum Request {
    /// Print the statistics, and end.
    Finish,
    Die,
    /// Leave the processor to another search, until it is asked to resume.
    Pause,
    Resume,
}

/// A running clingo. Dropping it kills it.
pub struct Guarded {
    pub child: Child,
    is_reaped: bool,
}

impl Guarded {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // If this process dies before the watchdog is told, clingo ends with its input.
        let guarded = Self { child: in_own_group(command).spawn()?, is_reaped: false };
        tell_watchdog('+', guarded.child.id())?;
        Ok(guarded)
    }

    pub fn ask(&mut self, request: Request) {
        if self.is_reaped {
            return;
        }
        #[cfg(unix)]
        signal_group(self.child.id(), request);
        #[cfg(not(unix))]
        if let Request::Finish | Request::Die = request {
            let _ = self.child.kill();
        }
    }

    /// How it has ended, if it has.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        let status = self.child.try_wait()?;
        if status.is_some() && !self.is_reaped {
            // Its number may soon be another's, so what a script has left behind goes now.
            self.release();
        }
        Ok(status)
    }

    fn release(&mut self) {
        self.ask(Request::Die);
        self.is_reaped = true;
        let _ = tell_watchdog('-', self.child.id());
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        if !self.is_reaped {
            self.release();
            let _ = self.child.wait();
        }
    }
}

fn in_own_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

#[cfg(unix)]
fn signal_group(group: u32, request: Request) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let signal = match request {
        Request::Finish => Signal::INT,
        Request::Die => Signal::KILL,
        Request::Pause => Signal::STOP,
        Request::Resume => Signal::CONT,
    };
    // Group 1 would mean every process. Any other may have ended already.
    if let Some(group) =
        i32::try_from(group).ok().filter(|&group| group > 1).and_then(Pid::from_raw)
    {
        let _ = kill_process_group(group, signal);
    }
}

fn tell_watchdog(change: char, group: u32) -> io::Result<()> {
    let mut watchdog = WATCHDOG.lock().unwrap_or_else(PoisonError::into_inner);
    if cfg!(unix) && watchdog.is_none() {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--watchdog").stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        *watchdog = Some(in_own_group(&mut command).spawn()?);
    }
    let pipe = watchdog.as_mut().and_then(|watchdog| watchdog.stdin.as_mut());
    // One write, so that no line is ever cut.
    pipe.map_or(Ok(()), |pipe| pipe.write_all(format!("{change}{group}\n").as_bytes()))
}

/// The watchdog's whole life.
pub fn watch() {
    let mut groups = HashSet::<u32>::new();
    for line in io::stdin().lines().map_while(Result::ok) {
        match line.split_at_checked(1).map(|(change, group)| (change, group.parse())) {
            Some(("+", Ok(group))) => _ = groups.insert(group),
            Some(("-", Ok(group))) => _ = groups.remove(&group),
            _ => {}
        }
    }
    #[cfg(unix)]
    groups.into_iter().for_each(|group| signal_group(group, Request::Die));
}
