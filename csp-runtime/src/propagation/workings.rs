//! The memory in which a loop of constraints is worked out, and how such work ends.

use crate::base::{Id, Int};
use crate::state::{Bound, Shape, Sizes, Store};

/// The integers in which a piece of work keeps its place.
pub const PLACE: usize = 9;
/// What lasts from one tableau to the next: the rests of checks and of alarms, and the [`culprit`].
pub const LASTING: usize = 3;
/// How many propagators a tableau may take for each of its variables.
pub const PROPAGATORS_PER_VARIABLE: usize = 2;

/// The integers that it takes with a tableau of so many variables.
pub const fn workings_length(variables: usize) -> usize {
    let tableau = LASTING + (1 + PROPAGATORS_PER_VARIABLE) * variables + (variables + 1) * (variables + 1);
    PLACE + if variables > 0 { tableau } else { 0 }
}

/// The place, and the room for a tableau.
type Workings<'a, I> = (&'a mut [I; PLACE], &'a mut [I]);

#[inline(always)]
pub fn workings<'a, S: Shape>(scratch: &'a mut [S::Int], sizes: &Sizes<S::Id>) -> Option<Workings<'a, S::Int>> {
    scratch.get_mut(scratch.len().checked_sub(sizes.workings.index())?..)?.split_first_chunk_mut()
}

/// Where search keeps the variable of its last conflict, in a model with a tableau.
#[inline(always)]
pub fn culprit<'s, S: Shape>(store: &'s mut Store<'_, S>) -> Option<&'s mut S::Int> {
    let (_, room) = workings::<S>(store.scratch, &store.domains.tables().sizes).filter(|_| S::TABLEAU)?;
    room.first_chunk_mut::<LASTING>().map(|[.., culprit]| culprit)
}

/// A position or a count, as an integer of the scratch space.
#[inline(always)]
pub fn stored<I: Int>(number: usize) -> I {
    I::from_u32(number as u32)
}

/// What reasoning on a loop has found.
pub enum Finding<S: Shape> {
    Nothing,
    /// There is no solution. This propagator has a part in that.
    Conflict(usize),
    /// A bound can go as far as this.
    Limit(Bound<S::Id>, S::Int),
}
