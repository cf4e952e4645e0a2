//! Job objects. Windows kills a job's processes when its last handle closes, however this process ends.

use std::ffi::OsString;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};

use win32job::{ExtendedLimitInfo, Job};

/// The processes of a new group ignore Ctrl-C.
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;

pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.creation_flags(CREATE_NEW_PROCESS_GROUP)
}

/// Dropping it kills its processes.
pub struct Group {
    _job: Job,
}

impl Group {
    pub fn of(leader: &Child, _: &Watchdog) -> io::Result<Self> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        job.assign_process(leader.as_raw_handle() as isize)?;
        Ok(Self { _job: job })
    }

    /// Returns whether the system has a signal for this.
    pub fn interrupt(&self) -> bool {
        false
    }
}

/// Job objects need no watchdog.
pub struct Watchdog;

impl Watchdog {
    pub fn start(_: &[OsString]) -> io::Result<Self> {
        Ok(Self)
    }
}

/// The main function of the watchdog process. On Windows it has nothing to do.
pub fn watchdog() {}
