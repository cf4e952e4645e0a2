//! What differs between operating systems: waiting on streams, signals and file modes.

#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(windows)]
pub use windows::*;
#[cfg(unix)]
pub use {signals::*, unix::*};

/// How a wait for input has ended.
pub enum Readiness {
    Ready,
    NotYet,
    /// The reader of the output has closed it.
    #[cfg_attr(windows, expect(dead_code, reason = "only a write can tell"))]
    OutputClosed,
}

/// What a read or write fails with after a signal. `ErrorKind::Interrupted` would be retried.
pub fn interruption() -> std::io::Error {
    std::io::Error::other("interrupted")
}
