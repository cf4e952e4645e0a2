//! The direct route: scans the two commonest kinds of item, and writes their facts in the same pass.
//!
//! Filling a record and then reading it costs plain conversion a third of its speed. Here the scanner is
//! compiled together with the fact writer, and all state stays in registers.

use super::lexemes::{
    FoundAtom, SMALL_DIGITS, Window, integer_len, is_space, json_atom, text_atom,
};
use crate::event::{Atom, BaseType, Domain, RawItems, Shape, Text, TokenKind, Type};

/// Writes items provisionally. What has been added since the last [`Self::keep`] is discarded when this is
/// dropped, so the scanner may give up anywhere.
///
/// Each atom is a plain name, a Boolean or an integer of at most nine digits. `None` gives up.
pub(crate) trait ItemWriter {
    /// A single variable without a value, that is no output.
    fn variable(&mut self, declared: &Type<'_>, name: Atom<'_>) -> Option<()>;

    /// Starts a constraint. Its arguments follow, in order.
    fn constraint(&mut self, name: Atom<'_>) -> Option<()>;

    fn argument(&mut self, position: usize, value: Atom<'_>) -> Option<()>;

    /// The argument at `position` is an array, whose elements follow.
    fn array(&mut self, position: usize) -> Option<()>;

    fn element(&mut self, argument: usize, position: usize, value: Atom<'_>) -> Option<()>;

    /// The item is whole.
    fn keep(&mut self) -> Option<()>;
}

/// Writes whole items from the start of `items`, and returns how many bytes they take.
#[inline(never)]
pub(crate) fn write_directly(items: RawItems<'_>, writer: impl ItemWriter) -> usize {
    let RawItems { text, wanted, is_json } = items;
    if is_json {
        take(text, wanted, writer, json_constraint)
    } else {
        take(text, wanted, writer, text_item)
    }
}

#[inline(always)]
fn take<D: ItemWriter>(
    text: &[u8],
    wanted: usize,
    mut writer: D,
    item: impl Fn(&mut Cursor<'_>, &mut D) -> Option<()>,
) -> usize {
    let (mut cursor, mut taken) = (Cursor(text), 0);
    while taken < wanted && item(&mut cursor, &mut writer).and_then(|()| writer.keep()).is_some() {
        taken = text.len() - cursor.0.len();
    }
    taken
}

#[inline(always)]
fn text_item(cursor: &mut Cursor<'_>, writer: &mut impl ItemWriter) -> Option<()> {
    cursor.skip_space();
    if cursor.eat(b"constraint ") {
        writer.constraint(cursor.name(text_atom)?)?;
        cursor.expect(b"(")?;
        cursor.arguments(writer, text_atom, b')')?;
    } else {
        cursor.expect(b"var ")?;
        cursor.variable(writer)?;
    }
    cursor.annotations_and_end()
}

#[inline(always)]
fn json_constraint(cursor: &mut Cursor<'_>, writer: &mut impl ItemWriter) -> Option<()> {
    cursor.expect(b",")?;
    cursor.skip_space();
    cursor.expect(b"{ \"id\" : ")?;
    writer.constraint(cursor.name(json_atom)?)?;
    cursor.expect(b", \"args\" : [")?;
    cursor.arguments(writer, json_atom, b']')?;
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

    /// These items have no errors, so their atoms need no offset.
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

    /// Calls `add` with the next atom. Each kind has its own call, so that branches on the kind disappear.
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
        writer: &mut impl ItemWriter,
        atom: impl Fn(&Window) -> Option<FoundAtom> + Copy,
        closer: u8,
    ) -> Option<()> {
        for argument in 0.. {
            if self.eat(b"[") {
                writer.array(argument)?;
                let (mut position, mut is_closed) = (0, self.eat(b"]"));
                while !is_closed {
                    self.value(
                        atom,
                        #[inline(always)]
                        |value| writer.element(argument, position, value),
                    )?;
                    (position, is_closed) = (position + 1, self.list_ends(b']')?);
                }
            } else {
                self.value(
                    atom,
                    #[inline(always)]
                    |value| writer.argument(argument, value),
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
    fn variable(&mut self, writer: &mut impl ItemWriter) -> Option<()> {
        let of =
            |base, domain| Type { base, domain, is_var: true, is_set: false, shape: Shape::Single };
        if self.eat(b"bool: ") {
            writer.variable(&of(BaseType::Bool, Domain::Any), self.name(text_atom)?)
        } else if self.eat(b"int: ") {
            writer.variable(&of(BaseType::Int, Domain::Any), self.name(text_atom)?)
        } else {
            let low = self.integer()?;
            self.expect(b"..")?;
            let high = self.integer()?;
            self.expect(b": ")?;
            writer.variable(&of(BaseType::Int, Domain::Range(low, high)), self.name(text_atom)?)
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
