//! Wraps facts of any format as aspif output statements, which clingo loads without its parser.
//!
//! It works on the finished lines, so no format needs to know of it.

use std::io::{self, Write};

use memchr::{memchr, memchr_iter};

pub(crate) const FIRST_LINE: &[u8] = b"asp 1 0 0\n";
/// The closing line. clingo solves nothing without it, so it is written only after a complete model.
pub(crate) const LAST_LINE: &[u8] = b"0\n";

/// A fact this short is copied as one block of fixed size.
const SHORT: usize = 96;
/// The space for a short fact's block, with the statement's prefix and suffix.
const STATEMENT: usize = SHORT + 8;
const BUFFER: usize = 128 << 10;

/// A line that starts with a lower-case letter is a fact, and one that starts with `%` is a comment.
/// Any other line passes unchanged.
pub(crate) struct Envelope<'w> {
    out: &'w mut dyn Write,
    buffer: Vec<u8>,
    len: usize,
    /// An incomplete line. It is buffered because a statement begins with the length of its fact.
    partial: Vec<u8>,
    /// A comment may be of any length, so it is not buffered.
    is_in_comment: bool,
    pub written: u64,
}

impl<'w> Envelope<'w> {
    pub fn new(out: &'w mut dyn Write) -> Self {
        Self {
            out,
            buffer: vec![0; BUFFER],
            len: 0,
            partial: Vec::new(),
            is_in_comment: false,
            written: 0,
        }
    }

    fn drain(&mut self) -> io::Result<()> {
        let len = std::mem::take(&mut self.len);
        self.written += len as u64;
        self.out.write_all(&self.buffer[..len])
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        for piece in bytes.chunks(BUFFER) {
            if self.len + piece.len() > BUFFER {
                self.drain()?;
            }
            self.buffer[self.len..][..piece.len()].copy_from_slice(piece);
            self.len += piece.len();
        }
        Ok(())
    }

    /// `line` has its line feed, unless it is the start of a comment.
    #[cold]
    fn put_line(&mut self, line: &[u8]) -> io::Result<()> {
        match line {
            // The `%` stays, since clingo refuses a comment statement without text.
            [b'%', ..] => self.put(b"10 ").and_then(|()| self.put(line)),
            [b'a'..=b'z', .., b'.', b'\n'] => {
                let fact = &line[..line.len() - 2];
                self.put(format!("4 {} ", fact.len()).as_bytes())?;
                self.put(fact).and_then(|()| self.put(b" 0\n"))
            }
            _ => self.put(line),
        }
    }

    /// Wraps the line of `len` bytes at the start of `text`, if it is a short fact and there is room.
    #[inline]
    fn try_put_short_fact(&mut self, text: &[u8], len: usize) -> Option<()> {
        let block = text.first_chunk::<SHORT>()?;
        let room = self.buffer.get_mut(self.len..)?.first_chunk_mut::<STATEMENT>()?;
        let fact_len = len.checked_sub(2).filter(|len| (10..SHORT).contains(len))?;
        if !block[0].is_ascii_lowercase() || block[fact_len] != b'.' {
            return None;
        }
        let [tens, units] = [fact_len / 10, fact_len % 10].map(|digit| b'0' + digit as u8);
        room[..5].copy_from_slice(&[b'4', b' ', tens, units, b' ']);
        room[5..][..SHORT].copy_from_slice(block);
        room[5 + fact_len..][..3].copy_from_slice(b" 0\n");
        self.len += fact_len + 8;
        Some(())
    }

    /// Continues the line that the last write has left open, and returns the rest of `bytes`.
    fn continue_line<'b>(&mut self, bytes: &'b [u8]) -> io::Result<&'b [u8]> {
        let line_end = memchr(b'\n', bytes);
        let (own, rest) = bytes.split_at(line_end.map_or(bytes.len(), |end| end + 1));
        if self.is_in_comment {
            self.put(own)?;
        } else {
            self.partial.extend_from_slice(own);
            self.is_in_comment = self.partial.starts_with(b"%");
            if line_end.is_some() || self.is_in_comment {
                let line = std::mem::take(&mut self.partial);
                self.put_line(&line)?;
            }
        }
        self.is_in_comment &= line_end.is_none();
        Ok(rest)
    }
}

impl Write for Envelope<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (lines, mut start) = (self.continue_line(bytes)?, 0);
        for end in memchr_iter(b'\n', lines).map(|end| end + 1) {
            if self.try_put_short_fact(&lines[start..], end - start).is_none() {
                self.put_line(&lines[start..end])?;
            }
            start = end;
        }
        self.continue_line(&lines[start..])?;
        self.drain().map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_statements_do_not_depend_on_how_writes_are_split() {
        let facts = [0, 6, 7, 92, 93, 300, BUFFER].map(|len| format!("f({})", "1".repeat(len)));
        let text = facts.iter().map(|fact| format!("{fact}.\n% note.\n")).collect::<String>()
            + "#error.\n";
        let wrap = |fact: &String| format!("4 {} {fact} 0\n10 % note.\n", fact.len());
        let expected = facts.iter().map(wrap).collect::<String>() + "#error.\n";
        for size in [1, 2, 7, 200, usize::MAX] {
            let mut wrapped = Vec::new();
            let mut envelope = Envelope::new(&mut wrapped);
            text.as_bytes().chunks(size).for_each(|piece| envelope.write_all(piece).unwrap());
            assert_eq!(envelope.written, expected.len() as u64);
            assert!(wrapped == expected.as_bytes(), "in pieces of {size}");
        }
    }
}
