//! The turns of local moves.

use super::engine::Aim;
use super::guide::Style;
use super::slots::Slot;
use super::state::{Member, Stage, Team};
use super::tries::propagate;
use crate::drivers::cells::Cells;
use crate::drivers::depth_first::search::Stop;
use crate::drivers::local_moves::search::{self as local_moves, Goal, LocalMoves, proposal};
use crate::model::Parts;
use crate::strategy::Hint;

impl<'t> Member<Parts<'t, LocalMoves>> {
    #[inline(always)]
    pub fn moving(memory: Parts<'t, LocalMoves>) -> Self {
        Member { memory, work: make_moves }
    }
}

pub fn begin_moves(team: &mut Team<'_>) {
    team.engine.restore(Slot::Root);
    let to_beat = team.engine.bounds().map_or(1, |[_, best]| best);
    if let Some(moves) = team.local_moves() {
        (moves.to_beat, moves.has_proposal) = (to_beat, false);
    }
    team.own.stage = Stage::Moves;
}

/// Goes on with local moves. At the end of their turn, the best that they have found is put to the propagators.
fn make_moves(team: &mut Team<'_>, budget: &mut u32) -> Option<Stop> {
    let left = team.end_of_turn().saturating_sub(team.own.steering.effort);
    let Some(Member { memory: (moves, numbers, counters), .. }) = &mut team.moves else { return team.broken() };
    let (engine, hints, has_best) = (&*team.engine, team.hints, team.own.steering.has_best);
    let start = |position| if has_best { engine.best(position) } else { hints.get(position).and_then(Hint::value) };
    let enough = engine.bounds().filter(|_| has_best).map_or(i64::MAX, |[lower_bound, _]| lower_bound);
    let (before, fewest) = (moves.effort(), moves.fewest_broken);
    let (goal, mut is_over) = (Goal { effort: before + left, objective: enough }, None);
    engine.inspect(&mut |search| {
        let cells = Cells { landscape: team.landscape, search };
        is_over = local_moves::run((moves, numbers, counters), cells, &start, goal, team.unit, budget);
    });
    team.own.steering.effort += moves.effort() - before;
    team.own.has_paid |= !has_best && moves.fewest_broken < fewest;
    match is_over {
        None => return team.broken(),
        Some(false) => return Some(Stop::Budget),
        Some(true) if moves.has_proposal => {
            let fixed =
                proposal(team.landscape, numbers).try_for_each(|(position, value)| team.engine.assign(position, value));
            (team.own.steering.style, team.own.checking) = (Style::Plain, team.own.steering.effort);
            propagate(team, Stage::Narrow, fixed, Aim::Better);
        }
        Some(true) => team.own.stage = Stage::Between,
    }
    None
}
