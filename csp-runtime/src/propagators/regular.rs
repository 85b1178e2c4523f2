//! `regular`, for an automaton of up to 64 states over one-word domains on one base: arc consistent by one pass
//! forwards and one back. The transitions on one value that go equally far are one rotation of a set of states.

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
        let Some(layers) = scratch.as_chunks_mut().0.get_mut(..vars.len()) else { return malformed(store) };
        let mut reached = 1_u64;
        for (&var, layer) in vars.iter().zip(&mut *layers) {
            *layer = [Int::from_u32(reached as u32), Int::from_u32((reached >> 32) as u32)];
            let word = store.word(var);
            reached = moves.iter().fold(0, |set, &[bit, distance, low, high]| {
                set | (reached & join(low, high)).rotate_left(distance.to_u32()) & u64::all_if(word.has(bit.to_u32()))
            });
        }
        let (mut alive, mut is_solved) = (reached & join(*low, *high), true);
        if alive == 0 {
            return Err(Failure);
        }
        for (&var, &[low, high]) in vars.iter().zip(&*layers).rev() {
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
