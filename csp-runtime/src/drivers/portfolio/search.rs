//! The main loop of the portfolio. Like that of depth-first search, it is a state machine that can pause anywhere.

use super::guide::{Steered, Style};
use super::lessons::{begin_lesson, learn};
use super::shares::{Driver, LONGEST_STRIDE, Turn};
use super::slots::Slot;
use super::state::{Stage, Team};
use super::tree::{accept_from_tree, finish, park, resume};
use super::tries::{accept_from_try, begin_try, end_try, exchange_bounds, isolate_part, make_moves, relax};
use crate::base::{Generator, Int};
use crate::drivers::depth_first::control::Phase;
use crate::drivers::depth_first::search::{self as depth_first, Stop};
use crate::drivers::local_moves::search::LocalMoves;
use crate::state::Shape;
use crate::strategy::{Adaptive, Search};

/// Searches until the next solution, which the domains then hold.
#[inline(never)]
pub fn run<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>, budget: &mut u32) -> Stop {
    loop {
        let stop = match team.own.stage {
            _ if team.search.control.phase == Phase::Broken || team.search.store.is_broken() => Some(Stop::Done),
            Stage::Tree | Stage::Root | Stage::Narrow | Stage::Try => descend(team, budget),
            _ if *budget == 0 => Some(Stop::Budget),
            Stage::Load => load(team),
            Stage::Between => go_on(team, budget),
            Stage::Moves => make_moves(team, budget),
            Stage::Learn if S::LEARNING => learn(team, budget),
            Stage::Learn => team.search.store.broken(None),
        };
        if let Some(stop) = stop {
            return stop;
        }
    }
}

/// A search that must not start over is a count, or a part of a divided tree. It stays depth-first.
#[inline]
fn load<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) -> Option<Stop> {
    let (steering, control) = (&mut team.own.steering, &mut *team.search.control);
    (steering.last_effort, steering.last_failure) = (u64::MAX, u64::MAX);
    if control.may_restart {
        steering.generator = Generator::new(team.own.seed.into());
        let head_start = if team.own.shares.favourite().is_none() { team.landscape.header.head_start } else { 0 };
        (steering.last_effort, control.reserved) = (head_start.into(), Slot::Best as u8);
        team.moves.iter_mut().for_each(|(moves, ..)| **moves = LocalMoves::new(team.own.seed));
    } else {
        steering.style = Style::Plain;
    }
    team.own.stage = Stage::Tree;
    None
}

/// Runs depth-first search, on the whole tree or on a part of it.
#[inline]
fn descend<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>, budget: &mut u32) -> Option<Stop> {
    let (stage, is_shared) = (team.own.stage, team.search.control.reserved >= Slot::Root as u8);
    let root = is_shared.then(|| team.slot(if stage == Stage::Tree { Slot::Root } else { Slot::Neighbourhood }));
    exchange_bounds(team);
    let guide = &mut Steered { own: &mut team.own.steering, landscape: team.landscape, hints: team.hints, root };
    let stop = depth_first::run(team.search, team.strategy, guide, budget, None);
    exchange_bounds(team);
    match (stage, stop) {
        (_, Stop::Budget) => return Some(stop),
        (Stage::Tree, Stop::Done) => return Some(stop),
        _ if team.search.control.phase == Phase::Broken => return Some(Stop::Done),
        (Stage::Tree, Stop::Solution) => return accept_from_tree(team),
        (Stage::Tree, Stop::Interrupted) => park(team),
        (_, Stop::Solution) => return accept_from_try(team),
        (Stage::Root, _) if team.search.control.phase != Phase::Select => return finish(team),
        (Stage::Root, _) => {
            team.search.save_to(team.slot(Slot::Root));
            team.own.stage = Stage::Between;
        }
        (Stage::Narrow, _) if team.search.control.phase == Phase::Select => begin_try(team),
        _ => end_try(team, stage == Stage::Narrow || stop == Stop::Done),
    }
    None
}

/// Begins the next turn, or the next try of this one.
#[inline]
fn go_on<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>, budget: &mut u32) -> Option<Stop> {
    // Drawing a neighbourhood passes over the state several times.
    *budget = budget.saturating_sub(16);
    if team.search.incumbent.as_ref().is_some_and(|incumbent| incumbent.lower_bound() == incumbent.best()) {
        return finish(team);
    }
    if !matches!(team.own.driver, Driver::Neighbourhoods | Driver::LearnedNeighbourhoods | Driver::Parts)
        || team.own.steering.effort >= team.end_of_turn()
        || team.own.skips_best
    {
        change_drivers(team);
    }
    match team.own.driver {
        Driver::DepthFirst => resume(team),
        Driver::LocalMoves => {
            team.search.restore_from(team.slot(Slot::Root));
            let to_beat = team.search.incumbent.as_ref().map_or(1, |incumbent| incumbent.best().to_i64());
            team.moves.iter_mut().for_each(|(moves, ..)| (moves.to_beat, moves.has_proposal) = (to_beat, false));
            team.own.stage = Stage::Moves;
        }
        Driver::Neighbourhoods | Driver::LearnedNeighbourhoods => relax(team),
        Driver::Learning if S::LEARNING => begin_lesson(team).unwrap_or_else(|| team.search.store.broken(())),
        Driver::Parts if S::PARTS => return if isolate_part(team) { None } else { finish(team) },
        Driver::Learning | Driver::Parts => team.search.store.broken(()),
    }
    None
}

#[inline]
fn change_drivers<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    let learning = team.lessons().map_or([1; 2], |lessons| lessons.strides());
    let is_ready = team.readiness();
    let (length, own) = (team.end_of_turn() - team.own.began, &mut *team.own);
    let strides = match (own.driver, own.steering.has_best, own.parked.is_moving) {
        // Only the tree can show that there is no solution, or no better one, so it keeps a large share while it moves.
        (Driver::DepthFirst, false, true) => [1, 1],
        (Driver::DepthFirst, false, false) => [1, 2],
        (Driver::DepthFirst, true, true) if own.parked.progress >= Adaptive::WELL_ON_ITS_WAY => [1, 1],
        (Driver::DepthFirst, true, true) => [1, 4],
        (Driver::Neighbourhoods, false, _) => [4, 4 * LONGEST_STRIDE],
        (Driver::Learning, ..) => learning,
        // Nothing tells how near this is to a proof.
        (Driver::Parts, ..) => [1, 2],
        _ => [1, LONGEST_STRIDE],
    };
    own.shares.record(Turn {
        driver: own.driver,
        effort: own.steering.effort - own.began,
        length,
        has_paid: own.has_paid,
        strides,
    });
    own.driver = if own.skips_best { Driver::DepthFirst } else { own.shares.next(is_ready) };
    (own.began, own.has_paid) = (own.steering.effort, false);
}
