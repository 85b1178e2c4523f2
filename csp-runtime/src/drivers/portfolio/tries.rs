//! The turns of the other drivers. Each narrows the root, and a short depth-first search then tries what is left. So every
//! solution has passed the propagators.

use super::guide::Style;
use super::parts::keep_parts;
use super::shares::Driver;
use super::slots::Slot;
use super::state::{Stage, Team};
use crate::base::{Id, Int};
use crate::drivers::cells::Cells;
use crate::drivers::depth_first::control::{Cause, Phase};
use crate::drivers::depth_first::search::Stop;
use crate::drivers::depth_first::view::view;
use crate::drivers::effort;
use crate::drivers::learning::search::wipe;
use crate::drivers::learning::state::{self as learning, Scope};
use crate::drivers::local_moves::search::{self as local_moves, Goal, proposal};
use crate::drivers::neighbourhoods::keep::keep;
use crate::drivers::neighbourhoods::relax::Relaxation;
use crate::state::{Failure, Shape};
use crate::strategy::{Hint, Search, Strategy};

/// Goes on with local moves. At the end of their turn, the best that they have found is put to the propagators.
#[inline]
pub fn make_moves<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>, budget: &mut u32) -> Option<Stop> {
    let (best, left) = (team.slot(Slot::Best), team.end_of_turn().saturating_sub(team.own.steering.effort));
    let Some((moves, numbers, counters)) = &mut team.moves else { return team.search.store.broken(None) };
    let (search, hints, has_best) = (&*team.search, team.hints, team.own.steering.has_best);
    let start = |position| {
        if has_best { search.saved_value(best, position) } else { hints.get(position).and_then(Hint::value) }
    };
    let enough =
        search.incumbent.as_ref().filter(|_| has_best).map_or(i64::MAX, |bounds| bounds.lower_bound().to_i64());
    let (before, fewest) = (moves.effort(), moves.fewest_broken);
    let cells = Cells { landscape: team.landscape, search: &view::<S, Strategy>(search, None) };
    let goal = Goal { effort: before + left, objective: enough };
    let is_over =
        local_moves::run((moves, numbers, counters), cells, &start, goal, effort::unit(search.store.tables()), budget);
    team.own.steering.effort += moves.effort() - before;
    team.own.has_paid |= !has_best && moves.fewest_broken < fewest;
    match is_over {
        None => return search.store.broken(None),
        Some(false) => return Some(Stop::Budget),
        Some(true) if moves.has_proposal => {
            let fixed = proposal(team.landscape, numbers).try_for_each(|(position, value)| {
                if !S::VARYING || team.search.store.exists(position) {
                    team.search.assign(position, value)
                } else {
                    Ok(())
                }
            });
            let limit = team.search.incumbent.as_ref().map(|incumbent| incumbent.best() - Int::ONE);
            (team.own.steering.style, team.own.checking) = (Style::Plain, team.own.steering.effort);
            propagate(team, Stage::Narrow, fixed, limit);
        }
        Some(true) => team.own.stage = Stage::Between,
    }
    None
}

/// Draws a neighbourhood of the best solution. Until there is one, this is a restart with random choices.
#[inline]
pub fn relax<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    let learned = team.notebook.as_mut().filter(|_| S::LEARNING && team.own.driver == Driver::LearnedNeighbourhoods);
    let sizes =
        learned.and_then(|notebook| notebook.scalars()).map_or(&mut team.own.sizes, |lessons| &mut lessons.sizes);
    let (best, steering) = (Slot::Best.of(team.search.store.tables()), &mut team.own.steering);
    team.search.restore_from(Slot::Root.of(team.search.store.tables()));
    steering.effort += 4 * u64::from(team.landscape.header.node_effort);
    // Moving to an equally good solution gets the search off plateaus.
    let (style, may_equal) = match steering.generator.below(8) {
        0 | 1 if steering.has_best => (Style::Conservative, false),
        0..=3 => (Style::Greedy, false),
        4 => (Style::Greedy, true),
        5 => (Style::Noisy, false),
        _ => (Style::Noisy, true),
    };
    steering.style = if steering.has_best || team.own.vain_tries == 0 { style } else { Style::Noisy };
    let may_equal = may_equal && steering.has_best;
    let limit = team.search.incumbent.as_ref().map(|incumbent| incumbent.best() - Int::from_u32((!may_equal).into()));
    let mut kept = Ok(());
    if steering.has_best {
        let (kind, wanted) = sizes.choose(team.landscape, &mut steering.generator);
        let (free, search) = (core::mem::take(&mut team.search.unassigned), &*team.search);
        let from = Relaxation {
            cells: Cells { landscape: team.landscape, search: &view::<S, Strategy>(search, None) },
            best: &|position| search.saved_value(best, position),
            var: &|position| search.store.tables().branches.get(position).map_or(0, |branch| branch.var.index()),
            generator: &mut steering.generator,
            free,
            wanted,
            patience: 16 * wanted,
        }
        .draw(kind);
        team.search.unassigned = free;
        let settled = usize::from(team.own.parts.settled);
        kept = keep_parts(team.search, best, |part| part < settled)
            .and_then(|()| keep(team.search, team.landscape, best, from));
        steering.effort += 64 * u64::from(wanted) + 16 * u64::from(team.landscape.header.movable);
    }
    propagate(team, Stage::Narrow, kept, limit);
}

