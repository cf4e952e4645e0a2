//! The time limit, and the signals that ask for the best solution so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};

use super::outcome::Stop;

/// How soon a signal is noticed.
pub const TICK: Duration = Duration::from_millis(5);

pub struct Clock {
    pub started: Instant,
    limit: Option<Duration>,
    is_interrupted: Arc<AtomicBool>,
}

impl Clock {
    /// From here on, signals are caught.
    pub fn start(limit: Option<Duration>) -> Self {
        let is_interrupted = Arc::<AtomicBool>::default();
        #[cfg(unix)]
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGXCPU] {
            // Without a handler, the signal still ends this process, and the watchdog does the rest.
            let _ = signal_hook::flag::register(signal, Arc::clone(&is_interrupted));
        }
        // MiniZinc stops a solver with a console event.
        #[cfg(windows)]
        {
            let flag = Arc::clone(&is_interrupted);
            let _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
        }
        Self { started: Instant::now(), limit, is_interrupted }
    }

    pub fn check(&self) -> Result<(), Stop> {
        let is_late = self.limit.is_some_and(|limit| self.started.elapsed() >= limit);
        if is_late || self.is_interrupted.load(Ordering::Relaxed) {
            Err(Stop::Enough)
        } else {
            Ok(())
        }
    }

    /// The next message, if one comes within a moment.
    fn poll<T>(&self, messages: &Receiver<T>) -> Result<Option<T>, Stop> {
        self.check()?;
        match messages.recv_timeout(TICK) {
            Ok(message) => Ok(Some(message)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(Stop::Failed("a thread has ended too soon".into()))
            }
        }
    }

    /// Does `work` on a thread of its own, which is left behind when the time is up.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Stop> {
        let (sender, result) = crossbeam_channel::bounded(1);
        std::thread::spawn(move || sender.send(work()).ok());
        loop {
            if let Some(result) = self.poll(&result)? {
                return Ok(result);
            }
        }
    }
}
