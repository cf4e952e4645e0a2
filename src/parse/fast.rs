//! Shortcuts for what the MiniZinc compiler writes most, straight from the buffer.
//!
//! Each either does exactly what the grammar would, or consumes nothing and leaves the place to
//! it. None applies unless `BLOCK` bytes are buffered, so input that is read a byte at a time
//! takes the grammar alone; the property tests hold the two equal that way.

use std::io::Read;

use wide::u8x16;

use super::token::{Token, classify, is_word_byte, starts_word};
use super::{
    Atom, BaseType, Coercion, Domain, Event, Kind, Parser, Piece, Shape, Sink, Text, Type,
};
use crate::fault::Step;

const BLOCK: usize = 32;

/// A bit for each byte that is a letter, a digit or `_`.
#[inline(always)]
fn word_bytes(bytes: [u8; 16]) -> u32 {
    let bytes = u8x16::new(bytes);
    let within = |bytes: u8x16, first: u8, last: u8| {
        let distance = bytes - u8x16::splat(first);
        distance.min(u8x16::splat(last - first)).simd_eq(distance)
    };
    let letters = within(bytes | u8x16::splat(0x20), b'a', b'z');
    (letters | within(bytes, b'0', b'9') | bytes.simd_eq(u8x16::splat(b'_'))).to_bitmask()
}

/// A name or a Boolean of less than `BLOCK` bytes.
#[inline(always)]
fn word(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    let block: &[u8; BLOCK] = rest.first_chunk()?;
    let len = (word_bytes(*block.first_chunk()?) | word_bytes(*block.last_chunk()?) << 16)
        .trailing_ones() as usize;
    if len == BLOCK || !starts_word(block[0]) {
        return None;
    }
    let kind = match classify(&block[..len]) {
        Token::Name => Kind::Name,
        Token::Bool => Kind::Bool,
        _ => return None,
    };
    Some(Atom { kind, text: Text::prefix_of(rest, len), at })
}

/// Up to eight decimal digits in canonical spelling, with their sign. What follows them decides
/// whether they are a whole token.
#[inline(always)]
fn digits(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let block: &[u8; BLOCK] = rest.first_chunk()?;
    let sign = usize::from(block[0] == b'-');
    let values = u64::from_le_bytes(*block[sign..].first_chunk()?) ^ (EACH * u64::from(b'0'));
    // A byte above 9 gets its top bit set. A carry only spoils bytes after the first such one.
    let non_digits = (values.wrapping_add(EACH * 0x76) | values) & (EACH * 0x80);
    let count = non_digits.trailing_zeros() as usize / 8;
    let is_canonical = (count > 0) & ((values as u8 != 0) | (sign + count == 1));
    is_canonical.then(|| Atom { kind: Kind::Int, text: Text::prefix_of(rest, sign + count), at })
}

/// A short name, Boolean or integer that is known to end inside the buffer.
#[inline(always)]
pub(super) fn atom(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    if starts_word(*rest.first()?) {
        return word(rest, at);
    }
    digits(rest, at).filter(|integer| match rest[integer.text.len()..] {
        [b'.', next, ..] => next == b'.',
        [next, ..] => !is_word_byte(next),
        [] => false,
    })
}

#[inline(always)]
fn name(rest: &[u8], at: u64) -> Option<Atom<'_>> {
    word(rest, at).filter(|word| word.kind == Kind::Name)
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

#[inline(always)]
fn skip_space(rest: &[u8]) -> &[u8] {
    rest.strip_prefix(b" ").unwrap_or(rest)
}

/// What follows `:: name` or `:: name(name)`, unless that annotation may give facts.
#[inline(always)]
fn after_annotation(rest: &[u8]) -> Option<&[u8]> {
    let rest = skip_space(skip_space(rest).strip_prefix(b"::")?);
    let len = name(rest, 0).filter(|_| !rest.starts_with(b"output_"))?.text.len();
    match &rest[len..] {
        [b'(', argument @ ..] => argument[name(argument, 0)?.text.len()..].strip_prefix(b")"),
        after @ ([b';' | b':', ..] | [b' ', b':' | b'=', ..] | [b' ', b' ', b'=', ..]) => {
            Some(after)
        }
        _ => None,
    }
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

    /// Skips simple annotations that the sink has not asked for.
    #[inline(always)]
    pub(super) fn fast_skip_annotations(&mut self) {
        let mut rest = self.source.rest();
        while let Some(after) = after_annotation(rest) {
            rest = after;
        }
        self.source.consume(self.source.rest().len() - rest.len());
    }

    /// Reads atoms that a comma or `closer` follows directly, and adds their number to `length`.
    /// True means that the list is closed.
    #[inline(always)]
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
            if first <= b'9' { pass_on!(digits(rest, at)) } else { pass_on!(word(rest, at)) }
        }
        self.source.consume((at - start) as usize);
        Ok(closed)
    }
}
