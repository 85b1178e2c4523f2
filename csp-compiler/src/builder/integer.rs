//! Integer expressions.

use alloc::vec::Vec;
use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Sub, SubAssign};

use super::domain::Integer;
use super::term::Term;
use super::{Bool, Domain, IntVar};
use crate::error::Result;
use crate::problem::{self, Expr, Problem};

/// An integer expression. Arithmetic is exact, and a division by zero makes the comparison around it false.
///
/// It has `+ - * / %`, with any integer on the right or an `i64` on the left. Rust's `==` and `<` can only give a
/// `bool`, so the comparisons are methods.
///
/// ```
/// use csp_dsl::builder::{Builder, Int};
///
/// let model = Builder::new("Change");
/// let coins = model.ints("coins", 3, 0..=9);
/// let total: Int = coins.iter().zip([1, 5, 10]).map(|(&count, worth)| worth * count).sum();
/// model.require(total.eq(27) & coins[1].abs_diff(coins[2]).le(1));
/// model.minimize(model.sum(&coins));
/// assert_eq!(model.build()?.solve()?.as_slice(), [2, 1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Int<'b>(pub(super) Term<'b>);

macro_rules! binary_methods {
    ($($(#[$doc:meta])* $name:ident -> $output:ident = $operation:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(self, other: impl Into<Int<'b>>) -> $output<'b> {
            $output(self.0.binary(other.into().0, $operation))
        }
    )*};
}

impl<'b> Int<'b> {
    binary_methods! {
        /// `self == other`
        eq -> Bool = Problem::eq;
        /// `self != other`
        ne -> Bool = Problem::ne;
        /// `self < other`
        lt -> Bool = Problem::lt;
        /// `self <= other`
        le -> Bool = Problem::le;
        /// `self > other`
        gt -> Bool = |problem, a, b| problem.lt(b, a);
        /// `self >= other`
        ge -> Bool = |problem, a, b| problem.le(b, a);
        /// The lesser of the two.
        min -> Int = |problem, a, b| problem.min(&[a, b]);
        /// The greater of the two.
        max -> Int = |problem, a, b| problem.max(&[a, b]);
        /// The distance between the two.
        abs_diff -> Int = Problem::abs_diff;
        /// The quotient that leaves a remainder of at least 0.
        div_euclid -> Int = Problem::div_euclid;
        /// The remainder that is at least 0.
        rem_euclid -> Int = Problem::rem_euclid;
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        Int(self.0.unary(Problem::abs))
    }

    /// `self` to the power of a constant.
    pub fn pow(self, exponent: u32) -> Self {
        Int(self.0.unary(|problem, base| problem.pow(base, exponent)))
    }

    /// Whether the value lies in a range or a list.
    pub fn is_in(self, values: impl Into<Domain>) -> Bool<'b> {
        let values = values.into().values;
        Bool(self.0.unary(|problem, expr| contains(problem, values?, expr)))
    }
}

fn contains(problem: &mut Problem, values: problem::Domain, expr: Expr) -> Result<Expr> {
    match values {
        problem::Domain::Range(min, max) => problem.within(expr, min, max),
        problem::Domain::Listed(values) => {
            let values: Vec<_> = values.into_iter().map(|value| problem.constant(value)).collect();
            problem.member(expr, &values)
        }
    }
}

impl<T: Integer> From<T> for Int<'_> {
    fn from(value: T) -> Self {
        Int(Term::Constant(value.widen()))
    }
}

impl<'b> From<&Int<'b>> for Int<'b> {
    fn from(value: &Int<'b>) -> Self {
        *value
    }
}

impl<'b, T: Into<Int<'b>>> Sum<T> for Int<'b> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        Int(Term::apply(&terms.map(|term| term.into().0).collect::<Vec<_>>(), Problem::sum))
    }
}

impl<'b, T: Into<Int<'b>>> AddAssign<T> for Int<'b> {
    fn add_assign(&mut self, other: T) {
        *self = *self + other;
    }
}

impl<'b, T: Into<Int<'b>>> SubAssign<T> for Int<'b> {
    fn sub_assign(&mut self, other: T) {
        *self = *self - other;
    }
}

// With a second integer type on the left, rustc could not tell the type of `2 * x` in `(2 * x).eq(y)`.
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
                Int(Int::from(self).0.binary(other.into().0, Problem::$method))
            }
        }

        impl<'b> $operator<$operand> for i64 {
            type Output = Int<'b>;

            fn $method(self, other: $operand) -> Int<'b> {
                Int::from(self).$method(other)
            }
        }
    )*};
}

operators!(Int<'b>, &Int<'b>, IntVar<'b>, &IntVar<'b>);
