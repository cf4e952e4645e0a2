//! Why nothing wraps.
//!
//! The encoder computes in `i128`. No operation overflows, for these reasons:
//!
//! 1. Every value of a variable lies within [`INFINITY`]. Bounds propagation saturates there.
//! 2. A variable that stands for a sum of others does so only if [`Magnitude::fits_view`].
//! 3. Before anything is encoded, each constraint must pass [`Magnitude::fits`] with the magnitude that
//!    [`Magnitude::of_sum`] or [`Magnitude::of_product`] gives it. Any other is refused.
//! 4. Two factors are multiplied only if [`Magnitude::fits_product`]. Otherwise one is cut down to
//!    [`LARGE_FACTOR`], or else both exceed that and the product is no variable's value.

use std::ops::{Add, Mul};

/// A bound this large counts as infinite. Millions of them can be added without overflow.
pub(crate) const INFINITY: i128 = 1 << VALUE_BITS;
pub(crate) const VALUE_BITS: u32 = 100;
/// The product of two factors beyond this is beyond [`INFINITY`].
pub(crate) const LARGE_FACTOR: i128 = 1 << (VALUE_BITS / 2 + 1);
/// The bounds of two sums may be added.
const WIDEST: i128 = 1 << (i128::BITS - 2);
/// A 64-bit factor, the slack of a sum, and 2^11 such terms still fit [`WIDEST`].
const WIDEST_VIEW: i128 = WIDEST / SUM_SLACK / (1 << 64) / (1 << 11);

/// Digits may count to twice their bound, and an encoding may add a sum to its like twice over.
const SUM_SLACK: i128 = 8;
/// The digits of each factor may count to twice its bound, from an offset that is as large.
const DIGITS_SLACK: i128 = 4 * 4;
/// A quotient's product also stands in sums with the dividend and the remainder.
const PRODUCT_SLACK: i128 = DIGITS_SLACK * 2 * SUM_SLACK;

/// An upper bound on an absolute value. Its arithmetic saturates, so it cannot overflow itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Magnitude(i128);

impl Magnitude {
    pub fn of(number: i128) -> Self {
        Self(number.saturating_abs())
    }

    /// A bound on all intermediate results of encoding `constant + Σ factor * variable`. Any variable
    /// may be a view.
    pub fn of_sum(constant: i128, terms: impl Iterator<Item = (i128, Self)>) -> Self {
        let terms =
            terms.map(|(factor, magnitude)| Self::of(factor) * magnitude.max(Self(WIDEST_VIEW)));
        (terms.sum::<Self>() + Self::of(constant)) * Self(SUM_SLACK)
    }

    /// A bound on all intermediate results of encoding a product, a quotient or a remainder.
    pub fn of_product(left: Self, right: Self) -> Self {
        left.max(right) * left.min(right).min(Self(2 * LARGE_FACTOR)) * Self(PRODUCT_SLACK)
    }

    pub fn fits(self) -> bool {
        self.0 <= WIDEST
    }

    pub fn fits_view(self) -> bool {
        self.0 < WIDEST_VIEW
    }

    pub fn fits_product(self, other: Self) -> bool {
        (self * other * Self(DIGITS_SLACK)).fits()
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0.saturating_mul(other.0))
    }
}

impl std::iter::Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(magnitudes: I) -> Self {
        magnitudes.fold(Self(0), Add::add)
    }
}
