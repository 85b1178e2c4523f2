//! The dual simplex method on a dense tableau, with bound flipping. It rounds freely, since it only suggests multipliers.
//!
//! The variables are the columns, and after them one for the value of each row. All have two bounds, so any basis can be
//! made dual feasible, and each run goes on from that of the last.

use super::program::LinearProgram;
use crate::base::{Int, carve, fill, mix};

/// What is nearer to zero than this counts as zero.
const TOLERANCE: f64 = 1e-7;
/// After so many pivots the tableau is built anew, which sheds the errors of rounding.
const LIFETIME: u32 = 20_000;

/// The scratch space holds each `f64` as its bits.
#[inline(always)]
pub fn real<I: Int>(bits: I) -> f64 {
    f64::from_bits(bits.to_i64().cast_unsigned())
}

#[inline(always)]
pub fn bits<I: Int>(real: f64) -> I {
    I::from_i64(real.to_bits().cast_signed())
}

/// The row of the tableau that has the answer.
#[derive(Clone, Copy, Debug)]
pub enum Verdict {
    /// The first: the reduced costs.
    Bounded,
    /// The basic variable of this one cannot come within its bounds: down to them if the sign is positive.
    Infeasible { row: usize, sign: f64 },
}

pub struct Simplex<'a, I> {
    program: LinearProgram<'a, I>,
    pivots_left: &'a mut I,
    /// By variable: its two bounds and its value. That of the objective's row is the cost.
    variables: &'a mut [[I; 3]],
    /// By row of the program: what it was multiplied by, so that its largest coefficient is 1.
    scales: &'a mut [I],
    /// The variable of each row of the tableau, and of each of its columns.
    basic: &'a mut [I],
    nonbasic: &'a mut [I],
    /// Each basic variable as a sum of the others.
    tableau: &'a mut [I],
    pub effort: u32,
}

impl<'a, I: Int> Simplex<'a, I> {
    pub fn length(columns: usize, rows: usize) -> usize {
        1 + 4 * columns + (rows + 1) * (5 + columns)
    }

    /// The value that a column had at the end of the last run.
    pub fn value(memory: &[I], column: usize) -> Option<f64> {
        memory.get(1 + 3 * column + 2).map(|&value| real(value))
    }

    /// `memory` is zero at first.
    pub fn new(program: LinearProgram<'a, I>, mut memory: &'a mut [I]) -> Option<Self> {
        let (columns, rows) = (program.columns, program.rows + 1);
        let mut simplex = Simplex {
            program,
            pivots_left: carve(&mut memory, 1)?.first_mut()?,
            variables: carve(&mut memory, 3 * (columns + rows))?.as_chunks_mut().0,
            scales: carve(&mut memory, rows)?,
            basic: carve(&mut memory, rows)?,
            nonbasic: carve(&mut memory, columns)?,
            tableau: carve(&mut memory, rows * columns)?,
            effort: 0,
        };
        if *simplex.pivots_left <= I::ZERO {
            simplex.build()?;
        }
        Some(simplex)
    }

    /// The basis of the rows' own variables, with every variable at zero.
    fn build(&mut self) -> Option<()> {
        let columns = self.program.columns;
        fill(self.tableau, I::ZERO);
        fill(self.variables, [I::ZERO; 3]);
        self.nonbasic.iter_mut().zip(0..).for_each(|(var, column)| *var = I::from_u32(column));
        for (index, row) in self.program.each_row().enumerate() {
            let scale = 1.0 / row.terms().map(|(_, coefficient)| coefficient.abs()).max().unwrap_or(1) as f64;
            (*self.scales.get_mut(index)?, *self.basic.get_mut(index)?) =
                (bits(scale), I::from_u32((columns + index) as u32));
            *self.variables.get_mut(columns + index)? = [row.min as f64 * scale, row.max as f64 * scale, 0.0].map(bits);
            for (column, coefficient) in row.terms() {
                *self.tableau.get_mut(index * columns + column)? = bits(coefficient as f64 * scale);
            }
        }
        // Costs that all differ keep the method from cycling.
        for (cost, column) in self.tableau.iter_mut().take(columns).zip(0..) {
            *cost = bits(real(*cost) + TOLERANCE * (1.0 + f64::from(mix(column) % 1024) / 1024.0));
        }
        (*self.pivots_left, self.effort) = (I::from_u32(LIFETIME), self.tableau.len() as u32 / 2);
        Some(())
    }

    fn row(&self, row: usize) -> Option<&[I]> {
        self.tableau.get(row * self.program.columns..)?.get(..self.program.columns)
    }

    fn variable(&self, var: I) -> Option<[f64; 3]> {
        self.variables.get(var.index()).map(|own| own.map(real))
    }

    /// Solves within new bounds on the columns. It stops early once the cost is above `cutoff`, or at so much effort.
    pub fn solve(&mut self, bounds: impl Iterator<Item = [i64; 2]>, cutoff: i64, effort: u32) -> Option<Verdict> {
        let LinearProgram { columns, rows, .. } = self.program;
        for (variable, [min, max]) in self.variables.iter_mut().zip(bounds) {
            (variable[0], variable[1]) = (bits(min as f64), bits(max as f64));
        }
        for column in 0..columns {
            let ([min, max, value], cost) =
                (self.variable(*self.nonbasic.get(column)?)?, real(*self.tableau.get(column)?));
            let is_high = if cost.abs() < TOLERANCE / 16.0 { value >= max } else { cost < 0.0 };
            self.shift(column, if is_high { max } else { min })?;
        }
        self.effort += (8 * columns + 4 * rows) as u32;
        let cutoff = (cutoff as f64 + 0.01) * real(*self.scales.first()?) + 2.0 * TOLERANCE * columns as f64;
        while self.effort < effort && self.variable(*self.basic.first()?)?[2] <= cutoff {
            let Some((row, excess)) = self.leaving() else { break };
            let Some(column) = self.entering(row, excess) else {
                return Some(Verdict::Infeasible { row, sign: if excess > 0.0 { 1.0 } else { -1.0 } });
            };
            self.pivot(row, column, excess > 0.0)?;
        }
        Some(Verdict::Bounded)
    }

