//! The integer widths and the parts of the engine that a model needs. Models of one shape share their code.

use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::{Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Mul, Neg, Not, Sub, SubAssign};

use crate::propagators::Outcome;
use crate::small::{self, Divide};
use crate::state::Store;
use crate::tables::{Link, Tables};

/// Parts of the engine that are linked only where a model names them.
pub mod feature {
    /// Domains kept as bounds.
    pub const BOUNDS: u16 = 1;
    /// Bitmaps of holes between such bounds.
    pub const HOLES: u16 = 1 << 1;
    /// Domains that search bisects.
    pub const SPLITS: u16 = 1 << 2;
    /// `x != y` between one-word domains.
    pub const NEIGHBOURS: u16 = 1 << 3;
    /// `x != y + c` between one-word domains.
    pub const SHIFTS: u16 = 1 << 4;
    /// Any other constraint.
    pub const PROPAGATORS: u16 = 1 << 5;
    /// Branch and bound.
    pub const OBJECTIVE: u16 = 1 << 6;
    /// Branching on the order of tasks.
    pub const ORDERS: u16 = 1 << 7;
    /// A search tree large enough for the default strategy to restart.
    pub const RESTARTS: u16 = 1 << 8;
    /// Sparse domains kept as positions in a list.
    pub const LISTS: u16 = 1 << 9;
    /// Propagators that stop halfway and go on later.
    pub const SUSPENDS: u16 = 1 << 10;
    /// Propagators that run only at the root.
    pub const ONCE: u16 = 1 << 11;
    /// A root that the compiler has propagated.
    pub const ROOT: u16 = 1 << 12;
    /// A search tree large enough for failure weights to matter.
    pub const WEIGHTS: u16 = 1 << 13;
    /// Domains kept in one word.
    pub const WORDS: u16 = 1 << 14;
    /// Every part.
    pub const ALL: u16 = (1 << 15) - 1;
}

/// A choice of widths and features.
pub trait Shape: Copy + Debug + 'static {
    /// Holds a small domain, one bit a value.
    type Word: Word;
    /// Holds every value and every intermediate result.
    type Int: Int;
    /// Holds every variable number and table offset.
    type Id: Id;
    /// How the engine gets at the tables.
    type Link<'a>: Link<'a, Self>;
    /// A set of [`feature`]s.
    const FEATURES: u16;

    /// The tables, if the shape is made for one model. Its engine is then not shared, but has them folded into it.
    const TABLES: Option<&'static Tables<'static, Self>> = None;
    /// For a small model: each propagator with its variables and numbers folded into it.
    const FOLDED: &'static [fn(&mut Store<'_, Self>) -> Outcome] = &[];
    /// For a small, dense model: for each live word, a row with a lane for every other. The lane of a neighbour is full;
    /// or, if there are shifts, the row is all their `up`s and then all their `down`s.
    const LANES: &'static [Self::Word] = &[];
    /// The length of such a row, or zero.
    const LANE_COUNT: usize = 0;
    /// With those: for each propagator, the lanes in which it waits for each kind of change.
    const LANE_WATCHES: &'static [[u128; 3]] = &[];

    const BOUNDS: bool = Self::FEATURES & feature::BOUNDS != 0;
    const HOLES: bool = Self::FEATURES & feature::HOLES != 0;
    const SPLITS: bool = Self::FEATURES & feature::SPLITS != 0;
    const NEIGHBOURS: bool = Self::FEATURES & feature::NEIGHBOURS != 0;
    const SHIFTS: bool = Self::FEATURES & feature::SHIFTS != 0;
    const PROPAGATORS: bool = Self::FEATURES & feature::PROPAGATORS != 0;
    const OBJECTIVE: bool = Self::FEATURES & feature::OBJECTIVE != 0;
    const ORDERS: bool = Self::FEATURES & feature::ORDERS != 0;
    const RESTARTS: bool = Self::FEATURES & feature::RESTARTS != 0;
    const LISTS: bool = Self::FEATURES & feature::LISTS != 0;
    const SUSPENDS: bool = Self::FEATURES & feature::SUSPENDS != 0;
    const ROOT: bool = Self::FEATURES & feature::ROOT != 0;
    const WEIGHTS: bool = Self::FEATURES & feature::WEIGHTS != 0;
    const WORDS: bool = Self::FEATURES & feature::WORDS != 0;
    const ONCE: bool = Self::FEATURES & feature::ONCE != 0;
}

/// The shape that models share.
#[derive(Clone, Copy, Debug)]
pub struct Widths<W, I, X, const FEATURES: u16>(PhantomData<(W, I, X)>);

impl<W: Word, I: Int, X: Id, const FEATURES: u16> Shape for Widths<W, I, X, FEATURES> {
    type Word = W;
    type Int = I;
    type Id = X;
    type Link<'a> = &'a Tables<'a, Self>;
    const FEATURES: u16 = FEATURES;
}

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

/// Plain x86-64 has no instruction for this, and a table beats the arithmetic on narrow words.
#[inline(always)]
fn count_ones(bits: u128, width: u32) -> u32 {
    const COUNTS: [u8; 256] = {
        let (mut counts, mut byte) = ([0; 256], 0);
        while byte < 256 {
            counts[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        counts
    };
    if cfg!(all(target_arch = "x86_64", not(target_feature = "popcnt"))) && width <= 16 {
        u32::from(COUNTS[bits as u8 as usize] + COUNTS[(bits >> 8) as u8 as usize])
    } else {
        bits.count_ones()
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
                if small::counts_bits(Self::BITS) { small::count(self as u32) } else { count_ones(self as u128, Self::BITS) }
            }
            #[inline(always)]
            fn first(self) -> u32 {
                if small::counts_bits(Self::BITS) { small::first(self as u32) } else { <$register>::from(self).trailing_zeros() }
            }
            #[inline(always)]
            fn last(self) -> u32 {
                if small::counts_bits(Self::BITS) {
                    return small::last(self as u32);
                }
                (<$register>::from(self) | 1).leading_zeros() ^ (<$register>::BITS - 1)
            }
            #[inline(always)]
            fn reverse(self) -> Self {
                self.reverse_bits()
            }
            #[inline(always)]
            fn without_first(self) -> Self {
                self & self.wrapping_sub(1)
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

    fn from_u32(value: u32) -> Self;
    fn from_i128(value: i128) -> Self;
    fn to_u32(self) -> u32;
    fn to_i64(self) -> i64;
    fn to_i128(self) -> i128;
    fn half(self) -> Self;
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

    /// `divisor` is positive.
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn floor_div(self, divisor: Self) -> Self {
        if self >= Self::ZERO { self.quotient(divisor) } else { -(divisor - Self::ONE - self).quotient(divisor) }
    }

    /// `divisor` is positive.
    #[inline]
    fn ceil_div(self, divisor: Self) -> Self {
        -(-self).floor_div(divisor)
    }
}

macro_rules! ints {
    ($($int:ty),*) => {$(
        impl Int for $int {
            const ZERO: Self = 0;
            const ONE: Self = 1;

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
                self as i128
            }
            #[inline(always)]
            fn half(self) -> Self {
                self >> 1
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

ints!(i32, i64, i128);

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
