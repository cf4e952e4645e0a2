//! The scanners for plain entries of the JSON form, with their keys in MiniZinc's order.

use super::lexemes::json_atom;
use super::scanner::Scanner;
use crate::base::names::NameTable;
use crate::event::{BaseType, Head, Token, TokenKind};
use crate::parse::json::Declared;

#[inline(always)]
fn name(scanner: &mut Scanner<'_>) -> Option<Token> {
    scanner.atom(json_atom).filter(|name| name.kind == TokenKind::Name)
}

/// Skips `separator`, `key` and its `:`, if they come next.
#[inline(always)]
fn key<const N: usize>(scanner: &mut Scanner<'_>, separator: u8, key: &[u8; N]) -> bool {
    let before = scanner.rest;
    // The first alternatives are how MiniZinc spaces it.
    let is_separated = scanner.eat(&[separator, b' ', b'"'])
        || (scanner.accept(&[separator]) && scanner.eat(b"\""));
    let is_found = is_separated
        && scanner.eat(key)
        && (scanner.eat(b"\" : ") || (scanner.eat(b"\"") && scanner.accept(b":")));
    if !is_found {
        scanner.rest = before;
    }
    is_found
}

/// `"x": {"type": "int", "domain": [[1,5]], "introduced": true, "defined": true}`
#[inline(always)]
pub(super) fn variable(scanner: &mut Scanner<'_>, names: &mut NameTable<Declared>) -> Option<()> {
    let name = name(scanner)?;
    ((scanner.eat(b" : ") || scanner.accept(b":")) && key(scanner, b'{', b"type")).then_some(())?;
    let base = if scanner.eat(b"\"int\"") {
        BaseType::Int
    } else {
        scanner.eat(b"\"bool\"").then_some(BaseType::Bool)?
    };
    (scanner.record.head, scanner.record.name) = (Head::Variable(base), name);
    if base == BaseType::Int && key(scanner, b',', b"domain") {
        scanner.expect(b"[[")?;
        let low = scanner.integer().filter(|_| scanner.accept(b","))?;
        scanner.record.head =
            Head::RangeVariable(low, scanner.integer().filter(|_| scanner.eat(b"]]"))?);
    }
    if key(scanner, b',', b"introduced") {
        scanner.eat(b"true").then(|| scanner.annotate(name, Some("var_is_introduced"), None))?;
    }
    if key(scanner, b',', b"defined") {
        scanner.eat(b"true").then(|| scanner.annotate(name, Some("is_defined_var"), None))?;
    }
    scanner.finish(b'}')?;
    let name = scanner.bytes(name);
    names
        .find(name)
        .is_none()
        .then(|| _ = names.insert(name, Declared::Variable { base, is_set: false }))
}

/// `{"id": "f", "args": […], "ann": ["a"], "defines": "x"}`
#[inline(always)]
pub(super) fn constraint(scanner: &mut Scanner<'_>) -> Option<()> {
    let start = Token { start: scanner.position() as u32, ..Token::default() };
    key(scanner, b'{', b"id").then_some(())?;
    (scanner.record.head, scanner.record.name) = (Head::Constraint, name(scanner)?);
    (key(scanner, b',', b"args") && scanner.eat(b"[")).then_some(())?;
    scanner.arguments(json_atom, false, b']')?;
    if key(scanner, b',', b"ann") {
        let annotation = scanner.eat(b"[").then(|| name(scanner))??;
        scanner.eat(b"]").then(|| scanner.annotate(annotation, None, None))?;
    }
    if key(scanner, b',', b"defines") {
        let defined = name(scanner)?;
        scanner.annotate(start, Some("defines_var"), Some(defined));
    }
    scanner.finish(b'}')
}
