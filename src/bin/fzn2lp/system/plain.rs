//! Without Unix: reads and writes block, and signals keep their default effect.

use std::fs::{File, Metadata, Permissions};
use std::io;
use std::path::Path;
use std::time::Duration;

use super::Readiness;

/// Whether the waits here really wait.
pub const CAN_WAIT: bool = false;

#[cfg(windows)]
fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

#[cfg(not(windows))]
fn unbuffered(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

pub fn stdin() -> io::Result<File> {
    unbuffered(io::stdin())
}

pub fn stdout() -> io::Result<File> {
    unbuffered(io::stdout())
}

pub fn open_descriptor(_: &Path, _: &Path) -> Option<io::Result<File>> {
    None
}

pub fn enlarge_pipe(_: &File) {}

pub fn wait_for_input(_: &File, _: Option<&File>, _: Duration) -> io::Result<Readiness> {
    Ok(Readiness::Ready)
}

pub fn wait_for_room(_: &File, _: Duration) -> io::Result<bool> {
    Ok(true)
}

pub fn catch_signals() -> io::Result<()> {
    Ok(())
}

pub fn was_signalled() -> bool {
    false
}

pub fn die_if_signalled() {}

pub fn new_file_permissions() -> Option<Permissions> {
    None
}

pub fn copy_owner(_: &Metadata, _: &File) {}

pub fn start_write_back(_: &File, _: std::ops::Range<u64>) {}

pub fn create_unnamed(_: &Path) -> Option<File> {
    None
}

pub fn link_unnamed(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
