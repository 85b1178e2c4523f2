//! From multipliers to one inequality, in exact integers. It is a sum of multiples of the rows, so it holds whatever the
//! multipliers are.

use super::program::LinearProgram;
use super::simplex::{Simplex, real};
use crate::base::{Int, carve, fill};

/// The columns times their `coefficients` are at most `limit` plus `weight` times the variable to minimise.
#[derive(Clone, Copy, Debug)]
pub struct Surrogate<'a, I> {
    pub limit: I,
    pub weight: I,
    pub coefficients: &'a [I],
}

impl<'a, I: Int> Surrogate<'a, I> {
    /// The one that was last derived in this memory. Before the first, it says that zero is at most zero.
    pub fn last(memory: &'a [I], columns: usize) -> Option<Self> {
        let (&[limit, weight], rest) = memory.split_first_chunk()?;
        Some(Surrogate { limit, weight, coefficients: rest.get(..columns)? })
    }
}

impl<I: Int> LinearProgram<'_, I> {
    /// How many integers of at least 64 bits [`derive`](Self::derive) works in.
    pub fn memory(columns: usize, rows: usize) -> usize {
        2 + columns + rows + 1 + Simplex::<I>::length(columns, rows)
    }

    /// The value of a column in the solution that was last found in this memory.
    pub(super) fn value(self, memory: &[I], column: usize) -> Option<f64> {
        Simplex::value(memory.get(2 + self.columns + self.rows + 1..)?, column)
    }

    /// Solves the program, for about so much `effort` at most, and leaves a [`Surrogate`] in which no sum is above `most`.
    /// `max` is that of the variable to minimise. Returns the effort that it took.
    pub fn derive(
        self,
        mut memory: &mut [I],
        bounds: impl Iterator<Item = [i64; 2]>,
        max: i64,
        effort: u32,
        most: i64,
    ) -> Option<u32> {
        let [limit, weight] = carve(&mut memory, 2)? else { return None };
        let (coefficients, multipliers) = (carve(&mut memory, self.columns)?, carve(&mut memory, self.rows + 1)?);
        let mut simplex = Simplex::new(self, memory)?;
        let verdict = simplex.solve(bounds, max + self.each_row().next()?.max, effort)?;
        simplex.multipliers(verdict, multipliers)?;

        let rows = || self.each_row().zip(multipliers.iter().map(|&multiplier| real(multiplier)));
        let scale =
            0.99 * most as f64 / rows().map(|(row, multiplier)| multiplier.abs() * row.norm as f64).sum::<f64>();
        let (mut room, mut effort) = (most, simplex.effort + self.columns as u32);
        (*limit, *weight) = (I::ZERO, I::ZERO);
        fill(coefficients, I::ZERO);
        for (index, (row, multiplier)) in rows().enumerate() {
            // The objective's row has no lower bound.
            let multiplier = ((multiplier * scale) as i64).max(if index == 0 { 0 } else { -i64::MAX });
            // Leaving a row out is as sound as any other multiplier.
            let size = multiplier.abs().checked_mul(row.norm).filter(|size| (1..=room).contains(size));
            let Some(size) = size else { continue };
            (room, effort) = (room - size, effort + 2 * row.terms().len() as u32);
            *limit += I::from_i64(multiplier * if multiplier > 0 { row.max } else { row.min });
            *weight += I::from_i64(if index == 0 { multiplier } else { 0 });
            for (column, coefficient) in row.terms() {
                *coefficients.get_mut(column)? += I::from_i64(multiplier * coefficient);
            }
        }
        Some(effort)
    }
}
