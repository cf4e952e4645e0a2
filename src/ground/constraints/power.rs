//! `base ^ exponent = result`, where a negative exponent gives `1 div base^-exponent`.
//!
//! The bases -1, 0 and 1 and the exponents below 2 are cases of their own. Any other power
//! outgrows the result after a few exponents, so each of those is a case too: the base must lie
//! within that root of the result's bound, and is then multiplied up.

use crate::ground::aspif::Lit;
use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;

/// The greatest number whose power is at most `bound`.
fn root(bound: i128, exponent: u32) -> i128 {
    (0..64).rev().fold(0, |root: i128, bit| {
        let larger = root | 1 << bit;
        if larger.checked_pow(exponent).is_some_and(|power| power <= bound) { larger } else { root }
    })
}

impl Encoder<'_> {
    pub(super) fn is_power(&mut self, base: &Sum, exponent: &Sum, result: &Sum) -> Lit {
        let [is_minus_one, is_zero, is_one] = [-1, 0, 1].map(|value| self.equals(base, value));
        let [gives_minus_one, gives_zero, gives_one] =
            [-1, 0, 1].map(|value| self.equals(result, value));
        let [is_natural, is_positive] = [0, 1].map(|value| self.at_least(exponent, value));
        let mut cases = vec![
            vec![is_natural, !is_positive, gives_one],
            vec![is_one, gives_one],
            vec![is_zero, is_positive, gives_zero],
            vec![!is_natural, !is_minus_one, !is_zero, !is_one, gives_zero],
        ];
        if is_minus_one != Lit::FALSE {
            let remainder = self.divide(exponent, &Sum::from(2)).1;
            let is_even = self.equals(&remainder, 0);
            cases.extend([
                vec![is_minus_one, is_even, gives_one],
                vec![is_minus_one, !is_even, gives_minus_one],
            ]);
        }
        let magnitude = |sum: &Sum| sum.bounds().0.abs().max(sum.bounds().1.abs());
        for value in 1..=magnitude(result).max(2).ilog2() {
            let has_exponent = self.equals(exponent, value.into());
            if has_exponent != Lit::FALSE {
                let most = if value == 1 {
                    magnitude(base)
                } else {
                    root(magnitude(result), value).min(magnitude(base))
                };
                let (fits, power) = self.bounded_power(base, value, most);
                cases.push(vec![has_exponent, fits, self.is_zero(&(&power - result))]);
            }
        }
        let cases: Vec<_> = cases.into_iter().map(|case| self.logic.and(case)).collect();
        self.logic.or(cases)
    }

    /// Whether `|base| ≤ most`, and the power if so.
    fn bounded_power(&mut self, base: &Sum, exponent: u32, most: i128) -> (Lit, Sum) {
        if exponent == 1 {
            return (Lit::TRUE, base.clone());
        }
        let (fits, factor) = self.if_within(Lit::TRUE, base, most);
        let least = |bound: i128| if base.bounds().0 < 0 { -bound } else { 0 };
        let mut power = factor.clone();
        for count in 2..=exponent {
            let product = self.product(&power, &factor);
            power = self.helper((least(most.pow(count)), most.pow(count)));
            self.require_zero(Lit::TRUE, &(&product - &power));
        }
        (fits, power)
    }
}
