//! Rest for a redundant propagator that is slow and has found nothing of late.

use crate::base::Int;
use crate::state::{Outcome, Shape, Status, Store};

/// The integers that keep the pace: the effort of the last run, how many runs to skip, and how little the runs have paid.
/// They come first in the propagator's lasting scratch space, whose offset is its first number.
pub const PACE: usize = 3;

/// So many runs in vain are free, and after so many the rests get no longer.
const PATIENCE: u32 = 32;
const DESPAIR: u32 = 288;

/// What a run came to, if it has not failed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    pub effort: u32,
    pub has_pruned: bool,
}

/// Calls `run` with the scratch space for one run and the rest of the lasting one, unless the propagator is resting.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn paced<S: Shape>(
    store: &mut Store<'_, S>,
    offset: usize,
    run: impl FnOnce(&mut Store<'_, S>, [&mut [S::Int]; 2], &mut Work) -> Outcome,
) -> Outcome {
    store.with_scratch(|store, scratch| {
        let parts = scratch.split_at_mut_checked(offset);
        let Some((passing, Some((pace, lasting)))) =
            parts.map(|(front, own)| (front, own.split_first_chunk_mut::<PACE>()))
        else {
            return store.malformed();
        };
        let [_, rest, vanity] = pace.map(Int::to_u32);
        if rest > 0 {
            *pace = [0, rest - 1, vanity].map(Int::from_u32);
            return Ok(Status::Fixpoint);
        }
        let mut work = Work::default();
        let outcome = run(store, [passing, lasting], &mut work);
        let vanity = match outcome {
            Err(_) => vanity - vanity.min(8 + vanity / 8),
            Ok(_) if work.has_pruned => vanity.saturating_sub(4),
            Ok(_) => (vanity + 1).min(DESPAIR),
        };
        let effort = work.effort.min(1 << 22);
        *pace = [effort, (effort * vanity.saturating_sub(PATIENCE)) >> 13, vanity].map(Int::from_u32);
        outcome
    })
}
