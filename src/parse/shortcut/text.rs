//! The shortcuts of the text form.

use std::io::Read;

use super::elements::find_run;
use super::item::{Item, SHORT_ARRAY, items};
use super::lexemes::{FoundAtom, integer_len, is_space, text_atom as atom};
use super::state::TokenBuffer;
use super::{Shortcuts, Taken, plain};
use crate::base::fault::Step;
use crate::event::{
    Atom, BaseType, Coercion, Domain, Elements, Event, Kind, Member, MemberList, Members, Piece,
    Shape, Sink, TokenKind, Type, Wants, is_word_byte,
};
use crate::input::Source;

/// A longer one may well end beyond the buffer, and the grammar would then read it a second time.
const LONG_ARRAY: u64 = 1000;

impl Shortcuts {
    /// Reads plain constraints, variables and arrays, which leave the normalizer nothing to change or check.
    #[inline]
    pub fn text_items(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        sink: &mut impl Sink,
        wants: Wants,
        until: u64,
    ) -> Step<Taken> {
        let lead = |text: &[u8]| {
            let spaces = text.iter().position(|&byte| !is_space(byte))?;
            matches!(text[spaces], b'a' | b'c' | b'v').then_some(spaces)
        };
        items(source, (sink, wants), until, plain::text_items, lead, |next| {
            item(next, &mut self.tokens, &mut self.domain)
        })
    }

    pub fn text_elements(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        pass_on: &mut dyn FnMut(Elements<'_>) -> Step,
    ) -> Step {
        self.elements(source, atom, pass_on)
    }

    /// The kind and length of the name or integer that `text` starts with.
    pub fn text_atom(&self, text: &[u8]) -> Option<(Kind, usize)> {
        let window = text.first_chunk().filter(|_| !self.are_off)?;
        match atom(window)? {
            (TokenKind::Name, _, len) => Some((Kind::Name, len)),
            (TokenKind::Int, _, len) => match window[len..] {
                [b'.', next, ..] => (next == b'.').then_some((Kind::Int, len)),
                _ => (!is_word_byte(window[len])).then_some((Kind::Int, len)),
            },
            _ => None,
        }
    }
}

/// Passes on `text[..len]`, for as long as `pass_on` says true. True means that it was nothing but
/// plain elements, each with its comma. Some 100 bytes that are no element must follow it.
pub(crate) fn whole_elements(
    text: &[u8],
    len: usize,
    pass_on: &mut dyn FnMut(Elements<'_>) -> bool,
) -> bool {
    let (tokens, mut read) = (&mut TokenBuffer::default(), 0);
    while let Some((elements, taken)) = find_run(&text[read..], read as u64, tokens, atom)
        && pass_on(elements)
    {
        read += taken;
    }
    read == len
}

#[inline(always)]
fn name<'a>(item: &mut Item<'a, impl Sink>) -> Option<Atom<'a>> {
    item.peek()?;
    match atom(item.window()?) {
        Some((TokenKind::Name, _, len)) => item.take(Kind::Name, len),
        Some(_) => None,
        None => item.long_name(),
    }
}

#[inline]
fn integer<'a>(item: &mut Item<'a, impl Sink>) -> Option<Atom<'a>> {
    item.take(Kind::Int, integer_len(item.window()?)?)
}

/// Passes on an atom that a comma or `closer` follows directly. True means that it was `closer`.
#[inline(always)]
fn listed_atom(
    item: &mut Item<'_, impl Sink>,
    (kind, _, len): FoundAtom,
    closer: u8,
) -> Option<bool> {
    let next = *item.rest.get(len).filter(|&&next| next == b',' || next == closer)?;
    item.emit_atom((kind, 0, len))?;
    item.rest = item.rest.get(1..)?;
    Some(next == closer)
}

