//! Moves that keep a `circuit` one tour. A stop is the index of its successor variable, whose cells are in a row.

use super::evaluation::Evaluation;
use crate::base::{Divide, Generator};

pub struct Tour<'e, 'a> {
    state: &'e mut Evaluation<'a>,
    first: u32,
    length: u32,
}

impl<'e, 'a> Tour<'e, 'a> {
    pub fn new(state: &'e mut Evaluation<'a>, [first, end]: [u32; 2]) -> Self {
        let length = state.cells.existing([first, end]);
        Tour { state, first, length }
    }

    fn next(&self, stop: u32) -> Option<u32> {
        self.state
            .total(self.first.checked_add(stop)?)
            .and_then(|next| u32::try_from(next).ok())
            .filter(|&next| next < self.length)
    }

    fn link(&mut self, stop: u32, next: u32) -> Option<()> {
        self.state.set(self.first + stop, next.into())
    }

    /// Makes the successors a tour if they are none, by going to the cheapest stop that is left. `visited` is scratch space.
    pub fn mend(&mut self, visited: &mut [u32]) -> Option<()> {
        // In a long tour, few stops are compared each time, so that this stays one short step.
        let choice = (1_u32 << 17).divide(self.length.max(1)).clamp(1, 1 << 10) as usize;
        let visited = visited.get_mut(..self.length as usize)?;
        let returns = core::iter::successors(self.next(0), |&stop| self.next(stop)).take(visited.len());
        if returns.into_iter().position(|stop| stop == 0) == visited.len().checked_sub(1) {
            return Some(());
        }
        visited.iter_mut().zip(0..).for_each(|(slot, stop)| *slot = stop);
        let (cells, mut left) = (self.state.cells, visited);
        while let [stop, rest @ ..] = left {
            let position = cells.landscape.cells.get(self.first + *stop)?.parameter as usize;
            let cost =
                |next: i64| (cells.search.next(position, next) != Some(next), cells.cost(position, next, &|_| None));
            let nearest = rest.iter().take(choice).enumerate().min_by_key(|&(_, &next)| cost(next.into()));
            let (place, next) = nearest.map_or((0, 0), |(place, &next)| (place, next));
            if let Some(displaced) = rest.first_mut().map(|first| core::mem::replace(first, next)) {
                *rest.get_mut(place)? = displaced;
            }
            self.state.put(self.first + *stop, next.into())?;
            left = rest;
        }
        Some(())
    }

    /// Makes `to` follow the stop of this cell, by reversing the stretch between them (2-opt), or by moving a stretch that
    /// starts at `to` (Or-opt).
    pub fn reroute(&mut self, cell: u32, to: i64, generator: &mut Generator) -> Option<()> {
        let from = cell.checked_sub(self.first).filter(|&from| from < self.length)?;
        let (after, to) = (self.next(from)?, u32::try_from(to).ok().filter(|&to| to < self.length && to != from)?);
        self.state.ledger.effort += u64::from(self.length);
        if generator.one_in(2) {
            let (mut stop, mut behind) = (after, self.next(to)?);
            while behind != to {
                let next = self.next(stop)?;
                self.link(stop, behind)?;
                (behind, stop) = (stop, next);
            }
        } else {
            let before = (0..self.length).find(|&stop| self.next(stop) == Some(to))?;
            let stretch = core::iter::successors(Some(to), |&stop| self.next(stop).filter(|&next| next != from));
            let last = stretch.take(generator.magnitude((self.length / 2).into()) as usize).last()?;
            self.link(before, self.next(last)?)?;
            self.link(last, after)?;
        }
        self.link(from, to)?;
        self.state.spread()
    }
}
