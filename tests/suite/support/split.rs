//! A reader that decides how its bytes arrive.

use std::io::{self, Read};

/// Gives its bytes in reads of at most the lengths that `lengths` yields.
pub struct Split<'a, L> {
    pub bytes: &'a [u8],
    pub lengths: L,
}

impl<L: FnMut() -> usize> Read for Split<'_, L> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = (self.lengths)().clamp(1, buffer.len());
        self.bytes.read(&mut buffer[..len])
    }
}
