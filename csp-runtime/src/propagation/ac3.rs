//! AC-3: revise constraints until no domain changes.

use crate::base::{Id, slice};
use crate::constraints::{exclude_from_neighbours, exclude_in_lanes};
use crate::state::{Failure, Kernel, Outcome, Propagator, Revision, Shape, Status, Store};

/// Takes revisions off the agenda until it is empty. Each change to a domain puts those that it concerns back on.
///
/// A revision costs one unit of `budget`. If that ends first the result is `None`, and the next call goes on from there.
/// An error has the revision that failed. `on_run` is told of each propagator that runs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn ac3<S: Shape>(
    store: &mut Store<'_, S>,
    budget: &mut u32,
    mut on_run: impl FnMut(&Store<'_, S>, usize),
) -> Option<Result<(), Revision>> {
    while *budget > 0 {
        let Some(revision) = store.next_revision() else { return Some(Ok(())) };
        *budget -= 1;
        let result = match revision {
            Revision::NotEqual => revise_not_equal(store),
            Revision::Propagator(index) => {
                on_run(store, index);
                revise_propagator(store, index)
            }
        };
        if result.is_err() {
            return Some(Err(revision));
        }
    }
    None
}

/// Applies the `!=` constraints of the next fixed variable, or with lanes of all.
#[inline(always)]
fn revise_not_equal<S: Shape>(store: &mut Store<'_, S>) -> Result<(), Failure> {
    if const { S::LANE_COUNT > 0 } {
        return exclude_in_lanes(store);
    }
    let Some(var) = store.agenda.pop_fixed() else { return store.malformed() };
    exclude_from_neighbours(store, var)
}

/// Finds the code and the data of a propagator, and runs it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn revise_propagator<S: Shape>(store: &mut Store<'_, S>, index: usize) -> Result<(), Failure> {
    let status = match store.kernels.folded.get(index) {
        Some(folded) if S::IS_FOLDED => folded(store)?,
        _ => {
            let (tables, kernels) = (store.tables(), store.kernels.by_kind);
            let parts = tables.propagators.get(index).and_then(|&Propagator { kind, scope, numbers }| {
                Some((kernels.get(usize::from(kind))?, slice(tables.scopes, scope)?, slice(tables.numbers, numbers)?))
            });
            let Some((&kernel, vars, numbers)) = parts else { return store.malformed() };
            run_kernel(store, index, kernel, vars, numbers)?
        }
    };
    store.agenda.set_suspended(index, status == Status::Suspended);
    Ok(())
}

/// Runs the propagator at `index`, and notes what it says of its next run. Generated code calls this with constants, which
/// are then folded into the kernel.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_kernel<S: Shape>(
    store: &mut Store<'_, S>,
    index: usize,
    kernel: Kernel<S>,
    vars: &[S::Id],
    numbers: &[S::Int],
) -> Outcome {
    if !store.has_its_lengths() {
        return store.malformed();
    }
    // Before the run, so that its own changes can wake it again.
    if !store.agenda.is_resuming() {
        store.agenda.dismiss(index);
    }
    let status = kernel(store, vars, numbers)?;
    // Propagators that run only at the root have no bits.
    let (group, bit, is_watched) = (index / 32, 1 << (index % 32), index < store.tables().sizes.watched.index());
    if let (true, Some(pending), Some(entailed)) =
        (is_watched, store.agenda.pending.get_mut(group), store.flags.get_mut(group))
    {
        *pending &= !(bit * u32::from(status == Status::Fixpoint));
        *entailed |= bit * u32::from(status == Status::Entailed);
    }
    Ok(status)
}
