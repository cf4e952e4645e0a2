//! Shortcuts for what the MiniZinc compiler writes most, straight from the buffer.
//!
//! Each either does exactly what the grammar would, or consumes nothing and leaves the place to
//! it. None applies unless `BLOCK` bytes are buffered, so input that is read a byte at a time
//! takes the grammar alone; the property tests hold the two equal that way.

use std::io::Read;

use wide::bytemuck::cast;
use wide::{i8x16, u8x16};

use super::token::{Token, classify, is_word_byte, starts_word};
use super::{
    Atom, BaseType, Coercion, Domain, Event, Integers, Kind, Parser, Piece, Shape, Sink, Text, Type,
};
use crate::fault::Step;

const BLOCK: usize = 32;
/// Looking for a run of integers pays only in lists longer than this.
const SHORT_LIST: u64 = 4;

/// Marks the bytes from `first` to `last`.
#[inline(always)]
pub(super) fn within(bytes: u8x16, first: u8, last: u8) -> u8x16 {
    // Moving `first` to the least signed value leaves one comparison to make.
    let moved: i8x16 = cast(bytes + u8x16::splat(0x80 - first));
    cast(moved.simd_lt(i8x16::splat(i8::MIN + (last - first + 1) as i8)))
}

/// A bit for each byte that is a letter, a digit or `_`.
#[inline(always)]
fn word_bytes(bytes: [u8; 16]) -> u32 {
    let bytes = u8x16::from(bytes);
    let letters = within(bytes | u8x16::splat(0x20), b'a', b'z');
    (letters | within(bytes, b'0', b'9') | bytes.simd_eq(u8x16::splat(b'_'))).to_bitmask()
}

/// A name of less than `BLOCK` bytes.
#[inline(always)]
fn name(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    let block: &[u8; BLOCK] = rest.first_chunk()?;
    let len = (word_bytes(*block.first_chunk()?) | word_bytes(*block.last_chunk()?) << 16)
        .trailing_ones() as usize;
    let is_name = (1..BLOCK).contains(&len)
        && rest[0] > b'9'
        && (len > "infinity".len() || is_short_name(&rest[..len]));
    is_name.then(|| Atom { kind: Kind::Name, text: Text::prefix_of(rest, len), at })
}

#[inline(never)]
fn is_short_name(word: &[u8]) -> bool {
    matches!(classify(word), Token::Name)
}

/// `true` or `false`. What follows decides whether it is a whole token.
#[inline(always)]
fn boolean(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    let block: &[u8; BLOCK] = rest.first_chunk()?;
    let word = [&b"true"[..], b"false"].into_iter().find(|word| block.starts_with(word))?;
    Some(Atom { kind: Kind::Bool, text: Text::prefix_of(rest, word.len()), at })
}

/// Up to eight bytes of a decimal integer in canonical spelling. What follows them decides
/// whether they are a whole token.
#[inline(always)]
fn digits(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let block: &[u8; BLOCK] = rest.first_chunk()?;
    let bytes = u64::from_le_bytes(*block.first_chunk()?);
    let is_negative = bytes as u8 == b'-';
    // A sign counts as a zero, so that the length does not wait for a second load.
    let values =
        bytes ^ (EACH * u64::from(b'0')) ^ (u64::from(is_negative) * u64::from(b'-' ^ b'0'));
    // A byte above 9 gets its top bit set. A carry only spoils bytes after the first such one.
    let non_digits = (values.wrapping_add(EACH * 0x76) | values) & (EACH * 0x80);
    let len = non_digits.trailing_zeros() as usize / 8;
    let sign = usize::from(is_negative);
    let is_canonical = (block[sign].wrapping_sub(b'1') < 9) | ((len == 1) & !is_negative);
    is_canonical.then(|| Atom { kind: Kind::Int, text: Text::prefix_of(rest, len), at })
}

/// A short name or integer that is known to end inside the buffer.
#[inline(always)]
pub(super) fn atom(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    if starts_word(*rest.first()?) {
        return name(rest, at);
    }
    digits(rest, at).filter(|integer| match rest[integer.text.len()..] {
        [b'.', next, ..] => next == b'.',
        [next, ..] => !is_word_byte(next),
        [] => false,
    })
}

