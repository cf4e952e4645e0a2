//! Counts lines and columns over text that arrives in arbitrary pieces.

use memchr::{memchr_iter, memrchr2};

use crate::Location;

#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub location: Location,
    /// An LF that comes next belongs to the same line end.
    after_cr: bool,
    /// How many bytes the last UTF-8 character still lacks.
    lacking: u8,
}

impl Position {
    pub fn advance(&mut self, bytes: &[u8]) {
        let Some(&last) = bytes.last() else { return };
        let mut last_line = bytes;
        if let Some(line_end) = memrchr2(b'\n', b'\r', bytes) {
            let lines = &bytes[..=line_end];
            let lone_crs =
                memchr_iter(b'\r', lines).filter(|&at| lines.get(at + 1) != Some(&b'\n'));
            let split_crlf = self.after_cr && lines[0] == b'\n';
            let line_ends =
                memchr_iter(b'\n', lines).count() + lone_crs.count() - usize::from(split_crlf);
            self.location.line += line_ends as u64;
            self.location.column = 1;
            self.lacking = 0;
            last_line = &bytes[line_end + 1..];
        }
        self.location.column += self.characters(last_line);
        self.location.offset += bytes.len() as u64;
        self.after_cr = last == b'\r';
    }

    /// A continuation byte that continues nothing is a Windows-1252 character.
    fn characters(&mut self, bytes: &[u8]) -> u64 {
        if self.lacking == 0 && bytes.is_ascii() {
            return bytes.len() as u64;
        }
        let mut count = 0;
        for byte in bytes {
            match byte.leading_ones() {
                1 if self.lacking > 0 => self.lacking -= 1,
                ones => {
                    self.lacking = if (2..=4).contains(&ones) { ones as u8 - 1 } else { 0 };
                    count += 1;
                }
            }
        }
        count
    }

    /// Moves past a stretch that was measured from a position of its own.
    pub fn skip(&mut self, stretch: Self) {
        let (here, moved) = (self.location, stretch.location);
        let location = Location {
            line: here.line + moved.line - 1,
            column: if moved.line > 1 { moved.column } else { here.column + moved.column - 1 },
            offset: here.offset + moved.offset,
        };
        *self = Self { location, ..stretch };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_split_gives_the_same_place() {
        let text = b"a\r\nb\rc\n\n\xc3\xa9\x80\xe2\x82\xac\xe9x";
        for split in 0..=text.len() {
            let mut position = Position::default();
            position.advance(&text[..split]);
            position.advance(&text[split..]);
            assert_eq!(
                position.location,
                Location { line: 5, column: 6, offset: 16 },
                "split at {split}"
            );
        }
    }
}
