//! Runs the token grammar over the buffer, and refills it when a token reaches the buffer's end.

use std::borrow::Cow;
use std::io::Read;

use bstr::ByteSlice;
use winnow::error::ErrMode;
use winnow::stream::{Partial, StreamIsPartial};

use super::token::{self, Input, Lexed, QuotedPiece, TOKEN_LIMIT, Token, is_word_byte};
use super::{Kind, Parser, Sink, fast};
use crate::DiagnosticKind;
use crate::fault::{Fault, Step, Stop};
use crate::input::text::{abridged, decode_token};

impl<R: Read> Parser<R> {
    /// Waits for more input. False means that there is none.
    #[cold]
    pub(super) fn refill<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<bool> {
        if self.source.is_complete() {
            return Ok(false);
        }
        sink.pause()?;
        if self.source.is_crowded() {
            self.source.make_room(self.remembered_offsets(sink));
        }
        self.source.refill().map_err(|cause| Box::new(Stop::Read(cause)))
    }

    /// Matches `grammar` at the cursor, and gives its result and length. It consumes nothing.
    pub(super) fn lex<S: Sink + ?Sized, T>(
        &mut self,
        sink: &mut S,
        mut grammar: impl FnMut(&mut Input<'_>) -> Lexed<T>,
    ) -> Step<Option<(T, usize)>> {
        loop {
            let rest = self.source.rest();
            let mut input = Partial::new(rest);
            if self.source.is_complete() {
                let _ = input.complete();
            }
            match grammar(&mut input) {
                Ok(token) if rest.len() - input.len() <= TOKEN_LIMIT => {
                    return Ok(Some((token, rest.len() - input.len())));
                }
                // A number ends up to three bytes before that is known, as in `1e+;`.
                Err(ErrMode::Incomplete(_)) if rest.len() <= TOKEN_LIMIT + 3 => {
                    self.await_token_end(sink)?
                }
                Ok(_) | Err(ErrMode::Incomplete(_)) => {
                    return too_long(self.source.offset()).stop();
                }
                Err(_) => return Ok(None),
            }
        }
    }

    /// Refills until the token at the cursor may have ended, so that a long one that arrives in
    /// small pieces is not scanned again for each.
    fn await_token_end<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        const SHORT: usize = 64;
        loop {
            let known = self.source.rest().len();
            if !self.refill(sink)? {
                return Ok(());
            }
            let rest = self.source.rest();
            if known < SHORT
                || rest.len() > TOKEN_LIMIT
                || !rest[known..].iter().copied().all(is_word_byte)
            {
                return Ok(());
            }
        }
    }

