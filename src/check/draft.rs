//! Passes the constraints that plainly have no fault. Any other is given up, and checked by events.

use super::scope::Scope;
use super::signature::Predicates;
use crate::event::{Atom, Draft, Kind, Type};
use crate::language::builtins::{Builtin, builtin};
use crate::language::sort::{Found, Sort};

pub(super) struct SoundCalls<'a> {
    scope: &'a mut Scope,
    predicates: &'a Predicates,
    passed: &'a mut u64,
    call: Option<&'static Builtin>,
    /// The builtin's longest signature, which is the one that MiniZinc uses.
    signature: &'static [Sort],
    arguments: usize,
    /// Those of the first two arguments, if they are arrays.
    lengths: [Option<i64>; 2],
}

impl<'a> SoundCalls<'a> {
    pub fn new(scope: &'a mut Scope, predicates: &'a Predicates, passed: &'a mut u64) -> Self {
        Self {
            scope,
            predicates,
            passed,
            call: None,
            signature: &[],
            arguments: 0,
            lengths: [None; 2],
        }
    }

    /// What [`Scope::declared`] knows of the number behind `value`, if `wanted` accepts it.
    #[inline(always)]
    fn accept(&mut self, wanted: Sort, value: Atom<'_>) -> Option<Option<i64>> {
        let (found, number) = match value.kind {
            Kind::Name => {
                self.scope.declared(value).map(|(sort, number)| (Found::Named(sort), number))?
            }
            kind => (Found::Literal(kind), None),
        };
        wanted.accepts(found).then_some(number)
    }

    #[inline(always)]
    fn note_length(&mut self, position: usize, length: Option<i64>) {
        self.arguments = position + 1;
        if let Some(slot) = self.lengths.get_mut(position) {
            *slot = length;
        }
    }
}

impl Draft for SoundCalls<'_> {
    /// A declaration needs its place.
    fn variable(&mut self, _: &Type<'_>, _: Atom<'_>) -> Option<()> {
        None
    }

    #[inline]
    fn constraint(&mut self, name: Atom<'_>) -> Option<()> {
        if self.call.is_none_or(|last| last.name.as_bytes() != name.bytes()) {
            self.call = builtin(name.bytes()).filter(|_| !self.predicates.is_declared(name));
        }
        (self.signature, self.arguments) = (self.call?.signatures.last()?, 0);
        Some(())
    }

    #[inline(always)]
    fn argument(&mut self, position: usize, value: Atom<'_>) -> Option<()> {
        let number = self.accept(*self.signature.get(position)?, value)?;
        self.note_length(position, number);
        Some(())
    }

    #[inline(always)]
    fn array(&mut self, position: usize) -> Option<()> {
        self.note_length(position, Some(0));
        self.signature.get(position)?.is_array.then_some(())
    }

    #[inline(always)]
    fn element(&mut self, argument: usize, position: usize, value: Atom<'_>) -> Option<()> {
        self.note_length(argument, Some(position as i64 + 1));
        self.accept(self.signature.get(argument)?.element(), value).map(drop)
    }

    #[inline]
    fn keep(&mut self) -> Option<()> {
        let lengths_fit = !self.call?.is_linear || self.lengths[0] == self.lengths[1];
        (self.arguments == self.signature.len() && lengths_fit).then(|| *self.passed += 1)
    }
}
