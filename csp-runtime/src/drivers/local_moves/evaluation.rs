//! The value of every cell, kept up to date as variables change, and a journal to take a move back by.

use crate::base::{Records, carve, shared};
use crate::drivers::cells::Cells;
use crate::model::landscape::{Cell, Edge, Formula, Landscape};

/// A unit of the objective, in the units of the weights.
pub const UNIT: i64 = 256;

/// The scalars of an evaluation.
#[derive(Clone, Copy, Debug)]
pub struct Ledger {
    /// How many entries the journal has, and how many of them have been passed on.
    written: u32,
    spread: u32,
    /// How many constraints were broken before this move.
    broken: u32,
    /// What the move has added to the objective, and to the weighted violations.
    pub loss: i64,
    pub penalty: i64,
    pub effort: u64,
}

impl Ledger {
    pub const ZERO: Self = Ledger { written: 0, spread: 0, broken: 0, loss: 0, penalty: 0, effort: 0 };

    #[inline(always)]
    pub fn cost(&self) -> i64 {
        self.loss.saturating_add(self.penalty)
    }
}

/// A cell, and its total before and after a change.
type Entry = [i64; 3];

pub struct Evaluation<'a> {
    pub cells: Cells<'a>,
    pub ledger: &'a mut Ledger,
    totals: &'a mut [i64],
    /// By constraint.
    pub weights: &'a mut [i64],
    journal: &'a mut [Entry],
    /// A sparse set of constraints: all of them with the broken ones first, and the place of each.
    constraints: &'a mut [u32],
    places: &'a mut [u32],
}

impl<'a> Evaluation<'a> {
    /// How many numbers and counters [`new`](Self::new) takes.
    pub fn lengths(landscape: &Landscape<'_>) -> [usize; 2] {
        let cells = landscape.cells.count() as usize;
        let constraints = cells.saturating_sub(landscape.header.first_constraint as usize);
        [cells + constraints + 3 * landscape.header.journal as usize, 2 * constraints]
    }

    pub fn new(
        cells: Cells<'a>,
        ledger: &'a mut Ledger,
        numbers: &mut &'a mut [i64],
        counters: &mut &'a mut [u32],
    ) -> Option<Self> {
        let (header, count) = (cells.landscape.header, cells.landscape.cells.count());
        let constraints = count.checked_sub(header.first_constraint)? as usize;
        Some(Evaluation {
            cells,
            ledger,
            totals: carve(numbers, count as usize)?,
            weights: carve(numbers, constraints)?,
            journal: carve(numbers, 3 * header.journal as usize)?.as_chunks_mut().0,
            constraints: carve(counters, constraints)?,
            places: carve(counters, constraints)?,
        })
    }

    /// For a leaf, this is its value.
    #[inline(always)]
    pub fn total(&self, index: u32) -> Option<i64> {
        self.totals.get(index as usize).copied()
    }

    shared!(
        pub fn value(&self, index: u32) -> Option<i64> {
            let (landscape, total) = (self.cells.landscape, self.total(index)?);
            if index < landscape.header.movable {
                Some(total)
            } else {
                Some(self.cells.value(landscape.cells.get(index)?, total))
            }
        }
    );

    pub fn objective(&self) -> i64 {
        self.total(self.cells.landscape.header.objective).unwrap_or(0)
    }

    /// The constraints that were broken before this move.
    pub fn broken(&self) -> &[u32] {
        self.constraints.get(..self.ledger.broken as usize).unwrap_or(&[])
    }

    /// Gives a variable a value without telling anybody. [`refresh`](Self::refresh) must follow.
    pub fn put(&mut self, index: u32, value: i64) -> Option<()> {
        self.totals.get_mut(index as usize).map(|total| *total = value)
    }

