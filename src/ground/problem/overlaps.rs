//! Finds the ranges that overlap a given one, in time proportional to their number.
//!
//! It is a static interval tree: the ranges lie sorted by their low ends, and the middle one of each
//! stretch knows the highest end in that stretch.

use super::domain::Range;

pub(crate) struct Overlaps {
    /// Each range with its position in the order given.
    sorted: Vec<(Range, usize)>,
    highest: Vec<i128>,
}

impl Overlaps {
    pub fn new(ranges: impl IntoIterator<Item = Range>) -> Self {
        let mut sorted: Vec<_> = ranges.into_iter().zip(0..).collect();
        sorted.sort_unstable();
        let mut tree = Self { highest: vec![i128::MIN; sorted.len()], sorted };
        tree.note_highest(0, tree.sorted.len());
        tree
    }

    fn note_highest(&mut self, start: usize, end: usize) -> i128 {
        if start == end {
            return i128::MIN;
        }
        let middle = start.midpoint(end);
        let ((_, own), _) = self.sorted[middle];
        self.highest[middle] =
            own.max(self.note_highest(start, middle)).max(self.note_highest(middle + 1, end));
        self.highest[middle]
    }

    /// The positions, ascending, of those that start by `high` and do not end before `low`.
    pub fn meeting(&self, (low, high): Range) -> Vec<usize> {
        let (mut found, mut stretches) = (Vec::new(), vec![(0_usize, self.sorted.len())]);
        while let Some((start, end)) = stretches.pop() {
            let middle = start.midpoint(end);
            if start == end || self.highest[middle] < low {
                continue;
            }
            stretches.push((start, middle));
            let ((own_low, own_high), position) = self.sorted[middle];
            if own_low <= high {
                found.extend((low <= own_high).then_some(position));
                stretches.push((middle + 1, end));
            }
        }
        found.sort_unstable();
        found
    }
}

/// For each of `ranges`, how many of them it meets. It lists none, so it is quick where all do.
pub(crate) fn overlap_counts(ranges: &[Range]) -> impl Iterator<Item = usize> {
    let (mut lows, mut highs): (Vec<_>, Vec<_>) = ranges.iter().copied().unzip();
    lows.sort_unstable();
    highs.sort_unstable();
    ranges.iter().map(move |&(low, high)| {
        let started = lows.partition_point(|&other| other <= high);
        started.saturating_sub(highs.partition_point(|&other| other < low))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_comparing_all_pairs_does() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for count in 0..40 {
            let range = |_| {
                let low = rng.i128(-30..30);
                (low, low + rng.i128(0..12))
            };
            let ranges: Vec<Range> = (0..count).map(range).collect();
            let tree = Overlaps::new(ranges.iter().copied());
            for (&(low, high), counted) in ranges.iter().zip(overlap_counts(&ranges)) {
                let meets = |&other: &usize| ranges[other].0 <= high && low <= ranges[other].1;
                let expected: Vec<_> = (0..count).filter(meets).collect();
                assert_eq!((counted, tree.meeting((low, high))), (expected.len(), expected));
            }
        }
    }
}
