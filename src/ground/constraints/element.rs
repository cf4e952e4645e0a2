//! `array[index] = result`, with indexes from 1. An index out of range makes it false.
//!
//! With constant elements it is a table, so each value of the result needs an index that gives it.
//! Otherwise each value of the index guards an equation, and a small result is again supported.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::Term;

impl Encoder<'_> {
    /// Each position of an array of `length`, from 0, that `index` may point at, and whether it does.
    pub fn positions(&mut self, index: Term, length: usize) -> Vec<(usize, Lit)> {
        let (mut domain, index) = (self.problem.domain(index).into_owned(), self.sum(index));
        domain.narrow(1, length as i128);
        domain.values().map(|value| (value as usize - 1, self.equals(&index, value))).collect()
    }

    pub fn require_index(&mut self, guard: Lit, index: Term, length: usize) {
        let index = self.sum(index);
        self.require_at_most_zero(guard, &(-&index + 1));
        self.require_at_most_zero(guard, &(index + -(length as i128)));
    }

    pub fn require_element(&mut self, guard: Lit, index: Term, array: &[Term], result: Term) {
        let result = self.sum(result);
        let constants: Option<Vec<_>> =
            array.iter().map(|&element| self.problem.domain(element).fixed()).collect();
        if let (Some(constants), Some(_), Lit::TRUE) = (constants, self.sum(index).rungs(), guard) {
            let element = |index: i128, _| constants.get(usize::try_from(index - 1).ok()?).copied();
            return self.tabulate([&self.sum(index), &Sum::default()], &result, element);
        }
        self.require_index(guard, index, array.len());
        let positions = self.positions(index, array.len());
        for &(position, is_chosen) in &positions {
            let applies = self.logic.and([guard, is_chosen]);
            self.require_zero(applies, &(&self.sum(array[position]) - &result));
            if self.logic.must_stop() {
                return;
            }
        }
        // Before the index is known, the result already lies within the elements' bounds.
        let elements: Vec<_> =
            positions.iter().map(|&(position, _)| self.sum(array[position])).collect();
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
            }
        }
    }

    pub fn element_holds(&mut self, index: Term, array: &[Term], result: Term) -> Lit {
        let result = self.sum(result);
        let mut cases = Vec::new();
        for (position, is_chosen) in self.positions(index, array.len()) {
            let is_equal = self.is_zero(&(&self.sum(array[position]) - &result));
            cases.push(self.logic.and([is_chosen, is_equal]));
        }
        self.logic.or(cases)
    }
}
