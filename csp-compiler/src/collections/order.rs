//! The order of a map's entries, as a B-tree of two levels over their numbers.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A run is halved when it gets this long.
const FULL: usize = 256;

/// A run, and a position in it.
pub type Place = [usize; 2];

/// No run is empty.
#[derive(Clone, Debug, Default)]
pub struct Order(Vec<Vec<usize>>);

impl Order {
    /// Where a key is or belongs, and its entry. `compare` says how an entry stands to it.
    pub fn find(&self, compare: &dyn Fn(usize) -> Ordering) -> (Place, Option<usize>) {
        let run = self.0.get(1..).map_or(0, |later| later.partition_point(|run| compare(run[0]).is_le()));
        match self.0.get(run).map_or(Err(0), |run| run.binary_search_by(|&entry| compare(entry))) {
            Ok(position) => ([run, position], Some(self.0[run][position])),
            Err(position) => ([run, position], None),
        }
    }

    pub fn insert(&mut self, [run, position]: Place, entry: usize) {
        let Some(own) = self.0.get_mut(run) else { return self.0.push(vec![entry]) };
        own.insert(position, entry);
        if own.len() == FULL {
            let half = own.split_off(FULL / 2);
            self.0.insert(run + 1, half);
        }
    }

    /// `None` if no entry is there.
    pub fn remove(&mut self, [run, position]: Place) -> Option<usize> {
        let entry = self.0.get_mut(run)?.remove(position);
        if self.0[run].is_empty() {
            self.0.remove(run);
        }
        Some(entry)
    }

    /// The first entry from a place on, which is moved past it.
    pub fn next(&self, [run, position]: &mut Place) -> Option<usize> {
        if *position == self.0.get(*run)?.len() {
            (*run, *position) = (*run + 1, 0);
        }
        *position += 1;
        Some(self.0.get(*run)?[*position - 1])
    }
}
