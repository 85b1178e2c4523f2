//! An all-integer tableau: the values of some variables as a point, plus a whole multiple of each of some columns.
//!
//! At first each variable has a column of its own. Columns only ever have multiples of each other added to them, so they keep
//! reaching every integer solution, and no fraction appears. A column is *free* while its multiple may have either sign. Once it
//! is *bounded*, its multiple is not negative and its first entry other than zero is positive. When all are, no solution comes
//! before the point in lexicographic order.

use core::ops::Range;

use crate::base::{Int, fill};

/// Why the work on a tableau has ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// No integers satisfy the rows.
    Infeasible,
    /// Its numbers have become too large.
    Overflow,
}

/// The column that holds the point.
const POINT: usize = 0;

/// Each column has an entry for each variable, and a last one for the *row* that is being worked on.
pub struct Tableau<'a, I> {
    pub cells: &'a mut [I],
    pub variables: usize,
    /// After the point come the bounded columns, and then the free.
    pub free: Range<usize>,
}

impl<I: Int> Tableau<'_, I> {
    /// Gives each variable a free column, and the point these values.
    #[inline(always)]
    pub fn reset(&mut self, point: impl Iterator<Item = I>) {
        let side = self.variables + 1;
        fill(self.cells.get_mut(..side * side).unwrap_or_default(), I::ZERO);
        self.free = 1..side;
        for (variable, value) in point.enumerate() {
            self.set(POINT, variable, value);
            self.set(variable + 1, variable, I::ONE);
        }
    }

    #[inline(always)]
    fn get(&self, column: usize, entry: usize) -> I {
        self.cells.get(column * (self.variables + 1) + entry).copied().unwrap_or(I::ZERO)
    }

    #[inline(always)]
    fn set(&mut self, column: usize, entry: usize, value: I) {
        if let Some(cell) = self.cells.get_mut(column * (self.variables + 1) + entry) {
            *cell = value;
        }
    }

    /// The value of a variable at the point.
    #[inline(always)]
    pub fn value(&self, variable: usize) -> I {
        self.get(POINT, variable)
    }

    /// What a column adds to the row; for the point, the row's value there.
    #[inline(always)]
    fn slope(&self, column: usize) -> I {
        self.get(column, self.variables)
    }

    /// Makes the row a constant.
    #[inline]
    pub fn begin_row(&mut self, constant: I) {
        (0..self.free.end)
            .for_each(|column| self.set(column, self.variables, if column == POINT { constant } else { I::ZERO }));
    }

    /// Adds a multiple of a variable to the row.
    #[inline(never)]
    pub fn add_term(&mut self, variable: usize, coefficient: I) -> Result<(), Stop> {
        for column in 0..self.free.end {
            let sum = self.slope(column).plus_product(coefficient, self.get(column, variable));
            self.set(column, self.variables, sum.ok_or(Stop::Overflow)?);
        }
        Ok(())
    }

    /// Adds a multiple of one column to another.
    #[inline(never)]
    fn add(&mut self, to: usize, times: I, from: usize) -> Result<(), Stop> {
        for entry in (0..=self.variables).filter(|_| times != I::ZERO) {
            let step = self.get(from, entry);
            if step != I::ZERO {
                self.set(to, entry, self.get(to, entry).plus_product(times, step).ok_or(Stop::Overflow)?);
            }
        }
        Ok(())
    }

    /// One step of Euclid's algorithm on the slopes of the free columns. True once only the first of them can have a slope, which
    /// is then their greatest common divisor.
    #[inline(never)]
    pub fn reduce(&mut self) -> Result<bool, Stop> {
        let sloped = self.free.clone().filter(|&column| self.slope(column) != I::ZERO);
        let (Some(least), pivot) = (sloped.min_by_key(|&column| self.slope(column).abs()), self.free.start) else {
            return Ok(true);
        };
        let is_falling = self.slope(least) < I::ZERO;
        for entry in 0..=self.variables {
            let value = self.get(least, entry);
            self.set(least, entry, self.get(pivot, entry));
            self.set(pivot, entry, if is_falling { -value } else { value });
        }
        let (divisor, mut is_done) = (self.slope(pivot), true);
        // The other columns too, which keeps the numbers small.
        for column in (0..self.free.end).filter(|&column| column != pivot) {
            if self.slope(column) != I::ZERO {
                self.add(column, -(self.slope(column) + divisor.half()).floor_div(divisor), pivot)?;
                is_done &= column < pivot || self.slope(column) == I::ZERO;
            }
        }
        Ok(is_done)
    }

    /// The free column that a [reduced](Self::reduce) row still depends on.
    #[inline(always)]
    fn pivot(&self) -> Option<usize> {
        self.free.clone().next().filter(|&column| self.slope(column) != I::ZERO)
    }

    /// Requires a reduced row to be zero, which substitutes one column away. All columns must be free.
    #[inline]
    pub fn equate(&mut self) -> Result<(), Stop> {
        if let Some(pivot) = self.pivot() {
            self.free.end -= 1;
            (0..=self.variables).for_each(|entry| self.set(pivot, entry, self.get(self.free.end, entry)));
        }
        // What is left is the remainder by the greatest common divisor.
        if self.slope(POINT) == I::ZERO { Ok(()) } else { Err(Stop::Infeasible) }
    }

    /// Bounds a column by a reduced row, which is the distance of the next variable from its lower bound.
    #[inline]
    pub fn orient(&mut self) -> Result<(), Stop> {
        let Some(pivot) = self.pivot() else { return Ok(()) };
        self.free.start += 1;
        self.round(pivot, self.slope(pivot))
    }

    /// Moves the point towards a row that is negative there and must not be, by one of Gomory's cuts. All columns must be bounded.
    #[inline(never)]
    pub fn cut(&mut self) -> Result<(), Stop> {
        let column = |column: usize| {
            (0..self.variables).map(move |entry| (column, entry)).map(|(column, entry)| self.get(column, entry))
        };
        let rising = (1..self.free.start).filter(|&column| self.slope(column) > I::ZERO);
        let pivot = rising.clone().min_by(|&a, &b| column(a).cmp(column(b))).ok_or(Stop::Infeasible)?;
        let (lead, size) = column(pivot).enumerate().find(|&(_, entry)| entry > I::ZERO).ok_or(Stop::Overflow)?;
        // The least divisor with which each column stays above zero in lexicographic order.
        let mut divisor = self.slope(pivot);
        for other in rising.filter(|&other| other != pivot && column(other).take(lead).all(|entry| entry == I::ZERO)) {
            let most = self.get(other, lead).floor_div(size);
            let mut rest = column(other).zip(column(pivot)).map(|(own, step)| own.plus_product(-most, step));
            let first = rest.find(|&entry| entry != Some(I::ZERO)).flatten().ok_or(Stop::Overflow)?;
            let most = if first > I::ZERO { most } else { most - I::ONE };
            divisor = divisor.max(self.slope(other).ceil_div(most.max(I::ONE)));
        }
        self.round(pivot, divisor)
    }

    /// Divides the row, rounds its slopes up and its value down, and makes that the new multiple of `pivot`.
    #[inline(never)]
    fn round(&mut self, pivot: usize, divisor: I) -> Result<(), Stop> {
        for column in (0..self.free.start).filter(|&column| column != pivot) {
            let slope = self.slope(column);
            self.add(
                column,
                if column == POINT { -slope.floor_div(divisor) } else { -slope.ceil_div(divisor) },
                pivot,
            )?;
        }
        Ok(())
    }
}
