//! The turns of the other drivers. Each narrows the root, and a short depth-first search then tries what is left. So every
//! solution has passed the propagators.

use core::cmp::Ordering;

use super::engine::{Aim, Switches};
use super::guide::Style;
use super::shares::Driver;
use super::slots::Slot;
use super::state::{Stage, Team};
use crate::drivers::depth_first::control::{Cause, Phase};
use crate::drivers::depth_first::search::Stop;
use crate::drivers::learning::search::wipe;
use crate::drivers::learning::state::{self as learning, Scope};
use crate::state::Failure;

/// Draws a neighbourhood of the best solution. Until there is one, this is a restart with random choices.
pub fn relax(team: &mut Team<'_>) {
    let (landscape, steering) = (team.landscape, &mut team.own.steering);
    team.engine.restore(Slot::Root);
    steering.effort += 4 * u64::from(landscape.header.node_effort);
    // Moving to an equally good solution gets the search off plateaus.
    let (style, may_equal) = match steering.generator.below(8) {
        0 | 1 if steering.has_best => (Style::Conservative, false),
        0..=3 => (Style::Greedy, false),
        4 => (Style::Greedy, true),
        5 => (Style::Noisy, false),
        _ => (Style::Noisy, true),
    };
    steering.style = if steering.has_best || team.own.vain_tries == 0 { style } else { Style::Noisy };
    let aim = if may_equal && steering.has_best { Aim::AsGood } else { Aim::Better };
    let mut kept = Ok(());
    if steering.has_best {
        let (sizes, generator) = team.sizes();
        let (kind, wanted) = sizes.choose(landscape, generator);
        kept = team.engine.keep_rest((kind, wanted), &mut team.own.steering.generator, team.own.parts.settled.into());
        team.own.steering.effort += 64 * u64::from(wanted) + 16 * u64::from(landscape.header.movable);
    }
    propagate(team, Stage::Narrow, kept, aim);
}

/// Begins a try of the next part.
pub fn isolate_part(team: &mut Team<'_>) {
    team.engine.restore(Slot::Root);
    let kept = team.engine.isolate(team.own.parts.settled.into());
    team.own.steering.style = Style::Conservative;
    team.own.steering.effort += 8 * u64::from(team.landscape.header.node_effort);
    propagate(team, Stage::Narrow, kept, Aim::Better);
}

/// Lets learning search what the present domains leave.
pub fn enter_learning(team: &mut Team<'_>, scope: Scope, phase: learning::Phase) -> Option<()> {
    let (own, pages) = team.notebook.as_mut()?.memory.open()?;
    if !core::mem::replace(&mut own.has_memory, true) {
        wipe(pages);
    }
    (own.learning.scope, own.learning.place.phase, own.learning.place.has_news) = (scope, phase, true);
    (team.own.stage, *team.engine.switches().may_restart) = (Stage::Learn, false);
    Some(())
}

/// Begins a search that stops once it has propagated the present domains.
pub fn propagate(team: &mut Team<'_>, stage: Stage, narrowed: Result<(), Failure>, aim: Aim) {
    team.engine.aim(aim);
    let narrowed = narrowed.and_then(|()| team.engine.demand_aim());
    team.engine.forget_path();
    let Switches { phase, may_restart, .. } = team.engine.switches();
    (*phase, *may_restart) = (if narrowed.is_ok() { Phase::Propagate(Cause::Root) } else { Phase::Backtrack }, false);
    (team.own.stage, team.own.steering.last_effort) = (stage, 0);
    (team.own.has_improved, team.own.is_stale) = (false, false);
}

pub fn begin_try(team: &mut Team<'_>) {
    team.engine.save(Slot::Neighbourhood);
    // Tries get longer while they find nothing, so that neighbourhoods can grow.
    let (failures, length) = (u64::from(32 + team.own.vain_tries / 8), 4 * (team.end_of_turn() - team.own.began));
    let (failures, length, learns) = match team.own.driver {
        Driver::LocalMoves => (failures, u64::MAX, false),
        Driver::LearnedNeighbourhoods => (4 * failures, 4 * length, true),
        Driver::Parts => (team.own.parts.patience(), u64::MAX, team.own.parts.attempts % 2 == 1),
        _ => (failures, length, false),
    };
    let steering = &mut team.own.steering;
    steering.last_failure = team.engine.failures().saturating_add(failures);
    (steering.last_effort, team.own.stage) = (steering.effort.saturating_add(length), Stage::Try);
    if learns {
        enter_learning(team, Scope::Neighbourhood, learning::Phase::Begin);
    }
}

pub fn accept_from_try(team: &mut Team<'_>) -> Option<Stop> {
    let order = team.engine.accept_try();
    // Another core may have found a better one meanwhile.
    if order == Some(Ordering::Greater) {
        return None;
    }
    team.engine.save(Slot::Best);
    team.own.steering.has_best = true;
    if matches!(team.own.driver, Driver::LocalMoves | Driver::Learning) || team.own.is_stale {
        // Only neighbourhoods keep the parts that are settled.
        team.own.parts.settled = 0;
    }
    if order.is_none() {
        (team.own.skips_best, team.own.has_improved) = (true, true);
        end_try(team, true);
    }
    let is_better = order != Some(Ordering::Equal);
    (team.own.has_paid, team.own.is_news) = (team.own.has_paid | is_better, team.own.is_news | is_better);
    team.own.has_improved |= is_better;
    is_better.then_some(Stop::Solution)
}

pub fn end_try(team: &mut Team<'_>, is_exhausted: bool) {
    let (has_improved, own) = (team.own.has_improved, &mut *team.own);
    match own.driver {
        Driver::Neighbourhoods | Driver::LearnedNeighbourhoods => {
            own.vain_tries = if has_improved { 0 } else { own.vain_tries.saturating_add(1) };
            if own.steering.has_best {
                team.sizes().0.record(is_exhausted, has_improved);
            }
        }
        Driver::LocalMoves => {
            own.checking = own.steering.effort - own.checking;
            let [accepted, refused] = &mut own.proposals;
            let count = if has_improved { accepted } else { refused };
            *count = count.saturating_add(1);
        }
        Driver::Parts if !own.is_stale => own.parts.record(is_exhausted),
        _ => {}
    }
    (team.own.stage, *team.engine.switches().phase) = (Stage::Between, Phase::Backtrack);
}
