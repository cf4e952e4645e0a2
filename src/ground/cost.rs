//! What a linear constraint costs in clauses, by which the plan and the encoder choose alike.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A term of a sum: how many values it has, how far they spread, and what divides all their differences.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spread {
    pub values: i128,
    pub span: i128,
    pub stride: i128,
}

/// The clauses for one direction of a sum of three or more terms. Its two smallest terms are added
/// up until three are left. A partial sum goes no further than `slack` above its least value.
pub(super) fn clause_count(terms: impl IntoIterator<Item = Spread>, slack: i128) -> i128 {
    let mut terms: BinaryHeap<_> = terms.into_iter().map(Reverse).collect();
    let mut count: i128 = 0;
    while let (Some(Reverse(first)), Some(Reverse(second))) = (terms.pop(), terms.pop()) {
        let pairs = first.values.saturating_mul(second.values);
        if terms.len() <= 1 {
            return count.saturating_add(pairs);
        }
        count = count.saturating_add(pairs.saturating_mul(2));
        let span = first.span.saturating_add(second.span).min(slack.max(0));
        let stride = super::weights::gcd(first.stride, second.stride).max(1);
        terms.push(Reverse(Spread {
            values: pairs.min((span / stride).saturating_add(1)),
            span,
            stride,
        }));
    }
    count
}
