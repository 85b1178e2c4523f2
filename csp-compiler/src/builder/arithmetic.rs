//! The operators `+ - * / %`, on integers and on conditions as 0 and 1.

use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

use super::chain::Associative;
use super::term::Term;
use super::{Bool, BoolVar, Int, IntVar};
use crate::problem::Problem;

fn add<'b>(a: Term<'b>, b: Term<'b>) -> Term<'b> {
    a.chain(Associative::Sum, b)
}

fn sub<'b>(a: Term<'b>, b: Term<'b>) -> Term<'b> {
    // `Problem::sub` also copes with `i64::MIN`, which has no negative.
    if a.is_deep() && !b.may_be(i64::MIN) { add(a, b.unary(Problem::neg)) } else { a.binary(b, Problem::sub) }
}

fn mul<'b>(a: Term<'b>, b: Term<'b>) -> Term<'b> {
    a.chain(Associative::Product, b)
}

fn div<'b>(a: Term<'b>, b: Term<'b>) -> Term<'b> {
    a.binary(b, Problem::div)
}

fn rem<'b>(a: Term<'b>, b: Term<'b>) -> Term<'b> {
    a.binary(b, Problem::rem)
}

/// The integer types that may stand by value on the left of an operator. If there were a second, rustc could not tell the
/// type of `2 * x` in `(2 * x).eq(y)`. The impls for the others never apply, and only lead rustc to this message.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot stand on the left of a model's expression",
    label = "on the left, only `i64` and references to integers work",
    note = "swap the sides, as in `x * weight`, or write `&weight * x`"
)]
pub trait OnTheLeft {}

impl OnTheLeft for i64 {}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        operators!($operand: Add add, Sub sub, Mul mul, Div div, Rem rem);

        impl<'b> Neg for $operand {
            type Output = Int<'b>;

            fn neg(self) -> Int<'b> {
                Int(Int::from(self).0.unary(Problem::neg))
            }
        }
    )*};
    ($operand:ty: $($operator:ident $method:ident),*) => {$(
        impl<'b, T: Into<Int<'b>>> $operator<T> for $operand {
            type Output = Int<'b>;

            fn $method(self, other: T) -> Int<'b> {
                Int($method(Int::from(self).0, other.into().0))
            }
        }

        operators!(@left $operand, $operator $method: i8 i16 i32 i64 isize u8 u16 u32 u64 usize);
    )*};
    (@left $operand:ty, $operator:ident $method:ident: $($integer:ty)*) => {$(
        #[doc(hidden)]
        impl<'b> $operator<$operand> for $integer
        where
            for<'any> $integer: OnTheLeft,
        {
            type Output = Int<'b>;

            #[inline]
            fn $method(self, other: $operand) -> Int<'b> {
                Int::from(self).$method(other)
            }
        }

        #[doc(hidden)]
        impl<'b> $operator<$operand> for &$integer {
            type Output = Int<'b>;

            #[inline]
            fn $method(self, other: $operand) -> Int<'b> {
                Int::from(self).$method(other)
            }
        }
    )*};
}

operators!(Int<'b>, &Int<'b>, IntVar<'b>, &IntVar<'b>, Bool<'b>, &Bool<'b>, BoolVar<'b>, &BoolVar<'b>);

macro_rules! assignments {
    ($($operator:ident $method:ident $operation:ident),*) => {$(
        impl<'b, T: Into<Int<'b>>> $operator<T> for Int<'b> {
            fn $method(&mut self, other: T) {
                self.0 = $operation(self.0, other.into().0);
            }
        }
    )*};
}

assignments!(AddAssign add_assign add, SubAssign sub_assign sub, MulAssign mul_assign mul);
