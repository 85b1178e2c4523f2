//! Forms of basic operations for bare metal, where flash counts for more than time. The routines that the compiler would
//! link for them take about 3 KiB on a Cortex-M0.

/// Whether to use them.
pub const WANTED: bool = cfg!(target_os = "none");

/// In the body of a loop, keeps it from being unrolled or replaced by `memcpy` or `memset`.
#[inline(always)]
pub fn keep_loop() {
    opaque(());
}

/// On bare metal, hides a value from the optimiser.
#[inline(always)]
pub fn opaque<T>(value: T) -> T {
    if WANTED { core::hint::black_box(value) } else { value }
}

/// Whether a word is searched bit by bit. Processors without atomics also lack instructions that count bits.
pub const fn counts_bits(width: u32) -> bool {
    WANTED && cfg!(not(target_has_atomic = "8")) && width <= 16
}

/// How many bits are set.
pub fn count(mut word: u32) -> u32 {
    let mut count = 0;
    while word != 0 {
        (word, count) = (word & (word - 1), count + 1);
    }
    count
}

/// The lowest bit that is set, if any is.
pub fn first(word: u32) -> u32 {
    last(word & word.wrapping_neg())
}

/// The highest bit that is set, or 0.
pub fn last(mut word: u32) -> u32 {
    let mut bit = 0;
    while word > 1 {
        (word, bit) = (word >> 1, bit + 1);
    }
    bit
}

/// Division of unsigned integers, rounding down.
pub trait Divide: Sized {
    /// By shifting and subtracting. `divisor` is not zero.
    fn long_division(self, divisor: Self) -> Self;

    /// A `divisor` of zero counts as one.
    fn divide(self, divisor: Self) -> Self;
}

macro_rules! divisions {
    ($($unsigned:ty),*) => {$(
        impl Divide for $unsigned {
            #[inline(never)]
            fn long_division(mut self, mut divisor: Self) -> Self {
                let (mut quotient, mut shifts) = (0, 0_u32);
                while divisor <= self >> 1 {
                    (divisor, shifts) = (divisor << 1, shifts + 1);
                }
                loop {
                    quotient <<= 1;
                    if self >= divisor {
                        (self, quotient) = (self - divisor, quotient | 1);
                    }
                    let Some(fewer) = shifts.checked_sub(1) else { return quotient };
                    (divisor, shifts) = (divisor >> 1, fewer);
                }
            }

            #[inline(always)]
            fn divide(self, divisor: Self) -> Self {
                if divisor <= 1 {
                    self
                } else if WANTED {
                    self.long_division(divisor)
                } else {
                    self / divisor
                }
            }
        }
    )*};
}

divisions!(u32, u64, u128);

#[cfg(test)]
mod tests {
    use super::Divide;

    #[test]
    fn long_division_agrees_with_the_processor() {
        let samples =
            || (0..64).flat_map(|bit| [-1, 0, 1, 12_345].map(|near| (1_u64 << bit).wrapping_add_signed(near)));
        for (a, b) in samples().chain([u64::MAX]).flat_map(|a| samples().map(move |b| (a, b.max(1)))) {
            assert_eq!(a.long_division(b), a / b);
        }
    }
}
