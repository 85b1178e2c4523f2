//! How much is propagated, and what search learns from a failure.

use super::activity::{blame_decision, reward_changes};
use super::control::Cause;
use super::forward_checking::forward_check;
use super::guide::Guide;
use super::state::DepthFirst;
use super::stats::Stats;
use crate::propagation::{Remedies, propagate};
use crate::state::{Failure, Shape};
use crate::strategy::{Inference, Search};

/// Propagates as the strategy says. `None` if the budget ends first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn infer<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    guide: &mut G,
    cause: Cause,
    budget: &mut u32,
) -> Option<Result<(), Failure>> {
    let runs_ac3 = match cause {
        Cause::Root | Cause::Recomputation => T::Inference::AC3_FIRST,
        Cause::Decision | Cause::Refutation => T::Inference::IS_MAC,
    };
    // Redundant propagators only find dead ends sooner, which does not pay where there are few.
    let (sizes, mut left) = (&search.store.tables().sizes, *budget);
    // Where a node is recomputed and must hold as it did before, no propagator may do more the second time.
    let strongest = if T::Inference::IS_FULL && !G::MUST_REPEAT { sizes.watched } else { sizes.steady };
    search.store.agenda.active =
        if runs_ac3 && !rarely_fails(&search.control.stats) { strongest } else { sizes.needed };

    let result = if T::Inference::IS_FULL || runs_ac3 {
        let remedies = if T::Inference::IS_FULL { G::REMEDIES } else { Remedies::Cycles };
        propagate(&mut search.store, remedies, &mut left, |store, index| guide.charge(store, index))
    } else {
        forward_check(search, cause, &mut left)
    };
    let stats = &mut search.control.stats;
    (stats.propagations, *budget) = (stats.propagations.wrapping_add((*budget - left).into()), left);
    Some(result?.map_err(|revision| {
        search.weights.blame(&search.store, revision);
        reward_changes(search, revision);
        blame_decision(search);
        Failure
    }))
}

/// Whether fewer than one branch in 32 has failed, leaving out the first 1,024.
#[inline(always)]
fn rarely_fails(stats: &Stats) -> bool {
    const BRANCHES_PER_FAILURE: u64 = 32;
    const WARM_UP: u64 = 1024;
    stats.failures.wrapping_add(WARM_UP / BRANCHES_PER_FAILURE) < stats.values_tried / BRANCHES_PER_FAILURE
}
