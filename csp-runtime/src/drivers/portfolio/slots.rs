//! The snapshots that the portfolio takes off the end of the ring.

use crate::base::Id;
use crate::state::{Shape, Tables};

/// What a snapshot is kept for.
#[derive(Clone, Copy, Debug)]
pub enum Slot {
    /// The root that learning has reached. It lies past the ring, and only a model that learns has it.
    Learned = 0,
    /// The best solution.
    Best,
    /// The fixpoint before any decision, with no bound on the objective.
    Root,
    /// The root of the neighbourhood that is being searched.
    Neighbourhood,
    /// Where depth-first search stood when its turn ended.
    Parked,
}

/// How many come off the ring. The last two are lent back to the ring while the whole tree is searched.
pub const RESERVED_SLOTS: u8 = Slot::Parked as u8;

impl Slot {
    #[inline(always)]
    pub fn of<S: Shape>(self, tables: &Tables<'_, S>) -> u8 {
        (tables.sizes.snapshots.index() as u8).wrapping_sub(self as u8)
    }
}
