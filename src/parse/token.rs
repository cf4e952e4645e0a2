//! The grammar of tokens, as winnow parsers over input that may be incomplete.

use winnow::ascii::{digit1, hex_digit1, oct_digit1};
use winnow::combinator::{alt, dispatch, empty, fail, not, opt, peek, preceded, terminated};
use winnow::error::{EmptyError, ErrMode};
use winnow::prelude::*;
use winnow::stream::Partial;
use winnow::token::{any, none_of, one_of, take_while};

pub(super) use crate::event::is_word_byte;
use crate::input::text::BYTE_ORDER_MARK;

/// The limit on one name, number or string.
pub(crate) const TOKEN_LIMIT: usize = 1 << 20;

pub(super) type Input<'a> = Partial<&'a [u8]>;
pub(super) type Lexed<T> = Result<T, ErrMode<EmptyError>>;

#[inline(always)]
pub(super) fn starts_word(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[inline(always)]
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

#[derive(Clone, Copy)]
pub(super) enum Token {
    Name,
    Bool,
    Infinity,
    /// Its digits start after `prefix` bytes of sign and radix mark.
    Integer {
        radix: u32,
        prefix: usize,
    },
    Float,
    Absent,
    /// Only the opening quote. The rest comes from [`quoted_piece`].
    Quote(u8),
}

/// `atom = name | "true" | "false" | number | "<>" | '"' … | "'" …`
pub(super) fn atom(input: &mut Input<'_>) -> Lexed<Token> {
    dispatch! {peek(any);
        b'"' | b'\'' => any.map(Token::Quote),
        b'<' => b"<>".value(Token::Absent),
        b'+' | b'-' | b'0'..=b'9' => number,
        first if starts_word(first) => word.map(classify),
        _ => fail,
    }
    .parse_next(input)
}

#[inline(always)]
pub(super) fn classify(word: &[u8]) -> Token {
    match word {
        b"true" | b"false" => Token::Bool,
        b"infinity" => Token::Infinity,
        _ => Token::Name,
    }
}

fn word<'a>(input: &mut Input<'a>) -> Lexed<&'a [u8]> {
    take_while(1.., is_word_byte).parse_next(input)
}

/// `number = [sign] ("infinity" | "0x" hex | "0o" octal | digits ["." digits] [exponent])`
fn number(input: &mut Input<'_>) -> Lexed<Token> {
    let sign = opt(one_of(b"+-")).parse_next(input)?.map_or(0, |_| 1);
    let fraction = opt((b'.', digit1));
    let exponent = opt((one_of(b"eE"), opt(one_of(b"+-")), digit1));
    alt((
        (b"0x", hex_digit1).value(Token::Integer { radix: 16, prefix: sign + 2 }),
        (b"0o", oct_digit1).value(Token::Integer { radix: 8, prefix: sign + 2 }),
        preceded(digit1, (fraction, exponent)).map(|tail| match tail {
            (None, None) => Token::Integer { radix: 10, prefix: sign },
            _ => Token::Float,
        }),
        keyword("infinity").value(Token::Infinity),
    ))
    .parse_next(input)
}

/// The word `text`, and not just the start of a longer one.
pub(super) fn keyword(text: &'static str) -> impl FnMut(&mut Input<'_>) -> Lexed<()> {
    move |input| terminated(text.as_bytes(), not(one_of(is_word_byte))).void().parse_next(input)
}

pub(super) fn symbol(text: &'static str) -> impl FnMut(&mut Input<'_>) -> Lexed<()> {
    move |input| text.as_bytes().void().parse_next(input)
}

/// What interrupts the plain text between quotes.
#[derive(Clone, Copy)]
pub(super) enum QuotedPiece {
    Byte(u8),
    Close,
    Nul,
    /// An octal escape above `\377`.
    BeyondByte,
}

fn piece_of(code: u32) -> QuotedPiece {
    match u8::try_from(code) {
        Ok(0) => QuotedPiece::Nul,
        Ok(byte) => QuotedPiece::Byte(byte),
        Err(_) => QuotedPiece::BeyondByte,
    }
}

/// `escape = "n" | "t" | "r" | "x" hex [hex] | octal [octal [octal]] | any`, after the backslash.
fn escape(input: &mut Input<'_>) -> Lexed<u32> {
    let digits = |radix: u32, most: usize| {
        let digit = move |byte: u8| char::from(byte).to_digit(radix);
        take_while(1..=most, move |byte| digit(byte).is_some()).map(move |digits: &[u8]| {
            digits.iter().filter_map(|&byte| digit(byte)).fold(0, |code, next| code * radix + next)
        })
    };
    let letter = none_of(b'\n').map(|byte| match byte {
        b'n' => b'\n',
        b't' => b'\t',
        b'r' => b'\r',
        other => other,
    });
    alt((preceded(b'x', digits(16, 2)), digits(8, 3), letter.map(u32::from))).parse_next(input)
}

/// A closing quote, an escape or any other byte on the line. Names have no escapes, and only a
/// string may hold a carriage return.
pub(super) fn quoted_piece(quote: u8) -> impl FnMut(&mut Input<'_>) -> Lexed<QuotedPiece> {
    move |input| {
        dispatch! {none_of(b'\n');
            b'\\' if quote == b'"' => escape.map(piece_of),
            b'\r' if quote != b'"' => fail,
            byte if byte == quote => empty.value(QuotedPiece::Close),
            byte => empty.value(piece_of(u32::from(byte))),
        }
        .parse_next(input)
    }
}

/// What may stand between tokens, beside ASCII space.
#[derive(Clone, Copy)]
pub(super) enum Filler {
    Space,
    LineComment,
    BlockComment,
}

/// A comment's opening, a no-break space in UTF-8 or Windows-1252, or a byte-order mark.
pub(super) fn filler(input: &mut Input<'_>) -> Lexed<Filler> {
    alt((
        b'%'.value(Filler::LineComment),
        b"/*".value(Filler::BlockComment),
        alt((b"\xc2\xa0", b"\xa0", BYTE_ORDER_MARK)).value(Filler::Space),
    ))
    .parse_next(input)
}
