//! What a built model optimises.

use alloc::vec;
use alloc::vec::Vec;
use core::panic::Location;

use super::term::Term;
use super::{Builder, Element, Int};
use crate::problem::Sense;

/// An integer, or ranks: a tuple, an array or a `Vec`, in which each integer only breaks the ties of those before it.
///
/// ```
/// let model = csp_dsl::builder::Builder::new("Divider");
/// let (m, n) = (model.int("m", 1..=20), model.int("n", 1..=20));
/// model.minimize(((1000 * n / m).abs_diff(1500), -n));
/// assert_eq!(model.build()?.solve()?.objectives(), [0, -18]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Objective<'b> {
    terms: Vec<Term<'b>>,
    is_ranked: bool,
}

impl<'b, T: Into<Int<'b>>> From<T> for Objective<'b> {
    fn from(value: T) -> Self {
        Objective { terms: vec![value.into().0], is_ranked: false }
    }
}

impl<'b, T: Into<Int<'b>>> From<Vec<T>> for Objective<'b> {
    fn from(ranks: Vec<T>) -> Self {
        Objective { terms: ranks.into_iter().map(|rank| rank.into().0).collect(), is_ranked: true }
    }
}

impl<'b, T: Into<Int<'b>>, const N: usize> From<[T; N]> for Objective<'b> {
    fn from(ranks: [T; N]) -> Self {
        Vec::from(ranks).into()
    }
}

macro_rules! tuples {
    ($(($($rank:ident: $ty:ident),+))*) => {$(
        impl<'b, $($ty: Into<Int<'b>>),+> From<($($ty,)+)> for Objective<'b> {
            fn from(($($rank,)+): ($($ty,)+)) -> Self {
                Objective { terms: vec![$($rank.into().0),+], is_ranked: true }
            }
        }
    )*};
}

tuples!((a: A, b: B) (a: A, b: B, c: C) (a: A, b: B, c: C, d: D));

impl Builder {
    /// Makes `solve` find the least value of `objective`. A model has at most one. [`Objective`] has an example.
    #[track_caller]
    pub fn minimize<'b>(&'b self, objective: impl Into<Objective<'b>>) {
        self.optimize(Sense::Minimize, objective.into());
    }

    /// Makes `solve` find the greatest value of `objective`. A model has at most one. [`Objective`] has an example.
    #[track_caller]
    pub fn maximize<'b>(&'b self, objective: impl Into<Objective<'b>>) {
        self.optimize(Sense::Maximize, objective.into());
    }

    /// Adds to what is minimised, or takes from what is maximised. Alone, penalties are the objective. With a ranked one they
    /// are a mistake.
    ///
    /// ```
    /// use csp_dsl::builder::{Builder, Int};
    ///
    /// let model = Builder::new("Meeting");
    /// let hour = model.int("hour", 8..=17);
    /// model.penalize(hour.abs_diff(12));
    /// model.penalize(Int::from(5).only_if(hour.ge(12)));
    /// assert_eq!(model.build()?.solve()?[hour], 11);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn penalize<'b>(&'b self, penalty: impl Into<Element<'b>>) {
        let penalty = self.elements([penalty])[0];
        self.state(Location::caller(), |problem, statement| problem.penalize(penalty, statement));
    }

    #[track_caller]
    fn optimize(&self, sense: Sense, Objective { terms, is_ranked }: Objective<'_>) {
        let ranks: Vec<_> = terms.into_iter().map(|term| self.adopt(term)).collect();
        self.state(Location::caller(), |problem, statement| match ranks[..] {
            [objective] if !is_ranked => problem.optimize(sense, objective, statement),
            _ => problem.optimize_ranked(sense, &ranks, statement),
        });
    }
}