    /// Moves a nonbasic variable, and the basic ones with it.
    fn shift(&mut self, column: usize, to: f64) -> Option<()> {
        let by = to
            - real(core::mem::replace(&mut self.variables.get_mut(self.nonbasic.get(column)?.index())?[2], bits(to)));
        if by != 0.0 {
            for (row, var) in self.basic.iter().enumerate() {
                let value = &mut self.variables.get_mut(var.index())?[2];
                *value = bits(real(*value) + by * real(*self.tableau.get(row * self.program.columns + column)?));
            }
            self.effort += 2 * self.basic.len() as u32;
        }
        Some(())
    }

    /// The row that is furthest outside its bounds, and by how much it is above them.
    fn leaving(&self) -> Option<(usize, f64)> {
        let mut worst = None::<(usize, f64)>;
        for (row, &var) in self.basic.iter().enumerate().skip(1) {
            let [min, max, value] = self.variable(var)?;
            let excess = if value > max {
                value - max
            } else if value < min {
                value - min
            } else {
                0.0
            };
            if excess.abs() > worst.map_or(10.0 * TOLERANCE, |(_, most)| most.abs()) {
                worst = Some((row, excess));
            }
        }
        worst
    }

    /// The column that takes away a row's excess at the least cost. Those that are cheaper, but cannot take it all, go to
    /// their other bounds. `None` if even all together cannot.
    fn entering(&mut self, row: usize, mut excess: f64) -> Option<usize> {
        let mut flips = 0;
        loop {
            // The ratio, as a cost and a slope, then the column, where it would go and how far that is.
            let mut best = None::<(f64, f64, usize, f64, f64)>;
            for (column, ((&slope, &cost), &var)) in
                self.row(row)?.iter().zip(self.row(0)?).zip(&*self.nonbasic).enumerate()
            {
                let (slope, cost) = (real(slope), real(cost).abs());
                if slope.abs() > TOLERANCE
                    && best.is_none_or(|(least, steepest, ..)| cost * steepest < least * slope.abs())
                {
                    let [min, max, value] = self.variable(var)?;
                    let target = if slope * excess > 0.0 { min } else { max };
                    if target != value {
                        best = Some((cost, slope.abs(), column, target, (target - value) * slope));
                    }
                }
            }
            self.effort += 2 * self.program.columns as u32;
            let (_, _, column, target, change) = best?;
            flips += 1;
            if change.abs() + TOLERANCE >= excess.abs() || flips > 32 {
                return Some(column);
            }
            self.shift(column, target)?;
            excess += change;
        }
    }

    fn pivot(&mut self, row: usize, column: usize, is_high: bool) -> Option<()> {
        let (leaving, entering, columns) = (*self.basic.get(row)?, *self.nonbasic.get(column)?, self.program.columns);
        let ([min, max, value], slope) = (self.variable(leaving)?, real(*self.row(row)?.get(column)?));
        let bound = if is_high { max } else { min };
        self.shift(column, self.variable(entering)?[2] + (bound - value) / slope)?;
        self.variables.get_mut(leaving.index())?[2] = bits(bound);
        (*self.basic.get_mut(row)?, *self.nonbasic.get_mut(column)?) = (entering, leaving);

        let (above, rest) = self.tableau.split_at_mut_checked(row * columns)?;
        let (own, below) = rest.split_at_mut_checked(columns)?;
        *own.get_mut(column)? = bits(-1.0);
        let inverse = -1.0 / slope;
        own.iter_mut().for_each(|entry| *entry = bits(real(*entry) * inverse));
        for other in above.chunks_exact_mut(columns.max(1)).chain(below.chunks_exact_mut(columns.max(1))) {
            let factor = real(core::mem::replace(other.get_mut(column)?, I::ZERO));
            if factor.abs() > TOLERANCE * TOLERANCE {
                other.iter_mut().zip(&*own).for_each(|(entry, &own)| *entry = bits(real(*entry) + factor * real(own)));
                self.effort += 4 + columns as u32 / 3;
            }
        }
        *self.pivots_left -= I::ONE;
        Some(())
    }

    /// By row of the program: what to multiply it by, so that the sum of all shows the verdict.
    pub fn multipliers(&self, verdict: Verdict, multipliers: &mut [I]) -> Option<()> {
        let (row, sign) = if let Verdict::Infeasible { row, sign } = verdict { (row, sign) } else { (0, 1.0) };
        fill(multipliers, I::ZERO);
        let others = self.nonbasic.iter().zip(self.row(row)?).map(|(&var, &entry)| (var, -real(entry)));
        for (var, multiplier) in others.chain([(*self.basic.get(row)?, 1.0)]) {
            if let Some(index) = var.index().checked_sub(self.program.columns) {
                *multipliers.get_mut(index)? = bits(sign * multiplier * real(*self.scales.get(index)?));
            }
        }
        Some(())
    }
}
