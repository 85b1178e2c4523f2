//! Integer expressions.

use alloc::vec::Vec;
use core::iter::Sum;

use super::chain::Associative;
use super::domain::Integer;
use super::term::Term;
use super::{Bool, BoolVar, Domain};
use crate::error::Result;
use crate::problem::{self, Expr, Problem};

/// An integer expression. Arithmetic is exact, and a division by zero makes the comparison around it false.
///
/// It has `+ - * / %`, with any integer on the right, and on the left an `i64` or a reference to any integer. A [`Bool`]
/// counts as 0 or 1. Rust's `==` and `<` can only give a `bool`, so the comparisons are methods.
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
        /// The distance between the two.
        abs_diff -> Int = Problem::abs_diff;
        /// The quotient that leaves a remainder of at least 0.
        div_euclid -> Int = Problem::div_euclid;
        /// The remainder that is at least 0.
        rem_euclid -> Int = Problem::rem_euclid;
    }

    /// The lesser of the two.
    pub fn min(self, other: impl Into<Int<'b>>) -> Self {
        Int(self.0.chain(Associative::Min, other.into().0))
    }

    /// The greater of the two.
    pub fn max(self, other: impl Into<Int<'b>>) -> Self {
        Int(self.0.chain(Associative::Max, other.into().0))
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
        problem::Domain::Listed(values) => problem.is_among(expr, &values),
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

macro_rules! from_conditions {
    ($($condition:ty),*) => {$(
        impl<'b> From<$condition> for Int<'b> {
            fn from(condition: $condition) -> Self {
                condition.to_int()
            }
        }
    )*};
}

from_conditions!(Bool<'b>, &Bool<'b>, BoolVar<'b>, &BoolVar<'b>);

impl<'b, T: Into<Int<'b>>> Sum<T> for Int<'b> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        Int(Term::apply(&terms.map(|term| term.into().0).collect::<Vec<_>>(), Problem::sum))
    }
}
