//! `array[index] = result`, with indexes from 1. An index out of range makes it false.
//!
//! With constant elements it is a table, so each value of the result needs an index that gives it.
//! Otherwise each value of the index guards an equation, and a small result is again supported.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::{Lookup, Term};

impl Encoder<'_> {
    /// Each element that the index may point at, and whether it does.
    pub fn chosen<'l, T>(&mut self, lookup: &'l Lookup<T>) -> Vec<(&'l T, Lit)> {
        let positions = self.positions(lookup.index, 1, lookup.length).into_iter();
        positions
            .filter_map(|(position, is_chosen)| {
                Some((lookup.get(position as i128 + 1)?, is_chosen))
            })
            .collect()
    }

    pub fn require_index(&mut self, guard: Lit, index: Term, length: usize) {
        let index = self.sum(index);
        self.require_at_most_zero(guard, &(-&index + 1));
        self.require_at_most_zero(guard, &(index + -(length as i128)));
    }

    pub fn require_element(&mut self, guard: Lit, lookup: &Lookup<Term>, result: Term) {
        let (problem, index, result) = (self.problem, self.sum(lookup.index), self.sum(result));
        let is_constant =
            lookup.elements().all(|&element| problem.domain(element).fixed().is_some());
        if is_constant && index.rungs().is_some() && guard == Lit::TRUE {
            let element = |index, _| problem.domain(*lookup.get(index)?).fixed();
            return self.tabulate([&index, &Sum::default()], &result, element);
        }
        self.require_index(guard, lookup.index, lookup.length);
        let positions = self.chosen(lookup);
        for &(&element, is_chosen) in &positions {
            let applies = self.logic.and([guard, is_chosen]);
            self.require_zero(applies, &(&self.sum(element) - &result));
            if self.logic.must_stop() {
                return;
            }
        }
        // Before the index is known, the result already lies within the elements' bounds.
        let elements: Vec<_> = positions.iter().map(|&(&element, _)| self.sum(element)).collect();
        if let Some(values) =
            result.values().filter(|_| elements.iter().all(|element| element.rungs().is_some()))
        {
            for pair in values.windows(2) {
                for (value, is_negated) in [(pair[1], false), (pair[0] + 1, true)] {
                    let mut clause =
                        vec![!guard, !self.at_least(&result, value).negated_if(is_negated)];
                    for (element, &(_, is_chosen)) in elements.iter().zip(&positions) {
                        let reaches = self.at_least(element, value).negated_if(is_negated);
                        clause.push(if reaches == Lit::TRUE { is_chosen } else { reaches });
                    }
                    self.logic.clause(clause);
                }
                if self.logic.must_stop() {
                    return;
                }
            }
        }
    }

    pub fn element_holds(&mut self, lookup: &Lookup<Term>, result: Term) -> Lit {
        let result = self.sum(result);
        let mut cases = Vec::new();
        for (&element, is_chosen) in self.chosen(lookup) {
            let is_equal = self.is_zero(&(&self.sum(element) - &result));
            cases.push(self.logic.and([is_chosen, is_equal]));
        }
        self.logic.or(cases)
    }
}
