//! Effort: the work that drivers share, counted in steps of a nanosecond or two on a desktop. A unit of a user's budget will
//! not do for that, since one may take a thousand times as long as another.

use crate::base::{Id, Int};
use crate::state::{Propagator, Shape, Store, Tables};

/// The effort of a node that takes no snapshot, and selects its variable by a tournament.
pub const OF_CALM_NODE: u32 = 256;

/// The logarithm of the effort that a unit of a budget stands for, where a driver has no units of its own. That is well
/// below the longest unit of depth-first search.
#[inline]
pub fn unit<S: Shape>(tables: &Tables<'_, S>) -> u32 {
    (tables.longest_unit / 4).checked_ilog2().unwrap_or(0).max(7)
}

/// The effort of one run of a propagator.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn of_propagator<S: Shape>(store: &Store<'_, S>, index: usize) -> u64 {
    let tables = store.tables();
    let Some(&Propagator { scope: [start, end], numbers: [first, last], .. }) = tables.propagators.get(index) else {
        return 0;
    };
    let length = end.index().wrapping_sub(start.index()) as u32;
    // The costly ones are about quadratic, up to where they are suspended.
    let steps = if index < tables.sizes.cheap.index() {
        2 * length + last.index().wrapping_sub(first.index()) as u32
    } else if (tables.sizes.steady.index()..tables.sizes.watched.index()).contains(&index) {
        // These keep a pace, which has the effort of their last run.
        let offset = tables.numbers.get(first.index());
        offset.and_then(|offset| store.scratch.get(offset.index())).map_or(0, |effort| effort.to_u32())
    } else {
        length.min(1 << 10) * (8 + length.min(1 << 10) / 4)
    };
    // Finding it on the agenda and waking others take longer in a larger model.
    u64::from(16 + steps + (tables.sizes.groups.index() as u32).min(1 << 12) / 16)
}
