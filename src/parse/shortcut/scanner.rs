//! Finds short names and integers, many bytes at a time. `None` always means "ask the grammar".

use wide::bytemuck::cast;
use wide::{i8x16, u8x16};

use crate::event::{Batch, Token, TokenKind};

pub(super) type Window = [u8; Batch::WINDOW];

/// A batch stays within a core's first cache.
const TOKEN_CAPACITY: usize = 1024;

/// Marks the bytes from `first` to `last`.
fn within(bytes: u8x16, first: u8, last: u8) -> u8x16 {
    // Moving `first` to the least signed value leaves one comparison to make.
    let moved: i8x16 = cast(bytes + u8x16::splat(0x80 - first));
    cast(moved.simd_lt(i8x16::splat(i8::MIN + (last - first + 1) as i8)))
}

/// A bit for each byte that `test` marks, with the first byte's lowest.
#[inline]
fn bits(bytes: &[u8], test: impl Fn(u8x16) -> u8x16) -> u64 {
    let lanes = bytes.as_chunks().0.iter().rev();
    lanes.fold(0, |mask, &lane| mask << 16 | u64::from(test(u8x16::from(lane)).to_bitmask()))
}

/// The length of the letters, digits and `_` that `window` starts with, if they end inside it.
#[inline]
pub(super) fn word_len(window: &Window) -> Option<usize> {
    let word_bytes = bits(window, |bytes| {
        // Setting this bit turns a capital into its small letter.
        let letters = within(bytes | u8x16::splat(0x20), b'a', b'z');
        letters | within(bytes, b'0', b'9') | bytes.simd_eq(u8x16::splat(b'_'))
    });
    Some(word_bytes.trailing_ones() as usize).filter(|len| (1..window.len()).contains(len))
}

/// The length of the canonical integer that `window` starts with, if it surely fits 64 bits.
/// What follows it decides whether it is a whole token.
#[inline]
pub(super) fn integer_len(window: &Window) -> Option<usize> {
    const LONGEST: usize = 18;
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let bytes = u64::from_le_bytes(*window.first_chunk()?);
    let is_negative = window[0] == b'-';
    // This turns each digit into its value. A sign becomes a zero, so it needs no step of its own.
    let values =
        bytes ^ (EACH_BYTE * u64::from(b'0')) ^ (u64::from(is_negative) * u64::from(b'-' ^ b'0'));
    // A byte above 9 gets its top bit set. A carry only spoils bytes after the first such one.
    let non_digits = (values.wrapping_add(EACH_BYTE * (0x80 - 10)) | values) & (EACH_BYTE * 0x80);
    let len = match non_digits {
        0 => 8 + window[8..=LONGEST].iter().position(|byte| !byte.is_ascii_digit())?,
        _ => non_digits.trailing_zeros() as usize / 8,
    };
    let starts_nonzero = window[usize::from(is_negative)].wrapping_sub(b'1') < 9;
    (starts_nonzero | ((len == 1) & !is_negative)).then_some(len)
}

/// An atom in one syntax: its kind, the bytes around its text on either side, and that text's length.
pub(super) type FoundAtom = (TokenKind, usize, usize);

pub(super) struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    tokens: &'a mut [Token; TOKEN_CAPACITY],
    count: usize,
}

/// Room for the tokens of one batch.
pub(super) struct TokenBuffer(Box<[Token; TOKEN_CAPACITY]>);

impl Default for TokenBuffer {
    fn default() -> Self {
        Self(Box::new([Token { start: 0, len: 0, kind: TokenKind::End }; TOKEN_CAPACITY]))
    }
}

impl<'a> Scanner<'a> {
    #[inline]
    pub fn new(text: &'a [u8], tokens: &'a mut TokenBuffer) -> Self {
        Self { text, at: 0, tokens: &mut tokens.0, count: 0 }
    }

    /// The tokens, and the length of their text.
    #[inline]
    pub fn finish(self) -> (&'a [Token], usize) {
        (&self.tokens[..self.count], self.at)
    }

    #[inline]
    pub fn window(&self) -> Option<&'a Window> {
        self.text.get(self.at..)?.first_chunk()
    }

    #[inline]
    pub fn advance(&mut self, len: usize) {
        self.at += len;
    }

    /// Skips space, and gives the byte after it.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                byte if byte > b' ' => return Some(byte),
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                _ => return None,
            }
        }
    }

    /// Skips `text` if it is next, with no space before it.
    #[inline]
    pub fn eat<const N: usize>(&mut self, text: &[u8; N]) -> bool {
        let found = self.text.get(self.at..).and_then(<[u8]>::first_chunk) == Some(text);
        if found {
            self.at += N;
        }
        found
    }

    /// Skips space and then `byte`.
    #[inline]
    pub fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek()? == byte).then(|| self.advance(1))
    }

    /// Makes the next `len` bytes a token.
    #[inline]
    pub fn take(&mut self, kind: TokenKind, len: usize) -> Option<()> {
        *self.tokens.get_mut(self.count)? = Token { start: self.at as u32, len: len as u16, kind };
        self.count += 1;
        self.at += len;
        Some(())
    }

    #[inline]
    pub fn take_integer(&mut self, kind: TokenKind) -> Option<()> {
        self.take(kind, integer_len(self.window()?)?)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Forgets all but the first `count` tokens.
    pub fn truncate(&mut self, count: usize) {
        self.count = count;
    }

    pub fn token_mut(&mut self, index: usize) -> &mut Token {
        &mut self.tokens[index % TOKEN_CAPACITY]
    }

    /// Takes atoms for as long as a comma follows each directly.
    ///
    /// The commas of a whole block are found first, so that finding one element does not have to
    /// wait for the length of the one before.
    #[inline]
    pub fn elements(&mut self, atom: impl Fn(&Window) -> Option<FoundAtom>) -> Option<()> {
        const BLOCK: usize = 64;
        loop {
            let base = self.at;
            let block: &[u8; BLOCK + Batch::WINDOW + 1] = self.text.get(base..)?.first_chunk()?;
            let equal = |bytes: u8x16, byte| bytes.simd_eq(u8x16::splat(byte));
            let mut commas = bits(&block[..BLOCK], |bytes| equal(bytes, b','));
            // A bit for each byte that is no space and is not taken yet.
            let mut unread = !bits(&block[..BLOCK], |bytes| {
                equal(bytes, b' ') | within(bytes, b'\t', b'\n') | equal(bytes, b'\r')
            });
            if commas == 0 {
                return None;
            }
            while commas != 0 {
                let [start, end] =
                    [unread, commas].map(|mask| mask.trailing_zeros() as usize % BLOCK);
                let (kind, quotes, len) = atom(block[start..].first_chunk()?)?;
                if start + len + 2 * quotes != end {
                    return None;
                }
                let start = (base + start + quotes) as u32;
                *self.tokens.get_mut(self.count)? = Token { start, len: len as u16, kind };
                (self.count, self.at) = (self.count + 1, base + end + 1);
                // This has the bits up to the comma just taken.
                let taken = commas ^ (commas - 1);
                (commas, unread) = (commas & !taken, unread & !taken);
            }
        }
    }
}
