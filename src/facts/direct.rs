//! The fact writer of the direct route. It writes past the end of the output, which is extended when an
//! item is complete.

use std::marker::PhantomData;

use super::line::Line;
use super::plain::{ConstraintId, argument_fact, array_fact, element_fact};
use super::term;
use super::writer::Writer;
use crate::Counts;
use crate::event::{Atom, Text, Type};
use crate::parse::ItemWriter;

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

pub(super) struct DirectFacts<'a, W> {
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

impl<W> DirectFacts<'_, W> {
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

impl<W: Writer> ItemWriter for DirectFacts<'_, W> {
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
            |line, id| term::constraint_fact::<W::Names>(line, id, W::COMMA, name),
        )
    }

    #[inline(always)]
    fn argument(&mut self, position: usize, value: Atom<'_>) -> Option<()> {
        let digit = argument_digit(position)?;
        self.fact(
            #[inline(always)]
            |line, id| argument_fact::<W>(line, id, digit, value),
        )
    }

    #[inline(always)]
    fn array(&mut self, position: usize) -> Option<()> {
        let digit = argument_digit(position)?;
        if let Some(end) = W::ARRAY_ARGUMENT_END {
            self.fact(
                #[inline(always)]
                |line, id| array_fact::<W>(line, id, digit, end),
            )
        } else {
            Some(())
        }
    }

    #[inline(always)]
    fn element(&mut self, argument: usize, position: usize, value: Atom<'_>) -> Option<()> {
        let position = POSITIONS.get(position)?;
        self.fact(
            #[inline(always)]
            |line, id| element_fact::<W>(line, id, b'0' + argument as u8, position, value),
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
