//! `regular`, for an automaton of up to 64 states: arc consistent by one pass forwards and one back. The transitions on
//! one value that go equally far are one rotation of a set of states.

use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};

#[inline(always)]
fn join<I: Int>(low: I, high: I) -> u64 {
    u64::from(low.to_u32()) | u64::from(high.to_u32()) << 32
}

/// Each value with its moves: a distance, and the two halves of the set of states that go so far.
#[inline(always)]
fn letters<I: Int>(mut table: &[I]) -> impl Iterator<Item = (I, &[[I; 3]])> {
    core::iter::from_fn(move || {
        let ([value, count], rest) = table.split_first_chunk()?;
        let moves;
        (moves, table) = rest.split_at_checked(3 * count.index())?;
        Some((*value, moves.as_chunks().0))
    })
}

pub fn regular<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let [are_distinct, low, high, table @ ..] = numbers else { return malformed(store) };
    store.with_scratch(|store, scratch| {
        let Some(layers) = scratch.as_chunks_mut().0.get_mut(..vars.len()) else { return malformed(store) };
        let mut reached = 1_u64;
        for (&var, layer) in vars.iter().zip(&mut *layers) {
            *layer = [Int::from_u32(reached as u32), Int::from_u32((reached >> 32) as u32)];
            let before = core::mem::take(&mut reached);
            for (_, moves) in letters(table).filter(|&(value, _)| store.contains(var, value)) {
                reached = moves.iter().fold(reached, |set, &[distance, low, high]| {
                    set | (before & join(low, high)).rotate_left(distance.to_u32())
                });
            }
        }
        let (mut alive, mut is_solved, mut is_settled) =
            (reached & join(*low, *high), true, *are_distinct != Int::ZERO);
        if alive == 0 {
            return Err(Failure);
        }
        for (&var, &[low, high]) in vars.iter().zip(&*layers).rev() {
            let (after, reached, max) = (core::mem::take(&mut alive), join(low, high), store.max(var));
            for (value, moves) in letters(table) {
                if store.contains(var, value) {
                    let sources = moves.iter().fold(0, |set, &[distance, low, high]| {
                        set | after.rotate_right(distance.to_u32()) & join(low, high)
                    });
                    if sources & reached == 0 {
                        store.remove(var, value)?;
                    }
                    alive |= sources & reached;
                }
            }
            is_solved &= store.is_fixed(var);
            // Without holes, the new greatest value may be one that could not be removed when it had its turn.
            is_settled &= store.keeps_holes(var) || store.max(var) == max;
        }
        if is_settled { entailed_if(is_solved, Status::Fixpoint) } else { Ok(Status::Unsettled) }
    })
}
