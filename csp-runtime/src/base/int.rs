//! The integers that values and table offsets are kept in.

use core::fmt::Debug;
use core::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use super::platform::inlining::large;
use super::platform::small::{Divide, SAVES_FLASH};

/// A signed integer. The compiler picks one with room for every sum and product that a propagator forms.
pub trait Int:
    Copy
    + Ord
    + Debug
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    /// Two numbers of this size add up without overflow.
    const LIMIT: Self;

    fn from_u32(value: u32) -> Self;
    fn from_i128(value: i128) -> Self;
    fn to_u32(self) -> u32;
    fn to_i64(self) -> i64;
    fn to_i128(self) -> i128;
    fn half(self) -> Self;
    /// The product, unless it is beyond [`LIMIT`](Self::LIMIT) on either side.
    fn limited_product(self, other: Self) -> Option<Self>;
    /// Of two numbers that are not negative, rounding down.
    fn quotient(self, divisor: Self) -> Self;
    /// Of a number that is not negative, rounding down.
    fn square_root(self) -> Self;

    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        Self::from_i128(value.into())
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.to_u32() as usize
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.max(-self)
    }

    large!(
        /// `divisor` is positive.
        fn floor_div(self, divisor: Self) -> Self {
            if self >= Self::ZERO { self.quotient(divisor) } else { -(divisor - Self::ONE - self).quotient(divisor) }
        }
    );

    large!(
        /// `self + a * b`, unless that or the product is beyond [`LIMIT`](Self::LIMIT), which `self` must not be.
        fn plus_product(self, a: Self, b: Self) -> Option<Self> {
            Some(self + a.limited_product(b)?).filter(|sum| sum.abs() <= Self::LIMIT)
        }
    );

    /// `divisor` is positive.
    #[inline]
    fn ceil_div(self, divisor: Self) -> Self {
        -(-self).floor_div(divisor)
    }
}

macro_rules! ints {
    ($($int:ty: $half:ty),*) => {$(
        impl Int for $int {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const LIMIT: Self = Self::MAX / 2;

            #[inline(always)]
            fn from_u32(value: u32) -> Self {
                value as Self
            }
            #[inline(always)]
            fn from_i128(value: i128) -> Self {
                value as Self
            }
            #[inline(always)]
            fn to_u32(self) -> u32 {
                self as u32
            }
            #[inline(always)]
            fn to_i64(self) -> i64 {
                self as i64
            }
            #[inline(always)]
            fn to_i128(self) -> i128 {
                self.into()
            }
            #[inline(always)]
            fn half(self) -> Self {
                self >> 1
            }
            #[inline(always)]
            fn limited_product(self, other: Self) -> Option<Self> {
                // Checking a product is slow, and most factors are small.
                let product = match (<$half>::try_from(self), <$half>::try_from(other)) {
                    (Ok(a), Ok(b)) if !SAVES_FLASH => Self::from(a) * Self::from(b),
                    _ => self.checked_mul(other)?,
                };
                (-Self::LIMIT..=Self::LIMIT).contains(&product).then_some(product)
            }
            #[inline(always)]
            fn quotient(self, divisor: Self) -> Self {
                debug_assert!(self >= 0 && divisor > 0);
                self.cast_unsigned().divide(divisor.cast_unsigned()).cast_signed()
            }
            #[inline]
            fn square_root(self) -> Self {
                self.cast_unsigned().isqrt().cast_signed()
            }
        }
    )*};
}

ints!(i32: i16, i64: i32, i128: i64);

/// The number of a variable, or an offset into a table.
pub trait Id: Copy + Eq + Debug + Send + Sync + 'static {
    const ZERO: Self;

    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($id:ty),*) => {$(
        impl Id for $id {
            const ZERO: Self = 0;

            #[inline(always)]
            fn new(index: usize) -> Self {
                index as Self
            }
            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }
        }
    )*};
}

ids!(u8, u16, u32);
