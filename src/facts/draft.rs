//! Writes the facts of plain items past the end of the output, which takes them in when one is whole.

use std::marker::PhantomData;

use super::line::Line;
use super::put::Put;
use crate::Counts;
use crate::event::{Atom, Draft, Text, Type};

/// The facts of a format's plainest items. They need no state.
pub(crate) trait PlainFacts {
    /// Whether an argument that is an array has a fact of its own.
    const MARKS_ARRAYS: bool;

    fn variable_fact(out: &mut impl Put, declared: &Type<'_>, name: Atom<'_>);

    fn constraint_fact(out: &mut impl Put, id: Text<'_>, name: Atom<'_>);

    /// `argument` is the digit of its position. Without a value, it is an array.
    fn argument_fact(out: &mut impl Put, id: Text<'_>, argument: u8, value: Option<Atom<'_>>);

    fn element_fact(
        out: &mut impl Put,
        id: Text<'_>,
        argument: u8,
        position: Text<'_>,
        value: Atom<'_>,
    );
}

/// The digits of each number below 1,000, and in the last byte how many they are.
static POSITIONS: [[u8; 4]; 1000] = {
    let (mut table, mut number) = ([[0; 4]; 1000], 0);
    while number < table.len() {
        let [hundreds, tens, units] = [digit(number / 100), digit(number / 10), digit(number)];
        table[number] = match number {
            ..10 => [units, 0, 0, 1],
            10..100 => [tens, units, 0, 2],
            _ => [hundreds, tens, units, 3],
        };
        number += 1;
    }
    table
};

const fn digit(number: usize) -> u8 {
    b'0' + (number % 10) as u8
}

/// The term of a constraint: `c` and its number.
#[derive(Clone, Copy)]
pub(super) struct ConstraintId {
    bytes: [u8; 32],
    len: usize,
}

impl ConstraintId {
    pub fn new(number: u64) -> Self {
        let (mut bytes, mut digits) = ([b'c'; 32], itoa::Buffer::new());
        let digits = digits.format(number).as_bytes();
        bytes[1..=digits.len()].copy_from_slice(digits);
        Self { bytes, len: 1 + digits.len() }
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        Text::prefix_of(&self.bytes, self.len)
    }

    /// Makes it that of constraint `number`, which is the next.
    #[inline]
    pub fn advance_to(&mut self, number: u64) {
        match &mut self.bytes[self.len - 1] {
            b'9' => *self = Self::new(number),
            last => *last += 1,
        }
    }
}

pub(super) struct FactDraft<'a, W> {
    /// The output's buffer, how much of it is kept, and the count of its facts.
    pub bytes: &'a mut [u8],
    pub kept_len: &'a mut usize,
    pub kept_facts: &'a mut u64,
    pub counts: &'a mut Counts,
    pub next_id: &'a mut ConstraintId,
    /// The same with the open item.
    pub len: usize,
    pub facts: u64,
    pub is_constraint: bool,
    pub format: PhantomData<W>,
}

impl<W> FactDraft<'_, W> {
    #[inline(always)]
    fn fact(&mut self, write: impl FnOnce(&mut Line<'_>, Text<'_>)) -> Option<()> {
        self.facts += 1;
        let id = self.next_id.text();
        Line::try_write(
            self.bytes,
            &mut self.len,
            #[inline(always)]
            |line| write(line, id),
        )
        .then_some(())
    }
}

fn argument_digit(position: usize) -> Option<u8> {
    (position < 10).then_some(b'0' + position as u8)
}

impl<W: PlainFacts> Draft for FactDraft<'_, W> {
    #[inline(always)]
    fn variable(&mut self, declared: &Type<'_>, name: Atom<'_>) -> Option<()> {
        self.is_constraint = false;
        self.fact(
            #[inline(always)]
            |line, _| W::variable_fact(line, declared, name),
        )
    }

    #[inline(always)]
    fn constraint(&mut self, name: Atom<'_>) -> Option<()> {
        self.is_constraint = true;
        self.fact(
            #[inline(always)]
            |line, id| W::constraint_fact(line, id, name),
        )
    }

    #[inline(always)]
    fn argument(&mut self, position: usize, value: Atom<'_>) -> Option<()> {
        let digit = argument_digit(position)?;
        self.fact(
            #[inline(always)]
            |line, id| W::argument_fact(line, id, digit, Some(value)),
        )
    }

    #[inline(always)]
    fn array(&mut self, position: usize) -> Option<()> {
        let digit = argument_digit(position)?;
        if W::MARKS_ARRAYS {
            self.fact(
                #[inline(always)]
                |line, id| W::argument_fact(line, id, digit, None),
            )
        } else {
            Some(())
        }
    }

    #[inline(always)]
    fn element(&mut self, argument: usize, position: usize, value: Atom<'_>) -> Option<()> {
        let digits = POSITIONS.get(position)?;
        let position = Text::prefix_of(digits, usize::from(digits[3] & 3));
        self.fact(
            #[inline(always)]
            |line, id| W::element_fact(line, id, b'0' + argument as u8, position, value),
        )
    }

    #[inline(always)]
    fn keep(&mut self) -> Option<()> {
        (*self.kept_len, *self.kept_facts) = (self.len, self.facts);
        if self.is_constraint {
            self.counts.constraints += 1;
            self.next_id.advance_to(self.counts.constraints + 1);
        } else {
            self.counts.variables += 1;
        }
        Some(())
    }
}