    /// Consumes the next token if it is this one byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn eat<S: Sink + ?Sized>(&mut self, sink: &mut S, byte: u8) -> Step<bool> {
        let found = self.source.rest().first() == Some(&byte) || self.peek(sink)? == Some(byte);
        self.source.consume(usize::from(found));
        Ok(found)
    }

    #[inline(always)]
    pub(super) fn expect<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        byte: u8,
        expected: &str,
    ) -> Step {
        if self.eat(sink, byte)? { Ok(()) } else { self.expected(sink, expected) }
    }

    /// Consumes the next token if it is this keyword or symbol.
    #[inline(always)]
    pub(super) fn accept<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        text: &'static str,
    ) -> Step<bool> {
        let found = self.is_at(sink, text)?;
        self.source.consume(if found { text.len() } else { 0 });
        Ok(found)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_at<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        text: &'static str,
    ) -> Step<bool> {
        let first = text.as_bytes()[0];
        if self.peek(sink)? != Some(first) {
            Ok(false)
        } else if is_word_byte(first) {
            Ok(self.lex(sink, token::keyword(text))?.is_some())
        } else {
            Ok(self.lex(sink, token::symbol(text))?.is_some())
        }
    }

    /// Reads a name or a literal into `self.token`, if its kind is one that `fits`.
    pub(super) fn read_token<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        expected: &str,
        fits: impl Fn(Kind) -> bool,
    ) -> Step {
        self.peek(sink)?;
        self.token.at = self.source.offset();
        if let Some(atom) =
            fast::atom(self.source.rest(), self.token.at).filter(|atom| fits(atom.kind))
        {
            self.token.set(atom.kind, atom.bytes());
            self.source.consume(self.token.text.len());
            return Ok(());
        }
        match self.lex(sink, token::atom)? {
            Some((token, len)) if fits(kind_of(token)) => self.take_token(sink, token, len),
            _ => self.expected(sink, expected),
        }
    }

    pub(super) fn read_name<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        self.read_token(sink, "a name", |kind| matches!(kind, Kind::Name | Kind::QuotedName))
    }

    /// Reads an integer, and leaves `self.token` alone.
    pub(super) fn read_integer<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        expected: &str,
    ) -> Step<i64> {
        self.peek(sink)?;
        let Some((Token::Integer { radix, prefix }, len)) = self.lex(sink, token::atom)? else {
            return self.expected(sink, expected);
        };
        let value = integer(&self.source.rest()[..len], radix, prefix, self.source.offset())?;
        self.source.consume(len);
        Ok(value)
    }

    fn take_token<S: Sink + ?Sized>(&mut self, sink: &mut S, token: Token, len: usize) -> Step {
        let (written, at) = (&self.source.rest()[..len], self.token.at);
        let mut digits = itoa::Buffer::new();
        let text = match token {
            Token::Integer { radix, prefix } => {
                digits.format(integer(written, radix, prefix, at)?).as_bytes()
            }
            Token::Quote(_) => b"",
            _ => written.strip_prefix(b"+").unwrap_or(written),
        };
        self.token.set(kind_of(token), text);
        self.source.consume(len);
        match token {
            Token::Quote(quote) => self.read_quoted(sink, quote),
            Token::Float if !self.token.view().float().is_some_and(f64::is_finite) => {
                let message = format!("the float {} is beyond the range of f64", self.token.view());
                Fault::new(DiagnosticKind::NumberRange, at, message).stop()
            }
            _ => Ok(()),
        }
    }

    /// Reads up to the closing quote, piece by piece, so nothing is scanned twice.
    fn read_quoted<S: Sink + ?Sized>(&mut self, sink: &mut S, quote: u8) -> Step {
        let (at, noun) = (self.token.at, if quote == b'"' { "string" } else { "quoted name" });
        loop {
            let rest = self.source.rest();
            let plain = rest.find_byteset(b"\"'\\\n\r\0").unwrap_or(rest.len());
            self.token.text.extend_from_slice(&rest[..plain]);
            self.source.consume(plain);
            if self.token.text.len() > TOKEN_LIMIT {
                return too_long(at).stop();
            }
            let Some((piece, len)) = self.lex(sink, token::quoted_piece(quote))? else {
                let is_cut_off = matches!(self.source.rest(), [] | [b'\\']);
                let kind = if is_cut_off { DiagnosticKind::CutOff } else { DiagnosticKind::Syntax };
                let help =
                    format!("a {noun} ends with {} on the line where it starts", char::from(quote));
                return Fault::new(kind, at, format!("this {noun} is never closed"))
                    .help(help)
                    .stop();
            };
            match piece {
                QuotedPiece::Byte(byte) => self.token.text.push(byte),
                QuotedPiece::Close => break self.source.consume(len),
                QuotedPiece::BeyondByte => {
                    let message = "this octal escape is beyond `\\377`, the greatest byte";
                    return Fault::new(DiagnosticKind::Syntax, self.source.offset(), message)
                        .stop();
                }
                QuotedPiece::Nul => {
                    let message = format!("a {noun} cannot hold a NUL byte");
                    return Fault::new(DiagnosticKind::Syntax, self.source.offset(), message)
                        .stop();
                }
            }
            self.source.consume(len);
        }
        if let Cow::Owned(text) = decode_token(&self.token.text) {
            self.token.text = text.into_bytes();
        }
        if self.token.text.len() > TOKEN_LIMIT { too_long(at).stop() } else { Ok(()) }
    }
}

fn kind_of(token: Token) -> Kind {
    match token {
        Token::Name => Kind::Name,
        Token::Bool => Kind::Bool,
        Token::Infinity => Kind::Infinity,
        Token::Integer { .. } => Kind::Int,
        Token::Float => Kind::Float,
        Token::Absent => Kind::Absent,
        Token::Quote(b'"') => Kind::String,
        Token::Quote(_) => Kind::QuotedName,
    }
}

fn integer(written: &[u8], radix: u32, prefix: usize, at: u64) -> Step<i64> {
    let magnitude =
        written[prefix..].to_str().ok().and_then(|digits| u64::from_str_radix(digits, radix).ok());
    let sign = if written[0] == b'-' { -1 } else { 1 };
    magnitude.and_then(|magnitude| i64::try_from(sign * i128::from(magnitude)).ok()).ok_or_else(
        || {
            let message = format!("the integer {} is beyond 64 bits", abridged(written));
            Fault::new(DiagnosticKind::NumberRange, at, message).into()
        },
    )
}

fn too_long(at: u64) -> Fault {
    let message =
        format!("this name, number or string is past the limit of {} MiB", TOKEN_LIMIT >> 20);
    Fault::new(DiagnosticKind::Limit, at, message)
}
