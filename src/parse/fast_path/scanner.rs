//! What the scanners of both syntaxes share: atoms, arrays and argument lists.
//!
//! `None` from any method means that the item is left to the grammar.

use super::elements::{TokenBuffer, find_run};
use super::lexemes::{FoundAtom, SMALL_DIGITS, Window, integer_len, is_space};
use crate::event::{
    Elements, MOST_PLAIN_ARGUMENTS, PlainAnnotation, PlainValue, Record, Token, TokenKind,
};

/// The elements of a longer array are found in runs.
const SHORT_ARRAY: u32 = 12;
/// A longer item may well end beyond the buffer, and the grammar would then read it a second time.
pub(super) const MOST_ELEMENTS: usize = 2048;

pub(super) struct Scanner<'a> {
    text: &'a [u8],
    /// The offset of `text`.
    pub at: u64,
    pub rest: &'a [u8],
    pub record: &'a mut Record,
    tokens: &'a mut TokenBuffer,
    wants_annotations: bool,
}

impl<'a> Scanner<'a> {
    #[inline(always)]
    pub fn new(
        text: &'a [u8],
        at: u64,
        record: &'a mut Record,
        tokens: &'a mut TokenBuffer,
        wants_annotations: bool,
    ) -> Self {
        record.values.clear();
        record.elements.clear();
        record.annotations.clear();
        Self { text, at, rest: text, record, tokens, wants_annotations }
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    #[inline(always)]
    pub fn bytes(&self, token: Token) -> &'a [u8] {
        &self.text[token.start as usize..][..token.len.into()]
    }

    /// Skips `text` if it is next, with no space before it.
    #[inline(always)]
    pub fn eat<const N: usize>(&mut self, text: &[u8; N]) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    #[inline(always)]
    pub fn skip_space(&mut self) {
        while let [byte @ ..=b' ', rest @ ..] = self.rest
            && is_space(*byte)
        {
            self.rest = rest;
        }
    }

    /// Skips `text` and any space around it, if it is next.
    #[inline(always)]
    pub fn accept<const N: usize>(&mut self, text: &[u8; N]) -> bool {
        self.skip_space();
        self.eat(text).then(|| self.skip_space()).is_some()
    }

    #[inline(always)]
    pub fn expect<const N: usize>(&mut self, text: &[u8; N]) -> Option<()> {
        self.accept(text).then_some(())
    }

    /// Skips the item's last byte. Sinks copy tokens in blocks, so there must be text after it.
    #[inline(always)]
    pub fn finish(&mut self, last: u8) -> Option<()> {
        self.skip_space();
        (self.eat(&[last]) && self.rest.len() >= Elements::WINDOW).then_some(())
    }

    /// Makes a token of the atom that comes next.
    #[inline(always)]
    pub fn take(&mut self, (kind, quotes, len): FoundAtom) -> Option<Token> {
        let token = Token {
            start: (self.position() + quotes) as u32,
            len: len as u16,
            kind,
            quotes: quotes as u8,
        };
        self.rest = self.rest.get(len + 2 * quotes..)?;
        Some(token)
    }

    #[inline(always)]
    pub fn atom(&mut self, find: impl Fn(&Window) -> Option<FoundAtom>) -> Option<Token> {
        let found = find(self.rest.first_chunk()?)?;
        (found.0 != TokenKind::Int || found.2 <= SMALL_DIGITS).then(|| self.take(found))?
    }

    #[inline(always)]
    pub fn integer(&mut self) -> Option<Token> {
        let len = integer_len(self.rest.first_chunk()?).filter(|&len| len <= SMALL_DIGITS)?;
        self.take((TokenKind::Int, 0, len))
    }

    #[inline(always)]
    pub fn annotate(
        &mut self,
        name: Token,
        implied_name: Option<&'static str>,
        argument: Option<Token>,
    ) {
        if self.wants_annotations {
            self.record.annotations.push(PlainAnnotation { name, implied_name, argument });
        }
    }

    /// Skips a comma and the space after it, or else `closer`. True means the latter.
    #[inline(always)]
    fn list_ends(&mut self, closer: u8) -> Option<bool> {
        if self.eat(b",") {
            self.skip_space();
            return Some(false);
        }
        self.eat(&[closer]).then_some(true)
    }

    /// Adds an array of atoms to the record, from just after its `[`.
    #[inline(always)]
    pub fn array(&mut self, find: impl Fn(&Window) -> Option<FoundAtom> + Copy) -> Option<()> {
        let (open, first) = (self.position() as u32 - 1, self.record.elements.len() as u32);
        let (mut count, mut are_integers, mut is_closed) = (0, true, self.eat(b"]"));
        while !is_closed {
            let element = self.atom(find)?;
            self.record.elements.push(element);
            (count, are_integers) = (count + 1, are_integers && element.kind == TokenKind::Int);
            is_closed = self.list_ends(b']')?;
            if count == SHORT_ARRAY && !is_closed {
                let (end, are_all_integers) =
                    runs(self.text, self.position(), self.tokens, &mut self.record.elements, find)?;
                (self.rest, are_integers) = (&self.text[end..], are_integers && are_all_integers);
                self.skip_space();
            }
        }
        let elements = first..self.record.elements.len() as u32;
        self.record.values.push(PlainValue::Array { open, elements, are_integers });
        Some(())
    }

    /// Adds atoms and arrays to the record, up to `closer`. Only the text form `has_ranges`.
    #[inline(always)]
    pub fn arguments(
        &mut self,
        find: impl Fn(&Window) -> Option<FoundAtom> + Copy,
        has_ranges: bool,
        closer: u8,
    ) -> Option<()> {
        for _ in 0..MOST_PLAIN_ARGUMENTS {
            if self.eat(b"[") {
                self.array(find)?;
            } else {
                let atom = self.atom(find)?;
                let is_range = has_ranges && self.eat(b"..");
                let value = if is_range {
                    PlainValue::Range(
                        Some(atom).filter(|low| low.kind == TokenKind::Int)?,
                        self.integer()?,
                    )
                } else {
                    PlainValue::Atom(atom)
                };
                self.record.values.push(value);
            }
            if self.list_ends(closer)? {
                return Some(());
            }
        }
        None
    }
}

/// Adds the elements from `start` on that each have a comma. It returns their end, and whether all are integers.
#[inline(never)]
fn runs(
    text: &[u8],
    mut start: usize,
    tokens: &mut TokenBuffer,
    elements: &mut Vec<Token>,
    find: impl Fn(&Window) -> Option<FoundAtom> + Copy,
) -> Option<(usize, bool)> {
    let mut are_integers = true;
    while let Some((run, end)) = find_run(text, start, 0, tokens, find) {
        (!run.has_long_integer && elements.len() + run.tokens.len() <= MOST_ELEMENTS)
            .then_some(())?;
        elements.extend_from_slice(run.tokens);
        (start, are_integers) = (end, are_integers && run.are_small_integers);
    }
    Some((start, are_integers))
}
