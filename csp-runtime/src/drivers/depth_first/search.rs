//! The main loop of depth-first search.
//!
//! The textbook's version is recursive: propagate; if all variables are fixed, that is a solution; otherwise select one, and
//! search on with each of its values. Here the recursion is a stack of frames and the place in the code is a [`Phase`], so
//! that the search can pause anywhere.

use super::backtrack::{backtrack, resume};
use super::branch::{is_bisecting, next_branch, open_node};
use super::branch_and_bound::{accept_solution, bound_objective, demand_improvement, tree_exhausted};
use super::control::{Cause, Phase};
use super::growth::{grow, open_on_lead};
use super::guide::Guide;
use super::inference::infer;
use super::last_conflict::note_conflict;
use super::recompute::go_to_root;
use super::report::report_removals;
use super::select::select_variable;
use super::state::DepthFirst;
use crate::propagation::renew;
use crate::state::{Failure, Shape};
use crate::strategy::{Inference, Observer, Search};

/// Why [`run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Solution,
    Budget,
    /// The guide admits no further step.
    Interrupted,
    Done,
}

/// Searches until the next solution, or past all of them if there is a `count` to add them to.
pub fn run<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut G,
    budget: &mut u32,
    mut count: Option<&mut u64>,
) -> Stop {
    loop {
        let phase = search.control.phase;
        match phase {
            Phase::Load | Phase::Done | Phase::Broken => return Stop::Done,
            _ if *budget == 0 => return Stop::Budget,
            Phase::Select | Phase::Backtrack if !guide.admits(search) => return Stop::Interrupted,
            // Propagation pays for each revision, and any other step is one unit.
            Phase::Propagate(_) => {}
            _ => *budget -= 1,
        }
        search.control.phase = match phase {
            Phase::Propagate(cause) => match infer::<S, T, G>(search, guide, cause, budget) {
                Some(result) => after_propagation(search, strategy, cause, result),
                None => return Stop::Budget,
            },
            Phase::Select => match select_variable(search, strategy, guide) {
                Some(position) => match grow::<S, T>(search, guide) {
                    Some(lead) if S::CONNECTED => open_on_lead(search, strategy, guide, lead),
                    _ => open_node(search, strategy, guide, position),
                },
                None => match accept_solution::<S, T>(search, G::IS_ACTIVE) {
                    Some(next) => {
                        search.control.phase = next;
                        let Some(count) = &mut count else { return Stop::Solution };
                        **count = count.wrapping_add(1);
                        continue;
                    }
                    None => search.control.fail(),
                },
            },
            Phase::Branch => next_branch(search, strategy, guide),
            Phase::Backtrack => backtrack(search, strategy, guide),
            Phase::Start | Phase::Load | Phase::Done | Phase::Broken => start::<S, T>(search, guide),
        };
        if search.store.is_broken() {
            return Stop::Done;
        }
    }
}

#[inline]
pub fn start<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, guide: &impl Guide<S>) -> Phase {
    search.forget_path();
    renew(&mut search.store);
    if T::Observer::IS_ACTIVE {
        // What the root removes is reported against this copy.
        _ = search.store.reset();
        search.save();
    }
    let root = go_to_root::<S, T>(search, guide).and_then(|()| demand_improvement(search));
    if root.is_ok() { Phase::Propagate(Cause::Root) } else { tree_exhausted(search) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn after_propagation<S: Shape, T: Search>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    cause: Cause,
    result: Result<(), Failure>,
) -> Phase {
    report_removals(search, strategy, cause);
    match (cause, result) {
        (Cause::Decision, Ok(())) if is_bisecting::<S, T>(search) => Phase::Branch,
        (Cause::Decision, Ok(())) => Phase::Select,
        (Cause::Root, Ok(())) => {
            bound_objective(search);
            Phase::Select
        }
        (Cause::Root | Cause::Decision, Err(Failure)) => {
            note_conflict(search);
            search.control.fail()
        }
        (Cause::Refutation, Ok(())) => {
            // The other branches of this node start from here.
            search.save();
            search.control.kept = search.control.kept.max(1);
            Phase::Branch
        }
        (Cause::Refutation, Err(Failure)) => search.abandon_node(),
        (Cause::Recomputation, Ok(())) if !T::Inference::IS_FULL => resume::<S, T, _>(search, &()),
        // The root has held before, and full propagation needs no stop there.
        (Cause::Recomputation, _) => search.store.broken(Phase::Broken),
    }
}