/// `var bool: x`, `var int: x` or `var 1..5: x`
#[inline(always)]
fn variable_head(item: &[u8], at: u64) -> Option<(BaseType, Domain<'_>, Atom<'_>)> {
    let offset = |rest: &[u8]| at + (item.len() - rest.len()) as u64;
    let rest = item.strip_prefix(b"var ")?;
    let (base, domain, rest) = if let Some(rest) = rest.strip_prefix(b"bool") {
        (BaseType::Bool, Domain::Any, rest)
    } else if let Some(rest) = rest.strip_prefix(b"int") {
        (BaseType::Int, Domain::Any, rest)
    } else {
        let low = digits(rest, offset(rest))?;
        let rest = rest[low.text.len()..].strip_prefix(b"..")?;
        let high = digits(rest, offset(rest))?;
        (BaseType::Int, Domain::Range(low, high), &rest[high.text.len()..])
    };
    let rest = rest.strip_prefix(b": ")?;
    Some((base, domain, name(rest, offset(rest))?))
}

/// What follows one of the annotations that MiniZinc puts on most items.
#[inline(always)]
fn after_annotation(rest: &[u8]) -> Option<&[u8]> {
    let block: &[u8; BLOCK] = rest.first_chunk()?;
    if let Some(argument) = rest.strip_prefix(b":: defines_var(") {
        return argument[name(argument, 0)?.text.len()..].strip_prefix(b")");
    }
    let after = (block.strip_prefix(b" ::var_is_introduced"))
        .or_else(|| block.strip_prefix(b" :: is_defined_var"))?;
    matches!(after, [b';', ..] | [b' ', b':' | b'=', ..] | [b' ', b' ', b'=', ..])
        .then(|| &rest[BLOCK - after.len()..])
}

impl<R: Read> Parser<R> {
    /// Reads `constraint name(`.
    #[inline(always)]
    pub(super) fn fast_constraint_head<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<bool> {
        const KEYWORD: &[u8] = b"constraint ";
        let Some(rest) = self.source.rest().strip_prefix(KEYWORD) else { return Ok(false) };
        let at = self.source.offset() + KEYWORD.len() as u64;
        let Some(name) = name(rest, at).filter(|name| rest[name.text.len()] == b'(') else {
            return Ok(false);
        };
        sink.event(Event::Constraint(name))?;
        self.source.consume(KEYWORD.len() + name.text.len() + 1);
        Ok(true)
    }

    /// Reads the type and name of a plain variable.
    #[inline(always)]
    pub(super) fn fast_variable_head<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
    ) -> Step<Option<Type<'static>>> {
        let at = self.source.offset();
        let Some((base, domain, name)) = variable_head(self.source.rest(), at) else {
            return Ok(None);
        };
        let plain =
            Type { base, domain: Domain::Any, is_var: true, is_set: false, shape: Shape::Single };
        sink.event(Event::Declaration(&Type { domain, ..plain }, name))?;
        self.source.consume((name.at - at) as usize + name.text.len());
        Ok(Some(plain))
    }

    /// Skips annotations that the sink has not asked for. True means that `;` is next.
    #[inline(always)]
    pub(super) fn fast_skip_annotations(&mut self) -> bool {
        let mut rest = self.source.rest();
        while rest.first() != Some(&b';')
            && let Some(after) = after_annotation(rest)
        {
            rest = after;
        }
        let is_at_end = rest.first() == Some(&b';');
        self.source.consume(self.source.rest().len() - rest.len());
        is_at_end
    }

    /// Reads atoms that a comma or `closer` follows directly, and adds their number to `length`.
    /// True means that the list is closed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fast_values<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        closer: u8,
        coercion: Coercion,
        length: &mut u64,
    ) -> Step<bool> {
        if self.muted {
            return Ok(false);
        }
        let (start, mut rest) = (self.source.offset(), self.source.rest());
        let (mut at, mut closed) = (start, false);
        // One copy for each kind of atom lets the sink's own choice by kind fold away.
        macro_rules! pass_on {
            ($atom:expr) => {{
                let Some(atom) = $atom.filter(|atom| !coercion.changes(atom.kind)) else { break };
                let [next, after @ ..] = &rest[atom.text.len()..] else { break };
                if *next != b',' && *next != closer {
                    break;
                }
                sink.event(Event::Value(Piece::Atom(atom)))?;
                *length += 1;
                at += atom.text.len() as u64 + 1;
                (rest, closed) = (after, *next == closer);
            }};
        }
        while !closed && let Some(&first) = rest.first() {
            if first <= b'9'
                && *length >= SHORT_LIST
                && closer == b']'
                && coercion != Coercion::ToFloat
                && let Some(run) = Integers::starting(rest, at)
            {
                sink.integers(run)?;
                *length += run.count();
                (at, rest) = (at + run.len() as u64, &rest[run.len()..]);
                continue;
            }
            if first <= b'9' {
                pass_on!(digits(rest, at));
            } else if first == b'[' {
                break;
            } else if let Some(name) = name(rest, at) {
                pass_on!(Some(name));
            } else {
                pass_on!(boolean(rest, at));
            }
        }
        self.source.consume((at - start) as usize);
        Ok(closed)
    }
}