#[inline]
fn item(
    item: &mut Item<'_, impl Sink>,
    tokens: &mut TokenBuffer,
    members: &mut MemberList,
) -> Option<()> {
    let literal = if item.eat(b"constraint ") {
        constraint(item, tokens).map(|()| None)?
    } else if item.eat(b"var ") {
        variable(item, members).map(Some)?
    } else {
        return array_declaration(item, tokens);
    };
    while item.peek()? == b':' {
        annotation(item, literal.is_some())?;
    }
    if item.eat(b"=") {
        assignment(item, literal?)?;
    }
    item.eat(b";").then_some(())?;
    item.emit(Event::End(item.offset()))
}

/// `name(argument, …)`, where an argument is an atom, a range or a short array of atoms.
#[inline]
fn constraint(item: &mut Item<'_, impl Sink>, tokens: &mut TokenBuffer) -> Option<()> {
    let name = name(item)?;
    item.eat(b"(").then_some(())?;
    item.emit(Event::Constraint(name))?;
    loop {
        let is_last = if item.peek()? == b'[' {
            elements::<SHORT_ARRAY>(item, tokens, Coercion::None)?;
            item.emit(Event::Value(Piece::ArrayClose))?;
            !item.eat(b",") && item.expect(b')').map(|()| true)?
        } else {
            let found = atom(item.window()?)?;
            if item.rest.get(found.2) == Some(&b'.') {
                range(item)?
            } else {
                listed_atom(item, found, b')')?
            }
        };
        if is_last {
            return Some(());
        }
    }
}

/// An argument `1..5`. True means that it is the last.
fn range(item: &mut Item<'_, impl Sink>) -> Option<bool> {
    let low = integer(item)?;
    item.eat(b"..").then_some(())?;
    let high = integer(item)?;
    let is_last = !item.eat(b",") && item.eat(b")").then_some(true)?;
    item.emit(Event::Value(Piece::Range(low, high))).map(|()| is_last)
}

/// An array that `coercion` does not change, in runs after the first `SINGLY` elements. It gives
/// their number, and leaves passing on the `]`.
#[inline(always)]
fn elements<const SINGLY: usize>(
    item: &mut Item<'_, impl Sink>,
    tokens: &mut TokenBuffer,
    coercion: Coercion,
) -> Option<u64> {
    item.emit(Event::Value(Piece::ArrayOpen(item.offset())))?;
    item.eat(b"[");
    let mut count = 0;
    loop {
        if count == SINGLY as u64 {
            count += item.emit_run(tokens, atom, coercion)?;
        }
        item.peek()?;
        if item.eat(b"]") {
            return Some(count);
        }
        count += 1;
        let found = atom(item.window()?).filter(|found| !coercion.changes(found.0.into()))?;
        if listed_atom(item, found, b']')? {
            return Some(count);
        }
    }
}

/// `array [1..n] of var int: a = […];`, with or without `var`, of integers or Booleans.
#[inline(never)]
fn array_declaration(item: &mut Item<'_, impl Sink>, tokens: &mut TokenBuffer) -> Option<()> {
    (item.eat(b"array [1..") || item.eat(b"array[1..")).then_some(())?;
    let last = integer(item)?;
    let length = u64::try_from(last.integer()?).ok().filter(|&length| length <= LONG_ARRAY)?;
    item.eat(b"] of ").then_some(())?;
    let is_var = item.eat(b"var ");
    let base = if item.eat(b"int:") {
        BaseType::Int
    } else {
        item.eat(b"bool:").then_some(BaseType::Bool)?
    };
    let name = name(item)?;
    (!item.wants.plain_declarations || after_annotations(item)? == b'=').then_some(())?;
    let shape = Shape::Array { length: Some(length), dimensions: 1, at: last.at };
    let declared = Type { base, domain: Domain::Any, is_var, is_set: false, shape };
    item.emit(Event::Declaration(&declared, name))?;
    while item.peek()? == b':' {
        annotation(item, true)?;
    }
    (item.eat(b"=") && item.peek()? == b'[').then_some(())?;
    item.emit(Event::Assign)?;
    // A Boolean among integers must be coerced, and a wrong length reported.
    let coercion = base.coercion();
    (elements::<0>(item, tokens, coercion)? == length).then_some(())?;
    item.emit(Event::Value(Piece::ArrayClose))?;
    item.expect(b';')?;
    item.emit(Event::End(item.offset()))
}

