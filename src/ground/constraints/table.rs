//! Relations that are given value by value: small functions, `table` and `regular`.
//!
//! - A function has a clause `x = a ∧ y = b → z = f(a,b)` for each pair, and for each value of one
//!   variable a clause that lists the values of another that go with it.
//! - A table has an atom for each row, which is the conjunction of its values. Each value needs one
//!   of its rows. With two columns, the supports alone say it all.
//! - An automaton is unrolled into layers, with an atom for each state and each transition that
//!   lies on an accepting path. Each state and each symbol needs a transition.

use std::collections::{BTreeMap, BTreeSet};

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::{Automaton, Term};

/// For each value, the literals of which one must hold if the variable has it.
type Supports = BTreeMap<i128, Vec<Lit>>;

impl Encoder<'_> {
    fn require_supports(
        &mut self,
        sum: &Sum,
        values: impl IntoIterator<Item = i128>,
        mut supports: Supports,
    ) {
        for value in values {
            let has_value = self.equals(sum, value);
            let mut support = supports.remove(&value).unwrap_or_default();
            support.sort_unstable();
            support.dedup();
            if !support.contains(&has_value) {
                self.logic.clause(support.into_iter().chain([!has_value]));
            }
        }
    }

    /// `result = function(x, y)`, where both have a literal for each value.
    pub fn tabulate(
        &mut self,
        operands: [&Sum; 2],
        result: &Sum,
        function: impl Fn(i128, i128) -> Option<i128>,
    ) {
        let [lefts, rights] = operands.map(|operand| {
            let values = operand.values().expect("the caller has checked it");
            values.into_iter().map(|value| (value, self.equals(operand, value))).collect::<Vec<_>>()
        });
        let (mut of_result, mut of_operands) =
            (<[Supports; 2]>::default(), <[Supports; 2]>::default());
        let (low, high) = result.bounds();
        for (&(left, has_left), &(right, has_right)) in
            lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)))
        {
            let value = function(left, right).filter(|value| (low..=high).contains(value));
            let has_value = value.map_or(Lit::FALSE, |value| self.equals(result, value));
            self.logic.clause([!has_left, !has_right, has_value]);
            for (side, operand, has_operand) in [(0, left, has_left), (1, right, has_right)] {
                if let Some(value) = value.filter(|_| has_value != Lit::FALSE) {
                    of_result[side].entry(value).or_default().push(has_operand);
                    of_operands[side].entry(operand).or_default().push(has_value);
                }
            }
        }
        let is_unary = rights.len() == 1;
        for (side, (of_result, of_operand)) in
            of_result.into_iter().zip(of_operands).enumerate().take(if is_unary { 1 } else { 2 })
        {
            self.require_supports(result, result.values().unwrap_or_default(), of_result);
            if !is_unary {
                self.require_supports(
                    operands[side],
                    operands[side].values().unwrap_or_default(),
                    of_operand,
                );
            }
        }
    }

    pub fn table(&mut self, terms: &[Term], rows: &[i128]) {
        let (columns, problem) = (self.sums(terms), self.problem);
        let mut supports = vec![Supports::new(); terms.len()];
        for row in rows.chunks(terms.len()) {
            if !terms.iter().zip(row).all(|(&term, &value)| problem.domain(term).contains(value)) {
                continue;
            }
            let cells: Vec<_> = columns
                .iter()
                .zip(row)
                .map(|(column, &value)| self.equals(column, value))
                .collect();
            let is_row = (cells.len() != 2).then(|| self.logic.and(cells.iter().copied()));
            for (column, &value) in row.iter().enumerate() {
                supports[column]
                    .entry(value)
                    .or_default()
                    .push(is_row.unwrap_or_else(|| cells[1 - column]));
            }
        }
        for ((&term, column), supports) in terms.iter().zip(&columns).zip(supports) {
            self.require_supports(column, problem.domain(term).values(), supports);
        }
    }

    pub fn regular(&mut self, word: &[Term], automaton: &Automaton) {
        let problem = self.problem;
        // The symbol and the next state of each way on from `state`.
        let moves = |term: Term, state: i128| -> Vec<_> {
            let symbols = problem.domain(term).within((1, automaton.symbols as i128));
            symbols
                .values()
                .filter_map(|symbol| Some((symbol, automaton.next(state, symbol)?)))
                .collect()
        };
        // Forwards, the states that can be reached. Backwards, those of them that can still accept.
        let mut layers = vec![BTreeSet::from([automaton.start])];
        for (step, &term) in word.iter().enumerate() {
            let moves = layers[step].iter().flat_map(|&state| moves(term, state));
            layers.push(moves.map(|(_, next)| next).collect());
        }
        layers[word.len()].retain(|&state| automaton.accepting.contains(state));
        for (step, &term) in word.iter().enumerate().rev() {
            let (earlier, later) = layers.split_at_mut(step + 1);
            earlier[step].retain(|&state| {
                moves(term, state).iter().any(|(_, next)| later[0].contains(next))
            });
        }
        self.logic.clause([Lit::constant(!layers[0].is_empty())]);
        let mut states = vec![(automaton.start, Lit::TRUE)];
        for (&term, can_accept) in word.iter().zip(&layers[1..]) {
            let (symbols, mut supports, mut arrivals) =
                (self.sum(term), Supports::new(), BTreeMap::<_, Vec<_>>::new());
            for (state, is_there) in states {
                let mut ways_on = vec![!is_there];
                for (symbol, next) in
                    moves(term, state).into_iter().filter(|(_, next)| can_accept.contains(next))
                {
                    let has_symbol = self.equals(&symbols, symbol);
                    let is_taken = self.logic.and([is_there, has_symbol]);
                    ways_on.push(is_taken);
                    supports.entry(symbol).or_default().push(is_taken);
                    arrivals.entry(next).or_default().push(is_taken);
                }
                self.logic.clause(ways_on);
            }
            self.require_supports(&symbols, problem.domain(term).values(), supports);
            states = arrivals
                .into_iter()
                .map(|(state, ways_in)| (state, self.logic.or(ways_in)))
                .collect();
            if self.logic.must_stop() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ground::brute_force::{Variables, array, for_random_cases};

    #[test]
    fn table_is_exact() {
        for_random_cases(|rng| {
            let count = rng.usize(1..4);
            let rows: Vec<_> = (0..count * rng.usize(0..12)).map(|_| rng.i64(0..4)).collect();
            let call = format!("fzn_table_int({},{rows:?})", array(0..count));
            Variables::random(rng, vec![-1..=3; count])
                .assert_exact(&call, |x| rows.chunks(count).any(|row| row == x))
        });
    }

    #[test]
    fn regular_is_exact() {
        for_random_cases(|rng| {
            let (count, next) = (rng.usize(0..5), [(); 9].map(|()| rng.i64(0..=3)));
            let call = format!("fzn_regular({},3,3,{next:?},2,{{1,3}})", array(0..count));
            Variables::random(rng, vec![0..=4; count]).assert_exact(&call, |x| {
                let step = |state: i64, symbol: &i64| {
                    (state > 0 && (1..=3).contains(symbol))
                        .then(|| next[(3 * state + symbol - 4) as usize])
                };
                matches!(x.iter().try_fold(2, step), Some(1 | 3))
            })
        });
    }
}