/// Begins a try of the next part. False if there is none left.
#[inline]
pub fn isolate_part<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) -> bool {
    let (tables, best, part) = (team.search.store.tables(), team.slot(Slot::Best), usize::from(team.own.parts.settled));
    if tables.parts.iter().all(|own| own.index() < part) {
        return false;
    }
    team.search.restore_from(team.slot(Slot::Root));
    let kept = keep_parts(team.search, best, |other| other != part);
    team.own.steering.style = Style::Conservative;
    team.own.steering.effort += 8 * u64::from(team.landscape.header.node_effort);
    let limit = team.search.incumbent.as_ref().map(|incumbent| incumbent.best() - Int::ONE);
    propagate(team, Stage::Narrow, kept, limit);
    true
}

/// Lets learning search what the present domains leave.
#[inline]
pub fn enter_learning<S: Shape, T: Search>(
    team: &mut Team<'_, '_, S, T>,
    scope: Scope,
    phase: learning::Phase,
) -> Option<()> {
    let (own, pages) = (team.notebook.as_mut()?).open()?;
    if !core::mem::replace(&mut own.has_memory, true) {
        wipe(pages);
    }
    (own.learning.scope, own.learning.place.phase, own.learning.place.has_news) = (scope, phase, true);
    (team.own.stage, team.search.control.may_restart) = (Stage::Learn, false);
    Some(())
}

/// Begins a search that stops once it has propagated the present domains, with an objective of at most `limit`.
#[inline]
pub fn propagate<S: Shape, T: Search>(
    team: &mut Team<'_, '_, S, T>,
    stage: Stage,
    narrowed: Result<(), Failure>,
    limit: Option<S::Int>,
) {
    let (search, mut narrowed) = (&mut *team.search, narrowed);
    if let (Some(incumbent), Some(objective)) = (&search.incumbent, search.store.tables().objective) {
        let limit = limit.unwrap_or_else(|| search.store.max(objective.var));
        team.own.trial = incumbent.up_to(limit);
        narrowed = narrowed.and_then(|()| search.store.set_max(objective.var, limit));
    }
    search.forget_path();
    search.control.may_restart = false;
    search.control.phase = if narrowed.is_ok() { Phase::Propagate(Cause::Root) } else { Phase::Backtrack };
    (team.own.stage, team.own.steering.last_effort) = (stage, 0);
    (team.own.has_improved, team.own.is_stale) = (false, false);
}

#[inline]
pub fn begin_try<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    team.search.save_to(team.slot(Slot::Neighbourhood));
    // Tries get longer while they find nothing, so that neighbourhoods can grow.
    let (failures, length) = (u64::from(32 + team.own.vain_tries / 8), 4 * (team.end_of_turn() - team.own.began));
    let (failures, length, learns) = match team.own.driver {
        Driver::LocalMoves => (failures, u64::MAX, false),
        Driver::LearnedNeighbourhoods if S::LEARNING => (4 * failures, 4 * length, true),
        Driver::Parts if S::PARTS => (team.own.parts.patience(), u64::MAX, team.own.parts.attempts % 2 == 1),
        _ => (failures, length, false),
    };
    let steering = &mut team.own.steering;
    steering.last_failure = team.search.control.stats.failures.saturating_add(failures);
    (steering.last_effort, team.own.stage) = (steering.effort.saturating_add(length), Stage::Try);
    if S::LEARNING && learns {
        enter_learning(team, Scope::Neighbourhood, learning::Phase::Begin);
    }
}

#[inline]
pub fn accept_from_try<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) -> Option<Stop> {
    // Another core may have found a better one meanwhile.
    if team.search.incumbent.as_ref().is_some_and(|incumbent| incumbent.best() < team.own.trial.best()) {
        return None;
    }
    team.search.save_to(team.slot(Slot::Best));
    team.own.steering.has_best = true;
    if matches!(team.own.driver, Driver::LocalMoves | Driver::Learning) || team.own.is_stale {
        // Only neighbourhoods keep the parts that are settled.
        team.own.parts.settled = 0;
    }
    let is_better = match &mut team.search.incumbent {
        Some(incumbent) => {
            let is_better = team.own.trial.best() < incumbent.best();
            incumbent.tighten(team.own.trial.best());
            is_better
        }
        None => {
            (team.own.skips_best, team.own.has_improved) = (true, true);
            end_try(team, true);
            true
        }
    };
    (team.own.has_paid, team.own.is_news) = (team.own.has_paid | is_better, team.own.is_news | is_better);
    team.own.has_improved |= is_better;
    is_better.then_some(Stop::Solution)
}

#[inline]
pub fn end_try<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>, is_exhausted: bool) {
    let (has_improved, own) = (team.own.has_improved, &mut *team.own);
    match own.driver {
        Driver::Neighbourhoods | Driver::LearnedNeighbourhoods => {
            own.vain_tries = if has_improved { 0 } else { own.vain_tries.saturating_add(1) };
            let learned = team.notebook.as_mut().filter(|_| S::LEARNING && own.driver == Driver::LearnedNeighbourhoods);
            let sizes =
                learned.and_then(|notebook| notebook.scalars()).map_or(&mut own.sizes, |lessons| &mut lessons.sizes);
            if own.steering.has_best {
                sizes.record(is_exhausted, has_improved);
            }
        }
        Driver::LocalMoves => {
            own.checking = own.steering.effort - own.checking;
            let [accepted, refused] = &mut own.proposals;
            let count = if has_improved { accepted } else { refused };
            *count = count.saturating_add(1);
        }
        Driver::Parts if S::PARTS && !own.is_stale => own.parts.record(is_exhausted),
        _ => {}
    }
    (team.own.stage, team.search.control.phase) = (Stage::Between, Phase::Backtrack);
}

/// A search of a part of the tree has bounds of its own, since what it refutes holds only there.
#[inline]
pub fn exchange_bounds<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    if let (true, Some(incumbent)) = (team.own.stage != Stage::Tree, &mut team.search.incumbent) {
        core::mem::swap(*incumbent, &mut team.own.trial);
    }
}
