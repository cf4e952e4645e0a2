//! Writes the commonest plain items without their events.
//!
//! The text of each fact comes from the same functions that the events use, so no format spells one twice.

use super::buffer::Out;
use super::layout::{Layout, annotation_argument_stem, annotation_fact};
use super::line::put_fact;
use super::put::Put;
use super::row::{ElementEnd, Row};
use super::term;
use super::writer::Writer;
use crate::event::{Atom, Kind, PlainItem, PlainValue, Text, Token, TokenKind};

/// Runs `$write` with the atom of `$token`. Each kind gets a copy, in which every choice by kind is
/// made at compile time.
macro_rules! for_atom {
    ($item:expr, $token:expr, |$atom:ident| $write:expr) => {{
        let token: Token = $token;
        let text = $item.atom(token).text;
        if token.kind == TokenKind::Name {
            let $atom = Atom { kind: Kind::Name, text, at: 0 };
            $write
        } else {
            // A Boolean is written as an integer is.
            let $atom = Atom { kind: Kind::Int, text, at: 0 };
            $write
        }
    }};
}

/// The term of a constraint: `c` and its number.
#[derive(Clone, Copy)]
pub(super) struct ConstraintId {
    bytes: [u8; 32],
    len: usize,
}

impl ConstraintId {
    pub fn new(number: u64) -> Self {
        let (mut bytes, mut digits) = ([b'c'; 32], itoa::Buffer::new());
        let digits = digits.format(number).as_bytes();
        bytes[1..=digits.len()].copy_from_slice(digits);
        Self { bytes, len: 1 + digits.len() }
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        Text::prefix_of(&self.bytes, self.len)
    }

    /// Makes it the id of constraint `number`, which is the next.
    #[inline]
    pub fn advance_to(&mut self, number: u64) {
        match &mut self.bytes[self.len - 1] {
            b'9' => *self = Self::new(number),
            last => *last += 1,
        }
    }
}

/// Writes a constraint that has no range as an argument. `row` is scratch space.
#[inline(always)]
pub(super) fn constraint<W: Writer>(
    out: &mut Out<'_>,
    id: Text<'_>,
    item: &PlainItem<'_>,
    row: &mut Row,
) {
    put_fact!(out, |out| term::constraint_fact::<W::Names>(out, id, W::COMMA, item.name()));
    for (digit, value) in (b'0'..).zip(&item.record.values) {
        let (elements, are_integers) = match value {
            PlainValue::Array { elements, are_integers, .. } => (elements, *are_integers),
            &(PlainValue::Atom(token) | PlainValue::Range(token, _)) => {
                for_atom!(item, token, |atom| put_fact!(out, |out| argument_fact::<W>(
                    out, id, digit, atom
                )));
                continue;
            }
        };
        if let Some(end) = W::ARRAY_ARGUMENT_END {
            put_fact!(out, |out| array_fact::<W>(out, id, digit, end));
        }
        let elements = item.elements(elements, are_integers);
        if elements.tokens.len() > 10 {
            row.restart(|stem| element_stem::<W>(stem, id, digit));
            row.put_elements::<W::Elements>(out, elements);
            continue;
        }
        for (position, &token) in (b'0'..).zip(elements.tokens) {
            for_atom!(item, token, |atom| put_fact!(out, |out| element_fact::<W>(
                out,
                id,
                digit,
                &[position, 0, 0, 1],
                atom
            )));
        }
    }
}

#[inline(always)]
pub(super) fn argument_fact<W: Writer>(
    out: &mut impl Put,
    id: Text<'_>,
    digit: u8,
    value: Atom<'_>,
) {
    argument::<W>(out, id, digit);
    W::end_argument(out, value);
}

#[inline(always)]
pub(super) fn array_fact<W: Writer>(out: &mut impl Put, id: Text<'_>, digit: u8, end: &str) {
    argument::<W>(out, id, digit);
    out.put_str(W::COMMA);
    out.put_str(end);
}

/// `position` has its digits at the start, and their number in the last byte.
#[inline(always)]
pub(super) fn element_fact<W: Writer>(
    out: &mut impl Put,
    id: Text<'_>,
    digit: u8,
    position: &[u8; 4],
    value: Atom<'_>,
) {
    element_stem::<W>(out, id, digit);
    out.put_block(position, usize::from(position[3] & 3));
    <W::Elements as ElementEnd>::put(out, value);
}

#[inline(always)]
fn argument<W: Writer>(out: &mut impl Put, id: Text<'_>, digit: u8) {
    W::argument_stem(out, id);
    out.put(&[digit]);
}

#[inline(always)]
fn element_stem<W: Writer>(out: &mut impl Put, id: Text<'_>, digit: u8) {
    argument::<W>(out, id, digit);
    out.put_str(W::BEFORE_ELEMENT_POSITION);
}

/// `owner` is the name of a declaration, or with `Kind::Int` the id of a constraint, which is not quoted.
#[inline(always)]
pub(super) fn annotations<W: Writer>(out: &mut Out<'_>, owner: Atom<'_>, item: &PlainItem<'_>) {
    #[inline(always)]
    fn id<W: Writer>(out: &mut impl Put, owner: Atom<'_>, digit: u8) {
        out.put(b"ann(");
        term::atom::<W::Names>(out, owner);
        out.put(&[b',', digit, b')']);
    }
    for (digit, (name, argument)) in (b'0'..).zip(item.annotations()) {
        put_fact!(out, |out| annotation_fact::<W::Names, _>(
            out,
            #[inline(always)]
            |out| id::<W>(out, owner, digit),
            name
        ));
        if let Some(argument) = argument {
            put_fact!(out, |out| {
                annotation_argument_stem(
                    out,
                    #[inline(always)]
                    |out| id::<W>(out, owner, digit),
                );
                out.put(b"0");
                <Layout<W::Names> as ElementEnd>::put(out, argument);
            });
        }
    }
}
