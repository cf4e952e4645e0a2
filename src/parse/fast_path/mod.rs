//! The fast path: scanners for what the MiniZinc compiler writes most, straight from the buffer.
//!
//! A scanner fills a [`Record`] with a whole plain item, or gives up and leaves the item to the grammar.
//! Nothing reaches the sink before the item's end, so giving up leaves no trace. The fact writer is first
//! offered the `direct` route, which needs no record. The grammar alone defines
//! the language, and property tests compare the two by switching the fast path off.

mod direct;
mod elements;
mod json;
mod lexemes;
mod scanner;
#[cfg(test)]
mod tests;
mod text;

use std::io::Read;

use memchr::memchr2;

use self::elements::{TokenBuffer, find_run};
use self::lexemes::{FoundAtom, Window, json_atom, text_atom};
use self::scanner::Scanner;
use super::json::{Section, State};
use crate::base::fault::Step;
use crate::event::{
    Elements, Kind, PlainItem, RawItems, Record, Sink, TokenKind, Wants, is_word_byte,
};
use crate::input::Source;

pub(crate) use direct::{ItemWriter, write_directly};
pub(crate) use elements::whole_elements;

/// The first route that an item is offered.
#[derive(Clone, Copy)]
enum Route {
    Direct { is_json: bool },
    Record,
}

#[derive(Default)]
pub(crate) struct FastPath {
    pub is_off: bool,
    tokens: TokenBuffer,
    record: Record,
}

#[expect(clippy::redundant_closure, reason = "a function that is passed by name is not inlined")]
impl FastPath {
    /// Reads plain items of the text form. It returns true if one has ended at or after the offset
    /// `until`, and false if the next is for the grammar.
    pub fn text_items(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        sink: &mut dyn Sink,
        wants: Wants,
        until: u64,
    ) -> Step<bool> {
        self.items(
            source,
            sink,
            (wants, Route::Direct { is_json: false }),
            until,
            b"",
            #[inline(always)]
            |scanner| text::item(scanner),
        )
    }

    /// The same for the variables or constraints of the JSON form, each with the comma before it.
    pub fn json_items(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        state: &mut State,
        sink: &mut dyn Sink,
        wants: Wants,
        until: u64,
    ) -> Step<bool> {
        match state.running_section().filter(|_| !wants.spans) {
            Some(Section::Variables) => self.items(
                source,
                sink,
                (wants, Route::Record),
                until,
                b",",
                #[inline(always)]
                |scanner| json::variable(scanner, &mut state.names),
            ),
            Some(Section::Constraints) => self.items(
                source,
                sink,
                (wants, Route::Direct { is_json: true }),
                until,
                b",",
                #[inline(always)]
                |scanner| json::constraint(scanner),
            ),
            _ => Ok(false),
        }
    }

    /// `scan` must end with [`Scanner::finish`]. It must be inlined, so that the scanner stays in registers.
    #[inline(always)]
    fn items<const N: usize>(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        sink: &mut dyn Sink,
        (wants, route): (Wants, Route),
        until: u64,
        separator: &[u8; N],
        mut scan: impl FnMut(&mut Scanner<'_>) -> Option<()>,
    ) -> Step<bool> {
        let route = if wants.annotations || wants.item_starts { Route::Record } else { route };
        while !self.is_off {
            if let Route::Direct { is_json } = route {
                let wanted =
                    usize::try_from(until.saturating_sub(source.offset())).unwrap_or(usize::MAX);
                let len = sink.raw_items(RawItems { text: source.rest(), wanted, is_json });
                source.consume(len);
                if len > 0 && source.offset() >= until {
                    return Ok(true);
                }
            }
            let (text, at) = (source.rest(), source.offset());
            let mut scanner =
                Scanner::new(text, at, &mut self.record, &mut self.tokens, wants.annotations);
            let is_separated = scanner.eat(separator);
            scanner.skip_space();
            let start = scanner.position();
            if !is_separated || scan(&mut scanner).is_none() {
                break;
            }
            let len = scanner.position();
            if wants.spans && memchr2(b'\n', b'\r', &text[start..len]).is_some() {
                break;
            }
            let (start, end) =
                (wants.item_starts.then(|| source.location(at + start as u64)), at + len as u64);
            sink.plain_item(&PlainItem {
                record: &self.record,
                text: source.rest(),
                at,
                end,
                start,
            })?;
            source.consume(len);
            if end >= until {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For the grammar, inside an array: passes on the elements that come next, while each is a plain
    /// atom with a comma.
    pub fn text_elements(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        pass_on: &mut dyn FnMut(Elements<'_>) -> Step,
    ) -> Step {
        self.elements(source, text_atom, pass_on)
    }

    pub fn json_elements(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        pass_on: &mut dyn FnMut(Elements<'_>) -> Step,
    ) -> Step {
        self.elements(source, json_atom, pass_on)
    }

    fn elements(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        atom: impl Fn(&Window) -> Option<FoundAtom> + Copy,
        pass_on: &mut dyn FnMut(Elements<'_>) -> Step,
    ) -> Step {
        while !self.is_off
            && let Some((elements, len)) =
                find_run(source.rest(), 0, source.offset(), &mut self.tokens, atom)
        {
            pass_on(elements)?;
            source.consume(len);
        }
        Ok(())
    }

    /// For the grammar: the kind and length of the name or integer that `text` starts with.
    pub fn text_atom(&self, text: &[u8]) -> Option<(Kind, usize)> {
        let window = text.first_chunk().filter(|_| !self.is_off)?;
        match text_atom(window)? {
            (TokenKind::Name, _, len) => Some((Kind::Name, len)),
            (TokenKind::Int, _, len) => match window[len..] {
                [b'.', next, ..] => (next == b'.').then_some((Kind::Int, len)),
                _ => (!is_word_byte(window[len])).then_some((Kind::Int, len)),
            },
            _ => None,
        }
    }
}
