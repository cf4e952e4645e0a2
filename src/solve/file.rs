//! A model's file, which may be a pipe. On Unix no read blocks for long, so that a time limit can end it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// It fails with `WouldBlock` while a pipe is silent.
pub struct ModelFile(File);

#[cfg(unix)]
impl ModelFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        use rustix::fs::{Mode, OFlags, open};
        // Without `NONBLOCK`, opening a FIFO waits for its writer.
        let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        Ok(Self(open(path, flags, Mode::empty())?.into()))
    }

    fn is_ready(&self) -> io::Result<bool> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let tick = Timespec::try_from(super::clock::TICK).ok();
        Ok(poll(&mut [PollFd::new(&self.0, PollFlags::IN)], tick.as_ref())? > 0)
    }
}

#[cfg(not(unix))]
impl ModelFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        File::open(path).map(Self)
    }

    fn is_ready(&self) -> io::Result<bool> {
        Ok(true)
    }
}

impl Read for ModelFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.is_ready()? { self.0.read(buffer) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }
}

/// Reads to the end, and waits out any stall.
pub fn read_all(mut input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        match input.read_to_end(&mut bytes) {
            Err(cause) if cause.kind() == io::ErrorKind::WouldBlock => {}
            result => return result.map(|_| bytes),
        }
    }
}
