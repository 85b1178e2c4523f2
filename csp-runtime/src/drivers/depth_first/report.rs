//! Telling an observer what has happened. Without one, none of this is linked.

use super::control::Cause;
use super::state::DepthFirst;
use super::view::{View, view};
use crate::base::{Id, Int};
use crate::state::{Domains, Shape};
use crate::strategy::{Event, Inspect, Observer, Search};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn report_decision<S: Shape, T: Search>(
    search: &DepthFirst<'_, S>,
    strategy: &mut T,
    position: usize,
    values: [S::Int; 2],
) {
    if !T::Observer::IS_ACTIVE {
        return;
    }
    let (view, depth) = (view::<S, T>(search, None), search.control.depth.index());
    strategy.watcher().observe(if position < view.count() {
        let [min, max] = values.map(|value| view.outward(position, value));
        Event::Decision { variable: view.variable(position), min, max, depth }
    } else {
        Event::Ordering { depth }
    });
}

/// Reports how the domains differ from the snapshot of the top node, if it has one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn report_removals<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, strategy: &mut T, cause: Cause) {
    if !T::Observer::IS_ACTIVE || cause == Cause::Recomputation || cause != Cause::Root && search.control.kept == 0 {
        return;
    }
    let (tables, decided) = (search.store.tables(), search.top().map(|(_, branch)| branch.var));
    let Some((before, _)) = search.snapshots.slot(tables, search.control.slot) else { return search.store.broken(()) };
    let view =
        View { store: &search.store, weights: &search.weights, unassigned: None, tried: None, network: search.network };
    let others = tables.declared().iter().enumerate().filter(|(_, branch)| Some(branch.var) != decided);
    for (position, branch) in others.filter(|(_, branch)| !search.store.is_absent(branch.var)) {
        for run in removed_runs(&before, &search.store, branch.var) {
            let [min, max] = run.map(|value| view.outward(position, value));
            strategy.watcher().observe(Event::Removal { variable: view.variable(position), min, max });
        }
    }
}

#[inline]
fn removed_runs<S: Shape>(
    before: &Domains<'_, S>,
    after: &Domains<'_, S>,
    var: S::Id,
) -> impl Iterator<Item = [S::Int; 2]> {
    let mut from = before.min(var);
    core::iter::from_fn(move || {
        loop {
            let first = before.next(var, from)?;
            let kept = after.next(var, first);
            if kept == Some(first) {
                from = if after.keeps_holes(var) { first } else { after.max(var) } + Int::ONE;
            } else {
                let last = kept.map_or(Some(before.max(var)), |kept| before.previous(var, kept - Int::ONE))?;
                from = last + Int::ONE;
                return Some([first, last]);
            }
        }
    })
}
