//! The objective, as clasp's cost.
//!
//! A cost has 64 bits, but each weight only 32, even after clasp has merged equal literals. So an
//! objective with larger weights is copied into new atoms: 29 binary digits, and a ladder for the
//! rest. One that is too wide for that has a priority level for each 29 digits.

use super::aspif::Lit;
use super::encoder::Encoder;
use super::integer::Sum;
use super::weights::simplify;

const LEVEL_BITS: usize = 29;
const STEP: i128 = 1 << LEVEL_BITS;
/// The most steps of a ladder, or parts of a constant, that are spent on a true cost.
const MOST_STEPS: i128 = 1 << 14;

impl Encoder<'_> {
    pub fn minimize(&mut self, objective: &Sum) {
        let (low, high) = objective.bounds();
        let total: i128 = objective.weighted().1.iter().map(|term| term.0.abs()).sum();
        if total <= i32::MAX.into() {
            return self.one_level(objective);
        }
        let fits_ladder = (high - low) / STEP < MOST_STEPS;
        let copy = if fits_ladder {
            let steps = Sum::new_ladder(&mut self.logic, (0..=(high - low) / STEP).collect());
            &(steps * STEP) + &Sum::new_digits(&mut self.logic, (0, STEP - 1)) + low
        } else {
            Sum::new_digits(&mut self.logic, (low, high))
        };
        self.require_zero(Lit::TRUE, &(&copy - objective));
        if fits_ladder {
            return self.one_level(&copy);
        }
        for (priority, digits) in copy.weighted().1.chunks(LEVEL_BITS).enumerate() {
            let terms: Vec<_> =
                digits.iter().enumerate().map(|(place, &(_, bit))| (1 << place, bit)).collect();
            self.logic.writer.minimize(priority, &terms);
        }
    }

    fn one_level(&mut self, objective: &Sum) {
        let (mut constant, mut terms) = objective.weighted();
        constant += simplify(&mut terms);
        // A constant that is too large to be written only shifts the cost.
        constant *= i128::from(constant.abs() / STEP < MOST_STEPS);
        terms.extend((0..constant.abs() / STEP).map(|_| (constant.signum() * STEP, Lit::TRUE)));
        terms.push((constant % STEP, Lit::TRUE));
        let terms: Vec<_> =
            terms.into_iter().map(|(weight, literal)| (weight as i32, literal)).collect();
        self.logic.writer.minimize(0, &terms);
    }
}
