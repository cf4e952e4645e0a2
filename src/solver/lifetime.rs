//! Makes sure that no clingo outlives this process, however that ends.
//!
//! A watchdog leads a process group, and clingo joins it. The watchdog waits for the end of a pipe
//! that only this process holds, and then kills the group. That works after SIGKILL too, and for a
//! clingo that is a script around another program. The group also keeps MiniZinc's signals from
//! clingo, so a clingo that dies has not been asked to.

use std::io;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A running clingo. Dropping it kills it.
pub struct Guarded {
    pub child: Child,
    watchdog: Option<Child>,
}

impl Guarded {
    #[cfg(unix)]
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        let mut watchdog = Command::new(std::env::current_exe()?);
        watchdog
            .arg("--watchdog")
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let watchdog = watchdog.spawn()?;
        Ok(Self {
            child: command.process_group(watchdog.id() as i32).spawn()?,
            watchdog: Some(watchdog),
        })
    }

    #[cfg(not(unix))]
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        Ok(Self { child: command.spawn()?, watchdog: None })
    }

    pub fn kill(&mut self) {
        // Waiting closes the watchdog's pipe first. Either may have ended already.
        let _ = self.watchdog.take().map(|mut watchdog| watchdog.wait());
        let _ = self.child.kill();
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}

/// The watchdog's whole life.
pub fn watch() -> io::Result<()> {
    let _ = io::copy(&mut io::stdin(), &mut io::sink());
    // Started by hand, it may be in its shell's group, which is not its to kill.
    #[cfg(unix)]
    if rustix::process::getpgrp() == rustix::process::getpid() {
        rustix::process::kill_current_process_group(rustix::process::Signal::KILL)?;
    }
    Ok(())
}

/// A flag that the signals set with which a user or MiniZinc asks for the best solution so far.
pub fn interruption() -> Arc<AtomicBool> {
    let flag = Arc::default();
    #[cfg(unix)]
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGXCPU] {
        // Without a handler, the signal still ends this process, and the watchdog does the rest.
        let _ = signal_hook::flag::register(signal, Arc::clone(&flag));
    }
    flag
}
