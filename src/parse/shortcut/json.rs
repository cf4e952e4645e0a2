//! The shortcuts of the JSON form, for entries with their keys in MiniZinc's order.

use std::io::Read;

use super::item::{Item, SHORT_ARRAY, items};
use super::lexemes::{integer_len, is_space, json_atom as atom, quoted_word_len};
use super::state::TokenBuffer;
use super::{Shortcuts, Taken, plain};
use crate::base::fault::Step;
use crate::base::names::NameTable;
use crate::event::{
    Atom, BaseType, Coercion, Domain, Elements, Event, Kind, Piece, Shape, Sink, Type, Wants,
};
use crate::input::Source;
use crate::parse::json::{Declared, Section, State};

impl Shortcuts {
    /// Reads plain variables or constraints, each with the comma before it.
    pub fn json_items(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        state: &mut State,
        sink: &mut impl Sink,
        wants: Wants,
        until: u64,
    ) -> Step<Taken> {
        let lead = |text: &[u8]| {
            Some(1 + text.strip_prefix(b",")?.iter().position(|&byte| !is_space(byte))?)
        };
        match state.running_section().filter(|_| !wants.spans) {
            Some(Section::Variables) => items(
                source,
                (sink, wants),
                until,
                |_, _, _| 0,
                lead,
                |item| variable(item, &mut state.names),
            ),
            Some(Section::Constraints) => {
                items(source, (sink, wants), until, plain::json_constraints, lead, |item| {
                    constraint(item, &mut self.tokens)
                })
            }
            _ => Ok(Taken::Events(0)),
        }
    }

    pub fn json_elements(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        pass_on: &mut dyn FnMut(Elements<'_>) -> Step,
    ) -> Step {
        self.elements(source, atom, pass_on)
    }
}

#[inline]
fn name<'a>(item: &mut Item<'a, impl Sink>) -> Option<Atom<'a>> {
    item.peek()?;
    let (at, len) = (item.offset(), quoted_word_len(item.window()?)?);
    item.eat(b"\"");
    let name = item.take(Kind::Name, len)?;
    item.eat(b"\"").then_some(Atom { at, ..name })
}

fn integer<'a>(item: &mut Item<'a, impl Sink>) -> Option<Atom<'a>> {
    item.peek()?;
    item.take(Kind::Int, integer_len(item.window()?)?)
}

/// Skips `key`, which has its quotes, and the `:` after it, if they come next.
#[inline]
fn key<const N: usize>(item: &mut Item<'_, impl Sink>, key: &[u8; N]) -> Option<bool> {
    item.peek()?;
    if !item.eat(key) {
        return Some(false);
    }
    if !item.eat(b" : ") {
        item.expect(b':')?;
    }
    item.peek().map(|_| true)
}

/// Like [`key`], after a comma. Anything but the end of the object is left as it is.
#[inline]
fn later_key<const N: usize>(item: &mut Item<'_, impl Sink>, wanted: &[u8; N]) -> Option<bool> {
    let before = item.rest;
    let found = item.eat(b",") && key(item, wanted)?;
    if !found {
        item.rest = before;
    }
    Some(found)
}

/// `"x": {"type": "int", "domain": [[1,5]], "introduced": true, "defined": true}`
#[inline]
fn variable(item: &mut Item<'_, impl Sink>, names: &mut NameTable<Declared>) -> Option<()> {
    let name = name(item)?;
    item.expect(b':')?;
    item.expect(b'{')?;
    key(item, b"\"type\"")?.then_some(())?;
    let base = if item.eat(b"\"int\"") {
        BaseType::Int
    } else {
        item.eat(b"\"bool\"").then_some(BaseType::Bool)?
    };
    let mut domain = Domain::Any;
    if base == BaseType::Int && later_key(item, b"\"domain\"")? {
        item.eat(b"[[").then_some(())?;
        let low = integer(item).filter(|_| item.eat(b","))?;
        domain = Domain::Range(low, integer(item).filter(|_| item.eat(b"]]"))?);
    }
    let is_introduced = later_key(item, b"\"introduced\"")? && item.eat(b"true").then_some(true)?;
    let is_defined = later_key(item, b"\"defined\"")? && item.eat(b"true").then_some(true)?;
    item.expect(b'}')?;
    if names.find(name.bytes()).is_some() {
        return None;
    }
    names.insert(name.bytes(), Declared::Variable { base, is_set: false });
    let declared = Type { base, domain, is_var: true, is_set: false, shape: Shape::Single };
    item.emit(Event::Declaration(&declared, name))?;
    for (is_set, annotation) in
        [(is_introduced, "var_is_introduced"), (is_defined, "is_defined_var")]
    {
        if is_set {
            item.emit_annotation(Atom::new(Kind::Name, annotation.as_bytes(), name.at), None)?;
        }
    }
    item.emit(Event::End(item.offset()))
}

/// `{"id": "f", "args": […], "ann": ["a"], "defines": "x"}`
#[inline]
fn constraint(item: &mut Item<'_, impl Sink>, tokens: &mut TokenBuffer) -> Option<()> {
    let at = item.offset();
    (item.eat(b"{") && key(item, b"\"id\"")?).then_some(())?;
    let called = name(item)?;
    item.emit(Event::Constraint(called))?;
    (later_key(item, b"\"args\"")? && item.eat(b"[")).then_some(())?;
    loop {
        let is_last = if item.peek()? == b'[' {
            array(item, tokens)?;
            !item.eat(b",") && item.eat(b"]").then_some(true)?
        } else {
            listed_atom(item)?
        };
        if is_last {
            break;
        }
    }
    if later_key(item, b"\"ann\"")? {
        item.eat(b"[").then_some(())?;
        let annotation = name(item)?;
        item.emit_annotation(annotation, None)?;
        item.eat(b"]").then_some(())?;
    }
    let defined = if later_key(item, b"\"defines\"")? { Some(name(item)?) } else { None };
    item.expect(b'}')?;
    if defined.is_some() {
        item.emit_annotation(Atom::new(Kind::Name, b"defines_var", at), defined)?;
    }
    item.emit(Event::End(item.offset()))
}

#[inline]
fn array(item: &mut Item<'_, impl Sink>, tokens: &mut TokenBuffer) -> Option<()> {
    item.emit(Event::Value(Piece::ArrayOpen(item.offset())))?;
    if !item.eat(b"[]") {
        item.eat(b"[");
        let mut count = 0;
        while !listed_atom(item)? {
            count += 1;
            if count == SHORT_ARRAY {
                item.emit_run(tokens, atom, Coercion::None)?;
            }
        }
    }
    item.emit(Event::Value(Piece::ArrayClose))
}

/// Passes on an atom that a comma or `]` follows directly. True means that it was `]`.
#[inline]
fn listed_atom(item: &mut Item<'_, impl Sink>) -> Option<bool> {
    item.peek()?;
    let (kind, quotes, len) = atom(item.window()?)?;
    let [next @ (b',' | b']'), rest @ ..] = item.rest.get(len + 2 * quotes..)? else { return None };
    item.emit_atom((kind, quotes, len))?;
    item.rest = rest;
    Some(*next == b']')
}
