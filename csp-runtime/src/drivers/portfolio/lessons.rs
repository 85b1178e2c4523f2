//! The turns of learning: on the whole problem, where it can prove as the tree does, or on a neighbourhood.

use super::engine::Aim;
use super::slots::Slot;
use super::state::{Lessons, Member, Stage, Team};
use super::tree::finish;
use super::tries::{accept_from_try, end_try, enter_learning};
use crate::drivers::depth_first::search::Stop;
use crate::drivers::learning::search::{self as learning, Goal};
use crate::drivers::learning::state::{Phase, Scope};
use crate::model::OpenNotebook;

impl<'t> Member<&'t mut dyn OpenNotebook<Lessons>> {
    #[inline(always)]
    pub fn learning(memory: &'t mut dyn OpenNotebook<Lessons>) -> Option<Self> {
        memory.scalars()?;
        Some(Member { memory, work: learn })
    }
}

/// Begins a turn on the whole problem, from the root that the last has left.
pub fn begin_lesson(team: &mut Team<'_>) -> Option<()> {
    let has_root = core::mem::replace(&mut team.lessons()?.has_root, true);
    team.engine.restore(if has_root { Slot::Learned } else { Slot::Root });
    team.engine.aim(Aim::Better);
    (team.own.steering.last_failure, team.own.steering.last_effort) = (u64::MAX, team.end_of_turn());
    enter_learning(team, Scope::Whole, if has_root { Phase::Restart } else { Phase::Begin })
}

/// Goes on with learning, in either scope.
fn learn(team: &mut Team<'_>, budget: &mut u32) -> Option<Stop> {
    let (steering, length) = (team.own.steering, team.end_of_turn() - team.own.began);
    let goal = Goal {
        has_best: steering.has_best,
        last_efforts: [steering.last_effort, steering.last_effort.saturating_add(4 * length)],
        last_failure: steering.last_failure,
        seed: team.own.seed,
    };
    let Some((own, pages)) = team.notebook.as_mut().and_then(|notebook| notebook.memory.open()) else {
        return team.broken();
    };
    let Some(stop) = team.engine.learn((&mut own.learning, pages), goal, &mut team.own.steering.effort, budget) else {
        return team.broken();
    };
    match (stop, own.learning.scope) {
        (learning::Stop::Budget, _) => {}
        (learning::Stop::Solution, _) => {
            own.learning.place.has_news = true;
            return accept_from_try(team);
        }
        (_, Scope::Neighbourhood) => end_try(team, stop == learning::Stop::Exhausted),
        (learning::Stop::Exhausted, Scope::Whole) => return finish(team),
        (_, Scope::Whole) => {
            own.has_overflowed = stop == learning::Stop::Overflow;
            team.engine.save(Slot::Learned);
            team.engine.bound_objective();
            team.own.stage = Stage::Between;
        }
    }
    None
}
