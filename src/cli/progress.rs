//! The progress bar. Reads drive it, so it needs no thread.
//!
//! indicatif would link the maths library, and loading that adds a tenth to the run of a small model.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// A run that is over sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 24;

const CLEAR_LINE: &str = "\r\x1b[2K";
/// A line that wrapped on a narrow terminal could not be cleared.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

pub struct ProgressBar {
    started: Instant,
    drawn_after: Option<Duration>,
    bytes: u64,
    size: Option<u64>,
}

impl ProgressBar {
    /// `None` unless standard error is a terminal that can redraw a line.
    pub fn new(size: Option<u64>) -> Option<Self> {
        let can_redraw = io::stderr().is_terminal()
            && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
            && anstyle_query::windows::enable_ansi_colors() != Some(false);
        can_redraw.then(|| Self { started: Instant::now(), drawn_after: None, bytes: 0, size })
    }

    pub fn advance(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
        let elapsed = self.started.elapsed();
        if elapsed >= self.drawn_after.map_or(DELAY, |drawn| drawn + REDRAW) {
            self.drawn_after = Some(elapsed);
            draw(&format!("{WRAP_OFF}{}{WRAP_ON}", status(self.bytes, self.size, elapsed)));
        }
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if self.drawn_after.is_some() {
            draw("");
        }
    }
}

fn draw(line: &str) {
    // A terminal that has gone is no reason to stop converting.
    let _ = io::stderr().write_all(format!("{CLEAR_LINE}{line}").as_bytes());
}

fn status(bytes: u64, size: Option<u64>, elapsed: Duration) -> String {
    let (done, rate) = (bytes as f64, bytes as f64 / elapsed.as_secs_f64());
    // A file can grow while it is read, and then its size says nothing.
    let Some(size) = size.filter(|&size| (1..=size).contains(&bytes)).map(|size| size as f64)
    else {
        return format!("{}, {}/s", amount(done), amount(rate));
    };
    let bar = "=".repeat((done / size * BAR_WIDTH as f64) as usize);
    let left = ((size - done) / rate + 0.5) as u64;
    format!(
        "[{bar:BAR_WIDTH$}] {}/{}, {}/s, {}:{:02} left",
        amount(done),
        amount(size),
        amount(rate),
        left / 60,
        left % 60
    )
}

fn amount(bytes: f64) -> String {
    [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")]
        .into_iter()
        .find(|&(unit, _)| bytes >= unit)
        .map_or_else(
            || format!("{bytes:.0} B"),
            |(unit, symbol)| format!("{:.1} {symbol}", bytes / unit),
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_is_shown_only_while_it_can_be_known() {
        let after_30_seconds = |bytes, size| status(bytes, size, Duration::from_secs(30));
        assert_eq!(
            after_30_seconds(600_000_000, Some(2_400_000_000)),
            "[======                  ] 600.0 MB/2.4 GB, 20.0 MB/s, 1:30 left"
        );
        assert_eq!(after_30_seconds(3000, None), "3.0 kB, 100 B/s");
        assert_eq!(after_30_seconds(3000, Some(10)), "3.0 kB, 100 B/s");
        assert_eq!(after_30_seconds(0, Some(0)), "0 B, 0 B/s");
    }
}
