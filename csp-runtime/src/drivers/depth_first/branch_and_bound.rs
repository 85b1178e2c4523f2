//! Branch and bound: each solution must be better than the one before.

use super::control::Phase;
use super::hidden::skip_lookalikes;
use super::state::DepthFirst;
use crate::base::{Id, Int, bits, hot, shared};
use crate::state::{Drift, Failure, Objective, Shape};
use crate::strategy::{Inference, Search};

hot!(
    pub fn demand_improvement<S: Shape>(search: &mut DepthFirst<'_, S>) -> Result<(), Failure> {
        match (&search.incumbent, search.store.tables().objective) {
            (Some(incumbent), Some(Objective { var: objective, .. })) if S::OBJECTIVE && search.control.optimizes => {
                search.store.set_max(objective, incumbent.upper_bound().ok_or(Failure)?)
            }
            _ => Ok(()),
        }
    }
);

/// Takes note of the least value that propagation leaves the objective at the root.
#[inline(always)]
pub fn bound_objective<S: Shape>(search: &mut DepthFirst<'_, S>) {
    if let (true, Some(incumbent), Some(objective)) =
        (S::OBJECTIVE, &mut search.incumbent, search.store.tables().objective)
    {
        incumbent.bound_below(search.store.min(objective.var));
    }
}

/// Takes note of a full assignment, and says how to go on after it. `None` if it is no improvement after all.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn accept_solution<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, is_guided: bool) -> Option<Phase> {
    let tables = search.store.tables();
    let (true, Some(Objective { var: objective, .. })) = (S::OBJECTIVE && search.control.optimizes, tables.objective)
    else {
        search.control.may_restart = false;
        skip_lookalikes(search);
        return Some(Phase::Backtrack);
    };
    if T::Inference::IS_NONE {
        // Nothing has propagated, so the objective has to be worked out.
        search.store.assign(objective, search.work_out_objective()?).ok()?;
    }
    debug_assert!(search.store.is_fixed(objective));
    let Some(incumbent) = &mut search.incumbent else { return search.store.broken(None) };
    let (value, may_leap) = (search.store.min(objective), search.control.may_restart);
    let climbs = S::TABLEAU && T::IS_DEFAULT && !is_guided && may_leap && tables.sizes.tableau != Id::ZERO;
    let starts_over = if climbs {
        incumbent.improve_by_climbing(value)
    } else {
        incumbent.improve(value, may_leap);
        false
    };
    for (pair, branch) in tables.branches.iter().skip(tables.declared().len()).enumerate() {
        bits::set(search.best_orders, pair, search.store.min(branch.var) == Int::ONE);
    }
    Some(if starts_over { Phase::Start } else { Phase::Backtrack })
}

shared!(
    /// The tree has no branch left. If the bound had leapt ahead, the values that it skipped are searched next.
    pub fn tree_exhausted<S: Shape>(search: &mut DepthFirst<'_, S>) -> Phase {
        match &mut search.incumbent {
            Some(incumbent) if S::OBJECTIVE && search.control.optimizes && search.control.may_restart => {
                let (is_open, sizes) = (incumbent.raise_lower_bound(S::TABLEAU), &search.store.tables().sizes);
                // Where narrow variables decide wide numbers, refuting any bound takes about as long as the whole proof.
                if Drift::is_kept::<S>(sizes) && sizes.splits == Id::ZERO {
                    incumbent.stop_leaping();
                }
                if is_open { Phase::Start } else { Phase::Done }
            }
            _ => Phase::Done,
        }
    }
);
