//! Job objects. Windows kills a job's processes when its last handle closes, however this process ends.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, PipeReader};
use std::os::windows::io::{AsRawHandle, OwnedHandle};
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

pub fn into_file(pipe: PipeReader) -> File {
    OwnedHandle::from(pipe).into()
}

/// A pipe has no path here.
pub fn inheritable_path(_: &PipeReader) -> io::Result<Option<String>> {
    Ok(None)
}

/// Job objects need no watchdog. The temporary files of a process that is killed stay.
#[derive(Clone)]
pub struct Watchdog;

impl Watchdog {
    /// Nothing is started, so the output is not guarded.
    pub fn start(_: &[OsString], _: Option<File>) -> io::Result<Self> {
        Ok(Self)
    }

    pub(crate) fn adopt(&self, _: &mut Command) -> bool {
        false
    }

    pub(crate) fn add_folder(&self, _: &str) -> io::Result<()> {
        Ok(())
    }
}

/// The main function of the watchdog process. On Windows it has nothing to do.
pub fn watchdog() {}
