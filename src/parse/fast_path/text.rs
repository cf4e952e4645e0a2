//! The scanner for plain items of the text form.

use super::lexemes::text_atom;
use super::scanner::{MOST_ELEMENTS, Scanner};
use crate::event::{
    Atom, BaseType, Elements, Head, Kind, Member, PlainAnnotation, PlainValue, Token, TokenKind,
    is_word_byte,
};

/// Comparing with these is quicker than finding a name's end, and MiniZinc puts them on most items.
const USUAL_ANNOTATIONS: [&[u8]; 3] = [b"var_is_introduced", b"is_defined_var", b"defines_var"];
/// An item with more annotations is left to the grammar.
const MOST_ANNOTATIONS: usize = 8;

#[inline(always)]
pub(super) fn item(scanner: &mut Scanner<'_>) -> Option<()> {
    if scanner.eat(b"constraint ") {
        (scanner.record.head, scanner.record.name) = (Head::Constraint, name(scanner)?);
        scanner.eat(b"(").then_some(())?;
        scanner.arguments(text_atom, true, b')')?;
        annotations(scanner)?;
    } else if scanner.eat(b"var ") {
        variable(scanner)?;
    } else {
        array(scanner)?;
    }
    scanner.finish(b';')
}

#[inline(always)]
fn name(scanner: &mut Scanner<'_>) -> Option<Token> {
    match text_atom(scanner.rest.first_chunk()?) {
        Some(found @ (TokenKind::Name, ..)) => scanner.take(found),
        Some(_) => None,
        None => scanner.take((TokenKind::Name, 0, long_name_len(scanner.rest)?)),
    }
}

#[cold]
fn long_name_len(text: &[u8]) -> Option<usize> {
    let len = text.iter().take(u16::MAX.into()).position(|&byte| !is_word_byte(byte))?;
    (len >= Elements::WINDOW && !text[0].is_ascii_digit()).then_some(len)
}

/// `bool: x`, `int: x`, `{1,3}: x` or `1..5: x`, and perhaps an atom as its value.
#[inline(always)]
fn variable(scanner: &mut Scanner<'_>) -> Option<()> {
    let (head, literal) = if scanner.eat(b"bool") {
        (Head::Variable(BaseType::Bool), TokenKind::Bool)
    } else if scanner.eat(b"int") {
        (Head::Variable(BaseType::Int), TokenKind::Int)
    } else if scanner.rest.starts_with(b"{") {
        listed_domain(scanner).map(|()| (Head::ListedVariable, TokenKind::Int))?
    } else {
        let low = scanner.integer().filter(|_| scanner.eat(b".."))?;
        (Head::RangeVariable(low, scanner.integer()?), TokenKind::Int)
    };
    declared_name(scanner, head)?;
    if scanner.accept(b"=") {
        // Any other literal would have to be coerced.
        let value = scanner
            .atom(text_atom)
            .filter(|value| [TokenKind::Name, literal].contains(&value.kind))?;
        scanner.record.values.push(PlainValue::Atom(value));
    }
    Some(())
}

#[inline(always)]
fn listed_domain(scanner: &mut Scanner<'_>) -> Option<()> {
    scanner.record.domain.restart(scanner.at + scanner.position() as u64);
    scanner.expect(b"{")?;
    loop {
        let member = scanner.integer()?;
        let member =
            Atom::new(Kind::Int, scanner.bytes(member), scanner.at + u64::from(member.start));
        scanner
            .record
            .domain
            .push(Member::One(member))
            .ok()
            .filter(|()| scanner.record.domain.is_small())?;
        if !scanner.accept(b",") {
            return scanner.expect(b"}");
        }
    }
}

/// `array [1..n] of var int: a = […]`, with or without `var`, of integers or Booleans.
#[inline(always)]
fn array(scanner: &mut Scanner<'_>) -> Option<()> {
    (scanner.eat(b"array [1..") || scanner.eat(b"array[1..")).then_some(())?;
    let length = scanner.integer().filter(|_| scanner.eat(b"] of "))?;
    let count = usize::try_from(Atom::new(Kind::Int, scanner.bytes(length), 0).integer()?)
        .ok()
        .filter(|&count| count <= MOST_ELEMENTS)?;
    let is_var = scanner.eat(b"var ");
    let base = if scanner.eat(b"int") {
        BaseType::Int
    } else {
        scanner.eat(b"bool").then_some(BaseType::Bool)?
    };
    declared_name(scanner, Head::Array { base, is_var, length })?;
    (scanner.accept(b"=") && scanner.eat(b"[")).then_some(())?;
    scanner.array(text_atom)?;
    // The grammar reports a wrong length, and coerces a Boolean among integers.
    let elements = &scanner.record.elements;
    let has_booleans =
        elements.iter().fold(false, |found, element| found | (element.kind == TokenKind::Bool));
    (elements.len() == count && !(base == BaseType::Int && has_booleans)).then_some(())
}

/// `: name`, and its annotations.
#[inline(always)]
fn declared_name(scanner: &mut Scanner<'_>, head: Head) -> Option<()> {
    scanner.expect(b":")?;
    (scanner.record.head, scanner.record.name) = (head, name(scanner)?);
    annotations(scanner)
}

/// Each is `:: name` or `:: name(name)`. The caller rejects what follows if that continues a name.
#[inline(always)]
fn annotations(scanner: &mut Scanner<'_>) -> Option<()> {
    for _ in 0..=MOST_ANNOTATIONS {
        if !scanner.accept(b"::") {
            return Some(());
        }
        let usual = USUAL_ANNOTATIONS.into_iter().find(|name| scanner.rest.starts_with(name));
        let is_output = usual.is_none() && scanner.rest.starts_with(b"output_");
        let called = match usual {
            Some(usual) => scanner.take((TokenKind::Name, 0, usual.len()))?,
            None => name(scanner)?,
        };
        let argument = if scanner.eat(b"(") {
            Some(name(scanner).filter(|_| scanner.eat(b")"))?)
        } else {
            None
        };
        if is_output {
            (scanner.bytes(called) == b"output_var").then_some(())?;
            scanner.record.annotations.push(PlainAnnotation {
                name: called,
                implied_name: None,
                argument,
            });
        } else {
            scanner.annotate(called, None, argument);
        }
    }
    None
}
