//! Integers of more than 32 bits on AVR. LLVM 22 loses the carry there when it adds a constant to an `i128`, and takes
//! `x > 0xffff_ffff` to be true of any `i64`. So these show it no constant.

use core::cmp::Ordering;
use core::hint::black_box;
use core::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use crate::base::int::Int;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wide<I>(I);

pub const fn wide<I: Int, const N: usize>(values: [I; N]) -> [Wide<I>; N] {
    let (mut wrapped, mut index) = ([Wide::ZERO; N], 0);
    while index < N {
        (wrapped[index], index) = (Wide(values[index]), index + 1);
    }
    wrapped
}

pub const fn wide_pairs<I: Int, const N: usize>(pairs: [[I; 2]; N]) -> [[Wide<I>; 2]; N] {
    let (mut wrapped, mut index) = ([[Wide::ZERO; 2]; N], 0);
    while index < N {
        (wrapped[index], index) = (wide(pairs[index]), index + 1);
    }
    wrapped
}

macro_rules! operators {
    ($($operator:ident::$method:ident),*) => {$(
        impl<I: Int> $operator for Wide<I> {
            type Output = Self;

            #[inline(never)]
            fn $method(self, other: Self) -> Self {
                Wide(black_box(self.0).$method(black_box(other.0)))
            }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul);

impl<I: Int> Neg for Wide<I> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<I: Int> AddAssign for Wide<I> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<I: Int> SubAssign for Wide<I> {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<I: Int> Ord for Wide<I> {
    #[inline(never)]
    fn cmp(&self, other: &Self) -> Ordering {
        black_box(self.0).cmp(&black_box(other.0))
    }
}

impl<I: Int> PartialOrd for Wide<I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<I: Int> Int for Wide<I> {
    const ZERO: Self = Wide(I::ZERO);
    const ONE: Self = Wide(I::ONE);
    const LIMIT: Self = Wide(I::LIMIT);

    fn from_u32(value: u32) -> Self {
        Wide(I::from_u32(value))
    }

    fn from_i128(value: i128) -> Self {
        Wide(I::from_i128(value))
    }

    fn to_u32(self) -> u32 {
        self.0.to_u32()
    }

    fn to_i64(self) -> i64 {
        self.0.to_i64()
    }

    fn to_i128(self) -> i128 {
        self.0.to_i128()
    }

    fn half(self) -> Self {
        Wide(self.0.half())
    }

    fn limited_product(self, other: Self) -> Option<Self> {
        (other == Self::ZERO || self.abs() <= Self::LIMIT.quotient(other.abs())).then(|| self * other)
    }

    fn quotient(self, divisor: Self) -> Self {
        Wide(black_box(self.0).quotient(black_box(divisor.0)))
    }

    /// By Newton's method, since the standard library's has constants in it.
    fn square_root(self) -> Self {
        let (mut root, mut next) = (self, (self + Self::ONE).half());
        while next < root {
            (root, next) = (next, (next + self.quotient(next)).half());
        }
        root
    }
}
