//! A linear program, as numbers in the tables.

use crate::base::Int;

/// Its first row is the objective: that row is at most its `max` plus the variable to minimise.
#[derive(Clone, Copy, Debug)]
pub struct LinearProgram<'a, I> {
    pub columns: usize,
    /// Without the objective.
    pub rows: usize,
    /// For each row: how many terms it has, its `min`, `max` and `norm`, and then each column with its coefficient.
    pub numbers: &'a [I],
}

/// A sum that lies from `min` to `max`.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a, I> {
    pub min: i64,
    pub max: i64,
    /// At least the greatest magnitudes of all its terms and of a bound together, and at least each coefficient.
    pub norm: i64,
    terms: &'a [[I; 2]],
}

impl<'a, I: Int> LinearProgram<'a, I> {
    /// The objective and the other rows.
    pub(super) fn each_row(self) -> impl Iterator<Item = Row<'a, I>> {
        let mut rest = self.numbers;
        core::iter::from_fn(move || {
            let (&[length, min, max, norm], after) = rest.split_first_chunk()?;
            let terms;
            (terms, rest) = after.split_at_checked(2 * length.index())?;
            Some(Row { min: min.to_i64(), max: max.to_i64(), norm: norm.to_i64(), terms: terms.as_chunks().0 })
        })
    }
}

impl<I: Int> Row<'_, I> {
    pub fn terms(self) -> impl ExactSizeIterator<Item = (usize, i64)> {
        self.terms.iter().map(|&[column, coefficient]| (column.index(), coefficient.to_i64()))
    }
}
