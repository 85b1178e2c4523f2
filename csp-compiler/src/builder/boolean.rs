//! Boolean expressions.

use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use super::chain::Associative;
use super::term::Term;
use super::{BoolVar, Int};
use crate::problem::Problem;

/// A condition, with the operators `& | ^ !`. It constrains nothing until [`require`](super::Builder::require) gets it.
/// Wherever an [`Int`] is wanted, it counts as 0 or 1.
///
/// ```
/// use csp_dsl::builder::Builder;
///
/// let model = Builder::new("Heater");
/// let (on, power) = (model.bool("on"), model.int("power", 0..=3));
/// model.require(on.implies(power.ge(2)) & (on | power.eq(0)));
/// model.maximize(on.if_else(10, 0) - power);
/// let best = model.build()?.solve()?;
/// assert_eq!((best[on], best[power]), (true, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "a condition constrains nothing until it is passed to `require`"]
pub struct Bool<'b>(pub(super) Term<'b>);

impl<'b> Bool<'b> {
    /// `self == other`. For `!=`, write `^`.
    pub fn eq(self, other: impl Into<Bool<'b>>) -> Self {
        Bool(self.0.chain(Associative::Equivalence, other.into().0))
    }

    /// `!self | other`: a constraint under an `if`.
    pub fn implies(self, other: impl Into<Bool<'b>>) -> Self {
        Bool(self.0.binary(other.into().0, Problem::implies))
    }

    /// `if self { then } else { otherwise }`. Only the branch taken has to be defined.
    pub fn if_else(self, then: impl Into<Int<'b>>, otherwise: impl Into<Int<'b>>) -> Int<'b> {
        let operands = [self.0, then.into().0, otherwise.into().0];
        Int(Term::apply(&operands, |problem, operands| problem.if_else(operands[0], operands[1], operands[2])))
    }

    /// 1 if true and 0 if false.
    pub fn to_int(self) -> Int<'b> {
        Int(self.0)
    }
}

impl From<bool> for Bool<'_> {
    fn from(value: bool) -> Self {
        Bool(Term::Constant(value.into()))
    }
}

impl From<&bool> for Bool<'_> {
    fn from(value: &bool) -> Self {
        Bool::from(*value)
    }
}

impl<'b> From<&Bool<'b>> for Bool<'b> {
    fn from(value: &Bool<'b>) -> Self {
        *value
    }
}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        operators!($operand: BitAnd bitand, Associative::And);
        operators!($operand: BitOr bitor, Associative::Or);
        operators!($operand: BitXor bitxor, Associative::Xor);

        impl<'b> Not for $operand {
            type Output = Bool<'b>;

            fn not(self) -> Bool<'b> {
                Bool(Bool::from(self).0.unary(Problem::not))
            }
        }
    )*};
    ($operand:ty: $operator:ident $method:ident, $operation:expr) => {
        impl<'b, T: Into<Bool<'b>>> $operator<T> for $operand {
            type Output = Bool<'b>;

            fn $method(self, other: T) -> Bool<'b> {
                Bool(Bool::from(self).0.chain($operation, other.into().0))
            }
        }

        impl<'b> $operator<$operand> for bool {
            type Output = Bool<'b>;

            fn $method(self, other: $operand) -> Bool<'b> {
                Bool::from(self).$method(other)
            }
        }
    };
}

operators!(Bool<'b>, &Bool<'b>, BoolVar<'b>, &BoolVar<'b>);

macro_rules! assignments {
    ($($operator:ident $method:ident $symbol:tt),*) => {$(
        impl<'b, T: Into<Bool<'b>>> $operator<T> for Bool<'b> {
            fn $method(&mut self, other: T) {
                *self = *self $symbol other;
            }
        }
    )*};
}

assignments!(BitAndAssign bitand_assign &, BitOrAssign bitor_assign |, BitXorAssign bitxor_assign ^);
