//! What only Linux lets a test do to a running command.

use std::fs;

use rustix::process::{Pid, Resource, Rlimit, Signal, prlimit};

use super::live::Live;

pub const FATAL_SIGNALS: [Signal; 9] = [
    Signal::INT,
    Signal::TERM,
    Signal::HUP,
    Signal::QUIT,
    Signal::XCPU,
    Signal::ALARM,
    Signal::USR1,
    Signal::USR2,
    Signal::ABORT,
];

impl Live {
    pub fn limit(&self, resource: Resource, bytes: u64) {
        prlimit(
            Some(Pid::from_child(&self.child)),
            resource,
            Rlimit { current: Some(bytes), maximum: Some(bytes) },
        )
        .unwrap();
    }

    pub fn do_all_threads_sleep(&self) -> bool {
        let mut threads =
            fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap().flatten();
        threads.all(|thread| {
            fs::read_to_string(thread.path().join("status"))
                .is_ok_and(|status| status.contains("(sleeping)"))
        })
    }

    /// A number from the kernel's account of the process, while that is running.
    pub fn figure(&self, file: &str, label: &str) -> Option<u64> {
        let text = fs::read_to_string(format!("/proc/{}/{file}", self.child.id())).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(label))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    }
}
