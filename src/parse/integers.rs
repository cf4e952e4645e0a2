//! The shortcut for long arrays of integers: a block of them is checked at once, by bit masks.

use wide::u8x16;

use super::fast::within;
use super::{Atom, Kind, Text};

/// Array elements that are each a canonical integer within 32 bits, and a comma.
#[derive(Clone, Copy)]
pub(crate) struct Integers<'a> {
    /// The run lies in the first 64 bytes. The rest lets a writer copy whole blocks.
    window: &'a [u8; 80],
    /// A bit for the comma after each element.
    commas: u64,
    at: u64,
}

impl<'a> Integers<'a> {
    /// The run that `rest` starts with, if it has an element.
    #[inline(never)]
    pub(super) fn starting(rest: &'a [u8], at: u64) -> Option<Self> {
        let window: &[u8; 80] = rest.first_chunk()?;
        let mask = |test: &dyn Fn(u8x16) -> u8x16| {
            let lanes = window.as_chunks().0[..4].iter().rev();
            lanes
                .fold(0, |mask, &lane| mask << 16 | u64::from(test(u8x16::from(lane)).to_bitmask()))
        };
        let [commas, signs, zeros] =
            [b',', b'-', b'0'].map(|byte| mask(&|lane| lane.simd_eq(u8x16::splat(byte))));
        let digits = mask(&|lane| within(lane, b'0', b'9'));
        let starts = commas << 1 | 1;
        let ten_digits = [1, 2, 4, 2].iter().fold(digits, |run, shift| run & run >> shift);
        let faults = !(commas | signs | digits)
            | commas & starts
            | signs & !starts
            | signs << 1 & (zeros | !digits)
            | (zeros & starts) << 1 & digits
            | ten_digits;
        let commas = commas & !faults & faults.wrapping_sub(1);
        (commas != 0).then_some(Self { window, commas, at })
    }

    pub(super) fn count(self) -> u64 {
        self.commas.count_ones().into()
    }

    /// Its bytes, the last comma included.
    pub(super) fn len(self) -> usize {
        64 - self.commas.leading_zeros() as usize
    }

    #[inline(always)]
    pub fn atoms(self) -> impl Iterator<Item = Atom<'a>> {
        let (mut commas, mut start) = (self.commas, 0);
        std::iter::from_fn(move || {
            if commas == 0 {
                return None;
            }
            let end = commas.trailing_zeros() as usize;
            // The masks change nothing, but spare the bounds checks.
            let text = Text::prefix_of(&self.window[start & 63..][..16], (end - start) & 15);
            let atom = Atom { kind: Kind::Int, text, at: self.at + start as u64 };
            (commas, start) = (commas & (commas - 1), end + 1);
            Some(atom)
        })
    }
}