    /// Works out every cell from the variables.
    pub fn refresh(&mut self) -> Option<()> {
        let landscape = self.cells.landscape;
        *self.ledger = Ledger { effort: self.ledger.effort + 4 * u64::from(landscape.inputs.count()), ..Ledger::ZERO };
        for ((constraint, place), number) in self.constraints.iter_mut().zip(&mut *self.places).zip(0..) {
            (*constraint, *place) = (number, number);
        }
        for (cell, index) in landscape.cells.iter().zip(0..).skip(landscape.header.movable as usize) {
            let total = match cell.formula {
                Formula::Given => self.cells.search.given(cell.parameter as usize)?,
                Formula::Lateness => 0,
                Formula::Tally if cell.parameter == 0 => self.count_row(cell, index)?,
                Formula::Tally => self.total(index)?,
                _ => self.work_out(cell)?,
            };
            self.put(index, total)?;
            self.classify(index)?;
        }
        Some(())
    }

    /// Works out a row of tallies in one pass over their inputs, and returns the total of the first, which is at `start`.
    fn count_row(&mut self, first: Cell, start: u32) -> Option<i64> {
        let (landscape, mut end) = (self.cells.landscape, start);
        while landscape
            .cells
            .get(end)
            .is_some_and(|cell| cell.formula == Formula::Tally && cell.parameter == end - start)
        {
            self.put(end, first.constant)?;
            end += 1;
        }
        for input in landscape.inputs.part(first.inputs).iter() {
            if let Some(index) = self.tally_of(Edge { cell: start, ..input }, self.value(input.cell)?) {
                self.put(index, self.total(index)? + 1)?;
            }
        }
        self.total(start)
    }

    /// The cell that counts a value, in the row of tallies at the end of `link`.
    #[inline(always)]
    fn tally_of(&self, link: Edge, value: i64) -> Option<u32> {
        let place = value.wrapping_sub(link.weight);
        let index = link.cell.wrapping_add(place as u32);
        let cell = self.cells.landscape.cells.get(index)?;
        (cell.formula == Formula::Tally && i64::from(cell.parameter) == place).then_some(index)
    }

    fn work_out(&self, cell: Cell) -> Option<i64> {
        self.cells.total(cell, &|input| self.value(input))
    }

    shared!(
        /// Changes the total of a cell. `None` if the journal is full; the move must then be undone.
        pub fn set(&mut self, index: u32, total: i64) -> Option<()> {
            let slot = self.totals.get_mut(index as usize)?;
            if *slot != total {
                *self.journal.get_mut(self.ledger.written as usize)? = [index.into(), *slot, total];
                (*slot, self.ledger.written) = (total, self.ledger.written + 1);
            }
            Some(())
        }
    );

    shared!(
        fn add(&mut self, index: u32, difference: i64) -> Option<()> {
            self.set(index, self.total(index)?.wrapping_add(difference))
        }
    );

    /// Passes the changes in the journal on to all that depends on them. A cell may change twice on the way, but differences
    /// add up in any order, so no queue is needed beside the journal.
    pub fn spread(&mut self) -> Option<()> {
        let landscape = self.cells.landscape;
        while self.ledger.spread < self.ledger.written {
            let [index, before, after] = *self.journal.get(self.ledger.spread as usize)?;
            let (index, cell) = (index as u32, landscape.cells.get(index as u32)?);
            let (old, new) = (self.cells.value(cell, before), self.cells.value(cell, after));
            (self.ledger.spread, self.ledger.effort) = (self.ledger.spread + 1, self.ledger.effort + 12);
            if old == new {
                continue;
            }
            let (sum, weight) = match index.checked_sub(landscape.header.first_constraint) {
                Some(constraint) => (&mut self.ledger.penalty, *self.weights.get(constraint as usize)?),
                None if index == landscape.header.objective => (&mut self.ledger.loss, UNIT),
                None => {
                    self.follow(landscape.links.part(cell.links), old, new)?;
                    continue;
                }
            };
            *sum = sum.saturating_add(weight.saturating_mul(new.wrapping_sub(old)));
        }
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&mut self, links: Records<'_, Edge>, old: i64, new: i64) -> Option<()> {
        for (link, passed) in links.iter().zip(0..) {
            match link.key {
                Edge::LINEAR => self.update(link, old, new)?,
                Edge::TALLIED => {
                    self.tally(link, old, -1)?;
                    self.tally(link, new, 1)?;
                }
                _ => {
                    let keyed = links.part([passed, links.count()]);
                    with_key(keyed, old).try_for_each(|link| self.add(link.cell, link.weight.wrapping_neg()))?;
                    return with_key(keyed, new).try_for_each(|link| self.add(link.cell, link.weight));
                }
            }
        }
        Some(())
    }

