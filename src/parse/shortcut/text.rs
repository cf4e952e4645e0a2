//! The shortcuts of the text form.

use std::io::Read;

use super::Shortcuts;
use super::scanner::{FoundAtom, Scanner, Window, integer_len, word_len};
use crate::event::{Kind, Sink, TokenKind, is_word_byte};
use crate::fault::Step;
use crate::input::Source;
use crate::normalize::Feed;

impl Shortcuts {
    /// Reads a plain constraint or variable. False means that the next item is none.
    #[inline]
    pub fn text_item(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        out: &mut Feed<'_>,
    ) -> Step<bool> {
        let wants = out.wants();
        // A batch has no lines and columns for its annotations.
        let annotations = match (wants.spans, wants.annotations) {
            (true, _) => Annotations::Declined,
            (false, true) => Annotations::Kept,
            (false, false) => Annotations::Skipped,
        };
        self.take(source, |scanner| item(scanner, annotations), |item| out.plain_item(item))
    }

    /// Reads any plain elements of an array that come next, each with its comma.
    pub fn text_elements(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        out: &mut Feed<'_>,
    ) -> Step {
        let scan = |scanner: &mut Scanner<'_>| {
            scanner.elements(atom);
            (scanner.count() > 0).then_some(())
        };
        while self.take(source, scan, |elements| out.batch(elements))? {}
        Ok(())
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

#[derive(Clone, Copy, PartialEq)]
enum Annotations {
    Skipped,
    Kept,
    Declined,
}

#[inline]
fn atom(window: &Window) -> Option<FoundAtom> {
    if window[0] <= b'9' {
        return Some((TokenKind::Int, 0, integer_len(window)?));
    }
    let len = word_len(window)?;
    match &window[..len] {
        b"true" | b"false" => Some((TokenKind::Bool, 0, len)),
        b"infinity" => None,
        _ => Some((TokenKind::Name, 0, len)),
    }
}

#[inline]
fn name_len(scanner: &mut Scanner<'_>) -> Option<usize> {
    scanner.peek()?;
    match atom(scanner.window()?)? {
        (TokenKind::Name, _, len) => Some(len),
        _ => None,
    }
}

#[inline]
fn take_atom(scanner: &mut Scanner<'_>) -> Option<TokenKind> {
    let (kind, _, len) = atom(scanner.window()?)?;
    scanner.take(kind, len).map(|()| kind)
}

#[inline]
fn item(scanner: &mut Scanner<'_>, annotations: Annotations) -> Option<()> {
    if scanner.eat(b"constraint ") {
        constraint(scanner)?;
        annotate(scanner, annotations)?;
    } else if scanner.eat(b"var ") {
        let literal = variable(scanner)?;
        annotate(scanner, annotations)?;
        if scanner.peek()? == b'=' {
            scanner.take(TokenKind::Assign, 1)?;
            scanner.peek()?;
            take_atom(scanner).filter(|&kind| kind == TokenKind::Name || kind == literal)?;
        }
    } else {
        return None;
    }
    scanner.expect(b';')?;
    scanner.take(TokenKind::End, 0)
}

/// `name(argument, …)`, where an argument is an atom, a range of integers or an array of atoms.
#[inline]
fn constraint(scanner: &mut Scanner<'_>) -> Option<()> {
    let len = name_len(scanner)?;
    scanner.take(TokenKind::Constraint, len)?;
    scanner.expect(b'(')?;
    loop {
        if scanner.peek()? == b'[' {
            array(scanner)?;
        } else if take_atom(scanner)? == TokenKind::Int && scanner.eat(b"..") {
            scanner.token_mut(scanner.count() - 1).kind = TokenKind::Range;
            scanner.take_integer(TokenKind::Int)?;
        }
        if !scanner.eat(b",") {
            return scanner.expect(b')');
        }
    }
}

#[inline]
fn array(scanner: &mut Scanner<'_>) -> Option<()> {
    scanner.take(TokenKind::ArrayOpen, 1)?;
    if scanner.peek()? != b']' {
        take_atom(scanner)?;
        while scanner.eat(b",") {
            scanner.peek()?;
            take_atom(scanner)?;
        }
    }
    scanner.expect(b']')?;
    scanner.take(TokenKind::ArrayClose, 0)
}

/// `bool: x`, `int: x` or `1..5: x`. It gives the kind of literal that needs no coercion there.
#[inline]
fn variable(scanner: &mut Scanner<'_>) -> Option<TokenKind> {
    let (name, literal) = if scanner.eat(b"bool") {
        (TokenKind::BoolVariable, TokenKind::Bool)
    } else if scanner.eat(b"int") {
        (TokenKind::IntVariable, TokenKind::Int)
    } else {
        scanner.take_integer(TokenKind::BoundedVariable)?;
        scanner.eat(b"..").then_some(())?;
        scanner.take_integer(TokenKind::Int)?;
        (TokenKind::Name, TokenKind::Int)
    };
    scanner.expect(b':')?;
    let len = name_len(scanner)?;
    scanner.take(name, len).map(|()| literal)
}

/// `:: name` or `:: name(atom)`, any number of times. Output annotations are the normalizer's.
#[inline]
fn annotate(scanner: &mut Scanner<'_>, annotations: Annotations) -> Option<()> {
    let count = scanner.count();
    while scanner.peek()? == b':' {
        if annotations == Annotations::Declined || !scanner.eat(b"::") {
            return None;
        }
        let len = name_len(scanner)?;
        if scanner.window()?.starts_with(b"output_") {
            return None;
        }
        scanner.take(TokenKind::Annotation, len)?;
        if scanner.eat(b"(") {
            take_atom(scanner)?;
            scanner.expect(b')')?;
        }
        scanner.take(TokenKind::AnnotationClose, 0)?;
    }
    if annotations == Annotations::Skipped {
        scanner.truncate(count);
    }
    Some(())
}
