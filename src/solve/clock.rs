//! The time limit, and the interrupt that asks for the best solution so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;

use super::error::Stop;
use super::options::Options;

/// How soon an interrupt is noticed.
pub const TICK: Duration = Duration::from_millis(5);

pub struct Clock {
    pub started: Instant,
    limit: Option<Duration>,
    is_interrupted: Arc<AtomicBool>,
}

impl Clock {
    pub fn start(options: &Options) -> Self {
        Self {
            started: Instant::now(),
            limit: options.time_limit,
            is_interrupted: Arc::clone(&options.interrupt),
        }
    }

    pub fn check(&self) -> Result<(), Stop> {
        let is_late = self.limit.is_some_and(|limit| self.started.elapsed() >= limit);
        if is_late || self.is_interrupted.load(Ordering::Relaxed) {
            Err(Stop::Enough)
        } else {
            Ok(())
        }
    }

    /// Does `work` on a thread of its own, which is left behind when the time is up.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Stop> {
        let (sender, result) = crossbeam_channel::bounded(1);
        let worker = std::thread::spawn(move || _ = sender.send(work()));
        loop {
            self.check()?;
            match result.recv_timeout(TICK) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(worker.join().expect_err("it has sent nothing"))
                }
            }
        }
    }
}
