//! What the shortcuts for items share: a cursor that counts the events it has passed on.

use std::io::Read;

use super::Taken;
use super::elements::find_run;
use super::lexemes::{FoundAtom, Window, is_space};
use super::state::TokenBuffer;
use crate::base::fault::{Step, Stop};
use crate::event::{
    Atom, Coercion, Elements, Event, Kind, Piece, Sink, Text, TokenKind, Wants, is_word_byte,
};
use crate::input::Source;
use crate::parse::limit::TOKEN_LIMIT;

/// The elements of a longer array are found in runs.
pub(super) const SHORT_ARRAY: usize = 12;

/// `None` from any method means that the item is given up.
pub(super) struct Item<'a, S> {
    pub rest: &'a [u8],
    /// The offset where `rest` ends.
    end: u64,
    sink: &'a mut S,
    pub wants: Wants,
    heard: usize,
    stop: &'a mut Option<Box<Stop>>,
}

/// Reads items until one ends at or after `until`. `draft` takes what it can of a text, in the way of
/// [`super::plain`], and `lead` says how many bytes precede the next item.
#[inline]
pub(super) fn items<S: Sink>(
    source: &mut Source<dyn Read + '_>,
    (sink, wants): (&mut S, Wants),
    until: u64,
    draft: impl Fn(&[u8], usize, &mut S) -> usize,
    lead: impl Fn(&[u8]) -> Option<usize>,
    mut read: impl FnMut(&mut Item<'_, S>) -> Option<()>,
) -> Step<Taken> {
    loop {
        let wanted = usize::try_from(until.saturating_sub(source.offset())).unwrap_or(usize::MAX);
        let drafted = draft(source.rest(), wanted, sink);
        source.consume(drafted);
        if drafted > 0 && drafted >= wanted {
            return Ok(Taken::Items);
        }
        let Some(lead) = lead(source.rest()) else { return Ok(Taken::Events(0)) };
        if wants.item_starts {
            sink.event(Event::Start(source.location(source.offset() + lead as u64)))?;
        }
        let (text, mut stop) = (source.rest(), None);
        let end = source.offset() + text.len() as u64;
        let heard = usize::from(wants.item_starts);
        let mut item = Item { rest: &text[lead..], end, sink, wants, heard, stop: &mut stop };
        if read(&mut item).is_none() {
            let heard = item.heard;
            return stop.map_or(Ok(Taken::Events(heard)), Err);
        }
        let len = text.len() - item.rest.len();
        source.consume(len);
        if source.offset() >= until {
            return Ok(Taken::Items);
        }
    }
}

impl<'a, S: Sink> Item<'a, S> {
    pub fn offset(&self) -> u64 {
        self.end - self.rest.len() as u64
    }

    /// Inlined, so that the sink's choice by the kind of event folds away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn emit(&mut self, event: Event<'_>) -> Option<()> {
        self.heard += 1;
        self.sink.event(event).map_err(|stop| *self.stop = Some(stop)).ok()
    }

    /// Passes on the atom that comes next, by one call for each kind so that it folds too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn emit_atom(&mut self, (kind, quotes, len): FoundAtom) -> Option<()> {
        if kind == TokenKind::Name {
            let at = self.offset();
            self.rest = self.rest.get(quotes..)?;
            let name = Atom { at, ..self.take(Kind::Name, len)? };
            self.emit(Event::Value(Piece::Atom(name)))
        } else {
            let literal =
                self.take(if kind == TokenKind::Int { Kind::Int } else { Kind::Bool }, len)?;
            self.emit(Event::Value(Piece::Atom(literal)))
        }
    }

    /// Passes on the elements that come next, for as long as each is an `atom` with a comma. It gives
    /// their number.
    pub fn emit_run(
        &mut self,
        tokens: &mut TokenBuffer,
        atom: impl Fn(&Window) -> Option<FoundAtom> + Copy,
        coercion: Coercion,
    ) -> Option<u64> {
        let mut count = 0;
        while let Some((elements, len)) = find_run(self.rest, self.offset(), tokens, atom) {
            (!elements.are_changed_by(coercion)).then_some(())?;
            self.heard += elements.tokens.len();
            count += elements.tokens.len() as u64;
            self.sink.elements(elements).map_err(|stop| *self.stop = Some(stop)).ok()?;
            self.rest = &self.rest[len..];
        }
        Some(count)
    }

    /// Passes on `name` or `name(argument)` as an annotation, if the sink wants those.
    #[inline]
    pub fn emit_annotation(&mut self, name: Atom<'_>, argument: Option<Atom<'_>>) -> Option<()> {
        // The shortcuts count no lines and columns inside an item.
        if self.wants.spans {
            return None;
        }
        if self.wants.annotations {
            let heard = annotate(self.sink, name, argument);
            self.heard += heard.map_err(|stop| *self.stop = Some(stop)).ok()?;
        }
        Some(())
    }

    /// The name that comes next, of any length.
    #[cold]
    pub fn long_name(&mut self) -> Option<Atom<'a>> {
        let len = self.rest.iter().take(TOKEN_LIMIT).position(|&byte| !is_word_byte(byte))?;
        let atom = Atom::new(Kind::Name, &self.rest[..len], self.offset());
        self.rest = &self.rest[len..];
        (len >= Elements::WINDOW && !atom.bytes()[0].is_ascii_digit()).then_some(atom)
    }

    pub fn window(&self) -> Option<&'a Window> {
        self.rest.first_chunk()
    }

    /// Makes the next `len` bytes an atom.
    #[inline]
    pub fn take(&mut self, kind: Kind, len: usize) -> Option<Atom<'a>> {
        let atom = Atom { kind, text: Text::prefix_of(self.window()?, len), at: self.offset() };
        self.rest = self.rest.get(len..)?;
        Some(atom)
    }

    /// Skips `text` if it is next, with no space before it.
    #[inline]
    pub fn eat<const N: usize>(&mut self, text: &[u8; N]) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Skips space, and gives the byte after it.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest {
                [byte, ..] if byte > b' ' => return Some(byte),
                [byte, ref rest @ ..] if is_space(byte) => self.rest = rest,
                _ => return None,
            }
        }
    }

    /// Skips space and then `byte`.
    #[inline]
    pub fn expect(&mut self, byte: u8) -> Option<()> {
        self.peek()?;
        self.eat(&[byte]).then_some(())
    }
}

/// It gives the number of events.
fn annotate(sink: &mut dyn Sink, name: Atom<'_>, argument: Option<Atom<'_>>) -> Step<usize> {
    sink.event(Event::Annotation)?;
    let pieces = [Some(Piece::CallOpen(name)), argument.map(Piece::Atom), Some(Piece::CallClose)];
    pieces
        .into_iter()
        .flatten()
        .try_fold(1, |count, piece| sink.event(Event::Value(piece)).map(|()| count + 1))
}
