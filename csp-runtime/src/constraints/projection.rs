//! Rectangles seen along one axis, where they are tasks that share the room along the other.

use super::support::constraint::{Propagate, STANDS_ASIDE, constraint};
use super::support::field::{Index, Number, OnBounds, Vars, View};
use super::support::needs::{Facts, Needs, Priority};
use crate::base::{Int, Word};
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// The longest side of a board, and the most rectangles on it.
pub const MAX_BOARD: usize = 63;

constraint! {
    /// Redundant beside rectangles on a small board. Time-tabling takes each start that would overfill a column. Room in a column
    /// that no rectangle can reach is wasted, and the rest must hold all their area.
    Projection {
        starts: Vars<OnBounds>,
        /// A rectangle counts with its least sides, and only if both are positive.
        lengths: Vars<OnBounds>,
        heights: Vars<OnBounds>,
        /// The first column, how many there are, and their height.
        origin: Number,
        columns: Index,
        room: Index,
    }
}

/// A rectangle, with its starts counted from the origin.
struct Rectangle {
    earliest: usize,
    latest: usize,
    length: usize,
    height: i16,
}

impl<S: Shape> Projection<View<'_, S>> {
    #[inline(always)]
    fn rectangle(&self, store: &Store<'_, S>, index: usize) -> Option<Rectangle> {
        let [length, height] = [self.lengths.get(index)?, self.heights.get(index)?].map(|&side| store.min(side));
        let [earliest, latest] = store.bounds(*self.starts.get(index)?).map(|start| (start - self.origin).index());
        let rectangle = Rectangle { earliest, latest, length: length.index(), height: height.to_u32() as i16 };
        (length > Int::ZERO && height > Int::ZERO).then_some(rectangle)
    }
}

impl<S: Shape> Propagate<S> for Projection<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        // By column: what must be in it, and what may. At first these are the changes from the column before.
        let ([mut loads, mut reach], mut area, room) = ([[0_i16; MAX_BOARD + 1]; 2], 0, self.room as i16);
        let add = |changes: &mut [i16; MAX_BOARD + 1], from: usize, to: usize, height: i16| {
            changes[from.min(to) & MAX_BOARD] += height;
            changes[to & MAX_BOARD] -= height;
        };
        for index in 0..self.starts.len() {
            let Some(Rectangle { earliest, latest, length, height }) = self.rectangle(store, index) else { continue };
            add(&mut loads, latest, earliest + length, height);
            add(&mut reach, earliest, latest + length, height);
            area += length as i32 * i32::from(height);
        }
        let (mut load, mut possible, mut peak) = (0, 0, 0);
        for (own, change) in loads.iter_mut().zip(reach).take(self.columns) {
            (load, possible) = (load + *own, possible + change);
            (*own, peak, area) = (load, peak.max(load), area - i32::from(possible.min(room)));
        }
        if peak > room || area > 0 {
            return Err(Failure);
        }
        for (index, &start) in self.starts.iter().enumerate() {
            let rectangle = self.rectangle(store, index).filter(|own| own.earliest < own.latest);
            let Some(Rectangle { earliest, latest, length, height }) = rectangle.filter(|own| peak + own.height > room)
            else {
                continue;
            };
            let (mut gone, run) = (0, u64::between(0, length as u32 - 1));
            for (column, &load) in loads.iter().enumerate().take(latest + length).skip(earliest).rev() {
                // A column that it covers wherever it starts has counted it.
                let is_full = (load + height > room) & ((column < latest) | (column >= earliest + length));
                gone = gone << 1 | run & u64::all_if(is_full);
            }
            let gone = Word::truncate(gone.down(length as u32 - 1).into());
            store.remove_window(start, self.origin + Int::from_u32(earliest as u32), gone)?;
        }
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let steps = (self.starts.len() * self.columns) as u64;
        Needs { priority: Priority::Redundant, steps, ..facts.needs(facts.value_plus_number()) }
    }
}
