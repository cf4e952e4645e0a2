//! Job objects. Windows kills a job's processes when its last handle closes, however this process ends.

use std::io;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};

use win32job::{ExtendedLimitInfo, Job};

use super::Request;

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
    pub fn of(leader: &Child) -> io::Result<Self> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        job.assign_process(leader.as_raw_handle() as isize)?;
        Ok(Self { _job: job })
    }

    /// Returns whether the system has a signal for this request.
    pub fn signal(&self, _: Request) -> bool {
        false
    }
}

/// Job objects need no watchdog.
pub fn watch() {}
