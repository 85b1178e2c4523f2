//! `regular`, for an automaton of up to 64 states over one-word domains on one base: arc consistent by one pass
//! forwards and one back. The transitions on one value that go equally far are one rotation of a set of states.

use super::allowance::{Allowance, resumed, suspend};
use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape, Word};
use crate::state::{Failure, Store};

#[inline(always)]
fn join<I: Int>(low: I, high: I) -> u64 {
    u64::from(low.to_u32()) | u64::from(high.to_u32()) << 32
}

pub fn regular<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let [are_distinct, low, high, moves @ ..] = numbers else { return malformed(store) };
    let moves = moves.as_chunks::<4>().0;
    store.with_scratch(|store, scratch| {
        let Some((layers, place)) = scratch.split_at_mut_checked(2 * vars.len()) else { return malformed(store) };
        let (layers, mut allowance) = (layers.as_chunks_mut().0, Allowance::full(store));
        // The steps taken in both passes together, and the set of states after them.
        let [taken, set_low, set_high, is_solved] = resumed(store, place).unwrap_or([0, 1, 0, 1]);
        let (taken, mut is_solved) = (taken as usize, is_solved != 0);
        let mut reached = u64::from(set_low) | u64::from(set_high) << 32;
        for (step, (&var, layer)) in vars.iter().zip(&mut *layers).enumerate().skip(taken) {
            if !allowance.affords::<S>(moves.len()) {
                return suspend(store, place, [step as u32, reached as u32, (reached >> 32) as u32, 1]);
            }
            *layer = [Int::from_u32(reached as u32), Int::from_u32((reached >> 32) as u32)];
            let word = store.word(var);
            reached = moves.iter().fold(0, |set, &[bit, distance, low, high]| {
                set | (reached & join(low, high)).rotate_left(distance.to_u32()) & u64::all_if(word.has(bit.to_u32()))
            });
        }
        let mut alive = if taken > vars.len() { reached } else { reached & join(*low, *high) };
        if alive == 0 {
            return Err(Failure);
        }
        let backwards = vars.iter().zip(&*layers).rev().enumerate();
        for (step, (&var, &[low, high])) in backwards.skip(taken.saturating_sub(vars.len())) {
            if !allowance.affords::<S>(moves.len()) {
                let taken = (vars.len() + step) as u32;
                return suspend(store, place, [taken, alive as u32, (alive >> 32) as u32, is_solved.into()]);
            }
            let (word, reached, after, mut supported) =
                (store.word(var), join(low, high), core::mem::take(&mut alive), S::Word::EMPTY);
            for &[bit, distance, low, high] in moves {
                let sources = after.rotate_right(distance.to_u32())
                    & join(low, high)
                    & reached
                    & u64::all_if(word.has(bit.to_u32()));
                alive |= sources;
                supported |= S::Word::ONE.up(bit.to_u32()) & Word::all_if(sources != 0);
            }
            store.retain(var, supported)?;
            is_solved &= supported.is_single();
        }
        if *are_distinct == Int::ZERO { Ok(Status::Unsettled) } else { entailed_if(is_solved, Status::Fixpoint) }
    })
}