/// `bool: x`, `int: x`, `{1,3}: x` or `1..5: x`. It gives the kind of literal that needs no coercion there.
#[inline]
fn variable(item: &mut Item<'_, impl Sink>, members: &mut MemberList) -> Option<TokenKind> {
    let (base, domain, literal) = if item.eat(b"bool") {
        (BaseType::Bool, Domain::Any, TokenKind::Bool)
    } else if item.eat(b"int") {
        (BaseType::Int, Domain::Any, TokenKind::Int)
    } else if item.rest.first() == Some(&b'{') {
        (BaseType::Int, Domain::Set(listed_domain(item, members)?), TokenKind::Int)
    } else {
        let low = integer(item)?;
        item.eat(b"..").then_some(())?;
        (BaseType::Int, Domain::Range(low, integer(item)?), TokenKind::Int)
    };
    item.expect(b':')?;
    let name = name(item)?;
    if item.wants.plain_declarations
        && !matches!(domain, Domain::Any)
        && after_annotations(item)? != b';'
    {
        return None;
    }
    let declared = Type { base, domain, is_var: true, is_set: false, shape: Shape::Single };
    item.emit(Event::Declaration(&declared, name)).map(|()| literal)
}

fn listed_domain<'a>(
    item: &mut Item<'_, impl Sink>,
    members: &'a mut MemberList,
) -> Option<Members<'a>> {
    members.restart(item.offset());
    item.eat(b"{");
    loop {
        item.peek()?;
        members.push(Member::One(integer(item)?)).ok().filter(|()| members.is_small())?;
        if !item.eat(b",") {
            return item.eat(b"}").then(|| members.view());
        }
    }
}

/// A variable's value, after the `=`.
fn assignment(item: &mut Item<'_, impl Sink>, literal: TokenKind) -> Option<()> {
    item.peek()?;
    let window = item.window()?;
    let (kind, _, len) =
        atom(window).filter(|&(kind, ..)| kind == TokenKind::Name || kind == literal)?;
    (*window.get(len)? == b';').then_some(())?;
    item.emit(Event::Assign)?;
    item.emit_atom((kind, 0, len))
}

/// The byte after the annotations that come next. It passes on nothing, and consumes nothing.
fn after_annotations(item: &mut Item<'_, impl Sink>) -> Option<u8> {
    let before = item.rest;
    while item.peek()? == b':' {
        scan_annotation(item)?;
    }
    std::mem::replace(&mut item.rest, before).first().copied()
}

/// `:: name` or `:: name(name)`.
#[inline(always)]
fn scan_annotation<'a>(item: &mut Item<'a, impl Sink>) -> Option<(Atom<'a>, Option<Atom<'a>>)> {
    item.eat(b"::").then_some(())?;
    item.peek()?;
    // Comparing is quicker than finding a name's end, and MiniZinc puts these on most items.
    let usual = [&b"var_is_introduced"[..], b"is_defined_var", b"defines_var"];
    let called = match usual.into_iter().find(|name| item.rest.starts_with(name)) {
        Some(name) => item.take(Kind::Name, name.len())?,
        None => name(item).filter(|name| name.bytes() != b"output_array")?,
    };
    let argument = if item.eat(b"(") { Some(name(item).filter(|_| item.eat(b")"))?) } else { None };
    // Anything else may be the arguments, after space or a comment.
    matches!(item.peek()?, b':' | b'=' | b';').then_some((called, argument))
}

#[inline(always)]
fn annotation(item: &mut Item<'_, impl Sink>, is_variable: bool) -> Option<()> {
    let (called, argument) = scan_annotation(item)?;
    item.emit_annotation(called, argument)?;
    if is_variable && called.bytes() == b"output_var" {
        item.emit(Event::OutputVar)
    } else {
        Some(())
    }
}
