//! Announces that the next read may block, before it does.

use std::io::{self, ErrorKind, Read};
use std::thread;
use std::time::Duration;

/// Keeps a non-blocking reader with nothing to give from spinning a core.
const RETRY_PAUSE: Duration = Duration::from_millis(1);

enum Last {
    FullRead,
    ShortRead,
    Announced,
    WouldBlock,
}

/// Gives `WouldBlock` once after each short read, the only sign of a drained pipe that `Read` has.
pub(crate) struct StallSignal<R> {
    reader: R,
    last: Last,
}

impl<R> StallSignal<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, last: Last::FullRead }
    }
}

impl<R: Read> Read for StallSignal<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.last {
            Last::ShortRead => {
                self.last = Last::Announced;
                return Err(ErrorKind::WouldBlock.into());
            }
            Last::WouldBlock => thread::sleep(RETRY_PAUSE),
            Last::FullRead | Last::Announced => {}
        }
        loop {
            let result = self.reader.read(buffer);
            self.last = match &result {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) if error.kind() == ErrorKind::WouldBlock => Last::WouldBlock,
                Ok(count) if (1..buffer.len()).contains(count) => Last::ShortRead,
                _ => Last::FullRead,
            };
            return result;
        }
    }
}
