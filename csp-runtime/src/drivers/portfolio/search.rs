//! The main loop of the portfolio. Like that of depth-first search, it is a state machine that can pause anywhere.

use super::engine::Switches;
use super::guide::Style;
use super::lessons::begin_lesson;
use super::moves::begin_moves;
use super::shares::{Driver, LONGEST_STRIDE, Turn};
use super::slots::Slot;
use super::state::{Stage, Team};
use super::tree::{accept_from_tree, finish, park, resume};
use super::tries::{accept_from_try, begin_try, end_try, isolate_part, relax};
use crate::base::Generator;
use crate::drivers::depth_first::control::Phase;
use crate::drivers::depth_first::search::Stop;
use crate::drivers::local_moves::search::LocalMoves;
use crate::strategy::Adaptive;

/// Searches until the next solution, which the domains then hold.
pub fn run(team: &mut Team<'_>, budget: &mut u32) -> Stop {
    loop {
        let stop = match team.own.stage {
            _ if team.engine.is_broken() => Some(Stop::Done),
            Stage::Tree | Stage::Root | Stage::Narrow | Stage::Try => descend(team, budget),
            _ if *budget == 0 => Some(Stop::Budget),
            Stage::Load => load(team),
            Stage::Between => go_on(team, budget),
            Stage::Moves => match &team.moves {
                Some(moves) => (moves.work)(team, budget),
                None => team.broken(),
            },
            Stage::Learn => match &team.notebook {
                Some(notebook) => (notebook.work)(team, budget),
                None => team.broken(),
            },
        };
        if let Some(stop) = stop {
            return stop;
        }
    }
}

/// A search that must not start over is a count, or a part of a divided tree. It stays depth-first.
fn load(team: &mut Team<'_>) -> Option<Stop> {
    let (steering, seed) = (&mut team.own.steering, team.own.seed);
    let Switches { may_restart, reserved, .. } = team.engine.switches();
    (steering.last_effort, steering.last_failure) = (u64::MAX, u64::MAX);
    if *may_restart {
        steering.generator = Generator::new(seed.into());
        let head_start = if team.own.shares.favourite().is_none() { team.landscape.header.head_start } else { 0 };
        (steering.last_effort, *reserved) = (head_start.into(), Slot::Best as u8);
        if let Some(moves) = team.local_moves() {
            *moves = LocalMoves::new(seed);
        }
    } else {
        steering.style = Style::Plain;
    }
    team.own.stage = Stage::Tree;
    None
}

/// Runs depth-first search, on the whole tree or on a part of it.
fn descend(team: &mut Team<'_>, budget: &mut u32) -> Option<Stop> {
    let (stage, is_shared) = (team.own.stage, *team.engine.switches().reserved >= Slot::Root as u8);
    let root = is_shared.then_some(if stage == Stage::Tree { Slot::Root } else { Slot::Neighbourhood });
    let stop = team.engine.descend(&mut team.own.steering, root, stage != Stage::Tree, budget);
    let phase = *team.engine.switches().phase;
    match (stage, stop) {
        (_, Stop::Budget) => return Some(stop),
        (Stage::Tree, Stop::Done) => return Some(stop),
        _ if phase == Phase::Broken => return Some(Stop::Done),
        (Stage::Tree, Stop::Solution) => return accept_from_tree(team),
        (Stage::Tree, Stop::Interrupted) => park(team),
        (_, Stop::Solution) => return accept_from_try(team),
        (Stage::Root, _) if phase != Phase::Select => return finish(team),
        (Stage::Root, _) => {
            team.engine.save(Slot::Root);
            team.own.stage = Stage::Between;
        }
        (Stage::Narrow, _) if phase == Phase::Select => begin_try(team),
        _ => end_try(team, stage == Stage::Narrow || stop == Stop::Done),
    }
    None
}

/// Begins the next turn, or the next try of this one.
fn go_on(team: &mut Team<'_>, budget: &mut u32) -> Option<Stop> {
    // Drawing a neighbourhood passes over the state several times.
    *budget = budget.saturating_sub(16);
    if team.engine.is_gap_closed() {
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
        Driver::LocalMoves => begin_moves(team),
        Driver::Neighbourhoods | Driver::LearnedNeighbourhoods => relax(team),
        Driver::Learning => begin_lesson(team).unwrap_or_else(|| team.engine.break_down()),
        Driver::Parts if team.engine.has_part(team.own.parts.settled.into()) => isolate_part(team),
        Driver::Parts => return finish(team),
    }
    None
}

fn change_drivers(team: &mut Team<'_>) {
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
