//! Keeps one run short where a propagator's work grows faster than its constraint, so that search can pause in time.

use crate::base::{Int, copy};
use crate::state::{Outcome, Shape, Status, Store};

/// The usual `Tables::allowance`. That is a millisecond or two on a desktop.
pub const MAX_RUN: u32 = 1 << 18;

/// The most integers in which a suspended run keeps its place. They follow the rest of its scratch space.
pub const PLACE: usize = 4;

/// The steps that a run has left.
pub struct Allowance(u32);

impl Allowance {
    #[inline(always)]
    pub fn full<S: Shape>(store: &Store<'_, S>) -> Self {
        Allowance(store.tables().allowance)
    }

    /// Pays for the next piece of work, unless nothing is left.
    #[inline(always)]
    pub fn affords<S: Shape>(&mut self, steps: usize) -> bool {
        let left = self.0;
        self.0 = left.saturating_sub(steps as u32);
        !S::SUSPENDS || left > 0
    }
}

/// The place that the last run has left, if it was suspended.
#[inline(always)]
pub fn resumed<S: Shape, const N: usize>(store: &Store<'_, S>, place: &[S::Int]) -> Option<[u32; N]> {
    let place = place.first_chunk().filter(|_| store.agenda.is_resuming())?;
    Some(place.map(Int::to_u32))
}

#[inline(always)]
pub fn suspend<S: Shape, const N: usize>(store: &Store<'_, S>, place: &mut [S::Int], at: [u32; N]) -> Outcome {
    const { assert!(N <= PLACE) };
    let Some(place) = place.first_chunk_mut::<N>() else { return store.malformed() };
    copy(place, &at.map(Int::from_u32));
    Ok(Status::Suspended)
}
