//! An assignment of a built model's variables.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Index;

use super::variables::Place;
use super::{BoolVar, IntVar};

/// The value of each variable: `solution[x]` is an `i64` or a `bool`. [`value`](Self::value) also reads lists and
/// expressions.
///
/// Indexing panics if the variable is of another builder, or was declared after `build`.
///
/// ```
/// let model = csp_dsl::builder::Builder::new("M");
/// let (x, odd) = (model.int("x", 1..=3), model.bool("odd"));
/// model.require(odd.eq((x % 2).eq(1)));
/// model.maximize(x);
/// let solution = model.build()?.solve()?;
/// assert_eq!((solution[x], solution[odd], solution.objective()), (3, true, 3));
/// assert_eq!(solution.as_slice(), [3, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Eq)]
pub struct Solution {
    pub(super) values: Vec<i64>,
    pub(super) objective: i64,
    pub(super) ranks: Vec<i64>,
    pub(super) builder: usize,
}

impl Solution {
    /// The value of the objective, or of its first rank; 0 if the model has none.
    #[must_use]
    pub fn objective(&self) -> i64 {
        self.objective
    }

    /// The value of each rank; empty unless the objective is ranked. [`Objective`](super::Objective) has an example.
    #[must_use]
    pub fn objectives(&self) -> &[i64] {
        &self.ranks
    }

    /// All values in the order of declaration, with grids row by row and Booleans as 0 and 1.
    #[must_use]
    pub fn as_slice(&self) -> &[i64] {
        &self.values
    }

    pub(super) fn find(&self, Place { builder, number }: Place) -> Option<&i64> {
        self.values.get(number).filter(|_| builder == self.builder)
    }

    #[track_caller]
    fn at(&self, place: Place) -> &i64 {
        self.find(place).expect("the variable is not in the model that this solution is of")
    }
}

impl Index<IntVar<'_>> for Solution {
    type Output = i64;

    fn index(&self, variable: IntVar<'_>) -> &i64 {
        self.at(variable.1)
    }
}

impl Index<BoolVar<'_>> for Solution {
    type Output = bool;

    fn index(&self, variable: BoolVar<'_>) -> &bool {
        if *self.at(variable.1) == 0 { &false } else { &true }
    }
}

macro_rules! by_reference {
    ($($variable:ident: $value:ty),*) => {$(
        impl Index<&$variable<'_>> for Solution {
            type Output = $value;

            fn index(&self, variable: &$variable<'_>) -> &$value {
                &self[*variable]
            }
        }
    )*};
}

by_reference!(IntVar: i64, BoolVar: bool);

// The builder is left out: it is an address, which differs from run to run.
impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        (&self.values, self.objective) == (&other.values, other.objective)
    }
}

impl Hash for Solution {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.values, self.objective).hash(state);
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("values", &self.values)
            .field("objective", &self.objective)
            .finish_non_exhaustive()
    }
}
