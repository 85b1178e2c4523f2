//! Going back to the deepest node that has a branch left.

use super::branch::descends;
use super::branch_and_bound::{demand_improvement, tree_exhausted};
use super::control::{Cause, Phase};
use super::guide::Guide;
use super::recompute::{begin_recomputing, repeat_decisions};
use super::select::FAILURES_BEFORE_PIECES;
use super::state::DepthFirst;
use super::symmetry::remove_twins;
use crate::base::{Id, bits, hot};
use crate::model::Mode;
use crate::state::{Branch, Failure, Shape, Subset, traits};
use crate::strategy::{Event, Inference, Observer, RestartPolicy, Search};

/// With at least this many values left, it pays to propagate what a node has refuted before trying the next.
const WORTH_PROPAGATING: u32 = 3;
/// From here on, a climb is given up each time that the failures have doubled.
const FAILURES_OF_A_LEAP: u64 = 1024;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn backtrack<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &G,
) -> Phase {
    let var = loop {
        let Some((frame, Branch { var, .. })) = search.top() else { return tree_exhausted(search) };
        if !T::Inference::IS_FULL && frame.position.index() < search.store.tables().declared().len() {
            bits::set(search.unassigned, var.index(), true);
        }
        strategy.watcher().observe(Event::Backtrack { depth: search.control.depth.index() });
        if frame.left > 0 {
            break var;
        }
        search.pop();
    };
    search.update_top(|frame| (frame.finished, frame.left) = (frame.finished.saturating_add(1), frame.left - 1));
    if restarts(search, strategy) {
        return Phase::Start;
    }
    if search.control.kept == 0 {
        begin_recomputing::<S, T>(search, guide);
        return if T::Inference::IS_FULL {
            resume::<S, T, G>(search, guide)
        } else {
            Phase::Propagate(Cause::Recomputation)
        };
    }
    let refuted = search.store.subset(var);
    search.restore();
    refute::<S, T, G>(search, &refuted, false)
}

/// Finishes recomputing the top node, and goes on with it. A root that is a snapshot may have been propagated further than
/// the one that the path began at, and so may refute the path.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn resume<S: Shape, T: Search, G: Guide<S>>(search: &mut DepthFirst<'_, S>, guide: &G) -> Phase {
    let top = repeat_decisions::<S, T>(search).and_then(|()| search.top());
    if guide.root().is_some() && top.is_none() {
        search.restore();
        return search.abandon_node();
    }
    let (Some((_, branch)), Some((saved, _))) =
        (top, search.snapshots.slot(search.store.tables(), search.control.slot))
    else {
        return search.store.broken(Phase::Broken);
    };
    let refuted = saved.subset(branch.var);
    refute::<S, T, G>(search, &refuted, true)
}

hot!(
    /// Takes from the top node's variable the values up to those just `refuted`.
    fn refute<S: Shape, T: Search, G: Guide<S>>(
        search: &mut DepthFirst<'_, S>,
        refuted: &Subset<S>,
        is_recomputed: bool,
    ) -> Phase {
        let Some((frame, Branch { var, .. })) = search.top() else {
            return search.store.broken(Phase::Broken);
        };
        let is_sweep = matches!(frame.mode, Mode::Ascending | Mode::Descending);
        let is_guided = G::IS_ACTIVE && T::Inference::IS_FULL && frame.mode == Mode::Picked;
        let narrowed = match *refuted {
            _ if is_sweep => search.store.keep_beyond(var, refuted, !descends::<S, T>(frame)),
            Subset::Word(value) if is_guided => search.store.retain(var, !value),
            Subset::Bounds([value, _]) if is_guided => search.store.remove(var, value),
            _ => Ok(()),
        };
        if let Err(Failure) = narrowed.and_then(|()| demand_improvement(search)) {
            return search.abandon_node();
        }
        // Only a search that may restart has found nothing whose mirror image is still wanted.
        if S::SYMMETRY && T::IS_DEFAULT && search.control.may_restart {
            match remove_twins(search, *refuted) {
                Ok(false) => {}
                Ok(true) => return Phase::Propagate(Cause::Refutation),
                Err(Failure) => return search.abandon_node(),
            }
        }
        if T::Inference::IS_NONE {
            search.store.agenda.clear();
        }
        let has_propagators = S::PROPAGATORS && search.store.tables().sizes.needed != Id::ZERO;
        let pays = has_propagators
            && T::Inference::IS_FULL
            && (is_sweep || is_guided)
            && search.store.size(var) >= WORTH_PROPAGATING
            // It would only creep on.
            && !search.store.was_left();
        if is_recomputed || pays { Phase::Propagate(Cause::Refutation) } else { Phase::Branch }
    }
);

/// Starts over if the strategy says so.
#[cfg_attr(not(debug_assertions), inline(always))]
fn restarts<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, strategy: &mut T) -> bool {
    if S::CYCLES && T::IS_DEFAULT && search.control.may_restart && is_bisecting_in_vain(search) {
        return true;
    }
    let enabled = T::Restarts::ALWAYS || T::Restarts::IF_LARGE && S::RESTARTS && search.store.tables().is_large;
    if !(enabled
        && search.control.may_restart
        && strategy.restart_policy().is_due(search.control.stats.failures, || search.control.progress(search.frames)))
    {
        return false;
    }
    search.weights.perturb(strategy.restart_policy().noise() ^ (search.control.stats.failures as u32) << 16);
    if let (true, Some(incumbent)) = (S::OBJECTIVE, &mut search.incumbent) {
        incumbent.stop_leaping();
    }
    strategy.watcher().observe(Event::Restart);
    true
}

/// Whether a search on wide variables should start over: with the choice of pieces at the top of the tree, or without a leap that
/// is hard to refute. Its first branches make it look half done, so the strategy never says so.
#[inline(always)]
fn is_bisecting_in_vain<S: Shape>(search: &mut DepthFirst<'_, S>) -> bool {
    let (failures, tables) = (search.control.stats.failures, search.store.tables());
    if failures == FAILURES_BEFORE_PIECES {
        return tables.branches.last().is_some_and(|branch| branch.traits == traits::PIECE);
    }
    let is_due = failures >= FAILURES_OF_A_LEAP && failures.is_power_of_two();
    is_due && search.incumbent.as_mut().is_some_and(|incumbent| incumbent.stop_climbing())
}
