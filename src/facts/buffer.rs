//! Where terms are written: the output, or a short text that many facts start with.

use std::io::{self, Write};

use super::line::Line;
use super::put::Put;
use crate::base::fault::{Step, Stop};
use crate::event::Text;

/// The first `len` bytes are the text. The rest is padding for block copies.
#[derive(Clone, Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    len: usize,
}

impl Buffer {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        Text::prefix_of(&self.bytes, self.len)
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) -> &mut Self {
        self.len = len;
        self
    }

    #[inline]
    pub fn clear(&mut self) -> &mut Self {
        self.truncate(0)
    }

    /// See [`put_line`](super::line::put_line).
    #[inline]
    pub(super) fn try_line(&mut self, write: impl FnOnce(&mut Line<'_>)) -> bool {
        Line::try_write(&mut self.bytes, &mut self.len, write)
    }

    /// Adds one to the decimal number that it ends with.
    #[inline]
    pub fn increment(&mut self, number_start: usize) {
        for digit in self.bytes[number_start..self.len].iter_mut().rev() {
            if *digit < b'9' {
                return *digit += 1;
            }
            *digit = b'0';
        }
        self.put(b"0");
        self.bytes[number_start] = b'1';
    }

    #[cold]
    fn grow_and_put(&mut self, bytes: &[u8]) {
        self.bytes.truncate(self.len);
        // The padding is reserved at the same time, so that a long name is not reallocated twice.
        self.bytes.reserve(bytes.len() + 2 * Line::ROOM);
        self.bytes.extend_from_slice(bytes);
        self.len = self.bytes.len();
        self.bytes.resize(self.len + 2 * Line::ROOM, 0);
    }
}

impl Drop for Buffer {
    /// After glibc has seen a large block freed, it keeps later blocks of that size. So a large buffer
    /// is shrunk before it is freed.
    fn drop(&mut self) {
        if self.bytes.capacity() > 64 << 10 {
            self.bytes.clear();
            self.bytes.shrink_to(1);
        }
    }
}

/// Copies `bytes` to `into[*len..]` and keeps `kept` of them, if they fit.
#[inline]
fn try_put(into: &mut [u8], len: &mut usize, bytes: &[u8], kept: usize) -> bool {
    let start = *len;
    let Some(room) = into.get_mut(start..).and_then(|room| room.get_mut(..bytes.len())) else {
        return false;
    };
    room.copy_from_slice(bytes);
    *len = start + kept;
    true
}

impl Put for Buffer {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        if !try_put(&mut self.bytes, &mut self.len, bytes, bytes.len()) {
            self.grow_and_put(bytes);
        }
    }

    #[inline]
    fn put_block<const N: usize>(&mut self, block: &[u8; N], len: usize) {
        if !try_put(&mut self.bytes, &mut self.len, block, len) {
            self.grow_and_put(&block[..len]);
        }
    }
}

/// A buffer of fixed size in front of a writer.
///
/// A write error is stored and reported by the next flush, so that writing a term cannot fail.
pub(crate) struct Out<'w> {
    bytes: Vec<u8>,
    len: usize,
    pub facts: u64,
    /// The bytes handed to the writer.
    pub written: u64,
    ends_line: bool,
    writer: &'w mut dyn Write,
    failure: Option<io::Error>,
}

impl<'w> Out<'w> {
    pub fn new(writer: &'w mut dyn Write, bytes: Vec<u8>) -> Self {
        Self { bytes, len: 0, facts: 0, written: 0, ends_line: true, writer, failure: None }
    }

    /// The buffer, and how much of it is filled, unless a write has failed.
    pub fn take_buffer(&mut self) -> (Vec<u8>, Option<usize>) {
        (std::mem::take(&mut self.bytes), self.failure.is_none().then_some(self.len))
    }

    #[inline]
    pub(super) fn end_fact(&mut self, closing: &str) {
        self.put_str(closing);
        self.facts += 1;
    }

    /// See [`put_line`](super::line::put_line).
    #[inline]
    pub(super) fn try_line(&mut self, write: impl FnOnce(&mut Line<'_>)) -> bool {
        Line::try_write(&mut self.bytes, &mut self.len, write)
    }

    /// The buffer, how much of it is filled, and the count of facts.
    #[inline]
    pub(super) fn parts(&mut self) -> (&mut [u8], &mut usize, &mut u64) {
        (&mut self.bytes, &mut self.len, &mut self.facts)
    }

    /// Writes past the buffer.
    pub fn write_through(&mut self, bytes: &[u8]) {
        self.drain();
        if let (Some(&last), None) = (bytes.last(), &self.failure) {
            self.failure = self.writer.write_all(bytes).err();
            self.written += bytes.len() as u64;
            // A failed write may have stopped anywhere.
            self.ends_line = last == b'\n' && self.failure.is_none();
        }
    }

    fn drain(&mut self) {
        if self.len > 0 {
            let (bytes, len) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.len));
            self.write_through(&bytes[..len]);
            self.bytes = bytes;
        }
    }

    pub fn flush(&mut self) -> Step {
        self.drain();
        match self.failure.take().map_or_else(|| self.writer.flush(), Err) {
            Ok(()) => Ok(()),
            Err(cause) => {
                // Nothing may be written after a gap.
                self.failure = Some(io::Error::new(cause.kind(), cause.to_string()));
                Err(Box::new(Stop::Write(cause)))
            }
        }
    }

    /// Writes `line` as a line of its own, even after a failed write.
    pub fn write_last_line(&mut self, line: &str) -> io::Result<()> {
        self.drain();
        let line_end = if self.ends_line { "" } else { "\n" };
        self.writer.write_all(format!("{line_end}{line}\n").as_bytes())?;
        self.writer.flush()
    }

    #[cold]
    fn spill(&mut self, bytes: &[u8]) {
        self.drain();
        if self.failure.is_none() && !try_put(&mut self.bytes, &mut self.len, bytes, bytes.len()) {
            self.write_through(bytes);
        }
    }
}

impl Put for Out<'_> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        if !try_put(&mut self.bytes, &mut self.len, bytes, bytes.len()) {
            self.spill(bytes);
        }
    }

    #[inline]
    fn put_block<const N: usize>(&mut self, block: &[u8; N], len: usize) {
        if !try_put(&mut self.bytes, &mut self.len, block, len) {
            self.spill(&block[..len]);
        }
    }
}
