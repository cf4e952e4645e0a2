//! From the caller's bytes to buffered text with lines and columns.
//!
//! Every reader here passes on `WouldBlock` and can be read again after it. It means "the input
//! may stall now", and is what tells the converter to write out all that it has.

mod bookmark;
#[cfg(feature = "compression")]
mod gzip;
mod packed;
mod position;
mod source;
mod stall;
pub(crate) mod text;
mod unpack;
mod utf16;

use std::io::{self, Read};
use std::time::Duration;

pub(crate) use bookmark::{Bookmark, Bookmarks};
pub(crate) use packed::PackedLocation;
pub(crate) use position::Position;
pub(crate) use source::{BLOCK, CONTEXT, Source};
pub(crate) use stall::DEFAULT_STALL_LIMIT;

use stall::StallSignal;
use unpack::Unpacked;
use utf16::Utf16;

/// The caller's reader, decompressed and with UTF-16 turned into UTF-8.
pub(crate) type Decoded<R> = Utf16<Unpacked<StallSignal<R>>>;

pub(crate) fn open<R: Read>(
    reader: R,
    stall_limit: Option<Duration>,
    bookmarks: &Bookmarks,
) -> Source<Decoded<R>> {
    Source::new(Utf16::new(Unpacked::new(StallSignal::new(reader, stall_limit))), bookmarks)
}

fn invalid_data(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

/// A reader whose first bytes can be looked at and are then still read.
pub(crate) struct Peeked<R> {
    reader: R,
    head: Vec<u8>,
    ended: bool,
}

impl<R: Read> Peeked<R> {
    fn new(reader: R) -> Self {
        Self { reader, head: Vec::new(), ended: false }
    }

    /// The first `N` bytes, or fewer if that is all.
    fn peek<const N: usize>(&mut self) -> io::Result<&[u8]> {
        while self.head.len() < N && !self.ended {
            let mut bytes = [0; N];
            let count = self.reader.read(&mut bytes[..N - self.head.len()])?;
            self.head.extend_from_slice(&bytes[..count]);
            self.ended = count == 0;
        }
        Ok(&self.head)
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.head.is_empty() && !self.ended {
            return self.reader.read(buffer);
        }
        let count = self.head.as_slice().read(buffer)?;
        self.head.drain(..count);
        Ok(count)
    }
}
