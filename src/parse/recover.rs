//! Finds the next item after a syntax error, for consumers that carry on.

use std::io::Read;

use super::token::{self, QuotedPiece, Token};
use super::{Atom, Event, Kind, Parser, Sink};
use crate::fault::Step;
use crate::input::BLOCK;

const ITEM_KEYWORDS: [&str; 5] = ["constraint", "solve", "predicate", "var", "array"];

impl<R: Read> Parser<R> {
    /// Skips past the next `;`, or up to a keyword that seems to start an item.
    ///
    /// `var` and `array` stand inside items too, so they count only at the start of a line or
    /// where the error was found, as after a missing `;`.
    pub fn recover<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        self.seen.any_item = true;
        // Messages read ahead without dropping anything, and a run of errors may never refill.
        if self.source.consumed_len() > BLOCK {
            self.source.make_room(self.remembered_offsets(sink));
        }
        let error_at = self.source.offset();
        let mut colons = 0;
        while let Some(byte) = self.peek(sink)? {
            let at = self.source.offset();
            if at > self.marks.item {
                let starts_line = self
                    .source
                    .bytes_from(at - 1)
                    .is_some_and(|bytes| matches!(bytes[0], b'\n' | b'\r'));
                for keyword in ITEM_KEYWORDS.into_iter().take(if starts_line || at == error_at {
                    5
                } else {
                    3
                }) {
                    if self.is_at(sink, keyword)? {
                        return Ok(());
                    }
                }
            }
            let token = self.lex(sink, token::atom)?;
            let len = token.map_or(1, |(_, len)| len);
            if let (Some((Token::Name, _)), 1) = (token, colons) {
                sink.event(Event::UnreadDeclaration(Atom::new(
                    Kind::Name,
                    &self.source.rest()[..len],
                    at,
                )))?;
            }
            self.source.consume(len);
            colons = if byte == b':' { colons + 1 } else { 0 };
            match token {
                Some((Token::Quote(quote), _)) => self.skip_quoted(sink, quote)?,
                None if byte == b';' => break,
                _ => {}
            }
        }
        Ok(())
    }

    fn skip_quoted<S: Sink + ?Sized>(&mut self, sink: &mut S, quote: u8) -> Step {
        while let Some((piece, len)) = self.lex(sink, token::quoted_piece(quote))? {
            self.source.consume(len);
            if let QuotedPiece::Close = piece {
                break;
            }
        }
        Ok(())
    }
}
