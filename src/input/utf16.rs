//! Turns UTF-16 input into UTF-8 and leaves all other input as it is.

use std::io::{self, Read};
use std::ops::Range;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::peeked::{Peeked, invalid_data};

const RAW_BYTES: usize = 32 << 10;

enum Mode {
    Unknown,
    Untouched,
    Transcoded(Box<Transcoder>),
}

pub(crate) struct Utf16<R> {
    reader: Peeked<R>,
    mode: Mode,
}

impl<R: Read> Utf16<R> {
    pub fn new(reader: R) -> Self {
        Self { reader: Peeked::new(reader), mode: Mode::Unknown }
    }
}

/// Without a byte-order mark, the first character shows the byte order, since FlatZinc starts with
/// ASCII.
fn detect(head: &[u8]) -> io::Result<Option<&'static Encoding>> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    Ok(match head {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(invalid_data("it is UTF-32 text; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        [first, 0, rest @ ..] if is_text(first) && rest != [0, 0] => Some(UTF_16LE),
        [0, first, ..] if is_text(first) => Some(UTF_16BE),
        _ => None,
    })
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.mode {
            Mode::Untouched => self.reader.read(buffer),
            Mode::Transcoded(transcoder) => transcoder.read(&mut self.reader, buffer),
            Mode::Unknown => {
                self.mode = match detect(self.reader.peek::<4>()?)? {
                    Some(encoding) => Mode::Transcoded(Box::new(Transcoder::new(encoding))),
                    None => Mode::Untouched,
                };
                self.read(buffer)
            }
        }
    }
}

enum Upcoming {
    More,
    End,
    Malformed,
}

struct Transcoder {
    decoder: Decoder,
    raw: Vec<u8>,
    raw_total: u64,
    text: Vec<u8>,
    unread: Range<usize>,
    upcoming: Upcoming,
}

impl Transcoder {
    fn new(encoding: &'static Encoding) -> Self {
        Self {
            decoder: encoding.new_decoder_with_bom_removal(),
            raw: vec![0; RAW_BYTES],
            raw_total: 0,
            // Two bytes become at most three, so one call always decodes all of `raw`.
            text: vec![0; 2 * RAW_BYTES],
            unread: 0..0,
            upcoming: Upcoming::More,
        }
    }

    fn read(&mut self, reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.is_empty() {
            match self.upcoming {
                Upcoming::More => self.decode(reader)?,
                Upcoming::End => return Ok(0),
                Upcoming::Malformed => {
                    let at = self.raw_total;
                    return Err(invalid_data(format!(
                        "its UTF-16 text is cut off or malformed at byte {at}"
                    )));
                }
            }
        }
        let count = (&self.text[self.unread.clone()]).read(buffer)?;
        self.unread.start += count;
        Ok(count)
    }

    fn decode(&mut self, reader: &mut impl Read) -> io::Result<()> {
        let count = reader.read(&mut self.raw)?;
        let (result, used, written) = self.decoder.decode_to_utf8_without_replacement(
            &self.raw[..count],
            &mut self.text,
            count == 0,
        );
        self.raw_total += used as u64;
        self.unread = 0..written;
        if let DecoderResult::Malformed(bad, after) = result {
            self.raw_total -= u64::from(bad + after);
            self.upcoming = Upcoming::Malformed;
        } else if count == 0 {
            self.upcoming = Upcoming::End;
        }
        Ok(())
    }
}
