//! Getting back to a node whose snapshot was overwritten, by repeating the decisions from the root.

use super::guide::Guide;
use super::state::DepthFirst;
use crate::base::{Id, bits, copy, large};
use crate::state::{Branch, Failure, Root, Shape, Subset};
use crate::strategy::{Inference, Search};

/// Returns the domains to where they were before any decision.
#[inline(always)]
pub fn go_to_root<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, guide: &impl Guide<S>) -> Result<(), Failure> {
    if let Some(slot) = guide.root() {
        search.restore_from(slot);
        return Ok(());
    }
    if !reset::<S, T>(search) && S::VARYING {
        return Err(Failure);
    }
    guide.restrict(search)
}

large!(
    /// False if the givens leave a variable no value.
    fn reset<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>) -> bool {
        let has_values = match search.store.tables().root {
            Some(Root { words, bounds, flags }) if S::ROOT && T::Inference::AC3_FIRST => {
                copy(search.store.domains.words, words);
                copy(search.store.domains.bounds, bounds);
                copy(search.store.flags, flags);
                search.store.agenda.clear();
                true
            }
            _ => search.store.reset().is_ok(),
        };
        if !T::Inference::IS_FULL {
            search.unassigned.fill(0);
            for &Branch { var, .. } in search.store.tables().declared() {
                bits::set(search.unassigned, var.index(), !search.store.is_absent(var));
            }
        }
        has_values
    }
);

/// Starts to recompute the top node. The decisions on the way to it are read off the present domains, which
/// therefore go into its slot first.
#[inline]
pub fn begin_recomputing<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, guide: &impl Guide<S>) {
    search.save();
    if go_to_root::<S, T>(search, guide).is_err() {
        search.store.broken(());
    }
}

/// Repeats the decisions above the top node.
#[inline]
pub fn repeat_decisions<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>) -> Option<()> {
    let (saved, _) = search.snapshots.slot(search.store.tables(), search.control.slot)?;
    let (_, above) = search.frames.get(..search.control.depth.index())?.split_last()?;
    let branches = search.store.tables().branches;
    for (depth, frame) in above.iter().enumerate() {
        let var = branches.get(frame.position.index())?.var;
        let split = if S::SPLITS { frame.half(search.splits.get(depth)) } else { None };
        search.store.keep_within(var, split.map_or_else(|| saved.subset(var), Subset::Bounds)).ok()?;
        if !T::Inference::IS_FULL && split.is_none_or(|[min, max]| min == max) {
            bits::set(search.unassigned, var.index(), false);
        }
    }
    if !T::Inference::IS_FULL {
        search.store.wake_all();
    }
    Some(())
}
