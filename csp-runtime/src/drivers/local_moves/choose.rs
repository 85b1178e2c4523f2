//! Which move to try.

use super::blame::{Past, Wish, blame};
use super::chain::{chain, new_value, role};
use super::evaluation::Evaluation;
use super::permutation::Permutation;
use super::schedule::Schedule;
use super::tour::Tour;
use crate::base::Generator;
use crate::model::landscape::{Formula, Role};

/// Changes variables, or the order of the tasks, which are then still to be placed. `None` if that came to nothing.
pub fn try_move(
    state: &mut Evaluation<'_>,
    schedule: &mut Schedule<'_>,
    threshold: i64,
    generator: &mut Generator,
) -> Option<()> {
    let landscape = state.cells.landscape;
    let (mut wish, is_blamed) = first_wish(state, generator)?;
    if wish.cell == landscape.header.lateness {
        wish.cell = schedule.late_start(state, generator)?;
    }
    let cell = landscape.cells.get(wish.cell).filter(|cell| cell.formula == Formula::Variable)?;
    let decision = landscape.decisions.get(cell.parameter)?;
    match decision.role {
        Role::Start => {
            let task = decision.owner;
            let (task, rival) = if is_blamed { schedule.bottleneck(state, task, generator)? } else { (task, None) };
            let mode = schedule.other_mode(task, generator).filter(|_| generator.one_in(2));
            let mode = mode.and_then(|mode| blame(state, mode, Past::NONE, generator));
            let Some(mode) = mode.filter(|mode| role(state, mode.cell) == Some(Role::Free)) else {
                return schedule.begin(state).and_then(|()| schedule.reorder(task, rival, generator));
            };
            chain(state, mode, threshold, generator)?;
        }
        Role::Successor => {
            let to = new_value(state, wish, None, generator)?;
            Tour::new(state, landscape.tours.get(decision.owner)?).reroute(wish.cell, to, generator)?;
        }
        Role::Permuted => {
            let value = new_value(state, wish, None, generator)?;
            Permutation::new(state, landscape.permutations.get(decision.owner)?)
                .rearrange(wish.cell, value, generator)?;
        }
        Role::Free | Role::Defined => chain(state, wish, threshold, generator)?,
    }
    // A move that breaks more than it may is not worth a schedule.
    (landscape.tasks.count() == 0 || state.ledger.penalty <= threshold).then(|| schedule.begin(state))?
}

/// A leaf to change, and whether a broken constraint or the objective blames it, rather than chance.
fn first_wish(state: &mut Evaluation<'_>, generator: &mut Generator) -> Option<(Wish, bool)> {
    let (landscape, broken) = (state.cells.landscape, state.broken());
    let header = landscape.header;
    let room = state.objective().abs_diff(landscape.cells.get(header.objective)?.bounds[0]);
    let wish = match broken.get(generator.below(broken.len() as u32) as usize) {
        Some(constraint) if generator.below(8) < 5 => {
            Wish { cell: header.first_constraint + constraint, value: Some(0) }
        }
        _ if room > 0 && generator.one_in(2) => {
            let value = state.objective().saturating_sub_unsigned(generator.magnitude(room));
            Wish { cell: header.objective, value: Some(value) }
        }
        _ => return Some((Wish { cell: generator.below(header.movable), value: None }, false)),
    };
    Some((blame(state, wish, Past::NONE, generator)?, true))
}
