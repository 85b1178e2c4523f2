//! Pseudo-random numbers that are the same on every target and cheap on a 32-bit one.

use super::platform::inlining::large;

/// Scrambles the bits of a number, one to one.
pub(crate) const fn mix(mut bits: u32) -> u32 {
    bits = (bits ^ bits >> 16).wrapping_mul(0x85eb_ca6b);
    bits = (bits ^ bits >> 13).wrapping_mul(0xc2b2_ae35);
    bits ^ bits >> 16
}

/// A counter, scrambled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Generator {
    key: u32,
    counter: u32,
}

impl Generator {
    pub const fn new(seed: u64) -> Self {
        Generator { key: mix(seed as u32) ^ mix(mix((seed >> 32) as u32)), counter: 0 }
    }

    /// All zero, like the rest of a new solver.
    pub const ZERO: Self = Generator::new(0);

    pub fn rewind(&mut self) {
        self.counter = 0;
    }

    large!(
        pub fn next(&mut self) -> u32 {
            self.counter = self.counter.wrapping_add(0x9e37_79b9);
            mix(mix(self.counter) ^ self.key)
        }
    );

    large!(
        /// Zero if `limit` is.
        pub fn below(&mut self, limit: u32) -> u32 {
            ((u64::from(self.next()) * u64::from(limit)) >> 32) as u32
        }
    );

    /// True once in so many calls.
    #[inline]
    pub fn one_in(&mut self, calls: u32) -> bool {
        self.below(calls) == 0
    }

    /// A number from 1 to `most`, or 1, with each order of magnitude equally likely.
    pub fn magnitude(&mut self, most: u64) -> u64 {
        let reach = most >> self.below(most.checked_ilog2().unwrap_or(0) + 1);
        self.between(1, reach.min(i64::MAX as u64).max(1) as i64) as u64
    }

    pub fn between(&mut self, min: i64, max: i64) -> i64 {
        let gap = max.abs_diff(min);
        min.wrapping_add_unsigned(match u32::try_from(gap) {
            Ok(gap) if gap < u32::MAX => self.below(gap + 1).into(),
            _ => {
                let bits = u64::from(self.next()) << 32 | u64::from(self.next());
                bits.checked_rem(gap.wrapping_add(1)).unwrap_or(bits)
            }
        })
    }
}
