//! The turns of learning: on the whole problem, where it can prove as the tree does, or on a neighbourhood.

use super::slots::{Slot, learned_root};
use super::state::{Stage, Team};
use super::tree::finish;
use super::tries::{accept_from_try, end_try, enter_learning, exchange_bounds};
use crate::base::Int;
use crate::drivers::depth_first::branch_and_bound::accept_solution;
use crate::drivers::depth_first::search::Stop;
use crate::drivers::learning::search::{self as learning, Goal};
use crate::drivers::learning::state::{Phase, Scope};
use crate::state::Shape;
use crate::strategy::Search;

/// Begins a turn on the whole problem, from the root that the last has left.
#[inline]
pub fn begin_lesson<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) -> Option<()> {
    let (root, tables) = (team.slot(Slot::Root), team.search.store.tables());
    let has_root = core::mem::replace(&mut team.lessons()?.has_root, true);
    team.search.restore_from(if has_root { learned_root(tables) } else { root });
    team.own.trial = team.search.incumbent.as_ref().map_or(team.own.trial, |best| best.up_to(best.best() - Int::ONE));
    (team.own.steering.last_failure, team.own.steering.last_effort) = (u64::MAX, team.end_of_turn());
    enter_learning(team, Scope::Whole, if has_root { Phase::Restart } else { Phase::Begin })
}

/// Goes on with learning, in either scope.
#[inline]
pub fn learn<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>, budget: &mut u32) -> Option<Stop> {
    let (steering, length) = (team.own.steering, team.end_of_turn() - team.own.began);
    let goal = Goal {
        limit: team.search.incumbent.as_ref().map(|best| best.best().min(team.own.trial.best() - Int::ONE)),
        best: steering.has_best.then(|| team.slot(Slot::Best)),
        last_efforts: [steering.last_effort, steering.last_effort.saturating_add(4 * length)],
        last_failure: steering.last_failure,
        seed: team.own.seed,
    };
    let Some((own, pages)) = team.notebook.as_mut().and_then(|notebook| notebook.open()) else {
        return team.search.store.broken(None);
    };
    let Some(stop) =
        learning::run(team.search, (&mut own.learning, pages), team.aids, goal, &mut team.own.steering.effort, budget)
    else {
        return team.search.store.broken(None);
    };
    match (stop, own.learning.scope) {
        (learning::Stop::Budget, _) => {}
        (learning::Stop::Solution, _) => {
            own.learning.place.has_news = true;
            exchange_bounds(team);
            accept_solution::<S, T>(team.search, true);
            exchange_bounds(team);
            return accept_from_try(team);
        }
        (_, Scope::Neighbourhood) => end_try(team, stop == learning::Stop::Exhausted),
        (learning::Stop::Exhausted, Scope::Whole) => return finish(team),
        (_, Scope::Whole) => {
            own.has_overflowed = stop == learning::Stop::Overflow;
            end_lesson(team);
        }
    }
    None
}

#[inline]
fn end_lesson<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    let (tables, search) = (team.search.store.tables(), &mut *team.search);
    search.save_to(learned_root(tables));
    if let (Some(incumbent), Some(objective)) = (&mut search.incumbent, tables.objective) {
        incumbent.bound_below(search.store.min(objective.var));
    }
    team.own.stage = Stage::Between;
}
