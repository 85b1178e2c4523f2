//! Domains in one machine word.

use core::fmt::Debug;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

use super::int::Int;
use super::platform::bit_counts::{self, count_ones, is_bit_by_bit};

/// A set of small numbers.
pub trait Word:
    Copy
    + Ord
    + Debug
    + Send
    + Sync
    + 'static
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    const BITS: u32;
    const EMPTY: Self;
    const ONE: Self;
    const FULL: Self;

    fn truncate(bits: u128) -> Self;
    fn low(self) -> u64;
    fn count(self) -> u32;
    fn first(self) -> u32;
    fn last(self) -> u32;
    fn without_first(self) -> Self;
    fn reverse(self) -> Self;
    /// `by` is below `BITS`.
    fn up(self, by: u32) -> Self;
    /// `by` is below `BITS`.
    fn down(self, by: u32) -> Self;

    /// The set whose bits are those of a number.
    #[inline(always)]
    fn of_operand(bits: i64) -> Self {
        Self::truncate(bits.cast_unsigned().into())
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    /// Also true of the empty set.
    #[inline(always)]
    fn is_single(self) -> bool {
        self.without_first().is_empty()
    }

    #[inline(always)]
    fn has(self, bit: u32) -> bool {
        !(self.down(bit) & Self::ONE).is_empty()
    }

    /// Moves each member up by a distance of any size and sign.
    #[inline(always)]
    fn shift<I: Int>(self, by: I) -> Self {
        if by.abs() >= I::from_u32(Self::BITS) {
            Self::EMPTY
        } else if by >= I::ZERO {
            self.up(by.to_u32())
        } else {
            self.down((-by).to_u32())
        }
    }

    /// The numbers from `first` up, for any `first`.
    #[inline(always)]
    fn at_least<I: Int>(first: I) -> Self {
        Self::FULL.shift(first.max(I::ZERO))
    }

    /// Full or empty, without a branch.
    #[inline(always)]
    fn all_if(condition: bool) -> Self {
        core::hint::select_unpredictable(condition, Self::FULL, Self::EMPTY)
    }

    /// The numbers from `first` to `last`, which are below `BITS`.
    #[inline(always)]
    fn between(first: u32, last: u32) -> Self {
        Self::FULL.up(first) & Self::FULL.down((Self::BITS - 1) ^ last)
    }

    /// The members, ascending.
    #[inline(always)]
    fn members(mut self) -> impl Iterator<Item = u32> {
        core::iter::from_fn(move || {
            let first = (!self.is_empty()).then(|| self.first());
            self = self.without_first();
            first
        })
    }
}

macro_rules! words {
    ($($word:ty: $register:ty),*) => {$(
        impl Word for $word {
            const BITS: u32 = <$word>::BITS;
            const EMPTY: Self = 0;
            const ONE: Self = 1;
            const FULL: Self = <$word>::MAX;

            #[inline(always)]
            fn truncate(bits: u128) -> Self {
                bits as Self
            }
            #[inline(always)]
            fn low(self) -> u64 {
                self as u64
            }
            #[inline(always)]
            fn count(self) -> u32 {
                if is_bit_by_bit(Self::BITS) { bit_counts::count(self as u32) } else { count_ones(self as u128, Self::BITS) }
            }
            #[inline(always)]
            fn first(self) -> u32 {
                if is_bit_by_bit(Self::BITS) { bit_counts::first(self as u32) } else { <$register>::from(self).trailing_zeros() }
            }
            #[inline(always)]
            fn last(self) -> u32 {
                if is_bit_by_bit(Self::BITS) {
                    return bit_counts::last(self as u32);
                }
                (<$register>::from(self) | 1).leading_zeros() ^ (<$register>::BITS - 1)
            }
            #[inline(always)]
            fn reverse(self) -> Self {
                self.reverse_bits()
            }
            #[inline(always)]
            fn without_first(self) -> Self {
                self & self.wrapping_sub(bit_counts::one())
            }
            #[inline(always)]
            fn up(self, by: u32) -> Self {
                self.wrapping_shl(by)
            }
            #[inline(always)]
            fn down(self, by: u32) -> Self {
                self.wrapping_shr(by)
            }
        }
    )*};
}

words!(u8: u32, u16: u32, u32: u32, u64: u64, u128: u128);