    shared!(
        /// Counts a value in a row of tallies. One that is outside the row breaks some domain, so it need not be counted.
        fn tally(&mut self, link: Edge, value: i64, difference: i64) -> Option<()> {
            self.tally_of(link, value).map_or(Some(()), |index| self.add(index, difference))
        }
    );

    /// Tells a cell that one of its inputs has changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update(&mut self, link: Edge, old: i64, new: i64) -> Option<()> {
        let (cell, total) = (self.cells.landscape.cells.get(link.cell)?, self.total(link.cell)?);
        let total = match cell.formula {
            formula if formula.adds_up() => total.wrapping_add(link.weight.wrapping_mul(new.wrapping_sub(old))),
            Formula::Max if old < total || new >= total => total.max(new),
            Formula::Min if old > total || new <= total => total.min(new),
            _ => {
                self.ledger.effort += cell.constant as u64;
                self.work_out(cell)?
            }
        };
        self.set(link.cell, total)
    }

    /// Each change of this move so far: the cell, and its value before.
    pub fn changes(&self) -> impl Iterator<Item = (u32, i64)> {
        self.journal.iter().take(self.ledger.written as usize).filter_map(|&[index, before, _]| {
            Some((index as u32, self.cells.value(self.cells.landscape.cells.get(index as u32)?, before)))
        })
    }

    pub fn undo(&mut self) {
        for &[index, before, _] in self.journal.get(..self.ledger.written as usize).unwrap_or(&[]).iter().rev() {
            self.totals.get_mut(index as usize).into_iter().for_each(|total| *total = before);
        }
        self.close_journal();
    }

    pub fn commit(&mut self) -> Option<()> {
        for entry in 0..self.ledger.written {
            self.classify(self.journal.get(entry as usize)?[0] as u32)?;
        }
        self.close_journal();
        Some(())
    }

    fn close_journal(&mut self) {
        (self.ledger.written, self.ledger.spread, self.ledger.loss, self.ledger.penalty) = (0, 0, 0, 0);
    }

    /// If a cell is a constraint, puts it on the right side of the sparse set.
    #[inline]
    fn classify(&mut self, index: u32) -> Option<()> {
        let Some(constraint) = index.checked_sub(self.cells.landscape.header.first_constraint) else { return Some(()) };
        let (place, broken) = (*self.places.get(constraint as usize)?, self.ledger.broken);
        let border;
        (border, self.ledger.broken) = match (place < broken, self.value(index)? != 0) {
            (false, true) => (broken, broken + 1),
            (true, false) => (broken - 1, broken - 1),
            _ => return Some(()),
        };
        let other = core::mem::replace(self.constraints.get_mut(border as usize)?, constraint);
        (*self.constraints.get_mut(place as usize)?, *self.places.get_mut(other as usize)?) = (other, place);
        *self.places.get_mut(constraint as usize)? = border;
        Some(())
    }
}

/// Of links sorted by key, those that count at this value.
#[inline(always)]
fn with_key(links: Records<'_, Edge>, value: i64) -> impl Iterator<Item = Edge> {
    let key = Edge::key(value).unwrap_or(Edge::LINEAR);
    let (mut first, mut length) = (0, links.count());
    while length > 4 {
        let half = length / 2;
        first += half * u32::from(links.get(first + half).is_some_and(|link| link.key < key));
        length -= half;
    }
    let rest = links.part([first, links.count()]).iter();
    rest.skip_while(move |link| link.key < key).take_while(move |link| link.key == key)
}
