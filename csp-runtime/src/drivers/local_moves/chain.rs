//! The plain move: change a variable, and then a few more, each to mend what those before have broken.
//!
//! A variable that must leave a value takes the one that was just given up. So counts and permutations are kept by swaps,
//! without being known as such.

use super::blame::{Past, Wish, blame};
use super::evaluation::Evaluation;
use crate::base::{Divide, Generator};
use crate::model::landscape::{Formula, Role};

/// The most variables that one move changes.
pub const LONGEST_CHAIN: usize = 4;
/// The most effort that goes into choosing a value.
const TOURNAMENT: u32 = 1024;

/// Grants a wish on a free variable, and goes on until the move costs at most `threshold`.
pub fn chain(state: &mut Evaluation<'_>, mut wish: Wish, threshold: i64, generator: &mut Generator) -> Option<()> {
    let (mut changed, mut released) = ([u32::MAX; LONGEST_CHAIN], None);
    for length in 0..LONGEST_CHAIN {
        let old = state.total(wish.cell)?;
        let new = new_value(state, wish, released, generator)?;
        state.set(wish.cell, new)?;
        state.spread()?;
        (*changed.get_mut(length)?, released) = (wish.cell, Some(old));
        if state.ledger.cost() <= threshold || length + 1 == LONGEST_CHAIN {
            break;
        }
        let past = Past { changed: &changed, taken: Some(new) };
        let Some(damage) = damage(state, length == 0, generator) else { break };
        let next = (0..3).find_map(|_| blame(state, damage, past, generator).filter(|&next| is_possible(state, next)));
        let Some(next) = next else { break };
        wish = next;
    }
    Some(())
}

/// Whether a wish is on a free variable, and for another value of its domain.
fn is_possible(state: &Evaluation<'_>, wish: Wish) -> bool {
    let position = state.cells.landscape.cells.get(wish.cell).map_or(0, |cell| cell.parameter as usize);
    role(state, wish.cell) == Some(Role::Free)
        && wish.value.is_none_or(|value| {
            state.total(wish.cell) != Some(value) && state.cells.search.next(position, value) == Some(value)
        })
}

/// `None` if the cell is no variable.
pub fn role(state: &Evaluation<'_>, index: u32) -> Option<Role> {
    let landscape = state.cells.landscape;
    let cell = landscape.cells.get(index).filter(|cell| cell.formula == Formula::Variable)?;
    Some(landscape.decisions.get(cell.parameter)?.role)
}

/// A wish to take back a change of this move: that of a constraint, chosen by what it costs, or else of any cell.
fn damage(state: &mut Evaluation<'_>, any_will_do: bool, generator: &mut Generator) -> Option<Wish> {
    let header = state.cells.landscape.header;
    let (mut worst, mut most, mut any, mut count) = (None, 0, None, 0);
    for (cell, before) in state.changes().filter(|&(cell, _)| cell >= header.movable) {
        let (wish, rise) = (Wish { cell, value: Some(before) }, state.value(cell)?.wrapping_sub(before));
        count += 1;
        match cell.checked_sub(header.first_constraint) {
            Some(constraint) if rise > 0 && before == 0 => {
                let luck = i64::from(generator.below(16) + 1);
                let cost = state.weights.get(constraint as usize)?.saturating_mul(rise).saturating_mul(luck);
                (worst, most) = if cost > most { (Some(wish), cost) } else { (worst, most) };
            }
            _ if any_will_do && worst.is_none() && rise != 0 && generator.one_in(count) => any = Some(wish),
            _ => {}
        }
    }
    state.ledger.effort += 6 * u64::from(count);
    worst.or(any)
}

/// A value of the variable's domain, other than the one that it has.
pub fn new_value(
    state: &mut Evaluation<'_>,
    wish: Wish,
    released: Option<i64>,
    generator: &mut Generator,
) -> Option<i64> {
    let (cell, old) = (state.cells.landscape.cells.get(wish.cell)?, state.total(wish.cell)?);
    let (search, position) = (state.cells.search, cell.parameter as usize);
    let towards = |wanted: i64| {
        let (above, below) = (|| search.next(position, wanted), || search.previous(position, wanted));
        if wanted > old { above().or_else(below) } else { below().or_else(above) }.filter(|&value| value != old)
    };
    state.ledger.effort += 32;
    if let Some(wanted) = wish.value.or(released.filter(|&value| value != old && !generator.one_in(8))) {
        return towards(wanted);
    }
    let [min, max] = cell.bounds;
    let any = |generator: &mut Generator| {
        let span = max.abs_diff(min);
        towards(if span > 64 && generator.one_in(2) {
            let distance = generator.magnitude(span) as i64;
            old.saturating_add(if generator.one_in(2) { distance } else { -distance })
        } else {
            let other = generator.between(min, max.saturating_sub(1).max(min));
            other.saturating_add((other >= old).into())
        })
    };
    // A tournament of a random size, so that cheap values are likely and none is impossible.
    let effort = state.cells.cost_effort(position);
    let rivals = if effort == 0 {
        1
    } else {
        generator.magnitude((max.abs_diff(min) / 2).min(TOURNAMENT.divide(effort).into()))
    };
    if rivals == 1 {
        return any(generator);
    }
    state.ledger.effort += rivals * u64::from(effort + 16);
    let others = |other: usize| state.total(state.cells.landscape.decisions.get(other as u32)?.cell);
    (0..rivals).filter_map(|_| any(generator)).min_by_key(|&value| state.cells.cost(position, value, &others))
}
