//! What differs between operating systems: waiting on streams, signals and file modes.

#[cfg(not(unix))]
mod plain;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub use plain::*;
#[cfg(unix)]
pub use {signals::*, unix::*};

/// How a wait for input has ended.
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Readiness {
    Ready,
    NotYet,
    /// Nobody reads the output any more.
    OutputClosed,
}

/// What a read or write fails with after a signal. `ErrorKind::Interrupted` would be retried.
pub fn interruption() -> std::io::Error {
    std::io::Error::other("interrupted")
}
