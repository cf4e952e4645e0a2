//! A file that may be a pipe. On Unix no read blocks for long, so that a time limit can end it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// It fails with `WouldBlock` while a pipe is silent.
pub struct Patient(File);

impl Patient {
    pub fn new(file: File) -> Self {
        Self(file)
    }
}

#[cfg(unix)]
impl Patient {
    pub fn open(path: &Path) -> io::Result<Self> {
        use rustix::fs::{Mode, OFlags, open};
        // Without `NONBLOCK`, opening a FIFO waits for its writer.
        let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        Ok(Self(open(path, flags, Mode::empty())?.into()))
    }

    fn is_ready(&self) -> io::Result<bool> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let tick = Timespec::try_from(std::time::Duration::from_millis(5)).ok();
        Ok(poll(&mut [PollFd::new(&self.0, PollFlags::IN)], tick.as_ref())? > 0)
    }
}

#[cfg(not(unix))]
impl Patient {
    pub fn open(path: &Path) -> io::Result<Self> {
        File::open(path).map(Self)
    }

    fn is_ready(&self) -> io::Result<bool> {
        Ok(true)
    }
}

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.is_ready()? { self.0.read(buffer) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }
}
