//! What a running clingo can be asked to do.

/// On Windows, it can only be killed.
#[derive(Clone, Copy)]
pub enum Request {
    /// Print the statistics, and end.
    Finish,
    Die,
    /// Leave the processor to another search, until it is asked to resume.
    Pause,
    Resume,
}
