//! The shortcut for sinks that have a [`Draft`]: the two kinds of item that most of a real model is.
//!
//! Nothing here calls out or leaves the registers, which is what makes it quicker than events. An
//! item that is given up leaves no trace.

use super::lexemes::{
    FoundAtom, SMALL_DIGITS, Window, integer_len, is_space, json_atom, text_atom,
};
use crate::event::{Atom, BaseType, Domain, Draft, Shape, Sink, Text, TokenKind, Type};

/// Takes whole items from the start of `text`, until they make `wanted` bytes. It gives how many they make.
#[inline(never)]
pub(super) fn text_items(text: &[u8], wanted: usize, sink: &mut impl Sink) -> usize {
    sink.draft().map_or(0, |draft| take(text, wanted, draft, text_item))
}

/// The same for the constraints of the JSON form, each with the comma before it.
#[inline(never)]
pub(super) fn json_constraints(text: &[u8], wanted: usize, sink: &mut impl Sink) -> usize {
    sink.draft().map_or(0, |draft| take(text, wanted, draft, json_constraint))
}

#[inline(always)]
fn take<D: Draft>(
    text: &[u8],
    wanted: usize,
    mut draft: D,
    item: impl Fn(&mut Cursor<'_>, &mut D) -> Option<()>,
) -> usize {
    let (mut cursor, mut taken) = (Cursor(text), 0);
    while taken < wanted && item(&mut cursor, &mut draft).and_then(|()| draft.keep()).is_some() {
        taken = text.len() - cursor.0.len();
    }
    taken
}

#[inline(always)]
fn text_item(cursor: &mut Cursor<'_>, draft: &mut impl Draft) -> Option<()> {
    cursor.skip_space();
    if cursor.eat(b"constraint ") {
        draft.constraint(cursor.name(text_atom)?)?;
        cursor.expect(b"(")?;
        cursor.arguments(draft, text_atom, b')')?;
    } else {
        cursor.expect(b"var ")?;
        cursor.variable(draft)?;
    }
    cursor.annotations_and_end()
}

#[inline(always)]
fn json_constraint(cursor: &mut Cursor<'_>, draft: &mut impl Draft) -> Option<()> {
    cursor.expect(b",")?;
    cursor.skip_space();
    cursor.expect(b"{ \"id\" : ")?;
    draft.constraint(cursor.name(json_atom)?)?;
    cursor.expect(b", \"args\" : [")?;
    cursor.arguments(draft, json_atom, b']')?;
    if cursor.eat(b", \"ann\" : [") {
        cursor.name(json_atom)?;
        cursor.expect(b"]")?;
    }
    if cursor.eat(b", \"defines\" : ") {
        cursor.name(json_atom)?;
    }
    cursor.skip_space();
    cursor.expect(b"}")
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn eat<const N: usize>(&mut self, text: &[u8; N]) -> bool {
        self.0.strip_prefix(text).map(|rest| self.0 = rest).is_some()
    }

    #[inline(always)]
    fn expect<const N: usize>(&mut self, text: &[u8; N]) -> Option<()> {
        self.eat(text).then_some(())
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        while let [byte @ ..=b' ', rest @ ..] = self.0
            && is_space(*byte)
        {
            self.0 = rest;
        }
    }

    /// No fault can come of what a draft takes, so its atoms need no place.
    #[inline(always)]
    fn take(&mut self, (kind, quotes, len): FoundAtom) -> Option<Atom<'a>> {
        let window: &Window = self.0.get(quotes..)?.first_chunk()?;
        self.0 = self.0.get(len + 2 * quotes..)?;
        Some(Atom { kind: kind.into(), text: Text::prefix_of(window, len), at: 0 })
    }

    #[inline(always)]
    fn name(&mut self, atom: impl Fn(&Window) -> Option<FoundAtom>) -> Option<Atom<'a>> {
        let (TokenKind::Name, quotes, len) = atom(self.0.first_chunk()?)? else { return None };
        self.take((TokenKind::Name, quotes, len))
    }

    #[inline(always)]
    fn integer(&mut self) -> Option<Atom<'a>> {
        let len = integer_len(self.0.first_chunk()?).filter(|&len| len <= SMALL_DIGITS)?;
        self.take((TokenKind::Int, 0, len))
    }

    /// Hands `add` the atom that comes next, by one call for each kind so that choices by it fold.
    #[inline(always)]
    fn value(
        &mut self,
        atom: impl Fn(&Window) -> Option<FoundAtom>,
        mut add: impl FnMut(Atom<'_>) -> Option<()>,
    ) -> Option<()> {
        match atom(self.0.first_chunk()?)? {
            (TokenKind::Name, quotes, len) => add(self.take((TokenKind::Name, quotes, len))?),
            (TokenKind::Bool, _, len) => add(self.take((TokenKind::Bool, 0, len))?),
            (TokenKind::Int, _, len @ ..=SMALL_DIGITS) => {
                add(self.take((TokenKind::Int, 0, len))?)
            }
            _ => None,
        }
    }

    /// Skips a comma and the space after it, or else `closer`. True means the latter.
    #[inline(always)]
    fn list_ends(&mut self, closer: u8) -> Option<bool> {
        match *self.0 {
            [b',', b' ', ref rest @ ..] | [b',', ref rest @ ..] => self.0 = rest,
            _ => return self.expect(&[closer]).map(|()| true),
        }
        Some(false)
    }

    /// Atoms and arrays of atoms, and then `closer`.
    #[inline(always)]
    fn arguments(
        &mut self,
        draft: &mut impl Draft,
        atom: impl Fn(&Window) -> Option<FoundAtom> + Copy,
        closer: u8,
    ) -> Option<()> {
        for argument in 0.. {
            if self.eat(b"[") {
                draft.array(argument)?;
                let (mut position, mut is_closed) = (0, self.eat(b"]"));
                while !is_closed {
                    self.value(
                        atom,
                        #[inline(always)]
                        |value| draft.element(argument, position, value),
                    )?;
                    (position, is_closed) = (position + 1, self.list_ends(b']')?);
                }
            } else {
                self.value(
                    atom,
                    #[inline(always)]
                    |value| draft.argument(argument, value),
                )?;
            }
            if self.list_ends(closer)? {
                break;
            }
        }
        Some(())
    }

    /// `bool: x`, `int: x` or `1..5: x`.
    #[inline(always)]
    fn variable(&mut self, draft: &mut impl Draft) -> Option<()> {
        let of =
            |base, domain| Type { base, domain, is_var: true, is_set: false, shape: Shape::Single };
        if self.eat(b"bool: ") {
            draft.variable(&of(BaseType::Bool, Domain::Any), self.name(text_atom)?)
        } else if self.eat(b"int: ") {
            draft.variable(&of(BaseType::Int, Domain::Any), self.name(text_atom)?)
        } else {
            let low = self.integer()?;
            self.expect(b"..")?;
            let high = self.integer()?;
            self.expect(b": ")?;
            draft.variable(&of(BaseType::Int, Domain::Range(low, high)), self.name(text_atom)?)
        }
    }

    /// Skips annotations that give no facts, and the `;`.
    #[inline(always)]
    fn annotations_and_end(&mut self) -> Option<()> {
        // Comparing is quicker than finding a name's end, and MiniZinc ends most items so.
        if self.eat(b" ::var_is_introduced ") && self.eat(b":: is_defined_var;") {
            return Some(());
        }
        while !self.eat(b";") {
            if self.eat(b":: defines_var(") {
                self.name(text_atom)?;
                self.expect(b")")?;
            } else if !self.eat(b" ") {
                self.expect(b"::")?;
                self.eat(b" ");
                (!self.0.starts_with(b"output_")).then_some(())?;
                self.name(text_atom)?;
            }
        }
        Some(())
    }
}
