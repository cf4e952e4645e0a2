//! Process groups, and a watchdog process that kills them when this one ends, even by SIGKILL.
//!
//! The watchdog learns of the groups through a pipe that only this process holds open.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::rc::Rc;

use rustix::process::{Pid, Signal, kill_process_group};

pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

struct WatchdogProcess(Child);

impl Drop for WatchdogProcess {
    fn drop(&mut self) {
        // Waiting for it closes its standard input, which makes it exit.
        let _ = self.0.wait();
    }
}

#[derive(Clone)]
pub struct Watchdog(Option<Rc<WatchdogProcess>>);

impl Watchdog {
    /// With an empty command, no watchdog is started.
    pub fn start(words: &[OsString]) -> io::Result<Self> {
        let Some((program, arguments)) = words.split_first() else { return Ok(Self(None)) };
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Ok(Self(Some(Rc::new(WatchdogProcess(in_own_group(&mut command).spawn()?)))))
    }

    fn tell(&self, change: char, group: u32) -> io::Result<()> {
        let pipe = self.0.as_ref().and_then(|process| process.0.stdin.as_ref());
        // One write, so that no line is ever cut.
        pipe.map_or(Ok(()), |mut pipe| pipe.write_all(format!("{change}{group}\n").as_bytes()))
    }
}

/// Dropping it kills its processes.
pub struct Group {
    id: u32,
    watchdog: Watchdog,
}

impl Group {
    pub fn of(leader: &Child, watchdog: &Watchdog) -> io::Result<Self> {
        let group = Self { id: leader.id(), watchdog: watchdog.clone() };
        watchdog.tell('+', group.id).map(|()| group)
    }

    /// Returns whether the system has a signal for this.
    pub fn interrupt(&self) -> bool {
        signal_group(self.id, Signal::INT);
        true
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        signal_group(self.id, Signal::KILL);
        let _ = self.watchdog.tell('-', self.id);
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

/// The main function of [the watchdog process](crate::solve::Options::watchdog). It reads standard input
/// to its end, and then kills each clingo that is still running.
pub fn watchdog() {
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
