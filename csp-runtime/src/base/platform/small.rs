//! Forms of basic operations for bare metal, where flash counts for more than time. The routines that the compiler would
//! link for them take about 3 KiB on a Cortex-M0.

/// Whether to use them.
pub const SAVES_FLASH: bool = cfg!(target_os = "none");

/// Whether there is flash for working out loops of constraints. On AVR that code takes up to 100 KiB.
pub const WORKS_OUT_LOOPS: bool = !cfg!(target_arch = "avr");

/// In the body of a loop, keeps it from being unrolled or replaced by `memcpy` or `memset`.
#[inline(always)]
pub fn keep_loop() {
    opaque(());
}

/// On bare metal, hides a value from the optimiser.
#[inline(always)]
pub fn opaque<T>(value: T) -> T {
    if SAVES_FLASH { core::hint::black_box(value) } else { value }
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
                } else if SAVES_FLASH {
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
