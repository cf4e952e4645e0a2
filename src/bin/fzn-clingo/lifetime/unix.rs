//! Process groups, and a watchdog process that kills them when this one ends, even by SIGKILL.
//!
//! The watchdog learns of the groups through a pipe that only this process holds open.

use std::collections::HashSet;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use rustix::process::{Pid, Signal, kill_process_group};

use super::Request;

static WATCHDOG: Mutex<Option<Child>> = Mutex::new(None);

pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

/// Dropping it kills its processes.
pub struct Group(u32);

impl Group {
    pub fn of(leader: &Child) -> io::Result<Self> {
        let group = Self(leader.id());
        tell_watchdog('+', group.0).map(|()| group)
    }

    /// Returns whether the system has a signal for this request.
    pub fn signal(&self, request: Request) -> bool {
        let signal = match request {
            Request::Finish => Signal::INT,
            Request::Die => Signal::KILL,
            Request::Pause => Signal::STOP,
            Request::Resume => Signal::CONT,
        };
        signal_group(self.0, signal);
        true
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        signal_group(self.0, Signal::KILL);
        let _ = tell_watchdog('-', self.0);
    }
}

fn signal_group(group: u32, signal: Signal) {
    // Group 1 would mean every process. Any other may have ended already.
    if let Some(group) =
        i32::try_from(group).ok().filter(|&group| group > 1).and_then(Pid::from_raw)
    {
        let _ = kill_process_group(group, signal);
    }
}

fn tell_watchdog(change: char, group: u32) -> io::Result<()> {
    let mut watchdog = WATCHDOG.lock().unwrap_or_else(PoisonError::into_inner);
    if watchdog.is_none() {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--watchdog").stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        *watchdog = Some(in_own_group(&mut command).spawn()?);
    }
    let pipe = watchdog.as_mut().and_then(|watchdog| watchdog.stdin.as_mut());
    // One write, so that no line is ever cut.
    pipe.map_or(Ok(()), |pipe| pipe.write_all(format!("{change}{group}\n").as_bytes()))
}

/// The watchdog's main function.
pub fn watch() {
    let mut groups = HashSet::<u32>::new();
    for line in io::stdin().lines().map_while(Result::ok) {
        match line.split_at_checked(1).map(|(change, group)| (change, group.parse())) {
            Some(("+", Ok(group))) => _ = groups.insert(group),
            Some(("-", Ok(group))) => _ = groups.remove(&group),
            _ => {}
        }
    }
    groups.into_iter().for_each(|group| signal_group(group, Signal::KILL));
}
