//! Moves that keep an `all_different` with as many values as variables. The cells of those are in a row.

use super::evaluation::Evaluation;
use crate::base::{Generator, bits, fill};

pub struct Permutation<'e, 'a> {
    state: &'e mut Evaluation<'a>,
    first: u32,
    end: u32,
}

impl<'e, 'a> Permutation<'e, 'a> {
    pub fn new(state: &'e mut Evaluation<'a>, [first, end]: [u32; 2]) -> Self {
        let end = first + state.cells.existing([first, end]);
        Permutation { state, first, end }
    }

    /// Gives each variable whose value an earlier one has the least that none has. `scratch` has a word for each.
    pub fn mend(&mut self, scratch: &mut [u32]) -> Option<()> {
        let (least, length) = (self.state.cells.landscape.cells.get(self.first)?.bounds[0], self.end - self.first);
        let (taken, repeats) = scratch.split_at_mut_checked(length.div_ceil(32) as usize)?;
        fill(taken, 0);
        for cell in self.first..self.end {
            let value = self.state.total(cell)?.wrapping_sub(least) as usize;
            bits::set(repeats, (cell - self.first) as usize, bits::contains(taken, value));
            bits::set(taken, value, true);
        }
        let unused = (0..length).filter(|&value| !bits::contains(taken, value as usize));
        let cells = (self.first..self.end).filter(|cell| bits::contains(repeats, (cell - self.first) as usize));
        let state = &mut *self.state;
        cells.zip(unused).try_for_each(|(cell, value)| state.put(cell, least + i64::from(value)))
    }

    /// Gives a variable the value of another. Mostly the two swap; but where the variables are places in a sequence, it is
    /// better to reverse what lies between them, or to shift it by one.
    pub fn rearrange(&mut self, cell: u32, value: i64, generator: &mut Generator) -> Option<()> {
        let other = (self.first..self.end).find(|&other| self.state.total(other) == Some(value))?;
        self.state.ledger.effort += u64::from(self.end - self.first) / 2;
        let (low, high) = (cell.min(other), cell.max(other));
        // A long stretch costs more, so it is taken less often.
        match generator.below(4 + (high - low) / 2) {
            0 => (0..(high - low).div_ceil(2)).try_for_each(|inset| self.swap(low + inset, high - inset))?,
            1 => {
                let mut carried = value;
                for step in 0..=high - low {
                    let next = if cell < other { cell + step } else { cell - step };
                    let displaced = self.state.total(next)?;
                    self.state.set(next, core::mem::replace(&mut carried, displaced))?;
                }
            }
            _ => self.swap(cell, other)?,
        }
        self.state.spread()
    }

    fn swap(&mut self, a: u32, b: u32) -> Option<()> {
        let values = (self.state.total(a)?, self.state.total(b)?);
        self.state.set(a, values.1).and_then(|()| self.state.set(b, values.0))
    }
}
