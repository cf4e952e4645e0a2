//! Integer arithmetic that `i128` lacks.

pub(crate) fn floor_div(dividend: i128, divisor: i128) -> i128 {
    match divisor {
        1 => dividend,
        -1 => -dividend,
        _ if divisor < 0 => (-dividend).div_euclid(-divisor),
        _ => dividend.div_euclid(divisor),
    }
}

pub(crate) fn ceil_div(dividend: i128, divisor: i128) -> i128 {
    -floor_div(-dividend, divisor)
}

pub(crate) fn gcd(mut first: i128, mut second: i128) -> i128 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first.abs()
}

/// Adds up the factors of terms with equal keys, and leaves the terms in the order of their keys.
/// Those whose factor is 0 go.
pub(crate) fn merge_like_terms<T, K: Ord>(terms: &mut Vec<(i128, T)>, key: impl Fn(&T) -> K) {
    terms.sort_unstable_by_key(|(_, term)| key(term));
    terms.dedup_by(|next, kept| {
        let is_alike = key(&next.1) == key(&kept.1);
        if is_alike {
            kept.0 += next.0;
        }
        is_alike
    });
    terms.retain(|&(factor, _)| factor != 0);
}
