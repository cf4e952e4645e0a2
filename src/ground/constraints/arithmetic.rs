//! Products, quotients and remainders. Division truncates, and by zero it is false.
//!
//! - With few pairs of values, the function is a table. A product of ladders that are not negative
//!   has order clauses instead: `x ≥ a ∧ y ≥ b → z ≥ ab`, and the same from above.
//! - A product with a small factor is split on that factor's values: `x = a → z = a*y`.
//! - Any other product is a sum over pairs of literals, one from each factor's digits.
//! - `x = q*y + r`, where `|r| < |y|` and `r` has the sign of `x`, gives quotient and remainder.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::{Arithmetic, Term};

/// The most pairs of values for which a function is worked out one by one.
const FEW_PAIRS: usize = 4096;
/// The most values of a factor that a product is split on.
const FEW_VALUES: usize = 12;

/// Whether their product could overflow the encoder's own arithmetic.
fn is_wide(left: &Sum, right: &Sum) -> bool {
    left.extent().saturating_mul(right.extent()) > 1 << 122
}

impl Encoder<'_> {
    pub fn require_arithmetic(&mut self, guard: Lit, function: Arithmetic, terms: [Term; 3]) {
        let [left, right, result] = terms.map(|term| self.sum(term));
        let pairs =
            left.rungs().zip(right.rungs()).map(|(left, right)| (left.min(right), left * right));
        let is_small = guard == Lit::TRUE
            && pairs.is_some_and(|(fewer, pairs)| pairs <= FEW_PAIRS || fewer <= 2);
        let is_tabular = is_small && result.rungs().is_some();
        match function {
            Arithmetic::Times if is_wide(&left, &right) => {
                let product = self.product(&left, &right);
                self.require_zero(guard, &(&product - &result));
            }
            Arithmetic::Times if left.fixed().or(right.fixed()).is_some() => {
                self.require_product(guard, &left, &right, &result)
            }
            _ if terms[0] == terms[1] && guard == Lit::TRUE && left.rungs().is_some() => {
                self.tabulate([&left, &Sum::default()], &result, |value, _| {
                    function.apply(value, value)
                });
            }
            Arithmetic::Times if is_tabular && left.bounds().0 >= 0 && right.bounds().0 >= 0 => {
                self.monotone_product(&left, &right, &result)
            }
            Arithmetic::Times if !is_tabular || pairs.is_some_and(|(fewer, _)| fewer <= 2) => {
                self.require_product(guard, &left, &right, &result)
            }
            _ if is_tabular => {
                self.tabulate([&left, &right], &result, |left, right| function.apply(left, right))
            }
            _ => {
                let holds = self.arithmetic_holds(function, terms);
                self.logic.imply(guard, holds);
            }
        }
    }

    pub fn arithmetic_holds(&mut self, function: Arithmetic, terms: [Term; 3]) -> Lit {
        let [left, right, result] = terms.map(|term| self.sum(term));
        let few =
            |sum: &Sum| sum.rungs().filter(|&count| count <= FEW_VALUES).and_then(|_| sum.values());
        if let Some((lefts, rights)) = few(&left).zip(few(&right)) {
            // A circuit is as hard as its numbers are wide, however few they are.
            let mut cases = Vec::new();
            for (first, second) in lefts
                .into_iter()
                .flat_map(|first| rights.iter().map(move |&second| (first, second)))
            {
                let Some(value) = function.apply(first, second) else { continue };
                let values = [(&left, first), (&right, second), (&result, value)];
                let has_values = values.map(|(sum, value)| self.equals(sum, value));
                cases.push(self.logic.and(has_values));
            }
            return self.logic.or(cases);
        }
        let (value, is_defined) = match function {
            Arithmetic::Times => (self.product(&left, &right), Lit::TRUE),
            Arithmetic::Div => (self.divide(&left, &right).0, !self.equals(&right, 0)),
            Arithmetic::Mod => (self.divide(&left, &right).1, !self.equals(&right, 0)),
            Arithmetic::Pow => return self.is_power(&left, &right, &result),
        };
        let is_equal = self.is_zero(&(&value - &result));
        self.logic.and([is_defined, is_equal])
    }

    fn monotone_product(&mut self, left: &Sum, right: &Sum, result: &Sum) {
        let [lefts, rights] = [left, right].map(|factor| factor.values().unwrap_or_default());
        for (&first, &second) in
            lefts.iter().flat_map(|first| rights.iter().map(move |second| (first, second)))
        {
            let values = [(left, first), (right, second), (result, first * second)];
            let [reaches_first, reaches_second, reaches_product] =
                values.map(|(sum, value)| self.at_least(sum, value));
            let [passes_first, passes_second, passes_product] =
                values.map(|(sum, value)| self.at_least(sum, value + 1));
            if first * second > 0 {
                self.logic.clause([!reaches_first, !reaches_second, reaches_product]);
                self.logic.clause([passes_first, passes_second, !passes_product]);
            }
        }
        for factor in [left, right] {
            let [is_positive, has_positive_product] =
                [factor, result].map(|sum| self.at_least(sum, 1));
            self.logic.imply(has_positive_product, is_positive);
        }
        self.require_at_most_zero(Lit::TRUE, &-result);
    }

    fn require_product(&mut self, guard: Lit, left: &Sum, right: &Sum, result: &Sum) {
        let size = |factor: &Sum| factor.rungs().unwrap_or(usize::MAX);
        let (small, large) = if size(left) <= size(right) { (left, right) } else { (right, left) };
        let Some(values) = small.values().filter(|values| values.len() <= FEW_VALUES) else {
            let product = self.product(left, right);
            return self.require_zero(guard, &(&product - result));
        };
        for value in values {
            let has_value = self.equals(small, value);
            let applies = self.logic.and([guard, has_value]);
            self.require_zero(applies, &Sum::combine([(value, large), (-1, result)]));
        }
    }

    /// The product, or a number beyond every variable's bounds if the product is.
    pub(super) fn product(&mut self, left: &Sum, right: &Sum) -> Sum {
        /// Two factors beyond this have such a product.
        const SMALL: i128 = 1 << 51;
        if !is_wide(left, right) {
            return self.exact_product(left, right);
        }
        let (left_is_small, small_left) = self.if_within(Lit::TRUE, left, SMALL);
        let (right_is_small, small_right) = self.if_within(!left_is_small, right, SMALL);
        let is_huge = Sum::from(self.logic.and([!left_is_small, !right_is_small]));
        let parts =
            [self.exact_product(&small_left, right), self.exact_product(left, &small_right)];
        Sum::combine([(1, &parts[0]), (1, &parts[1]), (SMALL * SMALL, &is_huge)])
    }

    /// Whether `guard` holds and `|sum| ≤ most`, and a number that is `sum` then and else 0.
    pub(super) fn if_within(&mut self, guard: Lit, sum: &Sum, most: i128) -> (Lit, Sum) {
        let conditions = [guard, self.at_least(sum, -most), !self.at_least(sum, most + 1)];
        let is_within = self.logic.and(conditions);
        let copy = self.helper((if sum.bounds().0 < 0 { -most } else { 0 }, most));
        self.require_zero(is_within, &(&copy - sum));
        self.require_zero(!is_within, &copy);
        (is_within, copy)
    }

    fn exact_product(&mut self, left: &Sum, right: &Sum) -> Sum {
        if let Some((factor, other)) = left
            .fixed()
            .map(|factor| (factor, right))
            .or(right.fixed().map(|factor| (factor, left)))
        {
            return other.clone() * factor;
        }
        let [left, right] = [left, right].map(|factor| self.in_few_literals(factor));
        let ((left_constant, lefts), (right_constant, rights)) =
            (left.weighted(), right.weighted());
        let mut product = Sum::from(left_constant * right_constant);
        let left_part =
            lefts.iter().map(|&(weight, literal)| (weight * right_constant, [literal, Lit::TRUE]));
        let right_part =
            rights.iter().map(|&(weight, literal)| (weight * left_constant, [literal, Lit::TRUE]));
        let pairs = lefts.iter().flat_map(|&(first, one)| {
            rights.iter().map(move |&(second, other)| (first * second, [one, other]))
        });
        for (weight, literals) in left_part.chain(right_part).chain(pairs) {
            product.add_unsorted(weight, &self.logic.and(literals).into());
        }
        product.sorted()
    }

    /// `sum` itself, or a copy of it in digits.
    fn in_few_literals(&mut self, sum: &Sum) -> Sum {
        if sum.rungs().map_or(sum.terms.len() == 1, |count| count <= FEW_VALUES) {
            return sum.clone();
        }
        let copy = Sum::new_digits(&mut self.logic, sum.bounds());
        self.require_zero(Lit::TRUE, &(sum - &copy));
        copy
    }

    /// The quotient and the remainder. Both are 0 where the divisor is.
    pub(super) fn divide(&mut self, dividend: &Sum, divisor: &Sum) -> (Sum, Sum) {
        let ((low, high), (least, greatest)) = (dividend.bounds(), divisor.bounds());
        let most = low.abs().max(high.abs()) / least.max(-greatest).max(1);
        let may_be_negative = (low < 0 && greatest > 0) || (high > 0 && least < 0);
        let quotient = self.helper((if may_be_negative { -most } else { 0 }, most));
        let most = (least.abs().max(greatest.abs()) - 1).max(0);
        let remainder = self.helper((low.clamp(-most, 0), high.clamp(0, most)));

        let is_zero = self.equals(divisor, 0);
        self.require_zero(is_zero, &quotient);
        self.require_zero(is_zero, &remainder);
        let product = self.product(&quotient, divisor);
        self.require_zero(
            !is_zero,
            &Sum::combine([(1, &product), (1, &remainder), (-1, dividend)]),
        );
        for sign in [1, -1] {
            let [dividend, divisor, remainder] =
                [dividend, divisor, &remainder].map(|sum| sum.clone() * sign);
            let [has_sign, divisor_has_sign] =
                [self.at_least(&dividend, 0), self.at_least(&divisor, 1)];
            self.require_at_most_zero(has_sign, &-&remainder);
            self.require_at_most_zero(divisor_has_sign, &(&remainder - &divisor + 1));
            self.require_at_most_zero(divisor_has_sign, &(&-&remainder - &divisor + 1));
        }
        (quotient, remainder)
    }
}
