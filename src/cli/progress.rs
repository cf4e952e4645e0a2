//! The progress bar. Reads drive it, so it needs no thread.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that is over sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);

pub struct Progress {
    started: Instant,
    bytes: u64,
    bar: ProgressBar,
    is_shown: bool,
}

impl Progress {
    pub fn new(size: Option<u64>) -> Self {
        let template = match size {
            Some(_) => {
                "{wide_bar} {decimal_bytes}/{decimal_total_bytes}, {decimal_bytes_per_sec}, {eta} left"
            }
            None => "{spinner} {decimal_bytes}, {decimal_bytes_per_sec}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is well-formed");
        let bar =
            ProgressBar::with_draw_target(size, ProgressDrawTarget::hidden()).with_style(style);
        Self { started: Instant::now(), bytes: 0, bar, is_shown: false }
    }

    pub fn advance(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
        if !self.is_shown && self.started.elapsed() >= DELAY {
            self.is_shown = true;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(self.bytes);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
